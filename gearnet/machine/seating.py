"""Where the axes of one carrier's meshes stand, with every copy of every planet.

1. One axis is the centre, and stands at the origin.
2. Without the centre, the other axes fall into clusters that mesh among themselves. A cluster is
   one planet, a pair of meshed planets, or a row of shafts.
3. `triangulation` lays out one copy of each cluster.
4. The copies are turned round the centre, to angles at which their teeth go into mesh.

Points are complex numbers, x + y·i, and angles are in turns.
"""

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from gearnet.algebra.numeric import at_least
from gearnet.algebra.partition import Partition
from gearnet.machine.placement import given_angles
from gearnet.machine.spacing import places, positions
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Planets
from gearnet.machine.triangulation import USUAL_OPENING, Distances, triangulate
from gearnet.train.train import Train

_UP, _LEFT, _RIGHT = 1j, -1, 1


@dataclass(frozen=True)
class Seating:
    """The places of the axes of one assembly."""

    centre: str
    """The axis at the origin."""
    seats: Mapping[str, tuple[complex, ...]]
    """Each copy of each axis. Axes that mesh away from the centre list theirs in the same order."""
    uneven: tuple[Fraction, ...] = ()
    """The planets' angles, if they were moved because equal angles do not assemble."""
    assumed: tuple[str, ...] = ()
    """The axes whose distance from the centre no mesh on parallel axes fixes."""


@dataclass(frozen=True)
class _Cluster:
    """Axes that mesh with each other away from the centre."""

    axes: tuple[str, ...]
    count: int
    """How many copies of it stand round the centre."""


def seat(
    geometry: StageGeometry,
    carrier: str,
    centre_distances: Mapping[str, float],
    open_meshes: Collection[str] = (),
    opening: float = USUAL_OPENING,
) -> Seating:
    """Place the axes of the meshes in `centre_distances`, which `carrier` holds.

    Planets move to the nearest angles at which they assemble. `opening` shapes a loop of meshes.
    """
    train = geometry.train
    meshes = list(centre_distances)
    acting_meshes = [mesh for mesh in meshes if mesh not in open_meshes]
    distances = _axis_distances(train, centre_distances, acting_meshes)
    copies = _axis_copies(train, meshes)
    centre = _centre(geometry, carrier, meshes, distances, copies)
    copies.setdefault(centre, train.mechanism.bearings.copies[carrier])
    clusters = _clusters(centre, distances, copies)
    total = sum(cluster.count for cluster in clusters)
    first_direction = _first_direction(train, carrier, clusters)

    seats: dict[str, tuple[complex, ...]] = {centre: (0j,)}
    all_angles: list[Fraction] = []
    assumed: list[str] = []
    moved = False
    for index, cluster in enumerate(clusters):
        if any(centre in distances[axis] for axis in cluster.axes):
            first_copy = triangulate(centre, cluster.axes, distances, opening)
        else:
            first_copy = _at_assumed_orbit(geometry, centre, cluster, distances, total)
            assumed += cluster.axes

        planets = _as_planets(train, carrier, centre, cluster, acting_meshes)
        angles = _given_angles(geometry, planets)
        if angles is None:
            # The clusters take turns round the centre.
            offset = Fraction(index, cluster.count * len(clusters))
            equal_angles = [offset + Fraction(copy, cluster.count) for copy in range(cluster.count)]
            angles = _nearest_that_assemble(geometry, planets, equal_angles, total)
            if angles != equal_angles:
                moved = True
        all_angles += angles

        for axis, point in first_copy.items():
            first_seat = point * first_direction
            seats[axis] = tuple(first_seat * cmath.rect(1, math.tau * angle) for angle in angles)
    uneven = tuple(sorted(all_angles)) if moved else ()
    return Seating(centre, seats, uneven, tuple(assumed))


def _axis_distances(
    train: Train, centre_distances: Mapping[str, float], acting_meshes: Sequence[str]
) -> Distances:
    """If several meshes join the same two axes, the first that is in mesh gives the distance."""
    axis_of = train.mechanism.axes.of_gear
    distances: dict[str, dict[str, float]] = {}
    for mesh in (*acting_meshes, *centre_distances):
        distance = centre_distances[mesh]
        first, second = train.meshes[mesh].gears
        distances.setdefault(axis_of[first], {}).setdefault(axis_of[second], distance)
        distances.setdefault(axis_of[second], {}).setdefault(axis_of[first], distance)
    return distances


def _axis_copies(train: Train, meshes: Sequence[str]) -> dict[str, int]:
    """How many of each axis the whole machine has."""
    mechanism = train.mechanism
    copies: dict[str, int] = {}
    for mesh in meshes:
        for gear in train.meshes[mesh].gears:
            axis = mechanism.axes.of_gear[gear]
            link_copies = mechanism.bearings.copies[train.gears[gear].link]
            copies[axis] = max(copies.get(axis, 1), link_copies)
    return copies


