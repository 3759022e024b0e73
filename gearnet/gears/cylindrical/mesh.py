"""A pair of spur or helical gears, and a pinion on a rack, after ISO 21771."""

import math
from functools import cached_property

from gearnet.algebra.numeric import (
    Value,
    acos,
    anywhere,
    cos,
    is_nan,
    maximum,
    minimum,
    positive,
    rounded,
    sin,
    sqrt,
    where,
)
from gearnet.gears.cylindrical.cutter import ADDENDUM
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.involute import angle_of_involute, involute, transverse_angle
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import ForceShares, MeshGeometry, ParallelMesh
from gearnet.model.parts import Gear


class Rack(GearGeometry):
    """A straight row of teeth with the basic profile."""

    has_room_for_teeth = True

    @property
    def has_flanks(self) -> bool:  # type: ignore[override]
        return self.part.tooth_form == "involute"

    def has_any_tooth(self, thinning: Value) -> bool:
        return thinning < self.pitch / 2

    def tip_thickness(self, thinning: Value) -> Value:
        slope = math.tan(transverse_angle(self.normal_angle, self.helix))
        return self.pitch / 2 - 2 * ADDENDUM * self.module * slope - thinning


class InvoluteMesh(MeshGeometry):
    """What a pair of gears and a pinion on a rack have in common: a straight path of contact."""

    pinion: CylindricalGear

    @classmethod
    def gear_class(cls, gear: Gear, mate: Gear, is_first: bool) -> type[GearGeometry]:
        return CylindricalGear if gear.teeth else Rack

    @property
    def has_flanks(self) -> bool:  # type: ignore[override]
        return self.pinion.has_flanks and self.wheel.has_flanks

    @cached_property
    def working_angle(self) -> Value:
        """The working transverse pressure angle."""
        return self.pinion.pressure_angle

    def _rolls_of_mate(self) -> tuple[Value, Value]:
        """The rolls of the pinion at which it meets its mate's tip, and its mate's form circle."""
        raise NotImplementedError

    @property
    def contact_ratio(self) -> Value:
        """The nominal transverse contact ratio, whose path of contact runs from tip to tip."""
        at_tip, _ = self._rolls_of_mate()
        return (self.pinion.tip_roll - at_tip) / self.pinion.base_pitch

    @cached_property
    def usable_contact_ratio(self) -> Value:
        """The transverse contact ratio, counting only where both flanks are involutes."""
        at_tip, at_form_circle = self._rolls_of_mate()
        start = maximum(self.pinion.form_roll, at_tip)
        end = minimum(self.pinion.tip_roll, at_form_circle)
        return maximum(end - start, 0.0) / self.pinion.base_pitch

    @property
    def overlap_ratio(self) -> Value | None:
        """b·sin β / (π·m) for the narrower gear, or None if it needs a width or a module."""
        if not self.pinion.helix:
            return 0.0
        widths = [float(gear.part.face_width) for gear in self.gears if gear.part.face_width]
        if not widths or not self.is_sized:
            return None
        width = min(widths) / self.kind.helices
        return width * math.sin(self.pinion.helix) / (math.pi * self.pinion.module)

    def thinning_for(self, backlash: Value, distance: Value) -> Value:
        """What the two gears must lose together on their reference circles, for some backlash."""
        return backlash

    def force_shares(self, torque_on_first: Value) -> ForceShares | None:
        helix = self.pinion.helix
        has_thrust = self.kind.helices == 1
        if self.kind.slanted and has_thrust and not helix:
            return None
        # The force acts along the line of action, which a shift tilts to the working angle.
        radial = sin(self.working_angle) / math.cos(self.pinion.pressure_angle)
        return ForceShares(radial, math.tan(helix) if has_thrust else 0.0)


