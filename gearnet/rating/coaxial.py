"""`coaxial`: meshes between the same two axes agree in distance, and triangles of centres close."""

from collections.abc import Iterator, Sequence
from functools import partial

from gearnet.algebra.numeric import Flag, anywhere, greatest, is_nan
from gearnet.errors import listed
from gearnet.gears.cylindrical.mesh import CylindricalMesh
from gearnet.gears.mesh import MeshGeometry, ParallelMesh
from gearnet.machine.profile_shifts import (
    MOST_SHIFT,
    by_unit,
    common_distance,
    disagree,
    shift_reach,
    spread,
)
from gearnet.machine.stage_geometry import StageGeometry, axis_distance, tolerance
from gearnet.machine.stages import Span, fixes_distance
from gearnet.rating.finding import (
    DIAMETER_SLOPE,
    Finding,
    Margin,
    Status,
    gear_names,
    length_unit,
    skip,
    text,
)

Meshes = Sequence[ParallelMesh]

_NO_SHIFT = 1e-6


def coaxial(geometry: StageGeometry) -> Iterator[Finding]:
    for meshes in geometry.spans.values():
        yield from _span(geometry, meshes)
    for triangle in geometry.stage.triangles:
        yield _triangle(geometry, triangle)
    for name, mesh in geometry.meshes.items():
        if mesh.kind.wrapped and mesh.stated_distance:
            yield _between_pulleys(mesh, mesh.stated_distance)
        elif not fixes_distance(geometry.train, name):
            yield skip((name,), f"A {mesh.part.kind} mesh fixes no centre distance.")


def _between_pulleys(mesh: MeshGeometry, distance: float) -> Finding:
    """A belt suits any distance at which its two wheels clear each other."""
    least = mesh.pinion.radius + mesh.wheel.radius

    def say(status: Status) -> str:
        if status == "pass":
            return f"The centre distance is {text(distance, 6)} mm."
        return f"At {text(distance, 6)} mm the wheels overlap. They need over {text(least)} mm."

    overlap = distance <= least
    return Finding(
        (mesh.name,), mesh.gear_names, say, distance, least, "mm", fails_outright=overlap
    )


def _names(meshes: Meshes) -> tuple[str, ...]:
    return tuple(mesh.name for mesh in meshes)


def _span(geometry: StageGeometry, meshes: Meshes) -> Iterator[Finding]:
    sized, unsized = by_unit(meshes)
    if sized:
        yield _agreement(geometry, sized)
    if not unsized:
        return
    if sized or any(mesh.part.centre_distance for mesh in unsized):
        gears = listed(gear_names(unsized))
        reason = f"Give a module for {gears}, so that the distances can be compared."
        yield skip(_names(meshes), reason)
        return
    finding = _agreement(geometry, unsized)
    modules = [mesh.pinion.module for mesh in unsized]
    agree = not anywhere(finding.warns | finding.fails)
    if geometry.changes.free_modules and agree and max(modules) > min(modules):
        ratios = " : ".join(text(module / modules[0], 4) for module in modules)
        reason = f"No module is given. They agree if their modules are as {ratios}."
        finding = skip(_names(meshes), reason)
    yield finding


def _agreement(geometry: StageGeometry, made: Meshes) -> Finding:
    """It warns if the meshes disagree as they are written, and fails if they still do as made."""
    written = [(geometry.as_written or geometry).parallel_meshes[mesh.name] for mesh in made]
    differ_as_written = disagree(written)
    fails = disagree(made) if geometry.as_written else differ_as_written
    if not geometry.involute_meshes and any(isinstance(mesh, CylindricalMesh) for mesh in made):
        fails = is_nan(common_distance(made, {}))  # bought gears may run a little off their place
    for mesh in made:
        fails = fails | _needs_impractical_shifts(mesh)
    return Finding(
        _names(made),
        gear_names(made),
        partial(_say, written, made),
        spread(written),
        tolerance(made),
        length_unit(made[0]),
        fails_outright=fails,
        warns_outright=differ_as_written,
    )


def _needs_impractical_shifts(mesh: ParallelMesh) -> Flag:
    if mesh.stated_distance and _has_open_shift(mesh):
        return abs(mesh.shift_sum) > MOST_SHIFT
    return False


