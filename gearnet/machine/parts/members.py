"""The gears and plates that parts are made of, and the layers in which they lie.

A layer is a slice of the machine across its axes. It holds either gears that mesh with each other,
or one plate. A long gear, such as the long planet of a Ravigneaux set, lies in several layers.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from gearnet.errors import listed
from gearnet.gears.cylindrical.cutter import ADDENDUM
from gearnet.machine.assembly import Assembly, gears_of
from gearnet.machine.parts.clearance import Clearances, Footprint, Interval
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.parts.settings import Settings

WALL = 3.5
"""In modules: the thickness of a ring's rim, of a plate, and of a drum or a long hub."""

_RACK_DEPTH = 3.5  # modules behind the datum line, as `geometry.outline` makes it
_RACK_RADIUS = 1e6  # modules; a ring this large is straight enough to stand for a rack
_NOMINAL_WIDTH = 8  # modules; for flat outlines and for pictures, which need no true width
_ROUND_A_PIN = 2  # modules of plate
_CLEARANCE = 0.1  # mm, and no more than this many modules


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


class Members:
    """The members of a machine."""

    def __init__(self, plan: AxisPlan, clearances: Clearances, settings: Settings) -> None:
        self._plan = plan
        self._clearances = clearances
        self._settings = settings
        self.notes: list[str] = []
        self.left_out: dict[str, str] = {}
        """The carriers that are not made, each with the reason."""
        self.mates = set()
        """The pairs of gears whose teeth are meant to be engaged."""
        for mesh in plan.meshes:
            if plan.is_in_mesh(mesh):
                self.mates.add(frozenset(plan.train.meshes[mesh].gears))

        pinned = [(assembly, self._pinned_axes(assembly)) for assembly in plan.assemblies]
        bores = self._bores([axis for _, axes in pinned for axis in axes])
        self.gears = {gear: self._gear(gear, bores.get(gear, 0.0)) for gear in plan.geometry}
        self.layers = self._gear_layers()
        """In a first order, which follows the file."""
        for assembly, axes in pinned:
            if axes:
                self._add_layer(self._plate(assembly, axes), after=assembly.gears)
        if not settings.loose:
            self._add_webs()

    def clearance(self, module: float) -> float:
        """The radial gap between parts that turn in each other."""
        if self._settings.clearance is not None:
            return self._settings.clearance
        return min(_CLEARANCE, _CLEARANCE * module)

    def _pinned_axes(self, assembly: Assembly) -> list[str]:
        """The axes of an assembly's planets, if its carrier can be made."""
        plan = self._plan
        axes = []
        for gear in assembly.gears:
            link = plan.train.gears[gear].link
            if gear in plan.geometry and assembly.is_planet(link):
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
        gears = []
        for gear in plan.geometry:
            part = plan.train.gears[gear]
            if part.teeth and not part.internal and plan.axis_of(gear) == axis:
                gears.append(gear)
        return gears

    def _bores(self, pinned_axes: Sequence[str]) -> dict[str, float]:
        """The diameter of each bore. Every gear on a pin has one."""
        plan = self._plan
        bores = {name: float(gear.bore) for name, gear in plan.train.gears.items() if gear.bore}
        chosen = {}
        for axis in pinned_axes:
            gears = self._external_gears(axis)
            lacking = [gear for gear in gears if gear not in bores]
            given = [bores[gear] for gear in gears if gear in bores]
            if given:
                bore = min(given)
            else:
                bore = _round_down(min(plan.geometry[gear].root_radius(gear) for gear in gears))
                chosen.update(dict.fromkeys(lacking, bore))
            bores.update(dict.fromkeys(lacking, bore))
        if chosen:
            sizes = listed(f"{gear} {bore:g} mm" for gear, bore in chosen.items())
            self.notes.append(f"No `bore` is given for the pins, so these were chosen: {sizes}.")
        return bores

    def _gear(self, name: str, bore: float) -> Member:
        plan = self._plan
        gear = plan.train.gears[name]
        geometry = plan.geometry[name]
        module = float(geometry.module(name))
        width = float(gear.face_width or _NOMINAL_WIDTH * module)
        if name in plan.racks:
            return Member(name, gear.link, self._rack_footprint(name), width, module)
        root = float(geometry.root_radius(name))
        tip = float(geometry.tip_radius(name))
        radii = Interval(tip, root + WALL * module) if gear.internal else Interval(bore / 2, tip)
        footprint = Footprint(plan.axis_of(name), radii)
        return Member(name, gear.link, footprint, width, module, root, is_ring=gear.internal)

    def _rack_footprint(self, rack: str) -> Footprint:
        seat = self._plan.racks[rack]
        geometry = self._plan.geometry[seat.pinion]
        module = geometry.module(seat.pinion)
        radius = _RACK_RADIUS * module
        datum = radius - geometry.radius(seat.pinion) - geometry.shifts[seat.pinion] * module
        radii = Interval(datum - _RACK_DEPTH * module, datum + ADDENDUM * module)
        return Footprint(self._plan.axis_of(rack), radii, seat.side * radius)

    def _gear_layers(self) -> list[Layer]:
        """Meshes that share a gear share a layer, unless other gears of theirs would touch."""
        plan = self._plan
        layers: list[Layer] = []
        for mesh in self._meshes_by_plane():
            layer = tuple(self.gears[gear] for gear in plan.train.meshes[mesh].gears)
            place = len(layers)
            for index, other in reversed(list(enumerate(layers))):
                if not set(layer).isdisjoint(other) and self._fit_together(layer, other):
                    layer = tuple(dict.fromkeys(layers.pop(index) + layer))
                    place = index
            layers.insert(place, layer)
        in_mesh = {member for layer in layers for member in layer}
        layers += [(member,) for member in self.gears.values() if member not in in_mesh]
        return self._in_hinted_order(layers)

    def _in_hinted_order(self, layers: list[Layer]) -> list[Layer]:
        """The layers that the file's `layout.order` names change places to follow it."""
        for row in self._plan.train.layout.order:
            named = []
            for gear in row:
                named += [layer for layer in layers if self.gears.get(gear) in layer]
            named = list(dict.fromkeys(named))
            places = sorted(layers.index(layer) for layer in named)
            for place, layer in zip(places, named, strict=True):
                layers[place] = layer
        return layers

    def _meshes_by_plane(self) -> list[str]:
        """The engaged meshes. Those that `check` takes to share a plane follow each other."""
        plan = self._plan
        engaged = [mesh for mesh in plan.meshes if plan.is_in_mesh(mesh)]
        ordered = []
        for mesh in engaged:
            stage = plan.geometry[gears_of(plan.train, [mesh])[0]].stage
            plane = next((plane for plane in stage.planes if mesh in plane), (mesh,))
            ordered += [other for other in plane if other in engaged]
        return list(dict.fromkeys(ordered))

    def _fit_together(self, first: Layer, second: Layer) -> bool:
        for one, other in product(first, second):
            if one in second or other in first or frozenset((one.name, other.name)) in self.mates:
                continue
            if self._clearances.touch(one.footprint, other.footprint):
                return False
        return True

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
        for member in dict.fromkeys(member for layer in self.layers for member in layer):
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
                self._add_layer(web, after=[ring.name])

    def _add_layer(self, plate: Member, after: Iterable[str]) -> None:
        gears = {self.gears[gear] for gear in after if gear in self.gears}
        last = max(index for index, layer in enumerate(self.layers) if gears & set(layer))
        self.layers.insert(last + 1, (plate,))


def _round_down(size: float) -> float:
    """The next round size below: 1 to 9 in whole steps, and then 10, 20 and so on."""
    step = 10.0 ** math.floor(math.log10(size))
    return math.floor(size / step) * step
