"""Efficiencies of candidates, which a sweep works out for many sets of teeth at once."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

import numpy as np

from gearnet.algebra import polynomial
from gearnet.algebra.factored import Factored
from gearnet.search.design.formula import float_values
from gearnet.search.design.rows import BACK_EFFICIENCY, EFFICIENCY, Floats, Rows
from gearnet.search.design.solving import case_for_losses, solved_columns
from gearnet.search.design.specification import DesignSpecification
from gearnet.search.design.tables import ClassTable
from gearnet.search.design.variables import Test
from gearnet.train.train import Train

_BATCH = 200_000
"""Each batch derives its formulas anew, which takes as long as evaluating many thousand rows."""

_COST = 15  # for each case
_DIGITS = 12  # efficiencies that agree to this many decimals are equal but for rounding


def slow_test(solving: Callable[[Rows], Rows], cases: int) -> Test:
    """A test that solves the loads of whole candidates in some number of cases."""
    return Test(frozenset(), solving, _COST * cases, _BATCH)


def with_efficiencies(
    specification: DesignSpecification, rows: Rows, train: Train | None = None
) -> Rows:
    """Add the efficiency of the worst case, in each direction."""
    train = train or specification.train
    forward = backward = np.full(len(rows), np.nan)
    for target in specification.targets:
        case = case_for_losses(train, target.case)
        columns = solved_columns(train, case, rows, "efficiency", "back_efficiency")
        forward = np.fmin(forward, columns[0])
        backward = np.fmin(backward, columns[1])
    rows[EFFICIENCY] = np.nan_to_num(forward)
    rows[BACK_EFFICIENCY] = backward
    return rows


def rounded_efficiency(rows: Rows) -> Floats:
    rounded: Floats = rows[EFFICIENCY].round(_DIGITS)
    return rounded


def test_of_limits(specification: DesignSpecification, has_losses: bool) -> Test:
    """The designer's limits on losses. `has_losses` says that the candidates come with theirs."""

    def within_limits(rows: Rows) -> Rows:
        if not has_losses:
            rows = with_efficiencies(specification, rows)
        keep = rows[EFFICIENCY] >= (specification.min_efficiency or 0) - 10.0**-_DIGITS
        if specification.back_drive is not None:
            keep &= rows[EFFICIENCY] > 0
            # Where a freewheel lets go, the figure is NaN: the train neither drives back nor locks.
            back = rows[BACK_EFFICIENCY]
            keep &= back > 0 if specification.back_drive else back == 0
        return rows.where(keep)

    if has_losses:
        return Test(frozenset(), within_limits)
    return slow_test(within_limits, len(specification.targets))


def add_to_tables(
    specification: DesignSpecification,
    meshes: Sequence[Collection[str]],
    tables: Sequence[ClassTable],
    factors: Sequence[Factored],
) -> bool:
    """If the efficiencies of some blocks multiply, give each class its own, and return True.

    Each block has its `meshes`, its table and its factor of the ratio.
    """
    (target,) = specification.targets
    if target.has_freewheels or not _are_in_series(specification, meshes):
        return False
    # While one block is worked out, each of the others is ideal, and has teeth with which it turns.
    turning = {}
    for table, factor in zip(tables, factors, strict=True):
        classes = table.variable.choices
        ratios = float_values(factor, classes, target.most_teeth)
        usable = np.flatnonzero(np.isfinite(ratios) & (ratios != 0))
        if not len(usable):
            return False
        for gear in specification.teeth.keys() & classes.columns.keys():
            turning[gear] = int(classes[gear][usable[0]])
    train = specification.train.with_teeth(turning)
    ideal = {"efficiency": Fraction(1), "back_efficiency": None}
    for table, own in zip(tables, meshes, strict=True):
        others = {name: ideal for name in train.meshes if name not in own}
        with_efficiencies(specification, table.variable.choices, train._with_parts(meshes=others))
    return True


def _are_in_series(specification: DesignSpecification, blocks: Sequence[Collection[str]]) -> bool:
    """Whether the ratio has a factor for each block, whatever the teeth of the fixed gears."""
    formulas = specification.formulas_in_all_gears
    if formulas is None or any(formula.conditions for formula in formulas):
        return False
    block_of_gear = {}
    for number, meshes in enumerate(blocks):
        for mesh in meshes:
            block_of_gear.update(dict.fromkeys(specification.train.meshes[mesh].gears, number))
    for formula in formulas:
        for factor in formula.value.powers:
            if len({block_of_gear[gear] for gear in polynomial.variables(factor)}) > 1:
                return False
    return True
