"""A solution as JSON. The docstrings of the keys become the descriptions in its schema."""

from typing_extensions import TypedDict

from gearnet.exact import fraction_text, to_float
from gearnet.mechanics.loads.flow import Flow
from gearnet.mechanics.loads.forces import PinLoad
from gearnet.mechanics.solution import FreewheelState, Solution


class LinkData(TypedDict):
    """One link."""

    speed: float | None
    """Absolute speed in rpm (mm/s if it slides); for a tilted link, its spin in its parent."""
    speed_exact: str | None
    """The speed as a fraction; null if it is undetermined or depends on π."""
    relative_speed: float | None
    """The speed relative to the link that holds its bearing."""
    expression: str | None
    """An undetermined speed in terms of the free links."""
    torque: float | None
    """The external torque in N·m (N if it slides), positive along positive speed."""
    torque_exact: str | None
    """The torque as a fraction."""
    torque_range: list[float | None] | None
    """The least and greatest torque that friction at rest allows here; a null end has no bound."""
    power: float | None
    """The power going in, in W."""
    pin_speed: float | None
    """A planet's pin speed in m/s."""
    pin_force: float | None
    """The sum in N of the tangential tooth forces on one planet."""
    reflected_inertia: float | None
    """Its part of the reflected inertia."""


class MeshData(TypedDict):
    """One mesh."""

    engaged: bool
    """False for a selectable mesh that the case leaves open."""
    carrier: str
    """The link in which both axes stand still."""
    pitch_speed: float | None
    """The speed of the reference circle relative to the carrier, in m/s."""
    frequency: float | None
    """Teeth passing per second."""
    force: float | None
    """The tangential force in N at the reference circle, for one planet."""
    radial_force: float | None
    """The radial force in N, for one planet."""
    axial_force: float | None
    """The axial force in N, for one planet."""
    power: float | None
    """The rolling power entering the mesh in W, for all planets together."""
    loss: float | None
    """The power lost in W, for all planets together."""
    lost_motion: float | None
    """Its part of the lost motion."""


class ClutchData(TypedDict):
    """One clutch or brake."""

    engaged: bool
    """Whether the case engages it."""
    slip: float | None
    """The speed of its first link relative to its second, in rpm."""
    torque: float | None
    """The torque in N·m that it puts on its first link."""


class CouplingData(TypedDict):
    """One coupling."""

    torque: float | None
    """The torque in N·m that it puts on its first link."""


class FreewheelData(TypedDict):
    """One freewheel."""

    state: FreewheelState | None
    """`open` if it is selectable and not engaged; null if no load decides it."""
    slip: float | None
    """The speed of its first link relative to its second, in rpm."""
    torque: float | None
    """The torque in N·m that it passes from its first link to its second."""


class VariatorData(TypedDict):
    """One variator."""

    ratio: float | None
    """The speed of its first link over that of its second."""
    ratio_exact: str | None
    """The ratio as a fraction."""
    power: float | None
    """The power entering it, in W."""
    loss: float | None
    """The power lost, in W."""
    share: float | None
    """Its power over all the power that goes into the train."""


class MotorData(TypedDict):
    """One motor."""

    electrical_power: float | None
    """The power in W that it draws from the battery; negative when it generates."""
    loss: float | None
    """The power lost, in W."""


class FlowData(TypedDict):
    """Power passing between a shaft and a planetary set, a single mesh or a variator."""

    shaft: list[str]
    """The links that turn together as this shaft."""
    unit: list[str]
    """The meshes of the planetary set; or the one mesh on fixed axes; or the variator."""
    power: float | None
    """In W, positive from the shaft into the meshes."""
    circulating: bool
    """Whether it lies on the loop of circulating power."""


