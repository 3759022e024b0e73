"""A sweep as a summary, as JSON and as CSV."""

import csv
import io
import math
from collections.abc import Iterator

import numpy as np
from typing_extensions import TypedDict

from gearnet.present.page import Block, Heading, Lines, figure, table
from gearnet.studies.sweep.study import CASE, Columns, Sweep
from gearnet.tasks.progress import progress

_CHUNK = 20_000


class SweepData(TypedDict):
    """The result of `gearnet sweep`."""

    axes: list[str]
    """The column of each range."""
    cases: list[str]
    """In a sweep over cases, their names. The column `case` holds positions in this list."""
    shape: list[int]
    """How many values each range has."""
    columns: dict[str, list[float | None]]
    """Each column by its `solve` path, with the last range running fastest; null is a gap."""
    notes: list[str]
    """What had to be chosen for the machine."""


def _chosen(sweep: Sweep, columns: Columns) -> list[str]:
    return list(dict.fromkeys([*sweep.axes, *sweep.select(columns)]))


def data(sweep: Sweep, columns: Columns = None) -> SweepData:
    found: dict[str, list[float | None]] = {}
    for name in _chosen(sweep, columns):
        values = (sweep[name] + 0.0).ravel().tolist()  # adding zero turns −0.0 into 0.0
        found[name] = [value if math.isfinite(value) else None for value in values]
    return {
        "axes": list(sweep.axes),
        "cases": list(sweep.cases),
        "shape": list(sweep.shape),
        "columns": found,
        "notes": list(sweep.notes),
    }


def page(sweep: Sweep) -> Iterator[Block]:
    yield Heading(sweep.train.title)
    yield Lines([f"Sweep of {' × '.join(map(str, sweep.shape))} points"])
    rows = []
    for name in _chosen(sweep, "speeds,ratio"):
        values = sweep[name]
        if name != CASE and np.isfinite(values).any():
            rows.append([name, figure(float(np.nanmin(values))), figure(float(np.nanmax(values)))])
    yield table(["<column", ">least", ">greatest"], rows)


def csv_chunks(sweep: Sweep, columns: Columns = None) -> Iterator[str]:
    """CSV text in pieces. A gap is an empty cell, and the column `case` holds names."""
    names = _chosen(sweep, columns)
    yield _csv_line(names)
    arrays = [sweep[name] for name in names if name != CASE]
    line = ",".join(["%.15g"] * len(arrays))
    size = math.prod(sweep.shape)
    labels = [_csv_line([_as_text(name), ""]).rstrip("\n") for name in sweep.cases] or [""]
    points_of_case = size // len(labels)
    with progress(size, "writing") as advance:
        for position, label in enumerate(labels):
            first, end = position * points_of_case, (position + 1) * points_of_case
            for start in range(first, end, _CHUNK):
                stop = min(start + _CHUNK, end)
                block = np.column_stack([array.flat[start:stop] for array in arrays]) + 0.0
                block[np.isinf(block)] = np.nan
                text = (f"{line}\n" * len(block)) % tuple(block.ravel().tolist())
                text = text.replace("nan", "")
                if label:
                    text = "".join(label + row for row in text.splitlines(keepends=True))
                yield text
                advance(len(block))


def _csv_line(cells: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def _as_text(name: str) -> str:
    """A name that no spreadsheet takes for a formula. Other names stand inside their paths."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
