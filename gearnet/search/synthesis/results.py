"""What `synthesize` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gearnet.errors import TrainError
from gearnet.files import output
from gearnet.files.syntax import SUFFIXES
from gearnet.result import Result
from gearnet.search.synthesis.gearbox import Gearbox
from gearnet.search.synthesis.size import GearboxSize
from gearnet.train.storage import save

PAGE_SUFFIXES = (".html", ".htm")
SAVED_SUFFIXES = (*SUFFIXES, *PAGE_SUFFIXES)


class SizeSearched(NamedTuple):
    """The search of one size."""

    size: GearboxSize
    skeletons: int
    left: Mapping[str, int]
    """How many candidates each stage left, and from `solutions` on, how many gearboxes."""


@dataclass(frozen=True, repr=False, eq=False)
class Gearboxes(Result):
    """The outcome of `synthesize`.

    >>> import gearnet
    >>> found = gearnet.synthesize([3, 1])
    >>> found.count, found.complete, found.searched[-1].size
    (4, True, GearboxSize(sets=1, elements=2, dof=2))
    """

    presenter = "gearboxes"

    count: int
    """How many gearboxes there are."""
    gearboxes: tuple[Gearbox, ...]
    """The best of them, in order."""
    complete: bool
    """False if the search was interrupted, met a limit of size, or left a gearbox undecided."""
    interrupted: bool
    undecided: int
    """How many gearboxes could be neither confirmed nor ruled out. They are not counted."""
    targets: tuple[Fraction, ...]
    tolerance: Fraction
    rank: str
    searched: tuple[SizeSearched, ...]
    notes: tuple[str, ...]
    """What was assumed and, if nothing fits, why."""

    def save(self, path: output.PathLike) -> None:
        """Write the best gearbox with whole teeth as a train file, or a comparison as `.html`."""
        suffix = output.suffix_of(path, SAVED_SUFFIXES)
        output.check_target(path, None)
        if not self.gearboxes:
            raise TrainError(f"{path} was not written, because no gearbox was found")
        if suffix in PAGE_SUFFIXES:
            output.write(path, self._outputs.comparison(self))
            return
        try:
            train = self.gearboxes[0].with_teeth()
        except TrainError as error:
            raise TrainError(f"{path} was not written: {error}") from None
        save(train, path)
