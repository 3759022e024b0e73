"""An order of a train's parts that depends neither on their names nor on their places in the file.

Laying out a machine takes many choices between equals: which end to start from, which of two sets
comes first, which hand to cut. Each is settled by taking the first. So that the same machine always
gets the same answers, its parts are first put in an order of their own:

1. The train is a graph with a vertex for each part, coloured by the part's figures and by its
   distance from the input.
2. Each vertex is recoloured by the colours of its neighbours, until that tells no more apart.
3. Parts that are still alike can change places without changing the machine. One of them is marked,
   and the recolouring goes on.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from gearnet.frozen import FrozenDict
from gearnet.model.entry import Entry
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME
from gearnet.train.train import Train, resolve

_SECTIONS = ("links", "gears", "meshes", "couplings", "clutches", "freewheels", "variators")
_NOT_FIGURES = {"on", "coaxial", "link", "gears", "links", "carrier", "search", "assumed"}
_MOST_ROUNDS = 30  # only a long and very regular train needs more, and then follows its file

_Vertex = tuple[str, str]
"""A section of the file, and the name of a part."""


def in_structural_order(train: Train) -> Train:
    """The same train with the parts of each section reordered. Power flows from first to last.

    It serves for places only: `back_efficiency` may no longer belong to the same gear of a mesh.
    """
    return train._derived(_reordered)


def _reordered(train: Train) -> Train:
    neighbours = _neighbours(train)
    colours = _ranked(_figures(train))
    distances = _distances(train, neighbours, colours)
    colours = _ranked({vertex: (distances[vertex], colours[vertex]) for vertex in colours})
    colours = _told_apart(colours, neighbours)
    sections: dict[str, Any] = {section: {} for section in _SECTIONS}
    for section, name in sorted(colours, key=colours.__getitem__):
        sections[section][name] = getattr(train, section)[name]
    for name, mesh in train.meshes.items():
        if KINDS[mesh.kind].cylindrical:
            gears = sorted(mesh.gears, key=lambda gear: colours["gears", gear])
            sections["meshes"][name] = mesh.model_copy(update={"gears": tuple(gears)})
    frozen: dict[str, Any] = {section: FrozenDict(parts) for section, parts in sections.items()}
    ordered = resolve(replace(train, **frozen))
    ordered._kept[_reordered] = ordered
    return ordered


def _neighbours(train: Train) -> dict[_Vertex, list[tuple[str, _Vertex]]]:
    """What each part is joined to, and how. The frame would join everything, and is left out."""
    edges: list[tuple[_Vertex, _Vertex]] = []
    for name, link in train.links.items():
        edges.append((("links", name), ("links", link.on)))
    for name, gear in train.gears.items():
        edges.append((("gears", name), ("links", gear.link)))
    for name, mesh in train.meshes.items():
        edges += [(("meshes", name), ("gears", gear)) for gear in mesh.gears]
    for section in ("couplings", "clutches", "freewheels", "variators"):
        for name, part in getattr(train, section).items():
            links = part.links if isinstance(part, Entry) else part  # type: ignore[attr-defined]
            edges += [((section, name), ("links", link)) for link in links]

    neighbours: dict[_Vertex, list[tuple[str, _Vertex]]] = {}
    for section in _SECTIONS:
        neighbours |= {(section, name): [] for name in getattr(train, section)}
    for part, named in edges:
        if named != ("links", FRAME):
            neighbours[part].append(("names", named))
            neighbours[named].append(("is named by", part))
    return neighbours


def _figures(train: Train) -> dict[_Vertex, Any]:
    """All about each part but its name and the names that it refers to."""
    uses: Counter[tuple[str, str]] = Counter()
    for case in train.cases.values():
        uses.update((name, "engaged") for name in case.engage)
        uses.update((name, "held") for name in case.hold)
    outputs = {train.output, *(case.output for case in train.cases.values())}
    figures = {}
    for section in _SECTIONS:
        for name, part in getattr(train, section).items():
            keys = vars(part) if isinstance(part, Entry) else {}
            values = [str(value) for key, value in keys.items() if key not in _NOT_FIGURES]
            is_link = section == "links"
            role = is_link and name in outputs, is_link and name in train.motors
            used = uses[name, "held" if is_link else "engaged"]
            size = keys.get("teeth") or 0, -(keys.get("sign") or 0)
            figures[section, name] = section, role, size, values, -used
    return figures


def _distances(
    train: Train,
    neighbours: Mapping[_Vertex, list[tuple[str, _Vertex]]],
    colours: Mapping[_Vertex, int],
) -> dict[_Vertex, int]:
    """The steps from the input to each part. Without an input, they count from a loose end."""
    inputs = {train.input, *(case.input for case in train.cases.values())}

    def nearness(vertex: _Vertex) -> tuple[bool, bool, int, list[int]]:
        section, name = vertex
        around = sorted(colours[other] for _, other in neighbours[vertex])
        return section != "links", name not in inputs, len(around), [*around, colours[vertex]]

    by_nearness: dict[str, list[_Vertex]] = {}
    for vertex in sorted(neighbours, key=nearness):
        by_nearness.setdefault(str(nearness(vertex)), []).append(vertex)
    distances: dict[_Vertex, int] = {}
    for starts in by_nearness.values():
        queue = [vertex for vertex in starts if vertex not in distances]
        distances |= dict.fromkeys(queue, len(distances))
        for vertex in queue:
            for _, other in neighbours[vertex]:
                if other not in distances:
                    distances[other] = distances[vertex] + 1
                    queue.append(other)
    return distances


def _told_apart(
    colours: dict[_Vertex, int], neighbours: Mapping[_Vertex, list[tuple[str, _Vertex]]]
) -> dict[_Vertex, int]:
    for _ in range(_MOST_ROUNDS):
        sizes = Counter(colours.values())
        if len(sizes) == len(colours):
            break
        signatures: dict[_Vertex, Any] = {}
        for vertex, colour in colours.items():
            signatures[vertex] = colour, sorted((how, colours[v]) for how, v in neighbours[vertex])
        refined = _ranked(signatures)
        if len(set(refined.values())) == len(sizes):
            alike = [vertex for vertex in colours if sizes[colours[vertex]] > 1]
            marked = min(alike, key=colours.__getitem__)
            refined = _ranked({vertex: (colours[vertex], vertex != marked) for vertex in colours})
        colours = refined
    return colours


def _ranked(keys: Mapping[_Vertex, Any]) -> dict[_Vertex, int]:
    """Whole numbers in the order of the keys. Equal keys get the same number."""
    ranks = dict.fromkeys(keys, 0)
    for earlier, vertex in pairwise(sorted(keys, key=keys.__getitem__)):
        ranks[vertex] = ranks[earlier] + (keys[vertex] != keys[earlier])
    return ranks
