"""How far from the axis each span and each block of a row lies.

The row already says what lies inside what. Each thing is put as near to the axis as the things
under it allow. Then two lines that meet a web from opposite sides are brought to one height
wherever that moves no stage and no port, which removes a bend.
"""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

from gearnet.algebra.partition import Partition
from gearnet.drawing.schematic.connectors import PLATE, is_dog_clutch
from gearnet.drawing.schematic.figure import Figure
from gearnet.layout.plane_map import INNER, OUTER
from gearnet.layout.row import Row, RowBlock, ShaftPiece, Slot

Item = ShaftPiece | RowBlock

_DRUM_GAP = 19.0
"""Between two lines in a planetary gearbox. A name fits between them."""
_SLEEVE_GAP = 7.0
"""Between a hollow shaft and the shaft inside it, where there are only gears."""
_HUB_GAP = 5.0
_BLOCK_GAP = 13.0
_UNDER_SYMBOL, _OVER_SYMBOL = 15.0, 30.0
_HOLLOW_PORT_GAP = 16.0
_TO_HOUSING = 16.0

_EFFORT = 100_000
"""The gaps in a row times the bends tried. Only a large tangle keeps some bends for it."""


class Heights:
    """The heights in one row."""

    def __init__(self, row: Row, figures: Mapping[RowBlock, Figure]) -> None:
        self._row = row
        self._figures = figures
        self.spans = [span for span in row.spans if len(span.slots) > 1 or self._is_hub(span)]
        """The spans that are drawn."""
        self._items: list[Item] = [*self.spans, *row.blocks]
        self._items_at: dict[Slot, list[Item]] = {slot: [] for slot in row.slots}
        for item in self._items:
            for slot in item.slots if isinstance(item, ShaftPiece) else (item.left, item.right):
                if slot:
                    self._items_at[slot].append(item)
        self._extent = {item: _extent(item) for item in self._items}
        self._under: dict[Item, list[tuple[Item, float]]] = {item: [] for item in self._items}
        for pair in combinations(self._items, 2):
            (start, end), (other_start, other_end) = (self._extent[item] for item in pair)
            if start < other_end and other_start < end:
                lower, upper = self._in_order(*pair)
                self._under[upper].append((lower, self._gap(lower, upper)))
        self._floor = {item: self._least_height(item) for item in self._items}
        self.of = self._solved(Partition())
        self._level_the_pins()
        self._straighten()
        tops = [self.top_of(item) for item in self._items]
        self.housing = max([*tops, _DRUM_GAP]) + _TO_HOUSING
        """Where the brakes and the fixed parts end."""

    def top_of(self, item: Item) -> float:
        if isinstance(item, RowBlock):
            return self.of[item] + self._figures[item].above
        return self.of[item] + (_OVER_SYMBOL - 8 if item.connector else 0)

    def meeting(self, slot: Slot, side: int | None = None) -> list[float]:
        """The heights of the lines that meet a slot, on one side of the pins or on both."""
        return [self.of[item] for item in self._meeting(slot, side)]

    def _meeting(self, slot: Slot, side: int | None = None) -> list[Item]:
        items = self._items_at[slot]
        if side is None:
            return items
        return [item for item in items if isinstance(item, ShaftPiece) and item.side == side]

    def _is_hub(self, piece: ShaftPiece) -> bool:
        """Whether a slot needs a hub to stand on, as it has no shaft."""
        (slot,) = piece.slots
        if piece.side != INNER:
            return False
        others = [s for s in self._row.spans if len(s.slots) > 1 and slot in s.slots]
        if slot.kind == "wheel":
            return all(span.end - span.start <= 2 or span.side == OUTER for span in others)
        if slot.kind == "column":
            return not any(span.side == INNER for span in others)
        pins = [block for block in self._row.blocks if slot in (block.left, block.right)]
        return len(others) + len(pins) + bool(slot.exit) < 2

    def _in_order(self, first: Item, second: Item) -> tuple[Item, Item]:
        """Two things that overlap along the axis, with the one that is nearer to it first."""
        for hub, other in ((first, second), (second, first)):
            if isinstance(hub, ShaftPiece) and len(hub.slots) == 1:
                if isinstance(other, ShaftPiece) and other.side == INNER:
                    return (hub, other) if hub.slots[0] in other.slots else (other, hub)

        def outwards(item: Item) -> tuple[int, int]:
            if isinstance(item, RowBlock):
                return 0, 0
            return item.side, item.side * (item.end - item.start)

        return (first, second) if outwards(first) <= outwards(second) else (second, first)

    def _gap(self, lower: Item, upper: Item) -> float:
        gap = _DRUM_GAP if self._row.blocks else _SLEEVE_GAP
        if isinstance(upper, RowBlock):
            gap = _BLOCK_GAP
        elif len(upper.slots) == 1:
            gap = _HUB_GAP
        elif self._passes_symbol(lower, upper):
            gap = max(gap, _UNDER_SYMBOL)
        elif any(slot.kind == "end" for slot in upper.slots):
            gap = max(gap, _HOLLOW_PORT_GAP)
        if isinstance(lower, RowBlock):
            gap = max(gap - 4, _BLOCK_GAP + 2) + self._figures[lower].above
            if isinstance(upper, ShaftPiece) and self._passes_symbol(lower, upper):
                gap += PLATE
        elif self._passes_symbol(upper, lower):
            gap = _OVER_SYMBOL
        return gap + (self._figures[upper].below if isinstance(upper, RowBlock) else 0)

    def _passes_symbol(self, item: Item, span: ShaftPiece) -> bool:
        start, end = self._extent[item]
        return span.symbol is not None and start < span.symbol.index < end

    def _least_height(self, item: Item) -> float:
        if isinstance(item, RowBlock):
            figure = self._figures[item]
            return max(figure.natural_level, figure.below + _BLOCK_GAP)
        for block, figure in self._figures.items():
            if block.stage and not set(item.links).isdisjoint(block.stage.planets):
                # What holds on to a planet stays near it, and off the main axis.
                return max(figure.natural_level - figure.below - _OVER_SYMBOL, _DRUM_GAP)
        if is_dog_clutch(item):
            return _UNDER_SYMBOL
        return _DRUM_GAP if item.side == OUTER else 0

    def _solved(self, level: Partition[Item]) -> dict[Item, float]:
        """The least heights, given which things must be level with each other."""
        groups: dict[Item, list[Item]] = {}
        for item in self._items:
            groups.setdefault(level[item], []).append(item)
        order: TopologicalSorter[Item] = TopologicalSorter()
        for root, items in groups.items():
            order.add(root, *(level[lower] for item in items for lower, _ in self._under[item]))
        heights: dict[Item, float] = {}
        for root in order.static_order():
            height = max(self._floor[item] for item in groups[root])
            for item in groups[root]:
                for lower, gap in self._under[item]:
                    height = max(height, heights[lower] + gap)
            heights.update(dict.fromkeys(groups[root], height))
        return heights

    def _level_the_pins(self) -> None:
        sets = [b for b in self._row.blocks if b.stage and b.stage.form == "parallel"]
        if len(sets) > 1:
            self._floor.update(dict.fromkeys(sets, max(self.of[block] for block in sets)))
            self.of = self._solved(Partition())

    def _straighten(self) -> None:
        anchored = [item for item in self._items if self._is_anchored(item)]
        level: Partition[Item] = Partition()
        trials = _EFFORT // (1 + sum(len(under) for under in self._under.values()))
        for first, second in sorted(self._bends(), key=self._step)[:trials]:
            lower = min(first, second, key=self.of.__getitem__)
            if level[first] == level[second] or (self._step((first, second)) and lower in anchored):
                continue
            trial = level.copy()
            trial.join((first, second))
            try:
                heights = self._solved(trial)
            except CycleError:
                continue
            if all(heights[item] <= self.of[item] for item in anchored):
                level, self.of = trial, heights

    def _step(self, bend: tuple[Item, Item]) -> float:
        return abs(self.of[bend[0]] - self.of[bend[1]])

    def _is_anchored(self, item: Item) -> bool:
        if isinstance(item, RowBlock):
            return item.stage is not None
        if item.connector:
            return False
        if not self._row.blocks or len(item.slots) == 1:
            return True
        return any(slot.kind in ("wheel", "end") for slot in item.slots)

    def _bends(self) -> Iterator[tuple[Item, Item]]:
        for slot in self._row.slots:
            for side in (INNER, OUTER) if slot.kind == "column" else (None,):
                items = self._meeting(slot, side)
                for left in items:
                    for right in items:
                        if self._extent[left][1] == slot.index == self._extent[right][0]:
                            yield left, right


def _extent(item: Item) -> tuple[float, float]:
    """The slots that a thing runs between. What stands on one slot reaches a little past it."""
    if isinstance(item, RowBlock):
        start = item.left.index if item.left else item.columns[0].index - 0.4
        return start, item.right.index if item.right else item.columns[-1].index + 0.4
    if len(item.slots) == 1:
        return item.start - 0.4, item.end + 0.4
    return item.start, item.end
