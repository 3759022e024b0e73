"""The planets of the mechanism, gathered into the groups that are repeated round a carrier."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from fractions import Fraction

from gearnet.algebra.partition import Partition
from gearnet.model.parts import FRAME
from gearnet.train.train import Train


@dataclass(frozen=True)
class Planets:
    """Planets that mesh with each other or share a pin, and are repeated round an axis together."""

    links: tuple[str, ...]
    carrier: str
    centre: str
    """The axis that they are spaced round."""
    count: int
    gears: tuple[str, ...]
    """Their gears that mesh in this carrier."""
    meshes: tuple[str, ...]
    riders: tuple[str, ...]
    """The links themselves, and any that ride on them."""
    angles: tuple[Fraction, ...] | None = None
    """Where the train says that the copies stand, in degrees."""
    listed_gears: tuple[str, ...] = ()
    """If the copies are listed one by one, the gears of them all."""


def is_carried_by(train: Train, mesh: str, carrier: str) -> bool:
    """Whether a mesh's axes stand still in a link. Coupled links count as one."""
    own = train.circuits[mesh].carrier
    body = train.mechanism.bearings.body
    return own == carrier or body[own] == body[carrier]


def planet_groups(train: Train) -> list[Planets]:
    """The groups of planets. Planets that are listed one by one count as copies of the first."""
    mechanism = train.mechanism
    together: Partition[str] = Partition()
    for planetary_set in mechanism.sets:
        together.join(planetary_set.planets)
    first_on_pin: dict[tuple[str, str], str] = {}
    for link, planet in mechanism.planets.items():
        pin = planet.carrier, mechanism.axes.of_link[link]
        together.join((first_on_pin.setdefault(pin, link), link))
    members_of_group = defaultdict(list)
    for link in mechanism.planets:
        members_of_group[together[link]].append(link)

    meshes_of_link = _meshes_of_planets(train)
    copies_of_shape: dict[Hashable, list[Planets]] = defaultdict(list)
    for members in members_of_group.values():
        meshes = dict.fromkeys(mesh for link in members for mesh in meshes_of_link[link])
        group = _group(train, tuple(members), tuple(meshes))
        if group.gears:
            copies_of_shape[_shape(train, group)].append(group)
    return [_merged(copies) for copies in copies_of_shape.values()]


def _meshes_of_planets(train: Train) -> dict[str, list[str]]:
    """For each planet, the meshes of its own gears and of the gears that ride on it."""
    bearings = train.mechanism.bearings
    meshes = defaultdict(list)
    for name, circuit in train.circuits.items():
        for end in circuit.ends:
            for link in bearings.path(end, FRAME):
                if link in train.mechanism.planets:
                    meshes[link].append(name)
    return meshes


def _group(train: Train, members: tuple[str, ...], meshes: tuple[str, ...]) -> Planets:
    bearings = train.mechanism.bearings
    planets = [train.mechanism.planets[link] for link in members]
    carrier = planets[0].carrier
    meshes = tuple(
        mesh
        for mesh in meshes
        if bearings.depth[train.circuits[mesh].carrier] >= bearings.depth[carrier]
        or is_carried_by(train, mesh, carrier)
    )
    own_links = set(members)
    gears: dict[str, None] = {}
    riders = dict.fromkeys(members)
    for mesh in meshes:
        if is_carried_by(train, mesh, carrier):
            for gear in train.meshes[mesh].gears:
                if train.gears[gear].link in own_links:
                    gears[gear] = None
        for link in train.circuits[mesh].links:
            if not own_links.isdisjoint(bearings.path(link, FRAME)):
                riders[link] = None
    count = max(planet.count for planet in planets)
    given = (train.links[link].angles for link in members)
    angles = next((tuple(each) for each in given if each and len(each) == count), None)
    return Planets(
        members, carrier, planets[0].centre, count, tuple(gears), meshes, tuple(riders), angles
    )


def _shape(train: Train, group: Planets) -> Hashable:
    """What two copies have in common: the same teeth, in mesh with the very same other gears."""
    pairs = []
    for mesh in group.meshes:
        pair = []
        for gear in train.meshes[mesh].gears:
            if gear in group.gears:
                pair.append(("teeth", str(train.gears[gear].signed_teeth)))
            else:
                pair.append(("gear", gear))
        pairs.append(tuple(sorted(pair)))
    return group.carrier, tuple(sorted(pairs))


def _merged(copies: list[Planets]) -> Planets:
    if len(copies) == 1:
        return copies[0]
    count = sum(copy.count for copy in copies)
    angles = tuple(angle for copy in copies for angle in copy.angles or ())
    gears = tuple(gear for copy in copies for gear in copy.gears)
    if len(angles) != count:
        return replace(copies[0], count=count, angles=None, listed_gears=gears)
    return replace(copies[0], count=count, angles=angles, listed_gears=gears)
