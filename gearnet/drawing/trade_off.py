"""The plot of listed designs: their error and their efficiency against their size."""

from functools import partial
from math import dist
from typing import TYPE_CHECKING, Any

from gearnet.drawing.figures import figure_picture
from gearnet.drawing.palette import INK
from gearnet.drawing.plots.scales import GRID
from gearnet.errors import InputError
from gearnet.files.picture import Picture
from gearnet.search.design.results import Design, Designs

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LABEL_ROOM = 9  # in points, between the centres of a label and of any dot or other label
_HALF_LABEL = 3  # from the middle of two digits to the middle of either
_LABEL_OFFSETS = ((8, 6), (-8, 6), (8, -7), (-8, -7), (0, 10), (0, -10))


def trade_off(found: Designs) -> Picture:
    designs = {place: each for place, each in enumerate(found.designs, 1) if each.outer_diameter}
    if not designs:
        raise InputError("there is no design with a known diameter to plot")
    return figure_picture(partial(_figure, designs), found.designs[0]._specification.train.path)


def _figure(designs: dict[int, Design]) -> "Figure":
    """`designs` go by their numbers in the list."""
    from matplotlib.figure import Figure

    figure = Figure((10, 4.6), layout="constrained")
    errors = [100 * float(design.error) for design in designs.values()]
    efficiencies = [100 * float(design.efficiency or 0) for design in designs.values()]
    left, right = figure.subplots(1, 2, gridspec_kw={"wspace": 0.08})
    panels = (
        (left, errors, "error (%)", efficiencies, "efficiency (%)", "viridis"),
        (right, efficiencies, "efficiency (%)", errors, "error (%)", "plasma_r"),
    )
    sizes = [float(design.outer_diameter or 0) for design in designs.values()]
    for plot, heights, caption, shades, shade_caption, colours in panels:
        dots = plot.scatter(sizes, heights, 45, shades, cmap=colours, edgecolors=INK, zorder=3)
        dots.set_linewidth(0.5)
        figure.colorbar(dots, ax=plot, label=shade_caption)
        plot.set(xlabel="outer diameter (mm)", ylabel=caption)
        plot.margins(0.08)
        plot.grid(color=GRID)
    layouts = {design.layout for design in designs.values()}
    title = layouts.pop() if len(layouts) == 1 else "Layouts of the catalogue"
    figure.suptitle(f"{title}: the designs by their numbers in the list")
    figure.draw_without_rendering()
    for plot, heights, *_ in panels:
        _number(plot, dict(zip(designs, zip(sizes, heights, strict=True), strict=True)))
    return figure


def _number(plot: "Axes", points: dict[int, tuple[float, float]]) -> None:
    """Label each point on a side where there is room, if it has one."""
    scale = 72 / plot.figure.dpi
    spots = [tuple(plot.transData.transform(point) * scale) for point in points.values()]
    taken = list(spots)
    for (place, point), (x, y) in zip(points.items(), spots, strict=True):
        for right, up in _LABEL_OFFSETS:
            spot = x + right, y + up
            if all(dist(spot, other) >= _LABEL_ROOM for other in taken):
                taken += [(spot[0] - _HALF_LABEL, spot[1]), (spot[0] + _HALF_LABEL, spot[1])]
                style: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 7.5}
                plot.annotate(str(place), point, (right, up), textcoords="offset points", **style)
                break
