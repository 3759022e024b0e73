"""The unknowns of the statics, and their units.

An *effort* is a torque in N·m. The force on a sliding link is scaled so that effort × speed is a
power in the same unit for every link.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from gearnet.exact import PI
from gearnet.train.train import Train


class LoadedPart(NamedTuple):
    """A mesh, variator, coupling, clutch or freewheel. As an unknown, it is the part's load."""

    kind: str
    name: str


Unknown = str | LoadedPart
"""The external effort on a link, by the link's name; or the load in a part."""

Efforts = Mapping[Unknown, Fraction]

BATTERY = LoadedPart("battery", "")
"""The unknown for the power drawn from the battery, as effort × speed."""

WATTS = PI / 30
"""The watts in one unit of effort × speed, which is 1 N·m at 1 rpm."""


def effort_unit(train: Train, *links: str) -> Fraction | int:
    """The effort of 1 N·m on these links, or of 1 N if they slide."""
    if any(link in train.links and train.links[link].slides for link in links):
        return 1 / (1000 * WATTS)
    return 1


def sign(value: Fraction | int | None) -> int:
    """1, −1, or 0 for zero and for an unknown value."""
    if not value:
        return 0
    return 1 if value.numerator > 0 else -1
