"""The resolved mechanism."""

from collections.abc import Mapping
from functools import cached_property

from gearnet.errors import InputError, listed
from gearnet.frozen import FrozenDict
from gearnet.mechanism.axes import Axes
from gearnet.mechanism.bearings import Bearings, Path
from gearnet.mechanism.carriers import mesh_carriers
from gearnet.mechanism.circuits import Circuit, Form, loop_of_links, require_signs
from gearnet.mechanism.directions import Directions
from gearnet.mechanism.planets import Planet, PlanetarySet, axis_carriers, find_planets, find_sets
from gearnet.mechanism.riders import read_riders
from gearnet.model.description import Description
from gearnet.model.parts import FRAME
from gearnet.notes import Note


class Mechanism:
    """The axes, carriers, planets and sets of a train. They stay when its tooth counts change."""

    def __init__(self, train: Description) -> None:
        self._train = train
        self.bearings = bearings = Bearings(train)
        readings = read_riders(train, bearings)
        self._assumed_planets = readings.assumed
        carriers = mesh_carriers(train, bearings, readings.sleeves)
        ends = {mesh: train.mesh_links(mesh) for mesh in carriers}
        paths = {}
        for mesh, (first, second) in ends.items():
            carrier = carriers[mesh]
            paths[mesh] = bearings.path(first, carrier), bearings.path(second, carrier)
        self.axes = Axes(train, bearings, readings, carriers, paths)
        self.directions = Directions(train, bearings, self.axes)
        require_signs(train, bearings, carriers, paths)

        self.base = {link: self._base(link) for link in train.links}
        """For each link, the link whose speed adds to that of its own bearing, if any."""
        circuits = {}
        for mesh, carrier in carriers.items():
            circuits[mesh] = self._circuit(mesh, ends[mesh], carrier, paths[mesh])
        self.circuits: Mapping[str, Circuit] = FrozenDict(circuits)
        self._require_variators_on_fixed_axes()

    @cached_property
    def axis_carriers(self) -> Mapping[str, str]:
        """For each link, the link that holds its axis: its parent, unless it is a sleeve."""
        return axis_carriers(self._train, self.bearings, self.axes)

    @cached_property
    def planets(self) -> Mapping[str, Planet]:
        """The links that are planets or stars."""
        return find_planets(self._train, self.bearings, self.axes, self.axis_carriers)

    @cached_property
    def sets(self) -> tuple[PlanetarySet, ...]:
        """The planetary sets, those of stars included."""
        return find_sets(self.bearings, self.circuits, self.planets)

    def is_sleeve(self, link: str) -> bool:
        """Whether a link turns about the axis of its parent, as a loose gear does."""
        return link != FRAME and self.axis_carriers[link] != self.bearings.parent[link]

    def orbits(self, link: str) -> bool:
        """Whether a turning carrier takes the axis of a link round with it. A star's stays put."""
        while link != FRAME:
            link = self.axis_carriers[link]
            if self._train.turns(link):
                return True
        return False

    def relative(self, link: str, reference: str) -> Form:
        """The speed of `link` relative to `reference`, in terms of link speeds."""
        return self._form(self.bearings.path(link, reference))

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """The readings that were chosen where the description allows two."""
        planets_of_parent: dict[str, list[str]] = {}
        for planet in self._assumed_planets:
            planets_of_parent.setdefault(self.bearings.parent[planet], []).append(planet)
        if not planets_of_parent:
            return ()
        taken = [f"{listed(links)} on {parent}" for parent, links in planets_of_parent.items()]
        first = self._assumed_planets[0]
        note = (
            f"Taken as planets: {listed(taken)}. If {first} is instead a sleeve that turns round "
            f'its shaft, give it coaxial = "{self.bearings.parent[first]}". A `count` above 1, or '
            "`carrier` on a mesh, confirms a planet."
        )
        return (Note(note, "mechanism"),)

    def _base(self, name: str) -> str | None:
        links = self._train.links
        link = links[name]
        if link.on == FRAME or name in self.directions.tilted:
            return None
        return link.on if links[link.on].slides == link.slides else None

    def _form(self, path: Path) -> Form:
        """The sum of the bearing speeds along a path. Each is its link's speed less its base's."""
        form: Form = {}
        for link, sign in path.items():
            form[link] = form.get(link, 0) + sign
            base = self.base[link]
            if base is not None:
                form[base] = form.get(base, 0) - sign
        if 0 in form.values():
            return {link: weight for link, weight in form.items() if weight}
        return form

    def _circuit(
        self, mesh: str, ends: tuple[str, str], carrier: str, paths: tuple[Path, Path]
    ) -> Circuit:
        first, second = ends
        copies = self.bearings.copies
        return Circuit(
            carrier=carrier,
            sign=self._train.mesh_sign(mesh),
            links=loop_of_links(self.bearings, first, second),
            ends=ends,
            rolling=(self._form(paths[0]), self._form(paths[1])),
            copies=max(copies[first], copies[second]),
        )

    def _require_variators_on_fixed_axes(self) -> None:
        for name, variator in self._train.variators.items():
            for link in variator.links:
                if not self._train.turns(link) or self.orbits(link):
                    raise InputError(
                        f"variator {name} names {link}, which does not turn about a fixed axis. "
                        "Name two shafts.",
                        ("variators", name, "links"),
                    )
