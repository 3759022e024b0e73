"""The notes of `check`: what it had to assume, and proportions that are unusual."""

from collections.abc import Iterator

from gearnet.errors import listed
from gearnet.gears.cylindrical.mesh import CylindricalMesh
from gearnet.machine.resolved import machine_of
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.finding import text
from gearnet.rating.planets import sun_and_ring
from gearnet.train.train import Train

_LEAST_USUAL_RATIO = 3
_MOST_USUAL_RATIO = 9


def missing_data(train: Train) -> Iterator[str]:
    unsized: dict[str, None] = {}
    straight = []
    for geometry in machine_of(train).stages:
        for name, mesh in geometry.meshes.items():
            if mesh.has_module:
                unsized.update((gear.name, None) for gear in mesh.gears if not gear.is_sized)
            if isinstance(mesh, CylindricalMesh) and mesh.kind.slanted and not mesh.pinion.helix:
                straight.append(name)
    if unsized:
        yield (
            f"No module is given for {listed(unsized)}, so their lengths are in modules and their "
            "diameters are left out. Only gears that mate are taken to share a module."
        )
    if straight:
        yield f"No helix_angle is given for {listed(straight)}, so the teeth count as straight."


def unusual_proportions(geometry: StageGeometry) -> Iterator[str]:
    for planets in geometry.stage.planets:
        gears = sun_and_ring(geometry, planets)
        if gears is None:
            continue
        sun, ring = gears
        ratio = 1 + ring.teeth / sun.teeth
        if ratio < _LEAST_USUAL_RATIO:
            why = "the planets are small and spin fast, with little room for their bearings"
        elif ratio > _MOST_USUAL_RATIO:
            why = "the sun is small and weak, and few planets fit; two stages take less room"
        else:
            continue
        yield (
            f"The set of {planets.links[0]} gives {text(ratio, 4)} from sun to carrier, outside "
            f"the usual {_LEAST_USUAL_RATIO} to {_MOST_USUAL_RATIO}: {why}."
        )
