"""The stops of a network: a bar for a shaft or the bus, a box for a part, a word for an end."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gearnet.diagrams.power_network import PowerStop
from gearnet.drawing.canvas.measure import place, text_width
from gearnet.drawing.canvas.shapes import Line, Shape, Text, moved
from gearnet.drawing.edges import Edges
from gearnet.drawing.palette import INK
from gearnet.drawing.part_symbols import QUIET, WIDTH, PartSymbols
from gearnet.present.loads import shaft_name

# In pixels.
_BAR_WIDTH = 7
_LINE = 14
_SYMBOL_HEIGHT = 20

_SYMBOLS = {
    "variator": PartSymbols.variator,
    "motor": PartSymbols.motor,
    "battery": PartSymbols.battery,
}


class PixelSize(NamedTuple):
    """In pixels."""

    width: float
    height: float


def is_bar(stop: PowerStop) -> bool:
    return stop.kind in ("shaft", "bus")


def _is_box(stop: PowerStop) -> bool:
    return stop.kind == "meshes" or stop.kind in _SYMBOLS


def _names(stop: PowerStop) -> Sequence[str]:
    """There is only one bus and one battery, so they go by their kinds."""
    return stop.names or [stop.kind]


def stop_size(stop: PowerStop, bands_height: float) -> PixelSize:
    if is_bar(stop):
        return PixelSize(_BAR_WIDTH, bands_height + 8)
    if _is_box(stop):
        widest = max(text_width(name, 11) for name in _names(stop))
        return PixelSize(max(widest, WIDTH) + 16, max(bands_height, _contents_height(stop)) + 12)
    return PixelSize(0, bands_height)


def name_width(stop: PowerStop) -> float:
    """The width of the name that is written over a bar; 0 for any other stop."""
    if is_bar(stop):
        return text_width(shaft_name(_names(stop)), 12, bold=True)
    return 0


def _contents_height(stop: PowerStop) -> float:
    height = _LINE * len(_names(stop))
    if stop.kind in _SYMBOLS:
        height += _SYMBOL_HEIGHT
    return height


def box_or_end(stop: PowerStop, area: Edges) -> list[Shape]:
    """A stop that is not a bar."""
    if _is_box(stop):
        return _box(stop, area)
    if stop.kind == "loss":
        return [Text(area.centre + 4, "loss", "start", 11, QUIET)]
    if stop.kind == "in":
        return [Text(area.centre - 6, "in", "end", bold=True)]
    return [Text(area.centre + 6, "out", "start", bold=True)]


def _box(stop: PowerStop, area: Edges) -> list[Shape]:
    shapes: list[Shape] = [Line(area.corners, closed=True, fill="#f4f4f4", width=1.2)]
    top = area.centre - 1j * _contents_height(stop) / 2
    if stop.kind in _SYMBOLS:
        symbol = _SYMBOLS[stop.kind](PartSymbols({stop.kind: _names(stop)[0]}))
        shapes += moved(symbol, top + complex(-WIDTH, _SYMBOL_HEIGHT) / 2)
        top += 1j * _SYMBOL_HEIGHT
    for row, name in enumerate(_names(stop)):
        shapes.append(Text(top + 1j * _LINE * (row + 0.5), name, size=11))
    return shapes


def bar(
    stop: PowerStop, area: Edges, colours: Mapping[str, str], drawn: Sequence[Shape]
) -> list[Shape]:
    """A shaft or the bus, with its name above it, or else below."""
    colour = INK
    tags = {"role": "bus"}
    if stop.kind == "shaft":
        colour = colours[stop.names[0]]
        tags = {"link": stop.names[0]}
    labels = []
    for level in (area.top - 10, area.bottom + 10):
        at = complex(area.centre.real, level)
        labels.append(Text(at, shaft_name(_names(stop)), colour=colour, bold=True, tags=tags))
    body = Line(area.corners, closed=True, colour=None, fill=colour, tags=tags)
    return [body, place(labels, drawn)]
