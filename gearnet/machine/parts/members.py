"""The gears and plates that parts are made of."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gearnet.gears.cylindrical.cutter import ADDENDUM
from gearnet.gears.cylindrical.outline import RACK_BACK
from gearnet.gears.gear import GearGeometry
from gearnet.machine.assembly import Assembly
from gearnet.machine.parts.clearance import Footprint, Interval
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.parts.settings import Settings, pin_clearance
from gearnet.machine.resolved import machine_of

WALL = 3.5
"""In modules: the thickness of a ring's rim, of a plate, and of a drum or a long hub."""

_RACK_RADIUS = 1e6  # modules; a ring this large is straight enough to stand for a rack
_NOMINAL_WIDTH = 8  # modules; for flat outlines and for pictures, which need no true width
_ROUND_A_PIN = 2  # modules of plate


@dataclass(frozen=True, eq=False)
class Member:
    """A gear or a plate, with all its copies."""

    name: str
    link: str
    footprint: Footprint
    """Its body and its teeth."""
    width: float
    module: float
    root: float | None = None
    """The radius of a round gear's root circle."""
    is_gear: bool = True
    is_ring: bool = False
    pins: Mapping[str, float] = field(default_factory=dict)
    """For a carrier's plate, the radius of its pin on each planet's axis."""

    @property
    def axis(self) -> str:
        return self.footprint.axis

    @property
    def radii(self) -> Interval:
        return self.footprint.radii

    @property
    def is_rack(self) -> bool:
        return self.is_gear and self.root is None

    @property
    def is_external(self) -> bool:
        return self.root is not None and not self.is_ring


Layer = tuple[Member, ...]
"""A slice of the machine across its axes: gears that mesh with each other, or one plate."""


