"""Applying the rules to a train."""

from collections.abc import Sequence
from typing import NamedTuple

from gearnet.machine.free_modules import with_free_modules
from gearnet.machine.stage_geometry import StageGeometry, geometries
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


def judged_geometries(train: Train) -> list[StageGeometry]:
    """The geometry of each stage, in which separate chains without a module may differ in size."""
    return [with_free_modules(geometry) for geometry in geometries(train)]


def judge(
    train: Train, case: Case, stages: Sequence[StageGeometry], rules: Sequence[str]
) -> list[Judged]:
    """What some rules find, in their order. Every rule has at least one entry."""
    found = []
    for rule in rules:
        if rule in TRAIN_RULES:
            found.append(_judged(rule, TRAIN_RULES[rule](train, case), None))
            continue
        so_far = len(found)
        for number, geometry in enumerate(stages):
            for finding in RULES[rule].judge(geometry):
                found.append(_judged(rule, finding, number))
        if len(found) == so_far:
            reason = "It has no planets." if train.meshes else "It has no meshes."
            found.append(_judged(rule, skip(("train",), reason), None))
    return found


def _judged(rule: str, finding: Finding, stage: int | None) -> Judged:
    status = finding.status
    message = finding.say(status)
    value = finite(finding.value)
    limit = finite(finding.limit)
    check = Check(rule, status, finding.subject, value, limit, finding.unit, message, message)
    return Judged(check, stage, finding.parts, finding.gears)
