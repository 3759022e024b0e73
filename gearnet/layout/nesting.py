"""Whether the shafts of a train can be nested, so that no link has to pass through another.

`shaft_graph` states the test. `check` and the schematic apply it to the sections of a train, and
`synthesize` to the one section of a gearbox that is not yet a train.

This covers topology only. It says nothing of bearings, oil feeds or the order of assembly.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from gearnet import limits
from gearnet.layout.plan import lay_out
from gearnet.layout.planar import Embedder, Multigraph, overhung, simplified
from gearnet.layout.sections import Connector, Section, Sections
from gearnet.layout.shaft_graph import ShaftGraph
from gearnet.layout.stages import CentralMember, SetSection
from gearnet.model.case import Case
from gearnet.model.parts import Layout
from gearnet.train.train import Train

Output = Literal["coaxial", "side"]
"""The output leaves along the axis, opposite the input; or sideways, through a gear or chain."""

_PORTS = ("input", "output")

_EFFORT = 200_000
"""How many edges may be tested in splitting shafts with several carriers: a few seconds."""


@dataclass(frozen=True)
class Nesting:
    """The verdict on a train."""

    nests: bool
    output: Output | None = None
    """The better kind of output with which it nests. It is None if the train does not nest, or
    if the case has no input and output on one axis."""
    links: tuple[str, ...] = ()
    """The links that cross."""
    crossings: tuple[tuple[str, str], ...] = ()
    """The fewest crossings found, as pairs of links. There are none for a very large train."""
    proven: bool = True
    """False if the search gave up, so that a better way to nest the shafts may exist."""


def can_nest(
    sets: Iterable[tuple[str, str, str]],
    elements: Iterable[tuple[str, str]],
    output: Output = "coaxial",
) -> bool:
    """Whether a gearbox of simple sets can be nested. Its ports are called input and output.

    Each set is the shafts of its sun, carrier and ring, and each element is two shafts.

    >>> simpson = [("suns", "output", "ring"), ("suns", "drum", "output")]
    >>> can_nest(simpson, [("input", "ring"), ("input", "suns"), ("drum", "frame")])
    True
    """
    section = Section("axis", links=list(_PORTS))
    for sun, carrier, ring in sets:
        suns, rings = (CentralMember(sun),), (CentralMember(ring),)
        section.stages.append(SetSection("parallel", "axis", carrier, suns, rings, (), (), ()))
    section.connectors = [Connector("clutch", "", shafts) for shafts in elements]
    opposite = _PORTS if output == "coaxial" else ()
    return Embedder().can_embed(ShaftGraph(section, _PORTS, opposite).graph)


def judge_nesting(train: Train, case: Case, *, find_crossings: bool = True) -> Nesting:
    """Whether the shafts on every axis of a train can be nested, with the ports of a case."""
    ports = {*case.ports, *train.motors}
    output: Output | None = None
    tangles: dict[str, list[str]] = {}
    embedder = Embedder(_EFFORT)
    for section in Sections(train, ports).by_axis.values():
        if case.input in section.links and case.output in section.links:
            if embedder.can_embed(ShaftGraph(section, ports, (case.input, case.output)).graph):
                output = "coaxial"
                continue
            output = "side"
        graph = ShaftGraph(section, ports, ()).graph
        if not embedder.can_embed(graph):
            tangles[section.axis] = _tangled_links(section, graph)
    if not tangles:
        return Nesting(True, output, proven=output != "side" or not embedder.gave_up)
    crossings = _crossings(train, case, tangles) if find_crossings else ()
    links = dict.fromkeys(link for group in crossings or tangles.values() for link in group)
    return Nesting(False, None, tuple(links), crossings, not embedder.gave_up)


def _crossings(train: Train, case: Case, axes: Collection[str]) -> tuple[tuple[str, str], ...]:
    """The crossings that the schematic shows on some axes, if it is given no hints."""
    if len(train.links) + len(train.meshes) + len(train.joints) > limits.DRAWN_PARTS:
        return ()
    rows = lay_out(replace(train, layout=Layout.model_validate({})), case).rows
    return tuple(pair for row in rows if row.section.axis in axes for pair in row.crossings)


def _tangled_links(section: Section, graph: Multigraph) -> list[str]:
    """The links that are left when all that lies in series or in parallel is taken away."""
    remaining = simplified(overhung(graph).pairs)
    return [link for link in section.links if link in remaining] or section.links