class RackMesh(InvoluteMesh):
    """A pinion on a rack."""

    @property
    def root_clearance(self) -> Value:
        """The gap between the pinion's tips and the rack's roots."""
        pinion = self.pinion
        return pinion.cutter.depth * pinion.module - pinion.depth_in_rack

    def _rolls_of_mate(self) -> tuple[Value, Value]:
        pinion = self.pinion
        sine = math.sin(pinion.pressure_angle)
        roll_per_depth = pinion.module / sine
        at_datum = pinion.radius * sine + pinion.shift * roll_per_depth
        at_tip = at_datum - ADDENDUM * roll_per_depth
        return at_tip, at_datum + pinion.cutter.flank_depth * roll_per_depth


class CylindricalMesh(InvoluteMesh, ParallelMesh):
    """Two spur or helical gears, of which one may be a ring."""

    wheel: CylindricalGear

    @property
    def base_distance(self) -> Value:
        """The distance at which the base circles touch, which no shift can go below."""
        return self.reference_distance * math.cos(self.pinion.pressure_angle)

    def distance_with(self, shift_sum: Value) -> Value:
        if not anywhere(shift_sum != 0):
            return self.reference_distance
        teeth_sum = self.reference_distance / self.distance_per_tooth  # NaN, and never 0
        gain = 2 * math.tan(self.pinion.normal_angle) * shift_sum / teeth_sum
        working_angle = angle_of_involute(involute(self.pinion.pressure_angle) + gain)
        return self.base_distance / cos(working_angle)

    def shift_sum_at(self, distance: Value) -> Value:
        """The shift sum that makes the pair run at a distance, or NaN if none can."""
        working_angle = acos(self.base_distance / positive(distance))
        gain = involute(working_angle) - involute(self.pinion.pressure_angle)
        return rounded(gain * self.teeth_sum / (2 * math.tan(self.pinion.normal_angle)), 10)

    @cached_property
    def working_angle(self) -> Value:
        return acos(self.base_distance / self.distance)

    @cached_property
    def line_of_action(self) -> Value:
        """The distance between the two points at which the line of action touches a base circle."""
        return sqrt(positive(self.distance**2 - self.base_distance**2))

    def mate_of(self, gear: GearGeometry) -> CylindricalGear:
        return self.wheel if gear is self.pinion else self.pinion

    def lowest_contact(self, gear: CylindricalGear) -> Value:
        """The roll of an external gear at which its mate's tip meets it."""
        mate = self.mate_of(gear)
        return mate.side * (self.line_of_action - mate.tip_roll)

    def _rolls_of_mate(self) -> tuple[Value, Value]:
        at_form_circle = self.wheel.side * (self.line_of_action - self.wheel.form_roll)
        return self.lowest_contact(self.pinion), at_form_circle

    @property
    def lost_clearance(self) -> Value:
        """(Σx − y)·m: the root clearance that a shifted pair loses."""
        opening = self.wheel.side * (self.distance - self.reference_distance)
        return self.shift_sum * self.pinion.module - opening

    @cached_property
    def root_clearance(self) -> Value:
        """The least gap between the tips of one gear and the roots of the other."""
        pinion, wheel = self.pinion, self.wheel
        over_wheel = wheel.side * (self.distance - wheel.root_radius) - pinion.tip_radius
        over_pinion = wheel.side * (self.distance - wheel.tip_radius) - pinion.root_radius
        return minimum(over_wheel, over_pinion)

    def thinning_for(self, backlash: Value, distance: Value) -> Value:
        """It is negative if the centre distance alone gives more than the backlash.

        Off the tight distance, the play on the reference circles is 2·a·(inv α_w − inv α_tight).
        """
        reference = self.reference_distance
        working_angle = acos(minimum(self.base_distance / distance, 1.0))
        tight_angle = acos(minimum(self.base_distance / self.tight_distance, 1.0))
        play = 2 * self.wheel.side * reference * (involute(working_angle) - involute(tight_angle))
        needed = backlash * reference / distance - play
        return where(is_nan(needed), backlash, needed)
