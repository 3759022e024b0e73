"""The speed lines across a lever, and their names."""

import json
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from gearnet.diagrams.lever_lines import SpeedLine
from gearnet.diagrams.levers import Lever
from gearnet.drawing.canvas.measure import box, grown, overlap
from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, Text
from gearnet.drawing.canvas.spread import spread
from gearnet.drawing.edges import Edges
from gearnet.drawing.lever.scale import Scale
from gearnet.drawing.palette import FAINT, INK
from gearnet.drawing.part_symbols import QUIET

# In pixels.
OVERHANG = 16  # of the bar, beyond its end nodes
_NAME_HEIGHT = 15
_SAME_POINT = 3
_ENOUGH_ROOM = 40  # a place on a line that is this far from all the others is as good as any

_PLACES_ON_LINE = [step / 40 for step in range(39, 0, -1)]
"""Where a name may be set in its line, as fractions of the length, from the right."""


class _Stroke(NamedTuple):
    """One line on the page. Cases with the same speeds share it."""

    points: list[Point]
    cases: list[SpeedLine]
    active: bool

    @property
    def name(self) -> str:
        return ", ".join(line.case.name or "as given" for line in self.cases)

    def along(self, fraction: float) -> Point:
        return self.points[0] + (self.points[-1] - self.points[0]) * fraction


def speed_lines(
    lever: Lever, xs: Sequence[float], scale: Scale, lines: Sequence[SpeedLine]
) -> list[Shape]:
    """A named line for each case. The first case is the active one, and its line is heavy."""
    strokes = _strokes(lever, xs, scale, lines)
    shapes: list[Shape] = []
    for stroke in strokes:
        tags = {"case": stroke.name}
        if stroke.active:
            shapes.append(Line(stroke.points, colour=INK, width=2.6, tags=tags))
        else:
            shapes.append(Line(stroke.points, colour=FAINT, width=1.2, tags=tags))
            shapes += _output_dots(lever, stroke)
    if len(lines) > 1 or lines[0].case.name:
        shapes += _names(strokes, xs[-1] + OVERHANG + 10)
    return shapes


def _strokes(
    lever: Lever, xs: Sequence[float], scale: Scale, lines: Sequence[SpeedLine]
) -> list[_Stroke]:
    """From the top down, as they stand at the last node."""
    cases_of_speeds: dict[tuple[Fraction, ...], list[SpeedLine]] = {}
    for line in lines:
        speeds = line.speeds_on(lever)
        if speeds:
            cases_of_speeds.setdefault(speeds, []).append(line)
    strokes = []
    for speeds in sorted(cases_of_speeds, key=lambda speeds: -speeds[-1]):
        points = [complex(x, scale.y(speed)) for x, speed in zip(xs, speeds, strict=True)]
        cases = cases_of_speeds[speeds]
        strokes.append(_Stroke(points, cases, active=cases[0] is lines[0]))
    return strokes


def _output_dots(lever: Lever, stroke: _Stroke) -> list[Shape]:
    dots: list[Shape] = []
    for node, point in zip(lever.nodes, stroke.points, strict=True):
        if any(line.case.output in node.links for line in stroke.cases):
            dots.append(Circle(point, 2.5, colour=None, fill=QUIET))
    return dots


def _names(strokes: Sequence[_Stroke], x: float) -> list[Shape]:
    """The names stand in a column at `x`, each with a leader to the end of its line."""
    wanted = [stroke.points[-1].imag for stroke in strokes]
    levels = spread(wanted, [_NAME_HEIGHT] * len(strokes))
    labels: list[Shape] = []
    for stroke, level in zip(strokes, levels, strict=True):
        end = stroke.points[-1]
        colour = INK if stroke.active else QUIET
        name = Text(complex(x + 3, level), stroke.name, "start", 11, colour, bold=stroke.active)
        others = [other for other in strokes if other is not stroke]
        label: list[Shape] = []
        if any(abs(other.points[-1] - end) < _SAME_POINT for other in others):
            # A name beside a point where several lines end could belong to any of them.
            label = _name_in_line(name, stroke, others, labels)
        if not label:
            label = [Line([end, complex(x, level)], colour=FAINT, width=0.7, dash=(2, 2)), name]
        labels += label
    return labels


def _name_in_line(
    name: Text, stroke: _Stroke, others: Sequence[_Stroke], drawn: Sequence[Shape]
) -> list[Shape]:
    """A name set in its line, where that is farthest from the others; empty if it fits nowhere."""

    def room(fraction: float) -> float:
        gaps = [abs(other.along(fraction) - stroke.along(fraction)) for other in others]
        return min(_ENOUGH_ROOM, *gaps)

    taken = [box(shape) for shape in drawn if isinstance(shape, Text)]
    for fraction in sorted(_PLACES_ON_LINE, key=room, reverse=True):
        label = replace(name, at=stroke.along(fraction), anchor="middle")
        area = Edges(*grown(box(label), 2))
        on_axis = any(area.left - 5 < point.real < area.right + 5 for point in stroke.points)
        if on_axis or any(overlap(area, other) for other in taken):
            continue
        return [Line(area.corners, closed=True, colour=FAINT, width=0.7, fill="#ffffff"), label]
    return []


def live_line(lever: Lever, xs: Sequence[float], scale: Scale) -> Line:
    """A line at rest. Each vertex is listed with its place and its travel at the top speed."""
    vertices = []
    for node, x in zip(lever.nodes, xs, strict=True):
        vertices.append([node.link, round(x, 3), 0, 0, scale.y(scale.high)])
    return Line([complex(x) for x in xs], width=2.6, tags={"live": json.dumps(vertices)})
