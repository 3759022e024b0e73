"""Putting the gears of each carrier together."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from gearnet.algebra.numeric import bisect
from gearnet.errors import listed
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.mesh import MeshGeometry
from gearnet.machine.assembly import Assembly, gears_of
from gearnet.machine.phases import IN_PHASE, timing
from gearnet.machine.resolved import machine_of
from gearnet.machine.seating import Seating, seat
from gearnet.machine.stage_geometry import StageGeometry, axis_distance, tolerance
from gearnet.machine.stages import Stage, fixes_distance
from gearnet.machine.triangulation import USUAL_OPENING, UnbuildableError
from gearnet.train.train import Train

OUT_OF_MESH = "the gears are out of mesh"

_BELT_SPAN = 1.5
"""The centre distance of a belt that has none given, over the sum of its pulleys' radii."""

_TUMBLER_TRAVEL = 2.5
"""In modules: how far a tumbler swings out of mesh. The tips clear each other at 2."""

_MODULE_TOLERANCE = 1e-3
"""The fraction by which the modules of two mating gears may differ."""

_OPENINGS = [step / 200 for step in range(4, 197)]  # the shapes tried for a loop of four meshes
_BISECTIONS = 30
_MESHES_IN_A_LOOP = 4
_QUARTER_PITCH = 0.25  # a larger miss changes its sign by passing on to the next tooth


class Assemblies(NamedTuple):
    """What can be put together, and what cannot."""

    built: list[Assembly]
    omitted: dict[str, str]
    """For every other mesh, a clause that says why it is left out."""
    impossible: list[str]
    """Those of the omitted meshes whose sizes keep them from being put together."""


def assemblies(train: Train, open_meshes: Collection[str] = ()) -> Assemblies:
    """Put together the parallel-axis meshes and the racks, but leave `open_meshes` out of mesh.

    >>> import gearnet
    >>> (assembly,) = assemblies(gearnet.load("2kh")).built
    >>> [round(abs(wheel.at)) for wheel in assembly.wheels("P")]
    [63, 63, 63]
    """
    found = Assemblies([], {}, [])
    body = train.mechanism.bearings.body
    for geometry in machine_of(train).stages:
        groups: list[tuple[str, ...]] = []
        meshes_of_carrier: dict[str, list[str]] = {}
        for name, mesh in geometry.meshes.items():
            reason = _why_not_in_a_plane(train, mesh)
            if mesh.kind.rack and name in open_meshes:
                found.omitted[name] = OUT_OF_MESH
            elif reason:
                found.omitted[name] = reason
            elif mesh.kind.rack:
                groups.append((name,))
            else:
                carrier = body[train.circuits[name].carrier]
                meshes_of_carrier.setdefault(carrier, []).append(name)
        groups += [tuple(meshes) for meshes in meshes_of_carrier.values()]
        for meshes in groups:
            try:
                found.built.append(_assemble(geometry, meshes, open_meshes))
            except UnbuildableError as error:
                found.omitted.update(dict.fromkeys(meshes, str(error)))
                found.impossible.extend(meshes)
    return found


def _why_not_in_a_plane(train: Train, mesh: MeshGeometry) -> str | None:
    """Why a mesh does not lie in one plane, if it does not."""
    if mesh.kind.threaded:
        return "the screw moves its nut along the axis"
    if mesh.kind.rack:
        return None
    if mesh.kind.angled:
        return "the axes are not parallel"
    if mesh.sets_distance and not fixes_distance(train, mesh.name):
        return "the gears share an axis and mesh by flexing"
    return None


def _assemble(
    geometry: StageGeometry, meshes: tuple[str, ...], open_meshes: Collection[str]
) -> Assembly:
    for mesh in meshes:
        _require_mating_teeth(geometry, mesh)
    carrier = geometry.train.circuits[meshes[0]].carrier
    if geometry.meshes[meshes[0]].kind.rack:
        return _rack_and_pinion(geometry, carrier, geometry.meshes[meshes[0]])

    distances = _centre_distances(geometry, meshes)
    own_open_meshes = tuple(mesh for mesh in meshes if mesh in open_meshes)
    for name in _open_tumblers(geometry.stage, meshes, own_open_meshes):
        tumbler = geometry.meshes[name]
        travel = _TUMBLER_TRAVEL * tumbler.pinion.module
        distances[name] = abs(distances[name] + tumbler.wheel.side * travel)

    def at_opening(opening: float) -> Assembly:
        seating = seat(geometry, carrier, distances, own_open_meshes, opening)
        return Assembly(geometry, carrier, meshes, seating, own_open_meshes)

    usual = at_opening(USUAL_OPENING)
    if len(meshes) < _MESHES_IN_A_LOOP or not timing(usual).mistimed:
        return usual
    return _flexed_into_phase(at_opening) or usual


