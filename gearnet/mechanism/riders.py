"""Planet or sleeve? This decides it for each *rider*: a link that is `on` a turning link.

`on` only says where a bearing is. The rider may be a planet, whose axis the parent takes round,
or a sleeve on the parent's own axis, as a loose gear is. The two have different equations.

The method keeps groups of coaxial links, and pairs that cannot be coaxial: the two links of a
mesh, and a planet and its parent. A rider is decided once it is in its parent's group, or is kept
out of it. Evidence is added from the strongest to the weakest:

1. `coaxial` and `carrier` in the description.
2. A `count` above 1, or `tilted`, makes a planet.
3. So do the meshes of a planet, such as one with a sun and one with a ring.
4. A clutch, freewheel or coupling puts its two links on one axis.
5. A rider that could not be a planet is a sleeve.
6. Any other rider is taken as a planet. If that changes an equation, a note says so.

Every new planet tells more. Its suns and rings must lie on its carrier's axis, and so must each
bearing between them and the carrier. That is how a sun `on` another shaft is found to be a sleeve.
"""

from typing import NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.errors import InputError
from gearnet.mechanism.axis_groups import AxisGroups
from gearnet.mechanism.bearings import Bearings
from gearnet.mechanism.evidence import Evidence, RiderMesh
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME


class Readings(NamedTuple):
    """The riders by their reading. One that is in neither list affects no equation."""

    sleeves: list[str]
    planets: list[str]
    assumed: list[str]
    """The planets that could have been sleeves."""


def read_riders(train: Description, bearings: Bearings) -> Readings:
    """Decide each rider. The result does not depend on the order of the parts."""
    links = train.links
    riders = []
    for name, link in links.items():
        if link.on != FRAME and not link.slides and not links[link.on].slides:
            riders.append(name)
    evidence = Evidence(train, bearings, riders)
    if all(_is_plainly_a_planet(train, evidence, rider) for rider in riders):
        if not any(link.coaxial for link in links.values()):
            return Readings([], riders, [])  # as in most trains, there is nothing to weigh
    return _Reader(train, bearings, evidence).read()


def _is_plainly_a_planet(train: Description, evidence: Evidence, rider: str) -> bool:
    parent = train.links[rider].on
    if train.links[parent].on != FRAME:
        return False
    for contact in evidence.contacts[rider]:
        if contact.mesh.carrier not in (None, parent):
            return False
    return bool(evidence.proof_of_planet(rider) or evidence.mesh_evidence(rider))


