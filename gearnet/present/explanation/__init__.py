"""A worked solution as a page and as JSON."""

from collections.abc import Iterator

from gearnet.present.explanation import elements, tables, willis
from gearnet.present.explanation.data import ExplanationData, data_from
from gearnet.present.explanation.given import freedoms, given, speed_statement
from gearnet.present.explanation.maths import (
    amount,
    equal,
    fraction,
    joined,
    letter,
    linear,
    number,
    sentence,
)
from gearnet.present.explanation.steps import Section
from gearnet.present.page import Block, Heading, Lines, Maths, Words, table
from gearnet.present.solution import role, speed_unit, title
from gearnet.studies.explain.algebra import Symbol, constant, speed
from gearnet.studies.explain.willis import Willis
from gearnet.studies.explain.worked import Explanation


def page(explanation: Explanation) -> Iterator[Block]:
    yield Heading(title(explanation.train, explanation.case))
    for index, (heading, blocks) in enumerate(_sections(explanation), 1):
        yield Heading(f"{index}. {heading}", 2)
        yield from blocks


def data(explanation: Explanation) -> ExplanationData:
    return data_from(explanation, _sections(explanation), _conclusion(explanation))


def _sections(explanation: Explanation) -> Iterator[Section]:
    train, case, working = explanation.train, explanation.case, explanation._working
    yield "Given", given(explanation)
    yield "Degrees of freedom", freedoms(explanation)
    if isinstance(working, Willis):
        yield from willis.sections(train, case, working)
    else:
        yield from tables.sections(train, case, working)
    yield from elements.sections(explanation)
    yield "Result", _result(explanation)


def _result(explanation: Explanation) -> Iterator[Block]:
    solution = explanation._solution
    rows = []
    for link, form in explanation._working.speeds.items():
        exact = linear(form)
        value = constant(form)
        decimal: str = ""
        if value is not None and number(value, decimal=True) != exact:
            decimal = number(value, decimal=True)
        unit = speed_unit(explanation.train, link)
        rows.append([link, role(solution, link), exact, decimal, unit])
    yield table(["<link", "<role", ">speed", ">decimal", "<unit"], rows)
    if explanation._imagined:
        yield Lines(["As given, the train stands still. These are its speeds if the input moves."])
    if solution._in_geared_neutral:
        yield Lines(["This is geared neutral: the input turns, but the output stands still."])
    yield Lines([_conclusion(explanation)])


def _conclusion(explanation: Explanation) -> Maths:
    """The ratio, or else the speeds that were asked for."""
    if explanation.ratio is not None:
        return _ratio(explanation)
    case, speeds = explanation.case, explanation._working.speeds
    stated = {*case.drives, *case.hold, *explanation._solution.free_links}
    asked_for = [case.output] if case.output else [link for link in speeds if link not in stated]
    if not asked_for:
        return sentence("No speed follows beyond those stated.")
    answers = [speed_statement(explanation, link, amount(speeds[link])) for link in asked_for]
    label = "Speeds: " if len(answers) > 1 else "Speed: "
    return sentence(label, joined(Words(", "), answers))


def _ratio(explanation: Explanation) -> Maths:
    train, speeds, ratio = explanation.train, explanation._working.speeds, explanation.ratio
    driving, driven = explanation.case.input, explanation.case.output
    assert ratio is not None and driving is not None and driven is not None
    chain = equal(
        letter(Symbol("i")),
        fraction(letter(speed(train, driving)), letter(speed(train, driven))),
        fraction(linear(speeds[driving]), linear(speeds[driven])),
        number(ratio),
        number(ratio, decimal=True),
    )
    statement = sentence(f"Ratio from {driving} to {driven}: ", chain)
    if train.turns(driving) == train.turns(driven):
        return statement
    return sentence(statement, f" {speed_unit(train, driving)} per {speed_unit(train, driven)}")
