"""Keeping the best of the matches: the first few in some order, or the whole trade-off."""

from typing import NamedTuple

import numpy as np

from gearnet.search.design.losses import rounded_efficiency, with_efficiencies
from gearnet.search.design.rows import (
    BATCH,
    EFFICIENCY,
    ERROR,
    SIZE,
    TOTAL_SIZE,
    Column,
    Floats,
    Groups,
    Mask,
    Rows,
    Tag,
    grouped,
    joined,
    numbers,
)
from gearnet.search.design.solving import FEW_TO_SOLVE
from gearnet.search.design.specification import DesignSpecification
from gearnet.search.design.symmetry import Symmetry

_EFFICIENCY_IF_TIED = Tag("efficiency, where it has been needed")

_SIZE_DIGITS = 9  # sums of diameters that agree to this many decimals are equal but for rounding
_MOST_TIED = 100_000  # candidates that wait for their efficiencies to settle a tie


class Thresholds(NamedTuple):
    """The best designs have a smaller `error` than this, or the same and no larger a `size`."""

    error: float = np.inf
    size: float = np.inf


class Ranking:
    """The first `length` candidates by error, size or efficiency.

    Ties go by the other two figures, then by the sum of the stages' diameters, and last by the
    teeth. Efficiencies are slow to work out, so they are found only where they decide something.

    With a `symmetry`, the candidates must be whole designs. Each then takes only one place, however
    its identical stages are ordered.
    """

    def __init__(
        self, specification: DesignSpecification, length: int, symmetry: Symmetry | None
    ) -> None:
        self._specification = specification
        self._length = length
        self._symmetry = symmetry
        self._held: list[Rows] = []
        self._before_restart = Rows(0)
        self._last: tuple[float, float] | None = None
        """The two leading figures of the last place, once all places are taken."""
        self._last_total = np.inf
        """Its sum of diameters, if that is known to settle a tie with it."""

    def _leading(self, rows: Rows) -> tuple[Floats, Floats]:
        """The two figures that decide first."""
        if self._specification.rank == "efficiency":
            return -rounded_efficiency(rows), rows[ERROR]
        if self._specification.rank == "size":
            return rows[SIZE], rows[ERROR]
        return rows[ERROR], rows[SIZE]

    def could_be_listed(self, rows: Rows) -> Rows:
        if self._last is None:
            return rows
        first, second = self._leading(rows)
        last_first, last_second = self._last
        is_ahead = second <= last_second
        if self._last_total < np.inf:
            is_ahead &= (second < last_second) | (_total_size(rows) <= self._last_total)
        return rows.where((first < last_first) | ((first == last_first) & is_ahead))

    def offer(self, rows: Rows) -> None:
        if len(rows):
            rows = self.could_be_listed(rows)
        if len(rows):
            self._held.append(rows)
        if sum(map(len, self._held)) > BATCH // 2 + 2 * self._length and len(self._held) > 1:
            self._thin_out()

    def _all_held(self) -> Rows:
        rows = joined(self._held)
        if self._symmetry is None or not len(rows):
            return rows
        return self._symmetry.without_swaps(self._in_order(rows))

    def _thin_out(self) -> Rows:
        """Keep only the candidates that are not behind the last place in the leading figures."""
        rows = self._all_held()
        if len(rows) >= self._length:
            first, second = self._leading(rows)
            last_first = np.partition(first, self._length - 1)[self._length - 1]
            place = self._length - 1 - np.count_nonzero(first < last_first)
            self._last = last_first, np.partition(second[first == last_first], place)[place]
            self._last_total = np.inf
            rows = self.could_be_listed(rows)
        if self._symmetry is not None and len(rows) > self._length:  # they are in order already
            rows = rows.take(numbers(self._length))
            if self._specification.is_lossless:
                self._last_total = _total_size(rows)[-1]
        elif len(rows) > _MOST_TIED + self._length:
            rows = self._in_order(rows).take(numbers(self._length))
        self._held = [rows] if len(rows) else []
        return rows

    def _in_order(self, rows: Rows) -> Rows:
        keys: list[Column] = list(self._leading(rows))
        if EFFICIENCY in rows:
            keys.append(-rounded_efficiency(rows))
        elif not self._specification.is_lossless:
            keys.append(-self._efficiencies_of_ties(rows, grouped(len(rows), keys)))
        keys += [rows[SIZE], _total_size(rows)]
        keys += [rows[gear] for gear in self._specification.teeth if gear in rows]
        return rows.take(np.lexsort(keys[::-1]))

    def _efficiencies_of_ties(self, rows: Rows, ties: Groups) -> Floats:
        """They are kept with the rows, which are ranked again once their classes are opened."""
        known = rows.columns.get(_EFFICIENCY_IF_TIED, np.nan)
        efficiencies: Floats = np.full(len(rows), known)
        is_tied = ties.sizes[ties.group_of_row] > 1
        unknown = np.flatnonzero(is_tied & np.isnan(efficiencies))
        if len(unknown) > FEW_TO_SOLVE:  # then all take no longer than some
            unknown = numbers(len(rows))
        if len(unknown):
            solved = with_efficiencies(self._specification, rows.take(unknown))
            efficiencies[unknown] = rounded_efficiency(solved)
        rows[_EFFICIENCY_IF_TIED] = efficiencies
        return np.where(is_tied, efficiencies, 0)

    def best(self) -> Rows:
        rows = self._thin_out()
        if len(rows) < len(self._before_restart):  # the new listing was interrupted
            rows = self._before_restart
        if not len(rows):
            return rows
        return self._in_order(rows).take(numbers(min(len(rows), self._length)))

    def thresholds(self) -> Thresholds:
        self._thin_out()
        if self._last is None or self._specification.rank == "efficiency":
            return Thresholds()
        first, second = map(float, self._last)
        if self._specification.rank == "size":
            return Thresholds(size=first)
        return Thresholds(first, second)

    def start_again(self) -> None:
        """Forget the candidates, which will be offered again, but not what they must beat."""
        rows = self._thin_out()
        self._before_restart = rows.take(numbers(min(len(rows), self._length)))
        self._held = []


