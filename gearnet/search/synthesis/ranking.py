"""The figures by which gearboxes are limited and ranked. A new one is one entry in a table here."""

from collections.abc import Callable, Mapping
from math import inf
from typing import NamedTuple

from gearnet.quantities import values
from gearnet.search.synthesis.gearbox import Gearbox
from gearnet.search.synthesis.schemes import Scheme

_ERROR_DIGITS = 4
"""Errors that agree to 0.01 % count as equal, for whole teeth will change them by more."""

_FIGURE_DIGITS = 4
_LARGEST_LIMIT = 1_000_000


def rounded_error(scheme: Scheme) -> float:
    return round(scheme.error, _ERROR_DIGITS)


def _error(gearbox: Gearbox) -> float:
    """The second term is zero, unless the fit needs finer ratios than tooth counts can give."""
    lost_in_rounding = float(gearbox.error) - gearbox._scheme.error
    return rounded_error(gearbox._scheme) + max(0, round(lost_in_rounding, _ERROR_DIGITS))


def _clutch_torque(gearbox: Gearbox) -> float:
    return inf if gearbox.clutch_torque is None else gearbox.clutch_torque


RANKS: dict[str, Callable[[Gearbox], float]] = {
    "error": _error,
    "efficiency": lambda gearbox: -gearbox.efficiency,
    "open-elements": lambda gearbox: gearbox.open_elements,
    "planet-speed": lambda gearbox: gearbox.planet_speed,
    "clutch-torque": _clutch_torque,
    "extra-gears": lambda gearbox: -len(gearbox.extra_gears),
}
"""Less is better."""

_TIE_BREAKS = ("error", "efficiency", "clutch-torque", "planet-speed")


class GearboxLimit(NamedTuple):
    read: Callable[[object], float]
    holds: Callable[[Gearbox, float], bool]
    meaning: str


def _fraction(given: object) -> float:
    return float(values.bounded(given, 0, 1, "percentage"))


def _multiple(given: object) -> float:
    return float(values.bounded(given, 0, _LARGEST_LIMIT))


def _count(given: object) -> float:
    return values.whole(given, 0, _LARGEST_LIMIT)


LIMITS = {
    "max_planet_speed": GearboxLimit(
        _multiple, lambda gearbox, most: gearbox.planet_speed <= most, "planet speed"
    ),
    "min_extra_gears": GearboxLimit(
        _count, lambda gearbox, least: len(gearbox.extra_gears) >= least, "extra gears"
    ),
    "min_efficiency": GearboxLimit(
        _fraction, lambda gearbox, least: gearbox.least_efficiency >= least, "efficiency"
    ),
    "max_clutch_torque": GearboxLimit(
        _multiple, lambda gearbox, most: _clutch_torque(gearbox) <= most, "clutch torque"
    ),
}
"""By the keyword of `synthesize`, with those that are quickest to test first. The limit on
open elements is not here, because it depends on the size alone, and so `plan` applies it."""


class Rating(NamedTuple):
    """Ratings sort from the best to the worst."""

    figures: tuple[float, ...]
    scheme: Scheme
    failed_limit: str | None


def rate(gearbox: Gearbox, rank: str, limits: Mapping[str, float]) -> Rating:
    for key, bound in limits.items():
        if not LIMITS[key].holds(gearbox, bound):
            return Rating((), gearbox._scheme, key)
    figures = [round(RANKS[key](gearbox), _FIGURE_DIGITS) for key in (rank, *_TIE_BREAKS)]
    return Rating(tuple(figures), gearbox._scheme, None)
