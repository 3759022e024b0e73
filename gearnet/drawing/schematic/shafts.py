"""Draws one shaft line, all but its wheels: the spans, webs, stages and exits."""

from collections import Counter
from collections.abc import Collection

from gearnet.drawing.canvas.shapes import Line, Point
from gearnet.drawing.palette import FAINT
from gearnet.drawing.schematic import connectors, exits
from gearnet.drawing.schematic.figure import BlockPlace
from gearnet.drawing.schematic.pen import UP, bearing
from gearnet.drawing.schematic.shaft_line import ShaftLine
from gearnet.drawing.schematic.sketch import Label, Sketch, Spot, Stroke, mapped
from gearnet.layout.plane_map import INNER, OUTER
from gearnet.layout.row import RowBlock, ShaftPiece, Slot
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

_HUB_LENGTH = 8.0
_AXLE_WIDTH = 3.4
_CENTRE_LINE = (12, 3, 2, 3)


def centre_line(line: ShaftLine, train: Train) -> Line:
    xs = [line.x[slot] for slot in line.row.slots]
    ends = line.point(min(xs) - 14), line.point(max(xs) + 14)
    axis = line.row.section.axis
    tags = {"axis": train.mechanism.axes.of_link.get(axis, axis)}
    return Line(ends, colour=FAINT, width=0.8, dash=_CENTRE_LINE, tags=tags)


def draw_line(sketch: Sketch, line: ShaftLine) -> None:
    """Draw the upper half about the axis y = 0, mirror it if need be, and move it to its place."""
    half = Sketch()
    _draw_spans(half, line)
    _draw_slots(half, line)
    _transfer(sketch, line, half, ())
    for block, figure in line.figures.items():
        half = Sketch()
        figure.draw(half, _place_of(line, block))
        _transfer(sketch, line, half, _shown_once(line, block))


def _transfer(sketch: Sketch, line: ShaftLine, half: Sketch, once: Collection[str]) -> None:
    """Put a half onto the page, with the mirror image of all but some links."""

    def onto_page(point: Point) -> Point:
        return line.point(point.real, -point.imag)

    def mirrored(point: Point) -> Point:
        return line.point(point.real, point.imag)

    sketch.draw(*mapped(half.strokes, onto_page))
    mappings = [onto_page]
    if line.is_whole:
        twice = [stroke for stroke in half.strokes if stroke.tags.get("link") not in once]
        sketch.draw(*mapped(filter(_has_a_mirror_image, twice), mirrored))
        mappings.insert(0 if line.outward == -UP else 1, mirrored)  # the upper half comes first
    for text, spots, names in half.labels:
        moved = []
        for onto in [onto_page] if text.tags.get("link") in once else mappings:
            moved += [Spot(onto(at), onto(at + way) - onto(at)) for at, way in spots]
        sketch.labels.append(Label(text, moved, names))


def _shown_once(line: ShaftLine, block: RowBlock) -> tuple[str, ...]:
    """The last joint of a wrist and what holds it. A mirror image would show a second joint."""
    stage = block.stage
    if line.row.section.holder == FRAME or stage is None or stage.form != "bevel":
        return ()
    if any(line.style.train.links[planet].count > 1 for planet in stage.planets):
        return ()
    return (stage.through, *stage.planets)


def _has_a_mirror_image(stroke: Stroke) -> bool:
    """Arrows are drawn once, and so is whatever lies on the axis or across it."""
    if stroke.tags.get("part") == "arrow":
        return False
    points = stroke.points if isinstance(stroke, Line) else [stroke.centre]
    return (
        max(point.imag for point in points) < 0.01 and min(point.imag for point in points) < -0.01
    )


def _draw_spans(sketch: Sketch, line: ShaftLine) -> None:
    style = line.style
    dogs: Counter[tuple[Slot, float]] = Counter()
    for span in line.heights.spans:
        level = line.heights.of[span] * UP
        start, end = line.x[span.slots[0]] + level, line.x[span.slots[-1]] + level
        pen = style.pen(span.links[0])
        if span.connector and span.symbol:
            at = line.x[span.symbol] + level
            connectors.draw_span(sketch, style, span, start, at, end)
            reach = connectors.PLATE - (2 if connectors.is_dog_clutch(span) else 0)
            spots = Spot(at + reach * UP, UP), Spot(at - reach * UP, -UP)
            sketch.label(style.part_label(span.connector.kind, span.connector.name), *spots)
            if connectors.is_dog_clutch(span):
                dogs.update((s, line.heights.of[span]) for s in span.slots if s.kind == "stub")
        elif len(span.slots) == 1:
            sketch.draw(pen.tagged(part="hub").bar(start, _HUB_LENGTH))
        else:
            is_axle = any(slot.exit and slot.exit.side == "axle" for slot in span.slots)
            sketch.draw((pen.weighted(_AXLE_WIDTH) if is_axle else pen).line(start, end))
    for (stub, height), count in dogs.items():
        if count == 2:
            sketch.draw(*connectors.sleeve(style, stub.link, line.x[stub] + height * UP))
    _draw_middle_bearing(sketch, line)


def _draw_middle_bearing(sketch: Sketch, line: ShaftLine) -> None:
    """A shaft with an overhung gear at each end has its bearing between them."""
    slots = line.row.slots
    if line.row.section.holder != FRAME or not slots[0].kind == slots[-1].kind == "wheel":
        return
    piece: ShaftPiece | None = next(
        (s for s in line.heights.spans if slots[:2] == s.slots[:2]), None
    )
    if piece and slots[0].wheel and len(slots) > 1:
        middle = line.x[slots[0]] + line.looks.half_length(slots[0].wheel) + 14
        sketch.draw(*bearing(middle + line.heights.of[piece] * UP, UP))


def _draw_slots(sketch: Sketch, line: ShaftLine) -> None:
    style, heights = line.style, line.heights
    for slot in line.row.slots:
        x = line.x[slot]
        meeting = heights.meeting(slot)
        if slot.kind == "end" and slot.exit:
            is_on_axis = not line.is_whole and meeting[0] == 0
            at = x + meeting[0] * UP
            exits.draw_end(sketch, style, slot.exit, at, line.way_out(slot), is_on_axis)
            continue
        if slot.exit:
            meeting.append(heights.housing)
            exits.draw_outgoing(sketch, style, slot.exit, x + heights.housing * UP)
        if slot.kind in ("web", "stub") and meeting and min(meeting) < max(meeting):
            sketch.draw(style.pen(slot.link).line(x + min(meeting) * UP, x + max(meeting) * UP))


def _place_of(line: ShaftLine, block: RowBlock) -> BlockPlace:
    heights = line.heights
    feet, heads = {}, {}
    for column in block.columns:
        feet[column] = min(heights.meeting(column, INNER), default=0)
        outer = [heights.housing] if column.exit else heights.meeting(column, OUTER)
        if outer:
            heads[column] = max(outer)
    webs = {web: heights.meeting(web) for web in (block.left, block.right) if web}
    return BlockPlace(line.x, heights.of[block], feet, heads, webs)
