"""The symbols of a worked solution, and linear equations in them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gearnet.train.train import Train


class Symbol(NamedTuple):
    """A letter with a subscript."""

    letter: str
    name: str = ""


UNIT = Symbol("")
"""The symbol whose factor is the constant term."""

Linear = Mapping[Symbol, Fraction]
"""A sum of symbols with their factors. Arithmetic drops the terms that come to zero."""


@dataclass(frozen=True)
class NumberedEquation:
    """factors[0] · left = factors[1] · right, and the number by which later steps cite it."""

    number: int
    left: Linear
    right: Linear
    factors: tuple[Fraction, Fraction] = (Fraction(1), Fraction(1))

    @property
    def balance(self) -> Linear:
        """The left side minus the right side."""
        return total([(self.factors[0], self.left), (-self.factors[1], self.right)])


def alone(symbol: Symbol, factor: Fraction | int = 1) -> Linear:
    """A sum of one term."""
    return {symbol: Fraction(factor)} if factor else {}


def total(parts: Iterable[tuple[Fraction | int, Linear]]) -> Linear:
    """A weighted sum of sums."""
    terms: dict[Symbol, Fraction] = {}
    for weight, part in parts:
        for symbol, factor in part.items():
            terms[symbol] = terms.get(symbol, 0) + weight * factor
    return {symbol: factor for symbol, factor in terms.items() if factor}


def substituted(form: Linear, values: Mapping[Symbol, Linear]) -> Linear:
    """A sum with `values` in place of their symbols."""
    return total((factor, values.get(symbol, alone(symbol))) for symbol, factor in form.items())


def constant(form: Linear) -> Fraction | None:
    """The value of a sum, or None if it still holds a symbol."""
    return form.get(UNIT, Fraction(0)) if form.keys() <= {UNIT} else None


def speed(train: Train, link: str) -> Symbol:
    """n for a link that turns, and v for one that slides."""
    return Symbol("v" if train.links[link].slides else "n", link)


def in_speeds(train: Train, form: Mapping[str, int]) -> Linear:
    """A signed sum of links as one of their speeds, with the added terms first."""
    terms = sorted(form.items(), key=lambda term: term[1] < 0)
    return {speed(train, link): Fraction(sign) for link, sign in terms}
