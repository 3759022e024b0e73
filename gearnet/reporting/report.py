"""`report`."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path
from string import Template
from typing import Unpack

from gearnet.checking.verdict import Verdict, check
from gearnet.drawing.views import require_drawable
from gearnet.files import output
from gearnet.model.case import Case
from gearnet.reporting import live, sections
from gearnet.reporting.runs import CaseRun, cases_to_report, run
from gearnet.train.options import Options, given_case, resolve_options, verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train


@dataclass(frozen=True, repr=False)
class Report:
    """One page that needs no other file and no network.

    >>> import gearnet
    >>> gearnet.report("2kh")
    <Report: save it as .html>
    """

    html: str
    _protect: Path | None

    def save(self, path: output.PathLike) -> None:
        """Write the page, whole or not at all."""
        output.suffix_of(path, (".html", ".htm"))
        output.write(path, self.html, self._protect)

    def _repr_html_(self) -> str:
        return f'<iframe srcdoc="{escape(self.html)}" width="100%" height="800"></iframe>'

    def __repr__(self) -> str:
        return "<Report: save it as .html>"


@verb
def report(
    train: TrainSource,
    **options: Unpack[Options],
) -> Report:
    """Put the answer, diagrams, loads, checks, shift table and working on one HTML page.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    case
        The case that the page opens with. The reader can choose any other case of the file.
    input, output
        The driving link and the driven link.
    hold, engage
        The links that stand still, and the parts that are engaged.
    speeds
        Speeds by link, as for `solve`. Each gets a slider, which starts there.
    torques, powers, battery
        Loads, as for `solve`.
    teeth
        Tooth counts by gear, in place of those in the file.
    ratios
        The ratio of each variator that is set. Its slider starts there.

    Returns
    -------
    Report
        It has `save(path)` and `html`, and shows itself in Jupyter.

    Raises
    ------
    InputError
        If the file or an option is wrong, or the train is too large to draw.
    TrainError
        If the case that the page would open with locks the train.

    Examples
    --------
    >>> import gearnet
    >>> "Ratio 21/4 = 5.25" in gearnet.report("2kh").html
    True
    """
    train = as_train(train)
    require_drawable(train)
    train, chosen = resolve_options(train, options)
    cases = cases_to_report(train, chosen, given_case(train, options))
    runs = [run(train, case) for case in cases]
    active = cases.index(chosen) if chosen in cases else 0
    fault = runs[active].fault
    if fault and runs[active].solution is None:
        raise fault
    verdict = check(train, verbose=True)
    answers = [sections.answer(train, each, verdict) for each in runs]
    page = Template(_read("page.html")).substitute(
        title=escape(train.title),
        source=escape(train.source),
        chooser=_chooser(cases),
        answer=sections.by_case(answers, active),
        sections=_sections(train, options, runs, active, verdict),
        data=_data(runs, active),
        style=_read("page.css"),
        script=_read("live.js") + _read("page.js"),
    )
    return Report(page, train.path)


def _read(name: str) -> str:
    return (Path(__file__).parent / name).read_text("utf-8")


def _sections(
    train: Train, options: Options, runs: list[CaseRun], active: int, verdict: Verdict
) -> str:
    cases = [each.case for each in runs]
    chosen = cases[active]

    def by_case(fragments: Iterable[str]) -> str:
        return sections.by_case(fragments, active)

    speeds = by_case(sections.sliders(each) for each in runs)
    only_clutches = len(train.selectable) == len(train.clutches)
    if only_clutches and not train.freewheels and not train.variators:
        speeds += sections.moving_figures(train, chosen)  # they are the same in every case
    else:
        speeds += by_case(sections.moving_figures(train, case) for case in cases)

    contents = {
        "Diagram": sections.schematic(train, replace(chosen, hold=_always_held(cases))),
        "Speeds": speeds,
        "Loads at the case's own speeds": by_case(sections.loads_of(train, each) for each in runs),
        "Checks": sections.body(verdict),
        "Shift table": sections.shift_table(train, options) if len(cases) > 1 else "",
        "Worked solution": by_case(sections.worked_solution(train, each) for each in runs),
        "Graph": by_case(sections.graph_figure(train, case) for case in cases),
    }
    parts = []
    for heading, content in contents.items():
        if content:
            parts.append(f"<section><h2>{heading}</h2>\n{content}</section>")
    return "\n".join(parts)


def _data(runs: list[CaseRun], active: int) -> str:
    """The JSON that `page.js` reads, with nothing in it that could end its script element."""
    cases = []
    for each in runs:
        cases.append({"engage": each.case.engage, "tree": live.data(each.response)})
    return json.dumps({"active": active, "cases": cases}).replace("<", "\\u003c")


def _always_held(cases: list[Case]) -> tuple[str, ...]:
    return tuple(link for link in cases[0].hold if all(link in case.hold for case in cases))


def _chooser(cases: list[Case]) -> str:
    if len(cases) == 1:
        return ""
    buttons = ""
    for index, case in enumerate(cases):
        buttons += f'<button type="button" data-choose="{index}">{escape(case.name or "")}</button>'
    return f'<nav aria-label="Cases"><span>Case</span>{buttons}</nav>'
