"""The Kutzbach plan: along one radial line, each link's velocity is a straight line.

1. The meshes on parallel axes are sorted into stages. Meshes belong together if they share a gear,
   a pair of axes or an orbiting axis.
2. One fixed axis of a stage is its main axis, at height 0. Every other axis is put on a line
   above it, one centre distance above the mate from which it is first reached.
3. A link's velocity at any height is that of its own axis, plus its speed times the distance from
   that axis. The axis moves with its carrier, so carriers are worked out before their planets.
4. A mesh's pitch point divides the line of centres in the ratio of the teeth. That is the working
   pitch point, where both gears have one velocity whatever their profile shifts.

Where three axes form a triangle, as with meshed planets, one mesh cannot lie on the line. Only the
size of its velocity is given.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.equations.conditions import acting_meshes
from gearnet.machine.resolved import machine_of
from gearnet.machine.stage_geometry import axis_distance, tolerance
from gearnet.machine.stages import Span, fixes_distance
from gearnet.mechanics.arrangement import carrying_chain
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.rows import mesh_weights
from gearnet.train.train import Train

_VELOCITY_PER_RPM_AND_MM = math.pi / 30_000
"""In m/s: the velocity of a point that is 1 mm from an axis and goes round it at 1 rpm."""


class AxisMotion(NamedTuple):
    """Where a link's axis is, in mm from the main axis, and how fast it moves, in m/s."""

    height: float
    velocity: float


@dataclass(frozen=True)
class SharedPoint:
    """A point at which two links move together: a mesh's pitch point or a planet's pin."""

    kind: Literal["mesh", "pin"]
    name: str
    """The mesh, or the planet."""
    links: tuple[str, str]
    """For a pin, these are the planet and its carrier."""
    height: float
    """In mm from the main axis."""
    velocity: float
    """In m/s. A positive speed gives a positive velocity above its axis."""


@dataclass(frozen=True)
class VelocityPlan:
    """The velocities of one stage, with any stage that rides on it."""

    heights: Mapping[str, float]
    """The height of each axis, the main one first."""
    centres: Mapping[str, AxisMotion]
    """The motion of each moving link's axis."""
    pitch_points: tuple[SharedPoint, ...]
    pins: tuple[SharedPoint, ...]
    off_line: Mapping[str, float | None]
    """The meshes that lie off the line, with the size of their velocity where it is known."""
    shifted: tuple[str, ...]
    """The meshes whose working pitch circles are not their reference circles."""
    distance_from: Mapping[str, str]
    """For a mesh whose teeth are not coaxial, the mesh whose centre distance it was given."""
    assumed_orbits: tuple[str, ...]
    """The planets whose orbit no mesh fixes, and which were laid in line with their mates."""

    @property
    def meshes(self) -> list[str]:
        return [*(point.name for point in self.pitch_points), *self.off_line]


class _Spacing(NamedTuple):
    """The centre distance at which a mesh is taken to run."""

    distance: float
    shifted: bool
    taken_from: str | None
    """The other mesh that gave the distance, if the mesh's own teeth do not."""


def plans(train: Train, case: Case, speeds: Mapping[str, Fraction | None]) -> list[VelocityPlan]:
    """A plan for each stage on parallel axes. Meshes whose speeds are undetermined are left out."""
    spacings = _spacings(train)
    meshes = []
    for mesh in plannable_meshes(train, case):
        if all(speeds[link] is not None for link in _moving_links(train, [mesh])):
            meshes.append(mesh)
    found = []
    for stage_meshes in _sorted_into_stages(train, meshes):
        stage = _AxesOnALine(train, {mesh: spacings[mesh] for mesh in stage_meshes})
        if stage.has_every_axis():
            found.append(stage.plan(speeds))
    return found


def plannable_meshes(train: Train, case: Case) -> list[str]:
    """The meshes that are engaged, and whose teeth set the distance between two parallel axes."""
    spacings = _spacings(train)
    return [mesh for mesh in acting_meshes(train, case) if mesh in spacings]


def _moving_links(train: Train, meshes: Iterable[str]) -> list[str]:
    """The links of some meshes and all that carry them, each after its carrier."""
    links = []
    for mesh in meshes:
        circuit = train.circuits[mesh]
        for link in (*circuit.ends, circuit.carrier):
            links += carrying_chain(train, link)
    return list(dict.fromkeys(links))


