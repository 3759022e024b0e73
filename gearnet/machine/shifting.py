"""The profile shifts that bring the meshes between two axes to one centre distance."""

from collections.abc import Sequence

from gearnet.algebra.numeric import (
    Value,
    anywhere,
    at_least,
    clip,
    greatest,
    least,
    maximum,
    minimum,
    negate,
    rounded,
    where,
)
from gearnet.machine.shift_split import involute_meshes, split_sums
from gearnet.machine.stage_geometry import StageGeometry

MOST_SHIFT = 2.0
"""The largest shift sum that counts as practical."""

TOLERANCE = 0.005
"""In modules: how far two centre distances may differ and still agree."""

SHIFT_DIGITS = 4
"""Shifts are suggested to this many decimals, which keeps distances well within the tolerance."""

_EPSILON = 1 + 1e-9  # a factor that lets figures pass which are equal but for rounding


def tolerance(geometry: StageGeometry, meshes: Sequence[str]) -> Value:
    """How far the centre distances of some meshes may differ."""
    module = least(geometry.module(geometry.pair(mesh)[0]) for mesh in meshes)
    return module * TOLERANCE * _EPSILON


def shift_reach(geometry: StageGeometry, mesh: str) -> tuple[Value, Value]:
    """The least and greatest centre distance that a practical shift sum gives."""
    side = geometry.side(geometry.pair(mesh)[1])
    near = geometry.distance_with(mesh, -side * MOST_SHIFT)
    far = geometry.distance_with(mesh, side * MOST_SHIFT)
    return at_least(near, geometry.base_distance(mesh) * _EPSILON), far


def common_distance(geometry: StageGeometry, meshes: Sequence[str]) -> Value:
    """A distance that practical shifts bring all of `meshes` to, or NaN.

    The largest of their own is preferred, since opening a pair out strengthens its teeth.
    """
    low, high, wanted = 0.0, float("inf"), 0.0
    for mesh in meshes:
        near, far = shift_reach(geometry, mesh)
        low, high = maximum(low, near), minimum(high, far)
        stated = geometry.stated_distance(mesh)
        if stated:
            low, high = maximum(low, stated), minimum(high, stated)
        wanted = at_least(geometry.distance(mesh), wanted)
    return where(low <= high * _EPSILON, clip(wanted, low, high), float("nan"))


def reconciling_shifts(geometry: StageGeometry) -> dict[str, Value]:
    """Shifts that bring the meshes of each span to one distance; the present ones if they agree."""
    sums = {mesh: geometry.shift_sum(mesh) for mesh in involute_meshes(geometry)}
    changed = False
    for meshes in geometry.stage.spans.values():
        distances = [geometry.distance(mesh) for mesh in meshes]
        distances += [geometry.tight_distance(mesh) for mesh in meshes]
        disagree = negate(greatest(distances) - least(distances) <= tolerance(geometry, meshes))
        if not anywhere(disagree):
            continue
        changed = changed | disagree
        common = common_distance(geometry, meshes)
        for mesh in sums.keys() & meshes:
            sums[mesh] = where(disagree, geometry.shift_sum_at(mesh, common), sums[mesh])
    shifts = dict(geometry.shifts)
    if anywhere(changed):
        for gear, shift in split_sums(geometry, sums, {}).items():
            shifts[gear] = where(changed, rounded(shift, SHIFT_DIGITS), shifts[gear])
    return shifts
