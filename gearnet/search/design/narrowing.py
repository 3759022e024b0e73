"""The values that one variable may take once the others are chosen, without trying them all.

With all else fixed, a ratio is usually a quotient N/D of two linear functions of the last
variable x. It lies from r1 to r2 exactly where N − r1·D and N − r2·D differ in sign. Each of these
is linear too, so that is between their two roots if they slope the same way, and otherwise
outside them.

Take (S + R)/S from 4.95 to 5.05 with S = 30. The roots of R − 118.5 and R − 121.5 leave R = 119,
120 and 121, so three rings are listed in place of the whole range.

The roots are floats, so the intervals are made a little too wide, and an exact test follows. For
counting, they can also be made a little too narrow. Where both give the same, no test is needed.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gearnet.algebra import polynomial
from gearnet.algebra.elimination import ONE
from gearnet.algebra.factored import Factored
from gearnet.algebra.polynomial import Polynomial
from gearnet.search.design.formula import whole_values
from gearnet.search.design.linear import Band
from gearnet.search.design.rows import Column, Floats, Index, Rows, Runs, numbers
from gearnet.search.design.target import Target

WIDE = 1e-9
"""The relative margin that makes intervals too wide. Its negative makes them too narrow."""

_BAND_MARGIN = 1e-7  # in teeth


class Intervals(NamedTuple):
    """For some rows, an interval of the variable. A row may have several."""

    row: Index
    low: Floats
    high: Floats

    def without_empty(self, whole_numbers: bool) -> "Intervals":
        high = np.floor(self.high) if whole_numbers else self.high
        kept = np.flatnonzero(self.low <= high)
        if len(kept) == len(self.row):
            return self
        return Intervals(self.row[kept], self.low[kept], self.high[kept])


def within_bands(
    bands: Sequence[Band], gear: str, rows: Rows, ends: Mapping[str, tuple[int, int]]
) -> Intervals:
    """The interval that some bands leave to a gear, with room for the gears not yet chosen."""
    low, high = (np.full(len(rows), float(end)) for end in ends[gear])
    for band in bands:
        scale = float(band.form[gear])
        least, most = sorted((band.low / scale, band.high / scale))
        known: Column | float = 0.0
        for other, coefficient in band.form.items():
            weight = float(coefficient) / scale
            if other == ONE:
                least, most = least - weight, most - weight
            elif other in rows:
                known = rows[other] * weight + known
            elif other != gear:
                reach = [weight * end for end in ends[other]]
                least, most = least - max(reach), most - min(reach)
        np.maximum(low, least - _BAND_MARGIN - known, out=low)
        np.minimum(high, most + _BAND_MARGIN - known, out=high)
    return Intervals(numbers(len(rows)), low, high)


class _LinearInOneGear(NamedTuple):
    """constant + slope · x, where both are polynomials in the other gears, or None for zero."""

    constant: Polynomial | None
    slope: Polynomial | None


_ONE = _LinearInOneGear((((), 1),), None)


class Narrowing:
    """A target whose ratio is factor · (top line) / (bottom line) in one variable."""

    def __init__(
        self, target: Target, factor: Factored, top: _LinearInOneGear, bottom: _LinearInOneGear
    ) -> None:
        self._most_teeth = target.most_teeth
        self._factor = factor
        self._top = top
        self._bottom = bottom
        self._windows = []
        for low, high in target.windows(target.formulas[0]):
            self._windows.append(sorted((float(low / factor.scale), float(high / factor.scale))))

    @staticmethod
    def of(target: Target, value: Factored, symbol: str) -> "Narrowing | None":
        """The narrowing of `symbol`, if the target's formula `value` has that form."""
        others = {}
        lines = {}
        for factor, power in value.powers.items():
            degree = max(monomial.count(symbol) for monomial, _ in factor)
            if not degree:
                others[factor] = power
            elif degree * abs(power) > 1 or power in lines:
                return None
            else:
                lines[power] = _as_line(factor, symbol)
        if not lines:
            return None
        rest = Factored(value.scale, others)
        return Narrowing(target, rest, lines.get(1, _ONE), lines.get(-1, _ONE))

    def _values(self, factor: Polynomial | None, rows: Rows) -> Floats | float:
        if factor is None:
            return 0.0
        if not polynomial.variables(factor):
            return float(factor[0][1])
        return whole_values(factor, rows, self._most_teeth).astype(float)

    def narrowed(self, intervals: Intervals, rows: Rows, margin: float) -> Intervals:
        """`rows` has one row for each of the intervals."""
        top_scale: Floats | float = 1.0
        bottom_scale: Floats | float = 1.0
        for factor, power in self._factor.powers.items():
            values = self._values(factor, rows)
            if abs(power) > 1:
                values = values ** abs(power)
            if power > 0:
                top_scale = top_scale * values
            else:
                bottom_scale = bottom_scale * values
        top_constant = self._values(self._top.constant, rows) * top_scale
        top_slope = self._values(self._top.slope, rows) * top_scale
        bottom_constant = self._values(self._bottom.constant, rows) * bottom_scale
        bottom_slope = self._values(self._bottom.slope, rows) * bottom_scale

        found = []
        for low, high in self._windows:
            limits = low - margin * abs(low), high + margin * abs(high)
            if limits[0] > limits[1]:
                continue
            slopes = [top_slope - limit * bottom_slope for limit in limits]
            roots = []
            for limit, slope in zip(limits, slopes, strict=True):
                roots.append(np.divide(limit * bottom_constant - top_constant, slope))
            found += _where_signs_differ(intervals, roots, slopes[0] * slopes[1], margin)
        if len(found) == 1:
            return found[0]
        nothing = Intervals(*(column[:0] for column in intervals))  # type: ignore[arg-type]
        return Intervals(*map(np.concatenate, zip(nothing, *found, strict=True)))


