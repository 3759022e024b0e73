"""Which way power passes each port, and which links it runs through, as the solution has it."""

from dataclasses import dataclass, field

from gearnet.errors import InputError, TrainError
from gearnet.mechanics.solution import Solution
from gearnet.mechanics.solve import require_determined
from gearnet.model.case import Case
from gearnet.train.train import Train


@dataclass(frozen=True)
class PowerPath:
    enters: dict[str, bool]
    """For each port with a known direction, whether power goes into the train there."""
    links: set[str] = field(default_factory=set)
    """The links that carry power. It is empty if the case cannot be solved."""


def power_path(train: Train, case: Case) -> PowerPath:
    """Where no load is given, the input drives and the output resists."""
    enters = {}
    if case.input:
        enters[case.input] = True
    if case.output:
        enters[case.output] = False
    solution = _loaded_solution(train, case)
    if solution is None:
        return PowerPath(enters)
    links = set()
    for port in case.ports:
        power = solution.powers[port]
        if power:
            enters[port] = power > 0
            links.add(port)
    if solution.flows is None or not links:
        return PowerPath(enters)

    for flow in solution.flows:
        links.update(flow.shaft)
        for mesh in flow.unit:
            if mesh in train.meshes:
                links.update(k for k in train.mesh_links(mesh) if k in train.mechanism.planets)
    torques = {
        "clutch": solution.clutch_torques,
        "coupling": solution.coupling_torques,
        "freewheel": {name: load.torque for name, load in solution.freewheels.items()},
    }
    for joint in train.joints:
        if torques[joint.kind][joint.name]:
            links.update(link for link in joint.links if solution.speeds.get(link))
    return PowerPath(enters, links & train.links.keys())


def _loaded_solution(train: Train, case: Case) -> Solution | None:
    try:
        solution = require_determined(train, case)
        if case.loaded:
            return solution
        loaded = case.with_unit_load(solution.speeds)
        return None if loaded is None else require_determined(train, loaded)
    except (TrainError, InputError):
        return None  # a train that does not run can still be drawn