class Front(Ranking):
    """The Pareto front: the candidates that no other beats in error, size and efficiency together.

    One beats another if it is no worse in any of the three, and better in at least one. So the
    first in order of error, size and efficiency is never beaten. It joins the front with its
    equals, all that it beats are dropped, and the same is done with the rest.
    """

    def __init__(
        self, specification: DesignSpecification, length: int, symmetry: Symmetry | None
    ) -> None:
        super().__init__(specification, length, symmetry)
        self._corners: list[tuple[float, ...]] = []
        """The different figures on the front so far."""

    def could_be_listed(self, rows: Rows) -> Rows:
        figures = _figures(rows)
        left = numbers(len(rows))
        for corner in self._corners:
            kept = ~_is_beaten(figures, corner)
            if not kept.all():
                left = left[kept]
                figures = [column[kept] for column in figures]
        return rows.take(left)

    def _thin_out(self) -> Rows:
        if not self._held:
            return Rows(0)
        rows = self._in_order(self._all_held())
        self._corners = []
        front = []
        left = numbers(len(rows))
        figures = _figures(rows)
        while len(left):
            corner = tuple(float(column[0]) for column in figures)
            is_equal = np.logical_and.reduce([a == b for a, b in zip(figures, corner, strict=True)])
            self._corners.append(corner)
            front.append(left[is_equal][: self._length])
            kept = ~(is_equal | _is_beaten(figures, corner))
            left = left[kept]
            figures = [column[kept] for column in figures]
        self._held = [rows.take(np.concatenate(front))]
        return self._held[0]

    def best(self) -> Rows:
        return self._thin_out()


def _total_size(rows: Rows) -> Floats:
    rounded: Floats = rows[TOTAL_SIZE].round(_SIZE_DIGITS)
    return rounded


def _figures(rows: Rows) -> list[Floats]:
    """Less is better in each."""
    return [rows[ERROR], rows[SIZE], -rounded_efficiency(rows)]


def _is_beaten(figures: list[Floats], corner: tuple[float, ...]) -> Mask:
    error, size, loss = figures
    no_better = (error >= corner[0]) & (size >= corner[1]) & (loss >= corner[2])
    beaten: Mask = no_better & ((error > corner[0]) | (size > corner[1]) | (loss > corner[2]))
    return beaten


def new_ranking(
    specification: DesignSpecification, length: int, symmetry: Symmetry | None = None
) -> Ranking:
    if specification.rank == "pareto":
        return Front(specification, length, symmetry)
    return Ranking(specification, length, symmetry)
