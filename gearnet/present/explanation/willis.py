"""Willis's method as sections of a page."""

from collections.abc import Iterator, Sequence

from gearnet.model.case import Case
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME
from gearnet.present.explanation.maths import (
    citation,
    equal,
    letter,
    linear,
    number,
    product,
    teeth,
    times,
    tooth_ratios,
    written,
)
from gearnet.present.explanation.steps import Section, conditions, sliding_gears, solving
from gearnet.present.page import Block, Calculation, Lines
from gearnet.studies.explain.algebra import Symbol
from gearnet.studies.explain.willis import BasicRatio, Willis
from gearnet.train.train import Train


def sections(train: Train, case: Case, working: Willis) -> Iterator[Section]:
    if working.meshes:
        yield "Mesh equations", _meshes(train, case, working)
    if working.basic_ratios:
        heading = "Basic ratios" if len(working.basic_ratios) > 1 else "Basic ratio"
        yield heading, _basic_ratios(train, working, working.basic_ratios)
    yield "Conditions", conditions(train, case, working.conditions)
    yield "Solving", solving(working.steps)


def _meshes(train: Train, case: Case, working: Willis) -> Iterator[Block]:
    yield Lines(
        [
            "The carrier of a mesh is the link in which both axes stand still. Seen from it, the "
            "two gears pass the same number of teeth in the same time. A minus sign means that "
            "they then turn opposite ways."
        ]
    )
    yield from sliding_gears(train, case)
    for name, equation in working.meshes.items():
        circuit = train.circuits[name]
        first, second = train.meshes[name].gears
        left = product(teeth(train, first), linear(equation.left, {}))
        weight = times(circuit.sign, teeth(train, second))
        symbols = equal(left, product(weight, linear(equation.right, {})))
        carrier = "on fixed axes" if circuit.carrier == FRAME else f"carried by {circuit.carrier}"
        lead = f"Mesh {name} ({_nature(train, name)}), {carrier}:"
        yield Calculation(lead, [symbols, written(equation)], equation.number)


def _nature(train: Train, name: str) -> str:
    """What gives a mesh its sign, and whether the case has engaged it."""
    mesh = train.meshes[name]
    kind = KINDS[mesh.kind]
    words = []
    if not kind.plain:
        words.append(mesh.kind)
    if kind.angled or kind.wrapped:
        sign = "+" if train.circuits[name].sign > 0 else "−"
        words.append(f"sign {sign} {'as given' if mesh.sign else 'by convention'}")
    elif any(train.gears[gear].internal for gear in mesh.gears):
        words.append("internal")
    else:
        words.append("external")
    if mesh.selectable:
        words.append("engaged")
    return ", ".join(words)


def _basic_ratios(train: Train, working: Willis, basics: Sequence[BasicRatio]) -> Iterator[Block]:
    yield Lines(
        [
            "With its carrier stopped, a set is an ordinary train, whose ratio is the product of "
            "driven teeth over driving teeth. This basic ratio holds between the speeds relative "
            "to the carrier however the set moves."
        ]
    )
    for index, basic in enumerate(basics, 1):
        name = letter(Symbol("i", f"0{index}" if len(basics) > 1 else "0"))
        equation = basic.equation
        first, last = basic.links
        cited = citation(working.meshes[step.mesh].number for step in basic.route)
        lines = [
            equal(name, *tooth_ratios(train, basic.route, inverse=True), number(basic.value)),
            equal(linear(equation.left, {}), product(name, linear(equation.right, {}))),
            written(equation),
        ]
        lead = f"From {first} to {last} with {basic.carrier} stopped, by {cited}:"
        yield Calculation(lead, lines, equation.number)
