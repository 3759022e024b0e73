"""The results of `formula`."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from gearnet.model.case import Case
from gearnet.result import Result
from gearnet.train.train import Train

Expr = Any  # a SymPy expression


@dataclass(frozen=True)
class FreewheelCondition:
    """The state of one freewheel, on which the formulas depend."""

    locked: bool
    relation: Expr
    """If it is locked, the equation that it adds. Otherwise, that its slip is below zero."""


@dataclass(frozen=True, repr=False, eq=False)
class Formula(Result):
    """The SymPy expressions of one case.

    `z_GEAR` is a positive tooth count, `n_LINK` a speed, and `i_VARIATOR` a variator's ratio.
    `L_GEAR` is the lead of a screw and `p_GEAR` the pitch of a pulley, both in mm.

    >>> import gearnet
    >>> gearnet.formula("2kh").ratio
    z_R/z_S + 1
    """

    presenter = "formula"

    train: Train
    case: Case
    ratio: Expr | None
    speeds: Mapping[str, Expr]
    conditions: tuple[Expr, ...]
    """Equations that the real tooth counts satisfy, and on which the formulas depend."""
    symbols: Mapping[Expr, str]
    """The gear, link or variator that each symbol stands for."""
    values: Mapping[Expr, Fraction]
    """The train's own numbers, for `subs`. An unset variator has none."""
    notes: tuple[str, ...]
    travel_per_turn: Expr | None
    """How far a sliding output moves, in mm, for one turn of the input."""
    variator_ratios: Mapping[str, Expr]
    """The ratio of each variator that the speeds determine."""
    freewheels: Mapping[str, FreewheelCondition]
    """The freewheels that lock or overrun."""


@dataclass(frozen=True, repr=False, eq=False)
class FormulaTable(Result):
    """The formulas of all the cases of a gearbox.

    >>> import gearnet
    >>> gearnet.formula("simpson", all=True).cases["3"].ratio
    1
    """

    presenter = "formula_table"

    train: Train
    cases: Mapping[str, Formula]
    """A case that drives nothing has no ratio."""
