"""Solving by substitution, with a record of every step.

The equation with the fewest unknowns goes next, so a train that can be worked from shaft to shaft
is. Where none has a single unknown, one is expressed in the others and put back later.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

from gearnet.studies.explain.algebra import (
    UNIT,
    Linear,
    NumberedEquation,
    Symbol,
    alone,
    substituted,
    total,
)


@dataclass(frozen=True)
class SubstitutionStep:
    """Earlier results put into one equation."""

    source: NumberedEquation
    used: Mapping[Symbol, NumberedEquation]
    """Each symbol that is replaced, with the equation that has it alone on the left."""
    collected: Linear
    """The terms that remain, which sum to zero."""
    result: NumberedEquation | None
    """One unknown in terms of the rest, or None if the equation only confirms the others."""


class Substitution:
    """A growing set of results, each with one symbol alone on its left."""

    def __init__(
        self, numbers: Iterator[int], parameters: Sequence[Symbol], wanted: Symbol | None = None
    ) -> None:
        """Answers are given in terms of `parameters`; `wanted` is the last to be eliminated."""
        self._numbers = numbers
        self._wanted = wanted
        self._parameters = {symbol: place for place, symbol in enumerate(parameters, 1)}
        self._known: dict[Symbol, NumberedEquation] = {}
        self.steps: list[SubstitutionStep] = []

    @property
    def values(self) -> Mapping[Symbol, Linear]:
        """Every symbol solved for so far."""
        return {symbol: equation.right for symbol, equation in self._known.items()}

    def solve(self, equations: Sequence[NumberedEquation]) -> None:
        """Use up the equations, then put the later results back into the earlier ones."""
        values = self.values
        unused: dict[int, Linear] = {}  # by position, each with every result so far put in
        users: dict[Symbol, set[int]] = defaultdict(set)  # the equations that hold each symbol
        queue: list[tuple[int, int]] = []  # the count of unknowns and the position, fewest first

        def enter(index: int, form: Linear) -> None:
            unused[index] = form
            heappush(queue, (self._count_unknowns(form), index))
            for symbol in form:
                users[symbol].add(index)

        for index, equation in enumerate(equations):
            enter(index, substituted(equation.balance, values))
        while queue:
            count, index = heappop(queue)
            if index not in unused or count != self._count_unknowns(unused[index]):
                continue  # the equation has changed since this entry was made
            unknown = self._unknown_to_solve_for(unused.pop(index), users)
            for symbol in equations[index].balance:
                self._bring_up_to_date(symbol)
            self._isolate(equations[index], unknown)
            if unknown is not None:
                result = {unknown: self._known[unknown].right}
                for other in users[unknown] & unused.keys():
                    enter(other, substituted(unused[other], result))
        for symbol in reversed(list(self._known)):
            self._bring_up_to_date(symbol)

    def _count_unknowns(self, form: Linear) -> int:
        return sum(symbol != UNIT and symbol not in self._parameters for symbol in form)

    def _unknown_to_solve_for(
        self, form: Linear, users: Mapping[Symbol, set[int]]
    ) -> Symbol | None:
        """The one in the fewest equations. Parameters and the wanted symbol come last."""

        def reluctance(symbol: Symbol) -> tuple[int, bool, int]:
            return self._parameters.get(symbol, 0), symbol == self._wanted, len(users[symbol])

        candidates = [symbol for symbol in form if symbol != UNIT]
        return min(candidates, key=reluctance, default=None)

    def _solved_since(self, symbol: Symbol) -> list[Symbol]:
        """The symbols in the result for `symbol` that have got results of their own."""
        if symbol not in self._known:
            return []
        return [other for other in self._known[symbol].right if other in self._known]

    def _bring_up_to_date(self, symbol: Symbol) -> None:
        """Put later results into the result for a symbol, after doing the same for those."""
        waiting = [symbol]  # a stack, since a long train would pass Python's limit on recursion
        while waiting:
            later = self._solved_since(waiting[-1])
            out_of_date = [other for other in later if self._solved_since(other)]
            if out_of_date:
                waiting += out_of_date
                continue
            latest = waiting.pop()
            if later:
                self._isolate(self._known.pop(latest), latest)

    def _isolate(self, source: NumberedEquation, unknown: Symbol | None) -> None:
        """Put the known results into an equation, solve it for one unknown, and record the step."""
        used = {}
        for symbol in (*source.left, *source.right):
            if symbol in self._known:
                used[symbol] = self._known[symbol]
        values = {symbol: known.right for symbol, known in used.items()}
        collected = substituted(source.balance, values)
        if unknown is None:
            self.steps.append(SubstitutionStep(source, used, collected, None))
            return
        value = total([(-1 / collected[unknown], collected), (1, alone(unknown))])
        value = dict(sorted(value.items(), key=lambda term: term[1] < 0))  # added terms first
        if not used and source.left == alone(unknown) and source.right == value:
            self._known[unknown] = source  # it is a result as it stands
            return
        result = NumberedEquation(next(self._numbers), alone(unknown), value)
        self._known[unknown] = result
        self.steps.append(SubstitutionStep(source, used, collected, result))
