"""What `export` has written, as a page and as JSON."""

from collections.abc import Iterator

from typing_extensions import TypedDict

from gearnet.errors import listed
from gearnet.exporting.result import Export, ExportedPart
from gearnet.present.page import Block, Heading, Lines, figure, notes, table


class PartData(TypedDict):
    """One object, layer, joint or variable of a file."""

    name: str
    """What it is called in the file."""
    link: str
    """The link that it belongs to."""
    gears: list[str]
    """The gears that it holds."""
    count: int
    """How many copies go by this name."""
    size: list[float] | None
    """In mm: the extent of one copy along x and y, and for a solid along z; null in a model."""


class ExportData(TypedDict):
    """The result of `gearnet export`."""

    format: str
    """DXF, STL, 3MF, MJCF, URDF or Modelica."""
    files: list[str]
    """The files that were written."""
    parts: list[PartData]
    """What they hold."""
    left_out: dict[str, str]
    """Each gear or carrier that is not in them, with the reason."""
    notes: list[str]
    """What was assumed, and what the format cannot hold."""


def data(export: Export) -> ExportData:
    return {
        "format": export.format,
        "files": [str(path) for path in export.files],
        "parts": [_part_data(part) for part in export.parts],
        "left_out": dict(export.left_out),
        "notes": list(export.notes),
    }


def _part_data(part: ExportedPart) -> PartData:
    return {
        "name": part.name,
        "link": part.link,
        "gears": list(part.gears),
        "count": part.count,
        "size": None if part.size is None else list(part.size),
    }


def page(export: Export) -> Iterator[Block]:
    yield Heading(export.train.title)
    yield Lines([f"Wrote {listed(export.files)} ({export.format})"])
    yield table(["<name", "<link", "<gears", ">copies", ">size mm"], map(_row, export.parts))
    if export.left_out:
        yield Lines([f"Left out: {name}, because {why}." for name, why in export.left_out.items()])
    yield from notes(export.notes)


def _row(part: ExportedPart) -> list[str]:
    size = " × ".join(figure(length, digits=4) for length in part.size or ())
    copies = str(part.count) if part.count > 1 else ""
    return [part.name, part.link, ", ".join(part.gears), copies, size]
