"""The parts of the report, each as an HTML fragment that is empty where it does not apply."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from html import escape
from itertools import islice

from gearnet.checking.verdict import Verdict
from gearnet.drawing import graph, lever
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.dot import GraphvizMissing
from gearnet.drawing.views import sheet_of
from gearnet.errors import GearnetError, TrainError, listed
from gearnet.model.case import Case
from gearnet.present import html, loads, page_of
from gearnet.present import solution as solution_page
from gearnet.present.drive import geared_neutral_cell, ratio_cell
from gearnet.present.page import Lines, notes
from gearnet.present.verdict import summary
from gearnet.reporting import live
from gearnet.reporting.runs import CaseRun
from gearnet.result import Result
from gearnet.studies.drive import Drive
from gearnet.studies.explain.worked import explain_case
from gearnet.studies.shifts import Shifts, shifts
from gearnet.train.options import Options
from gearnet.train.train import Train

_LOAD_VIEWS = ("velocity", "forces", "power")


def body(result: Result) -> str:
    """A result's own page without its title."""
    return html.render(islice(page_of(result), 1, None), below=1)


def answer(train: Train, run: CaseRun, verdict: Verdict | None = None) -> str:
    lines = []
    if run.fault:
        cause = str(run.fault).removeprefix(train.with_file_name(""))
        lines.append(cause[:1].upper() + cause[1:])
    if run.variable_drive:
        lines += _range_of_ratios(run.case, run.variable_drive)
    elif run.solution:
        lines += solution_page.headline(run.solution)
    lead, *details = lines
    if verdict is not None:
        details.append(summary(verdict))
    return f'<p class="lead">{escape(lead)}</p>' + html.render([Lines(details)])


def _range_of_ratios(case: Case, drive: Drive) -> list[str]:
    assert drive.ratio_range is not None
    variators = listed(drive.ratio_range.variators)
    lines = [f"Ratio {ratio_cell(drive, digits=6)} from {case.input} to {case.output}"]
    if drive.ratio_range.geared_neutral:
        lines.append(f"Geared neutral at {geared_neutral_cell(drive)}")
    lines.append(f"Set the ratio of {variators} with --set to get the loads and a worked solution.")
    return lines


def schematic(train: Train, case: Case) -> str:
    """With nothing engaged, since the page highlights the parts of the chosen case."""
    return _figure("schematic", partial(sheet_of, "schematic", train, replace(case, engage=())))


def sliders(run: CaseRun) -> str:
    if run.solution is None or run.response is None:
        return ""
    return live.panel(run.solution, run.response)


def moving_figures(train: Train, case: Case) -> str:
    """The pictures that follow the sliders."""
    levers = _figure("lever", partial(lever.sheet, train, case, live=True))
    front = _figure("front", partial(sheet_of, "front", train, case))
    return levers + front


def loads_of(train: Train, run: CaseRun) -> str:
    if run.solution is None or run.variable_drive:
        return ""
    fragments = [html.render([*loads.tables(run.solution), *notes(run.solution.notes)])]
    if run.has_answer:
        for view in _LOAD_VIEWS:
            fragments.append(_figure(view, partial(sheet_of, view, train, run.case)))
    return "".join(fragments)


def shift_table(train: Train, options: Options) -> str:
    """The table of all the cases, or of those that do not lock."""
    every_case: Options = {**options, "case": None}
    try:
        return body(shifts(train, **every_case))
    except TrainError as error:
        return body(error.partial) if isinstance(error.partial, Shifts) else ""
    except GearnetError:
        return ""


def worked_solution(train: Train, run: CaseRun) -> str:
    if not run.has_answer:
        return ""
    return body(explain_case(train, run.case, "willis"))


def graph_figure(train: Train, case: Case) -> str:
    try:
        drawing = graph.picture(train, case).svg
    except GraphvizMissing as error:
        return f"<p>This picture is missing: {escape(str(error))}</p>"
    return f"<figure>{drawing[drawing.index('<svg') :]}</figure>"


def by_case(fragments: Iterable[str], active: int) -> str:
    """One fragment for each case, of which only the chosen one shows."""
    fragments = list(fragments)
    if not any(fragments):
        return ""
    wrapped = []
    for index, fragment in enumerate(fragments):
        hidden = "" if index == active else " hidden"
        wrapped.append(f'<div data-case="{index}"{hidden}>{fragment}</div>')
    return "".join(wrapped)


def figure(view: str, sheet: Sheet) -> str:
    """A picture under the name of its view, since the page has the name of the train."""
    return f'<figure class="{view}">{replace(sheet, title=view.capitalize()).svg()}</figure>'


def _figure(view: str, make_sheet: Callable[[], Sheet]) -> str:
    """A picture, or nothing if its view does not apply."""
    try:
        return figure(view, make_sheet())
    except GearnetError:
        return ""
