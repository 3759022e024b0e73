"""The columns of a sweep, each named by its path in the JSON of `solve`."""

from collections.abc import Callable
from dataclasses import fields
from functools import cached_property, partial, reduce
from typing import Any

import numpy as np

from gearnet.algebra.factored import Factored
from gearnet.mechanics.backlash import has_backlash
from gearnet.mechanics.inertia import has_inertia
from gearnet.mechanics.loads.efforts import LoadedPart, sign
from gearnet.mechanics.loads.flow import Flow, source_and_target
from gearnet.mechanics.loads.forces import MeshLoad, MeshState, ToothForces
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.dynamics import lost_motion, reflected_inertia
from gearnet.studies.sweep.regime import Regime
from gearnet.studies.sweep.speeds import SpeedFormulas
from gearnet.train.train import Train

SpeedColumn = Callable[[SpeedFormulas], Factored | None]
LoadColumn = Callable[["RegimeLoads"], Any]
"""Gives an array, one value for the whole regime, or None."""

_MESH_KEYS = tuple(field.name for field in fields(MeshLoad) if field.name != "torques")


class Columns:
    """How to compute each column: from the speeds alone, or from the loads of a regime."""

    def __init__(self, train: Train, case: Case) -> None:
        self._train = train
        self.names: list[str] = []
        self.of_speeds: dict[str, SpeedColumn] = {}
        self.of_loads: dict[str, LoadColumn] = {}
        self._add_totals(case)
        self._add_links()
        self._add_meshes_and_joints()
        self._add_variators_and_motors()
        self._add_inertia_and_backlash()

    def _speed(self, name: str, compute: SpeedColumn) -> None:
        self.names.append(name)
        self.of_speeds[name] = compute

    def _slip(self, name: str, first: str, second: str) -> None:
        self._speed(name, lambda speeds: speeds.of(self._train.mechanism.relative(first, second)))

    def _load(self, name: str, compute: Callable[..., Any], **arguments: object) -> None:
        self.names.append(name)
        self.of_loads[name] = partial(compute, **arguments)

    def _add_totals(self, case: Case) -> None:
        self._speed("ratio", lambda speeds: speeds.quotient(case.input, case.output))
        if case.input and case.output and self._train.turns(case.input):
            if not self._train.turns(case.output):
                self._speed("travel_per_turn", _travel_per_turn)
        self._load("efficiency", RegimeLoads.figure, method="efficiency")
        self._load("back_efficiency", RegimeLoads.figure, method="back_efficiency")
        self._load("self_locking", RegimeLoads.self_locking)
        self._load("circulating_power", RegimeLoads.circulating_power)
        self._load("circulating_share", RegimeLoads.circulating_share)
        self._load("frame_torque", RegimeLoads.figure, method="frame_torque")

    def _add_links(self) -> None:
        planets = self._train.mechanism.planets
        for name, link in self._train.links.items():
            self._speed(f"links.{name}.speed", partial(SpeedFormulas.of, form={name: 1}))
            self._slip(f"links.{name}.relative_speed", name, link.on)
            self._load(f"links.{name}.torque", RegimeLoads.figure, method="torque", link=name)
            self._load(f"links.{name}.power", RegimeLoads.figure, method="power", link=name)
            if name in planets or link.on != FRAME:  # a sleeve's are gaps, as they are null in JSON
                self._load(f"links.{name}.pin_speed", RegimeLoads.pin, link=name, key="speed")
                self._load(f"links.{name}.pin_force", RegimeLoads.pin, link=name, key="force")

    def _add_meshes_and_joints(self) -> None:
        for name in self._train.meshes:
            for key in _MESH_KEYS:
                self._load(f"meshes.{name}.{key}", RegimeLoads.mesh, mesh=name, key=key)
        sections = {"clutch": "clutches", "coupling": "couplings", "freewheel": "freewheels"}
        for kind, section in sections.items():
            for joint in self._train.joints:
                if joint.kind != kind:
                    continue
                path = f"{section}.{joint.name}"
                if kind != "coupling":
                    self._slip(f"{path}.slip", *joint.links)
                self._load(
                    f"{path}.torque", RegimeLoads.joint_torque, part=LoadedPart(kind, joint.name)
                )

    def _add_variators_and_motors(self) -> None:
        for name in self._train.variators:
            self._speed(f"variators.{name}.ratio", partial(_variator_ratio, name=name))
            for key in ("power", "loss", "share"):
                self._load(f"variators.{name}.{key}", RegimeLoads.variator, variator=name, key=key)
        for link in self._train.motors:
            for key, method in (("electrical_power", "electrical_power"), ("loss", "motor_loss")):
                self._load(f"motors.{link}.{key}", RegimeLoads.figure, method=method, motor=link)
        if self._train.motors:
            self._load("battery_power", RegimeLoads.figure, method="battery_power")

    def _add_inertia_and_backlash(self) -> None:
        if has_inertia(self._train):
            self._load("reflected_inertia", lambda loads: reflected_inertia(loads.regime))
        if has_backlash(self._train):
            self._load("lost_motion", lambda loads: lost_motion(loads.regime))


