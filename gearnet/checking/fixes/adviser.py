"""Finding the fixes for each fault.

Each rule lists its remedies. For each remedy in turn, its proposals are tried on the stage until
one proves to work. The fixes that keep the ratio are offered first.

The work is limited, so that a train with thousands of faults is still checked in seconds. The
limit counts gears judged and not time, so the answer is the same on every computer.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gearnet import limits
from gearnet.checking.fixes import planets, shifts, sizes, teeth
from gearnet.checking.fixes.ratios import CaseRatios, NoRatioError
from gearnet.checking.fixes.trial import Fault, Topic, Trial, findings, verify
from gearnet.checking.fixes.wording import fix_message
from gearnet.frozen import FrozenDict
from gearnet.layout.structural_order import in_structural_order
from gearnet.machine.resolved import machine_of
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.case import Case
from gearnet.rating.judging import Judged
from gearnet.rating.records import Check, Edits, Fix, RatioChange
from gearnet.rating.rules import RULES, Remedy
from gearnet.train.train import Train

_PROPOSALS: dict[Remedy, Callable[[Fault], Iterator[Edits]]] = {
    "chosen shifts": shifts.propose_chosen_shifts,
    "shifts": shifts.propose_shifts,
    "modules": sizes.propose_modules,
    "distance": sizes.propose_distance,
    "belt distance": sizes.propose_belt_distance,
    "tips": sizes.propose_tips,
    "width": sizes.propose_width,
    "bore": sizes.propose_bore,
    "clocked": planets.propose_clocked,
    "mates": sizes.propose_mates,
    "angles": planets.propose_angles,
    "count": planets.propose_count,
    "scaled teeth": teeth.propose_scaled_teeth,
    "teeth": teeth.propose_teeth,
}

Places = Mapping[str, Mapping[str, int]]
"""In each section of the file, the place of each part."""

_MOST_FIXES = 3  # besides the chosen shifts
_NONE_FOUND = "No fix was found: every nearby change leaves this fault or makes another rule fail."
_NOT_SOUGHT = "No fix was sought, since the train is too large to try one for every fault."


class _Option(NamedTuple):
    trial: Trial
    ratios: tuple[RatioChange, ...] | None

    @property
    def keeps_ratio(self) -> bool:
        return self.ratios == ()

    @property
    def drawbacks(self) -> tuple[int, int, int]:
        """How many there are of each kind, with the gravest kind first."""
        trial = self.trial
        harms = len(trial.worsened) + len(trial.new_warnings)
        return len(trial.failures), harms, len(trial.related_warnings)

    @property
    def rank(self) -> tuple[int, int, float, int]:
        """Among the proposals of one remedy, the ratio counts for more than other warnings."""
        failures, harms, related_warnings = self.drawbacks
        return failures, harms, self.ratio_error, related_warnings

    @property
    def ratio_error(self) -> float:
        """The largest relative change of a ratio."""
        errors = [0.0]
        for change in self.ratios or ():
            if not change.before:
                return float("inf")
            errors.append(abs(float(change.after / change.before) - 1))
        return max(errors)


def with_fixes(train: Train, case: Case, judged: Sequence[Judged]) -> tuple[Check, ...]:
    """The checks, each with its fixes. Failures are served before warnings."""
    stages = machine_of(train).stages
    ratios = CaseRatios(train, case)
    checks = [each.check for each in judged]
    places = {}
    for section in ("links", "gears", "meshes"):
        places[section] = {name: place for place, name in enumerate(getattr(train, section))}
    faults_of_stage = {}
    gears_left = limits.ADVISED_GEARS
    for status in ("fail", "warn"):
        for index, (check, stage, parts, gears) in enumerate(judged):
            if check.status != status or stage is None:
                continue
            geometry = stages[stage]
            if len(geometry.stage.gears) > gears_left:
                checks[index] = replace(check, message=f"{check.finding} {_NOT_SOUGHT}")
                continue
            gears_left -= len(geometry.stage.gears)
            if stage not in faults_of_stage:
                faults_of_stage[stage] = _faults(_in_structural_order(geometry))
            topic = Topic(check.rule, parts, gears)
            fault = faults_of_stage[stage].get(topic.unordered)
            if fault is None:  # there, another of several alike meshes or planets names it
                fault = Fault(topic, geometry, findings(geometry))
            checks[index] = _advised(check, _fixes(fault, ratios, places))
    return tuple(checks)


def _in_structural_order(geometry: StageGeometry) -> StageGeometry:
    """The same stage, so that the order of the file does not choose between equal fixes."""
    if len(geometry.train.gears) > limits.ADVISED_GEARS:
        return geometry
    return machine_of(in_structural_order(geometry.train)).stage_of(geometry.stage.gears[0])


def _faults(geometry: StageGeometry) -> dict[Hashable, Fault]:
    found = findings(geometry)
    return {topic.unordered: Fault(topic, geometry, found) for topic in found}


def _advised(check: Check, fixes: tuple[Fix, ...]) -> Check:
    advice = _NONE_FOUND
    if fixes:
        advice = "Fix: " + " Or: ".join(fix.message for fix in fixes)
    return replace(check, message=f"{check.finding} {advice}", fixes=fixes)


def _fixes(fault: Fault, ratios: CaseRatios, places: Places) -> tuple[Fix, ...]:
    """A train that cannot be put together gets a choice. For a warning, one clean fix will do."""
    options: list[_Option] = []
    for remedy in _remedies(fault):
        option = _best_of_remedy(fault, remedy, ratios)
        if option is None or any(option.trial.edits == known.trial.edits for known in options):
            continue
        options.append(option)
        if not fault.keeps_train_apart and not option.trial.does_harm:
            # It replaces the earlier ones, unless they keep the ratio and it does not.
            options = [known for known in options if known.keeps_ratio > option.keeps_ratio]
            options.append(option)
            break
    # What every other verb has chosen comes first, whatever its drawbacks.
    chosen_edits = next(shifts.propose_chosen_shifts(fault))
    chosen = [option for option in options if option.trial.edits == chosen_edits]
    others = [option for option in options if option.trial.edits != chosen_edits]
    others.sort(key=lambda option: (not option.keeps_ratio, option.drawbacks))
    offered = others[:_MOST_FIXES]
    if len(others) > _MOST_FIXES and not others[-1].keeps_ratio:
        offered[-1] = others[-1]  # so that one choice of other teeth is always among them
    return tuple(_fix(fault, option, places) for option in (*chosen, *offered))


def _remedies(fault: Fault) -> Sequence[Remedy]:
    """The other remedies of `coaxial` work on teeth that set a distance, and a belt's do not."""
    rule, parts, _ = fault.topic
    if rule == "coaxial" and fault.geometry.meshes[parts[0]].kind.wrapped:
        return ("belt distance",)
    return RULES[rule].remedies


