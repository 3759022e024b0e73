"""Why a search found nothing, and what comes closest."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from gearnet.errors import listed
from gearnet.exact import decimal_text
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import stages
from gearnet.rating.planets import sun_and_ring
from gearnet.search.design.listing import sound_designs
from gearnet.search.design.results import Design
from gearnet.search.design.search import TeethSearch, TooLargeError
from gearnet.search.design.specification import DesignSpecification
from gearnet.search.design.target import Window

_BUDGET = 6e7  # the work that one further search may take

_WIDENINGS = tuple(map(Fraction, ("1.001", "1.03", "1.2", "2", "10", "1e9")))
"""The factors by which the nearest designs may miss the target. Each is tried in turn."""

_REACH_OF_A_SIMPLE_SET = ((3, 9), (Fraction(9, 8), Fraction(3, 2)), (-8, -2))
_LARGEST_OF_A_SIMPLE_SET = 8


class _Rung(NamedTuple):
    """A specification with only the first few demands, and the last of those in words."""

    specification: DesignSpecification
    demand: str


def _finds_nothing(specification: DesignSpecification) -> bool | None:
    """None if it would take too long to tell."""
    try:
        return not TeethSearch(specification, _BUDGET).finds_any()
    except TooLargeError:
        return None


def sign_remark(specification: DesignSpecification) -> str | None:
    """A remark, if there are designs that turn the other way."""
    if specification.targets[0].any_sign:
        return None
    targets = tuple(replace(target, any_sign=True) for target in specification.targets)
    if _finds_nothing(replace(specification, targets=targets, rank="error")) is not False:
        return None
    return (
        "Only the sign prevents a match: there are designs whose output turns the other way. "
        "Give --any-sign if the direction does not matter."
    )


def culprit(specification: DesignSpecification) -> str:
    """Name what removed the last candidates, by adding the demands back one at a time."""
    ladder = list(_ladder(specification))
    # Each rung finds no more than the one before it, and the last is known to find nothing.
    first_empty = bisect_left(
        ladder, True, hi=len(ladder) - 1, key=lambda rung: bool(_finds_nothing(rung.specification))
    )
    if first_empty:
        return f"The last candidates were removed by {ladder[first_empty].demand}."
    stock = specification.stock
    ranges = []
    for gear, counts in specification.teeth.items():
        if stock is None or gear not in stock.gears:
            ranges.append(f"{gear} {counts[0]}:{counts[-1]}")
    sources = ["the stock"] if stock else []
    if ranges or not stock:
        sources.append(f"the ranges ({listed(ranges) or 'none'})")
    return f"No tooth counts in {' and '.join(sources)} give the ratio, buildable or not."


def _ladder(specification: DesignSpecification) -> Iterator[_Rung]:
    teeth = dict(specification.teeth)
    if specification.stock is not None:
        entries = specification.stock.entries
        teeth |= dict.fromkeys(specification.stock.gears, range(entries[0], entries[-1] + 1))
    step = replace(
        specification,
        teeth=teeth,
        stock=None,
        relations=(),
        rules=(),
        max_diameter=None,
        min_efficiency=None,
        back_drive=None,
        rank="error",
    )
    yield _Rung(step, "")
    for rule in specification.rules:
        step = replace(step, rules=(*step.rules, rule))
        yield _Rung(step, f"the rule `{rule}`{_way_round(specification, rule)}")
    if specification.max_diameter is not None:
        step = replace(step, max_diameter=specification.max_diameter)
        yield _Rung(step, f"the limit of {decimal_text(specification.max_diameter)} on diameter")
    if specification.min_efficiency is not None:
        step = replace(step, min_efficiency=specification.min_efficiency)
        limit = decimal_text(specification.min_efficiency)
        yield _Rung(step, f"the limit of {limit} on efficiency")
    if specification.back_drive is not None:
        step = replace(step, back_drive=specification.back_drive)
        behaviour = "back-drives" if specification.back_drive else "self-locks"
        yield _Rung(step, f"the demand that it {behaviour}")
    if specification.stock is not None:
        step = replace(step, teeth=specification.teeth, stock=specification.stock)
        yield _Rung(step, "the stock: other tooth counts of the same range would give the ratio")
    for relation in specification.relations:
        step = replace(step, relations=(*step.relations, relation))
        yield _Rung(step, f'the relation "{relation.text}"')


def _way_round(specification: DesignSpecification, rule: str) -> str:
    if rule == "coaxial" and not specification.shift:
        return "; allow profile shift with --shift"
    if rule == "spacing" and not specification.uneven:
        return "; try other planet counts with --planets, or uneven angles with --uneven"
    if rule in ("neighbour", "spacing"):
        return "; try other planet counts with --planets"
    return ""


def nearest(specification: DesignSpecification) -> tuple[Design, ...]:
    """The closest buildable design on each side of the target, or else of the other sign."""
    if len(specification.targets) > 1:  # a gearbox has no sides: all its targets widen together
        return _closest(specification, below=True, above=True)
    found = _closest(specification, below=True, above=False)
    found += _closest(specification, below=False, above=True)
    return found or _closest(specification, below=True, above=True, sign=-1)


def _closest(
    specification: DesignSpecification, below: bool, above: bool, sign: int = 1
) -> tuple[Design, ...]:
    for factor in _WIDENINGS:
        targets = []
        for target in specification.targets:
            wanted = sign * target.wanted
            low, high = Window.between(wanted / factor, wanted * factor)
            window = Window(low if below else wanted, high if above else wanted)
            targets.append(replace(target, wanted=wanted, window=window))
        wider = replace(specification, targets=tuple(targets), top=1, rank="error")
        try:
            search = TeethSearch(wider, _BUDGET).run()
        except TooLargeError:
            return ()
        if search.count:
            return sound_designs(specification, search.best())[0][:1]
    return ()


def at_range_ends(specification: DesignSpecification, designs: tuple[Design, ...]) -> Iterator[str]:
    from_stock = specification.stock.gears if specification.stock else ()
    ends: dict[str, None] = {}
    for design in designs:
        for gear, counts in specification.teeth.items():
            if gear not in from_stock and design.teeth[gear] in (counts[0], counts[-1]):
                ends[f"{gear} = {design.teeth[gear]}"] = None
    if ends:
        yield f"The nearest designs stop at the end of a range: {listed(ends)}."


def is_simple_set(specification: DesignSpecification) -> bool:
    all_stages = stages(specification.train)
    if len(all_stages) != 1 or len(specification.targets) > 1:
        return False
    (stage,) = all_stages
    if len(stage.gears) != 3:
        return False
    return any(sun_and_ring(StageGeometry(stage), group) for group in stage.planets)


def dead_zone(ratio: Fraction, any_sign: bool) -> str | None:
    """A remark, if no practical simple set gives the ratio."""
    values = [ratio, 1 / ratio]
    if any_sign:
        values += [-ratio, -1 / ratio]
    if any(low <= value <= high for low, high in _REACH_OF_A_SIMPLE_SET for value in values):
        return None
    is_beyond = max(map(abs, values)) > _LARGEST_OF_A_SIMPLE_SET
    where = "beyond the reach" if is_beyond else "in a dead zone"
    return (
        f"A ratio of {decimal_text(ratio)} is {where} of one simple set, which in practice gives "
        "3 to 9, 1.125 to 1.5, −2 to −8 and their inverses."
    )
