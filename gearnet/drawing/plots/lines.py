"""Lines over one range."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from gearnet.drawing.palette import ALERT, COLOURS, INK, link_colours
from gearnet.drawing.plots.scales import (
    GRID,
    ColumnLabel,
    describe,
    has_pole,
    title_of,
    typical_span,
    values_and_caption,
)
from gearnet.exact import decimal_text
from gearnet.studies.sweep import marks
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.study import Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DASHES = ("-", "--", "-.", ":")
_MOST_POINTS_DOTTED = 15
_MOST_STOPS_MARKED = 5
_STOP = "stops or reverses"


def line_plot(sweep: Sweep, columns: list[str]) -> "Figure":
    """One panel for each unit, above each other."""
    from matplotlib.figure import Figure

    x, caption = values_and_caption(sweep, sweep._ranges[0])
    columns_of_unit: dict[str, list[str]] = {}
    for column in columns:
        columns_of_unit.setdefault(describe(sweep, column).unit, []).append(column)
    figure = Figure((7.5, 1.3 + 2.7 * len(columns_of_unit)), layout="constrained")
    plots = figure.subplots(len(columns_of_unit), 1, sharex=True, squeeze=False)[:, 0]
    for plot, alike in zip(plots, columns_of_unit.values(), strict=True):
        _UnitPanel(sweep, plot, x).draw(alike)
    plots[-1].set_xlabel(caption)
    plots[0].set_title(title_of(sweep), loc="left")
    return figure


class _UnitPanel:
    """The lines of one unit."""

    def __init__(self, sweep: Sweep, plot: Any, x: Array) -> None:
        self._sweep = sweep
        self._plot = plot
        self._x = x
        self._legend: dict[str, Any] = {}
        self._poles: list[float] = []
        if sweep.case.output:
            output_speed = sweep[f"links.{sweep.case.output}.speed"]
            self._poles = marks.poles(x, sweep["ratio"], output_speed)

    def draw(self, columns: list[str]) -> None:
        sweep, plot = self._sweep, self._plot
        described = {column: describe(sweep, column) for column in columns}
        quantities = list(dict.fromkeys(words.quantity for words in described.values()))
        for column, colour, dashes in zip(columns, cycle(COLOURS), cycle(_DASHES)):
            part, quantity, _ = described[column]
            if column.startswith("links."):
                colour = link_colours(sweep.train)[part]
            label = part if part and len(quantities) == 1 else f"{part} {quantity}".strip()
            self._legend[label] = self._line(column, colour, dashes)
            if quantity == "speed":
                self._mark_stops(part, sweep[column])
        self._mark_poles(columns)
        for start, end in marks.stretches(self._x, sweep["circulating_share"] > 0):
            shade = plot.axvspan(start, end, color=ALERT, alpha=0.1, linewidth=0)
            self._legend["power circulates"] = shade
        unit = described[columns[0]].unit
        plot.set_ylabel(ColumnLabel("", ", ".join(quantities), unit).caption)
        plot.grid(color=GRID)
        labels = sorted(self._legend, key=lambda label: label == _STOP)
        handles = [self._legend[label] for label in labels]
        plot.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1))

    def _line(self, column: str, colour: str, dashes: str) -> Any:
        x, y = self._x, self._sweep[column]
        sparse = len(x) <= _MOST_POINTS_DOTTED or np.isfinite(y).sum() < len(x) / 2
        if self._poles and has_pole(column):  # break the line at each pole
            places = np.searchsorted(x, self._poles)
            x = np.insert(x, places, self._poles)
            y = np.insert(y, places, np.nan)
        marker = "." if sparse else ""
        return self._plot.plot(x, y, dashes, color=colour, marker=marker, linewidth=1.8)[0]

    def _mark_poles(self, columns: list[str]) -> None:
        for place in self._poles:
            line = self._plot.axvline(place, color=INK, linestyle=":", linewidth=1)
            self._legend["pole of the ratio"] = line
        spans = [typical_span(self._sweep[k]) for k in columns if self._poles and has_pole(k)]
        if spans:
            low = min(low for low, _ in spans)
            high = max(high for _, high in spans)
            if low < high:
                self._plot.set_ylim(low, high)

    def _mark_stops(self, link: str, speed: Array) -> None:
        plot = self._plot
        for place, reverses in marks.zeros(self._x, speed)[:_MOST_STOPS_MARKED]:
            self._legend[_STOP] = plot.plot(place, 0, "o", color=INK, markerfacecolor="white")[0]
            low, high = plot.get_xlim()
            width = high - low
            # The label goes on the side with room, clear of its own line and of nearby labels.
            side = -1 if place > low + 0.7 * width else 1
            line_is_below = np.interp(place + side * 0.05 * width, self._x, speed) <= 0
            nearby = sum(abs(place - text.xy[0]) < 0.3 * width for text in plot.texts)
            rise = 6 + 12 * nearby if line_is_below else -13 - 12 * nearby
            plot.annotate(
                f"{link} {'reverses' if reverses else 'stops'} at {decimal_text(place, 4)}",
                (place, 0),
                (8 * side, rise),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                fontsize=8,
                bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1},
            )
