"""Planar embeddings of a graph of shafts, in which no two planet pins cross.

A shaft is a vertex, because it can take any shape. A planetary set adds the edges sun–carrier and
carrier–ring, and these two must meet the carrier on opposite sides of one pin. If a shaft holds
one carrier, that is no restriction. If it holds several, the edges of two sets must not alternate
round it (sun 1, sun 2, ring 1, ring 2), for the pins would then cross.

So `Embedder` first tests plain planarity. Where two pins cross in the embedding that it gets, it
splits their shaft into two joined vertices, one for each pin, and tries each way to share the other
edges between them. A way is dropped as soon as the edges shared so far are not planar.

The frame's `windows` are like a pin with any number of edges: no other pin may come between them.
A `Bundle` is either, and is always kept together when a shaft is split.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import inf

Vertex = Hashable

Dart = int
"""One end of an edge. The ends of edge e are 2e and 2e + 1. An edge goes by its first dart."""

Pin = tuple[Dart, Dart]
"""The ends, at a carrier, of the edges to its sun and to its ring."""

Bundle = tuple[Dart, ...]
"""Darts at one vertex, which must not alternate with those of another bundle."""

Rotation = dict[Vertex, list[Dart]]
"""An embedding: the darts at each vertex, in clockwise order."""

_ALWAYS_PLANAR = 4
"""No graph with this many vertices or fewer has a crossing."""


def opposite(dart: Dart) -> Dart:
    """The other end of a dart's edge."""
    return dart ^ 1


def edge_of(dart: Dart) -> Dart:
    return dart & ~1


@dataclass
class Multigraph:
    """A graph that may have several edges between two vertices."""

    ends: list[Vertex] = field(default_factory=list)
    """The vertex of each dart."""
    pins: list[Pin] = field(default_factory=list)
    windows: Bundle = ()
    """The ends, at the frame, of all that passes through the housing."""

    def add_edge(self, first: Vertex, second: Vertex) -> Dart:
        """Add an edge, and return its dart at `first`."""
        self.ends += [first, second]
        return len(self.ends) - 2

    def add_set(self, sun: Vertex, carrier: Vertex, ring: Vertex) -> Pin:
        pin = self.add_edge(carrier, sun), self.add_edge(carrier, ring)
        self.pins.append(pin)
        return pin

    def part(self, edges: Iterable[Dart]) -> "Multigraph":
        """The graph of some edges, which include those of the pins. It has no windows."""
        part = Multigraph()
        renumbered = {edge: part.add_edge(self.ends[edge], self.ends[edge + 1]) for edge in edges}
        part.pins = [(renumbered[to_sun], renumbered[to_ring]) for to_sun, to_ring in self.pins]
        return part

    @property
    def edges(self) -> range:
        """The first dart of each edge."""
        return range(0, len(self.ends), 2)

    @property
    def pairs(self) -> Iterator[tuple[Vertex, Vertex]]:
        """The two vertices of each edge."""
        return zip(self.ends[::2], self.ends[1::2], strict=True)

    @property
    def rivals(self) -> list[Bundle]:
        """The bundles that share their vertex with another, and so might cross it."""
        bundles: list[Bundle] = list(self.pins)
        if len(self.windows) > 1:
            bundles.append(self.windows)
        at_vertex = Counter(self.ends[bundle[0]] for bundle in bundles)
        return [bundle for bundle in bundles if at_vertex[self.ends[bundle[0]]] > 1]


