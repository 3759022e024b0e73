"""One free body about the origin of the page: its pitch circles or arms, and its loads."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gearnet.diagrams.free_bodies import FreeBody
from gearnet.drawing.canvas.measure import place, text_width
from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, Text, arc, arrow
from gearnet.drawing.palette import FAINT, INK, tint
from gearnet.exact import decimal_text
from gearnet.train.train import Train

# In pixels.
_RIM = 9
_SHORTEST_ARROW = 14  # any shorter, and it would be all head
_NO_ARROW = 1e-6
_HALF_TEXT_HEIGHT = 7
_TORQUE_RADII = (24, 32, 16, 42, 52)  # in order of preference
_TORQUE_CLEARANCE = 9
_TORQUE_HEAD = 10

# In radians.
_HALF_TORQUE_ARC = 1.3
_ENOUGH_ROOM = 1.5  # a side that is this far from every arrow is as good as any
_EIGHTH = math.tau / 8
_SIDES = [_EIGHTH * step for step in (-2, 2, -1, -3, 1, 3, 0, 4)]
"""Where a torque may be drawn, in order of preference: below, above, on a diagonal, beside."""


def amount(value: float, unit: str) -> str:
    """The size of a force or a torque, with its unit."""
    return f"{decimal_text(abs(value), 5)} {unit}"


class _Arrow(NamedTuple):
    """A force on the page."""

    start: Point
    tip: Point
    value: str
    colour: str
    source: str | None
    """The link that exerts it, or None for the body's support."""


