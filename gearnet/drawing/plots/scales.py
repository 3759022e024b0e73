"""The captions, units and limits of a plot."""

from typing import NamedTuple

import numpy as np

from gearnet.exact import decimal_text
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.axis import Axis
from gearnet.studies.sweep.study import Sweep

GRID = "#e4e4e4"

_KEYS_OF_UNIT = {
    "rpm": ("speed", "relative_speed", "slip"),
    "Hz": ("frequency",),
    "N·m": ("torque", "frame_torque"),
    "W": ("power", "loss", "circulating_power", "electrical_power", "battery_power"),
    "N": ("force", "radial_force", "axial_force", "pin_force"),
    "m/s": ("pitch_speed", "pin_speed"),
    "mm": ("travel_per_turn",),
    "kg·m²": ("reflected_inertia",),
    "°": ("lost_motion",),
    "× input power": ("circulating_share", "share"),
    "out / in": ("efficiency", "back_efficiency"),
}
_UNITS = {key: unit for unit, keys in _KEYS_OF_UNIT.items() for key in keys}
_SLIDING_UNITS = {"rpm": "mm/s", "N·m": "N", "kg·m²": "kg", "°": "mm"}


class ColumnLabel(NamedTuple):
    """A column in words."""

    part: str
    quantity: str
    unit: str

    @property
    def caption(self) -> str:
        words = f"{self.part} {self.quantity}".strip()
        return f"{words} ({self.unit})" if self.unit else words


def describe(sweep: Sweep, column: str) -> ColumnLabel:
    if column == "ratio":
        return ColumnLabel("", "ratio", "input / output")
    path, _, key = column.rpartition(".")
    section, _, part = path.partition(".")
    unit = _UNITS.get(key, "")
    ends = {"reflected_inertia": sweep.case.input, "lost_motion": sweep.case.output}
    link = part if section == "links" else ends.get(column)
    if link and sweep.train.links[link].slides:
        unit = _SLIDING_UNITS.get(unit, unit)
        key = key.replace("torque", "force")
    return ColumnLabel(part, key.replace("_", " "), unit)


def values_and_caption(sweep: Sweep, axis: Axis) -> tuple[Array, str]:
    """A range in the unit that was typed."""
    description = describe(sweep, axis.column)
    values = axis.ticks * float(axis.scale) / axis.unit_size
    return values, description._replace(unit=axis.unit or description.unit).caption


def title_of(sweep: Sweep) -> str:
    """The train's name, and under it what stays fixed."""
    if sweep.cases:
        return sweep.train.title
    case = sweep.case
    fixed = [f"{link} held" for link in case.hold]
    fixed += [f"{name} engaged" for name in case.engage]
    fixed += [f"{link} = {relation.text()}" for link, relation in case.relations.items()]
    amounts = {f"links.{link}.speed": speed for link, speed in case.drives.items()}
    amounts |= {f"links.{link}.torque": torque for link, torque in case.torques.items()}
    amounts |= {f"links.{link}.power": power for link, power in case.powers.items()}
    amounts |= {f"variators.{name}.ratio": ratio for name, ratio in case.ratios.items()}
    if case.battery is not None:
        amounts["battery_power"] = case.battery
    for column, amount in amounts.items():
        if column not in sweep.axes:
            part, _, unit = describe(sweep, column)
            fixed.append(f"{part or 'battery'} {decimal_text(amount)} {unit}".strip())
    return f"{sweep.train.title}\n{', '.join(fixed)}".strip()


def has_pole(column: str) -> bool:
    """Whether a column may grow without bound where the ratio does."""
    return column == "ratio" or column.endswith(("torque", "force", "power", "share", "loss"))


def typical_span(values: Array) -> tuple[float, float]:
    """Limits that leave out the spikes beside a pole: the middle 84 %, and a margin."""
    low, high = np.nanpercentile(values, [8, 92])
    margin = 0.4 * (high - low)
    return low - margin, high + margin
