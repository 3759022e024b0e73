"""The speeds of one operating point, as a result."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from gearnet.equations.conditions import acting_freewheels
from gearnet.equations.mobility import Mobility
from gearnet.errors import TrainError, listed, named
from gearnet.frozen import FrozenDict
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.model.case import Case
from gearnet.notes import Note
from gearnet.result import Result
from gearnet.train.train import Train


@dataclass(frozen=True, repr=False, eq=False)
class Kinematics(Result):
    """The part of a solution that needs no loads. An undetermined value is None."""

    train: Train
    case: Case
    _motion: Motion

    @property
    def speeds(self) -> Mapping[str, Fraction | None]:
        """Each link's speed in rpm: absolute, or its spin in its parent if it is tilted."""
        return self._motion.speeds

    @cached_property
    def relative_speeds(self) -> Mapping[str, Fraction | None]:
        """Each link's speed in its own bearing, in rpm, such as a planet's spin on its pin."""
        links = self.train.links
        return FrozenDict({name: self._slip(name, link.on) for name, link in links.items()})

    @cached_property
    def slips(self) -> Mapping[str, Fraction | None]:
        """For each clutch, the speed in rpm of its first link relative to its second."""
        clutches = self.train.clutches
        return FrozenDict({name: self._slip(*links) for name, links in clutches.items()})

    def _slip(self, first: str, second: str) -> Fraction | None:
        return self._motion.value(self.train.mechanism.relative(first, second))

    @cached_property
    def ratio(self) -> Fraction | None:
        """Input speed over output speed. At a standstill, the ratio it would have if it turned."""
        case = self.case
        if not self._motion.at_rest or case.input is None:
            return ratio_of(self._motion)
        turning = replace(case.without_loads(), speeds={**case.speeds, case.input: Fraction(1)})
        try:
            return ratio_of(motion_of(self.train, turning))
        except TrainError:
            return None

    @property
    def travel_per_turn(self) -> Fraction | None:
        """How far a sliding output moves, in mm, for one turn of the input."""
        driving, driven = self.case.input, self.case.output
        if driving is None or driven is None or not self.ratio:
            return None
        if not self.train.turns(driving) or self.train.turns(driven):
            return None
        return 60 / self.ratio  # the ratio is in rpm for each mm/s

    @property
    def _in_geared_neutral(self) -> bool:
        """Whether a variator keeps the output still while the input turns."""
        case, speeds = self.case, self.speeds
        if case.input is None or case.output is None or case.output in case.hold:
            return False
        if not speeds[case.input] or speeds[case.output] != 0 or self._motion.stalled:
            return False
        return any(ratio is not None for ratio in self._motion.ratios.values())

    @cached_property
    def _mobility(self) -> Mobility:
        return self.train._derived(Mobility)

    @property
    def dof(self) -> int:
        """Degrees of freedom, with nothing engaged, locked, set or held."""
        return self._mobility.dof

    @property
    def redundant(self) -> int:
        """How many mesh and coupling equations repeat what the others say."""
        return self._mobility.redundant

    @property
    def redundant_meshes(self) -> tuple[str, ...]:
        """The meshes and couplings among which they lie."""
        return self._mobility.redundant_meshes

    @property
    def locked_meshes(self) -> tuple[str, ...]:
        """The meshes that can never roll."""
        return self._mobility.locked_meshes

    @property
    def free_links(self) -> tuple[str, ...]:
        """As many links as there are speeds missing; giving theirs determines the rest."""
        return self._motion.free

    @property
    def expressions(self) -> Mapping[str, str]:
        """The other undetermined speeds, in terms of the free links."""
        return self._motion.expressions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and what else a reader should know."""
        notes = []
        if self.redundant:
            notes.append(
                f"Of {listed(self.redundant_meshes)}, {self.redundant} "
                f"{'is' if self.redundant == 1 else 'are'} redundant: the others already give "
                "the same motion."
            )
        if self.locked_meshes:
            notes.append(
                f"A sub-train is locked: {listed(self.locked_meshes)} cannot roll, which jams "
                f"{listed(self._mobility.locked_links)}."
            )
        if self._in_geared_neutral:
            notes.append(
                f"This is geared neutral: {self.case.output} stands still while "
                f"{self.case.input} turns, so there is no ratio."
            )
        freewheels = self.train.freewheels
        acting = acting_freewheels(self.train, self.case)
        unsettled = [name for name in acting if self._slip(*freewheels[name].links) is None]
        if unsettled:
            notes.append(
                f"No load decides the state of {named('freewheel', unsettled)}. Give a speed or a "
                "torque for another link to settle it."
            )
        return (*self.train._notes_in(self.case), *(Note(note, "motion") for note in notes))


def ratio_of(motion: Motion) -> Fraction | None:
    """The speed of a motion's input over that of its output, if both are known."""
    case = motion.case
    if case.input is None or case.output is None:
        return None
    driving, driven = motion.speeds[case.input], motion.speeds[case.output]
    if driving is None or not driven:
        return None
    return driving / driven
