"""What a rule says about one subject."""

import math
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from gearnet.algebra.numeric import Flag, Value, at_least, negate
from gearnet.exact import decimal_text
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import MeshGeometry

Status = Literal["pass", "warn", "fail", "skipped"]

NO_PAIR = "The pair cannot run at all; see the rule `coaxial`."

DIAMETER_SLOPE = 2.0
"""A shift moves both ends of a diameter."""


class Margin(NamedTuple):
    """How far a subject is from one limit of a rule.

    `check` reads only its sign. `design --shift` and the fixes also follow its size.
    """

    room: Value
    """In modules, or as a pure number. It is negative past the limit."""
    gear: str
    """A gear of the chain whose profile shifts decide it."""
    is_fatal: bool
    """Whether passing the limit fails the rule, and does not only warn. NaN then fails too."""
    slope: float = 1.0
    """About the most by which a change of 1 in the shifts changes the room."""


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
    margins: tuple[Margin, ...] = ()
    fails_outright: Flag = False
    """A failure that has no margin, since it is a matter of yes or no."""
    warns_outright: Flag = False
    skipped: bool = False

    @property
    def subject(self) -> str:
        return ", ".join(self.parts)

    @property
    def fails(self) -> Flag:
        fails = self.fails_outright
        for margin in self.margins:
            if margin.is_fatal:
                fails = fails | negate(margin.room >= 0)
        return fails

    @property
    def warns(self) -> Flag:
        warns = self.warns_outright
        for margin in self.margins:
            if not margin.is_fatal:
                warns = warns | (margin.room < 0)
        return warns

    @property
    def shortfall(self) -> Value:
        """How far it is from passing. A fix should not add to it."""
        shortfall = 0.0
        for margin in self.margins:
            shortfall = at_least(-margin.room, shortfall)
        return shortfall

    @property
    def status(self) -> Status:
        if self.skipped:
            return "skipped"
        if self.fails:
            return "fail"
        return "warn" if self.warns else "pass"


def skip(parts: tuple[str, ...], reason: str) -> Finding:
    return Finding(parts, (), lambda _: reason, skipped=True)


def gear_names(meshes: Iterable[MeshGeometry]) -> tuple[str, ...]:
    """The gears of some meshes, each once."""
    gears: dict[str, None] = {}
    for mesh in meshes:
        gears.update(dict.fromkeys(mesh.gear_names))
    return tuple(gears)


def length_unit(part: GearGeometry | MeshGeometry) -> str:
    return "mm" if part.is_sized else "modules"


def finite(value: float | None) -> float | None:
    """A figure as it is reported: None in place of NaN or infinity, and never −0."""
    if value is None or not math.isfinite(value):
        return None
    return value + 0.0


def text(value: Value, digits: int = 5) -> str:
    """A figure for a message."""
    return decimal_text(round(float(value), 9), digits)
