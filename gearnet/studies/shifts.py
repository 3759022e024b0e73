"""`shifts`: the table of a gearbox's gears."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Unpack

from gearnet.equations.conditions import acting_freewheels
from gearnet.errors import InputError, TrainError
from gearnet.frozen import FrozenDict
from gearnet.mechanics.arrangement import spins
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.notes import Note
from gearnet.result import Result
from gearnet.studies.combinations import Combination, all_combinations
from gearnet.studies.drive import Drive, State, drive_of, drive_of_motion
from gearnet.studies.ratio_range import RatioSpan
from gearnet.train.options import (
    Options,
    given_case,
    resolve_options,
    verb,
    with_defaults,
)
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train

_ONLY_ROW = "default"
"""The name of the one row of a train that has a variator but no cases."""


@dataclass(frozen=True, repr=False, eq=False)
class Shifts(Result):
    """A shift table.

    >>> import gearnet
    >>> gearnet.shifts("zf-8hp").cases["6"].ratio
    Fraction(1, 1)
    """

    presenter = "shifts"

    train: Train
    cases: Mapping[str, Solution]
    drives: Mapping[str, Drive]
    """For each case, its range of ratios, the states of its freewheels, and its engine braking."""
    combinations: tuple[Combination, ...] | None
    """Every combination, except the supersets of locked ones; None unless asked for."""
    _unit_load: bool

    @cached_property
    def _forward_sign(self) -> int:
        """The sign that the ratios of most gears have."""
        votes = 0
        for drive in self.drives.values():
            ends = _ratios_at_ends(drive)
            votes += any(end > 0 for end in ends) - any(end < 0 for end in ends)
        return 1 if votes >= 0 else -1

    @property
    def steps(self) -> Mapping[str, Fraction | None]:
        """For each fixed forward gear after the first, the ratio of the one before over its own."""
        forward = {}
        for name, drive in self.drives.items():
            if drive.ratio and drive.ratio * self._forward_sign > 0:
                forward[name] = drive.ratio
        steps: dict[str, Fraction | None] = dict.fromkeys(self.cases)
        for before, name in pairwise(forward):
            steps[name] = forward[before] / forward[name]
        return FrozenDict(steps)

    @property
    def spread(self) -> Fraction | None:
        """The largest forward ratio over the smallest; None if a variator leaves it no limit."""
        sign = self._forward_sign
        sizes = []
        for drive in self.drives.values():
            if drive.ratio_range and _has_no_spread(drive.ratio_range.spans, sign):
                return None
            sizes += [abs(ratio) for ratio in _ratios_at_ends(drive) if ratio * sign > 0]
        return max(sizes) / min(sizes) if sizes else None

    @property
    def states(self) -> Mapping[str, State]:
        """Whether each case is a `drive`, `neutral` or `held`."""
        return FrozenDict({name: drive.state for name, drive in self.drives.items()})

    @property
    def fastest_planets(self) -> Mapping[str, str | None]:
        """In each case, the planet that spins fastest on its carrier."""
        return FrozenDict({name: _fastest_planet(case) for name, case in self.cases.items()})

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and what else a reader should know."""
        notes = []
        if self._unit_load:
            notes.append("No torque was given, so torques are for 1 N·m at the input.")
        for name in self.cases:
            notes += self._notes_of_case(name)
        return tuple(dict.fromkeys(notes))

    def _notes_of_case(self, name: str) -> list[str]:
        solution = self.cases[name]
        notes = []
        for note in solution.notes:
            topic = note.topic if isinstance(note, Note) else None
            if topic == "forces":
                continue
            if topic != "motion" or all(note in other.notes for other in self.cases.values()):
                notes.append(note)
            elif self.drives[name].ratio_range is None:
                notes.append(f"Case {name}: {note}")
        if solution._loading.fault:
            notes.append(f"Case {name}: {solution._loading.fault}")
        return notes


def _ratios_at_ends(drive: Drive) -> list[Fraction]:
    """A drive's one ratio, or the finite ends of its range."""
    ends = [drive.ratio]
    if drive.ratio_range:
        for span in drive.ratio_range.spans:
            ends += span
    return [end for end in ends if end is not None]


def _has_no_spread(spans: Iterable[RatioSpan], sign: int) -> bool:
    """Whether the ratios of one sign reach zero or infinity."""
    for least, most in spans:
        nearest, furthest = (least, most) if sign > 0 else (most, least)
        if furthest is None:
            return True
        if furthest * sign > 0 and (nearest is None or nearest * sign <= 0):
            return True
    return False


