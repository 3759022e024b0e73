"""`gearnet synthesize`."""

import sys
from typing import Any

import click

from gearnet.cli import console
from gearnet.cli.options import json_option
from gearnet.errors import listed
from gearnet.files import output
from gearnet.search.synthesis.find import synthesize
from gearnet.search.synthesis.ranking import RANKS
from gearnet.search.synthesis.results import SAVED_SUFFIXES


@click.command("synthesize")
@click.option(
    "--ratio",
    metavar="R1,R2,...",
    multiple=True,
    required=True,
    help="The wanted ratios; negative for reverse.",
)
@click.option("--sets", metavar="N", help="Simple planetary sets: a count, or LO:HI.")
@click.option("--elements", metavar="E", help="Clutches and brakes: a count, or LO:HI.")
@click.option("--dof", metavar="F", help="Freedoms with every element open: a count, or LO:HI.")
@click.option("--nesting", metavar="KIND", help="coaxial (default), side or any.")
@click.option("--tolerance", metavar="FRACTION", help="On each ratio; 1% unless given.")
@click.option("--ring-to-sun", metavar="LO:HI", help="In each set; 1.4:4 unless given.")
@click.option("--min-efficiency", metavar="FRACTION", help="Of the meshes, in any forward gear.")
@click.option("--max-open-elements", metavar="N", help="In each gear.")
@click.option("--max-planet-speed", metavar="X", help="As a multiple of the input's speed.")
@click.option("--max-clutch-torque", metavar="X", help="As a multiple of the input's torque.")
@click.option("--min-extra-gears", metavar="N", help="Further ratios that it must offer.")
@click.option("--rank", metavar="KEY", help=f"{listed(RANKS, 'or')}; error unless given.")
@click.option("--top", metavar="N", help="How many to list; 5 unless given.")
@click.option("--cores", metavar="N", help="How many cores to use; all unless given.")
@click.option(
    "-o",
    "paths",
    metavar="FILE",
    multiple=True,
    help="Save the best as a train file with whole teeth, or compare the best in an .html file.",
)
@json_option
def command(paths: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Find every planetary gearbox that gives some ratios.

    A gearbox has simple sets, clutches and brakes, and each shift between neighbouring forward
    gears changes one element. With no size given, the search starts from the smallest.

    \b
    Example:
      gearnet synthesize --ratio 2.5,1.5,1,-2 --top 2
    """
    for path in paths:
        output.suffix_of(path, SAVED_SUFFIXES)
        output.check_target(path, None)
    found = synthesize(**{key: value for key, value in options.items() if value is not None})
    console.show(found, as_json)
    sys.stdout.flush()  # the list is of use while the teeth are being found
    if found.interrupted:
        raise click.exceptions.Exit(130)
    if not found.count:
        raise click.exceptions.Exit(1)
    for path in paths:
        found.save(path)
