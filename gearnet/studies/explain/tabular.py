"""The tabular method: each carrier's motion as a turn of the whole plus a turn within it.

Each carrier has a table, with a column for each link. In the first row, everything turns with the
carrier by x. In the second, the carrier is stopped and one gear turns by y, which the meshes pass
on to the others. The sum of a column is that link's speed in terms of x and y.

The conditions of the case are then written in x and y, and solved. A link that stands in two tables
adds the condition that its two sums agree. With several inputs, their speeds stay symbols until the
end, so that the part of each one can be shown.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from string import ascii_lowercase

from gearnet.equations.conditions import acting_meshes
from gearnet.mechanics.motion import Motion
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.studies.explain.algebra import (
    UNIT,
    Linear,
    Symbol,
    alone,
    in_speeds,
    speed,
    substituted,
    total,
)
from gearnet.studies.explain.conditions import Condition, Statement, numbered, statements
from gearnet.studies.explain.stopped import Walk, rolling, walks
from gearnet.studies.explain.substitution import Substitution, SubstitutionStep
from gearnet.train.train import Train


@dataclass(frozen=True)
class LinkColumn:
    """One link in a table."""

    link: str
    quantity: Linear
    """What the column adds up to: the link's speed, unless it only has one relative to a tilted
    carrier. It is empty for the frame."""
    turns: Linear
    """Its entry in each row, under that row's unknown."""


@dataclass(frozen=True)
class Tabulation:
    """The table of one carrier, or of one train on fixed axes."""

    carrier: str
    whole: Symbol | None
    """The turns of everything with the carrier; None on fixed axes."""
    within: Mapping[Symbol, Walk]
    """The turns with the carrier stopped: one unknown for each connected group of meshes."""
    columns: tuple[LinkColumn, ...]


@dataclass(frozen=True)
class Tabular:
    """The working of the tabular method."""

    tables: tuple[Tabulation, ...]
    conditions: tuple[Condition, ...]
    steps: tuple[SubstitutionStep, ...]
    inputs: Mapping[Symbol, Linear]
    """With several inputs, which stay symbols during the steps: each one and its given speed."""
    parts: Mapping[Symbol, Linear]
    """The tables' unknowns and the links' speeds, in terms of those inputs and the free links."""
    values: Mapping[Symbol, Linear]
    """The same with the given speeds put in."""
    speeds: Mapping[str, Linear]


def tabular(motion: Motion) -> Tabular:
    """Derive every speed of a motion, keeping those of its free links as symbols."""
    train = motion.train
    tables = tuple(_tables(train, motion.case))
    sums, repeated = _sums(train, tables)
    inputs = _symbolic_inputs(train, motion.case)
    free = [speed(train, link) for link in motion.free]

    found = list(_in_table_terms(motion, sums, inputs))
    for symbol in free:
        if symbol in sums:
            found.append(Statement("free", symbol.name, sums[symbol], alone(symbol)))
    for column in repeated:
        if column.quantity:
            other_sum = substituted(column.quantity, sums)
            found.append(Statement("shared", column.link, column.turns, other_sum))
        else:
            found.append(Statement("fixed", column.link, column.turns, {}))
    found += _jams(tables)
    numbers = count(1)
    conditions = numbered(found, numbers)

    work = Substitution(numbers, [*reversed(inputs), *free])
    work.solve([condition.equation for condition in conditions])
    solved = work.values
    parts = {}
    values = {}
    for symbol in _unknowns(train, tables):
        parts[symbol] = substituted(sums.get(symbol, alone(symbol)), solved)
        values[symbol] = substituted(parts[symbol], inputs)
    speeds = {link: values[speed(train, link)] for link in train.links}
    independent = {symbol: value for symbol, value in inputs.items() if symbol not in solved}
    return Tabular(tables, conditions, tuple(work.steps), independent, parts, values, speeds)


def _sums(
    train: Train, tables: Sequence[Tabulation]
) -> tuple[dict[Symbol, Linear], list[LinkColumn]]:
    """Each link's speed from its first column, and all the other columns."""
    sums: dict[Symbol, Linear] = {}
    repeated = []
    for table in tables:
        for column in table.columns:
            own = None if column.link == FRAME else speed(train, column.link)
            if own is not None and own not in sums and column.quantity == alone(own):
                sums[own] = column.turns
            else:
                repeated.append(column)
    return sums, repeated


