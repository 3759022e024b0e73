"""A train put together, as seen along its axes: one assembly for each carrier of each stage.

`assemblies` gives the place of every copy of every gear, and `phases.timing` gives the angle at
which each is in mesh. Each assembly has its own origin, on the axis that its planets stand round.
Lengths are in mm, or in modules where no module is given.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearnet.errors import listed
from gearnet.machine.free_modules import with_free_modules
from gearnet.machine.seating import Seating, seat
from gearnet.machine.shifting import reconciling_shifts, tolerance
from gearnet.machine.stage_geometry import StageGeometry, geometries
from gearnet.machine.stages import Stage, fixes_distance
from gearnet.machine.triangulation import UnbuildableError
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

OUT_OF_MESH = "the gears are out of mesh"

_BELT_SPAN = 1.5
"""The centre distance of a belt that has none given, over the sum of its pulleys' radii."""

_TUMBLER_TRAVEL = 2.5
"""In modules: how far a tumbler swings out of mesh. The tips clear each other at 2."""

_MODULE_TOLERANCE = 1e-3
"""The fraction by which the modules of two mating gears may differ."""

_SHIFT_EPSILON = 1e-6
"""Profile shifts that differ by less than this are the same."""


class Wheel(NamedTuple):
    """One copy of a gear."""

    gear: str
    copy: int
    at: complex
    """Its centre, as x + y·i."""


@dataclass(frozen=True)
class Assembly:
    """Meshes on parallel axes that stand still in one carrier; or one rack and its pinion."""

    geometry: StageGeometry
    carrier: str
    meshes: tuple[str, ...]
    seating: Seating
    shifted: bool = False
    """Whether the geometry has other shifts than the train's, to make the meshes coaxial."""
    open_meshes: tuple[str, ...] = ()
    """The selectable meshes that are not engaged."""
    pinion: str | None = None
    """If its one mesh is that of a rack, the other gear. This is at the origin, above the rack."""

    @property
    def train(self) -> Train:
        return self.geometry.train

    @property
    def gears(self) -> tuple[str, ...]:
        return gears_of(self.train, self.meshes)

    @property
    def acting_meshes(self) -> tuple[str, ...]:
        return tuple(mesh for mesh in self.meshes if mesh not in self.open_meshes)

    def wheels(self, gear: str) -> list[Wheel]:
        """Each copy of a gear."""
        axis = self.train.mechanism.axes.of_gear[gear]
        return [Wheel(gear, copy, at) for copy, at in enumerate(self.seating.seats[axis])]

    def pairs(self, mesh: str) -> list[tuple[Wheel, Wheel]]:
        """Each copy of a mesh, with the gears in the mesh's own order."""
        first_gear, second_gear = self.train.meshes[mesh].gears
        firsts = self.wheels(first_gear)
        seconds = self.wheels(second_gear)
        pairs = []
        for copy in range(max(len(firsts), len(seconds))):
            # A sun or a ring has one copy, which meshes with every planet.
            pairs.append((firsts[copy % len(firsts)], seconds[copy % len(seconds)]))
        return pairs

    def is_planet(self, link: str) -> bool:
        """Whether a link is a planet or a star of this assembly's own carrier."""
        mechanism = self.train.mechanism
        if link not in mechanism.planets:
            return False
        body = mechanism.bearings.body
        return body[mechanism.planets[link].carrier] == body[self.carrier]


class Assemblies(NamedTuple):
    """What can be put together, and what cannot."""

    built: list[Assembly]
    omitted: dict[str, str]
    """For every other mesh, a clause that says why it is left out."""


def gears_of(train: Train, meshes: Sequence[str]) -> tuple[str, ...]:
    """The gears of some meshes, each named once."""
    gears: list[str] = []
    for mesh in meshes:
        gears += train.meshes[mesh].gears
    return tuple(dict.fromkeys(gears))