def _flexed_into_phase(at_opening: Callable[[float], Assembly]) -> Assembly | None:
    """A loop of four meshes, in the shape nearest to the usual one in which its teeth go in.

    As the loop flexes, the miss of the mesh that closes it runs through zero once for each tooth.
    """

    def miss(opening: float) -> float:
        try:
            return max(timing(at_opening(opening)).misses.values(), key=abs)
        except UnbuildableError:
            return math.nan

    def has_changed_sign(earlier_miss: float, opening: float) -> bool:
        return miss(opening) * earlier_miss <= 0

    if miss(_OPENINGS[0]) == miss(_OPENINGS[-1]):
        return None  # it is rigid
    for low, high in sorted(pairwise(_OPENINGS), key=lambda ends: abs(ends[0] - USUAL_OPENING)):
        at_low = miss(low)
        if at_low * miss(high) <= 0 and abs(at_low) < _QUARTER_PITCH:
            opening = bisect(partial(has_changed_sign, at_low), low, high, _BISECTIONS)
            if abs(miss(opening)) < IN_PHASE:
                return at_opening(opening)
    return None


def _rack_and_pinion(geometry: StageGeometry, carrier: str, mesh: MeshGeometry) -> Assembly:
    pinion, rack = sorted(mesh.gears, key=lambda gear: not gear.teeth)
    if pinion.side < 0:
        raise UnbuildableError(f"a rack cannot run inside the ring {pinion.name}")
    axis_of = geometry.train.mechanism.axes.of_gear
    centre = axis_of[pinion.name]
    seating = Seating(centre, {centre: (0j,), axis_of[rack.name]: (0j,)})
    return Assembly(geometry, carrier, (mesh.name,), seating, pinion=pinion.name)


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
    for name in meshes:
        if geometry.meshes[name].sets_distance:
            distances[name] = geometry.meshes[name].distance
    for span in geometry.spans.values():
        own = [mesh for mesh in span if mesh.name in distances]
        lengths = [mesh.distance for mesh in own]
        if own and max(lengths) - min(lengths) > 2 * tolerance(own):
            sizes = listed(dict.fromkeys(f"{length:.5g}" for length in lengths))
            raise UnbuildableError(f"no practical shifts reconcile centre distances of {sizes}")
        for mesh in own:
            distances[mesh.name] = axis_distance(own)
    for name in meshes:
        belt = geometry.meshes[name]
        if not belt.sets_distance:
            assumed = _BELT_SPAN * (belt.pinion.radius + belt.wheel.radius)
            distances[name] = belt_distance(geometry.train, name) or assumed
    return distances


def belt_distance(train: Train, mesh: str) -> float | None:
    """The centre distance of a belt: as gears between the same axes fix it, or as it is given."""
    machine = machine_of(train)
    if not machine.mesh(mesh).is_sized:
        return None
    axis_of = train.mechanism.axes.of_gear
    first, second = train.meshes[mesh].gears
    return machine.between(axis_of[first], axis_of[second])


def assumed_belts(assembly: Assembly) -> list[str]:
    """The belts and chains of an assembly whose centre distance nothing fixes."""
    belts = [mesh for mesh in assembly.meshes if assembly.geometry.meshes[mesh].kind.wrapped]
    return [belt for belt in belts if belt_distance(assembly.train, belt) is None]


def _require_mating_teeth(geometry: StageGeometry, name: str) -> None:
    first, second = geometry.meshes[name].gears
    mesh = geometry.parallel_meshes.get(name)
    if mesh is not None:
        if abs(first.module - second.module) > _MODULE_TOLERANCE * first.module:
            raise UnbuildableError(f"{first.name} and {second.name} differ in module")
        if not (mesh.distance > 0 and mesh.reference_distance > 0):
            raise UnbuildableError(f"{first.name} and {second.name} fit at no centre distance")
    for gear in (first, second):
        if isinstance(gear, CylindricalGear) and not gear.has_room_for_teeth:
            raise UnbuildableError(f"{gear.name} has no room for its teeth")
