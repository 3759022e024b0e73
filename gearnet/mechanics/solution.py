"""The result of `solve`."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from gearnet.equations.conditions import acting_freewheels
from gearnet.errors import TrainError
from gearnet.exact import to_float
from gearnet.frozen import FrozenDict
from gearnet.machine.resolved import machine_of
from gearnet.mechanics.backlash import Backlash
from gearnet.mechanics.inertia import Inertia, MassMatrix
from gearnet.mechanics.kinematics import Kinematics, ratio_of
from gearnet.mechanics.loads.bias import torque_bias_ratio
from gearnet.mechanics.loads.efforts import LoadedPart, effort_unit
from gearnet.mechanics.loads.figures import ExactSizes, Figures
from gearnet.mechanics.loads.flow import Flow, circulation, net_flows
from gearnet.mechanics.loads.forces import MeshLoad, PinLoad, ToothForces
from gearnet.mechanics.loads.friction import EffortRange
from gearnet.mechanics.loads.loading import Loading
from gearnet.mechanics.loads.remarks import load_notes
from gearnet.mechanics.operating import coasting_motion

FreewheelState = Literal["locked", "overrunning", "open"]


@dataclass(frozen=True)
class FreewheelLoad:
    """One freewheel."""

    state: FreewheelState | None
    """`open` if it is selectable and not engaged; None if no load decides it."""
    slip: Fraction | None
    """The speed in rpm of its first link relative to its second."""
    torque: Fraction | None
    """The torque in N·m that it passes from its first link to its second."""


@dataclass(frozen=True)
class VariatorLoad:
    """One variator."""

    ratio: Fraction | None
    """The speed of its first link over that of its second."""
    power: float | None
    """The power entering it, in W."""
    loss: float | None
    """In W."""
    share: float | None
    """Its power over all the power that goes into the train. It needs no torque to be given."""


@dataclass(frozen=True)
class MotorLoad:
    """One motor."""

    electrical_power: float | None
    """The power in W that it draws from the battery; negative when it generates."""
    loss: float | None
    """In W."""


class Solution(Kinematics):
    """Speeds, torques, forces and efficiency at one operating point. Undetermined is None.

    >>> import gearnet
    >>> solution = gearnet.solve("2kh", torques={"sun": 100})
    >>> solution.ratio, solution.torques["carrier"]
    (Fraction(21, 4), Fraction(-525, 1))
    """

    presenter = "solution"

    @cached_property
    def _loading(self) -> Loading:
        return Loading(self._motion)

    @cached_property
    def _figures(self) -> Figures:
        return Figures(self._loading, ExactSizes(self._loading))

    @cached_property
    def _forces(self) -> ToothForces:
        contacts = {
            name: self._figures.contact(LoadedPart("mesh", name)) for name in self.train.meshes
        }
        return ToothForces(self.train, contacts)

    @cached_property
    def torques(self) -> Mapping[str, Fraction | None]:
        """The external torque on each link in N·m (N if it slides); 0 unless it is a port."""
        return FrozenDict({link: self._figures.torque(link) for link in self.train.links})

    @cached_property
    def torque_ranges(self) -> Mapping[str, EffortRange]:
        """The least and greatest torque in N·m on each port that friction at rest leaves open."""
        ranges = {}
        for port, efforts in self._loading.ranges.items():
            if isinstance(port, str):
                unit = effort_unit(self.train, port)
                ranges[port] = EffortRange(
                    *(None if end is None else end / unit for end in efforts)
                )
        return FrozenDict(ranges)

    @cached_property
    def torque_bias_ratio(self) -> Fraction | None:
        """The greatest factor by which friction can shift a differential's split of torque.

        It is given where the two outputs turn together.
        """
        return torque_bias_ratio(self._loading)

    @cached_property
    def frame_torque(self) -> Fraction | None:
        """The torque in N·m of the mounting on the frame, if all loaded ports are parallel."""
        torque: Fraction | None = self._figures.frame_torque()
        return torque

    @cached_property
    def powers(self) -> Mapping[str, float | None]:
        """The power going in at each link, in W."""
        return FrozenDict({link: self._figures.power(link) for link in self.train.links})

    @cached_property
    def clutch_torques(self) -> Mapping[str, Fraction | None]:
        """The torque in N·m that each clutch puts on its first link; 0 when it is open."""
        clutches = self.train.clutches
        return FrozenDict({name: self._figures.joint_torque("clutch", name) for name in clutches})

    @cached_property
    def coupling_torques(self) -> Mapping[str, Fraction | None]:
        """The torque in N·m that each coupling puts on its first link."""
        couplings = self.train.couplings
        return FrozenDict({k: self._figures.joint_torque("coupling", k) for k in couplings})

    @cached_property
    def freewheels(self) -> Mapping[str, FreewheelLoad]:
        """Each freewheel's state, slip and torque."""
        acting = acting_freewheels(self.train, self.case)
        found = {}
        for name, freewheel in self.train.freewheels.items():
            slip = self._slip(*freewheel.links)
            state: FreewheelState | None = None
            if name not in acting:
                state = "open"
            elif slip is not None:
                state = "overrunning" if slip else "locked"
            found[name] = FreewheelLoad(state, slip, self._figures.joint_torque("freewheel", name))
        return FrozenDict(found)

    @cached_property
    def variators(self) -> Mapping[str, VariatorLoad]:
        """Each variator's ratio, power and loss."""
        found = {}
        for name, ratio in self._motion.ratios.items():
            contact = self._figures.contact(LoadedPart("variator", name))
            share = self._figures.variator_share(name)
            found[name] = VariatorLoad(ratio, contact.power, contact.loss, share)
        return FrozenDict(found)

    @cached_property
    def motors(self) -> Mapping[str, MotorLoad]:
        """Each motor's electrical power and loss, under the name of its link."""
        found = {}
        for link in self.train.motors:
            electrical = self._figures.electrical_power(link)
            found[link] = MotorLoad(electrical, self._figures.motor_loss(link))
        return FrozenDict(found)

    @property
    def battery_power(self) -> float | None:
        """The power in W that the motors together draw; negative when they charge the battery."""
        power: float | None = self._figures.battery_power()
        return power

    @cached_property
    def meshes(self) -> Mapping[str, MeshLoad]:
        """Each mesh's speed, forces, rolling power and loss."""
        return FrozenDict({name: self._forces.mesh(name) for name in self.train.meshes})

    @cached_property
    def pins(self) -> Mapping[str, PinLoad]:
        """Each planet's pin speed and pin force."""
        pins = {}
        for link, planet in self.train.mechanism.planets.items():
            pins[link] = self._forces.pin(link, to_float(self.speeds.get(planet.carrier, 0)))
        return FrozenDict(pins)

    @cached_property
    def efficiency(self) -> Fraction | None:
        """Power out over power in, from input to output; 0 if it cannot be driven that way."""
        efficiency: Fraction | None = self._figures.efficiency()
        return efficiency

    @cached_property
    def back_efficiency(self) -> Fraction | None:
        """The same with the flow of power reversed; None if a freewheel would then let go."""
        efficiency: Fraction | None = self._figures.back_efficiency()
        return efficiency

    @property
    def self_locking(self) -> bool | None:
        """Whether it cannot be driven in one direction or in both."""
        both = self.efficiency, self.back_efficiency
        if 0 in both:
            return True
        return None if both == (None, None) else False

    @cached_property
    def coasting_ratio(self) -> Fraction | None:
        """The ratio when the output drives the input; None if freewheels let it run free."""
        if self._loading.holds_when_coasting():
            return self.ratio
        try:
            motion = coasting_motion(self.train, self.case)
        except TrainError:
            return None
        return None if motion is None else ratio_of(motion)

    @cached_property
    def _shown_flows(self) -> tuple[Flow, ...] | None:
        terms = self._figures.flow_terms
        return None if terms is None else net_flows(terms)

    @property
    def flows(self) -> tuple[Flow, ...] | None:
        """The power between each shaft and each planetary set, single mesh or variator."""
        return self._shown_flows if self.case.loaded else None

    @cached_property
    def circulating_loop(self) -> tuple[Flow, ...]:
        """The flows round which the most power circulates, in order; empty if none does."""
        return circulation(self._shown_flows or ())

    @property
    def circulating_power(self) -> float | None:
        """The least flow on that loop, in W."""
        if self._shown_flows is None or (self.circulating_loop and not self.case.loaded):
            return None
        return self._least_circulating

    @property
    def circulating_share(self) -> float | None:
        """The circulating power over the power going in. It needs no torque to be given."""
        if self._shown_flows is None:
            return None
        if not self.circulating_loop:
            return 0.0
        fraction: float | None = self._figures.fraction_of_input(self._least_circulating)
        return float("inf") if fraction is None else fraction

    @property
    def _least_circulating(self) -> float:
        return min((abs(flow.power) for flow in self.circulating_loop), default=0.0)

    @cached_property
    def _inertia(self) -> Inertia:
        return Inertia(self._motion)

    @property
    def reflected_inertia(self) -> float | None:
        """The inertia felt at the input in kg·m², or in kg if it slides. Losses are left out."""
        return None if self.inertia_shares is None else sum(self.inertia_shares.values())

    @property
    def inertia_shares(self) -> Mapping[str, float] | None:
        """Each link's part of the reflected inertia, in the same unit."""
        return self._inertia.shares

    @property
    def mass_matrix(self) -> MassMatrix | None:
        """The inertia of a case that has more than one freedom."""
        return self._inertia.mass_matrix

    @cached_property
    def _backlash(self) -> Backlash:
        return Backlash(self._loading.statics)

    @property
    def lost_motion(self) -> float | None:
        """The output's free play with the input held, in degrees, or in mm if it slides."""
        return None if self.lost_motion_shares is None else sum(self.lost_motion_shares.values())

    @property
    def lost_motion_shares(self) -> Mapping[str, float] | None:
        """Each mesh's part of the lost motion, in the same unit."""
        return self._backlash.shares

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and what else a reader should know."""
        notes = [*super().notes, *load_notes(self._loading)]
        if self._loading.balance:
            notes += self._forces.notes()
        notes += machine_of(self.train).choices
        return (*notes, *self._inertia.notes(), *self._backlash.notes())
