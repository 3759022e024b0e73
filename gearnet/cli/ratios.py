"""`gearnet ratios`."""

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.studies.ratios import ratios
from gearnet.train.options import Options
from gearnet.train.train import Train


@click.command("ratios")
@takes_train()
@json_option
def command(train: Train, options: Options, as_json: bool) -> None:
    """Every choice of input, output, held shafts and sliding gears.

    \b
    Example:
      gearnet ratios 2kh
    """
    with console.showing_partial(as_json):
        console.show(ratios(train, **options), as_json)
