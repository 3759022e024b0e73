"""Stage 8: the ring/sun ratios for one assignment of gears to targets, or a proof that none exist.

Write `scaled` for a gear's input speed over its target. The gear meets the target if `scaled` lies
between (1 − tolerance) and (1 + tolerance) times the output speed. Once the sign of the output's
determinant is chosen, those are two conditions that are linear in each ring/sun ratio. Each sign
that is possible gets a box of its own, so a ratio that passes through infinity needs no care.

The method is branch and bound. `mixtures` either proves that a box holds no solution, or offers a
point. From the most promising point, `_polish` walks downhill in the largest error. If it ends
within the tolerance, the problem is solved. If not, the boxes are halved and tried again. So the
walk only finds solutions, and nothing but a proof drops a box.

Two rules make the search end. Where both determinants of a gear are nearly zero, its speeds count
as not determined. And a problem that is still open at the limit of resolution is marked undecided.

For example, the ratios 1 + k and −k are to meet 3 and −2.03. The two errors are equal, at 0.6 %,
for k = 2.018. No k meets 3 and −2.06, though each alone is in reach:

>>> from gearnet.search.synthesis.roles import whole_boxes
>>> formulas = np.array([[[[0, 1], [-1, 0]], [[-1, -1], [-1, 0]]]])
>>> box = whole_boxes(1, 1.4, 4)[:1]
>>> found = fit(formulas, box, Targets((3, -2.03), 0.01, (1.4, 4)))
>>> found.ring_to_sun.round(3).tolist(), found.error.round(3).tolist()
([[2.018]], [0.006])
>>> fit(formulas, box, Targets((3, -2.06), 0.01, (1.4, 4))).error.tolist()
[inf]
"""

from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from gearnet.search.synthesis.arrays import Flags, Floats, Integers, least_in_each_group
from gearnet.search.synthesis.mixtures import best_mixtures
from gearnet.search.synthesis.roles import Boxes, point_weights
from gearnet.search.synthesis.targets import ROUNDING, Targets

LEAST_DETERMINANT = 1e-3
"""The two determinants of a gear must add up to this. They are polynomials in the ring/sun ratios
with whole coefficients, so they are this small only next to a point where the gear falls apart."""

MOST_CUTS = 100
MOST_BOXES = 4096
"""The limit of resolution: how often a box is halved, and how many one problem may have at once."""

_PROBLEMS_IN_A_BATCH = 512
_MOST_STEPS = 40
_ERROR_RESOLUTION = 1e-6
"""A solution is polished until its error can fall by no more than this."""


class Fits(NamedTuple):
    """The answer to each problem."""

    ring_to_sun: Floats
    """By [set, problem]."""
    error: Floats
    """The largest relative error of any gear; infinite where there is no solution."""
    undecided: Flags


@dataclass(frozen=True)
class _Branches:
    """The boxes that are still open."""

    problem: Integers
    signs: Floats
    """The sign of the output's determinant, by [branch, target]."""
    boxes: Boxes

    def __getitem__(self, chosen: Integers | Flags) -> "_Branches":
        return _Branches(self.problem[chosen], self.signs[chosen], self.boxes[chosen])

    def halved(self, across: Integers) -> "_Branches":
        signs = np.tile(self.signs, (2, 1))
        return _Branches(np.tile(self.problem, 2), signs, self.boxes.halved(across))


def fit(formulas: Integers, boxes: Boxes, targets: Targets) -> Fits:
    """Solve one problem on each box. `formulas` is by [problem, target, input or output, value]."""
    fits = Fits(boxes.low.copy(), np.full(len(boxes), np.inf), np.zeros(len(boxes), bool))
    for start in range(0, len(boxes), _PROBLEMS_IN_A_BATCH):
        batch = slice(start, start + _PROBLEMS_IN_A_BATCH)
        scaled = formulas[batch].astype(float)
        scaled[:, :, 0] /= targets.wanted[:, None]
        answers = Fits(fits.ring_to_sun[:, batch], fits.error[batch], fits.undecided[batch])
        _branch_and_bound(scaled, boxes[batch], targets, answers)
    return fits


