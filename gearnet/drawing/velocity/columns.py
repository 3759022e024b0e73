"""Sorting the gears of a plan into the columns of its sketch."""

from itertools import pairwise
from typing import NamedTuple

from gearnet.diagrams.velocity_plan import SharedPoint, VelocityPlan
from gearnet.train.train import Train

Column = dict[str, list[float]]
"""The gears that are drawn in one plane, each with the heights of its pitch points."""

_EPSILON = 1e-6  # mm


class Bar(NamedTuple):
    """The heights, in mm, between which a gear is drawn."""

    low: float
    high: float


def axis_height(train: Train, plan: VelocityPlan, gear: str) -> float:
    return plan.heights[train.mechanism.axes.of_gear[gear]]


def gear_bar(train: Train, plan: VelocityPlan, gear: str, pitch_heights: list[float]) -> Bar:
    """The sketch is a half section, so a ring is only a rim, and a sun stops at its axis."""
    low = min(pitch_heights)
    high = max(pitch_heights)
    centre = axis_height(train, plan, gear)
    if train.gears[gear].internal:
        return Bar(low, high)
    if centre == 0:
        return Bar(min(low, 0), max(high, 0))
    # A side that has no pitch point mirrors the other side.
    if low >= centre:
        return Bar(2 * centre - high, high)
    if high <= centre:
        return Bar(low, 2 * centre - low)
    return Bar(low, high)


def columns(train: Train, plan: VelocityPlan) -> list[Column]:
    """Meshes that share a gear share a column, so long as no two of its bars overlap."""
    found: list[Column] = []
    for point in plan.pitch_points:
        for column in found:
            if _has_room(train, plan, column, point):
                column.update(_with_mesh(train, column, point))
                break
        else:
            found.append(_with_mesh(train, {}, point))
    return found


def _with_mesh(train: Train, column: Column, point: SharedPoint) -> Column:
    wider = dict(column)
    for gear in train.meshes[point.name].gears:
        wider[gear] = [*column.get(gear, []), point.height]
    return wider


def _has_room(train: Train, plan: VelocityPlan, column: Column, point: SharedPoint) -> bool:
    if column.keys().isdisjoint(train.meshes[point.name].gears):
        return False
    wider = _with_mesh(train, column, point)
    rings = [gear for gear in wider if train.gears[gear].internal]
    if len(rings) > 1:
        return False
    bars = sorted(gear_bar(train, plan, gear, heights) for gear, heights in wider.items())
    return all(lower.high <= upper.low + _EPSILON for lower, upper in pairwise(bars))
