"""The method for stages in series, whose ratios multiply: meet in the middle.

The tables are divided into two sides. The ratios of all the combinations of one side are sorted
once. Each combination of the other side then leaves a window for that side's ratio, and two
bisections find the run of its matches. A running sum of the weights counts a run at once.

For 25:1 within 1 %, a first stage of 4:1 leaves the window from 6.1875 to 6.3125 to the second.
Two tables of 5,000 classes take 5,000 such lookups, in place of 25 million trials.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from math import prod
from typing import NamedTuple

import numpy as np

from gearnet import limits
from gearnet.algebra import polynomial
from gearnet.algebra.factored import Factored
from gearnet.search.design.formula import float_values
from gearnet.search.design.meter import heartbeat
from gearnet.search.design.rows import (
    BATCH,
    LARGEST_INT64,
    Column,
    Floats,
    Index,
    Key,
    Rows,
    Runs,
    numbers,
    sum_of_products,
)
from gearnet.search.design.target import ROUNDING, Target
from gearnet.search.design.variables import (
    Counter,
    Estimate,
    Test,
    Variable,
    cost_of,
    passing,
)
from gearnet.tasks.progress import Advance

_MOST_SORTED = 2_000_000
_LOOKUP_COST = 2
_SORTING_COST = 8


class _Extent(NamedTuple):
    least: float
    most: float


_EMPTY = _Extent(np.inf, 0.0)


def factors_by_table(target: Target, tables: Sequence[frozenset[Key]]) -> list[Factored] | None:
    """Each table's factor of the ratio, if it is a product of such. A table goes by its keys."""
    if len(target.formulas) > 1:
        return None
    powers = target.formulas[0].value.powers
    factors = []
    for gears in tables:
        own = {f: power for f, power in powers.items() if polynomial.variables(f) <= gears}
        factors.append(Factored(1, own))
    if sum(len(factor.powers) for factor in factors) < len(powers):
        return None
    return factors


def tests_of_reach(
    target: Target, factors: Sequence[Factored], stages: Sequence[Iterable[Rows]]
) -> list[Test]:
    """For each stage, whether the others could bring a candidate to the target.

    The candidates of the stages are read in batches, and none is kept.
    """

    def sizes(factor: Factored, rows: Rows) -> Floats:
        return _sizes(float_values(factor, rows, target.most_teeth))

    def within(factor: Factored, bounds: _Extent, rows: Rows) -> Rows:
        size = sizes(factor, rows)
        return rows.where((size >= bounds.least) & (size <= bounds.most))

    extents = []
    for factor, batches in zip(factors, stages, strict=True):
        extents.append(_extent(sizes(factor, rows) for rows in batches))
    tests = []
    for factor, bounds in zip(factors, _bounds_of_reach(target, extents), strict=True):
        tests.append(Test(frozenset(), partial(within, factor, bounds)))
    return tests


def _sizes(ratios: Floats) -> Floats:
    """Some ratios without their signs, and NaN for those of stages that do not turn."""
    return np.where(np.isfinite(ratios) & (ratios != 0), abs(ratios), np.nan)


def _extent(batches: Iterable[Floats]) -> _Extent:
    least, most = _EMPTY
    for sizes in batches:
        least = np.fmin.reduce(sizes, initial=least)
        most = np.fmax.reduce(sizes, initial=most)
    return _Extent(least, most)


def _bounds_of_reach(target: Target, extents: Sequence[_Extent]) -> list[_Extent]:
    """The sizes of each stage's ratio that the extents of the others leave to it."""
    formula = target.formulas[0]
    windows = target.windows(formula)
    if not windows or _EMPTY in extents:
        return [_EMPTY for _ in extents]
    low, high = sorted(abs(float(end / formula.value.scale)) for end in windows[0])
    least = prod(extent.least for extent in extents)
    most = prod(extent.most for extent in extents)
    bounds = []
    for extent in extents:
        lowest = low * (1 - ROUNDING) / (most / extent.most)
        highest = high * (1 + ROUNDING) / (least / extent.least)
        bounds.append(_Extent(lowest, highest))
    return bounds


