"""The key under a panel: a row for each gear and for the carrier, and a scale bar."""

import math
from dataclasses import replace

from gearnet.drawing.canvas.shapes import Circle, Line, Point, Shape, Text
from gearnet.drawing.front.panel import OUTLINE_WIDTH, FrontPanel, gear_fill

ROW = 17

_LONGEST_BAR = 110  # pixels


def key(panel: FrontPanel, at: Point) -> list[Shape]:
    """The key, with its first row at `at`."""
    shapes: list[Shape] = []
    for gear in panel.plane.gears:
        shapes += _gear_row(panel, gear, at)
        at += ROW * 1j
    if panel.train.turns(panel.plane.assembly.carrier):
        shapes += _carrier_row(panel, at)
        at += ROW * 1j
    if panel.geometry.sized(*panel.plane.round_gears):
        shapes += _scale_bar(panel.scale, at + 7j)
    return shapes


def _gear_row(panel: FrontPanel, gear: str, at: Point) -> list[Shape]:
    link = panel.train.gears[gear].link
    text = f"{gear}: {_description(panel, gear)}, on {link}"
    count = len(panel.plane.assembly.wheels(gear))
    if count > 1:
        text += f" (× {count})"
    colour = panel.colours[link]
    swatch = _swatch(at, colour, gear_fill(colour))
    if panel.plane.is_out_of_mesh(gear):
        text += ", out of mesh"
        swatch = replace(swatch, fill=None, dash=(2, 2))
    return [swatch, _label(at, text, link)]


def _description(panel: FrontPanel, gear: str) -> str:
    teeth = panel.geometry.gears[gear].teeth
    if teeth:
        return f"{teeth} teeth"
    if panel.plane.has_straight_belt:
        return "belt or chain"
    return "rack"


def _carrier_row(panel: FrontPanel, at: Point) -> list[Shape]:
    carrier = panel.plane.assembly.carrier
    text = carrier
    if "carrier" not in carrier:
        text += ": the carrier"
    colour = panel.colours[carrier]
    return [_swatch(at, colour, colour), _label(at, text, carrier)]


def _swatch(at: Point, colour: str, fill: str) -> Circle:
    return Circle(at + 6, 5.5, colour=colour, fill=fill, width=OUTLINE_WIDTH)


def _label(at: Point, text: str, link: str) -> Text:
    return Text(at + 18, text, "start", tags={"link": link})


def _scale_bar(scale: float, start: Point) -> list[Shape]:
    """The longest bar that fits and is 1, 2 or 5 times a power of ten, in mm."""
    longest = _LONGEST_BAR / scale
    decade = 10.0 ** math.floor(math.log10(longest))
    length = decade
    for factor in (2, 5):
        if factor * decade <= longest:
            length = factor * decade
    end = start + length * scale
    return [
        Line([start - 5j, start, end, end - 5j], width=1.2, tags={"scale": f"{length:g}"}),
        Text(end + 7 - 2j, f"{length:g} mm", "start", 11),
    ]
