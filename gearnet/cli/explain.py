"""`gearnet explain`."""

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.errors import InputError
from gearnet.files import output
from gearnet.present import latex_of, markdown_of, text_of
from gearnet.result import Result
from gearnet.studies.explain.worked import METHODS, explain
from gearnet.train.options import Options
from gearnet.train.train import Train

_SUFFIXES = {".txt": "text", ".md": "markdown", ".tex": "latex"}


@click.command("explain")
@takes_train()
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="willis",
    help="Willis's equations (the default), or the tabular method.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(list(_SUFFIXES.values())),
    help="Text, unless the suffix of -o says otherwise.",
)
@click.option("-o", "path", metavar="FILE", help="Write a .txt, .md or .tex file.")
@json_option
def command(
    train: Train, options: Options, method: str, form: str | None, path: str | None, as_json: bool
) -> None:
    """A worked solution, by Willis's method or by tables.

    \b
    Example:
      gearnet explain 2kh --method table -o solution.tex
    """
    if as_json and form and path is None:
        raise InputError("--json and --format both choose what is printed; drop one, or add -o")
    if path is not None:
        form = form or _SUFFIXES[output.suffix_of(path, _SUFFIXES)]
    worked = explain(train, method, **options)
    if path is not None:
        output.write(path, _document(worked, form), protect=train.path)
        if as_json:
            console.show(worked, as_json)
    elif form in ("markdown", "latex"):
        print(_document(worked, form), end="")
    else:
        console.show(worked, as_json)


def _document(worked: Result, form: str | None) -> str:
    if form == "markdown":
        return markdown_of(worked)
    if form == "latex":
        return latex_of(worked)
    return text_of(worked) + "\n"
