"""Why a train cannot bear the loads that are given."""

from collections.abc import Mapping
from fractions import Fraction

from gearnet.equations.conditions import acting_freewheels
from gearnet.errors import TrainError, listed, named
from gearnet.exact import decimal_text
from gearnet.mechanics.loads.efforts import BATTERY, WATTS, LoadedPart, Unknown, effort_unit
from gearnet.mechanics.loads.friction import EffortRange
from gearnet.mechanics.loads.statics import Balance
from gearnet.mechanics.motion import Motion


class Refusals:
    """The errors about the loads of one motion."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion
        self._train = motion.train

    def power_without_speed(self, link: str) -> TrainError:
        state = "stands still" if self._motion.speeds[link] == 0 else "has no known speed"
        message = f"a power is given for {link}, which {state}. Give a speed, or a torque."
        return self._error(message, link)

    def no_reaction(self, port: Unknown, effort: Fraction) -> TrainError:
        """An effort that no other port, and not the frame, can take."""
        motion, case = self._motion, self._motion.case
        if port == BATTERY:
            return self._error(
                f"the motors cannot take {self._amount(port, effort)} from the battery: no motor "
                "both turns and drives a load. Give a speed, and name an output.",
                port,
            )
        overrunning = [k for k in acting_freewheels(self._train, case) if k not in motion.locked]
        if overrunning:
            cause = (
                f"0 passes through the overrunning {named('freewheel', overrunning)}, where "
                f"{self._amount(port, effort)} is given. Change the speeds, or leave the torque "
                "out."
            )
        elif case.output and motion.speeds[case.output] == 0 and case.output not in case.hold:
            cause = (
                f"the output {case.output} stands still, so it takes any torque without power. "
                "Give the torque at the output instead."
            )
        else:
            cause = (
                "it would spin up freely. Name an output, or hold or give the speed of a link that "
                "should take the load."
            )
        return self._error(f"nothing reacts the torque on {port}: {cause}", port)

    def unbalanced(
        self, port: Unknown, others: list[Unknown], needed: Fraction, given: Fraction
    ) -> TrainError:
        right, wrong = (decimal_text(value / self._unit(port), 12) for value in (needed, given))
        message = (
            f"the torques cannot balance: with that on {listed(map(_name, others))}, {_name(port)} "
            f"must take {right}, not {wrong}. Leave one torque out; power going in counts positive."
        )
        output = self._motion.case.output
        if BATTERY in (port, *others) and output in self._train.motors:
            message += (
                f" The output {output} is a motor. A load on its shaft needs a link of its own, "
                "joined to it by a coupling."
            )
        return self._error(message, port, *others)

    def beyond_friction(
        self, ranges: Mapping[Unknown, EffortRange], efforts: Mapping[Unknown, Fraction]
    ) -> TrainError:
        """`ranges` says what each port could take, with the given efforts on the others."""
        options = []
        for port, (least, most) in ranges.items():
            if least is not None and most is not None:
                span = (
                    f"from {decimal_text(least / self._unit(port))} to {self._amount(port, most)}"
                )
            elif least is not None:
                span = f"at least {self._amount(port, least)}"
            else:
                span = f"at most {self._amount(port, most or Fraction(0))}"
            given = decimal_text(efforts[port] / self._unit(port))
            options.append(f"{_name(port)} must take {span}, not {given}")
        message = (
            f"friction cannot hold these torques, so the train would start to move: "
            f"{'; or '.join(options)}. Change one torque, or leave it out."
        )
        return self._error(message, *ranges)

    def backwards_through(self, freewheels: list[str], balance: Balance) -> TrainError:
        name = freewheels[0]
        first, second = self._train.freewheels[name].links
        load = balance[LoadedPart("freewheel", name)]
        if len(freewheels) == 1 and load is not None:
            moving = second if second in self._train.links else first
            cause = (
                f"freewheel {name} would have to pass {self._amount(moving, -load)} from {first} "
                f"to {second}, but it passes nothing below 0"
            )
        else:
            cause = (
                f"one of the freewheels {listed(freewheels)} would have to pass a torque below 0"
            )
        message = (
            f"{cause}. It overruns instead, and nothing holds the load. Reverse the torque, or "
            "give the speeds on both sides and no torque."
        )
        return self._error(message, *(f"freewheel {name}" for name in freewheels))

    def _unit(self, port: Unknown) -> Fraction | int:
        return effort_unit(self._train, port) if isinstance(port, str) else 1 / WATTS

    def _amount(self, port: Unknown, effort: Fraction) -> str:
        unit = "W"
        if isinstance(port, str):
            unit = "N·m" if self._train.turns(port) else "N"
        return f"{decimal_text(effort / self._unit(port))} {unit}"

    def _error(self, message: str, *parts: Unknown) -> TrainError:
        return TrainError(self._train.with_file_name(message), map(_name, parts))


def _name(port: Unknown) -> str:
    return port if isinstance(port, str) else "the battery"
