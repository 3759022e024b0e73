"""The proof that the freewheels are in the states that the working assumed.

By hand, one guesses which freewheels lock, solves the train, and then checks the guess: no slip may
be positive, and no locked freewheel may pass a negative torque. The guess here is `solve`'s answer,
so the checks always succeed. To show why another guess fails, each overrunning freewheel is also
tried in the place of a locked one.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gearnet.errors import TrainError
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.solution import FreewheelState, Solution
from gearnet.studies.explain.algebra import Linear, in_speeds

_MOST_GUESSES = 100  # each one solves the train again, and a reader needs only a few


class WrongGuess(NamedTuple):
    """What would happen if an overrunning freewheel were locked in place of another."""

    released: str
    slip: Fraction
    """The positive slip that the released freewheel would then need."""


@dataclass(frozen=True)
class FreewheelCheck:
    """One freewheel."""

    name: str
    state: FreewheelState | None
    slip: Linear
    """Its slip in terms of link speeds."""
    torque: Fraction | None
    wrong_guess: WrongGuess | None


@dataclass(frozen=True)
class FreewheelChecks:
    """All the freewheels of a train."""

    checks: tuple[FreewheelCheck, ...]
    loaded_link: str | None
    """The link that was given a unit load to find the torques, if the case has no load."""


def check_freewheels(motion: Motion) -> FreewheelChecks:
    train, case = motion.train, motion.case
    loaded_link = None
    if not case.loaded:
        case = case.with_unit_load(motion.speeds) or case
        loaded_link = next(iter(case.torques), None)
    freewheels = Solution(train, case, motion.loaded_as(case)).freewheels
    few_guesses = len(motion.locked) * (len(freewheels) - len(motion.locked)) <= _MOST_GUESSES

    checks = []
    for name, freewheel in freewheels.items():
        wrong_guess = None
        if freewheel.state == "overrunning" and few_guesses:
            wrong_guess = _wrong_guess(motion, name)
        slip = in_speeds(train, train.mechanism.relative(*train.freewheels[name].links))
        checks.append(FreewheelCheck(name, freewheel.state, slip, freewheel.torque, wrong_guess))
    return FreewheelChecks(tuple(checks), loaded_link)


def _wrong_guess(motion: Motion, overrunning: str) -> WrongGuess | None:
    train = motion.train
    for released in motion.locked:
        others = [name for name in motion.locked if name != released]
        try:
            guess = Motion(train, motion.case, (*others, overrunning))
        except TrainError:
            continue
        slip = guess.value(train.mechanism.relative(*train.freewheels[released].links))
        if slip is not None and slip > 0:
            return WrongGuess(released, slip)
    return None
