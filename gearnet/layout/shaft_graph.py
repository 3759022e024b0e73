"""The graph of the shafts on one axis. They can be nested exactly when it has a planar embedding.

1. There is one vertex for each shaft, and one for the frame.
2. Each set adds the edges sun–carrier and carrier–ring. Where a set has several suns, or several
   rings, they meet in one more vertex first: the planets, which close the way between them.
3. Each clutch, brake, freewheel or coupling adds an edge.
4. All that must reach the housing or pass through it has an edge to the frame, called a window:
   a port, a held link, a motor, and a gear that meshes with another axis.
5. If input and output leave at opposite ends, one more vertex is joined to frame, input and output.
6. No two pins of one shaft may cross, as `planar` explains. Nor may a pin lie between two windows.

The last condition matters where the frame is a carrier. Its pins hang from the housing by one end.
Their far end can hold a brake or a further set, but it is inside the gearbox, so no port leaves
from there.
"""

from collections.abc import Collection, Hashable

from gearnet.layout.planar import Dart, Embedder, Multigraph, Vertex, edge_of, following
from gearnet.layout.sections import Section
from gearnet.layout.stages import CentralMember, SetSection
from gearnet.model.parts import FRAME

_AXIS = ("axis",)

Attachment = Hashable
"""What meets a shaft: a stage for its pins, a stage with one of its members, or a connector."""


class ShaftGraph:
    """The graph of a section. Of its ports, the two that are `opposite` take its two ends."""

    def __init__(self, section: Section, ports: Collection[str], opposite: Collection[str]) -> None:
        self.graph = graph = Multigraph()
        self._attachment_of_edge: dict[Dart, Attachment] = {}
        for stage in section.stages:
            suns = self._meeting_point(stage, stage.inner)
            rings = self._meeting_point(stage, stage.outer)
            for edge in graph.add_set(suns, stage.through, rings):
                self._attachment_of_edge[edge] = stage
        for connector in section.connectors:
            self._attachment_of_edge[graph.add_edge(*connector.links)] = connector

        leaving: list[Vertex] = [link for link in section.links if link in ports]
        leaving += [wheel.link for wheel in section.wheels]
        if opposite:
            leaving.append(_AXIS)
        graph.windows = tuple(graph.add_edge(FRAME, shaft) for shaft in dict.fromkeys(leaving))
        for port in opposite:
            graph.add_edge(_AXIS, port)

    def _meeting_point(self, stage: SetSection, members: tuple[CentralMember, ...]) -> Vertex:
        if len(members) == 1 and members[0].link not in (stage.through, FRAME):
            return members[0].link
        planets = ("planets", len(self.graph.ends), members)
        for member in members:
            self._attachment_of_edge[self.graph.add_edge(planets, member.link)] = (stage, member)
        return planets

    def held_by_pins(self, embedder: Embedder) -> dict[Attachment, Attachment]:
        """The fixed parts at the far end of a fixed carrier's pins, each with that carrier's stage.

        Going round the frame from a window, they lie between the two edges of the pin.
        """
        graph = self.graph
        rotation = embedder.embed(graph, graph.edges)
        if rotation is None:
            return {}
        darts = rotation[FRAME]
        if graph.windows:
            darts = following(darts, graph.windows[0])
        held: dict[Attachment, Attachment] = {}
        open_pins: list[Attachment] = []
        for dart in darts:
            attachment = self._attachment_of_edge.get(edge_of(dart))
            if attachment in open_pins:
                open_pins.pop()
                continue
            if isinstance(attachment, SetSection):
                open_pins.append(attachment)
            if open_pins:
                held[attachment] = open_pins[0]
        return held
