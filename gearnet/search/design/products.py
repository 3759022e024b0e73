"""The method for a ratio that is one product of tooth counts over another: tables of products.

Many choices of teeth give the same product, so each side of the fraction becomes a sorted table of
its distinct products, with the number of ways to make each. A product of the larger side leaves a
window to the smaller side, and bisection finds the products in it. The teeth are recovered by
division, and only for the matches that are listed.

For A·B / (a·b) = 6 with all counts from 2 to 6, both tables hold 4, 6, 8, 9, …, 36. The product 24
can be made in two ways and needs the product 4, which can be made in one: that is two designs. The
only other match is 36 over 6, with one way and two.

The last gear of the larger side is not put in its table, which would be the largest by far. Its
products are looked up as they are made. With a tight tolerance, most of their windows hold no whole
number at all, which is seen without a bisection.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from gearnet import limits
from gearnet.search.design.meter import heartbeat
from gearnet.search.design.rows import (
    BATCH,
    EXACT_IN_FLOATS,
    LARGEST_INT64,
    Column,
    Index,
    Rows,
    Runs,
    Tag,
    gathered,
    numbers,
    sum_of_products,
)
from gearnet.search.design.target import ROUNDING, Target, Window
from gearnet.search.design.variables import (
    Estimate,
    Test,
    Variable,
    cost_of,
    passing,
)
from gearnet.tasks.progress import Advance

_MOST_PAIRS = 40_000_000  # products that are made for one table; about a tenth are distinct
_MOST_WAYS = EXACT_IN_FLOATS // 2  # the bound on the products of a side, and on the ways to them
_BLOCK = 250_000  # products that are sorted at once
_DENSE = 16  # with no more whole numbers than this for each product, counting beats sorting
_LOOKUP_COST = 0.5
_MOST_REMEMBERED = 2_000_000

_REST = Tag("product still to be divided")
_OTHER_REST = Tag("product of the other side")


class TooManyProductsError(Exception):
    """The tables would not fit in memory."""


class _Factor(NamedTuple):
    variable: Variable
    values: Index
    """What each choice contributes to the product, in rising order."""


class _ProductTable(NamedTuple):
    products: Index
    ways: Column
    """Whole numbers of the narrowest signed type that will do."""


class _Hits(NamedTuple):
    """Products of the larger side whose windows are not empty."""

    entry: Index
    """The place in the table of all its gears but the last."""
    last: Index
    """The choice of its last gear."""


def exponents_of(target: Target) -> dict[str, int] | None:
    """The power of each gear, if the ratio is a number times such powers."""
    if len(target.formulas) > 1:
        return None
    exponents = {}
    for factor, power in target.formulas[0].value.powers.items():
        if len(factor) > 1:
            return None
        (gear,), _ = factor[0]
        exponents[gear] = power
    return exponents


class _OneSide:
    """The tables of the products of the first gear, of the first two, and so on."""

    def __init__(self, factors: Sequence[_Factor]) -> None:
        self.factors = sorted(factors, key=lambda factor: len(factor.values))
        self.least = prod(int(factor.values[0]) for factor in factors)
        self.most = prod(int(factor.values[-1]) for factor in factors)
        self.tables = [_ProductTable(np.ones(1, np.int64), np.ones(1, np.int64))]

    def pairs(self, index: int, low: int, high: int) -> Runs:
        """For each choice of one factor, the entries of the table before it that are of use.

        Those are the ones that the later factors can bring to a product from `low` to `high`.
        """
        later = self.factors[index + 1 :]
        low = -(-low // prod(int(factor.values[-1]) for factor in later))
        high = high // prod(int(factor.values[0]) for factor in later)
        return _pairs_between(self.tables[index].products, self.factors[index].values, low, high)

    def build(self, count: int, low: int, high: int) -> None:
        for index, factor in enumerate(self.factors[:count]):
            table = _multiplied(self.tables[index], factor.values, self.pairs(index, low, high))
            self.tables.append(table)

    def divided(self, rows: Rows, count: int) -> Iterator[Rows]:
        """Every way to make each row's `_REST` from the first `count` factors."""
        if not count:
            yield rows
            return
        factor = self.factors[count - 1]
        rests, rest_of_row = np.unique(rows[_REST], return_inverse=True)
        which, choices = _divisors(rests, factor.values, self.tables[count - 1].products)
        first, stop = (np.searchsorted(which, rest_of_row, side) for side in ("left", "right"))
        for row, place in Runs(numbers(len(rows)), first, stop).batches():
            found = rows.take(row)
            found.add_rows(factor.variable.choices, choices[place])
            found[_REST] = found[_REST] // factor.values[choices[place]]
            yield from self.divided(found, count - 1)


