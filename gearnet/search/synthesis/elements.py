"""Stage 3: where the clutches and brakes go.

A candidate is a skeleton with a choice of places for its elements. Four sets with five elements
have 319 million candidates, and three tests remove all but some tens of thousands of them before
any ratio is computed:

1. A shaft that holds only one member is idle unless an element touches it. So is an input that
   holds none.
2. The ways to engage the elements must give enough gears, with enough different formulas.
3. Of the candidates that a symmetry of the skeleton turns into one another, one is enough.

For example, put one set on the input (1), the output (2) and an inner shaft (3). There are four
places for an element, and so six choices of two. Every clutch locks the set and gives the ratio 1,
so only the three choices that include the brake give two different gears:

>>> from gearnet.search.synthesis.formulas import gear_formulas
>>> skeleton, size = ((1, 2, 3),), GearboxSize(sets=1, elements=2, dof=2)
>>> found = place_elements(skeleton, size, gear_formulas(skeleton, size.shafts), 2, 2)
>>> [found.elements(candidate) for candidate in range(len(found))]
[((0, 3), (1, 2)), ((0, 3), (1, 3)), ((0, 3), (2, 3))]
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gearnet.search.synthesis.arrays import Flags, Integers, subset_rank, subsets
from gearnet.search.synthesis.formulas import NO_GEAR, GearFormulas
from gearnet.search.synthesis.size import FIRST_INNER, INPUT, GearboxSize, Pair, element_places
from gearnet.search.synthesis.skeletons import Skeleton, symmetries

_BLOCK = 32_768
"""How many choices are tested together. Their gears then fit in the processor's cache."""


@dataclass(frozen=True)
class Candidates:
    """The choices of elements that are left for one skeleton."""

    size: GearboxSize
    places: Integers
    """By [candidate, element]."""
    gears: Integers
    """The formula of each way to engage them, by [gear, candidate]; or NO_GEAR."""
    attached: int
    """How many choices passed the first test."""
    with_enough_gears: int
    """How many passed the second."""

    def __len__(self) -> int:
        return len(self.places)

    def elements(self, candidate: int) -> tuple[Pair, ...]:
        pairs = element_places(self.size.shafts)
        return tuple(pairs[place] for place in self.places[candidate].tolist())


class _Choices(NamedTuple):
    """Every choice of places for the elements. It is the same for all skeletons of one size."""

    places: Integers
    """By [choice, element]."""
    touched: Integers
    """The shafts that each choice touches, as bits."""
    engagements: Integers
    """The rank of each way to engage its elements among all engagements, by [gear, choice]."""


def place_elements(
    skeleton: Skeleton, size: GearboxSize, table: GearFormulas, gears: int, different_gears: int
) -> Candidates:
    """The choices that give at least `gears` gears, with `different_gears` different formulas."""
    choices = _choices(size)
    needy = _shafts_that_need_an_element(skeleton, size)
    attached = np.flatnonzero(choices.touched & needy == needy)

    passed = [attached[:0]]
    for start in range(0, len(attached), _BLOCK):
        block = attached[start : start + _BLOCK]
        formulas = table.of_engagement.take(choices.engagements.take(block, axis=1))
        passed.append(block[_has_enough_gears(formulas, gears, different_gears)])
    enough = np.concatenate(passed)

    kept = enough
    if len(kept):
        for renaming in symmetries(skeleton, size.shafts):
            kept = kept[kept <= _renamed(choices.places[kept], renaming)]
    formulas = table.of_engagement[choices.engagements[:, kept]]
    return Candidates(size, choices.places[kept], formulas, len(attached), len(enough))


@lru_cache(maxsize=2)
def _choices(size: GearboxSize) -> _Choices:
    pairs = element_places(size.shafts)
    places = subsets(len(pairs), size.elements)
    shafts_of_place = np.array([1 << first | 1 << second for first, second in pairs], np.uint16)
    touched = np.bitwise_or.reduce(shafts_of_place[places], axis=1)
    engagements = np.empty((size.combinations, len(places)), np.int32)
    for gear, engaged in enumerate(subsets(size.elements, size.engaged)):
        engagements[gear] = subset_rank(places[:, engaged])
    return _Choices(places, touched, engagements)


def _shafts_that_need_an_element(skeleton: Skeleton, size: GearboxSize) -> int:
    members = Counter(shaft for triple in skeleton for shaft in triple)
    needy = 0
    if members[INPUT] == 0:
        needy |= 1 << INPUT
    for shaft in range(FIRST_INNER, size.shafts):
        if members[shaft] == 1:
            needy |= 1 << shaft
    return needy


def _has_enough_gears(formulas: Integers, gears: int, different_gears: int) -> Flags:
    is_gear = formulas != NO_GEAR
    is_new = is_gear.copy()
    for gear in range(1, len(formulas)):
        is_new[gear] &= (formulas[:gear] != formulas[gear]).all(axis=0)
    has_gears = is_gear.sum(axis=0, dtype=np.uint8) >= gears
    enough: Flags = has_gears & (is_new.sum(axis=0, dtype=np.uint8) >= different_gears)
    return enough


def _renamed(places: Integers, renaming: tuple[int, ...]) -> Integers:
    """The rank of the choice that each choice becomes when the shafts are renamed."""
    pairs = element_places(len(renaming))
    new_places = []
    for first, second in pairs:
        low, high = sorted((renaming[first], renaming[second]))
        new_places.append(pairs.index((low, high)))
    return subset_rank(np.sort(np.array(new_places)[places], axis=1))
