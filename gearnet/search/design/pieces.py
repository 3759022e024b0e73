"""The smallest parts of a train that the rules can judge apart from each other.

The stages of `check` are such parts. But a stage on fixed axes can be large: all the pairs of a
layshaft gearbox are one stage, because they share a centre distance. Where that is no more than an
equation between tooth counts, the stage falls apart into its meshes.
"""

from collections.abc import Iterator, Sequence

from gearnet.machine.stages import Stage
from gearnet.search.design.specification import DesignSpecification


def pieces_of(specification: DesignSpecification, stage: Stage) -> list[Stage]:
    if len(stage.meshes) == 1 or not _falls_apart(specification, stage):
        return [stage]
    return list(_small_pieces(specification, stage))


def _falls_apart(specification: DesignSpecification, stage: Stage) -> bool:
    train = stage.train
    if stage.planets or train.shorten_tips:
        return False
    if specification.shift or specification.modules or specification.free_modules:
        return False
    if any(train.meshes[mesh].centre_distance for mesh in stage.meshes):
        return False
    if len({train.meshes[mesh].backlash for mesh in stage.meshes}) > 1:
        return False  # a gear's thinning then depends on all of its meshes
    if stage.triangles and specification.strict and "neighbour" in specification.rules:
        return False  # the gears on either side of an idler must clear each other
    if "coaxial" not in specification.rules:
        return True
    gears = [train.gears[gear] for gear in stage.gears]
    sizes = {(gear.module, abs(gear.helix_angle)) for gear in gears}
    return len(sizes) == 1 and not any(gear.shift for gear in gears)


def _small_pieces(specification: DesignSpecification, stage: Stage) -> Iterator[Stage]:
    for mesh in stage.meshes:
        yield _piece(stage, [mesh])
    if "coaxial" in specification.rules:
        for triangle in stage.triangles:
            yield _piece(stage, [stage.spans[span][0] for span in triangle])


def _piece(stage: Stage, meshes: Sequence[str]) -> Stage:
    meshed = {gear for mesh in meshes for gear in stage.train.meshes[mesh].gears}
    gears = tuple(gear for gear in stage.gears if gear in meshed)
    spans = {}
    for span, all_meshes in stage.spans.items():
        own = tuple(mesh for mesh in all_meshes if mesh in meshes)
        if own:
            spans[span] = own
    return Stage(stage.train, gears, tuple(meshes), spans, ())
