"""A train put together, as seen along its axes: one assembly for each carrier of each stage.

`assembling` gives the place of every copy of every gear, and `phases` gives the angle at which
each is in mesh. Each assembly has its own origin, on the axis that its planets stand round.
Lengths are in mm, or in modules where no module is given.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearnet.machine.seating import Seating
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.train.train import Train


class Wheel(NamedTuple):
    """One copy of a gear."""

    gear: str
    copy: int
    at: complex
    """Its centre, as x + y·i."""


@dataclass(frozen=True)
class Assembly:
    """Meshes on parallel axes that stand still in one carrier; or one rack and its pinion."""

    geometry: StageGeometry
    carrier: str
    meshes: tuple[str, ...]
    seating: Seating
    open_meshes: tuple[str, ...] = ()
    """The selectable meshes that are not engaged."""
    pinion: str | None = None
    """If its one mesh is that of a rack, the other gear. This is at the origin, above the rack."""

    @property
    def train(self) -> Train:
        return self.geometry.train

    @property
    def gears(self) -> tuple[str, ...]:
        return gears_of(self.train, self.meshes)

    @property
    def acting_meshes(self) -> tuple[str, ...]:
        return tuple(mesh for mesh in self.meshes if mesh not in self.open_meshes)

    def wheels(self, gear: str) -> list[Wheel]:
        """Each copy of a gear."""
        axis = self.train.mechanism.axes.of_gear[gear]
        return [Wheel(gear, copy, at) for copy, at in enumerate(self.seating.seats[axis])]

    def pairs(self, mesh: str) -> list[tuple[Wheel, Wheel]]:
        """Each copy of a mesh, with the gears in the mesh's own order."""
        first_gear, second_gear = self.train.meshes[mesh].gears
        firsts = self.wheels(first_gear)
        seconds = self.wheels(second_gear)
        pairs = []
        for copy in range(max(len(firsts), len(seconds))):
            # A sun or a ring has one copy, which meshes with every planet.
            pairs.append((firsts[copy % len(firsts)], seconds[copy % len(seconds)]))
        return pairs

    def is_planet(self, link: str) -> bool:
        """Whether a link is a planet or a star of this assembly's own carrier."""
        mechanism = self.train.mechanism
        if link not in mechanism.planets:
            return False
        body = mechanism.bearings.body
        return body[mechanism.planets[link].carrier] == body[self.carrier]


def gears_of(train: Train, meshes: Sequence[str]) -> tuple[str, ...]:
    """The gears of some meshes, each named once."""
    gears: list[str] = []
    for mesh in meshes:
        gears += train.meshes[mesh].gears
    return tuple(dict.fromkeys(gears))