def _centre(
    geometry: StageGeometry,
    carrier: str,
    meshes: Sequence[str],
    distances: Distances,
    copies: Mapping[str, int],
) -> str:
    """The axis that planets or stars stand round, or else the shaft with the most mates."""
    train = geometry.train
    mechanism = train.mechanism
    if train.turns(carrier):
        return mechanism.axes.of_link[carrier]
    for mesh in meshes:
        for link in train.mesh_links(mesh):
            if link in mechanism.planets and mechanism.planets[link].carrier == carrier:
                return mechanism.planets[link].centre

    ring_axes = set()
    for gear in geometry.stage.gears:
        if train.gears[gear].internal:
            ring_axes.add(mechanism.axes.of_gear[gear])

    def centrality(axis: str) -> tuple[int, int, bool]:
        return -copies[axis], len(distances[axis]), axis in ring_axes

    return max(distances, key=centrality)


def _clusters(centre: str, distances: Distances, copies: Mapping[str, int]) -> list[_Cluster]:
    others = [axis for axis in distances if axis != centre]
    meshed: Partition[str] = Partition()
    for axis in others:
        for mate in distances[axis]:
            if mate != centre:
                meshed.join((axis, mate))
    clusters = []
    for axes in dict.fromkeys(meshed.groups(others).values()):
        most_copies = max(copies[axis] for axis in axes)
        clusters.append(_Cluster(axes, max(1, most_copies // copies[centre])))
    return clusters


def _first_direction(train: Train, carrier: str, clusters: Sequence[_Cluster]) -> complex:
    """Planets start at the top, and a row of shafts runs from left to right."""
    if train.turns(carrier) or sum(cluster.count for cluster in clusters) > 2:
        return _UP
    if len(clusters) > 1:
        return _LEFT
    return _RIGHT


def _at_assumed_orbit(
    geometry: StageGeometry, centre: str, cluster: _Cluster, distances: Distances, total: int
) -> dict[str, complex]:
    """Lay out a cluster that meshes with no gear on the centre, except on crossed axes.

    It lies across the radius, just far enough out to clear the suns and `total` clusters like it.
    """
    first, *others = cluster.axes
    row = {first: 0j, **triangulate(first, others, distances)}
    middle = sum(row.values()) / len(row)

    cluster_radius = 0.0
    sun_radius = 0.0
    for gear in geometry.stage.gears:
        axis = geometry.train.mechanism.axes.of_gear[gear]
        tip_radius = at_least(geometry.gears[gear].tip_radius, 0.0)
        if axis in row:
            cluster_radius = max(cluster_radius, abs(row[axis] - middle) + tip_radius)
        elif axis == centre and geometry.gears[gear].side > 0:
            sun_radius = max(sun_radius, tip_radius)

    clear_of_neighbours = cluster_radius / math.sin(math.pi / max(total, 2))
    orbit = max(sun_radius + cluster_radius, clear_of_neighbours)
    return {axis: orbit + (point - middle) * 1j for axis, point in row.items()}


def _as_planets(
    train: Train, carrier: str, centre: str, cluster: _Cluster, meshes: Sequence[str]
) -> Planets:
    """A cluster in the form that the spacing test takes. It may also be a row of fixed shafts."""
    axes = set(cluster.axes)
    own_meshes = []
    own_gears = []
    links: list[str] = []
    for mesh in meshes:
        for gear in train.meshes[mesh].gears:
            if train.mechanism.axes.of_gear[gear] in axes:
                own_meshes.append(mesh)
                own_gears.append(gear)
                links += train.mechanism.bearings.path(train.gears[gear].link, carrier)
    angles = None
    for link in links:
        given = train.links[link].angles
        if given and len(given) == cluster.count:
            angles = tuple(given)
    return Planets(
        links=tuple(dict.fromkeys(links)),
        carrier=carrier,
        centre=centre,
        count=cluster.count,
        gears=tuple(dict.fromkeys(own_gears)),
        meshes=tuple(dict.fromkeys(own_meshes)),
        riders=tuple(dict.fromkeys(links)),
        angles=angles,
    )


def _given_angles(geometry: StageGeometry, planets: Planets) -> list[Fraction] | None:
    """The train's own angles. One that is within the tolerance goes to the place that assembles."""
    given = given_angles(geometry, planets)
    if given is None:
        return None
    turns = []
    for angle in given:
        degrees = angle.nearest if angle.assembles else angle.given
        turns.append(Fraction(degrees) / 360)
    return turns


def _nearest_that_assemble(
    geometry: StageGeometry, planets: Planets, equal_angles: list[Fraction], total: int
) -> list[Fraction]:
    """The angles nearest to equal ones at which the teeth go into mesh."""
    if total == 1:
        return equal_angles
    available = int(positions(geometry, planets))
    if available < total:
        # Either any angle will do, or there are too few places for any choice to help.
        return equal_angles
    first = Fraction(round(equal_angles[0] * available), available)
    steps = places(available, len(equal_angles))
    assert steps is not None
    return [first + step for step in steps]
