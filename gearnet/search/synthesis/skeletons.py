"""Stage 1: the ways to join the planetary sets by shafts, before any member has a role.

A skeleton says which three shafts each set touches, but not which of them is its sun, its carrier
or its ring. One skeleton stands for up to 6^N arrangements of N sets, so four sets with four
freedoms have only 1,147 skeletons.

A skeleton is known by its signature: for each shaft, the sets that touch it, as the bits of a
number. Sorting the numbers of the inner shafts removes their names, and taking the least result
over every order of the sets removes the names of the sets. Skeletons grow by one set at a time,
and only one of each signature is kept.

For example, one set with two freedoms has the shafts frame (0), input (1), output (2) and one
inner shaft (3). The set must touch the output and the inner shaft, which leaves two skeletons:

>>> skeletons(sets=1, shafts=4)
(((1, 2, 3),), ((0, 2, 3),))
"""

from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from gearnet.search.synthesis.arrays import Integers, distinct_rows
from gearnet.search.synthesis.size import FIRST_INNER, OUTPUT, Triple

Skeleton = tuple[Triple, ...]
"""The three shafts of each set, in rising order."""


@cache
def skeletons(sets: int, shafts: int) -> tuple[Skeleton, ...]:
    """Every skeleton, once."""
    triples = list(combinations(range(shafts), 3))
    touched = np.zeros((len(triples), shafts), np.uint8)
    for row, triple in enumerate(triples):
        touched[row, list(triple)] = 1

    signatures: Integers = np.zeros((1, shafts), np.uint8)
    for count in range(1, sets + 1):
        grown = (2 * signatures[:, None] + touched).reshape(-1, shafts)
        bare_shafts = (grown[:, OUTPUT:] == 0).sum(axis=1)
        grown = grown[bare_shafts <= 3 * (sets - count)]  # the sets to come must reach them all
        signatures = _one_of_each(_without_locked(grown, count), count)

    found = []
    for signature in signatures.tolist():
        found.append(tuple(_shafts_of_set(signature, number) for number in range(sets)))
    return tuple(found)


def _shafts_of_set(signature: list[int], number: int) -> Triple:
    first, second, third = (shaft for shaft, sets in enumerate(signature) if sets >> number & 1)
    return first, second, third


def _without_locked(signatures: Integers, sets: int) -> Integers:
    """Any j sets must touch j + 2 shafts. On fewer, they lock one another."""
    for group in range(1, 2**sets):
        shafts_touched = np.count_nonzero(signatures & group, axis=1)
        signatures = signatures[shafts_touched >= group.bit_count() + 2]
    return signatures


def _one_of_each(signatures: Integers, sets: int) -> Integers:
    """The different signatures, each in the order of the sets that makes it least."""
    place_values = (2**sets) ** np.arange(signatures.shape[1])
    least = signatures.copy()
    least_value = np.full(len(signatures), np.iinfo(np.int64).max)
    for order in permutations(range(sets)):
        renamed = np.zeros_like(signatures)
        for new, old in enumerate(order):
            renamed |= (signatures >> old & 1) << new
        renamed[:, FIRST_INNER:].sort(axis=1)
        value = renamed @ place_values
        is_less = value < least_value
        least[is_less] = renamed[is_less]
        least_value[is_less] = value[is_less]
    return least[distinct_rows(least)[0]]


def symmetries(skeleton: Skeleton, shafts: int) -> list[tuple[int, ...]]:
    """The renamings of the inner shafts that leave a skeleton as it is, as each shaft's new number.

    >>> symmetries(((2, 3, 4),), shafts=5)
    [(0, 1, 2, 3, 4), (0, 1, 2, 4, 3)]
    """
    before = _sets_on_shafts(skeleton, shafts)
    found = []
    for reordered in permutations(skeleton):
        after = _sets_on_shafts(reordered, shafts)
        if after[:FIRST_INNER] != before[:FIRST_INNER]:
            continue
        choices = []
        for shaft in range(FIRST_INNER, shafts):
            choices.append(
                [new for new in range(FIRST_INNER, shafts) if after[new] == before[shaft]]
            )
        for inner in product(*choices):
            if len(set(inner)) == len(inner):
                found.append((*range(FIRST_INNER), *inner))
    return found


def _sets_on_shafts(skeleton: Skeleton, shafts: int) -> list[int]:
    signature = [0] * shafts
    for number, triple in enumerate(skeleton):
        for shaft in triple:
            signature[shaft] |= 1 << number
    return signature
