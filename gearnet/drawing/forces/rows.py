"""The free bodies of one assembly in rows, all at one scale, each with a heading below it."""

from collections.abc import Sequence
from typing import NamedTuple

from gearnet.diagrams.free_bodies import FreeBody
from gearnet.drawing.canvas.shapes import Shape, Text, moved
from gearnet.drawing.edges import Edges, edges
from gearnet.drawing.forces.body import Diagram, amount
from gearnet.drawing.palette import link_colours
from gearnet.machine.assembly import Assembly
from gearnet.model.parts import FRAME

# In pixels.
GAP = 30
_LARGEST_RADIUS = 115
_LONGEST_ARROW = 72
_WIDEST_ROW = 1400


class _HeadedBody(NamedTuple):
    """One body and its heading, each about its own origin."""

    figure: list[Shape]
    heading: list[Text]

    @property
    def box(self) -> Edges:
        return edges([*self.figure, *self.heading])


def rows(assembly: Assembly, bodies: Sequence[FreeBody]) -> list[Shape]:
    """The rows, with their top left corner at the origin."""
    shapes: list[Shape] = []
    top = 0.0
    for row in _wrapped(_cells(assembly, bodies)):
        boxes = [edges(cell.figure) for cell in row]
        axis_level = top - min(box.top for box in boxes)
        heading_level = axis_level + max(box.bottom for box in boxes) + 16
        left = 0.0
        for cell in row:
            middle = left - cell.box.left
            shapes += moved(cell.figure, complex(middle, axis_level))
            shapes += moved(cell.heading, complex(middle, heading_level))
            left += cell.box.width + GAP
        top = edges(shapes).bottom + GAP
    return shapes


def _cells(assembly: Assembly, bodies: Sequence[FreeBody]) -> list[_HeadedBody]:
    largest_radius = 0.0
    largest_force = 0.0
    for body in bodies:
        largest_force = max(largest_force, abs(body.support))
        for force in body.forces:
            largest_radius = max(largest_radius, abs(force.at))
            largest_force = max(largest_force, abs(force.vector))
    scale = _LARGEST_RADIUS / largest_radius
    force_scale = _LONGEST_ARROW / largest_force

    colours = link_colours(assembly.train)
    cells = []
    for body in bodies:
        diagram = Diagram(assembly.train, assembly.carrier, body, colours, scale, force_scale)
        cells.append(_HeadedBody(diagram.shapes(), _heading(body)))
    return cells


def _wrapped(cells: Sequence[_HeadedBody]) -> list[list[_HeadedBody]]:
    """The cells in rows, as words are put in lines."""
    wrapped: list[list[_HeadedBody]] = []
    room = 0.0
    for cell in cells:
        if not wrapped or cell.box.width > room:
            wrapped.append([])
            room = _WIDEST_ROW
        wrapped[-1].append(cell)
        room -= cell.box.width + GAP
    return wrapped


def _heading(body: FreeBody) -> list[Text]:
    name = body.link
    if body.copies > 1:
        name += f" (one of {body.copies})"
    heading = [Text(0j, name, size=13, bold=True, tags={"link": body.link})]
    level = 17
    for line in (_what_it_is(body), _what_holds_it(body)):
        if line:
            heading.append(Text(level * 1j, line, size=11, colour="#555555"))
            level += 15
    return heading


def _what_it_is(body: FreeBody) -> str:
    if body.role == "carrier":
        return "carrier of the stars" if body.link == FRAME else "planet carrier"
    noun = "gear" if len(body.pitch_radii) == 1 else "gears"
    return f"{noun} {', '.join(body.pitch_radii)}"


def _what_holds_it(body: FreeBody) -> str | None:
    if body.support:
        force = amount(abs(body.support), "N")
        if body.role == "planet":
            return f"pin force {force}"
        if body.link == FRAME:
            return f"mounting force {force}"
        return f"bearing force {force}"
    if not body.is_loaded:  # of unloaded bodies, only a carrier is drawn
        return "no net force on the pins"
    return None
