"""The order of a cluster's layers along the axis.

The gears stand in the order in which their shafts nest, which is the order of the schematic. Each
plate starts behind its gears. It is then tried in the other gaps, for as long as that gives a
better stack: first one with fewer collisions, then one with fewer joins missing, and then one with
shorter pins and tubes.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from gearnet import limits
from gearnet.layout.plan import lay_out
from gearnet.machine.parts.clearance import Clearances
from gearnet.machine.parts.joins import Stack
from gearnet.machine.parts.layers import Pack
from gearnet.machine.parts.members import Layer, Member, Members
from gearnet.model.case import Case
from gearnet.train.train import Train

_WORK = 600_000
"""The stacks that are tried, times the square of their members. It takes about a second."""

Rows = Sequence[Sequence[Sequence[str]]]
"""For each axis from left to right, the gears that stand on it at each place."""


def gear_layers_in_order(train: Train, case: Case, packs: Sequence[Pack]) -> list[Layer]:
    """The layers from left to right. In a train too large to draw, they follow the power."""
    rows: Rows = []
    size = len(train.links) + len(train.meshes) + len(train.joints)
    if sum(len(pack.layers) for pack in packs) > 1 and size <= limits.DRAWN_PARTS:
        rows = list(lay_out(train, case).gears_along_axes())
    places = {}
    for axis, row in enumerate(rows):
        for place, gears in enumerate(row):
            places.update(dict.fromkeys(gears, (axis, place)))
    layers: list[Layer] = []
    for pack in _in_order_of(rows, packs):
        layers += min(pack.orders(), key=lambda order: _inversions(order, places))
    return layers


def _in_order_of(rows: Rows, packs: Sequence[Pack]) -> Iterator[Pack]:
    """Each pack after those that stand before it on any of its axes, as far as the axes agree."""
    pack_of = {gear.name: pack for pack in packs for layer in pack.layers for gear in layer}
    earlier: dict[Pack, set[Pack]] = {pack: set() for pack in packs}
    for row in rows:
        on_axis = dict.fromkeys(pack_of[gear] for gears in row for gear in gears if gear in pack_of)
        for first, second in pairwise(on_axis):
            earlier[second].add(first)
    while earlier:
        ready = (pack for pack in earlier if earlier.keys().isdisjoint(earlier[pack]))
        pack = next(ready, next(iter(earlier)))
        del earlier[pack]
        yield pack


def _inversions(layers: Sequence[Layer], places: Mapping[str, tuple[int, int]]) -> int:
    """How many pairs of gears on one axis would stand the other way round than in the layout."""
    placed = [places[gear.name] for layer in layers for gear in layer if gear.name in places]
    count = 0
    for (axis, place), (other_axis, other_place) in combinations(placed, 2):
        count += axis == other_axis and place > other_place
    return count


def best_stack(
    gear_layers: Sequence[Layer], members: Members, clearances: Clearances, loose: bool
) -> Stack:
    """The best stack found. A plate that collides, or a web that joins nothing, is taken out."""
    layers = _with_plates(gear_layers, members)
    while True:
        stack = _search(layers, members, clearances, loose)
        spare = _spare_plate(stack, members)
        if spare is None:
            stack.fill_plates()
            return stack
        layers = [layer for layer in stack.layers if spare not in layer]


def _with_plates(gear_layers: Sequence[Layer], members: Members) -> list[Layer]:
    last_layer_of = {gear: index for index, layer in enumerate(gear_layers) for gear in layer}
    behind: dict[int, list[Layer]] = {}
    for plate, gears in members.plates.items():
        if gears[0] in last_layer_of:
            last = max(last_layer_of[gear] for gear in gears)
            behind.setdefault(last, []).append((plate,))
    layers: list[Layer] = []
    for index, layer in enumerate(gear_layers):
        layers += [layer, *behind.get(index, ())]
    return layers


def _search(
    layers: Sequence[Layer], members: Members, clearances: Clearances, loose: bool
) -> Stack:
    best = Stack(layers, members, clearances, loose)
    tries_left = _WORK // len(best.heights) ** 2
    improved = True
    while improved:
        improved = False
        for order in _with_a_plate_moved(best.layers):
            tries_left -= 1
            if tries_left < 0:
                return best
            stack = Stack(order, members, clearances, loose)
            if _cost(stack) < _cost(best):
                best = stack
                improved = True
                break
    return best


def _cost(stack: Stack) -> tuple[int, int, float]:
    return len(stack.collisions), stack.unjoined, stack.length


def _with_a_plate_moved(layers: tuple[Layer, ...]) -> Iterator[tuple[Layer, ...]]:
    for source, layer in enumerate(layers):
        if not layer[0].is_gear:
            others = layers[:source] + layers[source + 1 :]
            for target in range(len(layers)):
                if target != source:
                    yield (*others[:target], layer, *others[target:])


def _spare_plate(stack: Stack, members: Members) -> Member | None:
    for plate, other in stack.collisions:
        if plate.pins:
            obstacle = other.name if other.is_gear else f"the carrier {other.link}"
            members.left_out[plate.link] = f"a plain plate with pins would hit {obstacle}"
        return plate
    pieces = stack.pieces.groups(stack.heights)
    for member, piece in pieces.items():
        if not member.is_gear and not member.pins:
            has_both_ends = any(m.is_ring for m in piece) and any(m.is_external for m in piece)
            if not has_both_ends:
                return member
    return None