def _spacings(train: Train) -> dict[str, _Spacing]:
    """The meshes that a plan can show. Those between the same two axes get the same distance."""
    spacings = {}
    for geometry in machine_of(train).stages:
        groups = list(geometry.spans.values())
        for name, mesh in geometry.parallel_meshes.items():
            if fixes_distance(train, name) and not any(mesh in group for group in groups):
                groups.append([mesh])  # a tumbler swings to a distance of its own for each gear
        for meshes in groups:
            distance = axis_distance(meshes)
            leader = min(meshes, key=lambda mesh: abs(mesh.distance - distance)).name
            for mesh in meshes:
                if distance > 0 and _has_pitch_point(train, mesh.name):
                    fits = abs(mesh.distance - distance) <= tolerance(meshes)
                    standard = abs(mesh.reference_distance - distance) <= tolerance(meshes)
                    spacings[mesh.name] = _Spacing(distance, not standard, None if fits else leader)
    return spacings


def _has_pitch_point(train: Train, mesh: str) -> bool:
    """Whether a mesh has a pitch point, and every link that bears it turns on a parallel axis."""
    if sum(mesh_weights(train, mesh)) == 0:
        return False
    mechanism = train.mechanism
    for end in train.mesh_links(mesh):
        for link in mechanism.bearings.path(end, FRAME):
            if link in mechanism.directions.tilted or not train.turns(link):
                return False
    return True


def _orbiting_axes(train: Train) -> set[str]:
    mechanism = train.mechanism
    return {mechanism.axes.of_link[link] for link in mechanism.planets if mechanism.orbits(link)}


def _mesh_axes(train: Train, mesh: str) -> tuple[str, str]:
    first, second = train.meshes[mesh].gears
    axis_of = train.mechanism.axes.of_gear
    return axis_of[first], axis_of[second]


def _sorted_into_stages(train: Train, meshes: Sequence[str]) -> list[tuple[str, ...]]:
    orbiting = _orbiting_axes(train)
    meshes_of_gear: dict[str, list[str]] = {}
    meshes_of_span: dict[Span, list[str]] = {}
    meshes_of_orbit: dict[str, list[str]] = {}
    for mesh in meshes:
        for gear in train.meshes[mesh].gears:
            meshes_of_gear.setdefault(gear, []).append(mesh)
        span = Span(_mesh_axes(train, mesh))
        meshes_of_span.setdefault(span, []).append(mesh)
        for axis in span & orbiting:
            meshes_of_orbit.setdefault(axis, []).append(mesh)

    together: Partition[str] = Partition()
    for sharing in (*meshes_of_gear.values(), *meshes_of_span.values(), *meshes_of_orbit.values()):
        together.join(sharing)
    return list(dict.fromkeys(together.groups(meshes).values()))


