"""One stage's Kutzbach plan, with its sketch on the left and its figures on the right."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gearnet.diagrams.velocity_plan import SharedPoint, VelocityPlan
from gearnet.drawing.canvas.measure import place, text_width
from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, Text, arrow
from gearnet.drawing.canvas.spread import spread
from gearnet.drawing.palette import FAINT, INK, link_colours
from gearnet.drawing.velocity.sketch import VelocitySketch
from gearnet.present.page import figure
from gearnet.train.train import Train

# In pixels.
_HEIGHT = 250
_WIDTH = 290
_MARGIN = 30  # on each side of the plan
_ROW = 16
_SAME_LINE = 4  # two lines whose ends are no farther apart than this cover each other


class _Scales(NamedTuple):
    """How heights and velocities are put on the page."""

    zero: float
    """The x of zero velocity. The main axis is at y = 0."""
    per_mm: float
    per_velocity: float

    def point(self, height: float, velocity: float = 0) -> Point:
        return complex(self.zero + velocity * self.per_velocity, -height * self.per_mm)


class _Segment(NamedTuple):
    """The line of one link's velocities."""

    bottom: Point
    top: Point

    def covers(self, other: "_Segment") -> bool:
        return abs(self.bottom - other.bottom) + abs(self.top - other.top) < _SAME_LINE


def panel(train: Train, plan: VelocityPlan) -> list[Shape]:
    """Each panel has its own scales, which make it fill the same room."""
    contacts = sorted((*plan.pitch_points, *plan.pins), key=lambda contact: -contact.height)
    heights = [*plan.heights.values(), *(contact.height for contact in contacts)]
    velocities = [0.0, *(contact.velocity for contact in contacts)]
    per_mm = _HEIGHT / (max(heights) - min(heights))
    per_velocity = _WIDTH / (max(velocities) - min(velocities) or 1)
    sketch = VelocitySketch(train, plan, per_mm)
    zero = sketch.right + _MARGIN - min(velocities) * per_velocity
    scales = _Scales(zero, per_mm, per_velocity)

    table_left = sketch.right + _WIDTH + 2 * _MARGIN
    levels = [scales.point(contact.height).imag for contact in contacts]
    rows = [complex(table_left, y) for y in spread(levels, [_ROW] * len(levels))]
    shapes: list[Shape] = []
    for contact, level, row in zip(contacts, levels, rows, strict=True):
        guide = [complex(sketch.contact_x[contact], level), complex(table_left - 14, level), row]
        shapes.append(Line(guide, colour=FAINT, width=0.6, dash=(2, 3)))
    shapes += sketch.shapes
    shapes += _table(contacts, rows)

    zero_line = [scales.point(min(heights)) + 10j, scales.point(max(heights)) - 10j]
    shapes.append(Line(zero_line, width=1))
    for contact in contacts:
        tail = scales.point(contact.height)
        tip = scales.point(contact.height, contact.velocity)
        shapes += arrow(tail, tip, INK, 1.4, **_tags(contact))

    colours = link_colours(train)
    segments = _segments(plan, contacts, scales)
    shapes += _velocity_lines(segments, colours)
    shapes += _dots(plan, contacts, scales)
    for link, segment in segments.items():
        shapes.append(place(_name_labels(link, colours[link], segment), shapes))
    return shapes


def _tags(contact: SharedPoint) -> dict[str, str]:
    return {contact.kind: contact.name}


def _table(contacts: Sequence[SharedPoint], rows: Sequence[Point]) -> list[Shape]:
    """The velocities in figures, each row about level with its arrow."""
    values = [f"{figure(contact.velocity, digits=4)} m/s" for contact in contacts]
    indent = 5 + max(text_width(value, 12, bold=True) for value in values)
    shapes: list[Shape] = []
    for contact, value, row in zip(contacts, values, rows, strict=True):
        where = f"{contact.name}, at {figure(contact.height, digits=4)} mm"
        if contact.kind == "pin":
            where = f"pin of {where}"
        shapes.append(Text(row + indent, value, "end", bold=True, tags=_tags(contact)))
        shapes.append(Text(row + indent + 10, where, "start", 11, "#555555"))
    return shapes


def _segments(
    plan: VelocityPlan, contacts: Sequence[SharedPoint], scales: _Scales
) -> dict[str, _Segment]:
    """Each link's line runs from the lowest to the highest of its axis and its contacts."""
    segments = {}
    for link, centre in plan.centres.items():
        points = [scales.point(centre.height, centre.velocity)]
        for contact in contacts:
            if link in contact.links:
                points.append(scales.point(contact.height, contact.velocity))
        points.sort(key=lambda point: -point.imag)
        segments[link] = _Segment(points[0], points[-1])
    return segments


def _velocity_lines(segments: Mapping[str, _Segment], colours: Mapping[str, str]) -> list[Shape]:
    """A line that covers another is dashed, so that both can be seen."""
    lines: list[Shape] = []
    drawn: list[_Segment] = []
    for link, segment in segments.items():
        dash: tuple[float, ...] = ()
        if any(segment.covers(other) for other in drawn):
            dash = (7, 7)
        tags = {"link": link, "role": "velocity"}
        lines.append(Line(segment, colour=colours[link], width=2, dash=dash, tags=tags))
        drawn.append(segment)
    return lines


def _dots(plan: VelocityPlan, contacts: Sequence[SharedPoint], scales: _Scales) -> list[Shape]:
    """An open dot for each axis at rest, and a solid one at the tip of each arrow."""
    dots: list[Shape] = []
    for link, centre in plan.centres.items():
        if not centre.velocity:
            at = scales.point(centre.height)
            dots.append(Circle(at, 3, fill="#ffffff", width=1, tags={"link": link}))
    for contact in contacts:
        at = scales.point(contact.height, contact.velocity)
        dots.append(Circle(at, 2.4, colour=None, fill=INK))
    return dots


def _name_labels(link: str, colour: str, segment: _Segment) -> list[Text]:
    """Places for a link's name beside its line, the best first."""
    tags = {"link": link}
    labels = []
    for gap in (7, 14):
        for fraction in (0.6, 0.75, 0.45, 0.3, 0.88, 0.18):
            on_line = segment.bottom + (segment.top - segment.bottom) * fraction
            levels = (on_line, on_line + 8j, on_line - 8j)
            for at in levels:
                labels.append(Text(at + gap, link, "start", colour=colour, bold=True, tags=tags))
            for at in levels:
                labels.append(Text(at - gap, link, "end", colour=colour, bold=True, tags=tags))
    return labels
