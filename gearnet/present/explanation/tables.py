"""The tabular method as sections of a page."""

from collections.abc import Iterator, Mapping

from gearnet.errors import listed
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.present.explanation.maths import (
    equal,
    letter,
    linear,
    number,
    product,
    sentence,
    tooth_ratios,
)
from gearnet.present.explanation.steps import Section, conditions, sliding_gears, solving
from gearnet.present.page import Block, Calculation, Lines, Table
from gearnet.studies.explain.algebra import Linear, Symbol, alone, substituted
from gearnet.studies.explain.stopped import Walk
from gearnet.studies.explain.tabular import LinkColumn, Tabular, Tabulation
from gearnet.train.train import Train


def sections(train: Train, case: Case, working: Tabular) -> Iterator[Section]:
    sliding = list(sliding_gears(train, case))
    if sliding:
        only_racks = not any(gear.lead or gear.pitch for gear in train.gears.values())
        yield "Racks" if only_racks else "Sliding parts", sliding
    for table in working.tables:
        yield f"Table for {_subject(table)}", _in_symbols(train, table)
    yield "Conditions", conditions(train, case, working.conditions)
    yield "Solving", solving(working.steps)
    if working.inputs:
        yield "The part of each input, scaled and added", _parts(working)
    if working.tables:
        subject = "The tables" if len(working.tables) > 1 else "The table"
        yield f"{subject} in numbers", _in_numbers(working)


def _subject(table: Tabulation) -> str:
    if table.carrier == FRAME:
        return f"the fixed axes of {listed((column.link for column in table.columns), most=4)}"
    if table.carrier == "carrier":
        return "the carrier"
    return f"carrier {table.carrier}"


def _in_symbols(train: Train, table: Tabulation) -> Iterator[Block]:
    action = "Move" if table.whole is None else f"Stop {table.carrier} and move"
    for walk in table.within.values():
        lead = f"{action} {walk.start} by +1. Mesh by mesh, the others move by:"
        yield Calculation(lead, _mesh_by_mesh(train, walk))
    if table.whole is not None:
        lines = [
            "Any motion is a turn of the whole with the carrier, plus a motion with the carrier "
            "stopped."
        ]
        tilted = [column.link for column in table.columns if table.whole not in column.turns]
        if tilted:
            lines.append(
                f"The motion of {listed(tilted)} is counted relative to {table.carrier}, so a "
                "turn of the whole adds nothing to it."
            )
        yield Lines(lines)
    yield _table(table, {})


def _mesh_by_mesh(train: Train, walk: Walk) -> list[str]:
    lines: list[str] = []
    for step in (*walk.passes.values(), *walk.closing):
        driver, driven = step.links
        symbols, numbers = tooth_ratios(train, [step], inverse=False)
        if driver != walk.start:
            turns = number(walk.turns[driver])
            symbols = product(symbols, turns)
            numbers = product(numbers, turns)
        chain = equal(symbols, numbers, number(walk.turns[driver] * step.factor))
        again = " again" if step in walk.closing else ""
        lines.append(sentence(f"{driven}{again}, from {driver}: ", chain))
    return lines


def _header(column: LinkColumn) -> str:
    """A link's name, with what its column adds up to if that is not just its speed."""
    if all(symbol.name == column.link for symbol in column.quantity):
        return column.link
    return sentence(f"{column.link}: ", linear(column.quantity))


def _table(table: Tabulation, values: Mapping[Symbol, Linear]) -> Table:
    """The rows in symbols, or with `values` for them."""
    motions = {}
    stopped = ""
    if table.whole is not None:
        motions[table.whole] = "all turn with the carrier by "
        stopped = "carrier stopped, "
    for unknown, walk in table.within.items():
        motions[unknown] = f"{stopped}{walk.start} moves by "

    rows = []
    for unknown, words in motions.items():
        size = letter(unknown)
        if values:
            size = equal(size, linear(values[unknown]))
        row = [sentence(words, size)]
        for column in table.columns:
            entry = alone(unknown, column.turns.get(unknown, 0))
            row.append(linear(substituted(entry, values)))
        rows.append(row)
    if len(rows) > 1:
        sums = [linear(substituted(column.turns, values)) for column in table.columns]
        rows.append([sentence("sum"), *sums])
    return Table(["motion", *map(_header, table.columns)], rows, "<" + ">" * len(table.columns))


def _in_numbers(working: Tabular) -> Iterator[Block]:
    for table in working.tables:
        if len(working.tables) > 1:
            yield Lines([f"For {_subject(table)}:"])
        yield _table(table, working.values)


def _parts(working: Tabular) -> Iterator[Block]:
    # Each input is scaled to its given speed, and each free link to its own symbol.
    scales = dict(working.inputs)
    for form in working.parts.values():
        for source in form:
            scales.setdefault(source, alone(source))
    yield Lines(
        [
            "Move one input by 1 with the others held: the results above give the unknowns, and "
            "the tables then give each link. Scale each part to the speed of its input, and add."
        ]
    )
    headers: list[str] = ["quantity"]
    headers += [f"{source.name} by 1" for source in scales]
    headers += [sentence(f"{source.name} by ", linear(scale)) for source, scale in scales.items()]
    rows = []
    for symbol, form in working.parts.items():
        unscaled = []
        scaled = []
        for source in scales:
            factor = form.get(source, 0)
            unscaled.append(number(factor))
            scaled.append(linear(substituted(alone(source, factor), scales)))
        rows.append([letter(symbol), *unscaled, *scaled, linear(working.values[symbol])])
    yield Table([*headers, "sum"], rows, "<" + ">" * len(headers))