def _has_open_shift(mesh: ParallelMesh) -> bool:
    return any(gear.part.shift is None for gear in mesh.gears)


def _say(written: Meshes, made: Meshes, status: Status) -> str:
    unit = length_unit(made[0])
    for mesh in written:
        fault = _why_impossible(mesh, unit)
        if fault:
            return fault
    distance = f"{text(axis_distance(made), 6)} {unit}"
    if status == "pass":
        sentences = [f"The centre distance is {distance}."]
        for mesh in made:
            if mesh.stated_distance and abs(mesh.shift_sum) > _NO_SHIFT:
                sentences.append(_shifts_taken(mesh))
        return " ".join(sentences)
    sentence = f"The centre distances differ: {listed(map(_present_distance, written))} {unit}."
    if status == "warn" and disagree(made):
        return sentence
    if status == "warn":
        return f"{sentence} The other rules judge them with shifts that meet at {distance}."
    given = [gear.name for mesh in made for gear in mesh.gears if gear.part.shift is not None]
    if is_nan(common_distance(written, {})) or not given:
        return f"{sentence} No shift sums up to {text(MOST_SHIFT)} bring them together."
    gears = listed(dict.fromkeys(given))
    return f"{sentence} With the given `shift` of {gears}, no shifts bring them together."


def _present_distance(mesh: ParallelMesh) -> str:
    if mesh.stated_distance and disagree([mesh]):
        stated, tight = text(mesh.stated_distance, 6), text(mesh.tight_distance, 6)
        return f"{mesh.name} is given {stated} but its teeth and shifts make {tight}"
    return f"{mesh.name} runs at {text(mesh.distance, 6)}"


def _shifts_taken(mesh: ParallelMesh) -> str:
    split = listed(f"{gear.name} {gear.shift + 0.0:+.4f}" for gear in (mesh.pinion, mesh.wheel))
    total = text(round(mesh.shift_sum, 3))
    return f"For that, {mesh.name} takes a shift sum of {total}: {split}."


def _why_impossible(mesh: ParallelMesh, unit: str) -> str | None:
    pinion, wheel = mesh.gear_names
    if is_nan(mesh.reference_distance):
        return f"The ring {wheel} has no more teeth than {pinion}, which cannot run inside it."
    stated = mesh.stated_distance
    if stated and isinstance(mesh, CylindricalMesh):
        low, high = shift_reach(mesh)
        out_of_reach = _has_open_shift(mesh) and not low <= stated <= high
        if out_of_reach or stated <= mesh.base_distance:
            return (
                f"The mesh {mesh.name} cannot run at {text(stated, 6)} {unit}. Shift sums up to "
                f"{text(MOST_SHIFT)} reach from {text(low)} to {text(high)} {unit}."
            )
    if is_nan(mesh.tight_distance):
        total = text(mesh.shift_sum)
        return f"A shift sum of {total} leaves {mesh.name} loose at any centre distance."
    return None


def _triangle(geometry: StageGeometry, triangle: Sequence[Span]) -> Finding:
    meshes = [geometry.spans[span][0] for span in triangle]
    gears = gear_names(meshes)
    if not geometry.comparable(*gears):
        reason = "Give all their gears a module, to test their triangle of centres."
        return skip(_names(meshes), reason)
    sides = [axis_distance(geometry.spans[span]) for span in triangle]
    excess = 2 * greatest(sides) - sum(sides)
    limit = tolerance(meshes)
    unit = length_unit(meshes[0])

    def say(status: Status) -> str:
        if is_nan(excess):
            return "One of these pairs cannot run, so their triangle of centres does not close."
        triangle = f"The triangle of centres, with sides of {listed(map(text, sides))} {unit},"
        if status == "pass":
            return f"{triangle} closes."
        return f"{triangle} does not close: one side is longer than the other two together."

    room = (limit - excess) / meshes[0].pinion.module
    margin = Margin(room, gears[0], is_fatal=True, slope=DIAMETER_SLOPE)
    return Finding(_names(meshes), gears, say, excess, limit, unit, (margin,))
