"""Which links and gears share an axis.

A gear's axis stands still in its mesh's carrier only if every bearing between the two lies on that
axis. So each mesh makes two groups of bearings coaxial, and needs the two groups to differ. That
much is certain. What is only likely, such as a gear being centred on its own link, is added
afterwards wherever no mesh forbids it. That second step can refuse nothing, and most speeds do not
depend on it, so it waits until an axis is first asked for.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.errors import InputError, listed
from gearnet.mechanism.axis_groups import AxisGroups
from gearnet.mechanism.bearings import Bearings
from gearnet.mechanism.circuits import MeshPaths
from gearnet.mechanism.riders import Readings
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME

Member = str | tuple[str]
"""What lies on an axis: a link by its name, or a gear as (name,), since the two may share names."""

_MOST_MISSING_TEETH = 4
"""How far profile shift commonly lets a ring differ from sun + 2 × planet."""


class _BearingsToCarrier(NamedTuple):
    """The bearings between one gear of a mesh and the mesh's carrier."""

    mesh: str
    gear: str
    bearings: list[str]


class Axes:
    """The axes of a train. Each is named by the first link that turns about it."""

    def __init__(
        self,
        train: Description,
        bearings: Bearings,
        readings: Readings,
        carriers: Mapping[str, str],
        paths: MeshPaths,
    ) -> None:
        self._train = train
        self._planets = readings.planets
        self._sorter = _Sorter(train, bearings, carriers, paths)
        self._sorter.join_certain(readings.sleeves)

    @cached_property
    def of_link(self) -> dict[str, str]:
        """The axis of each link's bearing."""
        return {link: self._names[self._axis[link]] for link in self._train.links}

    @cached_property
    def of_gear(self) -> dict[str, str]:
        """The axis of each gear. It differs from its link's where the gear is off centre."""
        return {gear: self._names[self._axis[gear,]] for gear in self._train.gears}

    @cached_property
    def _axis(self) -> Partition[Member]:
        return self._sorter.with_likely(self._planets)

    @cached_property
    def _names(self) -> dict[Member, str]:
        """The name of each axis, by its root."""
        names: dict[Member, str] = {}
        for link in self._train.links:
            names.setdefault(self._axis[link], link)
        for gear in self._train.gears:
            names.setdefault(self._axis[gear,], f"gear {gear}")
        return names