class MassMatrixData(TypedDict):
    """The kinetic energy in J is ½ · Σ matrix[i][j] · speed of links[i] · speed of links[j]."""

    links: list[str]
    """The links whose speeds determine all others. Take their speeds in rad/s or m/s."""
    matrix: list[list[float | None]]
    """In kg·m² between turning links, kg between sliding ones, and kg·m between one of each."""


class SolutionData(TypedDict):
    """The result of `gearnet solve`. A null is undetermined, or beyond the range of a float."""

    case: str | None
    """The named case that was run."""
    input: str | None
    """The driving link."""
    output: str | None
    """The driven link."""
    dof: int
    """Degrees of freedom, with nothing engaged, locked, set or held."""
    redundant: int
    """How many mesh and coupling equations repeat what the others say."""
    redundant_meshes: list[str]
    """The meshes and couplings among which they lie."""
    locked_meshes: list[str]
    """The meshes that can never roll."""
    free_links: list[str]
    """As many links as there are speeds missing; giving theirs determines the rest."""
    ratio: float | None
    """Input speed over output speed."""
    ratio_exact: str | None
    """The ratio as a fraction."""
    coasting_ratio: float | None
    """The ratio when the output drives the input; null if freewheels let the output run free."""
    travel_per_turn: float | None
    """How far a sliding output moves, in mm, for one turn of the input."""
    efficiency: float | None
    """Power out over power in; 0 where the train cannot be driven that way."""
    back_efficiency: float | None
    """The same with the flow of power reversed."""
    self_locking: bool | None
    """Whether either efficiency is 0."""
    circulating_power: float | None
    """The least flow on the strongest loop of power, in W."""
    circulating_share: float | None
    """The circulating power over the power going in."""
    frame_torque: float | None
    """The torque in N·m that the mounting puts on the frame, where loaded ports are parallel."""
    torque_bias_ratio: float | None
    """The greatest factor by which friction at rest can shift a differential's split of torque."""
    battery_power: float | None
    """The power in W that the motors together draw; negative when they charge the battery."""
    reflected_inertia: float | None
    """The inertia felt at the input in kg·m², or in kg if it slides."""
    mass_matrix: MassMatrixData | None
    """The inertia of a case that has more than one freedom."""
    lost_motion: float | None
    """The output's free play with the input held, in degrees, or in mm if it slides."""
    links: dict[str, LinkData]
    """The links by name."""
    meshes: dict[str, MeshData]
    """The meshes by name."""
    clutches: dict[str, ClutchData]
    """The clutches and brakes by name."""
    couplings: dict[str, CouplingData]
    """The couplings by name."""
    freewheels: dict[str, FreewheelData]
    """The freewheels by name."""
    variators: dict[str, VariatorData]
    """The variators by name."""
    motors: dict[str, MotorData]
    """The motors by the names of their links."""
    flows: list[FlowData] | None
    """The flow of power between shafts and meshes."""
    notes: list[str]
    """What was assumed, and what else a reader should know."""


def data(solution: Solution) -> SolutionData:
    train, case, expressions = solution.train, solution.case, solution.expressions
    return {
        "case": case.name,
        "input": case.input,
        "output": case.output,
        "dof": solution.dof,
        "redundant": solution.redundant,
        "redundant_meshes": list(solution.redundant_meshes),
        "locked_meshes": list(solution.locked_meshes),
        "free_links": list(solution.free_links),
        "ratio": to_float(solution.ratio),
        "ratio_exact": fraction_text(solution.ratio),
        "coasting_ratio": to_float(solution.coasting_ratio),
        "travel_per_turn": to_float(solution.travel_per_turn),
        "efficiency": to_float(solution.efficiency),
        "back_efficiency": to_float(solution.back_efficiency),
        "self_locking": solution.self_locking,
        "circulating_power": to_float(solution.circulating_power),
        "circulating_share": to_float(solution.circulating_share),
        "frame_torque": to_float(solution.frame_torque),
        "torque_bias_ratio": to_float(solution.torque_bias_ratio),
        "battery_power": to_float(solution.battery_power),
        "reflected_inertia": to_float(solution.reflected_inertia),
        "mass_matrix": _mass_matrix(solution),
        "lost_motion": to_float(solution.lost_motion),
        "links": {link: _link(solution, link, expressions.get(link)) for link in train.links},
        "meshes": {name: _mesh(solution, name) for name in train.meshes},
        "clutches": {name: _clutch(solution, name) for name in train.clutches},
        "couplings": {k: {"torque": to_float(t)} for k, t in solution.coupling_torques.items()},
        "freewheels": {name: _freewheel(solution, name) for name in train.freewheels},
        "variators": {name: _variator(solution, name) for name in train.variators},
        "motors": {link: _motor(solution, link) for link in train.motors},
        "flows": None if solution.flows is None else [_flow(solution, f) for f in solution.flows],
        "notes": list(solution.notes),
    }


