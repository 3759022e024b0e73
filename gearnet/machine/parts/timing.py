"""The phase of every copy of every gear, so that teeth sit in the middle of gaps.

The phases spread from one wheel of each chain to its mates, as in `geometry.phases`, but through
the whole machine. A chain starts at a planet, so that the steps of the first stepped planet have
one tooth in line.
"""

import cmath
import math
from typing import NamedTuple

import networkx

from gearnet.machine.assembly import Wheel
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.phases import mating_phase, timing_error
from gearnet.machine.shifting import tolerance

_UP = math.pi / 2

_TIMING_TOLERANCE = 5e-4
"""In pitches. This moves a flank by less than the chords that stand for it."""


class WheelTiming(NamedTuple):
    """How the wheels are turned, and the meshes that cannot be put together."""

    phases: dict[Wheel, float]
    """The angle of the middle of a tooth, or of a ring's gap. For a rack, see `_rack_travel`."""
    faults: list[str]


def time_wheels(plan: AxisPlan) -> WheelTiming:
    """Turn every wheel into mesh."""
    rack_meshes = {seat.mesh for seat in plan.racks.values()}
    meshes = [mesh for mesh in plan.meshes if plan.is_in_mesh(mesh) and mesh not in rack_meshes]
    mating: networkx.Graph[Wheel] = networkx.Graph()
    for gear in plan.geometry:
        if gear not in plan.racks:
            mating.add_nodes_from(plan.wheels(gear))
    for mesh in meshes:
        mating.add_edges_from(plan.pairs(mesh))

    phases: dict[Wheel, float] = {}
    for start in sorted(mating, key=lambda wheel: -len(plan.seats[plan.axis_of(wheel.gear)])):
        if start not in phases:
            phases[start] = _UP
            for wheel, mate in networkx.bfs_edges(mating, start):
                phases[mate] = mating_phase(plan.geometry[mate.gear], wheel, phases[wheel], mate)
    for rack, seat in plan.racks.items():
        for wheel in plan.wheels(rack):
            pinion_phase = phases[wheel._replace(gear=seat.pinion)]
            phases[wheel] = _rack_travel(plan, rack, pinion_phase)

    faults = []
    for mesh in meshes:
        fault = _fault(plan, mesh, phases)
        if fault:
            faults.append(fault)
    return WheelTiming(phases, faults)


def _rack_travel(plan: AxisPlan, rack: str, pinion_phase: float) -> float:
    """How far in mm a gap of the rack lies from the pitch point, anticlockwise round the pinion."""
    seat = plan.racks[rack]
    geometry = plan.geometry[seat.pinion]
    pitch_angle = math.tau / geometry.teeth(seat.pinion)
    turned = math.remainder(pinion_phase - cmath.phase(seat.side), pitch_angle)
    return float(geometry.radius(seat.pinion) * turned)


def _fault(plan: AxisPlan, mesh: str, phases: dict[Wheel, float]) -> str | None:
    geometry = plan.geometry[plan.train.meshes[mesh].gears[0]]
    for wheel, mate in plan.pairs(mesh):
        miss = abs(abs(wheel.at - mate.at) - geometry.distance(mesh))
        if miss > 2 * tolerance(geometry, [mesh]):
            return f"the other meshes leave mesh {mesh} {miss:.3g} mm off its centre distance"
        error = timing_error(geometry, wheel, mate, phases)
        if error > _TIMING_TOLERANCE:
            return f"the teeth of mesh {mesh} miss their gaps by {error:.2g} of a pitch"
    return None
