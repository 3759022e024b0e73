"""What the methods of the search work on: variables to choose, and tests to pass."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np

from gearnet.search.design.rows import Column, Index, Key, Rows, gathered, numbers, sum_of_products
from gearnet.tasks.progress import Advance


@dataclass(frozen=True)
class Variable:
    """One thing to choose: a tooth count, a planet count, a module, or a class of a table."""

    key: Key
    """The column that says which choice was made."""
    choices: Rows
    """The columns that each choice brings."""
    values: Column | None = None
    """For each choice, in rising order, the one number through which the ratios depend on it."""
    symbol: str | None = None
    """The gear in whose place the formulas take that number."""
    ones: tuple[str, ...] = ()
    """The other gears of the variable. The formulas then take these as 1."""
    weights: Index | None = None
    """How many designs each class stands for, by the number in the column `key`."""

    @staticmethod
    def of_gear(gear: str, counts: Sequence[int]) -> "Variable":
        if isinstance(counts, range):
            teeth = _whole_numbers(counts.stop.bit_length())[
                counts.start : counts.stop : counts.step
            ]
        else:
            teeth = np.array(counts, np.int64)
        return Variable(gear, Rows(len(teeth), {gear: teeth}), teeth, gear)

    @staticmethod
    def of_numbers(key: Key, column: Column) -> "Variable":
        return Variable(key, Rows(len(column), {key: column}))

    def __len__(self) -> int:
        return len(self.choices)


@cache
def _whole_numbers(bits: int) -> Index:
    """Ranges are slices of this, so a hundred wide ones take no more memory than one."""
    wholes = numbers(2**bits)
    wholes.flags.writeable = False
    return wholes


class Test(NamedTuple):
    """A demand, which can be tested once some columns are known."""

    needs: frozenset[Key]
    filter: Callable[[Rows], Rows]
    """It gives the candidates that pass, and may add columns to them."""
    cost: float = 1.0
    """The time for each candidate, as a multiple of the time for listing one."""
    batch: int = 0
    """If a call is slow however few the candidates are: how many to gather for it."""


def passing(batches: Iterable[Rows], tests: Sequence[Test]) -> Iterator[Rows]:
    """The candidates that pass some tests, in batches that are not empty."""
    for test in sorted(tests, key=lambda test: test.cost):
        batches = map(test.filter, gathered(batches, test.batch or 1))
    return gathered(batches, 1)


class Estimate(NamedTuple):
    work: float
    """In the time for listing one candidate."""
    matches: float
    """How many combinations are listed."""


class Method(Protocol):
    """A way to find all the combinations of choices that meet the targets and pass the tests."""

    variables: Sequence[Variable]

    @property
    def counts_without_listing(self) -> bool: ...

    def estimate(self, listing: bool) -> Estimate:
        """About how long it takes to list all the matches, or only to count them."""

    def count(self, advance: Advance) -> int:
        """The number of designs. Ask for it only of a method that `counts_without_listing`."""

    def matches(self, advance: Advance) -> Iterator[Rows]:
        """The combinations, in batches. `advance` is told of each fraction of the work done."""


@dataclass
class Counter:
    """Counts the designs that listed combinations stand for."""

    variables: Sequence[Variable]
    designs: int = 0
    combinations: int = 0

    def add(self, rows: Rows) -> None:
        weights = [
            each.weights[rows[each.key]] for each in self.variables if each.weights is not None
        ]
        self.designs += sum_of_products(weights) if weights else len(rows)
        self.combinations += len(rows)


def cost_of(tests: Iterable[Test]) -> float:
    return 1 + sum(test.cost for test in tests)
