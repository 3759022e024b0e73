"""Stage 9: each solution once, and whether its shafts can be nested.

Two solutions are the same if renaming the sets and the inner shafts turns one into the other. They
then have the same skeleton, and the renaming is one of its symmetries. So a solution is known by
the least of the forms that those symmetries give it.

For example, a set on the output (2) and two inner shafts is the same whichever of them is its sun,
as long as the elements change places with them:

>>> swaps = [(0, 1, 2, 3, 4), (0, 1, 2, 4, 3)]
>>> one = GearboxStructure(sets=((3, 2, 4),), elements=((0, 4), (1, 3)))
>>> other = GearboxStructure(sets=((4, 2, 3),), elements=((0, 3), (1, 4)))
>>> one.least_form(swaps) == other.least_form(swaps)
True
"""

from collections.abc import Iterable
from typing import NamedTuple

from gearnet.layout.nesting import Output, can_nest
from gearnet.search.synthesis.size import OUTER_SHAFTS, GearboxSize, Pair, Triple


class GearboxStructure(NamedTuple):
    """What makes two gearboxes the same or different."""

    sets: tuple[Triple, ...]
    """The shafts of each set's sun, carrier and ring."""
    elements: tuple[Pair, ...]

    def least_form(self, symmetries: Iterable[tuple[int, ...]]) -> "GearboxStructure":
        return min(self._renamed(renaming) for renaming in symmetries)

    def _renamed(self, new: tuple[int, ...]) -> "GearboxStructure":
        sets = [(new[sun], new[carrier], new[ring]) for sun, carrier, ring in self.sets]
        elements = [(min(new[a], new[b]), max(new[a], new[b])) for a, b in self.elements]
        return GearboxStructure(tuple(sorted(sets)), tuple(sorted(elements)))

    def nests(self, output: Output) -> bool:
        """Whether the shafts can be nested with this kind of output."""
        sets = [(_name(sun), _name(carrier), _name(ring)) for sun, carrier, ring in self.sets]
        elements = [(_name(first), _name(second)) for first, second in self.elements]
        return can_nest(sets, elements, output)


def _name(shaft: int) -> str:
    return OUTER_SHAFTS.get(shaft) or str(shaft)


class Scheme(NamedTuple):
    """A solution, with the assignment of gears and the ring/sun ratios that fit it best."""

    error: float
    size: GearboxSize
    structure: GearboxStructure
    ring_to_sun: tuple[float, ...]
    engaged: tuple[tuple[int, ...], ...]
    """The elements of each target's gear, in the order of the shifts."""
