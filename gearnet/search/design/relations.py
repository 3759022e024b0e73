"""Linear relations between tooth counts, such as `P1 <= 2*S`. They are parsed, never run as code.

relation  =  sum, then one or more of (comparison, sum)
sum       =  products joined by + or −
product   =  atoms joined by * or /, or a number followed at once by an atom, as in 2S
atom      =  a number, a gear, a signed atom, or a sum in brackets
"""

import operator
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, NoReturn

from gearnet import limits
from gearnet.algebra.elimination import ONE
from gearnet.errors import InputError
from gearnet.exact import integral
from gearnet.model.names import Names
from gearnet.quantities import values
from gearnet.search.design.formula import whole_values
from gearnet.search.design.rows import Rows
from gearnet.train.train import Train

Form = dict[str, Fraction]
"""A sum of tooth counts with their coefficients. The constant stands under `ONE`."""

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "*", "·": "*"}
_SIGN = re.compile(r"[<>=!]=|[-+*/()<>=≤≥≠−×·]")
_NUMBER = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_QUOTED = re.compile(r'"([^"]+)"')
_WORD = re.compile(r"\w+['′’]*")
_EXAMPLE = 'Write one such as "P <= 2*S".'


@dataclass(frozen=True)
class TeethRelation:
    """Σ coefficient · teeth + constant, compared with zero."""

    text: str
    terms: Mapping[str, int]
    comparison: str

    @property
    def gears(self) -> frozenset[str]:
        return frozenset(self.terms) - {ONE}

    def filter(self, rows: Rows) -> Rows:
        terms = [((), self.terms.get(ONE, 0))]
        polynomial = (*terms, *(((gear,), self.terms[gear]) for gear in self.gears))
        sums = whole_values(polynomial, rows, limits.TEETH)
        return rows.where(_COMPARISONS[self.comparison](sums, 0))


def read_relations(train: Train, text: object, searched: Collection[str]) -> list[TeethRelation]:
    """The relations of one text. A chain such as `20 <= S <= P` gives one for each comparison."""
    if not isinstance(text, str):
        raise InputError(f"where: {values.shown(text)} is not text. {_EXAMPLE}")
    parser = _Parser(train, text)
    sums, comparisons = parser.relation()
    relations = []
    for (left, right), comparison in zip(pairwise(sums), comparisons, strict=True):
        difference = weighted_sum((1, left), (-1, right))
        if not difference.keys() - {ONE}:
            parser.refuse(f"names no gear. {_EXAMPLE}")
        parts = []
        for gear, coefficient in difference.items():
            if gear == ONE or gear in searched:
                parts.append((coefficient, {gear: Fraction(1)}))
            else:
                parts.append((coefficient, {ONE: Fraction(train.gears[gear].teeth or 0)}))
        relations.append(TeethRelation(text.strip(), integral(weighted_sum(*parts)), comparison))
    return relations


def weighted_sum(*parts: tuple[Fraction | int, Mapping[str, Fraction]]) -> Form:
    """Σ weight · form, without its zero terms."""
    form: Form = {}
    for weight, part in parts:
        for gear, coefficient in part.items():
            form[gear] = form.get(gear, 0) + weight * coefficient
    return {gear: coefficient for gear, coefficient in form.items() if coefficient}


class _Token(NamedTuple):
    kind: str
    """A sign itself, or "number", "gear" or "end"."""
    text: str


