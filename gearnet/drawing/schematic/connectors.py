"""The symbols of clutches, brakes, couplings, freewheels, and variators on one axis."""

from gearnet.drawing.canvas.shapes import Point, arrow
from gearnet.drawing.schematic.pen import UP, WHITE
from gearnet.drawing.schematic.sketch import Sketch, Stroke
from gearnet.drawing.schematic.style import Style, width_of
from gearnet.layout.row import ShaftPiece
from gearnet.layout.sections import Connector

PLATE = 8.0
"""Half the height of a clutch's plates."""

_DOG = 5.0
_HALF_LENGTHS = {"clutch": 3.0, "coupling": 1.3, "freewheel": 6.0, "variator": 11.0}
_SLEEVE_LENGTH = 8.0


def half_length(connector: Connector) -> float:
    return _HALF_LENGTHS[connector.kind]


def is_dog_clutch(span: ShaftPiece) -> bool:
    """Whether a span is a clutch between a gear and the shaft that runs through it."""
    kinds = {slot.kind for slot in span.slots}
    is_clutch = span.connector is not None and span.connector.kind == "clutch"
    return is_clutch and kinds == {"wheel", "stub"} and span.end - span.start == 2


def half_room(style: Style, span: ShaftPiece) -> float:
    """Half the length that the symbol of a span takes, with its name."""
    assert span.connector is not None
    name = width_of(style.part_label(span.connector.kind, span.connector.name))
    return max(half_length(span.connector) + 7, name / 2 + 1)


def symbol(
    style: Style, connector: Connector, at: Point, way: Point, first: str, plate: float = PLATE
) -> list[Stroke]:
    """A connector between the link `first`, which lies behind `at`, and the one along `way`."""
    if first != connector.links[0]:
        way = -way
    driving, driven = (style.part_pen(connector.kind, connector.name, k) for k in connector.links)
    neutral = style.part_pen(connector.kind, connector.name).weighted(1.2)
    back, front = at - half_length(connector) * way, at + half_length(connector) * way
    across = plate * 1j * way
    if connector.kind == "freewheel":
        wedge = driving.weighted(min(driving.width, 2.4) - 0.6)
        tip = front - 2.2 * way
        corners = back - 0.8 * across, back + 0.8 * across, tip
        return [wedge.polygon(*corners, fill=WHITE), driven.bar(front, across)]
    strokes: list[Stroke] = [driving.bar(back, across), driven.bar(front, across)]
    if connector.kind == "coupling":
        strokes += [neutral.bar(at + side * 0.65 * across, 6 * way) for side in (1, -1)]
    elif connector.kind == "variator":
        strokes.append(neutral.circle(at, half_length(connector) - 2))
        strokes += adjustable(style, connector, at, 9)
    return strokes


def adjustable(style: Style, connector: Connector, at: Point, size: float) -> list[Stroke]:
    """The slanted arrow that marks a ratio as adjustable."""
    pen = style.part_pen(connector.kind, connector.name)
    half = size * (0.7 + UP)
    strokes = arrow(at - half, at + half, pen.colour, 1.0, **pen.tags)
    return [stroke for stroke in strokes if isinstance(stroke, Stroke)]


def draw_span(
    sketch: Sketch, style: Style, span: ShaftPiece, start: Point, at: Point, end: Point
) -> None:
    """A connector with its lines to the webs on either side."""
    assert span.connector is not None
    half = half_length(span.connector)
    left, right = span.links
    sketch.draw(style.pen(left).line(start, at - half), style.pen(right).line(at + half, end))
    plate = _DOG if is_dog_clutch(span) else PLATE
    sketch.draw(*symbol(style, span.connector, at, 1, left, plate))


def sleeve(style: Style, link: str, at: Point) -> list[Stroke]:
    """The sliding sleeve of a synchroniser, with the groove for its fork."""
    pen = style.pen(link).tagged(part="sleeve").weighted(1.5)
    top, groove = 4.5 * UP, 1.0 * UP
    half = _SLEEVE_LENGTH
    outline = (-half - 2.5 * UP, -half + top, -2.5 + top, -2.5 + groove)
    corners = [at + corner for corner in outline]
    corners += [at - corner.conjugate() for corner in reversed(outline)]
    return [pen.polygon(*corners, fill=WHITE)]