def _branch_and_bound(formulas: Floats, boxes: Boxes, targets: Targets, answers: Fits) -> None:
    branches = _by_sign(formulas, boxes, targets)
    for _ in range(MOST_CUTS):
        if not len(branches.problem):
            return
        margins = _margins(
            _corner_speeds(formulas[branches.problem], branches.boxes), branches.signs, targets
        )
        best = best_mixtures(margins)
        is_open = best.bound >= 0

        leading = least_in_each_group(branches.problem, -best.bound)
        leading = leading[is_open[leading]]
        problems = branches.problem[leading]
        start = _mixed(branches.boxes[leading], best.corners[leading])
        points, errors = _polish(formulas[problems], branches.boxes[leading], start, targets)
        solved = errors <= targets.allowed_error
        answers.ring_to_sun[:, problems[solved]] = points[:, solved]
        answers.error[problems[solved]] = errors[solved]

        is_open &= np.isinf(answers.error[branches.problem])
        open_boxes = np.bincount(branches.problem[is_open], minlength=len(boxes))
        answers.undecided[open_boxes > MOST_BOXES] = True
        is_open &= ~answers.undecided[branches.problem]
        across = _set_to_cut(margins[is_open], best.conditions[is_open], best.corners[is_open])
        branches = branches[is_open].halved(across)
    answers.undecided[branches.problem] = True


def _corner_speeds(formulas: Floats, boxes: Boxes) -> Floats:
    """By [box, target, scaled input or output, corner]."""
    count, gears, _, corners = formulas.shape
    weights = np.ascontiguousarray(boxes.corner_weights().transpose(2, 1, 0))
    return (formulas.reshape(count, 2 * gears, corners) @ weights).reshape(formulas.shape)


def _point_speeds(formulas: Floats, orders: Integers, points: Floats) -> Floats:
    """By [point, target, scaled input or output]."""
    speeds: Floats = np.einsum("ptsv,vp->pts", formulas, point_weights(orders, points))
    return speeds


def _by_sign(formulas: Floats, boxes: Boxes, targets: Targets) -> _Branches:
    """One branch for each choice of signs that the corners allow."""
    speeds = _corner_speeds(formulas, boxes)
    problem = np.arange(len(boxes))
    signs = np.zeros((len(boxes), 0))
    for target in range(len(targets)):
        can_be_positive = (speeds[problem, target].max(axis=2) > 0).all(axis=1)
        can_be_negative = (speeds[problem, target].min(axis=2) < 0).all(axis=1)
        parent, negative = np.nonzero(np.column_stack([can_be_positive, can_be_negative]))
        problem = problem[parent]
        signs = np.column_stack([signs[parent], 1 - 2 * negative])
    return _Branches(problem, signs, boxes[problem])


def _margins(speeds: Floats, signs: Floats, targets: Targets) -> Floats:
    """Each gear's two conditions on its ratio and one on its determinants, at each corner."""
    typical = np.abs(speeds).mean(axis=(2, 3))[:, :, None] + LEAST_DETERMINANT * ROUNDING
    scaled = speeds[:, :, 0] * signs[:, :, None]
    output = speeds[:, :, 1] * signs[:, :, None]
    allowed = targets.allowed_error * output
    determinants = np.abs(targets.wanted)[:, None] * scaled + output
    not_too_low = (scaled - output + allowed) / typical
    not_too_high = (output - scaled + allowed) / typical
    determined = (determinants - LEAST_DETERMINANT) / typical
    return np.concatenate([not_too_low, not_too_high, determined], axis=1)


