"""The graph of one section, embedded in the plane.

The half section is a disc. Its rim runs from the left end of the axis over the housing to the
right end, and back along the axis. Whatever leaves the section is an edge to the rim: a port, a
brake, a wheel. The rim is a cycle of vertices, each also joined to one vertex outside it, which
keeps the graph inside the cycle and the exits in their order. So this is the graph of
`shaft_graph` with its frame opened out into a rim, which adds where each exit lies.

If the graph is not planar, as few edges as possible are left out. Each is then put back along the
route that cuts the fewest shafts, and each cut becomes a crossing.
"""

import random
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from gearnet.algebra.partition import Partition
from gearnet.layout.planar import (
    Dart,
    Embedder,
    Multigraph,
    Pin,
    Rotation,
    Vertex,
    edge_of,
    following,
    overhung,
)
from gearnet.layout.plane_map import Corner, PlaneMap
from gearnet.layout.sections import Connector, Section, SectionWheel
from gearnet.layout.shaft_graph import Attachment, ShaftGraph
from gearnet.layout.stages import CentralMember, SetSection
from gearnet.model.parts import FRAME

Side = Literal["left", "right", "side", "axle"]
"""Where something leaves a section. An axle runs along the axis and is fixed at both ends."""

OUTSIDE = ("outside",)
_LEFT, _RIGHT, _AXLE = ("left",), ("right",), ("axle",)

_EFFORT = 20_000
"""How many edges may be tested in splitting shafts with several carriers: about half a second."""

_MOST_EDGES = 90
"""A larger graph that is not planar gets a quicker search for its crossings."""


@dataclass(frozen=True)
class Exit:
    """Something that leaves a section. A "ghost" only keeps the graph connected."""

    kind: Literal["port", "fixed", "brake", "motor", "wheel", "bearing", "ghost"]
    link: str
    side: Side = "side"
    connector: Connector | None = None
    wheel: SectionWheel | None = None


@dataclass(frozen=True)
class WiringChoices:
    """The choices that the graph of a section depends on."""

    exits: tuple[Exit, ...]
    """The ports, motors and held links, and any arm that comes in along the axis."""
    wheel_order: tuple[SectionWheel, ...] = ()
    """The wheels from left to right; or none, if any order will do."""
    frame_shaft: Side | None = None
    """Where the frame enters as a shaft: as an "axle" that takes all the fixed gears, or from the
    "side" through the pins of fixed carriers. With None, each fixed part goes to the housing."""
    cages: bool = True
    """Whether the carrier of bevel planets is a cage, which passes outside both side gears."""


@dataclass
class Embedding:
    """A section in the plane. A pin here is the two darts that lead from a stage to its carrier."""

    map: PlaneMap
    pins: dict[SetSection, Pin]
    """The left dart and the right one."""
    crossings: dict[Vertex, tuple[str, str]] = field(default_factory=dict)
    """The vertices at which two links cross."""

    @property
    def signature(self) -> frozenset[tuple[Dart, ...]]:
        """Equal for two embeddings that have the same order round every vertex."""
        return frozenset(
            (min(darts), *following(darts, min(darts))) for darts in self.map.around.values()
        )


