"""Where identical planets can go in, and how each must be turned to do so.

Step to the next of N planet positions. Seen from there, every central gear has turned −1/N of a
turn. Each mesh then needs Σ z·θ to be a whole number, where the planets' angles θ are free. As a
matrix, that is A·θ ≡ b/N (mod 1). It can be solved exactly when N divides y·b for every vector y
of whole numbers with y·A = 0.
"""

import math
from fractions import Fraction
from itertools import combinations
from typing import Any

from gearnet.algebra.elimination import eliminate
from gearnet.algebra.numeric import is_plain
from gearnet.gears.pulley import BeltMesh
from gearnet.machine.stage_geometry import StageGeometry, remembered
from gearnet.machine.stages import Planets
from gearnet.train.rows import mesh_weights

Matrix = list[list[Any]]
"""Rows of whole numbers or arrays of them. None marks an entry that is zero for any teeth."""

_LARGEST_INT64 = 2**62


def _columns(geometry: StageGeometry, planets: Planets) -> list[tuple[str, str | None]]:
    """The free angles: that of each rider in its bearing, or of each gear if it is `clocked`."""
    train = geometry.train
    columns: list[tuple[str, str | None]] = []
    for link in planets.riders:
        if train.links[link].clocked:
            columns += [(link, g) for g in geometry.gears if train.gears[g].link == link]
        columns.append((link, None))
    return columns


def phase_rows(geometry: StageGeometry, planets: Planets) -> Matrix:
    """[A | b], with a row for each mesh and a column for each free angle."""
    train = geometry.train
    column_of = {angle: column for column, angle in enumerate(_columns(geometry, planets))}
    rows = []
    for name in planets.meshes:
        mesh = geometry.meshes[name]
        if isinstance(mesh, BeltMesh) or not mesh.wheel.part.teeth:
            continue  # a belt or a rack goes on in any position
        circuit = train.circuits[name]
        weights = mesh_weights(train, name, geometry.changes.teeth)
        row: list[Any] = [None] * (len(column_of) + 1)
        for gear, weight in zip(mesh.gears, weights, strict=True):
            path = train.mechanism.bearings.path(gear.part.link, circuit.carrier)
            signs = {}
            for link, sign in path.items():
                column = column_of.get((link, gear.name), column_of.get((link, None)))
                if column is not None:
                    signs[column] = sign
            if path and not signs:  # a central gear, which belongs to b
                signs = {-1: 1}
            for column, sign in signs.items():
                term = sign * weight
                row[column] = term if row[column] is None else row[column] + term
        rows.append(row)
    return rows


@remembered
def positions(geometry: StageGeometry, planets: Planets) -> int:
    """How many evenly spaced places a planet can go in; 0 if it can go anywhere.

    That is gcd(y·b). It equals the gcd of the minors of [A | b] that are one larger than A's rank,
    divided by the gcd of A's largest minors. This form needs no pivoting, and so suits arrays.
    """
    rows = phase_rows(geometry, planets)
    plain_rows = rows
    if geometry.changes.teeth:
        plain_rows = phase_rows(StageGeometry(geometry.stage), planets)
    sparse_rows = [{i: entry for i, entry in enumerate(row[:-1]) if entry} for row in plain_rows]
    rank = len(eliminate(sparse_rows).pivots)
    if len(rows) == rank:
        return 0
    rows = _safe_from_overflow(rows, rank + 1)
    with_b = _gcd_of_minors(rows, rank, (len(rows[0]) - 1,))
    without_b = _gcd_of_minors(rows, rank, ())
    available: int = with_b // (without_b + (without_b == 0))
    return available


def _safe_from_overflow(rows: Matrix, size: int) -> Matrix:
    """The rows, with Python's own integers in the arrays if a minor could overflow 64 bits."""
    entries = [entry for row in rows for entry in row if entry is not None]
    if all(map(is_plain, entries)):
        return rows
    import numpy

    largest = max(float(numpy.max(numpy.abs(entry), initial=0)) for entry in entries)
    if (2 * largest) ** size <= _LARGEST_INT64:
        return rows
    return [[e if e is None else numpy.asarray(e).astype(object) for e in row] for row in rows]


def _gcd_of_minors(rows: Matrix, size: int, last: tuple[int, ...]) -> Any:
    """The gcd of the minors that are made of `size` columns of A and the columns `last`."""
    common = None
    for down in combinations(range(len(rows)), size + len(last)):
        for across in combinations(range(len(rows[0]) - 1), size):
            minor = _minor(rows, down, (*across, *last))
            if minor is not None:
                common = abs(minor) if common is None else _gcd(common, minor)
    return 0 if common is None else common


def _gcd(first: Any, second: Any) -> Any:
    if is_plain(first) and is_plain(second):
        return math.gcd(first, second)
    import numpy

    return numpy.gcd(first, second)


def _minor(rows: Matrix, down: tuple[int, ...], across: tuple[int, ...]) -> Any:
    """A determinant, by expansion along its first row. None stands for zero."""
    if not down:
        return 1
    if len(down) == 1:
        return rows[down[0]][across[0]]
    total = None
    for place, column in enumerate(across):
        entry = rows[down[0]][column]
        if entry is None:
            continue
        rest = _minor(rows, down[1:], across[:place] + across[place + 1 :])
        if rest is None:
            continue
        term = -(entry * rest) if place % 2 else entry * rest
        total = term if total is None else total + term
    return total


def clocking(geometry: StageGeometry, planets: Planets, place: Fraction) -> dict[str, Fraction]:
    """How far each rider is turned in its bearing, against the first planet, in turns.

    `place` is the planet's angle from the first planet in turns, and must be one that assembles.
    A `clocked` link is left out, since each of its copies is a part of its own.
    """
    columns = _columns(geometry, planets)
    angles = [Fraction(0)] * len(columns)
    if place:
        for column, row in reversed(_triangular_rows(geometry, planets)):
            known = sum(entry * angle for entry, angle in zip(row[:-1], angles, strict=True))
            period = Fraction(1, abs(row[column]))
            angles[column] = (row[-1] * place - known) / row[column] % period
    turned = {}
    for (link, _), angle in zip(columns, angles, strict=True):
        if not geometry.train.links[link].clocked:
            turned[link] = angle
    return turned


@remembered
def _triangular_rows(geometry: StageGeometry, planets: Planets) -> list[tuple[int, list[int]]]:
    """The pivot rows of [A | b], each with its column. Euclid's algorithm keeps them whole."""
    rows = [[int(entry or 0) for entry in row] for row in phase_rows(geometry, planets)]
    pivots = []
    for column in range(len(_columns(geometry, planets))):
        holders = [row for row in rows if row[column]]
        while len(holders) > 1:
            holders.sort(key=lambda row: abs(row[column]))
            smallest, other = holders[:2]
            times = other[column] // smallest[column]
            other[:] = [a - times * b for a, b in zip(other, smallest, strict=True)]
            holders = [row for row in holders if row[column]]
        if holders:
            pivots.append((column, holders[0]))
            rows = [row for row in rows if row is not holders[0]]
    return pivots


def places(available: int, count: int) -> list[Fraction] | None:
    """The angles, in turns, that assemble and lie nearest to equal spacing; None if too few do."""
    even = [Fraction(index, count) for index in range(count)]
    if available % count == 0:
        return even
    if available < count:
        return None
    return [Fraction(round(turn * available), available) for turn in even]
