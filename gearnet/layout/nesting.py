"""Whether the shafts of a train can be nested, so that no link has to pass through another.

The parts on one axis can be nested exactly when this graph is planar:

1. There is one vertex for each shaft, and one for the frame.
2. Each set adds the edges sun–carrier and carrier–ring. Where a set has several suns, or several
   rings, they meet in one more vertex first: the planets, which close the way between them.
3. Each clutch, brake, freewheel or coupling adds an edge. So does all that must reach the housing
   or pass through it: a port, a held link, a motor, and a gear that meshes with another axis.
4. If input and output leave at opposite ends, one more vertex is joined to frame, input and output.
5. A shaft that holds several carriers is a tree with one vertex for each, as `planar` explains.

This covers topology only. It says nothing of bearings, oil feeds or the order of assembly.
"""

from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from gearnet import limits
from gearnet.layout.plan import lay_out
from gearnet.layout.planar import Embedder, Multigraph, Vertex, simplified
from gearnet.layout.sections import Section, Sections
from gearnet.layout.stages import CentralMember
from gearnet.model.case import Case
from gearnet.model.parts import FRAME, Layout
from gearnet.train.train import Train

Output = Literal["coaxial", "side"]
"""The output leaves along the axis, opposite the input; or sideways, through a gear or chain."""

_AXIS = ("axis",)
_HOUSING = ("housing",)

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
    sets: Iterable[tuple[Hashable, Hashable, Hashable]],
    elements: Iterable[tuple[Hashable, Hashable]],
    output: Output = "coaxial",
    *,
    frame: Hashable = FRAME,
    input_shaft: Hashable = "input",
    output_shaft: Hashable = "output",
) -> bool:
    """Whether a gearbox of simple sets can be nested.

    Each set is the shafts of its sun, carrier and ring, and each element is two shafts.

    >>> simpson = [("suns", "output", "ring"), ("suns", "drum", "output")]
    >>> can_nest(simpson, [("input", "ring"), ("input", "suns"), ("drum", "frame")])
    True
    """
    graph = Multigraph()
    for sun, carrier, ring in sets:
        graph.add_set(sun, carrier, ring)
    for first, second in elements:
        graph.add_edge(first, second)
    graph.add_edge(input_shaft, frame)
    graph.add_edge(output_shaft, frame)
    if output == "coaxial":
        for shaft in (frame, input_shaft, output_shaft):
            graph.add_edge(_AXIS, shaft)
    return Embedder().can_embed(graph)


def judge_nesting(train: Train, case: Case, *, find_crossings: bool = True) -> Nesting:
    """Whether the shafts on every axis of a train can be nested, with the ports of a case."""
    ports = {*case.ports, *train.motors}
    output: Output | None = None
    tangles: dict[str, list[str]] = {}
    embedder = Embedder(_EFFORT)
    for section in Sections(train, ports).by_axis.values():
        if case.input in section.links and case.output in section.links:
            if any(map(embedder.can_embed, _graphs(section, ports, (case.input, case.output)))):
                output = "coaxial"
                continue
            output = "side"
        graphs = list(_graphs(section, ports, ()))
        if not any(map(embedder.can_embed, graphs)):
            tangles[section.axis] = _tangled_links(section, graphs[0])
    if not tangles:
        return Nesting(True, output, proven=output != "side" or not embedder.gave_up)
    crossings = _crossings(train, case, tangles) if find_crossings else ()
    links = dict.fromkeys(link for group in crossings or tangles.values() for link in group)
    return Nesting(False, None, tuple(links), crossings, not embedder.gave_up)


def _graphs(
    section: Section, ports: Collection[str], opposite: Collection[Vertex]
) -> Iterator[Multigraph]:
    """The graphs of a section, any of which may be planar. The `opposite` ports take its two ends.

    There are two where the frame is a carrier. A brake can lie beyond the pins of a star, but a
    port cannot get out from there. So either those pins are overhung, or the ports meet the frame
    together, at a vertex of their own.
    """
    housings: list[Vertex] = [FRAME]
    if any(stage.through == FRAME for stage in section.stages):
        housings.append(_HOUSING)
    for housing in housings:
        graph = _graph(section, ports, housing)
        if opposite:
            for shaft in (housing, *opposite):
                graph.add_edge(_AXIS, shaft)
        yield graph


def _graph(section: Section, ports: Collection[str], housing: Vertex) -> Multigraph:
    graph = Multigraph()
    if housing != FRAME:
        graph.add_edge(FRAME, housing)

    def meeting_point(members: tuple[CentralMember, ...], carrier: str) -> Vertex:
        if len(members) == 1 and members[0].link != carrier:
            return members[0].link
        planets = ("planets", len(graph.ends), members)
        for member in members:
            graph.add_edge(planets, member.link)
        return planets

    for stage in section.stages:
        suns = meeting_point(stage.inner, stage.through)
        rings = meeting_point(stage.outer, stage.through)
        carrier: Vertex = stage.through
        if carrier == housing:
            carrier = stage
            graph.add_edge(carrier, housing)
        graph.add_set(suns, carrier, rings)
    for connector in section.connectors:
        graph.add_edge(*connector.links)
    for wheel in section.wheels:
        graph.add_edge(wheel.link, housing)
    for link in section.links:
        if link in ports:
            graph.add_edge(link, housing)
    return graph


def _crossings(train: Train, case: Case, axes: Collection[str]) -> tuple[tuple[str, str], ...]:
    """The crossings that the schematic shows on some axes, if it is given no hints."""
    if len(train.links) + len(train.meshes) + len(train.joints) > limits.DRAWN_PARTS:
        return ()
    rows = lay_out(replace(train, layout=Layout.model_validate({})), case).rows
    return tuple(pair for row in rows if row.section.axis in axes for pair in row.crossings)


def _tangled_links(section: Section, graph: Multigraph) -> list[str]:
    """The links that are left when all that lies in series or in parallel is taken away."""
    remaining = simplified((graph.ends[edge], graph.ends[edge + 1]) for edge in graph.edges)
    return [link for link in section.links if link in remaining] or section.links
