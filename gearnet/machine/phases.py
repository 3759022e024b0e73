"""How each gear of an assembly is turned so that teeth sit in gaps, and what still collides.

A wheel's phase is the angle, in radians, of the middle of one of its teeth. For a ring it is that
of a gap. Each mesh fixes one wheel's phase from its mate's, so one wheel is set with a tooth
pointing up, and the phases spread from it along a spanning tree of the meshes. Every other mesh
closes a loop, and is only checked. The loops do close where the planets stand at angles that
assemble, and stepped planets then come out as the clocking of identical parts leaves them.
"""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from gearnet.gears.gear import GearGeometry
from gearnet.machine.assembly import Assembly, Wheel

UP = math.pi / 2

IN_PHASE = 5e-4
"""The fraction of a pitch by which a tooth may miss its gap. The chords of a flank hide it."""

Pairs = Mapping[str, Sequence[tuple[Wheel, Wheel]]]
"""Each copy of each mesh."""


class Timing(NamedTuple):
    """How some wheels are turned."""

    phases: dict[Wheel, float]
    """The phase of each wheel whose involute teeth are in mesh."""
    misses: dict[str, float]
    """For each mesh, the fraction of a pitch by which its worst copy misses the gaps."""

    @property
    def mistimed(self) -> list[str]:
        """The meshes in which teeth meet teeth."""
        return [mesh for mesh, miss in self.misses.items() if abs(miss) > IN_PHASE]


def timing(assembly: Assembly) -> Timing:
    """Turn the wheels of an assembly into mesh."""
    meshes = _involute_meshes(assembly, assembly.meshes)
    if assembly.pinion is not None:
        # The pinion points a tooth straight down, as `outline.rack_outline` expects.
        wheels = assembly.wheels(assembly.pinion) if meshes else []
        return Timing(dict.fromkeys(wheels, -UP), {})
    pairs = {mesh: assembly.pairs(mesh) for mesh in meshes}
    starts = [wheel for copies in pairs.values() for pair in copies for wheel in pair]
    return spread_phases(assembly.geometry.gears, pairs, starts)


def spread_phases(
    gears: Mapping[str, GearGeometry], pairs: Pairs, starts: Iterable[Wheel]
) -> Timing:
    """Turn wheels into mesh. The first of `starts` in each chain points a tooth up."""
    mates: dict[Wheel, list[Wheel]] = {}
    for copies in pairs.values():
        for wheel, mate in copies:
            mates.setdefault(wheel, []).append(mate)
            mates.setdefault(mate, []).append(wheel)
    phases: dict[Wheel, float] = {}
    for start in starts:
        queue = [] if start in phases else [start]
        phases.setdefault(start, UP)
        for wheel in queue:
            for mate in mates.get(wheel, ()):
                if mate not in phases:
                    phases[mate] = _mating_phase(gears, wheel, phases[wheel], mate)
                    queue.append(mate)

    def miss(wheel: Wheel, mate: Wheel) -> float:
        needed = _mating_phase(gears, wheel, phases[wheel], mate)
        return math.remainder((needed - phases[mate]) * gears[mate.gear].teeth / math.tau, 1)

    misses = {mesh: max((miss(*pair) for pair in pairs[mesh]), key=abs) for mesh in pairs}
    return Timing(phases, misses)


def _involute_meshes(assembly: Assembly, meshes: Sequence[str]) -> list[str]:
    """Those of `meshes` in which involute teeth are engaged."""
    involute = assembly.geometry.involute_meshes
    return [mesh for mesh in meshes if mesh in involute and mesh not in assembly.open_meshes]


def _mating_phase(
    gears: Mapping[str, GearGeometry], wheel: Wheel, phase: float, mate: Wheel
) -> float:
    """The phase of a wheel's mate. At the pitch point, both are equally far through a pitch."""
    own, other = gears[wheel.gear], gears[mate.gear]
    to_pitch_point = cmath.phase((mate.at - wheel.at) * other.side)
    rolled = own.teeth * (to_pitch_point - phase)  # 2π for each pitch
    if own.side != other.side:
        # A ring and its pinion see the pitch point in the same direction, and roll the same way.
        return to_pitch_point - rolled / other.teeth
    # An external mate sees it from the other side, and is half a pitch on, at a gap.
    return to_pitch_point + math.pi + (rolled - math.pi) / other.teeth


def collision(assembly: Assembly, meshes: Sequence[str]) -> tuple[str, str] | None:
    """Two gears of one plane whose tips run into each other though they should not meet."""
    if assembly.pinion is not None:
        return None
    geometry = assembly.geometry
    mating = set()
    tip_radii = {}
    for mesh in _involute_meshes(assembly, meshes):
        for pair in assembly.pairs(mesh):
            mating.add(frozenset(pair))
            for wheel in pair:
                tip_radii[wheel] = geometry.gears[wheel.gear].tip_radius

    rings_last = sorted(tip_radii, key=lambda wheel: geometry.gears[wheel.gear].side < 0)
    for first, second in combinations(rings_last, 2):
        if geometry.gears[first.gear].side < 0 or frozenset((first, second)) in mating:
            continue
        distance = abs(first.at - second.at)
        if geometry.gears[second.gear].side < 0:
            gap = tip_radii[second] - distance - tip_radii[first]
        else:
            gap = distance - tip_radii[second] - tip_radii[first]
        if gap < 0:
            return first.gear, second.gear
    return None
