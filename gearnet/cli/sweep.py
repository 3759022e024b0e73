"""`gearnet sweep`."""

import sys

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.present.sweep import csv_chunks, data
from gearnet.studies.sweep.study import GROUPS, Sweep, sweep
from gearnet.train.options import Options
from gearnet.train.train import Train

_SIZED = ("force", "pin_speed", "inertia")


@click.command("sweep")
@takes_train()
@click.option("--all", "every_case", is_flag=True, help="Sweep over all the cases of the file too.")
@click.option(
    "--plot",
    "--columns",
    "columns",
    metavar="WHAT",
    multiple=True,
    help=f"What to plot or tabulate: {', '.join(GROUPS)}, or a path such as links.sun.speed.",
)
@click.option(
    "-o", "path", metavar="FILE", help="A .csv, .svg, .png or .pdf file; else CSV is printed."
)
@json_option
def command(
    train: Train,
    options: Options,
    every_case: bool,
    columns: tuple[str, ...],
    path: str | None,
    as_json: bool,
) -> None:
    """Solve over ranges, written LO:HI[:STEP].

    Any speed, torque, power, tooth count or variator ratio may be a range. The step is 1 unless
    given, and a variator's range then gets 100 steps. The plot of a sweep over cases is the
    sawtooth diagram.

    \b
    Example:
      gearnet sweep differential --speed cage=100 --speed left=0:100 -o turn.svg
    """
    study = sweep(train, all=every_case, **options)
    if path is not None:
        study.save(path, columns or None)
    if as_json:
        console.show_json(data(study, columns or None))
    elif path is None:
        sys.stdout.writelines(csv_chunks(study, columns or None))
    if not as_json and _shows_sizes(study, columns, path):
        for note in study.notes:
            console.tell(f"Note: {note}")


def _shows_sizes(study: Sweep, columns: tuple[str, ...], path: str | None) -> bool:
    """Whether the output has a figure that depends on a centre distance."""
    if columns:
        return any(name.endswith(_SIZED) for name in study.select(columns))
    return path is None or path.lower().endswith(".csv")
