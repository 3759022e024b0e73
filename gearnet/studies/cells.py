"""The speeds that may be chosen freely, as a space that planes cut into convex cells.

A cell is the set of points at which some linear sums each have a given sign. To find a point well
inside it, every sum that must be non-zero is asked to clear zero by one common margin, and the
simplex method makes that margin as large as it can, up to 1. The cell is empty if it stays at zero.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from gearnet.algebra.elimination import ONE
from gearnet.algebra.simplex import Region

Sum = Mapping[str, Fraction]
"""A factor for each free speed, and a constant under `ONE`."""

SIGNS = (-1, 0, 1)

_MARGIN = ("margin",)


class Cell:
    """The points at which each of some sums has its given sign."""

    def __init__(self, speeds: Sequence[str], signs: Sequence[tuple[Sum, int]] = ()) -> None:
        self._speeds = speeds
        self._signs = signs
        self.point = self._inner_point()
        """The speeds at one point of the cell; None if it is empty."""

    def cut(self, plane: Sum) -> dict[int, "Cell"]:
        """The parts in which a sum is negative, zero and positive, except the empty ones."""
        parts = {}
        for sign in SIGNS:
            part = Cell(self._speeds, [*self._signs, (plane, sign)])
            if part.point is not None:
                parts[sign] = part
        return parts

    def _inner_point(self) -> dict[str, Fraction] | None:
        # Each inequality becomes an equation, with a surplus that may not be negative.
        surpluses = [("surplus", index) for index in range(len(self._signs) + 1)]
        rows: list[Mapping[Any, Fraction | int]] = [{_MARGIN: 1, surpluses[-1]: 1, ONE: -1}]
        for (plane, sign), surplus in zip(self._signs, surpluses, strict=False):
            row: dict[Any, Fraction | int] = dict(plane)
            if sign:
                row[_MARGIN] = -sign
                row[surplus] = -sign
            rows.append(row)
        region = Region(rows, [_MARGIN, *surpluses], watched=self._speeds)
        if region.conflict is not None or not region.maximum({_MARGIN: 1}):
            return None
        corner = region.corner()
        return {speed: corner.get(speed, Fraction(0)) for speed in self._speeds}


def sign_at(plane: Sum, point: Mapping[str, Fraction]) -> int:
    value = plane.get(ONE, Fraction(0))
    for speed, size in point.items():
        value += plane.get(speed, 0) * size
    return (value > 0) - (value < 0)
