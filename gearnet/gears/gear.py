"""What the gears of every family have."""

import math
from functools import cached_property

from gearnet.algebra.numeric import Value, where
from gearnet.gears.cylindrical.cutter import ADDENDUM, DEDENDUM
from gearnet.model.parts import Gear


class GearGeometry:
    """A gear whose size is not known, as that of a worm or a screw is not."""

    has_flanks = False
    """Whether the shape of its teeth is known, so that they can be judged and made."""

    def __init__(
        self, name: str, part: Gear, teeth: int, module: Value, is_sized: bool, shift: Value
    ) -> None:
        self.name = name
        self.part = part
        self.teeth = teeth
        """It is 0 for a rack or a nut."""
        self.module = module
        self.is_sized = is_sized
        """Whether its lengths are in mm."""
        self.shift = shift
        self.side = -1 if part.internal else 1
        """The sign of ISO 21771: −1 for an internal gear."""
        self.helix = abs(math.radians(part.helix_angle))
        self.normal_angle = math.radians(part.pressure_angle)

    @property
    def transverse_module(self) -> Value:
        """The reference diameter for each tooth."""
        return self.module / math.cos(self.helix)

    @property
    def pitch(self) -> Value:
        """From tooth to tooth along the reference circle."""
        return math.pi * self.transverse_module

    @cached_property
    def radius(self) -> Value:
        """The radius of the reference circle."""
        return math.nan

    @cached_property
    def tip_radius(self) -> Value:
        return math.nan

    @cached_property
    def root_radius(self) -> Value:
        return math.nan

    @property
    def outer_radius(self) -> Value:
        """How far its teeth reach outwards: to the tips, or to the roots of a ring."""
        return self.tip_radius if self.side > 0 else self.root_radius


class RoundGear(GearGeometry):
    """A gear whose teeth and module give its reference circle.

    Where the shape of its teeth is not known, they are given the room of standard ones.
    """

    @cached_property
    def radius(self) -> Value:
        return self.teeth * (self.transverse_module / 2)

    @cached_property
    def tip_radius(self) -> Value:
        standard = self.radius + self.side * self.addendum
        part = self.part
        if not (part.tip_diameter and part.module):
            return standard
        # A given diameter belongs to the file's own teeth and module, and not to a search's.
        is_own_size = (self.teeth == part.teeth) & (self.module == float(part.module))
        return where(is_own_size, float(part.tip_diameter) / 2, standard)

    @cached_property
    def root_radius(self) -> Value:
        return self.radius - self.side * self.dedendum

    @property
    def addendum(self) -> Value:
        return self.module * (ADDENDUM + self.shift)

    @property
    def dedendum(self) -> Value:
        return self.module * (DEDENDUM - self.shift)
