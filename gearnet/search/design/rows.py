"""Candidates as columns of NumPy arrays, and the few operations that all the methods share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Column = NDArray[Any]
"""An array with one entry for each candidate."""

Index = NDArray[np.int64]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

BATCH = 16_000
"""Candidates that are handled at once. A few columns then fit in the processor's cache."""

_HEAP_BYTES = 16_000_000

LARGEST_INT64 = 2**62
EXACT_IN_FLOATS = 2**53


class Tag(NamedTuple):
    """The name of a column that is not a tooth count, and so cannot clash with a gear's name."""

    kind: str
    part: str = ""


Key = str | Tag
"""A gear's name stands for its tooth count."""

ERROR = Tag("error")
"""The largest relative error of any target."""
SIZE = Tag("size")
"""The outer diameter of the largest stage."""
TOTAL_SIZE = Tag("total size")
"""The sum of the outer diameters, which breaks ties."""
EFFICIENCY = Tag("efficiency")
BACK_EFFICIENCY = Tag("back efficiency")

_COMBINED_BY: dict[Key, Callable[[Column, Column], Column]] = {
    ERROR: np.maximum,
    SIZE: np.maximum,
    TOTAL_SIZE: np.add,
    EFFICIENCY: np.multiply,
    BACK_EFFICIENCY: np.multiply,
}


def keep_freed_memory() -> None:
    """Stop the GNU C library from handing each batch's memory back to the kernel.

    Getting it back takes a third of a search's time. But the library keeps twice the size of the
    largest block that was ever freed; see M_MMAP_THRESHOLD in mallopt(3). Elsewhere this is idle.
    """
    np.empty(_HEAP_BYTES, np.uint8)


def module_of(gear: str) -> Tag:
    return Tag("module", gear)


def shift_of(gear: str) -> Tag:
    return Tag("shift", gear)


def count_of(planet: str) -> Tag:
    return Tag("planet count", planet)


class Rows:
    """A batch of candidates, which may be only partly chosen."""

    __slots__ = ("_length", "columns")

    def __init__(self, length: int, columns: dict[Any, Column] | None = None) -> None:
        self._length = length
        self.columns = columns or {}

    def __len__(self) -> int:
        return self._length

    def __contains__(self, key: Key) -> bool:
        return key in self.columns

    def __getitem__(self, key: Key) -> Column:
        return self.columns[key]

    def __setitem__(self, key: Key, column: Column) -> None:
        self.columns[key] = column

    @property
    def nbytes(self) -> int:
        return sum(column.nbytes for column in self.columns.values())

    def take(self, index: Index) -> "Rows":
        return Rows(len(index), {key: column[index] for key, column in self.columns.items()})

    def where(self, keep: Mask) -> "Rows":
        if keep.all():
            return self
        return self.take(np.flatnonzero(keep))

    def only(self, keys: Iterable[Key]) -> "Rows":
        """The same candidates with those of some columns that they have."""
        return Rows(len(self), {key: self[key] for key in keys if key in self})

    def add(self, key: Key, column: Column) -> None:
        """Add what one more part of the train brings. Figures combine with those so far."""
        if key in _COMBINED_BY and key in self:
            column = _COMBINED_BY[key](self[key], column)
        self[key] = column

    def add_rows(self, source: "Rows", index: Index) -> None:
        """Give each candidate one row of `source`."""
        for key, column in source.columns.items():
            self.add(key, column[index])


def joined(batches: Sequence[Rows]) -> Rows:
    """Several batches as one, with the columns that they all have."""
    if not batches:
        return Rows(0)
    if len(batches) == 1:
        return batches[0]
    rows = Rows(sum(map(len, batches)))
    for key in batches[0].columns:
        if all(key in batch for batch in batches):
            rows[key] = np.concatenate([batch[key] for batch in batches])
    return rows


def gathered(batches: Iterable[Rows], least: int) -> Iterator[Rows]:
    """The same candidates in batches of at least some length, but for the last. None is empty."""
    waiting = []
    length = 0
    for batch in batches:
        if len(batch):
            waiting.append(batch)
            length += len(batch)
        if length >= least:
            yield joined(waiting)
            waiting = []
            length = 0
    if waiting:
        yield joined(waiting)


def numbers(count: int) -> Index:
    return np.arange(count, dtype=np.int64)


class Runs(NamedTuple):
    """For some rows, a run of consecutive places in a list. A row may have several runs."""

    row: Index
    first: Index
    stop: Index

    @property
    def lengths(self) -> Index:
        return self.stop - self.first

    @property
    def total(self) -> int:
        return int(self.lengths.sum())

    def take(self, index: Index | Mask) -> "Runs":
        return Runs(self.row[index], self.first[index], self.stop[index])

    def batches(self, size: int = BATCH) -> Iterator[tuple[Index, Index]]:
        """Every place of every run, as a column of rows and a column of places."""
        lengths = self.lengths
        ends = np.cumsum(lengths)
        offsets = self.stop - ends
        total = int(ends[-1]) if len(ends) else 0
        for start in range(0, total, size):
            stop = min(start + size, total)
            first_run, last_run = np.searchsorted(ends, (start, stop - 1), side="right")
            runs = slice(first_run, last_run + 1)
            repeats = lengths[runs].copy()
            repeats[0] = ends[first_run] - start
            repeats[-1] -= ends[last_run] - stop
            places = np.arange(start, stop, dtype=np.int64) + np.repeat(offsets[runs], repeats)
            yield np.repeat(self.row[runs], repeats), places


class Groups(NamedTuple):
    """Rows sorted so that equal ones stand together."""

    order: Index
    starts: Index
    """Where each group begins in `order`."""

    @property
    def firsts(self) -> Index:
        """The first row of each group."""
        return self.order[self.starts]

    @property
    def sizes(self) -> Index:
        return np.diff(self.starts, append=len(self.order))

    @property
    def group_of_row(self) -> Index:
        group = np.empty(len(self.order), np.int64)
        group[self.order] = np.repeat(numbers(len(self.starts)), self.sizes)
        return group


def grouped(length: int, keys: Sequence[Column], then: Sequence[Column] = ()) -> Groups:
    """Group rows by some columns, in their order. `then` sorts the rows within each group."""
    order = numbers(length)
    if keys or then:
        order = np.lexsort([*keys, *then][::-1])
    is_start = np.zeros(length, bool)
    is_start[:1] = True
    for key in keys:
        in_order = key[order]
        is_start[1:] |= in_order[1:] != in_order[:-1]
    return Groups(order, np.flatnonzero(is_start))


def sum_of_products(columns: Sequence[Column]) -> int:
    """Σ over the rows of the product of some columns of counts, without overflow."""
    largest = len(columns[0])
    for column in columns:
        largest *= int(column.max(initial=0))
    product = columns[0].astype(np.int64 if largest < LARGEST_INT64 else object)
    for column in columns[1:]:
        product = product * column
    return int(product.sum())
