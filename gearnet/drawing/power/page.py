"""The network of power under the case's load, and the captions on what was assumed."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from gearnet.diagrams.power_network import Stream, streams, supplied_power
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.palette import link_colours
from gearnet.drawing.part_key import part_key
from gearnet.drawing.power.bands import bands
from gearnet.drawing.unsuitable import UnsuitableError, as_clause
from gearnet.errors import TrainError
from gearnet.mechanics.solution import Solution
from gearnet.mechanics.solve import require_determined
from gearnet.model.case import Case
from gearnet.present.loads import torque_unit, verdicts
from gearnet.present.page import figure
from gearnet.train.train import Train

_WATTS_IN_UNIT = {"MW": 1e6, "kW": 1e3}


@dataclass(frozen=True)
class _PowerUnit:
    """The unit in which all the powers of one picture are written."""

    name: str
    watts: float

    def text(self, power: float) -> str:
        return f"{figure(power / self.watts, digits=4)} {self.name}"


def sheet(train: Train, case: Case) -> Sheet:
    """In watts where a load and a speed are given, and otherwise as percentages of the input."""
    solution = _solved(train, case)
    if not case.loaded:
        solution = _under_unit_load(solution)
    network = _network(solution)
    in_watts = case.loaded and any(case.speeds.values())
    unit = _unit(network, in_watts)
    shapes = bands(network, link_colours(train), unit.text)
    shapes += part_key(shapes, train, case, solution, with_torques=case.loaded)

    captions = [_key(case, network)]
    if not case.loaded:
        (link,) = solution.case.torques
        captions.append(
            f"No torque is given, so 1 {torque_unit(train, link)} is put on {link}; figures are "
            "percentages of the input."
        )
    elif not in_watts:
        whole = "the input" if supplied_power(network) else "the largest flow"
        captions.append(f"No speed is given, so figures are percentages of {whole}.")
    if solution.case.battery == 0:
        verb = "gives and takes" if case.loaded else "is assumed to give and take"
        captions.append(f"The battery {verb} no power.")
    captions += _verdicts(solution, unit if in_watts else None)
    return Sheet(train.title, shapes, captions)


def _solved(train: Train, case: Case) -> Solution:
    try:
        return require_determined(train, case)
    except TrainError as error:
        raise UnsuitableError(as_clause(error, train)) from None


def _under_unit_load(unloaded: Solution) -> Solution:
    """If one torque leaves the motors' loads open, they are taken to supply each other."""
    train = unloaded.train
    case = unloaded.case.with_unit_load(unloaded.speeds)
    if case is None:
        raise UnsuitableError("it needs a torque, or an input or output that moves")
    solution = _solved(train, case)
    if train.motors and streams(solution) is None:
        return _solved(train, replace(case, battery=Fraction(0)))
    return solution


def _network(solution: Solution) -> list[Stream]:
    network = streams(solution)
    if network is None:
        if solution.self_locking and not solution.efficiency:
            raise UnsuitableError("the train self-locks under this load")
        reason = "the given speeds and torques do not determine every flow"
        if solution.train.motors and solution.case.battery is None:
            reason += "; give another torque, or the battery's power with --battery"
        raise UnsuitableError(reason)
    if not network:
        raise UnsuitableError("no power flows under this load")
    return network


def _unit(network: list[Stream], in_watts: bool) -> _PowerUnit:
    # In geared neutral without losses, power circulates though none is supplied.
    supplied = supplied_power(network) or max(stream.power for stream in network)
    if not in_watts:
        return _PowerUnit("%", supplied / 100)
    for name, watts in _WATTS_IN_UNIT.items():
        if supplied >= 10 * watts:
            return _PowerUnit(name, watts)
    return _PowerUnit("W", 1)


def _key(case: Case, network: list[Stream]) -> str:
    key = "Bars are shafts and boxes are meshes. The width of a band is in proportion to its power."
    if any(stream.link is None and not stream.is_loss for stream in network):
        key += " Dashed bands are electrical."
    if case.name:
        return f"Case {case.name}. {key}"
    return key


def _verdicts(solution: Solution, unit: _PowerUnit | None) -> list[str]:
    sentences = [f"{verdict}." for verdict in verdicts(solution)]
    if solution.circulating_loop:
        # The last verdict spells out the route of the loop, which the picture shows.
        size = f"{figure(solution.circulating_share, digits=4)} times the input"
        if solution.circulating_share == math.inf:
            size = "though none comes in"
        if unit is not None and solution.circulating_power is not None:
            size = f"{unit.text(solution.circulating_power)}, {size}"
        sentences[-1] = f"Power circulates round the red loop: {size}."
    return sentences
