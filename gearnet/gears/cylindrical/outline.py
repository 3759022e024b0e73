"""The true outline of teeth in the plane of rotation. Points are complex numbers.

An external tooth is what the cutter of `cutter.py` leaves: root circle, fillet or undercut,
involute and tip circle. A ring's flank is an involute, and a radial line inside its base circle.
Its cutter is not known, so its fillet is an arc with the radius of the basic rack's. A rack has the
basic profile. Each curve is halved again and again until its chords lie within a tolerance of it.
"""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

from gearnet.algebra.numeric import bisect
from gearnet.gears.cylindrical.cutter import ADDENDUM, TIP_ROUND
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.involute import angle_of_involute, involute

_THINNEST = 0.002  # the least half thickness of a tooth or gap, as an angle times the teeth
_LEAST_FILLET = 0.02  # in modules; a smaller one is left out
_LONG_TIP = 1e-3  # in modules, beyond the standard addendum
_MOST_HALVINGS = 12
_MOST_RACK_TEETH = 60  # on each side of the pinion
RACK_BACK = 3.5
"""In modules: how far the back of a rack lies behind its datum line."""

Curve = Callable[[float], complex]


def outline(
    gear: CylindricalGear, phase: float, thinning: float, tolerance: float, reach: float = 0.0
) -> list[complex]:
    """A gear about the origin, with a tooth (of a ring, a gap) centred on the angle `phase`.

    The points run anticlockwise, and no chord is more than `tolerance` modules from the true
    outline. Each tooth is thinner by `thinning` along the reference circle. The fillets of a ring
    stay outside the radius `reach`, to which the tips of its pinions come.
    """
    teeth = gear.teeth
    module = gear.module
    off_each_flank = thinning / 2 / gear.radius
    if gear.side > 0:
        flank = _external_flank(gear, off_each_flank, tolerance * module)
    else:
        flank = _internal_flank(gear, off_each_flank, tolerance * module, reach)
    rising = [point.conjugate() for point in flank]
    falling = flank[::-1]
    top = _arc(rising[-1], falling[0], tolerance * module)
    bottom = _arc(falling[-1], rising[0] * cmath.rect(1, math.tau / teeth), tolerance * module)
    tooth = [*rising, *top, *falling, *bottom]
    points = []
    for index in range(teeth):
        turn = cmath.rect(1, phase + math.tau * index / teeth)
        points += [point * turn for point in tooth]
    return points


def _external_flank(gear: CylindricalGear, thinning: float, tolerance: float) -> list[complex]:
    """The upper flank of a tooth on the real axis, from the root to the tip."""
    cutter = gear.cutter
    teeth = gear.teeth
    module = gear.module
    shift = gear.shift
    base = gear.base_radius
    to_gap = math.pi / teeth - thinning
    at_base = to_gap - cutter.gap_angle(teeth, shift, 0.0)
    tip = min(gear.tip_radius, _radius_at(base, at_base))  # pointed teeth end early

    def fillet(slope: float) -> complex:
        point = cutter.fillet_point(teeth, shift, slope)
        return _point(point.radius * module, to_gap - point.angle, teeth)

    last_slope = cutter.normal
    if shift < gear.least_shift:
        last_slope = cutter.form_slope(teeth, shift)
    form = abs(fillet(last_slope))
    if form >= tip:  # no involute is left
        last_slope = bisect(lambda slope: abs(fillet(slope)) < tip, last_slope, math.pi / 2, 30)
        return _chords(fillet, math.pi / 2, last_slope, tolerance)
    flank = _involute(base, at_base, teeth, form, tip, tolerance)
    return _chords(fillet, math.pi / 2, last_slope, tolerance) + flank[1:]


def _internal_flank(
    gear: CylindricalGear, thinning: float, tolerance: float, reach: float
) -> list[complex]:
    """The upper flank of a ring's gap, outwards. The gap has the shape of an external tooth."""
    cutter = gear.cutter
    teeth = gear.teeth
    base = gear.base_radius
    width = math.pi / 2 - 2 * gear.shift * math.tan(cutter.normal)
    at_base = width / teeth + involute(cutter.transverse) + thinning
    root = min(gear.root_radius, _radius_at(base, at_base))
    tip = gear.tip_radius
    if at_base > math.pi / teeth:  # the ring's teeth may be pointed
        tip = max(tip, _radius_at(base, at_base - math.pi / teeth))
    inner = min(max(tip, base), root)
    fillet = _largest_ring_fillet(gear, at_base, max(inner, reach), root)
    if fillet is None:
        flank = _involute(base, at_base, teeth, inner, root, tolerance)
    else:
        flank = _involute(base, at_base, teeth, inner, abs(fillet.start), tolerance)
        flank += _chords(fillet.point, 0.0, 1.0, tolerance)[1:]
    if tip < base:
        return [_point(tip, at_base, teeth), *flank]
    return flank


class _Fillet(NamedTuple):
    """An arc from a ring's flank to its root circle, which touches both."""

    centre: complex
    start: complex

    def point(self, part: float) -> complex:
        spoke = self.start - self.centre
        return self.centre + spoke * cmath.rect(1, part * cmath.phase(self.centre / spoke))


