"""Arithmetic that works alike on plain numbers and on NumPy arrays.

The geometry is written once. For one train it runs on floats, and NumPy is never imported. For a
sweep or a search, some numbers are arrays with one entry for each candidate. In both cases a
geometry that does not exist comes out as NaN and raises nothing. With arrays, call the geometry
under `numpy.errstate(all="ignore")`.

A formula must therefore use `where` in place of `if`, and `&`, `|` and `negate` in place of `and`,
`or` and `not`. A divisor that could be zero goes through `positive` first.
"""

import math
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeAlias

Value: TypeAlias = float
"""A number, for which an array may stand. The type checker holds formulas to what a float can."""

Flag: TypeAlias = bool
"""A truth value, for which an array may stand."""

_PLAIN = (float, int)


def is_plain(value: object) -> bool:
    """Whether this is a single number, and not an array."""
    return isinstance(value, _PLAIN)


def _numpy() -> Any:
    import numpy

    return numpy


def _for_both(function: Callable[[float], float]) -> Callable[[Value], Value]:
    """A function of `math` that turns to NumPy's function of the same name for an array."""

    def either(value: Value) -> Value:
        if isinstance(value, _PLAIN):
            try:
                return function(value)
            except ValueError:
                return math.nan
        return getattr(_numpy(), function.__name__)(value)

    return either


sqrt = _for_both(math.sqrt)
cbrt = _for_both(math.cbrt)
sin = _for_both(math.sin)
cos = _for_both(math.cos)
tan = _for_both(math.tan)
asin = _for_both(math.asin)
acos = _for_both(math.acos)
atan = _for_both(math.atan)


def atan2(rise: Value, run: Value) -> Value:
    if isinstance(rise, _PLAIN) and isinstance(run, _PLAIN):
        return math.atan2(rise, run)
    return _numpy().atan2(rise, run)


def hypot(first: Value, second: Value) -> Value:
    return sqrt(first * first + second * second)


def rounded(value: Value, digits: int = 0) -> Value:
    if isinstance(value, _PLAIN):
        return round(value, digits) + 0.0
    return _numpy().round(value, digits) + 0.0


def as_float(count: int) -> Value:
    if isinstance(count, _PLAIN):
        return float(count)
    return _numpy().asarray(count, float)


def distinct(count: int) -> list[int]:
    """The different values that a count takes among the candidates."""
    if isinstance(count, _PLAIN):
        return [count]
    return list(map(int, _numpy().flatnonzero(_numpy().bincount(count))))


def is_nan(value: Value) -> Flag:
    return value != value


def negate(flag: Flag) -> Flag:
    return flag ^ True


def anywhere(flag: Flag) -> bool:
    """Whether something holds for at least one candidate."""
    if isinstance(flag, bool):
        return flag
    return bool(flag.any())


def where(flag: Flag, if_true: Value, if_false: Value) -> Value:
    if isinstance(flag, bool):
        return if_true if flag else if_false
    return _numpy().where(flag, if_true, if_false)


def positive(value: Value) -> Value:
    """The value where it is above zero, and NaN elsewhere."""
    return where(value > 0, value, math.nan)


def minimum(first: Value, second: Value) -> Value:
    """The smaller value, or NaN if either is NaN."""
    if isinstance(first, _PLAIN) and isinstance(second, _PLAIN):
        return first if first <= second or first != first else second
    return _numpy().minimum(first, second)


def maximum(first: Value, second: Value) -> Value:
    """The larger value, or NaN if either is NaN."""
    if isinstance(first, _PLAIN) and isinstance(second, _PLAIN):
        return first if first >= second or first != first else second
    return _numpy().maximum(first, second)


def at_least(value: Value, floor: Value) -> Value:
    """The value, or `floor` where the value is lower or NaN."""
    return where(value > floor, value, floor)


def clip(value: Value, low: Value, high: Value) -> Value:
    return minimum(maximum(value, low), high)


def least(values: Iterable[Value]) -> Value:
    return reduce(minimum, values)


def greatest(values: Iterable[Value]) -> Value:
    return reduce(maximum, values)


def only_where(needed: Flag, formula: Callable[..., Value], *values: Value, other: Value) -> Value:
    """`formula(*values)` where it is needed, and `other` elsewhere.

    This is for costly formulas. With arrays, each distinct set of values is worked out once.
    """
    if not anywhere(needed):
        return other
    if all(map(is_plain, values)):
        return where(needed, formula(*values), other)
    numpy = _numpy()
    mask, *columns = numpy.broadcast_arrays(needed, *values)
    columns = [column[mask] for column in columns]
    varying = [column for column, value in zip(columns, values, strict=True) if not is_plain(value)]
    order = numpy.lexsort(varying)
    starts_run = numpy.zeros(len(order), bool)
    starts_run[0] = True
    for column in varying:
        in_order = column[order]
        starts_run[1:] |= in_order[1:] != in_order[:-1]
    distinct = formula(*(column[order[starts_run]] for column in columns))
    found = numpy.empty(len(order))
    found[order] = numpy.asarray(distinct)[numpy.cumsum(starts_run) - 1]
    result: Any = numpy.array(numpy.broadcast_to(other, mask.shape), float)
    result[mask] = found
    return result  # type: ignore[no-any-return]


def bisect(is_past: Callable[[Value], Flag], low: Value, high: Value, steps: int) -> Value:
    """The point between `low` and `high` at which `is_past` turns true."""
    width = high - low
    for _ in range(steps):
        width = width / 2
        low = where(is_past(low + width), low, low + width)
    return low + width / 2


_GOLDEN = (math.sqrt(5) - 1) / 2


def peak(function: Callable[[Value], Value], start: Value, end: Value, steps: int) -> Value:
    """The greatest value of a function with one hump, by golden-section search."""
    best = start + _GOLDEN * (end - start)
    height = function(best)
    for _ in range(steps):
        probe = start + end - best  # the mirror image of the best point
        found = function(probe)
        better = found > height
        worse = where(better, best, probe)
        best = where(better, probe, best)
        height = where(better, found, height)
        start = where(worse < best, worse, start)
        end = where(worse < best, end, worse)
    return height
