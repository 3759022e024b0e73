"""A wanted ratio or travel, and the exact test of whether candidates give it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from gearnet.algebra.factored import Factored
from gearnet.equations.conditions import acting_freewheels
from gearnet.errors import TrainError
from gearnet.mechanics.kinematics import ratio_of
from gearnet.mechanics.operating import motion_of
from gearnet.model.case import Case
from gearnet.search.design.formula import (
    RatioFormula,
    float_values,
    gears_in,
    is_zero,
    largest_side,
    sides,
)
from gearnet.search.design.rows import ERROR, EXACT_IN_FLOATS, Floats, Mask, Rows, grouped
from gearnet.search.design.solving import solved_columns
from gearnet.train.train import Train

ROUNDING = 1e-12
"""Floats decide only what lies further than this from a limit. Whole numbers decide the rest."""

SECONDS_IN_A_MINUTE = 60
"""The ratio of a sliding output is in rpm for each mm/s, so its travel per turn is 60 / ratio."""

_SAME_RATIO = 1e-9  # relative; two ways of working out one ratio in floats agree far better


class Window(NamedTuple):
    """The values from `low` to `high`, both included. They all have one sign."""

    low: Fraction
    high: Fraction

    @staticmethod
    def between(first: Fraction, second: Fraction) -> "Window":
        return Window(min(first, second), max(first, second))

    @staticmethod
    def around(wanted: Fraction, tolerance: Fraction) -> "Window":
        return Window.between(wanted * (1 - tolerance), wanted * (1 + tolerance))


@dataclass(frozen=True)
class Target:
    """The ratio of one case, or its travel per turn, must lie in a window round `wanted`."""

    train: Train
    case: Case
    wanted: Fraction
    window: Window
    formulas: tuple[RatioFormula, ...]
    """The value for each state that the freewheels may take. Without any, there is one."""
    most_teeth: int
    any_sign: bool = False
    is_travel: bool = False

    @property
    def has_freewheels(self) -> bool:
        return bool(acting_freewheels(self.train, self.case))

    @property
    def gears(self) -> frozenset[str]:
        return frozenset().union(*(formula.gears for formula in self.formulas))

    @property
    def all_gears(self) -> frozenset[str]:
        """Also the gears that decide only whether the formulas hold."""
        return self.gears.union(*(gears_in(formula.side_factors) for formula in self.formulas))

    def windows(self, formula: RatioFormula) -> list[Window]:
        """The windows that a formula could reach, going by its sign."""
        windows = [self.window]
        if self.any_sign:
            windows.append(Window(-self.window.high, -self.window.low))
        sign = formula.sign
        return [window for window in windows if sign is None or sign * window.low > 0]

    def within(self, error: float) -> "Target":
        """The same target with a tolerance of no more than `error`."""
        if error == np.inf:
            return self
        tight = Window.around(self.wanted, Fraction(error))
        window = Window(max(tight.low, self.window.low), min(tight.high, self.window.high))
        return replace(self, window=window)

    def meets(self, value: Factored, rows: Rows) -> tuple[Mask, Floats]:
        """Where a formula lies in the window, and its relative errors."""
        top, bottom = sides(value, rows, self.most_teeth, float)
        if self.any_sign:
            top, bottom = np.copysign(top, float(self.wanted)), abs(bottom)
        found = top / bottom
        low, high = map(float, self.window)
        inside = (found >= low - ROUNDING * abs(low)) & (found <= high + ROUNDING * abs(high))
        at_edge = (found <= low + ROUNDING * abs(low)) | (found >= high - ROUNDING * abs(high))
        close = np.flatnonzero(inside & at_edge)
        if len(close):
            inside[close] = self._meets_exactly(value, rows.take(close))

        # Equal errors must come out as equal floats, so that they tie. They do if only the last
        # step rounds.
        above, below = self.wanted.as_integer_ratio()
        if largest_side(value, self.most_teeth) * max(abs(above), below) < EXACT_IN_FLOATS:
            ideal = bottom * above
            return inside, abs((top * below - ideal) / ideal)
        return inside, abs(found / float(self.wanted) - 1)

    def _meets_exactly(self, value: Factored, rows: Rows) -> Mask:
        low, high = self.window
        largest = max(abs(low.numerator), abs(high.numerator), low.denominator, high.denominator)
        fits = largest * largest_side(value, self.most_teeth) < EXACT_IN_FLOATS
        top, bottom = sides(value, rows, self.most_teeth, float if fits else object)
        if self.any_sign:
            top = abs(top) if self.wanted > 0 else -abs(top)
        else:
            top = np.where(bottom < 0, -top, top)
        bottom = abs(bottom)
        above_low: Mask = top * low.denominator >= bottom * low.numerator
        return above_low & (top * high.denominator <= bottom * high.numerator)

    def filter(self, rows: Rows) -> Rows:
        """The candidates for which some formula lies in the window."""
        if self.has_freewheels:  # the error is known only once the state is
            meets = [self.meets(formula.value, rows)[0] for formula in self.formulas]
            return rows.where(np.logical_or.reduce(meets))
        inside, error = self.meets(self.formulas[0].value, rows)
        rows.add(ERROR, error)
        return rows.where(inside)

    def filter_by_state(self, rows: Rows) -> Rows:
        """The candidates whose freewheels settle in a state that meets the target."""
        (real,) = solved_columns(self.train, self.case, rows, "ratio")
        if self.is_travel:
            real = SECONDS_IN_A_MINUTE / real
        errors = np.full(len(rows), np.inf)
        for formula in self.formulas:
            inside, error = self.meets(formula.value, rows)
            is_real = (
                abs(float_values(formula.value, rows, self.most_teeth) / real - 1) < _SAME_RATIO
            )
            errors = np.where(inside & is_real, error, errors)
        rows.add(ERROR, errors)
        return rows.where(errors < np.inf)

    def filter_singular(self, rows: Rows) -> Rows:
        """Drop the candidates that the formula misjudges. The few that it might are solved."""
        suspects = np.flatnonzero(is_zero(self.formulas[0].singular, rows, self.most_teeth))
        if not len(suspects):
            return rows
        teeth = {gear: rows[gear][suspects] for gear in self.all_gears}
        groups = grouped(len(suspects), list(teeth.values()))
        moves = []
        for row in groups.firsts:
            counts = {gear: int(column[row]) for gear, column in teeth.items()}
            moves.append(bool(self._solved_ratio(counts)))
        keep = np.ones(len(rows), bool)
        keep[suspects] = np.array(moves)[groups.group_of_row]
        return rows.where(keep)

    def _solved_ratio(self, teeth: dict[str, Any]) -> Fraction | None:
        try:
            return ratio_of(motion_of(self.train.with_teeth(teeth), self.case))
        except TrainError:
            return None

    def ratio_at(self, teeth: dict[str, int]) -> Fraction:
        """The exact ratio of a design that the search has found."""
        if self.has_freewheels:
            ratio = self._solved_ratio(teeth)
            assert ratio is not None
            return ratio
        value = self.formulas[0].value.at(teeth)
        return SECONDS_IN_A_MINUTE / value if self.is_travel else value

    def error_of(self, ratio: Fraction) -> Fraction:
        """The exact relative error of a ratio, or of the travel that it gives."""
        value = SECONDS_IN_A_MINUTE / ratio if self.is_travel else ratio
        if self.any_sign:
            return abs(abs(value / self.wanted) - 1)
        return abs(value / self.wanted - 1)
