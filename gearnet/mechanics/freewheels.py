"""The states that a train's freewheels can take.

A freewheel's slip is never positive, and it passes torque only where the slip is zero. The first
condition cuts a convex region out of the speeds that the gears allow. The second says that the
loads push the train as far as that region lets them: a load that resists the output makes it as
slow as it can be. So the state is the solution of a linear programme, and no combinations of
states have to be tried. A freewheel is locked if its slip is zero wherever the optimum lies.

The torque at the input or the output is often not known before the state is. Only its sign matters
then, so both signs are tried. One gives the state for driving, and the other that for coasting.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from gearnet.algebra.simplex import Region
from gearnet.equations.conditions import acting_freewheels, joint_rows
from gearnet.errors import TrainError, listed
from gearnet.exact import decimal_text
from gearnet.mechanics.loads.efforts import effort_unit
from gearnet.mechanics.motion import Motion


class _Load(NamedTuple):
    """Torques by link. The train moves so that they feed it the most power."""

    torques: dict[str, Fraction]
    assumed_at: str | None = None
    """The input or the output, if this is a torque there whose sign is only assumed."""


@dataclass(frozen=True)
class State:
    """One way for the freewheels to settle."""

    locked: tuple[str, ...]
    driving: bool
    """Whether power goes from the input to the output, rather than the other way."""
    stalled: bool = False
    """Whether nothing makes the output turn, so that its load stops it."""
    spare: tuple[str, ...] = ()
    """Those of the locked freewheels that the loads do not need: they only happen not to slip."""


class Freewheels:
    """The freewheels of a motion in which none is locked yet."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion
        self._train = train = motion.train
        self._case = case = motion.case
        self.names = acting_freewheels(train, case)
        # Each freewheel has an unknown overrun, which is the negative of its slip.
        self._overruns: dict[Hashable, str] = {("overrun", name): name for name in self.names}
        self._rows: list[Mapping[Any, int]] = [row.terms for row in motion.all_rows]
        for row in joint_rows(train, "freewheel", self.names):
            with_overrun: dict[Any, int] = dict(row.terms)
            with_overrun["overrun", row.name] = 1
            self._rows.append(with_overrun)
        self._region = Region(self._rows, list(self._overruns), watched=case.ports)
        if self._region.conflict is not None:
            raise self._backwards_error([self._overruns[k] for k in self._region.conflict])

    def unloaded(self) -> State:
        """The state with only those freewheels locked that the speeds leave no room to slip."""
        return self._settled(self._region, driving=True)

    def states(self, with_loads: bool) -> list[State]:
        """Every state that some torque at the input and the output could bring about."""
        loads = self._known_loads() if with_loads else {}
        ends = self._ends_of_unknown_torque(loads)
        states = []
        for signs in product((-1, 1), repeat=len(ends)):
            assumed = []
            for end, sign in zip(ends, signs, strict=True):
                assumed.append(_Load({end: Fraction(sign)}, assumed_at=end))
            states.append(self._state([*assumed, _Load(loads)]))
            if loads and ends:
                # The known loads may outweigh the assumed ones, or be outweighed by them.
                states.append(self._state([_Load(loads), *assumed]))
        if self._case.output in ends:
            states.append(self._stalled(self._case.output, loads))
        return list(dict.fromkeys(state for state in states if state is not None))

    def _known_loads(self) -> dict[str, Fraction]:
        """The given torques that can move something. Those on links of known speed cannot."""
        loads = {}
        for link, torque in self._case.torques.items():
            if torque and self._motion.speeds[link] is None:
                loads[link] = torque * effort_unit(self._train, link)
        return loads

    def _ends_of_unknown_torque(self, loads: Mapping[str, Fraction]) -> list[str]:
        """The output and the input, if it is a freewheel that limits their speed."""
        ends = []
        for end in dict.fromkeys((self._case.output, self._case.input)):
            if end is None or end in loads or self._motion.speeds[end] is not None:
                continue
            if (self._region.minimum({end: 1}), self._region.maximum({end: 1})) != (None, None):
                ends.append(end)
        return ends

    def _state(self, loads: list[_Load]) -> State | None:
        """The state under loads that each outweigh the later ones; None if the train runs away."""
        region = self._region.copy()
        driving = True
        for load in loads:
            power_in = region.keep_maximum(load.torques)
            if power_in is None:
                return None
            if load.assumed_at is None:
                continue
            # Power that enters at the output, or leaves at the input, means coasting.
            if load.assumed_at == self._case.output:
                driving = driving and power_in <= 0
            else:
                driving = driving and power_in >= 0
        return self._settled(region, driving)

    def _stalled(self, output: str, loads: Mapping[str, Fraction]) -> State | None:
        """The state with the output at rest; None unless the freewheels let it turn both ways."""
        least = self._region.minimum({output: 1})
        most = self._region.maximum({output: 1})
        if (least is not None and least >= 0) or (most is not None and most <= 0):
            return None
        region = Region([*self._rows, {output: 1}], list(self._overruns), watched=loads)
        if region.keep_maximum(loads) is None:
            return None
        return self._settled(region, driving=True, stalled=True)

    def _settled(self, region: Region, driving: bool, stalled: bool = False) -> State:
        locked = []
        spare = []
        for overrun in region.always_zero():
            locked.append(self._overruns[overrun])
            if overrun not in region.held_at_zero:
                spare.append(self._overruns[overrun])
        return State(tuple(locked), driving, stalled, tuple(spare))

    def _backwards_error(self, names: list[str]) -> TrainError:
        train = self._train
        first, second = train.freewheels[names[0]].links
        slip = self._motion.value(train.mechanism.relative(first, second))
        if len(names) == 1 and slip is not None:
            unit = "mm/s" if not (train.turns(first) or train.turns(second)) else "rpm"
            cause = (
                f"{first} would run {decimal_text(slip)} {unit} ahead of {second}, but the slip of "
                f"freewheel {names[0]} cannot be above 0"
            )
        else:
            cause = f"one of the freewheels {listed(names)} would have to slip backwards"
        fix = "Change a speed or a hold, or swap the links of a freewheel that faces the wrong way."
        message = train.with_file_name(f"the train is locked: {cause}. {fix}")
        return TrainError(message, [f"freewheel {name}" for name in names])
