"""The formulas of one case as a page and as JSON."""

from collections.abc import Iterator

import sympy
from typing_extensions import TypedDict

from gearnet.errors import listed
from gearnet.present.latex import escape
from gearnet.present.page import Block, Calculation, Heading, Typeset, notes
from gearnet.present.solution import title
from gearnet.studies.formula.results import Expr, Formula

_MEANINGS = {
    "i": "i with a name is the ratio of that variator",
    "L": "L is a lead in mm",
    "p": "p is a pitch in mm",
}
"""The letters that only some trains need."""


class LatexData(TypedDict):
    """The same formulas as LaTeX maths."""

    ratio: str | None
    """Input speed over output speed."""
    speeds: dict[str, str]
    """Each link's speed."""


class FreewheelConditionData(TypedDict):
    """The state of one freewheel, on which the formulas depend."""

    locked: bool
    """Whether it is locked. Otherwise it overruns."""
    slip: str
    """An expression that is zero if it is locked, and negative if it overruns."""


class FormulaData(TypedDict):
    """The formulas of one case, as text that SymPy parses."""

    ratio: str | None
    """Input speed over output speed."""
    speeds: dict[str, str]
    """Each link's speed."""
    conditions: list[str]
    """Expressions that are zero for the real tooth counts, and on which the formulas depend."""
    symbols: dict[str, str]
    """The part that each symbol stands for: `z` is a tooth count, `n` a speed, `i` a variator's
    ratio, `L` a lead in mm and `p` a pitch in mm."""
    latex: LatexData
    """The same formulas, to set in a document."""
    notes: list[str]
    """What was assumed, and what else a reader should know."""
    travel_per_turn: str | None
    """How far a sliding output moves, in mm, for one turn of the input."""
    variator_ratios: dict[str, str]
    """The ratio of each variator that the speeds determine."""
    freewheels: dict[str, FreewheelConditionData]
    """The freewheels that lock or overrun."""


def data(formula: Formula) -> FormulaData:
    ratio = formula.ratio
    travel = formula.travel_per_turn
    freewheels: dict[str, FreewheelConditionData] = {}
    for name, condition in formula.freewheels.items():
        freewheels[name] = {"locked": condition.locked, "slip": _difference(condition.relation)}
    return {
        "ratio": None if ratio is None else _text(ratio),
        "speeds": {link: _text(speed) for link, speed in formula.speeds.items()},
        "conditions": [_difference(condition) for condition in formula.conditions],
        "symbols": {symbol.name: part for symbol, part in formula.symbols.items()},
        "latex": {
            "ratio": None if ratio is None else _latex(formula, ratio),
            "speeds": {link: _latex(formula, speed) for link, speed in formula.speeds.items()},
        },
        "notes": list(formula.notes),
        "travel_per_turn": None if travel is None else _text(travel),
        "variator_ratios": {name: _text(value) for name, value in formula.variator_ratios.items()},
        "freewheels": freewheels,
    }


def page(formula: Formula) -> Iterator[Block]:
    case = formula.case
    yield Heading(title(formula.train, case))
    if formula.ratio is not None:
        lead = f"Ratio from {case.input} to {case.output}:"
        yield Calculation(lead, [_definition(formula, "i", "i", formula.ratio)])
    if formula.travel_per_turn is not None:
        lead = f"Travel of {case.output} in mm for each turn of {case.input}:"
        yield Calculation(lead, [_definition(formula, "s", "s", formula.travel_per_turn)])
    yield speeds(formula)
    for name, ratio in formula.variator_ratios.items():
        line = _definition(formula, name, _subscripted("i", name), ratio)
        yield Calculation(f"The speeds determine the ratio of variator {name}:", [line])
    if formula.conditions:
        yield Calculation("Condition:", [relation(formula, each) for each in formula.conditions])
    for name, condition in formula.freewheels.items():
        state = "is locked" if condition.locked else "overruns while its slip is negative"
        yield Calculation(f"Freewheel {name} {state}:", [relation(formula, condition.relation)])
    yield from notes([*notes_on_symbols(formula), *formula.notes])


def speeds(formula: Formula) -> Calculation:
    lines = []
    for link, speed in formula.speeds.items():
        lines.append(_definition(formula, link, _subscripted("n", link), speed))
    return Calculation("Speeds, with z for tooth counts and n for given speeds:", lines)


def notes_on_symbols(formula: Formula) -> list[str]:
    """What the rarer letters mean, and which names had to be changed to make symbols."""
    remarks = []
    letters = {symbol.name[0] for symbol in formula.symbols}
    meanings = [meaning for letter, meaning in _MEANINGS.items() if letter in letters]
    if meanings:
        remarks.append(f"Here {listed(meanings)}.")
    for symbol, part in formula.symbols.items():
        if symbol.name.partition("_")[2] != part:
            remarks.append(f"{symbol.name} is for {part}.")
    return remarks


def typeset(formula: Formula, expression: Expr) -> Typeset:
    return Typeset(_text(expression), _latex(formula, expression))


def relation(formula: Formula, between: Expr) -> Typeset:
    """An equation or an inequality."""
    sign = "=" if between.is_Equality else between.rel_op
    left = typeset(formula, between.lhs)
    right = typeset(formula, between.rhs)
    return Typeset(f"{left} {sign} {right}", f"{left.latex} {sign} {right.latex}")


def _definition(formula: Formula, name: str, latex_name: str, expression: Expr) -> Typeset:
    right = typeset(formula, expression)
    return Typeset(f"{name} = {right}", f"{latex_name} = {right.latex}")


def _difference(between: Expr) -> str:
    return _text(between.lhs - between.rhs)


def _text(expression: Expr) -> str:
    # SymPy's own order of arguments puts the 1 first, as in 1 + z_R/z_S.
    return str(sympy.sstr(expression, order="none"))


def _latex(formula: Formula, expression: Expr) -> str:
    names = {symbol: _subscripted(symbol.name[0], part) for symbol, part in formula.symbols.items()}
    return str(sympy.latex(expression, order="none", symbol_names=names))


def _subscripted(letter: str, part: str) -> str:
    return rf"{letter}_{{\text{{{escape(part)}}}}}"
