"""The columns of one grid, each computed when it is asked for."""

from collections.abc import Callable
from functools import cache, cached_property, partial
from math import prod
from typing import Any, NamedTuple

import numpy as np

from gearnet.algebra.factored import Factored
from gearnet.equations.conditions import acting_freewheels
from gearnet.errors import TrainError
from gearnet.exact import to_float
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.columns import Columns, RegimeLoads
from gearnet.studies.sweep.dynamics import needs_each_point
from gearnet.studies.sweep.grid import Grid
from gearnet.studies.sweep.points import Points
from gearnet.studies.sweep.regime import Regime
from gearnet.studies.sweep.solved_point import figure_at
from gearnet.studies.sweep.speeds import SpeedFormulas
from gearnet.tasks.progress import progress

_NO_VALUE = np.array(np.nan)


class _Patch(NamedTuple):
    """Some points of the grid, and how to get a column's values there."""

    places: Array
    values: Callable[[str], Any]


class GridValues:
    """The values of every column over a grid."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.size = prod(grid.shape)
        self._speeds_with = cache(partial(SpeedFormulas, grid))
        self.speeds = self._speeds_with((), False)
        """The speeds with no freewheel locked."""
        self._has_freewheels = bool(acting_freewheels(grid.train, grid.case))
        self._columns = Columns(grid.train, grid.case)
        self._axes = {axis.column: axis for axis in grid.axes}
        self.names = tuple(dict.fromkeys([*self._axes, *self._columns.names]))

    def column(self, name: str) -> Array:
        """A read-only array in the shape of the grid, with NaN where there is no value."""
        with np.errstate(all="ignore"):
            if name in self._axes:
                values = self.speeds.points(Factored.variable(name) * self._axes[name].scale)
            elif name in self._columns.of_speeds and not self._has_freewheels:
                values = self._patched(self._by_formula(name), name, self._special_points)
            else:
                values = self._patched(_NO_VALUE, name, self._special_points + self._regimes)
        return np.broadcast_to(values, self.grid.shape)

    def _by_formula(self, name: str) -> Array:
        formula = self._columns.of_speeds[name](self.speeds)
        if formula is None:
            return _NO_VALUE
        values = self.speeds.points(formula)
        if self.speeds.conflict.any():
            return np.where(self.speeds.conflict, np.nan, values)
        return values

    def _patched(self, values: Array, name: str, patches: list[_Patch]) -> Array:
        if not patches:
            return values
        flat = np.broadcast_to(values, self.grid.shape).flatten()
        for patch in patches:
            found = patch.values(name)
            flat[patch.places] = np.nan if found is None else found
        return flat.reshape(self.grid.shape)

    def places(self, mask: Array) -> Array:
        """The numbers of the points at which a mask, which broadcasts over the grid, is true."""
        if not mask.any():
            return np.arange(0)
        return np.flatnonzero(np.broadcast_to(mask, self.grid.shape))

    def _solution(self, position: int) -> Solution | None:
        """The exact solution at one point, unless its speeds conflict."""
        train, case = self.grid.at(position)
        try:
            return Solution(train, case, motion_of(train, case))
        except TrainError:
            return None

    @cached_property
    def _special_points(self) -> list[_Patch]:
        return self._one_by_one(self.places(self.speeds.special).tolist())

    def _one_by_one(self, places: list[int]) -> list[_Patch]:
        """Solve the points that no formula covers."""
        if not places:
            return []
        names = self._columns.names
        rows = np.full((len(places), len(names)), np.nan)
        with progress(len(places), "solving special points") as advance:
            for row, position in zip(rows, places, strict=True):
                solution = self._solution(position)
                if solution is not None:
                    row[:] = [to_float(figure_at(solution, name)) for name in names]
                advance(1)
        return [_Patch(np.array(places), lambda name: rows[:, names.index(name)])]

    @cached_property
    def _regimes(self) -> list[_Patch]:
        """Take the first point that is left as a sample, and set aside all that behave like it."""
        shape = self.grid.shape
        ticks = {k: np.broadcast_to(v, shape).ravel() for k, v in self.grid.ticks.items()}
        every_point = Points(ticks, self.speeds.points.whole)
        left = self.places(~(self.speeds.special | self.speeds.conflict))
        patches = []
        lone: list[int] = []
        with progress(len(left), "solving loads") as advance:
            while left.size:
                regime = self._regime_round(int(left[0]))
                if regime is None:
                    lone.append(int(left[0]))
                    left = left[1:]
                    continue
                alike = regime.matches(every_point.take(left)) & self._usable(regime.speeds)[left]
                alike[0] = True
                places, left = left[alike], left[~alike]
                if self._needs_each_point(regime.sample):
                    lone += places.tolist()
                else:
                    regime.points = every_point.take(places)
                    patches.append(
                        _Patch(places, partial(self._in_regime, regime, RegimeLoads(regime)))
                    )
                advance(len(places))
        return patches + self._one_by_one(lone)

    def _regime_round(self, position: int) -> Regime | None:
        sample = self._solution(position)
        if sample is None:
            return None
        speeds = self._speeds_with(sample._motion.locked, sample._motion.stalled)
        if not self._usable(speeds)[position]:
            return None
        regime = Regime(speeds, sample, position)
        return regime if regime.valid else None

    def _usable(self, speeds: SpeedFormulas) -> Array:
        """For each point by its number, whether some formulas for the speeds hold there."""
        return np.broadcast_to(~(speeds.special | speeds.conflict), self.grid.shape).ravel()

    def _needs_each_point(self, sample: Solution) -> bool:
        """Whether a decision depends on the symbols in a way that no sign of a formula shows."""
        loading = sample._loading
        splits_by_teeth = bool(self.grid.teeth) and any(loading.statics.no_self_stress)
        overdetermined = any(loading.dependent_ports.values())
        unsettled = [name for name, part in sample.freewheels.items() if part.state is None]
        # At rest, the ratio is that of the freewheels' state once the input turns.
        waits_to_lock = self._has_freewheels and sample._motion.at_rest
        if needs_each_point(self.grid, sample):
            return True
        return splits_by_teeth or overdetermined or waits_to_lock or len(unsettled) > 1

    def _in_regime(self, regime: Regime, loads: RegimeLoads, name: str) -> Any:
        if name in self._columns.of_loads:
            return self._columns.of_loads[name](loads)
        formula = self._columns.of_speeds[name](regime.speeds)
        return None if formula is None else regime.in_floats(formula)
