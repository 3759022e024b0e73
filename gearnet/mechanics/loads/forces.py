"""What each mesh and planet pin carries. The formulas take numbers or arrays alike."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from gearnet.algebra.numeric import Value, atan2, cos, hypot, is_nan, is_plain, sin, sqrt, where
from gearnet.errors import listed
from gearnet.machine.distances import Distances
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
    """Tangential, at the reference circle."""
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


class _Components(NamedTuple):
    """The other forces on a mesh's first gear, for each N of tangential force."""

    radial: Value
    axial: Value
    """On a bevel gear, it is positive away from the apex of the cone."""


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
        self._distances = Distances(train, teeth)

    def mesh(self, name: str) -> MeshLoad:
        contact = self._contacts[name]
        side = self._measured_side(name)
        gear = self._train.meshes[name].gears[side]
        speed = force = radial = axial = None
        if self._train.gears[gear].module:
            geometry = self._distances.geometry(name)
            if contact.frequency is not None:
                speed = contact.frequency * (math.pi * geometry.transverse_module(gear) / _MM_PER_M)
            if contact.torques is not None:
                force = abs(contact.torques[side]) * _MM_PER_M / geometry.radius(gear)
                components = self._components(name)
                if components is not None:
                    radial = _possible(force * abs(components.radial))
                    axial = _possible(force * abs(components.axial))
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
        radius = self._distances.orbit_radius(planet)
        speed = None
        if radius is not None and carrier_speed is not None:
            speed = _possible(abs(carrier_speed) * _RADIANS_PER_SECOND * radius / _MM_PER_M)
        return PinLoad(speed, _possible(self._pin_force(planet)))

    def notes(self) -> list[Note]:
        """Why a force is missing, or what it assumes. They apply when the torques are known."""
        train = self._train
        unsized = []
        mismatched = []
        bevels = []
        for name, mesh in train.meshes.items():
            first, second = (train.gears[gear].module for gear in mesh.gears)
            kind = KINDS[mesh.kind]
            if kind.threaded:
                continue  # a screw has no teeth, and its thrust is the force on its nut
            if first is None:
                unsized.append(name)
            elif first != second:
                mismatched.append(name)
            if kind.bevel and self.mesh(name).force:
                bevels.append(name)
        notes = []
        if unsized:
            notes.append(f"Forces need a `module`, and the gears of {listed(unsized)} have none.")
        if mismatched:
            names = listed(mismatched)
            notes.append(f"The gears of {names} differ in module; forces use the driver's.")
        notes += self._bevel_notes(bevels)
        return [Note(note, "forces") for note in notes]

    def _measured_side(self, name: str) -> int:
        """The driver's side; or the wheel's, since a worm's or a rack's diameter is not known."""
        mesh = self._train.meshes[name]
        kind = KINDS[mesh.kind]
        if kind.worm or kind.linear:
            teeth = [self._train.gears[gear].teeth or 0 for gear in mesh.gears]
            return teeth.index(max(teeth))
        return self._contacts[name].driver

    def _components(self, name: str) -> _Components | None:
        """The radial and axial force, where the description determines them."""
        geometry = self._distances.geometry(name)
        kind = geometry.kind(name)
        first = self._train.meshes[name].gears[0]
        _, helix = geometry.angles(first)
        if kind.slanted and kind.thrust and not helix:
            return None
        if kind.bevel:
            return self._bevel_components(name)
        if not geometry.has_involutes(name):
            return None
        # The force acts along the line of action, which a shift tilts to the working angle.
        reference_angle = geometry.pressure_angle(first)
        working_angle = geometry.working_angle(name) if kind.involute else reference_angle
        radial = sin(working_angle) / math.cos(reference_angle)
        return _Components(radial, math.tan(helix) if kind.thrust else 0.0)

    def _bevel_components(self, name: str) -> _Components | None:
        """The tooth force, resolved on the pitch cone of shafts at right angles."""
        geometry = self._distances.geometry(name)
        first, second = self._train.meshes[name].gears
        pressure_angle, spiral = geometry.angles(first)
        hand = self._train.gears[first].hand
        torques = self._contacts[name].torques
        if torques is None or (spiral and hand is None):
            return None
        # A left-hand gear that drives clockwise is pushed along its cone away from the apex.
        drives_clockwise = where(torques[0] < 0, 1.0, -1.0)
        along_cone = math.tan(spiral) * drives_clockwise * (1 if hand == "left" else -1)
        into_cone = math.tan(pressure_angle) / math.cos(spiral)
        cone = atan2(geometry.teeth(first), geometry.teeth(second))
        return _Components(
            radial=into_cone * cos(cone) - along_cone * sin(cone),
            axial=into_cone * sin(cone) + along_cone * cos(cone),
        )

    def _bevel_notes(self, meshes: list[str]) -> list[str]:
        notes = []
        undetermined = []
        for name in meshes:
            components = self._components(name)
            first = self._train.meshes[name].gears[0]
            if components is None:
                undetermined.append(name)
            elif self._train.gears[first].helix_angle:
                way = "away from" if components.axial > 0 else "towards"
                notes.append(
                    f"The thrust on {first} points {way} the apex of its cone. This takes its "
                    "positive direction as clockwise, seen from behind it towards the apex."
                )
        if len(undetermined) < len(meshes):
            notes.append("Bevel radial and axial forces are on the first gear, for shafts at 90°.")
        if undetermined:
            notes.append(
                f"The radial and axial forces of {listed(undetermined)} depend on the angle and "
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
        to_first = self._distances.between(own_axis, first_axis)
        to_second = self._distances.between(own_axis, second_axis)
        between = self._distances.between(first_axis, second_axis)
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
            if not (is_central and train.gears[mate].module and train.gears[mate].teeth):
                return None
            moment: Value = torques[1 - side]
            return _MM_PER_M * moment / self._distances.geometry(name).radius(mate)
        # The mesh's two torques are balanced by a force across the centre distance.
        distance = self._distances.centre_distance(name)
        moment = torques[0] + torques[1]
        return None if distance is None else _MM_PER_M * moment / distance


def _possible(value: Value | None) -> Value | None:
    """None in place of a single NaN, which is what a geometry that cannot exist gives."""
    if value is None or (is_plain(value) and is_nan(value)):
        return None
    return value
