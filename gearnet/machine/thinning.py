"""How much thinner than nominal the teeth of each gear are made, to give the meshes their backlash.

The backlash of a mesh is the sum of what its two gears are thinned by. A gear with several mates
has only one thickness, so the thinnings of a whole chain of gears are found together. Along a
chain, they alternate: if the first gear is thinned by s more, its mates need s less, and theirs s
more. Of the values of s that thicken no gear, the one that shares the backlash most evenly is used.

A loop of meshes may ask for sums that contradict each other. Each gear then takes half of what its
loosest mesh needs, so that no mesh is too tight.
"""

from collections.abc import Mapping

from gearnet.algebra.numeric import Value, greatest, least, maximum, where
from gearnet.gears.cylindrical.mesh import InvoluteMesh
from gearnet.machine.shift_chains import chains, keeps_sums
from gearnet.machine.stage_geometry import StageGeometry, axis_distance, remembered, tolerance

_EPSILON = 1e-9


def backlash_of(mesh: InvoluteMesh, least_backlash: float) -> Value:
    """The play of a mesh along its working pitch circles. `least_backlash` is in modules."""
    given = float(mesh.part.backlash or 0) if mesh.is_sized else 0.0
    return maximum(given, least_backlash * mesh.pinion.module)


def needed_thinnings(geometry: StageGeometry, least_backlash: float) -> dict[str, Value]:
    """What the two gears of each mesh must lose together, where their axes really stand."""
    distances = {name: mesh.distance for name, mesh in geometry.meshes.items()}
    for meshes in geometry.spans.values():
        apart = axis_distance(meshes)
        for mesh in meshes:
            is_near = abs(apart - mesh.distance) <= tolerance(meshes)
            distances[mesh.name] = where(is_near, apart, mesh.distance)
    needed = {}
    for name, pair in geometry.involute_meshes.items():
        needed[name] = pair.thinning_for(backlash_of(pair, least_backlash), distances[name])
    return needed


@remembered
def thinnings(geometry: StageGeometry, least_backlash: float) -> Mapping[str, Value]:
    """What each tooth loses along its reference circle, for the backlash or at least some play."""
    found: dict[str, Value] = dict.fromkeys(geometry.gears, 0.0)
    if not least_backlash and not any(mesh.part.backlash for mesh in geometry.meshes.values()):
        return found
    needed = needed_thinnings(geometry, least_backlash)
    for chain in chains(geometry, needed, geometry.gears):
        if len(chain) < 2:
            continue
        rising = least(term.offset for term in chain.values() if term.sign > 0)
        falling = least(term.offset for term in chain.values() if term.sign < 0)
        shares = {gear: term.at((falling - rising) / 2) for gear, term in chain.items()}
        is_possible = keeps_sums(geometry, needed, shares, _EPSILON)
        for gear, share in shares.items():
            meshes = geometry.stage.meshes_of_gear[gear]
            loosest = greatest(needed[mesh] for mesh in meshes if mesh in needed)
            found[gear] = maximum(where(is_possible, share, loosest / 2), 0.0)
    return found
