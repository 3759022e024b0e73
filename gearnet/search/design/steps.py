"""The order in which an enumeration chooses its variables: a tree of steps.

Each step chooses one variable. Every test belongs to the first step at which it can be made. When
the variables that remain fall into groups that share no test, the tree branches, and each group
goes on alone.

Take a gearbox whose two gears have the ratios (G1/I1)·(C/F) and (G2/I2)·(C/F). The final drive C
and F is in both, so it is chosen first. After that the two pairs have nothing to do with each
other:

    C ── F ─┬─ I1 ── G1
            └─ I2 ── G2

If 10 pairs fit the first gear and 20 the second, there are 10 · 20 designs for 10 + 20 listed.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import prod

import numpy as np

from gearnet import limits
from gearnet.algebra.elimination import ONE
from gearnet.algebra.factored import Factored, Operand, total
from gearnet.algebra.partition import Partition
from gearnet.exact import integral
from gearnet.search.design.formula import substituted, whole_values
from gearnet.search.design.linear import Band, Reduction
from gearnet.search.design.narrowing import Narrowing
from gearnet.search.design.relations import Form
from gearnet.search.design.rows import Key, Rows, Tag
from gearnet.search.design.target import Target
from gearnet.search.design.variables import Test, Variable

Scope = frozenset[Key]
"""Some variables, by their keys."""


@dataclass
class SearchStep:
    variable: Variable
    context: Scope = frozenset()
    """The earlier variables on which this step and those after it depend."""
    bands: list[Band] = field(default_factory=list)
    narrowings: list[Narrowing] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    branches: list["SearchStep"] = field(default_factory=list)

    def in_order(self) -> Iterator["SearchStep"]:
        """This step and all after it, one branch after another."""
        yield self
        for branch in self.branches:
            yield from branch.in_order()

    @property
    def combinations(self) -> int:
        """How many ways there are to choose from here on, before any test."""
        return prod(len(step.variable) for step in self.in_order())


@dataclass
class _Demand:
    """A test, with the variables that it needs and, if it is of a target, what it can narrow."""

    scope: Scope
    test: Test
    is_target: bool = False
    narrowings: Mapping[Key, Narrowing] = field(default_factory=dict)


def tree_of_steps(
    variables: Sequence[Variable],
    reduction: Reduction,
    targets: Iterable[Target],
    tests: Iterable[Test],
    teeth: Mapping[str, Sequence[int]],
) -> SearchStep:
    """The first step, which chooses nothing. `variables` leaves out the derived gears."""
    variable_of_column = {key: each.key for each in variables for key in each.choices.columns}

    def scope_of(columns: Collection[Key]) -> Scope:
        gears = reduction.free_gears([key for key in columns if isinstance(key, str)])
        tags = [key for key in columns if isinstance(key, Tag)]
        return frozenset(variable_of_column[key] for key in (*gears, *tags))

    demands = []
    for gear, form in reduction.derived.items():
        test = Test(frozenset([gear]), partial(_derive, gear, form, teeth[gear]), cost=0.2)
        demands.append(_Demand(scope_of([gear]), test))
    derived = {gear: _as_formula(form) for gear, form in reduction.derived.items()}
    for target in targets:
        scope = scope_of(target.gears)
        own = [each for each in variables if each.key in scope]
        narrowings = _narrowings(target, own, derived)
        demands.append(_Demand(scope, Test(target.gears, target.filter), True, narrowings))
    for test in sorted(tests, key=lambda test: test.cost):
        demands.append(_Demand(scope_of(test.needs), test))

    start = Variable.of_numbers(Tag("start"), np.zeros(1, np.int8))
    first = _StepPlanner(demands, reduction.bands).step(start, list(variables), frozenset())
    first.tests = [demand.test for demand in demands if not demand.scope]
    return first


def _narrowings(
    target: Target, variables: Iterable[Variable], derived: Mapping[str, Operand]
) -> dict[Key, Narrowing]:
    """What a target could do for each variable, if that were the last of its own to be chosen."""
    found: dict[Key, Narrowing] = {}
    in_free_gears = substituted(target.formulas[0].value, derived)
    if len(target.formulas) > 1 or in_free_gears is None:
        return found
    for variable in variables:
        value = substituted(in_free_gears, dict.fromkeys(variable.ones, 1))
        if variable.symbol is not None and value is not None:
            narrowing = Narrowing.of(target, value, variable.symbol)
            if narrowing is not None:
                found[variable.key] = narrowing
    return found


class _StepPlanner:
    def __init__(self, demands: Sequence[_Demand], bands: Sequence[Band]) -> None:
        self._demands = demands
        self._bands = bands

    def step(self, variable: Variable, later: Sequence[Variable], earlier: Scope) -> SearchStep:
        step = SearchStep(variable)
        known = earlier | {variable.key}
        own = {variable.key, *(each.key for each in later)}
        for demand in self._demands:
            if not demand.scope.isdisjoint(own):
                step.context |= demand.scope & earlier
            if variable.key in demand.scope and demand.scope <= known:
                step.tests.append(demand.test)
                if variable.key in demand.narrowings:
                    step.narrowings.append(demand.narrowings[variable.key])
        step.bands = [band for band in self._bands if variable.key in band.form]
        for group in self._independent_groups(later, known):
            chosen = min(group, key=partial(self._lateness, known))
            others = [each for each in group if each is not chosen]
            step.branches.append(self.step(chosen, others, known))
        return step

    def _independent_groups(
        self, variables: Sequence[Variable], known: Scope
    ) -> Iterable[list[Variable]]:
        together: Partition[Key] = Partition()
        for demand in self._demands:
            together.join(demand.scope - known)
        groups: dict[Key, list[Variable]] = {}
        for variable in variables:
            groups.setdefault(together[variable.key], []).append(variable)
        return groups.values()

    def _lateness(self, known: Scope, variable: Variable) -> tuple[int, ...]:
        """The variable for which this is least is chosen next.

        First comes one that completes a target, since few of its values will fit. Then comes one
        that many targets share, since the tree may branch after it. Among equals, a variable waits
        if a target could narrow it, and the widest waits longest.
        """
        targets = [d for d in self._demands if d.is_target and variable.key in d.scope]
        missing = min((len(demand.scope - known) for demand in targets), default=0)
        can_be_narrowed = any(variable.key in demand.narrowings for demand in targets)
        return missing != 1, -len(targets), missing, can_be_narrowed, len(variable)


def _as_formula(form: Form) -> Factored:
    terms = []
    for gear, coefficient in form.items():
        terms.append(
            Factored(coefficient) if gear == ONE else Factored.variable(gear) * coefficient
        )
    return total(terms, fully=False)


def _derive(gear: str, form: Form, counts: Sequence[int], rows: Rows) -> Rows:
    """Work out a derived gear, and keep the rows in which it is one of its allowed counts."""
    whole = integral({**form, gear: 1})
    divisor = whole.pop(gear)
    terms = [((other,) if other != ONE else (), factor) for other, factor in whole.items()]
    multiple = whole_values(tuple(terms) or (((), 0),), rows, limits.TEETH)
    teeth = multiple // divisor if divisor > 1 else multiple
    allowed = (teeth >= counts[0]) & (teeth <= counts[-1])
    if divisor > 1:
        allowed &= teeth * divisor == multiple
    if teeth.dtype != np.int64:
        teeth = np.where(allowed, teeth, 0).astype(np.int64)
    if len(counts) <= counts[-1] - counts[0]:
        allowed &= np.isin(teeth, counts)
    rows[gear] = teeth
    return rows.where(allowed)
