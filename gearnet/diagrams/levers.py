"""The lever analogy: where each member stands on a line that their speeds keep straight.

Adding one speed to every member of a planetary set, a fixed one included, leaves its meshes
satisfied. So if the set has two freedoms, its speeds are a + b·x, where x is a member's place on
the lever. Any one motion in which the members differ therefore gives their places.

1. Each set's mesh equations are written for its members. Coupled links are one member. The frame
   is a member too, and each set has its own, so that two sets are not joined merely by the frame.
2. Sets are merged as long as the compound keeps two freedoms, as those of a Simpson gearbox do.
3. The planets are left off the lever, unless something other than their own meshes uses them.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

from gearnet.algebra.elimination import eliminate
from gearnet.algebra.partition import Partition
from gearnet.mechanism.planets import PlanetarySet
from gearnet.model.parts import FRAME
from gearnet.train.rows import mesh_row
from gearnet.train.train import Train

_FEWEST_NODES = 3
"""Any two speeds lie on a straight line, so a shorter lever would say nothing."""


@dataclass(frozen=True)
class Node:
    """One member of a lever."""

    links: tuple[str, ...]
    """The links that couplings make into this member, or the frame alone."""
    place: Fraction
    """From the first node, in units of the lever's least spacing."""

    @property
    def link(self) -> str:
        return self.links[0]


@dataclass(frozen=True)
class Lever:
    """One planetary set, or a compound of sets that has two freedoms."""

    nodes: tuple[Node, ...]
    """In order of place."""
    meshes: tuple[str, ...]


class _LeverUnknown(NamedTuple):
    """One unknown in the equations of a set."""

    links: tuple[str, ...]
    owner: str = ""
    """For the frame, the first mesh of the set to which this copy of it belongs."""


@dataclass(frozen=True)
class _Equations:
    """The mesh equations of one or more sets."""

    meshes: tuple[str, ...]
    rows: tuple[dict[_LeverUnknown, int], ...]
    members: tuple[_LeverUnknown, ...]
    """Those that are shown on the lever."""

    def places(self) -> dict[_LeverUnknown, Fraction] | None:
        """A motion in which the members differ; None unless there are exactly two freedoms."""
        echelon = eliminate(self.rows)
        free = []
        for row in self.rows:
            for member in row:
                if member not in echelon.pivots and member not in free:
                    free.append(member)
        if len(free) != 2:
            return None
        for moved in free:
            motion = echelon.evaluate({moved: Fraction(1)})
            places = {member: motion.get(member, Fraction(0)) for member in self.members}
            if len(set(places.values())) > 1:
                return places
        return None


def levers(train: Train, open_meshes: Collection[str] = ()) -> list[Lever]:
    """One lever for each set, or for each compound of sets that keeps two freedoms.

    >>> import gearnet
    >>> [(node.link, str(node.place)) for node in levers(gearnet.load("2kh"))[0].nodes]
    [('sun', '0'), ('carrier', '17/4'), ('ring', '21/4')]
    """
    shaft_of = _coupled_links(train)
    sets = []
    for planetary_set in _sets_with_a_carrier(train):
        meshes = tuple(mesh for mesh in planetary_set.meshes if mesh not in open_meshes)
        carrier = planetary_set.carrier
        if not meshes or not _has_absolute_speed(train, carrier):
            continue
        equations = _equations(train, planetary_set, meshes, shaft_of)
        if equations.places():
            sets.append(equations)
    return [_lever(each) for each in _merged(sets) if len(each.members) >= _FEWEST_NODES]


def _sets_with_a_carrier(train: Train) -> list[PlanetarySet]:
    """The planetary sets, and each strain-wave mesh, which has a carrier but no planet."""
    sets = list(train.mechanism.sets)
    in_a_set: set[str] = set()
    for planetary_set in sets:
        in_a_set.update(planetary_set.meshes)
    for mesh, circuit in train.circuits.items():
        if mesh not in in_a_set and train.turns(circuit.carrier):
            sets.append(PlanetarySet(circuit.carrier, planets=(), meshes=(mesh,)))
    order = list(train.meshes)
    return sorted(sets, key=lambda planetary_set: order.index(planetary_set.meshes[0]))


def _coupled_links(train: Train) -> dict[str, tuple[str, ...]]:
    """For each link, all the links that couplings give the same speed."""
    coupled: Partition[str] = Partition()
    for first, second in train.couplings.values():
        if train.mechanism.relative(first, second) == {first: 1, second: -1}:
            coupled.join((first, second))
    return coupled.groups(train.links)


