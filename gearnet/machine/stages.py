"""A train cut into stages: the smallest groups of gears whose geometry depends on each other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from gearnet.algebra.partition import Partition
from gearnet.gears.families import gear_class, mesh_class
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import MeshGeometry
from gearnet.machine.planet_groups import Planets as Planets
from gearnet.machine.planet_groups import planet_groups
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

Span = frozenset[str]
"""Two parallel axes."""

_MOST_MATES = 12  # of a gear with more mates than this, the rest keep planes of their own


@dataclass(frozen=True, eq=False)
class Stage:
    """Every rule on gears looks at one stage at a time."""

    train: Train
    gears: tuple[str, ...]
    meshes: tuple[str, ...]
    spans: Mapping[Span, tuple[str, ...]]
    """The meshes that fix the distance between each two axes, the most telling one first."""
    planets: tuple[Planets, ...]

    @cached_property
    def triangles(self) -> tuple[tuple[Span, Span, Span], ...]:
        """Each three axes that all mesh with each other at the same time."""
        return tuple(_triangles(self.train, self.spans))

    @cached_property
    def meshes_of_gear(self) -> Mapping[str, Sequence[str]]:
        meshes: dict[str, list[str]] = {gear: [] for gear in self.gears}
        for mesh in self.meshes:
            for gear in self.train.meshes[mesh].gears:
                meshes[gear].append(mesh)
        return meshes

    @cached_property
    def mesh_classes(self) -> Mapping[str, type[MeshGeometry]]:
        return {mesh: mesh_class(self.train, mesh) for mesh in self.meshes}

    @cached_property
    def gear_classes(self) -> Mapping[str, type[GearGeometry]]:
        meshes = self.meshes_of_gear
        return {gear: gear_class(self.train, gear, meshes[gear]) for gear in self.gears}

    @cached_property
    def bores(self) -> Mapping[str, float]:
        """The diameter of each external gear's bore, where the file determines one.

        The gears of a planet turn on one pin, so a step that gives no bore takes the smallest.
        """
        train = self.train
        axis_of = train.mechanism.axes.of_gear
        bores = {}
        on_pin: dict[str, float] = {}
        external = [g for g in self.gears if train.gears[g].teeth and not train.gears[g].internal]
        for name in external:
            gear = train.gears[name]
            if gear.bore:
                bores[name] = bore = float(gear.bore)
                if gear.link in train.mechanism.planets:
                    on_pin[axis_of[name]] = min(bore, on_pin.get(axis_of[name], bore))
        for name in external:
            if name not in bores and axis_of[name] in on_pin:
                bores[name] = on_pin[axis_of[name]]
        return bores

    @cached_property
    def chains(self) -> Mapping[str, tuple[str, ...]]:
        """For each gear, the chain of mating gears that it belongs to. A chain has one module."""
        mating: Partition[str] = Partition()
        for mesh in self.meshes:
            mating.join(self.train.meshes[mesh].gears)
        groups = mating.groups(self.gears)
        return {gear: groups[mating[gear]] for gear in self.gears}

    @cached_property
    def planes(self) -> tuple[tuple[str, ...], ...]:
        """The meshes that lie in each plane of rotation.

        Meshes that share a gear share a plane, unless that would put two suns or two rings in it.
        The shared gear is then a long one, as in a Ravigneaux set. Nor do meshes share a plane if
        they never run together, since the gear slides from one to the other.
        """
        return tuple(_planes(self))

    @cached_property
    def plane_of_mesh(self) -> Mapping[str, tuple[str, ...]]:
        return {mesh: plane for plane in self.planes for mesh in plane}


def fixes_distance(train: Train, mesh: str) -> bool:
    """Whether a mesh's teeth set the distance between two parallel axes."""
    if not mesh_class(train, mesh).sets_distance:
        return False
    first, second = train.meshes[mesh].gears
    axis = train.mechanism.axes.of_gear
    return axis[first] != axis[second]


def run_together(train: Train, meshes: Iterable[str]) -> bool:
    """Whether some meshes ever act at once. Selectable ones do only if one case engages them."""
    selectable = {mesh for mesh in meshes if train.meshes[mesh].selectable}
    if len(selectable) < 2:
        return True
    return any(selectable.issubset(case.engage) for case in train.cases.values())


def stages(train: Train) -> list[Stage]:
    """The stages of a train, in the order of their first meshes."""
    return list(train._derived(_stages))


def _stages(train: Train) -> list[Stage]:
    spans = _spans(train)
    planets = planet_groups(train)
    together: Partition[str] = Partition()
    for mesh in train.meshes.values():
        together.join(mesh.gears)
    dependent = [*spans.values(), *(group.meshes for group in planets)]
    for triangle in _triangles(train, spans):
        dependent.append(tuple(spans[span][0] for span in triangle))
    for meshes in dependent:
        together.join(train.meshes[name].gears[0] for name in meshes)

    stage_of_mesh = {name: together[mesh.gears[0]] for name, mesh in train.meshes.items()}
    own_meshes = defaultdict(list)
    for name, stage in stage_of_mesh.items():
        own_meshes[stage].append(name)
    own_gears = defaultdict(list)
    for gear in train.gears:
        own_gears[together[gear]].append(gear)
    own_spans: dict[str, dict[Span, tuple[str, ...]]] = defaultdict(dict)
    for span, meshes in spans.items():
        own_spans[stage_of_mesh[meshes[0]]][span] = meshes
    own_planets = defaultdict(list)
    for group in planets:
        own_planets[stage_of_mesh[group.meshes[0]]].append(group)
    return [
        Stage(train, tuple(own_gears[key]), tuple(names), own_spans[key], tuple(own_planets[key]))
        for key, names in own_meshes.items()
    ]


