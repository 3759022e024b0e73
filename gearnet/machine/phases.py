"""How each gear of an assembly is turned so that teeth sit in gaps, and what still collides.

A wheel's phase is the angle, in radians, of the middle of one of its teeth. For a ring it is that
of a gap. Each mesh fixes one wheel's phase from its mate's, so one wheel is set with a tooth
pointing up, and the phases spread from it along a spanning tree of the meshes. Every other mesh
closes a loop, and is only checked. The loops do close where the planets stand at angles that
assemble, and stepped planets then come out as the clocking of identical parts leaves them.
"""

import cmath
import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from gearnet.machine.assembly import Assembly, Wheel
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.kinds import KINDS

_UP = math.pi / 2

_TIMING_TOLERANCE = 0.008
"""The fraction of a pitch by which a tooth may miss its gap. The drawn backlash hides it."""


class Timing(NamedTuple):
    """How the wheels of an assembly are turned."""

    phases: dict[Wheel, float]
    """The phase of each wheel whose involute teeth are in mesh."""
    mistimed: list[str]
    """The meshes in which teeth meet teeth."""


def timing(assembly: Assembly) -> Timing:
    """Turn the wheels of an assembly into mesh."""
    import networkx

    if assembly.pinion is not None:
        return _timing_on_rack(assembly, assembly.pinion)
    geometry = assembly.geometry
    meshes = _involute_meshes(assembly, assembly.meshes)
    mating: networkx.Graph[Wheel] = networkx.Graph()
    for mesh in meshes:
        mating.add_edges_from(assembly.pairs(mesh))

    phases: dict[Wheel, float] = {}
    for start in mating:
        if start in phases:
            continue
        phases[start] = _UP
        for wheel, mate in networkx.bfs_edges(mating, start):
            phases[mate] = mating_phase(geometry, wheel, phases[wheel], mate)

    mistimed = [mesh for mesh in meshes if not _is_timed(assembly, mesh, phases)]
    return Timing(phases, mistimed)


def _timing_on_rack(assembly: Assembly, pinion: str) -> Timing:
    """The pinion points a tooth straight down, as `outline.rack_outline` expects."""
    if assembly.train.gears[pinion].pitch is not None:
        return Timing({}, [])  # it is a pulley or a sprocket, whose teeth are not involute
    return Timing(dict.fromkeys(assembly.wheels(pinion), -_UP), [])


def _involute_meshes(assembly: Assembly, meshes: Sequence[str]) -> list[str]:
    """Those of `meshes` in which involute teeth are engaged."""
    found = []
    for mesh in meshes:
        kind = KINDS[assembly.train.meshes[mesh].kind]
        if kind.involute and mesh not in assembly.open_meshes:
            found.append(mesh)
    return found


def mating_phase(geometry: StageGeometry, wheel: Wheel, phase: float, mate: Wheel) -> float:
    """The phase of a wheel's mate. At the pitch point, both are equally far through a pitch."""
    to_pitch_point = cmath.phase((mate.at - wheel.at) * geometry.side(mate.gear))
    rolled: float = geometry.teeth(wheel.gear) * (to_pitch_point - phase)  # 2π for each pitch
    mate_teeth: int = geometry.teeth(mate.gear)
    if geometry.side(wheel.gear) != geometry.side(mate.gear):
        # A ring and its pinion see the pitch point in the same direction, and roll the same way.
        return to_pitch_point - rolled / mate_teeth
    # An external mate sees it from the other side, and is half a pitch on, at a gap.
    return to_pitch_point + math.pi + (rolled - math.pi) / mate_teeth


def _is_timed(assembly: Assembly, mesh: str, phases: dict[Wheel, float]) -> bool:
    geometry = assembly.geometry
    for wheel, mate in assembly.pairs(mesh):
        if timing_error(geometry, wheel, mate, phases) > _TIMING_TOLERANCE:
            return False
    return True


def timing_error(
    geometry: StageGeometry, wheel: Wheel, mate: Wheel, phases: Mapping[Wheel, float]
) -> float:
    """The fraction of a pitch by which a wheel's tooth misses the middle of its mate's gap."""
    needed = mating_phase(geometry, wheel, phases[wheel], mate)
    pitches = (needed - phases[mate]) * geometry.teeth(mate.gear) / math.tau
    return abs(pitches - round(pitches))


def collision(assembly: Assembly, meshes: Sequence[str]) -> tuple[str, str] | None:
    """Two gears of one plane whose tips run into each other though they should not meet."""
    geometry = assembly.geometry
    mating = set()
    tip_radii = {}
    for mesh in _involute_meshes(assembly, meshes):
        for pair in assembly.pairs(mesh):
            mating.add(frozenset(pair))
            for wheel in pair:
                tip_radii[wheel] = float(geometry.tip_radius(wheel.gear))

    rings_last = sorted(tip_radii, key=lambda wheel: geometry.side(wheel.gear) < 0)
    for first, second in combinations(rings_last, 2):
        if geometry.side(first.gear) < 0 or frozenset((first, second)) in mating:
            continue
        distance = abs(first.at - second.at)
        if geometry.side(second.gear) < 0:
            gap = tip_radii[second] - distance - tip_radii[first]
        else:
            gap = distance - tip_radii[second] - tip_radii[first]
        if gap < 0:
            return first.gear, second.gear
    return None
