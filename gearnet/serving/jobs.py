"""The answers to the page's questions. Each is a few messages, which are sent as they are made."""

from collections.abc import Callable, Iterator
from typing import Any

import gearnet
from gearnet.errors import GearnetError, InputError, SlipWarning
from gearnet.files.places import line_of
from gearnet.files.sources import bundled
from gearnet.files.syntax import recognised
from gearnet.present.verdict import summary
from gearnet.reporting import sections
from gearnet.serving import downloads, library, panels, search
from gearnet.serving.bench import Bench
from gearnet.serving.controls import controls
from gearnet.serving.question import Question

Messages = Iterator[dict[str, Any]]

_MOST_WARNINGS = 10


def answer(question: Question) -> Messages:
    return _JOBS[question.job](question)


def warm_up() -> None:
    """Answer a question, so that the first real one need not wait for imports."""
    list(_show(Question(job="show", text=bundled()["2kh"].read_text("utf-8"))))


def _show(question: Question) -> Messages:
    """The text's error; or else the answer with the controls, and then the visible panel."""
    if question.panel not in panels.PANELS:
        raise InputError(f'there is no panel "{question.panel}"')
    try:
        bench = Bench.of(question)
    except InputError as error:
        yield {"error": _with_line(error, question.text)}
        return
    try:
        headline = sections.answer(bench.operated, bench.run)
        has_answer = bench.run.fault is None
    except GearnetError as error:
        headline, has_answer = panels.refusal(error), False
    yield {
        "answer": {"html": headline, "refused": not has_answer},
        "setting": bench.setting.model_dump(),
        "controls": controls(bench),
        "warnings": [_with_line(each, question.text) for each in bench.warnings[:_MOST_WARNINGS]],
    }
    yield {"panel": panels.panel_data(bench)}


def _with_line(fault: InputError | SlipWarning, text: str) -> dict[str, Any]:
    line = fault.line if isinstance(fault, InputError) else None
    if fault.keys:
        line = line_of(fault.keys, text, recognised(text))
    return {"message": str(fault), "line": line}


def _verdict(question: Question) -> Messages:
    """The outcome of `check` in a word, for the mark on its tab."""
    bench = Bench.of(question)
    verdict = gearnet.check(bench.operated, **bench.options)
    worst = next((fault.status for fault in verdict.faults), "pass")
    yield {"verdict": {"status": worst, "summary": summary(verdict)}}


def _fix(question: Question) -> Messages:
    """The text with one of the fixes of `check` made. The choice is its fault and its number."""
    bench = Bench.of(question)
    verdict = gearnet.check(bench.operated, **bench.options)
    for index, fault in enumerate(verdict.faults):
        for number, fix in enumerate(fault.fixes):
            if question.choice == f"{index} {number}":
                yield {"rewritten": bench.text_of(fix.apply(bench.train))._asdict()}
                return
    raise InputError("this fix no longer applies")


def _search(question: Question) -> Messages:
    yield {"found": search.search(question)}


def _use(question: Question) -> Messages:
    yield {"rewritten": search.use(question)._asdict()}


def _download(question: Question) -> Messages:
    yield {"file": downloads.download(Bench.of(question), question.choice or "")}


def _library(question: Question) -> Messages:
    yield {"library": library.library()}


def _thumbnail(question: Question) -> Messages:
    yield {"svg": library.thumbnail(question.text)}


_JOBS: dict[str, Callable[[Question], Messages]] = {
    "show": _show,
    "verdict": _verdict,
    "fix": _fix,
    "search": _search,
    "use": _use,
    "download": _download,
    "library": _library,
    "thumbnail": _thumbnail,
}