def _pairs_between(products: Index, values: Index, low: int, high: int) -> Runs:
    first = np.searchsorted(products, -(-low // values))
    stop = np.searchsorted(products, high // values, side="right")
    return Runs(numbers(len(values)), first, np.maximum(first, stop))


def _multiplied(table: _ProductTable, values: Index, pairs: Runs) -> _ProductTable:
    """The table with one more factor. It is made in blocks of rising products, to save memory."""
    total = pairs.total
    if total > _MOST_PAIRS:
        raise TooManyProductsError
    if not total:
        return _ProductTable(numbers(0), numbers(0))
    ends = np.cumsum(pairs.lengths)
    picks = np.linspace(0, total - 1, min(total, BATCH)).astype(np.int64)
    run = np.searchsorted(ends, picks, side="right")
    sample = np.sort(values[run] * table.products[(pairs.stop - ends)[run] + picks])
    borders = sample[:: max(len(sample) * _BLOCK // total, 1)][1:].tolist()

    # The part of these arrays that stays empty takes no memory.
    most_ways = int(table.ways.max()) * len(values)
    products = np.empty(total, np.int64)
    ways = np.empty(total, np.min_scalar_type(-most_ways - 1))
    count = 0
    for low, beyond in pairwise([0, *borders, EXACT_IN_FLOATS]):
        heartbeat()
        block = _pairs_between(table.products, values, low, beyond - 1)
        first, stop = np.maximum(block.first, pairs.first), np.minimum(block.stop, pairs.stop)
        block = Runs(block.row, first, np.maximum(first, stop))
        for choice, entry in block.batches(max(block.total, 1)):
            found = _distinct(values[choice] * table.products[entry], table.ways[entry])
            filled = slice(count, count + len(found.products))
            products[filled] = found.products
            ways[filled] = found.ways
            count = filled.stop
    return _ProductTable(products[:count], ways[:count])


def _distinct(products: Index, ways: Column) -> _ProductTable:
    least = products.min()
    if products.max() - least < _DENSE * len(products):
        sums = np.bincount(products - least, ways)
        present = np.flatnonzero(sums > 0)
        return _ProductTable(present + least, sums[present].astype(np.int64))
    distinct, group = np.unique(products, return_inverse=True)
    return _ProductTable(distinct, np.bincount(group, ways).astype(np.int64))


def _divisors(products: Index, values: Index, table: Index) -> tuple[Index, Index]:
    """Each place in `products` with each place in `values` whose quotient is in the table."""
    # Only these choices leave a quotient within the table's range.
    first = np.searchsorted(values, -(-products // table[-1]))
    stop = np.searchsorted(values, products // table[0], side="right")
    found = [(numbers(0), numbers(0))]
    for which, choice in Runs(numbers(len(products)), first, np.maximum(first, stop)).batches():
        quotient = products[which] / values[choice]
        whole = np.flatnonzero(quotient == np.floor(quotient))
        wanted = quotient[whole].astype(np.int64)
        whole = whole[table[np.searchsorted(table, wanted)] == wanted]
        found.append((which[whole], choice[whole]))
    which, choice = map(np.concatenate, zip(*found, strict=True))
    return which, choice


class ProductTables:
    """The two sides for one target. They also serve for the same target with a tighter window."""

    def __init__(self, variables: Sequence[Variable], target: Target) -> None:
        if prod(map(len, variables)) >= _MOST_WAYS**2:  # one of the sides then has too many
            raise TooManyProductsError
        exponents = exponents_of(target) or {}
        self.variables = variables
        self.window = target.window
        self._scale = abs(Fraction(target.formulas[0].value.scale))
        above: list[_Factor] = []
        below: list[_Factor] = []
        for variable in variables:
            exponent = exponents.get(variable.symbol or "", 0)
            values = np.ones(len(variable), np.int64)
            if exponent:
                assert variable.values is not None
                if int(variable.values[-1]) ** abs(exponent) >= EXACT_IN_FLOATS:
                    raise TooManyProductsError
                values = variable.values ** abs(exponent)
            (above if exponent > 0 else below).append(_Factor(variable, values))
        self._top_is_larger = abs(target.wanted) >= self._scale
        sides = (above, below) if self._top_is_larger else (below, above)
        self.larger, self.smaller = map(_OneSide, sides)
        for side in (self.larger, self.smaller):
            ways = prod(len(factor.values) for factor in side.factors)
            if max(side.most, ways) >= _MOST_WAYS:
                raise TooManyProductsError

        # Only the products that the other side can match are needed.
        low, high = self.quotients(target.window)
        most = min(int(self.larger.most * high), self.smaller.most)
        self.smaller.build(len(self.smaller.factors), min(int(self.larger.least * low), most), most)
        most = min(int(self.smaller.most / low), self.larger.most)
        least = min(int(self.smaller.least / high), most)
        last = len(self.larger.factors) - 1
        self.larger.build(last, least, most)
        self.pairs = self.larger.pairs(last, least, most)
        self.remembered: list[_Hits] | None = None
        """The hits for the whole window, once they are known and if they are few."""

    def quotients(self, window: Window) -> Window:
        """The window for the product of the smaller side over that of the larger."""
        ends = [abs(end) / self._scale for end in window]
        if self._top_is_larger:
            ends = [1 / end for end in ends]
        return Window.between(*ends)


class Products:
    def __init__(self, tables: ProductTables, target: Target, tests: Sequence[Test]) -> None:
        self.variables = tables.variables
        self._tables = tables
        self._target = target
        self._tests = tests
        self._window = tables.quotients(target.window)
        self._entries = tables.larger.tables[-1]
        self._last = tables.larger.factors[-1]
        self._sorted = tables.smaller.tables[-1]
        self._known_count: int | None = None

    def _candidates(self, advance: Advance) -> Iterator[_Hits]:
        """The products of the larger side whose windows may hold a whole number."""
        low, high = map(float, self._window)
        products = self._entries.products.astype(float)
        pairs = self._tables.pairs
        total = max(pairs.total, 1)
        for choice, first, stop in zip(*(column.tolist() for column in pairs), strict=True):
            value = float(self._last.values[choice])
            for start in range(first, stop, BATCH):
                own = products[start : min(start + BATCH, stop)]
                most = np.floor(own * (value * high * (1 + ROUNDING)))
                entry = np.flatnonzero(most >= own * (value * low * (1 - ROUNDING))) + start
                yield _Hits(entry, np.full(len(entry), choice, np.int64))
            advance((stop - first) / total)

    def _hits(self, advance: Advance) -> Iterator[tuple[_Hits, Runs]]:
        """The products of the larger side that have matches, with their runs in the other table."""
        tables = self._tables
        if not self._target.windows(self._target.formulas[0]):
            return
        remember = tables.remembered is None and self._target.window == tables.window
        found = []
        count = 0
        batches = tables.remembered
        for hits in _gathered(self._candidates(advance)) if batches is None else batches:
            heartbeat()
            products = self._entries.products[hits.entry] * self._last.values[hits.last]
            least = -_floor_of_product(-products, self._window.low)
            most = _floor_of_product(products, self._window.high)
            first = np.searchsorted(self._sorted.products, least)
            stop = np.searchsorted(self._sorted.products, most, side="right")
            kept = np.flatnonzero(first < stop)
            hits = _Hits(hits.entry[kept], hits.last[kept])
            count += len(kept)
            if remember and count <= _MOST_REMEMBERED:
                found.append(hits)
            yield hits, Runs(numbers(len(kept)), first[kept], stop[kept])
        if remember and count <= _MOST_REMEMBERED:
            tables.remembered = found

    def _rows(self, advance: Advance) -> Iterator[Rows]:
        larger, smaller = self._tables.larger, self._tables.smaller
        for hits, runs in self._hits(advance):
            for hit, place in runs.batches():
                rows = Rows(len(hit))
                rows.add_rows(self._last.variable.choices, hits.last[hit])
                rows[_REST] = self._entries.products[hits.entry[hit]]
                rows[_OTHER_REST] = self._sorted.products[place]
                for half in larger.divided(rows, len(larger.factors) - 1):
                    half[_REST] = half.columns.pop(_OTHER_REST)
                    for whole in smaller.divided(half, len(smaller.factors)):
                        heartbeat()
                        del whole.columns[_REST]
                        yield self._target.filter(whole)

    def matches(self, advance: Advance) -> Iterator[Rows]:
        return passing(self._rows(advance), self._tests)

    @property
    def counts_without_listing(self) -> bool:
        return not self._tests

    def count(self, advance: Advance) -> int:
        """The matches, before any test."""
        if self._known_count is None:
            ways_up_to = np.concatenate(([0], self._sorted.ways), dtype=np.int64)
            np.cumsum(ways_up_to, out=ways_up_to)
            count = 0
            for hits, runs in self._hits(advance):
                in_runs = ways_up_to[runs.stop] - ways_up_to[runs.first]
                count += sum_of_products([in_runs, self._entries.ways[hits.entry]])
            self._known_count = count
        return self._known_count

    def estimate(self, listing: bool) -> Estimate:
        work = self._tables.pairs.total * _LOOKUP_COST
        if work > limits.DESIGN_WORK or (self.counts_without_listing and not listing):
            return Estimate(work, 0)
        matches = self.count(heartbeat)
        return Estimate(work + matches * (cost_of(self._tests) + 2), matches)


def _gathered(batches: Iterator[_Hits]) -> Iterator[_Hits]:
    as_rows = (Rows(len(hits.entry), hits._asdict()) for hits in batches)
    for rows in gathered(as_rows, BATCH // 2):
        yield _Hits(rows["entry"], rows["last"])


def _floor_of_product(wholes: Index, factor: Fraction) -> Index:
    """⌊whole · factor⌋, exactly. It is limited to the range that the tables can hold."""
    largest = int(abs(wholes).max(initial=0))
    if max(largest * factor.numerator, factor.denominator) < LARGEST_INT64:
        return wholes * factor.numerator // factor.denominator
    product = np.clip(wholes * float(factor), -EXACT_IN_FLOATS, EXACT_IN_FLOATS)
    floor: Index = np.floor(product).astype(np.int64)
    close = np.flatnonzero(abs(product - np.rint(product)) <= ROUNDING * abs(product))
    exact = wholes[close].astype(object) * factor.numerator // factor.denominator
    floor[close] = np.clip(exact, -EXACT_IN_FLOATS, EXACT_IN_FLOATS)
    return floor
