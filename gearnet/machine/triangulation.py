"""Placing axes in a plane so that the centre distance of every mesh is kept.

The axes are placed one at a time. The next is always the one that meshes with the most axes that
are already placed, since it has the least freedom:

- With two or more placed mates, it stands where the circles round the first two cross.
- With one placed mate, it goes straight on. But if it is the third corner of a loop of four
  meshes, it is bent round far enough that the fourth corner can close the loop.

Of the places that suit all of its meshes, it takes the one farthest from the other axes, so that
gears overlap as little as they can. Points are complex numbers, x + y·i.
"""

import cmath
import math
from collections import deque
from collections.abc import Mapping, Sequence
from typing import NamedTuple

Distances = Mapping[str, Mapping[str, float]]
"""For each axis, how far it is from each axis that it meshes with."""

_DISTANCE_TOLERANCE = 2e-3
"""The fraction by which a centre distance may be missed. It is too small to see."""

USUAL_OPENING = 2 / 3
"""This keeps a loop of four meshes open, and flattens no triangle."""

_LOOKED_BACK = 24
"""How many of the latest axes a new one keeps away from, so that a long row takes linear time."""

_TIE_DIGITS = 6
"""Two places are equally good if they agree to this many decimals. The first is then taken."""


class UnbuildableError(ValueError):
    """Gears cannot be put together. The message is a clause that says why."""


class _Locus(NamedTuple):
    """The places at which an axis meshes with one mate."""

    centre: complex
    radius: float

    def passes_through(self, point: complex) -> bool:
        error = abs(point - self.centre) - self.radius
        return abs(error) <= _DISTANCE_TOLERANCE * self.radius


def triangulate(
    origin: str, axes: Sequence[str], distances: Distances, opening: float = USUAL_OPENING
) -> dict[str, complex]:
    """The place of each of `axes`, with the axis `origin` at 0 and the first placed on the x axis.

    Every axis must be joined to `origin` through meshes. A loop of four meshes can flex, and
    `opening` sets its diagonal, from 0 for the shortest to 1 for the longest.
    """
    placed = {origin: 0j}
    latest = deque([0j], _LOOKED_BACK)
    number = {axis: index for index, axis in enumerate(axes)}
    reached = {axis for axis in distances[origin] if axis in number}

    def constraint(axis: str) -> tuple[int, bool, int]:
        placed_mates = [mate for mate in distances[axis] if mate in placed]
        return len(placed_mates), origin in placed_mates, -number[axis]

    def clearance(point: complex) -> float:
        # The square root makes a near neighbour count for more than a far one.
        return round(sum(abs(point - other) ** 0.5 for other in latest), _TIE_DIGITS)

    while reached:
        axis = max(reached, key=constraint)
        places = _possible_places(axis, placed, distances, opening)
        if not places:
            raise UnbuildableError(f"no place was found where {axis} suits all of its meshes")
        placed[axis] = max(places, key=clearance)
        latest.append(placed[axis])
        reached.remove(axis)
        reached.update(mate for mate in distances[axis] if mate in number and mate not in placed)
    del placed[origin]
    return placed


def _possible_places(
    axis: str, placed: Mapping[str, complex], distances: Distances, opening: float
) -> list[complex]:
    """The places worth trying at which an axis meshes with all of its placed mates."""
    mates = [mate for mate in distances[axis] if mate in placed]
    circles = [_Locus(placed[mate], distances[axis][mate]) for mate in mates]
    if len(circles) > 1:
        candidates = _crossings(circles[0], circles[1])
    else:
        candidates = _places_beside(mates[0], axis, placed, distances, opening)
    places = []
    for point in candidates:
        if all(circle.passes_through(point) for circle in circles):
            places.append(point)
    return places


def _places_beside(
    mate: str, axis: str, placed: Mapping[str, complex], distances: Distances, opening: float
) -> list[complex]:
    """Places for an axis that has only one placed mate."""
    circle = _Locus(placed[mate], distances[axis][mate])
    if len(placed) == 1:
        return [complex(circle.radius)]
    diagonal = _diagonal_of_loop(mate, axis, placed, distances, opening)
    if diagonal is not None:
        return _crossings(circle, diagonal)
    outwards = 1 + 0j
    if circle.centre:
        outwards = circle.centre / abs(circle.centre)
    straight_on = circle.radius * outwards
    return [circle.centre + straight_on * turn for turn in (1, 1j, -1j)]


def _diagonal_of_loop(
    mate: str, axis: str, placed: Mapping[str, complex], distances: Distances, opening: float
) -> _Locus | None:
    """Where `axis` must stand so that a loop mate – axis – bridge – end can close, if there is one.

    `mate` and `end` are placed, and `bridge` is not. The diagonal from `axis` to `end` cuts the
    loop into two triangles, and each of them limits its length.
    """
    to_mate = distances[axis][mate]
    for bridge, to_bridge in distances[axis].items():
        if bridge in placed:
            continue
        for end, bridge_to_end in distances[bridge].items():
            if end not in placed or end == mate:
                continue
            mate_to_end = abs(placed[end] - placed[mate])
            shortest = max(abs(to_bridge - bridge_to_end), abs(mate_to_end - to_mate))
            longest = min(to_bridge + bridge_to_end, mate_to_end + to_mate)
            return _Locus(placed[end], shortest + opening * (longest - shortest))
    return None


def _crossings(first: _Locus, second: _Locus) -> list[complex]:
    """The points of the first circle where the second crosses it, or comes nearest to it."""
    between = second.centre - first.centre
    gap = abs(between)
    if not gap:
        return [first.centre + first.radius]
    cosine = (first.radius**2 + gap**2 - second.radius**2) / (2 * first.radius * gap)
    angle = math.acos(max(-1, min(1, cosine)))
    direction = between / gap
    return [
        first.centre + direction * cmath.rect(first.radius, -angle),
        first.centre + direction * cmath.rect(first.radius, angle),
    ]
