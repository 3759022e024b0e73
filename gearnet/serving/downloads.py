"""The files that the page can download.

A kind of file is named by what it shows and its suffix, as in `front.svg` or `report.html`.
"""

from base64 import b64encode
from typing import Any

import gearnet
from gearnet.drawing.views import VIEWS
from gearnet.errors import InputError
from gearnet.serving.bench import Bench
from gearnet.serving.exports import FORMAT_OF_KIND, Download, exported
from gearnet.studies.explain.worked import METHODS

ANIMATION = "turning.svg"
REPORT = "report.html"


def of_view(view: str) -> list[str]:
    return [f"{view}{suffix}" for suffix in (".svg", ".png", ".pdf")]


def of_worked_solution(method: str) -> list[str]:
    return [f"{method}.md", f"{method}.tex"]


def ending(kind: str) -> str:
    """What follows the train's name in the name of the file."""
    return f"-{kind}"


def download(bench: Bench, kind: str) -> dict[str, Any]:
    made = exported(bench, kind) if kind in FORMAT_OF_KIND else _document(bench, kind)
    return {
        "name": made.name,
        "base64": b64encode(made.content).decode(),
        "commands": [made.command],
        "notes": made.notes,
    }


def _document(bench: Bench, kind: str) -> Download:
    train, options = bench.operated, bench.options
    subject, _, suffix = kind.partition(".")
    name = bench.file_name(ending(kind))
    if kind == REPORT:
        content = gearnet.report(train, **options).html.encode()
        command = bench.command("report", path=name)
    elif kind == ANIMATION:
        content = gearnet.draw(train, "front", animate=True, **options).svg.encode()
        command = bench.command("draw", view="front", animate=True, path=name)
    elif subject in VIEWS and kind in of_view(subject):
        content = gearnet.draw(train, subject, **options)._renderers[f".{suffix}"]()
        command = bench.command("draw", view=subject, path=name)
    elif subject in METHODS and kind in of_worked_solution(subject):
        worked = gearnet.explain(train, subject, **options)
        content = (worked.to_latex() if suffix == "tex" else worked.to_markdown()).encode()
        command = bench.command("explain", method=subject, path=name)
    else:
        raise InputError(f'there is no download "{kind}"')
    return Download(name, content, command)