class _Parser:
    def __init__(self, train: Train, text: str) -> None:
        self._train = train
        self._text = text
        self._depth = 0
        self._tokens = []
        rest = text.strip()
        while rest:
            token, length = self._first_token(rest)
            self._tokens.append(token)
            rest = rest[length:].lstrip()
        self._tokens.append(_Token("end", ""))
        self._tokens.reverse()

    def refuse(self, fault: str) -> NoReturn:
        raise InputError(f"the relation {values.shown(self._text)} {fault}")

    def _first_token(self, text: str) -> tuple[_Token, int]:
        if quoted := _QUOTED.match(text):
            return _Token("gear", quoted[1]), quoted.end()
        # A gear's name may hold signs and digits, so the longest name that fits comes first.
        for gear in sorted(self._train.gears, key=len, reverse=True):
            if not _NUMBER.fullmatch(gear) and re.match(rf"{re.escape(gear)}(?![\w'′’])", text):
                return _Token("gear", gear), len(gear)
        if sign := _SIGN.match(text):
            return _Token(_SPELLINGS.get(sign[0], sign[0]), sign[0]), sign.end()
        if number := _NUMBER.match(text):
            if number.end() > limits.NUMBER_LENGTH:
                self.refuse("has a number that is too long. Round it.")
            return _Token("number", number[0]), number.end()
        if text[0] in "^%":
            self._refuse_not_linear()
        word = _WORD.match(text)
        if word is None:
            self.refuse(f"cannot be read at {values.shown(text)}. Give one relation at a time.")
        return _Token("gear", word[0]), word.end()

    def _refuse_not_linear(self) -> NoReturn:
        self.refuse(
            "is not linear. Multiply tooth counts only by numbers, and write a quotient such as "
            '"P/S <= 2" as "P <= 2*S".'
        )

    def _accept(self, *kinds: str) -> _Token | None:
        if self._tokens[-1].kind in kinds:
            return self._tokens.pop()
        return None

    def _refuse_next(self, wanted: str) -> NoReturn:
        token = self._tokens[-1]
        place = "at its end" if token.kind == "end" else f"before {values.shown(token.text)}"
        self.refuse(f"needs {wanted} {place}. {_EXAMPLE}")

    def relation(self) -> tuple[list[Form], list[str]]:
        sums = [self._sum()]
        comparisons = []
        while comparison := self._accept(*_COMPARISONS):
            comparisons.append(comparison.kind)
            sums.append(self._sum())
        if not comparisons or not self._accept("end"):
            self._refuse_next("one of <=, >=, <, >, = or !=")
        return sums, comparisons

    def _sum(self) -> Form:
        form = self._product()
        while sign := self._accept("+", "-"):
            form = weighted_sum((1, form), (1 if sign.kind == "+" else -1, self._product()))
        return form

    def _product(self) -> Form:
        form = self._atom()
        while True:
            is_implied = _is_number(form) and self._tokens[-1].kind in ("gear", "(")
            if is_implied or self._accept("*"):
                if self._accept("*"):  # a power
                    self._refuse_not_linear()
                form = self._multiplied(form, self._atom())
            elif self._accept("/"):
                divisor = self._atom()
                if not _is_number(divisor):
                    self._refuse_not_linear()
                if not divisor:
                    self.refuse("divides by zero. Change the divisor.")
                form = weighted_sum((1 / divisor[ONE], form))
            else:
                return form

    def _multiplied(self, first: Form, second: Form) -> Form:
        if _is_number(first):
            return weighted_sum((first.get(ONE, 0), second))
        if not _is_number(second):
            self._refuse_not_linear()
        return weighted_sum((second.get(ONE, 0), first))

    def _atom(self) -> Form:
        sign = 1
        while token := self._accept("+", "-"):
            sign *= 1 if token.kind == "+" else -1
        if token := self._accept("number"):
            return weighted_sum((sign, {ONE: Fraction(token.text)}))
        if token := self._accept("gear"):
            return {self._gear(token.text): Fraction(sign)}
        if not self._accept("("):
            self._refuse_next("a gear or a number")
        self._depth += 1
        if self._depth > limits.FILE_NESTING:
            self.refuse("has too many brackets within each other. Multiply them out.")
        form = self._sum()
        self._depth -= 1
        if not self._accept(")"):
            self._refuse_next("a closing bracket")
        return weighted_sum((sign, form))

    def _gear(self, typed: str) -> str:
        context = f"the relation {values.shown(self._text)} names"
        name = Names("gear", self._train.gears).find(typed, context)
        gear = self._train.gears[name]
        if not gear.teeth or gear.lead:
            self.refuse(f"names {name}, which is a rack or a screw and has no tooth count.")
        return name


def _is_number(form: Form) -> bool:
    return form.keys() <= {ONE}
