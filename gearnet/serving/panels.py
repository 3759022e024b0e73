"""The panels beside the text. Each is made of the report's sections, and has its command.

A new panel is one entry in `PANELS`, and one tab in index.html.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any, NamedTuple

import gearnet
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.drawing.views import VIEWS, require_drawable, sheet_of
from gearnet.errors import GearnetError, TrainError
from gearnet.present import html, page_of
from gearnet.present.page import notes
from gearnet.present.verdict import summary
from gearnet.rating.records import Check
from gearnet.reporting import live, sections
from gearnet.result import Result
from gearnet.serving import downloads
from gearnet.serving.bench import Bench

_MOST_FAULTS = 25
_STATUS_WORDS = {"fail": "Fails", "warn": "Warning"}


@dataclass(frozen=True)
class Content:
    parts: dict[str, str]
    """HTML by name. The page replaces only the parts that have changed."""
    commands: list[str] = field(default_factory=list)
    downloads: list[str] = field(default_factory=list)
    """The kinds of file that it offers, from `downloads`."""
    tree: dict[str, Any] | None = None
    """What drives its sliders."""


class Panel(NamedTuple):
    make: Callable[[Bench, str], Content]
    choices: Callable[[Bench], dict[str, str]] = lambda bench: {}
    """The labels of its forms, of which the first is the usual one."""


def panel_data(bench: Bench) -> dict[str, Any]:
    """The panel that the question asks for. If it has no answer, it says why."""
    panel = PANELS[bench.question.panel]
    choices = panel.choices(bench)
    choice = bench.question.choice or ""
    if choice not in choices:
        choice = next(iter(choices), "")
    try:
        content = panel.make(bench, choice)
    except GearnetError as error:
        content = Content({"text": refusal(error)})
    return {**vars(content), "choices": list(choices.items()), "choice": choice}


def refusal(error: Exception | str) -> str:
    cause = str(error)
    return f'<p class="refusal">{escape(cause[:1].upper() + cause[1:])}</p>'


def _result(analyse: Callable[[], Result]) -> str:
    """A result, or as much of it as holds, under the reason why the train says no."""
    try:
        return sections.body(analyse())
    except TrainError as error:
        holding = sections.body(error.partial) if isinstance(error.partial, Result) else ""
        return refusal(error) + holding


def _picture(bench: Bench, view: str) -> str:
    try:
        require_drawable(bench.train)
        if view == "graph":
            return sections.graph_figure(bench.operated, bench.case)
        return sections.figure(view, sheet_of(view, bench.operated, bench.case))
    except UnsuitableError as error:
        return refusal(f"the {view} view does not apply: {error}.")
    except GearnetError as error:
        return refusal(error)


def _draw_command(bench: Bench, view: str) -> str:
    chosen = None if view == VIEWS[0] else view
    return bench.command("draw", view=chosen, path=bench.file_name(f"-{view}.svg"))


def _train(bench: Bench, choice: str) -> Content:
    tables = ""
    if bench.run.solution and not bench.run.variable_drive:
        _title, _headline, *blocks = page_of(bench.run.solution)  # the page has these at its top
        tables = html.render(blocks, below=1)
    return Content(
        {"picture": _picture(bench, "schematic"), "tables": tables},
        [bench.command("solve"), _draw_command(bench, "schematic")],
        downloads.of_view("schematic"),
    )


def _motion(bench: Bench, choice: str) -> Content:
    require_drawable(bench.train)
    sliders = sections.sliders(bench.run) or refusal("nothing can move as the train is now set.")
    figures = sections.moving_figures(bench.operated, bench.case)
    commands = [bench.command("solve")]
    can_turn = bench.run.has_answer and '<figure class="front">' in figures
    if can_turn:
        path = bench.file_name(downloads.ending(downloads.ANIMATION))
        commands.append(bench.command("draw", view="front", animate=True, path=path))
    return Content(
        {"sliders": sliders, "figures": figures},
        commands,
        [downloads.ANIMATION] if can_turn else [],
        live.data(bench.run.response),
    )


def _view(bench: Bench, view: str) -> Content:
    picture = _picture(bench, view)
    offered = downloads.of_view(view) if picture.startswith("<figure") else []
    return Content({"picture": picture}, [_draw_command(bench, view)], offered)


def _view_choices(bench: Bench) -> dict[str, str]:
    schematic, *others = VIEWS  # the schematic comes last, as the first panel has it too
    return {view: view.capitalize() for view in (*others, schematic)}


def _shifts(bench: Bench, choice: str) -> Content:
    train, setting = bench.train, bench.setting
    if choice == "ratios":
        table = _result(partial(gearnet.ratios, train))
        return Content({"text": table}, [bench.plain_command("ratios")])
    # The amounts apply to every case, as they do in the command. The arrangement does not.
    amounts: dict[str, Any] = {"speeds": setting.speeds, "torques": setting.torques}
    every = choice == "all"
    table = _result(partial(gearnet.shifts, train, every, **amounts))
    return Content({"text": table}, [bench.plain_command("shifts", all=every, **amounts)])


def _shift_choices(bench: Bench) -> dict[str, str]:
    choices = {}
    if len(bench.train.cases) > 1:
        choices["cases"] = "Shift table"
    if bench.train.selectable:
        choices["all"] = "Every combination"
    return choices | {"ratios": "Every choice of shafts"}


def _check(bench: Bench, choice: str) -> Content:
    verbose = choice == "verbose"
    verdict = gearnet.check(bench.operated, verbose=verbose, **bench.options)
    commands = [bench.command("check", verbose=verbose)]
    if verbose:
        return Content({"text": sections.body(verdict)}, commands)
    faults = list(verdict.faults)
    parts = [f'<p class="verdict">{escape(summary(verdict))}</p>']
    for index, fault in enumerate(faults[:_MOST_FAULTS]):
        parts.append(
            f'<article class="fault {fault.status}">{"".join(_fault(index, fault))}</article>'
        )
    if len(faults) > _MOST_FAULTS:
        parts.append(refusal("there are more faults. They are listed under Every check."))
    parts.append(html.render(notes(verdict.notes)))
    return Content({"text": "".join(parts)}, commands)


def _fault(index: int, fault: Check) -> Iterator[str]:
    yield f"<h3>{_STATUS_WORDS[fault.status]}: {fault.rule} ({escape(fault.subject)})</h3>"
    yield f"<p>{escape(fault.finding if fault.fixes else fault.message)}</p>"
    for number, fix in enumerate(fault.fixes):
        button = f'<button type="button" data-fix="{index} {number}">Apply</button>'
        yield f'<p class="fix">{button}<span>{escape(fix.message)}</span></p>'


def _worked(bench: Bench, choice: str) -> Content:
    if choice == "formula":
        formula = _result(partial(gearnet.formula, bench.operated, **bench.options))
        return Content({"text": formula}, [bench.command("formula")])
    worked = sections.body(gearnet.explain(bench.operated, choice, **bench.options))
    offered = downloads.of_worked_solution(choice)
    return Content({"text": worked}, [bench.command("explain", method=choice)], offered)


def _form(bench: Bench, choice: str) -> Content:
    """The page has the form already, and asks for nothing until it is sent."""
    return Content({})


PANELS = {
    "train": Panel(_train),
    "motion": Panel(_motion),
    "views": Panel(_view, _view_choices),
    "shifts": Panel(_shifts, _shift_choices),
    "check": Panel(_check, lambda bench: {"advice": "Advice", "verbose": "Every check"}),
    "worked": Panel(
        _worked, lambda bench: {"willis": "Willis", "table": "Tabular", "formula": "Formula"}
    ),
    "design": Panel(_form),
    "export": Panel(_form),
}
