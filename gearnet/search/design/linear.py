"""Linear relations between tooth counts, which remove gears from a search or narrow them.

A centre distance is linear in the teeth. In a simple set, sun and planet stand (S + P)/2 modules
apart, and planet and ring (R − P)/2. So coaxial meshes give the equation R = S + 2·P, and the ring
need not be searched at all: it is derived. Its range from 36 to 200 then becomes the band
36 ≤ S + 2·P ≤ 200, which narrows P once S is chosen.

Where shifts may move the distances, the equation widens to a band. Bands may let too much through,
since the rule `coaxial` has the last word. The relations of `--where` join in the same way.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from gearnet.algebra.elimination import ONE
from gearnet.exact import integral
from gearnet.machine.profile_shifts import MOST_SHIFT
from gearnet.machine.stage_geometry import TOLERANCE
from gearnet.machine.stages import Stage
from gearnet.model.kinds import KINDS
from gearnet.search.design.modules import Modules, chain_of, followers
from gearnet.search.design.relations import Form, TeethRelation, weighted_sum
from gearnet.search.design.specification import DesignSpecification

_MOST_STRETCH = 1.6
"""A shift sum x moves a centre distance by at most 1.5·x modules, at the base circles."""

_SAFETY = 1.001  # so that rounding cannot make a band narrower than the rule


class Band(NamedTuple):
    """low ≤ Σ coefficient · teeth + constant ≤ high."""

    form: Form
    low: float
    high: float

    @property
    def gears(self) -> frozenset[str]:
        return frozenset(self.form) - {ONE}

    @property
    def is_equation(self) -> bool:
        return self.low == self.high == 0


def band_of_relation(relation: TeethRelation) -> Band:
    form = {gear: Fraction(coefficient) for gear, coefficient in relation.terms.items()}
    low = 0 if relation.comparison in ("=", ">", ">=") else -math.inf
    high = 0 if relation.comparison in ("=", "<", "<=") else math.inf
    return Band(form, low, high)


class _Distance(NamedTuple):
    """The centre distance of a mesh."""

    form: Form
    module: Fraction
    play: float = 0.0
    """How far shifts may move it."""


def coaxial_bands(
    specification: DesignSpecification, stage: Stage, modules: Modules
) -> Iterator[Band]:
    """What the rule `coaxial` demands of the tooth counts of a stage."""
    train = specification.train

    def is_sized(mesh: str) -> bool:
        return all(gear in modules or train.gears[gear].module for gear in train.meshes[mesh].gears)

    for meshes, stated in _sharing_a_distance(specification, stage):
        distances = {mesh: _distance(specification, mesh, modules) for mesh in meshes}
        first = meshes[0]
        for mesh, distance in distances.items():
            if stated and is_sized(first) and is_sized(mesh):
                yield _agreement(_Distance({ONE: stated}, distance.module), distance)
            elif not stated and mesh != first and is_sized(first) == is_sized(mesh):
                yield _agreement(distances[first], distance)


def _sharing_a_distance(
    specification: DesignSpecification, stage: Stage
) -> Iterator[tuple[Sequence[str], Fraction | None]]:
    """Meshes that must agree by their teeth, with the distance that the file gives them, if any."""
    free = []
    if specification.free_modules:
        free = [follower.chain for follower in followers(stage)]
    for meshes in stage.spans.values():
        fixed = [mesh for mesh in meshes if chain_of(stage, mesh) not in free]
        if fixed:
            yield fixed, stage.train.meshes[fixed[0]].centre_distance
        for chain in free:
            own = [mesh for mesh in meshes if chain_of(stage, mesh) == chain]
            if own:
                yield own, None


def _distance(specification: DesignSpecification, name: str, modules: Modules) -> _Distance:
    train = specification.train
    mesh = train.meshes[name]
    gears = sorted(mesh.gears, key=lambda gear: train.gears[gear].internal)
    pinion, wheel = (train.gears[gear] for gear in gears)
    module = modules.get(gears[0], pinion.module or Fraction(1))
    per_tooth = module / 2
    if pinion.helix_angle:
        per_tooth /= Fraction(math.cos(math.radians(pinion.helix_angle)))

    def teeth(gear: str) -> Form:
        if gear in specification.teeth:
            return {gear: Fraction(1)}
        return {ONE: Fraction(train.gears[gear].teeth or 0)}

    pinion_weight = -per_tooth if wheel.internal else per_tooth
    form = weighted_sum((pinion_weight, teeth(gears[0])), (per_tooth, teeth(gears[1])))
    if not KINDS[mesh.kind].cylindrical:
        return _Distance(form, module)
    shift_sum = abs(float((pinion.shift or 0) + (wheel.shift or 0)))
    if specification.shift or mesh.centre_distance:
        shift_sum = max(shift_sum, MOST_SHIFT)
    return _Distance(form, module, _MOST_STRETCH * shift_sum * float(module))


def _agreement(first: _Distance, second: _Distance) -> Band:
    difference = weighted_sum((1, first.form), (-1, second.form))
    tolerance = TOLERANCE * float(min(first.module, second.module)) * _SAFETY
    play = first.play + second.play
    if difference and not play:
        # The difference is a whole multiple of some step. If that is more than the tolerance,
        # only zero will do.
        column = next(iter(difference))
        step = difference[column] / integral(difference)[column]
        if step > tolerance:
            return Band(difference, 0, 0)
    return Band(difference, -play - tolerance, play + tolerance)


class Reduction:
    """The gears that equations derive from others, and the bands that those others must lie in."""

    def __init__(
        self, bands: Iterable[Band], preferred: Sequence[str], teeth: Mapping[str, Sequence[int]]
    ) -> None:
        """Only the gears in `preferred` may be derived, and the earlier ones are first."""
        self.derived: dict[str, Form] = {}
        self.possible = True
        """False if the equations contradict each other."""
        remaining = []
        for band in bands:
            if not (band.is_equation and self._solve(band.form, preferred)):
                remaining.append(band)
        for gear in self.derived:
            remaining.append(Band({gear: Fraction(1)}, teeth[gear][0], teeth[gear][-1]))
        self.bands = [band._replace(form=self._in_free_gears(band.form)) for band in remaining]

    def _in_free_gears(self, form: Form) -> Form:
        parts = []
        for gear, coefficient in form.items():
            parts.append((coefficient, self.derived.get(gear, {gear: Fraction(1)})))
        return weighted_sum(*parts)

    def _solve(self, equation: Form, preferred: Sequence[str]) -> bool:
        """Use an equation to derive one more gear. Return whether it is thereby dealt with."""
        equation = self._in_free_gears(equation)
        if equation.keys() <= {ONE}:
            self.possible = self.possible and not equation
            return True
        gear = next((gear for gear in preferred if gear in equation), None)
        if gear is None:
            return False
        coefficient = equation.pop(gear)
        self.derived[gear] = weighted_sum((-1 / coefficient, equation))
        for other, form in self.derived.items():
            self.derived[other] = self._in_free_gears(form)
        return True

    def free_gears(self, gears: Collection[str]) -> set[str]:
        """The gears that must be chosen for some gears to be known."""
        free: set[str] = set()
        for gear in gears:
            free.update(self.derived.get(gear, (gear,)))
        return free - {ONE}
