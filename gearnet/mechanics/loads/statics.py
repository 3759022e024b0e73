"""The balance of torques on every link.

Each part that has an equation for the speeds also has one unknown load. By virtual work, the
load times a link's coefficient in that equation is the torque that the part puts on the link. On
each link, these torques and any external one sum to zero.

A lossy mesh passes on less torque: the coefficients on its driven side are scaled by its
efficiency. Which side is driven depends on the sign of its load, which is not known beforehand.
So a balance is solved for assumed signs, and `directions` finds the signs that agree with it.
Motors are alike. If the battery's power is given, one more equation adds up what they draw.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from gearnet.algebra.elimination import ONE, Row, eliminate
from gearnet.algebra.simplex import Region
from gearnet.equations.conditions import engaged_clutches, joint_rows
from gearnet.exact import integral
from gearnet.mechanics.loads.efforts import BATTERY, Efforts, LoadedPart, Unknown, sign
from gearnet.mechanics.loads.transfers import Transfer, transfers_of
from gearnet.mechanics.motion import Motion
from gearnet.train.rows import combine

Signs = Mapping[Unknown, int]
"""The assumed sign of the load in each lossy mesh or variator, and of each lossy motor's torque."""

_ZERO = Fraction(0)


class Coefficients(NamedTuple):
    """What the equations of the statics are made from: numbers, or symbols in a sweep."""

    transfers: Mapping[LoadedPart, Transfer]
    motor_speeds: Mapping[str, Any]


@dataclass(frozen=True)
class Balance:
    """One solution of the statics."""

    values: Mapping[Unknown, Fraction]
    varies: Callable[[Mapping[Unknown, int]], bool]
    """Whether statics leaves a sum of unknowns undetermined."""
    signs: Signs
    given: Efforts
    held_by_friction: Mapping[LoadedPart, tuple[Fraction, Fraction]] = field(default_factory=dict)
    """For a mesh at rest whose friction takes part, its two torques for a load of 1."""

    def __getitem__(self, unknown: Unknown) -> Fraction | None:
        if self.varies({unknown: 1}):
            return None
        return self.values.get(unknown, _ZERO)


