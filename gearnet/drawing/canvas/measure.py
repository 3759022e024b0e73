"""How much room shapes take, and finding a free place for a label."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from gearnet.drawing.canvas.font import character_width
from gearnet.drawing.canvas.shapes import Box, Circle, Line, Point, Shape, Spin, Text, flattened

FONT = "DejaVu Sans"
"""Matplotlib ships it, so PNG and PDF have it everywhere. SVG falls back on narrower fonts."""

BASELINE_DROP = 0.35
"""How far the baseline of text lies below its middle, in font sizes."""

_HALF_LINE_HEIGHT = 0.6  # in font sizes
_HINTING_ALLOWANCE = 1.02  # hinting widens small text a little
_FRACTION_LEFT_OF_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_LABEL_CLEARANCE = 1.5  # pixels
_STEP_UP = -4j  # by which a label moves while it finds no free place


def text_width(text: str, size: float = 12, bold: bool = False) -> float:
    """The width of one line of text, with a little to spare."""
    return _HINTING_ALLOWANCE * size * sum(character_width(sign, bold) for sign in text)


def box(shape: Shape) -> Box:
    """The rectangle round a shape. For a spinning one, it holds all that the shape sweeps."""
    if isinstance(shape, Text):
        width = text_width(shape.text, shape.size, shape.bold)
        left = shape.at.real - width * _FRACTION_LEFT_OF_ANCHOR[shape.anchor]
        half_height = _HALF_LINE_HEIGHT * shape.size
        return left, shape.at.imag - half_height, left + width, shape.at.imag + half_height
    if isinstance(shape, Line):
        xs = [point.real for point in shape.points]
        ys = [point.imag for point in shape.points]
        return grown((min(xs), min(ys), max(xs), max(ys)), shape.width / 2)
    x, y = shape.centre.real, shape.centre.imag
    return grown((x, y, x, y), _reach(shape, shape.centre))


def _reach(shape: Shape, centre: Point) -> float:
    """How far from `centre` a shape extends."""
    if isinstance(shape, Line):
        return max(abs(point - centre) for point in shape.points) + shape.width / 2
    if isinstance(shape, Circle):
        return abs(shape.centre - centre) + shape.radius + shape.width / 2
    if isinstance(shape, Spin):
        swept_radius = max((_reach(inner, shape.centre) for inner in shape.shapes), default=0)
        return abs(shape.centre - centre) + swept_radius
    return abs(shape.at - centre)


def grown(area: Box, margin: float) -> Box:
    """A rectangle with a margin added on every side."""
    left, top, right, bottom = area
    return left - margin, top - margin, right + margin, bottom + margin


def bounds(shapes: Iterable[Shape]) -> Box:
    """The rectangle round all the shapes."""
    boxes = [box(shape) for shape in shapes]
    if not boxes:
        return 0, 0, 0, 0
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def overlap(first: Box, second: Box) -> bool:
    """Whether two rectangles share more than an edge."""
    left, top, right, bottom = first
    other_left, other_top, other_right, other_bottom = second
    return left < other_right and other_left < right and top < other_bottom and other_top < bottom


def place(candidates: Iterable[Text], drawn: Sequence[Shape]) -> Text:
    """The first candidate that touches nothing drawn, or else the one that cuts the fewest lines.

    It never lies on another label. If every candidate does, the first moves up until it is clear.
    """
    label_boxes = []
    strokes = []
    for shape in flattened(drawn):
        if isinstance(shape, Text):
            label_boxes.append(box(shape))
        else:
            strokes.append((shape, box(shape)))

    def is_on_a_label(area: Box) -> bool:
        return any(overlap(area, label) for label in label_boxes)

    options = list(candidates)
    best = None
    fewest_cuts = math.inf
    for option in options:
        area = _room_for(option)
        if is_on_a_label(area):
            continue
        cuts = sum(overlap(area, around) and _cuts(area, stroke) for stroke, around in strokes)
        if cuts == 0:
            return option
        if cuts < fewest_cuts:
            best, fewest_cuts = option, cuts
    if best is not None:
        return best

    label = options[0]
    while is_on_a_label(_room_for(label)):
        label = replace(label, at=label.at + _STEP_UP)
    return label


def _room_for(label: Text) -> Box:
    return grown(box(label), _LABEL_CLEARANCE)


def _cuts(area: Box, shape: Line | Circle) -> bool:
    """Whether the outline of a shape passes through a rectangle."""
    if isinstance(shape, Line):
        points = list(shape.points)
        if shape.closed:
            points.append(points[0])
        return any(_segment_enters(area, start, end) for start, end in pairwise(points))
    left, top, right, bottom = area
    x, y = shape.centre.real, shape.centre.imag
    nearest = math.hypot(max(left - x, 0, x - right), max(top - y, 0, y - bottom))
    farthest = math.hypot(max(x - left, right - x), max(y - top, bottom - y))
    return nearest < shape.radius < farthest


def _segment_enters(area: Box, start: Point, end: Point) -> bool:
    """Whether a segment enters a rectangle.

    The segment is start + t·(end − start), for t from 0 to 1. Each pair of opposite sides limits t
    to an interval, and the segment enters if some t is left.
    """
    left, top, right, bottom = area
    along = end - start
    enters, leaves = 0.0, 1.0
    for origin, step, low, high in (
        (start.real, along.real, left, right),
        (start.imag, along.imag, top, bottom),
    ):
        if step:
            at_low = (low - origin) / step
            at_high = (high - origin) / step
            enters = max(enters, min(at_low, at_high))
            leaves = min(leaves, max(at_low, at_high))
        elif not low < origin < high:  # it is parallel to these sides, and not between them
            return False
    return enters < leaves
