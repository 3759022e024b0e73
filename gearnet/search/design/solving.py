"""Figures of `solve` for many candidates at once."""

import gc

import numpy as np

from gearnet.equations.conditions import acting_freewheels
from gearnet.errors import TrainError
from gearnet.mechanics.solve import solve_case
from gearnet.model.case import Case
from gearnet.search.design.rows import Floats, Rows
from gearnet.train.train import Train

FEW_TO_SOLVE = 20
"""So many candidates are solved one by one while a sweep would derive its formulas."""

_MANY = 50_000


def case_for_losses(train: Train, case: Case) -> Case:
    """Loads do not change an efficiency, so they are kept only where they settle freewheels."""
    return case if acting_freewheels(train, case) else case.without_loads()


def solved_columns(train: Train, case: Case, rows: Rows, *names: str) -> list[Floats]:
    """Some attributes of each candidate's solution, with NaN where there is none."""
    if len(rows) <= FEW_TO_SOLVE:
        return _one_by_one(train, case, rows, names)
    from gearnet.studies.sweep.grid import Scatter
    from gearnet.studies.sweep.table import GridValues

    teeth = {gear: rows[gear] for gear in train.gears if gear in rows}
    table = GridValues(Scatter(train, case, teeth, len(rows)))
    columns = [table.column(name) for name in names]
    if len(rows) > _MANY:
        del table
        gc.collect()  # a table's parts refer to each other, so its arrays would pile up
    return columns


def _one_by_one(train: Train, case: Case, rows: Rows, names: tuple[str, ...]) -> list[Floats]:
    figures = np.full((len(names), len(rows)), np.nan)
    for row in range(len(rows)):
        teeth = {gear: int(rows[gear][row]) for gear in train.gears if gear in rows}
        try:
            solution = solve_case(train.with_teeth(teeth), case)
            figures[:, row] = [getattr(solution, name) for name in names]
        except TrainError:
            continue
    return list(figures)
