"""The ratios that are wanted, and the ring/sun ratios that may give them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from gearnet.search.synthesis.arrays import Floats

ROUNDING = 1e-9
"""Added to the tolerance, so that rounding cannot lose a ratio that lies exactly on its edge."""


@dataclass(frozen=True)
class Targets:
    """The numbers of a search."""

    ratios: tuple[Fraction, ...]
    """In the order of the shifts: the forward gears from first to top, and then the reverses."""
    tolerance: Fraction
    ring_to_sun: tuple[Fraction, Fraction]
    """The least and the greatest that a set may have."""

    def __len__(self) -> int:
        return len(self.ratios)

    @cached_property
    def forward(self) -> int:
        """How many forward gears there are."""
        return sum(ratio > 0 for ratio in self.ratios)

    @cached_property
    def wanted(self) -> Floats:
        return np.array([float(ratio) for ratio in self.ratios])

    @cached_property
    def allowed_error(self) -> float:
        return float(self.tolerance) + ROUNDING

    @cached_property
    def ring_to_sun_range(self) -> tuple[float, float]:
        least, greatest = self.ring_to_sun
        return float(least), float(greatest)

    @cached_property
    def different_ratios(self) -> int:
        """The fewest different ratios that can meet them all. Close targets may share one."""
        count = 0
        last = -np.inf
        for ratio in sorted(self.wanted):
            if ratio - abs(ratio) * self.allowed_error > last:
                count += 1
                last = ratio + abs(ratio) * self.allowed_error
        return count
