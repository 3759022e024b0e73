"""One spur or helical gear, after ISO 21771.

A `roll` is a distance along the line of action, from where it touches the gear's base circle.
"""

import math
from functools import cached_property

from gearnet.algebra.numeric import Flag, Value, atan, maximum, minimum, sqrt
from gearnet.gears.cylindrical.cutter import ADDENDUM, Cutter, cutter_for
from gearnet.gears.cylindrical.involute import involute
from gearnet.gears.gear import RoundGear

_EPSILON = 1e-9
_LEAST_HEIGHT = 0.5  # in modules; a lower stump is no tooth


class CylindricalGear(RoundGear):
    """An external gear as the basic rack generates it, or a ring."""

    tip_shortening: Value = 0.0
    """What its addendum loses to keep the root clearance of its mates."""

    @property
    def has_flanks(self) -> bool:  # type: ignore[override]
        return self.part.tooth_form == "involute"

    @cached_property
    def cutter(self) -> Cutter:
        return cutter_for(self.normal_angle, self.helix)

    @property
    def pressure_angle(self) -> float:
        """The transverse pressure angle."""
        return self.cutter.transverse

    @cached_property
    def base_radius(self) -> Value:
        return self.radius * math.cos(self.pressure_angle)

    @property
    def base_pitch(self) -> Value:
        return self.pitch * math.cos(self.pressure_angle)

    @property
    def addendum(self) -> Value:
        return self.module * (ADDENDUM + self.shift) - self.tip_shortening

    @property
    def dedendum(self) -> Value:
        return self.module * (self.cutter.depth - self.shift)

    @cached_property
    def has_room_for_teeth(self) -> Flag:
        """Whether the tip and root circles exist, and lie in the right order."""
        tip, root = self.tip_radius, self.root_radius
        return (minimum(tip, root) > 0) & (self.side * (tip - root) > 0)

    @property
    def depth_in_rack(self) -> Value:
        """How far its tips reach past the datum line of a rack."""
        return self.tip_radius - self.radius - self.shift * self.module

    @cached_property
    def least_shift(self) -> Value:
        """The shift below which the cutter undercuts an external gear."""
        return self.cutter.least_shift(self.teeth)

    @property
    def undercut_room(self) -> Value:
        """How much more shift it has than that. It is negative if it is undercut."""
        return self.shift - self.least_shift + _EPSILON

    def _roll_at(self, radius: Value) -> Value:
        return sqrt(maximum(radius**2 - self.base_radius**2, 0.0))

    @cached_property
    def tip_roll(self) -> Value:
        """The roll at the tip, or 0 if the tip is inside the base circle."""
        return self._roll_at(self.tip_radius)

    @cached_property
    def form_roll(self) -> Value:
        """The roll at the form circle, where the involute ends on the side of the root.

        The tool that cuts a ring is not known, so its involute is taken to reach the root circle.
        """
        if self.side < 0:
            return self._roll_at(self.root_radius)
        return self.module * self.cutter.form_roll(self.teeth, self.shift)

    @cached_property
    def tip_angle(self) -> Value:
        """The pressure angle at the tip, or 0 if the tip is inside the base circle."""
        return atan(self.tip_roll / self.base_radius)

    @cached_property
    def tip_involute(self) -> Value:
        """The involute function of `tip_angle`."""
        return self.tip_roll / self.base_radius - self.tip_angle

    def tip_thickness(self, thinning: Value) -> Value:
        """The transverse thickness of a tip, if the tooth is thinned on its reference circle."""
        return self._thickness(self.tip_radius, self.tip_involute, thinning)

    def has_any_tooth(self, thinning: Value) -> Flag:
        """Whether anything stands on the roots, or the flanks meet before they have left them."""
        radius = self.root_radius + self.side * _LEAST_HEIGHT * self.module
        slope = self._roll_at(radius) / self.base_radius
        is_solid = self._thickness(radius, slope - atan(slope), thinning) > 0
        return self.has_room_for_teeth & is_solid

    def _thickness(self, radius: Value, involute_there: Value, thinning: Value) -> Value:
        thickness = math.pi / 2 + 2 * self.shift * math.tan(self.normal_angle)
        thickness = thickness - thinning / self.transverse_module
        taper = involute(self.pressure_angle) - involute_there
        return 2 * radius * (thickness / self.teeth + self.side * taper)
