"""What one arrangement of a train does between its input and its output.

`shifts` and `ratios` both list arrangements, and both take their answers from here.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from gearnet.equations.conditions import acting_freewheels, joint_rows
from gearnet.frozen import FrozenDict
from gearnet.mechanics.freewheels import Freewheels
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.studies.ratio_range import RatioRange, survey, unset_variators
from gearnet.train.train import Train

State = Literal["drive", "neutral", "held", "locked"]
"""`neutral`: nothing drives the output. `held`: the output cannot turn while the input does.
`locked`: the input cannot turn."""


@dataclass(frozen=True)
class Drive:
    """The ratio of one arrangement, and the part that the freewheels play in it."""

    state: State
    ratio: Fraction | None = None
    """Input speed over output speed; None if there is none, or if it has a range."""
    ratio_range: RatioRange | None = None
    """The ratios that unset variators can give."""
    travel_per_turn: Fraction | None = None
    """How far a sliding output moves, in mm, for one turn of the input."""
    locked: tuple[str, ...] = ()
    """The freewheels that lock, in at least a part of any range."""
    overrunning: tuple[str, ...] = ()
    """The freewheels that overrun, in at least a part of any range."""
    coasting_ratio: Fraction | None = None
    """The ratio when the output drives the input."""
    engine_braking: bool | None = None
    """Whether no freewheel lets the output run free of the input; None if this is no drive."""


def turning(case: Case) -> Case:
    """The same case, but with its input at 1 rpm if it would otherwise stand still."""
    moves = any(case.drives.values()) or any(tie.offset for tie in case.relations.values())
    if moves or case.input is None:
        return case
    speeds = FrozenDict({**case.speeds, case.input: Fraction(1)})
    return replace(case.without_loads(), speeds=speeds)


def drive_of(train: Train, case: Case) -> Drive:
    """What a case with an input and an output does. Raises TrainError if the train locks."""
    case = turning(case)
    variators = unset_variators(Motion(train, case)) if train.variators else []
    if not variators:
        return drive_of_motion(motion_of(train, case))

    ratio_range, motions = survey(train, case, variators)
    drives = [drive_of_motion(motion) for motion in motions]
    if not ratio_range.spans:
        return drives[0]
    driving = [drive for drive in drives if drive.state == "drive"]
    (least, most), *other_spans = ratio_range.spans
    if driving and least == most and not other_spans:
        return driving[0]  # the variators only idle
    return Drive(
        "drive",
        ratio_range=ratio_range,
        locked=_in_file_order(train, [drive.locked for drive in drives]),
        overrunning=_in_file_order(train, [drive.overrunning for drive in drives]),
        engine_braking=all(drive.engine_braking for drive in driving),
    )


def two_way_drive(train: Train, case: Case, ratio: Fraction) -> Drive:
    """The drive of a case whose ratio is known, and depends on no freewheel or variator."""
    if train.turns(str(case.output)):
        return Drive("drive", ratio, coasting_ratio=ratio, engine_braking=True)
    return drive_of(train, case)  # which also finds the travel


def drive_of_motion(motion: Motion) -> Drive:
    """The drive of a motion that is solved already, and depends on no unset variator."""
    train, case = motion.train, motion.case
    freewheels = acting_freewheels(train, case)
    locked = []
    overrunning = []
    for row in joint_rows(train, "freewheel", freewheels):
        slip = motion.value(row.terms)
        if slip == 0:
            locked.append(row.name)
        elif slip is not None:
            overrunning.append(row.name)

    solution = Solution(train, case, motion)
    if solution.ratio is None:
        state: State = "held" if _output_is_held(solution) else "neutral"
        return Drive(state, locked=tuple(locked), overrunning=tuple(overrunning))
    coasting_ratio = solution.coasting_ratio if locked else solution.ratio
    return Drive(
        "drive",
        solution.ratio,
        travel_per_turn=solution.travel_per_turn,
        locked=tuple(locked),
        overrunning=tuple(overrunning),
        coasting_ratio=coasting_ratio,
        engine_braking=coasting_ratio is not None,
    )


def _output_is_held(solution: Solution) -> bool:
    """Whether the output cannot turn. One that only rests against a backstop can still roll."""
    train, case, motion = solution.train, solution.case, solution._motion
    output = str(case.output)
    if motion.stalled or motion.speeds[output] != 0:
        return False
    if not motion.locked:
        return True
    jammed = Freewheels(Motion(train, case)).unloaded().locked
    return Motion(train, case, jammed).speeds[output] == 0


def _in_file_order(train: Train, groups: Sequence[Sequence[str]]) -> tuple[str, ...]:
    named = set().union(*groups)
    return tuple(name for name in train.freewheels if name in named)
