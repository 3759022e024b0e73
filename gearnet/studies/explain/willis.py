"""Willis's method: one equation for each mesh, and one without the planets for each set.

The equations are solved in two rounds, as one would by hand. The first round finds the speeds of
the shafts, from the conditions, the basic ratios and the meshes on fixed axes. The second finds
those of the planets, which only their own meshes mention.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from gearnet.equations.conditions import acting_meshes
from gearnet.mechanics.loads.flow import meshes_by_set
from gearnet.mechanics.motion import Motion
from gearnet.model.parts import FRAME
from gearnet.studies.explain.algebra import UNIT, Linear, NumberedEquation, alone, in_speeds, speed
from gearnet.studies.explain.conditions import Condition, numbered, statements
from gearnet.studies.explain.stopped import Pass, is_planet_of, rolling, through, walks
from gearnet.studies.explain.substitution import Substitution, SubstitutionStep
from gearnet.train.train import Train


@dataclass(frozen=True)
class BasicRatio:
    """The ratio between two links of a set with its carrier stopped."""

    carrier: str
    links: tuple[str, str]
    route: tuple[Pass, ...]
    value: Fraction
    equation: NumberedEquation
    """It stands in for the equation of the last mesh on the route."""


@dataclass(frozen=True)
class Willis:
    """The working of Willis's method."""

    meshes: Mapping[str, NumberedEquation]
    basic_ratios: tuple[BasicRatio, ...]
    conditions: tuple[Condition, ...]
    steps: tuple[SubstitutionStep, ...]
    speeds: Mapping[str, Linear]
    """Each link's speed as the steps leave it: a number, or a sum over the free links."""


def willis(motion: Motion) -> Willis:
    """Derive every speed of a motion, keeping those of its free links as symbols."""
    train, case = motion.train, motion.case
    numbers = count(1)
    meshes = {}
    for name in acting_meshes(train, case):
        meshes[name] = _mesh_equation(train, name, next(numbers))
    basic_ratios = tuple(_basic_ratios(train, list(meshes), numbers))
    conditions = numbered(statements(motion), numbers)

    wanted = None if case.output is None else speed(train, case.output)
    work = Substitution(numbers, [speed(train, link) for link in motion.free], wanted)
    for equations in _two_rounds(train, meshes, basic_ratios, conditions):
        work.solve(equations)
    values = work.values
    speeds = {}
    for link in train.links:
        symbol = speed(train, link)
        speeds[link] = values.get(symbol, alone(symbol))
    return Willis(meshes, basic_ratios, conditions, tuple(work.steps), speeds)


def _mesh_equation(train: Train, mesh: str, number: int) -> NumberedEquation:
    circuit = train.circuits[mesh]
    first_teeth, second_teeth = through(train, mesh).teeth
    left, right = (_relative(train, form) for form in circuit.rolling)
    return NumberedEquation(number, left, right, (first_teeth, circuit.sign * second_teeth))


def _two_rounds(
    train: Train,
    meshes: Mapping[str, NumberedEquation],
    basic_ratios: Sequence[BasicRatio],
    conditions: Sequence[Condition],
) -> tuple[list[NumberedEquation], list[NumberedEquation]]:
    """The equations for the shafts, and those for the planets."""
    for_shafts = [condition.equation for condition in conditions]
    for_shafts += [basic.equation for basic in basic_ratios]
    replaced = {basic.route[-1].mesh for basic in basic_ratios}
    orbiting = []
    for name, equation in meshes.items():
        if train.circuits[name].carrier == FRAME:
            for_shafts.append(equation)
        elif name not in replaced:
            orbiting.append(equation)

    mentioned = set().union(*(equation.balance for equation in for_shafts))
    for_planets = []
    for equation in orbiting:
        if equation.balance.keys() <= mentioned:
            for_shafts.append(equation)
        else:
            for_planets.append(equation)
    return for_shafts, for_planets


def _relative(train: Train, form: Mapping[str, int]) -> Linear:
    """A speed relative to a carrier. That of a fixed gear keeps its 0, as in 0 − n."""
    terms = in_speeds(train, form)
    if 1 in form.values():
        return terms
    return {UNIT: Fraction(0), **terms}


def _basic_ratios(train: Train, acting: list[str], numbers: Iterator[int]) -> Iterator[BasicRatio]:
    set_of = meshes_by_set(train)
    acting_by_set: dict[tuple[str, ...], list[str]] = {}
    for mesh in acting:
        acting_by_set.setdefault(set_of[mesh], []).append(mesh)
    for meshes in acting_by_set.values():
        carrier = train.circuits[meshes[0]].carrier
        if carrier == FRAME:
            continue
        forms = rolling(train, meshes)
        for walk in walks(train, meshes):
            ends = [link for link in walk.passes if not is_planet_of(train, link, carrier)]
            if not ends:
                # A set with one central gear, such as a cycloidal drive, ends at its last planet.
                ends = list(walk.passes)[-1:]
            for end in ends:
                value = 1 / walk.turns[end]
                left = _relative(train, forms[walk.start])
                right = _relative(train, forms[end])
                equation = NumberedEquation(next(numbers), left, right, (Fraction(1), value))
                yield BasicRatio(carrier, (walk.start, end), walk.route(end), value, equation)
