"""The modules of a search: one of a list for each chain of mating gears, or free ones.

With free modules, the first chain keeps its module. A centre distance is proportional to the
module, so each other chain between the same two axes has exactly one module that fits. In a
split-ring drive, 10 and 23 teeth of module 1 stand 16.5 mm apart. A second step of 21 teeth in a
ring of 52 stands 15.5 modules from the axis, so its module is 16.5 / 15.5 = 33/31.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from gearnet.algebra.numeric import Value
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Stage, stages
from gearnet.search.design.specification import DesignSpecification

Chain = tuple[str, ...]
"""Gears that mate with each other, and so have one module."""

Modules = Mapping[str, Fraction]
"""Modules by gear, in place of the template's."""


def chain_of(stage: Stage, mesh: str) -> Chain:
    return stage.chains[stage.train.meshes[mesh].gears[0]]


def adjustable_chains(stage: Stage) -> list[Chain]:
    """The chains whose module may change.

    That of a rack or a screw is part of the ratio, and a belt or chain is bought by its pitch.
    """
    found = []
    for chain in dict.fromkeys(stage.chains.values()):
        gears = [stage.train.gears[gear] for gear in chain]
        if all(gear.teeth and not gear.lead and not gear.pitch for gear in gears):
            found.append(chain)
    return found


def affects_fit(stage: Stage, chain: Chain) -> bool:
    """Whether a chain's module decides which tooth counts are coaxial."""
    for meshes in stage.spans.values():
        chains = {chain_of(stage, mesh) for mesh in meshes}
        is_stated = any(stage.train.meshes[mesh].centre_distance for mesh in meshes)
        if chain in chains and (len(chains) > 1 or is_stated):
            return True
    return False


def module_choices(specification: DesignSpecification) -> Iterator[Modules]:
    """Each way to give modules to the chains that affect the fit. Each needs a search of its own.

    The module of any other chain is simply one more variable of the search.
    """
    chains = _chains_affecting_fit(specification)
    for modules in product(specification.modules, repeat=len(chains)):
        chosen: dict[str, Fraction] = {}
        for chain, module in zip(chains, modules, strict=True):
            chosen.update(dict.fromkeys(chain, module))
        yield chosen


def count_of_module_choices(specification: DesignSpecification) -> int:
    count: int = len(specification.modules) ** len(_chains_affecting_fit(specification))
    return count


def _chains_affecting_fit(specification: DesignSpecification) -> list[Chain]:
    found = []
    if specification.modules:
        for stage in stages(specification.train):
            found += [chain for chain in adjustable_chains(stage) if affects_fit(stage, chain)]
    return found


class Follower(NamedTuple):
    """A chain with a free module. Its `mesh` must have the centre distance of `leader`."""

    chain: Chain
    mesh: str
    leader: str


def followers(stage: Stage) -> list[Follower]:
    """The chains whose modules are free, each after the chain that it follows."""
    adjustable = adjustable_chains(stage)
    chains = sorted(dict.fromkeys(stage.chains.values()), key=lambda chain: chain in adjustable)
    found = []
    settled: set[Chain] = set()
    for first in chains:
        if first in settled:
            continue
        settled.add(first)
        queue = [first]
        for chain in queue:
            for leader, mesh in _meshes_side_by_side(stage, chain):
                other = chain_of(stage, mesh)
                if other in adjustable and other not in settled:
                    settled.add(other)
                    queue.append(other)
                    found.append(Follower(other, mesh, leader))
    return found


def _meshes_side_by_side(stage: Stage, chain: Chain) -> Iterator[tuple[str, str]]:
    """A mesh of a chain, with each mesh that lies between the same two axes."""
    for meshes in stage.spans.values():
        own = [mesh for mesh in meshes if chain_of(stage, mesh) == chain]
        if own:
            stated = [mesh for mesh in meshes if stage.train.meshes[mesh].centre_distance]
            for mesh in meshes:
                yield (stated or own)[0], mesh


def free_modules(geometry: StageGeometry) -> dict[str, Value]:
    """The module of each gear whose chain follows another. It is NaN where a pair cannot run."""
    stage = geometry.stage
    modules: dict[str, Value] = {}

    def distance_in_modules(name: str) -> Value:
        mesh = geometry.parallel_meshes[name]
        return mesh.distance_with(mesh.given_shift_sum) / mesh.pinion.module

    for chain, mesh, leader in followers(stage):
        gear = geometry.meshes[leader].pinion
        distance = geometry.meshes[leader].stated_distance
        if distance is None:
            distance = distance_in_modules(leader) * modules.get(gear.name, gear.module)
        modules.update(dict.fromkeys(chain, distance / distance_in_modules(mesh)))
    return modules