class Embedder:
    """Finds embeddings. It gives up splitting shafts when it has tested `effort` edges in all."""

    def __init__(self, effort: float = inf) -> None:
        self._effort = effort
        self.gave_up = False
        """Whether some answer of None was for want of effort, and so is no proof."""

    def embed(self, graph: Multigraph, edges: Sequence[Dart]) -> Rotation | None:
        """An embedding of some edges, which include those of the pins. Their order picks which."""
        rotation = _plain_embedding(graph.ends, edges)
        if rotation is None:
            return None
        crossed = _crossed_bundles(graph, rotation)
        if crossed is None:
            return rotation
        return _with_overhung_pins(graph, edges) or self._split(graph, edges, *crossed)

    def _split(
        self, graph: Multigraph, edges: Sequence[Dart], staying: Bundle, moving: Bundle
    ) -> Rotation | None:
        shaft = graph.ends[staying[0]]
        split = replace(graph, ends=list(graph.ends))
        half = ("half", len(split.ends))
        joining = split.add_edge(shaft, half)
        for dart in moving:
            split.ends[dart] = half

        undecided = _other_attachments(graph, edges, shaft, (staying, moving))
        waiting = {edge_of(dart) for darts in undecided for dart in darts}
        decided = [joining, *(edge for edge in edges if edge not in waiting)]
        rotation = self._share(split, decided, undecided, (shaft, half))
        if rotation is not None:
            contract(rotation, shaft, half, joining)
        return rotation

    def _share(
        self,
        graph: Multigraph,
        edges: list[Dart],
        undecided: list[Bundle],
        halves: tuple[Vertex, Vertex],
    ) -> Rotation | None:
        self._effort -= len(edges)
        if self._effort < 0:
            self.gave_up = True
            return None
        if not undecided:
            return self.embed(graph, edges)
        if not _is_planar((graph.ends[edge], graph.ends[edge + 1]) for edge in edges):
            return None
        darts = undecided[0]
        more_edges = edges + [edge_of(dart) for dart in darts]
        for half in halves:
            for dart in darts:
                graph.ends[dart] = half
            rotation = self._share(graph, more_edges, undecided[1:], halves)
            if rotation is not None:
                return rotation
        return None

    def can_embed(self, graph: Multigraph) -> bool:
        """Whether a whole graph has an embedding. This is faster than finding one."""
        if not _is_planar(graph.pairs):
            return False
        if not graph.rivals or _is_planar(overhung(graph).pairs):
            return True
        smaller = _reduced(graph)
        return self.embed(smaller, smaller.edges) is not None


def _reduced(graph: Multigraph) -> Multigraph:
    """The graph with its rival bundles whole, and all else `simplified`."""
    reduced = Multigraph()
    in_bundles: set[Dart] = set()
    for bundle in graph.rivals:
        in_bundles.update(bundle)
        shaft = graph.ends[bundle[0]]
        others = [graph.ends[opposite(dart)] for dart in bundle]
        if bundle == graph.windows:
            reduced.windows = tuple(reduced.add_edge(shaft, other) for other in others)
        else:
            sun, ring = others
            reduced.add_set(sun, shaft, ring)
    pairs = [(graph.ends[e], graph.ends[e + 1]) for e in graph.edges if e not in in_bundles]
    for first, second in _edges_of(simplified(pairs, keep=set(reduced.ends))):
        reduced.add_edge(first, second)
    return reduced


def contract(rotation: Rotation, kept: Vertex, merged: Vertex, dart: Dart) -> None:
    """Shrink to nothing the edge that leaves `kept` by `dart` and ends at `merged`."""
    index = rotation[kept].index(dart)
    rotation[kept][index : index + 1] = following(rotation.pop(merged), opposite(dart))


def following(darts: Sequence[Dart], start: Dart) -> list[Dart]:
    """The other darts of a vertex, clockwise from `start`."""
    index = darts.index(start)
    return [*darts[index + 1 :], *darts[:index]]


def simplified(
    pairs: Iterable[tuple[Vertex, Vertex]], keep: Collection[Vertex] = ()
) -> dict[Vertex, dict[Vertex, None]]:
    """The neighbours of each vertex, without what cannot affect planarity.

    That is repeated edges, dead ends, and vertices that merely lie along an edge.
    """
    neighbours: dict[Vertex, dict[Vertex, None]] = {}
    for first, second in pairs:
        if first != second:
            neighbours.setdefault(first, {})[second] = None
            neighbours.setdefault(second, {})[first] = None
    waiting = list(neighbours)
    while waiting:
        vertex = waiting.pop()
        if vertex not in neighbours or len(neighbours[vertex]) > 2 or vertex in keep:
            continue
        others = list(neighbours.pop(vertex))
        for other in others:
            del neighbours[other][vertex]
        if len(others) == 2:
            neighbours[others[0]][others[1]] = None
            neighbours[others[1]][others[0]] = None
        waiting += others
    return neighbours


def _edges_of(neighbours: dict[Vertex, dict[Vertex, None]]) -> list[tuple[Vertex, Vertex]]:
    number = {vertex: index for index, vertex in enumerate(neighbours)}
    edges = []
    for vertex, others in neighbours.items():
        edges += [(vertex, other) for other in others if number[vertex] < number[other]]
    return edges


