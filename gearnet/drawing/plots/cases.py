"""Plots over the cases of a gearbox."""

from itertools import cycle, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from gearnet.drawing.palette import COLOURS, FAINT, INK
from gearnet.drawing.plots.contours import panel_grid
from gearnet.drawing.plots.scales import GRID, describe, title_of, values_and_caption
from gearnet.exact import decimal_text
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.study import Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def case_plot(sweep: Sweep, columns: list[str]) -> "Figure":
    """One panel for each column, with a line for each case."""
    from matplotlib.figure import Figure

    x, caption = values_and_caption(sweep, sweep._ranges[0])
    down, across = panel_grid(len(columns))
    figure = Figure((2.4 + 4.6 * across, 1.0 + 3.4 * down), layout="constrained")
    for index, column in enumerate(columns):
        plot = figure.add_subplot(down, across, index + 1)
        lines = []
        for position, values in enumerate(sweep[column]):
            # Once the colours have all been used, they come round again with dashes.
            round_, colour = divmod(position, len(COLOURS))
            lines += plot.plot(x, values, "--" if round_ % 2 else "-", color=COLOURS[colour])
        plot.set(xlabel=caption, ylabel=describe(sweep, column).caption)
        plot.grid(color=GRID)
    figure.suptitle(title_of(sweep))
    figure.legend(lines, sweep.cases, title="case", loc="outside right upper")
    return figure


def sawtooth_plot(sweep: Sweep) -> "Figure":
    """Each gear as a line through the origin, and the path of shifting up at the top speed."""
    from matplotlib.figure import Figure

    driving = f"links.{sweep.case.input}.speed"
    driven = f"links.{sweep.case.output}.speed"
    figure = Figure((8, 5), layout="constrained")
    plot = figure.add_subplot()
    tops = {}
    for position, (name, colour) in enumerate(zip(sweep.cases, cycle(COLOURS))):
        inputs = np.atleast_1d(sweep[driving][position])
        outputs = np.atleast_1d(sweep[driven][position])
        if len(inputs) == 1:
            inputs, outputs = np.append(0, inputs), np.append(0, outputs)
        fastest = int(np.argmax(abs(inputs)))
        if np.isfinite(outputs[fastest]) and outputs[fastest]:  # a neutral has no line
            plot.plot(outputs, inputs, color=colour, linewidth=1.2)
            tops[name] = np.array([outputs[fastest], inputs[fastest]])
            _label(plot, name, tops[name], rise=5, colour=colour)
    _draw_shifts(plot, list(tops.values()))
    plot.axvline(0, color=FAINT, linewidth=0.8)
    plot.margins(y=0.08)
    plot.set(xlabel=describe(sweep, driven).caption, ylabel=describe(sweep, driving).caption)
    plot.grid(color=GRID)
    plot.set_title(title_of(sweep), loc="left")
    return figure


def _draw_shifts(plot: Any, tops: list[Array]) -> None:
    """At each shift the output keeps its speed, and the input drops onto the next gear's line."""
    ahead = [top for top in tops if top[0] > 0]
    behind = [top for top in tops if top[0] < 0]
    forward = ahead if len(ahead) >= len(behind) else behind
    forward.sort(key=lambda top: abs(top[0]))
    if len(forward) < 2:
        return
    path = [np.zeros(2), forward[0]]
    for lower, higher in pairwise(forward):
        after_shift = higher * (lower[0] / higher[0])
        path += [after_shift, higher]
        _label(plot, decimal_text(float(after_shift[1]), 4), after_shift, rise=-11, colour=INK)
    (line,) = plot.plot(*np.transpose(path), color=INK, linewidth=2.2)
    plot.legend([line], ["shifting up at the top speed"], loc="lower right")


def _label(plot: Any, text: str, place: Array, rise: int, colour: str) -> None:
    style = {"ha": "center", "color": colour, "fontsize": 9 if rise > 0 else 7.5}
    plot.annotate(text, tuple(place), (0, rise), textcoords="offset points", **style)
