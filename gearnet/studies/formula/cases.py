"""`formula`: for one case, or for all the cases of a gearbox."""

from typing import Unpack

from gearnet.errors import InputError, TrainError
from gearnet.frozen import FrozenDict
from gearnet.model.case import Case
from gearnet.studies.formula.derivation import formula_of_case
from gearnet.studies.formula.results import Formula, FormulaTable
from gearnet.train.options import Options, given_case, resolve_options, verb, with_defaults
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train


@verb
def formula(
    train: TrainSource,
    *,
    all: bool | None = None,
    **options: Unpack[Options],
) -> Formula | FormulaTable:
    """Give the ratio and every speed as factored formulas in the tooth counts.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    all
        True gives a table of all the file's cases, and False the formulas of one case. By default,
        a gearbox gets the table if neither the file nor the call chooses one of its gears.
    case
        The case of the file to start from. The other options add to it or replace its values.
    input, output
        The driving link and the driven link.
    hold, engage
        The links that stand still, and the parts that are engaged.
    speeds
        Speeds by link, as for `solve`. Each becomes a symbol, except that a 0 holds its link.
    torques, powers, battery
        Loads, as for `solve`. They only decide which freewheels lock.
    teeth, ratios
        Tooth counts by gear, and ratios by variator. These are the values of their symbols.

    Returns
    -------
    Formula or FormulaTable
        SymPy expressions, with the values of their symbols. A table has a `Formula` for each case.

    Raises
    ------
    InputError
        If the file or an option is wrong, or the formulas would be too long.
    TrainError
        If the options conflict, or leave the input or the output of the one case undetermined.

    Examples
    --------
    >>> import gearnet
    >>> found = gearnet.formula("2kh")
    >>> found.ratio, found.ratio.subs(found.values)
    (z_R/z_S + 1, 21/4)
    >>> list(gearnet.formula("simpson", all=True).cases)
    ['1', '2', '3', 'R']
    """
    train, chosen = resolve_options(as_train(train), options)
    given = given_case(train, options)
    if all and options.get("case") is not None:
        raise InputError("--all and --case both choose the cases; drop one of them")
    if all:
        return _table(train, given)
    if all is not None or not _no_gear_is_chosen(train, chosen):
        return formula_of_case(train, chosen)
    if train.freewheels:
        return _table(train, given)  # a freewheel may give a gear although nothing is engaged
    try:
        return formula_of_case(train, chosen)
    except TrainError:
        return _table(train, given)


def _no_gear_is_chosen(train: Train, case: Case) -> bool:
    """Whether the file has several cases, and the call neither names one nor sets up its own."""
    if len(train.cases) < 2 or train.default_case or case.name is not None:
        return False
    only_drives_input = {*case.speeds, *case.relations} <= {case.input}
    return only_drives_input and not case.hold and not case.engage


def _table(train: Train, given: Case) -> FormulaTable:
    if not train.cases:
        message = "the train has no cases to tabulate. Add `cases`, or leave out --all."
        raise InputError(train.with_file_name(message))
    formulas = {}
    faults = {}
    for name in train.cases:
        case = with_defaults(train, given, name)
        try:
            formulas[name] = formula_of_case(train, case, allow_neutral=True)
        except TrainError as error:
            faults[name] = error
    table = FormulaTable(train, FrozenDict(formulas))
    if faults:
        name, fault = next(iter(faults.items()))
        raise TrainError(f"{fault} (case {name})", fault.parts, table)
    return table
