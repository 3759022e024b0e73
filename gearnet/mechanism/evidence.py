"""What the meshes of a rider say about it. A rider is a link that is `on` a turning link."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.mechanism.bearings import Bearings
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME, Mesh


class RiderMesh(NamedTuple):
    """One mesh, as seen from a rider."""

    name: str
    mesh: Mesh
    gear: str
    mate_gear: str
    mate: str
    """The link of the other gear."""
    outside: bool
    """Whether the mate neither is the rider's parent nor rides on it."""


class Evidence:
    """The contacts of each rider, and the evidence that it is a planet."""

    def __init__(self, train: Description, bearings: Bearings, riders: Collection[str]) -> None:
        self._train = train
        self._parent = bearings.parent
        self.contacts: dict[str, list[RiderMesh]] = {rider: [] for rider in riders}
        for name, mesh in train.meshes.items():
            first, second = mesh.gears
            for gear, mate_gear in ((first, second), (second, first)):
                link = train.gears[gear].link
                if link in self.contacts:
                    mate = train.gears[mate_gear].link
                    outside = not bearings.holds(self._parent[link], mate)
                    self.contacts[link].append(
                        RiderMesh(name, mesh, gear, mate_gear, mate, outside)
                    )

    def proof_of_planet(self, rider: str) -> str | None:
        """A key of the description that only a planet can have, if the rider has one."""
        link = self._train.links[rider]
        if link.count > 1:
            return f"it has count = {link.count}"
        if link.tilted:
            return "it is tilted"
        return None

    def mesh_evidence(self, rider: str) -> str | None:
        """What its meshes do that those of a sleeve would not, if anything."""
        has_sun = has_ring = False
        bevel_signs: dict[str, int] = {}
        for contact in self.contacts[rider]:
            mesh = contact.mesh
            kind = KINDS[mesh.kind]
            if (
                kind.eccentric
                and self.is_ring(contact)
                and mesh.carrier in (None, self._parent[rider])
            ):
                return f"it is the inner gear of a {mesh.kind} mesh"
            if contact.outside and mesh.carrier == self._parent[rider] and not kind.flexible:
                return f"its mesh with {contact.mate_gear} is carried by {mesh.carrier}"
            if contact.mate == FRAME:
                return f"it meshes with the fixed gear {contact.mate_gear}"
            if kind.angled and contact.outside and mesh.sign:
                if bevel_signs.setdefault(contact.gear, mesh.sign) != mesh.sign:
                    return "it meshes with two side gears"
            has_sun = has_sun or self._is_sun(contact)
            has_ring = has_ring or self.is_ring(contact)
        if has_ring and (has_sun or self.lone_sun(rider)):
            return "it meshes with both a sun and a ring"
        if rider in self._chained_planets:
            return "it lies in a row of gears from a sun to a ring"
        return None

    def is_ring(self, contact: RiderMesh) -> bool:
        """Whether the rider's gear runs inside its mate."""
        return self._train.gears[contact.mate_gear].internal

    def _is_external(self, contact: RiderMesh) -> bool:
        """Whether both gears have external teeth, on parallel axes."""
        gears = self._train.gears
        if gears[contact.gear].internal or gears[contact.mate_gear].internal:
            return False
        return KINDS[contact.mesh.kind].cylindrical

    def _is_sun(self, contact: RiderMesh) -> bool:
        return contact.outside and self._is_external(contact)

    def is_sibling(self, rider: str, contact: RiderMesh) -> bool:
        """Whether the mate rides on the same link."""
        return contact.mate in self.contacts and self._parent[contact.mate] == self._parent[rider]

    def lone_sun(self, rider: str) -> str | None:
        """The sun of a rider that has only two mates: a ring, and a sibling with no other mesh."""
        contacts = self.contacts[rider]
        if len(contacts) != 2 or not any(map(self.is_ring, contacts)):
            return None
        for contact in contacts:
            if self.is_sibling(rider, contact) and self._is_external(contact):
                if len(self.contacts[contact.mate]) == 1:
                    return contact.mate
        return None

    def stands_among_copies(self, rider: str, gear: str) -> bool:
        """Whether a rider is single, and its gear meshes only with links that have copies."""
        links = self._train.links
        mates = [contact.mate for contact in self.contacts[rider] if contact.gear == gear]
        if links[rider].count > 1 or FRAME in mates:
            return False
        return all(links[mate].count > 1 for mate in mates)

    @cached_property
    def _chained_planets(self) -> set[str]:
        """The riders whose gears mesh in a row from a sun to a ring, as meshed planets do."""
        row_of_gear: Partition[str] = Partition()
        for rider, contacts in self.contacts.items():
            for contact in contacts:
                if self.is_sibling(rider, contact) and self._is_external(contact):
                    row_of_gear.join((contact.gear, contact.mate_gear))

        rows_with_a_sun = set()
        rows_with_a_ring = set()
        riders_of_row: dict[str, set[str]] = {}
        for rider, contacts in self.contacts.items():
            for contact in contacts:
                row = row_of_gear[contact.gear]
                riders_of_row.setdefault(row, set()).add(rider)
                if self._is_sun(contact):
                    rows_with_a_sun.add(row)
                if self.is_ring(contact):
                    rows_with_a_ring.add(row)

        chained: set[str] = set()
        for row in rows_with_a_sun & rows_with_a_ring:
            chained |= riders_of_row[row]
        return chained
