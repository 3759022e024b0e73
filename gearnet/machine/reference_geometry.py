"""The dimensions of a stage that do not depend on its profile shifts, after ISO 21771."""

import math
from collections.abc import Callable, Collection, Hashable, Mapping
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

from gearnet.algebra.numeric import Value, acos, anywhere, cos, positive, rounded
from gearnet.gears.cylindrical.cutter import Cutter, cutter_for
from gearnet.gears.cylindrical.involute import angle_of_involute, involute
from gearnet.machine.stages import Planets, Stage
from gearnet.model.kinds import KINDS, Kind

Geometry = TypeVar("Geometry", bound="ReferenceGeometry")
Part = TypeVar("Part", bound=Hashable)
Fact = TypeVar("Fact")


class Changes(NamedTuple):
    """Numbers or arrays that replace the train's own values."""

    teeth: Mapping[str, Any]
    modules: Mapping[str, Any]
    planet_counts: Mapping[str, Any]
    """By the first link of each group of planets."""


class FreeModule(NamedTuple):
    """The size of the teeth of a gear for which the train gives no module."""

    scale: float
    """Its module, as a multiple of that of the gear `unit`."""
    unit: str


def remembered(derive: Callable[[Geometry, Part], Fact]) -> Callable[[Geometry, Part], Fact]:
    """Make a geometry work out a fact only once for each gear, mesh or group of planets."""
    name = derive.__qualname__

    @wraps(derive)
    def recall(geometry: Geometry, part: Part) -> Fact:
        fact: Fact | None = geometry.known.get((name, part))
        if fact is None:
            fact = geometry.known[name, part] = derive(geometry, part)
        return fact

    return recall


