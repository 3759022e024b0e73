"""How every speed follows from the few that may be chosen freely, which are called the sources.

In most trains each speed is a fixed sum of the sources. Its factors may hold the ratios of the
variators as symbols, so that those can be chosen freely too.

With freewheels, such sums hold only while the same freewheels stay locked. A variator whose ratio
follows from the speeds allows only those within its range. The answer is then a tree of decisions:

1. Take one point of a cell of the sources' speeds (see `cells`), starting with the whole space.
2. Find every state that the freewheels could take there. For each, write as sums of the sources
   what `solve` looks at when it chooses: the slips, the speeds of the input and the output, and
   how far each variator is from the ends of its range.
3. If one of these sums changes sign within the cell, cut the cell there, and treat each part alike.
4. Otherwise `solve` makes the same choice throughout the cell. Ask it once, at the point.

So the tree holds only answers that `solve` gave, and whoever reads it needs to solve nothing.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from gearnet import limits
from gearnet.algebra.elimination import ONE, eliminate
from gearnet.algebra.factored import Factored
from gearnet.equations.conditions import (
    acting_freewheels,
    case_rows,
    given_relations,
    joint_rows,
    variator_row,
    variator_speeds,
)
from gearnet.equations.symbolic import SymbolicSolution, symbolic_row
from gearnet.errors import TrainError, listed
from gearnet.frozen import FrozenDict
from gearnet.mechanics.freewheels import Freewheels, State
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.studies.cells import Cell, Sum, sign_at
from gearnet.studies.ratio_range import with_trial_ratios
from gearnet.train.rows import Constraint
from gearnet.train.train import Train

Factors = Mapping[str, Factored] | None
"""A factor for each source, and a constant under `ONE`; None if the speed is undetermined."""


@dataclass(frozen=True)
class CellSpeeds:
    """The speeds that hold throughout one cell."""

    speeds: Mapping[str, Factors]
    relative_speeds: Mapping[str, Factors]
    """Each link's speed in its own bearing."""
    slips: Mapping[str, Factors]
    """The slip of each freewheel that is not open."""
    remark: str


@dataclass(frozen=True)
class NoSpeeds:
    """A cell in which there is no answer."""

    remark: str


@dataclass(frozen=True)
class Decision:
    """A sum of the sources, and what holds for each sign that it can have."""

    plane: Sum
    by_sign: Mapping[int, "CellSpeeds | NoSpeeds | Decision"]


Tree = CellSpeeds | NoSpeeds | Decision


@dataclass(frozen=True)
class Response:
    """The speeds of one case, for any speeds of its sources."""

    sources: Mapping[str, Fraction | None]
    """With their speeds in the case, where it gives them."""
    ratios: Mapping[str, Fraction]
    """The ratio of each variator that the case sets, and a trial ratio for each that is free."""
    ratios_are_symbols: bool
    """Whether the factors hold for any ratios. Each symbol is the name of its variator."""
    tree: Tree


def independent_speeds(motion: Motion, rows: Sequence[Constraint]) -> list[str]:
    """The given and free links that `rows` leave independent."""
    wanted = [*motion.case.drives, *motion.free]
    among_wanted = eliminate([row.terms for row in rows], keep=[ONE, *wanted]).leftover
    dependent = eliminate(among_wanted.values(), keep=[ONE]).pivots
    return [link for link in wanted if link not in dependent]


def response(train: Train, case: Case) -> Response:
    """The response of a case. Raises TrainError if the case conflicts."""
    case = with_trial_ratios(train, case)
    motion = motion_of(train, case)
    names = independent_speeds(motion, _rows(train, case, _NONE_LOCKED))
    sources = FrozenDict({link: motion.speeds[link] for link in names})
    if acting_freewheels(train, case) or case.ratios.keys() != train.variators.keys():
        tree = _TreeBuilder(train, _with_steady_torques(motion), sources).tree()
        return Response(sources, case.ratios, False, tree)

    symbols = {name: Factored.variable(name) for name in case.ratios}
    solution = _solve(train, case, _NONE_LOCKED, names, symbols)
    if solution.conditions:  # the gears allow only the ratios that are set
        symbols = {}
        solution = _solve(train, case, _NONE_LOCKED, names, symbols)
    return Response(sources, case.ratios, bool(symbols), _speeds(train, case, solution, remark=""))


