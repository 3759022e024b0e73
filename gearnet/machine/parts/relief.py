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
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.mesh import CylindricalMesh
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.parts.settings import LEAST_BACKLASH
from gearnet.machine.parts.teeth import Toothing
from gearnet.machine.resolved import machine_of
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.thinning import backlash_of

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


_REMEMBERED = 500
_known_flanks: dict[object, Flank] = {}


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


def half_tooth(geometry: StageGeometry, name: str, thinning: float, tolerance: float) -> Flank:
    """From the middle of a tooth's tip to the middle of the next gap's root."""
    gear = geometry.gears[name]
    half_pitch = math.pi / gear.teeth
    phase = 0.0 if gear.side > 0 else half_pitch
    points = np.array(geometry.outline(name, phase, thinning, tolerance))
    points = np.roll(points, -np.argmin(points.real))  # so that the tooth is not cut in two
    angles = np.angle(points)
    own = (angles > 1e-9) & (angles < half_pitch - 1e-9)
    radii = np.abs(points[own])
    return Flank(np.array([radii[0], *radii, radii[-1]]), np.array([0, *angles[own], half_pitch]))


def _fine_flank(geometry: StageGeometry, name: str, thinning: float) -> Flank:
    """The designs of a search share many of their gears, so the latest flanks are remembered."""
    gear = geometry.gears[name]
    shape = (
        (gear.side * gear.teeth, gear.module, gear.normal_angle, gear.helix),
        (gear.shift, gear.tip_radius, thinning, geometry.reach(name)),
    )
    if len(_known_flanks) > _REMEMBERED:
        _known_flanks.clear()
    flank = _known_flanks.get(shape) or half_tooth(geometry, name, thinning, _FINE)
    _known_flanks[shape] = flank
    return flank


def reliefs(
    plan: AxisPlan, toothing: Toothing, meshes: Iterable[CylindricalMesh]
) -> dict[str, Relief]:
    """The relief of each gear that needs one in some meshes."""

    def flank(name: str) -> Flank:
        geometry = machine_of(plan.train).stage_of(name)
        return _fine_flank(geometry, name, toothing.teeth[name].thinning)

    found: dict[str, Relief] = {}
    for mesh in meshes:
        backlash = backlash_of(mesh, LEAST_BACKLASH)
        for gear, mate in ((mesh.pinion, mesh.wheel), (mesh.wheel, mesh.pinion)):
            radii = flank(gear.name).radii[0] - gear.side * gear.module * _DEPTHS
            own = flank(gear.name).angles_at(radii)
            allowed = _allowed_angles(mesh, gear, flank(mate.name), radii)
            working_radius = gear.radius * mesh.distance / mesh.reference_distance
            allowed -= backlash / 2 / working_radius
            if ((own - allowed) * radii).max() <= min(_HARMLESS * gear.module, backlash / 4):
                continue
            earlier = found.get(gear.name, Relief(Flank(radii, own), 0.0, ()))
            angles = np.minimum(earlier.flank.angles, allowed)
            depth = float(((own - angles) * radii).max())
            found[gear.name] = Relief(Flank(radii, angles), depth, (*earlier.mates, mate.name))
    return found


def _allowed_angles(
    mesh: CylindricalMesh, gear: CylindricalGear, mates_flank: Flank, radii: Numbers
) -> Numbers:
    """The half thickness that a mate leaves room for at each radius of a gear."""
    mate = mesh.mate_of(gear)
    # The gear is at the origin, and the pitch point on the positive x axis. Both wheels' angles
    # are measured from the pitch point, towards positive y.
    mates_centre = mate.side * mesh.distance
    to_pitch_point = -gear.side * mate.side
    rho = mates_flank.radii[:, np.newaxis]
    from_gap = math.pi / mate.teeth - mates_flank.angles[:, np.newaxis]

    cosine = (radii**2 - mates_centre**2 - rho**2) / (2 * mates_centre * to_pitch_point * rho)
    crosses = np.abs(cosine) <= 1
    allowed = np.full(len(radii), math.inf)
    for sense in (1, -1):
        at_mate = sense * np.arccos(np.clip(cosine, -1, 1))
        x = mates_centre + to_pitch_point * rho * np.cos(at_mate)
        at_gear = np.arctan2(rho * np.sin(at_mate), x)
        rolled = (at_mate - from_gap) * mate.teeth / gear.teeth
        passing = np.where(crosses, at_gear - rolled, math.inf)
        allowed = np.minimum(allowed, passing.min(axis=0))
    return allowed
