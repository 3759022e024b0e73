"""Moving labels apart along one line, as little as will do.

Labels that would overlap are gathered into a block, in which they touch one another. A block
stands where its labels are moved least, in the sense of least squares. The method is known as
isotonic regression by pooling adjacent violators:

1. Pack all the labels edge to edge, starting from 0. Each label then wants some shift from its
   packed place. No two labels overlap as long as the shifts never decrease along the line.
2. Take the labels in order, each as a block of its own.
3. While a block wants a smaller shift than the block before it, the two overlap. Merge them into
   one block, whose shift is the mean of the shifts that its labels want.

For example, three labels of size 10 want their centres at 0, 0 and 50. Packed, they stand at 5, 15
and 25, so they want shifts of −5, −15 and 25. The second shift is smaller than the first, so those
two labels merge, with a shift of −10. The centres are then −5, 5 and 50.
"""

from collections.abc import Sequence
from typing import NamedTuple


class _LabelRun(NamedTuple):
    """Neighbouring labels that move together."""

    labels: int
    sum_of_shifts: float

    @property
    def shift(self) -> float:
        return self.sum_of_shifts / self.labels


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Centres near the ascending `wanted` ones, at which things of these sizes do not overlap.

    >>> spread([0, 0, 50], [10, 10, 10])
    [-5.0, 5.0, 50.0]
    """
    packed = []
    edge = 0.0
    for size in sizes:
        edge += size
        packed.append(edge - size / 2)

    blocks: list[_LabelRun] = []
    for wanted_centre, packed_centre in zip(wanted, packed, strict=True):
        block = _LabelRun(1, wanted_centre - packed_centre)
        while blocks and blocks[-1].shift > block.shift:
            before = blocks.pop()
            block = _LabelRun(
                before.labels + block.labels, before.sum_of_shifts + block.sum_of_shifts
            )
        blocks.append(block)

    shifts = []
    for block in blocks:
        shifts += [block.shift] * block.labels
    return [centre + shift for centre, shift in zip(packed, shifts, strict=True)]
