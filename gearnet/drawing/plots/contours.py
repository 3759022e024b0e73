"""Contours over two ranges."""

from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from gearnet.drawing.palette import FAINT, INK
from gearnet.drawing.plots.scales import (
    describe,
    has_pole,
    title_of,
    typical_span,
    values_and_caption,
)
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.study import Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_POINTS = 400  # along each side of a contour plot


def panel_grid(count: int) -> tuple[int, int]:
    """The rows and columns in which some panels stand."""
    across = 3 if count > 4 else min(count, 2)
    return ceil(count / across), across


def contour_plot(sweep: Sweep, columns: list[str]) -> "Figure":
    """One panel for each column."""
    from matplotlib.figure import Figure

    down, across = panel_grid(len(columns))
    figure = Figure((1.6 + 4.6 * across, 1.1 + 3.7 * down), layout="constrained")
    panels = _Panels(sweep, names_links=len(columns) == 1)
    for index, column in enumerate(columns):
        filled = panels.draw(figure.add_subplot(down, across, index + 1), column)
        figure.colorbar(filled, label=describe(sweep, column).caption)
    figure.suptitle(title_of(sweep))
    if panels.legend:
        figure.legend(panels.legend.values(), panels.legend, loc="outside lower center", ncols=3)
    return figure


class _Panels:
    """Draws the panels of one figure, and collects their shared legend."""

    def __init__(self, sweep: Sweep, names_links: bool) -> None:
        self._sweep = sweep
        self._names_links = names_links
        self.legend: dict[str, Any] = {}
        self._kept = [_evenly_chosen(count) for count in sweep.shape]
        x, self._x_caption = values_and_caption(sweep, sweep._ranges[0])
        y, self._y_caption = values_and_caption(sweep, sweep._ranges[1])
        self._x = x[self._kept[0]]
        self._y = y[self._kept[1]]

    def _values(self, column: str) -> Array:
        return self._sweep[column][np.ix_(*self._kept)].T

    def draw(self, plot: Any, column: str) -> Any:
        from matplotlib.lines import Line2D
        from matplotlib.ticker import MaxNLocator

        values = self._values(column)
        low, high = np.nanmin(values), np.nanmax(values)
        event, speed = self._stopping_speed(column)
        stops = speed is not None and np.nanmin(speed) < 0 < np.nanmax(speed)
        if stops and has_pole(column):
            least, most = typical_span(values)
            low, high = max(low, least), min(high, most)
            values = np.where((values < low) | (values > high), np.nan, values)
        colours: dict[str, Any] = {"cmap": "viridis"}
        if low < 0 < high:  # white at zero, and short of the darkest colours
            reach = 1.3 * max(-low, high)
            colours = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach}
        if high - low <= 1e-9 * abs(high):  # a constant needs a span too
            low, high = low - 1, low + 1
        levels = MaxNLocator(12).tick_values(low, high)
        filled = plot.contourf(self._x, self._y, values, levels=levels, **colours)
        if stops:
            plot.contour(self._x, self._y, speed, levels=[0], colors=INK, linewidths=2)
            self.legend[event] = Line2D([], [], color=INK, linewidth=2)
        self._hatch_circulation(plot)
        plot.set(xlabel=self._x_caption, ylabel=self._y_caption)
        return filled

    def _stopping_speed(self, column: str) -> tuple[str, Array | None]:
        """The speed whose zeros are marked in a column's panel, with what they mean."""
        if has_pole(column) and np.isfinite(self._values("ratio")).any():
            return "pole of the ratio", self._values(f"links.{self._sweep.case.output}.speed")
        part, quantity, _ = describe(self._sweep, column)
        if quantity != "speed":
            return "", None
        event = f"{part} stops and reverses" if self._names_links else "stops and reverses"
        return event, self._values(column)

    def _hatch_circulation(self, plot: Any) -> None:
        from matplotlib.patches import Patch

        circulates = self._values("circulating_share") > 0
        if circulates.any():
            inside = circulates.astype(float)
            shade = plot.contourf(
                self._x, self._y, inside, [0.5, 1.5], colors="none", hatches=["//"]
            )
            shade.set_edgecolor(FAINT)
            shade.set_linewidth(0)
            self.legend["power circulates"] = Patch(facecolor="none", edgecolor=FAINT, hatch="///")


def _evenly_chosen(count: int) -> Array:
    return np.unique(np.linspace(0, count - 1, _MOST_POINTS).round().astype(int))
