"""The planetary sets that a half section can show whole, and what each is joined to."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal

from gearnet.mechanism.planets import PlanetarySet
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

Form = Literal["parallel", "bevel", "skew", "flexible"]
"""How the planets' axes lie: along the main axis, out from it, or across it. A strain-wave gear
is "flexible", and has no planets."""


@dataclass(frozen=True)
class CentralMember:
    """A central gear of a stage, or else a planet that a clutch or coupling takes hold of."""

    link: str
    gear: str | None = None


@dataclass(frozen=True, eq=False)
class SetSection:
    """A set in half section. One link passes through it, between its inner and outer members."""

    form: Form
    axis: str
    through: str
    """The link that can be reached from both sides: the carrier, or a flexspline."""
    inner: tuple[CentralMember, ...]
    outer: tuple[CentralMember, ...]
    """For bevel planets, `inner` and `outer` are the side gears that face each other."""
    planets: tuple[str, ...]
    meshes: tuple[str, ...]
    planet_gears: tuple[str, ...]

    @property
    def is_differential(self) -> bool:
        return self.form in ("bevel", "skew") and len(self.inner + self.outer) == 2

    @property
    def gears(self) -> list[str]:
        central = [member.gear for member in self.inner + self.outer if member.gear]
        return [*central, *self.planet_gears]


class StageFinder:
    """Finds the stages. A set whose planets carry further planets is none: see `sections`."""

    def __init__(self, train: Train, ports: Collection[str]) -> None:
        self._train = train
        self._axes = train.mechanism.axes
        self._holders = set(train.mechanism.axis_carriers.values())
        self._jointed = {link for joint in train.joints for link in joint.links}
        self._driven = {*ports, *train.motors}
        self._varied = {link for variator in train.variators.values() for link in variator.links}
        self._gears: dict[str, list[str]] = {}
        for name, gear in train.gears.items():
            self._gears.setdefault(gear.link, []).append(name)
        self._meshes: dict[str, list[str]] = {}
        for name in train.meshes:
            for link in train.mesh_links(name):
                self._meshes.setdefault(link, []).append(name)

    def stages(self) -> list[SetSection]:
        found = []
        for planetary in self._train.mechanism.sets:
            centre = self._train.mechanism.planets[planetary.planets[0]].centre
            found.append(self._stage(planetary, centre))
        found += self._layshafts_in_rings()
        found += self._strain_waves()
        return [stage for stage in found if stage is not None]

    def _stage(self, planetary: PlanetarySet, centre: str) -> SetSection | None:
        train = self._train
        form = self._form(planetary)
        if form is None or not self._stands_alone(planetary):
            return None
        inner: dict[CentralMember, None] = {}
        outer: dict[CentralMember, None] = {}
        for name in planetary.meshes:
            for gear in train.meshes[name].gears:
                link = train.gears[gear].link
                if link in planetary.planets:
                    continue
                if self._axes.of_gear[gear] != centre:
                    return None
                is_outer = train.gears[gear].internal
                if form == "bevel":
                    is_outer = train.mesh_sign(name) < 0
                elif form == "skew":
                    is_outer = False
                members = outer if is_outer else inner
                members[CentralMember(link, gear)] = None
        if form == "skew" and len(inner) != len(planetary.planets):
            return None  # each such planet is shown above a side gear of its own
        is_star = not train.turns(planetary.carrier)
        if is_star and not outer and not self._driven.isdisjoint(planetary.planets):
            return None  # a layshaft that is a port needs an axis of its own
        planet_gears = []
        for planet in planetary.planets:
            planet_gears += self._gears[planet]
            if planet in self._jointed:
                if form != "parallel":
                    return None
                inner[CentralMember(planet)] = None
        return SetSection(
            form,
            centre,
            planetary.carrier,
            tuple(inner),
            tuple(outer),
            planetary.planets,
            planetary.meshes,
            tuple(planet_gears),
        )

    def _form(self, planetary: PlanetarySet) -> Form | None:
        central = set()
        between_planets = []
        for name in planetary.meshes:
            kind = KINDS[self._train.meshes[name].kind]
            if kind.linear:
                return None
            if set(self._train.mesh_links(name)) <= set(planetary.planets):
                between_planets.append(kind)
            else:
                central.add((kind.angled, kind.conical))
        if any(kind.angled for kind in between_planets) or len(central) != 1:
            return None
        ((angled, conical),) = central
        if not angled:
            return "parallel"
        if not conical:
            return "skew"
        return None if between_planets else "bevel"

    def _stands_alone(self, planetary: PlanetarySet) -> bool:
        """Whether the planets have only centred gears, which mesh only within the set."""
        meshes = set(planetary.meshes)
        for planet in planetary.planets:
            if planet in self._holders or planet in self._varied:
                return False
            if not meshes.issuperset(self._meshes[planet]):
                return False
            for gear in self._gears[planet]:
                if self._axes.of_gear[gear] != self._axes.of_link[planet]:
                    return False
        return True

    def _layshafts_in_rings(self) -> Iterator[SetSection | None]:
        """A layshaft that turns inside a ring gear lies in the half section, as a star does."""
        train = self._train
        for link, meshes in self._meshes.items():
            if link == FRAME or link in train.mechanism.planets or link in self._driven:
                continue
            if train.mechanism.axis_carriers[link] != FRAME or link in self._jointed:
                continue
            if any(train.gears[gear].internal for gear in self._gears[link]):
                continue
            gears = [gear for name in meshes for gear in train.meshes[name].gears]
            rings = [gear for gear in gears if train.gears[gear].internal]
            fixed_axes = all(train.circuits[name].carrier == FRAME for name in meshes)
            if rings and len(meshes) > 1 and fixed_axes:
                layshaft = PlanetarySet(FRAME, (link,), tuple(meshes))
                yield self._stage(layshaft, self._axes.of_gear[rings[0]])

    def _strain_waves(self) -> Iterator[SetSection]:
        """Outwards from the axis come the wave generator, the flexspline and its rings."""
        train = self._train
        rings_of: dict[tuple[str, str], dict[str, str]] = {}
        for name, mesh in train.meshes.items():
            flexspline, ring = sorted(mesh.gears, key=lambda gear: train.gears[gear].internal)
            if self._axes.of_gear[flexspline] == self._axes.of_gear[ring]:
                rings_of.setdefault((flexspline, train.circuits[name].carrier), {})[name] = ring
        for (flexspline, generator), rings in rings_of.items():
            yield SetSection(
                "flexible",
                self._axes.of_gear[flexspline],
                train.gears[flexspline].link,
                (CentralMember(generator),),
                tuple(CentralMember(train.gears[ring].link, ring) for ring in rings.values()),
                (),
                tuple(rings),
                (flexspline,),
            )