def _is_planar(pairs: Iterable[tuple[Vertex, Vertex]]) -> bool:
    neighbours = simplified(pairs)
    if len(neighbours) <= _ALWAYS_PLANAR:
        return True
    edges = _edges_of(neighbours)
    if len(edges) > 3 * len(neighbours) - 6:  # from Euler's formula
        return False
    # Numbering the vertices by their neighbours' degrees lets graphs of one shape share an answer.
    degrees = {}
    for vertex, others in neighbours.items():
        degrees[vertex] = sorted(len(neighbours[other]) for other in others)
    by_degree = sorted(neighbours, key=degrees.__getitem__)
    number = {vertex: index for index, vertex in enumerate(by_degree)}
    return _is_numbered_graph_planar(
        frozenset(frozenset((number[first], number[second])) for first, second in edges)
    )


@lru_cache(maxsize=4096)
def _is_numbered_graph_planar(edges: frozenset[frozenset[int]]) -> bool:
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from((min(edge), max(edge)) for edge in edges)
    return bool(nx.is_planar(graph))


def _plain_embedding(ends: Sequence[Vertex], edges: Iterable[Dart]) -> Rotation | None:
    import networkx as nx

    number: dict[Vertex, int] = {}
    darts_between: dict[tuple[int, int], list[Dart]] = {}
    for edge in edges:
        first = number.setdefault(ends[edge], len(number))
        second = number.setdefault(ends[edge + 1], len(number))
        # Edges that lie side by side are met in opposite orders at their two ends.
        darts_between.setdefault((first, second), []).append(edge)
        darts_between.setdefault((second, first), []).insert(0, edge + 1)
    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from(darts_between)
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return None
    assert isinstance(embedding, nx.PlanarEmbedding)
    rotation: Rotation = {}
    for vertex, index in number.items():
        rotation[vertex] = []
        for neighbour in embedding.neighbors_cw_order(index):
            rotation[vertex] += darts_between[index, neighbour]
    return rotation


def _crossed_bundles(graph: Multigraph, rotation: Rotation) -> tuple[Bundle, Bundle] | None:
    """Two bundles whose darts alternate round a shaft. The others open and close like brackets."""
    bundle_of = {dart: bundle for bundle in graph.rivals for dart in bundle}
    for darts in rotation.values():
        still_to_come: dict[Bundle, int] = {}
        for dart in darts:
            bundle = bundle_of.get(dart)
            if bundle is None:
                continue
            still_to_come.setdefault(bundle, len(bundle))
            latest, count = still_to_come.popitem()
            if latest != bundle:
                return bundle, latest
            if count > 1:
                still_to_come[bundle] = count - 1
    return None


def overhung(graph: Multigraph) -> Multigraph:
    """The graph in which each pin of a shared shaft is at the end of an arm, a new last edge.

    Such a pin is reached from one side only. It cannot cross another, or lie between two windows.
    """
    split = Multigraph(list(graph.ends))
    for pin in graph.rivals:
        if pin != graph.windows:
            split.add_edge(graph.ends[pin[0]], ("pin", pin))
            for dart in pin:
                split.ends[dart] = ("pin", pin)
    return split


def _with_overhung_pins(graph: Multigraph, edges: Sequence[Dart]) -> Rotation | None:
    """This one test settles most trains, however many carriers a shaft holds."""
    split = overhung(graph)
    arms = split.edges[len(graph.edges) :]
    rotation = _plain_embedding(split.ends, [*edges, *arms])
    if rotation is None:
        return None
    darts_of_arm = {arm: following(rotation.pop(split.ends[arm + 1]), arm + 1) for arm in arms}
    for vertex, darts in rotation.items():
        rotation[vertex] = [new for dart in darts for new in darts_of_arm.get(dart, [dart])]
    return rotation


def _other_attachments(
    graph: Multigraph, edges: Iterable[Dart], shaft: Vertex, placed: Collection[Bundle]
) -> list[Bundle]:
    """What else meets a shaft: each further bundle as a whole, and each other dart by itself."""
    bundles = [bundle for bundle in graph.rivals if graph.ends[bundle[0]] == shaft]
    in_bundles = {dart for bundle in bundles for dart in bundle}
    attachments = [bundle for bundle in bundles if bundle not in placed]
    for edge in edges:
        for dart in (edge, edge + 1):
            if graph.ends[dart] == shaft and dart not in in_bundles:
                attachments.append((dart,))
    return attachments
