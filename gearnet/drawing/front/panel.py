"""The gears, belts and carrier of one plane, about the origin of the page."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, arc
from gearnet.drawing.front.animation import LinkShapes
from gearnet.drawing.front.planes import PanelPlane
from gearnet.drawing.palette import FAINT, INK, tint
from gearnet.gears.cylindrical.outline import rack_outline
from gearnet.machine.assembly import Wheel
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

OUTLINE_WIDTH = 0.9
OUT_OF_MESH_DASH = (5, 4)

_MOST_TEETH = 2500  # in one panel; more would make the file large and the animation slow
_LEAST_MODULE = 0.9  # in pixels; smaller teeth run together
_TOLERANCE = 0.012  # modules; how far a chord may lie from the true outline
_THINNING = 0.03  # modules off each tooth, so that the chords of mates never cross
_THIN = 0.5
_PITCH_CIRCLE_DASH = (7, 2, 1.5, 2)
_CHAIN_DASH = (12, 4, 2, 4)  # a chain line, as on assembly drawings
_RIM_ALLOWANCE = 1.06  # a ring's rim is this times its root radius, and one module more
_RIM_POINTS = 120
_BELT_RUN = 1.5  # each half of a straight run of belt, in pulley radii

# The greatest radii of small details, in pixels. They shrink on small gears.
_BORE = 9
_DOT = 2.2
_PIN = 6.0


def gear_fill(colour: str) -> str:
    return tint(colour, 0.3)


def extent(plane: PanelPlane) -> float:
    """The width of a plane, with all that its carrier sweeps."""
    assembly = plane.assembly
    if assembly.train.turns(assembly.carrier):
        return 2 * max(abs(wheel.at) + _outer_radius(plane, wheel) for wheel in plane.wheels)
    xs: list[float] = []
    ys: list[float] = []
    for wheel in plane.wheels:
        radius = _outer_radius(plane, wheel)
        xs += [wheel.at.real - radius, wheel.at.real + radius]
        ys += [wheel.at.imag - radius, wheel.at.imag + radius]
    return max(max(xs) - min(xs), max(ys) - min(ys))


def _outer_radius(plane: PanelPlane, wheel: Wheel) -> float:
    """The radius to the tips of a gear, to the rim of a ring, or to the ends of a rack."""
    gear = plane.assembly.geometry.gears[wheel.gear]
    if not gear.teeth:
        return max(abs(point) for point in _rack_points(plane))
    if gear.side < 0:
        return float(gear.root_radius * _RIM_ALLOWANCE + gear.module)
    if wheel in plane.phases:
        return float(gear.tip_radius)
    return float(gear.radius)


def _rack_points(plane: PanelPlane) -> list[complex]:
    """The outline of the plane's rack, or the two ends of its straight run of belt."""
    assert plane.pinion is not None
    geometry = plane.assembly.geometry
    if plane.has_straight_belt:
        radius = float(geometry.gears[plane.pinion].radius)
        return [complex(-_BELT_RUN, -1) * radius, complex(_BELT_RUN, -1) * radius]
    pinion = geometry.cylindrical_gears[plane.pinion]
    return rack_outline(pinion, _THINNING * pinion.module, _TOLERANCE)


