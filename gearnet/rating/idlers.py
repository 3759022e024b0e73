"""Part of `neighbour`: whether the gears on either side of an idler clear each other.

A reverse idler meshes with a gear on each of two shafts. Other meshes fix the distance between
those shafts, and the two gears must be small enough to pass each other there.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from gearnet.algebra.numeric import Value
from gearnet.machine.placement import TOUCHING
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Span
from gearnet.rating.finding import Finding, Status, gears_of, length_unit, text


def clearances(geometry: StageGeometry) -> Iterator[Finding]:
    train = geometry.train
    spans_of_axis: dict[str, list[Span]] = {}
    for span in geometry.stage.spans:
        for axis in span:
            spans_of_axis.setdefault(axis, []).append(span)
    of_planets = {mesh for planets in geometry.stage.planets for mesh in planets.meshes}
    for plane in geometry.stage.planes:
        if not of_planets.isdisjoint(plane) or not all(map(geometry.has_involutes, plane)):
            continue
        mating = {frozenset(train.meshes[mesh].gears) for mesh in plane}
        gears = gears_of(geometry, plane)
        for pair, spans in _at_a_known_distance(geometry, gears, spans_of_axis):
            first, second = pair
            if frozenset(pair) in mating:
                continue
            if not geometry.comparable(*pair, *geometry.pair(spans[0])):
                continue
            tips = geometry.tip_radius(first) + geometry.tip_radius(second)
            gap = geometry.distance(spans[0]) - tips
            unit = length_unit(geometry, *pair)
            yield Finding(
                pair,
                gears,
                partial(_say, first, second, gap, unit),
                gap,
                0.0,
                unit,
                warn=gap <= TOUCHING,  # the idler could be wide enough to reach two planes
                shortfall=-gap / geometry.module(first),
            )


def _at_a_known_distance(
    geometry: StageGeometry, gears: Sequence[str], spans_of_axis: Mapping[str, Sequence[Span]]
) -> Iterator[tuple[tuple[str, str], Sequence[str]]]:
    """Each two external gears of a plane, with the meshes that join their axes, if any do."""
    train = geometry.train
    axis_of_gear = train.mechanism.axes.of_gear
    later = {axis_of_gear[gear]: gear for gear in gears if not train.gears[gear].internal}
    for axis, gear in list(later.items()):
        del later[axis]
        for span in spans_of_axis.get(axis, ()):
            (other_axis,) = span - {axis}
            if other_axis in later:
                yield (gear, later[other_axis]), geometry.stage.spans[span]


def _say(first: str, second: str, gap: Value, unit: str, status: Status) -> str:
    tips = f"The tips of {first} and {second}"
    if status == "warn":
        return (
            f"{tips} overlap by {text(-gap, 4)} {unit}. They collide unless the idler between "
            "them is wide enough for them to stand side by side."
        )
    return f"{tips} clear each other by {text(gap, 4)} {unit}."
