"""The sections that follow the speeds: freewheels, variators, motors and travel."""

from collections.abc import Iterator, Mapping

from gearnet.exact import decimal_text, short_text
from gearnet.mechanics.solution import Solution
from gearnet.present.explanation.maths import (
    amount,
    equal,
    fraction,
    joined,
    letter,
    linear,
    number,
    product,
)
from gearnet.present.explanation.steps import Section
from gearnet.present.page import Block, Calculation, Lines, Maths
from gearnet.present.solution import ratio_text
from gearnet.studies.explain.algebra import UNIT, Linear, Symbol, alone, speed, substituted
from gearnet.studies.explain.freewheels import FreewheelCheck, FreewheelChecks
from gearnet.studies.explain.worked import Explanation
from gearnet.train.train import Train


def sections(explanation: Explanation) -> Iterator[Section]:
    train, solution = explanation.train, explanation._solution
    if explanation._freewheels is not None:
        yield "Check of the freewheels", _freewheels(explanation, explanation._freewheels)
    variators = list(_unset_variators(explanation))
    if variators:
        yield "Variators", variators
    if train.motors:
        yield "Motors and battery", _motors(solution)
    has_lead_or_pitch = any(gear.lead or gear.pitch for gear in train.gears.values())
    if has_lead_or_pitch and solution.travel_per_turn is not None:
        yield "Travel", [_travel(explanation)]


def _freewheels(explanation: Explanation, found: FreewheelChecks) -> Iterator[Block]:
    train, solution = explanation.train, explanation._solution
    rule = (
        "The slip s of a freewheel is the speed of its first link less that of its second. It is "
        "never positive. At zero slip the freewheel is locked, and can pass a positive torque from "
        "its first link to its second. At a negative slip it overruns, and passes nothing."
    )
    lines = [rule]
    if found.loaded_link is not None:
        link = found.loaded_link
        effect = "drives" if link == explanation.case.input else "resists"
        load = f"1 {_load_unit(train, link)}"
        lines.append(f"No load is given, so assume that {load} {effect} link {link}.")
    yield Lines(lines)

    speeds = {speed(train, link): form for link, form in explanation._working.speeds.items()}
    for check in found.checks:
        if check.state == "open":
            yield Lines([f"Freewheel {check.name} is not engaged, so it sets no condition."])
        else:
            yield Calculation(_verdict(train, check), [_slip(check, speeds)])

    if solution.ratio is not None and solution.coasting_ratio != solution.ratio:
        coasting = "If the load changes direction, as in coasting, a locked freewheel lets go"
        if solution.coasting_ratio is None:
            yield Lines([f"{coasting}, and {explanation.case.output} runs free."])
        else:
            ratio = ratio_text(solution.coasting_ratio)
            yield Lines([f"{coasting}. Another then locks, and gives the ratio {ratio}."])


def _slip(check: FreewheelCheck, speeds: Mapping[Symbol, Linear]) -> Maths:
    in_symbols = linear(check.slip, {})
    in_numbers = linear(check.slip, speeds)
    result = linear(substituted(check.slip, speeds))
    return equal(letter(Symbol("s", check.name)), in_symbols, in_numbers, result)


def _verdict(train: Train, check: FreewheelCheck) -> str:
    name = check.name
    if check.state is None:
        return f"No load decides the state of freewheel {name}. Its slip must not be positive:"
    if check.state == "locked":
        if not check.torque:
            return f"Freewheel {name} is locked, since it has no slip:"
        torque = f"{decimal_text(check.torque)} {_load_unit(train, *train.freewheels[name].links)}"
        return (
            f"Freewheel {name} is locked. The balance of torques makes it pass {torque}, which is "
            "positive, and it has no slip:"
        )
    if check.wrong_guess is None:
        return f"Freewheel {name} overruns, since its slip is negative:"
    released, slip = check.wrong_guess
    return (
        f"Freewheel {name} overruns. If it were locked in place of {released}, the slip of "
        f"{released} would be +{short_text(slip)}, which cannot be. Its own slip is negative:"
    )


def _load_unit(train: Train, *links: str) -> str:
    return "N·m" if any(train.turns(link) for link in links) else "N"


def _unset_variators(explanation: Explanation) -> Iterator[Block]:
    train, speeds = explanation.train, explanation._working.speeds
    for name, ratio in explanation._solution._motion.ratios.items():
        if name in explanation.case.ratios:
            continue
        if ratio is None:
            yield Lines([f"Variator {name} is not set, and the speeds do not determine its ratio."])
            continue
        variator = train.variators[name]
        lead = (
            f"Variator {name} is not set, so the speeds determine its ratio. This lies within its "
            f"range of {variator.range_text}:"
        )
        in_symbols = fraction(*(letter(speed(train, link)) for link in variator.links))
        in_numbers = fraction(*(linear(speeds[link]) for link in variator.links))
        answer = [number(ratio), number(ratio, decimal=True)]
        yield Calculation(lead, [equal(letter(Symbol("i", name)), in_symbols, in_numbers, *answer)])


def _motors(solution: Solution) -> Iterator[Block]:
    yield Lines(
        [
            "A motor sets no condition on the speeds. It gives the torque that the balance of the "
            "train needs, and so a power P in W at its shaft. When it drives, it draws P over its "
            "efficiency from the battery. When it generates, P is negative, and it draws P times "
            "its efficiency."
        ]
    )
    symbols = []
    for link, motor in solution.motors.items():
        power = solution.powers[link]
        if power is None or motor.electrical_power is None:
            continue
        efficiency = number(solution.train.motors[link].efficiency, decimal=True)
        at_shaft = number(power, decimal=True)
        if power < 0:
            action, electrical = "generates", product(at_shaft, efficiency)
        else:
            action, electrical = "drives", fraction(at_shaft, efficiency)
        symbol = letter(Symbol("P", f"el,{link}"))
        symbols.append(symbol)
        line = equal(symbol, electrical, number(motor.electrical_power, decimal=True))
        yield Calculation(f"Motor {link} {action if power else 'gives no power'}:", [line])
    if solution.battery_power is not None and len(symbols) == len(solution.motors):
        total = number(solution.battery_power, decimal=True)
        line = equal(letter(Symbol("P", "battery")), joined(" + ", symbols), total)
        yield Calculation("The battery gives the sum of these powers:", [line])


def _travel(explanation: Explanation) -> Block:
    train, speeds = explanation.train, explanation._working.speeds
    driving, driven = str(explanation.case.input), str(explanation.case.output)
    minute = number(60)
    in_symbols = fraction(
        product(minute, letter(speed(train, driven))), letter(speed(train, driving))
    )
    in_numbers = fraction(product(minute, linear(speeds[driven])), linear(speeds[driving]))
    travel = explanation._solution.travel_per_turn
    assert travel is not None
    lead = f"The travel of {driven} in mm for each turn of {driving} is that of a minute, over the "
    lead += "turns in a minute:"
    return Calculation(lead, [equal(in_symbols, in_numbers, *amount(alone(UNIT, travel)))])