@dataclass(frozen=True)
class FrontPanel:
    """One plane at one scale."""

    plane: PanelPlane
    scale: float
    """Pixels to a unit of length."""
    colours: Mapping[str, str]

    @property
    def geometry(self) -> StageGeometry:
        return self.plane.assembly.geometry

    @property
    def train(self) -> Train:
        return self.geometry.train

    @cached_property
    def shows_teeth(self) -> bool:
        """Whether the teeth are large enough and few enough to draw."""
        teeth = sum(self.geometry.gears[wheel.gear].teeth for wheel in self.plane.wheels)
        module = min(self.geometry.gears[gear].module for gear in self.plane.round_gears)
        return bool(teeth <= _MOST_TEETH and module * self.scale >= _LEAST_MODULE)

    def parts(self) -> list[LinkShapes]:
        """From back to front: the rings, the other gears, the belts and the carrier's arms."""
        parts = []
        gears = self.geometry.gears
        rings_first = sorted(self.plane.wheels, key=lambda wheel: gears[wheel.gear].side)
        for wheel in rings_first:
            link = self.train.gears[wheel.gear].link
            axis = self.train.mechanism.axes.of_gear[wheel.gear]
            parts.append(LinkShapes(link, self._wheel(wheel), axis, self._on_page(wheel.at)))
        carrier = self.plane.assembly.carrier
        carried = self._belts()
        if self.train.turns(carrier):
            carried += self._arms()
        else:
            carried += self._star_pins()
        if carried:
            parts.append(LinkShapes(carrier, carried))
        return parts

    def _on_page(self, point: complex) -> Point:
        """The page's y runs down."""
        return point.conjugate() * self.scale

    def _pitch_radius(self, gear: str) -> float:
        return float(self.geometry.gears[gear].radius) * self.scale

    def _wheel(self, wheel: Wheel) -> list[Shape]:
        gear = wheel.gear
        if not self.geometry.gears[gear].teeth:
            return [self._rack(gear)]
        if self.plane.is_out_of_mesh(gear):
            return [self._out_of_mesh(wheel)]

        link = self.train.gears[gear].link
        centre = self._on_page(wheel.at)
        pitch_radius = self._pitch_radius(gear)
        root_radius = float(self.geometry.gears[gear].root_radius) * self.scale
        teeth = self._teeth(wheel)
        shapes: list[Shape] = []
        if self.train.gears[gear].internal:
            rim_radius = _outer_radius(self.plane, wheel) * self.scale
            bore = teeth or arc(centre, pitch_radius, 0, math.tau)[:-1]
            shapes.append(replace(self._body(gear, _rim(centre, rim_radius)), holes=[bore]))
            dot_distance = (rim_radius + root_radius) / 2
        else:
            if teeth:
                shapes.append(self._body(gear, teeth))
            else:
                shapes.append(self._disc(wheel))
            bore_radius = min(_BORE, pitch_radius / 4)
            shapes.append(self._thin_circle(link, centre, bore_radius, fill="#ffffff"))
            dot_distance = 0.72 * root_radius
        if teeth:
            pitch_circle = self._thin_circle(link, centre, pitch_radius)
            shapes.append(replace(pitch_circle, dash=_PITCH_CIRCLE_DASH))
        if link != FRAME:
            # A dot shows the turning, which a ring of like teeth hides.
            dot = centre - 1j * dot_distance
            dot_radius = min(_DOT, pitch_radius / 8)
            shapes.append(self._thin_circle(link, dot, dot_radius, fill=self.colours[link]))
        return shapes

    def _teeth(self, wheel: Wheel) -> list[Point]:
        """The outline of a wheel's teeth on the page; empty if its pitch circle stands for them."""
        if not self.shows_teeth or wheel not in self.plane.phases:
            return []
        centre = self._on_page(wheel.at)
        thinning = _THINNING * self.geometry.gears[wheel.gear].module
        points = self.geometry.outline(wheel.gear, self.plane.phases[wheel], thinning, _TOLERANCE)
        return [centre + self._on_page(point) for point in points]

    def _body(self, gear: str, points: list[Point]) -> Line:
        link = self.train.gears[gear].link
        colour = self.colours[link]
        return Line(
            points,
            closed=True,
            colour=colour,
            fill=gear_fill(colour),
            width=OUTLINE_WIDTH,
            tags={"link": link, "gear": gear},
        )

    def _disc(self, wheel: Wheel) -> Circle:
        link = self.train.gears[wheel.gear].link
        colour = self.colours[link]
        return Circle(
            self._on_page(wheel.at),
            self._pitch_radius(wheel.gear),
            colour=colour,
            fill=gear_fill(colour),
            width=OUTLINE_WIDTH,
            tags={"link": link, "gear": wheel.gear},
        )

    def _out_of_mesh(self, wheel: Wheel) -> Circle:
        """A gear that has left the plane is an empty, dashed pitch circle."""
        disc = self._disc(wheel)
        tags = {**disc.tags, "state": "open"}
        return replace(disc, fill=None, width=1.5, dash=OUT_OF_MESH_DASH, tags=tags)

    def _thin_circle(
        self, link: str, centre: Point, radius: float, fill: str | None = None
    ) -> Circle:
        colour = self.colours[link]
        return Circle(centre, radius, colour=colour, fill=fill, width=_THIN, tags={"link": link})

    def _rack(self, gear: str) -> Line:
        points = [self._on_page(point) for point in _rack_points(self.plane)]
        rack = self._body(gear, points)
        if self.plane.has_straight_belt:
            return replace(rack, closed=False, fill=None, width=3)
        return rack

    def _belts(self) -> list[Shape]:
        assembly = self.plane.assembly
        belts: list[Shape] = []
        for mesh in self.plane.meshes:
            kind = self.geometry.meshes[mesh].kind
            if not kind.wrapped:
                continue
            for first, second in assembly.pairs(mesh):
                loop = self._belt_loop(first, second)
                belt = Line(loop, closed=True, colour=INK, width=2, tags={"mesh": mesh})
                if mesh in assembly.open_meshes:
                    belt = replace(belt, colour=FAINT, dash=OUT_OF_MESH_DASH)
                elif kind.chained:
                    belt = replace(belt, dash=_CHAIN_DASH)
                belts.append(belt)
        return belts

    def _belt_loop(self, first: Wheel, second: Wheel) -> list[Point]:
        """The arcs of wrap round two pulleys. The lines that join them are the free runs."""
        start = self._on_page(first.at)
        end = self._on_page(second.at)
        first_radius = self._pitch_radius(first.gear)
        second_radius = self._pitch_radius(second.gear)
        ahead = -cmath.phase(end - start)
        cosine = (first_radius - second_radius) / abs(end - start)
        to_tangent = math.acos(max(-1, min(1, cosine)))
        round_first = arc(start, first_radius, ahead + to_tangent, ahead + math.tau - to_tangent)
        round_second = arc(end, second_radius, ahead - to_tangent, ahead + to_tangent)
        return round_first + round_second

    @property
    def _pin_radius(self) -> float:
        smallest_gear = min(self._pitch_radius(gear) for gear in self.plane.round_gears)
        return min(_PIN, smallest_gear / 6)

    def _pin(self, at: Point) -> Circle:
        carrier = self.plane.assembly.carrier
        colour = self.colours[carrier]
        tags = {"link": carrier}
        return Circle(
            at, self._pin_radius, colour=colour, fill=colour, width=OUTLINE_WIDTH, tags=tags
        )

    def _arms(self) -> list[Shape]:
        """A turning carrier: a hub, and an arm to each pin."""
        carrier = self.plane.assembly.carrier
        seats = dict.fromkeys(wheel.at for wheel in self.plane.wheels if wheel.at)
        pins = [self._on_page(seat) for seat in seats]
        shapes: list[Shape] = []
        for pin in pins:
            arm = Line(
                [0j, pin],
                colour=self.colours[carrier],
                width=1.5 * self._pin_radius,
                opacity=0.5,
                tags={"link": carrier},
            )
            shapes.append(arm)
        for at in (0j, *pins):
            shapes.append(self._pin(at))
        return shapes

    def _star_pins(self) -> list[Shape]:
        """The pins on which the frame holds its stars."""
        pins: list[Shape] = []
        for wheel in self.plane.wheels:
            if self.plane.assembly.is_planet(self.train.gears[wheel.gear].link):
                pins.append(self._pin(self._on_page(wheel.at)))
        return pins


def _rim(centre: Point, radius: float) -> list[Point]:
    step = math.tau / _RIM_POINTS
    return [centre + cmath.rect(radius, index * step) for index in range(_RIM_POINTS)]
