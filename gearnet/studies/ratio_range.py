"""The ratios that a train reaches as its unset variators pass through their ranges.

A variator's ratio v stands in one equation only. While the same freewheels stay locked, every speed
is therefore a quotient (a + b·v)/(c + d·v), which only rises or only falls between its zero and its
pole. The train's behaviour can change only at the zeros and poles of the output's speed and of the
freewheels' slips. These are the *critical* values of v, and the range is found in three steps:

1. Solve the train at each end of the range, and in the middle.
2. For each set of locked freewheels that appears, solve the equations with v as a symbol. Cut the
   range at the critical values, and solve at each cut and between the cuts. Repeat until no new
   set appears.
3. Between two cuts, the train's ratio runs from its limit at one cut to its limit at the other.

With several variators, one is moved at a time while each of the others stands at an end of its
range. Without freewheels this finds every ratio, because the condition for any one ratio is linear
in each variator, and so is met along such an edge if it is met at all. Where the gears make one
variator follow another, as when two work side by side, the follower is left unset instead.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise, product
from math import inf
from typing import Any, NamedTuple

from gearnet import limits
from gearnet.algebra.elimination import ONE
from gearnet.algebra.factored import Factored
from gearnet.equations.conditions import (
    acting_freewheels,
    case_rows,
    given_relations,
    given_speeds,
    joint_rows,
    variator_row,
    variator_speeds,
)
from gearnet.equations.symbolic import SymbolicSolution, symbolic_row
from gearnet.errors import InputError, TrainError, listed
from gearnet.frozen import FrozenDict
from gearnet.mechanics.kinematics import ratio_of
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.model.case import Case
from gearnet.train.train import Train

_V = "v"  # the symbol of the variator that is being moved

_GOLDEN_SECTION = Fraction(618, 1000)
"""Its multiples spread evenly over a range, and miss the round ratios that designers choose."""
_TRIALS = 8  # enough to come within a tenth of the range of any ratio


class RatioSpan(NamedTuple):
    """An unbroken stretch of ratios. An end that is None has no limit."""

    least: Fraction | None
    most: Fraction | None


@dataclass(frozen=True)
class RatioRange:
    """The ratios that a train reaches with every setting of some variators."""

    variators: tuple[str, ...]
    spans: tuple[RatioSpan, ...]
    """In rising order. Geared neutral parts the forward span from the reverse one."""
    geared_neutral: Mapping[str, Fraction] | None
    """A setting of the variators at which the output stands still, if there is one."""


class Survey(NamedTuple):
    """A range of ratios, with one motion for each stretch that was looked at."""

    ratio_range: RatioRange
    motions: list[Motion]


def unset_variators(motion: Motion) -> list[str]:
    """The variators whose ratio is neither set nor determined by the speeds."""
    return [name for name, ratio in motion.ratios.items() if ratio is None]


def with_ratios(case: Case, ratios: Mapping[str, Fraction]) -> Case:
    """A case with more variators set."""
    return replace(case, ratios=FrozenDict({**case.ratios, **ratios}))


def with_trial_ratios(train: Train, case: Case) -> Case:
    """A case with each unset variator at a ratio that is in no way special.

    Several settings are tried, until one turns the output. Raises TrainError if the case conflicts.
    """
    if not train.variators or not unset_variators(Motion(train, case)):
        return case
    fallback = case
    for attempt in range(_TRIALS):
        try:
            trial = _trial(train, case, first_step=1 + attempt * len(train.variators))
            motion = motion_of(train, trial)
        except TrainError:
            continue
        if case.output is None or motion.speeds[case.output]:
            return trial
        fallback = trial
    return fallback


def _trial(train: Train, case: Case, first_step: int) -> Case:
    # One at a time, because setting one variator may determine another.
    for step, (name, variator) in enumerate(train.variators.items(), first_step):
        if name in unset_variators(Motion(train, case)):
            low, high = variator.range
            fraction = step * _GOLDEN_SECTION % 1
            case = with_ratios(case, {name: low + fraction * (high - low)})
    return case


def survey(train: Train, case: Case, variators: Sequence[str]) -> Survey:
    """Move the variators through their ranges. Raises TrainError if every setting locks."""
    if len(variators) > limits.UNSET_VARIATORS:
        message = (
            f"the variators {listed(variators)} have no ratio, and the limit for a range of ratios "
            f"is {limits.UNSET_VARIATORS} of them. Set some with --set."
        )
        raise InputError(train.with_file_name(message))
    edges = list(_edges(train, case, variators))
    motions: list[Motion] = []
    spans: list[RatioSpan] = []
    neutrals = []
    for edge in edges:
        motions += edge.motions()
        spans += edge.spans
        neutrals += edge.geared_neutrals
    if not motions:
        raise edges[0].errors[0]
    geared_neutral = None
    if neutrals:
        setting = neutrals[0].ratios  # it leaves out any variator that only follows the others
        geared_neutral = FrozenDict({name: setting[name] for name in variators if name in setting})
    return Survey(RatioRange(tuple(variators), _merged(spans), geared_neutral), motions)


def _edges(train: Train, case: Case, variators: Sequence[str]) -> Iterator["_Edge"]:
    for moved in variators:
        others = [name for name in variators if name != moved]
        choices = [(*train.variators[name].range, None) for name in others]
        for ends in product(*choices):
            setting = {}
            followers = []
            for name, end in zip(others, ends, strict=True):
                if end is None:
                    followers.append(name)
                else:
                    setting[name] = end
            edge = _Edge(train, with_ratios(case, setting), moved)
            if all(edge.determines(name) for name in followers):
                edge.explore()
                yield edge


class _Edge:
    """One variator moved through its range, with each of the others set or following it."""

    def __init__(self, train: Train, case: Case, variator: str) -> None:
        self._train = train
        self._case = case
        self._variator = variator
        self._cuts = set(train.variators[variator].range)
        self._samples: dict[Fraction, Motion | None] = {}
        self._formulas: dict[tuple[str, ...], SymbolicSolution[Any]] = {}
        """The speeds in terms of v, for each set of locked freewheels."""
        self.errors: list[TrainError] = []
        self.spans: list[RatioSpan] = []
        self.geared_neutrals: list[Case] = []

    def determines(self, variator: str) -> bool:
        """Whether the gears fix the speeds of another variator's shafts."""
        formulas = self._solve_in_symbols(locked=())
        for form in variator_speeds(self._train, variator):
            if not formulas.coefficients(form).keys() <= {ONE}:
                return False
        return True

    def explore(self) -> None:
        self._find_cuts()
        self._find_spans()

    def motions(self) -> list[Motion]:
        """The motions between the cuts, or else those at the cuts."""
        between, at_cuts = [], []
        for value, motion in sorted(self._samples.items()):
            if motion is not None and value in self._cuts:
                at_cuts.append(motion)
            elif motion is not None:
                between.append(motion)
        return between or at_cuts

    def _case_at(self, value: Fraction) -> Case:
        return with_ratios(self._case, {self._variator: value})

    def _motion_at(self, value: Fraction) -> Motion | None:
        if value not in self._samples:
            try:
                self._samples[value] = motion_of(self._train, self._case_at(value))
            except TrainError as error:
                self._samples[value] = None
                self.errors.append(error)
        return self._samples[value]

    def _find_cuts(self) -> None:
        self._cut_for(locked=())
        cuts: list[Fraction] = []
        while len(cuts) < len(self._cuts):
            cuts = sorted(self._cuts)
            middles = [(low + high) / 2 for low, high in pairwise(cuts)]
            for value in cuts + middles:
                motion = self._motion_at(value)
                if motion is not None and motion.locked not in self._formulas:
                    self._cut_for(motion.locked)

    def _cut_for(self, locked: tuple[str, ...]) -> None:
        """Add the critical values that hold while these freewheels are locked."""
        train, case = self._train, self._case
        self._formulas[locked] = formulas = self._solve_in_symbols(locked)
        watched = [{str(case.input): 1}, {str(case.output): 1}]
        for row in joint_rows(train, "freewheel", acting_freewheels(train, case)):
            watched.append(row.terms)
        for name, variator in train.variators.items():
            if name != self._variator and name not in case.ratios:
                watched += [variator_row(train, name, end).terms for end in variator.range]
        quotients: list[Factored] = []
        for form in watched:
            quotients += formulas.coefficients(form).values()
        for condition in formulas.conditions:
            quotients += condition.values()
        for quotient in quotients:
            for value in _zeros_and_poles(quotient):
                if train.variators[self._variator].reaches(value):
                    self._cuts.add(value)

    def _solve_in_symbols(self, locked: tuple[str, ...]) -> SymbolicSolution[Any]:
        train = self._train
        case = self._case_at(min(self._cuts))  # any value will do, since the symbol replaces it
        symbols = {self._variator: Factored.variable(_V)}
        constraints = case_rows(train, case, locked)
        constraints += given_speeds(case.drives) + given_relations(case.relations)
        rows = []
        slips = []
        for constraint in constraints:
            row: dict[Any, Any] = dict(symbolic_row(train, constraint, {}, symbols))
            if constraint.kind == "freewheel":
                # By virtual work, the effect that a slip would have on the output is the torque
                # of the locked freewheel. Where that changes sign, the freewheel lets go.
                slip = ("slip", constraint.name)
                row[slip] = -1
                slips.append(slip)
            rows.append(row)
        return SymbolicSolution(rows, train.links, [ONE, *slips])

    def _find_spans(self) -> None:
        cuts = sorted(self._cuts)
        for value in cuts:
            motion = self._motion_at(value)
            ratio = motion and ratio_of(motion)
            if ratio:
                self.spans.append(RatioSpan(ratio, ratio))
        for low, high in pairwise(cuts):
            motion = self._motion_at((low + high) / 2)
            if motion is not None and ratio_of(motion):
                self._add_span(motion, low, high)

    def _add_span(self, middle: Motion, low: Fraction, high: Fraction) -> None:
        formulas = self._formulas[middle.locked]
        driving = formulas.coefficients({self._case.input: 1})[ONE]
        driven = formulas.coefficients({self._case.output: 1})[ONE]
        ratio = driving / driven
        ends = []
        for value in (low, high):
            try:
                ends.append(ratio.at({_V: value}))
            except ZeroDivisionError:
                self.geared_neutrals.append(self._case_at(value))
        if len(ends) == 2:
            self.spans.append(RatioSpan(min(ends), max(ends)))
        elif ratio.at({_V: (low + high) / 2}) > 0:
            self.spans.append(RatioSpan(ends[0], None))
        else:
            self.spans.append(RatioSpan(None, ends[0]))


def _zeros_and_poles(quotient: Factored) -> Iterator[Fraction]:
    for factor in quotient.powers:
        terms = dict(factor)
        if terms.keys() <= {(), (_V,)}:
            yield Fraction(-terms.get((), 0), terms[_V,])


def _merged(spans: Iterable[RatioSpan]) -> tuple[RatioSpan, ...]:
    """Spans in rising order, with those that touch joined into one."""
    merged: list[RatioSpan] = []
    for span in sorted(spans, key=_lower_end):
        if not merged or _lower_end(span) > _upper_end(merged[-1]):
            merged.append(span)
        elif _upper_end(span) > _upper_end(merged[-1]):
            merged[-1] = RatioSpan(merged[-1].least, span.most)
    return tuple(merged)


def _lower_end(span: RatioSpan) -> Fraction | float:
    return -inf if span.least is None else span.least


def _upper_end(span: RatioSpan) -> Fraction | float:
    return inf if span.most is None else span.most