def assemblies(
    train: Train, open_meshes: Collection[str] = (), *, keep_spacing: bool = False
) -> Assemblies:
    """Put together the parallel-axis meshes and the racks, but leave `open_meshes` out of mesh.

    Planets move to the nearest angles at which identical copies assemble, unless `keep_spacing`.

    >>> import gearnet
    >>> (assembly,) = assemblies(gearnet.load("2kh")).built
    >>> [round(abs(wheel.at)) for wheel in assembly.wheels("P")]
    [63, 63, 63]
    """
    built = []
    omitted = {}
    body = train.mechanism.bearings.body
    for geometry in geometries(train):
        groups: list[tuple[str, ...]] = []
        meshes_of_carrier: dict[str, list[str]] = {}
        for mesh in geometry.stage.meshes:
            reason = _why_not_in_a_plane(train, mesh)
            if reason:
                omitted[mesh] = reason
            elif geometry.kind(mesh).rack:
                groups.append((mesh,))
            else:
                carrier = body[train.circuits[mesh].carrier]
                meshes_of_carrier.setdefault(carrier, []).append(mesh)
        groups += [tuple(meshes) for meshes in meshes_of_carrier.values()]
        for meshes in groups:
            try:
                built.append(_assemble(geometry, meshes, open_meshes, keep_spacing))
            except UnbuildableError as error:
                omitted.update(dict.fromkeys(meshes, str(error)))
    return Assemblies(built, omitted)


def _why_not_in_a_plane(train: Train, mesh: str) -> str | None:
    """Why a mesh does not lie in one plane, if it does not."""
    kind = KINDS[train.meshes[mesh].kind]
    if kind.threaded:
        return "the screw moves its nut along the axis"
    if kind.rack:
        return None
    if kind.angled:
        return "the axes are not parallel"
    first, second = train.meshes[mesh].gears
    axis_of = train.mechanism.axes.of_gear
    if axis_of[first] == axis_of[second]:
        return "the gears share an axis and mesh by flexing"
    return None


def _assemble(
    geometry: StageGeometry,
    meshes: tuple[str, ...],
    open_meshes: Collection[str],
    keep_spacing: bool,
) -> Assembly:
    if geometry.kind(meshes[0]).rack:
        return _rack_and_pinion(geometry, meshes[0], open_meshes)
    stage = geometry.stage
    if not _are_finite(reconciling_shifts(geometry)):
        # No shifts make it coaxial, but gears that have no given module may differ in it.
        geometry = with_free_modules(geometry)
    shifts = _coaxial_shifts(geometry)
    if shifts is not None:
        geometry = geometry.with_shifts(shifts)

    distances = _centre_distances(geometry, meshes)
    own_open_meshes = tuple(mesh for mesh in meshes if mesh in open_meshes)
    for mesh in _open_tumblers(stage, meshes, own_open_meshes):
        pinion, wheel = geometry.pair(mesh)
        travel = _TUMBLER_TRAVEL * float(geometry.module(pinion))
        distances[mesh] = abs(distances[mesh] + geometry.side(wheel) * travel)

    carrier = stage.train.circuits[meshes[0]].carrier
    seating = seat(geometry, carrier, distances, own_open_meshes, keep_spacing)
    return Assembly(geometry, carrier, meshes, seating, shifts is not None, own_open_meshes)


def _rack_and_pinion(geometry: StageGeometry, mesh: str, open_meshes: Collection[str]) -> Assembly:
    train = geometry.train
    rack, pinion = sorted(train.meshes[mesh].gears, key=geometry.teeth)
    if mesh in open_meshes:
        raise UnbuildableError(OUT_OF_MESH)
    if train.gears[pinion].internal:
        raise UnbuildableError(f"a rack cannot run inside the ring {pinion}")
    if not has_room_for_teeth(geometry, pinion):
        raise UnbuildableError(f"{pinion} has no room for its teeth")
    axis_of = train.mechanism.axes.of_gear
    seating = Seating(axis_of[pinion], {axis_of[pinion]: (0j,), axis_of[rack]: (0j,)})
    return Assembly(geometry, train.circuits[mesh].carrier, (mesh,), seating, pinion=pinion)


