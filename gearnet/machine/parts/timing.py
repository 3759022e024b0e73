"""The phase of every copy of every gear, so that teeth sit in the middle of gaps.

A chain starts at a planet, so that the steps of the first stepped planet have one tooth in line.
"""

import cmath
import math
from collections.abc import Iterator

from gearnet.gears.cylindrical.mesh import CylindricalMesh
from gearnet.machine.assembly import Wheel
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.phases import Timing, spread_phases
from gearnet.machine.stage_geometry import tolerance


def time_wheels(plan: AxisPlan) -> Timing:
    """Turn every wheel into mesh. For the phase of a rack, see `_rack_travel`."""
    pairs = {}
    for name, mesh in plan.meshes.items():
        if isinstance(mesh, CylindricalMesh) and plan.is_in_mesh(name):
            pairs[name] = plan.pairs(name)
    starts: list[Wheel] = []
    for gear in plan.gears:
        if gear not in plan.racks:
            starts += plan.wheels(gear)
    starts.sort(key=lambda wheel: -len(plan.seats[plan.axis_of(wheel.gear)]))
    timing = spread_phases(plan.gears, pairs, starts)
    for rack, seat in plan.racks.items():
        for wheel in plan.wheels(rack):
            pinion_phase = timing.phases[wheel._replace(gear=seat.pinion)]
            timing.phases[wheel] = _rack_travel(plan, rack, pinion_phase)
    return timing


def _rack_travel(plan: AxisPlan, rack: str, pinion_phase: float) -> float:
    """How far in mm a gap of the rack lies from the pitch point, anticlockwise round the pinion."""
    seat = plan.racks[rack]
    pinion = plan.gears[seat.pinion]
    turned = math.remainder(pinion_phase - cmath.phase(seat.side), math.tau / pinion.teeth)
    return pinion.radius * turned


def timing_faults(plan: AxisPlan, timing: Timing) -> Iterator[str]:
    """A clause for each mesh that cannot be put together."""
    mistimed = set(timing.mistimed)
    for name, miss in timing.misses.items():
        mesh = plan.meshes[name]
        off = max(abs(abs(wheel.at - mate.at) - mesh.distance) for wheel, mate in plan.pairs(name))
        if off > 2 * tolerance([mesh]):
            yield f"the other meshes leave mesh {name} {off:.3g} mm off its centre distance"
        elif name in mistimed:
            yield (
                f"the teeth of mesh {name}, which closes a loop, miss their gaps by "
                f"{abs(miss):.2g} of a pitch (try other tooth counts)"
            )
