"""Making a change to one stage, and checking the result.

A trial costs only as much as its own stage, however large the train. It lays the changed parts
over the train's own, and then derives the geometry and applies the rules exactly as `check` does.
"""

from collections import ChainMap
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from gearnet.algebra.numeric import Flag
from gearnet.machine.profile_shifts import as_made
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Planets, Stage
from gearnet.rating.finding import Finding, Status
from gearnet.rating.records import Edits
from gearnet.rating.rules import RULES

_NOTICEABLE = 0.02  # a shortfall that grows by less is not worth a word


class Topic(NamedTuple):
    """What a finding is about. It identifies the finding before and after a change."""

    rule: str
    parts: tuple[str, ...]
    gears: tuple[str, ...]

    @property
    def unordered(self) -> Hashable:
        return self.rule, frozenset(self.parts), frozenset(self.gears)


def topic_of(rule: str, finding: Finding) -> Topic:
    return Topic(rule, finding.parts, finding.gears)


def findings(geometry: StageGeometry) -> dict[Topic, Finding]:
    """What every rule says about one stage."""
    found = {}
    for name, rule in RULES.items():
        for finding in rule.judge(geometry):
            found[topic_of(name, finding)] = finding
    return found


@dataclass(frozen=True)
class Fault:
    """A finding that fails or warns, in its stage."""

    topic: Topic
    geometry: StageGeometry
    findings: Mapping[Topic, Finding]
    """What all the rules say about the stage as it is."""

    @property
    def as_written(self) -> StageGeometry:
        """The stage without the shifts that were chosen for it."""
        return self.geometry.as_written or self.geometry

    def status_before(self, topic: Topic) -> Status:
        return self.findings[topic].status if topic in self.findings else "skipped"

    @property
    def keeps_train_apart(self) -> bool:
        """Whether the train cannot be put together as it is written."""
        return self.status_before(self.topic) == "fail" or self.topic.rule == "coaxial"

    def is_worse(self, topic: Topic, after: Finding) -> Flag:
        """Whether a change has added to something that already failed or warned."""
        if self.status_before(topic) not in ("warn", "fail"):
            return False
        return after.shortfall > self.findings[topic].shortfall + _NOTICEABLE

    def is_related(self, topic: Topic) -> bool:
        """Whether a finding is of the same rule, or on the same gears. A good fix clears it too."""
        return topic.rule == self.topic.rule or topic.gears == self.topic.gears

    @property
    def meshes(self) -> list[str]:
        """The meshes between the gears at fault; or those of the gear, if it is a single one."""
        gears = self.topic.gears
        meshes = {}
        for gear in gears:
            for mesh in self.geometry.stage.meshes_of_gear[gear]:
                if len(gears) == 1 or set(self.geometry.meshes[mesh].gear_names).issubset(gears):
                    meshes[mesh] = True
        return list(meshes)

    @property
    def planets(self) -> Planets | None:
        """The planets at fault, if the finding is about a group of them."""
        for planets in self.geometry.stage.planets:
            if planets.links == self.topic.parts:
                return planets
        return None


@dataclass(frozen=True)
class Trial:
    """A change that has proved to fix a fault."""

    edits: Edits
    geometry: StageGeometry
    failures: tuple[Topic, ...]
    """What failed before, and still does."""
    new_warnings: tuple[Topic, ...]
    worsened: tuple[Topic, ...]
    related_warnings: tuple[Topic, ...]

    @property
    def does_harm(self) -> bool:
        return bool(self.new_warnings or self.worsened)


def verify(fault: Fault, edits: Edits) -> Trial | None:
    """The outcome of a change; None unless the fault is gone and nothing else starts to fail."""
    geometry = as_made(_edited(fault.geometry.stage, edits))
    after = findings(geometry)
    if fault.topic not in after or after[fault.topic].status != "pass":
        return None
    failures = []
    new_warnings = []
    worsened = []
    related = []
    for topic, finding in after.items():
        before = fault.status_before(topic)
        if finding.status == "fail":
            if before != "fail":
                return None
            failures.append(topic)
        elif finding.status == "warn":
            if before != "warn":
                new_warnings.append(topic)
            elif fault.is_related(topic):
                related.append(topic)
        if fault.is_worse(topic, finding):
            worsened.append(topic)
    return Trial(
        edits, geometry, tuple(failures), tuple(new_warnings), tuple(worsened), tuple(related)
    )


def _edited(stage: Stage, edits: Edits) -> Stage:
    sections = {}
    for section, updates in edits.items():
        parts = getattr(stage.train, section)
        changed = {name: parts[name].model_copy(update=keys) for name, keys in updates.items()}
        sections[section] = ChainMap(changed, parts)
    train = replace(stage.train, **sections)  # type: ignore[arg-type]
    groups = []
    for planets in stage.planets:
        for link in planets.links:
            if link in edits.get("links", {}):
                part = train.links[link]
                planets = replace(planets, count=part.count, angles=part.angles)
                break
        groups.append(planets)
    return replace(stage, train=train, planets=tuple(groups))
