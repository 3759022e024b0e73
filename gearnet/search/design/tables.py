"""The buildable candidates of one part of a train, sorted into classes that act alike.

The rest of the train sees little of a part. A simple set acts only through the quotient R/S, so
24/24/72 and 30/30/90 give the same ratios and efficiencies in every case. They form one class. The
search chooses a class, counts it as often as it has members, and looks at the members only for the
few best combinations.

The quotients follow from the formulas. Write each term of a polynomial as its vector of exponents
in the part's gears. In S·P2 + P1·R, the two vectors differ by (−1, 1, −1, 1) for (S, P1, P2, R).
Taking out the first term leaves 1 + P1·R/(S·P2), so that difference is a quotient on which the
formula depends. The terms that were taken out multiply to one more. A basis of all these vectors
says all that the formulas can see.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from gearnet.algebra.elimination import eliminate, primitive
from gearnet.algebra.factored import Factored
from gearnet.algebra.polynomial import Monomial, Polynomial, variable
from gearnet.search.design.formula import largest_side, sides
from gearnet.search.design.rows import (
    EXACT_IN_FLOATS,
    SIZE,
    TOTAL_SIZE,
    Column,
    Key,
    Rows,
    Runs,
    Tag,
    grouped,
    numbers,
)
from gearnet.search.design.target import Target
from gearnet.search.design.variables import Variable

Quotient = dict[str, int]
"""A product of powers of tooth counts, as the exponent of each gear."""

_BYTES_BESIDE_A_CLASS = 56  # its weight, border and value, and what the methods add


def quotients(targets: Iterable[Target], gears: Collection[str]) -> list[Quotient]:
    """Independent quotients of some gears, through which alone the formulas depend on them."""
    vectors = list(_exponent_vectors(targets, gears))
    basis = eliminate([dict(vector) for vector in vectors]).basis
    return [primitive(vectors[index]) for index in sorted(basis)]


def _exponent_vectors(targets: Iterable[Target], gears: Collection[str]) -> Iterator[Quotient]:
    def add(vector: Counter[str], monomial: Monomial, times: int) -> None:
        for gear in monomial:
            if gear in gears:
                vector[gear] += times

    vectors: list[Counter[str]] = []
    factors: dict[Polynomial, None] = {}
    for target in targets:
        for formula in target.formulas:
            taken_out: Counter[str] = Counter()
            for factor, power in formula.value.powers.items():
                add(taken_out, factor[0][0], power)
            vectors.append(taken_out)
            factors.update(dict.fromkeys([*formula.value.powers, *formula.side_factors]))
    for (first, _), *others in factors:
        for monomial, _ in others:
            difference: Counter[str] = Counter()
            add(difference, monomial, 1)
            add(difference, first, -1)
            vectors.append(difference)
    for vector in vectors:
        if any(vector.values()):
            yield {gear: exponent for gear, exponent in vector.items() if exponent}


class ClassTable:
    """The classes of one part. Of each it keeps the `top` smallest members, in order of size."""

    def __init__(
        self,
        name: str,
        rows: Rows,
        keys: Collection[Key],
        targets: Sequence[Target],
        tested: Collection[Key],
        top: int,
    ) -> None:
        """The rows choose the variables `keys`. A class agrees in those that are `tested` later."""
        self.key = Tag("class", name)
        if not len(rows):
            rows = Rows(0, dict.fromkeys([*keys, SIZE, TOTAL_SIZE], numbers(0)))
        self._gears = sorted(key for key in keys if isinstance(key, str))
        self._most_teeth = targets[0].most_teeth
        self._quotients = quotients(targets, self._gears)
        if len(self._quotients) == 1 and 1 not in self._quotients[0].values():
            self._quotients = [{gear: -power for gear, power in self._quotients[0].items()}]

        alike = []
        for quotient in self._quotients:
            alike += self._identifying(quotient, rows)
        alike += [rows[key] for key in rows.columns if key in tested]
        classes = grouped(len(rows), alike, [rows[SIZE], rows[TOTAL_SIZE]])
        self._weights = classes.sizes
        kept = np.minimum(self._weights, top)
        place_in_class = numbers(len(rows)) - np.repeat(classes.starts, self._weights)
        self._members = rows.take(classes.order[place_in_class < top])
        self._borders = np.concatenate(([0], np.cumsum(kept)))
        """Where each class begins among the members, and where the last one ends."""
        self._seen = {SIZE, TOTAL_SIZE, *tested}.union(*(target.all_gears for target in targets))

    def _identifying(self, quotient: Quotient, rows: Rows) -> list[Column]:
        """Columns that are equal exactly where a quotient is. The first is its value."""
        formula = _as_formula(quotient)
        largest = largest_side(formula, self._most_teeth)
        top, bottom = sides(formula, rows, self._most_teeth, float)
        if largest**2 < EXACT_IN_FLOATS // 2:  # different fractions then round to different floats
            return [top / bottom]
        return [top / bottom, *(rows[gear] for gear in quotient)]

    @cached_property
    def variable(self) -> Variable:
        """The choice of a class, which brings the columns of its smallest member."""
        leaders = self._members.only(self._seen).take(self._borders[:-1])
        leaders[self.key] = numbers(len(leaders))
        found = Variable(self.key, leaders, weights=self._weights)
        if len(self._quotients) != 1:
            return found
        (quotient,) = self._quotients
        for symbol, exponent in quotient.items():
            if exponent == 1:
                values = self._identifying(quotient, leaders)[0]
                ones = tuple(gear for gear in self._gears if gear != symbol)
                return replace(found, values=values, symbol=symbol, ones=ones)
        return found

    @property
    def nbytes(self) -> int:
        """About the memory that the table takes during a search."""
        classes = self.variable.choices
        return self._members.nbytes + classes.nbytes + _BYTES_BESIDE_A_CLASS * len(classes)

    def with_members(self, rows: Rows) -> Iterator[Rows]:
        """Each row with each of the members that are kept of its class, in place of the class."""
        if not len(rows):
            return
        classes = rows[self.key]
        first = self._borders[classes]
        stop = self._borders[classes + 1]
        for row, place in Runs(numbers(len(rows)), first, stop).batches():
            found = rows.take(row)
            del found.columns[self.key]
            members = self._members.take(place)
            smallest = self._members[TOTAL_SIZE][first[row]]
            members[TOTAL_SIZE] = np.nan_to_num(members[TOTAL_SIZE] - smallest)
            for key, column in members.columns.items():
                found.add(key, column)
            yield found


def up_to_size(classes: Variable, size: float) -> Variable:
    """The classes that have a member of no more than some outer diameter."""
    if size == np.inf or SIZE not in classes.choices:
        return classes
    kept = np.flatnonzero(classes.choices[SIZE] <= size)
    values = None if classes.values is None else classes.values[kept]
    return replace(classes, choices=classes.choices.take(kept), values=values)


def _as_formula(quotient: Quotient) -> Factored:
    return Factored(1, {variable(gear): exponent for gear, exponent in quotient.items()})
