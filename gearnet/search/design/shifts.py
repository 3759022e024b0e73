"""The search for profile shifts that make a candidate pass, where the usual ones do not.

Coaxial shifts have few freedoms. A working centre distance fixes the shift sum of every mesh
between its two axes. Along a chain of mating gears the sums then fix all shifts but one. So a
simple set has two freedoms: the distance, and how the shift is split between sun and planet.

Both are scaled to run from 0 to 1. The distance covers all that shift sums up to ±2 can reach, and
the split runs from 2 below to 2 above the equal one. The search starts from a coarse grid over this
square. It keeps the few points with the best margins, tries the neighbours of each on a grid twice
as fine, and repeats that. A candidate leaves as soon as one point passes, or once its best margin
is so far below zero that the remaining steps could not make up for it.

For 14, 19 and 55 teeth, the usual shifts are 0.95 on both sun and planet, which makes the sun's
teeth pointed. A point of the first grid, with the planets a little further in, already passes.

At a given distance the chains do not affect each other. So each chain has a split of its own, but
all are tried in the same step, and the work does not grow with their number.

The margins are those of the rules themselves, each scaled so that a change of 1 in the shifts
changes it by about 1 at most.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearnet.algebra.numeric import Value, greatest, least
from gearnet.gears.mesh import ParallelMesh
from gearnet.layout.structural_order import in_structural_order
from gearnet.machine.envelope import outer_diameter
from gearnet.machine.profile_shifts import MOST_SHIFT, SHIFT_DIGITS, bound_meshes, shift_reach
from gearnet.machine.shift_chains import chained_meshes, chains, equal_split
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Span, Stage
from gearnet.rating.finding import DIAMETER_SLOPE, Margin
from gearnet.rating.rules import RULES
from gearnet.search.design.meter import heartbeat
from gearnet.search.design.rows import BATCH, Floats, Index, Rows, numbers, shift_of
from gearnet.search.design.specification import DesignSpecification

_WIDTH = 2 * MOST_SHIFT  # of the square, in shift coefficients
_FIRST_GRID = 16  # points along each side
_KEPT = 4  # distances that are followed, each with its best splits
_STEPS = 8  # halvings, down to a spacing of 0.001
_NEIGHBOURS = np.array([-2.0, -1.0, 0.0, 1.0, 2.0])
_GAIN = 1.0  # the most by which a margin improves for each unit of shift
_INFEASIBLE = -1e9
_NO_GUIDES = ("fillet", "spacing", "module")  # too costly, or not changed by shifts


class _ShiftTrials(NamedTuple):
    """For each candidate, some distances with the best split of each chain at each."""

    distances: Floats
    """By candidate and point."""
    splits: Floats
    """By chain, candidate and point."""
    margins: Floats
    """By candidate and point: the least of any chain."""

    def of(self, candidates: Index) -> "_ShiftTrials":
        return _ShiftTrials(
            self.distances[candidates], self.splits[:, candidates], self.margins[candidates]
        )

    def best(self, count: int) -> "_ShiftTrials":
        """The best points of each candidate, in order, and each distance only once."""
        points = self._picked(np.lexsort((-self.margins, np.round(self.distances, 9))))
        is_repeated = np.diff(points.distances, prepend=-1.0) < 1e-9
        margins = np.where(is_repeated, _INFEASIBLE, points.margins)
        return points._picked(np.argsort(-margins, kind="stable")[:, :count])

    def _picked(self, index: Index) -> "_ShiftTrials":
        return _ShiftTrials(
            np.take_along_axis(self.distances, index, -1),
            np.take_along_axis(self.splits, index[np.newaxis], -1),
            np.take_along_axis(self.margins, index, -1),
        )


class ShiftSearch:
    """The search for one piece. Its candidates come with the usual shifts."""

    def __init__(
        self,
        piece: Stage,
        geometry_of: Callable[[Rows], StageGeometry],
        specification: DesignSpecification,
    ) -> None:
        self._piece = piece
        self._geometry_of = geometry_of
        self._guides = [rule for rule in specification.rules if rule not in _NO_GUIDES]
        self._specification = specification
        self._plain = plain = StageGeometry(piece)
        self._kept_meshes = chained_meshes(plain, bound_meshes(plain))
        # Which way a split runs, and which distance is tried first, must not follow the file.
        ordered = in_structural_order(piece.train)
        self._place_of_mesh = {mesh: place for place, mesh in enumerate(ordered.meshes)}
        shiftable = _shiftable_chains(plain, ordered.gears)
        self._chain_count = len(shiftable)
        self._chain_of_gear: dict[str, int] = {}
        for number, chain in enumerate(shiftable):
            self._chain_of_gear |= dict.fromkeys(chain, number)

    def movable_spans(self) -> Iterator[Sequence[Span]]:
        """The centre distances to vary in turn: all together, and then each alone."""
        if not self._chain_count:
            return
        spans = []
        for span, meshes in self._plain.spans.items():
            if all(self._is_movable(mesh) for mesh in meshes):
                spans.append(span)
        spans.sort(key=self._place_of_span)
        yield spans
        if len(spans) > 1:
            for span in spans:
                yield [span]

    def _place_of_span(self, span: Span) -> int:
        return min(self._place_of_mesh[mesh] for mesh in self._piece.spans[span])

    def _is_movable(self, mesh: ParallelMesh) -> bool:
        is_searched = mesh.name in self._kept_meshes and mesh.pinion.name in self._chain_of_gear
        return is_searched and not mesh.part.centre_distance

    def best_shifts(self, rows: Rows, spans: Sequence[Span]) -> dict[str, Floats]:
        """Shifts that pass for each candidate, or NaN where there are none."""
        count = len(rows)
        found = np.full((1 + self._chain_count, count), np.nan)
        size = BATCH // len(_NEIGHBOURS) ** 2
        for start in range(0, count, size):
            batch = numbers(count)[start : start + size]
            found[:, batch] = self._search(rows.take(batch), spans)
        shifts = self._shifts_at(rows, spans, found[0], found[1:])
        return {gear: np.where(np.isnan(found[0]), np.nan, x) for gear, x in shifts.items()}

    def _search(self, rows: Rows, spans: Sequence[Span]) -> Floats:
        """The distance and the splits that pass, as the rows of an array."""
        found = np.full((1 + self._chain_count, len(rows)), np.nan)
        left = numbers(len(rows))
        middle = np.full((len(rows), 1), 0.5)
        points = _ShiftTrials(middle, np.stack([middle] * self._chain_count), middle)
        # One point is enough to see that planets overlap by far, which is the usual fault.
        moves = np.zeros(1)
        spacing = 1.0
        for step in range(_STEPS + 2):
            heartbeat()
            points = self._around(rows.take(left), spans, points, moves).best(_KEPT)
            best = points.margins[:, 0]
            passes = (best > 0) & (step > 0)
            found[0, left[passes]] = points.distances[passes, 0]
            found[1:, left[passes]] = points.splits[:, passes, 0]
            promising = np.flatnonzero(~passes & (best > -_GAIN * _WIDTH * spacing))
            if not len(promising):
                break
            left, points = left[promising], points.of(promising)
            if step == 0:
                spacing = 1 / _FIRST_GRID
                moves = (np.arange(_FIRST_GRID) + 0.5) * spacing - 0.5
            else:
                spacing /= 2
                moves = _NEIGHBOURS * spacing
        return found

    def _around(
        self, rows: Rows, spans: Sequence[Span], points: _ShiftTrials, moves: Floats
    ) -> _ShiftTrials:
        """Move each point's distance by each of `moves`, and there try the same for its splits."""
        count, kept = points.distances.shape
        distance_moves = moves if spans else np.zeros(1)
        shape = count, kept, len(distance_moves), len(moves)
        distances = points.distances[:, :, None, None] + distance_moves[:, None] + np.zeros(shape)
        splits = points.splits[:, :, :, None, None] + moves + np.zeros(shape)
        distances, splits = np.clip(distances, 0, 1), np.clip(splits, 0, 1)

        trials = rows.take(np.repeat(numbers(count), distances.size // count))
        flat_splits = splits.reshape(self._chain_count, -1)
        for gear, shift in self._shifts_at(trials, spans, distances.ravel(), flat_splits).items():
            trials[shift_of(gear)] = shift
        margins = self._margins(trials).reshape(splits.shape)

        best = np.argmax(margins, axis=-1)[..., np.newaxis]
        return _ShiftTrials(
            distances[..., 0].reshape(count, -1),
            np.take_along_axis(splits, best, -1).reshape(self._chain_count, count, -1),
            margins.max(axis=-1).min(axis=0).reshape(count, -1),
        )

    def _shifts_at(
        self, rows: Rows, spans: Sequence[Span], distances: Floats, splits: Floats
    ) -> dict[str, Floats]:
        geometry = self._geometry_of(rows)
        pairs = geometry.cylindrical_meshes
        sums: dict[str, Value] = {mesh: pairs[mesh].shift_sum for mesh in self._kept_meshes}
        for span in spans:
            nearest, farthest = zip(*map(shift_reach, geometry.spans[span]), strict=True)
            low, high = greatest(nearest), least(farthest)
            for mesh in self._piece.spans[span]:
                sums[mesh] = pairs[mesh].shift_sum_at(low + (high - low) * distances)  # type: ignore[arg-type]
        shifts = {}
        for chain in chains(geometry, sums, self._chain_of_gear):
            split = splits[self._chain_of_gear[next(iter(chain))]]
            free = equal_split(geometry, chain) + (split - 0.5) * _WIDTH
            for gear, term in chain.items():
                shifts[gear] = np.round(term.at(free), SHIFT_DIGITS)
        return shifts

    def _margins(self, trials: Rows) -> Floats:
        """How good each trial is for each chain. It is positive where the chain passes."""
        specification = self._specification
        geometry = self._geometry_of(trials)
        found = _margins_of(geometry, self._guides)
        if specification.max_diameter is not None:
            found += _size_margins(geometry, specification.max_diameter)
        to_warning = self._least(found, len(trials))
        if not specification.strict:
            # Of the trials that pass, the best is the farthest from any warning.
            to_failure = self._least([margin for margin in found if margin.is_fatal], len(trials))
            return np.where(to_failure > 0, 2 + np.tanh(to_warning), to_failure)
        # `fillet` is costly, and matters only where all else passes.
        passing = np.flatnonzero(to_warning.max(axis=0) > 0)
        if len(passing) and "fillet" in specification.rules:
            fillets = _margins_of(self._geometry_of(trials.take(passing)), ["fillet"])
            in_fillets = self._least(fillets, len(passing))
            to_warning[:, passing] = np.minimum(to_warning[:, passing], in_fillets)
        return to_warning

    def _least(self, found: Iterable[Margin], trials: int) -> Floats:
        """The least margin, by chain and trial."""
        margins = np.full((self._chain_count, trials), np.inf)
        for margin in found:
            chain = self._chain_of_gear.get(margin.gear, 0)
            # As in `check`, a margin that cannot be worked out fails, but does not warn.
            lesser = np.minimum if margin.is_fatal else np.fmin
            margins[chain] = lesser(margins[chain], margin.room / margin.slope)
        np.nan_to_num(margins, copy=False, nan=_INFEASIBLE, posinf=1.0)
        return margins


def _shiftable_chains(geometry: StageGeometry, order: Iterable[str]) -> list[list[str]]:
    """The spur and helical gears of each chain of mates that holds no bought one, in an order."""
    gears_of_chain: dict[tuple[str, ...], list[str]] = {}
    for gear in order:
        if gear in geometry.cylindrical_gears:
            gears_of_chain.setdefault(geometry.stage.chains[gear], []).append(gear)
    shiftable = []
    for gears in gears_of_chain.values():
        if all(geometry.gears[gear].has_flanks for gear in gears):
            shiftable.append(gears)
    return shiftable


def _margins_of(geometry: StageGeometry, rules: Iterable[str]) -> list[Margin]:
    found: list[Margin] = []
    for rule in rules:
        for finding in RULES[rule].judge(geometry):
            found += finding.margins
    return found


def _size_margins(geometry: StageGeometry, max_diameter: float) -> Iterator[Margin]:
    for chain in dict.fromkeys(geometry.stage.chains.values()):
        room = (max_diameter - outer_diameter(geometry, chain)) / geometry.gears[chain[0]].module
        yield Margin(room, chain[0], is_fatal=True, slope=DIAMETER_SLOPE)
