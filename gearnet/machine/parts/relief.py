"""Cutting back the corners of tips that would run into a mate's flank or fillet.

`check` only warns of this interference, because the cutter of a metal gear removes it. A printer
does not, so it is removed here in the same way: the mate is rolled through the mesh, and whatever
it passes through is taken off. The tip diameter stays.

Take a point of the mate's flank, at the radius ρ from the mate's centre. It crosses a circle of the
radius r round the gear's centre twice, at angles that the triangle of ρ, r and the centre distance
gives. Turning the gear back by as much as it has rolled by then shows where the point passes the
tooth. The nearest that any point comes to the tooth's middle is the half thickness allowed at r.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearnet.machine.outline import outline
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.parts.teeth import Toothing, backlash_of
from gearnet.machine.stage_geometry import StageGeometry

Numbers = NDArray[np.float64]

_FINE = 1e-4  # modules; the tolerance of the outlines that are rolled on each other
_DEPTHS = np.linspace(0, 1, 26)  # modules below the tip at which the thickness is judged

_HARMLESS = 0.02
"""In modules. The rule `fillet` allows as much. It is left if the backlash has room for it."""


class Flank(NamedTuple):
    """Half a tooth, from its tip towards its root."""

    radii: Numbers
    angles: Numbers
    """From the middle of the tooth."""

    def angles_at(self, radii: Numbers) -> Numbers:
        """The half thickness at some radii. Along the tip, it is that of the corner."""
        depths = np.abs(self.radii - self.radii[0]).round(9)
        below_corner = np.append(np.diff(depths) > 0, False)
        wanted = np.abs(radii - self.radii[0])
        angles: Numbers = np.interp(wanted, depths[below_corner], self.angles[below_corner])
        return angles


class Relief(NamedTuple):
    """How the tips of one gear are cut back."""

    flank: Flank
    """The new flank near the tip."""
    depth: float
    """The most that is taken off, in mm."""
    mates: tuple[str, ...]

    @property
    def leaves_a_tip(self) -> bool:
        return bool(self.flank.angles.min() > 0)


def half_tooth(geometry: StageGeometry, gear: str, thinning: float, tolerance: float) -> Flank:
    """From the middle of a tooth's tip to the middle of the next gap's root."""
    half_pitch = math.pi / geometry.teeth(gear)
    phase = 0.0 if geometry.side(gear) > 0 else half_pitch
    points = np.array(outline(geometry, gear, phase, tolerance=tolerance, backlash=2 * thinning))
    points = np.roll(points, -np.argmin(points.real))  # so that the tooth is not cut in two
    angles = np.angle(points)
    own = (angles > 1e-9) & (angles < half_pitch - 1e-9)
    radii = np.abs(points[own])
    return Flank(np.array([radii[0], *radii, radii[-1]]), np.array([0, *angles[own], half_pitch]))


def reliefs(plan: AxisPlan, toothing: Toothing) -> dict[str, Relief]:
    """The relief of each gear that needs one."""
    flanks = {}
    for gear, geometry in plan.geometry.items():
        if gear not in plan.racks:
            flanks[gear] = half_tooth(geometry, gear, toothing.teeth[gear].thinning, _FINE)
    found: dict[str, Relief] = {}
    for mesh in plan.meshes:
        pair = plan.train.meshes[mesh].gears
        if mesh in plan.unplaced or not flanks.keys() >= set(pair):
            continue
        geometry = plan.geometry[pair[0]]
        module = geometry.module(pair[0])
        backlash = backlash_of(plan, mesh)
        for gear, mate in (pair, pair[::-1]):
            radii = flanks[gear].radii[0] - geometry.side(gear) * module * _DEPTHS
            own = flanks[gear].angles_at(radii)
            allowed = _allowed_angles(geometry, mesh, gear, flanks[mate], radii)
            allowed -= backlash / 2 / _working_radius(geometry, mesh, gear)
            if ((own - allowed) * radii).max() <= min(_HARMLESS * module, backlash / 4):
                continue
            earlier = found.get(gear, Relief(Flank(radii, own), 0.0, ()))
            angles = np.minimum(earlier.flank.angles, allowed)
            depth = float(((own - angles) * radii).max())
            found[gear] = Relief(Flank(radii, angles), depth, (*earlier.mates, mate))
    return found


def _working_radius(geometry: StageGeometry, mesh: str, gear: str) -> float:
    opening = geometry.distance(mesh) / geometry.reference_distance(mesh)
    return float(geometry.radius(gear) * opening)


def _allowed_angles(
    geometry: StageGeometry, mesh: str, gear: str, mates_flank: Flank, radii: Numbers
) -> Numbers:
    """The half thickness that a mate leaves room for at each radius of a gear."""
    first, second = geometry.pair(mesh)
    mate = second if gear == first else first
    # The gear is at the origin, and the pitch point on the positive x axis. Both wheels' angles
    # are measured from the pitch point, towards positive y.
    mates_centre = geometry.side(mate) * geometry.distance(mesh)
    to_pitch_point = -geometry.side(gear) * geometry.side(mate)
    rho = mates_flank.radii[:, np.newaxis]
    from_gap = math.pi / geometry.teeth(mate) - mates_flank.angles[:, np.newaxis]

    cosine = (radii**2 - mates_centre**2 - rho**2) / (2 * mates_centre * to_pitch_point * rho)
    crosses = np.abs(cosine) <= 1
    allowed = np.full(len(radii), math.inf)
    for sense in (1, -1):
        at_mate = sense * np.arccos(np.clip(cosine, -1, 1))
        x = mates_centre + to_pitch_point * rho * np.cos(at_mate)
        at_gear = np.arctan2(rho * np.sin(at_mate), x)
        rolled = (at_mate - from_gap) * geometry.teeth(mate) / geometry.teeth(gear)
        passing = np.where(crosses, at_gear - rolled, math.inf)
        allowed = np.minimum(allowed, passing.min(axis=0))
    return allowed
