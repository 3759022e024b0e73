"""The cases of a report, each solved as far as the train allows."""

from dataclasses import dataclass

from gearnet import limits
from gearnet.errors import GearnetError, InputError, TrainError
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.solution import Solution
from gearnet.mechanics.solve import solve_case
from gearnet.model.case import Case
from gearnet.studies.drive import Drive, drive_of
from gearnet.studies.response import Response, response
from gearnet.train.options import with_defaults
from gearnet.train.train import Train


@dataclass(frozen=True)
class CaseRun:
    """One case. It has a solution and a response unless its speeds conflict."""

    case: Case
    solution: Solution | None
    response: Response | None
    fault: TrainError | None = None
    variable_drive: Drive | None = None
    """Its drive, if an unset variator gives it a range of ratios in place of one answer."""

    @property
    def has_answer(self) -> bool:
        return self.fault is None and self.variable_drive is None


def cases_to_report(train: Train, chosen: Case, given: Case) -> list[Case]:
    """Every case of the file, unless the call sets up an arrangement of its own."""
    names_input_only = {*given.speeds, *given.relations} <= {chosen.input}
    arranges = given.hold or given.engage or not names_input_only
    if chosen.name is None and (arranges or not train.cases):
        return [chosen]
    if len(train.cases) > limits.REPORT_CASES:
        message = (
            f"the train has {len(train.cases)} cases, past the limit of {limits.REPORT_CASES} for "
            "a report. Remove some."
        )
        raise InputError(train.with_file_name(message))
    return [with_defaults(train, given, name) for name in train.cases]


def run(train: Train, case: Case) -> CaseRun:
    variable_drive = _variable_drive(train, case)
    if variable_drive is not None:
        common = Solution(train, case, Motion(train, case))
        return CaseRun(case, common, _response(train, case), variable_drive=variable_drive)
    try:
        return CaseRun(case, solve_case(train, case), _response(train, case))
    except TrainError as error:
        if isinstance(error.partial, Solution):
            return CaseRun(case, error.partial, _response(train, case), error)
        return CaseRun(case, None, None, error)


def _variable_drive(train: Train, case: Case) -> Drive | None:
    if not train.variators or case.input is None or case.output is None:
        return None
    try:
        drive = drive_of(train, case)
    except GearnetError:
        return None
    return drive if drive.ratio_range else None


def _response(train: Train, case: Case) -> Response | None:
    try:
        return response(train, case)
    except GearnetError:
        return None
