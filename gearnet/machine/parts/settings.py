"""The options of `export` that shape its files, and the play that parts get without them."""

from dataclasses import dataclass

from gearnet.algebra.numeric import Value, minimum

LEAST_BACKLASH = 0.01
"""In modules. With less, the chords that stand for two mating flanks could cross."""

_CLEARANCE = 0.1  # mm, and no more than this many modules


@dataclass(frozen=True)
class Settings:
    """`export` describes these. Lengths are in mm."""

    force: bool = False
    separate: bool = False
    side_by_side: bool = False
    loose: bool = False
    kerf: float | None = None
    clearance: float | None = None
    rack_length: float | None = None


def pin_clearance(module: Value) -> Value:
    """The usual radial gap between parts that turn in each other."""
    return _CLEARANCE * minimum(module, 1.0)