class _FreewheelStates(NamedTuple):
    """The freewheels that are locked, and whether the output is stopped by its load."""

    locked: tuple[str, ...]
    stalled: bool


_NONE_LOCKED = _FreewheelStates((), stalled=False)


def _rows(train: Train, case: Case, setting: _FreewheelStates) -> list[Constraint]:
    rows = case_rows(train, case, setting.locked) + given_relations(case.relations)
    if setting.stalled and case.output:
        rows.append(Constraint("hold", case.output, {case.output: 1}))
    return rows


def _solve(
    train: Train,
    case: Case,
    setting: _FreewheelStates,
    sources: Sequence[str],
    symbols: Mapping[str, Factored],
) -> SymbolicSolution[str]:
    rows = [symbolic_row(train, row, {}, symbols) for row in _rows(train, case, setting)]
    return SymbolicSolution(rows, train.links, [*sources, ONE])


def _factors(solution: SymbolicSolution[str], form: Mapping[str, int]) -> Factors:
    factors = solution.coefficients(form)
    if any(link in factors for link in solution.free):
        return None
    return FrozenDict(factors)


def _speeds(train: Train, case: Case, solution: SymbolicSolution[str], remark: str) -> CellSpeeds:
    speeds = {}
    relative_speeds = {}
    for name, link in train.links.items():
        speeds[name] = _factors(solution, {name: 1})
        relative_speeds[name] = _factors(solution, train.mechanism.relative(name, link.on))
    slips = {}
    for row in joint_rows(train, "freewheel", acting_freewheels(train, case)):
        slips[row.name] = _factors(solution, row.terms)
    return CellSpeeds(FrozenDict(speeds), FrozenDict(relative_speeds), FrozenDict(slips), remark)


def _with_steady_torques(motion: Motion) -> Case:
    """The case with torques in place of its powers, since only torques stay as speeds change."""
    case = motion.case
    if not case.powers and case.battery is None:
        return case
    found = Solution(motion.train, case, motion).torques
    torques = dict(case.torques)
    for link in case.powers:
        torque = found[link]
        if torque is not None:
            torques[link] = torque
    return replace(case.without_loads(), torques=FrozenDict(torques))


