"""The ratio of a case as a formula in the searched tooth counts, and its values on arrays.

The equations of the meshes are solved once, in symbols. For a simple set with the ring held, the
result is (S + R)·S⁻¹: a number times powers of polynomials. All the methods of the search work from
that product, and none of them knows what kind of train it came from.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any

import numpy as np

from gearnet import limits
from gearnet.algebra import polynomial
from gearnet.algebra.elimination import ONE, Row, eliminate
from gearnet.algebra.factored import Factored, Operand, lift, total
from gearnet.algebra.polynomial import Polynomial
from gearnet.equations.conditions import acting_freewheels, case_rows, given_relations
from gearnet.equations.symbolic import SymbolicSolution, symbolic_row
from gearnet.errors import InputError
from gearnet.model.case import Case
from gearnet.search.design.rows import LARGEST_INT64, Column, Floats, Mask, Rows
from gearnet.train.train import Train


@dataclass(frozen=True)
class RatioFormula:
    """The ratio of one case, with its freewheels in one state."""

    value: Factored
    conditions: tuple[tuple[Polynomial, ...], ...] = ()
    """One factor of each of these must be zero, or the train is locked."""
    singular: tuple[Polynomial, ...] = ()
    """Where one of these is zero, the train has another freedom, and `value` may not hold."""

    @cached_property
    def gears(self) -> frozenset[str]:
        """The gears on which the value depends."""
        return gears_in(self.value.powers)

    @property
    def side_factors(self) -> list[Polynomial]:
        """The polynomials that say where the value holds."""
        factors = list(self.singular)
        for condition in self.conditions:
            factors += condition
        return factors

    @property
    def sign(self) -> int | None:
        """The sign of the value, if no tooth counts can change it."""
        if any(map(can_vanish, self.value.powers)):
            return None
        return 1 if self.value.scale > 0 else -1


class _UndeterminedError(Exception):
    """The equations leave the input or the output free."""


def formulas_of(train: Train, case: Case, gears: Collection[str]) -> list[RatioFormula]:
    """The ratio in the tooth counts of `gears`: one formula for each state of the freewheels."""
    where = "the template" if case.name is None else f"case {case.name}"
    if not (case.input and case.output):
        fault = f"{where} has no ratio yet. Give --input and --output."
        raise InputError(train.with_file_name(fault))
    for name, variator in train.variators.items():
        if name not in case.ratios:
            fault = f"variator {name} is not set in {where}, and a search takes it as it is set"
            fix = f"Give --set {name}=RATIO, from {variator.range_text}."
            raise InputError(train.with_file_name(f"{fault}. {fix}"))

    formulas = []
    determining: list[set[str]] = []
    for locked in _states(train, case, determining):
        try:
            formula = _formula(train, case, gears, locked)
        except _UndeterminedError:
            continue
        determining.append(set(locked))
        if formula is not None:
            formulas.append(formula)
    if not determining:
        fix = "Hold a link, engage a clutch or choose a case."
        raise InputError(train.with_file_name(f"the ratio of {where} is undetermined. {fix}"))
    if not formulas:
        fault = f"{where} is locked or its output stands still, whatever the teeth"
        raise InputError(train.with_file_name(f"{fault}. `solve` says why."))
    return formulas


def _states(train: Train, case: Case, determining: list[set[str]]) -> Iterator[tuple[str, ...]]:
    """Sets of locked freewheels. Once some determine the ratio, locking more cannot change it."""
    freewheels = acting_freewheels(train, case)
    if len(freewheels) > limits.DESIGN_FREEWHEELS:
        fault = f"{len(freewheels)} freewheels act at once, past the limit of"
        fix = "Make those that cannot lock selectable."
        raise InputError(train.with_file_name(f"{fault} {limits.DESIGN_FREEWHEELS}. {fix}"))
    for count in range(len(freewheels) + 1):
        for locked in combinations(freewheels, count):
            if not any(known.issubset(locked) for known in determining):
                yield locked


def _formula(
    train: Train, case: Case, gears: Collection[str], locked: tuple[str, ...]
) -> RatioFormula | None:
    """The formula for one state, or None if the train cannot move in it."""
    symbols = {gear: Factored.variable(gear) for gear in gears}
    given: dict[str, Any] = dict(case.drives)
    if case.relations:
        given[ONE] = 1
    constraints = case_rows(train, case, locked) + given_relations(case.relations)
    rows = [symbolic_row(train, row, symbols) for row in constraints]

    # The planets go first. Their pivots are plain tooth counts, which are never zero.
    ends = (str(case.input), str(case.output))
    planets = train.mechanism.planets.keys() - {*ends, *given}
    shafts = [link for link in train.links if link not in planets]
    lifted = [{link: lift(value) for link, value in row.items()} for row in rows]
    without_planets = eliminate(lifted, {ONE, *shafts}, _unchanged)
    solution = SymbolicSolution(without_planets.leftover.values(), shafts, given)
    divisors = dict(solution.divisors)
    for planet, row in without_planets.pivots.items():
        divisors.update(dict.fromkeys(row[planet].powers))

    def speed(coefficients: Mapping[str, Factored]) -> Factored:
        if not coefficients.keys() <= given.keys():
            raise _UndeterminedError
        return total(factor * given[link] for link, factor in coefficients.items())

    driving, driven = (speed(solution.coefficients({end: 1})) for end in ends)
    if not (driving and driven):
        return None
    conditions = []
    for condition in filter(None, map(speed, solution.conditions)):
        factors = [factor for factor, power in condition.powers.items() if power > 0]
        conditions.append(tuple(filter(can_vanish, factors)))
    if not all(conditions):
        return None
    value = driving / driven
    singular = [factor for factor in divisors if factor not in value.powers]
    return RatioFormula(value, tuple(conditions), tuple(filter(can_vanish, singular)))


def _unchanged(row: Row[str]) -> Row[str]:
    return row


def can_vanish(factor: Polynomial) -> bool:
    """Whether positive tooth counts could make it zero. Its first coefficient is positive."""
    return any(coefficient < 0 for _, coefficient in factor)


def gears_in(factors: Collection[Polynomial]) -> frozenset[str]:
    gears: set[str] = set()
    for factor in factors:
        gears |= polynomial.variables(factor)
    return frozenset(gears)


def substituted(value: Factored, replacements: Mapping[str, Operand]) -> Factored | None:
    """A formula with other expressions in place of some gears; None if it is then 0 or 1/0."""
    result = Factored(value.scale)
    for factor, power in value.powers.items():
        replaced = Factored(1, {factor: 1})
        if not polynomial.variables(factor).isdisjoint(replacements):
            terms = []
            for monomial, coefficient in factor:
                term = Factored(coefficient)
                for gear in monomial:
                    term = term * replacements.get(gear, Factored.variable(gear))
                terms.append(term)
            replaced = total(terms, fully=False)
        if not replaced:
            return None
        for _ in range(abs(power)):
            result = result * replaced if power > 0 else result / replaced
    return result


@lru_cache(maxsize=4096)
def largest_value(factor: Polynomial, most_teeth: int) -> int:
    """A bound on the size of a polynomial, and of every partial sum of it."""
    return sum(abs(number) * most_teeth ** len(monomial) for monomial, number in factor)


def whole_values(factor: Polynomial, rows: Rows, most_teeth: int) -> Column:
    """A polynomial's exact values: in Python's integers, if 64 bits could overflow."""
    columns = rows.columns
    if largest_value(factor, most_teeth) >= LARGEST_INT64:
        columns = {gear: rows[gear].astype(object) for gear in polynomial.variables(factor)}
    values: Column = polynomial.evaluate(factor, columns)
    if isinstance(values, int):
        return np.full(len(rows), values)
    return values


def is_zero(factors: Collection[Polynomial], rows: Rows, most_teeth: int) -> Mask:
    """Where any of some polynomials is zero."""
    zero = np.zeros(len(rows), bool)
    for factor in factors:
        zero |= whole_values(factor, rows, most_teeth) == 0
    return zero


def sides(value: Factored, rows: Rows, most_teeth: int, number: type) -> tuple[Column, Column]:
    """A formula's numerator and denominator, as `float` or, exactly, as `object`."""
    top: Column = np.full(len(rows), value.scale.numerator, number)
    bottom: Column = np.full(len(rows), value.scale.denominator, number)
    for factor, power in value.powers.items():
        values: Column = whole_values(factor, rows, most_teeth).astype(number)
        side = top if power > 0 else bottom
        for _ in range(abs(power)):
            side *= values
    return top, bottom


def float_values(value: Factored, rows: Rows, most_teeth: int) -> Floats:
    top, bottom = sides(value, rows, most_teeth, float)
    return top / bottom


def largest_side(value: Factored, most_teeth: int) -> int:
    """A bound on both the numerator and the denominator of a formula."""
    top, bottom = value.scale.as_integer_ratio()
    for factor, power in value.powers.items():
        if power > 0:
            top *= largest_value(factor, most_teeth) ** power
        else:
            bottom *= largest_value(factor, most_teeth) ** -power
    return max(abs(top), bottom)
