"""Whole teeth for a solution, found by `design`.

The ring/sun ratios are known roughly, so `design` need not try every tooth count. Each sun starts
from the smallest size that leaves its planets free of undercut, and each ring stays near its ratio.
If that gives no design, the ranges widen. Designs that no rule warns of come first.

For example, a set with ring/sun = 2 has planets half the size of its sun. So planets of 21 teeth
need a sun of 42, and the first search tries suns from 42 to 54.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from math import ceil, floor

from gearnet.errors import InputError, TrainError
from gearnet.search.design.find import design
from gearnet.search.synthesis.targets import Targets
from gearnet.train.train import Train

MODULE = Fraction(3, 2)
"""In mm, as in the gearboxes of cars. Any other module gives the same tooth counts."""

PLANETS = 3

_LEAST_TEETH = 21
"""With fewer, a standard planet's flank meets the tips of its ring below the involute."""

_SEARCHES = ((12, 0.03), (30, 0.03), (80, 0.01), (200, 0.002))
"""How many more teeth a sun may have, and by what fraction the ring/sun ratio may move."""

_DESIGNS_SEEN = 200
"""So many of the best are looked through for one whose ring/sun ratios are in the range."""


def with_whole_teeth(
    build: Callable[..., Train],
    ring_to_sun: Sequence[Fraction],
    ratios: Mapping[str, Fraction],
    targets: Targets,
) -> Train:
    """`build` makes the train from the keys of its sets, and `ratios` are those of its cases."""
    keys = []
    for k in ring_to_sun:
        sun = _smallest_sun(k)
        planet = round(sun * (k - 1) / 2)
        keys.append({"sun": sun, "planet": planet, "ring": sun + 2 * planet, "count": PLANETS})
    template = build(keys, module=MODULE)

    for more_teeth, freedom in _SEARCHES:
        teeth = {}
        for number, k in enumerate(ring_to_sun, 1):
            for gear, counts in _ranges(k, more_teeth, freedom).items():
                teeth[f"{gear}_{number}"] = counts
        for strict in (True, False):
            try:
                found = design(
                    template,
                    ratio=ratios,
                    tolerance=targets.tolerance,
                    teeth=teeth,
                    strict=strict,
                    top=_DESIGNS_SEEN,
                )
            except InputError:  # the search is too large, but the next has narrower rings
                break
            if not found.complete:
                raise KeyboardInterrupt
            for each in found.designs:
                if _is_in_range(each.teeth, len(ring_to_sun), targets):
                    return each.train
    raise TrainError(
        "no whole teeth were found that keep every ratio within the tolerance. Widen the tolerance."
    )


def _smallest_sun(ring_to_sun: Fraction) -> int:
    return max(_LEAST_TEETH, ceil(2 * _LEAST_TEETH / (ring_to_sun - 1)))


def _ranges(ring_to_sun: Fraction, more_teeth: int, freedom: float) -> dict[str, range]:
    least_sun = _smallest_sun(ring_to_sun)
    most_sun = least_sun + more_teeth
    low = ring_to_sun * (1 - freedom)
    high = ring_to_sun * (1 + freedom)
    return {
        "S": range(least_sun, most_sun + 1),
        "P": range(_LEAST_TEETH, ceil(most_sun * (high - 1) / 2) + 1),
        "R": range(floor(least_sun * low), ceil(most_sun * high) + 1),
    }


def _is_in_range(teeth: Mapping[str, int], sets: int, targets: Targets) -> bool:
    least, greatest = targets.ring_to_sun
    for number in range(1, sets + 1):
        if not least <= Fraction(teeth[f"R_{number}"], teeth[f"S_{number}"]) <= greatest:
            return False
    return True
