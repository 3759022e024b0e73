"""The relative modules of gears for which the train gives none.

Gears that mate share a module, but separate chains of gears need not. Where two chains run between
the same two axes, their modules must be in the ratio that gives both the same centre distance. So
one chain is taken as 1, and the sizes of the others spread from it through the shared spans. That
chain is the one with the most teeth between its axes, so it has the smallest module.
"""

from collections import defaultdict

from gearnet.gears.mesh import ParallelMesh
from gearnet.machine.stage_geometry import TOLERANCE, FreeModule, StageGeometry


def free_modules(geometry: StageGeometry) -> dict[str, FreeModule]:
    """The sizes at which the gears that have no module suit each other."""
    stage = geometry.stage

    def chain_of(mesh: ParallelMesh) -> str:
        return stage.chains[mesh.pinion.name][0]

    spans_of_chain = defaultdict(list)
    for meshes in geometry.spans.values():
        unsized = [mesh for mesh in meshes if not mesh.is_sized and mesh.distance > 0]
        # Where the meshes of one chain disagree, shifts bring them to the largest distance.
        distances: dict[str, float] = {}
        for mesh in unsized:
            distances[chain_of(mesh)] = max(mesh.distance, distances.get(chain_of(mesh), 0.0))
        for chain in distances:
            spans_of_chain[chain].append(distances)

    def longest(chain: str) -> float:
        return max(distances[chain] for distances in spans_of_chain[chain])

    of_chain: dict[str, FreeModule] = {}
    for unit in sorted(spans_of_chain, key=longest, reverse=True):
        if unit in of_chain:
            continue
        of_chain[unit] = FreeModule(1.0, unit)
        queue = [unit]
        for chain in queue:
            for distances in spans_of_chain[chain]:
                wanted = distances[chain] * of_chain[chain].scale
                for other, own in distances.items():
                    if other not in of_chain:
                        scale = 1.0 if abs(own - wanted) <= TOLERANCE else wanted / own
                        of_chain[other] = FreeModule(scale, unit)
                        queue.append(other)

    found = {}
    for gear in stage.gears:
        if stage.chains[gear][0] in of_chain:
            found[gear] = of_chain[stage.chains[gear][0]]
    return found
