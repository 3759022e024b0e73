"""The levers side by side, the shafts that join them, and the captions."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from gearnet.diagrams.lever_lines import SpeedLine, case_lines, range_lines
from gearnet.diagrams.levers import Lever, levers
from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.edges import edges
from gearnet.drawing.lever.panel import Foot, LeverPanel
from gearnet.drawing.lever.scale import Scale
from gearnet.drawing.palette import link_colours
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.equations.conditions import open_meshes
from gearnet.errors import listed
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

# In pixels.
_LENGTH_OF_ONLY_LEVER = 460
_LENGTH_PER_NODE = 55
_LENGTH_PER_LINE = 8  # more lines need more room for their names, up to ten of them
_CONNECTION_SPACING = 11


class _Connection(NamedTuple):
    """A line under the levers."""

    row: int
    left: float
    right: float


def sheet(train: Train, case: Case, live: bool = False) -> Sheet:
    """The levers side by side, on one scale of speed.

    With `live`, a page supplies the speeds. Each lever then has one line tagged `live` with a
    JSON list of [link, x0, y0, dx, dy]: the vertex belongs at (x0 + dx·s, y0 + dy·s), where s is
    the link's speed over the largest on any lever. A text tagged `speed` stands by each node.
    """
    found = levers(train, open_meshes(train, case))
    if not found:
        raise UnsuitableError(
            "it needs a planetary set that has two freedoms, and three members on parallel axes"
        )
    cases = case_lines(train, case)
    lines = [*cases, *range_lines(train, case)]
    speeds: list[Fraction] = []
    for lever in found:
        for line in lines:
            speeds += line.speeds_on(lever)

    shapes: list[Shape] = []
    if live:
        scale = Scale(Fraction(-1), Fraction(1))
    elif any(speeds):
        scale = Scale(min(Fraction(0), *speeds), max(Fraction(0), *speeds))
        shapes += scale.axis(_speed_unit(cases))
    else:
        scale = Scale(Fraction(-1), Fraction(1), height=50)

    feet: list[Foot] = []
    for lever in found:
        length = _LENGTH_OF_ONLY_LEVER
        if len(found) > 1:
            length = _LENGTH_PER_NODE * len(lever.nodes) + _LENGTH_PER_LINE * min(len(lines), 10)
        panel = LeverPanel(train, lever, lines, scale, edges(shapes).right + 14, length, live)
        shapes += panel.shapes(beside=shapes)
        feet += panel.feet()
    connections = _connections(train, feet)

    captions = _captions(train, case, found, joined=bool(connections))
    if not live:
        captions += _missing_lines(found, cases)
    return Sheet(train.title, [*shapes, *connections], captions)


def _speed_unit(cases: Sequence[SpeedLine]) -> str:
    given = any(any(line.case.speeds.values()) for line in cases)
    if given or not cases[0].case.input:
        return "rpm"
    return "× input"


def _connections(train: Train, feet: Sequence[Foot]) -> list[Shape]:
    """A line under the levers for each shaft that several of them share. Short ones lie highest."""
    ends: dict[str, list[Point]] = {}
    for foot in feet:
        ends.setdefault(foot.link, []).append(foot.at)
    shared = [link for link in ends if link != FRAME and len(ends[link]) > 1]
    shared.sort(key=lambda link: ends[link][-1].real - ends[link][0].real)

    colours = link_colours(train)
    floor = max(foot.at.imag for foot in feet) + 12
    shapes: list[Shape] = []
    drawn: list[_Connection] = []
    for link in shared:
        left = ends[link][0].real
        right = ends[link][-1].real
        row = 0
        for other in drawn:
            if other.left < right and left < other.right:
                row = max(row, other.row + 1)
        drawn.append(_Connection(row, left, right))
        shapes += _connection(link, colours[link], ends[link], floor + _CONNECTION_SPACING * row)
    return shapes


def _connection(link: str, colour: str, ends: Sequence[Point], level: float) -> list[Shape]:
    tags = {"link": link, "role": "connection"}
    joints = [complex(end.real, level) for end in ends]
    shapes: list[Shape] = [Line([joints[0], joints[-1]], colour=colour, width=2, tags=tags)]
    for end, joint in zip(ends, joints, strict=True):
        shapes.append(Line([end, joint], colour=colour, width=2, tags=tags))
        shapes.append(Circle(joint, 2.8, colour=None, fill=colour, tags=tags))
    return shapes


def _captions(train: Train, case: Case, found: Sequence[Lever], joined: bool) -> list[str]:
    key = "A lever's speeds lie on one straight line. The figures on top are its spacings."
    if joined:
        key += " Lines below join the nodes that are one shaft."
    captions = [key]

    disengaged = open_meshes(train, case)
    others = []
    for mesh, circuit in train.circuits.items():
        if mesh not in disengaged and not any(mesh in lever.meshes for lever in found):
            others.append(f"{mesh} ({' to '.join(circuit.ends)})")
    if others:
        captions.append(f"Meshes outside the levers: {listed(others)}.")
    if disengaged:
        captions.append(f"Out of mesh: {listed(disengaged)}.")
    return captions


def _missing_lines(found: Sequence[Lever], cases: Sequence[SpeedLine]) -> list[str]:
    """Why any case lacks a line."""
    conflicting = []
    meshed_otherwise = []
    undetermined = []
    for line in cases:
        name = f"case {line.case.name}" if line.case.name else "this case"
        if line.conflict:
            conflicting.append(name)
        elif not all(line.fits(lever) for lever in found):
            meshed_otherwise.append(name)
        elif not all(line.speeds_on(lever) for lever in found):
            undetermined.append(name)

    captions = []
    if conflicting:
        captions.append(f"No line is drawn for {listed(conflicting)}: the conditions conflict.")
    if meshed_otherwise:
        names = listed(meshed_otherwise)
        captions.append(f"A lever has no line where one of its meshes is open, as in {names}.")
    if undetermined:
        captions.append(
            f"A lever has no line where its speeds are undetermined, as in {listed(undetermined)}."
        )
    return captions
