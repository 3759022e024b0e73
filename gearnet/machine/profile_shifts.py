"""The profile shifts of a stage. This is the only place in which they are resolved.

1. A shift that the file gives is kept. A gear whose tooth form is unknown is bought as it is.
2. The others are 0, unless a given centre distance needs another sum. That is the stage as written.
3. If meshes between the same two axes then disagree, the open shifts are chosen so that they meet.
   That is the stage as made. The meshes meet at the largest of their own distances, since opening
   a pair out strengthens its teeth, unless the file leaves only one distance possible.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations

from gearnet.algebra.numeric import (
    Flag,
    Value,
    anywhere,
    at_least,
    bisect,
    clip,
    greatest,
    is_nan,
    least,
    maximum,
    minimum,
    negate,
    rounded,
    where,
)
from gearnet.gears.cylindrical.mesh import CylindricalMesh
from gearnet.gears.mesh import ParallelMesh
from gearnet.machine.free_modules import free_modules
from gearnet.machine.shift_chains import split_sums
from gearnet.machine.stage_geometry import NO_CHANGES, Changes, StageGeometry, tolerance
from gearnet.machine.stages import Stage

MOST_SHIFT = 2.0
"""The largest shift sum that counts as practical."""

SHIFT_DIGITS = 4
"""Shifts are chosen to this many decimals, which keeps distances well within the tolerance."""

_EPSILON = 1 + 1e-9  # a factor that lets figures pass which are equal but for rounding
_BISECTIONS = 32

Given = Mapping[str, float]


def given_shifts(stage: Stage) -> dict[str, float]:
    """The shifts that are not open to choice."""
    given = {}
    for name in stage.gears:
        gear = stage.train.gears[name]
        if gear.shift is not None or gear.tooth_form != "involute":
            given[name] = float(gear.shift or 0)
    return given


def as_written(stage: Stage, changes: Changes = NO_CHANGES) -> StageGeometry:
    """A stage with its given shifts, and with those that its given centre distances need."""
    geometry = StageGeometry(stage, changes)
    needed = {}
    for name, mesh in geometry.cylindrical_meshes.items():
        if mesh.stated_distance:
            shift_sum = mesh.shift_sum_at(mesh.stated_distance)
            needed[name] = where(is_nan(shift_sum), 0.0, shift_sum)
    if not needed:
        return geometry
    sums = present_sums(geometry) | needed
    return geometry.with_shifts(split_sums(geometry, sums, needed, given_shifts(stage)))


def as_made(stage: Stage, changes: Changes = NO_CHANGES) -> StageGeometry:
    """A stage with all that it needs to be coaxial: modules where none are given, and shifts."""
    written = as_written(stage, changes)
    if changes is NO_CHANGES and not written.sized(*stage.gears):
        written = as_written(stage, Changes(free_modules=free_modules(written)))
    shifts = coaxial_shifts(written, given_shifts(stage))
    if not any(anywhere(shifts[gear] != written.shifts[gear]) for gear in shifts):
        return written
    made = written.with_shifts(shifts)
    made.as_written = written
    return made


def present_sums(geometry: StageGeometry) -> dict[str, Value]:
    return {name: mesh.shift_sum for name, mesh in geometry.cylindrical_meshes.items()}


def bound_meshes(geometry: StageGeometry) -> set[str]:
    """The meshes whose centre distance is given, or is shared with another mesh."""
    bound = set()
    for meshes in geometry.spans.values():
        for mesh in meshes:
            if mesh.stated_distance or len(meshes) > 1:
                bound.add(mesh.name)
    return bound


def spread(meshes: Sequence[ParallelMesh]) -> Value:
    """How far the centre distances of some meshes differ, from each other and from given ones."""
    distances = [mesh.tight_distance for mesh in meshes]
    distances += [mesh.stated_distance for mesh in meshes if mesh.stated_distance]
    return greatest(distances) - least(distances)


def disagree(meshes: Sequence[ParallelMesh]) -> Flag:
    if len(meshes) == 1 and not meshes[0].stated_distance:
        return is_nan(meshes[0].tight_distance)
    return negate(spread(meshes) <= tolerance(meshes))


def by_unit(meshes: Sequence[ParallelMesh]) -> tuple[list[ParallelMesh], list[ParallelMesh]]:
    """The meshes whose lengths are in mm, and those in modules. The two cannot be compared."""
    sized = [mesh for mesh in meshes if mesh.is_sized]
    return sized, [mesh for mesh in meshes if not mesh.is_sized]


def coaxial_shifts(geometry: StageGeometry, given: Given) -> Mapping[str, Value]:
    """Shifts that bring the meshes of each span to one distance, wherever some can."""
    sums = present_sums(geometry)
    changed: Flag = False
    for span in geometry.spans.values():
        for meshes in filter(None, by_unit(span)):
            needs_shifts = disagree(meshes)
            if not anywhere(needs_shifts):
                continue
            common = common_distance(meshes, given)
            needs_shifts = needs_shifts & negate(is_nan(common))
            changed = changed | needs_shifts
            for mesh in meshes:
                if isinstance(mesh, CylindricalMesh):
                    needed = mesh.shift_sum_at(common)
                    sums[mesh.name] = where(needs_shifts, needed, sums[mesh.name])
    if not anywhere(changed):
        return geometry.shifts
    shifts = dict(geometry.shifts)
    for gear, shift in split_sums(geometry, sums, bound_meshes(geometry), given).items():
        if gear not in given:
            shifts[gear] = where(changed, rounded(shift, SHIFT_DIGITS), shifts[gear])
    return shifts


def shift_reach(mesh: ParallelMesh) -> tuple[Value, Value]:
    """The least and greatest centre distance that a practical shift sum gives."""
    near = mesh.distance_with(-mesh.wheel.side * MOST_SHIFT)
    far = mesh.distance_with(mesh.wheel.side * MOST_SHIFT)
    if isinstance(mesh, CylindricalMesh):
        near = at_least(near, mesh.base_distance * _EPSILON)
    return near, far


def common_distance(meshes: Sequence[ParallelMesh], given: Given) -> Value:
    """A distance that practical shifts bring all of `meshes` to, or NaN."""
    low, high, wanted = 0.0, math.inf, 0.0
    for mesh in meshes:
        near, far = shift_reach(mesh)
        low = maximum(low, near)
        high = minimum(high, far)
        wanted = at_least(mesh.distance, wanted)
    fixed = _fixed_distances(meshes, given, low, high)
    if not fixed:
        return where(low <= high * _EPSILON, clip(wanted, low, high), math.nan)
    stated = [mesh.stated_distance for mesh in meshes if mesh.stated_distance]
    distance = greatest(stated or fixed)
    is_agreed = greatest(fixed) - least(fixed) <= tolerance(meshes)
    is_reached = (low <= distance * _EPSILON) & (distance <= high * _EPSILON)
    return where(is_agreed & is_reached, distance, math.nan)


def _fixed_distances(
    meshes: Sequence[ParallelMesh], given: Given, low: Value, high: Value
) -> list[Value]:
    """The distances that the file demands of some meshes, by stating them or through its shifts."""
    fixed: list[Value] = []
    for mesh in meshes:
        if mesh.stated_distance:
            fixed.append(mesh.stated_distance)
        if mesh.pinion.name in given and mesh.wheel.name in given:
            fixed.append(mesh.tight_distance)
    pairs = [mesh for mesh in meshes if isinstance(mesh, CylindricalMesh)]
    for first, second in combinations(pairs, 2):
        to_ring, to_sun = sorted((first, second), key=lambda mesh: mesh.wheel.side)
        planet = to_ring.pinion
        if to_ring.wheel.side < 0 < to_sun.wheel.side and planet in to_sun.gears:
            sun, ring = to_sun.mate_of(planet), to_ring.wheel
            if sun.name in given and ring.name in given and planet.name not in given:
                fixed.append(_between(to_sun, to_ring, sun.shift - ring.shift, low, high))
    return fixed


def _between(
    to_sun: CylindricalMesh, to_ring: CylindricalMesh, difference: Value, low: Value, high: Value
) -> Value:
    """The orbit of a planet between a sun and a ring whose shifts have a given difference.

    The two shift sums must differ by as much. As the orbit grows, the sun's sum rises and the
    ring's falls, so there is one such orbit at most.
    """

    def is_past(distance: Value) -> Flag:
        return to_sun.shift_sum_at(distance) - to_ring.shift_sum_at(distance) > difference

    exists = negate(is_past(low)) & is_past(high)
    return where(exists, bisect(is_past, low, high, _BISECTIONS), math.nan)
