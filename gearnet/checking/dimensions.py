"""The figures that `check` reports beside its verdicts. Lengths are None without a module."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from gearnet.frozen import FrozenDict
from gearnet.machine.placement import most_planets, planet_angles
from gearnet.machine.shifting import SHIFT_DIGITS, reconciling_shifts
from gearnet.machine.spacing import clocking
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Planets, fixes_distance
from gearnet.rating.finding import finite
from gearnet.rating.planets import central_gears, working_counts


@dataclass(frozen=True)
class GearSize:
    """Diameters in mm, and the profile shift: as given, or as a centre distance requires."""

    reference_diameter: float | None
    base_diameter: float | None
    tip_diameter: float | None
    root_diameter: float | None
    shift: float | None
    form_diameter: float | None = None
    """Where the involute of an external gear begins."""
    helix_angle: float = 0.0
    """In degrees: its own, or that of its mates."""
    hand: str | None = None
    """Its own, or the one that follows from a mate's."""


@dataclass(frozen=True)
class MeshSize:
    """Distances in mm and the angle in degrees."""

    reference_centre_distance: float | None
    centre_distance: float | None
    working_pressure_angle: float | None
    shift_sum: float | None
    contact_ratio: float | None
    """The nominal transverse ratio, as handbooks print it."""
    hunting: bool | None
    """Whether every tooth meets every tooth of its mate."""
    usable_contact_ratio: float | None = None
    """The transverse ratio, counting only where both flanks are involutes."""
    overlap_ratio: float | None = None


@dataclass(frozen=True)
class PlanetPlacement:
    """How one group of planets goes in."""

    links: tuple[str, ...]
    count: int
    most: int | None
    """The most that clear each other."""
    counts: tuple[int, ...]
    """The counts from 2 up that also assemble at equal angles."""
    angles: tuple[float, ...] | None
    """Each planet's place in degrees; None if no placement both assembles and clears."""
    clocking: Mapping[str, tuple[float, ...]]
    """For each link, how far each copy is turned from its radial line, against the first copy."""
    in_phase: bool | None
    """Whether all planets enter their meshes at the same moment."""


def gear_sizes(geometry: StageGeometry) -> dict[str, GearSize]:
    unsettled = _unsettled_gears(geometry)
    return {
        gear: _gear_size(geometry, gear, gear not in unsettled) for gear in geometry.stage.gears
    }


def _unsettled_gears(geometry: StageGeometry) -> set[str]:
    """The gears whose derived shift is not one to cut, since `coaxial` still asks for another."""
    gears = geometry.train.gears
    derived = [gear for gear, x in geometry.shifts.items() if x and gears[gear].shift is None]
    if not derived:
        return set()
    needed = reconciling_shifts(geometry)
    rounding = 10**-SHIFT_DIGITS
    return {gear for gear in derived if not abs(needed[gear] - geometry.shifts[gear]) < rounding}


def _gear_size(geometry: StageGeometry, gear: str, is_settled: bool) -> GearSize:
    part = geometry.train.gears[gear]
    is_involute = gear in geometry.involute_gears
    reference = base = tip = root = form = shift = None
    if is_involute and is_settled:
        shift = finite(geometry.shifts[gear])
    if part.teeth and geometry.sized(gear):
        reference = finite(2 * geometry.radius(gear))
        if is_involute:
            base = finite(2 * geometry.base_radius(gear))
        if is_involute and is_settled:
            tip = finite(2 * geometry.tip_radius(gear))
            root = finite(2 * geometry.root_radius(gear))
            if not part.internal:
                form = finite(2 * math.hypot(geometry.base_radius(gear), geometry.form_roll(gear)))
    helix_angle = abs(float(part.helix_angle))
    return GearSize(reference, base, tip, root, shift, form, helix_angle, part.hand)


def mesh_size(geometry: StageGeometry, mesh: str) -> MeshSize:
    kind = geometry.kind(mesh)
    gears = geometry.pair(mesh)
    teeth = [geometry.teeth(gear) for gear in gears]
    stated = geometry.stated_distance(mesh)
    hunting = reference = angle = shift_sum = nominal = usable = overlap = None
    distance = stated
    if all(teeth) and not kind.wrapped:
        hunting = math.gcd(*teeth) == 1
    if fixes_distance(geometry.train, mesh) and geometry.sized(*gears):
        reference = finite(geometry.reference_distance(mesh))
        distance = finite(geometry.distance(mesh))
    if kind.involute:
        angle = finite(math.degrees(geometry.working_angle(mesh)))
        if stated:
            shift_sum = finite(geometry.shift_sum_at(mesh, stated))
        else:
            shift_sum = finite(geometry.shift_sum(mesh))
    if geometry.has_involutes(mesh):
        nominal = finite(geometry.contact_ratio(mesh))
        usable = finite(geometry.usable_contact_ratio(mesh))
        overlap = finite(geometry.overlap_ratio(mesh))
    return MeshSize(reference, distance, angle, shift_sum, nominal, hunting, usable, overlap)


def assembly(geometry: StageGeometry, planets: Planets) -> PlanetPlacement:
    most = most_planets(geometry, planets)
    counts = tuple(working_counts(geometry, planets))
    angles = planet_angles(geometry, planets)
    if angles is None:
        return PlanetPlacement(planets.links, planets.count, most, counts, None, FrozenDict(), None)
    places = [(angle - angles[0]) / 360 for angle in angles]
    turned = [clocking(geometry, planets, place) for place in places]
    clockings = {}
    for link in planets.riders:
        clockings[link] = tuple(float(360 * turns[link]) for turns in turned)
    in_phase = None
    if planets.count > 1:
        central_teeth = [geometry.teeth(gear) for gear in central_gears(geometry, planets)]
        in_phase = all(teeth * place % 1 == 0 for teeth in central_teeth for place in places)
    degrees = tuple(map(float, angles))
    return PlanetPlacement(
        planets.links, planets.count, most, counts, degrees, FrozenDict(clockings), in_phase
    )
