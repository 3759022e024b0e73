"""The room that a stage needs."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from gearnet.algebra.numeric import Value, greatest, maximum
from gearnet.gears.gear import RoundGear
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import fixes_distance
from gearnet.model.parts import FRAME


class _GearsOnAxes(NamedTuple):
    """The gears on each axis, and the axes of the planets round it.

    It is a class because a nested function that calls itself would keep a search's arrays alive.
    """

    geometry: StageGeometry
    radii_on_axis: Mapping[str, Sequence[Value]]
    orbits_round_axis: Mapping[str, Sequence[str]]

    def reach(self, axis: str, inner_axes: tuple[str, ...] = ()) -> Value:
        """The radius of the gears on an axis, and of the planets round it."""
        farthest = greatest(self.radii_on_axis.get(axis, [0.0]))
        for orbit in self.orbits_round_axis.get(axis, ()):
            if orbit not in inner_axes:
                apart = self.geometry.apart(orbit, axis)
                if apart is None:
                    return math.nan
                farthest = maximum(farthest, apart + self.reach(orbit, (*inner_axes, axis)))
        return farthest


def outer_diameter(geometry: StageGeometry, gears: Collection[str] | None = None) -> Value:
    """The diameter of the circle that holds a stage's teeth as they move; NaN if it is unknown.

    A ring counts to its root circle. Gears on fixed axes count a pair at a time, since the graph
    does not say how further axes are folded. If `gears` are given, only those count.
    """
    train = geometry.train
    axes = train.mechanism.axes
    radii = _outer_radii(geometry, geometry.stage.gears if gears is None else gears)
    radii_on_axis = defaultdict(list)
    for gear, radius in radii.items():
        radii_on_axis[axes.of_gear[gear]].append(radius)
    orbits_round_axis = defaultdict(list)
    for group in geometry.stage.planets:
        for link in group.links:
            if link not in train.mechanism.directions.tilted and axes.of_link[link] != group.centre:
                orbits_round_axis[group.centre].append(axes.of_link[link])

    gears_on_axes = _GearsOnAxes(geometry, radii_on_axis, orbits_round_axis)
    diameters = [2 * gears_on_axes.reach(axis) for axis in radii_on_axis]
    for mesh in geometry.stage.meshes:
        first, second = geometry.meshes[mesh].gear_names
        is_fixed_pair = train.circuits[mesh].carrier == FRAME and fixes_distance(train, mesh)
        if is_fixed_pair and geometry.gears[second].side > 0 and first in radii:
            diameters.append(geometry.meshes[mesh].distance + radii[first] + radii[second])
    return greatest(diameters or [0.0])


def _outer_radii(geometry: StageGeometry, gears: Collection[str]) -> dict[str, Value]:
    """The radius of each gear whose size its teeth give, which leaves out racks and worms."""
    radii = {}
    for name in gears:
        if isinstance(geometry.gears[name], RoundGear):
            radii[name] = geometry.gears[name].outer_radius
    return radii
