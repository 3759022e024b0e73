"""Parallel shaft lines, laid side by side as a developed section.

Each line is laid beside one that is already there, so that the gears between them touch. The pair
with the most meshes goes first. A line that finds both sides taken lies further out, and its
meshes are dashed, as are those that close a loop of axes.
"""

from collections.abc import Collection, Iterable, Sequence

from gearnet.drawing.canvas.measure import grown, overlap
from gearnet.drawing.canvas.shapes import Box
from gearnet.drawing.schematic.shaft_line import CLEARANCE, Outline, ShaftLine
from gearnet.layout.sections import Bridge, SectionWheel
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

_BELT_LENGTH = 44.0
"""The least free length of a belt, a chain, or a connector between two axes."""

_STEP = 8.0
_TOLERANCE = 0.01

Pair = tuple[Bridge, SectionWheel, SectionWheel]
"""A bridge, with its wheel on the line that is placed and its wheel on the new line."""


def is_spanned(train: Train, bridge: Bridge) -> bool:
    """Whether the wheels of a bridge stand apart, with a belt or a connector between them."""
    if bridge.mesh:
        return KINDS[train.meshes[bridge.mesh].kind].wrapped
    return bridge.connector is not None


class LineStack:
    """Lays out one group of lines. Their `along` is 1, and only their origins move."""

    def __init__(self, train: Train, lines: Sequence[ShaftLine], bridges: Iterable[Bridge]) -> None:
        self._train = train
        self._line_of = {wheel: line for line in lines for wheel in line.slot_of}
        self._placed = [lines[0]]
        self._boxes = {lines[0]: lines[0].boxes()}
        self._direction = {lines[0]: -1}
        self._corridors: list[Box] = []
        self.joined: list[Bridge] = []
        """The bridges whose wheels meet, and so need no dashed line."""
        self.crowded: list[ShaftLine] = []
        """A line for each time that there was no room beside it."""
        self._pairs: dict[tuple[ShaftLine, ShaftLine], list[Pair]] = {}
        for bridge in bridges:
            for old, new in (bridge.wheels, bridge.wheels[::-1]):
                pairs = self._pairs.setdefault((self._line_of[old], self._line_of[new]), [])
                if abs(self._x(old) - self._x(new)) < _TOLERANCE:
                    if all(old != taken for _, taken, _ in pairs):
                        pairs.append((bridge, old, new))
        while len(self._placed) < len(lines):
            self._place_next()

    def _x(self, wheel: SectionWheel) -> float:
        line = self._line_of[wheel]
        return line.x[line.slot_of[wheel]]

    def _place_next(self) -> None:
        choices = [(old, new) for old, new in self._pairs if old in self._boxes]
        choices = [(old, new) for old, new in choices if new not in self._boxes]
        choices.sort(key=lambda lines: -len(self._pairs[lines]))
        for old, new in choices:
            for side in (self._direction[old], -self._direction[old]):
                if self._pairs[old, new] and self._lay_beside(old, new, side):
                    self._accept(old, new, side)
                    return
        old, new = choices[0]
        self.crowded.append(old)
        sides = (self._direction[old], -self._direction[old])
        distance, side = min((self._free_distance(old, new, side), side) for side in sides)
        new.origin = old.origin + side * distance * old.outward
        self._accept(old, new, side)

    def _accept(self, old: ShaftLine, new: ShaftLine, side: int) -> None:
        self._placed.append(new)
        self._direction[new] = side
        self._boxes[old], self._boxes[new] = old.boxes(), new.boxes()

    def _free_distance(self, old: ShaftLine, new: ShaftLine, side: int) -> float:
        """How far out a line must lie to be beyond all that is over or under it."""
        new.origin = old.origin
        distance = 0.0
        for (left, top, right, bottom), _ in new.boxes():
            for other in self._obstacles(()):
                if left - CLEARANCE < other[2] and other[0] < right + CLEARANCE:
                    distance = max(distance, bottom - other[1] if side > 0 else other[3] - top)
        return distance + 3 * CLEARANCE

    def _obstacles(self, ignored: Collection[ShaftLine]) -> list[Box]:
        boxes = [box for line, own in self._boxes.items() if line not in ignored for box, _ in own]
        return boxes + self._corridors

    def _lay_beside(self, old: ShaftLine, new: ShaftLine, side: int) -> bool:
        pairs = self._pairs[old, new]
        distance = max(self._natural_distance(pair) for pair in pairs)
        distance = max(distance, self._clear_distance(old, new, pairs))
        before = dict(old.reach)
        obstacles = self._obstacles((old,))
        new.origin = old.origin + side * distance * old.outward
        corridors = []
        for pair in pairs:
            self._size(pair, distance, obstacles)
            _, old_wheel, new_wheel = pair
            top, bottom = sorted((old.tip(old_wheel, side).imag, new.tip(new_wheel, -side).imag))
            if bottom - top > _TOLERANCE:
                corridors.append((self._x(old_wheel) - 8, top, self._x(old_wheel) + 8, bottom))
        own = [grown(box, CLEARANCE / 2) for box, _ in new.boxes()] + corridors
        if any(overlap(box, obstacle) for box in own for obstacle in obstacles):
            old.reach, new.reach = before, {}
            return False
        self._corridors += corridors
        self.joined += [bridge for bridge, _, _ in pairs]
        return True

    def _natural_distance(self, pair: Pair) -> float:
        bridge, old_wheel, new_wheel = pair
        old, new = self._line_of[old_wheel], self._line_of[new_wheel]
        radii = old.radius(old_wheel) + new.natural_radius(new_wheel)
        return radii + (_BELT_LENGTH if is_spanned(self._train, bridge) else 0)

    def _clear_distance(self, old: ShaftLine, new: ShaftLine, pairs: list[Pair]) -> float:
        """The distance at which the parts that do not mesh are clear of each other."""
        distance = 0.0
        mates = {old_wheel: new_wheel for _, old_wheel, new_wheel in pairs}
        new_outlines = _outlines(new, mates.values())
        for first, old_wheel in _outlines(old, mates):
            for second, new_wheel in new_outlines:
                if old_wheel in mates and mates[old_wheel] == new_wheel:
                    continue
                if first.start < second.end + 2 and second.start < first.end + 2:
                    distance = max(distance, first.height + second.height + CLEARANCE)
        return distance

    def _size(self, pair: Pair, distance: float, obstacles: list[Box]) -> None:
        """Share the distance between two wheels, by their teeth as far as there is room."""
        bridge, old_wheel, new_wheel = pair
        old, new = self._line_of[old_wheel], self._line_of[new_wheel]
        looks = old.looks
        radius = old.radius(old_wheel)
        if is_spanned(self._train, bridge):
            old.settle(old_wheel, radius)
            new.settle(new_wheel, new.natural_radius(new_wheel))
            return
        if not old.is_settled(old_wheel) and looks[old_wheel] not in ("face on", "screw"):
            wanted = distance - new.natural_radius(new_wheel)
            if looks[new_wheel] not in ("face on", "screw"):
                teeth = looks.teeth(old_wheel)
                wanted = distance * teeth / (teeth + looks.teeth(new_wheel))
            most = distance - _least_radius(new, new_wheel)
            wanted = max(min(wanted, most), min(_least_radius(old, old_wheel), radius))
            old.settle(old_wheel, wanted)
            while wanted > radius and _hits(grown(old.wheel_box(old_wheel), CLEARANCE), obstacles):
                wanted = max(radius, wanted - _STEP)
                old.settle(old_wheel, wanted)
            radius = wanted
        old.settle(old_wheel, radius)
        if looks[new_wheel] == "face on":  # a circle cannot grow, for it would get longer too
            old.settle(old_wheel, max(radius, distance - new.natural_radius(new_wheel)))
        new.settle(new_wheel, distance - old.radius(old_wheel))


def _hits(box: Box, obstacles: Iterable[Box]) -> bool:
    return any(overlap(box, obstacle) for obstacle in obstacles)


def _least_radius(line: ShaftLine, wheel: SectionWheel) -> float:
    """The radius at which a wheel's mate is clear of the rest of the line, too."""
    x, half = line.x[line.slot_of[wheel]], line.looks.half_length(wheel)
    heights = [part.height for part in line.body if part.start < x + half and x - half < part.end]
    return max(line.least_radius(wheel), max(heights, default=0) + CLEARANCE / 2)


def _outlines(
    line: ShaftLine, meshing: Collection[SectionWheel]
) -> list[tuple[Outline, SectionWheel | None]]:
    outlines: list[tuple[Outline, SectionWheel | None]] = [(part, None) for part in line.body]
    for wheel in line.row.wheels:
        x = line.x[line.slot_of[wheel]]
        half, rim = line.overhang(wheel)
        radius = line.radius(wheel) + rim
        if wheel in meshing and not line.is_settled(wheel):
            radius = line.least_radius(wheel)
        outlines.append((Outline(x - half, x + half, radius), wheel))
    return outlines