class _SeriesTables:
    """Some tables, whose combinations are numbered with the last table running fastest."""

    def __init__(self) -> None:
        self._tables: list[Variable] = []
        self._places: list[Index] = []
        self._ratios: list[Floats] = []
        self.count = 1

    def include(self, table: Variable, places: Index, ratios: Floats) -> None:
        self._tables.append(table)
        self._places.append(places)
        self._ratios.append(ratios)
        self.count *= len(places)

    def _digits(self, combinations: Index) -> list[Index]:
        digits = []
        for places in self._places[:0:-1]:
            combinations, digit = np.divmod(combinations, len(places))
            digits.append(digit)
        return [combinations, *digits[::-1]][: len(self._places)]

    def ratios(self, combinations: Index) -> Floats:
        product = np.ones(len(combinations))
        for ratios, digit in zip(self._ratios, self._digits(combinations), strict=True):
            product *= ratios[digit]
        return product

    def weights(self, combinations: Index) -> list[Index]:
        """For each table, how many designs its class stands for."""
        found = []
        for table, places, digit in self._chosen(combinations):
            assert table.weights is not None
            found.append(table.weights[table.choices[table.key][places[digit]]])
        return found

    def add_to(self, rows: Rows, combinations: Index) -> None:
        for table, places, digit in self._chosen(combinations):
            rows.add_rows(table.choices, places[digit])

    def _chosen(self, combinations: Index) -> Iterator[tuple[Variable, Index, Index]]:
        return zip(self._tables, self._places, self._digits(combinations), strict=True)


