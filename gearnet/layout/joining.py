"""Where the connectors of a row lie, and how far its shafts run on under loose gears.

The embedding ensures that the two pieces of shaft that a connector joins face each other. So the
connector is a span between a slot of each, and the shortest span that crosses no other is taken.
A shaft that passes by may be given a stub for the purpose.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from gearnet.layout.plane_map import INNER, OUTER
from gearnet.layout.row import Row, ShaftPiece, Slot
from gearnet.layout.sections import Connector, SectionWheel
from gearnet.layout.wiring import Exit
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

_STUB_COST = 1.2
"""In slots passed. A new stub is better than passing two slots, and worse than passing one."""

Ends = Mapping[Connector, tuple[ShaftPiece, ShaftPiece]]


class _Way(NamedTuple):
    """A place for a connector: from a slot of one piece to a place on the other."""

    cost: float
    piece: ShaftPiece
    slot: Slot
    other: ShaftPiece
    place: float
    """The index of a slot; or, halfway between two, where a new stub would stand."""


class Joiner:
    """Adds connectors and bearings to a row."""

    def __init__(self, train: Train, row: Row) -> None:
        self._train = train
        self._row = row

    def join(self, ends: Ends, overhung: Collection[SectionWheel]) -> None:
        loose = self._loose_gears(ends)
        for gear, shaft in loose.items():
            self._run_through(shaft, gear)
        waiting = dict(ends)
        self._pair_synchronisers(waiting, loose)
        # Pieces side by side have one way to each other. A shaft that passes by offers several.
        for connector in sorted(waiting, key=lambda connector: _is_nested(*ends[connector])):
            first, second = ends[connector]
            self._connect(connector, first, second, first in loose or second in loose)
        self._run_pin_through()
        self._add_bearings(overhung)
        for span in self._row.spans:
            if span.connector:
                span.symbol = self._row.insert(Slot("symbol"), self._place_for_symbol(span))

    def _loose_gears(self, ends: Ends) -> dict[ShaftPiece, ShaftPiece]:
        """The gears that are clutched to one shaft and joined to nothing else, with that shaft."""
        partners: dict[ShaftPiece, list[ShaftPiece]] = {}
        for first, second in ends.values():
            partners.setdefault(first, []).append(second)
            partners.setdefault(second, []).append(first)
        loose: dict[ShaftPiece, ShaftPiece] = {}
        for piece, (shaft, *others) in partners.items():
            if any(slot.kind != "wheel" for slot in piece.slots) or set(others) - {shaft}:
                continue
            is_sleeve = self._train.mechanism.is_sleeve(piece.links[0])
            if (len(piece.slots) == 1 or is_sleeve) and shaft not in loose:
                loose[piece] = shaft
        return loose

    def _run_through(self, shaft: ShaftPiece, sleeve: ShaftPiece) -> None:
        """Lengthen a shaft until it comes out of the far side of a sleeve, if it can."""
        if shaft.start < sleeve.start and sleeve.end < shaft.end:
            return
        place = sleeve.start - 0.5 if sleeve.start < shaft.start else sleeve.end + 0.5
        if self._can_reach(shaft, place):
            self._slot_at(shaft, place)
            used = {slot for span in self._row.spans if span.connector for slot in span.slots}
            for slot in shaft.slots[1:-1]:
                if slot.kind == "stub" and slot not in used:
                    shaft.slots.remove(slot)
                    self._row.slots.remove(slot)
            self._row.renumber()

    def _run_pin_through(self) -> None:
        """Where an arm holds the axis, it is the pin on which all the rest turns."""
        holder = self._row.section.holder
        pieces = [s for s in self._row.spans if s.side == INNER and not s.connector]
        pins = [span for span in pieces if span.links[0] == holder]
        if pins and holder != FRAME:
            for piece in pieces:
                if piece is not pins[0]:
                    self._run_through(pins[0], piece)

    def _pair_synchronisers(
        self,
        waiting: dict[Connector, tuple[ShaftPiece, ShaftPiece]],
        loose: Mapping[ShaftPiece, ShaftPiece],
    ) -> None:
        """Give one stub to the clutches of two neighbouring gears on one shaft."""
        clutched: dict[Slot, tuple[Connector, ShaftPiece, ShaftPiece]] = {}
        for connector, pieces in waiting.items():
            for gear, shaft in (pieces, pieces[::-1]):
                if connector.kind == "clutch" and shaft in loose.values():
                    for slot in (gear.slots[0], gear.slots[-1]):
                        clutched[slot] = connector, gear, shaft
        radial = [slot for slot in self._row.slots if slot.kind != "stub"]
        for left, right in pairwise(radial):
            if not all(slot.kind == "wheel" and slot in clutched for slot in (left, right)):
                continue
            first, left_gear, shaft = clutched[left]
            second, right_gear, other_shaft = clutched[right]
            if shaft is not other_shaft or first == second or {first, second} - waiting.keys():
                continue
            place = (left.index + right.index) / 2
            if right.index - left.index <= 2 and self._can_reach(shaft, place):
                stub = self._slot_at(shaft, place)
                self._add(first, left_gear, left, shaft, stub)
                self._add(second, right_gear, right, shaft, stub)
                del waiting[first], waiting[second]

    def _connect(
        self, connector: Connector, first: ShaftPiece, second: ShaftPiece, is_loose: bool
    ) -> None:
        ways = [*self._ways(first, second, is_loose), *self._ways(second, first, is_loose)]
        ways.sort(key=lambda way: way.cost)
        way = next(filter(self._is_free, ways), ways[0])
        self._add(connector, way.piece, way.slot, way.other, self._slot_at(way.other, way.place))

    def _ways(self, piece: ShaftPiece, other: ShaftPiece, is_loose: bool) -> Iterator[_Way]:
        """The dog clutch of a loose gear sits on a stub of the shaft, right beside the gear."""
        for slot in piece.slots:
            if slot.kind == "end":
                continue
            for mate in other.slots:
                if mate.kind != "end":
                    cost: float = abs(mate.index - slot.index) - 1
                    if is_loose and (cost or mate.kind == slot.kind == "wheel"):
                        cost += 2 * _STUB_COST
                    yield _Way(cost, piece, slot, other, mate.index)
            for index in range(other.start, other.end):
                cost = abs(index + 0.5 - slot.index) - 0.5 + _STUB_COST
                yield _Way(cost, piece, slot, other, index + 0.5)

    def _is_free(self, way: _Way) -> bool:
        if not self._can_reach(way.other, way.place):
            return False
        places = sorted((way.slot.index, way.place))
        side = way.piece.side
        for span in self._row.spans:
            if span.side == side:
                own = _places(span, way.place) if span is way.other else _places(span)
                if _cross(places, own):
                    return False
        passed = self._row.slots[int(places[0]) + 1 : int(places[1] + 0.5)]
        return side != OUTER or not any(slot.exit or slot.wheel for slot in passed)

    def _can_reach(self, piece: ShaftPiece, place: float) -> bool:
        if place == int(place):
            return self._row.slots[int(place)] in piece.slots
        places = _places(piece, place)
        for end in piece.slots:
            if end.kind == "end" and end.index not in (places[0], places[-1]):
                return False
        for span in self._row.spans:
            if span.side == piece.side and span is not piece and _cross(places, _places(span)):
                return False
        return True

    def _slot_at(self, piece: ShaftPiece, place: float) -> Slot:
        if place == int(place):
            return self._row.slots[int(place)]
        stub = self._row.insert(Slot("stub", piece.links[0]), int(place + 0.5))
        piece.slots.append(stub)
        piece.slots.sort(key=lambda slot: slot.index)
        return stub

    def _add(
        self, connector: Connector, piece: ShaftPiece, slot: Slot, other: ShaftPiece, mate: Slot
    ) -> None:
        if mate.index < slot.index:
            piece, slot, other, mate = other, mate, piece, slot
        links = piece.links[0], other.links[0]
        self._row.spans.append(ShaftPiece(piece.side, [slot, mate], links, connector))

    def _add_bearings(self, overhung: Collection[SectionWheel]) -> None:
        """A shaft of gears that ends in no port ends in a bearing."""
        row = self._row
        if row.section.holder != FRAME:
            return
        pieces = [span for span in row.spans if span.side == INNER and not span.connector]
        is_single_gear = len(row.slots) == 1
        for slot, is_left in ((row.slots[0], True), (row.slots[-1], False)):
            piece = next((span for span in pieces if slot in span.slots), None)
            if (
                piece is None
                or slot.kind in ("end", "column")
                or (slot.kind == "web" and row.blocks)
            ):
                continue
            if slot.wheel in overhung and not (is_single_gear and is_left):
                continue
            bearing = Exit("bearing", slot.link, "left" if is_left else "right")
            end = Slot("end", slot.link, exit=bearing)
            row.insert(end, 0 if is_left else len(row.slots))
            piece.slots.insert(0 if is_left else len(piece.slots), end)

    def _place_for_symbol(self, span: ShaftPiece) -> int:
        """Beside a stub if there is one, and best where no stage is in the way."""
        left, right = span.slots
        if right.kind == "stub" or (left.kind == "column" and right.kind != "column"):
            return right.index
        return left.index + 1


def _is_nested(first: ShaftPiece, second: ShaftPiece) -> bool:
    return first.start < second.end and second.start < first.end


def _places(span: ShaftPiece, *more: float) -> list[float]:
    return sorted([*(slot.index for slot in span.slots), *more])


def _cross(first: Sequence[float], second: Sequence[float]) -> bool:
    """Whether two spans on one side cross, given the places of their slots in order."""
    if first[-1] <= second[0] or second[-1] <= first[0]:
        return False
    for outer, inner in ((first, second), (second, first)):
        if outer[0] <= inner[0] and inner[-1] <= outer[-1]:
            return any(inner[0] < place < inner[-1] for place in outer)
    return True
