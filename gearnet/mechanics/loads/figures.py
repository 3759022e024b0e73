"""Torques, powers, losses and efficiencies: the one load model of `solve` and `sweep`.

Every decision is taken from one exactly solved `Loading`: what is determined, which side drives,
which port delivers power. The numbers come from a `Sizes`. For `solve` they are those of the same
operating point. For `sweep` they are a set of formulas, which hold wherever all the decisions
are the same.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, Protocol

from gearnet.equations.conditions import joint_links
from gearnet.exact import float_product
from gearnet.mechanics.loads.efforts import BATTERY, WATTS, LoadedPart, Unknown, effort_unit, sign
from gearnet.mechanics.loads.flow import Ends, Group, meshes_by_set, shafts
from gearnet.mechanics.loads.forces import MeshState
from gearnet.mechanics.loads.loading import Loading
from gearnet.mechanics.loads.statics import Balance
from gearnet.mechanics.loads.transfers import Transfer
from gearnet.train.rows import combine

Exact = Any
"""A fraction, or a formula in a sweep."""

Floats = Any
"""A float, or an array of them in a sweep."""


class Sizes(Protocol):
    """The sizes of the speeds and loads."""

    @property
    def transfers(self) -> Mapping[LoadedPart, Transfer]: ...

    def speed(self, link: str) -> Exact:
        """A link's speed, or None if it is undetermined."""

    def rolling(self, part: LoadedPart) -> Exact:
        """The speed of a transfer's first side relative to its carrier, or None."""

    def value(self, balance: Balance, unknown: Unknown) -> Exact:
        """An unknown of a balance."""

    def given_effort(self, port: Unknown) -> Exact: ...

    def total(self, terms: Iterable[Exact]) -> Exact: ...

    def in_floats(self, *factors: Exact) -> Floats:
        """A product, in floats."""


class ExactSizes:
    """The operating point of a loading itself."""

    def __init__(self, loading: Loading) -> None:
        self._loading = loading
        self.transfers = loading.statics.transfers

    def speed(self, link: str) -> Fraction | None:
        return self._loading.motion.speeds[link]

    def rolling(self, part: LoadedPart) -> Fraction | None:
        return self._loading.statics.rolling[part]

    def value(self, balance: Balance, unknown: Unknown) -> Fraction:
        return balance.values.get(unknown, Fraction(0))

    def given_effort(self, port: Unknown) -> Fraction:
        return self._loading.given[port]

    def total(self, terms: Iterable[Fraction]) -> Fraction:
        return sum(terms, Fraction(0))

    def in_floats(self, *factors: Fraction) -> float:
        return float_product(*factors) + 0.0  # adding zero turns −0.0 into 0.0


