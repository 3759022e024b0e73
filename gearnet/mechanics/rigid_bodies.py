"""A case as a system of rigid bodies: its equations, its inertias, its speeds and loads.

Everything here is in link speeds, as `solve` gives them, but in rad/s or m/s.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from gearnet import limits
from gearnet.algebra.elimination import ONE, eliminate
from gearnet.equations.conditions import acting_freewheels, acting_meshes, variator_row
from gearnet.errors import InputError, listed
from gearnet.machine.resolved import machine_of
from gearnet.mechanics.inertia import Lump, lumps, speed_in_si, unknown_orbit
from gearnet.mechanics.motion import Mode
from gearnet.mechanics.operating import motion_of
from gearnet.model.case import Case
from gearnet.train.rows import Constraint
from gearnet.train.train import Train

_NOMINAL_INERTIA = 1e-4  # kg·m²
_NOMINAL_MASS = 0.1  # kg

_NEGLIGIBLE = 1e-4
"""The fraction of the kinetic energy that all the stand-ins for missing inertias add at most."""


class SpeedConstraint(NamedTuple):
    """Σ factor · speed = 0."""

    name: str
    factors: Mapping[str, float]
    """For each link. The largest is of size 1."""


class Dynamics:
    """One case of a train, as a lossless system of rigid bodies."""

    def __init__(self, train: Train, case: Case) -> None:
        if len(train.links) > limits.EXPORTED_PARTS:
            message = (
                f"the train has {len(train.links):,} links, past the limit of "
                f"{limits.EXPORTED_PARTS:,} for a model. Export one stage at a time."
            )
            raise InputError(train.with_file_name(message))
        self.train = train
        self.case = case
        self._motion = motion = motion_of(train, case)
        rows = list(motion.rows)
        for name, ratio in motion.ratios.items():
            if ratio is not None and name not in case.ratios:
                rows.append(variator_row(train, name, ratio))
        basis = set(eliminate(row.terms for row in rows).basis)
        self.rows = [rows[index] for index in sorted(basis)]
        """Independent equations only, since simulators take redundant ones badly."""
        self._redundant = [row for index, row in enumerate(rows) if index not in basis]
        self.modes = self._modes()
        """For each free link, the speeds when it moves at 1 and the other free ones rest."""
        self.lumps = self._known_lumps()

    def _modes(self) -> dict[str, Mode]:
        """The free links are chosen from the input and the other driven links where possible."""
        train, case = self.train, self.case
        freedoms = len(train.links) - len(self.rows)
        if freedoms > limits.SEARCHED_FREEDOMS:
            message = (
                f"the case leaves {freedoms} freedoms, past the limit of "
                f"{limits.SEARCHED_FREEDOMS} for a model. Hold links, or engage clutches."
            )
            raise InputError(train.with_file_name(message))
        terms = [row.terms for row in self.rows]
        shafts = [link for link in train.links if link not in train.mechanism.planets]
        free: list[str] = []
        for link in dict.fromkeys([case.input, *case.drives, *shafts, *train.links]):
            if link is not None and len(free) < freedoms:
                if not any(eliminate(terms, keep=(*free, link)).leftover.values()):
                    free.append(link)
        echelon = eliminate(terms, keep=free)
        return {link: echelon.evaluate({link: Fraction(1)}) for link in free}

    def moves(self, link: str) -> bool:
        """Whether the case lets a link move."""
        return any(link in mode for mode in self.modes.values())

    def _known_lumps(self) -> list[Lump]:
        known = []
        for lump in lumps(machine_of(self.train)):
            if lump.inertia is not None:
                known.append(lump)
            elif self.moves(lump.moves_with):
                message = f"link {unknown_orbit(self.train, [lump.link])}"
                raise InputError(self.train.with_file_name(message))
        return known

    def equations(self) -> list[SpeedConstraint]:
        found = []
        for row in self.rows:
            largest = max(map(abs, row.terms.values()))
            factors = {}
            for link, term in row.terms.items():
                factors[link] = term / largest / speed_in_si(self.train, link)
            scale = max(map(abs, factors.values()))
            found.append(SpeedConstraint(_label(row), {k: f / scale for k, f in factors.items()}))
        return found

    def given_inertia(self, link: str) -> float:
        """Of one copy: its moment of inertia, or its mass if it slides. It is 0 if not given."""
        part = self.train.links[link]
        return float((part.mass if part.slides else part.inertia) or 0)

    def stand_ins(self) -> dict[str, float]:
        """An inertia or a mass for one copy of each link that has none, since bodies need one.

        It is too small to change how the train accelerates. If the file gives no inertia that
        moves, there is nothing to keep, and it is a nominal one.
        """
        train = self.train
        lacking = [link for link in train.links if not self.given_inertia(link)]
        energies = {free: self._energy(mode) for free, mode in self.modes.items()}
        if not any(energies.values()):
            return {k: _NOMINAL_INERTIA if train.turns(k) else _NOMINAL_MASS for k in lacking}
        found = {}
        for link in lacking:
            allowed = []
            for free, mode in self.modes.items():
                # A link at rest counts as if it moved with the free link.
                speed = float(mode.get(link, 1)) * speed_in_si(train, link)
                if energies[free]:
                    allowed.append(energies[free] / speed**2)
            bodies = len(lacking) * train.mechanism.bearings.copies[link]
            found[link] = float(f"{_NEGLIGIBLE * min(allowed) / bodies:.2g}")
        return found

    def _energy(self, mode: Mode) -> float:
        """Twice the kinetic energy of the given inertias."""
        energy = 0.0
        for _, moves_with, inertia in self.lumps:
            speed = float(mode.get(moves_with, 0)) * speed_in_si(self.train, moves_with)
            energy += (inertia or 0.0) * speed**2
        return energy

    def start_speeds(self) -> dict[str, float]:
        """The speeds of the case. A freedom that it gives no speed for starts at rest."""
        rows = [row.terms for row in self._motion.all_rows + self.rows]
        echelon = eliminate(rows, keep=(ONE, *self._motion.free))
        if any(echelon.leftover.values()):
            echelon = eliminate(rows, keep=(ONE,))
        speeds = echelon.evaluate({ONE: Fraction(1)})
        return {k: float(speeds.get(k, 0)) * speed_in_si(self.train, k) for k in self.train.links}

    def loads(self) -> dict[str, float]:
        """For each port that is not held, the torque or force that the case gives it, or 0."""
        case = self.case
        speeds = self.start_speeds()
        ports = [link for link in case.ports if link not in case.hold] or list(self.modes)
        loads = {}
        for link in ports:
            loads[link] = float(case.torques.get(link, 0))
            if link in case.powers and speeds[link]:
                loads[link] = float(case.powers[link]) / speeds[link]
        return loads

    def notes(self) -> Iterator[str]:
        """What no model holds."""
        train, case, motion = self.train, self.case, self._motion
        yield from train._notes_in(case)
        yield from machine_of(train).choices
        lacking = list(self.stand_ins())
        if lacking and any(map(self._energy, self.modes.values())):
            yield f"No inertia is given for {listed(lacking)}, so it is taken as almost 0."
        elif lacking:
            yield (
                f"No inertia is given for {listed(lacking)}, so {_NOMINAL_INERTIA:g} kg·m² stands "
                f"in for it, or {_NOMINAL_MASS:g} kg on a slide. Give `inertia` and `mass` before "
                "you trust an acceleration."
            )
        meshes = [train.meshes[mesh] for mesh in acting_meshes(train, case)]
        if any(mesh.efficiency != 1 or mesh.back_efficiency is not None for mesh in meshes):
            yield "The model has no losses, so it does not lock itself either."
        if any(mesh.backlash for mesh in meshes):
            yield "The model's meshes are rigid, and have no backlash."
        for name in acting_freewheels(train, case):
            state = "locked" if name in motion.locked else "free"
            yield f"Freewheel {name} is {state} in this case, and stays so in both directions."
        for name, ratio in motion.ratios.items():
            if ratio is None:
                yield f"Variator {name} has no ratio in this case, so it is left out. Use --set."
            else:
                yield f"Variator {name} is fixed at a ratio of {float(ratio):.6g}."
        if motion.stalled:
            yield f"The load stops {case.output} in this case, so the model holds it."
        if case.relations:
            yield f"The relative speed of {listed(case.relations)} only sets how the model starts."
        if case.battery is not None:
            yield "The model has no battery. Each motor is a torque that you set."
        if self._redundant:
            implied = listed(map(_label, self._redundant))
            yield f"The other constraints imply {implied}, which is therefore not written."


def _label(row: Constraint) -> str:
    return f"{row.kind} {row.name}"
