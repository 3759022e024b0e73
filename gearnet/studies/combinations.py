"""Every combination of a gearbox's shift elements, classed by what it does.

The combinations are tried from the smallest upwards. Engaging a further element can never free a
locked train, so the supersets of a locked combination are left out.

Clutches and meshes are linear equations, so each one is applied to the few modes of motion that
the smaller combination left (see `equations.modes`), which is far cheaper than solving the train
again. If the gearbox has neither freewheels nor variators, the modes give the whole answer.
Otherwise they only rule out what is plainly locked, and the rest is solved as `solve` would.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from gearnet.equations.conditions import case_rows
from gearnet.equations.modes import Modes, combinations, fixed_ratio, modes_of, moves
from gearnet.errors import InputError, TrainError
from gearnet.frozen import FrozenDict
from gearnet.model.case import Case
from gearnet.studies.drive import Drive, State, drive_of, two_way_drive
from gearnet.tasks.progress import progress
from gearnet.train.rows import mesh_row
from gearnet.train.train import Train

# The modes watch each element's slip, and after those the speeds of the two ends.
_INPUT = -2
_OUTPUT = -1


@dataclass(frozen=True)
class Combination:
    """One set of engaged elements. `held` means that the output stands while the input turns."""

    engage: tuple[str, ...]
    state: State
    ratio: Fraction | None
    case: str | None
    """The case of the file that uses it."""
    drive: Drive
    """Its range of ratios, its travel, the states of its freewheels, and its engine braking."""


def all_combinations(train: Train, given: Case, first: Case) -> tuple[Combination, ...]:
    """The combinations that add to `given`, between the ends of the gearbox's `first` case."""
    if not (train.selectable or train.freewheels or train.variators):
        message = "the train has no clutches or selectable parts to combine. Try `ratios`."
        raise InputError(train.with_file_name(message))
    common = _common_case(train, given, first)
    case_using: dict[frozenset[str], str] = {}
    for name, case in train.cases.items():
        case_using.setdefault(frozenset(case.engage), name)

    candidates = list(_candidates(train, common))
    found = []
    locked: set[frozenset[str]] = set()
    with progress(len(candidates), "Combinations") as advance:
        for case, modes in candidates:
            advance(1)
            engaged = frozenset(case.engage)
            if any(engaged - {name} in locked for name in engaged):
                locked.add(engaged)
                continue
            drive = _drive(train, case, modes)
            if drive.state == "locked":
                locked.add(engaged)
            name_of_case = case_using.get(engaged)
            found.append(Combination(case.engage, drive.state, drive.ratio, name_of_case, drive))
    return tuple(found)


def _common_case(train: Train, given: Case, first: Case) -> Case:
    """What all the combinations share."""
    # What every case holds is part of the gearbox, not of one gear.
    always_held = []
    for link in first.hold:
        if all(link in case.hold for case in train.cases.values()):
            always_held.append(link)
    # A freewheel cares which way the input turns, but not how fast.
    driving = str(first.input)
    direction = -1 if first.speeds.get(driving, 0) < 0 else 1
    return Case(
        input=first.input,
        output=first.output,
        hold=(*always_held, *given.hold),
        engage=given.engage,
        speeds=FrozenDict({driving: Fraction(direction)}),
        ratios=given.ratios,
        motors=first.motors,
    )


def _candidates(train: Train, common: Case) -> Iterator[tuple[Case, Modes]]:
    """Each combination as a case, with the motions that its clutches and meshes allow."""
    elements = [name for name in train.selectable if name not in common.engage]
    watched = [_slip(train, name) for name in elements]
    watched += [{str(common.input): 1}, {str(common.output): 1}]
    modes = modes_of(case_rows(train, common), watched)
    for chosen, remaining in combinations(modes, len(elements), _input_is_stopped):
        added = tuple(elements[index] for index in chosen)
        yield replace(common, engage=common.engage + added), remaining


def _slip(train: Train, element: str) -> Mapping[str, int]:
    """The sum of speeds that becomes zero when an element is engaged."""
    if element in train.clutches:
        return train.mechanism.relative(*train.clutches[element])
    if train.selectable[element] == "mesh":
        return mesh_row(train, train.mechanism, element).terms
    return {}  # an engaged freewheel may still overrun


def _input_is_stopped(modes: Modes) -> bool:
    return not moves(modes, _INPUT)


def _drive(train: Train, case: Case, modes: Modes) -> Drive:
    if _input_is_stopped(modes):
        return Drive("locked")
    if train.freewheels or train.variators:
        try:
            return drive_of(train, case)
        except TrainError:
            return Drive("locked")
    if not moves(modes, _OUTPUT):
        return Drive("held")
    ratio = fixed_ratio(modes, _INPUT, _OUTPUT)
    if ratio is None:
        return Drive("neutral")
    return two_way_drive(train, case, ratio)
