"""The inertia of a train, as it is felt at the links that drive it.

A link's kinetic energy is a sum of terms ½ · inertia · speed². Its own spin gives one. An orbiting
planet adds mass · radius², which turns with its carrier, and a link that slides or rides on a slide
adds its mass. Each speed is a multiple of the input's, so the whole energy is ½ · J · speed² of the
input, and J is the reflected inertia.

With more freedoms, every speed is a sum of multiples of several chosen speeds. The energy is then a
quadratic form in those, and its matrix is the mass matrix. A freedom for which no speed is given
takes no torque. It accelerates so that the energy is least, which leaves one figure for the input.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from gearnet import limits
from gearnet.algebra.elimination import ONE, eliminate
from gearnet.algebra.numeric import Value
from gearnet.equations.conditions import given_relations, variator_row
from gearnet.errors import listed
from gearnet.exact import float_product, integral
from gearnet.frozen import FrozenDict
from gearnet.machine.resolved import Machine, machine_of
from gearnet.mechanics.motion import Mode, Motion
from gearnet.model.parts import FRAME
from gearnet.notes import Note
from gearnet.train.train import Train

_MM_PER_M = 1000


class Lump(NamedTuple):
    """One term of a link's kinetic energy, for all its copies."""

    link: str
    moves_with: str
    """The link whose speed it has."""
    inertia: Value | None
    """In kg·m², or in kg if that link slides; None if the radius of an orbit is unknown."""


@dataclass(frozen=True)
class MassMatrix:
    """The kinetic energy is ½ · Σ matrix[i][j] · speed of links[i] · speed of links[j].

    The speeds are in rad/s, or in m/s for a sliding link, and the energy is in J.
    """

    links: tuple[str, ...]
    matrix: tuple[tuple[float, ...], ...]


def has_inertia(train: Train) -> bool:
    """Whether any link is given an inertia or a mass."""
    return any(link.inertia or link.mass for link in train.links.values())


def speed_in_si(train: Train, link: str) -> float:
    """One unit of a link's speed, which is 1 rpm or 1 mm/s, in rad/s or m/s."""
    return math.tau / 60 if train.turns(link) else 1 / _MM_PER_M


def lumps(machine: Machine) -> Iterator[Lump]:
    """The terms of the kinetic energy of every link."""
    train = machine.train
    for name, link in train.links.items():
        copies = train.mechanism.bearings.copies[name]
        if link.inertia:
            for carrier, fraction in _spins(train, name):
                yield Lump(name, carrier, copies * float(link.inertia) * fraction)
        if link.mass:
            for carrier, radius in _travels(machine, name):
                inertia = None if radius is None else copies * float(link.mass) * radius**2
                yield Lump(name, carrier, inertia)


def _spins(train: Train, link: str) -> Iterator[tuple[str, float]]:
    """The links whose speed turns a link, each with the fraction of its inertia that counts.

    A tilted link also turns end over end with its parent. Its inertia about a diameter is not
    given, so it is taken as that of a thin disc, which is half of the inertia about its axis.
    """
    mechanism = train.mechanism
    if train.turns(link):
        yield link, 1.0
    while link != FRAME:
        parent = mechanism.bearings.parent[link]
        if link in mechanism.directions.tilted and train.turns(parent):
            yield parent, 0.5
        link = parent


def _travels(machine: Machine, link: str) -> Iterator[tuple[str, Value | None]]:
    """The links that carry a link's centre along, each with its radius in m, or 1 for a slide.

    Where one orbit rides on another, their mixed term changes round the turn and averages zero.
    """
    train = machine.train
    mechanism = train.mechanism
    counted = None  # the slide whose speed already holds that of the slide under it
    while link != FRAME:
        carrier = mechanism.axis_carriers[link]
        if not train.turns(link):
            if counted is None or mechanism.base[counted] != link:
                yield link, 1.0
            counted = link
        if train.turns(carrier):
            radius = machine.orbit(link)
            yield carrier, None if radius is None else radius / _MM_PER_M
        link = carrier


def unknown_orbit(train: Train, links: Sequence[str]) -> str:
    """Why the mass of some planets has no radius, and what to do about it."""
    machine = machine_of(train)
    cause = f"{listed(links)} has a mass and orbits at an unknown radius"
    in_its_place = "add mass · radius² to the carrier's `inertia` in place of the `mass`"
    if any(link in train.mechanism.planets and machine.tilted_orbits(link) for link in links):
        return f"{cause}: it meshes with suns of several sizes. To count it, {in_its_place}."
    return f"{cause}. Give a `module` or a `centre_distance`, or {in_its_place}."


