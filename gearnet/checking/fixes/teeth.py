"""Proposals of other tooth counts."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from gearnet.algebra.numeric import is_nan
from gearnet.checking.fixes.screening import Column, grid, promising
from gearnet.checking.fixes.trial import Fault
from gearnet.machine.profile_shifts import as_made
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.records import Edits, Setting

_MOST_CANDIDATES = 8000
_FARTHEST = 20  # in teeth: how far from its start the search goes, if there are few gears
_FEWEST_TEETH = 6
_LARGEST_SCALE = 4
_MOST_SCALES = 40
_SIZE_WEIGHT = 0.3  # a change of size matters less to the designer than a change of ratio
_MODULE_DIGITS = 5

Teeth = dict[str, int]


def propose_scaled_teeth(fault: Fault) -> Iterator[Edits]:
    """More teeth on every gear of the chains at fault, in the same proportions.

    That keeps every ratio. Where the centre distances are bound, the module shrinks to suit.
    """
    geometry = fault.geometry
    gears = _chains_of(geometry, fault.topic.gears)
    counts = [geometry.gears[gear].teeth for gear in gears]
    if not all(counts):
        return  # a larger pinion would move its rack further
    divisor = math.gcd(*counts)
    for multiple in range(divisor + 1, min(divisor * _LARGEST_SCALE, divisor + _MOST_SCALES) + 1):
        scale = Fraction(multiple, divisor)
        edits = _changed(
            geometry, {gear: int(geometry.gears[gear].teeth * scale) for gear in gears}
        )
        if _is_bound(geometry, gears):
            for gear in gears:
                part = geometry.train.gears[gear]
                if part.module and not part.pitch:
                    edits[gear]["module"] = round(part.module / scale, _MODULE_DIGITS)
        yield {"gears": edits}


def _chains_of(geometry: StageGeometry, gears: tuple[str, ...]) -> list[str]:
    """Some gears and all that mate with them, directly or not, in the order of the train."""
    firsts = {geometry.stage.chains[gear][0] for gear in gears}
    return [gear for gear in geometry.stage.gears if geometry.stage.chains[gear][0] in firsts]


def _is_bound(geometry: StageGeometry, gears: list[str]) -> bool:
    """Whether some chains must keep their centre distances: as given, or to suit other gears."""
    is_given = any(mesh.stated_distance for mesh in geometry.meshes.values())
    return is_given or len(gears) < len(geometry.stage.gears)


def propose_teeth(fault: Fault) -> Iterator[Edits]:
    """The nearby tooth counts that change the ratios of the meshes least."""
    geometry = fault.geometry
    twins = _twins(geometry)
    gears = _chains_of(geometry, fault.topic.gears)
    free = [gear for gear in gears if geometry.gears[gear].teeth and gear not in twins]
    starts = [{gear: geometry.gears[gear].teeth for gear in free}]
    if fault.topic.rule == "coaxial":
        starts += _coaxial_starts(fault, starts[0])
    teeth = _around(starts)
    for gear, twin in twins.items():
        if twin in teeth:
            teeth[gear] = teeth[twin]

    def geometry_of(numbers: Column) -> StageGeometry:
        chosen = {gear: column[numbers] for gear, column in teeth.items()}
        return as_made(geometry.stage, geometry.changes._replace(teeth=chosen))

    for number in promising(fault, geometry_of, _sizes(geometry, teeth), old_warning_penalty=0.0):
        counts = {gear: int(teeth[gear][number]) for gear in gears if gear in teeth}
        yield {"gears": _changed(geometry, counts)}


def _twins(geometry: StageGeometry) -> dict[str, str]:
    """For each gear of a planet that is listed again, the gear of the first copy."""
    twins = {}
    for planets in geometry.stage.planets:
        first_with_teeth = {geometry.gears[gear].teeth: gear for gear in planets.gears}
        for gear in planets.listed_gears:
            if gear not in planets.gears:
                twins[gear] = first_with_teeth[geometry.gears[gear].teeth]
    return twins


def _coaxial_starts(fault: Fault, present: Teeth) -> list[Teeth]:
    """Tooth counts that bring the meshes to the distance of one of them, by one gear of each."""
    meshes = [fault.as_written.parallel_meshes[name] for name in fault.topic.parts]
    starts = list(_by_one_gear(fault, present))
    for reference in meshes:
        for changes_wheel in (False, True):
            start = dict(present)
            for mesh in meshes:
                gear = mesh.wheel if changes_wheel else mesh.pinion
                distance = mesh.tight_distance
                if is_nan(distance):
                    distance = mesh.teeth_sum * mesh.distance_per_tooth
                more_teeth = (reference.distance - distance) / mesh.distance_per_tooth * gear.side
                if gear.name in start and not is_nan(more_teeth):
                    start[gear.name] += round(more_teeth)
            if start != present and start not in starts:
                starts.append(start)
    return starts


def _by_one_gear(fault: Fault, present: Teeth) -> Iterator[Teeth]:
    """A planet between a sun and a ring moves both distances, so half the change is enough."""
    geometry = fault.as_written
    for gear in present:
        meshes = [mesh for mesh in geometry.stage.meshes_of_gear[gear] if mesh in fault.topic.parts]
        if len(meshes) == 2:
            first, second = (geometry.parallel_meshes[mesh] for mesh in meshes)
            closing = first.distance_per_tooth - second.distance_per_tooth
            gap = second.distance - first.distance
            if closing and not is_nan(gap):
                yield present | {gear: present[gear] + round(gap / closing)}


def _around(starts: list[Teeth]) -> dict[str, Column]:
    """The tooth counts near each start, as far out as the number of candidates allows."""
    gears = list(starts[0])
    width = (_MOST_CANDIDATES / len(starts)) ** (1 / len(gears))
    reach = min(int((width - 1) / 2), _FARTHEST)
    steps: Any
    if reach:
        steps = grid(*[np.arange(-reach, reach + 1)] * len(gears))
    else:  # too many gears for all their combinations, so change one at a time
        one_more = np.eye(len(gears), dtype=int)
        steps = np.hstack([0 * one_more[:, :1], one_more, -one_more, 2 * one_more, -2 * one_more])
    teeth = {}
    for gear, step in zip(gears, steps, strict=True):
        column = np.concatenate([start[gear] + step for start in starts])
        teeth[gear] = np.maximum(column, min(_FEWEST_TEETH, starts[0][gear]))
    return teeth


def _sizes(geometry: StageGeometry, teeth: Mapping[str, Column]) -> Column:
    """How large a change each candidate is, in its meshes' ratios and in its gears' sizes."""
    growth: dict[str, Any] = {
        gear: np.log(column / geometry.gears[gear].teeth) for gear, column in teeth.items()
    }
    sizes: Any = _SIZE_WEIGHT * sum(map(abs, growth.values()))
    # An idler's own teeth cancel, so it counts as growing with the gears on either side of it.
    idlers = _idlers(geometry)
    others = [column for gear, column in growth.items() if gear not in idlers]
    if others:
        growth |= dict.fromkeys(idlers.intersection(growth), sum(others) / len(others))
    for mesh in geometry.stage.meshes:
        first, second = geometry.meshes[mesh].gear_names
        sizes = sizes + abs(growth.get(first, 0.0) - growth.get(second, 0.0))
    return np.asarray(sizes)


def _idlers(geometry: StageGeometry) -> set[str]:
    """The gears that are alone on their link, and lie between two others."""
    gears = geometry.train.gears
    gears_on_link = Counter(gears[gear].link for gear in geometry.stage.gears)
    idlers = set()
    for gear, meshes in geometry.stage.meshes_of_gear.items():
        if len(meshes) == 2 and gears_on_link[gears[gear].link] == 1:
            idlers.add(gear)
    return idlers


def _changed(geometry: StageGeometry, teeth: Teeth) -> dict[str, dict[str, Setting]]:
    gears: dict[str, dict[str, Setting]] = {}
    for gear, count in teeth.items():
        if count != geometry.gears[gear].teeth:
            gears[gear] = {"teeth": count}
            if geometry.train.gears[gear].tip_diameter:
                gears[gear]["tip_diameter"] = None  # it belonged to the old count
    return gears
