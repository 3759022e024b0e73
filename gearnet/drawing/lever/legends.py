"""What is written under a lever's node: its name, its roles, and the parts that act on it."""

from dataclasses import dataclass

from gearnet.diagrams.lever_lines import SpeedLine, roles
from gearnet.diagrams.levers import Node
from gearnet.drawing.canvas.measure import text_width
from gearnet.drawing.canvas.shapes import Line, Shape, Text, moved
from gearnet.drawing.edges import edges
from gearnet.drawing.part_symbols import WIDTH, PartSymbols
from gearnet.model.parts import FRAME
from gearnet.present.loads import shaft_name
from gearnet.train.train import Train

_ROW = 17  # pixels
_LONGEST_SPEED = "0" * 9


@dataclass(frozen=True)
class Legend:
    """Shapes that are centred on x = 0, from y = 0 down."""

    shapes: list[Shape]
    roles: list[str]

    @property
    def width(self) -> float:
        area = edges(self.shapes)
        return 2 * max(-area.left, area.right) + 14


def legend(train: Train, line: SpeedLine, node: Node, colour: str, live: bool) -> Legend:
    """With `live`, the roles give way to a place for the speed, and no part is shown engaged."""
    name = Text(0j, shaft_name(node.links), colour=colour, bold=True, tags={"link": node.link})
    rows: list[list[Shape]] = [[name]]
    own_roles = roles(train, line, node)
    if live:
        room = text_width(_LONGEST_SPEED, 11) / 2
        spacer = Line([complex(-room), complex(room)], colour=None)
        rows.append([spacer, Text(0j, "–", size=11, tags={"speed": node.link})])
    elif own_roles:
        rows.append([Text(0j, ", ".join(own_roles), size=11)])
    if node.link != FRAME:
        rows += _part_rows(train, line, node, live)

    shapes = []
    for index, row in enumerate(rows):
        shapes += moved(row, _ROW * index * 1j)
    return Legend(shapes, own_roles)


def _part_rows(train: Train, line: SpeedLine, node: Node, live: bool) -> list[list[Shape]]:
    rows = []
    for name, pair in train.clutches.items():
        symbols = PartSymbols({"clutch": name}, working=name in line.case.engage and not live)
        rows.append(_joint_row(name, pair, node, symbols, symbols.clutch()))
    for name, freewheel in train.freewheels.items():
        symbols = PartSymbols({"freewheel": name}, working=name in line.locked and not live)
        rows.append(_joint_row(name, freewheel.links, node, symbols, symbols.freewheel()))
    for name, variator in train.variators.items():
        symbols = PartSymbols({"variator": name}, working=False)
        rows.append(_joint_row(name, variator.links, node, symbols, symbols.variator()))
    for link in node.links:
        if link in train.motors:
            symbols = PartSymbols({"motor": link}, working=False)
            rows.append(_row(f"motor {link}", symbols, symbols.motor()))
    return [row for row in rows if row]


def _joint_row(
    name: str, pair: tuple[str, str], node: Node, symbols: PartSymbols, symbol: list[Shape]
) -> list[Shape]:
    """A part between two links, with the name of the far one; empty unless one is the node's."""
    others = [link for link in pair if link not in node.links]
    if len(others) != 1:
        return []
    if others == [FRAME]:
        return _row(name, symbols, [*symbol, *symbols.ground()])
    return _row(f"{name} ({others[0]})", symbols, symbol)


def _row(words: str, symbols: PartSymbols, symbol: list[Shape]) -> list[Shape]:
    at = complex(WIDTH + 5)
    text = Text(at, words, "start", 11, symbols.colour, bold=symbols.working, tags=symbols.tags)
    return moved([*symbol, text], -edges([text]).right / 2)
