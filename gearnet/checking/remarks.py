"""The notes of `check`: what it had to assume, and proportions that are unusual."""

from collections.abc import Iterator

from gearnet.errors import listed
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.kinds import KINDS
from gearnet.rating.finding import text
from gearnet.rating.planets import sun_and_ring
from gearnet.train.train import Train

_LEAST_USUAL_RATIO = 3
_MOST_USUAL_RATIO = 9


def missing_data(train: Train) -> Iterator[str]:
    unsized: dict[str, None] = {}
    straight = []
    for name, mesh in train.meshes.items():
        kind = KINDS[mesh.kind]
        for gear in mesh.gears:
            if not train.gears[gear].module and not kind.threaded:
                unsized[gear] = None
        if kind.involute and kind.slanted and not train.gears[mesh.gears[0]].helix_angle:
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
        ratio = 1 + geometry.teeth(ring) / geometry.teeth(sun)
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
