"""`gearnet solve`."""

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.mechanics.solve import solve
from gearnet.train.options import Options
from gearnet.train.train import Train


@click.command("solve")
@takes_train()
@json_option
def command(train: Train, options: Options, as_json: bool) -> None:
    """Ratio, speeds, torques, forces and efficiency.

    \b
    Example:
      gearnet solve 2kh --hold ring --speed sun=1000 --torque sun=300
    """
    with console.showing_partial(as_json):
        console.show(solve(train, **options), as_json)
