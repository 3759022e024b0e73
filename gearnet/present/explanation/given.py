"""The opening sections of a worked solution: what is given, and the degrees of freedom."""

from collections.abc import Iterator

from gearnet.equations.conditions import open_meshes
from gearnet.errors import counted, listed
from gearnet.exact import decimal_text
from gearnet.model.kinds import KINDS
from gearnet.present.explanation.maths import equal, joined, letter, number, sentence, teeth
from gearnet.present.page import Block, Calculation, Lines, Maths, Words, notes, table
from gearnet.present.solution import speed_unit
from gearnet.studies.explain.algebra import Symbol, speed
from gearnet.studies.explain.worked import Explanation
from gearnet.train.train import Train


def given(explanation: Explanation) -> Iterator[Block]:
    train, case = explanation.train, explanation.case
    n, v, z, i = (letter(Symbol(sign)) for sign in "nvzi")
    lines: list[str] = [
        sentence(n, " is the speed of a link in rpm, and ", z, " the tooth count of a gear.")
    ]
    if any(link.slides for link in train.links.values()):
        lines.append(sentence(v, " is the speed of a sliding link in mm/s."))
    tilted = [link for link in train.links if link in train.mechanism.directions.tilted]
    if tilted:
        lines.append(f"The speed of a tilted link ({listed(tilted)}) is its spin in its bearing.")
    if train.variators:
        meaning = " of a variator is the speed of its first link over that of its second."
        lines.append(sentence("The ratio ", i, meaning))
    if case.speeds:
        speeds = []
        for link, value in case.speeds.items():
            speeds.append(speed_statement(explanation, link, [number(value)]))
        lines.append(sentence("Speeds given: ", joined(Words(", "), speeds), "."))
    not_engaged = open_meshes(train, case)
    if not_engaged:
        lines.append(f"Not engaged, and so without an equation: mesh {listed(not_engaged)}.")
    yield Lines(lines)
    yield _gears(train)
    yield from notes(train._notes_in(case))


def speed_statement(explanation: Explanation, link: str, sides: list[Maths]) -> Maths:
    """A link's speed, with its unit if it is a number."""
    train = explanation.train
    statement = equal(letter(speed(train, link)), *sides)
    if explanation.speeds[link] is None:
        return statement
    return sentence(statement, f" {speed_unit(train, link)}")


def _gears(train: Train) -> Block:
    threaded: set[str] = set()
    for mesh in train.meshes.values():
        if KINDS[mesh.kind].threaded:
            threaded.update(mesh.gears)
    rows = []
    for name, gear in train.gears.items():
        count: str = ""
        if gear.teeth and not gear.lead:
            count = equal(teeth(train, name), number(gear.teeth))
        form = []
        if gear.internal:
            form.append("internal")
        if gear.lead:
            form.append(f"screw, lead {decimal_text(gear.lead)} mm")
        elif name in threaded:
            form.append("nut")
        elif gear.pitch:
            form.append(f"pitch {decimal_text(gear.pitch)} mm")
        elif not gear.teeth:
            form.append("rack")
        rows.append([name, gear.link, count, ", ".join(form)])
    return table(["<gear", "<fixed to", "<teeth", "<form"], rows)


def freedoms(explanation: Explanation) -> Iterator[Block]:
    train, solution = explanation.train, explanation._solution
    standing = sum(not mesh.selectable for mesh in train.meshes.values())
    parts = counted(standing, "mesh", "meshes")
    if standing < len(train.meshes):
        parts = counted(standing, "permanent mesh", "permanent meshes")
    each = "each mesh"
    if train.couplings:
        parts += f" and {counted(len(train.couplings), 'coupling')}"
        each += " or coupling"
    lead = f"The train has {counted(len(train.links), 'moving link')} and {parts}. "
    lead += f"Each link has one speed, and {each} gives one equation"
    independent = Maths(str(len(train.rows)))
    if solution.redundant:
        verb = "repeats" if solution.redundant == 1 else "repeat"
        lead += f", but among {listed(solution.redundant_meshes)}, {solution.redundant} "
        lead += f"only {verb} what the others say"
        independent = Maths("(", independent, " − ", str(solution.redundant), ")")
    difference = Maths(str(len(train.links)), " − ", independent)
    yield Calculation(f"{lead}:", [equal(letter(Symbol("F")), difference, number(solution.dof))])

    verdict = f"So it takes {counted(solution.dof, 'condition')} to fix every speed."
    further = []
    if standing < len(train.meshes):
        further.append("engaged mesh")
    if train.freewheels:
        further.append("locked freewheel")
    if train.variators:
        further.append("variator that is set")
    if further:
        verdict += f" Each {listed(further, 'or')} is one of them."
    free = solution.free_links
    if free:
        verdict += f" This case is {len(free)} short, so the answer is in terms of {listed(free)}."
    yield Lines([verdict])
