"""The order of a cluster's layers along the axis.

The search starts from the order of the file. It keeps moving one layer, or reversing a run of
layers, for as long as that gives a better stack: first one with fewer collisions, then one with
fewer joins missing, and then one with shorter gears, pins and tubes. It is a local search, so it
may miss an order that joins more.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from gearnet.machine.parts.clearance import Clearances
from gearnet.machine.parts.joins import Stack
from gearnet.machine.parts.members import Layer, Member, Members

_WORK = 600_000
"""The stacks that are tried, times the square of their members. It takes about a second."""


def best_stack(
    layers: Sequence[Layer], members: Members, clearances: Clearances, loose: bool
) -> Stack:
    """The best stack found. A plate that collides, or a web that joins nothing, is taken out."""
    while True:
        stack = _search(layers, members, clearances, loose)
        spare = _spare_plate(stack, members)
        if spare is None:
            stack.fill_plates()
            return stack
        layers = [layer for layer in stack.layers if spare not in layer]


def _search(
    layers: Sequence[Layer], members: Members, clearances: Clearances, loose: bool
) -> Stack:
    best = Stack(layers, members, clearances, loose)
    tries_left = _WORK // len(best.heights) ** 2
    improved = True
    while improved:
        improved = False
        for order in _neighbours(best.layers):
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


def _neighbours(layers: tuple[Layer, ...]) -> Iterator[tuple[Layer, ...]]:
    for start, end in combinations(range(len(layers) + 1), 2):
        if 1 < end - start < len(layers):
            yield layers[:start] + layers[start:end][::-1] + layers[end:]
    for source, target in permutations(range(len(layers)), 2):
        if abs(source - target) > 1:  # a shorter move is a reversal
            others = layers[:source] + layers[source + 1 :]
            yield (*others[:target], layers[source], *others[target:])


def _spare_plate(stack: Stack, members: Members) -> Member | None:
    for plate, other in stack.collisions:
        if plate.pins:
            obstacle = other.name if other.is_gear else f"the carrier {other.link}"
            members.left_out[plate.link] = f"a plain plate with pins would hit {obstacle}"
        if not plate.is_gear:
            return plate
    pieces = stack.pieces.groups(stack.heights)
    for member, piece in pieces.items():
        if not member.is_gear and not member.pins:
            has_both_ends = any(m.is_ring for m in piece) and any(m.is_external for m in piece)
            if not has_both_ends:
                return member
    return None
