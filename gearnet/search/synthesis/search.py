"""One skeleton's way through the stages of the search."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from math import comb

import numpy as np

from gearnet.search.synthesis.arrays import Integers, distinct_rows, least_in_each_group, subsets
from gearnet.search.synthesis.bisection import Bisection, Trials
from gearnet.search.synthesis.chains import Assignments, Chains
from gearnet.search.synthesis.elements import Candidates, place_elements
from gearnet.search.synthesis.fit import fit
from gearnet.search.synthesis.formulas import gear_formulas
from gearnet.search.synthesis.reach import WholeReach
from gearnet.search.synthesis.roles import ORDERS
from gearnet.search.synthesis.schemes import GearboxStructure, Scheme
from gearnet.search.synthesis.size import GearboxSize, element_places
from gearnet.search.synthesis.skeletons import Skeleton, symmetries
from gearnet.search.synthesis.targets import Targets

_TRIALS_IN_A_BATCH = 1_000_000
"""Candidates start in batches of about this many trials, which bounds the memory."""

_SAMPLED_CANDIDATES = 3


class SkeletonSearch:
    """Finds the solutions that have one skeleton."""

    def __init__(self, skeleton: Skeleton, size: GearboxSize, targets: Targets) -> None:
        self._skeleton = skeleton
        self._size = size
        self._targets = targets
        self._table = gear_formulas(skeleton, size.shafts)
        self.candidates: Candidates = place_elements(
            skeleton, size, self._table, len(targets), targets.different_ratios
        )
        self.left: Counter[str] = Counter()
        """How many candidates each stage leaves."""
        self.undecided: set[GearboxStructure] = set()
        self._best: dict[GearboxStructure, Scheme] = {}

    def run(self) -> list[Scheme]:
        """The solutions, whether or not their shafts can be nested."""
        candidates = self.candidates
        self.left["placed"] = comb(len(element_places(self._size.shafts)), self._size.elements)
        self.left["attached"] = candidates.attached
        self.left["enough_gears"] = candidates.with_enough_gears
        self.left["different"] = len(candidates)
        self._search(np.arange(len(candidates)))
        self.undecided -= self._best.keys()
        self.left["solutions"] = len(self._best)
        return list(self._best.values())

    def likely_solutions(self) -> float:
        """How many solutions `run` would give, judged from a few evenly spaced candidates."""
        count = len(self.candidates)
        if not count:
            return 0
        step = max(1, count // _SAMPLED_CANDIDATES)
        sample = np.arange(step // 2, count, step)
        self._search(sample)
        return len(self._best) * count / len(sample)

    def _search(self, chosen: Integers) -> None:
        if not len(chosen):
            return
        self._symmetries = symmetries(self._skeleton, self._size.shafts)
        chains, whole = _shared(self._size, self._targets)
        gears = self.candidates.gears
        bisection = Bisection(self._table.formulas, gears, whole, self._targets, chains)
        for batch in _batches(chosen, max(1, _TRIALS_IN_A_BATCH // len(whole.boxes))):
            trials, in_reach = bisection.start(batch)
            self.left["in_reach"] += in_reach
            self.left["single_shifts"] += len(np.unique(trials.candidate))
            trials = bisection.narrow(trials)
            self.left["bisected"] += len(np.unique(trials.candidate))
            solved: set[int] = set()
            for assignments in chains.assignments(trials.options):
                solved |= self._fit(trials, assignments)
            self.left["fitted"] += len(solved)

    def _fit(self, trials: Trials, assignments: Assignments) -> set[int]:
        """Keep the best fit of each candidate in each choice of roles, and name the candidates."""
        candidate = trials.candidate[assignments.trial]
        boxes = trials.boxes[trials.box[assignments.trial]]
        roles = boxes.place_values @ boxes.orders
        formulas = self.candidates.gears[assignments.gears, candidate[:, None]]

        # Assignments with the same roles and formulas are one problem, on the hull of their boxes.
        first, problem = distinct_rows(np.column_stack([roles.astype(np.int16), formulas]))
        hulls = boxes[first]
        for number in range(boxes.sets):
            np.minimum.at(hulls.low[number], problem, boxes.low[number])
            np.maximum.at(hulls.high[number], problem, boxes.high[number])
        fits = fit(self._table.formulas[formulas[first]], hulls, self._targets)

        for row in np.flatnonzero(fits.undecided[problem]):
            structure = self._structure(candidate[row], boxes.orders[:, row])
            self.undecided.add(structure.least_form(self._symmetries))

        errors = fits.error[problem]
        best = least_in_each_group(candidate * len(ORDERS) ** boxes.sets + roles, errors)
        best = best[np.isfinite(errors[best])]
        engaged = [tuple(row) for row in subsets(self._size.elements, self._size.engaged).tolist()]
        for row in best.tolist():
            scheme = Scheme(
                error=float(errors[row]),
                size=self._size,
                structure=self._structure(candidate[row], boxes.orders[:, row]),
                ring_to_sun=tuple(fits.ring_to_sun[:, problem[row]].tolist()),
                engaged=tuple(engaged[gear] for gear in assignments.gears[row].tolist()),
            )
            form = scheme.structure.least_form(self._symmetries)
            self._best[form] = min(scheme, self._best.get(form, scheme))
        return set(candidate[best].tolist())

    def _structure(self, candidate: int, orders: Integers) -> GearboxStructure:
        sets = []
        for shafts, order in zip(self._skeleton, orders.tolist(), strict=True):
            sun, carrier, ring = ORDERS[order]
            sets.append((shafts[sun], shafts[carrier], shafts[ring]))
        return GearboxStructure(tuple(sets), self.candidates.elements(candidate))


@lru_cache(maxsize=2)
def _shared(size: GearboxSize, targets: Targets) -> tuple[Chains, WholeReach]:
    """What is the same for all skeletons of one size."""
    chains = Chains(size, len(targets), targets.forward)
    return chains, WholeReach(size.sets, targets)


def _batches(numbers: Integers, length: int) -> Iterator[Integers]:
    for start in range(0, len(numbers), length):
        yield numbers[start : start + length]