def _fastest_planet(solution: Solution) -> str | None:
    sizes = {}
    for link, spin in spins(solution._motion).items():
        if spin is not None and link in solution.train.mechanism.planets:
            sizes[link] = abs(spin)
    in_file_order = [link for link in solution.train.links if link in sizes]
    return max(in_file_order, key=sizes.__getitem__, default=None)


@verb
def shifts(
    train: TrainSource,
    all: bool = False,
    **options: Unpack[Options],
) -> Shifts:
    """Solve every case of a gearbox, as a shift table.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    all
        Also try every combination of clutches, selectable meshes and selectable freewheels.
    case
        Tabulate only this case.
    input, output
        The driving link and the driven link, in place of those of the file.
    hold, engage
        Links that stand still, and parts that are engaged, in every case and combination.
    speeds, torques, powers, battery
        The speeds and loads of every case, as for `solve`. With no load, the input takes 1 N·m.
    teeth
        Tooth counts by gear, in place of those in the file.
    ratios
        The ratio of each variator that is set. A variator without one gives a range of ratios.

    Returns
    -------
    Shifts
        A solution for each case, with the steps and the spread of the ratios.

    Raises
    ------
    InputError
        If the file or an option is wrong, or the train has nothing to tabulate.
    TrainError
        If a case locks the train. Its `partial` is the table of the other cases.

    Examples
    --------
    >>> import gearnet
    >>> table = gearnet.shifts("zf-8hp")
    >>> table.cases["5"].ratio, table.steps["2"], table.spread
    (Fraction(8826, 6871), Fraction(3, 2), Fraction(162, 23))
    """
    return _table(as_train(train), options, with_combinations=all)


def _table(train: Train, options: Options, with_combinations: bool) -> Shifts:
    train, chosen = resolve_options(train, options)
    given = given_case(train, options)
    if options.get("case") is not None:
        cases = {str(chosen.name): chosen}
    elif train.variators and not train.cases:
        cases = {_ONLY_ROW: chosen}
    else:
        cases = {name: with_defaults(train, given, name) for name in train.cases}
    if not cases and not with_combinations:
        fix = "Add `cases`, or try every combination of clutches with --all."
        raise InputError(train.with_file_name(f"the train has no cases to tabulate. {fix}"))

    solutions = {}
    drives = {}
    faults = {}
    unit_load = False
    for name, case in cases.items():
        _require_ends(train, case, f"case {name}" if train.cases else "the train")
        try:
            solutions[name], drives[name] = _gear(train, case)
        except TrainError as error:
            faults[name] = error
            continue
        if solutions[name].case.loaded and not case.loaded:
            unit_load = True

    combinations = None
    if with_combinations:
        first = with_defaults(train, given, next(iter(train.cases), None))
        _require_ends(train, first, "the train")
        combinations = all_combinations(train, given, first)

    table = Shifts(train, FrozenDict(solutions), FrozenDict(drives), combinations, unit_load)
    if faults:
        name, fault = next(iter(faults.items()))
        raise TrainError(f"{fault} (case {name})", fault.parts, table)
    return table


def _gear(train: Train, case: Case) -> tuple[Solution, Drive]:
    """One row of the table. If no load is given, the input takes 1 N·m."""
    drive = None
    if train.variators or train.freewheels:
        drive = drive_of(train, case)
    if drive is not None and drive.ratio_range:
        # Which freewheels lock depends on the variators, so only what holds throughout is kept.
        if acting_freewheels(train, case):
            case = case.without_loads()
        return Solution(train, case, Motion(train, case)), drive

    motion = motion_of(train, case)
    if drive is None:
        drive = drive_of_motion(motion)
    both_ends_turn = motion.speeds[str(case.input)] and motion.speeds[str(case.output)]
    if both_ends_turn and not case.loaded:
        case = case.with_unit_load(motion.speeds) or case
        motion = motion.loaded_as(case)
    return Solution(train, case, motion), drive


def _require_ends(train: Train, case: Case, what: str) -> None:
    if case.input is None or case.output is None:
        cause = f"{what} has no input and output to take a ratio of"
        fix = "Give `input` and `output` in the file, or --input and --output."
        raise InputError(train.with_file_name(f"{cause}. {fix}"))
