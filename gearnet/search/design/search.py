"""One search: count all the designs, and list only as many as it takes to find the best.

The matches are listed and ranked until there have been many. If the method can count without
listing, the listing then stops, and the rest are counted. The designs seen so far give thresholds:
if ten of them are within 0.002 % of the ratio, the best ten of all are too. So the listing starts
again with that tolerance, which leaves far fewer matches. This repeats until a listing ends.

Many designs can share one error. Those with the error of the last place are then listed only up
to its diameter. A ranking by size needs no other threshold than that.

A ranking usually holds whole classes of designs, in every order of their identical stages, and only
the best are opened at the end. But 10,000 designs with six such stages would need 7,200,000 places.
For so long a list, each class is opened at once, and each design is held in one order only.
"""

from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from gearnet import limits
from gearnet.errors import InputError
from gearnet.search.design.meter import heartbeat, part_of, searching
from gearnet.search.design.modules import count_of_module_choices, module_choices
from gearnet.search.design.plan import SearchPlan, best_plan
from gearnet.search.design.problem import Problem
from gearnet.search.design.ranking import Ranking, Thresholds, new_ranking
from gearnet.search.design.rows import SIZE, Rows, keep_freed_memory, module_of
from gearnet.search.design.specification import DesignSpecification
from gearnet.search.design.symmetry import Symmetry
from gearnet.search.design.tables import ClassTable
from gearnet.search.design.target import ROUNDING
from gearnet.search.design.variables import Counter, cost_of, passing
from gearnet.tasks.progress import Advance

_FIRST_LISTING = 30_000  # matches that are seen before thresholds are tried
_WORK_OF_PLANNING = 300_000
_MOST_PLACES = 250_000  # in a ranking; each takes about a kilobyte


class TooLargeError(InputError):
    """The search would take too long."""


