"""Stage 2: the meshes of one tree of bearings.

A mesh can join two links that lie on different axes of a third, its carrier. A choice among these
places is a number with one bit for each. Choices grow by one mesh at a time, each at a lower bit
than those before, and two kinds are dropped at once:

- One that locks: some j + 1 links hold j meshes, with their carriers.
- One that a symmetry of the tree turns into a greater number. The greatest number of its kind is
  still the greatest without its lowest bit, so each kind is reached exactly once. This is known as
  orderly generation.

A full choice is kept if it uses every link, and holds together when any one link is taken out.

For example, a carrier (0) with three axes has three places for a mesh. Any two of them make the
same train, a row of three gears:

>>> choose_meshes(((0, 1), (0, 2), (0, 3)), links=4, meshes=2)
[(AtlasMesh(first=1, second=3, carrier=0), AtlasMesh(first=2, second=3, carrier=0))]
"""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from gearnet.search.atlas.trees import Tree, symmetries
from gearnet.search.synthesis.arrays import Flags, Integers

_SYMMETRIES_AT_ONCE = 64


class AtlasMesh(NamedTuple):
    """The links of its two gears, and the link that holds both their axes."""

    first: int
    second: int
    carrier: int


def choose_meshes(tree: Tree, links: int, meshes: int) -> list[tuple[AtlasMesh, ...]]:
    """Every choice of meshes that makes a train, once."""
    places = _places(tree, links)
    if len(places) < meshes:
        return []
    bits = 1 << np.arange(len(places))
    renumbered_bits = _renumbered_bits(places, symmetries(tree, links), links)
    groups = _groups_that_could_lock(places, links)

    choices: Integers = np.zeros(1, np.int64)
    for _ in range(meshes):
        is_lower = choices[:, None] % (2 * bits) == 0
        parent, place = np.nonzero(is_lower)
        choices = choices[parent] | bits[place]
        for inside, most_meshes in groups.items():
            choices = choices[np.bitwise_count(choices & inside) <= most_meshes]
        choices = _greatest_of_their_kind(choices, bits, renumbered_bits)

    chosen = np.nonzero(choices[:, None] & bits)[1].reshape(-1, meshes)
    links_of_place = (1 << np.array(places)).sum(axis=1)
    chosen = chosen[_holds_together(links_of_place[chosen], links)]
    return [tuple(places[place] for place in row) for row in chosen.tolist()]


def _places(tree: Tree, links: int) -> list[AtlasMesh]:
    places = []
    for carrier in range(links):
        axes = [axis for axis in tree if carrier in axis]
        for one_axis, other_axis in combinations(axes, 2):
            for pair in product(one_axis, other_axis):
                if carrier not in pair:
                    places.append(AtlasMesh(min(pair), max(pair), carrier))
    return sorted(places)


def _renumbered_bits(places: list[AtlasMesh], renumberings: Integers, links: int) -> Integers:
    """The bit that each place gets, by [place, symmetry]. Two gears fix their carrier."""
    bit_of_pair = np.zeros((links, links), np.int64)
    for number, (first, second, _) in enumerate(places):
        bit_of_pair[first, second] = bit_of_pair[second, first] = 1 << number
    firsts, seconds, _ = np.array(places).T
    renumbered: Integers = bit_of_pair[renumberings[:, firsts], renumberings[:, seconds]].T
    return renumbered


def _groups_that_could_lock(places: list[AtlasMesh], links: int) -> dict[int, int]:
    """For groups of links, the places that lie inside, and how many of those may have a mesh."""
    groups: dict[int, int] = {}
    for size in range(4, links):
        for group in map(set, combinations(range(links), size)):
            inside = sum(1 << n for n, place in enumerate(places) if group.issuperset(place))
            if inside.bit_count() > size - 2:
                groups.setdefault(inside, size - 2)
    return groups


def _greatest_of_their_kind(choices: Integers, bits: Integers, renumbered: Integers) -> Integers:
    # Floats hold these sums exactly, and NumPy multiplies matrices of them far faster.
    has_place = (choices[:, None] & bits != 0).astype(float)
    for start in range(0, renumbered.shape[1], _SYMMETRIES_AT_ONCE):
        images = has_place @ renumbered[:, start : start + _SYMMETRIES_AT_ONCE].astype(float)
        is_greatest = images.max(axis=1) <= choices
        choices = choices[is_greatest]
        has_place = has_place[is_greatest]
    return choices


def _holds_together(meshes: Integers, links: int) -> Flags:
    """`meshes` are the links of each [choice, mesh], as bits. The rest must stay joined."""
    everything = 2**links - 1
    holds: Flags = np.bitwise_or.reduce(meshes, axis=1) == everything
    for removed in range(links):
        rest = everything & ~(1 << removed)
        without = meshes & rest
        joined = without[:, 0]
        for _ in range(meshes.shape[1] - 1):
            touches = without & joined[:, None] != 0
            joined = np.bitwise_or.reduce(without * touches, axis=1)
        holds &= joined == rest
    return holds
