"""`explain`: a worked solution."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Unpack

from gearnet.errors import InputError, suggestion
from gearnet.frozen import FrozenDict
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.mechanics.solve import solve_case
from gearnet.model.case import Case
from gearnet.result import Result
from gearnet.studies.drive import turning
from gearnet.studies.explain.algebra import constant
from gearnet.studies.explain.freewheels import FreewheelChecks, check_freewheels
from gearnet.studies.explain.tabular import Tabular, tabular
from gearnet.studies.explain.willis import Willis, willis
from gearnet.train.options import Options, resolve_options, verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train

METHODS = ("willis", "table")


@dataclass(frozen=True, repr=False, eq=False)
class Explanation(Result):
    """A worked solution. It prints as text, and has `to_markdown` and `to_latex`.

    >>> import gearnet
    >>> gearnet.explain("2kh").ratio
    Fraction(21, 4)
    """

    presenter: ClassVar[str] = "explanation"

    train: Train
    case: Case
    method: str
    ratio: Fraction | None
    """Input speed over output speed, as the working finds it."""
    speeds: Mapping[str, Fraction | None]
    """Each link's speed, as the working finds it; None if it is undetermined."""
    _working: Willis | Tabular
    _freewheels: FreewheelChecks | None
    _solution: Solution
    _imagined: bool
    """Whether the train stands still, so that the working turns the input to find the ratio."""


@verb
def explain(
    train: TrainSource,
    method: str = "willis",
    **options: Unpack[Options],
) -> Explanation:
    """Derive the speeds and the ratio of a train step by step.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    method
        `"willis"` writes an equation for each mesh and a basic ratio for each planetary set.
        `"table"` uses the tabular method.
    case
        The case of the file to start from. The other options add to it or replace its values.
    input, output
        The driving link and the driven link.
    hold, engage
        The links that stand still, and the parts that are engaged.
    speeds
        Speeds by link, as for `solve`.
    torques, powers, battery
        Loads, as for `solve`. They decide which freewheels lock, and give the motors' powers.
    teeth, ratios
        Tooth counts by gear, in place of those in the file, and ratios by variator.

    Returns
    -------
    Explanation
        The worked solution, which prints as text and converts to Markdown and LaTeX.

    Raises
    ------
    InputError, TrainError
        Where `solve` raises them, and for an unknown method.

    Examples
    --------
    >>> import gearnet
    >>> worked = gearnet.explain("2kh", method="table")
    >>> print(str(worked).splitlines()[-1])
    Ratio from sun to carrier: i = n_sun/n_carrier = 1/(4/21) = 21/4 = 5.25
    >>> worked.to_markdown().splitlines()[0]
    '# 2KH planetary reducer, case reducer'
    """
    train = as_train(train)
    if method not in METHODS:
        raise InputError(f'unknown method "{method}". {suggestion(str(method), METHODS)}')
    return explain_case(*resolve_options(train, options), method)


def explain_case(train: Train, case: Case, method: str) -> Explanation:
    """`explain` for a case that is already resolved."""
    solution = solve_case(train, case)
    motion = solution._motion
    imagined = solution.ratio is not None and motion.at_rest
    if imagined:
        motion = motion_of(train, turning(case))
    working = willis(motion) if method == "willis" else tabular(motion)

    speeds = {link: constant(form) for link, form in working.speeds.items()}
    driving = speeds.get(case.input or "")
    driven = speeds.get(case.output or "")
    ratio = None
    if driving is not None and driven:
        ratio = driving / driven
    return Explanation(
        train=train,
        case=case,
        method=method,
        ratio=ratio,
        speeds=solution.speeds if imagined else FrozenDict(speeds),
        _working=working,
        _freewheels=check_freewheels(motion) if train.freewheels else None,
        _solution=solution,
        _imagined=imagined,
    )
