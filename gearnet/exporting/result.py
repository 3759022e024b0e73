"""The result of `export`. The package `exporting` does the work."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from gearnet.result import Result
from gearnet.train.train import Train


@dataclass(frozen=True)
class ExportedPart:
    """One object, layer, joint or variable of a file."""

    name: str
    """What it is called in the file."""
    link: str
    gears: tuple[str, ...] = ()
    count: int = 1
    """How many copies go by this name."""
    size: tuple[float, ...] | None = None
    """In mm: the extent of one copy along x and y, and for a solid along z."""


@dataclass(frozen=True, repr=False, eq=False)
class Export(Result):
    """What `export` has written, and what it has left out.

    >>> import gearnet, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     written = gearnet.export("differential", pathlib.Path(folder, "axle.mo"))
    >>> written.format, written.files[0].name
    ('Modelica', 'axle.mo')
    """

    presenter = "exported"

    train: Train
    format: str
    files: tuple[Path, ...]
    parts: tuple[ExportedPart, ...]
    left_out: Mapping[str, str]
    """Gears and carriers that are not in the files, each with a clause that says why."""
    notes: tuple[str, ...]
