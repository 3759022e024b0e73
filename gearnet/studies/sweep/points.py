"""Putting arrays of numbers into formulas."""

from collections.abc import Callable, Mapping

import numpy as np

from gearnet.algebra import polynomial
from gearnet.algebra.factored import Factored
from gearnet.algebra.polynomial import Polynomial
from gearnet.exact import float_product
from gearnet.studies.sweep.arrays import Array

_ROUNDING = 1e-14
"""A sum that is this small against its terms is zero but for rounding."""

_EXACT_IN_FLOATS = 2**53
"""Whole numbers below this are exact in floats."""


class Points:
    """Values of the symbols, as float arrays that broadcast together."""

    def __init__(self, values: Mapping[str, Array], whole: bool) -> None:
        self._values = values
        self.whole = whole
        self._largest: dict[str, float] = {}

    def take(self, index: Array) -> "Points":
        """Some of the points, which must be flat."""
        return Points({name: values[index] for name, values in self._values.items()}, self.whole)

    def factor(self, factor: Polynomial) -> Array:
        """A polynomial's values, in which those that are zero but for rounding are zero."""
        value: Array = polynomial.evaluate(factor, self._values, float)
        if len(factor) == 1:
            return value
        sizes = tuple((monomial, abs(coefficient)) for monomial, coefficient in factor)
        names = polynomial.variables(factor)
        for name in names:
            if name not in self._largest:
                self._largest[name] = np.abs(self._values[name]).max(initial=0)
        largest_terms = polynomial.evaluate(sizes, self._largest, float)
        if self.whole and largest_terms < _EXACT_IN_FLOATS:
            return value
        if abs(value).min(initial=np.inf) >= _ROUNDING * largest_terms:
            return value
        magnitudes = {name: abs(self._values[name]) for name in names}
        size_of_terms = polynomial.evaluate(sizes, magnitudes, float)
        return np.where(abs(value) < _ROUNDING * size_of_terms, 0.0, value)

    def sign(self, formula: Factored) -> Array:
        """A formula's signs, which are 0 at its zeros and at its poles."""
        sign: Array = np.array(float((formula.scale > 0) - (formula.scale < 0)))
        for factor, power in formula.powers.items():
            sign = sign * np.sign(self.factor(factor)) ** abs(power)
        return sign

    def __call__(self, formula: Factored) -> Array:
        """A formula's values, which are NaN at its poles."""
        top, bottom = formula.scale.as_integer_ratio()
        if max(abs(top), bottom) < _EXACT_IN_FLOATS:
            multipliers: list[Array] = [np.array(float(top))]
            divisor: Array = np.array(float(bottom))
        else:
            multipliers = [np.array(float_product(formula.scale))]
            divisor = np.array(1.0)
        for factor, power in formula.powers.items():
            if power < 0:
                values = self.factor(factor)
                divisor = divisor * np.where(values == 0, np.nan, values) ** -power
            elif power == 1 and len(factor) > 1:
                multipliers.append(polynomial.evaluate(factor, self._values, float))
            else:  # the power also copies a bare symbol's own array, which must not be changed
                multipliers.append(polynomial.evaluate(factor, self._values, float) ** power)
        # A new array of a million floats costs more than the arithmetic on it, so the largest
        # multiplier is reused for the result.
        multipliers.sort(key=np.size)
        result = multipliers.pop()
        for multiplier in multipliers:
            result = _in_place(np.multiply, result, multiplier)
        return _in_place(np.divide, result, divisor)


def _in_place(operation: Callable[..., Array], target: Array, operand: Array) -> Array:
    """Multiply or divide, writing into `target` where the result has its shape."""
    if np.ndim(operand) == 0 and operand == 1:
        return target
    fits = np.ndim(target) > 0 and np.broadcast(target, operand).shape == np.shape(target)
    return operation(target, operand, out=target if fits else None)
