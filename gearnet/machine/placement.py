"""Where planets stand round their carrier, and the gaps between their tips."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from typing import NamedTuple

from gearnet import limits
from gearnet.algebra.numeric import (
    Flag,
    Value,
    acos,
    as_float,
    clip,
    cos,
    distinct,
    least,
    rounded,
    sin,
    sqrt,
    where,
)
from gearnet.gears.cycloidal import CycloidalMesh
from gearnet.machine.planet_groups import is_carried_by
from gearnet.machine.spacing import places, positions
from gearnet.machine.stage_geometry import StageGeometry, remembered
from gearnet.machine.stages import Planets

ANGLE_TOLERANCE = 0.05
"""In degrees: how far a given angle may be from a place that assembles."""

TOUCHING = 1e-9
"""Gaps that differ by less than this are equal but for rounding."""

_NEARLY_FLAT = 1.001  # a triangle of centres with a cosine up to this is taken as a straight line

Gaps = dict[tuple[str, str], Value]
"""For each two gears, the least gap between their tips."""


class Polar(NamedTuple):
    """The place of a planet's axis, with the angle in radians from the group's first axis."""

    radius: Value
    angle: Value


class _PlanetPlane(NamedTuple):
    gears: list[str]
    mating: set[frozenset[str]]
    """The pairs of gears that mesh."""


@remembered
def polar(geometry: StageGeometry, planets: Planets) -> dict[str, Polar] | None:
    """The place of each planet axis of one copy, or None if the meshes do not fix them.

    It is None also for discs on cams, which overlap by design and so lie in planes of their own.
    """
    if any(isinstance(geometry.meshes[mesh], CycloidalMesh) for mesh in planets.meshes):
        return None
    radii = {}
    for link in planets.links:
        axis = geometry.train.mechanism.axes.of_link[link]
        radius = geometry.apart(axis, planets.centre)
        if radius is None or axis == planets.centre:
            return None
        radii[axis] = radius

    def mates(axis: str) -> int:
        return sum(geometry.apart(axis, other) is not None for other in radii)

    first = min(radii, key=mates)  # a row of planets is followed from one end
    placed = {first: Polar(radii[first], 0.0)}
    queue = [first]
    for known in queue:
        for axis, far in radii.items():
            between = geometry.apart(known, axis)
            if axis in placed or between is None:
                continue
            near = radii[known]
            cosine = (near**2 + far**2 - between**2) / (2 * near * far)
            cosine = where(abs(cosine) < _NEARLY_FLAT, clip(cosine, -1.0, 1.0), math.nan)
            placed[axis] = Polar(far, placed[known].angle + acos(cosine))
            queue.append(axis)
    return placed if len(placed) == len(radii) else None


@remembered
def _planes(geometry: StageGeometry, planets: Planets) -> list[_PlanetPlane]:
    """The planes of rotation that hold gears of these planets."""
    train = geometry.train
    found = []
    plane_of_mesh = geometry.stage.plane_of_mesh
    own_planes = (plane_of_mesh[mesh] for mesh in planets.meshes if mesh in plane_of_mesh)
    for meshes in dict.fromkeys(own_planes):
        pairs = [train.meshes[m].gears for m in meshes if is_carried_by(train, m, planets.carrier)]
        gears = list(dict.fromkeys(gear for pair in pairs for gear in pair))
        if any(gear in planets.gears for gear in gears):
            found.append(_PlanetPlane(gears, set(map(frozenset, pairs))))
    return found


def planet_gaps(
    geometry: StageGeometry, planets: Planets, count: int, turns: Sequence[Value] | None = None
) -> Gaps:
    """The gaps between planet gears that lie in one plane and should not meet.

    The copies stand at `turns` round the carrier, or else `count` of them stand at equal angles.
    """
    placed = polar(geometry, planets) or {}
    axis = geometry.train.mechanism.axes.of_gear
    gaps: Gaps = {}
    for plane in _planes(geometry, planets):
        own = [gear for gear in plane.gears if gear in planets.gears and axis[gear] in placed]
        for first, second in combinations_with_replacement(own, 2):
            near, far = placed[axis[first]], placed[axis[second]]
            may_meet = first == second or frozenset((first, second)) in plane.mating
            if turns is not None:
                apart = _nearest_of_given(near, far, turns, may_meet)
            elif first == second:
                apart = where(count > 1, 2 * near.radius * sin(math.pi / count), math.inf)
            else:
                apart = _nearest_of_even(near, far, count, may_meet)
            gaps[first, second] = (
                apart - geometry.gears[first].tip_radius - geometry.gears[second].tip_radius
            )
    return gaps


def uneven_gaps(geometry: StageGeometry, planets: Planets) -> Gaps:
    """The gaps with the copies at `spacing.places`, or at equal angles where there are too few."""
    available = positions(geometry, planets)
    counts = geometry.count(planets)
    gaps: Gaps = {}
    for count in distinct(counts):
        steps = where(available >= count, as_float(available), count)
        turns = [rounded(copy * steps / count) / steps for copy in range(count)]
        for pair, gap in planet_gaps(geometry, planets, count, turns).items():
            gaps[pair] = where(counts == count, gap, gaps.get(pair, math.inf))
    return gaps


def _apart(near: Polar, far: Polar, turn: Value) -> Value:
    """The distance between two axes when the second is taken `turn` turns further round."""
    cosine = cos(far.angle - near.angle + math.tau * turn)
    return sqrt(abs(near.radius**2 + far.radius**2 - 2 * near.radius * far.radius * cosine))


def _nearest_of_even(near: Polar, far: Polar, count: int, skip_own_copy: bool) -> Value:
    closest = rounded((near.angle - far.angle) * count / math.tau)
    distances = []
    for copy in (closest - 1, closest, closest + 1):
        is_skipped = skip_own_copy & (copy % count == 0)
        distances.append(where(is_skipped, math.inf, _apart(near, far, copy / count)))
    return least(distances)


def _nearest_of_given(
    near: Polar, far: Polar, turns: Sequence[Value], skip_own_copy: bool
) -> Value:
    """`turns` must be in their order round the carrier."""
    copies = range(len(turns))
    pairs = pairwise([*copies, 0]) if near is far else product(copies, copies)
    distances = [math.inf]
    for first, second in pairs:
        if first != second or not skip_own_copy:
            distances.append(_apart(near, far, turns[second] - turns[first]))
    return least(distances)


def central_gaps(geometry: StageGeometry, planets: Planets) -> Gaps:
    """The gap from each planet gear to a sun or ring in its plane that it does not mesh with."""
    placed = polar(geometry, planets) or {}
    axis = geometry.train.mechanism.axes.of_gear
    gaps: Gaps = {}
    for plane in _planes(geometry, planets):
        for central, gear in product(plane.gears, plane.gears):
            if axis[central] != planets.centre or axis[gear] not in placed:
                continue
            if frozenset((gear, central)) not in plane.mating:
                to_tips = placed[axis[gear]].radius - geometry.gears[central].tip_radius
                gaps[gear, central] = (
                    geometry.gears[central].side * to_tips - geometry.gears[gear].tip_radius
                )
    return gaps


@remembered
def most_planets(geometry: StageGeometry, planets: Planets) -> int | None:
    """The most copies that clear each other at equal angles, where their places are known."""
    for count in range(2, limits.PLANETS + 2):
        gaps = planet_gaps(geometry, planets, count)
        if not gaps:
            return None
        if not least(gaps.values()) > TOUCHING:
            return count - 1
    return limits.PLANETS + 1


class GivenAngle(NamedTuple):
    """One of the `angles` of a planet, in degrees. The first copy may stand anywhere."""

    given: float
    nearest: Value
    """The nearest angle at which the planet assembles."""

    @property
    def error(self) -> Value:
        return abs(self.nearest - self.given)

    @property
    def assembles(self) -> Flag:
        return self.error <= ANGLE_TOLERANCE + TOUCHING


def given_angles(geometry: StageGeometry, planets: Planets) -> list[GivenAngle] | None:
    """The angles that the train gives, unless a search has replaced them or their number."""
    if (
        planets.angles is None
        or geometry.changes.uneven
        or planets.links[0] in geometry.changes.planet_counts
    ):
        return None
    available = positions(geometry, planets)
    step = 360 / where(available > 0, available, math.nan)
    first = float(planets.angles[0])
    found = []
    for angle in map(float, planets.angles):
        nearest = first + rounded((angle - first) / step) * step
        found.append(GivenAngle(angle, where(available > 0, nearest, angle)))
    return found


def planet_angles(geometry: StageGeometry, planets: Planets) -> tuple[Fraction, ...] | None:
    """Where the copies of a group stand, in degrees, or None if they cannot all go in.

    The result always assembles and clears. It is the train's own `angles`, each moved to the
    nearest place that assembles. Otherwise it is equal spacing, or the nearest uneven placement.
    """
    available = positions(geometry, planets)
    if planets.angles is not None:
        angles = planets.angles
        if available:
            step = Fraction(360, available)
            angles = tuple(angles[0] + round((a - angles[0]) / step) * step for a in angles)
        if _clear(geometry, planets, angles):
            return angles
    # No other placement has a larger least step than this one, so if it collides, all do.
    turns = places(available, planets.count)
    if turns is None:
        return None
    angles = tuple(360 * turn for turn in turns)
    return angles if _clear(geometry, planets, angles) else None


def _clear(geometry: StageGeometry, planets: Planets, angles: Sequence[Fraction]) -> bool:
    """Whether no two copies are known to collide at these angles."""
    turns = sorted(float(angle) / 360 % 1 for angle in angles)
    if len(set(turns)) < len(turns):
        return False
    gaps = planet_gaps(geometry, planets, len(turns), turns)
    return not any(gap <= TOUCHING for gap in gaps.values())
