"""Stage 2: the ratio of every gear that a skeleton could have, as a formula.

Whatever their roles, the shafts a, b and c of a set lie on one lever:

    speed of c = (1 − t) · speed of a + t · speed of b

The lever position t says where c lies between a and b. `roles` turns it into a role for each shaft
and a ratio of ring to sun. With one such equation for each set and one for each engaged element,
Cramer's rule gives the speeds of input and output as two determinants. Each is linear in every t,
so it is fixed by its values where each t is 0 or 1. Those values are what a formula holds.

For example, take the set (a, b, c) = (input, output, inner shaft), with a brake on the inner shaft.
Then (1 − t) · input + t · output = 0, so input : output = t : (t − 1). At t = 0 and t = 1, the
input has the values 0 and 1, and the output −1 and 0. The brake is the first place for an element:

>>> table = gear_formulas(((1, 2, 3),), shafts=4)
>>> table.formulas[table.of_engagement[0]].tolist()
[[0, 1], [-1, 0]]

Laplace's expansion splits each determinant into minors of the sets' rows and minors of the
elements' rows. The latter are the same for every skeleton, so all the gears of a skeleton cost one
product of matrices. Sets that idle in a gear are cancelled from its formula, so that two gears with
the same ratio have the same formula. All of this is in small whole numbers, and so is exact.
"""

from functools import cache, reduce
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from gearnet.search.synthesis.arrays import Flags, Floats, Integers, distinct_rows, subsets
from gearnet.search.synthesis.size import INPUT, OUTPUT, element_places
from gearnet.search.synthesis.skeletons import Skeleton

NO_GEAR = -1
"""Stands for the formula of elements that lock the gearbox, hold a port, or leave a shaft free."""


class GearFormulas(NamedTuple):
    """The gears of one skeleton."""

    formulas: Integers
    """The different formulas, by [formula, input or output, corner]."""
    of_engagement: Integers
    """The formula for each choice of places to engage, in the order of `subsets`; or NO_GEAR."""


def gear_formulas(skeleton: Skeleton, shafts: int) -> GearFormulas:
    """The formula of every choice of elements to engage."""
    sets = len(skeleton)
    element_minors, grouping_of_engagement = _element_minors(sets, shafts)
    determinants = element_minors @ _set_minors(skeleton, shafts)
    speeds = determinants.astype(np.int8).reshape(-1, 2, 2**sets)
    is_gear = speeds[:, 0].any(axis=1) & speeds[:, 1].any(axis=1)

    cancelled = _with_positive_lead(_without_idle_sets(speeds[is_gear], sets))
    first, which = distinct_rows(cancelled.reshape(-1, 2 * 2**sets))
    of_grouping = np.full(len(speeds), NO_GEAR, np.int16)
    of_grouping[is_gear] = which
    return GearFormulas(cancelled[first], of_grouping[grouping_of_engagement])


def sets_that_matter(formulas: Integers) -> Flags:
    """Whether each formula depends on each set, by [formula, set]."""
    count, _, corners = formulas.shape
    matters = []
    for number in range(corners.bit_length() - 1):
        ends = formulas.reshape(count, 2 * 2**number, 2, corners >> number + 1)
        matters.append((ends[:, :, 0] != ends[:, :, 1]).any(axis=(1, 2)))
    return np.column_stack(matters)


def _set_minors(skeleton: Skeleton, shafts: int) -> Floats:
    """The minors of the sets' equations, by [choice of moving shafts, corner]."""
    sets = len(skeleton)
    rows = np.zeros((2**sets, sets, shafts))
    for corner, positions in enumerate(product((0, 1), repeat=sets)):
        for number, (a, b, c) in enumerate(skeleton):
            rows[corner, number, c] = 1
            rows[corner, number, b if positions[number] else a] = -1
    columns = np.array(list(combinations(range(INPUT, shafts), sets)))
    return _determinants(rows[:, :, columns].transpose(2, 0, 1, 3))


@cache
def _element_minors(sets: int, shafts: int) -> tuple[Floats, Integers]:
    """The signed minors that go with `_set_minors`, for the input and then for the output.

    Engagements that join the shafts into the same groups have the same minors. Each grouping is
    given once, with the grouping of each engagement.
    """
    places = element_places(shafts)
    equations = np.zeros((len(places), shafts))
    for number, (first, second) in enumerate(places):
        equations[number, [first, second]] = 1, -1
    engaged = equations[subsets(len(places), shafts - sets - 2)]

    moving = range(INPUT, shafts)
    choices = list(combinations(moving, sets))
    minors: Integers = np.zeros((len(engaged), 2, len(choices)), np.int8)
    for side, port in enumerate((INPUT, OUTPUT)):
        port_row = np.zeros((len(engaged), 1, shafts))
        port_row[:, 0, port] = 1
        rows = np.concatenate([engaged, port_row], axis=1)
        for number, chosen in enumerate(choices):
            others = [shaft for shaft in moving if shaft not in chosen]
            minors[:, side, number] = (-1) ** sum(chosen) * _determinants(rows[:, :, others])
    minors = _with_positive_lead(minors)
    first_of_each, which = distinct_rows(minors.reshape(len(minors), -1))
    return minors[first_of_each].reshape(-1, len(choices)).astype(np.float32), which


def _determinants(matrices: Floats) -> Floats:
    """Each row joins two shafts, as in the incidence matrix of a graph, so each is −1, 0 or 1."""
    rounded: Floats = np.rint(np.linalg.det(matrices))
    return rounded.astype(np.float32)


def _with_positive_lead(speeds: Integers) -> Integers:
    """Input and output may both change sign. This makes the input's first non-zero value +1."""
    first = (speeds[:, 0] != 0).argmax(axis=1)
    lead: Integers = speeds[np.arange(len(speeds)), 0, first]
    return speeds * lead[:, None, None]


def _without_idle_sets(formulas: Integers, sets: int) -> Integers:
    """Cancel each factor that input and output share, by fixing the t of each set that idles."""
    formulas = formulas.copy()
    for number in range(sets):
        ends = formulas.reshape(len(formulas), 2, 2**number, 2, 2 ** (sets - number - 1))
        at_0 = ends[:, :, :, 0]
        at_1 = ends[:, :, :, 1]
        idles = _have_same_ratio(at_0, at_1, sets - 1)
        vanishes_at_0 = ~at_0.any(axis=(1, 2, 3))
        at_0[vanishes_at_0] = at_1[vanishes_at_0]
        at_1[idles] = at_0[idles]
    return formulas


def _have_same_ratio(first: Integers, second: Integers, sets: int) -> Flags:
    """Cross products are quadratic in each t, so they are equal if they agree at three values."""
    to_grid = _three_values(sets)
    shape = (len(first), 2, 3**sets)
    one = (first.reshape(-1, 2**sets) @ to_grid).reshape(shape)
    other = (second.reshape(-1, 2**sets) @ to_grid).reshape(shape)
    same: Flags = (one[:, 0] * other[:, 1] == one[:, 1] * other[:, 0]).all(axis=1)
    return same


@cache
def _three_values(sets: int) -> Floats:
    """The matrix that takes the values at t = 0 and 1 to those at t = 0, 1 and 2, in every set."""
    one_set = np.array([[1, 0, -1], [0, 1, 2]], np.float32)
    return reduce(np.kron, [one_set] * sets, np.ones((1, 1), np.float32))
