"""The method for any train: choose one variable after another, for a batch of rows at a time.

At each of the `steps`, every row gets the run of choices that `narrowing` leaves to it. The rows
are expanded to one for each choice, and the tests of that step drop those that fail. For a simple
set and a ratio of 5, the first step lists each sun. The second finds the rings that give 5 with it,
derives the planet, and applies the rules.

Counting can do with much less than listing:

- Where the tree branches, the counts of the branches multiply.
- A branch that depends on only some earlier variables is counted once for each distinct choice of
  those. This is known as variable elimination.
- A last step that has only targets to meet adds up the lengths of its runs.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from math import prod

import numpy as np

from gearnet.search.design.linear import Band, Reduction
from gearnet.search.design.meter import heartbeat, part_of
from gearnet.search.design.narrowing import WIDE, Intervals, runs_in, within_bands
from gearnet.search.design.rows import (
    BATCH,
    LARGEST_INT64,
    Column,
    Index,
    Rows,
    Runs,
    Tag,
    grouped,
    joined,
    numbers,
)
from gearnet.search.design.steps import SearchStep, tree_of_steps
from gearnet.search.design.target import Target
from gearnet.search.design.variables import Estimate, Test, Variable, cost_of, passing
from gearnet.tasks.progress import Advance

_ORIGIN = Tag("row before this step")
_SAMPLE = 1000  # rows of each step from which the work is estimated


class Enumeration:
    def __init__(
        self,
        variables: Sequence[Variable],
        bands: Sequence[Band],
        targets: Sequence[Target],
        tests: Sequence[Test],
        teeth: Mapping[str, Sequence[int]],
        derivable: Sequence[str],
    ) -> None:
        """Equations among the bands remove gears of `derivable`, taking the earlier ones first."""
        reduction = Reduction(bands, derivable, teeth)
        self.variables: Sequence[Variable] = [
            v for v in variables if v.key not in reduction.derived
        ]
        self._possible = reduction.possible and all(map(len, self.variables))
        self._ends = {gear: (counts[0], counts[-1]) for gear, counts in teeth.items()}
        self._first = tree_of_steps(self.variables, reduction, targets, tests, teeth)
        self._steps = list(self._first.in_order())

    def _runs(self, step: SearchStep, rows: Rows, margin: float = WIDE) -> Runs:
        """The choices that each row has at a step."""
        variable = step.variable
        values = variable.values
        if values is None or not (step.bands or step.narrowings):
            first = np.zeros(len(rows), np.int64)
            return Runs(numbers(len(rows)), first, first + len(variable))
        is_gear = isinstance(variable.key, str)
        if isinstance(variable.key, str):
            intervals = within_bands(step.bands, variable.key, rows, self._ends)
        else:
            low, high = (np.full(len(rows), end) for end in values[[0, -1]])
            intervals = Intervals(numbers(len(rows)), low, high)
        every_row = intervals.row
        for narrowing in step.narrowings:
            intervals = intervals.without_empty(is_gear)
            own = rows if intervals.row is every_row else rows.take(intervals.row)
            intervals = narrowing.narrowed(intervals, own, margin)
        return runs_in(values, intervals.without_empty(is_gear))

    def _chosen(
        self, step: SearchStep, rows: Rows, row: Index, place: Index, tests: list[Test]
    ) -> Rows:
        """Some rows, each with one choice made, as far as they pass the tests."""
        rows = rows.take(row)
        rows.add_rows(step.variable.choices, place)
        for test in tests:
            if len(rows):
                rows = test.filter(rows)
        return rows

    def _expanded(
        self, step: SearchStep, rows: Rows, runs: Runs, tests: list[Test]
    ) -> Iterator[tuple[Rows, float]]:
        """Batches of the rows after a step, each with its fraction of all that the step tries."""
        total = runs.total
        waiting: list[Rows] = []
        tried = 0
        for row, place in runs.batches():
            heartbeat()
            found = self._chosen(step, rows, row, place, tests)
            tried += len(row)
            if len(found):
                waiting.append(found)
            if 2 * sum(map(len, waiting)) >= BATCH:
                yield joined(waiting), tried / total
                waiting = []
                tried = 0
        if waiting:
            yield joined(waiting), tried / total

    # Listing

    def matches(self, advance: Advance) -> Iterator[Rows]:
        if not self._possible:
            return iter(())
        # Few rows of a batch may reach the end, so the slow tests there wait for more.
        slow = [test for test in self._steps[-1].tests if test.batch]
        return passing(self._listed(0, Rows(1), 1.0, advance), slow)

    def _listed(self, depth: int, rows: Rows, fraction: float, advance: Advance) -> Iterator[Rows]:
        step = self._steps[depth]
        is_last = step is self._steps[-1]
        tests = [test for test in step.tests if not (is_last and test.batch)]
        left = fraction
        for found, part in self._expanded(step, rows, self._runs(step, rows), tests):
            # Without this, one branch would be listed in vain where a later one has no match.
            for branch in step.branches[1:]:
                if len(found):
                    found = found.where(self._counts_once(branch, found) > 0)
            if is_last:
                yield found
            elif len(found):
                yield from self._listed(depth + 1, found, fraction * part, advance)
                left -= fraction * part
        advance(left)

    # Counting

    @property
    def counts_without_listing(self) -> bool:
        return any(len(step.branches) > 1 or _adds_up_runs(step) for step in self._steps)

    def count(self, advance: Advance) -> int:
        if not self._possible:
            return 0
        return int(self._counts(self._first, Rows(1), advance)[0])

    @cached_property
    def _count_type(self) -> type:
        most = prod(len(v) if v.weights is None else int(v.weights.sum()) for v in self.variables)
        return np.int64 if most < LARGEST_INT64 else object

    def _counts(self, step: SearchStep, rows: Rows, advance: Advance = heartbeat) -> Column:
        """For each row, the designs that this step and all after it make of it."""
        counts: Column = np.zeros(len(rows), self._count_type)
        runs = self._runs(step, rows)
        if _adds_up_runs(step):
            runs = self._add_up_certain_runs(step, rows, runs, counts)
        rows = Rows(len(rows), {**rows.columns, _ORIGIN: numbers(len(rows))})
        weights = step.variable.weights
        for found, part in self._expanded(step, rows, runs, step.tests):
            designs: Column = np.ones(len(found), self._count_type)
            if weights is not None:
                designs *= weights[found[step.variable.key]]
            advance_branch = part_of(advance, part / max(len(step.branches), 1))
            for branch in step.branches:
                alive = designs > 0
                designs[alive] *= self._counts_once(branch, found.where(alive), advance_branch)
            np.add.at(counts, found[_ORIGIN], designs)
            if not step.branches:
                advance(part)
        return counts

    def _counts_once(self, step: SearchStep, rows: Rows, advance: Advance = heartbeat) -> Column:
        """The same, worked out once for all the rows that agree in the step's context."""
        chosen = {each.key for each in self.variables if each.key in rows}
        if chosen <= step.context or len(rows) < 2:
            return self._counts(step, rows, advance)
        groups = grouped(len(rows), [rows[key] for key in step.context])
        counts = self._counts(step, rows.take(groups.firsts), advance)
        return counts[groups.group_of_row]

    def _add_up_certain_runs(
        self, step: SearchStep, rows: Rows, runs: Runs, counts: Column
    ) -> Runs:
        """Count the rows for which rounding cannot matter, and return the runs of the others."""
        narrow = self._runs(step, rows, -WIDE) if step.narrowings else runs
        most = np.bincount(runs.row, runs.lengths, len(rows))
        least = np.bincount(narrow.row, narrow.lengths, len(rows))
        is_certain = (most == least)[runs.row]
        certain = runs.take(is_certain)
        designs = certain.lengths
        variable = step.variable
        if variable.weights is not None:
            weights = variable.weights[variable.choices[variable.key]]
            up_to = np.concatenate(([0], np.cumsum(weights)))
            designs = up_to[certain.stop] - up_to[certain.first]
        np.add.at(counts, certain.row, designs.astype(self._count_type))
        return runs.take(~is_certain)

    # Estimating

    @property
    def most_work(self) -> float:
        """A bound on the work that is far too high, but takes no time to find."""
        return self._first.combinations * sum(cost_of(step.tests) for step in self._steps)

    def estimate(self, listing: bool) -> Estimate:
        """Knuth's estimate: each step is made for a sample, whose rows stand for all the others."""
        if not self._possible:
            return Estimate(0, 0)
        random = np.random.default_rng(0)
        if not listing:
            return Estimate(self._counting_work(self._first, Rows(1), 1.0, random), 0)
        rows, count, work = Rows(1), 1.0, 0.0
        for step in self._steps:
            rows, tried, count = self._sampled(step, rows, count, random)
            work += tried * cost_of(step.tests)
        return Estimate(work, count)

    def _counting_work(
        self, step: SearchStep, rows: Rows, count: float, random: "np.random.Generator"
    ) -> float:
        # Equal contexts are found only within a batch.
        contexts = prod(float(len(v)) for v in self.variables if v.key in step.context)
        work = count
        count = min(count, contexts * (1 + count / BATCH))
        if _adds_up_runs(step):
            return work + count * 2 * cost_of(step.tests)
        rows, tried, count = self._sampled(step, rows, count, random)
        work += tried * cost_of(step.tests)
        return work + sum(self._counting_work(b, rows, count, random) for b in step.branches)

    def _sampled(
        self, step: SearchStep, rows: Rows, count: float, random: "np.random.Generator"
    ) -> tuple[Rows, float, float]:
        """A sample of the rows after a step, how many it tries in all, and how many pass."""
        if not len(rows):
            return rows, 0, 0
        runs = self._runs(step, rows)
        total = runs.total
        picks = numbers(total) if total <= _SAMPLE else random.integers(total, size=_SAMPLE)
        ends = np.cumsum(runs.lengths)
        run = np.searchsorted(ends, picks, side="right")
        found = self._chosen(step, rows, runs.row[run], (runs.stop - ends)[run] + picks, step.tests)
        tried = count * total / len(rows)
        return found, tried, tried * len(found) / max(len(picks), 1)


def _adds_up_runs(step: SearchStep) -> bool:
    """Whether a step ends its branch, and its runs already meet all its tests but for rounding."""
    return not step.branches and not step.bands and len(step.tests) == len(step.narrowings)
