"""One range of a sweep."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from gearnet import limits
from gearnet.errors import InputError
from gearnet.exact import decimal_text
from gearnet.model.case_reader import read_amount
from gearnet.model.names import Names
from gearnet.quantities import ranges, values
from gearnet.studies.sweep.arrays import Array
from gearnet.train.train import Train

COLUMNS = {
    "teeth": "gears.{}.teeth",
    "ratios": "variators.{}.ratio",
    "speeds": "links.{}.speed",
    "torques": "links.{}.torque",
    "powers": "links.{}.power",
    "battery": "battery_power",
}
"""The options that can be swept, in the order of the grid's dimensions, each with its column."""

_STEPS_OF_A_VARIATOR = 100
"""A variator's whole range is only a few units wide, so the usual step of 1 would not do."""


@dataclass(frozen=True)
class Axis:
    """One range. Its values are `ticks` × `scale`, so that sums of whole ticks stay exact."""

    section: str
    part: str
    count: int
    make_ticks: Callable[[], Array]
    """Makes the ticks anew. NumPy reuses such an array, where one kept would have to be copied."""
    scale: Fraction = Fraction(1)
    whole: bool = True
    """Whether the ticks are whole numbers."""
    unit: str = ""
    """The unit that was typed, if any."""
    unit_size: float = 1.0

    @property
    def column(self) -> str:
        return COLUMNS[self.section].format(self.part)

    @cached_property
    def ticks(self) -> Array:
        return self.make_ticks()

    def exact_tick(self, index: int) -> Fraction:
        return Fraction(repr(float(self.ticks[index])))


class _Ticks(NamedTuple):
    length: int
    make: Callable[[], Array]
    scale: Fraction
    unit: str


def read_axis(train: Train, section: str, typed: str, value: Any, room: int) -> Axis:
    """The range that is given for one part, if it has no more than `room` points."""
    part = _part(train, section, typed)
    if section == "ratios" and isinstance(value, str) and value.count(":") == 1:
        value = _with_fine_step(value)
    try:
        ticks = _read_ticks(value, room)
        size = Fraction(1)
        if section == "teeth":
            _require_tooth_counts(ticks)
        elif section == "ratios":
            size = values.number(f"1 {ticks.unit}")
        elif section == "battery":
            size = values.number(f"1 {ticks.unit}", "power")
        else:
            slides = part in train.links and train.links[part].slides
            section, size = read_amount(section, f"1 {ticks.unit}", slides)
    except ValueError as error:
        raise InputError(f"{section}{'.' if part else ''}{part}: {error}") from None
    whole = isinstance(value, str | range) or section == "teeth"
    scale = ticks.scale * size
    axis = Axis(section, part, ticks.length, ticks.make, scale, whole, ticks.unit, float(size))
    if section == "ratios":
        _require_within_range(train, axis)
    return axis


def _part(train: Train, section: str, typed: str) -> str:
    if section == "battery":
        return ""
    names = Names("link", train.links)
    if section == "teeth":
        names = Names("gear", train.gears)
    elif section == "ratios":
        names = Names("variator", train.variators)
    return names.find(typed, train.with_file_name("a range is given for"))


def _with_fine_step(text: str) -> str:
    try:
        low, high = (values.number(end) for end in text.split(":"))
    except ValueError:
        return text  # reading the range reports it
    return f"{text}:{(high - low) / _STEPS_OF_A_VARIATOR}" if high > low else text


def _require_tooth_counts(ticks: _Ticks) -> None:
    counts = ticks.make()
    whole = not ticks.unit and ticks.scale == 1 and not (counts % 1).any()
    if not whole or counts.min() < 1 or counts.max() > limits.TEETH:
        raise ValueError(f"tooth counts must be whole numbers from 1 to {limits.TEETH:,}")


def _require_within_range(train: Train, axis: Axis) -> None:
    variator = train.variators[axis.part]
    for index in (axis.ticks.argmin(), axis.ticks.argmax()):
        ratio = axis.exact_tick(int(index)) * axis.scale
        if not variator.reaches(ratio):
            raise InputError(
                f"ratios: variator {axis.part} is swept to {decimal_text(ratio)}, outside its "
                f"range of {variator.range_text}. Give ratios within it."
            )


def _read_ticks(value: Any, room: int) -> _Ticks:
    too_many = f"the grid passes the limit of {limits.SWEEP_POINTS:,} points; give a larger step"
    if isinstance(value, str | range):
        steps = ranges.steps(value)
        if steps.count > room:
            raise ValueError(too_many)
        denominator = lcm(steps.low.denominator, steps.step.denominator)
        first = float(steps.low * denominator)
        stride = float(steps.step * denominator)
        make = partial(_progression, first, stride, steps.count)
        return _Ticks(steps.count, make, Fraction(1, denominator), steps.unit)
    if not hasattr(value, "__len__"):
        raise ValueError("give a list, range or array")
    if len(value) > room:
        raise ValueError(too_many)
    if not (isinstance(value, np.ndarray) and value.dtype.kind in "iuf"):
        value = [float(values.number(item)) for item in value]
    ticks = np.array(value, dtype=float)
    if ticks.ndim != 1 or not ticks.size or not np.isfinite(ticks).all():
        raise ValueError("give a flat list of at least one finite number")
    return _Ticks(ticks.size, ticks.copy, Fraction(1), "")


def _progression(first: float, stride: float, count: int) -> Array:
    ticks = np.arange(count, dtype=float)
    if stride != 1:
        ticks *= stride
    if first:
        ticks += first
    return ticks
