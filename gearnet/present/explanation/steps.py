"""What both methods write alike: sliding gears, conditions and the steps of solving."""

from collections.abc import Iterable, Iterator, Sequence

from gearnet.equations.conditions import acting_meshes, joint_links
from gearnet.errors import listed
from gearnet.exact import short_text
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.present.explanation.maths import (
    citation,
    equal,
    fraction,
    letter,
    linear,
    number,
    product,
    teeth,
    written,
)
from gearnet.present.page import Block, Calculation, Lines, Maths, Words
from gearnet.studies.explain.algebra import Symbol, alone, speed, total
from gearnet.studies.explain.conditions import Condition
from gearnet.studies.explain.substitution import SubstitutionStep
from gearnet.train.rows import rack_weight
from gearnet.train.train import Train

Section = tuple[str, Iterable[Block]]
"""A heading, and what stands under it."""

_LEADS = {
    "speed": "The speed of {} is given:",
    "relation": "The speed of {} is given relative to another:",
    "hold": "Link {} is held:",
    "stalled": "No freewheel drives {}, so its load stops it:",
    "free": "Nothing fixes the speed of {}, so it stays a letter:",
    "shared": "Link {} has one motion, whichever table it is read from:",
    "fixed": "Link {} holds both a gear and the axis of its mate, so that mesh cannot roll:",
    "jam": "Mesh {} closes a loop and must agree with the rest of it:",
}


def sliding_gears(train: Train, case: Case) -> Iterator[Block]:
    """What each rack, straight belt or nut has in place of a tooth count."""
    for mesh in acting_meshes(train, case):
        first, second = train.meshes[mesh].gears
        for gear, mate in ((first, second), (second, first)):
            if train.gears[gear].teeth is None:
                yield _sliding_gear(train, mesh, gear, mate)


def _sliding_gear(train: Train, mesh: str, gear: str, mate: str) -> Calculation:
    turning = train.gears[mate]
    top = Maths("60")
    if turning.helix_angle and not turning.lead:
        angle = f"({float(turning.helix_angle):g}"
        top = Maths(top, " · ", Words("cos"), angle, Words("°"), ")")
    if turning.lead:
        lead = (
            f"Nut {gear} moves by one lead for each turn of screw {mate}. So the screw counts as "
            "one tooth, and the nut as the leads that pass in a minute at 1 mm/s:"
        )
        length = number(turning.lead, decimal=True)
    else:
        lead = (
            f"{'Belt or rack' if turning.pitch else 'Rack'} {gear} has no tooth count. In its "
            "place stand the teeth that pass in a minute at 1 mm/s, which is 60 mm over the pitch:"
        )
        if turning.pitch:
            length = number(turning.pitch, decimal=True)
        else:
            assert turning.module is not None
            length = Maths("π", " · ", number(turning.module, decimal=True))
    value = number(rack_weight(train, mesh))
    return Calculation(lead, [equal(teeth(train, gear), fraction(top, length), value)])


def conditions(train: Train, case: Case, found: Sequence[Condition]) -> Iterator[Block]:
    for condition in found:
        lines = [written(condition.equation)]
        if condition.reason == "variator":
            lines.insert(0, _variator_equation(train, condition.name))
        yield Calculation(_lead(train, case, condition), lines, condition.equation.number)
    if not found:
        yield Lines(["No link is driven, held or joined to another."])


def _variator_equation(train: Train, name: str) -> Maths:
    first, second = (letter(speed(train, link)) for link in train.variators[name].links)
    return equal(first, product(letter(Symbol("i", name)), second))


def _lead(train: Train, case: Case, condition: Condition) -> str:
    """The sentence that gives the reason for a condition."""
    reason, name = condition.reason, condition.name
    if reason in ("clutch", "coupling", "freewheel"):
        return _joint_lead(train, reason, name)
    if reason == "variator":
        return f"Variator {name} is set to a ratio of {short_text(case.ratios[name])}:"
    if reason == "speed" and condition.equation.right and not any(case.speeds.values()):
        return f"To find the ratios, take the speed of {name} as 1:"
    if reason == "fixed" and name == FRAME:
        return "The frame stands still:"
    return _LEADS[reason].format(name)


def _joint_lead(train: Train, joint: str, name: str) -> str:
    first, second = joint_links(train, joint, name)
    is_brake = FRAME in (first, second)
    if is_brake:
        action = f"holds {listed(link for link in (first, second) if link != FRAME)}"
    else:
        action = f"joins {first} to {second}"
    if joint == "freewheel":
        return f"Assume that freewheel {name} is locked, which is checked below. It then {action}:"
    if joint == "clutch" and is_brake:
        return f"Brake {name} {action}:"
    return f"{joint.capitalize()} {name} {action}:"


def solving(steps: Sequence[SubstitutionStep]) -> Iterator[Block]:
    for step in steps:
        yield _step(step)
    if not steps:
        yield Lines(["The conditions leave nothing to solve."])


def _step(step: SubstitutionStep) -> Calculation:
    source, result = step.source, step.result
    filled_in = written(source, {symbol: known.right for symbol, known in step.used.items()})
    if step.used:
        cited = citation(sorted(known.number for known in step.used.values()))
        lead = f"Put {cited} into ({source.number})"
    elif result is None:
        lead = f"Look at ({source.number})"
    else:
        lead = f"Rearrange ({source.number})"
    if result is None:
        return Calculation(f"{lead}. It holds already, so it adds nothing new:", [filled_in])

    (unknown,) = result.left
    answer = equal(letter(unknown), linear(result.right))
    working = []
    if step.used:
        working.append(filled_in)
    if abs(step.collected[unknown]) != 1:
        working.append(_collected(step, unknown))
    lines = [line for line in dict.fromkeys(working) if line != answer]
    return Calculation(f"{lead}:", [*lines, answer], result.number)


def _collected(step: SubstitutionStep, unknown: Symbol) -> Maths:
    """The unknown's term on the left with a positive factor, and the rest on the right."""
    factor = step.collected[unknown]
    sign = 1 if factor > 0 else -1
    rest = total([(-sign, step.collected), (sign * factor, alone(unknown))])
    return equal(linear(alone(unknown, abs(factor))), linear(rest))
