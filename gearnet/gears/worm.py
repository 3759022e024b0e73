"""Worms and lead screws. Their starts and their pitch say nothing of their diameter."""

from gearnet.algebra.numeric import Value
from gearnet.gears.gear import GearGeometry, RoundGear
from gearnet.gears.mesh import MeshGeometry
from gearnet.model.parts import Gear


def is_smaller(gear: Gear, mate: Gear, is_first: bool) -> bool:
    """Whether a gear is the worm, the screw or the pinion of its mesh. In a tie, the first is."""
    if not (gear.teeth and mate.teeth):
        return bool(gear.teeth)
    if gear.teeth == mate.teeth:
        return is_first
    return gear.teeth < mate.teeth


class WormMesh(MeshGeometry):
    """A worm and its wheel."""

    @classmethod
    def gear_class(cls, gear: Gear, mate: Gear, is_first: bool) -> type[GearGeometry]:
        return GearGeometry if is_smaller(gear, mate, is_first) else RoundGear

    def measured_gear(self, driver: GearGeometry) -> GearGeometry:
        return self.larger_gear


class ScrewMesh(MeshGeometry):
    """A screw in its nut. Its thrust is the force on the nut, and it has no tooth force."""

    has_module = False

    @classmethod
    def gear_class(cls, gear: Gear, mate: Gear, is_first: bool) -> type[GearGeometry]:
        return GearGeometry

    @property
    def pitch(self) -> Value | None:
        lead = self.pinion.part.lead
        return float(lead) if lead else None
