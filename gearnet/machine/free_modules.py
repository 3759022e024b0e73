"""The relative modules of gears for which the train gives none.

Gears that mate share a module, but separate chains of gears need not. Where two chains run between
the same two axes, their modules must be in the ratio that gives both the same centre distance. So
the first chain is taken as 1, and the sizes of the others spread from it through the shared spans.
"""

from collections import defaultdict

from gearnet.machine.reference_geometry import FreeModule
from gearnet.machine.shifting import TOLERANCE
from gearnet.machine.stage_geometry import StageGeometry


def with_free_modules(geometry: StageGeometry) -> StageGeometry:
    """A train's own geometry, with the gears that have no module sized to suit each other."""
    if geometry.sized(*geometry.stage.gears):
        return geometry
    return StageGeometry(geometry.stage, free_modules=_free_modules(geometry))


def _free_modules(geometry: StageGeometry) -> dict[str, FreeModule]:
    stage = geometry.stage
    spans_of_chain = defaultdict(list)
    for meshes in stage.spans.values():
        unsized = [mesh for mesh in meshes if not geometry.sized(*geometry.pair(mesh))]
        unsized = [mesh for mesh in unsized if geometry.distance(mesh) > 0]
        for mesh in unsized:
            spans_of_chain[_chain(geometry, mesh)].append((mesh, unsized))

    scale_of_chain: dict[str, float] = {}
    unit_of_chain: dict[str, str] = {}
    for start in spans_of_chain:
        if start in scale_of_chain:
            continue
        scale_of_chain[start] = 1.0
        queue = [start]
        for chain in queue:
            unit_of_chain[chain] = start
            for mesh, others in spans_of_chain[chain]:
                distance = geometry.distance(mesh) * scale_of_chain[chain]
                for other in others:
                    other_chain = _chain(geometry, other)
                    if other_chain not in scale_of_chain:
                        scale_of_chain[other_chain] = _scale(geometry.distance(other), distance)
                        queue.append(other_chain)

    found = {}
    for gear in stage.gears:
        chain = stage.chains[gear][0]
        if chain in scale_of_chain:
            found[gear] = FreeModule(scale_of_chain[chain], unit_of_chain[chain])
    return found


def _chain(geometry: StageGeometry, mesh: str) -> str:
    """The first gear of the chain that a mesh belongs to."""
    return geometry.stage.chains[geometry.pair(mesh)[0]][0]


def _scale(own_distance: float, wanted_distance: float) -> float:
    if abs(own_distance - wanted_distance) <= TOLERANCE:
        return 1.0
    return wanted_distance / own_distance
