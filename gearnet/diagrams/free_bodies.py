"""The gears and the carrier of one assembly, each cut free with the loads that hold it.

The solution gives the two torques that each mesh puts on its gears. Their sum is balanced by a
pair of forces across the centre distance, which gives the tangential tooth force. It acts at the
working pitch point, which divides the centre distance in the ratio of the teeth. A planet passes
the sum of its tooth forces to its pin, and the pins load the carrier.

A rack, a belt or a chain acts along a tangent to the reference circle. Of a belt's tension, only
the effective pull is known: the amount by which the tight run pulls harder than the slack one.

A lossy mesh also has friction. It is left out, so the moments then balance only to within the loss.

Points (mm) and forces (N) are x + y·i, and torques (N·m) are positive anticlockwise.
"""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gearnet.machine.assembly import Assembly, Wheel
from gearnet.mechanics.solution import Solution
from gearnet.model.parts import FRAME

_MM_PER_M = 1000
_BELOW = -1j

_ROUNDING = 1e-9
"""A sum this small against its largest term is only rounding error."""

Role = Literal["sun", "planet", "carrier", "ring"]
"""What a body is in its assembly. Any external gear that is not a planet counts as a sun."""

_FROM_THE_CENTRE_OUTWARDS: tuple[Role, ...] = ("sun", "planet", "carrier", "ring")


class Force(NamedTuple):
    """A force on a free body."""

    at: complex
    """Where it acts, measured from the body's own axis."""
    vector: complex
    source: str
    """The link that exerts it."""


@dataclass(frozen=True)
class FreeBody:
    """One link, or one gear of the frame."""

    link: str
    role: Role
    pitch_radii: Mapping[str, float]
    """The working pitch radius of each of its gears. A carrier has none."""
    copies: int
    forces: tuple[Force, ...]
    """The forces on its teeth, or on a carrier's pins."""
    torque: float
    """The torque that is put on it from outside the assembly."""

    @property
    def is_loaded(self) -> bool:
        return any(force.vector for force in self.forces)

    @property
    def support(self) -> complex:
        """The force of its pin or bearing."""
        return -_resultant([force.vector for force in self.forces])


class _ToothLoad(NamedTuple):
    """What one copy of a mesh does to one of its wheels."""

    wheel: Wheel
    force: Force
    torque: float


def free_bodies(solution: Solution, assembly: Assembly) -> list[FreeBody] | None:
    """The suns, one planet of each kind, the carrier and the rings; None if a load is unknown."""
    tooth_loads = _tooth_loads(solution, assembly)
    if tooth_loads is None:
        return None
    bodies = []
    pin_forces = []
    for loads in _by_body(assembly, tooth_loads):
        body = _gear_body(assembly, loads)
        bodies.append(body)
        if body.role == "planet":
            pin_forces += _pin_forces(body.link, loads)
    if pin_forces:
        bodies.append(_carrier_body(assembly.carrier, pin_forces))
    return sorted(bodies, key=lambda body: _FROM_THE_CENTRE_OUTWARDS.index(body.role))


def _tooth_loads(solution: Solution, assembly: Assembly) -> list[_ToothLoad] | None:
    loads = []
    for mesh in assembly.acting_meshes:
        torques = solution.meshes[mesh].torques
        if torques is None:
            return None
        for pair in assembly.pairs(mesh):
            for side, wheel in enumerate(pair):
                if not assembly.geometry.gears[wheel.gear].teeth:
                    continue  # a rack is no free body
                mate = pair[1 - side]
                kind = assembly.geometry.meshes[mesh].kind
                if kind.rack:
                    force = _tangential_force(assembly, wheel, mate, _BELOW, torques[side])
                elif kind.wrapped:
                    force = _belt_pull(assembly, wheel, mate, torques[side])
                else:
                    force = _tooth_force(assembly, wheel, mate, sum(torques))
                loads.append(_ToothLoad(wheel, force, torques[side]))
    return loads


