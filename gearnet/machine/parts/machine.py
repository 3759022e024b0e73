"""Putting the machine together."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from gearnet import limits
from gearnet.errors import InputError, listed
from gearnet.files.spelling import UniqueNames
from gearnet.machine.parts.clearance import EPSILON, Clearances
from gearnet.machine.parts.joins import Stack
from gearnet.machine.parts.members import Layer, Member, Members
from gearnet.machine.parts.parts import Cylinder, Helix, Part, PlacedGear
from gearnet.machine.parts.plan import lay_out
from gearnet.machine.parts.relief import reliefs
from gearnet.machine.parts.settings import Settings
from gearnet.machine.parts.stacking import best_stack
from gearnet.machine.parts.teeth import toothing
from gearnet.machine.parts.timing import time_wheels
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

_BETWEEN_CLUSTERS = 0.1  # of the radius of the larger one


class Machine:
    """The parts of a train, each in its place and in phase."""

    def __init__(self, train: Train, open_meshes: Collection[str], settings: Settings) -> None:
        _require_few_enough(train)
        self.train = train
        self._settings = settings
        self.plan = plan = lay_out(train, open_meshes)
        self._clearances = Clearances(plan)
        self.toothing = toothing(plan)
        self.reliefs = reliefs(plan, self.toothing)
        self._timing = time_wheels(plan)
        self.members = Members(plan, self._clearances, settings)
        self._names = UniqueNames()

        layers_of_cluster: dict[str, list[Layer]] = {}
        for layer in self.members.layers:
            layers_of_cluster.setdefault(plan.cluster[layer[0].axis], []).append(layer)
        self.stacks = {
            cluster: best_stack(layers, self.members, self._clearances, settings.loose)
            for cluster, layers in layers_of_cluster.items()
        }
        self.parts: list[Part] = []
        self.origins: dict[str, complex] = {}
        """Where the origin of each cluster stands. The clusters form a row along x."""
        self.right_edge = 0.0
        """No part reaches beyond this x."""
        for cluster, stack in self.stacks.items():
            self._add_cluster(cluster, stack)

    @property
    def faults(self) -> list[str]:
        """Clauses that say why the parts would not run together."""
        faults = self.toothing.faults + self._timing.faults
        for gear, relief in self.reliefs.items():
            if not relief.leaves_a_tip:
                faults.append(
                    f"the tips of {gear} would run into {listed(relief.mates)} "
                    "(try `shorten_tips = true`, or another `tip_diameter`)"
                )
        for stack in self.stacks.values():
            for first, second in stack.collisions:
                faults.append(f"{first.name} and {second.name} would hit each other")
        return list(dict.fromkeys(faults))

    def seats(self, axis: str) -> list[complex]:
        """Where the copies of an axis stand. There are none if no part is in its cluster."""
        origin = self.origins.get(self.plan.cluster.get(axis, ""))
        if origin is None:
            return []
        return [origin + seat for seat in self.plan.seats[axis]]

    def _add_cluster(self, cluster: str, stack: Stack) -> None:
        pieces = list(dict.fromkeys(stack.pieces.groups(stack.heights).values()))
        parts = []
        radius = 0.0
        for piece in pieces:
            copies = list(self._parts(piece, stack))
            parts += copies
            radius = max(radius, self._clearances.farthest(piece[0].axis) + copies[0].reach)
        origin = 0.0
        if self.origins:
            origin = self.right_edge + radius * (1 + _BETWEEN_CLUSTERS)
        self.origins[cluster] = complex(origin)
        self.right_edge = origin + radius
        self.parts += [replace(part, at=part.at + origin) for part in parts]

    def _parts(self, piece: Sequence[Member], stack: Stack) -> Iterator[Part]:
        """Each copy of some joined members."""
        plan = self.plan
        link = piece[0].link
        seats = plan.seats[piece[0].axis]
        if piece[0].is_rack:
            seats = tuple(wheel.at for wheel in plan.wheels(piece[0].name))
        plates = [Cylinder(stack.radii[m], stack.heights[m]) for m in piece if not m.is_gear]
        tubes = [Cylinder(z.footprint.radii, z.heights) for z in stack.tubes if z.owner in piece]
        name = self._name(piece)
        for copy, at in enumerate(seats):
            pins = []
            for pin in stack.pins:
                if pin.owner in piece:
                    pin_seats = plan.seats[pin.footprint.axis]
                    each = len(pin_seats) // len(seats)
                    for seat in pin_seats[copy * each : (copy + 1) * each]:
                        pins.append(Cylinder(pin.footprint.radii, pin.heights, seat - at))
            yield Part(
                name=self._names.unique(name if len(seats) == 1 else f"{name} {copy + 1}"),
                link=link,
                copy=copy * self.train.mechanism.bearings.copies[link] // len(seats),
                at=at,
                gears=tuple(self._gear(m, copy, stack) for m in piece if m.is_gear),
                plates=tuple(plates),
                pins=tuple(pins),
                tubes=tuple(tubes),
            )

    def _name(self, piece: Sequence[Member]) -> str:
        """The link's name. If the link has other parts too, what this one holds is added."""
        link = piece[0].link
        own = [m for stack in self.stacks.values() for m in stack.heights if m.link == link]
        if link != FRAME and len(own) == len(piece):
            return link
        gears = [member.name for member in piece if member.is_gear]
        return " ".join([link, *(gears or ["plate"])])

    def _gear(self, member: Member, copy: int, stack: Stack) -> PlacedGear:
        name = member.name
        geometry = self.plan.geometry[name]
        teeth = self.toothing.teeth[name]
        middles = []
        for layer, heights in zip(stack.layers, stack.layer_heights, strict=True):
            if any(m.is_gear and self.toothing.teeth[m.name].chain == teeth.chain for m in layer):
                middles.append(heights.middle)
        slope = teeth.hand * math.tan(geometry.angles(name)[1])
        helix = Helix(slope, tuple(middles), teeth.herringbone)
        phase = self._timing.phases[self.plan.wheels(name)[copy]]
        gear = PlacedGear(
            name, geometry, teeth, helix, stack.heights[member], stack.radii[member], phase
        )
        if not member.is_rack:
            relief = self.reliefs.get(name)
            return replace(gear, relief=relief) if relief and relief.leaves_a_tip else gear
        seat = self.plan.racks[name]
        length = self._settings.rack_length or gear.pitch * geometry.teeth(seat.pinion)
        require_few_teeth(self.train, length / gear.pitch)
        return replace(gear, rack=seat, length=length)

    def lengthened_gears(self) -> dict[str, float]:
        """The gears that are wider than their `face_width`, because they span several layers."""
        widths = {}
        for stack in self.stacks.values():
            for member, heights in stack.heights.items():
                if heights.size > member.width + EPSILON:
                    widths[member.name] = heights.size
        return widths


def require_few_teeth(train: Train, teeth: float) -> None:
    """Refuse a train whose outlines would take too long."""
    if teeth > limits.EXPORTED_TEETH:
        message = (
            f"the parts have {round(teeth):,} teeth, past the limit of {limits.EXPORTED_TEETH:,}. "
            "Export one stage at a time."
        )
        raise InputError(train.with_file_name(message))


def _require_few_enough(train: Train) -> None:
    copies = train.mechanism.bearings.copies
    wheels = sum(copies[gear.link] for gear in train.gears.values())
    teeth = sum(copies[gear.link] * (gear.teeth or 0) for gear in train.gears.values())
    require_few_teeth(train, teeth)
    size = max(wheels, sum(copies.values()) - 1)
    if size > limits.EXPORTED_PARTS:
        raise InputError(
            train.with_file_name(
                f"with its copies, the train has {size:,} gears or links, past the limit of "
                f"{limits.EXPORTED_PARTS:,} for this format. Export one stage at a time."
            )
        )
