"""Which trains must have their parts put together to know that they run.

Parts that pass the other rules can still fail in three ways: a loop of meshes does not close or is
out of phase, a gear that lies in several planes passes through another, or a relief leaves nothing
of a tip. The first two need a shape of train that most do not have, and the third needs tips that
run deep. Seeing that takes far less time than the putting together, and works on arrays.
"""

from collections.abc import Sequence

from gearnet.algebra.numeric import Flag, anywhere
from gearnet.algebra.partition import Partition
from gearnet.gears.cylindrical.fillet import fillet_depth, reaches_fillet
from gearnet.gears.cylindrical.interference import interferences
from gearnet.gears.cylindrical.mesh import CylindricalMesh, InvoluteMesh
from gearnet.machine.parts.settings import LEAST_BACKLASH
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Span, Stage, stages
from gearnet.machine.thinning import thinnings
from gearnet.train.train import Train

_SHALLOW = 0.05
"""In modules. A tip that runs deeper into a fillet may be lost, however thick it is."""

_TIPS_OVER_DEPTH = 8
"""A tip that is this many times as thick as it runs deep survives its relief."""

_TINY_ROOT = 4.5
"""In modules. On a smaller root circle, a ring's tips can cut through the necks of the teeth."""


def is_simply_built(train: Train) -> bool:
    """Whether it has only pairs, rows of idlers and single planets, and no loop of axes."""
    axis_of = train.mechanism.axes.of_gear
    joined: Partition[str] = Partition()
    for stage in stages(train):
        if not _is_simple_stage(stage):
            return False
        spans = {Span(axis_of[gear] for gear in train.meshes[mesh].gears) for mesh in stage.meshes}
        for span in spans:
            if len({joined[axis] for axis in span}) < len(span):
                return False
            joined.join(span)
    return True


def _is_simple_stage(stage: Stage) -> bool:
    train = stage.train
    is_involute = [issubclass(each, InvoluteMesh) for each in stage.mesh_classes.values()]
    if not any(is_involute):
        return True  # none of its gears is made
    if not all(is_involute) or any(train.gears[g].tooth_form != "involute" for g in stage.gears):
        return False
    if any(len(planets.links) > 1 for planets in stage.planets):
        return False
    for gear, meshes in stage.meshes_of_gear.items():
        if len(meshes) > 1 and not _is_planet_or_idler(train, gear, meshes):
            return False
    return True


def _is_planet_or_idler(train: Train, gear: str, meshes: Sequence[str]) -> bool:
    """Whether a gear stands between a sun and a ring, or between two gears on fixed shafts."""
    if len(meshes) > 2 or train.gears[gear].internal:
        return False
    first, second = (train.meshes[mesh] for mesh in meshes)
    mates = [mate for mate in (*first.gears, *second.gears) if mate != gear]
    rings = sum(train.gears[mate].internal for mate in mates)
    axis_of = train.mechanism.axes.of_gear
    if first.kind != second.kind:
        return False
    if axis_of[mates[0]] == axis_of[mates[1]]:
        return rings == 1
    links = [train.gears[each].link for each in (gear, *mates)]
    return not rings and train.mechanism.planets.keys().isdisjoint(links)


def needs_relief(mesh: CylindricalMesh) -> Flag:
    """Whether a tip goes beyond its mate's involute."""
    needs = _interferes(mesh)
    for gear in (mesh.pinion, mesh.wheel):
        if gear.side > 0:
            needs = needs | reaches_fillet(mesh, gear)
    return needs


def may_lose_tips(geometry: StageGeometry) -> Flag:
    """Whether any relief in a stage could be deep enough to leave nothing of a tip."""
    may: Flag = False
    for mesh in geometry.cylindrical_meshes.values():
        is_tiny = mesh.pinion.root_radius < _TINY_ROOT * mesh.pinion.module
        if anywhere(is_tiny):
            may = may | (is_tiny & _interferes(mesh))
        for gear in (mesh.pinion, mesh.wheel):
            depth = fillet_depth(mesh, gear) if gear.side > 0 else 0.0
            if anywhere(depth > 0):
                mate = mesh.mate_of(gear)
                thinning = thinnings(geometry, LEAST_BACKLASH)[mate.name]
                tip = mate.tip_thickness(thinning) / mate.module
                is_deep = depth > _SHALLOW
                is_too_thin = (depth > 0) & (tip < _TIPS_OVER_DEPTH * depth)
                may = may | is_deep | is_too_thin
    return may


def _interferes(mesh: CylindricalMesh) -> Flag:
    """Trimming interference only hinders the putting in."""
    found: Flag = False
    for kind, _, room in interferences(mesh):
        if kind != "trimming":
            found = found | (room < 0)
    return found
