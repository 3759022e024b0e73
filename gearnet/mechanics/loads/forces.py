"""What each mesh and planet pin carries. The formulas take numbers or arrays alike."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from gearnet.algebra.numeric import Value, hypot, is_nan, is_plain, sqrt, where
from gearnet.errors import listed
from gearnet.gears.bevel import BevelMesh, ConicalMesh
from gearnet.gears.families import mesh_class
from gearnet.machine.resolved import Machine, machine_of
from gearnet.model.kinds import KINDS
from gearnet.notes import Note
from gearnet.train.train import Train

_MM_PER_M = 1000
_RADIANS_PER_SECOND = math.tau / 60  # for each rev/min
_EPSILON = 1e-14  # so that a cosine which rounding has taken just past 1 still has a sine
_CANCELLED = 1e-12  # a sum this small against its terms is zero but for rounding


class MeshState(NamedTuple):
    """What statics and kinematics say of one mesh, as numbers or arrays. Any value may be None."""

    torques: tuple[Any, Any] | None
    frequency: Any
    power: Any
    loss: Any
    driver: int


@dataclass(frozen=True)
class MeshLoad:
    """One mesh. Forces are magnitudes in N, for one planet."""

    pitch_speed: float | None
    """In m/s, relative to the carrier."""
    frequency: float | None
    """Teeth passing per second."""
    force: float | None
    """Tangential, at the reference circle; for gears on cones, at the mean diameter."""
    radial_force: float | None
    """Along the line of centres, at the working pressure angle."""
    axial_force: float | None
    power: float | None
    """The rolling power entering, in W, for all planets together."""
    loss: float | None
    torques: tuple[float, float] | None
    """The torque in N·m that the mesh puts on each of its gears, for one planet."""


@dataclass(frozen=True)
class PinLoad:
    """The pin of one planet: its speed in m/s, and the sum in N of the tangential tooth forces."""

    speed: float | None
    force: float | None


class ToothForces:
    """The forces in a train's meshes and on its planets' pins."""

    def __init__(
        self,
        train: Train,
        contacts: Mapping[str, MeshState],
        teeth: Mapping[str, Any] | None = None,
    ) -> None:
        """`teeth` gives arrays in place of some tooth counts, if the contacts hold arrays."""
        self._train = train
        self._contacts = contacts
        self._machine = Machine(train, teeth) if teeth else machine_of(train)

    def mesh(self, name: str) -> MeshLoad:
        contact = self._contacts[name]
        speed = force = radial = axial = None
        if self._is_sized(name):
            mesh = self._machine.mesh(name)
            gear = mesh.measured_gear(mesh.gears[contact.driver])
            if contact.frequency is not None:
                speed = contact.frequency * (gear.pitch / _MM_PER_M)
            if contact.torques is not None:
                torque = contact.torques[mesh.gears.index(gear)]
                force = _possible(abs(torque) * _MM_PER_M / mesh.force_radius(gear))
                shares = mesh.force_shares(contact.torques[0])
                if force is not None and shares is not None:
                    radial = _possible(force * abs(shares.radial))
                    axial = _possible(force * abs(shares.axial))
        return MeshLoad(
            pitch_speed=speed,
            frequency=contact.frequency,
            force=force,
            radial_force=radial,
            axial_force=axial,
            power=contact.power,
            loss=contact.loss,
            torques=contact.torques,
        )

    def pin(self, planet: str, carrier_speed: Any) -> PinLoad:
        """The load on a planet's pin. `carrier_speed` is in rev/min, or None if it is unknown."""
        radius = self._machine.orbit(planet)
        speed = None
        if radius is not None and carrier_speed is not None:
            speed = _possible(abs(carrier_speed) * _RADIANS_PER_SECOND * radius / _MM_PER_M)
        return PinLoad(speed, _possible(self._pin_force(planet)))

    def _is_sized(self, mesh: str) -> bool:
        """Whether a mesh has teeth with a module. The geometry is built only where it has."""
        train = self._train
        has_module = all(train.gears[gear].module for gear in train.meshes[mesh].gears)
        return has_module and mesh_class(train, mesh).has_module

    def notes(self) -> list[Note]:
        """Why a force is missing, or what it assumes. They apply when the torques are known."""
        train = self._train
        unsized = []
        mismatched = []
        conical = []
        for name, mesh in train.meshes.items():
            first, second = (train.gears[gear].module for gear in mesh.gears)
            family = mesh_class(train, name)
            if not family.has_module:
                continue
            if first is None:
                unsized.append(name)
                continue
            if first != second:
                mismatched.append(name)
            if issubclass(family, ConicalMesh) and any(self._contacts[name].torques or ()):
                conical.append(name)
        notes = []
        if unsized:
            notes.append(f"Forces need a `module`, and the gears of {listed(unsized)} have none.")
        if mismatched:
            names = listed(mismatched)
            notes.append(f"The gears of {names} differ in module; forces use the driver's.")
        notes += self._notes_on_cones(conical)
        return [Note(note, "forces") for note in notes]

    def _notes_on_cones(self, meshes: list[str]) -> list[str]:
        notes = []
        without_width = []
        without_spiral = []
        resolved = []
        for name in meshes:
            mesh = self._machine.mesh(name)
            shares = mesh.force_shares((self._contacts[name].torques or (0, 0))[0])
            if self.mesh(name).force is None:
                without_width.append(name)
            elif shares is not None:
                resolved.append(name)
            if shares is None and isinstance(mesh, BevelMesh):
                without_spiral.append(name)
            elif shares is not None and name in resolved and mesh.gears[0].helix:
                way = "away from" if shares.axial > 0 else "towards"
                notes.append(
                    f"The thrust on {mesh.gears[0].name} points {way} the apex of its cone. This "
                    "takes its positive direction as clockwise, seen from behind it towards the "
                    "apex."
                )
        if resolved:
            notes.append("Bevel radial and axial forces are on the first gear, for shafts at 90°.")
        if without_width:
            notes.append(
                f"The forces of {listed(without_width)} act at the mean diameter. Give a "
                "`face_width`, which must be less than the cone distance."
            )
        if without_spiral:
            notes.append(
                f"The radial and axial forces of {listed(without_spiral)} depend on the angle and "
                "the hand of the spiral. Give one gear both a `helix_angle` and a `hand`."
            )
        return notes

    @cached_property
    def _meshes_of_link(self) -> dict[str, list[tuple[str, int]]]:
        """Each link's meshes, with the side of the mesh that the link is on."""
        meshes = defaultdict(list)
        for name, circuit in self._train.circuits.items():
            for side, link in enumerate(circuit.ends):
                meshes[link].append((name, side))
        return meshes

    def _pin_force(self, planet: str) -> Value | None:
        pulls = self._pulls(planet)
        if not pulls or len(pulls) > 2:
            return None
        if len(pulls) == 1:
            return abs(sum(pulls.values()))
        # The two pulls meet at the planet's corner of the triangle of centres.
        (first_axis, first_pull), (second_axis, second_pull) = pulls.items()
        own_axis = self._train.mechanism.axes.of_link[planet]
        to_first = self._machine.between(own_axis, first_axis)
        to_second = self._machine.between(own_axis, second_axis)
        between = self._machine.between(first_axis, second_axis)
        if to_first is None or to_second is None or between is None:
            return None
        cosine = (to_first**2 + to_second**2 - between**2) / (2 * to_first * to_second)
        sine = sqrt(1 + _EPSILON - cosine**2)
        return hypot(first_pull + second_pull * cosine, second_pull * sine)

    def _pulls(self, planet: str) -> dict[str, Value] | None:
        """For each axis that a planet meshes with, the force in N across the line to that axis."""
        train = self._train
        mechanism = train.mechanism
        carrier = mechanism.planets[planet].carrier
        pulls: dict[str, Value] = {}
        for name, side in self._meshes_of_link[planet]:
            circuit = train.circuits[name]
            if mechanism.bearings.body[circuit.carrier] != mechanism.bearings.body[carrier]:
                if circuit.copies > mechanism.bearings.copies[planet]:
                    continue  # planets that are spaced round this one press on it evenly
                return None
            pull = self._pull(planet, name, side)
            if pull is None:
                return None
            is_open = train.meshes[name].selectable and is_plain(pull) and not pull
            if not is_open:
                axis = mechanism.axes.of_gear[train.meshes[name].gears[1 - side]]
                total = pulls.get(axis, 0.0) + pull
                pulls[axis] = where(abs(total) < _CANCELLED * abs(pull), 0.0, total)
        return pulls

    def _pull(self, planet: str, name: str, side: int) -> Value | None:
        train = self._train
        torques = self._contacts[name].torques
        if torques is None:
            return None
        if KINDS[train.meshes[name].kind].angled:
            mate = train.meshes[name].gears[1 - side]
            is_central = (
                train.mechanism.axes.of_gear[mate] == train.mechanism.planets[planet].centre
            )
            if not (is_central and self._is_sized(name)):
                return None
            mesh = self._machine.mesh(name)
            moment: Value = torques[1 - side]
            return _MM_PER_M * moment / mesh.force_radius(mesh.gears[1 - side])
        # The mesh's two torques are balanced by a force across the centre distance.
        distance = self._machine.centre_distance(name)
        moment = torques[0] + torques[1]
        return None if distance is None else _MM_PER_M * moment / distance


def _possible(value: Value | None) -> Value | None:
    """None in place of a single NaN, which is what a geometry that cannot exist gives."""
    if value is None or (is_plain(value) and is_nan(value)):
        return None
    return value