class _AxesOnALine:
    """The meshes of one plan, with their axes laid on a line."""

    def __init__(self, train: Train, spacings: Mapping[str, _Spacing]) -> None:
        self._train = train
        self._axis_of = train.mechanism.axes.of_link
        self._spacings = spacings
        self._links = _moving_links(train, spacings)
        self._heights = self._axis_heights()
        # `plan` fills these in.
        self._gradients = {FRAME: 0.0}  # each link's velocity per unit of height, in m/s per mm
        self._centres: dict[str, AxisMotion] = {}

    def has_every_axis(self) -> bool:
        """Whether the meshes lead from a fixed axis to the axis of each link."""
        return all(self._axis_of[link] in self._heights for link in self._links)

    def plan(self, speeds: Mapping[str, Fraction | None]) -> VelocityPlan:
        pins = []
        for link in self._links:
            speed = speeds[link]
            assert speed is not None
            self._gradients[link] = float(speed) * _VELOCITY_PER_RPM_AND_MM
            carrier = self._train.mechanism.axis_carriers[link]
            height = self._heights[self._axis_of[link]]
            velocity = self._velocity(carrier, height)
            self._centres[link] = AxisMotion(height, velocity)
            if self._train.mechanism.orbits(link):
                pins.append(SharedPoint("pin", link, (link, carrier), height, velocity))

        pitch_points = []
        off_line = {}
        distance_from = {}
        for mesh, spacing in self._spacings.items():
            first, second = self._mesh_heights(mesh)
            if math.isclose(abs(second - first), spacing.distance):
                pitch_points.append(self._pitch_point(mesh))
            else:
                off_line[mesh] = self._velocity_off_the_line(mesh)
            if spacing.taken_from:
                distance_from[mesh] = spacing.taken_from

        return VelocityPlan(
            heights=self._heights,
            centres=self._centres,
            pitch_points=tuple(pitch_points),
            pins=tuple(pins),
            off_line=off_line,
            shifted=tuple(mesh for mesh, spacing in self._spacings.items() if spacing.shifted),
            distance_from=distance_from,
            assumed_orbits=tuple(pin.name for pin in pins if not self._has_fixed_orbit(pin)),
        )

    def _main_axis(self) -> str | None:
        """The fixed axis that planets stand round, or else a ring's, or else the first gear's."""
        train = self._train
        planets = train.mechanism.planets
        centres = [planets[link].centre for link in self._links if link in planets]
        ring_axes = []
        gear_axes = []
        for mesh in self._spacings:
            for gear in train.meshes[mesh].gears:
                axis = train.mechanism.axes.of_gear[gear]
                gear_axes.append(axis)
                if train.gears[gear].internal:
                    ring_axes.append(axis)
        orbiting = _orbiting_axes(train)
        for axis in (*centres, *ring_axes, *gear_axes):
            if axis not in orbiting:
                return axis
        return None

    def _axis_heights(self) -> dict[str, float]:
        import networkx

        main_axis = self._main_axis()
        if main_axis is None:
            return {}
        axes: networkx.Graph[str] = networkx.Graph()
        axes.add_node(main_axis)
        for mesh, spacing in self._spacings.items():
            axes.add_edge(*_mesh_axes(self._train, mesh), distance=spacing.distance)
        heights = {main_axis: 0.0}
        for lower, upper in networkx.bfs_edges(axes, main_axis):
            heights[upper] = heights[lower] + axes.edges[lower, upper]["distance"]
        return heights

    def _mesh_heights(self, mesh: str) -> tuple[float, float]:
        first, second = _mesh_axes(self._train, mesh)
        return self._heights[first], self._heights[second]

    def _velocity(self, link: str, height: float) -> float:
        """The velocity of a link's point at a height."""
        if link == FRAME:
            return 0.0
        centre = self._centres[link]
        turning = self._gradients[link] * (height - centre.height)
        if math.isclose(centre.velocity, -turning):
            return 0.0  # a point of rest, without the rounding error
        return centre.velocity + turning

    def _pitch_fraction(self, mesh: str) -> float:
        """How far the pitch point lies from the first gear's axis towards the second's."""
        first_teeth, second_teeth = mesh_weights(self._train, mesh)
        fraction: float = first_teeth / (first_teeth + second_teeth)
        return fraction

    def _pitch_point(self, mesh: str) -> SharedPoint:
        first, second = self._mesh_heights(mesh)
        height = first + (second - first) * self._pitch_fraction(mesh)
        links = self._train.mesh_links(mesh)
        return SharedPoint("mesh", mesh, links, height, self._velocity(links[0], height))

    def _velocity_off_the_line(self, mesh: str) -> float | None:
        """The size of a pitch point's velocity, where its two axes and the main one are a triangle.

        Points of the plane are complex numbers, and the first gear's axis is put on the real line.
        """
        circuit = self._train.circuits[mesh]
        distance = self._spacings[mesh].distance
        fraction = self._pitch_fraction(mesh)
        gear_gradient = self._gradients[circuit.ends[0]]
        if circuit.carrier == FRAME:
            return abs(gear_gradient * fraction * distance)
        if self._centres[circuit.carrier] != AxisMotion(0, 0):
            return None

        first, second = self._mesh_heights(mesh)
        cosine = (first**2 + second**2 - distance**2) / (2 * first * second)
        if abs(cosine) > 1:
            return None
        second_axis = second * complex(cosine, math.sqrt(1 - cosine**2))
        to_pitch_point = (second_axis - first) * fraction
        return abs(self._gradients[circuit.carrier] * first + gear_gradient * to_pitch_point)

    def _has_fixed_orbit(self, pin: SharedPoint) -> bool:
        """Whether a mesh joins a planet's axis to its carrier's."""
        orbit = Span(self._axis_of[link] for link in pin.links)
        return any(Span(_mesh_axes(self._train, mesh)) == orbit for mesh in self._spacings)
