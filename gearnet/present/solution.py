"""A solution as a page."""

from collections.abc import Iterator
from fractions import Fraction

from gearnet.errors import counted, listed
from gearnet.exact import decimal_text, fraction_text
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.present import dynamics, loads
from gearnet.present.page import Block, Heading, Lines, Table, figure, notes, table
from gearnet.present.solution_data import data
from gearnet.train.train import Train

__all__ = ["data", "page"]

_READABLE_BITS = 100  # a fraction of about 30 digits
_CLOCK_SPEED = Fraction(1, 10)  # in rpm; below it, a period says more than a speed
_PERIODS = (("d", 24 * 60), ("h", 60), ("min", 1))  # each unit in minutes


def page(solution: Solution) -> Iterator[Block]:
    yield Heading(title(solution.train, solution.case))
    yield Lines(headline(solution))
    yield speed_table(solution)
    if free := solution.free_links:
        needed = f"{counted(len(free), 'more speed')} would determine every link"
        relations = (f"{link} = {text}" for link, text in solution.expressions.items())
        yield Lines([f"{needed}, for example that of {listed(free)}.", *relations])
    yield from loads.tables(solution)
    yield from dynamics.tables(solution)
    yield from notes(solution.notes)


def title(train: Train, case: Case) -> str:
    """The train's name, with the case that was run."""
    return train.title if case.name is None else f"{train.title}, case {case.name}"


def short_fraction(value: Fraction | None) -> str:
    """The fraction, where it adds to the decimal and is short enough to read."""
    if (
        value is None
        or value.numerator.bit_length() + value.denominator.bit_length() > _READABLE_BITS
    ):
        return ""
    if Fraction(decimal_text(value)) == value:
        return ""
    return fraction_text(value) or ""


def ratio_text(ratio: Fraction) -> str:
    """A ratio as a fraction and a decimal, such as `21/4 = 5.25`."""
    decimal = decimal_text(ratio)
    fraction = short_fraction(ratio)
    if fraction:
        return f"{fraction} ≈ {decimal}"
    if Fraction(decimal) == ratio and 1 < ratio.denominator < 10**9:
        return f"{ratio} = {decimal}"
    return decimal


def headline(solution: Solution) -> list[str]:
    """The answer in a few lines."""
    case = solution.case
    lines = []
    if solution.ratio is not None and case.input and case.output:
        nature = _nature(solution.train, case.input, case.output, solution.ratio)
        ends = f"from {case.input} to {case.output}"
        lines.append(f"Ratio {ratio_text(solution.ratio)} {ends}{nature}")
    if solution.travel_per_turn is not None:
        travel = decimal_text(solution.travel_per_turn)
        lines.append(f"Travel {travel} mm of {case.output} for each turn of {case.input}")
    setting = [counted(solution.dof, "degree of freedom", "degrees of freedom")]
    if case.hold:
        setting.append(f"{listed(case.hold)} held")
    if case.engage:
        setting.append(f"{listed(case.engage)} engaged")
    if solution._motion.locked:
        setting.append(f"{listed(solution._motion.locked)} locked")
    lines.append("; ".join(setting))
    return [*lines, *_coasting(solution), *loads.verdicts(solution), *dynamics.lines(solution)]


def _coasting(solution: Solution) -> Iterator[str]:
    if solution.coasting_ratio == solution.ratio:
        return
    if solution.coasting_ratio is None:
        case = solution.case
        yield f"When coasting, {case.output} runs free and cannot drive {case.input}"
    else:
        yield f"When coasting, other freewheels lock and give {ratio_text(solution.coasting_ratio)}"


def _nature(train: Train, driving: str, driven: str, ratio: Fraction) -> str:
    if train.links[driving].slides != train.links[driven].slides:
        return f", in {speed_unit(train, driving)} per {speed_unit(train, driven)}"
    if not ratio:
        return ": the input stands still"
    if abs(ratio) < 1:
        size = f"multiplier (×{decimal_text(1 / abs(ratio))})"
    else:
        size = "reducer" if abs(ratio) > 1 else "equal speeds"
    sense = "same" if ratio > 0 else "opposite"
    direction = train.mechanism.directions.of_link
    if direction[driving] != direction[driven]:
        return f": {size}, {sense} sign, each about its own axis"
    return f": {size}, {sense} direction"


def speed_unit(train: Train, link: str) -> str:
    return "mm/s" if train.links[link].slides else "rpm"


def role(solution: Solution, link: str) -> str:
    """What a link is to the case, or to the train."""
    case, mechanism = solution.case, solution.train.mechanism
    part = solution.train.links[link]
    roles = []
    if link == case.input:
        roles.append("input")
    if link == case.output:
        roles.append("output")
    if link in case.hold:
        roles.append("held")
    if not roles and (link in case.speeds or link in case.relations):
        roles.append("given")
    if link in case.motors:
        roles.append("motor")
    if mechanism.is_sleeve(link):
        roles.append(f"sleeve on {part.on}")
    elif part.on != FRAME or link in mechanism.planets:
        roles.append(f"{part.count} on {part.on}" if part.count > 1 else f"on {part.on}")
    if link in mechanism.directions.tilted:
        roles.append("tilted")
    if part.slides:
        roles.append("slides: mm/s")
    return ", ".join(roles)


def speed_table(solution: Solution) -> Table:
    rows = []
    for link, speed in solution.speeds.items():
        in_bearing = ""
        if solution.train.links[link].on != FRAME:
            in_bearing = figure(solution.relative_speeds[link], "?")
        cells = [figure(speed, "?"), short_fraction(speed), _period(solution, link), in_bearing]
        rows.append([link, role(solution, link), *cells])
    headers = ["<link", "<role", ">speed rpm", ">exactly", ">one turn in", ">spin on carrier"]
    return table(headers, rows)


def _period(solution: Solution, link: str) -> str:
    """The time of one turn, for trains as slow as clocks and orreries."""
    given = [abs(speed) for speed in solution.case.speeds.values() if speed]
    speed = solution.speeds[link]
    if not given or max(given) >= _CLOCK_SPEED or not speed or not solution.train.turns(link):
        return ""
    minutes = 1 / abs(speed)
    for unit, length in _PERIODS:
        if minutes >= length:
            return f"{decimal_text(minutes / length)} {unit}"
    return f"{decimal_text(minutes * 60)} s"