class TeethSearch:
    """After `run`, it holds the count and the best designs: those so far, if it was interrupted."""

    def __init__(self, specification: DesignSpecification, budget: float | None = None) -> None:
        self.specification = specification
        self.count = 0
        usual_budget = limits.DESIGN_WORK_WITH_SHIFTS if specification.shift else limits.DESIGN_WORK
        self._budget = budget or usual_budget
        self._symmetry = Symmetry(specification)
        self._opens_at_once = specification.top * self._symmetry.orders > _MOST_PLACES
        self._ranking = self._new_ranking()

    def _new_ranking(self) -> Ranking:
        top = self.specification.top
        if self._opens_at_once:
            return new_ranking(self.specification, top, self._symmetry)
        return new_ranking(self.specification, top * self._symmetry.orders)

    def best(self) -> Rows:
        """The best designs in order, each only once however its identical stages are ordered."""
        with np.errstate(all="ignore"):
            return self._symmetry.without_swaps(self._ranking.best())

    def run(self) -> "TeethSearch":
        with np.errstate(all="ignore"), searching() as advance:
            for plan, part in self._plans():
                self._follow(plan, part_of(advance, part))
        return self

    def finds_any(self) -> bool:
        with np.errstate(all="ignore"), searching():
            for plan, _ in self._plans():
                if any(passing(plan.method.matches(heartbeat), plan.late_tests)):
                    return True
        return False

    def _plans(self) -> Iterator[tuple[SearchPlan, float]]:
        """The plan for each choice of modules, with its fraction of the whole search."""
        keep_freed_memory()
        choices = count_of_module_choices(self.specification)
        self._afford(choices * _WORK_OF_PLANNING)
        for modules in module_choices(self.specification):
            plan = best_plan(Problem(self.specification, modules), self._budget / choices)
            self._afford(plan.work * choices)
            yield plan, 1 / choices

    def _follow(self, plan: SearchPlan, advance: Advance) -> None:
        ranking = self._new_ranking()
        try:
            if not self._list_and_count(plan, ranking, advance):
                self._list_the_best(plan, ranking)
        finally:  # also when interrupted, so that the best so far can be shown
            self._ranking.offer(self._whole_designs(plan, ranking.best()))

    def _list_and_count(self, plan: SearchPlan, ranking: Ranking, advance: Advance) -> bool:
        """Count all the matches, and return whether they were all listed too."""
        count_before = self.count
        counter = Counter(plan.method.variables)
        matches = plan.method.matches(advance if plan.must_list_all else heartbeat)
        for rows in passing(matches, [*plan.late_tests, *plan.figures]):
            counter.add(rows)
            self.count = count_before + counter.designs
            self._offer(plan, ranking, rows)
            if not plan.must_list_all and counter.combinations > _FIRST_LISTING:
                self.count = count_before + plan.method.count(advance)
                return False
        return True

    def _list_the_best(self, plan: SearchPlan, ranking: Ranking) -> None:
        """List within the thresholds. If that goes on for long, start again with tighter ones."""
        thresholds = ranking.thresholds()
        is_tied = thresholds.error == 0
        listed = 0
        most_listed = _FIRST_LISTING
        is_cut_short = True
        while is_cut_short:
            ranking.start_again()
            most_listed *= 2
            is_cut_short = False
            for rows in _matches_within(plan, thresholds, is_tied):
                self._offer(plan, ranking, rows)
                listed += len(rows)
                self._afford(listed * cost_of(plan.figures))
                if listed > most_listed:
                    # A new start helps if it has tighter thresholds, or can first allow for ties.
                    is_cut_short = ranking.thresholds() < thresholds or not is_tied
                if is_cut_short:
                    break
            earlier_error = thresholds.error
            thresholds = ranking.thresholds()
            is_tied = thresholds.error in (0, earlier_error)

    def _offer(self, plan: SearchPlan, ranking: Ranking, rows: Rows) -> None:
        if not self._opens_at_once:
            ranking.offer(rows)
            return
        for designs in _opened(rows, plan.tables, ranking):
            ranking.offer(_with_modules(plan, designs))

    def _whole_designs(self, plan: SearchPlan, rows: Rows) -> Rows:
        """Replace the classes by their best members, one table at a time, and add the modules."""
        if self._opens_at_once:
            return rows
        for table in plan.tables:
            ranking = self._new_ranking()
            for members in table.with_members(rows):
                ranking.offer(members)
            rows = ranking.best()
        return _with_modules(plan, rows)

    def _afford(self, work: float) -> None:
        if work <= self._budget:
            return
        specification = self.specification
        ranges = [*specification.teeth.values(), *specification.planets.values()]
        space = prod(float(len(counts)) for counts in ranges)
        widest = max(specification.teeth, key=lambda g: len(specification.teeth[g]), default="GEAR")
        fault = (
            f"the search is too large: {space:.1e} sets of teeth leave about {work:.1e} steps, and "
            f"the limit is {self._budget:.0e}"
        )
        fix = (
            f"Narrow the ranges, as with --set {widest}=LO:HI; fix a gear; tighten --tolerance; or "
            "try fewer modules."
        )
        raise TooLargeError(specification.train.with_file_name(f"{fault}. {fix}"))


def _opened(rows: Rows, tables: Sequence[ClassTable], ranking: Ranking) -> Iterator[Rows]:
    """The members of the classes, as far as they could get a place. None beats its class."""
    if not tables:
        yield rows
        return
    heartbeat()
    for members in tables[0].with_members(ranking.could_be_listed(rows)):
        yield from _opened(members, tables[1:], ranking)


def _with_modules(plan: SearchPlan, rows: Rows) -> Rows:
    for gear, module in plan.problem.modules.items():
        rows[module_of(gear)] = np.full(len(rows), float(module))
    return rows


def _matches_within(plan: SearchPlan, thresholds: Thresholds, is_tied: bool) -> Iterator[Rows]:
    """At least the matches that meet the thresholds, each once."""

    def matches(error: float, size: float) -> Iterator[Rows]:
        return passing(plan.within(error, size).matches(heartbeat), plan.figures)

    error, size = thresholds
    a_little_more = error + 4 * ROUNDING * (1 + error)
    if error == np.inf:
        yield from matches(error, size)
    elif not is_tied:
        yield from matches(a_little_more, np.inf)
    else:
        for rows in matches(a_little_more, size):
            yield rows.where(rows[SIZE] <= size)
        if error:
            for rows in matches(error * (1 - ROUNDING), np.inf):
                yield rows.where(rows[SIZE] > size)
