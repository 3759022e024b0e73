"""`gearnet formula`."""

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.errors import TrainError
from gearnet.result import Result
from gearnet.studies.formula.cases import formula
from gearnet.studies.formula.results import FormulaTable
from gearnet.train.options import Options
from gearnet.train.train import Train


@click.command("formula")
@takes_train()
@click.option("--all", "every", is_flag=True, help="Give all the cases of the file in one table.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "markdown", "latex"], case_sensitive=False),
    default="text",
    help="How to write the formulas.",
)
@json_option
def command(train: Train, options: Options, every: bool, style: str, as_json: bool) -> None:
    """The ratio and speeds in symbols.

    \b
    Example:
      gearnet formula simpson --all --format latex
    """
    try:
        found = formula(train, all=every or None, **options)
    except TrainError as error:
        if isinstance(error.partial, FormulaTable):
            _show(error.partial, style, as_json)  # the cases that do not lock
        raise
    _show(found, style, as_json)


def _show(found: Result, style: str, as_json: bool) -> None:
    if as_json or style == "text":
        console.show(found, as_json)
    elif style == "latex":
        print(found.to_latex(), end="")
    else:
        print(found.to_markdown(), end="")
