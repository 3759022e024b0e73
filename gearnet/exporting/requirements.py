"""Whether a train's parts may be made, and what their maker must be told."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from gearnet.checking.verdict import check
from gearnet.errors import InputError, TrainError, listed
from gearnet.exporting.remarks import remarks
from gearnet.machine.assembly import assemblies, gears_of
from gearnet.machine.parts.machine import Machine
from gearnet.machine.parts.plan import has_involute_teeth
from gearnet.machine.parts.settings import Settings
from gearnet.mechanics.arrangement import open_meshes
from gearnet.model.case import Case
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

_SAME_SHIFT = 1e-6
_NO_WALL = 0.01  # modules; the chords of a bore and of the roots could cross in less
_MOST_FAULTS = 4  # in one message
_FORCE = "To write the parts all the same, give --force."
_HOW_TO_GIVE = {
    "module": "Write a module in mm at the top of the file, such as `module = 1`.",
    "helix_angle": "Give one gear of each mesh an angle in degrees, such as `helix_angle = 20`.",
    "face_width": "Write a width in mm at the top of the file, such as `face_width = 8`.",
}


class Makeable(NamedTuple):
    """A machine whose parts may be made."""

    machine: Machine
    notes: list[str]


def makeable(train: Train, case: Case, settings: Settings, *, solid: bool) -> Makeable:
    """The machine of a train, if its description is complete and its parts would run."""
    _require_keys(train, solid)
    notes: list[str] = []
    train = _with_coaxial_shifts(train, settings, notes)
    notes += _checked(train, settings)
    machine = Machine(train, open_meshes(train, case), settings)
    if not machine.parts:
        gears_by_reason: dict[str, list[str]] = {}
        for gear, why in machine.plan.left_out.items():
            gears_by_reason.setdefault(why, []).append(gear)
        reasons = [f"{why} ({listed(gears)})" for why, gears in gears_by_reason.items()]
        cause = "; ".join(reasons) or "the train has none"
        message = f"no gear can be made: {cause}. Only spur and helical gears and racks can be."
        raise TrainError(train.with_file_name(message))
    _require_sound_bores(machine)
    if machine.faults and not settings.force:
        faults = "; ".join(machine.faults[:_MOST_FAULTS])
        message = f"the parts would not run: {faults}. {_FORCE}"
        raise TrainError(train.with_file_name(message))
    notes += [f"The parts will not run: {fault}." for fault in machine.faults]
    return Makeable(machine, [*notes, *train.notes, *remarks(machine, solid)])


def _require_keys(train: Train, solid: bool) -> None:
    meshes = [mesh for mesh in train.meshes if has_involute_teeth(train, mesh)]
    gears = gears_of(train, meshes)
    slanted = gears_of(train, [m for m in meshes if KINDS[train.meshes[m].kind].slanted])
    needs = {"module": gears, "helix_angle": slanted, "face_width": gears if solid else ()}
    clauses = []
    fixes = []
    for key, needing in needs.items():
        lacking = [gear for gear in needing if not getattr(train.gears[gear], key)]
        if lacking:
            clauses.append(f"no `{key}` is given for {listed(lacking)}")
            fixes.append(_HOW_TO_GIVE[key])
    if clauses:
        raise InputError(train.with_file_name(f"{'; '.join(clauses)}. {' '.join(fixes)}"))


def _with_coaxial_shifts(train: Train, settings: Settings, notes: list[str]) -> Train:
    """The train with the profile shifts that its meshes need to share their centre distances."""
    shifts = {}
    for assembly in assemblies(train).built:
        for gear in assembly.gears:
            shift = float(assembly.geometry.shifts[gear])
            if assembly.shifted and train.gears[gear].teeth:
                shifts[gear] = shift
    if not shifts:
        return train
    values = listed([f"{gear} = {shift:.4g}" for gear, shift in shifts.items()], most=40)
    overruled = []
    for gear, shift in shifts.items():
        given = train.gears[gear].shift
        if given is not None and abs(given - shift) > _SAME_SHIFT:
            overruled.append(gear)
    if overruled and not settings.force:
        message = (
            f"with the given `shift` of {listed(overruled)}, the meshes do not meet at one centre "
            f"distance (rule coaxial). These shifts do: {values}. Put them in the file, or give "
            "--force to use them."
        )
        raise TrainError(train.with_file_name(message), ["rule coaxial"])
    notes.append(
        f"The meshes meet at one centre distance only with profile shifts, so the parts have "
        f"these: {values}. Put them in the file, so that the other commands use them too."
    )
    return train._with_parts(gears={gear: {"shift": Fraction(x)} for gear, x in shifts.items()})


def _checked(train: Train, settings: Settings) -> Iterator[str]:
    """Refuse a train that fails `check`, and pass on its warnings."""
    verdict = check(train)
    findings = [judged.check for judged in verdict._judged]  # without fixes, which take time
    failures = [finding for finding in findings if finding.status == "fail"]
    if failures and not settings.force:
        rules = list(dict.fromkeys(finding.rule for finding in failures))
        message = (
            f"the train fails `check` on {listed(rules)}. {failures[0].subject}: "
            f"{failures[0].message} `gearnet check` suggests fixes. {_FORCE}"
        )
        raise TrainError(train.with_file_name(message), [f"rule {rule}" for rule in rules])
    for finding in findings:
        if finding.status in ("fail", "warn"):
            verb = "fails" if finding.status == "fail" else "warns"
            yield f"The rule {finding.rule} {verb} for {finding.subject}. {finding.message}"


def _require_sound_bores(machine: Machine) -> None:
    train = machine.train
    for name, gear in machine.members.gears.items():
        bore = 2 * gear.radii.low
        if not gear.is_external or gear.root is None:
            continue
        if gear.root - gear.radii.low < _NO_WALL * gear.module:
            whose = "its bore" if train.gears[name].bore else "the bore that it shares for its pin"
            message = (
                f"gear {name}: {whose}, {bore:g} mm, cuts into the roots of its teeth, whose "
                f"diameter is {2 * gear.root:.5g} mm. Give it a smaller `bore`."
            )
            raise InputError(train.with_file_name(message))
    for part in machine.parts:
        if any(pin.radii.high <= 0 for pin in part.pins):
            message = (
                f"the clearance leaves nothing of the pins of {part.link}. Give a smaller "
                "--clearance, or a larger `bore` for its planets."
            )
            raise InputError(train.with_file_name(message))
