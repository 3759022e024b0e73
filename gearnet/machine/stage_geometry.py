"""The gears and meshes of one stage with their sizes, for one train or for arrays of candidates.

A geometry takes its profile shifts as they are handed to it. `profile_shifts` resolves them.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

from gearnet.algebra.numeric import Value, at_least, greatest, least
from gearnet.frozen import FrozenDict
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.mesh import CylindricalMesh, InvoluteMesh
from gearnet.gears.cylindrical.outline import outline
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import MeshGeometry, ParallelMesh
from gearnet.machine.stages import Planets, Span, Stage

TOLERANCE = 0.005
"""In modules: how far two centre distances may differ and still agree."""

_EPSILON = 1 + 1e-9  # a factor that lets figures pass which are equal but for rounding

Subject = TypeVar("Subject", bound=Hashable)
Fact = TypeVar("Fact")


class FreeModule(NamedTuple):
    """The size of the teeth of a gear for which the train gives no module."""

    scale: float
    """Its module, as a multiple of that of the gear `unit`."""
    unit: str


class Changes(NamedTuple):
    """Numbers or arrays that replace the train's own values."""

    teeth: Mapping[str, Any] = FrozenDict()
    modules: Mapping[str, Any] = FrozenDict()
    planet_counts: Mapping[str, Any] = FrozenDict()
    """By the first link of each group of planets."""
    uneven: bool = False
    """Whether planets stand at the places that assemble and lie nearest to equal spacing."""
    free_modules: Mapping[str, FreeModule] = FrozenDict()
    """The sizes of gears without a module. Any other such gear has a module of 1."""


NO_CHANGES = Changes()