class _Reader:
    """The steps of the method."""

    def __init__(self, train: Description, bearings: Bearings, evidence: Evidence) -> None:
        self._train = train
        self._bearings = bearings
        self._parent = bearings.parent
        self._evidence = evidence
        self._riders = sorted(evidence.contacts, key=lambda rider: (bearings.depth[rider], rider))
        self._groups: AxisGroups[str] = AxisGroups(Partition())
        self._children: dict[str, list[str]] = {rider: [] for rider in self._riders}
        for rider in self._riders:
            self._children.setdefault(self._parent[rider], []).append(rider)

    def read(self) -> Readings:
        self._use_meshes_and_declarations()  # step 1
        self._use_proofs_of_planets()  # step 2
        self._centre_suns_and_rings()
        self._use_mesh_evidence()  # step 3
        self._centre_suns_and_rings()
        self._centre_sibling_suns_and_rings()
        self._use_joints()  # step 4
        self._centre_suns_and_rings()
        self._rule_out_planets()  # step 5
        self._centre_suns_and_rings()
        assumed = self._assume_planets()  # step 6, which centres each planet's mates as it goes
        sleeves = [rider for rider in self._riders if self._is_sleeve(rider)]
        planets = [rider for rider in self._riders if self._is_planet(rider)]
        return Readings(sleeves, planets, assumed)

    def _use_meshes_and_declarations(self) -> None:
        train, bearings = self._train, self._bearings
        for name, mesh in train.meshes.items():
            ends = train.mesh_links(name)
            if FRAME not in ends and not KINDS[mesh.kind].flexible:
                self._groups.keep_apart(*ends)
            if mesh.carrier:
                for end in ends:
                    self._groups.join(bearings.turning(bearings.path(end, mesh.carrier)))
        for name, link in train.links.items():
            if link.coaxial:
                self._groups.join(self._between(name, link.coaxial))

    def _use_proofs_of_planets(self) -> None:
        for rider in self._riders:
            proof = self._evidence.proof_of_planet(rider)
            if proof is None:
                continue
            if self._is_sleeve(rider) and self._train.links[rider].coaxial:
                raise InputError(
                    f"link {rider} cannot be both a planet and a sleeve: `coaxial` makes it a "
                    f"sleeve on {self._parent[rider]}, but {proof}, which makes it a planet. "
                    "Remove one of the two. A sleeve has as many copies as its shaft, and needs no "
                    "`count`.",
                    ("links", rider, "coaxial"),
                )
            self._groups.keep_apart(rider, self._parent[rider])

    def _use_mesh_evidence(self) -> None:
        for rider in self._riders:
            behaviour = self._evidence.mesh_evidence(rider)
            if behaviour is not None and self._is_sleeve(rider):
                self._require_agreeing_carriers(rider, behaviour)
            if behaviour is None or not self._is_undecided(rider):
                continue
            if self._could_be_planet(rider):
                self._make_planet(rider)
            elif not self._is_planet(self._shaft(self._parent[rider])):
                # On a planet there is no conflict: a sleeve round it meshes as the planet does.
                parent = self._parent[rider]
                raise InputError(
                    f"link {rider} is not clearly a planet or a sleeve: {behaviour}, as a planet "
                    f"on {parent} does, but other meshes keep its mates off the axis of {parent}. "
                    f"Check each link's `on`. If {rider} is a sleeve, give it "
                    f'coaxial = "{parent}".',
                    ("links", rider, "on"),
                )

    def _centre_sibling_suns_and_rings(self) -> None:
        """Put a sun or ring on the carrier's axis where it too is `on` the carrier."""
        for rider in filter(self._is_planet, self._riders):
            for contact in self._evidence.contacts[rider]:
                if self._is_central_sibling(rider, contact):
                    self._groups.join_if_possible((contact.mate, self._parent[rider]))

    def _require_agreeing_carriers(self, sleeve: str, behaviour: str) -> None:
        """Refuse a `carrier` on one mesh that would silently change a planet's other meshes."""
        parent = self._parent[sleeve]
        if self._train.links[sleeve].coaxial or self._is_planet(self._shaft(parent)):
            return
        contacts = [contact for contact in self._evidence.contacts[sleeve] if contact.outside]
        if all(contact.mesh.carrier for contact in contacts):
            return
        for contact in contacts:
            if contact.mesh.carrier not in (None, parent):
                raise InputError(
                    f"mesh {contact.name} cannot be carried by {contact.mesh.carrier}: that makes "
                    f"{sleeve} a sleeve on {parent}, but {behaviour}, as a planet does. Remove "
                    f'`carrier`, or give {sleeve} coaxial = "{parent}".',
                    ("meshes", contact.name, "carrier"),
                )

    def _use_joints(self) -> None:
        train, bearings = self._train, self._bearings
        joints = [joint for joint in train.joints if FRAME not in joint.links]
        # Neighbours come first, because they show which links lie on a parent's axis.
        joints.sort(key=lambda joint: (not bearings.are_neighbours(*joint.links), joint.links))
        for joint in joints:
            first, second = joint.links
            if joint.kind == "coupling" and not bearings.are_neighbours(first, second):
                # Pins or an Oldham coupling can join two axes, so this alone shows nothing.
                if not (self._shows_sleeve(first, second) or self._shows_sleeve(second, first)):
                    continue
            self._groups.join_if_possible(self._between(first, second))

    def _shows_sleeve(self, rider: str, coupled: str) -> bool:
        """Whether a coupling to a link other than its parent shows a rider to be a sleeve."""
        contacts = self._evidence.contacts.get(rider)
        if contacts is None or any(map(self._evidence.is_ring, contacts)):
            return False  # a coupling is the usual way to take the spin off a planet in a ring
        return self._groups.are_coaxial(coupled, self._parent[rider])

    def _rule_out_planets(self) -> None:
        changed = True
        while changed:  # each new sleeve can rule out more planets
            changed = False
            for rider in self._riders:
                if self._is_undecided(rider) and not self._could_be_planet(rider):
                    self._groups.join((rider, self._parent[rider]))
                    changed = True

    def _assume_planets(self) -> list[str]:
        assumed = []
        # The deepest go first, so that a carrier `on` a shaft is decided by its own planets.
        for rider in sorted(self._riders, key=lambda rider: -self._bearings.depth[rider]):
            contacts = self._outside_contacts(rider)
            if not self._is_undecided(rider) or not contacts:
                continue
            if not self._could_be_planet(rider):
                self._groups.join((rider, self._parent[rider]))
                continue
            assumed.append(rider)
            rivals = [contact.mate for contact in contacts if self._is_rival(rider, contact)]
            if not rivals:
                self._make_planet(rider)
                continue
            # Both become planets, and the search for their mesh's carrier judges whether they can.
            for planet in (rider, *rivals):
                self._groups.keep_apart(planet, self._parent[planet])
        return assumed

    def _is_rival(self, rider: str, contact: RiderMesh) -> bool:
        """Whether a mate on another parent has just as good a claim to be the planet."""
        mate, depth = contact.mate, self._bearings.depth
        if not self._is_rider(mate):
            return False
        return depth[mate] == depth[rider] and not self._is_sleeve(mate)

    def _is_rider(self, link: str) -> bool:
        return link in self._evidence.contacts

    def _is_sleeve(self, rider: str) -> bool:
        return self._groups.are_coaxial(rider, self._parent[rider])

    def _is_planet(self, link: str) -> bool:
        if not self._is_rider(link):
            return False
        return not self._groups.can_join((link, self._parent[link]))

    def _is_undecided(self, rider: str) -> bool:
        return not self._is_sleeve(rider) and not self._is_planet(rider)

    def _shaft(self, link: str) -> str:
        """The link itself, or for a sleeve the shaft inside it."""
        while self._is_rider(link) and self._is_sleeve(link):
            link = self._parent[link]
        return link

    def _between(self, first: str, second: str) -> list[str]:
        """Two coaxial links and the bearings between them, which must all share their axis."""
        path = self._bearings.path(first, second)
        return [first, second, *self._bearings.turning(path)]

    def _outside_contacts(self, rider: str) -> list[RiderMesh]:
        """The meshes of a rider, and of the sleeves round it, with links beyond its parent."""
        contacts = []
        pending = [rider]
        while pending:
            link = pending.pop()
            pending += filter(self._is_sleeve, self._children[link])
            for contact in self._evidence.contacts[link]:
                if not self._bearings.holds(self._parent[rider], contact.mate):
                    contacts.append(contact)
        return contacts

    def _central_links(self, planet: str) -> list[str]:
        """The links that must lie on the carrier's axis for a planet to stay in mesh."""
        body, carrier = self._bearings.body, self._parent[planet]
        central = [carrier]
        for contact in self._outside_contacts(planet):
            mate = contact.mate
            if self._is_rider(mate) and body[self._parent[mate]] == body[carrier]:
                continue  # the mate rides on the other half of a carrier in two parts
            central += self._bearings.path(mate, carrier)
        return central

    def _could_be_planet(self, rider: str) -> bool:
        for contact in self._outside_contacts(rider):
            if self._train.gears[contact.mate_gear].teeth is None:
                return False  # no planet can stay in mesh with a rack
        central = self._central_links(rider)
        if any(self._groups.are_coaxial(rider, link) for link in central):
            return False
        return self._groups.can_join(central)

    def _make_planet(self, rider: str) -> None:
        self._groups.keep_apart(rider, self._parent[rider])
        self._groups.join(self._central_links(rider))

    def _centre_suns_and_rings(self) -> None:
        """Put the mates of each planet on its carrier's axis."""
        for planet in filter(self._is_planet, self._riders):
            self._groups.join_if_possible(self._central_links(planet))

    def _is_central_sibling(self, planet: str, contact: RiderMesh) -> bool:
        """Whether a planet's mate is a sun or a ring, although it too is `on` the carrier."""
        evidence = self._evidence
        if not evidence.is_sibling(planet, contact) or KINDS[contact.mesh.kind].wrapped:
            return False
        if evidence.is_ring(contact) or evidence.lone_sun(planet) == contact.mate:
            return True
        return evidence.stands_among_copies(contact.mate, contact.mate_gear)