def _are_finite(shifts: Mapping[str, float]) -> bool:
    return all(math.isfinite(shift) for shift in shifts.values())


def _coaxial_shifts(geometry: StageGeometry) -> dict[str, float] | None:
    """The profile shifts that make a stage coaxial. None if its own do, or if none can."""
    shifts = {gear: float(shift) for gear, shift in reconciling_shifts(geometry).items()}
    if not _are_finite(shifts):
        return None
    for gear, shift in shifts.items():
        if abs(shift - geometry.shifts[gear]) > _SHIFT_EPSILON:
            return shifts
    return None


def _open_tumblers(stage: Stage, meshes: Sequence[str], open_meshes: Sequence[str]) -> list[str]:
    """The open meshes whose axes have swung apart.

    A gear can leave its mate by sliding along its shaft, which moves no axis. But if both gears
    are still in mesh with others, they stay in one plane, and so one of them must swing away.
    """
    acting = [mesh for mesh in meshes if mesh not in open_meshes]
    working_gears = set(gears_of(stage.train, acting))
    tumblers = []
    for mesh in open_meshes:
        alone_between_its_axes = (mesh,) in stage.spans.values()
        if alone_between_its_axes and working_gears.issuperset(stage.train.meshes[mesh].gears):
            tumblers.append(mesh)
    return tumblers


def _centre_distances(geometry: StageGeometry, meshes: Sequence[str]) -> dict[str, float]:
    """The centre distance of each mesh. Belts come last, because they suit any distance."""
    distances = {}
    for mesh in meshes:
        if fixes_distance(geometry.train, mesh):
            _require_mating_teeth(geometry, mesh)
            distances[mesh] = float(geometry.distance(mesh))
    _require_coaxial(geometry, distances)
    for mesh in meshes:
        if mesh not in distances:
            first, second = geometry.pair(mesh)
            assumed = _BELT_SPAN * (geometry.radius(first) + geometry.radius(second))
            distances[mesh] = geometry.stated_distance(mesh) or assumed
    return distances


def _require_mating_teeth(geometry: StageGeometry, mesh: str) -> None:
    first, second = geometry.pair(mesh)
    module = geometry.module(first)
    if abs(module - geometry.module(second)) > _MODULE_TOLERANCE * module:
        raise UnbuildableError(f"{first} and {second} differ in module")
    if not (geometry.distance(mesh) > 0 and geometry.reference_distance(mesh) > 0):
        raise UnbuildableError(f"{first} and {second} fit at no centre distance")
    if KINDS[geometry.train.meshes[mesh].kind].involute:
        for gear in (first, second):
            if not has_room_for_teeth(geometry, gear):
                raise UnbuildableError(f"{gear} has no room for its teeth")


def has_room_for_teeth(geometry: StageGeometry, gear: str) -> bool:
    """Whether a gear's root and tip circles exist, and lie the right way round."""
    root = geometry.root_radius(gear)
    tip = geometry.tip_radius(gear)
    tooth_height = geometry.side(gear) * (tip - root)
    return bool(min(root, tip) > 0 and tooth_height > 0)


def _require_coaxial(geometry: StageGeometry, distances: dict[str, float]) -> None:
    """Meshes between the same two axes must agree on the distance."""
    for meshes in geometry.stage.spans.values():
        own = [distances[mesh] for mesh in meshes if mesh in distances]
        if own and max(own) - min(own) > 2 * tolerance(geometry, meshes):
            sizes = listed(dict.fromkeys(f"{distance:.5g}" for distance in own))
            raise UnbuildableError(f"no practical shifts reconcile centre distances of {sizes}")
