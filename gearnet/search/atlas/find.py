"""`atlas`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gearnet.errors import InputError
from gearnet.files import output
from gearnet.files.picture import Picture
from gearnet.result import Result
from gearnet.search.atlas.meshes import AtlasMesh, choose_meshes
from gearnet.search.atlas.rotation import RotationForm, rotation_form
from gearnet.search.atlas.scope import read_scope, whole
from gearnet.search.atlas.structure import Structure
from gearnet.search.atlas.trees import Tree, bearing_trees
from gearnet.tasks.pool import MOST_CORES, ProcessPool
from gearnet.tasks.progress import progress
from gearnet.train.options import verb
from gearnet.train.storage import save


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
    links, dof, wanted = read_scope(links, dof, only)
    if cores is not None:
        cores = whole("cores", cores, 1, MOST_CORES)

    trees = bearing_trees(links)
    found: list[_Found] = []
    forms: dict[RotationForm, RotationForm] = {}
    with ProcessPool(cores) as workers, progress(len(trees), "Trees of bearings") as advance:
        for of_tree in workers.answers(partial(_of_tree, links, links - 1 - dof), trees):
            for each in of_tree:  # many have the same form, and one copy of it is enough
                form = forms.setdefault(each.rotation, each.rotation)
                found.append(each._replace(rotation=form))
            advance(1)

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