class Inertia:
    """The inertia of a train in one state of motion. A figure that is undetermined is None."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion
        self._train = motion.train
        self._lumps: list[Lump] = []
        if has_inertia(self._train):
            self._lumps = list(lumps(machine_of(self._train)))

    @cached_property
    def _modes(self) -> dict[str, Mode]:
        """For each chosen link, the speeds when it moves at 1 and the other chosen ones rest."""
        motion, case = self._motion, self._motion.case
        if not self._lumps or motion.missing > limits.FREE_LINKS:
            return {}
        rows = [row.terms for row in motion.rows + given_relations(case.relations)]
        for name, ratio in motion.ratios.items():
            if ratio is not None and name not in case.ratios:
                rows.append(variator_row(self._train, name, ratio).terms)
        driven = [case.input] if case.input else []
        for link, speed in case.drives.items():
            if speed and link != case.input:
                driven.append(link)
            elif link != case.input:
                rows.append({link: 1})

        # A driven link is not chosen if its speed follows from those before it.
        chosen = [*driven, *motion.free]
        conditions = list(eliminate(rows, keep=(ONE, *chosen)).leftover.values())
        for link in reversed(chosen.copy()):
            step = eliminate(conditions, keep={ONE, *chosen} - {link})
            conditions = list(step.leftover.values())
            if step.pivots:
                chosen.remove(link)
        echelon = eliminate(rows, keep=(ONE, *chosen))
        return {link: echelon.evaluate({link: Fraction(1)}) for link in chosen}

    @cached_property
    def _without_radius(self) -> list[str]:
        """The links whose mass is carried round at a radius that is not known."""
        links = []
        for lump in self._lumps:
            if lump.inertia is None and self._moves(lump.moves_with):
                links.append(lump.link)
        return links

    def _moves(self, link: str) -> bool:
        return any(link in mode for mode in self._modes.values())

    def _energies(self, first: Mode, second: Mode) -> dict[str, float]:
        """Each link's Σ inertia · speed in one mode · speed in the other, in J."""
        energies: dict[str, float] = defaultdict(float)
        for link, moves_with, inertia in self._lumps:
            if moves_with in first and moves_with in second:
                speeds = float_product(first[moves_with], second[moves_with])
                unit = speed_in_si(self._train, moves_with)
                energies[link] += (inertia or 0.0) * speeds * unit**2
        return energies

    def _entry(self, first: str, second: str) -> float:
        energy = sum(self._energies(self._modes[first], self._modes[second]).values())
        return energy / (speed_in_si(self._train, first) * speed_in_si(self._train, second))

    @cached_property
    def mass_matrix(self) -> MassMatrix | None:
        """The matrix, if the case leaves more than one freedom."""
        links = tuple(self._modes)
        if len(links) < 2 or self._without_radius:
            return None
        rows = [tuple(self._entry(first, second) for second in links) for first in links]
        return MassMatrix(links, tuple(rows))

    @cached_property
    def shares(self) -> Mapping[str, float] | None:
        """Each link's part of the reflected inertia, if only the input is driven."""
        driving = self._motion.case.input
        free = [link for link in self._modes if link != driving]
        if driving not in self._modes or self._without_radius:
            return None
        if not set(free) <= set(self._motion.free):
            return None
        mode = self._with_least_energy(driving, free)
        unit = speed_in_si(self._train, driving)
        energies = self._energies(mode, mode)
        return FrozenDict({link: energies[link] / unit**2 for link in self._train.links})

    def _with_least_energy(self, driving: str, free: list[str]) -> Mode:
        """The input's mode, with as much of each free one as leaves no torque on the free links."""
        rows = []
        for link in free:
            row = {}
            for other in (driving, *free):
                energies = self._energies(self._modes[link], self._modes[other])
                row[other] = Fraction(sum(energies.values()))
            rows.append(integral(row))
        amounts = eliminate(rows, keep=(driving,)).evaluate({driving: Fraction(1)})
        mode: Mode = defaultdict(Fraction)
        for chosen, amount in amounts.items():
            for link, speed in self._modes[chosen].items():
                mode[link] += amount * speed
        return mode

    def notes(self) -> list[Note]:
        if self._without_radius:
            cause = unknown_orbit(self._train, self._without_radius)
            note = f"The inertia is undetermined, because {cause}"
            return [Note(note, "inertia")]
        mechanism = self._train.mechanism
        tumbling = []
        for link in self._train.links:
            is_tilted = link in mechanism.directions.tilted
            if is_tilted and self._moves(mechanism.bearings.parent[link]):
                if any(lump.link == link for lump in self._lumps):
                    tumbling.append(link)
        if not tumbling:
            return []
        note = (
            f"The inertia takes {listed(tumbling)} as a thin disc at right angles to its carrier's "
            "axis. The mass of a bevel planet is placed at the pitch circle of its sun."
        )
        return [Note(note, "inertia")]