def _spans(train: Train) -> dict[Span, tuple[str, ...]]:
    axis = train.mechanism.axes.of_gear
    meshes_of_span = defaultdict(list)
    for name, mesh in train.meshes.items():
        if fixes_distance(train, name):
            meshes_of_span[Span(axis[gear] for gear in mesh.gears)].append(name)

    def how_telling(mesh: str) -> tuple[bool, int]:
        """A given distance comes first, and then an external mesh."""
        return train.meshes[mesh].centre_distance is None, train.circuits[mesh].sign

    spans = {}
    for span, names in meshes_of_span.items():
        names.sort(key=how_telling)
        spans[span] = tuple(names[:1] if _is_tumbler(train, names) else names)
    return spans


def _is_tumbler(train: Train, meshes: Sequence[str]) -> bool:
    """Whether one gear is swung into mesh with each of a cone of gears in turn.

    Its axis then moves, so these meshes share no centre distance.
    """
    parts = [train.meshes[mesh] for mesh in meshes]
    if len(parts) < 2 or not all(part.selectable for part in parts):
        return False
    if any(train.gears[gear].internal for part in parts for gear in part.gears):
        return False
    shared = set.intersection(*(set(part.gears) for part in parts))
    return bool(shared) and not run_together(train, meshes)


def _triangles(
    train: Train, spans: Mapping[Span, Sequence[str]]
) -> Iterator[tuple[Span, Span, Span]]:
    mates = defaultdict(set)
    for first, second in spans:
        mates[first].add(second)
        mates[second].add(first)
    for span in spans:
        first, second = sorted(span)
        for third in sorted(mates[first] & mates[second]):
            if third < second:
                continue  # it is found from another of its sides
            sides = span, Span((first, third)), Span((second, third))
            # A side with several meshes is a pair of fixed shafts, whichever mesh is engaged.
            lone_meshes = [spans[side][0] for side in sides if len(spans[side]) == 1]
            if run_together(train, lone_meshes):
                yield sides


@dataclass(eq=False)
class _GrowingPlane:
    """A plane of rotation that is being put together."""

    meshes: list[str]
    gear_at: dict[tuple[str, bool], str]
    """Its gears, by their axis and by whether they are internal."""
    selectable: list[str]

    def can_take(self, train: Train, other: "_GrowingPlane") -> bool:
        if any(self.gear_at.get(place, gear) != gear for place, gear in other.gear_at.items()):
            return False
        return run_together(train, [*self.selectable, *other.selectable])

    def take(self, other: "_GrowingPlane") -> None:
        self.meshes += other.meshes
        self.gear_at |= other.gear_at
        self.selectable += other.selectable


def _planes(stage: Stage) -> list[tuple[str, ...]]:
    train = stage.train
    axis = train.mechanism.axes.of_gear
    centres = {group.centre for group in stage.planets}
    plane_of_mesh: dict[str, _GrowingPlane] = {}
    for name in stage.meshes:
        mesh = train.meshes[name]
        if not KINDS[mesh.kind].angled:
            gear_at = {(axis[gear], train.gears[gear].internal): gear for gear in mesh.gears}
            plane_of_mesh[name] = _GrowingPlane([name], gear_at, [name] if mesh.selectable else [])

    def is_between_planets(mesh: str) -> bool:
        return centres.isdisjoint(axis[gear] for gear in train.meshes[mesh].gears)

    def is_between_two_planes(mesh: str) -> bool:
        """Whether two planets reach each other from the planes of two suns, or of two rings.

        Such a mesh has a plane of its own between the two, as in a spur differential.
        """
        if not centres or not is_between_planets(mesh):
            return False
        others = []
        for gear in train.meshes[mesh].gears:
            others.append([other for other in stage.meshes_of_gear[gear] if other != mesh])
        if list(map(len, others)) != [1, 1]:
            return False
        (first,), (second,) = others
        if first not in plane_of_mesh or second not in plane_of_mesh:
            return False
        return not plane_of_mesh[first].can_take(train, plane_of_mesh[second])

    sharing = {mesh for mesh in plane_of_mesh if not is_between_two_planes(mesh)}
    for all_meshes in sorted(stage.meshes_of_gear.values(), key=len):
        meshes = [mesh for mesh in all_meshes if mesh in sharing]
        meshes = sorted(meshes, key=is_between_planets)[:_MOST_MATES]
        for first, second in sorted(combinations(meshes, 2), key=lambda two: meshes.index(two[1])):
            larger, smaller = plane_of_mesh[first], plane_of_mesh[second]
            if len(larger.meshes) < len(smaller.meshes):  # so that a long row takes little time
                larger, smaller = smaller, larger
            if larger is not smaller and larger.can_take(train, smaller):
                larger.take(smaller)
                plane_of_mesh |= dict.fromkeys(smaller.meshes, larger)
    return [tuple(plane.meshes) for plane in dict.fromkeys(plane_of_mesh.values())]
