"""Which links lie close together in a layout, and so must differ in colour."""

from collections.abc import Iterator
from itertools import pairwise

from gearnet.layout.plan import LayoutPlan
from gearnet.layout.row import Row


def neighbours(plan: LayoutPlan) -> Iterator[tuple[str, str]]:
    """The pairs of links that follow each other along an axis, or outwards from it."""
    for row in plan.rows:
        yield from pairwise(slot.link for slot in row.slots if slot.link)
        for index in {span.start for span in row.spans} | {b.columns[0].index for b in row.blocks}:
            yield from pairwise(_outwards(row, index))


def _outwards(row: Row, index: int) -> list[str]:
    """The links that pass one slot, from the axis outwards."""
    passing = []
    for span in row.spans:
        if span.start <= index <= span.end:
            passing += [((span.side, span.side * (span.end - span.start)), k) for k in span.links]
    for block in row.blocks:
        if (
            (block.left or block.columns[0]).index
            <= index
            <= (block.right or block.columns[-1]).index
        ):
            passing.append(((0, 0), block.link))
    return [link for _, link in sorted(passing)]
