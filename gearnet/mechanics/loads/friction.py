"""Friction at rest: the range of torques that a train holds while its lossy meshes do not roll.

A mesh that is just about to roll has the torques of a rolling one, with one side or the other
driving. At rest it can hold anything between those two. So its torques are a sum of the two limits,
each taken a non-negative number of times. With the sign of every load assumed, the balances of
the train then form a convex region, and a port's least and greatest torque are found by linear
programming.

The signs start as those of the ideal train. Near self-locking, a torque can pass through zero and
go on. That shows as meshes which carry nothing at the optimum. Their signs are then reversed, and
the search continues for as long as it gains.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from gearnet.algebra.elimination import ONE, Row, eliminate
from gearnet.algebra.simplex import Region
from gearnet.exact import integral
from gearnet.mechanics.loads.efforts import Efforts, LoadedPart, Unknown, sign
from gearnet.mechanics.loads.statics import Balance, Signs, Statics
from gearnet.train.rows import combine


class EffortRange(NamedTuple):
    """The least and the greatest torque in N·m, or force. None means that there is no bound."""

    least: Fraction | None
    most: Fraction | None


class _DrivenLoad(NamedTuple):
    """The unknown for how much of a transfer's load is carried with one side driving."""

    part: LoadedPart
    driver: int


class _EffortReach(NamedTuple):
    """How far a port's effort can go one way, with one set of signs for the loads."""

    signs: Signs
    reach: Fraction | None
    """The greatest value of direction × effort; None if it has no bound."""
    idle: list[Unknown]
    """The parts that carry no load there."""


def resting_parts(statics: Statics) -> list[LoadedPart]:
    """The lossy meshes and variators that do not roll."""
    return [part for part in statics.with_friction if statics.rolling[part] == 0]


class Friction:
    """The balances that friction at rest allows, in the neighbourhood of one balance without it."""

    def __init__(self, statics: Statics, start: Balance) -> None:
        self._statics = statics
        self._start = start
        self._resting = resting_parts(statics)
        self._given = dict(start.given)
        at_rest: Signs = {part: sign(start.values.get(part)) or 1 for part in self._resting}
        self._signs: Signs = {**start.signs, **at_rest}

    def ports_with_a_range(self) -> list[Unknown]:
        """The ports whose effort statics determines, but only as long as friction takes no part."""
        rows = self._rows(self._signs, self._given)
        echelon = eliminate(map(integral, rows), keep=(ONE,))
        unknowns = dict.fromkeys(key for row in rows for key in row)
        varies = echelon.probe(key for key in unknowns if key != ONE and key not in echelon.pivots)
        ports = self._statics.ports
        return [port for port in ports if varies({port: 1}) and self._start[port] is not None]

    def range_of(self, port: Unknown) -> EffortRange:
        """The efforts on a port that the train holds, with the given ones on the others."""
        return EffortRange(self._extreme_effort(port, -1), self._extreme_effort(port, 1))

    def _extreme_effort(self, port: Unknown, direction: int) -> Fraction | None:
        reach = self._start[port]  # it stays if no balance with friction is found
        for step in self._steps(port, direction):
            reach = None if step.reach is None else direction * step.reach
        return reach

    def accept(self, port: Unknown, effort: Fraction) -> bool:
        """Add one more given effort, if friction can hold it."""
        given = {**self._given, port: effort}
        for direction in (1, -1):
            for step in self._steps(port, direction):
                if self._region(step.signs, given).conflict is None:
                    self._signs = step.signs
                    self._given = given
                    return True
        return False

    def balance(self) -> Balance:
        """One of the balances for all the efforts that were given or accepted."""
        corner = self._region(self._signs, self._given).corner()
        held = {}
        for part in self._resting:
            load = corner.get(part)
            if load:
                transfer = self._statics.transfers[part]
                first = second = Fraction(0)
                for driver in (0, 1):
                    fraction = abs(corner.get(_DrivenLoad(part, driver), 0) / load)
                    first += fraction * transfer.torques(driver)[0]
                    second += fraction * transfer.torques(driver)[1]
                held[part] = first, second
        signs = {unknown: self._signs[unknown] for unknown in self._start.signs}
        return Balance(corner, self._start.varies, signs, self._given, held)

    def _steps(self, port: Unknown, direction: int) -> Iterator[_EffortReach]:
        """Signs that let a port's effort go ever further one way."""
        step = self._step(self._signs, port, direction)
        while step is not None:
            yield step
            step = self._with_idle_parts_reversed(step, port, direction)

    def _step(self, signs: Signs, port: Unknown, direction: int) -> _EffortReach | None:
        """How far the effort goes with these signs; None if they allow no balance."""
        region = self._region(signs, self._given)
        if region.conflict is not None:
            return None
        reach = region.maximum({port: direction})
        loads_at_maximum = region.corner()
        idle = [unknown for unknown in signs if loads_at_maximum.get(unknown, 0) == 0]
        return _EffortReach(signs, reach, idle)

    def _with_idle_parts_reversed(
        self, step: _EffortReach, port: Unknown, direction: int
    ) -> _EffortReach | None:
        """A step that goes further, with all the idle parts reversed or else one of them."""
        if step.reach is None:
            return None
        choices = [step.idle] + [[unknown] for unknown in step.idle]
        for reversed_parts in choices:
            signs = dict(step.signs)
            for unknown in reversed_parts:
                signs[unknown] = -signs[unknown]
            trial = self._step(signs, port, direction)
            if trial is not None and (trial.reach is None or trial.reach > step.reach):
                return trial
        return None

    def _region(self, signs: Signs, given: Efforts) -> Region:
        non_negative: list[object] = [
            _DrivenLoad(p, driver) for p in self._resting for driver in (0, 1)
        ]
        rows = self._rows(signs, given)
        # A rolling mesh or a motor must keep its assumed sign, and a freewheel its direction.
        fixed_signs = {unknown: signs[unknown] for unknown in self._start.signs}
        # A freewheel's load is the torque on its first link, which is minus the torque it passes.
        fixed_signs |= {LoadedPart("freewheel", name): -1 for name in self._statics.motion.locked}
        for unknown, assumed in fixed_signs.items():
            size = ("size", unknown)
            non_negative.append(size)
            rows.append({size: 1, unknown: -assumed})
        return Region(rows, non_negative, watched=self._statics.ports)

    def _rows(self, signs: Signs, given: Efforts) -> list[Row[object]]:
        """The statics, with the load of each resting part split between its two limits."""
        statics = self._statics
        rolling_signs = {unknown: signs[unknown] for unknown in self._start.signs}
        balances: dict[Unknown, Row[object]] = {}
        for link, row in statics.equations(rolling_signs, statics.ports).items():
            balances[link] = {key: value for key, value in row.items() if key not in self._resting}
        rows: list[Row[object]] = [{port: 1, ONE: -effort} for port, effort in given.items()]
        for part in self._resting:
            transfer = statics.transfers[part]
            for driver in (0, 1):
                for link, torque in combine(transfer.torques(driver), transfer.rolling).items():
                    balances[link][_DrivenLoad(part, driver)] = signs[part] * torque
            rows.append({part: -signs[part], _DrivenLoad(part, 0): 1, _DrivenLoad(part, 1): 1})
        return [*rows, *balances.values(), *statics.no_self_stress]  # type: ignore[list-item]
