"""The formulas of all the cases of a gearbox as a page and as JSON."""

from collections.abc import Iterator

from typing_extensions import TypedDict

from gearnet.present import formula as one_case
from gearnet.present.page import Block, Calculation, Heading, Table, figure, notes, table
from gearnet.studies.formula.results import Formula, FormulaTable

_LONGEST_CELL = 70  # in characters; a longer formula would split the table, and cannot wrap in it
_BELOW = "see below"


class FormulaTableData(TypedDict):
    """The result of `gearnet formula` for all the cases of a gearbox."""

    cases: dict[str, one_case.FormulaData]
    """The formulas of each case, by its name."""


def data(formulas: FormulaTable) -> FormulaTableData:
    return {"cases": {name: one_case.data(formula) for name, formula in formulas.cases.items()}}


def page(formulas: FormulaTable) -> Iterator[Block]:
    yield Heading(formulas.train.title)
    with_ends = {name: formula for name, formula in formulas.cases.items() if _has_ends(formula)}
    yield _table(with_ends)
    remarks = []
    for name, formula in formulas.cases.items():
        if name not in with_ends:
            yield Heading(f"Case {name}", 2)
            yield one_case.speeds(formula)
        elif _ratio_cell(formula) == _BELOW:
            yield Calculation(f"Ratio in case {name}:", [one_case.typeset(formula, formula.ratio)])
        conditions = list(formula.conditions)
        for freewheel in formula.freewheels.values():
            if not freewheel.locked:
                conditions.append(freewheel.relation)
        if conditions:
            lines = [one_case.relation(formula, condition) for condition in conditions]
            yield Calculation(f"The formulas of case {name} hold while:", lines)
        remarks += [*one_case.notes_on_symbols(formula), *formula.notes]
    yield from notes(dict.fromkeys(remarks))


def _has_ends(formula: Formula) -> bool:
    return formula.case.input is not None and formula.case.output is not None


def _table(formulas: dict[str, Formula]) -> Table:
    all_ends = {(formula.case.input, formula.case.output) for formula in formulas.values()}
    rows = []
    for name, formula in formulas.items():
        case = formula.case
        locked = [part for part, condition in formula.freewheels.items() if condition.locked]
        travel = formula.travel_per_turn
        row = [
            name,
            f"{case.input} to {case.output}" if len(all_ends) > 1 else "",
            ", ".join([*case.engage, *(f"{link} held" for link in case.hold)]),
            ", ".join(locked),
            _value(formula),
            _ratio_cell(formula),
            "" if travel is None else one_case.typeset(formula, travel),
        ]
        rows.append(row)
    columns = ["<case", "<from", "<engaged", "<locked", ">value", "<ratio", "<travel mm/turn"]
    return table(columns, rows)


def _ratio_cell(formula: Formula) -> str:
    if formula.ratio is None:
        return "none"
    ratio = one_case.typeset(formula, formula.ratio)
    return ratio if len(ratio) <= _LONGEST_CELL else _BELOW


def _value(formula: Formula) -> str:
    """The ratio for the train's own numbers, if every symbol has one."""
    if formula.ratio is None:
        return ""
    value = formula.ratio.subs(formula.values)
    if not value.is_number or not value.is_finite:
        return ""
    return figure(float(value), digits=5)
