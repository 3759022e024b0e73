"""The search of whole sizes, shared between the cores, and the best that it has found so far.

Each skeleton is a task of its own, and so is the rating of each solution. The answers are only
added up and sorted, so the result does not depend on the order in which they arrive.
"""

from collections import Counter
from functools import partial
from typing import NamedTuple

from gearnet import limits
from gearnet.frozen import FrozenDict
from gearnet.search.synthesis.gearbox import Gearbox
from gearnet.search.synthesis.plan import smallness
from gearnet.search.synthesis.ranking import Rating, rate, rounded_error
from gearnet.search.synthesis.results import SizeSearched
from gearnet.search.synthesis.schemes import Scheme
from gearnet.search.synthesis.search import SkeletonSearch
from gearnet.search.synthesis.size import FRAME, GearboxSize
from gearnet.search.synthesis.skeletons import Skeleton, skeletons
from gearnet.search.synthesis.specification import GearboxSpecification
from gearnet.search.synthesis.stages import stage_names
from gearnet.tasks.pool import ProcessPool
from gearnet.tasks.progress import progress

MOST_TIES = 200
"""When the error alone ranks them, ties are broken among no more than this many further solutions.
Rating one takes about 20 ms, and a loose search can have a million with no error at all."""

_RATED_AFTER_INTERRUPT = 30
"""So that Ctrl-C is answered within a second."""


class _Harvest(NamedTuple):
    """What one skeleton gives."""

    schemes: list[Scheme]
    left: Counter[str]
    undecided: int


class SynthesisRun:
    """The state of one call of `synthesize`."""

    def __init__(self, specification: GearboxSpecification) -> None:
        self._specification = specification
        self._left: dict[GearboxSize, Counter[str]] = {}
        self._unrated: dict[Scheme, None] = {}
        self._ratings: list[Rating] = []
        self._ratings_left = limits.SYNTHESIS_RATED
        self.undecided = 0
        self.has_too_many = False
        """Whether solutions that needed a rating were passed over."""

    def search(self, size: GearboxSize, workers: ProcessPool) -> None:
        every = skeletons(size.sets, size.shafts)
        left = self._left[size] = Counter()
        work = partial(_search_skeleton, self._specification, size)
        with progress(len(every), str(size)) as advance:
            for harvest in workers.answers(work, every):
                left.update(harvest.left)
                self.undecided += harvest.undecided
                if harvest.schemes:
                    self._keep_for_rating(harvest.schemes)
                advance(1)

    def _keep_for_rating(self, new: list[Scheme]) -> None:
        schemes = [*self._unrated, *new]
        if _ranks_by_error_alone(self._specification):
            schemes = _shortlist(schemes, self._specification.top)
        elif len(schemes) > self._ratings_left:
            schemes = sorted(schemes, key=_order_before_rating)[: self._ratings_left]
            self.has_too_many = True
        self._unrated = dict.fromkeys(schemes)

    def rate(self, workers: ProcessPool, most: int | None = None) -> None:
        """Rate the solutions that are waiting, or only those with the least errors."""
        schemes = sorted(self._unrated, key=_order_before_rating)[:most]
        with progress(len(schemes), "Ranking") as advance:
            for rating in workers.answers(partial(_rate, self._specification), schemes):
                del self._unrated[rating.scheme]
                self._ratings_left -= 1
                for key in self._specification.limits:
                    if key == rating.failed_limit:
                        break
                    self._left[rating.scheme.size][key] += 1
                if rating.failed_limit is None:
                    self._ratings.append(rating)
                advance(1)

    def rate_a_few(self) -> None:
        with ProcessPool(cores=1) as workers:
            self.rate(workers, _RATED_AFTER_INTERRUPT)

    @property
    def count(self) -> int:
        last_stage = stage_names(self._specification)[-1]
        return sum(left[last_stage] for left in self._left.values())

    @property
    def best(self) -> tuple[Gearbox, ...]:
        ratings = sorted(self._ratings, key=lambda r: (r.figures, _order_before_rating(r.scheme)))
        top = ratings[: self._specification.top]
        return tuple(_gearbox(self._specification, rating.scheme) for rating in top)

    @property
    def has_unrated_ties(self) -> bool:
        """Whether solutions as exact as the last one listed may have gone without a rating."""
        if not _ranks_by_error_alone(self._specification):
            return False
        return self.count > len(self._ratings) >= self._specification.top + MOST_TIES

    @property
    def searched(self) -> tuple[SizeSearched, ...]:
        found = []
        for size, left in self._left.items():
            counts = FrozenDict({name: left[name] for name in stage_names(self._specification)})
            found.append(SizeSearched(size, len(skeletons(size.sets, size.shafts)), counts))
        return tuple(found)


def _search_skeleton(
    specification: GearboxSpecification, size: GearboxSize, skeleton: Skeleton
) -> _Harvest:
    search = SkeletonSearch(skeleton, size, specification.targets)
    schemes = search.run()
    if specification.nesting == "coaxial":
        schemes = [scheme for scheme in schemes if scheme.structure.nests("coaxial")]
    elif specification.nesting == "side":
        schemes = [scheme for scheme in schemes if scheme.structure.nests("side")]
    search.left["nested"] = len(schemes)
    if _ranks_by_error_alone(specification):
        schemes = _shortlist(schemes, specification.top)
    return _Harvest(schemes, search.left, len(search.undecided))


def _ranks_by_error_alone(specification: GearboxSpecification) -> bool:
    return specification.rank == "error" and not specification.limits


def _shortlist(schemes: list[Scheme], top: int) -> list[Scheme]:
    """The `top` with the least errors, and those that tie with the last of them."""
    schemes = sorted(schemes, key=_order_before_rating)[: top + MOST_TIES]
    if len(schemes) <= top:
        return schemes
    worst = rounded_error(schemes[top - 1])
    return [scheme for scheme in schemes if rounded_error(scheme) <= worst]


def _order_before_rating(scheme: Scheme) -> tuple[object, ...]:
    """Of two that are as exact, the smaller comes first, and then the one with more brakes."""
    brakes = sum(FRAME in pair for pair in scheme.structure.elements)
    return rounded_error(scheme), smallness(scheme.size), -brakes, scheme.structure


def _gearbox(specification: GearboxSpecification, scheme: Scheme) -> Gearbox:
    return Gearbox(scheme, specification.targets, specification.as_given)


def _rate(specification: GearboxSpecification, scheme: Scheme) -> Rating:
    return rate(_gearbox(specification, scheme), specification.rank, specification.limits)