class Wiring:
    """The graph of a section in one arrangement. A link's vertex is its name."""

    def __init__(self, section: Section, arrangement: WiringChoices) -> None:
        self.section = section
        self.arrangement = arrangement
        self.graph = Multigraph()
        self.exits: dict[Dart, Exit] = {}
        """By the dart at the rim."""
        self.members: dict[Dart, CentralMember] = {}
        """By the dart at the stage."""
        self.connectors: dict[Dart, Connector] = {}
        """By the dart at the connector's first link."""
        self._link_of: dict[Vertex, str] = {}
        self._pins: dict[SetSection, Pin] = {}
        self._outer_members: set[Dart] = set()
        self._embedder = Embedder(_EFFORT)
        self._held_by_pins = self._parts_held_by_pins()

        self._add_rim()
        for stage in section.stages:
            self._add_stage(stage)
        self._add_connectors()
        at_ends = {leaving.wheel for leaving in arrangement.exits}
        for wheel in section.wheels:
            if wheel not in at_ends:
                self._add_exit(self._shaft(wheel.link), Exit("wheel", wheel.link, wheel=wheel))
        for leaving in arrangement.exits:
            self._add_exit(self._shaft(leaving.link), leaving)
        if FRAME in self._link_of:
            self._add_exit(FRAME, Exit("fixed", FRAME, "axle"))
        self._connect_loose_parts()
        self._choose_places_on_housing()

    def _parts_held_by_pins(self) -> dict[Attachment, Attachment]:
        if self.arrangement.frame_shaft != "side":
            return {}
        exits = self.arrangement.exits
        link_at = {leaving.side: leaving.link for leaving in exits}
        opposite = []
        if "left" in link_at and "right" in link_at:
            opposite = [link_at["left"], link_at["right"]]
        ports = {leaving.link for leaving in exits}
        return ShaftGraph(self.section, ports, opposite).held_by_pins(Embedder(_EFFORT))

    def _add_rim(self) -> None:
        self._housing: list[Vertex] = [("housing", 0)]
        self.rim: list[Vertex] = [_LEFT, self._housing[0]]
        for index, wheel in enumerate(self.arrangement.wheel_order, start=1):
            self._housing.append(("housing", index))
            self.rim += [wheel, self._housing[-1]]
        self.rim += [_RIGHT, _AXLE]
        self.spokes = [self.graph.add_edge(OUTSIDE, vertex) for vertex in self.rim]
        self._rim_edges = [self.graph.add_edge(*p) for p in pairwise([*self.rim, _LEFT])]

    def _shaft(self, link: str, attachment: Attachment = None) -> Vertex:
        vertex: Vertex = link
        if link == FRAME and self.arrangement.frame_shaft != "axle":
            vertex = ("fixed", self._held_by_pins.get(attachment, len(self.graph.ends)))
            if vertex not in self._link_of:
                self._add_exit(vertex, Exit("fixed", FRAME))
        self._link_of[vertex] = link
        return vertex

    def _add_exit(self, shaft: Vertex, leaving: Exit) -> None:
        places = {"left": _LEFT, "right": _RIGHT, "axle": _AXLE, "side": self._housing[0]}
        place = places[leaving.side]
        if leaving.wheel and leaving.wheel in self.arrangement.wheel_order:
            place = leaving.wheel
        self.exits[self.graph.add_edge(place, shaft)] = leaving

    def _add_stage(self, stage: SetSection) -> None:
        inner, outer = stage.inner, stage.outer
        if stage.form == "bevel" and self.arrangement.cages:
            inner, outer = inner + outer, ()
        through = self._shaft(stage.through, stage)
        self._pins[stage] = self.graph.add_set((stage, "inner"), through, (stage, "outer"))
        for group, members in (("inner", inner), ("outer", outer)):
            for member in members:
                shaft = self._shaft(member.link, (stage, member))
                dart = self.graph.add_edge((stage, group), shaft)
                self.members[dart] = member
                if group == "outer":
                    self._outer_members.add(dart)

    def _add_connectors(self) -> None:
        for connector in self.section.connectors:
            first, second = connector.links
            if FRAME in connector.links and connector not in self._held_by_pins:
                link = second if first == FRAME else first
                self._add_exit(self._shaft(link), Exit("brake", link, connector=connector))
            else:
                shafts = [self._shaft(link, connector) for link in connector.links]
                self.connectors[self.graph.add_edge(*shafts)] = connector

    def _connect_loose_parts(self) -> None:
        for link in self.section.links:
            self._shaft(link)
        connected: Partition[Vertex] = Partition()
        for edge in self.graph.edges:
            connected.join(self.graph.ends[edge : edge + 2])
        for shaft, link in self._link_of.items():
            if connected[shaft] != connected[OUTSIDE]:
                connected.join((OUTSIDE, shaft))
                self._add_exit(shaft, Exit("ghost", link))

    def _choose_places_on_housing(self) -> None:
        """Wheels in a given order divide the housing. Put each other exit in a part that suits."""
        graph = self.graph
        waiting = [dart for dart in self.exits if graph.ends[dart] == self._housing[0]]
        if len(self._housing) == 1:
            return
        edges = [edge for edge in graph.edges if edge not in waiting]
        for dart in waiting:
            for place in self._housing:
                graph.ends[dart] = place
                if self._embedder.can_embed(graph.part([*edges, dart])):
                    edges.append(dart)
                    break

    def is_outer_member(self, dart: Dart) -> bool:
        return dart in self._outer_members

    def exits_in_order(self, plane: PlaneMap) -> list[Dart]:
        """The darts of the exits, clockwise round the rim from the left end of the axis."""
        darts: list[Dart] = []
        for vertex, spoke in zip(self.rim, self.spokes, strict=True):
            darts += reversed(following(plane.around[vertex], spoke + 1))
        return darts

    @property
    def is_large(self) -> bool:
        return len(self.graph.edges) > _MOST_EDGES

    @cached_property
    def is_planar(self) -> bool:
        return self._embedder.can_embed(self.graph)

    def embedding(self, variant: int) -> Embedding:
        """One of the embeddings. A graph may have many, and each variant may give another."""
        optional = [*self.members, *self.exits, *self.connectors]
        edges = sorted(set(self.graph.edges) - set(optional))
        if variant:
            random.Random(variant).shuffle(optional)
        left_out = []
        rotation = self._embedder.embed(self.graph, optional + edges) if self.is_planar else None
        if rotation is None:
            left_out = self._edges_to_leave_out(edges, optional)
            kept = [edge for edge in optional + edges if edge not in left_out]
            rotation = Embedder().embed(self.graph, kept)
            assert rotation is not None
        embedding = self._without_rim(rotation)
        for edge in left_out:
            self._put_back(embedding, edge)
        return embedding

    def _edges_to_leave_out(self, edges: list[Dart], optional: list[Dart]) -> list[Dart]:
        """If splitting shafts takes too long, their pins are overhung. That may add crossings."""
        if not self.is_large and not self._embedder.gave_up:
            left_out = self._add_what_fits(self.graph, list(edges), optional)
            if not self._embedder.gave_up:
                return left_out
        graph = overhung(self.graph)
        arms = graph.edges[len(self.graph.edges) :]
        return self._add_what_fits(graph, [*edges, *arms], optional)

    def _add_what_fits(
        self, graph: Multigraph, edges: list[Dart], candidates: list[Dart]
    ) -> list[Dart]:
        """Add to `edges` each candidate that keeps them planar, and return the others."""
        if self._embedder.can_embed(graph.part([*edges, *candidates])):
            edges += candidates
            return []
        if len(candidates) == 1:
            return candidates
        middle = len(candidates) // 2
        left_out = self._add_what_fits(graph, edges, candidates[:middle])
        return left_out + self._add_what_fits(graph, edges, candidates[middle:])

    def _without_rim(self, rotation: Rotation) -> Embedding:
        """The map, seen from the proper side, with a vertex of its own for each stage."""
        is_mirrored = following(rotation[OUTSIDE], self.spokes[0])[0] != self.spokes[-1]
        rim_edges = set(self._rim_edges)
        around = {}
        for vertex, darts in rotation.items():
            around[vertex] = [dart for dart in darts if edge_of(dart) not in rim_edges]
            if is_mirrored:
                around[vertex].reverse()
        plane = PlaneMap(around, list(self.graph.ends), dict(self._link_of))
        pins = {stage: plane.cut(*pin) for stage, pin in self._pins.items()}
        return Embedding(plane, pins)

    def _put_back(self, embedding: Embedding, edge: Dart) -> None:
        """Route an edge from its second end, which is always a shaft, to its first."""
        plane = embedding.map
        link = self._link_of[self.graph.ends[edge + 1]]
        goals = set(self._corners(embedding, self.graph.ends[edge]))
        starts = dict.fromkeys(self._corners(embedding, self.graph.ends[edge + 1]), 0.0)
        routes = plane.routes(starts, lambda shaft, _: [1] * len(plane.around[shaft]))
        route, face = next(found for found in routes if not goals.isdisjoint(found[1]))
        plane.insert(edge, min(goals.intersection(face)))

        corners = route.corners
        for index in range(len(corners) - 1, 0, -2):
            # Working backwards, `edge + 1` or a later stretch waits to be attached here.
            arriving, leaving = plane.new_edge(), plane.new_edge()
            plane.new_vertex([leaving + 1, edge + 1], link)
            plane.insert(leaving, corners[index])
            plane.insert(arriving, corners[index - 1])
            crossed = plane.at[arriving]
            embedding.crossings[crossed] = (link, plane.link_of[crossed])
            plane.cut(arriving, leaving)
            edge = arriving
        plane.insert(edge + 1, corners[0])

    def _corners(self, embedding: Embedding, vertex: Vertex) -> list[Corner]:
        """The corners of a vertex of the graph, which may have been cut into several pieces."""
        plane = embedding.map
        if vertex not in self._link_of:
            return plane.around[vertex]
        corners = []
        for piece in plane.link_of:
            if plane.whole.get(piece, piece) == vertex:
                corners += plane.around[piece]
        return corners
