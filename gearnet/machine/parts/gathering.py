"""Gathering the joined members of a model into parts, and standing its clusters in a row."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearnet.files.spelling import UniqueNames
from gearnet.machine.parts.clearance import EPSILON
from gearnet.machine.parts.joins import Stack
from gearnet.machine.parts.members import Member
from gearnet.machine.parts.model import PartsModel, require_few_teeth
from gearnet.machine.parts.parts import Cylinder, Helix, Part, PlacedGear
from gearnet.machine.resolved import machine_of
from gearnet.model.parts import FRAME

_BETWEEN_CLUSTERS = 0.1  # of the radius of the larger one


class PartList:
    """The rigid pieces of a model."""

    def __init__(self, model: PartsModel, *, has_teeth: bool = True) -> None:
        """A mere likeness needs no relieved tips."""
        self._has_teeth = has_teeth
        self.model = model
        self._names = UniqueNames()
        self._members_of_link = Counter(
            member.link for stack in model.stacks.values() for member in stack.heights
        )
        self.parts: list[Part] = []
        self.origins: dict[str, complex] = {}
        """Where the origin of each cluster stands. The clusters form a row along x."""
        self.right_edge = 0.0
        """No part reaches beyond this x."""
        for cluster, stack in model.stacks.items():
            self._add_cluster(cluster, stack)

    def seats(self, link: str) -> list[complex]:
        """Where the copies of a link's axis stand. There are none if no part is in its cluster."""
        plan = self.model.plan
        axis = plan.train.mechanism.axes.of_link[link]
        origin = self.origins.get(plan.cluster.get(axis, ""))
        if origin is None:
            return []
        return [origin + seat for seat in plan.seats[axis]]

    def _add_cluster(self, cluster: str, stack: Stack) -> None:
        self._middles: dict[str, list[float]] = {}
        """For each chain of gears, the middle of each of its layers."""
        for layer, heights in zip(stack.layers, stack.layer_heights, strict=True):
            if layer[0].is_gear:
                chain = self.model.toothing.teeth[layer[0].name].chain
                self._middles.setdefault(chain, []).append(heights.middle)
        parts = []
        radius = 0.0
        for piece in dict.fromkeys(stack.pieces.groups(stack.heights).values()):
            copies = list(self._parts(piece, stack))
            parts += copies
            radius = max(radius, self.model.clearances.farthest(piece[0].axis) + copies[0].reach)
        origin = 0.0
        if self.origins:
            origin = self.right_edge + radius * (1 + _BETWEEN_CLUSTERS)
        self.origins[cluster] = complex(origin)
        self.right_edge = origin + radius
        self.parts += [replace(part, at=part.at + origin) for part in parts]

    def _parts(self, piece: Sequence[Member], stack: Stack) -> Iterator[Part]:
        """Each copy of some joined members."""
        plan = self.model.plan
        link = piece[0].link
        seats = plan.seats[piece[0].axis]
        if piece[0].is_rack:
            seats = tuple(wheel.at for wheel in plan.wheels(piece[0].name))
        plates = [Cylinder(stack.radii[m], stack.heights[m]) for m in piece if not m.is_gear]
        tubes = [Cylinder(tube.footprint.radii, tube.heights) for tube in stack.tubes_of(piece)]
        own_pins = [pin for pin in stack.pins if pin.owner in piece] if plates else []
        name = self._name(piece)
        for copy, at in enumerate(seats):
            pins = []
            for pin in own_pins:
                pin_seats = plan.seats[pin.footprint.axis]
                each = len(pin_seats) // len(seats)
                for seat in pin_seats[copy * each : (copy + 1) * each]:
                    pins.append(Cylinder(pin.footprint.radii, pin.heights, seat - at))
            yield Part(
                name=self._names.unique(name if len(seats) == 1 else f"{name} {copy + 1}"),
                link=link,
                copy=copy * plan.train.mechanism.bearings.copies[link] // len(seats),
                at=at,
                gears=tuple(self._gear(m, copy, stack) for m in piece if m.is_gear),
                plates=tuple(plates),
                pins=tuple(pins),
                tubes=tuple(tubes),
            )

    def _name(self, piece: Sequence[Member]) -> str:
        """The link's name. If the link has other parts too, what this one holds is added."""
        link = piece[0].link
        if link != FRAME and self._members_of_link[link] == len(piece):
            return link
        gears = [member.name for member in piece if member.is_gear]
        return " ".join([link, *(gears or ["plate"])])

    def _gear(self, member: Member, copy: int, stack: Stack) -> PlacedGear:
        model = self.model
        name = member.name
        teeth = model.toothing.teeth[name]
        slope = teeth.hand * math.tan(model.plan.gears[name].helix)
        gear = PlacedGear(
            name,
            machine_of(model.train).stage_of(name),
            teeth,
            Helix(slope, tuple(self._middles[teeth.chain]), teeth.herringbone),
            stack.heights[member],
            stack.radii[member],
            model.timing.phases[model.plan.wheels(name)[copy]],
        )
        if not member.is_rack:
            relief = model.reliefs.get(name) if self._has_teeth else None
            return replace(gear, relief=relief) if relief and relief.leaves_a_tip else gear
        seat = model.plan.racks[name]
        length = model.settings.rack_length or gear.pitch * model.plan.gears[seat.pinion].teeth
        require_few_teeth(model.train, length / gear.pitch)
        return replace(gear, rack=seat, length=length)

    def lengthened_gears(self) -> dict[str, float]:
        """The gears that are wider than their `face_width`, because they span several layers."""
        widths = {}
        for stack in self.model.stacks.values():
            for member, heights in stack.heights.items():
                if heights.size > member.width + EPSILON:
                    widths[member.name] = heights.size
        return widths
