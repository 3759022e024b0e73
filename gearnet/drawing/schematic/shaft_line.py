"""One row with its sizes, and its place on the page."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gearnet.drawing.canvas.shapes import Box, Point
from gearnet.drawing.schematic import connectors, exits
from gearnet.drawing.schematic.angled_stages import BevelStage, FlexibleStage, SkewStage
from gearnet.drawing.schematic.figure import LABEL_HEIGHT, LABEL_MARGIN, Crossing, Figure, Room
from gearnet.drawing.schematic.heights import Heights
from gearnet.drawing.schematic.looks import RING_RIM, Looks
from gearnet.drawing.schematic.parallel_stage import ParallelStage
from gearnet.drawing.schematic.pen import UP
from gearnet.drawing.schematic.style import Style, width_of
from gearnet.layout.row import Row, RowBlock, Slot
from gearnet.layout.sections import SectionWheel
from gearnet.model.parts import FRAME

CLEARANCE = 6.0
"""The least room between two things that do not touch."""

_LONE_SET_RADIUS, _SET_RADIUS = 150.0, 108.0
_LEAST_GEAR_RADIUS = 24.0
_SHIFT_ARROW_ROOM = 46.0
_LEAST_SHAFT = 20.0
"""Between a wheel and the bearing next to it."""

_FIGURES: dict[str, type[Figure]] = {
    "bevel": BevelStage,
    "skew": SkewStage,
    "flexible": FlexibleStage,
}


class Outline(NamedTuple):
    """The room that a part takes: from `start` to `end` along the axis, and `height` across it."""

    start: float
    end: float
    height: float


class ShaftLine:
    """A row on the page. Sizes along the axis are `x`, and those across it are heights."""

    def __init__(
        self, style: Style, looks: Looks, row: Row, is_whole: bool, is_upright: bool
    ) -> None:
        self.style = style
        self.looks = looks
        self.row = row
        self.is_whole = is_whole
        """Whether both halves of the section are drawn."""
        self._is_upright = is_upright
        self.figures = {block: self._figure(block) for block in row.blocks}
        self.heights = Heights(row, self.figures)
        self.slot_of = {slot.wheel: slot for slot in row.slots if slot.wheel}
        self._rooms = {slot: self._room(slot) for slot in row.slots}
        self.further_distances: list[tuple[Slot, Slot, float]] = []
        """The room that parts of other lines need between two slots."""
        self.x: dict[Slot, float] = {}
        self.body: list[Outline] = []
        """All but the wheels."""
        self.origin: Point = 0
        self.along: Point = 1
        self.outward: Point = UP
        self.reach: dict[tuple[SectionWheel, int], float] = {}
        """The radius of each wheel on side 1 and on side −1, once a mate has settled it."""

    def _figure(self, block: RowBlock) -> Figure:
        if block.stage is None:
            return Crossing(self.style, block, self._is_upright)
        if block.stage.form == "parallel":
            is_alone = len(self.row.section.stages) == 1 and not self.is_whole
            radius = _LONE_SET_RADIUS if is_alone else _SET_RADIUS
            return ParallelStage(self.style, block, self._is_upright, radius)
        return _FIGURES[block.stage.form](self.style, block, self._is_upright)

    def _room(self, slot: Slot) -> Room:
        if slot.kind == "column":
            block = next(block for block in self.row.blocks if slot in block.columns)
            return self.figures[block].room(slot)
        if slot.kind == "symbol":
            span = next(span for span in self.row.spans if span.symbol is slot)
            half = connectors.half_room(self.style, span)
            return Room(half, half)
        if slot.kind == "end" and slot.exit:
            return exits.end_room(self.style, slot.exit, self.way_out(slot) < 0, self._is_upright)
        if slot.wheel:
            return self._wheel_room(slot.wheel)
        return Room(5, 5)

    def way_out(self, end: Slot) -> int:
        """−1 for the end of a shaft on the left, and 1 for one on the right."""
        return -1 if all(slot.kind == "end" for slot in self.row.slots[: end.index]) else 1

    def _wheel_room(self, wheel: SectionWheel) -> Room:
        half = self.looks.half_room(wheel)
        if wheel.kind != "gear" or self.looks[wheel] not in ("spur", "pulley", "bevel", "ring"):
            return Room(half, half)
        if self._is_upright:
            return Room(half, half, 2 * LABEL_HEIGHT)
        label = width_of(self.style.gear_label(wheel.name)) + LABEL_MARGIN
        left = _SHIFT_ARROW_ROOM if wheel in self.looks.sliding else half
        if self.looks[wheel] == "bevel" and self.slot_of[wheel] is self.row.slots[-1]:
            left = label - LABEL_MARGIN  # its mate is on the right
        return Room(left, half, label)

    def distances(self, spread: float = 0) -> Iterator[tuple[Slot, Slot, float]]:
        """Pairs of slots, each with its least distance. Wheels stand at least `spread` apart."""
        slots = self.row.slots
        yield from self.further_distances
        for left, right in pairwise(slots):
            distance = self._rooms[left].right + self._rooms[right].left
            if "symbol" not in (left.kind, right.kind):
                distance += CLEARANCE
            if {left.kind, right.kind} == {"end", "wheel"}:
                distance = max(distance, _LEAST_SHAFT)
            if left is slots[0] and left.kind == right.kind == slots[-1].kind == "wheel":
                distance += _LEAST_SHAFT  # for the bearing between two overhung gears
            yield left, right, distance
        tall = [slot for slot in slots if slot.kind in ("web", "column", "wheel") or slot.exit]
        for left, right in pairwise(tall):
            if right.kind != "end" or left.kind == "column":
                yield left, right, self._rooms[left].label
        outgoing = [slot for slot in slots if slot.kind != "end" and (slot.exit or slot.wheel)]
        for left, right in pairwise(outgoing):
            yield left, right, self._half_top(left) + self._half_top(right) + CLEARANCE
        for left, right in pairwise(slot for slot in slots if slot.kind == "wheel"):
            yield left, right, spread

    def _half_top(self, slot: Slot) -> float:
        return exits.half_width(self.style, slot.exit) if slot.exit else 8

    def set_places(self, x: dict[Slot, float]) -> None:
        self.x = x
        self.body, self.reach, self.origin = [], {}, 0
        heights = self.heights
        for span in heights.spans:
            start, end = x[span.slots[0]], x[span.slots[-1]]
            reach = 8 if len(span.slots) == 1 else 1
            self.body.append(Outline(start - reach, end + reach, heights.of[span] + 1))
            if span.symbol:
                half = self._rooms[span.symbol].left - 2
                middle = x[span.symbol]
                self.body.append(Outline(middle - half, middle + half, heights.top_of(span) + 2))
        for block in self.row.blocks:
            first, last = block.columns[0], block.columns[-1]
            start = x[block.left] if block.left else x[first] - self._rooms[first].left
            room = self._rooms[last]
            end = x[block.right] if block.right else x[last] + max(room.right, room.label - 14)
            self.body.append(Outline(start, end, heights.top_of(block) + CLEARANCE))
        for slot in self.row.slots:
            if slot.exit and slot.kind == "end":
                room, height = self._rooms[slot], max(heights.meeting(slot))
                if slot.wheel is None:
                    self.body.append(
                        Outline(x[slot] - room.left, x[slot] + room.right, height + 11)
                    )
            elif slot.exit:
                half = self._half_top(slot)
                top = heights.housing + exits.height(slot.exit)
                self.body.append(Outline(x[slot] - half, x[slot] + half, top))

    def least_radius(self, wheel: SectionWheel) -> float:
        """The radius at which a wheel stands clear of what lies at its place."""
        slot = self.slot_of[wheel]
        look = self.looks[wheel]
        top = max(self.heights.meeting(slot), default=0)
        if look in ("worm", "rack", "screw", "face on"):
            return max(self.looks.radius(wheel), top + CLEARANCE)
        return max(_LEAST_GEAR_RADIUS, top + 18)

    def natural_radius(self, wheel: SectionWheel) -> float:
        return max(self.looks.radius(wheel), self.least_radius(wheel))

    def radius(self, wheel: SectionWheel, side: int = 1) -> float:
        if (wheel, side) in self.reach:
            return self.reach[wheel, side]
        is_of_wrist = bool(self.further_distances) or self.row.section.holder != FRAME
        if self.looks[wheel] == "arm" or (self.looks[wheel] == "bevel" and is_of_wrist):
            return self.least_radius(wheel)  # its mate will decide how far it must reach
        return self.natural_radius(wheel)

    def settle(self, wheel: SectionWheel, radius: float) -> None:
        self.reach[wheel, 1] = self.reach[wheel, -1] = radius

    def is_settled(self, wheel: SectionWheel) -> bool:
        return (wheel, 1) in self.reach

    def point(self, x: float, height: float = 0) -> Point:
        return self.origin + x * self.along + height * self.outward

    def centre(self, wheel: SectionWheel) -> Point:
        return self.point(self.x[self.slot_of[wheel]])

    def tip(self, wheel: SectionWheel, side: int) -> Point:
        return self.centre(wheel) + side * self.radius(wheel, side) * self.outward

    def side_towards(self, point: Point) -> int:
        return 1 if ((point - self.origin) / self.outward).real >= 0 else -1

    def wheel_box(self, wheel: SectionWheel) -> Box:
        half_length, rim = self.overhang(wheel)
        corner = half_length * self.along + rim * self.outward
        return _box(self.tip(wheel, 1) + corner, self.tip(wheel, -1) - corner)

    def overhang(self, wheel: SectionWheel) -> tuple[float, float]:
        """How far a wheel reaches along the axis, and how far past its radius."""
        if self.looks[wheel] == "ring" and not self.is_settled(wheel):
            return self.looks.half_room(wheel), RING_RIM  # its teeth may yet face either way
        return self.looks.half_length(wheel), 0

    def rim_boxes(self, ring: SectionWheel, depth: float) -> list[Box]:
        """The room that the rim of a ring gear takes, with its teeth at `depth` from its web."""
        boxes = []
        for side in (1, -1):
            tip = self.tip(ring, side)
            far = tip + 1.6 * depth * self.along + side * RING_RIM * self.outward
            boxes.append(_box(tip, far))
        return boxes

    def boxes(self) -> list[tuple[Box, SectionWheel | None]]:
        """The room that each part takes on the page, with the wheel that it is, if any."""
        found: list[tuple[Box, SectionWheel | None]] = []
        for start, end, height in self.body:
            found.append((_box(self.point(start, height), self.point(end, -height)), None))
        found += [(self.wheel_box(wheel), wheel) for wheel in self.row.wheels]
        return found


def _box(corner: Point, opposite: Point) -> Box:
    left, right = sorted((corner.real, opposite.real))
    top, bottom = sorted((corner.imag, opposite.imag))
    return left, top, right, bottom