class StageGeometry:
    """Lengths are in mm, or in modules where no module is given."""

    def __init__(
        self, stage: Stage, changes: Changes = NO_CHANGES, shifts: Mapping[str, Any] | None = None
    ) -> None:
        """Without `shifts`, each gear has the one that the file gives it, or none."""
        self.stage = stage
        self.train = train = stage.train
        self.changes = changes
        if shifts is None:
            shifts = {gear: float(train.gears[gear].shift or 0) for gear in stage.gears}
        self.shifts: Mapping[str, Value] = shifts
        self.as_written: StageGeometry | None = None
        """If shifts had to be chosen to make the stage coaxial, its geometry without them."""
        self.known: dict[tuple[str, Hashable], Any] = {}
        self.gears = {name: self._gear(name) for name in stage.gears}
        self.meshes: dict[str, MeshGeometry] = {}
        for name, mesh_class in stage.mesh_classes.items():
            mesh = train.meshes[name]
            first, second = mesh.gears
            self.meshes[name] = mesh_class(name, mesh, self.gears[first], self.gears[second])
        if train.shorten_tips:
            self._shorten_tips()

    def _gear(self, name: str) -> GearGeometry:
        part = self.train.gears[name]
        changes = self.changes
        if name in changes.modules:
            module = changes.modules[name]
        elif name in changes.free_modules:
            module = changes.free_modules[name].scale
        else:
            module = float(part.module or 1)
        is_sized = part.module is not None or name in changes.modules
        teeth = changes.teeth.get(name, part.teeth or 0)
        return self.stage.gear_classes[name](name, part, teeth, module, is_sized, self.shifts[name])

    def _shorten_tips(self) -> None:
        """Each gear loses the clearance of its worst mesh."""
        for mesh in self.cylindrical_meshes.values():
            for gear in (mesh.pinion, mesh.wheel):
                gear.tip_shortening = at_least(mesh.lost_clearance, gear.tip_shortening)

    def with_shifts(self, shifts: Mapping[str, Any]) -> "StageGeometry":
        return StageGeometry(self.stage, self.changes, shifts)

    @cached_property
    def cylindrical_gears(self) -> dict[str, CylindricalGear]:
        """The spur and helical gears, which include a rack's pinion."""
        return {k: gear for k, gear in self.gears.items() if isinstance(gear, CylindricalGear)}

    @cached_property
    def cylindrical_meshes(self) -> dict[str, CylindricalMesh]:
        """The meshes whose centre distance a profile shift can change."""
        return {k: mesh for k, mesh in self.meshes.items() if isinstance(mesh, CylindricalMesh)}

    @cached_property
    def involute_meshes(self) -> dict[str, InvoluteMesh]:
        """The pairs of spur or helical gears and the racks, where both flanks are known."""
        found = {}
        for name, mesh in self.meshes.items():
            if isinstance(mesh, InvoluteMesh) and mesh.has_flanks:
                found[name] = mesh
        return found

    @cached_property
    def parallel_meshes(self) -> dict[str, ParallelMesh]:
        return {k: mesh for k, mesh in self.meshes.items() if isinstance(mesh, ParallelMesh)}

    @cached_property
    def spans(self) -> dict[Span, list[ParallelMesh]]:
        """The meshes that fix the distance between each two axes."""
        spans = {}
        for span, names in self.stage.spans.items():
            spans[span] = [self.parallel_meshes[name] for name in names]
        return spans

    def sized(self, *gears: str) -> bool:
        """Whether lengths on these gears are in mm."""
        return all(self.gears[gear].is_sized for gear in gears)

    def comparable(self, *gears: str) -> bool:
        """Whether lengths on these gears are all in the same unit."""
        units: set[str | None] = set()
        for gear in gears:
            if self.gears[gear].is_sized:
                units.add(None)
            elif gear in self.changes.free_modules:
                units.add(self.changes.free_modules[gear].unit)
            else:
                units.add("")
        return len(units) == 1

    def count(self, planets: Planets) -> int:
        count: int = self.changes.planet_counts.get(planets.links[0], planets.count)
        return count

    def apart(self, first: str, second: str) -> Value | None:
        """The distance between two axes, if a mesh fixes it."""
        if first == second:
            return 0.0
        meshes = self.spans.get(Span((first, second)))
        return axis_distance(meshes) if meshes else None

    def outline(self, name: str, phase: float, thinning: float, tolerance: float) -> list[complex]:
        """The teeth of a spur or helical gear. A ring's fillets leave room for its pinions."""
        return outline(self.cylindrical_gears[name], phase, thinning, tolerance, self.reach(name))

    def reach(self, ring: str) -> float:
        """The radius to which the tips of a ring's pinions come; 0 for any other gear."""
        reach = 0.0
        if self.gears[ring].side < 0:
            for name in self.stage.meshes_of_gear[ring]:
                mesh = self.meshes[name]
                reach = at_least(mesh.distance + mesh.pinion.tip_radius, reach)
        return reach


def axis_distance(meshes: Sequence[ParallelMesh]) -> Value:
    """The distance between the two axes that some meshes join.

    Where they differ, a given distance counts first, then an external mesh, and then the largest.
    """
    if len(meshes) == 1:
        return meshes[0].distance

    def trust(mesh: ParallelMesh) -> tuple[bool, bool, int]:
        return mesh.is_sized, mesh.stated_distance is not None, mesh.wheel.side

    most = max(map(trust, meshes))
    return greatest(mesh.distance for mesh in meshes if trust(mesh) == most)


def tolerance(meshes: Sequence[MeshGeometry]) -> Value:
    """How far the centre distances of some meshes may differ."""
    return least(mesh.pinion.module for mesh in meshes) * TOLERANCE * _EPSILON


def remembered(
    derive: Callable[[StageGeometry, Subject], Fact],
) -> Callable[[StageGeometry, Subject], Fact]:
    """Make a geometry work out a fact only once for each subject, such as a group of planets."""
    name = derive.__qualname__

    @wraps(derive)
    def recall(geometry: StageGeometry, subject: Subject) -> Fact:
        if (name, subject) not in geometry.known:
            geometry.known[name, subject] = derive(geometry, subject)
        fact: Fact = geometry.known[name, subject]
        return fact

    return recall
