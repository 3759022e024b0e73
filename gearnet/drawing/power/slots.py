"""Where each place of a layered network stands on the page, and where its bands meet it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean

from gearnet.diagrams.power_network import PowerStop
from gearnet.drawing.canvas.shapes import Point
from gearnet.drawing.canvas.spread import spread
from gearnet.drawing.edges import Edges
from gearnet.drawing.power.layers import Layers, Place
from gearnet.drawing.power.stops import name_width, stop_size

# In pixels.
_PARTING = 18  # between the bands at one stop, which leaves room for a thin one's label
_ROW_GAP = 30


@dataclass
class SlotSide:
    """The bands on one side of a place."""

    widths: dict[int, float] = field(default_factory=dict)
    """The width of each band, by the index of its stream, from the top down."""

    @property
    def height(self) -> float:
        return sum(self.widths.values()) + _PARTING * (len(self.widths) - 1)

    def offset(self, stream: int) -> float:
        """How far the middle of one band lies below the middle of the place."""
        top = -self.height / 2
        for other, width in self.widths.items():
            if other == stream:
                break
            top += width + _PARTING
        return top + self.widths[stream] / 2


@dataclass
class StopSlot:
    """The room that one place takes, in pixels."""

    left: SlotSide = field(default_factory=SlotSide)
    right: SlotSide = field(default_factory=SlotSide)
    centre: Point = 0j
    width: float = 0
    height: float = 0

    @property
    def area(self) -> Edges:
        x, y = self.centre.real, self.centre.imag
        half_width, half_height = self.width / 2, self.height / 2
        return Edges(x - half_width, y - half_height, x + half_width, y + half_height)

    def left_port(self, stream: int) -> Point:
        return self.centre + complex(-self.width / 2, self.left.offset(stream))

    def right_port(self, stream: int) -> Point:
        return self.centre + complex(self.width / 2, self.right.offset(stream))


def place_slots(layers: Layers, band_widths: Sequence[float], gap: float) -> dict[Place, StopSlot]:
    """The columns stand `gap` apart, and each place is as level as it can be with its feeders."""
    slots = _sized_slots(layers, band_widths)
    x = 0.0
    for column in layers.columns:
        column_width = max(slots[place].width for place in column)
        for place in column:
            if isinstance(place, PowerStop):
                column_width = max(column_width, name_width(place) - gap)
        wanted = [_level_of_feeders(place, layers, slots) for place in column]
        heights = [slots[place].height + _ROW_GAP for place in column]
        for place, y in zip(column, spread(wanted, heights), strict=True):
            slots[place].centre = complex(x + column_width / 2, y)
            if not isinstance(place, PowerStop):
                slots[place].width = column_width  # a band runs level through a column
        x += column_width + gap
    return slots


def _sized_slots(layers: Layers, band_widths: Sequence[float]) -> dict[Place, StopSlot]:
    slots = {}
    row_of = {}
    for column in layers.columns:
        for row, place in enumerate(column):
            slots[place] = StopSlot()
            row_of[place] = row
    for step in sorted(layers.steps, key=lambda step: (row_of[step.left], row_of[step.right])):
        slots[step.left].right.widths[step.stream] = band_widths[step.stream]
        slots[step.right].left.widths[step.stream] = band_widths[step.stream]
    for place, slot in slots.items():
        slot.height = max(slot.left.height, slot.right.height)
        if isinstance(place, PowerStop):
            slot.width, slot.height = stop_size(place, slot.height)
    return slots


def _level_of_feeders(place: Place, layers: Layers, slots: dict[Place, StopSlot]) -> float:
    levels = []
    for step in layers.steps:
        if step.right == place:
            levels.append(slots[step.left].right_port(step.stream).imag)
    return fmean(levels or [0])
