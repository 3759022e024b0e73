"""Whether two things can touch as the machine turns.

Everything that turns about an axis sweeps a ring-shaped zone. Two zones can touch if they share
some height, and if the distance between their axes ever lets their rings overlap. Axes that one
link holds keep their distance. Otherwise a chain of arms joins them, one for each carrier in
between, and since the arms can stand at any angles, the distance can be anything that they reach.
"""

import math
from functools import cached_property
from itertools import product
from typing import NamedTuple

from gearnet.machine.parts.plan import AxisPlan
from gearnet.model.parts import FRAME

EPSILON = 1e-7  # mm

_ROOM_FOR_WALLS = 8  # modules for each gear: a rim or a plate, and a drum
_CORNERS = (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)


class Interval(NamedTuple):
    """Radii, heights or distances from `low` to `high`."""

    low: float
    high: float

    def overlaps(self, other: "Interval") -> bool:
        return self.low < other.high - EPSILON and other.low < self.high - EPSILON

    def including(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    @property
    def size(self) -> float:
        return self.high - self.low

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


class Footprint(NamedTuple):
    """The ring that something sweeps round each copy of an axis."""

    axis: str
    radii: Interval
    offset: complex = 0j
    """From the axis to the ring's centre. A rack counts as a part of a very large ring."""


class _Arm(NamedTuple):
    """One step on the way from an axis to the frame."""

    holder: tuple[str, int]
    """A rigid body, and which copy of it."""
    point: complex
    """The place in that body on which the way arrives."""
    length: float
    """From that place to the body's own axis."""


class Clearances:
    """The distances between the axes of a plan."""

    def __init__(self, plan: AxisPlan) -> None:
        self._plan = plan
        self._known: dict[tuple[str, complex, str, complex], set[Interval]] = {}

    def axes_near(self, axis: str) -> list[str]:
        """The axes whose parts could come near those of one axis, which is itself among them."""
        return self._near[self._fixed_centre(axis)]

    def _fixed_centre(self, axis: str) -> str:
        while (centre := self._plan.orbit_centre(axis)) is not None:
            axis = centre
        return axis

    @cached_property
    def _near(self) -> dict[str, list[str]]:
        """Each fixed axis, with all that it carries round, fits in a square.

        The squares are entered in a grid, so that a long train needs no test of every pair.
        """
        plan = self._plan
        carried: dict[str, list[str]] = {}
        for axis in plan.seats:
            carried.setdefault(self._fixed_centre(axis), []).append(axis)
        reaches = {centre: self._room_for(axes) for centre, axes in carried.items()}
        size = 2 * max([1.0, *reaches.values()])
        with_racks = {plan.cluster[plan.axis_of(rack)] for rack in plan.racks}
        cells_of: dict[str, list[tuple[str, int, int]]] = {centre: [] for centre in carried}
        in_cell: dict[tuple[str, int, int], list[str]] = {}
        for centre, cells in cells_of.items():
            cluster = plan.cluster[centre]
            for seat, corner in product(plan.seats[centre], _CORNERS):
                # A rack reaches everywhere, so its cluster has only one cell.
                point = 0j if cluster in with_racks else (seat + corner * reaches[centre]) / size
                cells.append((cluster, math.floor(point.real), math.floor(point.imag)))
            for cell in dict.fromkeys(cells):
                in_cell.setdefault(cell, []).extend(carried[centre])
        near = {}
        for centre, cells in cells_of.items():
            near[centre] = list(dict.fromkeys(axis for cell in cells for axis in in_cell[cell]))
        return near

    def _room_for(self, axes: list[str]) -> float:
        """A radius round a fixed axis that holds the gears on some axes, and any rim and drums."""
        plan = self._plan
        reach = 0.0
        walls = 0.0
        for axis in axes:
            orbit = sum(arm.length for arm in self._arms(axis, 0, 0j))
            for name in plan.gears_on_axis.get(axis, ()):
                gear = plan.gears.get(name)
                if gear is not None and gear.teeth:
                    reach = max(reach, orbit + gear.outer_radius)
                    walls += _ROOM_FOR_WALLS * gear.module
        return reach + walls

    def touch(self, first: Footprint, second: Footprint) -> bool:
        """Whether two things would touch if they stood at the same height."""
        blocked = self.blocked_radii(first.axis, second, first.offset)
        return any(first.radii.overlaps(radii) for radii in blocked)

    def blocked_radii(self, axis: str, other: Footprint, offset: complex = 0j) -> list[Interval]:
        """The radii round an axis through which something else passes."""
        blocked = []
        for apart in self._distances(axis, offset, other.axis, other.offset):
            nearest = max(0.0, apart.low - other.radii.high, other.radii.low - apart.high)
            blocked.append(Interval(nearest, apart.high + other.radii.high))
        return blocked

    def farthest(self, axis: str) -> float:
        """The greatest distance of any copy of an axis from the origin of its cluster."""
        distances = []
        for copy in range(len(self._plan.seats[axis])):
            arms = self._arms(axis, copy, 0j)
            distances.append(sum(arm.length for arm in arms) + abs(arms[-1].point))
        return max(distances)

    def _distances(
        self, first: str, first_offset: complex, second: str, second_offset: complex
    ) -> set[Interval]:
        """The least and greatest distance for each pair of copies of two axes."""
        key = first, first_offset, second, second_offset
        if key not in self._known:
            seats = self._plan.seats
            firsts = [self._arms(first, k, first_offset) for k in range(len(seats[first]))]
            seconds = [self._arms(second, k, second_offset) for k in range(len(seats[second]))]
            self._known[key] = {_reach(one, other) for one in firsts for other in seconds}
        return self._known[key]

    def _arms(self, axis: str, copy: int, offset: complex) -> list[_Arm]:
        plan = self._plan
        arms = []
        point = plan.seats[axis][copy] + offset
        while (centre := plan.orbit_centre(axis)) is not None:
            copy = copy * len(plan.seats[centre]) // len(plan.seats[axis])
            body = plan.train.mechanism.bearings.body[plan.holder(axis)]
            arms.append(_Arm((body, copy), point, abs(point - plan.seats[centre][copy])))
            axis, point = centre, plan.seats[centre][copy]
        return [*arms, _Arm((FRAME, -1), point, 0.0)]


def _reach(first: list[_Arm], second: list[_Arm]) -> Interval:
    """The distances between the ends of two chains of arms. Both chains start at the frame."""
    holders = [arm.holder for arm in second]
    one = next(index for index, arm in enumerate(first) if arm.holder in holders)
    other = holders.index(first[one].holder)
    lengths = [arm.length for arm in first[:one] + second[:other]]
    lengths.append(abs(first[one].point - second[other].point))
    total = sum(lengths)
    return Interval(round(max(2 * max(lengths) - total, 0.0), 9), round(total, 9))
