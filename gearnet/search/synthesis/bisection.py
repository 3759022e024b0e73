"""Stage 7: halving the boxes.

On a whole box a gear can meet several targets, but not with the same ring/sun ratios as the other
gears need. Halving the box narrows the reach of all its gears at once. Each cut doubles the trials,
and `reach` and `chains` then drop most of the halves.

A patch is one formula on one box, and holds the speeds at the corners. The speeds are linear along
each edge, so those at the new corners are the means of old ones. Trials share their patches, and
the two halves share one if its formula does not depend on the set that was cut.

Near a solution the halves do not drop out. So the cuts stop when a round of them, one across each
set, leaves many more trials than at the start. `fit` decides all that is left, so where they stop
changes only the time that the search takes.

For example, take two gears with the ratios 1 + k and −k, and the targets 3 and −3.5. The range of
k from 1.4 to 4 meets both. After a cut at 2.7, the lower half misses −3.5 and the upper half
misses 3, so no trial is left.
"""

from dataclasses import dataclass

import numpy as np

from gearnet.search.synthesis.arrays import Floats, Integers, bit_type, renumbered
from gearnet.search.synthesis.chains import Chains
from gearnet.search.synthesis.formulas import NO_GEAR, sets_that_matter
from gearnet.search.synthesis.reach import WholeReach, reach
from gearnet.search.synthesis.roles import Boxes
from gearnet.search.synthesis.targets import Targets

_MOST_ROUNDS = 5
"""After these a box is about as narrow as the usual tolerance."""

_MOST_GROWTH = 8
"""The first round often multiplies the trials, where the second removes most of them."""

_FEW_TRIALS = 10
"""So few are decided sooner by `fit` than by another cut."""

_SPEEDS_IN_A_BLOCK = 32_768
"""So many are worked on together, because they fit in the processor's cache."""


@dataclass(frozen=True)
class Trials:
    """Pairs of a candidate and a box that may still hold a solution."""

    candidate: Integers
    box: Integers
    options: Integers
    """The gears that might meet each target, as bits, by [target, trial]."""
    boxes: Boxes

    def __len__(self) -> int:
        return len(self.candidate)


@dataclass(frozen=True)
class _Patches:
    formula: Integers
    speeds: Floats
    """By [input or output, corner, patch]."""
    of_gear: Integers
    """By [gear, trial]."""


class Bisection:
    """The trials of one skeleton. `gears` is the formula of each [gear, candidate]."""

    def __init__(
        self,
        formulas: Integers,
        gears: Integers,
        whole: WholeReach,
        targets: Targets,
        chains: Chains,
    ) -> None:
        # NO_GEAR is −1, so it picks the formula of zeros that is added here at the end.
        self._formulas = np.concatenate([formulas, np.zeros_like(formulas[:1])])
        self._matters = sets_that_matter(self._formulas)
        self._gears = gears % len(self._formulas)
        self._boxes = whole.boxes
        self._targets = targets
        self._chains = chains
        self._whole_reach = np.zeros(
            (len(self._formulas), len(whole.boxes)), bit_type(len(targets))
        )
        for formula in np.unique(gears[gears != NO_GEAR]):
            self._whole_reach[formula] = whole.of(formulas[formula])

    def start(self, candidates: Integers) -> tuple[Trials, int]:
        """The trials on whole boxes, and how many candidates meet every target on some box."""
        reached = self._whole_reach[self._gears[:, candidates]]
        covers = self._chains.covers(reached)
        covering = np.flatnonzero(covers)
        kept, options = self._chains.options(reached.reshape(len(reached), -1).take(covering, 1))
        which, box = np.divmod(covering[kept], len(self._boxes))
        return Trials(candidates[which], box, options, self._boxes), int(covers.any(axis=1).sum())

    def narrow(self, trials: Trials) -> Trials:
        """Trials on smaller boxes, which hold every solution that the given ones hold."""
        most = _MOST_GROWTH * len(trials)
        patches = self._first_patches(trials)
        for _ in range(_MOST_ROUNDS):
            for across in range(self._boxes.sets):
                if len(trials) <= _FEW_TRIALS:
                    return trials
                trials, patches = self._halved(trials, patches, across)
            if len(trials) > most:
                break
        return trials

    def _first_patches(self, trials: Trials) -> _Patches:
        """A formula has one patch for all the boxes that differ only in sets that do not matter."""
        boxes = self._boxes
        first_such_box = self._matters * boxes.place_values @ boxes.orders
        gears = self._gears.take(trials.candidate, axis=1).astype(np.intp)
        pairs = gears * len(boxes) + first_such_box[gears, trials.box]
        in_use, of_gear = renumbered(pairs, first_such_box.size)
        formula, box = np.divmod(in_use, len(boxes))
        return _Patches(formula, boxes[box].corner_speeds(self._formulas[formula]), of_gear)

    def _halved(self, trials: Trials, patches: _Patches, across: int) -> tuple[Trials, _Patches]:
        in_use, lower = renumbered(patches.of_gear, len(patches.formula))
        formula = patches.formula[in_use]
        speeds, reached = self._halves(patches.speeds, in_use, across)
        reached[:, formula == len(self._formulas) - 1] = 0
        upper = np.arange(len(in_use)) + len(in_use) * self._matters[formula, across]
        of_gear = np.hstack([lower, upper.take(lower)])

        reached = reached.take(of_gear)
        covering = np.flatnonzero(self._chains.covers(reached))
        passing, options = self._chains.options(reached.take(covering, axis=1))
        kept = covering[passing]

        boxes_in_use, box = renumbered(trials.box, len(trials.boxes))
        is_upper, parent = np.divmod(kept, len(trials))
        halves = Trials(
            candidate=trials.candidate[parent],
            box=box[parent] + is_upper * len(boxes_in_use),
            options=options,
            boxes=trials.boxes[boxes_in_use].halved(across),
        )
        return halves, _Patches(np.tile(formula, 2), speeds, of_gear.take(kept, axis=1))

    def _halves(self, speeds: Floats, in_use: Integers, across: int) -> tuple[Floats, Integers]:
        """The speeds on the lower and then the upper halves, and their reach by [half, patch]."""
        corners = speeds.shape[1]
        halves = np.empty((2, corners, 2, len(in_use)))
        reached = np.empty((2, len(in_use)), bit_type(len(self._targets)))
        length = _SPEEDS_IN_A_BLOCK // corners
        for start in range(0, len(in_use), length):
            block = slice(start, start + length)
            whole = speeds.take(in_use[block], axis=2)
            ends = whole.reshape(2, 2**across, 2, -1, whole.shape[2])
            low_end = ends[:, :, 0].copy()
            high_end = ends[:, :, 1].copy()
            middle = (low_end + high_end) / 2
            for half, corners_of_half in enumerate([(low_end, middle), (middle, high_end)]):
                ends[:, :, 0], ends[:, :, 1] = corners_of_half
                halves[:, :, half, block] = whole
                reached[half, block] = reach(whole, self._targets)
        return halves.reshape(2, corners, -1), reached
