"""What the meshes of every family have."""

import math
from functools import cached_property
from typing import NamedTuple

from gearnet.algebra.numeric import Value, positive
from gearnet.gears.gear import GearGeometry, RoundGear
from gearnet.model.kinds import KINDS
from gearnet.model.parts import Gear, Mesh


class ForceShares(NamedTuple):
    """The other forces on a mesh's first gear, for each N of tangential force."""

    radial: Value
    axial: Value
    """On a bevel gear, it is positive away from the apex of the cone."""


class MeshGeometry:
    """Two gears in mesh. Each family replaces what it knows better."""

    sets_distance = False
    """Whether its teeth set the distance between two parallel axes."""
    has_flanks = False
    """Whether the shapes of both gears' teeth are known."""
    has_module = True

    def __init__(self, name: str, part: Mesh, first: GearGeometry, second: GearGeometry) -> None:
        self.name = name
        self.part = part
        self.kind = KINDS[part.kind]
        self.gears = first, second
        """In the order of the file."""
        if first.part.internal or not first.part.teeth:
            first, second = second, first
        self.pinion = first
        self.wheel = second
        """The ring or the rack, if there is one."""
        self.is_sized = first.is_sized and second.is_sized
        self.stated_distance = None
        """The centre distance that the file gives, if there is a module to compare it with."""
        if part.centre_distance is not None and self.is_sized:
            self.stated_distance = float(part.centre_distance)

    @classmethod
    def gear_class(cls, gear: Gear, mate: Gear, is_first: bool) -> type[GearGeometry]:
        """The class of one of its gears."""
        return RoundGear if gear.teeth else GearGeometry

    @property
    def gear_names(self) -> tuple[str, str]:
        return self.pinion.name, self.wheel.name

    @property
    def description(self) -> str:
        """What a message calls it."""
        return f"a {self.part.kind} mesh"

    @cached_property
    def distance(self) -> Value:
        """The working centre distance."""
        return self.stated_distance or math.nan

    @property
    def larger_gear(self) -> GearGeometry:
        """The one with more teeth; in a tie, the second."""
        return max(reversed(self.gears), key=lambda gear: gear.part.teeth or 0)

    @property
    def pitch(self) -> Value | None:
        """How far in mm the teeth move on when one more comes into mesh."""
        return self.larger_gear.pitch if self.larger_gear.is_sized else None

    @property
    def hunts(self) -> bool | None:
        """Whether every tooth meets every tooth of its mate."""
        if not self.wheel.teeth:
            return None
        return math.gcd(self.pinion.teeth, self.wheel.teeth) == 1

    def shared_figures(self) -> dict[str, tuple[Value, Value]]:
        """The figures that the two gears must have in common, by name."""
        first, second = self.gears
        figures = self._shared_size()
        figures["pressure angle"] = (
            math.degrees(first.normal_angle),
            math.degrees(second.normal_angle),
        )
        if self.kind.shares_helix:
            figures["helix angle"] = math.degrees(first.helix), math.degrees(second.helix)
        return figures

    def _shared_size(self) -> dict[str, tuple[Value, Value]]:
        first, second = self.gears
        if first.part.pitch and second.part.pitch:
            return {"pitch": (float(first.part.pitch), float(second.part.pitch))}
        return {"module": (first.module, second.module)}

    def measured_gear(self, driver: GearGeometry) -> GearGeometry:
        """The gear on which the tangential force and the speed of the teeth are taken."""
        return driver if self.wheel.part.teeth else self.pinion

    def force_radius(self, gear: GearGeometry) -> Value:
        """The radius at which the tangential force acts on one of its gears."""
        return gear.radius

    def force_shares(self, torque_on_first: Value) -> ForceShares | None:
        """The radial and the axial force, where the file determines them."""
        return None

    def orbit_round(self, sun: GearGeometry) -> Value | None:
        """The orbit of a planet that is tilted against one of its gears, if the mesh gives one."""
        return None


class ParallelMesh(MeshGeometry):
    """Two gears on parallel axes whose reference circles roll on each other."""

    sets_distance = True

    @cached_property
    def teeth_sum(self) -> Value:
        """The sum of the teeth. It is negative for an internal pair."""
        if self.wheel.side < 0:
            return self.pinion.teeth - self.wheel.teeth
        return self.pinion.teeth + self.wheel.teeth

    @property
    def distance_per_tooth(self) -> Value:
        """The reference centre distance for each tooth of `teeth_sum`."""
        return self.wheel.side * self.pinion.transverse_module / 2

    @cached_property
    def reference_distance(self) -> Value:
        """The centre distance without shift, or NaN if a ring is no larger than its pinion."""
        distance = self.teeth_sum * self.distance_per_tooth
        return positive(distance) if self.wheel.side < 0 else distance

    @property
    def shift_sum(self) -> Value:
        return self.pinion.shift + self.wheel.shift

    @property
    def given_shift_sum(self) -> float:
        """The sum of the shifts that the file gives."""
        return sum(float(gear.part.shift or 0) for gear in self.gears)

    def distance_with(self, shift_sum: Value) -> Value:
        """The centre distance without backlash for a shift sum, or NaN if there is none."""
        return self.reference_distance

    @cached_property
    def tight_distance(self) -> Value:
        """The centre distance at which the teeth, with their shifts, run without backlash."""
        return self.distance_with(self.shift_sum)

    @cached_property
    def distance(self) -> Value:
        return self.stated_distance or self.tight_distance
