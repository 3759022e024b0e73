"""The places of note along a sweep over one range."""

from typing import NamedTuple

import numpy as np

from gearnet.studies.sweep.arrays import Array

_CONSTANT = 1e-9
"""A column that varies less than this, against its size, is constant but for rounding."""


class Zero(NamedTuple):
    place: float
    changes_sign: bool


def zeros(x: Array, y: Array) -> list[Zero]:
    """Each `x` at which `y` is zero. A stretch that is zero throughout is no event."""
    sign = np.sign(y)
    found = []
    for i in np.flatnonzero(sign[:-1] * sign[1:] < 0):
        fraction_of_step = y[i] / (y[i] - y[i + 1])
        found.append(Zero(float(x[i] + fraction_of_step * (x[i + 1] - x[i])), True))
    if len(x) > 1:
        padded = np.pad(sign, 1, constant_values=np.nan)
        before, after = padded[:-2], padded[2:]
        for i in np.flatnonzero((sign == 0) & (before != 0) & (after != 0)):
            found.append(Zero(float(x[i]), bool(before[i] * after[i] < 0)))
    return sorted(found)


def poles(x: Array, ratio: Array, output_speed: Array) -> list[float]:
    """Where the ratio goes to infinity: the output stops while the input does not."""
    finite = ratio[np.isfinite(ratio)]
    if not finite.size or np.ptp(finite) <= _CONSTANT * abs(finite).max():
        return []
    return [zero.place for zero in zeros(x, output_speed)]


def stretches(x: Array, inside: Array) -> list[tuple[float, float]]:
    """The ranges of `x` over which `inside` holds, each reaching to the points next to it."""
    changes = np.flatnonzero(np.diff(np.pad(inside.astype(int), 1)))
    found = []
    for start, end in changes.reshape(-1, 2):
        found.append((float(x[max(start - 1, 0)]), float(x[min(end, len(x) - 1)])))
    return found
