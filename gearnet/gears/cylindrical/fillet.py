"""How deep the tips of one gear run into the root fillets of its mate.

Only a tip that passes its mate's form circle can meet the fillet. Seen from the mate, the corner
of that tip moves along a trochoid. For one position of the corner, a bisection finds the point of
the fillet whose normal passes through it, which gives its depth in the material. A golden-section
search over the positions then finds the greatest depth.

The gears are turned so that their flanks touch, as they do under load.
"""

import math
from functools import lru_cache, partial

from gearnet.algebra.numeric import (
    Flag,
    Value,
    acos,
    anywhere,
    at_least,
    atan2,
    bisect,
    clip,
    cos,
    hypot,
    is_plain,
    only_where,
    peak,
    positive,
    sin,
    tan,
)
from gearnet.gears.cylindrical.cutter import Cutter
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.involute import involute
from gearnet.gears.cylindrical.mesh import CylindricalMesh

# The depth is stationary in both searches, so these steps find it to about 0.0001 module.
_POSITION_STEPS = 9
_NORMAL_STEPS = 8

_EPSILON = 1e-3  # in modules of roll; a tip that passes the form circle by less cannot dig in


def reaches_fillet(mesh: CylindricalMesh, gear: CylindricalGear) -> Flag:
    """Whether the mate's tips pass the form circle of an external gear."""
    return mesh.lowest_contact(gear) < gear.form_roll - _EPSILON * gear.module


def fillet_depth(mesh: CylindricalMesh, gear: CylindricalGear) -> Value:
    """How deep the mate's tips run into the fillets of an external gear, in modules; 0 if clear."""
    reaches = reaches_fillet(mesh, gear)
    if not anywhere(reaches):
        return 0.0
    mate = mesh.mate_of(gear)
    cutter = gear.cutter
    roll_at_pitch_point = cutter.base_radius(gear.teeth) * tan(mesh.working_angle)
    gap_at_pitch_point = cutter.gap_angle(gear.teeth, gear.shift, roll_at_pitch_point)
    ratio = mate.teeth / gear.teeth
    taper = mate.side * (involute(mesh.working_angle) - mate.tip_involute)
    figures = (
        gear.teeth,
        gear.shift,
        ratio,
        mesh.distance / gear.module,
        mate.tip_radius / gear.module,
        gap_at_pitch_point + taper * ratio,
    )
    search = partial(_known_deepest if all(map(is_plain, figures)) else _deepest, cutter, mate.side)
    return only_where(reaches, search, *figures, other=0.0)


def _deepest(
    cutter: Cutter,
    side: int,
    teeth: Value,
    shift: Value,
    ratio: Value,
    distance: Value,
    tip_radius: Value,
    lowest_angle: Value,
) -> Value:
    """The greatest depth of the corner, with all lengths in modules.

    `ratio` is the mate's teeth over the gear's, and `side` and `tip_radius` are the mate's.
    `lowest_angle` is the corner's angle from the gap's middle as it crosses the line of centres.
    """

    def depth_at(turn: Value) -> Value:
        """The depth when the corner is `turn` radians of the mate from the line of centres."""
        across = tip_radius * sin(turn)
        along = side * (distance - tip_radius * cos(turn))
        # The trochoid has two mirrored branches. This is the one nearer to the fillet.
        angle = lowest_angle + abs(atan2(across, along) - turn * ratio)
        return _depth_in_fillet(cutter, teeth, shift, hypot(across, along), angle)

    form_radius = hypot(cutter.base_radius(teeth), cutter.form_roll(teeth, shift))
    cosine = (distance**2 + tip_radius**2 - form_radius**2) / positive(2 * distance * tip_radius)
    turn_at_form_circle = acos(clip(cosine, -1.0, 1.0))
    return at_least(peak(depth_at, 0.0, turn_at_form_circle, _POSITION_STEPS), 0.0)


_known_deepest = lru_cache(maxsize=4096)(_deepest)


def _depth_in_fillet(
    cutter: Cutter, teeth: Value, shift: Value, radius: Value, angle: Value
) -> Value:
    """How far a point lies behind the fillet. It is negative for a point in the gap."""

    def offset(slope: Value, turned: float) -> Value:
        """The way from a point of the fillet to our point, along the normal turned by an angle."""
        point = cutter.fillet_point(teeth, shift, slope)
        direction = point.normal + turned
        return radius * cos(angle - direction) - point.radius * cos(point.angle - direction)

    def is_past(slope: Value) -> bool:
        return offset(slope, math.pi / 2) < 0

    nearest = bisect(is_past, cutter.normal, math.pi / 2, _NORMAL_STEPS)
    return offset(nearest, 0.0)
