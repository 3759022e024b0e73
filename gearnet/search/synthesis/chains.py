"""Stage 6: a different gear for each target, with single shifts between the forward gears.

A trial is one candidate on one box. `reach` says which targets each of its gears might meet.
Turned round, that gives each target its options: the gears that might meet it. Options are the bits
of a number, so that one operation serves a whole array of trials.

A forward target keeps only those options that are a single shift away from an option of the target
before it, and of the target after it. Then any run of j targets must have j gears between them.
Those tests are quick, and `assignments` lists the ways to choose from what they leave.

For example, four elements engaged in pairs give the gears AB, AC, BC, AD, BD and CD (bits 0 to 5).
If only AB might be first gear, and AC or CD might be second, then CD drops out, because that shift
would change both elements:

>>> chains = Chains(GearboxSize(sets=2, elements=4, dof=3), targets=2, forward=2)
>>> reached = np.array([[0b01], [0b10], [0], [0], [0], [0b10]], np.uint8)
>>> kept, options = chains.options(reached)
>>> [f"{gears:06b}" for gears in options[:, 0]]
['000001', '000010']
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gearnet.search.synthesis.arrays import Flags, Integers, bit_type, subsets
from gearnet.search.synthesis.size import GearboxSize

_TABLE_BITS = 12
"""Neighbours are looked up for this many gears at a time, in a table that fits in the cache."""

_MOST_ASSIGNMENTS = 100_000
"""More partial assignments than this are continued in two halves, to bound the memory."""


class Assignments(NamedTuple):
    """Ways to give each target a gear."""

    trial: Integers
    gears: Integers
    """By [assignment, target]."""


class Chains:
    """The shifts between the gears of one size of gearbox."""

    def __init__(self, size: GearboxSize, targets: int, forward: int) -> None:
        self._targets = targets
        self._forward = forward
        engaged = [set(elements) for elements in subsets(size.elements, size.engaged).tolist()]
        self._type = bit_type(len(engaged))
        self._bits = np.array([1 << gear for gear in range(len(engaged))], self._type)

        self._neighbours = np.zeros_like(self._bits)
        for gear, elements in enumerate(engaged):
            for bit, others in zip(self._bits, engaged, strict=True):
                if len(elements - others) == 1:
                    self._neighbours[gear] |= bit

        self._tables = []
        for first in range(0, len(engaged), _TABLE_BITS):
            table = np.zeros(1, self._type)
            for neighbours in self._neighbours[first : first + _TABLE_BITS]:
                table = np.concatenate([table, table | neighbours])
            self._tables.append(table)

    def covers(self, reached: Integers) -> Flags:
        """Whether every target is met, and by enough gears. The first axis is that of the gears."""
        meets_all = np.bitwise_or.reduce(reached) == 2**self._targets - 1
        useful_gears = (reached != 0).sum(axis=0, dtype=np.uint8)
        covers: Flags = meets_all & (useful_gears >= self._targets)
        return covers

    def options(self, reached: Integers) -> tuple[Integers, Integers]:
        """The trials that pass, and their options by [target, trial]."""
        options = np.empty((self._targets, reached.shape[1]), self._type)
        for target in range(self._targets):
            might_meet = reached & (1 << target) != 0
            options[target] = np.bitwise_or.reduce(might_meet * self._bits[:, None])

        for target in range(1, self._forward):
            options[target] &= self._one_shift_from(options[target - 1])
        kept = np.flatnonzero(options.all(axis=0))
        options = options.take(kept, axis=1)
        for target in reversed(range(self._forward - 1)):
            options[target] &= self._one_shift_from(options[target + 1])

        passes = np.ones(len(kept), bool)
        gears_of_runs = options
        for length in range(2, self._targets + 1):
            gears_of_runs = gears_of_runs[:-1] | gears_of_runs[1:]
            passes &= np.bitwise_count(gears_of_runs).min(axis=0) >= length
        return kept[passes], options.compress(passes, axis=1)

    def _one_shift_from(self, gears: Integers) -> Integers:
        neighbours = np.zeros_like(gears)
        for number, table in enumerate(self._tables):
            part = gears >> number * _TABLE_BITS & len(table) - 1
            neighbours |= table.take(part.astype(np.intp))
        return neighbours

    def assignments(self, options: Integers) -> Iterator[Assignments]:
        """Every way to give each target a different one of its options, in batches."""
        trials = options.shape[1]
        waiting = [Assignments(np.arange(trials), np.zeros((trials, 0), np.intp))]
        while waiting:
            trial, gears = waiting.pop()
            if len(trial) > _MOST_ASSIGNMENTS:
                half = len(trial) // 2
                waiting.append(Assignments(trial[half:], gears[half:]))
                waiting.append(Assignments(trial[:half], gears[:half]))
            elif gears.shape[1] < self._targets:
                waiting.append(self._with_next_target(trial, gears, options))
            elif len(trial):
                yield Assignments(trial, gears)

    def _with_next_target(self, trial: Integers, gears: Integers, options: Integers) -> Assignments:
        target = gears.shape[1]
        taken = np.bitwise_or.reduce(self._bits[gears], axis=1)
        allowed = options[target, trial] & ~taken
        if 0 < target < self._forward:
            allowed &= self._neighbours[gears[:, -1]]
        parent, gear = np.nonzero(allowed[:, None] & self._bits)
        return Assignments(trial[parent], np.column_stack([gears[parent], gear]))