class _TreeBuilder:
    def __init__(self, train: Train, case: Case, sources: Mapping[str, Fraction | None]) -> None:
        self._train = train
        self._case = case
        self._sources = list(sources)
        self._own_point = {link: speed or Fraction(0) for link, speed in sources.items()}
        self._freewheels = joint_rows(train, "freewheel", acting_freewheels(train, case))
        self._solutions: dict[_FreewheelStates, SymbolicSolution[str]] = {}
        self._cells_left = limits.REPORT_CELLS

    def tree(self) -> Tree:
        return self._tree_of(Cell(self._sources), frozenset(), has_own_point=True)

    def _tree_of(self, cell: Cell, settled: frozenset[Sum], has_own_point: bool) -> Tree:
        """`settled` holds the sums that are known to keep one sign in the cell."""
        assert cell.point is not None
        if self._cells_left <= 0 and not has_own_point:
            return NoSpeeds("These speeds are too far from those of the case. Use `solve`.")
        self._cells_left -= 1
        case = self._case_at(self._own_point if has_own_point else cell.point)
        for plane in self._planes(case):
            if plane in settled:
                continue
            settled |= {plane}
            parts = cell.cut(plane)
            if len(parts) == 1:
                continue
            # The part with the case's own speeds goes first, so that the limit spares it.
            own_sign = sign_at(plane, self._own_point) if has_own_point else None
            by_sign = {}
            for sign in sorted(parts, key=lambda sign: sign != own_sign):
                by_sign[sign] = self._tree_of(parts[sign], settled, sign == own_sign)
            return Decision(plane, FrozenDict(by_sign))
        return self._answer(case)

    def _case_at(self, point: Mapping[str, Fraction]) -> Case:
        speeds = dict(point)
        driving = self._case.input
        if driving is not None and driving not in self._case.relations and not any(point.values()):
            speeds.setdefault(driving, Fraction(0))  # or else it would be taken to turn at 1
        return replace(self._case, speeds=FrozenDict(speeds))

    def _solution(self, setting: _FreewheelStates) -> SymbolicSolution[str]:
        if setting not in self._solutions:
            self._solutions[setting] = _solve(self._train, self._case, setting, self._sources, {})
        return self._solutions[setting]

    def _planes(self, case: Case) -> Iterator[Sum]:
        """The sums of the sources whose signs decide what `solve` answers near one point."""
        yield from self._planes_of(_NONE_LOCKED)
        if not self._freewheels:
            return
        try:
            freewheels = Freewheels(Motion(self._train, case))
        except TrainError as error:
            # The freewheels in conflict can all be locked only on the border of the conflict.
            at_fault = tuple(row.name for row in self._freewheels if row.label in error.parts)
            for condition in self._solution(_FreewheelStates(at_fault, stalled=False)).conditions:
                yield _plane(condition)
            return
        states: list[State] = [freewheels.unloaded(), *freewheels.states(with_loads=False)]
        if case.loaded:
            states += freewheels.states(with_loads=True)
        for state in states:
            yield from self._planes_of(_FreewheelStates(state.locked, state.stalled))

    def _planes_of(self, setting: _FreewheelStates) -> Iterator[Sum]:
        train, case = self._train, self._case
        solution = self._solution(setting)
        for condition in solution.conditions:
            yield _plane(condition)
        watched: list[Mapping[str, int]] = [row.terms for row in self._freewheels]
        if self._freewheels:
            watched += [{end: 1} for end in (case.input, case.output) if end is not None]
        for name, variator in train.variators.items():
            if name not in case.ratios:
                watched.append(variator_speeds(train, name)[1])
                watched += [variator_row(train, name, end).terms for end in variator.range]
        for form in watched:
            factors = _factors(solution, form)
            if factors:
                yield _plane(factors)

    def _answer(self, case: Case) -> CellSpeeds | NoSpeeds:
        train = self._train
        try:
            motion = motion_of(train, case)
        except TrainError as error:
            return NoSpeeds(self._obstacle(case, error))
        remark = ""
        if motion.stalled:
            remark = f"No freewheel drives {case.output}, so its load stops it."
        elif motion.locked and case.loaded and Solution(train, case, motion)._loading.fault:
            remark = "At these speeds the train cannot bear the torques of the case."
        solution = self._solution(_FreewheelStates(motion.locked, motion.stalled))
        return _speeds(train, case, solution, remark)

    def _obstacle(self, case: Case, error: TrainError) -> str:
        """Why there are no speeds, in words that hold for a whole cell."""
        for name, variator in self._train.variators.items():
            if error.parts == (f"variator {name}",):
                limit = f"outside its range of {variator.range_text}"
                return f"At these speeds, variator {name} would need a ratio {limit}."
        names = [row.name for row in self._freewheels if row.label in error.parts]
        if not names:
            return "At these speeds the train is locked."
        try:
            Freewheels(Motion(self._train, case))
        except TrainError:
            cause = f"freewheel {listed(names, 'or')} would have to slip backwards"
            return f"At these speeds the train is locked: {cause}."
        return "At these speeds the freewheels can settle in more than one way."


def _plane(factors: Mapping[str, Factored]) -> Sum:
    """A sum of numbers, scaled so that the same plane always looks the same."""
    first = factors[min(factors)].at({})
    return FrozenDict({source: factor.at({}) / first for source, factor in factors.items()})
