"""The planes of a train that can be seen along an axis."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from gearnet.equations.conditions import open_meshes
from gearnet.machine.assembling import assemblies
from gearnet.machine.assembly import Assembly, Wheel, gears_of
from gearnet.machine.phases import timing
from gearnet.model.case import Case
from gearnet.train.train import Train


@dataclass(frozen=True)
class PanelPlane:
    """The meshes of one panel."""

    assembly: Assembly
    meshes: tuple[str, ...]
    phases: Mapping[Wheel, float]
    """The phases of the wheels whose involute teeth are in mesh."""
    mistimed: tuple[str, ...] = ()
    """The meshes in which teeth meet teeth."""

    @property
    def pinion(self) -> str | None:
        """If the plane is that of a rack or a straight run of belt, the gear that rolls on it."""
        return self.assembly.pinion

    @property
    def gears(self) -> tuple[str, ...]:
        return gears_of(self.assembly.train, self.meshes)

    @property
    def round_gears(self) -> list[str]:
        """The gears, without any rack."""
        return [gear for gear in self.gears if self.assembly.geometry.gears[gear].teeth]

    @property
    def wheels(self) -> list[Wheel]:
        """Every copy of every gear."""
        wheels = []
        for gear in self.gears:
            wheels += self.assembly.wheels(gear)
        return wheels

    @property
    def has_straight_belt(self) -> bool:
        """Whether its pinion has a `pitch`, and so is a pulley or a sprocket."""
        return self.pinion is not None and self.assembly.train.gears[self.pinion].pitch is not None

    def is_out_of_mesh(self, gear: str) -> bool:
        """Whether all of a gear's meshes in this plane are open."""
        acting = [mesh for mesh in self.meshes if mesh not in self.assembly.open_meshes]
        return gear not in gears_of(self.assembly.train, acting)


class Planes(NamedTuple):
    """What the front view shows, and what it leaves out."""

    drawn: list[PanelPlane]
    """In the order of their first meshes."""
    omitted: dict[str, str]
    """For every other mesh, a clause that says why it is left out."""


def find_planes(train: Train, case: Case) -> Planes:
    drawn = []
    built, omitted, _ = assemblies(train, open_meshes(train, case))
    for assembly in built:
        drawn += _planes_of(assembly)
    order = list(train.meshes)
    drawn.sort(key=lambda plane: order.index(plane.meshes[0]))
    return Planes(drawn, omitted)


def _planes_of(assembly: Assembly) -> list[PanelPlane]:
    timed = timing(assembly)
    phases = timed.phases
    if assembly.pinion is not None:
        return [PanelPlane(assembly, assembly.meshes, phases)]
    found = []
    for coplanar in assembly.geometry.stage.planes:
        meshes = tuple(mesh for mesh in assembly.meshes if mesh in coplanar)
        if meshes:
            mistimed = tuple(mesh for mesh in timed.mistimed if mesh in meshes)
            found.append(PanelPlane(assembly, meshes, phases, mistimed))
    return found
