"""The rack that generates external teeth, and the fillet that its rounded tip leaves.

The rack is profile A of ISO 53. Its straight flank cuts the involute, and the round at its tip
cuts the fillet. A point of the rack cuts at the moment when its normal passes through the pitch
point, which gives the fillet in closed form. A point on the round is named by its `slope`: the
angle between its normal and the rack's pitch line, which runs from the pressure angle at the flank
to 90° at the tip.

The involute begins at the form circle. Without undercut, the fillet joins it smoothly there. With
undercut, the fillet crosses it and has removed everything below.

Lengths are in normal modules, and the gear is seen in its plane of rotation, where the round of a
helical cutter is an ellipse. A `roll` is a distance along the line of action from the base circle.
"""

import math
from functools import lru_cache, partial
from typing import NamedTuple

from gearnet.algebra.numeric import (
    Flag,
    Value,
    atan,
    atan2,
    bisect,
    cos,
    hypot,
    is_plain,
    maximum,
    only_where,
    sin,
    sqrt,
)
from gearnet.gears.cylindrical.involute import involute, transverse_angle

ADDENDUM = 1.0
DEDENDUM = 1.25
TIP_ROUND = 0.38

_UNDERCUT_STEPS = 20  # finds the form circle to about a millionth of a module


class FilletPoint(NamedTuple):
    """A point of the fillet."""

    radius: Value
    angle: Value
    """From the middle of the gap."""
    normal: Value
    """The direction into the tooth, as an angle from the outward line through the gap's middle."""


class Cutter:
    """The generating rack for a normal pressure angle and a helix angle, in radians."""

    def __init__(self, normal: float, helix: float) -> None:
        self.normal = normal
        self.transverse = transverse_angle(normal, helix)
        self.cos_helix = math.cos(helix)
        self.depth = min(DEDENDUM, math.pi / 4 / math.tan(normal))
        """How deep it cuts. Above a pressure angle of 32°, it is pointed before the full depth."""
        half_tip = math.pi / 4 - self.depth * math.tan(normal)
        width_of_round = (1 - math.sin(normal)) / math.cos(normal)
        self.tip_round = min(TIP_ROUND, half_tip / width_of_round)
        """The radius of its tip. Above a pressure angle of 23°, only a smaller round fits."""
        self.half_flat = half_tip - self.tip_round * width_of_round
        self.flank_depth = self.depth - self.tip_round * (1 - math.sin(normal))
        """How far its straight flank reaches below its datum line."""

    def reference_radius(self, teeth: Value) -> Value:
        return teeth * (0.5 / self.cos_helix)

    def base_radius(self, teeth: Value) -> Value:
        return self.reference_radius(teeth) * math.cos(self.transverse)

    def least_shift(self, teeth: Value) -> Value:
        """The shift below which a gear is undercut."""
        # ISO 53 rounds its tip radius; it is meant to leave a straight flank of exactly 1.
        depth = round(self.flank_depth, 4)
        return depth - self.reference_radius(teeth) * math.sin(self.transverse) ** 2

    def round_point(self, slope: Value) -> tuple[Value, Value]:
        """A point of the round: its distance from the middle of the rack's tooth, and its depth."""
        across = (self.half_flat + self.tip_round * cos(slope)) / self.cos_helix
        return across, self.depth - self.tip_round * (1 - sin(slope))

    def fillet_point(self, teeth: Value, shift: Value, slope: Value) -> FilletPoint:
        """The point of the gear that one point of the round cuts."""
        radius = self.reference_radius(teeth)
        across, depth = self.round_point(slope)
        depth = depth - shift
        run = self.cos_helix * cos(slope) / sin(slope)  # of the normal, for each unit of depth
        beside_pitch_point = depth * run
        turned = (beside_pitch_point - across) / radius
        return FilletPoint(
            hypot(beside_pitch_point, radius - depth),
            atan2(beside_pitch_point, radius - depth) - turned,
            math.pi - atan(run) - turned,
        )

    def gap_angle(self, teeth: Value, shift: Value, roll: Value) -> Value:
        """The angle from the middle of a gap to the involute, at some roll."""
        at_reference = (math.pi / 2 - 2 * shift * math.tan(self.normal)) / teeth
        tangent = roll / self.base_radius(teeth)
        return at_reference - involute(self.transverse) + tangent - atan(tangent)

    def roll_at(self, teeth: Value, radius: Value) -> Value:
        """The roll of the involute at a radius, or 0 inside the base circle."""
        return sqrt(maximum(radius**2 - self.base_radius(teeth) ** 2, 0.0))

    def form_roll(self, teeth: Value, shift: Value) -> Value:
        """The roll at which the involute begins."""
        sine = math.sin(self.transverse)
        smooth = self.reference_radius(teeth) * sine - (self.flank_depth - shift) / sine
        if is_plain(smooth):
            return smooth if not smooth < 0 else _known_undercut_roll(self, teeth, shift)
        return only_where(smooth < 0, self._undercut_rolls, teeth, shift, other=smooth)

    def form_slope(self, teeth: Value, shift: Value) -> Value:
        """The slope of the point of the round that cuts the form circle of an undercut gear."""
        cuts_flank = partial(self._cuts_flank, teeth, shift)
        return bisect(cuts_flank, self.normal, math.pi / 2, _UNDERCUT_STEPS)

    def _cuts_flank(self, teeth: Value, shift: Value, slope: Value) -> Flag:
        point = self.fillet_point(teeth, shift, slope)
        roll = self.roll_at(teeth, point.radius)
        return (roll <= 0) | (point.angle > self.gap_angle(teeth, shift, roll))

    def undercut_roll(self, teeth: Value, shift: Value) -> Value:
        point = self.fillet_point(teeth, shift, self.form_slope(teeth, shift))
        return self.roll_at(teeth, point.radius)

    def _undercut_rolls(self, teeth: Value, shift: Value) -> Value:
        """A search meets the same few undercut gears again and again, so these are remembered."""
        import numpy

        if numpy.size(teeth) > _FEW_GEARS:
            return self.undercut_roll(teeth, shift)
        return numpy.vectorize(partial(_known_undercut_roll, self), [float])(teeth, shift)  # type: ignore[no-any-return]


_FEW_GEARS = 20


@lru_cache(maxsize=4096)
def _known_undercut_roll(cutter: Cutter, teeth: float, shift: float) -> float:
    return cutter.undercut_roll(teeth, shift)


@lru_cache(maxsize=256)
def cutter_for(normal: float, helix: float) -> Cutter:
    return Cutter(normal, helix)
