"""The page that compares the best gearboxes of a synthesis. It works offline."""

from html import escape
from pathlib import Path
from string import Template

from gearnet.drawing.views import draw
from gearnet.errors import GearnetError, TrainError, listed
from gearnet.present import gearboxes, html
from gearnet.present.page import Block, Lines, Table, figure, notes, table
from gearnet.reporting import sections
from gearnet.search.synthesis.gearbox import Gearbox
from gearnet.search.synthesis.results import Gearboxes
from gearnet.search.synthesis.teeth import MODULE, PLANETS
from gearnet.studies.shifts import shifts
from gearnet.tasks.progress import progress
from gearnet.train.train import Train

_MOST_IN_DETAIL = 20
"""Teeth and a schematic take a second or so for each gearbox."""


def comparison(found: Gearboxes) -> str:
    """The whole page."""
    shown = found.gearboxes[:_MOST_IN_DETAIL]
    links = []
    details = []
    with progress(len(shown), "Teeth and schematics") as advance:
        for number, gearbox in enumerate(shown, 1):
            links.append(f'<a href="#gearbox-{number}">{number}</a>')
            heading = f'<h2 id="gearbox-{number}">Gearbox {number}</h2>'
            details.append(f"<section>{heading}\n{_details(gearbox)}</section>")
            advance(1)

    ratios = listed([figure(ratio) for ratio in found.targets], most=len(found.targets))
    folder = Path(__file__).parent
    return Template((folder / "comparison.html").read_text("utf-8")).substitute(
        title=escape(f"Gearboxes for {ratios}"),
        headline=escape(gearboxes.headline(found)),
        figures=html.render([*gearboxes.comparison(found), *notes(found.notes)]),
        links=" ".join(links),
        details="\n".join(details),
        style=(folder / "page.css").read_text("utf-8"),
    )


def _details(gearbox: Gearbox) -> str:
    blocks: list[Block] = []
    try:
        train = gearbox.with_teeth()
        blocks.append(_set_table(gearbox, train))
        remark = (
            f"The teeth are for {PLANETS} planets in each set and a module of {figure(MODULE)} mm. "
            "The tables below are for these teeth, so they differ a little from the figures above."
        )
    except TrainError:
        train = gearbox.train
        blocks.append(_set_table(gearbox, None))
        remark = "No whole teeth were found that keep every ratio within the tolerance."
    blocks.append(Lines([*gearboxes.element_lines(gearbox), remark]))
    return _schematic(train) + html.render(blocks) + sections.body(shifts(train))


def _set_table(gearbox: Gearbox, train: Train | None) -> Table:
    rows = []
    for number, each in enumerate(gearbox.sets, 1):
        teeth = ["", "", ""]
        if train is not None:
            teeth = [str(train.gears[f"{gear}_{number}"].teeth) for gear in "SPR"]
        ring_to_sun = figure(each.ring_to_sun, digits=4)
        rows.append([str(number), each.sun, each.carrier, each.ring, ring_to_sun, *teeth])
    columns = ["<set", "<sun on", "<carrier on", "<ring on", ">best ring/sun"]
    return table([*columns, ">sun teeth", ">planet teeth", ">ring teeth"], rows)


def _schematic(train: Train) -> str:
    try:
        return f"<figure>{_without_prologue(draw(train).svg)}</figure>"
    except GearnetError as error:
        return f"<p>This picture is missing: {escape(str(error))}</p>"


def _without_prologue(svg: str) -> str:
    return svg[svg.index("<svg") :]