def _largest_error(speeds: Floats, targets: Targets) -> Floats:
    scaled = speeds[:, :, 0]
    output = speeds[:, :, 1]
    determined = np.abs(targets.wanted * scaled) + np.abs(output) >= LEAST_DETERMINANT
    errors = np.full(scaled.shape, np.inf)
    np.divide(np.abs(scaled - output), np.abs(output), out=errors, where=determined & (output != 0))
    largest: Floats = errors.max(axis=1)
    return largest


@cache
def _upper_ends(sets: int) -> Floats:
    """1 where a corner has the upper end of a set's range, by [set, corner]."""
    return np.array(list(product((0.0, 1.0), repeat=sets))).T


def _mixed(boxes: Boxes, corner_weights: Floats) -> Floats:
    """The point that a mixture of the corners stands for, by [set, box]."""
    fractions = _upper_ends(boxes.sets) @ corner_weights.T
    return np.minimum(boxes.low + fractions * (boxes.high - boxes.low), boxes.high)


def _set_to_cut(margins: Floats, conditions: Floats, corners: Floats) -> Integers:
    """The set that most affects the binding conditions and the one that the point fails worst."""
    count, _, corner_count = margins.shape
    sets = corner_count.bit_length() - 1
    upper_ends = _upper_ends(sets)
    fractions = (corners @ upper_ends.T)[:, :, None]
    at_point = np.where(upper_ends, fractions, 1 - fractions).prod(axis=1)
    weights = conditions.copy()
    weights[np.arange(count), np.einsum("bkc,bc->bk", margins, at_point).argmin(axis=1)] += 1

    effects = []
    for is_upper in upper_ends.astype(bool):
        change = np.abs(margins[:, :, is_upper] - margins[:, :, ~is_upper]).max(axis=2)
        effects.append((weights * change).sum(axis=1))
    across: Integers = np.argmax(effects, axis=0)
    return across


def _polish(
    formulas: Floats, boxes: Boxes, start: Floats, targets: Targets
) -> tuple[Floats, Floats]:
    """Points with a locally least error, and that error, by the method of trust regions.

    Each step takes the best mixture on a small box round the point. The box shrinks when a step
    gains much less than the mixture promised.
    """
    points = start.copy()
    speeds = _point_speeds(formulas, boxes.orders, points)
    errors = _largest_error(speeds, targets)
    radius = (boxes.high - boxes.low).max(axis=0) / 4
    walking = np.flatnonzero(np.isfinite(errors))
    for _ in range(_MOST_STEPS):
        if not len(walking):
            break
        low = np.clip(points[:, walking] - radius[walking], *targets.ring_to_sun_range)
        high = np.clip(points[:, walking] + radius[walking], *targets.ring_to_sun_range)
        near = Boxes(boxes.orders[:, walking], low, high)
        corners = _corner_speeds(formulas[walking], near) / speeds[walking, :, 1, None, None]
        excess = corners[:, :, 0] - corners[:, :, 1]
        allowed = errors[walking, None, None] * corners[:, :, 1]
        best = best_mixtures(np.concatenate([allowed + excess, allowed - excess], axis=1))

        new_points = _mixed(near, best.corners)
        new_speeds = _point_speeds(formulas[walking], near.orders, new_points)
        new_errors = _largest_error(new_speeds, targets)
        gain = errors[walking] - new_errors
        is_better = gain > 0
        points[:, walking[is_better]] = new_points[:, is_better]
        speeds[walking[is_better]] = new_speeds[is_better]
        errors[walking[is_better]] = new_errors[is_better]
        radius[walking[gain < best.bound / 2]] /= 5

        is_solved = errors[walking] <= targets.allowed_error
        can_improve = best.bound - np.maximum(gain, 0) > _ERROR_RESOLUTION
        can_improve |= (gain > _ERROR_RESOLUTION) & (errors[walking] > _ERROR_RESOLUTION)
        has_hope = errors[walking] - 2 * best.bound < targets.allowed_error
        walking = walking[np.where(is_solved, can_improve, has_hope)]
    return points, errors
