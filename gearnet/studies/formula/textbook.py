"""From products of factors to SymPy expressions in the form that textbooks use.

Elimination gives the ratio of a simple set as (z_S + z_R)/z_S, and a textbook writes 1 + z_R/z_S.
To get there, each sum is divided by one of its own terms, and the bare symbols outside the brackets
are multiplied by it. A term is used only if this cancels bare symbols, so the formula never grows.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction

from gearnet.algebra import polynomial
from gearnet.algebra.factored import Factored
from gearnet.algebra.polynomial import Monomial, Polynomial
from gearnet.studies.formula.results import Expr
from gearnet.studies.formula.symbols import PI_SYMBOL

_LARGEST_DENOMINATOR = 10**12  # a longer one comes from a cosine, and reads better as a decimal


def textbook_form(value: Factored, times: Expr = 1) -> Expr:
    """`value` × `times`, with each sum written as 1 ± a basic ratio where that is possible."""
    import sympy

    bare: Counter[str] = Counter()
    sums = {}
    for factor, power in value.powers.items():
        if len(factor) == 1:
            (symbol,) = polynomial.variables(factor)
            bare[symbol] = power
        else:
            sums[factor] = power

    scale = Fraction(value.scale)
    brackets = []
    for factor, power in sums.items():
        divisor, sign = _term_to_divide_by(factor, power, bare)
        for symbol in divisor:
            bare[symbol] += power
        if power % 2:
            scale *= sign
        terms = []
        for monomial, coefficient in factor:
            terms.append(sign * coefficient * _product(monomial) / _product(divisor))
        brackets.append(sympy.Add(*terms) ** power)

    if scale.denominator < _LARGEST_DENOMINATOR:
        number = sympy.Rational(scale)
    else:
        number = sympy.Float(float(scale))
    outside = [_product([symbol]) ** power for symbol, power in bare.items()]
    return sympy.Mul(number, times, *outside, *brackets)


def _term_to_divide_by(
    factor: Polynomial, power: int, bare: Mapping[str, int]
) -> tuple[Monomial, int]:
    """The longest term whose symbols all stand bare across the fraction bar, and its sign."""
    longest: Monomial = ()
    sign = 1
    for monomial, coefficient in factor:
        cancels = all(bare.get(symbol, 0) * power < 0 for symbol in monomial)
        if cancels and len(monomial) > len(longest):
            longest = monomial
            sign = 1 if coefficient > 0 else -1
    return longest, sign


def vanishing_factors(value: Factored, numbers: Mapping[str, Fraction]) -> list[Expr]:
    """The factors of `value` that are zero for the train's own numbers, as equations."""
    import sympy

    equations = []
    for factor in value.powers:
        if polynomial.evaluate(factor, numbers) != 0:
            continue
        left: list[Expr] = []
        right: list[Expr] = []
        for monomial, coefficient in factor:
            side = left if coefficient > 0 else right
            side.append(abs(coefficient) * _product(monomial))
        equations.append(sympy.Eq(sympy.Add(*left), sympy.Add(*right)))
    return equations


def _product(symbols: Iterable[str]) -> Expr:
    import sympy

    factors = [sympy.pi if name == PI_SYMBOL else sympy.Symbol(name) for name in symbols]
    return sympy.Mul(*factors)
