"""The speeds of a sweep, as formulas in its symbols."""

from collections.abc import Mapping

import numpy as np

from gearnet.algebra.elimination import ONE
from gearnet.algebra.factored import Factored, total
from gearnet.algebra.polynomial import Polynomial
from gearnet.equations.conditions import (
    acting_freewheels,
    case_rows,
    given_relations,
    joint_rows,
    variator_speeds,
)
from gearnet.equations.symbolic import SymbolicSolution, symbolic_row
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.grid import Grid
from gearnet.studies.sweep.points import Points


class SpeedFormulas:
    """Formulas for the speeds with some freewheels locked, and the points where they fail."""

    def __init__(self, grid: Grid, locked: tuple[str, ...] = (), stalled: bool = False) -> None:
        self.grid = grid
        train, case = grid.train, grid.case
        self.points = Points(grid.ticks, all(axis.whole for axis in grid.axes))
        self._given = grid.symbols("speeds", case.drives)
        if case.relations:
            self._given[ONE] = Factored(1)
        set_ratios = grid.symbols("ratios", case.ratios)
        constraints = case_rows(train, case, locked) + given_relations(case.relations)
        rows = [symbolic_row(train, row, grid.teeth, set_ratios) for row in constraints]
        if stalled and case.output:
            rows.append({case.output: 1})
        self._solution = SymbolicSolution(rows, train.links, self._given)

        self.special: Array = np.array(False)
        """Where the teeth or the ratios change the train's freedom, so that no formula holds."""
        for factor in self._factors_that_may_vanish():
            self.special = self.special | (self.points.factor(factor) == 0)
        self.conflict: Array = np.array(False)
        """Where the given speeds contradict each other, a variator's range or a freewheel."""
        for condition in self._solution.conditions:
            self.conflict = self.conflict | ~self._is_zero(self._total(condition))
        for freewheel in joint_rows(train, "freewheel", acting_freewheels(train, case)):
            slip = self.of(freewheel.terms)
            if slip is not None:
                self.conflict = self.conflict | (self.points.sign(slip) > 0)
        self.ratios: dict[str, Factored | None] = {}
        """The ratio of each variator: as it is set, or as the speeds determine it, or None."""
        for name in train.variators:
            self.ratios[name] = set_ratios[name] if name in set_ratios else self._solve_ratio(name)

    def _factors_that_may_vanish(self) -> list[Polynomial]:
        factors = dict(self._solution.divisors)
        if self._solution.free:
            # Where a coefficient on a free link vanishes, one more speed becomes determined.
            for link in self.grid.train.links:
                for source, coefficient in self._solution.coefficients({link: 1}).items():
                    if source not in self._given:
                        factors |= dict.fromkeys(coefficient.powers)
        tooth_counts = {factor for count in self.grid.teeth.values() for factor in count.powers}
        return [factor for factor in factors if factor not in tooth_counts]

    def _is_zero(self, formula: Factored) -> Array:
        zero: Array = np.array(not formula)
        for factor, power in formula.powers.items():
            if power > 0:
                zero = zero | (self.points.factor(factor) == 0)
        return zero

    def _solve_ratio(self, variator: str) -> Factored | None:
        """The ratio that the speeds give a variator. Where it is out of range, they conflict."""
        first, second = (self.of(form) for form in variator_speeds(self.grid.train, variator))
        if first is None or second is None:
            return None
        ends = self.grid.train.variators[variator].range
        past_low, past_high = (total((first, -second * end), fully=False) for end in ends)
        outside = self.points.sign(past_low) * self.points.sign(past_high) > 0
        self.conflict = self.conflict | outside
        return first / second if second else None

    def _total(self, coefficients: Mapping[str, Factored]) -> Factored:
        terms = [coefficient * self._given[link] for link, coefficient in coefficients.items()]
        return total(terms, fully=False)

    def of(self, form: Mapping[str, int]) -> Factored | None:
        """A signed sum of link speeds, or None if it is undetermined."""
        coefficients = self._solution.coefficients(form)
        if coefficients.keys() <= self._given.keys():
            return self._total(coefficients)
        return None

    def quotient(self, top: str | None, bottom: str | None) -> Factored | None:
        """One link's speed over another's, if both are determined."""
        if top is None or bottom is None:
            return None
        above, below = self.of({top: 1}), self.of({bottom: 1})
        if above is None or not below:
            return None
        return above / below
