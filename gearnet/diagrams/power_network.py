"""A solution's power as a network of stops, joined by streams.

Mechanical power passes between shafts on the one hand, and planetary sets, single meshes,
variators and motors on the other. The motors also exchange electrical power through one bus, and
the battery makes up its balance. Losses are streams too, so what enters a stop leaves it again.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gearnet.mechanics.loads.flow import Group, shafts
from gearnet.mechanics.solution import Solution

_ROUNDING = 1e-9
"""A stream that is this small against the largest is only rounding error."""

StopKind = Literal["in", "out", "shaft", "meshes", "variator", "motor", "bus", "battery", "loss"]


class PowerStop(NamedTuple):
    """A place at which power enters, leaves, divides or is converted."""

    kind: StopKind
    names: Group = ()
    """Its links, its meshes or its variator. A loss has the kind and the names of its source."""


BUS = PowerStop("bus")
BATTERY = PowerStop("battery")


@dataclass(frozen=True)
class Stream:
    """Power that passes from one stop to another."""

    source: PowerStop
    target: PowerStop
    power: float
    """In W, and positive."""
    link: str | None = None
    """The link that carries it, if it is mechanical."""
    circulates: bool = False

    @property
    def is_loss(self) -> bool:
        return self.target.kind == "loss"

    @property
    def is_supply(self) -> bool:
        return self.source.kind in ("in", "battery")


def streams(solution: Solution) -> list[Stream] | None:
    """All that comes in, passes through, goes out and is lost; None if any is undetermined."""
    if solution.flows is None or None in solution.powers.values():
        return None
    shaft_of = shafts(solution.train, solution.case, solution._motion.locked)
    ports = _port_streams(solution, shaft_of)
    found = [stream for stream in ports if stream.is_supply]
    found += _gear_streams(solution)
    found += [stream for stream in ports if not stream.is_supply]
    found += _motor_streams(solution, shaft_of)
    found += _gear_losses(solution)
    least = _ROUNDING * max(stream.power for stream in found)
    return [stream for stream in found if stream.power > least]


def supplied_power(network: list[Stream]) -> float:
    """The power in W that comes in at the ports and from the battery."""
    return sum(stream.power for stream in network if stream.is_supply)


def _between(
    first: PowerStop,
    second: PowerStop,
    power: float,
    link: str | None = None,
    circulates: bool = False,
) -> Stream:
    """The stream for a power that is counted from `first` to `second`, and may be negative."""
    if power < 0:
        return Stream(second, first, -power, link, circulates)
    return Stream(first, second, power, link, circulates)


def _loss(stop: PowerStop, power: float | None) -> Stream:
    return Stream(stop, PowerStop("loss", (stop.kind, *stop.names)), power or 0.0)


def _port_streams(solution: Solution, shaft_of: Mapping[str, Group]) -> list[Stream]:
    found = []
    for link, power in solution.powers.items():
        if power and link not in solution.motors:
            outside = PowerStop("in" if power > 0 else "out", (link,))
            shaft = shaft_of[link]
            found.append(_between(outside, PowerStop("shaft", shaft), power, shaft[0]))
    return found


def _gear_stop(solution: Solution, names: Group) -> PowerStop:
    if names[0] in solution.train.variators:
        return PowerStop("variator", names)
    return PowerStop("meshes", names)


def _gear_streams(solution: Solution) -> list[Stream]:
    found = []
    for flow in solution.flows or ():
        shaft = PowerStop("shaft", flow.shaft)
        gears = _gear_stop(solution, flow.unit)
        circulates = flow in solution.circulating_loop
        found.append(_between(shaft, gears, flow.power, flow.shaft[0], circulates))
    return found


def _gear_losses(solution: Solution) -> list[Stream]:
    losses = []
    for names in dict.fromkeys(flow.unit for flow in solution.flows or ()):
        stop = _gear_stop(solution, names)
        if stop.kind == "variator":
            losses.append(_loss(stop, solution.variators[names[0]].loss))
        else:
            losses.append(_loss(stop, sum(solution.meshes[mesh].loss or 0 for mesh in names)))
    return losses


def _motor_streams(solution: Solution, shaft_of: Mapping[str, Group]) -> list[Stream]:
    found = []
    for link, load in solution.motors.items():
        motor = PowerStop("motor", (link,))
        shaft = shaft_of[link]
        found.append(
            _between(motor, PowerStop("shaft", shaft), solution.powers[link] or 0, shaft[0])
        )
        found.append(_between(BUS, motor, load.electrical_power or 0))
        found.append(_loss(motor, load.loss))
    found.append(_between(BATTERY, BUS, solution.battery_power or 0))
    return found
