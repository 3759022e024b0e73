"""`gearnet shifts`."""

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.studies.shifts import shifts
from gearnet.train.options import Options
from gearnet.train.train import Train


@click.command("shifts")
@takes_train()
@click.option("--all", "every", is_flag=True, help="Also try every combination of shift elements.")
@json_option
def command(train: Train, options: Options, every: bool, as_json: bool) -> None:
    """A gearbox's shift table.

    \b
    Example:
      gearnet shifts zf-8hp --all --speed input=2000 --torque input=400
    """
    with console.showing_partial(as_json):
        console.show(shifts(train, every, **options), as_json)
