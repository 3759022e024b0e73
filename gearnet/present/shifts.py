"""A shift table as a page and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from typing_extensions import TypedDict

from gearnet.errors import listed
from gearnet.exact import fraction_text, to_float
from gearnet.mechanics.arrangement import spins
from gearnet.mechanics.solution import Solution
from gearnet.present import solution_data
from gearnet.present.drive import (
    DriveData,
    braking_cell,
    drive_data,
    geared_neutral_cell,
    range_notes,
    ratio_cell,
)
from gearnet.present.dynamics import inertia_unit, lost_motion_unit
from gearnet.present.page import Block, Heading, Lines, Table, figure, notes, percent, table
from gearnet.present.solution import short_fraction
from gearnet.studies.combinations import Combination
from gearnet.studies.drive import Drive, State
from gearnet.studies.shifts import Shifts
from gearnet.train.train import Train

_ORDER_OF_STATES = ("drive", "held", "locked", "neutral")


class CaseData(solution_data.SolutionData):
    """One gear: what `solve` gives, and its place in the table."""

    step: float | None
    """The ratio of the forward gear before it over its own."""
    state: State
    """`held` means that the output stands while the input turns."""
    fastest_planet: str | None
    """The planet that spins fastest on its carrier."""
    drive: DriveData
    """Its range of ratios, the states of its freewheels, and its engine braking."""


class CombinationData(TypedDict):
    """One set of engaged shift elements."""

    engage: list[str]
    """The clutches, selectable freewheels and selectable meshes."""
    state: State
    """`held`: the output stands while the input turns. `locked`: the input cannot turn."""
    ratio: float | None
    """Input speed over output speed, for a drive."""
    ratio_exact: str | None
    """The ratio as a fraction."""
    case: str | None
    """The case of the file that uses it."""
    drive: DriveData
    """Its range of ratios, its travel, the states of its freewheels, and its engine braking."""


class ShiftsData(TypedDict):
    """The result of `gearnet shifts`."""

    cases: dict[str, CaseData]
    """The gears by name."""
    spread: float | None
    """The largest forward ratio over the smallest."""
    combinations: list[CombinationData] | None
    """With `--all`, every combination, except the supersets of locked ones."""
    notes: list[str]
    """What was assumed, and what else a reader should know."""


def data(shifts: Shifts) -> ShiftsData:
    steps = shifts.steps
    fastest = shifts.fastest_planets
    cases: dict[str, CaseData] = {}
    for name, solution in shifts.cases.items():
        cases[name] = {
            **solution_data.data(solution),
            "step": to_float(steps[name]),
            "state": shifts.drives[name].state,
            "fastest_planet": fastest[name],
            "drive": drive_data(shifts.drives[name]),
        }
    combinations = None
    if shifts.combinations is not None:
        combinations = [_combination_data(combination) for combination in shifts.combinations]
    return {
        "cases": cases,
        "spread": to_float(shifts.spread),
        "combinations": combinations,
        "notes": list(shifts.notes),
    }


def _combination_data(combination: Combination) -> CombinationData:
    return {
        "engage": list(combination.engage),
        "state": combination.state,
        "ratio": to_float(combination.ratio),
        "ratio_exact": fraction_text(combination.ratio),
        "case": combination.case,
        "drive": drive_data(combination.drive),
    }


def page(shifts: Shifts) -> Iterator[Block]:
    train = shifts.train
    drives = list(shifts.drives.values())
    yield Heading(train.title)
    yield _gear_table(shifts)
    if shifts.spread:
        yield Lines([f"Spread {figure(shifts.spread, digits=5)}"])
    if shifts.cases and train.freewheels:
        yield from _application_chart(shifts)
    if shifts.cases and (train.clutches or train.freewheels):
        yield from _slips_and_torques(shifts)
    if shifts.combinations is not None:
        yield from _combinations(train, shifts.combinations)
        drives += [combination.drive for combination in shifts.combinations]
    yield from notes([*range_notes(drives), *shifts.notes])


def _gear_table(shifts: Shifts) -> Table:
    steps = shifts.steps
    fastest = shifts.fastest_planets
    rows = []
    for name, solution in shifts.cases.items():
        drive = shifts.drives[name]
        planet = fastest[name] or ""
        row = [
            name,
            _setting(solution),
            ratio_cell(drive, digits=5) or _state_text(solution, drive),
            short_fraction(drive.ratio),
            figure(drive.travel_per_turn),
            geared_neutral_cell(drive),
            figure(steps[name], digits=4),
            percent(solution.efficiency),
            planet,
            figure(spins(solution._motion).get(planet), digits=5),
            _with_unit(solution.reflected_inertia, inertia_unit(solution)),
            _with_unit(solution.lost_motion, lost_motion_unit(solution)),
        ]
        rows.append(row)
    columns = ["<case", "<engaged", ">ratio", ">exactly", ">travel mm/turn", "<geared neutral"]
    columns += [">step", ">efficiency", "<fastest planet", ">its spin rpm"]
    return table([*columns, ">inertia at input", ">lost motion"], rows)


def _with_unit(value: float | None, unit: str) -> str:
    if value is None:
        return ""
    space = "" if unit == "°" else " "
    return f"{figure(value, digits=4)}{space}{unit}"


def _setting(solution: Solution) -> str:
    """What a case engages, holds and sets."""
    case = solution.case
    parts = list(case.engage)
    parts += [f"{link} held" for link in case.hold]
    parts += [f"{name} = {figure(ratio)}" for name, ratio in case.ratios.items()]
    return ", ".join(parts)


def _state_text(solution: Solution, drive: Drive) -> str:
    if drive.state == "held" and solution._in_geared_neutral:
        return "geared neutral"
    return drive.state


def _application_chart(shifts: Shifts) -> Iterator[Block]:
    """The chart of workshop manuals, with one column for each shift element and freewheel."""
    train = shifts.train
    elements = [name for name in train.selectable if name not in train.freewheels]
    rows = []
    for name, solution in shifts.cases.items():
        drive = shifts.drives[name]
        row = [name]
        for element in elements:
            row.append("X" if element in solution.case.engage else "")
        for freewheel in train.freewheels:
            row.append(_freewheel_mark(solution, drive, freewheel))
        rows.append([*row, braking_cell(drive)])
    key = "X is engaged, or a locked freewheel. O is an overrunning freewheel."
    if any("X/O" in row[1:] for row in rows):
        key += " X/O depends on the variator."
    if any("?" in row[1:] for row in rows):
        key += " ? is not decided by any load."
    yield Lines([key])
    headers = ["case", *elements, *train.freewheels, "engine braking"]
    yield Table(headers, rows, "<" * len(headers))


def _freewheel_mark(solution: Solution, drive: Drive, freewheel: str) -> str:
    if solution.freewheels[freewheel].state == "open":
        return ""
    marks = []
    if freewheel in drive.locked:
        marks.append("X")
    if freewheel in drive.overrunning:
        marks.append("O")
    return "/".join(marks) or "?"


def _slips_and_torques(shifts: Shifts) -> Iterator[Block]:
    train = shifts.train
    rows = []
    for name, solution in shifts.cases.items():
        row = [name]
        for clutch, slip in solution.slips.items():
            engaged = clutch in solution.case.engage
            row.append(_slip_or_torque(engaged, slip, solution.clutch_torques[clutch]))
        for part in solution.freewheels.values():
            row.append(_slip_or_torque(part.state == "locked", part.slip, part.torque))
        rows.append(row)
    if train.freewheels:
        yield Lines(["Each element's slip in rpm, or [its torque in N·m] if it holds:"])
    else:
        yield Lines(["Each open clutch's slip in rpm, and [each engaged one's torque in N·m]:"])
    yield table(["<case", *(f">{name}" for name in (*train.clutches, *train.freewheels))], rows)


def _slip_or_torque(holds: bool, slip: Fraction | None, torque: Fraction | None) -> str:
    if holds:
        return f"[{figure(torque, '?', 4)}]"
    return figure(slip, "?", 4)


def _combinations(train: Train, combinations: Sequence[Combination]) -> Iterator[Block]:
    tally = Counter(combination.state for combination in combinations)
    counts = listed(f"{count} {state}" for state, count in tally.items())
    yield Lines([f"All combinations: {counts}. Supersets of a locked one are left out."])
    rows = []
    for combination in sorted(combinations, key=_place_in_table):
        drive = combination.drive
        unused = "(unused)" if combination.state == "drive" else ""
        row = [
            ", ".join(combination.engage) or "(none)",
            combination.state,
            ratio_cell(drive, digits=5),
            short_fraction(combination.ratio),
            figure(drive.travel_per_turn),
            geared_neutral_cell(drive),
            ", ".join(drive.locked),
            ", ".join(drive.overrunning),
            braking_cell(drive) if train.freewheels else "",
            combination.case or unused,
        ]
        rows.append(row)
    columns = ["<engaged", "<state", ">ratio", ">exactly", ">travel mm/turn", "<geared neutral"]
    columns += ["<locked", "<overrunning", "<engine braking", "<case"]
    yield table(columns, rows)


def _place_in_table(combination: Combination) -> tuple[int, Fraction]:
    """Drives come first, from the highest ratio down."""
    return _ORDER_OF_STATES.index(combination.state), -(combination.ratio or Fraction(0))
