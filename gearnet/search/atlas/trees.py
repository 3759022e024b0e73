"""Stage 1: the trees of bearings.

Links that turn about one axis are one joint, so a tree is a list of axes, each with the links on
it. Every tree comes from one with a link fewer: the new link joins an axis, or gets an axis of its
own in an old link. Trees that are the same but for their numbers have the same code, which spells
out the branches in sorted order.

For example, three links either share one axis, or one of them holds the axes of the other two:

>>> bearing_trees(3)
[((0, 1), (0, 2)), ((0, 1, 2),)]
"""

import numpy as np

from gearnet.search.synthesis.arrays import Integers

Tree = tuple[tuple[int, ...], ...]
"""The links on each axis. Each link but 0 shares an axis with a link of a lower number."""


def bearing_trees(links: int) -> list[Tree]:
    """Every tree, once."""
    trees: list[Tree] = [((0, 1),)]
    for new in range(2, links):
        grown = []
        for tree in trees:
            for old in range(new):
                grown.append((*tree, (old, new)))
            for number, axis in enumerate(tree):
                grown.append((*tree[:number], (*axis, new), *tree[number + 1 :]))
        by_code: dict[str, Tree] = {}
        for tree in grown:
            by_code.setdefault(min(_code(tree, root) for root in range(new + 1)), tree)
        trees = list(by_code.values())
    return trees


def _code(tree: Tree, link: int, arrived_by: tuple[int, ...] = ()) -> str:
    """The shape of all that hangs from a link: round brackets for links, and square for axes."""
    branches = []
    for axis in tree:
        if link in axis and axis != arrived_by:
            others = sorted(_code(tree, other, axis) for other in axis if other != link)
            branches.append(f"[{''.join(others)}]")
    return f"({''.join(sorted(branches))})"


def symmetries(tree: Tree, links: int) -> Integers:
    """Every renumbering of the links that leaves a tree as it is, by [symmetry, link].

    The links get their new numbers one at a time, and must keep sharing axes with the same links.

    >>> symmetries(((0, 1), (0, 2)), 3).tolist()
    [[0, 1, 2], [0, 2, 1]]
    """
    relation = np.zeros((links, links), np.int8)
    for axis in tree:
        relation[np.ix_(axis, axis)] = 1
    np.fill_diagonal(relation, 2)  # so that no two links get the same number
    neighbours = relation.sum(axis=1)

    found = np.zeros((1, 0), np.intp)
    for link in range(links):
        fits = (relation[found] == relation[:link, link, None]).all(axis=1)
        partial, number = np.nonzero(fits & (neighbours == neighbours[link]))
        found = np.column_stack([found[partial], number])
    return found
