"""Toothed belts and chains. Their wheels may stand at any distance."""

from gearnet.algebra.numeric import Value
from gearnet.gears.mesh import MeshGeometry


class BeltMesh(MeshGeometry):
    """Two pulleys or sprockets; or one, with a straight run of belt that slides."""

    @property
    def description(self) -> str:
        return "a toothed belt or chain"

    @property
    def hunts(self) -> bool | None:
        return None

    def shared_figures(self) -> dict[str, tuple[Value, Value]]:
        return self._shared_size()
