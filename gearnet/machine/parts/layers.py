"""The plane in which each gear runs.

Meshes that share a gear share a layer, unless other gears of theirs would touch. The shared gear is
then a long one, as the long planet of a Ravigneaux set is, and lies in several layers. Layers that
long gears tie together form a pack, which stays in one piece along the axis. Its layers must come
in an order in which no long gear passes through another gear.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import permutations

from gearnet.algebra.partition import Partition
from gearnet.machine.parts.clearance import Clearances
from gearnet.machine.parts.members import Layer, Member, Members
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.resolved import machine_of

_MOST_ORDERED = 6  # the layers of a larger pack are tried in only one order and its reverse


class Pack:
    """Layers that stay together along the axis."""

    def __init__(self, layers: Sequence[Layer], touching: Callable[[Member], list[Member]]) -> None:
        self.layers = tuple(layers)
        self._touching = touching

    def orders(self) -> list[tuple[Layer, ...]]:
        """The orders of its layers that have the fewest collisions."""
        orders = [self.layers, self.layers[::-1]]
        if len(self.layers) <= _MOST_ORDERED:
            orders = list(permutations(self.layers))
        counts = [len(self.collisions(order)) for order in orders]
        return [order for order, count in zip(orders, counts, strict=True) if count == min(counts)]

    def collisions(self, order: Sequence[Layer]) -> list[tuple[Member, Member]]:
        """Each long gear, with each gear that it would pass through."""
        first: dict[Member, int] = {}
        last: dict[Member, int] = {}
        for index, layer in enumerate(order):
            for member in layer:
                first.setdefault(member, index)
                last[member] = index
        found = []
        for gear in first:
            for other in self._touching(gear) if first[gear] < last[gear] else ():
                if other in first and first[other] <= last[gear] and first[gear] <= last[other]:
                    found.append((gear, other))
        return found


def packs(plan: AxisPlan, members: Members, clearances: Clearances) -> list[Pack]:
    """The gears of a machine in their layers."""
    on_axis: dict[str, list[Member]] = {}
    for gear in members.gears.values():
        on_axis.setdefault(gear.axis, []).append(gear)

    @cache
    def touching(gear: Member) -> list[Member]:
        """The gears that one would touch if it stood at their height, other than its mates."""
        found = []
        for axis in clearances.axes_near(gear.axis):
            for other in on_axis.get(axis, ()):
                may_touch = other is gear or frozenset((gear.name, other.name)) in members.mates
                if not may_touch and clearances.touch(gear.footprint, other.footprint):
                    found.append(other)
        return found

    layers = _layers(plan, members, touching)
    tied: Partition[Member] = Partition()
    for layer in layers:
        tied.join(layer)
    layers_of_pack: dict[Member, list[Layer]] = {}
    for layer in layers:
        layers_of_pack.setdefault(tied[layer[0]], []).append(layer)
    return [Pack(own, touching) for own in layers_of_pack.values()]


def _layers(
    plan: AxisPlan, members: Members, touching: Callable[[Member], list[Member]]
) -> list[Layer]:
    layers: list[dict[Member, None]] = []
    layers_of: dict[Member, list[dict[Member, None]]] = {}
    for mesh in _meshes_by_plane(plan):
        layer = dict.fromkeys(members.gears[gear] for gear in plan.meshes[mesh].gear_names)
        layers.append(layer)
        sharing = [other for gear in layer for other in layers_of.get(gear, ())]
        for gear in layer:
            layers_of.setdefault(gear, []).append(layer)
        for other in sharing:
            smaller, larger = sorted((layer, other), key=len)
            is_clear = not any(each in larger for gear in smaller for each in touching(gear))
            if smaller and smaller is not larger and is_clear:
                for gear in smaller:
                    kept = [each for each in layers_of[gear] if each is not smaller]
                    layers_of[gear] = kept if gear in larger else [*kept, larger]
                larger.update(smaller)
                smaller.clear()
                layer = larger
    out_of_mesh = [(gear,) for gear in members.gears.values() if gear not in layers_of]
    return [tuple(layer) for layer in layers if layer] + out_of_mesh


def _meshes_by_plane(plan: AxisPlan) -> Iterator[str]:
    """The engaged meshes. Those that the rules take to share a plane follow each other."""
    for geometry in machine_of(plan.train).stages:
        in_planes = [mesh for plane in geometry.stage.planes for mesh in plane]
        for mesh in dict.fromkeys([*in_planes, *geometry.meshes]):
            if mesh in plan.meshes and plan.is_in_mesh(mesh):
                yield mesh