def _travel_per_turn(speeds: SpeedFormulas) -> Factored | None:
    travel = speeds.quotient(speeds.grid.case.output, speeds.grid.case.input)
    return None if travel is None else travel * 60


def _variator_ratio(speeds: SpeedFormulas, name: str) -> Factored | None:
    return speeds.ratios[name]


class RegimeLoads:
    """The figures of `solve`'s load model, as arrays over the points of one regime."""

    def __init__(self, regime: Regime) -> None:
        self.regime = regime
        self._figures = regime.figures
        self._sample = regime.sample

    def figure(self, method: str, **arguments: str) -> Array | None:
        """What a method of `Figures` gives, in floats."""
        return self._in_floats(getattr(self._figures, method)(**arguments))

    def joint_torque(self, part: LoadedPart) -> Array | None:
        return self._in_floats(self._figures.joint_torque(*part))

    def _in_floats(self, value: Any) -> Array | None:
        if isinstance(value, Factored):
            return self.regime.in_floats(value)
        return None if value is None else np.asarray(value, dtype=float)

    @cached_property
    def _forces(self) -> ToothForces:
        return ToothForces(self._sample.train, _Contacts(self.regime), self.regime.teeth())

    def mesh(self, mesh: str, key: str) -> Any:
        return getattr(self._forces.mesh(mesh), key)

    def pin(self, link: str, key: str) -> Any:
        planet = self._sample.train.mechanism.planets.get(link)
        if planet is None:
            return None
        speed = Factored(0) if planet.carrier == FRAME else self.regime.speed(planet.carrier)
        return getattr(self._forces.pin(link, self._in_floats(speed)), key)

    def variator(self, variator: str, key: str) -> Any:
        if key == "share":
            return self._figures.variator_share(variator)
        return getattr(self._figures.contact(LoadedPart("variator", variator)), key)

    def self_locking(self) -> bool | None:
        return self._sample.self_locking

    def circulating_power(self) -> Array | None:
        return None if self._sample.circulating_power is None else self._least_circulating()

    def circulating_share(self) -> Any:
        if not self._sample.circulating_loop:
            return self._sample.circulating_share
        return self._figures.fraction_of_input(self._least_circulating())

    def _least_circulating(self) -> Array:
        """The least flow on the strongest loop. Which loop that is can differ between points."""
        strongest: Array = np.array(0.0)
        for loop in self._loops:
            least = reduce(np.minimum, (abs(self.regime.in_floats(flow)) for flow in loop))
            strongest = np.maximum(strongest, least)
        return strongest

    @cached_property
    def _loops(self) -> list[list[Factored]]:
        """Every loop of power, as its flows. Their directions are the same throughout a regime."""
        if not self._sample.circulating_loop:
            return []
        import networkx

        graph: networkx.DiGraph[object] = networkx.DiGraph()
        for ends, power in self.regime.flows.items():
            direction = sign(power.at(self.regime.at_sample))
            if direction:
                graph.add_edge(*source_and_target(Flow(*ends, direction)), power=power)
        loops = []
        for nodes in networkx.simple_cycles(graph):
            steps = networkx.utils.pairwise(nodes, cyclic=True)
            loops.append([graph.edges[step]["power"] for step in steps])
        return loops


class _Contacts(dict[str, MeshState]):
    """Each mesh's contact, computed when it is asked for and not kept, as its arrays are large."""

    def __init__(self, regime: Regime) -> None:
        self._figures = regime.figures

    def __missing__(self, mesh: str) -> MeshState:
        return self._figures.contact(LoadedPart("mesh", mesh))