class ReferenceGeometry:
    """Lengths are in mm, or in modules where no module is given. Angles are in radians."""

    def __init__(
        self, stage: Stage, changes: Changes, free_modules: Mapping[str, FreeModule]
    ) -> None:
        self.stage = stage
        self.train = stage.train
        self.changes = changes
        self.free_modules = free_modules
        """The sizes of gears without a module. If it is empty, they are all taken as 1."""
        self.known: dict[tuple[str, Hashable], Any] = {}

    def sized(self, *gears: str) -> bool:
        """Whether lengths on these gears are in mm."""
        for gear in gears:
            if self.train.gears[gear].module is None and gear not in self.changes.modules:
                return False
        return True

    def comparable(self, *gears: str) -> bool:
        """Whether lengths on these gears are all in the same unit."""
        units: set[str | None] = set()
        for gear in gears:
            if self.sized(gear):
                units.add(None)
            elif gear in self.free_modules:
                units.add(self.free_modules[gear].unit)
            else:
                units.add("")
        return len(units) == 1

    def count(self, planets: Planets) -> int:
        count: int = self.changes.planet_counts.get(planets.links[0], planets.count)
        return count

    def teeth(self, gear: str) -> int:
        teeth: int = self.changes.teeth.get(gear, self.train.gears[gear].teeth or 0)
        return teeth

    def side(self, gear: str) -> int:
        """The sign of ISO 21771: −1 for an internal gear, and otherwise 1."""
        return -1 if self.train.gears[gear].internal else 1

    def kind(self, mesh: str) -> Kind:
        return KINDS[self.train.meshes[mesh].kind]

    def is_belt_axis(self, mesh: str) -> bool:
        """Whether a rack mesh stands for a pulley on a toothed belt, as its `pitch` shows."""
        return self.kind(mesh).rack and bool(self.train.gears[self.pair(mesh)[0]].pitch)

    def has_involutes(self, mesh: str) -> bool:
        """Whether a mesh is a cylindrical involute pair, or a pinion on a rack."""
        kind = self.kind(mesh)
        return kind.involute or (kind.rack and not self.is_belt_axis(mesh))

    @cached_property
    def involute_gears(self) -> Collection[str]:
        """The cylindrical involute gears, which include a rack's pinion."""
        gears: dict[str, None] = {}
        for gear, meshes in self.stage.meshes_of_gear.items():
            if self.train.gears[gear].teeth and any(map(self.has_involutes, meshes)):
                gears[gear] = None
        return gears

    @remembered
    def module(self, gear: str) -> Value:
        """The normal module."""
        module: Value | None = self.changes.modules.get(gear)
        if module is not None:
            return module
        if gear in self.free_modules:
            return self.free_modules[gear].scale
        return float(self.train.gears[gear].module or 1)

    @remembered
    def angles(self, gear: str) -> tuple[float, float]:
        """The normal pressure angle and the helix angle."""
        part = self.train.gears[gear]
        return math.radians(part.pressure_angle), abs(math.radians(part.helix_angle))

    @remembered
    def cutter(self, gear: str) -> Cutter:
        return cutter_for(*self.angles(gear))

    def pressure_angle(self, gear: str) -> float:
        """The transverse pressure angle."""
        return self.cutter(gear).transverse

    def transverse_module(self, gear: str) -> Value:
        """The reference diameter for each tooth."""
        return self.module(gear) / self.cutter(gear).cos_helix

    @remembered
    def radius(self, gear: str) -> Value:
        """The radius of the reference circle."""
        return self.teeth(gear) * (self.transverse_module(gear) / 2)

    @remembered
    def base_radius(self, gear: str) -> Value:
        return self.radius(gear) * math.cos(self.pressure_angle(gear))

    def least_shift(self, gear: str) -> Value:
        """The shift below which the cutter undercuts an external gear."""
        return self.cutter(gear).least_shift(self.teeth(gear))

    @remembered
    def pair(self, mesh: str) -> tuple[str, str]:
        """A mesh's gears, with an internal one or a rack second."""
        first, second = self.train.meshes[mesh].gears
        if self.train.gears[first].internal or not self.train.gears[first].teeth:
            return second, first
        return first, second

    @remembered
    def teeth_sum(self, mesh: str) -> Value:
        """The sum of the teeth. It is negative for an internal pair."""
        first, second = self.pair(mesh)
        if self.side(second) < 0:
            return self.teeth(first) - self.teeth(second)
        return self.teeth(first) + self.teeth(second)

    def distance_per_tooth(self, mesh: str) -> Value:
        """The reference centre distance for each tooth of `teeth_sum`."""
        first, second = self.pair(mesh)
        return self.side(second) * self.transverse_module(first) / 2

    @remembered
    def reference_distance(self, mesh: str) -> Value:
        """The centre distance without shift, or NaN if a ring is no larger than its pinion."""
        distance = self.teeth_sum(mesh) * self.distance_per_tooth(mesh)
        if self.side(self.pair(mesh)[1]) < 0:
            return positive(distance)
        return distance

    def base_distance(self, mesh: str) -> Value:
        """The distance at which the base circles touch, which no shift can go below."""
        return self.reference_distance(mesh) * math.cos(self.pressure_angle(self.pair(mesh)[0]))

    def stated_distance(self, mesh: str) -> float | None:
        """The centre distance that the train gives, if there is a module to compare it with."""
        stated = self.train.meshes[mesh].centre_distance
        if stated is not None and self.sized(*self.pair(mesh)):
            return float(stated)
        return None

    def distance_with(self, mesh: str, shift_sum: Value) -> Value:
        """The centre distance without backlash for a shift sum, or NaN if there is none."""
        if not anywhere(shift_sum != 0) or not self.kind(mesh).involute:
            return self.reference_distance(mesh)
        cutter = self.cutter(self.pair(mesh)[0])
        teeth_sum = self.reference_distance(mesh) / self.distance_per_tooth(mesh)  # NaN, never 0
        gain = 2 * math.tan(cutter.normal) * shift_sum / teeth_sum
        working_angle = angle_of_involute(involute(cutter.transverse) + gain)
        return self.base_distance(mesh) / cos(working_angle)

    def shift_sum_at(self, mesh: str, distance: Value) -> Value:
        """The shift sum that makes a pair run at a distance, or NaN if none can."""
        cutter = self.cutter(self.pair(mesh)[0])
        working_angle = acos(self.base_distance(mesh) / positive(distance))
        gain = involute(working_angle) - involute(cutter.transverse)
        return rounded(gain * self.teeth_sum(mesh) / (2 * math.tan(cutter.normal)), 10)