class Series:
    def __init__(
        self,
        tables: Sequence[Variable],
        factors: Sequence[Factored],
        target: Target,
        tests: Sequence[Test],
    ) -> None:
        self.variables = tables
        self._target = target
        self._tests = tests
        formula = target.formulas[0]
        scale = formula.value.scale
        self._windows = []
        for low, high in target.windows(formula):
            self._windows.append(sorted((float(low / scale), float(high / scale))))

        ratios = []
        for table, factor in zip(tables, factors, strict=True):
            ratios.append(float_values(factor, table.choices, target.most_teeth))
        places = self._within_reach(ratios)
        self._sorted_side, self._other_side = _SeriesTables(), _SeriesTables()
        everything = prod(map(len, places))
        for index in sorted(range(len(tables)), key=lambda index: -len(places[index])):
            # Sorting a combination costs more than looking one up, so that side stays the smaller.
            count = self._sorted_side.count
            is_small = count * len(places[index]) <= _MOST_SORTED
            is_worth_sorting = is_small and (_SORTING_COST * count) ** 2 < everything
            side = self._sorted_side if count == 1 or is_worth_sorting else self._other_side
            side.include(tables[index], places[index], ratios[index][places[index]])
        if not everything:
            self._other_side.count = 0

    def _within_reach(self, ratios: Sequence[Floats]) -> list[Index]:
        """For each table, by ratio, the classes that the others could bring to the target."""
        sizes = list(map(_sizes, ratios))
        bounds = _bounds_of_reach(self._target, [_extent([size]) for size in sizes])
        found = []
        for ratio, size, (low, high) in zip(ratios, sizes, bounds, strict=True):
            places = np.flatnonzero((size >= low) & (size <= high))
            found.append(places[np.argsort(ratio[places], kind="stable")])
        return found

    @cached_property
    def _sorted(self) -> tuple[Index, Floats]:
        """The combinations of the sorted side in order, and their ratios."""
        ratios = self._sorted_side.ratios(numbers(self._sorted_side.count))
        order = np.argsort(ratios, kind="stable")
        return order, ratios[order]

    def _lookups(self, advance: Advance) -> Iterator[tuple[Runs, Floats, Floats]]:
        """Combinations of the other side, each with its run and its window on the sorted side.

        A run may be too long by what rounding leaves in doubt.
        """
        count = self._other_side.count
        for start in range(0, count, BATCH):
            _, ratios = self._sorted
            combinations = np.arange(start, min(start + BATCH, count), dtype=np.int64)
            own = self._other_side.ratios(combinations)
            for window in self._windows:
                ends = window[0] / own, window[1] / own
                low, high = np.minimum(*ends), np.maximum(*ends)
                first = np.searchsorted(ratios, low - ROUNDING * abs(low))
                reach = high + ROUNDING * abs(high)
                hit = np.flatnonzero(
                    (ratios.take(first, mode="clip") <= reach) & (first < len(ratios))
                )
                stop = np.searchsorted(ratios, reach[hit], side="right")
                yield Runs(combinations[hit], first[hit], stop), low[hit], high[hit]
            advance(len(combinations) / count)

    def _rows(self, runs: Runs) -> Iterator[Rows]:
        """The combinations in some runs that meet the target exactly."""
        for combinations, places in runs.batches():
            heartbeat()
            rows = Rows(len(places))
            self._other_side.add_to(rows, combinations)
            self._sorted_side.add_to(rows, self._sorted[0][places])
            yield self._target.filter(rows)

    def matches(self, advance: Advance) -> Iterator[Rows]:
        batches = (rows for runs, _, _ in self._lookups(advance) for rows in self._rows(runs))
        return passing(batches, self._tests)

    @property
    def counts_without_listing(self) -> bool:
        return not self._tests

    def count(self, advance: Advance) -> int:
        counter = Counter(self.variables)
        for runs, low, high in self._lookups(advance):
            # What lies clearly inside the window is counted. Only its two edges are listed.
            _, ratios = self._sorted
            low, high = low + ROUNDING * abs(low), high - ROUNDING * abs(high)
            first, stop = runs.first.copy(), runs.stop.copy()
            doubtful = np.flatnonzero((ratios[first] < low) | (ratios[stop - 1] > high))
            first[doubtful] = np.searchsorted(ratios, low[doubtful])
            stop[doubtful] = np.searchsorted(ratios, high[doubtful], side="right")
            first = np.minimum(first, runs.stop)
            stop = np.maximum(first, stop)
            in_runs = self._weight_up_to[stop] - self._weight_up_to[first]
            counter.designs += sum_of_products([in_runs, *self._other_side.weights(runs.row)])
            for edge in (runs._replace(stop=first), runs._replace(first=stop)):
                for rows in self._rows(edge.take(doubtful)):
                    counter.add(rows)
        return counter.designs

    @cached_property
    def _weight_up_to(self) -> Column:
        """The running sum of the weights of the sorted side."""
        weights = self._sorted_side.weights(self._sorted[0])
        number = np.int64 if sum_of_products(weights) < LARGEST_INT64 else object
        product = prod(weights[1:], start=weights[0].astype(number))
        return np.concatenate((np.zeros(1, number), np.cumsum(product)))

    def estimate(self, listing: bool) -> Estimate:
        work = _LOOKUP_COST * self._other_side.count + _SORTING_COST * self._sorted_side.count
        if work > limits.DESIGN_WORK or (self.counts_without_listing and not listing):
            return Estimate(work, 0)
        matches = self._about_how_many()
        return Estimate(work + matches * (cost_of(self._tests) + 1), matches)

    def _about_how_many(self) -> float:
        """The matches, from evenly spread combinations of the other side."""
        count = self._other_side.count
        if not count:
            return 0
        sample = np.linspace(0, count - 1, min(count, BATCH)).astype(np.int64)
        own = self._other_side.ratios(sample)
        found = 0
        for window in self._windows:
            first, stop = (np.searchsorted(self._sorted[1], end / own) for end in window)
            found += int(abs(stop - first).sum())
        return found * count / len(sample)
