"""The options of `export` that shape its files."""

from dataclasses import dataclass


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
