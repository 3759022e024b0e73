"""A carrier stopped: its meshes become an ordinary train, followed from gear to gear."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from gearnet.model.parts import FRAME
from gearnet.train.rows import mesh_weights
from gearnet.train.train import Train


@dataclass(frozen=True)
class Pass:
    """Motion handed on through one mesh."""

    mesh: str
    links: tuple[str, str]
    """The driving link and the driven one."""
    gears: tuple[str, str]
    teeth: tuple[Fraction, Fraction]
    sign: int

    @property
    def factor(self) -> Fraction:
        """Turns of the driven link for one of the driver."""
        return self.sign * self.teeth[0] / self.teeth[1]


@dataclass(frozen=True)
class Walk:
    """What one turn of `start` does to the links that meshes join to it."""

    start: str
    turns: dict[str, Fraction]
    passes: dict[str, Pass]
    """For each other link, the mesh that drives it."""
    closing: tuple[Pass, ...]
    """The meshes between two links that were both reached already."""

    def route(self, link: str) -> tuple[Pass, ...]:
        """The meshes from the start to `link`."""
        found = []
        while link != self.start:
            found.append(self.passes[link])
            link = found[-1].links[0]
        return tuple(reversed(found))


def through(train: Train, mesh: str, backwards: bool = False) -> Pass:
    """A mesh driven from its first gear, or from its second."""
    circuit = train.circuits[mesh]
    first_link, second_link = circuit.ends
    first_gear, second_gear = train.meshes[mesh].gears
    first_teeth, second_teeth = (abs(Fraction(weight)) for weight in mesh_weights(train, mesh))
    if backwards:
        links, gears = (second_link, first_link), (second_gear, first_gear)
        return Pass(mesh, links, gears, (second_teeth, first_teeth), circuit.sign)
    links, gears = (first_link, second_link), (first_gear, second_gear)
    return Pass(mesh, links, gears, (first_teeth, second_teeth), circuit.sign)


def is_planet_of(train: Train, link: str, carrier: str) -> bool:
    planet = train.mechanism.planets.get(link)
    return planet is not None and planet.carrier == carrier


def walks(train: Train, meshes: Iterable[str], driver: str | None = None) -> list[Walk]:
    """One walk for each connected group among meshes of one carrier, from a sun if it has one."""
    leaving: dict[str, list[Pass]] = defaultdict(list)
    for mesh in meshes:
        for backwards in (False, True):
            step = through(train, mesh, backwards)
            leaving[step.links[0]].append(step)

    def drawbacks_as_start(link: str) -> tuple[bool, ...]:
        """The reasons not to start from a link, with the strongest first."""
        first = leaving[link][0]
        carrier = train.circuits[first.mesh].carrier
        cannot_move = link in (carrier, FRAME)
        is_ring = train.gears[first.gears[0]].internal and carrier != FRAME
        return cannot_move, is_planet_of(train, link, carrier), link != driver, is_ring

    found: list[Walk] = []
    reached: set[str] = set()
    for start in sorted(leaving, key=drawbacks_as_start):
        if start not in reached:
            walk = _walk_from(start, leaving)
            found.append(walk)
            reached.update(walk.turns)
    return found


def _walk_from(start: str, leaving: Mapping[str, list[Pass]]) -> Walk:
    turns = {start: Fraction(1)}
    passes = {}
    closing = []
    used = set()
    queue = [start]
    for link in queue:
        for step in leaving[link]:
            if step.mesh in used:
                continue
            used.add(step.mesh)
            driven = step.links[1]
            if driven in turns:
                closing.append(step)
            else:
                turns[driven] = turns[link] * step.factor
                passes[driven] = step
                queue.append(driven)
    return Walk(start, turns, passes, tuple(closing))


def rolling(train: Train, meshes: Iterable[str]) -> dict[str, dict[str, int]]:
    """For each link in meshes of one carrier, its speed relative to that carrier."""
    forms: dict[str, dict[str, int]] = {}
    for mesh in meshes:
        circuit = train.circuits[mesh]
        forms.update(zip(circuit.ends, circuit.rolling, strict=True))
    return forms
