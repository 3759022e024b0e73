"""Cycloidal and harmonic drives, in which a cam rolls one gear round the inside of another."""

from gearnet.algebra.numeric import Value
from gearnet.gears.mesh import ParallelMesh


class CycloidalMesh(ParallelMesh):
    """The module gives the two rolling circles, and so the eccentricity of the cam."""

    def shared_figures(self) -> dict[str, tuple[Value, Value]]:
        return self._shared_size()
