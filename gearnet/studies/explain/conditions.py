"""What a case, the couplings, the freewheels and the variators say about speeds, as equations."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gearnet.equations.conditions import engaged_clutches, joint_rows, variator_speeds
from gearnet.mechanics.motion import Motion
from gearnet.studies.explain.algebra import (
    UNIT,
    Linear,
    NumberedEquation,
    alone,
    in_speeds,
    speed,
    total,
)
from gearnet.train.rows import Constraint
from gearnet.train.train import Train

Reason = Literal[
    "speed",
    "relation",
    "hold",
    "stalled",
    "clutch",
    "coupling",
    "freewheel",
    "variator",
    # Only the tabular method needs the rest.
    "free",
    "shared",
    "fixed",
    "jam",
]


class Statement(NamedTuple):
    """An equation that has no number yet, and the part or option that makes it."""

    reason: Reason
    name: str
    left: Linear
    right: Linear


@dataclass(frozen=True)
class Condition:
    """A numbered equation, and the part or option that makes it."""

    reason: Reason
    name: str
    equation: NumberedEquation


def statements(motion: Motion) -> Iterator[Statement]:
    """Every equation of a motion except those of its meshes, in link speeds."""
    train, case = motion.train, motion.case
    for link, value in case.drives.items():
        yield Statement("speed", link, alone(speed(train, link)), alone(UNIT, value))
    for link, relation in case.relations.items():
        other = alone(speed(train, relation.link))
        right = total([(relation.factor, other), (relation.offset, alone(UNIT))])
        yield Statement("relation", link, alone(speed(train, link)), right)
    for link in case.hold:
        yield Statement("hold", link, alone(speed(train, link)), {})
    if motion.stalled and case.output:
        yield Statement("stalled", case.output, alone(speed(train, case.output)), {})

    joints: dict[Reason, Iterable[str]] = {
        "clutch": engaged_clutches(train, case),
        "coupling": train.couplings,
        "freewheel": motion.locked,
    }
    for reason, names in joints.items():
        for row in joint_rows(train, reason, names):
            yield _joint(train, reason, row)
    for name, ratio in case.ratios.items():
        first, second = variator_speeds(train, name)
        right = total([(ratio, in_speeds(train, second))])
        yield Statement("variator", name, in_speeds(train, first), right)


def numbered(found: Iterable[Statement], numbers: Iterator[int]) -> tuple[Condition, ...]:
    conditions = []
    for statement in found:
        equation = NumberedEquation(next(numbers), statement.left, statement.right)
        conditions.append(Condition(statement.reason, statement.name, equation))
    return tuple(conditions)


def _joint(train: Train, reason: Reason, row: Constraint) -> Statement:
    """A slip of zero, with no negative terms, and with the 0 of a brake on the right."""
    left = in_speeds(train, {link: sign for link, sign in row.terms.items() if sign > 0})
    right = in_speeds(train, {link: -sign for link, sign in row.terms.items() if sign < 0})
    if not left:
        left, right = right, left
    return Statement(reason, row.name, left, right)
