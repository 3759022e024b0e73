"""One lever: a bar with a speed axis at each node, its spacings above and its legends below."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from gearnet.diagrams.lever_lines import SpeedLine
from gearnet.diagrams.levers import Lever, Node
from gearnet.drawing.canvas.measure import place, text_width
from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, Text, arrow, moved
from gearnet.drawing.canvas.spread import spread
from gearnet.drawing.edges import edges
from gearnet.drawing.lever.legends import Legend, legend
from gearnet.drawing.lever.scale import Scale
from gearnet.drawing.lever.speeds import OVERHANG, live_line, speed_lines
from gearnet.drawing.palette import FAINT, link_colours
from gearnet.drawing.part_symbols import QUIET
from gearnet.model.parts import FRAME
from gearnet.present.page import figure
from gearnet.train.train import Train

# In pixels.
_LEAST_MARGIN = 40  # left of the first node, where its speed is written
_SHORTEST_ARROW = 22


class Foot(NamedTuple):
    """The point under a node's legend, from which a line may lead to another lever."""

    link: str
    at: Point


class _NodeColumn(NamedTuple):
    """One node on the page."""

    node: Node
    colour: str
    x: float
    legend: Legend
    legend_x: float
    """The legends are moved apart where the nodes stand close."""


class LeverPanel:
    """A lever whose bar is `length` pixels long, and which lies to the right of `left`."""

    def __init__(
        self,
        train: Train,
        lever: Lever,
        lines: Sequence[SpeedLine],
        scale: Scale,
        left: float,
        length: float,
        live: bool,
    ) -> None:
        self._lever = lever
        self._lines = lines
        self._scale = scale
        self._live = live

        colours = link_colours(train)
        nodes = lever.nodes
        legends = [legend(train, lines[0], node, colours[node.link], live) for node in nodes]
        xs = [float(node.place / nodes[-1].place) * length for node in nodes]
        legend_xs = spread(xs, [entry.width for entry in legends])
        start = left + max(_LEAST_MARGIN, legends[0].width / 2 - legend_xs[0])
        self._columns = []
        for node, x, entry, legend_x in zip(nodes, xs, legends, legend_xs, strict=True):
            column = _NodeColumn(node, colours[node.link], start + x, entry, start + legend_x)
            self._columns.append(column)

    def shapes(self, beside: Sequence[Shape]) -> list[Shape]:
        """The whole lever, with its labels clear of what is `beside` it."""
        xs = [column.x for column in self._columns]
        bar = [complex(xs[0] - OVERHANG), complex(xs[-1] + OVERHANG)]
        shapes: list[Shape] = [Line(bar, colour="#c8c8c8", width=5), *self._spacings()]
        for column in self._columns:
            shapes += self._axis(column)
        if self._live:
            shapes.append(live_line(self._lever, xs, self._scale))
        else:
            shapes += speed_lines(self._lever, xs, self._scale, self._lines)
        for column in self._columns:
            at = complex(column.x)
            tags = {"link": column.node.link, "role": "node"}
            shapes.append(Circle(at, 3.5, colour=column.colour, fill="#ffffff", tags=tags))

        speeds = self._lines[0].speeds_on(self._lever)
        if speeds and not self._live:
            for column, speed in zip(self._columns, speeds, strict=True):
                shapes += self._speed_mark(column, speed)
            for column, speed in zip(self._columns, speeds, strict=True):
                if speed:
                    shapes.append(place(self._speed_labels(column, speed), [*beside, *shapes]))
        return shapes

    def feet(self) -> list[Foot]:
        feet = []
        for column in self._columns:
            below = edges(self._legend(column)).bottom + 4
            feet.append(Foot(column.node.link, complex(column.legend_x, below)))
        return feet

    def _legend(self, column: _NodeColumn) -> list[Shape]:
        return moved(column.legend.shapes, complex(column.legend_x, self._scale.bottom + 27))

    def _axis(self, column: _NodeColumn) -> list[Shape]:
        """A node's speed axis, which bends at the bottom to reach its legend."""
        link = column.node.link
        points = [
            complex(column.x, self._scale.top),
            complex(column.x, self._scale.bottom),
            complex(column.legend_x, self._scale.bottom + 16),
        ]
        axis = Line(points, colour=column.colour, width=1.3, tags={"link": link, "role": "axis"})
        shapes = [axis, *self._legend(column)]
        held = "held" in column.legend.roles and not self._live
        if held or link == FRAME:
            shapes += _fulcrum(complex(column.x), link)
        return shapes

    def _spacings(self) -> list[Shape]:
        """A chain of dimensions between the nodes."""
        x_of_place = {column.node.place: column.x for column in self._columns}
        xs = list(x_of_place.values())
        level = self._scale.top + 2
        chain = [complex(xs[0], level), complex(xs[-1], level)]
        shapes: list[Shape] = [Line(chain, colour=FAINT, width=0.8)]
        for x in xs:
            at = complex(x, level)
            shapes.append(Line([at - 3 + 3j, at + 3 - 3j], colour=QUIET, width=1))

        values = [figure(high - low, digits=4) for low, high in pairwise(x_of_place)]
        middles = [(left + right) / 2 for left, right in pairwise(xs)]
        widths = [text_width(value, 11) + 8 for value in values]
        for x, value in zip(spread(middles, widths), values, strict=True):
            at = complex(x, level - 12)
            shapes.append(Text(at, value, size=11, colour=QUIET, tags={"role": "spacing"}))
        return shapes

    def _speed_mark(self, column: _NodeColumn, speed: Fraction) -> list[Shape]:
        """The active case's point on an axis, with an arrow for an input or an output."""
        link = column.node.link
        point = complex(column.x, self._scale.y(speed))
        shapes: list[Shape] = []
        is_port = "input" in column.legend.roles or "output" in column.legend.roles
        if is_port and abs(point.imag) > _SHORTEST_ARROW:
            clearance = -4j if speed > 0 else 4j  # it stops short of the dot at each end
            shapes += arrow(column.x + clearance, point - clearance, column.colour, 3, link=link)
        shapes.append(Circle(point, 4, colour=None, fill=column.colour, tags={"link": link}))
        return shapes

    def _speed_labels(self, column: _NodeColumn, speed: Fraction) -> list[Text]:
        """Places for a speed beside its point, the nearest first."""
        point = complex(column.x, self._scale.y(speed))
        value = figure(speed, digits=4)
        tags = {"link": column.node.link}
        labels = []
        for gap in (8, 16, 28):
            for drop in (-12, 12, -24, 24):
                at = point + drop * 1j
                labels.append(Text(at + gap, value, "start", 11, column.colour, tags=tags))
                labels.append(Text(at - gap, value, "end", 11, column.colour, tags=tags))
        return labels


def _fulcrum(at: Point, link: str) -> list[Shape]:
    """A knife edge on hatched ground."""
    tags = {"link": link, "role": "held"}
    base = at + 12j
    shapes: list[Shape] = [
        Line([at, base - 7, base + 7], closed=True, fill="#ffffff", width=1.2, tags=tags),
        Line([base - 11, base + 11], width=1.2, tags=tags),
    ]
    for x in range(-8, 13, 5):
        shapes.append(Line([base + x, base + x - 4 + 5j], width=1, tags=tags))
    return shapes