def _link(solution: Solution, link: str, expression: str | None) -> LinkData:
    pin = solution.pins.get(link, PinLoad(None, None))
    torque_range = solution.torque_ranges.get(link)
    return {
        "speed": to_float(solution.speeds[link]),
        "speed_exact": fraction_text(solution.speeds[link]),
        "relative_speed": to_float(solution.relative_speeds[link]),
        "expression": expression,
        "torque": to_float(solution.torques[link]),
        "torque_exact": fraction_text(solution.torques[link]),
        "torque_range": None if torque_range is None else list(map(to_float, torque_range)),
        "power": to_float(solution.powers[link]),
        "pin_speed": to_float(pin.speed),
        "pin_force": to_float(pin.force),
        "reflected_inertia": to_float((solution.inertia_shares or {}).get(link)),
    }


def _mesh(solution: Solution, name: str) -> MeshData:
    mesh = solution.meshes[name]
    return {
        "engaged": name in solution.case.engage or not solution.train.meshes[name].selectable,
        "carrier": solution.train.circuits[name].carrier,
        "pitch_speed": to_float(mesh.pitch_speed),
        "frequency": to_float(mesh.frequency),
        "force": to_float(mesh.force),
        "radial_force": to_float(mesh.radial_force),
        "axial_force": to_float(mesh.axial_force),
        "power": to_float(mesh.power),
        "loss": to_float(mesh.loss),
        "lost_motion": to_float((solution.lost_motion_shares or {}).get(name)),
    }


def _mass_matrix(solution: Solution) -> MassMatrixData | None:
    found = solution.mass_matrix
    if found is None:
        return None
    rows = [[to_float(entry) for entry in row] for row in found.matrix]
    return {"links": list(found.links), "matrix": rows}


def _clutch(solution: Solution, name: str) -> ClutchData:
    return {
        "engaged": name in solution.case.engage,
        "slip": to_float(solution.slips[name]),
        "torque": to_float(solution.clutch_torques[name]),
    }


def _freewheel(solution: Solution, name: str) -> FreewheelData:
    freewheel = solution.freewheels[name]
    return {
        "state": freewheel.state,
        "slip": to_float(freewheel.slip),
        "torque": to_float(freewheel.torque),
    }


def _variator(solution: Solution, name: str) -> VariatorData:
    variator = solution.variators[name]
    return {
        "ratio": to_float(variator.ratio),
        "ratio_exact": fraction_text(variator.ratio),
        "power": to_float(variator.power),
        "loss": to_float(variator.loss),
        "share": to_float(variator.share),
    }


def _motor(solution: Solution, link: str) -> MotorData:
    motor = solution.motors[link]
    return {"electrical_power": to_float(motor.electrical_power), "loss": to_float(motor.loss)}


def _flow(solution: Solution, flow: Flow) -> FlowData:
    return {
        "shaft": list(flow.shaft),
        "unit": list(flow.unit),
        "power": to_float(flow.power),
        "circulating": flow in solution.circulating_loop,
    }
