"""Gears on cones. Their shafts are taken to stand at a right angle."""

import math

from gearnet.algebra.numeric import Value, atan2, cos, hypot, sin, where
from gearnet.gears.gear import GearGeometry, RoundGear
from gearnet.gears.mesh import ForceShares, MeshGeometry
from gearnet.gears.worm import is_smaller
from gearnet.model.parts import Gear


class BevelGear(RoundGear):
    """Its module is the outer transverse one, so `radius` is that at the large end."""

    @property
    def transverse_module(self) -> Value:
        return self.module


class ConicalMesh(MeshGeometry):
    """The tooth force acts halfway along the teeth (ISO 23509)."""

    def force_radius(self, gear: GearGeometry) -> Value:
        """The mean radius, which needs a face width that is less than the cone distance."""
        widths = [float(each.part.face_width) for each in self.gears if each.part.face_width]
        width = min(widths, default=math.nan)
        cone_distance = gear.module * hypot(self.pinion.teeth, self.wheel.teeth) / 2
        mean_radius = gear.radius * (1 - width / 2 / cone_distance)
        return where(width < cone_distance, mean_radius, math.nan)


class BevelMesh(ConicalMesh):
    """Straight or spiral teeth, on two cones with a common apex."""

    @classmethod
    def gear_class(cls, gear: Gear, mate: Gear, is_first: bool) -> type[GearGeometry]:
        return BevelGear

    def force_shares(self, torque_on_first: Value) -> ForceShares | None:
        """The tooth force, resolved on the pitch cone."""
        first, second = self.gears
        spiral = first.helix
        if self.kind.slanted and not spiral:
            return None
        if spiral and first.part.hand is None:
            return None
        # A left-hand gear that drives clockwise is pushed along its cone away from the apex.
        drives_clockwise = where(torque_on_first < 0, 1.0, -1.0)
        hand = 1 if first.part.hand == "left" else -1
        along_cone = math.tan(spiral) * drives_clockwise * hand
        into_cone = math.tan(first.normal_angle) / math.cos(spiral)
        cone = atan2(first.teeth, second.teeth)
        return ForceShares(
            radial=into_cone * cos(cone) - along_cone * sin(cone),
            axial=into_cone * sin(cone) + along_cone * cos(cone),
        )

    def orbit_round(self, sun: GearGeometry) -> Value | None:
        """A planet at a right angle has its large end on the reference circle of its sun."""
        return sun.radius if sun.is_sized else None


class HypoidMesh(ConicalMesh):
    """A hypoid or spiroid pair. The size of its pinion depends on an offset that is not given."""

    @classmethod
    def gear_class(cls, gear: Gear, mate: Gear, is_first: bool) -> type[GearGeometry]:
        return GearGeometry if is_smaller(gear, mate, is_first) else BevelGear

    def measured_gear(self, driver: GearGeometry) -> GearGeometry:
        return self.larger_gear
