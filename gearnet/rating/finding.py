"""What a rule says about one subject."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

from gearnet.algebra.numeric import Flag, Value
from gearnet.exact import decimal_text
from gearnet.machine.stage_geometry import StageGeometry

Status = Literal["pass", "warn", "fail", "skipped"]

NO_PAIR = "The pair cannot run at all; see the rule `coaxial`."


class Finding(NamedTuple):
    """The figures and verdicts may be arrays, with one entry for each candidate."""

    parts: tuple[str, ...]
    """The names of what is judged: gears, meshes or planets."""
    gears: tuple[str, ...]
    """The gears that these parts have."""
    say: Callable[[Status], str]
    """The message for a status. It is asked for only when there is a single train."""
    value: Value | None = None
    limit: Value | None = None
    unit: str = ""
    fail: Flag = False
    warn: Flag = False
    skipped: bool = False
    shortfall: Value = 0.0
    """How far it is from passing, in modules or as a pure number. A fix should not add to it."""

    @property
    def subject(self) -> str:
        return ", ".join(self.parts)

    @property
    def status(self) -> Status:
        if self.skipped:
            return "skipped"
        if self.fail:
            return "fail"
        return "warn" if self.warn else "pass"


def skip(parts: tuple[str, ...], reason: str) -> Finding:
    return Finding(parts, (), lambda _: reason, skipped=True)


def gears_of(geometry: StageGeometry, meshes: tuple[str, ...]) -> tuple[str, ...]:
    """The gears of some meshes, each once."""
    gears: dict[str, None] = {}
    for mesh in meshes:
        gears.update(dict.fromkeys(geometry.pair(mesh)))
    return tuple(gears)


def length_unit(geometry: StageGeometry, *gears: str) -> str:
    return "mm" if geometry.sized(*gears) else "modules"


def finite(value: float | None) -> float | None:
    """A figure as it is reported: None in place of NaN or infinity, and never −0."""
    if value is None or not math.isfinite(value):
        return None
    return value + 0.0


def text(value: Value, digits: int = 5) -> str:
    """A figure for a message."""
    return decimal_text(round(float(value), 9), digits)
