"""The size of a gearbox, and the numbering of its shafts."""

from functools import cache
from itertools import combinations
from math import comb
from typing import NamedTuple

from gearnet.errors import counted

FRAME, INPUT, OUTPUT, FIRST_INNER = range(4)
"""The numbers of the shafts. The inner shafts are 3, 4 and so on."""

OUTER_SHAFTS = {FRAME: "frame", INPUT: "input", OUTPUT: "output"}
"""The names of the shafts that every gearbox has."""

Pair = tuple[int, int]
"""The two shafts of a shift element, the lower number first."""

Triple = tuple[int, int, int]
"""The three shafts of a planetary set."""


class GearboxSize(NamedTuple):
    """How many planetary sets, shift elements and degrees of freedom a gearbox has."""

    sets: int
    elements: int
    dof: int
    """With every element open."""

    def __str__(self) -> str:
        sets = counted(self.sets, "set")
        return f"{sets}, {counted(self.elements, 'element')} and {counted(self.dof, 'freedom')}"

    @property
    def shafts(self) -> int:
        """How many shafts there are, the frame included."""
        return self.sets + self.dof + 1

    @property
    def engaged(self) -> int:
        """How many elements each gear engages."""
        return self.dof - 1

    @property
    def open_elements(self) -> int:
        """How many elements each gear leaves open."""
        return self.elements - self.engaged

    @property
    def combinations(self) -> int:
        """How many ways there are to engage the elements, which no number of gears can exceed."""
        return comb(self.elements, self.engaged)


@cache
def element_places(shafts: int) -> tuple[Pair, ...]:
    """The pairs of shafts that an element may join. A brake on the input or output is useless."""
    useless = [(FRAME, INPUT), (FRAME, OUTPUT)]
    return tuple(pair for pair in combinations(range(shafts), 2) if pair not in useless)