def _recuts_bought_gears(fault: Fault, edits: Edits) -> bool:
    """A gear of unknown form can be replaced by another, but not shifted or turned down."""
    for gear, keys in edits.get("gears", {}).items():
        is_bought = fault.geometry.train.gears[gear].tooth_form != "involute"
        if is_bought and (keys.get("shift") or keys.get("tip_diameter")):
            return True
    return False


def _best_of_remedy(fault: Fault, remedy: Remedy, ratios: CaseRatios) -> _Option | None:
    """The first proposal that keeps the ratio and has no drawback, or else the best of all."""
    options = []
    for edits in _PROPOSALS[remedy](fault):
        if not any(edits.values()) or _recuts_bought_gears(fault, edits):
            continue
        trial = verify(fault, edits)
        if trial is None:
            continue
        try:
            option = _Option(trial, ratios.changes(fault.geometry, trial))
        except NoRatioError:
            continue
        if option.keeps_ratio and not any(option.drawbacks):
            return option
        options.append(option)
    return min(options, key=lambda option: option.rank, default=None)


def _fix(fault: Fault, option: _Option, places: Places) -> Fix:
    """The parts are named in the order of the file."""
    changes = {}
    for section, parts in option.trial.edits.items():
        names = sorted(parts, key=places[section].__getitem__)
        changes[section] = FrozenDict({name: FrozenDict(parts[name]) for name in names})
    message = fix_message(fault, replace(option.trial, edits=changes), option.ratios)
    return Fix(message, FrozenDict(changes), option.keeps_ratio, option.ratios or ())
