"""The train as a tree of rigid bodies, with one body and one joint for each copy of each link.

A body hangs on the link that holds its axis. So the joint of a shaft, or of a sleeve on one, turns
at the speed that `solve` gives, and that of a planet at its spin on the carrier. A body turns about
its own z axis. A tilted one is set at right angles to its carrier, with z pointing outwards.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, cycle
from typing import NamedTuple

from gearnet.errors import listed
from gearnet.exporting.result import ExportedPart
from gearnet.files.spelling import UniqueNames, number
from gearnet.machine.assembling import assumed_belts
from gearnet.machine.parts.gathering import PartList
from gearnet.machine.parts.model import PartsModel
from gearnet.machine.parts.parts import Part
from gearnet.machine.resolved import machine_of
from gearnet.mechanics.rigid_bodies import Dynamics
from gearnet.model.parts import FRAME

M_PER_MM = 0.001

_NOMINAL_RADIUS = 20.0  # mm, for the size of what the description gives no size for
_NOMINAL_MASS = 0.1  # kg, for a body whose centre stands still, so that its mass does not count
_THIN_DISC = 0.5 + 1e-9  # a shade over a half, so that rounding leaves a possible rigid body
_FAR = 1000.0  # m; a stand-in mass is what would have the stand-in inertia at this radius

Vector = tuple[float, float, float]

_GREY = (0.6, 0.6, 0.6)  # of the frame
_COLOURS = (
    (0.90, 0.62, 0.0),
    (0.34, 0.71, 0.91),
    (0.0, 0.62, 0.45),
    (0.80, 0.47, 0.65),
    (0.0, 0.45, 0.70),
    (0.84, 0.37, 0.0),
)


class Shape(NamedTuple):
    """A plain likeness of a gear or a plate, in mm in its body's frame."""

    name: str
    centre: Vector
    height: float
    radius: float = 0.0
    """That of a cylinder; 0 for a box."""
    box: complex = 0j
    """The sides of a box along x and y."""


@dataclass
class Body:
    """One copy of a link."""

    name: str
    """Also the name of its joint."""
    link: str
    copy: int
    at: complex = 0j
    """Its origin in its parent, in mm."""
    tilt: float | None = None
    """If it is tilted, the angle in its parent's x-y plane at which its z axis points."""
    slide: complex | None = None
    """If it slides, the direction in which it does."""
    mass: float = 0.0
    inertia: float = 0.0
    """About its own axis."""
    parts: list[tuple[Part, complex]] = field(default_factory=list)
    """Each of its parts, and where that has its origin."""
    shapes: list[Shape] = field(default_factory=list)
    children: list["Body"] = field(default_factory=list)

    @property
    def position(self) -> Vector:
        return self.at.real * M_PER_MM, self.at.imag * M_PER_MM, 0.0

    @property
    def roll_pitch_yaw(self) -> Vector:
        """Its turn in its parent, about the parent's x, y and z in that order."""
        return (0.0, 0.0, 0.0) if self.tilt is None else (0.0, math.pi / 2, self.tilt)

    @property
    def axis(self) -> Vector:
        return (0.0, 0.0, 1.0) if self.slide is None else (self.slide.real, self.slide.imag, 0.0)

    @property
    def inertias(self) -> Vector:
        """About x, y and z. It is taken as a thin disc, as `reflected_inertia` takes it."""
        return self.inertia * _THIN_DISC, self.inertia * _THIN_DISC, self.inertia


