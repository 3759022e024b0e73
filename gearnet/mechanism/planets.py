"""The planets of a train, and the planetary sets that they form.

A planet is a link whose axis differs from its carrier's own. A sleeve on a planet is one too.
Stars are planets whose carrier does not turn. They stand round a central axis: either there are
several copies, or one gear lies between a sun and a ring. A single layshaft is not a star.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from gearnet.algebra.partition import Partition
from gearnet.mechanism.axes import Axes
from gearnet.mechanism.bearings import Bearings
from gearnet.mechanism.circuits import Circuit
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS


@dataclass(frozen=True)
class Planet:
    """Where a planet stands."""

    carrier: str
    """The link that holds its axis. For a star, this is the frame."""
    centre: str
    """The axis that it stands round."""
    count: int
    """How many copies of it one carrier has."""


@dataclass(frozen=True)
class PlanetarySet:
    """The meshes that are joined through one carrier's planets."""

    carrier: str
    planets: tuple[str, ...]
    meshes: tuple[str, ...]


def axis_carriers(train: Description, bearings: Bearings, axes: Axes) -> dict[str, str]:
    """For each link, the link that holds its axis: its parent, unless it is a sleeve."""
    carriers: dict[str, str] = {}
    for link in list(bearings.depth)[1:]:
        parent = bearings.parent[link]
        if train.turns(parent) and axes.of_link[link] == axes.of_link[parent]:
            carriers[link] = carriers[parent]
        else:
            carriers[link] = parent
    return carriers


def find_planets(
    train: Description, bearings: Bearings, axes: Axes, carriers: Mapping[str, str]
) -> dict[str, Planet]:
    """The planets by link, in the order of the links."""
    star_centres = _star_centres(train, bearings, axes, carriers)
    planets = {}
    for link in train.links:
        if not train.turns(link):
            continue
        carrier = carriers[link]
        count = bearings.copies[link] // bearings.copies[carrier]
        if train.turns(carrier):
            planets[link] = Planet(carrier, axes.of_link[carrier], count)
        elif axes.of_link[link] in star_centres:
            planets[link] = Planet(carrier, star_centres[axes.of_link[link]], count)
    return planets


def _star_centres(
    train: Description, bearings: Bearings, axes: Axes, carriers: Mapping[str, str]
) -> dict[str, str]:
    """For the axis of each star, the axis that it stands round."""
    centres: dict[str, str] = {}
    meshed_stars: Partition[str] = Partition()
    repeated_axes = set()
    mates: dict[tuple[str, str], set[bool]] = {}  # whether a gear's mates on an axis are internal
    for mesh in train.meshes.values():
        for gear, mate in (mesh.gears, mesh.gears[::-1]):
            link = train.gears[gear].link
            if not train.turns(link) or train.turns(carriers[link]):
                continue
            axis, mate_axis = axes.of_link[link], axes.of_gear[mate]
            copies = bearings.copies[link]
            if copies > bearings.copies[carriers[link]]:
                repeated_axes.add(axis)
                mate_link = train.gears[mate].link
                if bearings.copies[mate_link] < copies and train.gears[mate].teeth:
                    centres.setdefault(axis, mate_axis)
                elif mate_link in carriers and carriers[mate_link] == carriers[link]:
                    meshed_stars.join((axis, mate_axis))
            elif KINDS[mesh.kind].cylindrical:
                sides = mates.setdefault((gear, mate_axis), set())
                sides.add(train.gears[mate].internal)
                if len(sides) == 2:
                    centres.setdefault(axis, mate_axis)
    # A star that meshes only with other stars stands round the same axis as they do.
    centre_of_row = {meshed_stars[axis]: centre for axis, centre in centres.items()}
    for axis in repeated_axes - centres.keys():
        if meshed_stars[axis] in centre_of_row:
            centres[axis] = centre_of_row[meshed_stars[axis]]
    return centres


def find_sets(
    bearings: Bearings, circuits: Mapping[str, Circuit], planets: Mapping[str, Planet]
) -> tuple[PlanetarySet, ...]:
    """The planetary sets, in the order of their first meshes."""
    joined: Partition[str] = Partition()
    planets_of_mesh: dict[str, list[str]] = {}
    for name, circuit in circuits.items():
        carrier = bearings.body[circuit.carrier]
        own = []
        for link in circuit.ends:
            if link in planets and bearings.body[planets[link].carrier] == carrier:
                own.append(link)
        if own:
            planets_of_mesh[name] = own
            joined.join(own)
    meshes_of_set: dict[str, list[str]] = {}
    for name, own in planets_of_mesh.items():
        meshes_of_set.setdefault(joined[own[0]], []).append(name)
    sets = []
    for meshes in meshes_of_set.values():
        members = dict.fromkeys(planet for name in meshes for planet in planets_of_mesh[name])
        sets.append(PlanetarySet(circuits[meshes[0]].carrier, tuple(members), tuple(meshes)))
    return tuple(sets)
