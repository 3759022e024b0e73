"""What the figure of any stage provides. It is drawn with its axis along x, and `UP` outwards."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from gearnet.drawing.canvas.shapes import Point
from gearnet.drawing.schematic.pen import CONTACT_GAP, UP
from gearnet.drawing.schematic.sketch import Sketch
from gearnet.drawing.schematic.style import Style
from gearnet.layout.row import RowBlock, Slot
from gearnet.layout.stages import CentralMember

LABEL_HEIGHT = 16.0
LABEL_MARGIN = 13.0
"""The room that a label beside a web takes, on top of its own width."""


class Room(NamedTuple):
    """How far a slot's symbol reaches along the axis."""

    left: float
    right: float
    label: float = 0
    """How far to the right the next web must stand, to leave room for labels."""


@dataclass(frozen=True)
class BlockPlace:
    """Where a block stands."""

    x: Mapping[Slot, float]
    level: float
    """The height at which its link passes through."""
    feet: Mapping[Slot, float]
    """For each column, the height of the lowest line that meets its inner member."""
    heads: Mapping[Slot, float]
    """The same for the highest line that meets its outer member."""
    webs: Mapping[Slot, list[float]]
    """For the web on either side, the heights of the lines that meet it."""

    def passes(self, web: Slot, above_level: float) -> bool:
        return min(self.webs[web]) <= self.level + above_level <= max(self.webs[web])

    def point(self, x: float, above_level: float = 0) -> Point:
        return x + (self.level + above_level) * UP


class Figure(ABC):
    """The symbol of one block."""

    below = 0.0
    above = 0.0
    """How far it reaches from its level, towards the axis and away from it."""
    natural_level = 0.0
    """Its level if nothing lies under it."""
    is_to_scale = False
    """Whether its radii are true at that level."""

    def __init__(self, style: Style, block: RowBlock, is_upright: bool) -> None:
        self.style = style
        self.block = block
        self.is_upright = is_upright
        """Whether the axis will run up the page, so that labels lie across it."""

    @abstractmethod
    def room(self, column: Slot) -> Room: ...

    @abstractmethod
    def draw(self, sketch: Sketch, place: BlockPlace) -> None: ...

    def _draw_through(self, sketch: Sketch, place: BlockPlace, start: float, end: float) -> None:
        """The lines from the webs on either side to the figure, which runs from start to end."""
        pen = self.style.pen(self.block.link)
        if self.block.left:
            sketch.draw(pen.line(place.point(place.x[self.block.left]), place.point(start)))
        if self.block.right:
            sketch.draw(pen.line(place.point(end), place.point(place.x[self.block.right])))

    def _draw_inner_web(self, sketch: Sketch, place: BlockPlace, column: Slot, tip: Point) -> None:
        assert column.inner is not None
        self._draw_web(sketch, column.inner, tip - CONTACT_GAP * UP, place.feet[column])

    def _draw_outer_web(self, sketch: Sketch, place: BlockPlace, column: Slot, tip: Point) -> None:
        assert column.outer is not None
        head = place.heads.get(column, -tip.imag + 8)
        self._draw_web(sketch, column.outer, tip + CONTACT_GAP * UP, head)

    def _draw_web(self, sketch: Sketch, member: CentralMember, start: Point, height: float) -> None:
        pen = self.style.gear_pen(member.gear) if member.gear else self.style.pen(member.link)
        sketch.draw(pen.line(start, start.real + height * UP))


class Crossing(Figure):
    """Two links that cross. `hops` finds the place and draws the bow."""

    above = 2.0

    def room(self, column: Slot) -> Room:
        return Room(8, 8)

    def draw(self, sketch: Sketch, place: BlockPlace) -> None:
        (column,) = self.block.columns
        x = place.x[column]
        left = place.x[self.block.left] if self.block.left else x - 8
        right = place.x[self.block.right] if self.block.right else x + 8
        head = place.heads.get(column, place.level + 8)
        sketch.draw(
            self.style.pen(self.block.link).line(place.point(left), place.point(right)),
            self.style.pen(column.link).line(x + place.feet[column] * UP, x + head * UP),
        )