class _Sorter:
    """Sorts links and gears onto axes."""

    def __init__(
        self, train: Description, bearings: Bearings, carriers: Mapping[str, str], paths: MeshPaths
    ) -> None:
        self._train = train
        self._bearings = bearings
        self._carriers = carriers
        self._paths = paths
        self._axis: Partition[Member] = Partition()

    def join_certain(self, sleeves: list[str]) -> None:
        """Join what the meshes and the description make coaxial, and refuse what cannot be."""
        self._join_spans()
        self._require_two_axes_in_each_mesh()
        self._require_planets_off_centre()
        self._join_declared(sleeves)

    def _join_spans(self) -> None:
        links, gears = self._train.links, self._train.gears
        for name, mesh in self._train.meshes.items():
            for gear, path in zip(mesh.gears, self._paths[name], strict=True):
                between = self._bearings.turning(path)
                self._axis.join((*between, (gear,)))
                is_rack = gears[gear].teeth is None
                for link in between:
                    if links[link].slides != is_rack:
                        raise self._wrong_motion(name, gear, link)

    def _wrong_motion(self, mesh: str, gear: str, link: str) -> InputError:
        """The error for a turning bearing under a rack or nut, or a sliding one under a wheel."""
        if self._train.gears[gear].teeth is not None:
            return self._not_carried(mesh, f"{gear} does not simply turn in it")
        if link != self._train.gears[gear].link:
            return self._not_carried(mesh, f"{gear} does not simply slide in it")
        return InputError(
            f"mesh {mesh} needs {gear} to slide, but its link {link} turns. Give link {link} "
            "slides = true.",
            ("meshes", mesh),
        )

    def _spans(self) -> Iterator[_BearingsToCarrier]:
        for name, mesh in self._train.meshes.items():
            for gear, path in zip(mesh.gears, self._paths[name], strict=True):
                yield _BearingsToCarrier(name, gear, self._bearings.turning(path))

    def _mesh_on_one_axis(self) -> str | None:
        """A mesh whose two gears have come to lie on one axis, if there is one."""
        for name, mesh in self._train.meshes.items():
            first, second = mesh.gears
            if self._axis[first,] == self._axis[second,] and not KINDS[mesh.kind].eccentric:
                return name
        return None

    def _require_two_axes_in_each_mesh(self) -> None:
        mesh = self._mesh_on_one_axis()
        if mesh is not None:
            first, second = self._train.meshes[mesh].gears
            shared = self._axis[first,]
            spans = [span for span in self._spans() if self._axis[span.gear,] == shared]
            reason = f"{first} and {second} would then share one axis"
            raise self._not_carried(self._likeliest_fault(spans), reason)

    def _require_planets_off_centre(self) -> None:
        for name, link in self._train.links.items():
            if link.count > 1 and link.on != FRAME and self._axis[name] == self._axis[link.on]:
                spans = [span for span in self._spans() if name in span.bearings]
                reason = f"the planets {name} would lie on {link.on}'s axis"
                raise self._not_carried(self._likeliest_fault(spans), reason)

    def _likeliest_fault(self, spans: list[_BearingsToCarrier]) -> str:
        """The mesh to blame: one with a given carrier, or else the one with most bearings."""
        meshes = self._train.meshes
        worst = max(spans, key=lambda span: (bool(meshes[span.mesh].carrier), len(span.bearings)))
        return worst.mesh

    def _not_carried(self, mesh: str, reason: str) -> InputError:
        return InputError(
            f"mesh {mesh} cannot be carried by {self._carriers[mesh]}: {reason}. Both axes must "
            "stand still in the carrier, so check each link's `on`, or give `carrier`. For a "
            "shaft piloted in another, give `coaxial`.",
            ("meshes", mesh, "carrier"),
        )

    def _join_declared(self, sleeves: list[str]) -> None:
        declared = {name: link.coaxial for name, link in self._train.links.items() if link.coaxial}
        if not declared and not sleeves:
            return
        for pair in declared.items():
            self._axis.join(pair)
        for sleeve in sleeves:
            self._axis.join((sleeve, self._bearings.parent[sleeve]))
        mesh = self._mesh_on_one_axis()
        if mesh is None:
            return
        gear = self._train.meshes[mesh].gears[0]
        at_fault = [link for link in declared if self._axis[link] == self._axis[gear,]]
        if not at_fault:
            raise self._not_carried(mesh, "the sleeves would put both its gears on one axis")
        raise InputError(
            f"`coaxial` on link {listed(at_fault)} puts both gears of mesh {mesh} on one axis. "
            "Remove it, or name another link.",
            ("links", at_fault[0], "coaxial"),
        )

    def with_likely(self, planets: list[str]) -> Partition[Member]:
        """The certain axes, joined further wherever that is likely and no mesh forbids it."""
        groups = AxisGroups(self._axis.copy())
        for mesh in self._train.meshes.values():
            first_gear, second_gear = mesh.gears
            groups.keep_apart((first_gear,), (second_gear,))
        for planet in planets:
            groups.keep_apart(planet, self._bearings.parent[planet])
        for first, second in self._likely_pairs(groups.axis):
            if not groups.are_coaxial(first, second):
                groups.join_if_possible((first, second))
        return groups.axis

    def _likely_pairs(self, axis: Partition[Member]) -> Iterator[tuple[Member, Member]]:
        """Pairs that are coaxial unless a mesh keeps them apart, the likeliest first."""
        yield from self._gears_among_planets(axis)
        for name, gear in self._train.gears.items():
            if gear.link != FRAME:
                yield gear.link, (name,)
        parent = self._bearings.parent
        for joint in self._train.joints:
            first, second = joint.links
            if parent.get(first) == parent.get(second):
                yield first, second
        yield from self._suns_and_rings_of_single_stars()

    def _gears_among_planets(self, axis: Partition[Member]) -> Iterator[tuple[Member, Member]]:
        """A gear that meshes with all the copies of a link lies on the axis that they surround.

        Copies that mesh with copies surround the same axis.
        """
        train, copies = self._train, self._bearings.copies
        round_one_axis: Partition[Member] = Partition()
        for name, mesh in train.meshes.items():
            carrier = self._carriers[name]
            if all(copies[train.gears[gear].link] > copies[carrier] for gear in mesh.gears):
                round_one_axis.join(axis[gear,] for gear in mesh.gears)
        centres: dict[Member, Member] = {}
        for name, mesh in train.meshes.items():
            carrier = self._carriers[name]
            planet, single = mesh.gears
            if copies[train.gears[single].link] > copies[carrier]:
                planet, single = single, planet
            if copies[train.gears[planet].link] <= copies[carrier]:
                continue
            if copies[train.gears[single].link] > copies[carrier]:
                continue
            if KINDS[mesh.kind].wrapped or train.gears[single].teeth is None:
                continue
            centre: Member = carrier if train.turns(carrier) else (single,)
            yield centres.setdefault(round_one_axis[axis[planet,]], centre), (single,)

    def _suns_and_rings_of_single_stars(self) -> Iterator[tuple[Member, Member]]:
        """A gear between a sun and a ring on fixed axes, with the teeth of a planetary set."""
        train = self._train
        suns: dict[str, list[str]] = {}
        rings: dict[str, list[str]] = {}
        for name, mesh in train.meshes.items():
            if KINDS[mesh.kind].cylindrical and not train.turns(self._carriers[name]):
                for gear, mate in (mesh.gears, mesh.gears[::-1]):
                    mates = rings if train.gears[mate].internal else suns
                    mates.setdefault(gear, []).append(mate)
        for star in sorted(suns.keys() & rings.keys()):
            for sun in suns[star]:
                ring = rings[star][0]
                room = -train.gears[ring].signed_teeth - train.gears[sun].signed_teeth
                if abs(room - 2 * train.gears[star].signed_teeth) <= _MOST_MISSING_TEETH:
                    yield (sun,), (ring,)
