"""The array types of the search, and a few operations that NumPy does slowly or not at all."""

from itertools import chain, combinations
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def distinct_rows(rows: NDArray[Any]) -> tuple[Integers, Integers]:
    """Where each different row first stands, and for each row which of those it equals.

    It compares rows as strings of bytes, which is many times faster than `np.unique(axis=0)`.
    """
    rows = np.ascontiguousarray(rows)
    strings = rows.view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, first, which = np.unique(strings, return_index=True, return_inverse=True)
    return first, which


def subsets(count: int, size: int) -> Integers:
    """Every way to choose `size` of the numbers below `count`, as rows in the order of their rank.

    >>> subsets(4, 2).tolist()
    [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]]
    """
    backwards = chain.from_iterable(combinations(reversed(range(count)), size))
    rows = np.fromiter(backwards, np.int8).reshape(comb(count, size), size)
    return np.ascontiguousarray(rows[::-1, ::-1])


def subset_rank(rows: Integers) -> Integers:
    """Where each rising row stands in `subsets`, by the combinatorial number system.

    >>> subset_rank(np.array([[1, 2], [2, 3]])).tolist()
    [2, 5]
    """
    rank = np.zeros(rows.shape[:-1], np.int64)
    numbers = range(int(rows.max(initial=0)) + 1)
    for position in range(rows.shape[-1]):
        rank += np.array([comb(number, position + 1) for number in numbers])[rows[..., position]]
    return rank


def bit_type(bits: int) -> np.dtype[Any]:
    """The smallest type of integer that holds a set of so many things as its bits."""
    return np.min_scalar_type(2**bits - 1)


def renumbered(numbers: Integers, count: int) -> tuple[Integers, Integers]:
    """Those of the numbers below `count` that occur, and where each given one stands among them."""
    occurs = np.zeros(count, bool)
    occurs[numbers] = True
    return np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[numbers]


def least_in_each_group(groups: Integers, values: Floats) -> Integers:
    """For each group that occurs, the index of its least value; the first, where several tie."""
    order = np.lexsort((values, groups))
    return order[np.flatnonzero(np.diff(groups[order], prepend=-1))]