class Statics:
    """The statics of a train in one state of motion."""

    def __init__(self, motion: Motion) -> None:
        self.motion = motion
        self.train = train = motion.train
        case = motion.case
        self.transfers = transfers_of(train, case, motion.ratios)
        self.coefficients = Coefficients(self.transfers, {k: motion.speeds[k] for k in case.motors})
        self.ports: tuple[Unknown, ...] = case.ports
        """What may take an effort from outside: links, and the battery if its power is given."""
        self._joints = joint_rows(train, "coupling", train.couplings)
        self._joints += joint_rows(train, "clutch", engaged_clutches(train, case))
        self._joints += joint_rows(train, "freewheel", motion.locked)
        self._unloaded_pawls: list[Row[Unknown]] = [
            {LoadedPart("freewheel", k): 1} for k in motion.spare
        ]

        self.rolling = {part: motion.value(t.rolling[0]) for part, t in self.transfers.items()}
        """The speed of each transfer's first side, relative to its carrier."""
        self.with_friction = [
            part for part, t in self.transfers.items() if t.efficiencies != (1, 1)
        ]
        """The meshes and variators whose efficiency is below 1."""
        self.dissipating: list[Unknown] = [
            part for part in self.with_friction if self.rolling[part]
        ]
        """What loses power in a way that changes the balance. A mesh at rest loses none."""
        if case.battery is not None:
            self.ports += (BATTERY,)
            for link, motor in train.motors.items():
                if motor.efficiency != 1 and motion.speeds[link]:
                    self.dissipating.append(link)
        self._solved: dict[tuple[Any, Any], Balance | None] = {}

    def driver(self, part: LoadedPart, load_sign: int) -> int:
        """0 if the first side feeds rolling power into a transfer, and 1 if the second does."""
        power_onto_first = (
            load_sign * sign(self.transfers[part].weights[0]) * sign(self.rolling[part])
        )
        return 1 if power_onto_first > 0 else 0

    def torques(self, part: LoadedPart, transfer: Transfer, signs: Signs) -> tuple[Any, Any]:
        """The torques on a transfer's two sides for a load of 1, with the losses of `signs`."""
        if part not in signs:
            return transfer.torques(None)
        return transfer.torques(self.driver(part, signs[part]))

    def electrical_factor(self, motor: str, torque_sign: int) -> Fraction:
        """A motor's electrical power over its mechanical power."""
        efficiency = self.train.motors[motor].efficiency
        drives = torque_sign * sign(self.motion.speeds[motor]) > 0
        return 1 / efficiency if drives else efficiency

    def equations(
        self, signs: Signs, ports: Collection[Unknown], coefficients: Coefficients | None = None
    ) -> dict[Unknown, Row[Unknown]]:
        """The balance of each link and of the battery, with an unknown effort on `ports`."""
        transfers, motor_speeds = coefficients or self.coefficients
        rows: dict[Unknown, Row[Unknown]] = {link: {} for link in self.train.links}
        for part, transfer in transfers.items():
            on_links = combine(self.torques(part, transfer, signs), transfer.rolling)
            for link, torque in on_links.items():
                rows[link][part] = torque
        for joint in self._joints:
            for link, torque in joint.terms.items():
                rows[link][LoadedPart(joint.kind, joint.name)] = torque
        for port in ports:
            if port != BATTERY:
                rows[port][port] = 1
        if BATTERY in ports:
            rows[BATTERY] = {BATTERY: -1}
            for motor, speed in motor_speeds.items():
                if speed:
                    factor = self.electrical_factor(motor, signs[motor]) if motor in signs else 1
                    rows[BATTERY][motor] = speed * factor
        return rows

    @cached_property
    def self_stress_states(self) -> list[dict[Unknown, Fraction]]:
        """The ways in which redundant parts could strain against each other with no load."""
        return self._self_stress_states([])

    def _self_stress_states(self, conditions: list[Row[Unknown]]) -> list[dict[Unknown, Fraction]]:
        case, speeds = self.motion.case, self.motion.speeds
        loaded = {*case.torques, *case.powers}
        standing = [link for link in case.ports if speeds[link] == 0 and link not in loaded]
        rows = [*self.equations({}, standing).values(), *conditions]
        echelon = eliminate(integral(row) for row in rows)
        free = dict.fromkeys(key for row in rows for key in row if key not in echelon.pivots)
        return [echelon.evaluate({key: Fraction(1)}) for key in free]

    @cached_property
    def no_self_stress(self) -> list[Row[Unknown]]:
        """Equations that rule out self-stress in the teeth, so that like paths carry equal loads.

        Without them, the slightly different rows of two lossy twins would pass for independent.
        """
        rows = list(self._unloaded_pawls)
        states = self._self_stress_states(rows) if rows else self.self_stress_states
        for state in states:
            per_copy: dict[Unknown, Fraction] = {}
            for part, load in state.items():
                if isinstance(part, LoadedPart) and part in self.transfers:
                    per_copy[part] = load / self.transfers[part].copies
            rows.append(integral(per_copy))
        return rows

    def balance(self, given: Efforts, signs: Signs) -> Balance | None:
        """The solution for these efforts and directions of loss, or None if there is none."""
        key = tuple(given.items()), tuple(signs.items())
        if key not in self._solved:
            self._solved[key] = self._solve(given, signs)
        return self._solved[key]

    def tried(self) -> list[tuple[Efforts, Signs]]:
        """The efforts and signs of every balance that has been asked for."""
        return [(dict(given), dict(signs)) for given, signs in self._solved]

    def _solve(self, given: Efforts, signs: Signs) -> Balance | None:
        rows = list(self.equations(signs, self.ports).values())
        unknowns = dict.fromkeys(key for row in rows for key in row)
        rows += [{port: 1, ONE: -effort} for port, effort in given.items()]
        echelon = eliminate([*map(integral, rows), *self.no_self_stress], keep=(ONE,))
        if any(echelon.leftover.values()):
            return None
        values = echelon.evaluate({ONE: Fraction(1)})
        varies = echelon.probe(key for key in unknowns if key not in echelon.pivots)
        return Balance(values, varies, signs, given)

    def dependent_ports(self, ports: Collection[Unknown]) -> dict[Unknown, list[Unknown]]:
        """Those of `ports` whose effort follows from that on the others, each with those others."""
        rows = [*self.equations({}, self.ports).values(), *self._unloaded_pawls]
        between_ports = eliminate(map(integral, rows), keep=ports).leftover.values()
        conditions = eliminate(between_ports).pivots
        return {port: [other for other in row if other != port] for port, row in conditions.items()}

    def pawls_pulling_backwards(self, balance: Balance, any_split: bool = False) -> list[str]:
        """The locked freewheels of which at least one would have to pass a negative torque.

        With `any_split`, parallel paths may divide the load otherwise than they do in the balance.
        """
        pawls = [LoadedPart("freewheel", name) for name in self.motion.locked]
        # A freewheel's load is the torque on its first link, which is minus the torque it passes.
        if all(sign(balance.values.get(pawl)) <= 0 for pawl in pawls):
            return []
        # Where statics leaves torques undetermined, other values may suit every freewheel.
        rows = list(self.equations(balance.signs, self.ports).values())
        if not any_split:
            rows += self.no_self_stress
        rows += [{port: 1, ONE: -effort} for port, effort in balance.given.items()]
        passed = {LoadedPart("passed by", pawl.name): pawl for pawl in pawls}
        rows += [{torque: 1, pawl: 1} for torque, pawl in passed.items()]
        conflict = Region(rows, list(passed)).conflict or ()
        return [pawl.name for torque, pawl in passed.items() if torque in conflict]