class Figures:
    """The load figures of an operating point. A figure that is undetermined is None."""

    def __init__(self, loading: Loading, sizes: Sizes) -> None:
        self._loading = loading
        self._sizes = sizes
        self._train = loading.train
        self._statics = loading.statics

    def _effort(self, unknown: Unknown) -> Exact:
        if not self._loading.is_determined(unknown):
            return None
        if self._loading.balance is None:
            return self._sizes.given_effort(unknown)
        return self._sizes.value(self._loading.balance, unknown)

    def torque(self, link: str) -> Exact:
        """The external torque on a link in N·m, or the force in N if it slides."""
        effort = self._effort(link)
        if effort is None or self._train.turns(link):
            return effort
        return effort / effort_unit(self._train, link)

    def joint_torque(self, kind: str, name: str) -> Exact:
        """The torque that a clutch or coupling puts on its first link, or a freewheel passes."""
        effort = self._effort(LoadedPart(kind, name))
        if effort is None:
            return None
        torque = effort / effort_unit(self._train, *joint_links(self._train, kind, name))
        return -torque if kind == "freewheel" else torque

    def frame_torque(self) -> Exact:
        """The torque that the mounting puts on the frame, where all loaded ports are parallel."""
        balance, directions = self._loading.balance, self._train.mechanism.directions
        if balance is None:
            return None
        loaded = []
        for link in self._loading.case.ports:
            if not self._loading.is_determined(link):
                return None
            if balance[link]:
                loaded.append(link)
        if any(not self._train.turns(link) or link in directions.tilted for link in loaded):
            return None
        if len({directions.of_link[link] for link in loaded}) > 1:
            return None
        return -self._sizes.total(self.torque(link) for link in loaded)

    def power(self, link: str) -> Floats:
        """The power going in at a link, in W."""
        loading = self._loading
        effort = self._effort(link)
        speed = self._sizes.speed(link)
        if effort is not None and speed is not None:
            return self._sizes.in_floats(effort, speed, WATTS)
        if loading.balance is None:
            return None
        unloaded = effort is not None and loading.balance[link] == 0
        return 0.0 if unloaded or loading.motion.speeds[link] == 0 else None

    def electrical_power(self, motor: str) -> Floats:
        """The power in W that a motor draws from the battery."""
        power = self.power(motor)
        balance = self._loading.balance
        if power is None or balance is None:
            return None
        return power * float(self._statics.electrical_factor(motor, sign(balance[motor])))

    def motor_loss(self, motor: str) -> Floats:
        """The power in W that a motor loses."""
        electrical = self.electrical_power(motor)
        return None if electrical is None else electrical - self.power(motor)

    def battery_power(self) -> Floats:
        """The power in W that all the motors draw."""
        if self._loading.case.battery is not None and self._loading.balance is not None:
            return self._sizes.in_floats(self._sizes.value(self._loading.balance, BATTERY), WATTS)
        powers = [self.electrical_power(motor) for motor in self._train.motors]
        if not powers or any(power is None for power in powers):
            return None
        return sum(powers)

    def contact(self, part: LoadedPart) -> MeshState:
        """What a mesh or a variator carries."""
        sizes, balance = self._sizes, self._loading.balance
        if part not in self._statics.transfers:  # a selectable mesh that is open
            if balance is None:
                return MeshState(None, None, None, None, driver=0)
            return MeshState((0.0, 0.0), None, 0.0, 0.0, driver=0)
        transfer = sizes.transfers[part]
        rolling = sizes.rolling(part)
        frequency = None
        if rolling is not None:
            frequency = abs(sizes.in_floats(rolling, transfer.weights[0], Fraction(1, 60)))
        load = self._effort(part)
        if load is None or balance is None:
            return MeshState(None, frequency, None, None, driver=0)

        driver = self._statics.driver(part, sign(balance[part]))
        each = Fraction(1, transfer.copies)
        first, second = self._torques(part, balance)
        torques = sizes.in_floats(load, first, each), sizes.in_floats(load, second, each)
        if rolling is None:
            idle = 0.0 if balance[part] == 0 else None
            return MeshState(torques, frequency, idle, idle, driver)
        power = abs(sizes.in_floats(load, rolling, transfer.weights[0], WATTS))
        loss = power * sizes.in_floats(1 - transfer.efficiencies[driver])
        return MeshState(torques, frequency, power, loss, driver)

    def _torques(self, part: LoadedPart, balance: Balance) -> tuple[Exact, Exact]:
        if part in balance.held_by_friction:
            return balance.held_by_friction[part]
        return self._statics.torques(part, self._sizes.transfers[part], balance.signs)

    def efficiency(self) -> Exact:
        """Power out over power in, from input to output; 0 if it cannot be driven that way."""
        return self._efficiency(self._loading.forward)

    def back_efficiency(self) -> Exact:
        """The same with the flow of power reversed."""
        if not self._statics.with_friction and not self._loading.motion.locked:
            return self.efficiency()
        return self._efficiency(self._loading.backward)

    def _efficiency(self, balance: Balance | None) -> Exact:
        loading = self._loading
        if loading.reference is None or loading.overruns_under(balance):
            return None
        if balance is None:
            return Fraction(0)
        powers = loading.port_powers(balance)
        if powers is None:
            return None
        receivers = [link for link in powers if powers[link] < 0]
        if not receivers:
            return Fraction(0)
        if not self._statics.dissipating:
            return Fraction(1)
        delivered = -self._sizes.total(self._port_power(balance, link) for link in receivers)
        return delivered / self.supplied(balance)

    def supplied(self, balance: Balance) -> Exact:
        """The sum of effort × speed over the links where power goes in."""
        speeds = self._loading.motion.speeds
        ports = self._loading.case.ports
        sources = [link for link in ports if sign(balance[link]) * sign(speeds[link]) > 0]
        return self._sizes.total(self._port_power(balance, link) for link in sources)

    def _port_power(self, balance: Balance, link: str) -> Exact:
        return self._sizes.value(balance, link) * self._sizes.speed(link)

    def fraction_of_input(self, power: Floats) -> Floats:
        """A power in W of the balance that is shown, over all the power that goes into it."""
        balance = self._loading.shown
        supplied = None if balance is None else self.supplied(balance)
        if power is None or not supplied:
            return None
        return power / self._sizes.in_floats(supplied, WATTS)

    def variator_share(self, name: str) -> Floats:
        """The power entering a variator over all the power going in. It needs no given load."""
        part, balance = LoadedPart("variator", name), self._loading.shown
        rolling = self._sizes.rolling(part)
        if balance is None or balance[part] is None or rolling is None:
            return None
        power = abs(self._sizes.in_floats(self._sizes.value(balance, part), rolling, WATTS))
        return self.fraction_of_input(power)

    @cached_property
    def flow_terms(self) -> Mapping[Ends, list[tuple[Exact, ...]]] | None:
        """The power from each shaft into each set, as a sum of products; None if undetermined."""
        loading, sizes = self._loading, self._sizes
        balance = loading.shown
        if balance is None:
            return None
        shaft_of = shafts(self._train, loading.case, loading.motion.locked)
        set_of = meshes_by_set(self._train)
        terms: dict[Ends, list[tuple[Exact, ...]]] = defaultdict(list)
        for part, transfer in sizes.transfers.items():
            if balance[part] == 0:
                continue
            if balance[part] is None or (loading.case.loaded and not loading.is_determined(part)):
                return None
            load = sizes.value(balance, part)
            group: Group = set_of[part.name] if part.kind == "mesh" else (part.name,)
            for link, torque in combine(self._torques(part, balance), transfer.rolling).items():
                if loading.motion.speeds[link] is None:
                    return None
                if loading.motion.speeds[link]:
                    terms[Ends(shaft_of[link], group)].append((load, -torque, sizes.speed(link)))
        return terms