def _tooth_force(assembly: Assembly, wheel: Wheel, mate: Wheel, couple: float) -> Force:
    """`couple` is the sum of the torques that the mesh puts on its two gears."""
    gears = assembly.train.gears
    own_teeth = gears[wheel.gear].signed_teeth
    mate_teeth = gears[mate.gear].signed_teeth
    to_mate = mate.at - wheel.at
    pitch_point = to_mate * own_teeth / (own_teeth + mate_teeth)
    # This is at right angles to `to_mate`, and has the size couple / distance.
    vector = 1j * _MM_PER_M * couple / to_mate.conjugate()
    return Force(pitch_point, vector, gears[mate.gear].link)


def _belt_pull(assembly: Assembly, wheel: Wheel, mate: Wheel, torque: float) -> Force:
    """A belt can only pull, so the tight run is the one whose pull has the sense of the torque."""
    geometry = assembly.geometry
    to_mate = mate.at - wheel.at
    cosine = (geometry.gears[wheel.gear].radius - geometry.gears[mate.gear].radius) / abs(to_mate)
    to_tangent = math.acos(max(-1, min(1, cosine)))
    direction = cmath.rect(1, cmath.phase(to_mate) - math.copysign(to_tangent, torque))
    return _tangential_force(assembly, wheel, mate, direction, torque)


def _tangential_force(
    assembly: Assembly, wheel: Wheel, mate: Wheel, direction: complex, torque: float
) -> Force:
    """The force that gives a torque at the reference circle, in some direction from the axis."""
    radius = float(assembly.geometry.gears[wheel.gear].radius)
    vector = 1j * direction * _MM_PER_M * torque / radius
    return Force(radius * direction, vector, assembly.train.gears[mate.gear].link)


def _by_body(assembly: Assembly, loads: Sequence[_ToothLoad]) -> list[list[_ToothLoad]]:
    """The gears of one link on one axis are one body. Each gear of the frame is its own."""
    train = assembly.train
    bodies: dict[tuple[str, str], list[_ToothLoad]] = {}
    for load in loads:
        gear = load.wheel.gear
        link = train.gears[gear].link
        part = gear if link == FRAME else train.mechanism.axes.of_gear[gear]
        bodies.setdefault((link, part), []).append(load)
    return list(bodies.values())


def _gear_body(assembly: Assembly, loads: Sequence[_ToothLoad]) -> FreeBody:
    """The first copy of a body that has gears."""
    train = assembly.train
    own_loads = [load for load in loads if load.wheel.copy == 0]
    pitch_radii: dict[str, float] = {}
    for load in own_loads:
        pitch_radii.setdefault(load.wheel.gear, abs(load.force.at))
    first_gear = own_loads[0].wheel.gear
    link = train.gears[first_gear].link

    role: Role = "sun"
    if assembly.is_planet(link):
        role = "planet"
    elif all(train.gears[gear].internal for gear in pitch_radii):
        role = "ring"
    return FreeBody(
        link=link,
        role=role,
        pitch_radii=pitch_radii,
        copies=len(assembly.wheels(first_gear)),
        forces=tuple(load.force for load in own_loads),
        torque=-_resultant([load.torque for load in own_loads]).real,
    )


def _pin_forces(planet: str, loads: Sequence[_ToothLoad]) -> list[Force]:
    """The force that each copy of a planet puts on the carrier."""
    tooth_forces: dict[complex, list[complex]] = {}
    for load in loads:
        tooth_forces.setdefault(load.wheel.at, []).append(load.force.vector)
    return [Force(pin, _resultant(forces), planet) for pin, forces in tooth_forces.items()]


def _carrier_body(carrier: str, pin_forces: Sequence[Force]) -> FreeBody:
    moments = [(force.at.conjugate() * force.vector).imag / _MM_PER_M for force in pin_forces]
    return FreeBody(
        link=carrier,
        role="carrier",
        pitch_radii={},
        copies=1,
        forces=tuple(pin_forces),
        torque=-_resultant(moments).real,
    )


def _resultant(loads: Sequence[complex]) -> complex:
    """The sum of some loads, which is exactly 0 if they balance."""
    total = sum(loads, 0j)
    largest = max(abs(load) for load in loads)
    if abs(total) > _ROUNDING * largest:
        return total
    return 0j
