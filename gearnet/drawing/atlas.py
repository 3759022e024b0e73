"""The sheet of an atlas: each structure as a displacement graph.

The links stand on a circle, in an order in which no two bearings cross. An axis that only two links
share is a line between them. One that more share is a hollow point with a line to each.
"""

import cmath
import math

from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, Text, moved
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.palette import COLOURS, INK
from gearnet.present.atlas import headline
from gearnet.search.atlas.find import Atlas
from gearnet.search.atlas.scope import require_one_sheet
from gearnet.search.atlas.structure import Structure

_RADIUS = 50
_CELL = complex(146, 160)
_LINK_RADIUS = 8
_AXIS_RADIUS = 4
_TOWARDS_CENTRE = 0.7
"""A hollow point moves inwards from the middle of its links, off the lines between them."""

_MESH_COLOUR = COLOURS[7]
_PAPER = "#ffffff"
_KEY = (
    "A numbered point is a link, a solid line a bearing, and a dashed line a mesh. A hollow point "
    "is an axis that three or more links share. Below each graph are its number and, in brackets, "
    "that of its rotation graph."
)


def sheet(atlas: Atlas) -> Sheet:
    structures = atlas.structures
    require_one_sheet(len(structures))
    columns = math.ceil(math.sqrt(len(structures)))
    shapes: list[Shape] = []
    for index, structure in enumerate(structures):
        row, column = divmod(index, columns)
        shapes += moved(_graph(structure), complex(column * _CELL.real, row * _CELL.imag))
    return Sheet(headline(atlas), shapes, [_KEY])


def _graph(structure: Structure) -> list[Shape]:
    places: dict[int, Point] = {}
    for step, link in enumerate(_round_the_tree(structure, structure.frame, ())):
        places[link] = cmath.rect(_RADIUS, math.pi / 2 + 2 * math.pi * step / structure.links)

    tags = {"structure": str(structure.number)}
    lines: list[Shape] = []
    points: list[Shape] = []
    for first, second, _ in structure.meshes:
        ends = [places[first], places[second]]
        lines.append(Line(ends, colour=_MESH_COLOUR, dash=(5, 3), tags=tags))
    for axis in structure.axes:
        ends = [places[link] for link in axis]
        if len(axis) == 2:
            lines.append(Line(ends, tags=tags))
            continue
        hub = _hub(ends, [(places[a], places[b]) for a, b, _ in structure.meshes])
        lines += [Line([hub, end], tags=tags) for end in ends]
        points.append(Circle(hub, _AXIS_RADIUS, fill=_PAPER, tags=tags))
    for link, place in places.items():
        points.append(Circle(place, _LINK_RADIUS, fill=INK, tags=tags))
        points.append(Text(place, str(link), size=11, colour=_PAPER, bold=True, tags=tags))
    below = complex(0, _RADIUS + 3 * _LINK_RADIUS)
    return [*lines, *points, Text(below, f"{structure.number} ({structure.rotation})", tags=tags)]


def _round_the_tree(structure: Structure, link: int, arrived_by: tuple[int, ...]) -> list[int]:
    """A link and all that hangs from it, each branch in one piece."""
    order = [link]
    for axis in structure.axes:
        if link in axis and axis != arrived_by:
            for other in axis:
                if other != link:
                    order += _round_the_tree(structure, other, axis)
    return order


def _hub(ends: list[Point], meshes: list[tuple[Point, Point]]) -> Point:
    """A place near the middle of an axis's links that no mesh runs through."""

    def clearance(point: Point) -> float:
        distances = [abs(((point - a) / (b - a)).imag * (b - a)) for a, b in meshes]
        return min(*distances, 2 * _AXIS_RADIUS)

    middle = sum(ends) / len(ends) * _TOWARDS_CENTRE
    around = [middle + cmath.rect(2 * _AXIS_RADIUS, step * math.pi / 4) for step in range(8)]
    return max([middle, *around], key=clearance)
