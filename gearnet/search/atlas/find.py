"""`atlas`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gearnet import limits
from gearnet.errors import InputError, counted
from gearnet.files import output
from gearnet.files.picture import Picture
from gearnet.quantities import ranges, values
from gearnet.result import Result
from gearnet.search.atlas.meshes import AtlasMesh, choose_meshes
from gearnet.search.atlas.rotation import RotationForm, rotation_form
from gearnet.search.atlas.structure import Structure
from gearnet.search.atlas.trees import Tree, bearing_trees
from gearnet.tasks.pool import MOST_CORES, ProcessPool
from gearnet.tasks.progress import progress
from gearnet.train.options import verb
from gearnet.train.storage import save

_FEWEST_LINKS = 3
"""Two gears and their carrier."""

_LARGEST_NUMBER = 10**9


@dataclass(frozen=True, repr=False, eq=False)
class Atlas(Result):
    """The epicyclic gear trains of one size.

    >>> import gearnet
    >>> gearnet.atlas(4).structures[0].train.dof
    1
    """

    presenter = "atlas"

    links: int
    dof: int
    count: int
    """How many structures there are, up to isomorphism: the displacement graphs."""
    rotation_count: int
    """How many there are if only the (gear, gear, carrier) triples are compared."""
    structures: tuple[Structure, ...]
    """All of them, or those that `only` chose."""

    def sheet(self) -> Picture:
        """The graphs of the structures, on one sheet."""
        picture: Picture = self._outputs.atlas_sheet(self)
        return picture

    def save_trains(self, folder: output.PathLike) -> None:
        """Write each structure as a train file in a folder, which is made if it does not exist."""
        try:
            Path(folder).expanduser().mkdir(parents=True, exist_ok=True)
        except (OSError, ValueError, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{folder}: cannot be a folder: {cause}. Choose another.") from None
        digits = len(str(self.count))
        with progress(len(self.structures), "Train files") as advance:
            for structure in self.structures:
                name = f"atlas-{self.links}-{self.dof}-{structure.number:0{digits}}.toml"
                save(structure.train, Path(folder) / name)
                advance(1)


class _Found(NamedTuple):
    """A structure before it has its numbers. They sort with the fewest axes first."""

    axis_count: int
    tree: Tree
    meshes: tuple[AtlasMesh, ...]
    rotation: RotationForm


@verb
def atlas(
    links: int | str,
    dof: int | str = 1,
    *,
    only: int | str | range | None = None,
    cores: int | str | None = None,
) -> Atlas:
    """Enumerate the epicyclic gear trains with some number of links, each structure once.

    Parameters
    ----------
    links
        How many links, counting the one that is fixed.
    dof
        The degrees of freedom with one link fixed.
    only
        The number of the one structure to keep, or a range such as `"1:100"`. All are counted.
    cores
        How many processes may share the work; one for each core unless given.

    Returns
    -------
    Atlas
        The counts and the structures. Each structure has a `train`.

    Raises
    ------
    InputError
        If the size is impossible or too large.

    Examples
    --------
    >>> import gearnet
    >>> found = gearnet.atlas(6)
    >>> found.count, found.rotation_count
    (81, 27)
    """
    links = _whole("links", links, _FEWEST_LINKS, limits.ATLAS_LINKS)
    dof = _whole(f"dof of {links} links", dof, 1, links - 2)
    wanted = _numbers(only)
    if cores is not None:
        cores = _whole("cores", cores, 1, MOST_CORES)

    trees = bearing_trees(links)
    found: list[_Found] = []
    with ProcessPool(cores) as workers, progress(len(trees), "Trees of bearings") as advance:
        for of_tree in workers.answers(partial(_of_tree, links, links - 1 - dof), trees):
            found += of_tree
            advance(1)
    if only is not None and wanted[0] > len(found):
        there_are = counted(len(found), "structure")
        raise InputError(f"only: this atlas has {there_are}; choose a lower number")

    rotations: dict[RotationForm, int] = {}
    structures = []
    for number, each in enumerate(sorted(found), 1):
        rotation = rotations.setdefault(each.rotation, len(rotations) + 1)
        if number in wanted:
            structures.append(Structure(number, rotation, each.tree, each.meshes))
    return Atlas(links, dof, len(found), len(rotations), tuple(structures))


def _of_tree(links: int, meshes: int, tree: Tree) -> Sequence[_Found]:
    found = []
    for chosen in choose_meshes(tree, links, meshes):
        found.append(_Found(len(tree), tree, chosen, rotation_form(chosen, links)))
    return found


def _whole(name: str, given: object, low: int, high: int) -> int:
    try:
        return values.whole(given, low, high)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _numbers(only: object) -> range:
    if only is None:
        return range(1, _LARGEST_NUMBER)
    try:
        return ranges.whole_range(only, _LARGEST_NUMBER)
    except ValueError as error:
        raise InputError(f"only: {error}") from None
