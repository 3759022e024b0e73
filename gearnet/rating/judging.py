"""Applying the rules to a train."""

from collections.abc import Sequence
from typing import NamedTuple

from gearnet.machine.resolved import machine_of
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.case import Case
from gearnet.rating.finding import Finding, finite, skip
from gearnet.rating.records import Check
from gearnet.rating.rules import RULES, TRAIN_RULES
from gearnet.train.train import Train


class Judged(NamedTuple):
    """A check without its fixes, and where to look for them."""

    check: Check
    stage: int | None
    """The number of its stage, or None if it is on the whole train."""
    parts: tuple[str, ...]
    gears: tuple[str, ...]


def judge(train: Train, case: Case, rules: Sequence[str]) -> list[Judged]:
    """What some rules find, in their order. Every rule has at least one entry."""
    stages = machine_of(train).stages
    found: list[Judged] = []
    for rule in rules:
        if rule == "parts" and any(each.check.status == "fail" for each in found):
            reason = "The parts are put together once no other rule fails."
            found.append(_judged(rule, skip(("train",), reason), None))
        elif rule in TRAIN_RULES:
            found.append(_judged(rule, TRAIN_RULES[rule](train, case), None))
        else:
            found += _on_each_stage(rule, stages)
    return found


def _on_each_stage(rule: str, stages: Sequence[StageGeometry]) -> list[Judged]:
    found = []
    for number, geometry in enumerate(stages):
        for finding in RULES[rule].judge(geometry):
            found.append(_judged(rule, finding, number))
    reason = RULES[rule].nothing_to_judge if stages else "It has no meshes."
    return found or [_judged(rule, skip(("train",), reason), None)]


def _judged(rule: str, finding: Finding, stage: int | None) -> Judged:
    status = finding.status
    message = finding.say(status)
    value = finite(finding.value)
    limit = finite(finding.limit)
    check = Check(rule, status, finding.subject, value, limit, finding.unit, message, message)
    return Judged(check, stage, finding.parts, finding.gears)