@dataclass(frozen=True)
class Diagram:
    """A free body at a scale."""

    train: Train
    carrier: str
    body: FreeBody
    colours: Mapping[str, str]
    scale: float
    """Pixels to a millimetre."""
    force_scale: float
    """Pixels to a newton."""

    def shapes(self) -> list[Shape]:
        shapes = self._arms() if self.body.role == "carrier" else self._pitch_circles()
        shapes.append(Circle(0j, 3, fill="#ffffff", width=1, colour=FAINT))
        labelled: dict[tuple[str | None, str], _Arrow] = {}  # like arrows are labelled once
        for force in self._arrows():
            tags = {"link": self.body.link, "force": force.value}
            shapes += arrow(force.start, force.tip, force.colour, 2.2, **tags)
            shapes.append(Circle(force.start, 2.2, colour=None, fill=force.colour))
            labelled.setdefault((force.source, force.value), force)
        if self.body.torque:
            shapes += self._torque_arrow()
        for force in labelled.values():
            shapes.append(place(_force_labels(force), shapes))
        if self.body.torque:
            shapes.append(place(self._torque_labels(), shapes))
        return shapes

    def _on_page(self, point: complex) -> Point:
        """The page's y runs down."""
        return point.conjugate() * self.scale

    def _pitch_circles(self) -> list[Shape]:
        """The largest comes first, so that it hides none of the others."""
        colour = self.colours[self.body.link]
        fill = tint(colour)
        tags = {"link": self.body.link}
        radii = self.body.pitch_radii
        shapes: list[Shape] = []
        for gear in sorted(radii, key=lambda gear: -radii[gear]):
            radius = radii[gear] * self.scale
            if self.train.gears[gear].internal:
                rim = arc(0j, radius + _RIM, 0, math.tau)[:-1]
                bore = arc(0j, radius, 0, math.tau)[:-1]
                ring = Line(rim, closed=True, holes=[bore], colour=colour, fill=fill, tags=tags)
                shapes.append(ring)
            else:
                shapes.append(Circle(0j, radius, colour=colour, fill=fill, tags=tags))
        return shapes

    def _arms(self) -> list[Shape]:
        colour = self.colours[self.body.link]
        tags = {"link": self.body.link}
        pins = [self._on_page(force.at) for force in self.body.forces]
        shapes: list[Shape] = []
        for pin in pins:
            shapes.append(Line([0j, pin], width=9, colour=tint(colour, 0.45), tags=tags))
        for at in (0j, *pins):
            shapes.append(Circle(at, 7, colour=colour, fill=tint(colour), tags=tags))
        return shapes

    def _arrows(self) -> list[_Arrow]:
        """A force has the colour of the link that exerts it."""
        arrows = []
        for force in self.body.forces:
            if self._is_visible(force.vector):
                colour = self.colours[force.source]
                arrows.append(self._arrow(force.at, force.vector, colour, force.source))
        if self._is_visible(self.body.support):
            colour = self.colours[self.carrier] if self.body.role == "planet" else INK
            arrows.append(self._arrow(0j, self.body.support, colour, None))
        return arrows

    def _is_visible(self, vector: complex) -> bool:
        return abs(vector) * self.force_scale >= _NO_ARROW

    def _arrow(self, at: complex, vector: complex, colour: str, source: str | None) -> _Arrow:
        start = self._on_page(at)
        length = max(abs(vector) * self.force_scale, _SHORTEST_ARROW)
        tip = start + cmath.rect(length, -cmath.phase(vector))
        return _Arrow(start, tip, amount(abs(vector), "N"), colour, source)

    @cached_property
    def _torque_radius(self) -> float:
        """Clear of the pitch circles: round a small gear, and well inside a large one."""
        circles = [abs(force.at) * self.scale for force in self.body.forces]
        for radius in _TORQUE_RADII:
            if all(abs(radius - circle) > _TORQUE_CLEARANCE for circle in circles):
                return radius
        return _TORQUE_RADII[0]

    @cached_property
    def _free_sides(self) -> list[float]:
        """Directions from the axis in radians, those farthest from any arm or arrow first."""
        taken = []
        if self.body.support:
            taken.append(cmath.phase(self.body.support))
        if self.body.role == "carrier":
            taken += [cmath.phase(force.at) for force in self.body.forces]

        def room(side: float) -> float:
            least = _ENOUGH_ROOM
            for angle in taken:
                least = min(least, abs(math.remainder(side - angle, math.tau)))
            return round(least, 3)

        return sorted(_SIDES, key=room, reverse=True)

    def _torque_arrow(self) -> list[Shape]:
        sense = math.copysign(1, self.body.torque)
        radius = self._torque_radius
        start = self._free_sides[0] - sense * _HALF_TORQUE_ARC
        end = self._free_sides[0] + sense * _HALF_TORQUE_ARC
        shaft = arc(0j, radius, start, end - sense * _TORQUE_HEAD / radius)
        tags = {"link": self.body.link, "torque": amount(self.body.torque, "N·m")}
        head = arrow(shaft[-1], cmath.rect(radius, -end), INK, 2, **tags)
        return [Line(shaft, width=2, tags=tags), *head]

    def _torque_labels(self) -> list[Text]:
        """Places for the torque's value: on each of the four best sides, ever farther out."""
        value = amount(self.body.torque, "N·m")
        width = text_width(value, bold=True)
        labels = []
        for side in self._free_sides[:4]:
            direction = cmath.rect(1, -side)
            nearest = self._torque_radius + _half_extent(width, direction)
            for gap in range(6, 60, 6):
                labels.append(Text(direction * (nearest + gap), value, bold=True))
        return labels


def _force_labels(force: _Arrow) -> list[Text]:
    """Places for an arrow's value: past its tip, then alongside, and then farther off."""
    along = (force.tip - force.start) / abs(force.tip - force.start)
    outwards = max(1j * along, -1j * along, key=lambda side: round(abs(force.start + side), 6))
    middle = (force.start + force.tip) / 2
    anchors = (force.tip, along), (middle, outwards), (force.tip, outwards), (force.tip, -outwards)
    width = text_width(force.value)
    labels = []
    for gap in (5, 12, 22, 34, 48):
        for at, direction in anchors:
            distance = gap + _half_extent(width, direction)
            labels.append(Text(at + direction * distance, force.value))
    return labels


def _half_extent(width: float, direction: Point) -> float:
    """How far a label of some width reaches from its middle in a direction."""
    return abs(direction.real) * width / 2 + abs(direction.imag) * _HALF_TEXT_HEIGHT