def _symbolic_inputs(train: Train, case: Case) -> dict[Symbol, Linear]:
    """The given speeds, if there are several and every other speed is a sum of their parts."""
    given = {}
    for link, value in case.drives.items():
        if value:
            given[speed(train, link)] = alone(UNIT, value)
    has_offset = any(relation.offset for relation in case.relations.values())
    return given if len(given) > 1 and not has_offset else {}


def _in_table_terms(
    motion: Motion, sums: Mapping[Symbol, Linear], inputs: Mapping[Symbol, Linear]
) -> Iterator[Statement]:
    """The conditions of the case, with the sum of each link's column in place of its speed."""
    for reason, name, left, right in statements(motion):
        if reason != "speed" or speed(motion.train, name) not in inputs:
            yield Statement(reason, name, substituted(left, sums), substituted(right, sums))
        elif speed(motion.train, name) in sums:
            yield Statement(reason, name, substituted(left, sums), left)  # it stays a symbol


def _unknowns(train: Train, tables: Sequence[Tabulation]) -> Iterator[Symbol]:
    for table in tables:
        if table.whole is not None:
            yield table.whole
        yield from table.within
    for link in train.links:
        yield speed(train, link)


def _tables(train: Train, case: Case) -> Iterator[Tabulation]:
    carried: dict[str, list[str]] = defaultdict(list)
    for mesh in acting_meshes(train, case):
        carried[train.circuits[mesh].carrier].append(mesh)
    groups: list[tuple[str, list[Walk]]] = []
    for carrier, meshes in carried.items():
        if carrier == FRAME:
            # Trains on fixed axes have no turn of the whole in common, so each has its own table.
            groups += [(carrier, [walk]) for walk in walks(train, meshes, case.input)]
        else:
            groups.append((carrier, walks(train, meshes)))
    forms = {carrier: rolling(train, meshes) for carrier, meshes in carried.items()}
    for number, (carrier, its_walks) in enumerate(groups, 1):
        subscript = str(number) if len(groups) > 1 else ""
        yield _table(train, carrier, its_walks, forms[carrier], subscript)


def _table(
    train: Train,
    carrier: str,
    its_walks: Sequence[Walk],
    forms: Mapping[str, Mapping[str, int]],
    subscript: str,
) -> Tabulation:
    """One table. `forms` has the speed of each link relative to the carrier."""
    within = {}
    for index, walk in enumerate(its_walks):
        mark = _mark(index) if len(its_walks) > 1 else ""
        within[Symbol("y", subscript + mark)] = walk

    whole = None
    columns = []
    if carrier != FRAME:
        whole = Symbol("x", subscript)
        columns.append(LinkColumn(carrier, alone(speed(train, carrier)), alone(whole)))
    for unknown, walk in within.items():
        for link, turns in walk.turns.items():
            form = forms[link]
            quantity = in_speeds(train, form)
            entries = alone(unknown, turns)
            # A tilted link's speed is its spin, to which a turn of the whole adds nothing.
            turns_with_carrier = form.get(carrier) == -1 and (link in form or link == FRAME)
            if whole is not None and turns_with_carrier:
                quantity = total([(1, quantity), (1, alone(speed(train, carrier)))])
                entries = {**alone(whole), **entries}
            columns.append(LinkColumn(link, quantity, entries))
    return Tabulation(carrier, whole, within, tuple(columns))


def _mark(index: int) -> str:
    """a, b, and so on to z; then aa, bb, and so on."""
    rounds, place = divmod(index, len(ascii_lowercase))
    return ascii_lowercase[place] * (rounds + 1)


def _jams(tables: Sequence[Tabulation]) -> Iterator[Statement]:
    """A mesh that closes a loop and disagrees with the rest of it allows no rolling."""
    for table in tables:
        for unknown, walk in table.within.items():
            for step in walk.closing:
                driver, driven = step.links
                by_this_mesh = alone(unknown, walk.turns[driver] * step.factor)
                by_the_others = alone(unknown, walk.turns[driven])
                if by_this_mesh != by_the_others:
                    yield Statement("jam", step.mesh, by_this_mesh, by_the_others)
