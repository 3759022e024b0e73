"""What the designer asks for: first as it is given, and then read and checked."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from gearnet import limits
from gearnet.errors import InputError
from gearnet.exact import decimal_text
from gearnet.frozen import FrozenDict
from gearnet.quantities import ranges, values
from gearnet.quantities.keywords import keyword
from gearnet.search.synthesis.ranking import LIMITS, RANKS
from gearnet.search.synthesis.targets import Targets
from gearnet.tasks.pool import MOST_CORES

T = TypeVar("T")

NESTINGS = ("coaxial", "side", "any")

_RING_TO_SUN = (1.05, 20)
"""Outside this range a simple set has no room for its planets, or none for its sun."""

_RATIO_SIZES = (0.001, 1000)
_LARGEST_COUNT = 100


@dataclass(frozen=True, kw_only=True)
class GearboxRequest:
    """The arguments of `synthesize`, as they were given."""

    ratio: object
    sets: object
    elements: object
    dof: object
    nesting: str
    tolerance: object
    ring_to_sun: object
    min_efficiency: object
    max_open_elements: object
    max_planet_speed: object
    max_clutch_torque: object
    min_extra_gears: object
    rank: str
    top: object
    cores: object


@dataclass(frozen=True)
class GearboxSpecification:
    targets: Targets
    as_given: tuple[Fraction, ...]
    """The ratios in the designer's order."""
    sets: range | None
    elements: range | None
    dof: range | None
    max_open_elements: int | None
    nesting: str
    limits: Mapping[str, float]
    """By the keys of `ranking.LIMITS`."""
    rank: str
    top: int
    cores: int | None


def read_specification(request: GearboxRequest) -> GearboxSpecification:
    ratios = _read("ratio", _ratios, request.ratio)
    forward = sorted((ratio for ratio in ratios if ratio > 0), reverse=True)
    reverse = sorted(ratio for ratio in ratios if ratio < 0)
    tolerance = _read("tolerance", _tolerance, request.tolerance)
    bounds = {}
    for key, limit in LIMITS.items():
        given = getattr(request, key)
        if given is not None:
            bounds[key] = _read(key, limit.read, given)
    ring_to_sun = _read("ring_to_sun", _ring_to_sun, request.ring_to_sun)
    return GearboxSpecification(
        targets=Targets((*forward, *reverse), tolerance, ring_to_sun),
        as_given=ratios,
        sets=_read_if_given("sets", _counts, request.sets),
        elements=_read_if_given("elements", _element_counts, request.elements),
        dof=_read_if_given("dof", _counts, request.dof),
        max_open_elements=_read_if_given(
            "max_open_elements", _count_or_zero, request.max_open_elements
        ),
        nesting=_read("nesting", _nesting, request.nesting),
        limits=FrozenDict(bounds),
        rank=_read("rank", _rank, request.rank),
        top=_read("top", _top, request.top),
        cores=_read_if_given("cores", _cores, request.cores),
    )


def _read(key: str, reader: Callable[[Any], T], given: object) -> T:
    try:
        return reader(given)
    except ValueError as error:
        raise InputError(f"{key.replace('_', '-')}: {error}") from None


def _read_if_given(key: str, reader: Callable[[Any], T], given: object) -> T | None:
    if given is None:
        return None
    return _read(key, reader, given)


def _nesting(given: str) -> str:
    return keyword(given, NESTINGS, "kind of nesting")


def _rank(given: str) -> str:
    return keyword(given, RANKS, "ranking")


def _top(given: object) -> int:
    return values.whole(given, 1, limits.DESIGNS_LISTED)


def _cores(given: object) -> int:
    return values.whole(given, 1, MOST_CORES)


def _ratios(given: object) -> tuple[Fraction, ...]:
    several = [given]
    if isinstance(given, Iterable) and not isinstance(given, str):
        several = list(given)
    ratios: list[Fraction] = []
    for item in several:
        if isinstance(item, str):
            ratios += [values.ratio(piece) for piece in item.split(",") if piece.strip()]
        else:
            ratios.append(values.ratio(item))

    if not ratios:
        raise ValueError("none is given; list the ratios, such as 2.4,1.4,1,-2.4")
    if len(ratios) > limits.SYNTHESIS_RATIOS:
        most = limits.SYNTHESIS_RATIOS
        raise ValueError(f"{len(ratios)} are given, past the limit of {most}; leave some out")
    least, greatest = _RATIO_SIZES
    for ratio in ratios:
        if ratio == 0:
            raise ValueError("0 is no gear, for the input would stand still; leave it out")
        if not least <= float(abs(ratio)) <= greatest:
            span = f"{least} to {greatest}"
            raise ValueError(f"{decimal_text(ratio)} is out of range; its size must be from {span}")
        if ratios.count(ratio) > 1:
            raise ValueError(f"{decimal_text(ratio)} is given more than once; give each ratio once")
    return tuple(ratios)


def _tolerance(given: object) -> Fraction:
    tolerance = values.number(given, "percentage")
    if not 0 <= tolerance < 1:
        raise ValueError(f"{values.shown(given)} is not from 0 to below 1; write 1% or 0.01")
    return tolerance


def _ring_to_sun(given: object) -> tuple[Fraction, Fraction]:
    ends: list[object] = [given]
    if isinstance(given, str):
        ends = list(given.split(":"))
    elif isinstance(given, Iterable):
        ends = list(given)
    if len(ends) != 2:
        raise ValueError(f"{values.shown(given)} is not a range; write LO:HI, such as 1.4:4")
    least, greatest = (values.bounded(end, *_RING_TO_SUN) for end in ends)
    if greatest < least:
        raise ValueError("the range runs backwards; give the low end first")
    return least, greatest


def _count_or_zero(given: object) -> int:
    return values.whole(given, 0, _LARGEST_COUNT)


def _counts(given: object) -> range:
    return ranges.whole_range(given, _LARGEST_COUNT)


def _element_counts(given: object) -> range:
    """A reducer with one fixed ratio has no elements."""
    if given in (0, "0"):
        return range(1)
    return _counts(given)
