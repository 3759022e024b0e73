"""The parts of the machine. Each is described round its own axis, at its height in the machine."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.gear import GearGeometry
from gearnet.machine.parts.clearance import Interval
from gearnet.machine.parts.plan import RackSeat
from gearnet.machine.parts.teeth import Teeth
from gearnet.machine.stage_geometry import StageGeometry

if TYPE_CHECKING:
    from gearnet.machine.parts.relief import Relief  # it imports NumPy


class Helix(NamedTuple):
    """How far along the pitch line the teeth of a chain of gears have moved at each height.

    All the gears of a chain follow one helix, so they mate at every height that they share.
    """

    slope: float
    """The tangent of the helix angle. It is positive for a right hand."""
    middles: tuple[float, ...]
    """The middle of each layer of the chain. The phases hold at the first."""
    herringbone: bool
    """Whether the teeth turn back at the middle of each layer. The hand is that below it."""

    def advance(self, height: float) -> float:
        """In mm, anticlockwise."""
        if self.herringbone:
            return -self.slope * min(abs(height - middle) for middle in self.middles)
        return self.slope * (height - self.middles[0])

    def corners(self, heights: Interval) -> list[float]:
        """The two faces of a gear, and the heights between them at which its teeth turn back."""
        turns = []
        if self.herringbone:
            between = [(lower + upper) / 2 for lower, upper in pairwise(self.middles)]
            turns = sorted([*self.middles, *between])
        margin = heights.size * 1e-6
        inside = [turn for turn in turns if heights.low + margin < turn < heights.high - margin]
        return [heights.low, *inside, heights.high]


@dataclass(frozen=True)
class PlacedGear:
    """One copy of a gear or a rack."""

    name: str
    stage: StageGeometry
    teeth: Teeth
    helix: Helix
    heights: Interval
    radii: Interval
    """From the bore to the tips, or from a ring's tips to the outside of its rim."""
    phase: float
    relief: "Relief | None" = None
    rack: RackSeat | None = None
    length: float = 0.0
    """The least length of a rack."""

    @property
    def geometry(self) -> GearGeometry:
        return self.stage.gears[self.name]

    @property
    def pinion(self) -> CylindricalGear:
        """The gear that a rack lies against."""
        assert self.rack is not None
        return self.stage.cylindrical_gears[self.rack.pinion]

    @property
    def is_ring(self) -> bool:
        return self.geometry.side < 0

    @property
    def module(self) -> float:
        return self.geometry.module

    @property
    def pitch(self) -> float:
        """From tooth to tooth, in the plane of rotation."""
        return self.geometry.pitch

    @property
    def reach(self) -> float:
        """No point of it is farther than this from the origin of its part."""
        if self.rack is None:
            return self.radii.high
        # The margin covers a rack's back, its odd teeth and the slant of its ends.
        margin = 8 * self.module + abs(self.helix.slope) * self.heights.size
        return math.hypot(self.pinion.radius, self.length / 2) + margin


class Cylinder(NamedTuple):
    """A plate, a pin, a hub or a drum. It is hollow if its radii start above 0."""

    radii: Interval
    heights: Interval
    at: complex = 0j


@dataclass(frozen=True)
class Part:
    """One rigid piece."""

    name: str
    link: str
    copy: int
    """Which copy of the link it belongs to, from 0."""
    at: complex
    """Where its origin stands in the machine. That of a rack is the centre of its pinion."""
    gears: tuple[PlacedGear, ...]
    plates: tuple[Cylinder, ...]
    pins: tuple[Cylinder, ...]
    tubes: tuple[Cylinder, ...]

    @property
    def cylinders(self) -> tuple[Cylinder, ...]:
        return self.plates + self.pins + self.tubes

    @property
    def reach(self) -> float:
        """No point of it is farther than this from its origin."""
        reaches = [gear.reach for gear in self.gears]
        reaches += [plate.radii.high for plate in self.plates]
        return max(reaches)

    @property
    def heights(self) -> Interval:
        all_heights = [gear.heights for gear in self.gears]
        all_heights += [cylinder.heights for cylinder in self.cylinders]
        return Interval(min(h.low for h in all_heights), max(h.high for h in all_heights))