def _as_line(factor: Polynomial, symbol: str) -> _LinearInOneGear:
    constant = []
    slope = []
    for monomial, coefficient in factor:
        if symbol in monomial:
            slope.append((tuple(gear for gear in monomial if gear != symbol), coefficient))
        else:
            constant.append((monomial, coefficient))
    return _LinearInOneGear(tuple(constant) or None, tuple(slope))


def _where_signs_differ(
    intervals: Intervals, roots: Sequence[Floats], product_of_slopes: Floats | float, margin: float
) -> list[Intervals]:
    """The parts of some intervals in which two lines, given by their roots, differ in sign."""
    row, low, high = intervals
    near, far = np.minimum(*roots), np.maximum(*roots)
    # The variable is positive, so a root matters only if it is, and a factor can widen it.
    between = Intervals(
        row, np.maximum(low, near * (1 - margin)), np.minimum(high, far * (1 + margin))
    )
    same_way = np.broadcast_to(product_of_slopes > 0, row.shape)
    if same_way.all():
        return [between]

    rest = np.flatnonzero(~same_way)
    between.high[rest] = -np.inf
    near, far, product = (
        np.broadcast_to(x, row.shape)[rest] for x in (near, far, product_of_slopes)
    )
    # A level line has no root to go by. Its row keeps all if too much is allowed, or else nothing.
    is_level = ~(product < 0)
    below = np.where(is_level, np.copysign(np.inf, margin), near * (1 + margin))
    above = np.where(is_level, np.inf, far * (1 - margin))
    return [
        between,
        Intervals(row[rest], low[rest], np.minimum(high[rest], below)),
        Intervals(row[rest], np.maximum(low[rest], above), high[rest]),
    ]


def runs_in(values: Column, intervals: Intervals) -> Runs:
    """The places of the sorted `values` that lie in some intervals, each place once for a row."""
    row, low, high = intervals
    if values.dtype == np.int64 and values[-1] - values[0] == len(values) - 1:
        first = np.ceil(low).astype(np.int64) - values[0]
        stop = high.astype(np.int64) - (values[0] - 1)
    else:
        first = np.searchsorted(values, low)
        stop = np.searchsorted(values, high, side="right")
    runs = Runs(row, first, stop)
    if not (row[1:] > row[:-1]).all():
        runs = _without_overlaps(runs, len(values))
    is_filled = runs.first < runs.stop
    return runs if is_filled.all() else runs.take(is_filled)


def _without_overlaps(runs: Runs, length: int) -> Runs:
    runs = runs.take(np.lexsort((runs.first, runs.row)))
    offset = runs.row * length  # lays the rows end to end
    reached = np.maximum.accumulate(runs.stop + offset)
    first = runs.first.copy()
    first[1:] = np.maximum(first[1:], reached[:-1] - offset[1:])
    return Runs(runs.row, first, runs.stop)