def _largest_ring_fillet(
    ring: CylindricalGear, at_base: float, reach: float, root: float
) -> _Fillet | None:
    """The fillet of the basic rack's radius, or a smaller one where that has no room.

    It must stay in its half of the gap, and beyond the reach of every pinion's tips.
    """
    base = ring.base_radius
    module = ring.module

    def fillet(radius: float) -> _Fillet:
        # The centre lies on a normal of the involute, and each normal touches the base circle.
        to_centre = math.sqrt(max((root - radius) ** 2 - base**2, 0))
        to_flank = to_centre + radius
        towards_base = cmath.rect(1, at_base - to_flank / base)
        return _Fillet(
            complex(base, to_centre) * towards_base, complex(base, to_flank) * towards_base
        )

    def is_too_large(radius: float) -> bool:
        centre, start = fillet(radius)
        has_no_room = cmath.phase(centre) < _THINNEST / ring.teeth
        return has_no_room or abs(start) < reach or root - radius < base

    radius = TIP_ROUND * module
    if is_too_large(radius):
        radius = bisect(is_too_large, 0.0, radius, 20)
    return fillet(radius) if radius >= _LEAST_FILLET * module else None


def _radius_at(base: float, angle: float) -> float:
    """The radius at which an involute has gone through an angle."""
    if angle <= 0:
        return base
    return base / math.cos(angle_of_involute(angle))


def _point(radius: float, half_angle: float, teeth: int) -> complex:
    """A point of a flank, kept off the next flank so that the outline never touches itself."""
    half_angle = min(max(half_angle, _THINNEST / teeth), (math.pi - _THINNEST) / teeth)
    return cmath.rect(radius, half_angle)


def _involute(
    base: float, at_base: float, teeth: int, inner: float, outer: float, tolerance: float
) -> list[complex]:
    def point(radius: float) -> complex:
        return _point(radius, at_base - involute(math.acos(min(base / radius, 1))), teeth)

    return _chords(point, inner, outer, tolerance)


def _arc(start: complex, end: complex, tolerance: float) -> list[complex]:
    """The points that an arc about the origin needs between its two ends."""
    angle = (cmath.phase(end) - cmath.phase(start)) % math.tau
    return _chords(lambda turn: start * cmath.rect(1, turn), 0.0, angle, tolerance)[1:-1]


def _chords(
    curve: Curve, start: float, end: float, tolerance: float, halvings: int = 0
) -> list[complex]:
    """Points of a curve, both ends included, whose chords stay within the tolerance."""
    first, last = curve(start), curve(end)
    between = (curve(start + (end - start) * eighth / 8) for eighth in range(1, 8))
    error = max(_distance_from_chord(point, first, last) for point in between)
    # The margin covers the error between the points that were tried.
    if not error > 0.9 * tolerance or halvings == _MOST_HALVINGS:
        return [first, last]
    middle = (start + end) / 2
    first_half = _chords(curve, start, middle, tolerance, halvings + 1)
    return first_half + _chords(curve, middle, end, tolerance, halvings + 1)[1:]


def _distance_from_chord(point: complex, first: complex, last: complex) -> float:
    if first == last:
        return abs(point - first)
    along = min(max(((point - first) / (last - first)).real, 0), 1)
    return abs(point - first - along * (last - first))


def rack_outline(pinion: CylindricalGear, thinning: float, tolerance: float) -> list[complex]:
    """A length of rack below a pinion that is at the origin and points a tooth straight down.

    `thinning` and `tolerance` are as for `outline`.
    """
    cutter = pinion.cutter
    module = pinion.module
    radius = pinion.radius
    pitch = pinion.pitch
    datum = -radius - pinion.shift * module

    def fillet(slope: float) -> complex:
        across, depth = cutter.round_point(slope)  # a gap has the shape of the cutter's tooth
        return complex(across * module + thinning / 2, datum - depth * module)

    height = min(ADDENDUM, cutter.depth) * module
    at_tip = pitch / 4 + height * math.tan(cutter.transverse) + thinning / 2
    right = _chords(fillet, math.pi / 2, cutter.normal, tolerance * module)
    if pinion.depth_in_rack > (ADDENDUM + _LONG_TIP) * module:  # it would run into a fillet
        at_root = pitch / 4 - cutter.depth * module * math.tan(cutter.transverse) + thinning / 2
        right = [complex(max(at_root, _THINNEST * module), datum - cutter.depth * module)]
    right.append(complex(min(at_tip, pitch / 2), datum + height))
    left = [-point.conjugate() for point in reversed(right)]

    each_way = min(math.ceil(1.5 * radius / pitch), _MOST_RACK_TEETH)
    points = []
    for index in range(-each_way, each_way):
        points += [point + index * pitch for point in right]
        points += [point + (index + 1) * pitch for point in left]
    back = datum - RACK_BACK * module
    return [complex(points[0].real, back), *points, complex(points[-1].real, back)]
