"""Stage 4: which shaft of each set is its sun, its carrier and its ring.

With k for the ratio of ring to sun, Willis's equation for a simple set is

    sun − (1 + k) · carrier + k · ring = 0

The three coefficients add up to zero. So whichever of the shafts a, b and c has which role, the
equation is u · (c − a) + v · (c − b) = 0, where −u and −v are the coefficients of a and b. That is
u times the lever equation at t = 0 plus v times the one at t = 1. The same weights u and v thus
turn the values of a formula into the speeds of input and output, and these are linear in k.

A box gives each set one of its six orders of roles, and a range of k. The search starts from the
6^N boxes that have the whole range.

For example, the formula input : output = [0, 1] : [−1, 0] belongs to a set whose third shaft is
held. The first order makes the shafts sun, carrier and ring, so u = −1 and v = 1 + k. From k = 1.4
to k = 4, the input then runs at 2.4 to 5 times the speed of the output:

>>> weights = whole_boxes(sets=1, least=1.4, greatest=4).corner_weights()[:, :, 0]
>>> (np.array([[0, 1], [-1, 0]]) @ weights.T).tolist()
[[2.4, 5.0], [1.0, 1.0]]
"""

from dataclasses import dataclass
from itertools import permutations, product

import numpy as np

from gearnet.search.synthesis.arrays import Flags, Floats, Integers

ORDERS = tuple(permutations(range(3)))
"""For each order of roles, which of a set's three shafts is its sun, its carrier and its ring."""

_WILLIS = np.array([[1, 0], [-1, -1], [0, 1]], float)
"""The coefficients of sun, carrier and ring, each as a constant and a multiple of k."""

_LEVER_WEIGHTS = -_WILLIS[np.argsort(ORDERS)[:, :2]].transpose(2, 1, 0)
"""By [constant or multiple of k, u or v, order]."""


@dataclass(frozen=True)
class Boxes:
    """Roles and ranges of the ring/sun ratio. Each array is by [set, box]."""

    orders: Integers
    low: Floats
    high: Floats

    def __len__(self) -> int:
        return int(self.orders.shape[1])

    def __getitem__(self, chosen: Integers | Flags | slice) -> "Boxes":
        return Boxes(self.orders[:, chosen], self.low[:, chosen], self.high[:, chosen])

    @property
    def sets(self) -> int:
        return len(self.orders)

    @property
    def place_values(self) -> Integers:
        """A box's orders, read as the digits of a number, give its place among `whole_boxes`."""
        return len(ORDERS) ** np.arange(self.sets)[::-1]

    def corner_speeds(self, formulas: Integers) -> Floats:
        """The speeds of one formula for each box, by [input or output, corner, box]."""
        speeds: Floats = np.ascontiguousarray(formulas.transpose(1, 2, 0), float)
        for number, order in enumerate(self.orders):
            constant, multiple = _LEVER_WEIGHTS.take(order, axis=2)
            values = speeds.reshape(2 * 2**number, 2, 2 ** (self.sets - number - 1), len(self))
            at_zero = constant[0] * values[:, 0] + constant[1] * values[:, 1]
            slope = multiple[0] * values[:, 0] + multiple[1] * values[:, 1]
            values[:, 0] = at_zero + slope * self.low[number]
            values[:, 1] = at_zero + slope * self.high[number]
        return speeds

    def corner_weights(self) -> Floats:
        """What turns a formula into speeds, by [corner of the box, value of the formula, box]."""
        return _weights(self.orders, np.stack([self.low, self.high], axis=1))

    def halved(self, across: int | Integers) -> "Boxes":
        """The lower halves and then the upper halves, each cut across the range of one set."""
        cut = across, np.arange(len(self))
        middle = (self.low[cut] + self.high[cut]) / 2
        lower_high = self.high.copy()
        lower_high[cut] = middle
        upper_low = self.low.copy()
        upper_low[cut] = middle
        orders = np.hstack([self.orders, self.orders])
        return Boxes(orders, np.hstack([self.low, upper_low]), np.hstack([lower_high, self.high]))


def whole_boxes(sets: int, least: float, greatest: float) -> Boxes:
    """One box for each way to give the roles."""
    orders = np.array(list(product(range(len(ORDERS)), repeat=sets))).T
    return Boxes(
        orders, np.full(orders.shape, float(least)), np.full(orders.shape, float(greatest))
    )


def point_weights(orders: Integers, ring_to_sun: Floats) -> Floats:
    """What turns a formula into speeds at single points, by [value of the formula, point]."""
    weights: Floats = _weights(orders, ring_to_sun[:, None])[0]
    return weights


def _weights(orders: Integers, ring_to_sun: Floats) -> Floats:
    """The products of one weight from each set. `ring_to_sun` is by [set, end of range, box]."""
    boxes = orders.shape[1]
    weights: Floats = np.ones((1, 1, boxes))
    for order, ends in zip(orders, ring_to_sun, strict=True):
        constant, multiple = _LEVER_WEIGHTS.take(order, axis=2)
        of_set = constant + multiple * ends[:, None]
        products = weights[:, None, :, None] * of_set[None, :, None, :]
        weights = products.reshape(len(weights) * len(ends), 2 * weights.shape[1], boxes)
    return weights