class Bodies:
    """The tree, which starts at `frame`."""

    def __init__(self, dynamics: Dynamics, made: PartList | None = None) -> None:
        """Without parts that are `made`, the bodies get mere likenesses of them."""
        self._dynamics = dynamics
        self._train = train = dynamics.train
        self.made = made or PartList(PartsModel(train, dynamics.case), has_teeth=False)
        self._plan = self.made.model.plan
        self._machine = machine_of(self._plan.train)
        self._stand_ins = dynamics.stand_ins()
        self._free_x = self.made.right_edge
        self._spare_seats: dict[str, complex] = {}
        self._guessed: list[str] = []
        self._shapeless: list[str] = []

        # The first copy of each link has the link's own name, whatever other links are called.
        self.names = UniqueNames(reserved=[FRAME])
        first_names = {link: self.names.unique(link) for link in train.links}
        self.frame = Body(FRAME, FRAME, 0)
        self.copies: dict[str, list[Body]] = {FRAME: [self.frame]}
        for link in train.mechanism.bearings.depth:
            if link != FRAME:
                self._add_copies(link, first_names[link])
        self._add_likenesses()
        self._colours = dict(zip(self.copies, chain([_GREY], cycle(_COLOURS)), strict=False))

    def colour(self, link: str) -> Vector:
        """The red, green and blue of a link."""
        return self._colours[link]

    def joint_factors(self, factors: Mapping[str, float]) -> dict[str, float]:
        """A sum of link speeds, as a sum of the speeds of the joints of their first copies."""
        mechanism = self._train.mechanism
        waiting = dict(factors)
        joints = {}
        while waiting:
            link = max(waiting, key=mechanism.bearings.depth.__getitem__)
            factor = waiting.pop(link)
            if abs(factor) > 1e-12 * max(map(abs, factors.values())):
                joints[self.copies[link][0].name] = factor
            for other, sign in self.joint_speed(link).items():
                if other != link:
                    waiting[other] = waiting.get(other, 0.0) - sign * factor
        return joints

    def joint_speed(self, link: str) -> Mapping[str, int]:
        """The speed of a link's joint, as a sum of link speeds."""
        mechanism = self._train.mechanism
        return mechanism.relative(link, mechanism.axis_carriers[link])

    def walk(self, body: Body | None = None) -> Iterator[Body]:
        """The bodies below one, each before its children."""
        for child in (body or self.frame).children:
            yield child
            yield from self.walk(child)

    def summary(self) -> list[ExportedPart]:
        gears: dict[str, list[str]] = defaultdict(list)
        for name, gear in self._train.gears.items():
            gears[gear.link].append(name)
        found = []
        for link in self._train.links:
            found += [
                ExportedPart(body.name, link, tuple(gears[link])) for body in self.copies[link]
            ]
        return found

    def notes(self) -> Iterator[str]:
        if self._guessed or len(self.made.model.stacks) > 1:
            links = f" of {listed(dict.fromkeys(self._guessed))}" if self._guessed else ""
            yield (
                f"The description does not fix the place of every axis{links}, so those are "
                "nominal. Fixed shafts are all drawn parallel. This changes no speed or torque."
            )
        for assembly in self._plan.assemblies:
            for mesh in assumed_belts(assembly):
                yield f"No `centre_distance` is given for {mesh}, so one is assumed."
        if self._shapeless:
            yield f"The size of {listed(self._shapeless)} is not known, so it is given no shape."

    def _add_copies(self, link: str, first_name: str) -> None:
        train = self._train
        mechanism = train.mechanism
        parents = self.copies[mechanism.axis_carriers[link]]
        count = mechanism.bearings.copies[link]
        self.copies[link] = []
        for copy in range(count):
            name = self.names.unique(f"{link}_{copy + 1}") if copy else first_name
            body = Body(name, link, copy)
            parent = parents[copy * len(parents) // count]
            self._place(body, parent, count // len(parents))
            self._weigh(body)
            parent.children.append(body)
            self.copies[link].append(body)

    def _seat(self, link: str, copy: int) -> complex | None:
        """Where the machine has the axis of a copy of a link, if it has it."""
        if link == FRAME:
            return 0j
        mechanism = self._train.mechanism
        seats = self.made.seats(link)
        if not self._train.turns(link):
            return self._seat(mechanism.axis_carriers[link], 0)
        if not seats:
            return None
        return seats[copy * len(seats) // mechanism.bearings.copies[link]]

    def _place(self, body: Body, parent: Body, siblings: int) -> None:
        train = self._train
        link = body.link
        if not train.turns(link):
            body.slide = self._slide_direction(link)
            return
        axis = self._plan.train.mechanism.axes.of_link[link]
        own, parents = self._seat(link, body.copy), self._seat(parent.link, parent.copy)
        is_placed = not train.turns(parent.link)
        if own is not None and not is_placed:
            is_placed = self._plan.orbit_centre(axis) is not None
        if own is not None and parents is not None and is_placed:
            body.at = own - parents
        else:
            self._guessed.append(link)
            body.at = self._nominal_place(axis, parent, body.copy % siblings, siblings)
        if train.turns(parent.link):
            radius = self._machine.orbit(link)
            if radius is not None:
                body.at = cmath.rect(radius, cmath.phase(body.at))
            if self._is_tilted(link, parent.link):
                body.tilt = cmath.phase(body.at)

    def _is_tilted(self, link: str, carrier: str) -> bool:
        """A sleeve on a tilted link is tilted with it."""
        mechanism = self._train.mechanism
        return not mechanism.directions.tilted.isdisjoint(mechanism.bearings.path(link, carrier))

    def _nominal_place(self, axis: str, parent: Body, copy: int, count: int) -> complex:
        if self._train.turns(parent.link):
            return cmath.rect(_NOMINAL_RADIUS, math.tau * copy / count)
        size = 2 * self._nominal_size(axis)
        if axis not in self._spare_seats:
            self._spare_seats[axis] = complex(self._free_x + 0.6 * size if self._free_x else 0)
            self._free_x = self._spare_seats[axis].real + 0.6 * size
        return self._spare_seats[axis] + 1j * size * copy

    def _nominal_size(self, axis: str) -> float:
        gears = self._plan.gears_on_axis.get(axis, ())
        return max([_NOMINAL_RADIUS, *(self._pitch_radius(gear) or 0.0 for gear in gears)])

    def _pitch_radius(self, name: str) -> float | None:
        """None for a worm, a screw or a rack. Without a module, it is for a module of 1 mm."""
        gear = self._machine.gear(name)
        return gear.radius if gear is not None and gear.radius > 0 else None

    def _slide_direction(self, link: str) -> complex:
        """The direction in which a slide rolls properly on its pinion; otherwise along x."""
        train = self._train
        for rack, seat in self._plan.racks.items():
            along = 1j * seat.side * train.mesh_sign(seat.mesh)
            if train.gears[rack].link == link:
                return along
            if train.circuits[seat.mesh].carrier == link:
                return -along
        return 1

    def _weigh(self, body: Body) -> None:
        train = self._train
        link = body.link
        given = self._dynamics.given_inertia(link) or self._stand_ins[link]
        if not train.turns(link):
            body.mass = given
            body.inertia = given * (_NOMINAL_RADIUS * M_PER_MM) ** 2
            if train.mechanism.orbits(link):
                body.inertia = max(given / _FAR**2, 1e-14)
            return
        body.inertia = given
        body.mass = float(train.links[link].mass or 0)
        if not body.mass and train.mechanism.axis_carriers[link] == FRAME:
            body.mass = _NOMINAL_MASS
        elif not body.mass:
            body.mass = max(given / _FAR, 1e-14)

    def _add_likenesses(self) -> None:
        """Give each body its parts, and a plain shape for each of its gears and plates."""
        for part in self.made.parts:
            body = self.copies[part.link][part.copy]
            offset = part.at - (self._seat(part.link, part.copy) or 0j)
            body.parts.append((part, offset))
            body.shapes += _shapes(part, offset)
        for gear in self._plan.left_out:
            link = self._train.gears[gear].link
            if link == FRAME:
                continue
            radius = self._pitch_radius(gear)
            if radius is None:
                self._shapeless.append(gear)
                continue
            for body in self.copies[link]:
                height = radius / 5
                level = max((s.centre[2] + s.height for s in body.shapes), default=0.0)
                body.shapes.append(Shape(gear, (0.0, 0.0, level), height, radius))


def _shapes(part: Part, offset: complex) -> Iterator[Shape]:
    """A cylinder on the pitch circle of each gear, and a bar for a rack."""
    for gear in part.gears:
        heights = gear.heights
        if gear.rack is None:
            centre = offset.real, offset.imag, heights.middle
            yield Shape(gear.name, centre, heights.size, gear.geometry.radius)
            continue
        depth = 3 * gear.module
        at = offset + gear.rack.side * (gear.pinion.radius + depth / 2)
        box = complex(gear.length, depth) if gear.rack.side.imag else complex(depth, gear.length)
        yield Shape(gear.name, (at.real, at.imag, heights.middle), heights.size, box=box)
    for cylinder in part.plates + part.pins:
        at = offset + cylinder.at
        centre = at.real, at.imag, cylinder.heights.middle
        if cylinder.radii.high > 0:
            yield Shape(part.name, centre, cylinder.heights.size, cylinder.radii.high)


def numbers(values: tuple[float, ...] | list[float], scale: float = 1.0) -> str:
    """Numbers as the text of an XML attribute."""
    return " ".join(number(value * scale) for value in values)
