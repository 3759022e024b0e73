"""The numbers, sums and equations of a worked solution, written out."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from gearnet.errors import listed
from gearnet.exact import decimal_text, is_exact
from gearnet.present.page import Letter, Maths, Quotient, Token, Words
from gearnet.studies.explain.algebra import UNIT, Linear, NumberedEquation, Symbol, constant
from gearnet.studies.explain.stopped import Pass
from gearnet.train.train import Train

_LONGEST = 10**12  # a fraction with a longer term than this is written as a decimal
_USUAL_DECIMAL = 20  # above this, 37.5 reads better than 75/2


class _Rounded(str):
    """Digits that are not the whole value, which turn `=` into `≈`."""


def sentence(*parts: str) -> Maths:
    """Words with mathematics among them."""
    tokens: list[Token] = []
    for part in parts:
        tokens.append(part if isinstance(part, Maths) else Words(part))
    return Maths(*tokens)


def joined(separator: Token, parts: Iterable[Maths]) -> Maths:
    tokens: list[Token] = []
    for part in parts:
        if tokens:
            tokens.append(separator)
        tokens.append(part)
    return Maths(*tokens)


def letter(symbol: Symbol) -> Maths:
    return Maths(Letter(*symbol))


def number(value: Fraction | float, decimal: bool = False) -> Maths:
    """A fraction where that is exact and short enough to read, else a decimal."""
    size = abs(Fraction(value))
    sign = "−" if value < 0 else ""
    top, bottom = size.as_integer_ratio()
    digits = decimal_text(size)
    if Fraction(digits) == size:
        if decimal or size > _USUAL_DECIMAL or bottom in (1, 10, 100, 1000):
            return Maths(sign, digits)
    else:
        digits = _Rounded(digits)
    too_long = max(top, bottom) >= _LONGEST or not is_exact(size)
    if decimal or too_long or bottom == 1:
        return Maths(sign, digits)
    return Maths(sign, fraction(Maths(str(top)), Maths(str(bottom))))


def fraction(top: Maths, bottom: Maths) -> Maths:
    return Maths(Quotient(top, bottom))


def citation(numbers: Iterable[int]) -> str:
    """Equations by their numbers, such as `(1) and (4)`."""
    cited = [f"({each})" for each in numbers]
    return listed(cited, most=len(cited))


def _is_rounded(maths: Maths) -> bool:
    for token in maths.tokens:
        if isinstance(token, _Rounded):
            return True
        if isinstance(token, Quotient) and (_is_rounded(token.top) or _is_rounded(token.bottom)):
            return True
    return False


def equal(first: Maths, *others: Maths) -> Maths:
    """A chain of equal things. After the second, any that repeats the one before is left out."""
    tokens: list[Token] = [first]
    last = first
    for side in others:
        if side == last and len(tokens) > 1:
            continue
        sign = " ≈ " if _is_rounded(side) or _is_rounded(last) else " = "
        tokens += [sign, side]
        last = side
    return Maths(*tokens)


def bracketed(maths: Maths) -> Maths:
    return Maths("(", maths, ")")


def _as_operand(maths: Maths) -> Maths:
    """With brackets if it opens with a sign or is a sum, so that it can follow an operator."""
    depth = 0
    for token in maths.tokens:
        if token == "(":
            depth += 1
        elif token == ")":
            depth -= 1
        elif depth == 0 and token in ("−", " − ", " + "):
            return bracketed(maths)
    return maths


def product(first: Maths, *others: Maths) -> Maths:
    """Factors side by side, with brackets round sums and signs."""
    return joined(" · ", [first, *map(_as_operand, others)])


def times(factor: Fraction | int, maths: Maths) -> Maths:
    if factor == 1:
        return maths
    if factor == -1:
        return Maths("−", _as_operand(maths))
    return product(number(factor), maths)


def linear(form: Linear, values: Mapping[Symbol, Linear] | None = None) -> Maths:
    """A sum, with any `values` written in place of their symbols but not yet worked out.

    If `values` is given, even empty, the terms keep their order. Otherwise a sum that would open
    with a minus sign has its added terms first.
    """
    terms = list(form.items())
    if not terms:
        return Maths("0")
    if values is None and terms[0][1] < 0:
        terms.sort(key=lambda term: term[1] < 0)
    tokens: list[Token] = []
    for symbol, factor in terms:
        if symbol == UNIT:
            term = number(abs(factor))
        elif values and symbol in values:
            term = times(abs(factor), linear(values[symbol]))
        else:
            term = times(abs(factor), letter(symbol))
        if tokens:
            tokens += [" − " if factor < 0 else " + ", _as_operand(term)]
        else:
            tokens.append(times(-1 if factor < 0 else 1, term))
    return Maths(*tokens)


def written(equation: NumberedEquation, values: Mapping[Symbol, Linear] | None = None) -> Maths:
    """An equation with its terms in their own order."""
    sides = []
    for factor, form in zip(equation.factors, (equation.left, equation.right), strict=True):
        sides.append(times(factor, linear(form, values or {})) if form else number(0))
    return equal(*sides)


def amount(form: Linear) -> list[Maths]:
    """A sum, or a number followed by its decimal."""
    value = constant(form)
    if value is None:
        return [linear(form)]
    return [number(value), number(value, decimal=True)]


def teeth(train: Train, gear: str) -> Maths:
    """z for a tooth count, k for what a sliding gear has in place of one, and 1 for a screw."""
    if train.gears[gear].lead:
        return number(1)
    return letter(Symbol("z" if train.gears[gear].teeth else "k", gear))


def tooth_ratios(train: Train, route: Sequence[Pass], inverse: bool) -> tuple[Maths, Maths]:
    """The product of the meshes' ratios, driver over driven, in symbols and in numbers."""
    symbols = []
    numbers = []
    for step in route:
        names = [teeth(train, gear) for gear in step.gears]
        counts = [number(count) for count in step.teeth]
        if inverse:
            names.reverse()
            counts.reverse()
        symbols.append(times(step.sign, fraction(*names)))
        numbers.append(times(step.sign, fraction(*counts)))
    if len(route) == 1:
        return symbols[0], numbers[0]
    return product(*map(bracketed, symbols)), product(*map(bracketed, numbers))
