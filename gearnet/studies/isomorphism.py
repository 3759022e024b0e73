"""`isomorphic`: whether two trains have the same structure.

Each train becomes a graph with a vertex for every part and every axis, coloured by what it is. The
vertices of both graphs are then recoloured by the colours of their neighbours, again and again,
until that tells no more apart. If each colour is left with one vertex in each graph, that is the
mapping. If not, two vertices that are still alike are paired on trial, and the recolouring goes on.

networkx's matchers extend a mapping vertex by vertex instead. Nearly every link hangs on the frame,
so they try the links of a long train in every order before they come to its gears.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple

from gearnet.frozen import FrozenDict
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME
from gearnet.train.options import verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train


@dataclass(frozen=True)
class Isomorphism:
    """For each section, the second train's name for each part of the first.

    >>> import gearnet
    >>> gearnet.isomorphic("2kh", "2kh").gears
    {'S': 'S', 'P': 'P', 'R': 'R'}
    """

    links: Mapping[str, str]
    gears: Mapping[str, str]
    meshes: Mapping[str, str]
    clutches: Mapping[str, str]
    couplings: Mapping[str, str]
    freewheels: Mapping[str, str]
    variators: Mapping[str, str]


class _Vertex(NamedTuple):
    train: int
    section: str
    name: str


_Colours = dict[_Vertex, int]


@verb
def isomorphic(
    a: TrainSource, b: TrainSource, *, teeth: bool = False, ports: bool = True
) -> Isomorphism | None:
    """Whether renaming its parts turns one train into another, and if so, how.

    The structure is the links with their axes, the gears, the meshes with their carriers and
    signs, and the clutches, couplings, freewheels, variators and motors. Spur and helical meshes
    count as the same, and so do belts and chains. Links on one axis may be chained by their
    bearings in any order. Tooth counts do not count unless `teeth` is true. Sizes, numbers of
    planets, efficiencies and cases never do.

    Parameters
    ----------
    a, b
        Each is a train, the path of a train file, or the name of a bundled example.
    teeth
        The tooth counts, and the leads of screws, must agree too.
    ports
        Where both trains name an `input`, or both an `output`, they must correspond.

    Returns
    -------
    Isomorphism or None
        None if they differ. Of several mappings, one that keeps names is preferred.

    Examples
    --------
    >>> import gearnet
    >>> other = gearnet.build(sets={"x": {"sun": 30, "ring": 70}})
    >>> gearnet.isomorphic("2kh", other).links["sun"]
    'sun_x'
    >>> gearnet.isomorphic("2kh", other, teeth=True) is None
    True
    """
    first, second = as_train(a), as_train(b)
    graph = _LabelledGraphs()
    for number, train in enumerate((first, second)):
        graph.add_train(number, train, teeth)
    if ports:
        graph.mark_port("input", first.input, second.input)
        graph.mark_port("output", first.output, second.output)

    colours = graph.pairing()
    if colours is None:
        return None
    partner = {colour: vertex.name for vertex, colour in colours.items() if vertex.train == 1}
    sections = {}
    for section in fields(Isomorphism):
        names = getattr(first, section.name)
        mapping = {name: partner[colours[_Vertex(0, section.name, name)]] for name in names}
        sections[section.name] = FrozenDict(mapping)
    return Isomorphism(**sections)


class _LabelledGraphs:
    """The graphs of both trains, with a label on each vertex and on each edge."""

    def __init__(self) -> None:
        self._labels: dict[_Vertex, Hashable] = {}
        self._edges: dict[_Vertex, list[tuple[str, _Vertex]]] = {}

    def add_train(self, number: int, train: Train, teeth: bool) -> None:
        mechanism = train.mechanism

        def add(section: str, name: str, *properties: Hashable) -> _Vertex:
            vertex = _Vertex(number, section, name)
            self._labels[vertex] = section, *properties
            self._edges.setdefault(vertex, [])
            return vertex

        def link(name: str) -> _Vertex:
            return _Vertex(number, "links", name)

        add("links", FRAME, FRAME)
        for name, part in train.links.items():
            is_tilted = name in mechanism.directions.tilted
            is_planet = mechanism.axis_carriers[name] != FRAME
            add("links", name, part.slides, is_tilted and is_planet, name in train.motors)
        for name in train.links:
            self._join(link(name), "turns about", add("axes", mechanism.axes.of_link[name]))
            self._join(link(name), "is carried by", link(mechanism.axis_carriers[name]))

        for name, gear in train.gears.items():
            size = (gear.teeth, gear.lead) if teeth else None
            vertex = add("gears", name, gear.internal, size)
            self._join(vertex, "is fixed to", link(gear.link))
            self._join(vertex, "is centred on", add("axes", mechanism.axes.of_gear[name]))
        for name, mesh in train.meshes.items():
            kind = KINDS[mesh.kind]
            family = kind.wrapped, kind.eccentric, kind.flexible, kind.angled, kind.skew
            family_of_motion = kind.worm, kind.linear, kind.threaded
            circuit = train.circuits[name]
            vertex = add("meshes", name, family, family_of_motion, circuit.sign, mesh.selectable)
            self._join(vertex, "has the carrier", link(circuit.carrier))
            for gear_name in mesh.gears:
                self._join(vertex, "joins", _Vertex(number, "gears", gear_name))

        for section, pairs in (("clutches", train.clutches), ("couplings", train.couplings)):
            for name, pair in pairs.items():
                for end in pair:
                    self._join(add(section, name), "joins", link(end))
        for name, freewheel in train.freewheels.items():
            vertex = add("freewheels", name, freewheel.selectable)
            self._join(vertex, "is driven by", link(freewheel.links[0]))
            self._join(vertex, "drives", link(freewheel.links[1]))
        for name, variator in train.variators.items():
            for end in variator.links:
                self._join(add("variators", name), "joins", link(end))

    def _join(self, start: _Vertex, label: str, end: _Vertex) -> None:
        self._edges[start].append((label, end))
        self._edges[end].append((f"{label}, backwards", start))

    def mark_port(self, port: str, first: str | None, second: str | None) -> None:
        if first is None or second is None:
            return
        for vertex in (_Vertex(0, "links", first), _Vertex(1, "links", second)):
            self._labels[vertex] = self._labels[vertex], port

    def pairing(self) -> _Colours | None:
        """Colours that each have one vertex in each train, if there are any."""
        trials = [iter([_numbered(self._labels)])]
        while trials:
            colours = next(trials[-1], None)
            if colours is None:
                trials.pop()
                continue
            colours = self._refined(colours)
            if colours is None:
                continue
            if 2 * len(set(colours.values())) == len(colours):
                return colours
            trials.append(_with_one_more_pair(colours))
        return None

    def _refined(self, colours: _Colours) -> _Colours | None:
        """None if the two trains come to differ in the number of vertices of some colour."""
        while _is_balanced(colours):
            descriptions = {}
            for vertex, edges in self._edges.items():
                around = sorted((label, colours[neighbour]) for label, neighbour in edges)
                descriptions[vertex] = colours[vertex], *around
            refined = _numbered(descriptions)
            if len(set(refined.values())) == len(set(colours.values())):
                return refined
            colours = refined
        return None


def _numbered(labels: Mapping[_Vertex, Hashable]) -> _Colours:
    numbers: dict[Hashable, int] = {}
    return {vertex: numbers.setdefault(label, len(numbers)) for vertex, label in labels.items()}


def _is_balanced(colours: _Colours) -> bool:
    surplus: Counter[int] = Counter()
    for vertex, colour in colours.items():
        surplus[colour] += 1 if vertex.train == 0 else -1
    return not any(surplus.values())


def _with_one_more_pair(colours: _Colours) -> Iterator[_Colours]:
    """Give one vertex that is not yet paired a new colour, with each possible partner in turn."""
    counts = Counter(colours.values())
    chosen = next(vertex for vertex, colour in colours.items() if counts[colour] > 2)
    partners = [v for v, colour in colours.items() if colour == colours[chosen] and v.train == 1]
    new_colour = len(counts)
    for partner in sorted(partners, key=lambda vertex: vertex.name != chosen.name):
        yield colours | {chosen: new_colour, partner: new_colour}
