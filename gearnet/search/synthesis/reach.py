"""Stage 5: which targets a gear might meet somewhere in a box.

The speeds of input and output are linear in each set's ring/sun ratio. So along any edge of a box
their quotient only rises or only falls, unless the output passes through zero. If the output has
one sign at all corners, the least and greatest ratio on the box are therefore found at corners. If
it does not, the same holds for the inverse ratio as long as the input keeps its sign. Where both
change sign, no target is ruled out.

For example, one set with its third shaft held gives the ratio 1 + k in its first order of roles.
With k from 1.4 to 4 that is 2.4 to 5, which meets the target 3 (bit 0) but neither 1.5 (bit 1) nor
−2 (bit 2). Two other orders give −k and 1 + 1/k:

>>> whole_boxes = WholeReach(1, Targets((3, 1.5, -2), 0.01, (1.4, 4)))
>>> whole_boxes.of(np.array([[0, 1], [-1, 0]], np.int8)).tolist()
[1, 4, 0, 0, 0, 2]
"""

import numpy as np

from gearnet.search.synthesis.arrays import Flags, Floats, Integers, bit_type
from gearnet.search.synthesis.roles import whole_boxes
from gearnet.search.synthesis.targets import Targets

_NEARLY_ZERO = 1e-5
"""A speed as small as this at a corner may owe its sign to rounding."""

_SAFETY = 1e-5
"""Widens the tolerance by far more than rounding can move a quotient of larger speeds."""

_MOST_REMEMBERED = 20_000_000
"""For how many pairs of a formula and a whole box the reach is kept. Each takes about 2 bytes."""


def reach(speeds: Floats, targets: Targets) -> Integers:
    """The targets that might be met, as bits. `speeds` is by [input or output, corner, box]."""
    inputs, outputs = speeds
    spread = np.abs(targets.wanted) * min(targets.allowed_error + _SAFETY, 1 - _SAFETY)
    low = (targets.wanted - spread)[:, None]
    high = (targets.wanted + spread)[:, None]

    has_bounds = _keeps_sign(outputs)
    misses = has_bounds & _lies_outside(inputs, outputs, low, high)
    through_infinity = np.flatnonzero(~has_bounds)
    if len(through_infinity):
        inputs, outputs = speeds.take(through_infinity, axis=2)
        inverse_misses = _lies_outside(outputs, inputs, 1 / high, 1 / low)
        misses[:, through_infinity] = _keeps_sign(inputs) & inverse_misses

    bits = (1 << np.arange(len(targets))).astype(bit_type(len(targets)))
    met: Integers = np.bitwise_or.reduce(~misses * bits[:, None])
    return met


def _keeps_sign(speeds: Floats) -> Flags:
    keeps: Flags = (speeds.min(axis=0) > _NEARLY_ZERO) | (speeds.max(axis=0) < -_NEARLY_ZERO)
    return keeps


def _lies_outside(top: Floats, bottom: Floats, low: Floats, high: Floats) -> Flags:
    """Whether top/bottom lies to one side of each range at all corners, by [range, box]."""
    with np.errstate(divide="ignore", invalid="ignore"):
        quotient = top / bottom
    outside: Flags = (quotient.max(axis=0) < low) | (quotient.min(axis=0) > high)
    return outside


class WholeReach:
    """The reach of formulas on the whole boxes. Many skeletons share a formula, so it is kept."""

    def __init__(self, sets: int, targets: Targets) -> None:
        self.boxes = whole_boxes(sets, *targets.ring_to_sun_range)
        self._targets = targets
        self._weights = self.boxes.corner_weights().transpose(1, 0, 2).reshape(2**sets, -1)
        self._known: dict[bytes, Integers] = {}

    def of(self, formula: Integers) -> Integers:
        """The targets that a formula might meet on each whole box."""
        key = formula.tobytes()
        if key not in self._known:
            if len(self._known) * len(self.boxes) > _MOST_REMEMBERED:
                self._known.clear()
            speeds = formula.astype(float) @ self._weights
            self._known[key] = reach(speeds.reshape(2, -1, len(self.boxes)), self._targets)
        return self._known[key]
