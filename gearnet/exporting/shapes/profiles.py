"""The toothed outline of a gear in the plane of rotation, from the geometry that `check` uses."""

import math

import numpy as np
from numpy.typing import NDArray

from gearnet.gears.cylindrical.outline import rack_outline
from gearnet.machine.parts.clearance import EPSILON
from gearnet.machine.parts.parts import PlacedGear
from gearnet.machine.parts.relief import Flank, half_tooth

TOLERANCE = 0.002
"""In modules: how far a chord may lie from its curve. A helix may add as much again."""

_FEWEST_SIDES = 32

Points = NDArray[np.complex128]


def profile(gear: PlacedGear, tolerance: float) -> Points:
    """The outline round the origin of its part, anticlockwise. That of a ring is its hole."""
    if gear.relief is not None:
        return _relieved(gear, gear.relief.flank, tolerance)
    thinning = gear.teeth.thinning
    if gear.rack is None:
        return np.array(gear.stage.outline(gear.name, gear.phase, thinning, tolerance))
    sample = rack_outline(gear.pinion, thinning, tolerance)
    below_pinion = _rack_of_length(sample, gear.pitch, gear.length) + gear.phase
    return below_pinion * rack_direction(gear)


def _relieved(gear: PlacedGear, near_tip: Flank, tolerance: float) -> Points:
    """The outline with a new flank near the tips."""
    own = half_tooth(gear.stage, gear.name, gear.teeth.thinning, tolerance)
    points = own.radii * np.exp(1j * own.angles)
    depths = np.abs(own.radii - own.radii[0])
    on_tip = (depths < EPSILON) & (own.angles < near_tip.angles[0] * 0.9)
    below = depths > np.ptp(near_tip.radii) + tolerance * gear.module
    new = near_tip.radii * np.exp(1j * near_tip.angles)
    half = np.concatenate([points[on_tip], new, points[below]])
    tooth = np.concatenate([half[-2:0:-1].conj(), half])
    count = gear.geometry.teeth
    first = gear.phase + (math.pi / count if gear.is_ring else 0)
    turns = np.exp(1j * (first + math.tau * np.arange(count) / count))
    return np.outer(turns, tooth).ravel()


def rack_direction(gear: PlacedGear) -> complex:
    """The way that a rack moves when its pinion turns anticlockwise."""
    assert gear.rack is not None
    return 1j * gear.rack.side


def _rack_of_length(sample: list[complex], pitch: float, length: float) -> Points:
    """One tooth of a sample, repeated. Both ends are in the middle of a gap, so racks can butt."""
    back, first = sample[0].imag, sample[1]
    first_gap = round(first.real / pitch - 0.25) * pitch
    tooth = np.array([point - first_gap for point in sample[1:-1]])
    tooth = tooth[tooth.real < pitch]
    count = max(math.ceil(length / pitch - EPSILON), 1)
    gaps = (np.arange(count + 1) - count // 2) * pitch
    teeth = (gaps[:-1, np.newaxis] + tooth).ravel()
    left = [complex(gaps[0], back), complex(gaps[0], first.imag)]
    right = [complex(gaps[-1], first.imag), complex(gaps[-1], back)]
    return np.concatenate([left, teeth, right])[::-1]


def circle(radius: float, tolerance: float) -> Points:
    """A polygon with its corners on a circle, and its sides within `tolerance` mm of it."""
    half_angle = math.acos(max(1 - tolerance / radius, 0))
    sides = max(4 * math.ceil(math.pi / half_angle / 4), _FEWEST_SIDES)
    corners: Points = np.exp(1j * np.linspace(0, math.tau, sides, endpoint=False))
    return radius * corners


def hole(radius: float, tolerance: float) -> Points:
    """A polygon whose sides touch a circle, so that a pin of that radius can turn in it."""
    corners = circle(radius, tolerance)
    return corners / math.cos(math.pi / len(corners))


def as_pairs(points: Points) -> NDArray[np.float64]:
    """Points as rows of x and y."""
    return np.column_stack([points.real, points.imag])