class Members:
    """The members of a machine."""

    def __init__(self, plan: AxisPlan, settings: Settings) -> None:
        self._plan = plan
        self._settings = settings
        self.left_out: dict[str, str] = {}
        """The carriers that are not made, each with the reason."""
        self.chosen_bores: dict[str, float] = {}
        """The bores of the planets for which the file gives none."""
        self.mates = set()
        """The pairs of gears whose teeth are meant to be engaged."""
        for name, mesh in plan.meshes.items():
            if plan.is_in_mesh(name):
                self.mates.add(frozenset(mesh.gear_names))

        pinned = [(assembly, self._pinned_axes(assembly)) for assembly in plan.assemblies]
        for _, axes in pinned:
            for axis in axes:
                self._choose_bore(axis)
        self.gears = {name: self._gear(gear) for name, gear in plan.gears.items()}
        self.plates: dict[Member, list[Member]] = {}
        """Each carrier's plate and each web, with the gears that it belongs beside."""
        for assembly, axes in pinned:
            if axes:
                beside = [self.gears[gear] for gear in assembly.gears if gear in self.gears]
                self.plates[self._plate(assembly, axes)] = beside
        if not settings.loose:
            self._add_webs()

    def clearance(self, module: float) -> float:
        """The radial gap between parts that turn in each other."""
        if self._settings.clearance is not None:
            return self._settings.clearance
        return pin_clearance(module)

    def _pinned_axes(self, assembly: Assembly) -> list[str]:
        """The axes of an assembly's planets, if its carrier can be made."""
        plan = self._plan
        axes = []
        for gear in assembly.gears:
            link = plan.train.gears[gear].link
            if gear in plan.gears and assembly.is_planet(link):
                if plan.axis_of(gear) != assembly.seating.centre:
                    axes.append(plan.axis_of(gear))
        rings_only = [axis for axis in axes if not self._external_gears(axis)]
        if axes and assembly.seating.assumed:
            self.left_out[assembly.carrier] = "no mesh fixes the orbit of its planets"
            return []
        if rings_only:
            self.left_out[assembly.carrier] = f"{rings_only[0]} is a ring, with no bore for a pin"
            return []
        return list(dict.fromkeys(axes))

    def _external_gears(self, axis: str) -> list[str]:
        plan = self._plan
        made = [plan.gears[gear] for gear in plan.gears_on_axis[axis] if gear in plan.gears]
        return [gear.name for gear in made if gear.teeth and gear.side > 0]

    def _given_bore(self, gear: str) -> float | None:
        return machine_of(self._plan.train).stage_of(gear).stage.bores.get(gear)

    def _choose_bore(self, pinned_axis: str) -> None:
        """Every gear on a pin needs a bore."""
        gears = self._external_gears(pinned_axis)
        bore = _round_down(min(self._plan.gears[gear].root_radius for gear in gears))
        for gear in gears:
            if not self._given_bore(gear):
                self.chosen_bores[gear] = bore

    def _gear(self, gear: GearGeometry) -> Member:
        name, link, module = gear.name, gear.part.link, gear.module
        width = float(gear.part.face_width or _NOMINAL_WIDTH * module)
        if name in self._plan.racks:
            return Member(name, link, self._rack_footprint(name), width, module)
        if gear.side < 0:
            radii = Interval(gear.tip_radius, gear.root_radius + WALL * module)
        else:
            bore = self._given_bore(name) or self.chosen_bores.get(name, 0.0)
            radii = Interval(bore / 2, gear.tip_radius)
        footprint = Footprint(self._plan.axis_of(name), radii)
        return Member(name, link, footprint, width, module, gear.root_radius, is_ring=gear.side < 0)

    def _rack_footprint(self, rack: str) -> Footprint:
        seat = self._plan.racks[rack]
        pinion = self._plan.gears[seat.pinion]
        radius = _RACK_RADIUS * pinion.module
        datum = radius - pinion.radius - pinion.shift * pinion.module
        radii = Interval(datum - RACK_BACK * pinion.module, datum + ADDENDUM * pinion.module)
        return Footprint(self._plan.axis_of(rack), radii, seat.side * radius)

    def _plate(self, assembly: Assembly, axes: Sequence[str]) -> Member:
        """A carrier's plate: so far only the ring that its pins stand on."""
        module = max(self.gears[gear].module for gear in assembly.gears if gear in self.gears)
        pins = {}
        rings = []
        for axis in axes:
            gears = [self.gears[gear] for gear in self._external_gears(axis)]
            pins[axis] = min(gear.radii.low for gear in gears) - self.clearance(module)
            orbit = abs(assembly.seating.seats[axis][0])
            reach = pins[axis] + _ROUND_A_PIN * module
            rings.append(Interval(max(orbit - reach, 0.0), orbit + reach))
        radii = Interval(min(ring.low for ring in rings), max(ring.high for ring in rings))
        footprint = Footprint(assembly.seating.centre, radii)
        link = self._plan.holder(axes[0])
        return Member("plate", link, footprint, WALL * module, module, is_gear=False, pins=pins)

    def _add_webs(self) -> None:
        """Give a link a bare plate if it needs one to get from a ring to a smaller gear."""
        members_of_shaft: dict[tuple[str, str], list[Member]] = {}
        for member in (*self.gears.values(), *self.plates):
            members_of_shaft.setdefault((member.link, member.axis), []).append(member)
        for (link, axis), members in members_of_shaft.items():
            rings = [member for member in members if member.is_ring]
            roots = [member.root or 0.0 for member in members if member.is_external]
            if not rings or not roots or not all(member.is_gear for member in members):
                continue
            ring = min(rings, key=lambda ring: ring.radii.high)
            if max(roots) < ring.radii.high:
                footprint = Footprint(axis, Interval(ring.root or 0.0, ring.radii.high))
                web = Member("web", link, footprint, WALL * ring.module, ring.module, is_gear=False)
                self.plates[web] = [ring]


def _round_down(size: float) -> float:
    """The next round size below: 1 to 9 in whole steps, and then 10, 20 and so on."""
    step = 10.0 ** math.floor(math.log10(size))
    return math.floor(size / step) * step
