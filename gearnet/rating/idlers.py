"""Part of `neighbour`: whether the gears on either side of an idler clear each other.

A reverse idler meshes with a gear on each of two shafts. Other meshes fix the distance between
those shafts, and the two gears must be small enough to pass each other there.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from gearnet.algebra.numeric import Value
from gearnet.machine.placement import TOUCHING
from gearnet.machine.stage_geometry import StageGeometry, axis_distance
from gearnet.machine.stages import Span
from gearnet.rating.finding import (
    DIAMETER_SLOPE,
    Finding,
    Margin,
    Status,
    gear_names,
    length_unit,
    text,
)


def clearances(geometry: StageGeometry) -> Iterator[Finding]:
    spans_of_axis: dict[str, list[Span]] = {}
    for span in geometry.spans:
        for axis in span:
            spans_of_axis.setdefault(axis, []).append(span)
    of_planets = {mesh for planets in geometry.stage.planets for mesh in planets.meshes}
    for plane in geometry.stage.planes:
        if not of_planets.isdisjoint(plane) or not geometry.cylindrical_meshes.keys() >= {*plane}:
            continue
        meshes = [geometry.meshes[name] for name in plane]
        mating = {frozenset(mesh.gear_names) for mesh in meshes}
        gears = gear_names(meshes)
        for pair, span in _at_a_known_distance(geometry, gears, spans_of_axis):
            between = geometry.spans[span]
            if frozenset(pair) in mating or not geometry.comparable(*pair, *between[0].gear_names):
                continue
            first, second = geometry.gears[pair[0]], geometry.gears[pair[1]]
            gap = axis_distance(between) - first.tip_radius - second.tip_radius
            unit = length_unit(first)
            # It only warns, since the idler could be wide enough to reach two planes.
            room = (gap - TOUCHING) / first.module
            margin = Margin(room, first.name, is_fatal=False, slope=DIAMETER_SLOPE)
            yield Finding(pair, gears, partial(_say, *pair, gap, unit), gap, 0.0, unit, (margin,))


def _at_a_known_distance(
    geometry: StageGeometry, gears: Sequence[str], spans_of_axis: Mapping[str, Sequence[Span]]
) -> Iterator[tuple[tuple[str, str], Span]]:
    """Each two external gears of a plane whose axes some meshes join, with those axes."""
    train = geometry.train
    axis_of_gear = train.mechanism.axes.of_gear
    later = {axis_of_gear[gear]: gear for gear in gears if not train.gears[gear].internal}
    for axis, gear in list(later.items()):
        del later[axis]
        for span in spans_of_axis.get(axis, ()):
            (other_axis,) = span - {axis}
            if other_axis in later:
                yield (gear, later[other_axis]), span


def _say(first: str, second: str, gap: Value, unit: str, status: Status) -> str:
    tips = f"The tips of {first} and {second}"
    if status == "warn":
        return (
            f"{tips} overlap by {text(-gap, 4)} {unit}. They collide unless the idler between "
            "them is wide enough for them to stand side by side."
        )
    return f"{tips} clear each other by {text(gap, 4)} {unit}."
