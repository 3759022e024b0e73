"""The balances of a train: under the loads of its case, and under those that define efficiency."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from gearnet import limits
from gearnet.errors import TrainError
from gearnet.mechanics.loads.directions import settle
from gearnet.mechanics.loads.efforts import (
    BATTERY,
    WATTS,
    Efforts,
    LoadedPart,
    Unknown,
    effort_unit,
    sign,
)
from gearnet.mechanics.loads.friction import EffortRange, Friction, resting_parts
from gearnet.mechanics.loads.refusals import Refusals
from gearnet.mechanics.loads.statics import Balance, Signs, Statics
from gearnet.mechanics.motion import Motion

_AGREEMENT = Fraction(1, 10**9)
"""Two torques that agree this closely count as equal, so that one may be typed as a decimal."""


class Loading:
    """Solves for the given loads. If they cannot balance, `fault` says why and none is known."""

    def __init__(self, motion: Motion) -> None:
        self.motion = motion
        self.train = motion.train
        self.case = motion.case
        self.statics = Statics(motion)
        self.fault: TrainError | None = None
        self.balance: Balance | None = None
        """The balance under the given loads, if there are any and the train can move them."""
        self.given: Efforts = {}
        """Those of the given efforts that do not follow from the others."""
        self.dependent_ports: Mapping[Unknown, list[Unknown]] = {}
        """The ports whose given effort does follow from others, each with those others."""
        self._friction: Friction | None = None
        self._refusals = Refusals(motion)
        if self.case.loaded:
            try:
                self._apply(self._efforts())
            except TrainError as error:
                self.fault = error
                self.balance = None
                self.given = {}

    def _efforts(self) -> dict[Unknown, Fraction]:
        case = self.case
        efforts: dict[Unknown, Fraction] = {}
        for link, torque in case.torques.items():
            efforts[link] = torque * effort_unit(self.train, link)
        for link, power in case.powers.items():
            speed = self.motion.speeds[link]
            if not speed:
                raise self._refusals.power_without_speed(link)
            efforts[link] = power / (speed * WATTS)
        if case.battery is not None:
            efforts[BATTERY] = case.battery / WATTS
        return efforts

    def _apply(self, efforts: Efforts) -> None:
        self.dependent_ports = dependent = self.statics.dependent_ports(efforts)
        self.given = {port: effort for port, effort in efforts.items() if port not in dependent}
        self.balance = self._settled(self.given)
        for port, others in dependent.items():
            if efforts[port] and not others and not self.lacks_speeds(self.given):
                raise self._refusals.no_reaction(port, efforts[port])
        if self.balance is None:
            return
        backwards = self.statics.pawls_pulling_backwards(self.balance)
        if backwards:
            raise self._refusals.backwards_through(backwards, self.balance)
        self._friction = self._friction_near(self.balance)
        for port, others in dependent.items():
            self._require_agreement(port, others, efforts)

    def _require_agreement(self, port: Unknown, others: list[Unknown], efforts: Efforts) -> None:
        """Check a given effort that the others already determine, but for friction at rest."""
        assert self.balance is not None
        needed = self.balance[port]
        if needed is None:
            return
        agrees = abs(needed - efforts[port]) <= abs(needed) * _AGREEMENT
        if self._friction is None or port not in self._friction.ports_with_a_range():
            if not agrees:
                raise self._refusals.unbalanced(port, others, needed, efforts[port])
            return
        if self._friction.accept(port, needed if agrees else efforts[port]):
            if not agrees:
                self.balance = self._friction.balance()
            return
        ranges = {port: self._friction.range_of(port)}
        for other in others:
            # Where a mesh self-locks, the torques may hold when seen from another port.
            rest = {k: effort for k, effort in self.balance.given.items() if k != other}
            start = self._settled({**rest, port: efforts[port]})
            friction = start and self._friction_near(start)
            if friction and friction.accept(other, efforts[other]):
                self._friction = friction
                self.balance = friction.balance()
                return
            if friction:
                ranges[other] = friction.range_of(other)
        raise self._refusals.beyond_friction(ranges, efforts)

    def _friction_near(self, balance: Balance) -> Friction | None:
        if 0 < len(resting_parts(self.statics)) <= limits.RESTING_MESHES:
            return Friction(self.statics, balance)
        return None

    def _settled(self, given: Efforts) -> Balance | None:
        return None if self.lacks_speeds(given) else settle(self.statics, given)

    def lacks_speeds(self, given: Efforts) -> list[str]:
        """The loaded parts whose losses or ratio stay unknown until more speeds are given."""
        statics, motion = self.statics, self.motion
        doubtful: list[Unknown] = [p for p in statics.with_friction if statics.rolling[p] is None]
        doubtful += [
            LoadedPart("variator", k) for k, ratio in motion.ratios.items() if ratio is None
        ]
        if self.case.battery is not None:
            doubtful += [link for link in self.case.motors if motion.speeds[link] is None]
        ideal = statics.balance(given, {}) if doubtful else None
        if ideal is None:
            return []
        loaded = [unknown for unknown in dict.fromkeys(doubtful) if ideal[unknown] != 0]
        return [unknown if isinstance(unknown, str) else unknown.name for unknown in loaded]

    @property
    def holds_by_friction(self) -> bool:
        """Whether the loads balance, and friction at rest can take part in that."""
        return self._friction is not None and self.balance is not None

    @cached_property
    def ranges(self) -> Mapping[Unknown, EffortRange]:
        """The ports whose effort friction at rest leaves open, each with what the train holds."""
        if self._friction is None or self.balance is None:
            return {}
        ranges = {}
        for port in self._friction.ports_with_a_range():
            found = self._friction.range_of(port)
            if found.least is None or found.least != found.most:
                ranges[port] = found
        return ranges

    def port_powers(self, balance: Balance | None) -> dict[str, Fraction] | None:
        """Effort × speed at each link that takes any power, if all of them are known."""
        powers = {}
        for link in self.case.ports:
            effort = balance[link] if balance else None
            speed = self.motion.speeds[link]
            if effort == 0 or speed == 0:
                continue
            if effort is None or speed is None:
                return None
            powers[link] = effort * speed
        return powers

    @cached_property
    def reference(self) -> Efforts | None:
        """The load that efficiency is stated for: the given one, or else any at the output.

        If the given load makes the output drive the input, the reference is its opposite.
        """
        case = self.case
        load = self.given if any(self.given.values()) else self._unit_load()
        if load is None or self.fault:
            return None
        powers = self.port_powers(self.statics.balance(load, {}))
        if not powers or self.lacks_speeds(load):
            return None
        if case.input and powers.keys() == {case.input, case.output} and powers[case.input] < 0:
            return _opposite(load)
        return load

    def _unit_load(self) -> Efforts | None:
        """A torque that resists the output, or else one that drives the input."""
        case, speeds = self.case, self.motion.speeds
        if case.output and speeds[case.output]:
            others = {port: effort for port, effort in self.given.items() if port != case.input}
            return {**others, case.output: Fraction(-sign(speeds[case.output]))}
        if case.input and speeds[case.input]:
            return {**self.given, case.input: Fraction(sign(speeds[case.input]))}
        return None

    @cached_property
    def forward(self) -> Balance | None:
        """The balance under the reference load."""
        if self.reference is None:
            return None
        return self.balance if self.reference is self.given else self._settled(self.reference)

    @cached_property
    def backward(self) -> Balance | None:
        """The balance under the opposite load."""
        return None if self.reference is None else self._settled(_opposite(self.reference))

    @property
    def shown(self) -> Balance | None:
        """The balance whose flow of power is shown: under the given load, or else under any."""
        return self.balance if self.case.loaded else self.forward

    def balances_tried(self) -> list[tuple[Efforts, Signs]]:
        """The efforts and signs of every balance that any figure rests on."""
        chosen = (self.balance, self.forward, self.backward if self.statics.dissipating else None)
        tried = [(balance.given, balance.signs) for balance in chosen if balance is not None]
        return tried + self.statics.tried()

    def overruns_under(self, balance: Balance | None) -> bool:
        """Whether a locked freewheel lets go under the loads of a balance."""
        return balance is not None and bool(self.statics.pawls_pulling_backwards(balance))

    def holds_when_coasting(self) -> bool:
        """Whether the opposite load can pass, if need be round a freewheel and not through it."""
        backward = self.backward
        return backward is None or not self.statics.pawls_pulling_backwards(
            backward, any_split=True
        )

    @cached_property
    def redundant_parts(self) -> list[Unknown]:
        """The parts among which statics cannot split the load."""
        states = self.statics.self_stress_states
        return list(dict.fromkeys(unknown for state in states for unknown in state))

    @cached_property
    def redundant_meshes_are_alike(self) -> bool:
        """Whether every redundant mesh has a twin, so that an equal split is a fair assumption."""
        ideal = self.statics.balance(self.reference or self.given, {})
        if ideal is None:
            return False
        train = self.train
        families: Counter[object] = Counter()
        for part in self.redundant_parts:
            if isinstance(part, LoadedPart) and part.kind == "mesh":
                circuit = train.circuits[part.name]
                teeth = sorted(train.gears[g].signed_teeth for g in train.meshes[part.name].gears)
                load = abs(ideal.values.get(part, Fraction(0))) / circuit.copies
                families[circuit.carrier, load, *teeth] += 1
        return bool(families) and min(families.values()) > 1

    def is_determined(self, unknown: Unknown) -> bool:
        """Whether the given loads determine an effort or a part's load."""
        if self.balance is None:
            return unknown in self.given
        return unknown not in self._unsplit and self.balance[unknown] is not None

    @cached_property
    def _unsplit(self) -> frozenset[Unknown]:
        if not self.redundant_parts or self.redundant_meshes_are_alike:
            return frozenset()
        return frozenset(self.redundant_parts)


def _opposite(efforts: Efforts) -> Efforts:
    return {port: -effort for port, effort in efforts.items()}
