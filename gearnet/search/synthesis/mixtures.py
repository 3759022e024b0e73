"""The best mixture of the corners of a box: a small linear programme, for many boxes at once.

Each condition on a box has a margin, which must not be negative. A margin is linear in each
ring/sun ratio, so at any point it is a weighted mean of its values at the corners, and the weights
are the same for all conditions. So if no mixture of the corners meets all conditions, no point of
the box does. This test sees that two conditions conflict where each alone can be met, and its
error falls with the square of the box's width.

The mixture with the greatest least margin is the solution of a matrix game, which the simplex
method finds. It also gives weights for the conditions. The weighted sum of the margins, at the
corner where it is greatest, bounds the least margin of every point. That is true for any weights,
so rounding in the simplex method cannot lose a solution.

For example, let one condition have the margins 1 and −3 at the two ends of a range, and another
−3 and 1. Each is met at one end, but the best mixture leaves both at −1:

>>> best = best_mixtures(np.array([[[1.0, -3.0], [-3.0, 1.0]]]))
>>> best.corners.round(9).tolist(), best.bound.round(9).tolist()
([[0.5, 0.5]], [-1.0])

SciPy solves one programme in about a millisecond. These are solved a hundred times as fast.
"""

from typing import NamedTuple

import numpy as np

from gearnet.search.synthesis.arrays import Floats, Integers

_LEAST_GAIN = 1e-14
_LEAST_PIVOT = 1e-12
_MOST_PIVOTS = 100
"""About ten are usual. The limit ends a cycle among equal solutions."""


class Mixtures(NamedTuple):
    """For each box, the weights of its corners and of its conditions. Each row adds up to 1."""

    corners: Floats
    conditions: Floats
    bound: Floats
    """No point of the box has a least margin above this."""


def best_mixtures(margins: Floats) -> Mixtures:
    """The margins are by [box, condition, corner]."""
    boxes, conditions, corners = margins.shape
    largest = np.abs(margins).max(axis=(1, 2), keepdims=True) + np.finfo(float).tiny

    # With all payoffs made positive, the game is: maximise sum(y) where payoffs · y ≤ 1 and y ≥ 0.
    tableau = np.zeros((boxes, corners + 1, conditions + 1))
    tableau[:, :-1, :-1] = (margins / largest).transpose(0, 2, 1) + 2
    tableau[:, :-1, -1] = 1
    tableau[:, -1, :-1] = -1
    # The variables are numbered with the conditions first, and then a slack for each corner.
    in_columns = np.tile(np.arange(conditions), (boxes, 1))
    in_rows = np.tile(conditions + np.arange(corners), (boxes, 1))
    _simplex(tableau, in_rows, in_columns)

    values = np.zeros((boxes, conditions + corners))
    np.put_along_axis(values, in_rows, tableau[:, :-1, -1], axis=1)
    prices = np.zeros((boxes, conditions + corners))
    np.put_along_axis(prices, in_columns, tableau[:, -1, :-1], axis=1)
    condition_weights = _as_weights(values[:, :conditions])
    bound = (condition_weights[:, None] @ margins).max(axis=(1, 2))
    return Mixtures(_as_weights(prices[:, conditions:]), condition_weights, bound)


def _as_weights(amounts: Floats) -> Floats:
    positive = np.maximum(amounts, np.finfo(float).tiny)
    weights: Floats = positive / positive.sum(axis=1, keepdims=True)
    return weights


def _simplex(tableaus: Floats, in_rows: Integers, in_columns: Integers) -> None:
    """Pivot each tableau, in place, until no column improves it."""
    unsolved = np.arange(len(tableaus))
    working = tableaus
    for _ in range(_MOST_PIVOTS):
        improves = working[:, -1, :-1].min(axis=1) < -_LEAST_GAIN
        if not improves.all():
            tableaus[unsolved[~improves]] = working[~improves]
            unsolved = unsolved[improves]
            working = working[improves]
        if not len(unsolved):
            return
        row, column = _pivot(working)
        leaving = in_rows[unsolved, row]
        in_rows[unsolved, row] = in_columns[unsolved, column]
        in_columns[unsolved, column] = leaving
    tableaus[unsolved] = working


def _pivot(tableaus: Floats) -> tuple[Integers, Integers]:
    """Exchange the column that gains most with the row that limits it first."""
    each = np.arange(len(tableaus))
    column = tableaus[:, -1, :-1].argmin(axis=1)
    entering = tableaus[each, :, column]
    room = tableaus[:, :-1, -1] / np.maximum(entering[:, :-1], _LEAST_PIVOT)
    room[entering[:, :-1] < _LEAST_PIVOT] = np.inf
    row = room.argmin(axis=1)

    pivot = np.maximum(entering[each, row], _LEAST_PIVOT)[:, None]
    new_row = tableaus[each, row] / pivot
    tableaus -= np.einsum("br,bc->brc", entering, new_row)
    tableaus[each, row] = new_row
    tableaus[each, :, column] = -entering / pivot
    tableaus[each, row, column] = 1 / pivot[:, 0]
    return row, column
