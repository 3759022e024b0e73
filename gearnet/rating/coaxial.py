"""`coaxial`: meshes between the same two axes agree in distance, and triangles of centres close."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from gearnet.algebra.numeric import Flag, anywhere, greatest, is_nan, least, negate, where
from gearnet.errors import listed
from gearnet.machine.shifting import MOST_SHIFT, common_distance, shift_reach, tolerance
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import fixes_distance
from gearnet.rating.finding import Finding, Status, gears_of, length_unit, skip, text

Meshes = tuple[str, ...]

_NO_SHIFT = 1e-6


def coaxial(geometry: StageGeometry) -> Iterator[Finding]:
    for meshes in geometry.stage.spans.values():
        yield from _span(geometry, meshes)
    for triangle in geometry.stage.triangles:
        yield _triangle(geometry, tuple(geometry.stage.spans[span][0] for span in triangle))
    for mesh in geometry.stage.meshes:
        if not fixes_distance(geometry.train, mesh):
            kind = geometry.train.meshes[mesh].kind
            yield skip((mesh,), f"A {kind} mesh fixes no centre distance.")


def _span(geometry: StageGeometry, meshes: Meshes) -> Iterator[Finding]:
    """Lengths in mm cannot be compared with lengths in modules, so each kind is judged apart."""
    sized = tuple(mesh for mesh in meshes if geometry.sized(*geometry.pair(mesh)))
    unsized = tuple(mesh for mesh in meshes if mesh not in sized)
    if sized:
        yield _agreement(geometry, sized)
    if not unsized:
        return
    if sized or any(geometry.train.meshes[mesh].centre_distance for mesh in unsized):
        gears = listed(gears_of(geometry, unsized))
        yield skip(meshes, f"Give a module for {gears}, so that the distances can be compared.")
    elif geometry.free_modules:
        yield _with_free_modules(geometry, unsized)
    else:
        yield _agreement(geometry, unsized)


def _agreement(geometry: StageGeometry, meshes: Meshes) -> Finding:
    distances = [geometry.distance(mesh) for mesh in meshes]
    for mesh in filter(geometry.stated_distance, meshes):
        is_impractical = abs(geometry.shift_sum(mesh)) > MOST_SHIFT
        is_impractical = is_impractical & _has_derived_shift(geometry, mesh)
        distances.append(where(is_impractical, math.nan, geometry.tight_distance(mesh)))
    spread = greatest(distances) - least(distances)
    limit = tolerance(geometry, meshes)
    disagree = negate(spread <= limit)
    infeasible: Flag = False
    if anywhere(disagree):
        infeasible = disagree & is_nan(common_distance(geometry, meshes))
        for mesh in meshes:  # a pair that cannot run at all is no near miss
            infeasible = infeasible | is_nan(geometry.distance(mesh))
    gears = gears_of(geometry, meshes)
    unit = length_unit(geometry, *gears)
    say = partial(_say, geometry, meshes, unit)
    return Finding(meshes, gears, say, spread, limit, unit, fail=infeasible, warn=disagree)


def _with_free_modules(geometry: StageGeometry, meshes: Meshes) -> Finding:
    """Without modules, only meshes of one chain of gears are known to have to agree."""
    meshes_of_chain = defaultdict(list)
    for mesh in meshes:
        meshes_of_chain[geometry.stage.chains[geometry.pair(mesh)[0]][0]].append(mesh)
    together = _agreement(geometry, meshes)
    if anywhere(together.warn):
        fail: Flag = False
        for own in meshes_of_chain.values():
            fail = fail | _agreement(geometry, tuple(own)).fail
        return together._replace(fail=fail)
    modules = [geometry.module(geometry.pair(mesh)[0]) for mesh in meshes]
    if max(modules) == min(modules):
        return together
    ratios = " : ".join(text(module / modules[0], 4) for module in modules)
    return skip(meshes, f"No module is given. They agree if their modules are as {ratios}.")


def _has_derived_shift(geometry: StageGeometry, mesh: str) -> bool:
    return any(geometry.train.gears[gear].shift is None for gear in geometry.pair(mesh))


def _say(geometry: StageGeometry, meshes: Meshes, unit: str, status: Status) -> str:
    for mesh in meshes:
        fault = _why_impossible(geometry, mesh, unit)
        if fault:
            return fault
    if status == "pass":
        sentences = [f"The centre distance is {text(geometry.distance(meshes[0]), 6)} {unit}."]
        for mesh in filter(geometry.stated_distance, meshes):
            if abs(geometry.shift_sum(mesh)) > _NO_SHIFT:
                sentences.append(_shifts_taken(geometry, mesh))
        return " ".join(sentences)
    present = listed(_present_distance(geometry, mesh) for mesh in meshes)
    sentence = f"The centre distances differ: {present} {unit}."
    if status == "fail":
        return f"{sentence} No shift sums up to {text(MOST_SHIFT)} bring them together."
    return sentence


def _present_distance(geometry: StageGeometry, mesh: str) -> str:
    tight = geometry.tight_distance(mesh)
    stated = geometry.stated_distance(mesh)
    if stated and not abs(tight - stated) <= tolerance(geometry, [mesh]):
        return f"{mesh} is given {text(stated, 6)} but its teeth and shifts make {text(tight, 6)}"
    return f"{mesh} runs at {text(geometry.distance(mesh), 6)}"


def _shifts_taken(geometry: StageGeometry, mesh: str) -> str:
    split = listed(f"{gear} {geometry.shifts[gear] + 0.0:+.4f}" for gear in geometry.pair(mesh))
    total = text(round(geometry.shift_sum(mesh), 3))
    return f"For that, {mesh} takes a shift sum of {total}: {split}."


def _why_impossible(geometry: StageGeometry, mesh: str, unit: str) -> str | None:
    pinion, wheel = geometry.pair(mesh)
    if is_nan(geometry.reference_distance(mesh)):
        return f"The ring {wheel} has no more teeth than {pinion}, which cannot run inside it."
    stated = geometry.stated_distance(mesh)
    if stated:
        low, high = shift_reach(geometry, mesh)
        out_of_reach = _has_derived_shift(geometry, mesh) and not low <= stated <= high
        if out_of_reach or stated <= geometry.base_distance(mesh):
            return (
                f"The mesh {mesh} cannot run at {text(stated, 6)} {unit}. Shift sums up to "
                f"{text(MOST_SHIFT)} reach from {text(low)} to {text(high)} {unit}."
            )
    if is_nan(geometry.tight_distance(mesh)):
        total = text(geometry.shift_sum(mesh))
        return f"A shift sum of {total} leaves {mesh} loose at any centre distance."
    return None


def _triangle(geometry: StageGeometry, meshes: Meshes) -> Finding:
    gears = gears_of(geometry, meshes)
    if not geometry.comparable(*gears):
        return skip(meshes, "Give all their gears a module, to test their triangle of centres.")
    sides = [geometry.distance(mesh) for mesh in meshes]
    excess = 2 * greatest(sides) - sum(sides)
    limit = tolerance(geometry, meshes)
    unit = length_unit(geometry, *gears)

    def say(status: Status) -> str:
        if is_nan(excess):
            return "One of these pairs cannot run, so their triangle of centres does not close."
        triangle = f"The triangle of centres, with sides of {listed(map(text, sides))} {unit},"
        if status == "pass":
            return f"{triangle} closes."
        return f"{triangle} does not close: one side is longer than the other two together."

    return Finding(meshes, gears, say, excess, limit, unit, fail=negate(excess <= limit))
