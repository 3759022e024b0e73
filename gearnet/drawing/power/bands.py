"""Drawing a network of power as bands, each with a width in proportion to what it carries."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gearnet.diagrams.power_network import PowerStop, Stream
from gearnet.drawing.canvas.measure import place, text_width
from gearnet.drawing.canvas.shapes import Line, Point, Shape, Text
from gearnet.drawing.palette import ALERT, FAINT, INK, tint
from gearnet.drawing.power.layers import Layers, Place, layered
from gearnet.drawing.power.slots import StopSlot, place_slots
from gearnet.drawing.power.stops import bar, box_or_end, is_bar

# In pixels.
_WIDEST = 64
_TIP = 9
_LEAST_BARB = 4
_HOLDS_A_LABEL = 17  # the label of a narrower band stands beside it
_RUN_PER_ROW = 18  # tall columns make steep bands, which need a longer run

_CHORDS = 16  # in each bend of a band
_ELECTRICAL_FILL = "#fff3b0"


class _BandPiece(NamedTuple):
    """A piece of a band between two columns, in the direction of the flow."""

    start: Point
    end: Point


def bands(
    streams: Sequence[Stream], colours: Mapping[str, str], power_text: Callable[[float], str]
) -> list[Shape]:
    """The whole network: first the bands, then the stops, and the figures on top."""
    largest = max(stream.power for stream in streams)
    widths = [stream.power / largest * _WIDEST for stream in streams]
    figures = [power_text(stream.power) for stream in streams]
    layers = layered(streams)
    widest_figure = max(text_width(text, 11) for text in figures)
    most_rows = max(len(column) for column in layers.columns)
    slots = place_slots(layers, widths, gap=widest_figure + 16 + _RUN_PER_ROW * most_rows)

    shapes: list[Shape] = []
    labels = []
    for index, stream in enumerate(streams):
        runs = _runs(stream, index, layers, slots)
        shapes.append(_band(stream, _outline(runs, widths[index]), colours))
        labels.append(_labels(stream, figures[index], runs, widths[index]))
    stops = [stop for stop in slots if isinstance(stop, PowerStop)]
    for stop in stops:
        if not is_bar(stop):
            shapes += box_or_end(stop, slots[stop].area)
    for stop in stops:
        if is_bar(stop):
            shapes += bar(stop, slots[stop].area, colours, shapes)
    for candidates in labels:
        shapes.append(place(candidates, shapes))
    return shapes


def _runs(
    stream: Stream, index: int, layers: Layers, slots: Mapping[Place, StopSlot]
) -> list[_BandPiece]:
    steps = [step for step in layers.steps if step.stream == index]
    runs = []
    for step in steps:
        runs.append(
            _BandPiece(slots[step.left].right_port(index), slots[step.right].left_port(index))
        )
    if steps[0].left == stream.source:
        return runs
    return [_BandPiece(run.end, run.start) for run in reversed(runs)]  # it closes a loop


def _outline(runs: Sequence[_BandPiece], width: float) -> list[Point]:
    """A band that eases from level to level, and ends in a point."""
    last = runs[-1]
    neck = last.end - _TIP if last.end.real > last.start.real else last.end + _TIP
    spine = []
    for run in (*runs[:-1], _BandPiece(last.start, neck)):
        spine += _eased(run)
    half_width = 1j * width / 2
    barb = 1j * max(width / 2, _LEAST_BARB)
    upper_edge = [point - half_width for point in spine]
    lower_edge = [point + half_width for point in reversed(spine)]
    return [*upper_edge, neck - barb, last.end, neck + barb, *lower_edge]


def _eased(run: _BandPiece) -> list[Point]:
    """The cubic curve that is level at both ends of a run."""
    across = run.end - run.start
    points = []
    for chord in range(_CHORDS + 1):
        t = chord / _CHORDS
        points.append(run.start + complex(across.real * t, across.imag * t**2 * (3 - 2 * t)))
    return points


def _band(stream: Stream, outline: Sequence[Point], colours: Mapping[str, str]) -> Line:
    watts = {"watts": f"{stream.power:.9g}"}
    band = Line(outline, closed=True, width=0.9)
    if stream.is_loss:
        return replace(band, colour=FAINT, fill=tint(FAINT, 0.35), tags={"role": "loss", **watts})
    if stream.link is None:
        tags = {"role": "electrical", **watts}
        return replace(band, fill=_ELECTRICAL_FILL, dash=(4, 2), tags=tags)
    tags = {"link": stream.link, **watts}
    if stream.circulates:
        return replace(band, colour=ALERT, width=1.8, fill=tint(ALERT, 0.2), tags=tags)
    colour = colours[stream.link]
    return replace(band, colour=colour, fill=tint(colour, 0.35), tags=tags)


def _labels(stream: Stream, text: str, runs: Sequence[_BandPiece], width: float) -> list[Text]:
    """Places for a band's figure, from its middle run onwards."""
    middles = [(run.start + run.end) / 2 for run in runs]
    first = (len(runs) - 1) // 2
    drops = [0.0]
    if width <= _HOLDS_A_LABEL:
        clear = width / 2 + 9
        drops = [-clear, clear, -clear - 8, clear + 8]
    colour = ALERT if stream.circulates else INK
    labels = []
    for drop in drops:
        for middle in middles[first:] + middles[:first]:
            for shift in (0, -8, 8):
                at = middle + complex(shift, drop)
                labels.append(Text(at, text, size=11, colour=colour, tags={"role": "power"}))
    return labels