def _has_absolute_speed(train: Train, link: str) -> bool:
    """Whether a link's speed is a turning in the frame, and not one in a tilted or sliding link."""
    if link == FRAME:
        return True
    return train.turns(link) and train.mechanism.relative(link, FRAME) == {link: 1}


def _equations(
    train: Train,
    planetary_set: PlanetarySet,
    meshes: tuple[str, ...],
    shaft_of: dict[str, tuple[str, ...]],
) -> _Equations:
    member_of = {link: _LeverUnknown(shaft) for link, shaft in shaft_of.items()}
    frame = member_of[FRAME] = _LeverUnknown((FRAME,), owner=meshes[0])

    rows = []
    for mesh in meshes:
        row = {frame: 0}
        for link, weight in mesh_row(train, train.mechanism, mesh).terms.items():
            row[member_of[link]] = row.get(member_of[link], 0) + weight
            if _has_absolute_speed(train, link):
                row[frame] -= weight  # the speed is measured from the frame
        rows.append({member: weight for member, weight in row.items() if weight})

    members = []
    for link in _shown_links(train, planetary_set, meshes):
        member = member_of[link]
        if member not in members and any(member in row for row in rows):
            members.append(member)
    return _Equations(meshes, tuple(rows), tuple(members))


def _shown_links(train: Train, planetary_set: PlanetarySet, meshes: Sequence[str]) -> list[str]:
    """The central links of a set, and any planet whose speed matters outside it."""
    ends: list[str] = []
    for mesh in meshes:
        ends += train.circuits[mesh].ends
    links = []
    for link in dict.fromkeys([*ends, planetary_set.carrier]):
        if _has_absolute_speed(train, link):
            links.append(link)

    hidden = set(planetary_set.planets) - _links_in_use(train, planetary_set)
    central = [link for link in links if link not in planetary_set.planets]
    if len(central) < _FEWEST_NODES:
        # The motion is taken off a planet, as in a cycloidal drive. That one has a single mesh.
        hidden = {planet for planet in hidden if ends.count(planet) > 1}
    return [link for link in links if link not in hidden]


def _links_in_use(train: Train, planetary_set: PlanetarySet) -> set[str | None]:
    """The links that are named by anything but the meshes of one set."""
    used = {train.input, train.output, *train.motors}
    for pair in (*train.couplings.values(), *train.clutches.values()):
        used.update(pair)
    for freewheel in train.freewheels.values():
        used.update(freewheel.links)
    for variator in train.variators.values():
        used.update(variator.links)
    for case in train.cases.values():
        used.update(case.ports)
    for mesh, circuit in train.circuits.items():
        if mesh not in planetary_set.meshes:
            used.update(circuit.links)
    return used


def _merged(sets: list[_Equations]) -> list[_Equations]:
    """The sets, joined into compounds wherever that leaves two freedoms."""
    if len(sets) > 2:
        # Three sets can have two freedoms together though no two of them have.
        whole = _compound(sets)
        if whole.places():
            return [whole]
    for first, second in combinations(range(len(sets)), 2):
        shared = set(sets[first].members) & set(sets[second].members)
        compound = _compound([sets[first], sets[second]])
        if len(shared) > 1 and compound.places():
            fewer = list(sets)
            fewer[first] = compound
            del fewer[second]
            return _merged(fewer)
    return sets


def _compound(sets: Sequence[_Equations]) -> _Equations:
    meshes: list[str] = []
    rows: list[dict[_LeverUnknown, int]] = []
    members: list[_LeverUnknown] = []
    for equations in sets:
        meshes += equations.meshes
        rows += equations.rows
        members += equations.members
    return _Equations(tuple(meshes), tuple(rows), tuple(dict.fromkeys(members)))


def _lever(equations: _Equations) -> Lever:
    """The lever starts at whichever of its two ends the train names first."""
    places = equations.places()
    assert places is not None
    marks = sorted(set(places.values()))
    least_spacing = min(high - low for low, high in pairwise(marks))
    start = next(place for place in places.values() if place in (marks[0], marks[-1]))
    nodes = []
    for member, place in places.items():
        node = Node(member.links, abs(place - start) / least_spacing)
        if node not in nodes:
            nodes.append(node)
    nodes.sort(key=lambda node: node.place)
    return Lever(tuple(nodes), equations.meshes)
