"""`gearnet atlas`."""

import click

from gearnet.cli import console
from gearnet.cli.options import json_option
from gearnet.files import output
from gearnet.search.atlas.find import atlas
from gearnet.search.atlas.scope import read_scope, require_one_sheet


@click.command("atlas")
@click.option("--links", metavar="N", required=True, help="Links, counting the one that is fixed.")
@click.option("--dof", metavar="F", default="1", help="Degrees of freedom; 1 unless given.")
@click.option("--only", metavar="LO:HI", help="List, save and draw only those with these numbers.")
@click.option(
    "--save", "folder", metavar="FOLDER", help="Save each as a train file in this folder."
)
@click.option("-o", "path", metavar="FILE", help="Draw a sheet of them: .svg, .png or .pdf.")
@click.option("--cores", metavar="N", help="How many cores to use; all unless given.")
@json_option
def command(
    links: str,
    dof: str,
    only: str | None,
    folder: str | None,
    path: str | None,
    cores: str | None,
    as_json: bool,
) -> None:
    """List every epicyclic gear train of a size.

    \b
    Example:
      gearnet atlas --links 5 -o five-links.svg
    """
    if path is not None:
        output.suffix_of(path, (".svg", ".png", ".pdf"))
        output.check_target(path, None)
        require_one_sheet(len(read_scope(links, dof, only).numbers))
    found = atlas(links, dof, only=only, cores=cores)
    if path is not None:
        found.sheet().save(path)
    if folder is not None:
        found.save_trains(folder)
    console.show(found, as_json)
