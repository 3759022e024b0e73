"""By how much shifted gears pass the rules, which guides the search for shifts.

A margin is positive where a rule passes. Each is scaled so that a change of 1 in the shifts
changes it by about 1 at most. Margins only guide: the rules themselves judge what is found.
"""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from gearnet.algebra.numeric import Value, greatest, is_nan, least, maximum, where
from gearnet.machine.envelope import outer_diameter
from gearnet.machine.fillet import fillet_depth
from gearnet.machine.placement import central_gaps, polar
from gearnet.machine.shift_split import involute_meshes
from gearnet.machine.shifting import tolerance
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.interference import FILLET_DEPTH, mesh_faults
from gearnet.rating.planets import gaps_between_copies
from gearnet.rating.teeth import LEAST_CONTACT, USUAL_CONTACT

_DIAMETER_SLOPE = 2  # a shift moves both ends of a diameter
_ROLL_SLOPE = 3  # a shift moves a point along the line of action by about 1 / sin 20°
_FILLET_SLOPE = 0.2  # a tip enters the fillet at a flat angle

_FAR = 10.0  # stands for a margin that is too large, either way, to be worked out


class Margin(NamedTuple):
    gear: str
    """A gear of the chain whose shifts decide it."""
    value: Value


def _triangles(geometry: StageGeometry, strict: bool) -> Iterator[Margin]:
    for triangle in geometry.stage.triangles:
        meshes = [geometry.stage.spans[span][0] for span in triangle]
        gears = [geometry.pair(mesh)[0] for mesh in meshes]
        if geometry.comparable(*gears):
            sides = [geometry.distance(mesh) for mesh in meshes]
            room = sum(sides) - 2 * greatest(sides) + tolerance(geometry, meshes)
            yield Margin(gears[0], room / (_DIAMETER_SLOPE * geometry.module(gears[0])))


def _neighbour(geometry: StageGeometry, strict: bool) -> Iterator[Margin]:
    for planets in geometry.stage.planets:
        if polar(geometry, planets) is None or not geometry.comparable(*planets.gears):
            continue
        module = least(map(geometry.module, planets.gears))
        gaps = gaps_between_copies(geometry, planets) | central_gaps(geometry, planets)
        for (gear, _), gap in gaps.items():
            room = gap / module - 1 if strict else gap / module
            yield Margin(gear, where(is_nan(room), -_FAR, room / _DIAMETER_SLOPE))


def _undercut(geometry: StageGeometry, strict: bool) -> Iterator[Margin]:
    for gear in geometry.involute_gears:
        if geometry.side(gear) > 0:
            yield Margin(gear, geometry.shifts[gear] - geometry.least_shift(gear))


def _contact_ratio(geometry: StageGeometry, strict: bool) -> Iterator[Margin]:
    for mesh in filter(geometry.has_involutes, geometry.stage.meshes):
        usable = geometry.usable_contact_ratio(mesh)
        overlap = geometry.overlap_ratio(mesh)
        needed = USUAL_CONTACT if strict else LEAST_CONTACT
        if overlap is not None:
            needed = maximum(needed - overlap, 0.0)
        elif not strict:
            needed = 0.0
        yield Margin(geometry.pair(mesh)[0], usable - needed)


def _interference(geometry: StageGeometry, strict: bool) -> Iterator[Margin]:
    for gear in geometry.involute_gears:
        yield Margin(gear, geometry.tip_thickness(gear) / geometry.module(gear))
    for mesh in involute_meshes(geometry):
        gear = geometry.pair(mesh)[0]
        for fault in mesh_faults(geometry, mesh):
            if fault.is_fatal or strict:
                room = fault.room / geometry.module(gear)
                if not fault.is_fatal:
                    room = where(room < 0, room / _ROLL_SLOPE, room)
                unknown = where(fault.present, -1.0, _FAR)
                yield Margin(gear, where(is_nan(room), unknown, room))


def _fillet(geometry: StageGeometry, strict: bool) -> Iterator[Margin]:
    for mesh in involute_meshes(geometry):
        for gear in geometry.pair(mesh):
            if geometry.side(gear) > 0:
                depth = fillet_depth(geometry, mesh, gear)
                yield Margin(gear, (FILLET_DEPTH - depth) / _FILLET_SLOPE)


_MARGINS: dict[str, Callable[[StageGeometry, bool], Iterator[Margin]]] = {
    "coaxial": _triangles,
    "neighbour": _neighbour,
    "undercut": _undercut,
    "contact_ratio": _contact_ratio,
    "interference": _interference,
    "fillet": _fillet,
}


def rule_margins(geometry: StageGeometry, rules: Collection[str], strict: bool) -> Iterator[Margin]:
    for rule in rules:
        if rule in _MARGINS:
            yield from _MARGINS[rule](geometry, strict)


def size_margins(geometry: StageGeometry, max_diameter: float) -> Iterator[Margin]:
    for chain in dict.fromkeys(geometry.stage.chains.values()):
        room = max_diameter - outer_diameter(geometry, chain)
        yield Margin(chain[0], room / (_DIAMETER_SLOPE * geometry.module(chain[0])))
