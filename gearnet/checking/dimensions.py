"""The figures that `check` reports beside its verdicts. Lengths are None without a module."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from gearnet.frozen import FrozenDict
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.mesh import CylindricalMesh, InvoluteMesh
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import MeshGeometry, ParallelMesh
from gearnet.machine.placement import most_planets, planet_angles
from gearnet.machine.spacing import clocking
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Planets, fixes_distance
from gearnet.rating.finding import finite
from gearnet.rating.planets import central_gears, working_counts
from gearnet.train.train import Train


@dataclass(frozen=True)
class GearSize:
    """Diameters in mm, and the profile shift: as given, or as the centre distances need it."""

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


def gear_size(gear: GearGeometry) -> GearSize:
    reference = base = tip = root = form = shift = None
    if gear.is_sized:
        reference = finite(2 * gear.radius)
    if isinstance(gear, CylindricalGear) and gear.has_flanks:
        shift = finite(gear.shift)
        if gear.is_sized:
            base = finite(2 * gear.base_radius)
            tip = finite(2 * gear.tip_radius)
            root = finite(2 * gear.root_radius)
        if gear.is_sized and gear.side > 0:
            form = finite(2 * math.hypot(gear.base_radius, gear.form_roll))
    helix_angle = abs(float(gear.part.helix_angle))
    return GearSize(reference, base, tip, root, shift, form, helix_angle, gear.part.hand)


def mesh_size(train: Train, mesh: MeshGeometry) -> MeshSize:
    reference = angle = shift_sum = nominal = usable = overlap = None
    distance = mesh.stated_distance
    if isinstance(mesh, ParallelMesh) and mesh.is_sized and fixes_distance(train, mesh.name):
        reference = finite(mesh.reference_distance)
        distance = finite(mesh.distance)
    if isinstance(mesh, CylindricalMesh) and mesh.has_flanks:
        angle = finite(math.degrees(mesh.working_angle))
        shift_sum = finite(mesh.shift_sum)
        if mesh.stated_distance:
            shift_sum = finite(mesh.shift_sum_at(mesh.stated_distance))
    if isinstance(mesh, InvoluteMesh) and mesh.has_flanks:
        nominal = finite(mesh.contact_ratio)
        usable = finite(mesh.usable_contact_ratio)
        overlap = finite(mesh.overlap_ratio)
    return MeshSize(reference, distance, angle, shift_sum, nominal, mesh.hunts, usable, overlap)


def placement(geometry: StageGeometry, planets: Planets) -> PlanetPlacement:
    most = most_planets(geometry, planets)
    counts = tuple(working_counts(geometry, planets))
    angles = planet_angles(geometry, planets)
    if angles is None:
        return PlanetPlacement(planets.links, planets.count, most, counts, None, FrozenDict(), None)
    places = [(angle - angles[0]) / 360 for angle in angles]
    turned = [clocking(geometry, planets, place) for place in places]
    clockings = {}
    for link in turned[0]:
        clockings[link] = tuple(float(360 * turns[link]) for turns in turned)
    in_phase = None
    if planets.count > 1:
        central_teeth = [gear.teeth for gear in central_gears(geometry, planets)]
        in_phase = all(teeth * place % 1 == 0 for teeth in central_teeth for place in places)
    degrees = tuple(map(float, angles))
    return PlanetPlacement(
        planets.links, planets.count, most, counts, degrees, FrozenDict(clockings), in_phase
    )
