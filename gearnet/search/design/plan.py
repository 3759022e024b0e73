"""The choice of a method. Each one that suits the equations estimates its work, and the least wins.

- `enumeration` of the gears themselves suits every train.
- `products` suits a ratio that is one product of tooth counts over another.
- `series` suits a ratio that is a product with one factor for each block.
- `enumeration` of classes suits blocks that the ratios see through one quotient each.

The last two need `tables`, which are built only if that costs little beside the best plan so far.
A small search never gets that far. If the tables of a series do not fit in memory, they are built
again from only those candidates that the other blocks could bring to the target.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from gearnet import limits
from gearnet.algebra.factored import Factored
from gearnet.search.design import losses
from gearnet.search.design.choices import Counts
from gearnet.search.design.enumeration import Enumeration
from gearnet.search.design.meter import heartbeat
from gearnet.search.design.problem import GearBlock, Problem
from gearnet.search.design.products import (
    Products,
    ProductTables,
    TooManyProductsError,
    exponents_of,
)
from gearnet.search.design.rows import Key, Rows, joined
from gearnet.search.design.series import Series, factors_by_table, tests_of_reach
from gearnet.search.design.tables import ClassTable, quotients, up_to_size
from gearnet.search.design.target import Target
from gearnet.search.design.variables import Method, Test, Variable, cost_of, passing

_LITTLE_WORK = 100_000  # it takes about as long to look for a better plan
_USUALLY_LISTED = 0.01  # of all the matches, to find the best; ties can make it far more
_MOST_TABULATED = 2_000_000  # candidates in one table
_WORTH_TABULATING = 4  # how many times the work for the tables a plan must take otherwise


MethodMaker = Callable[[Sequence[Target], float], Method]
"""Gives the method for some targets and a largest outer diameter."""


@dataclass
class SearchPlan:
    problem: Problem
    make_method: MethodMaker
    method: Method
    """The method with no thresholds."""
    tables: Sequence[ClassTable]
    late_tests: Sequence[Test]
    """Tests that are too slow to be part of a method, and so see only what it finds."""
    figures: Sequence[Test]
    """These add what the ranking needs."""
    work: float = 0.0
    """The least that it takes."""
    likely_work: float = 0.0
    """With an allowance for listing the best, where the others are only counted."""

    def within(self, error: float, size: float) -> Method:
        """The method for a tighter tolerance. It may leave out what is larger than `size`."""
        targets = [target.within(error) for target in self.problem.specification.targets]
        return self.make_method(targets, size)

    @property
    def must_list_all(self) -> bool:
        """Whether the count, or the ranking, needs to see every match."""
        if self.late_tests or self.problem.specification.ranks_by_losses:
            return True
        return not self.method.counts_without_listing

    def estimate_work(self) -> None:
        work, matches = self.method.estimate(listing=True)
        self.work = self.likely_work = work + matches * cost_of([*self.late_tests, *self.figures])
        if not self.must_list_all and self.work > _LITTLE_WORK:
            self.work = self.method.estimate(listing=False).work
            self.likely_work = self.work + _LITTLE_WORK + _USUALLY_LISTED * self.likely_work


def best_plan(problem: Problem, budget: float) -> SearchPlan:
    """The plan with the least work. It keeps to the `budget` if any does."""
    planner = _SearchPlanner(problem)
    best = planner.by_enumeration({})
    searched_blocks = [block for block in problem.blocks if block.keys]
    if len(searched_blocks) < 2 and isinstance(best.method, Enumeration):
        most = best.method.most_work * cost_of(best.late_tests)
        if most < budget:  # there is no choice to make, so an estimate would only take time
            best.work = most
            return best

    best.estimate_work()
    if best.likely_work > _LITTLE_WORK:
        best = _better(best, planner.by_products(), budget)
    if best.likely_work > _LITTLE_WORK and len(searched_blocks) > 1:
        for_tables = min(best.likely_work / _WORTH_TABULATING, budget)
        best = _better(best, planner.by_tables(for_tables), budget)
    return best


def _better(plan: SearchPlan, other: SearchPlan | None, budget: float) -> SearchPlan:
    if other is None:
        return plan
    other.estimate_work()
    if max(plan.work, other.work) > budget:
        return min(plan, other, key=lambda each: each.work)
    return min(plan, other, key=lambda each: each.likely_work)


def _joined_within(batches: Iterable[Rows], room: int) -> Rows | None:
    """None if they need more bytes than there is room for."""
    held = []
    for batch in batches:
        held.append(batch)
        room -= 2 * batch.nbytes  # joining them makes a copy
        if room < 0:
            return None
    return joined(held)


class _SearchPlanner:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._specification = problem.specification

    def _plan(
        self,
        make_method: MethodMaker,
        tables: Mapping[GearBlock, ClassTable],
        has_losses: bool = False,
    ) -> SearchPlan:
        """`has_losses` says that the tables hold efficiencies, which multiply."""
        specification = self._specification
        late_tests = []
        for target in specification.targets:
            if target.has_freewheels:
                late_tests.append(losses.slow_test(target.filter_by_state, cases=1))
        figures: list[Test] = []
        for block in self._problem.blocks:
            if block not in tables:
                figures += block.figures
        if specification.limits_losses:
            late_tests.append(losses.test_of_limits(specification, has_losses))
        elif specification.ranks_by_losses and not has_losses:
            adding = partial(losses.with_efficiencies, specification)
            figures.append(losses.slow_test(adding, len(specification.targets)))
        method = make_method(specification.targets, np.inf)
        return SearchPlan(
            self._problem, make_method, method, list(tables.values()), late_tests, figures
        )

    def _demands_beyond(self, blocks: Sequence[GearBlock]) -> list[Test]:
        """The designer's demands that do not lie within one of some blocks."""
        demands = self._problem.demands
        return [test for test in demands if not any(test.needs <= each.keys for each in blocks)]

    def _tests_beyond(self, tables: Mapping[GearBlock, ClassTable]) -> list[Test]:
        """The tests that were not made while building some tables."""
        tests = [*self._demands_beyond(list(tables)), *self._problem.provisos]
        for block in self._problem.blocks:
            if block not in tables:
                tests += block.rules
        return tests

    def _enumeration(
        self,
        keys: frozenset[Key],
        classes: Sequence[Variable],
        targets: Sequence[Target],
        tests: Sequence[Test],
        size: float = np.inf,
    ) -> Enumeration:
        """The enumeration of the plain variables `keys`, and of some variables for classes."""
        problem = self._problem
        teeth = {gear: z for gear, z in problem.teeth_within(size).items() if gear in keys}
        variables = [variable for variable in problem.variables(teeth) if variable.key in keys]
        bands = [band for band in problem.bands if band.gears <= keys]
        derivable = sorted(teeth, key=partial(self._order_of_deriving, teeth))
        return Enumeration([*variables, *classes], bands, targets, tests, teeth, derivable)

    def _order_of_deriving(self, teeth: Mapping[str, Counts], gear: str) -> tuple[bool, int]:
        """A ring is a sum of other gears, so deriving it wastes no trial on half a tooth."""
        return not self._specification.train.gears[gear].internal, -len(teeth[gear])

    def by_enumeration(self, tables: Mapping[GearBlock, ClassTable]) -> SearchPlan:
        keys: set[Key] = set()
        for block in self._problem.blocks:
            if block not in tables:
                keys |= block.keys
        tests = self._tests_beyond(tables)

        def make_method(targets: Sequence[Target], size: float) -> Method:
            classes = [up_to_size(table.variable, size) for table in tables.values()]
            return self._enumeration(frozenset(keys), classes, targets, tests, size)

        return self._plan(make_method, tables)

    def by_products(self) -> SearchPlan | None:
        problem = self._problem
        target, *others = self._specification.targets
        exponents = exponents_of(target)
        if others or not exponents:
            return None
        has_numerator = any(power > 0 for power in exponents.values())
        has_denominator = any(power < 0 for power in exponents.values())
        if not (has_numerator and has_denominator):
            return None
        if any(band.is_equation for band in problem.bands):
            return None  # the tables cannot use equations, and some pieces rely on them
        tests = self._tests_beyond({})
        tables_by_size: dict[float, ProductTables] = {}

        def make_method(targets: Sequence[Target], size: float) -> Method:
            if size not in tables_by_size:
                variables = problem.variables(problem.teeth_within(size))
                tables_by_size[size] = ProductTables(variables, targets[0])
            return Products(tables_by_size[size], targets[0], tests)

        try:
            return self._plan(make_method, {})
        except TooManyProductsError:
            return None

    def by_tables(self, budget: float) -> SearchPlan | None:
        specification = self._specification
        blocks = self._problem.blocks
        with_one_quotient = []
        for block in blocks:
            gears = [key for key in block.keys if isinstance(key, str)]
            if block.keys and len(quotients(specification.targets, gears)) <= 1:
                with_one_quotient.append(block)
        factors = None
        if len(specification.targets) == 1:
            factors = factors_by_table(specification.targets[0], [block.keys for block in blocks])

        tabulated = with_one_quotient if factors is None else blocks
        listings = self._affordable_listings(tabulated, budget)
        tested = {key for test in self._demands_beyond(tabulated) for key in test.needs}
        tables = self._tables(listings, tested, {})
        if factors is not None and len(listings) == len(blocks):
            if len(tables) < len(blocks):
                tables.clear()
                stages = [listing.matches(heartbeat) for listing in listings.values()]
                tests = tests_of_reach(specification.targets[0], factors, stages)
                tables = self._tables(listings, tested, dict(zip(blocks, tests, strict=True)))
            if len(tables) == len(blocks):
                return self._by_series(tables, factors)
        tables = {block: tables[block] for block in with_one_quotient if block in tables}
        return self.by_enumeration(tables) if tables else None

    def _affordable_listings(
        self, blocks: Sequence[GearBlock], budget: float
    ) -> dict[GearBlock, Enumeration]:
        """The enumeration of each block that has few enough candidates for a table."""
        listings = {}
        for block in blocks:
            tests = [*block.rules, *block.figures]
            tests += [test for test in self._problem.demands if test.needs <= block.keys]
            enumeration = self._enumeration(block.keys, (), (), tests)
            if enumeration.most_work > min(budget, _MOST_TABULATED):
                work, matches = enumeration.estimate(listing=True)
                if work > budget or matches > _MOST_TABULATED:
                    continue
            listings[block] = enumeration
        return listings

    def _tables(
        self,
        listings: Mapping[GearBlock, Enumeration],
        tested: Collection[Key],
        tests: Mapping[GearBlock, Test],
    ) -> dict[GearBlock, ClassTable]:
        """The tables of as many blocks as fit in memory, of the candidates that pass any test."""
        targets = self._specification.targets
        top = self._specification.top
        room = limits.DESIGN_TABLE_BYTES
        tables = {}
        for block, listing in listings.items():
            batches = listing.matches(heartbeat)
            if block in tests:
                batches = passing(batches, [tests[block]])
            rows = _joined_within(batches, room)
            if rows is None:
                break
            tables[block] = ClassTable(block.meshes[0], rows, block.keys, targets, tested, top)
            del rows  # before those of the next block are listed
            room -= tables[block].nbytes
        return tables

    def _by_series(
        self, tables: Mapping[GearBlock, ClassTable], factors: Sequence[Factored]
    ) -> SearchPlan:
        specification = self._specification
        tests = self._tests_beyond(tables)
        has_losses = specification.limits_losses or specification.ranks_by_losses
        has_losses = has_losses and losses.add_to_tables(
            specification, [block.meshes for block in tables], list(tables.values()), factors
        )

        def make_method(targets: Sequence[Target], size: float) -> Method:
            classes = [up_to_size(table.variable, size) for table in tables.values()]
            return Series(classes, factors, targets[0], tests)

        return self._plan(make_method, tables, has_losses)
