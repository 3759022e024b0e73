"""The grid that the ranges of a sweep span."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import prod
from typing import Any, cast

import numpy as np

from gearnet import limits
from gearnet.algebra.factored import Factored, lift
from gearnet.model.case import Case
from gearnet.quantities import ranges
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.axis import COLUMNS, Axis, read_axis
from gearnet.train.options import Options, resolve_options, with_ratios_sorted_out
from gearnet.train.train import Train


class _TicksByColumn(Mapping[str, Array]):
    """The ticks of each axis, shaped to broadcast over the grid."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        self._axes = {axis.column: axis for axis in axes}

    def __getitem__(self, column: str) -> Array:
        ticks = self._axes[column].make_ticks()
        if len(self._axes) == 1:
            return ticks
        return ticks.reshape([-1 if other == column else 1 for other in self._axes])

    def __iter__(self) -> Iterator[str]:
        return iter(self._axes)

    def __len__(self) -> int:
        return len(self._axes)


class Grid:
    """A train and case in which some amounts are symbols, with the values that those run over.

    Each symbol is named by its column, and stands for the ticks of its axis. Points are numbered
    in one flat sequence, with the last axis running fastest.
    """

    def __init__(self, train: Train, options: Options[Any, Any], repeats: int = 1) -> None:
        """`repeats` says how many such grids the sweep has, which counts against its size."""
        self.axes: list[Axis] = []
        self._room = limits.SWEEP_POINTS // repeats
        fixed: dict[str, Any] = dict(with_ratios_sorted_out(train, options))
        for section in COLUMNS:
            given = fixed.get(section)
            if section == "battery" and given is not None:
                fixed[section] = self._stand_in(train, section, "", given)
            elif isinstance(given, Mapping):
                fixed[section] = {k: self._stand_in(train, section, k, given[k]) for k in given}
        self.train, self.case = resolve_options(train, cast(Options, fixed))
        self.shape = tuple(axis.count for axis in self.axes)
        self.ticks: Mapping[str, Array] = _TicksByColumn(self.axes)
        self.teeth = self.symbols("teeth", {})

    def _stand_in(self, train: Train, section: str, typed: str, value: Any) -> Any:
        """The value itself. A range becomes an axis, and a valid value stands in for it."""
        if not ranges.is_range(value):
            return value
        room = self._room // prod(axis.count for axis in self.axes)
        axis = read_axis(train, section, typed, value, room)
        self.axes.append(axis)
        if section == "ratios":
            return max(train.variators[axis.part].range, key=abs)
        return f"1 {axis.unit}"

    def symbols(self, section: str, fixed: Mapping[str, Fraction]) -> dict[str, Factored]:
        """The amounts of one section, with a symbol for each that is swept."""
        amounts = {part: lift(amount) for part, amount in fixed.items()}
        for axis in self.axes:
            if axis.section == section:
                amounts[axis.part] = Factored.variable(axis.column) * axis.scale
        return amounts

    def battery(self) -> Factored:
        """The power from the battery, which is a symbol if it is swept."""
        return self.symbols("battery", {"": self.case.battery or Fraction(0)})[""]

    def point(self, position: int) -> dict[str, Fraction]:
        """The exact value of each symbol at one point."""
        indices = np.unravel_index(position, self.shape) if self.axes else ()
        pairs = zip(self.axes, indices, strict=True)
        return {axis.column: axis.exact_tick(int(index)) for axis, index in pairs}

    def at(self, position: int) -> tuple[Train, Case]:
        """The train and case of one point."""
        point = self.point(position)
        swept: dict[str, dict[str, Any]] = {section: {} for section in COLUMNS}
        for axis in self.axes:
            swept[axis.section][axis.part] = point[axis.column] * axis.scale
        case = self.case
        speeds = {**case.speeds, **swept["speeds"]}
        if case.input and any(case.speeds.values()) and not any(speeds.values()):
            speeds[case.input] = Fraction(0)  # passing through rest must not start the input
        case = replace(
            case,
            speeds=speeds,
            torques={**case.torques, **swept["torques"]},
            powers={**case.powers, **swept["powers"]},
            ratios={**case.ratios, **swept["ratios"]},
            battery=swept["battery"].get("", case.battery),
        )
        train = self.train.with_teeth(swept["teeth"]) if swept["teeth"] else self.train
        return train, case


class Scatter(Grid):
    """Loose sets of tooth counts in place of a grid."""

    def __init__(self, train: Train, case: Case, teeth: Mapping[str, Array], count: int) -> None:
        self.axes = []
        for gear, counts in teeth.items():
            self.axes.append(Axis("teeth", gear, count, partial(counts.astype, float)))
        self.train = train
        self.case = case
        self.shape = (count,)
        self.ticks = {axis.column: axis.ticks for axis in self.axes}
        self.teeth = self.symbols("teeth", {})

    def point(self, position: int) -> dict[str, Fraction]:
        return {axis.column: axis.exact_tick(position) for axis in self.axes}
