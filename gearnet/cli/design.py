"""`gearnet design`."""

from typing import Any

import click

from gearnet.cli import console
from gearnet.cli.check import rules_option
from gearnet.cli.options import json_option, pairs, takes_train
from gearnet.errors import InputError
from gearnet.files import output
from gearnet.files.syntax import SUFFIXES
from gearnet.search.design.find import design
from gearnet.train.options import Options
from gearnet.train.storage import save
from gearnet.train.train import Train

_PLOTS = (".svg", ".png", ".pdf")


def _plain_or_named(flag: str, given: tuple[str, ...]) -> Any:
    if any("=" in item for item in given):
        return pairs(flag, given)
    return given[0] if len(given) == 1 else given or None


@click.command("design")
@takes_train(required=False)
@click.option(
    "--ratio", metavar="R", multiple=True, help="Signed; or CASE=R for each gear of a gearbox."
)
@click.option(
    "--travel", metavar="MM", multiple=True, help="For a sliding output: its travel per turn."
)
@click.option(
    "--tolerance", metavar="PERCENT", default="1%", help="1% unless given; 0 means exact."
)
@click.option("--any-sign", is_flag=True, help="The direction of the output does not matter.")
@click.option(
    "--stock", metavar="Z,Z", multiple=True, help="The gears that you own; each is used once."
)
@click.option("--where", metavar="RELATION", multiple=True, help='Such as "P <= 2*S".')
@rules_option
@click.option("--strict", is_flag=True, help="Also leave out designs that a rule warns of.")
@click.option("--planets", metavar="[LINK=]LO:HI", multiple=True, help="Planet counts to try.")
@click.option("--uneven", is_flag=True, help="Planets may stand at uneven angles.")
@click.option(
    "--module", "modules", metavar="M,M", multiple=True, help="Modules to try, or `free`."
)
@click.option("--shift", is_flag=True, help="Allow profile shift to make it coaxial.")
@click.option("--max-diameter", metavar="MM", help="The largest outer diameter.")
@click.option("--min-efficiency", metavar="PERCENT", help="The least efficiency.")
@click.option("--back-drive", is_flag=True, help="The output must be able to drive the input.")
@click.option("--self-lock", is_flag=True, help="It must not.")
@click.option(
    "--rank", metavar="KEY", default="error", help="error (default), size, efficiency or pareto."
)
@click.option("--top", metavar="N", help="How many to list; 10 unless given.")
@click.option("-o", "path", metavar="FILE", help="Save the best as a train file, or plot the list.")
@json_option
def command(
    train: Train | None, options: Options, path: str | None, as_json: bool, **request: Any
) -> None:
    """Find tooth counts for a ratio.

    Give each gear to search a range with --set GEAR=LO:HI. With no range at all, external gears
    run from 18 to 100 and internal ones from 36 to 200. With no TRAIN, a catalogue of layouts is
    searched.

    \b
    Example:
      gearnet design wolfrom --ratio 100 --max-diameter 90
    """
    drives, locks = request["back_drive"], request.pop("self_lock")
    if drives and locks:
        raise InputError("--back-drive and --self-lock contradict each other; keep one")
    request["back_drive"] = drives if drives or locks else None
    for key in ("ratio", "travel", "planets"):
        request[key] = _plain_or_named(f"--{key}", request[key])
    for key in ("rules", "modules", "stock", "where"):
        request[key] = request[key] or None
    is_plot = False
    if path is not None:
        is_plot = output.suffix_of(path, (*SUFFIXES, *_PLOTS)) in _PLOTS
        output.check_target(path, train.path if train else None)
    found = design(train, **request, **options)
    if path is not None and found.designs and found.complete:
        if is_plot:
            found.plot().save(path)
        else:
            save(found.designs[0].train, path)
    console.show(found, as_json)
    if not (found.complete and found.count):
        raise click.exceptions.Exit(1 if found.complete else 130)
