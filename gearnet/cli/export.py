"""`gearnet export`."""

from typing import Any

import click

from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.exporting.export import export
from gearnet.train.options import Options
from gearnet.train.train import Train


@click.command("export")
@takes_train()
@click.option(
    "-o",
    "path",
    metavar="FILE",
    required=True,
    help="A .dxf, .stl, .3mf, .mjcf, .xml, .urdf or .mo file.",
)
@click.option("--force", is_flag=True, help="Write the parts even if the train fails `check`.")
@click.option(
    "--separate", is_flag=True, help="STL: one file for each part. 3MF: lay them out to print."
)
@click.option("--side-by-side", is_flag=True, help="DXF: lay the parts out next to each other.")
@click.option("--loose", is_flag=True, help="STL and 3MF: join only the steps of planets.")
@click.option("--kerf", metavar="MM", help="DXF: the width of the cut.")
@click.option("--clearance", metavar="MM", help="The radial gap between a pin and its bore.")
@click.option("--rack-length", metavar="MM", help="The least length of each rack.")
@json_option
def command(train: Train, options: Options, path: str, as_json: bool, **settings: Any) -> None:
    """Write parts to cut or print, or a model to simulate.

    The suffix of FILE chooses the format. DXF, STL and 3MF need the extra `cad`.

    \b
    Example:
      gearnet export 2kh --side-by-side --kerf 0.15 -o 2kh.dxf
    """
    console.show(export(train, path, **settings, **options), as_json)
