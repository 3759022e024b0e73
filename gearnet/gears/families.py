"""The class that serves each family of meshes. A new family is one new entry in `_FAMILIES`."""

from collections.abc import Iterable

from gearnet.gears.bevel import BevelMesh, HypoidMesh
from gearnet.gears.cycloidal import CycloidalMesh
from gearnet.gears.cylindrical.mesh import CylindricalMesh, RackMesh
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import MeshGeometry
from gearnet.gears.pulley import BeltMesh
from gearnet.gears.worm import ScrewMesh, WormMesh
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS

_FAMILIES: dict[str, type[MeshGeometry]] = {
    "cylindrical": CylindricalMesh,
    "rack": RackMesh,
    "bevel": BevelMesh,
    "hypoid": HypoidMesh,
    "worm": WormMesh,
    "crossed": MeshGeometry,
    "screw": ScrewMesh,
    "cycloidal": CycloidalMesh,
    "pulley": BeltMesh,
}
"""A gear that has meshes of several families belongs to the first of them."""

_PRECEDENCE = list(_FAMILIES.values())


def mesh_class(train: Description, name: str) -> type[MeshGeometry]:
    mesh = train.meshes[name]
    family = KINDS[mesh.kind].family
    if family == "rack" and any(train.gears[gear].pitch for gear in mesh.gears):
        return BeltMesh  # a `pitch` shows that the rack is a straight run of belt
    return _FAMILIES[family]


def gear_class(train: Description, name: str, meshes: Iterable[str]) -> type[GearGeometry]:
    """The class of a gear that has these meshes."""
    mesh = min(meshes, key=lambda mesh: _PRECEDENCE.index(mesh_class(train, mesh)))
    first, second = train.meshes[mesh].gears
    mate = second if name == first else first
    return mesh_class(train, mesh).gear_class(train.gears[name], train.gears[mate], name == first)
