"""Small symbols that stand before a part's name. Each runs from x = 0 to `WIDTH`, about y = 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape
from gearnet.drawing.palette import INK

WIDTH = 18  # pixels
QUIET = "#555555"
"""The colour of text and symbols that matter less."""

_MIDDLE = WIDTH / 2


@dataclass(frozen=True)
class PartSymbols:
    """Draws the symbol of one part. A part that is at work is darker and heavier."""

    tags: Mapping[str, str]
    working: bool = True

    @property
    def colour(self) -> str:
        return INK if self.working else QUIET

    def clutch(self) -> list[Shape]:
        """Two plates, which are shut if it is engaged."""
        gap = 1.2 if self.working else 2.5
        left, right = _MIDDLE - gap, _MIDDLE + gap
        shafts: list[list[Point]] = [[0j, left], [right, WIDTH]]
        plates = [[left - 5j, left + 5j], [right - 5j, right + 5j]]
        return self._strokes([*shafts, *plates], 1.8 if self.working else 1)

    def freewheel(self) -> list[Shape]:
        """A wedge against a stop. The wedge is solid if the freewheel is locked."""
        wedge = self._outline([5 - 5j, 13, 5 + 5j], solid=self.working)
        return [*self._strokes([[0j, 5], [13, WIDTH], [13 - 5j, 13 + 5j]]), wedge]

    def ground(self) -> list[Shape]:
        """The hatched wall that is put behind a clutch or a freewheel to make it a brake."""
        hatching = [[y * 1j, y * 1j - 4 + 3j] for y in (-5, -1, 3)]
        return self._strokes([[-5j, 5j], *hatching])

    def variator(self) -> list[Shape]:
        """Two opposed cones, with a belt across them."""
        upper = self._outline([-8j, WIDTH - 4.5j, -1j])
        lower = self._outline([4.5j, WIDTH + 1j, WIDTH + 8j])
        return [upper, lower, *self._strokes([[_MIDDLE - 7j, _MIDDLE + 7j]], 2)]

    def motor(self) -> list[Shape]:
        """The letter M in a circle."""
        ring = Circle(_MIDDLE, 7.5, colour=self.colour, fill="#ffffff", width=1.2, tags=self.tags)
        letter = [-3.5 + 3.5j, -3.5 - 3.5j, 1.5j, 3.5 - 3.5j, 3.5 + 3.5j]
        return [ring, *self._strokes([[_MIDDLE + point for point in letter]])]

    def battery(self) -> list[Shape]:
        """Two cells, each a long and a short plate."""
        long_plates = [[x - 7j, x + 7j] for x in (4, 11)]
        short_plates = [[x - 3j, x + 3j] for x in (7, 14)]
        leads: list[list[Point]] = [[0j, 4], [14, WIDTH]]
        return [*self._strokes([*leads, *long_plates]), *self._strokes(short_plates, 2)]

    def screw(self) -> list[Shape]:
        """A thread that runs through a nut."""
        thread = [complex(2 * step, 2 * (-1) ** step) for step in range(WIDTH // 2 + 1)]
        nut = [[5 - 3j, 5 - 6j, 13 - 6j, 13 - 3j], [5 + 3j, 5 + 6j, 13 + 6j, 13 + 3j]]
        return self._strokes([thread, *nut])

    def sliding_gear(self) -> list[Shape]:
        """Two gears seen from the side, which are in line if they are in mesh."""
        offset = 0 if self.working else 4
        strokes = []
        for x, outwards in ((_MIDDLE - offset, -1j), (_MIDDLE + offset, 1j)):
            teeth = x + outwards
            strokes += [[teeth - 3, teeth + 3], [teeth, teeth + 6 * outwards]]
        return self._strokes(strokes, 1.4)

    def _strokes(self, strokes: Sequence[Sequence[Point]], width: float = 1.1) -> list[Shape]:
        return [Line(points, colour=self.colour, width=width, tags=self.tags) for points in strokes]

    def _outline(self, points: Sequence[Point], solid: bool = False) -> Line:
        fill = self.colour if solid else "#ffffff"
        return Line(points, closed=True, colour=self.colour, fill=fill, width=1, tags=self.tags)
