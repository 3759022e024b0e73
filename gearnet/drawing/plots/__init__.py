"""Plots of a sweep: lines over one range, contours over two, and the sawtooth over cases."""

from functools import partial

import numpy as np

from gearnet.drawing.figures import figure_picture
from gearnet.drawing.plots.cases import case_plot, sawtooth_plot
from gearnet.drawing.plots.contours import contour_plot
from gearnet.drawing.plots.lines import line_plot
from gearnet.errors import InputError, listed
from gearnet.files import output
from gearnet.files.picture import Picture
from gearnet.present.sweep import csv_chunks
from gearnet.studies.sweep.study import Columns, Sweep

_MOST_PANELS = 12


def save(sweep: Sweep, path: output.PathLike, columns: Columns) -> None:
    if output.suffix_of(path, (".csv", ".svg", ".png", ".pdf")) == ".csv":
        output.write(path, csv_chunks(sweep, columns), sweep.train.path)
    else:
        plot(sweep, columns).save(path)


def plot(sweep: Sweep, columns: Columns) -> Picture:
    if sweep.cases and not columns and _varies_only_input_speed(sweep):
        _with_values(sweep, ["ratio"])
        return figure_picture(partial(sawtooth_plot, sweep), sweep.train.path)
    ranges = sweep._ranges
    most_ranges = 1 if sweep.cases else 2
    if not 1 <= len(ranges) <= most_ranges or min(axis.count for axis in ranges) < 2:
        takes = "one range besides the cases" if sweep.cases else "one or two ranges"
        raise InputError(
            f"a plot takes {takes} of two points or more, not {listed(sweep.axes)}. Change the "
            "ranges, or write a .csv file."
        )
    chosen = sweep.select(columns or _usual_columns(sweep))
    if len(sweep.axes) == 1:
        return figure_picture(
            partial(line_plot, sweep, _with_values(sweep, chosen)), sweep.train.path
        )
    shown = _with_values(sweep, [name for name in chosen if name not in sweep.axes] or chosen)
    if len(shown) > _MOST_PANELS:
        raise InputError(f"{len(shown)} panels are too many; choose {_MOST_PANELS} with --plot")
    draw = case_plot if sweep.cases else contour_plot
    return figure_picture(partial(draw, sweep, shown), sweep.train.path)


def _varies_only_input_speed(sweep: Sweep) -> bool:
    return all(axis.column == f"links.{sweep.case.input}.speed" for axis in sweep._ranges)


def _usual_columns(sweep: Sweep) -> list[str]:
    case = sweep.case
    sections = {axis.section for axis in sweep._ranges}
    if "teeth" in sections and case.input and case.output:
        return ["ratio"]
    if sweep.cases and case.output:
        return [f"links.{case.output}.speed"]
    if "ratios" in sections:
        return ["speeds", *(f"variators.{name}.share" for name in sweep.train.variators)]
    if "battery" in sections:
        return ["torques", "motors"]
    return ["speeds"]


def _with_values(sweep: Sweep, columns: list[str]) -> list[str]:
    known = [name for name in columns if np.isfinite(sweep[name]).any()]
    if not known:
        raise InputError(
            f"there is nothing to plot in {listed(columns)}. A ratio needs an input and an output, "
            "loads need a torque, and forces a module."
        )
    return known
