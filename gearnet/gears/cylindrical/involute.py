"""The involute function, after ISO 21771. Angles are in radians."""

import math

from gearnet.algebra.numeric import Value, atan, cbrt, positive, tan

_NEWTON_STEPS = 6  # enough for full precision at every pressure angle


def involute(angle: Value) -> Value:
    return tan(angle) - angle


def angle_of_involute(value: Value) -> Value:
    """The inverse of `involute`, or NaN unless the value is positive.

    Newton's method on t − atan t, which is convex, converges from the series' first term.
    """
    value = positive(value)
    tangent = cbrt(3 * value) + value
    for _ in range(_NEWTON_STEPS):
        tangent = tangent - (tangent - atan(tangent) - value) * (1 + 1 / tangent**2)
    return atan(tangent)


def transverse_angle(normal: float, helix: float) -> float:
    """The pressure angle in the plane of rotation."""
    return math.atan(math.tan(normal) / math.cos(helix))
