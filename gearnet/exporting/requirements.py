"""Whether a train's parts may be made, and what their maker must be told."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gearnet.errors import InputError, TrainError, listed
from gearnet.exporting.remarks import remarks
from gearnet.machine.parts.gathering import PartList
from gearnet.machine.parts.model import PartsModel
from gearnet.machine.parts.settings import Settings
from gearnet.machine.profile_shifts import disagree
from gearnet.machine.resolved import machine_of
from gearnet.model.case import Case
from gearnet.rating.judging import judge
from gearnet.rating.records import Check
from gearnet.rating.rules import RULE_NAMES
from gearnet.train.train import Train

_FORCE = "To write the parts all the same, give --force."
_HOW_TO_GIVE = {
    "module": "Write a module in mm at the top of the file, such as `module = 1`.",
    "helix_angle": "Give one gear of each mesh an angle in degrees, such as `helix_angle = 20`.",
    "face_width": "Write a width in mm at the top of the file, such as `face_width = 8`.",
}


class Makeable(NamedTuple):
    """Parts that may be made."""

    made: PartList
    notes: list[str]


def makeable(train: Train, case: Case, settings: Settings, *, solid: bool) -> Makeable:
    """The parts of a train, if its description is complete and `check` passes it."""
    _require_keys(train, solid)
    notes: list[str] = []
    if settings.force:
        train = _without_clashing_shifts(train, notes)
    # The rule `parts` reports the faults of the model. They are read from the model itself here.
    rules = [rule for rule in RULE_NAMES if rule != "parts"]
    checks = [judged.check for judged in judge(train, case, rules)]
    _require_sound_bores(train, checks)
    if not settings.force:
        _require_no_failure(train, checks)
    model = PartsModel(train, case, settings)
    _require_gears(model)
    if model.faults and not settings.force:
        message = f"the parts would not run: {model.fault_summary}. {_FORCE}"
        raise TrainError(train.with_file_name(message), ["rule parts"])
    made = PartList(model)
    _require_pins(made)
    notes += machine_of(train).choices
    notes += _findings(checks)
    notes += [f"The parts will not run: {fault}." for fault in model.faults]
    return Makeable(made, [*notes, *train._notes_in(case), *remarks(made, solid)])


def _require_keys(train: Train, solid: bool) -> None:
    gears: dict[str, None] = {}
    slanted: dict[str, None] = {}
    for geometry in machine_of(train).stages:
        for mesh in geometry.involute_meshes.values():
            gears |= dict.fromkeys(mesh.part.gears)
            if mesh.kind.slanted:
                slanted |= dict.fromkeys(mesh.part.gears)
    needs = {"module": gears, "helix_angle": slanted, "face_width": gears if solid else {}}
    clauses = []
    fixes = []
    for key, needing in needs.items():
        lacking = [gear for gear in needing if not getattr(train.gears[gear], key)]
        if lacking:
            clauses.append(f"no `{key}` is given for {listed(lacking)}")
            fixes.append(_HOW_TO_GIVE[key])
    if clauses:
        raise InputError(train.with_file_name(f"{'; '.join(clauses)}. {' '.join(fixes)}"))


def _without_clashing_shifts(train: Train, notes: list[str]) -> Train:
    """Leave it to the machine to choose the shifts of a stage whose given ones keep it apart."""
    given = []
    for geometry in machine_of(train).stages:
        if any(disagree(meshes) for meshes in geometry.spans.values()):
            given += [gear for gear in geometry.gears if train.gears[gear].shift is not None]
    if not given:
        return train
    notes.append(
        f"The given `shift` of {listed(given)} is not used, since the meshes would not meet at one "
        "centre distance with it."
    )
    return train._with_parts(gears={gear: {"shift": None} for gear in given})


def _require_sound_bores(train: Train, checks: Sequence[Check]) -> None:
    """Not even --force can make a gear that its bore leaves in pieces."""
    for check in checks:
        if check.rule == "bore" and check.status == "fail":
            cause = check.message[0].lower() + check.message[1:]
            message = f"gear {check.subject}: {cause} Change its `bore`."
            raise InputError(train.with_file_name(message))


def _require_no_failure(train: Train, checks: Sequence[Check]) -> None:
    failures = [check for check in checks if check.status == "fail"]
    if failures:
        rules = list(dict.fromkeys(check.rule for check in failures))
        message = (
            f"the train fails `check` on {listed(rules)}. {failures[0].subject}: "
            f"{failures[0].message} `gearnet check` suggests fixes. {_FORCE}"
        )
        raise TrainError(train.with_file_name(message), [f"rule {rule}" for rule in rules])


def _findings(checks: Sequence[Check]) -> Iterator[str]:
    for check in checks:
        if check.status in ("fail", "warn"):
            verb = "fails" if check.status == "fail" else "warns"
            yield f"The rule {check.rule} {verb} for {check.subject}. {check.message}"


def _require_gears(model: PartsModel) -> None:
    if model.plan.gears:
        return
    gears_by_reason: dict[str, list[str]] = {}
    for gear, why in model.plan.left_out.items():
        gears_by_reason.setdefault(why, []).append(gear)
    reasons = [f"{why} ({listed(gears)})" for why, gears in gears_by_reason.items()]
    cause = "; ".join(reasons) or "the train has none"
    message = f"no gear can be made: {cause}. Only spur and helical gears and racks can be."
    raise TrainError(model.train.with_file_name(message))


def _require_pins(made: PartList) -> None:
    for part in made.parts:
        if any(pin.radii.high <= 0 for pin in part.pins):
            message = (
                f"the clearance leaves nothing of the pins of {part.link}. Give a smaller "
                "--clearance, or a larger `bore` for its planets."
            )
            raise InputError(made.model.train.with_file_name(message))
