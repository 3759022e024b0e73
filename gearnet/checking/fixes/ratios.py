"""What a change does to the ratios of a train."""

from fractions import Fraction
from functools import cached_property
from itertools import permutations

from gearnet.checking.fixes.trial import Trial
from gearnet.errors import GearnetError
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Planets
from gearnet.mechanics.solve import solve_case
from gearnet.model.case import Case
from gearnet.rating.planets import central_gears, sun_and_ring
from gearnet.rating.records import RatioChange
from gearnet.train.options import with_defaults
from gearnet.train.train import Train

_MOST_SOLVED = 2000  # meshes times cases; for a larger train, a fix names the meshes' own ratios


def mesh_ratio(geometry: StageGeometry, name: str) -> Fraction:
    """The second gear's teeth over the first's. For a rack, its travel in one turn, over π."""
    mesh = geometry.meshes[name]
    if mesh.kind.rack:
        return Fraction(2 * mesh.pinion.radius)
    first, second = mesh.gears
    return Fraction(second.teeth or 1, first.teeth or 1)


def basic_ratios(geometry: StageGeometry, planets: Planets) -> dict[tuple[str, str], Fraction]:
    """With the carrier held, how much faster a set's first central gear turns than each other."""
    central = central_gears(geometry, planets)
    if not central:
        return {}
    speeds = {central[0].part.link: Fraction(1)}
    for _ in planets.meshes:
        for name in planets.meshes:
            for gear, mate in permutations(geometry.meshes[name].gears):
                if gear.part.link in speeds and gear.teeth and mate.teeth:
                    speed = speeds[gear.part.link] * gear.teeth / mate.teeth
                    speeds.setdefault(mate.part.link, speed)
    others = [gear for gear in central[1:] if gear.part.link in speeds]
    return {(central[0].name, gear.name): 1 / speeds[gear.part.link] for gear in others}


def changed_meshes(before: StageGeometry, after: StageGeometry) -> list[str]:
    """The meshes whose own ratio differs."""
    return [m for m in before.stage.meshes if mesh_ratio(before, m) != mesh_ratio(after, m)]


def simple_set_ratio(geometry: StageGeometry) -> Fraction | None:
    """From sun to carrier with the ring held, if the stage is one simple set."""
    for planets in geometry.stage.planets:
        gears = sun_and_ring(geometry, planets)
        if gears is not None and len(planets.meshes) == len(geometry.stage.meshes):
            sun, ring = gears
            return 1 + Fraction(ring.teeth, sun.teeth)
    return None


class NoRatioError(Exception):
    """A change would lock the train, or stop its output."""


class CaseRatios:
    """The ratios of a train in the case that was checked, and in each of its named cases."""

    def __init__(self, train: Train, case: Case) -> None:
        self._train = train
        self._cases = {case.name: case}
        for name in train.cases:
            if name not in self._cases:
                self._cases[name] = with_defaults(train, Case(), name)

    @cached_property
    def _before(self) -> dict[str | None, Fraction]:
        if len(self._train.meshes) * len(self._cases) > _MOST_SOLVED:
            return {}
        ratios = {}
        for name, case in self._cases.items():
            ratio = _ratio(self._train, case)
            if ratio is not None:
                ratios[name] = ratio
        return ratios

    def changes(self, before: StageGeometry, trial: Trial) -> tuple[RatioChange, ...] | None:
        """The ratios that a change alters; None if some mesh changes and no ratio is known."""
        if not changed_meshes(before, trial.geometry):
            return ()
        if not self._before:
            set_ratio = simple_set_ratio(before)
            if set_ratio is not None and set_ratio == simple_set_ratio(trial.geometry):
                return ()
            return None
        train = self._train._with_parts(**trial.edits)
        changes = []
        for name, ratio in self._before.items():
            after = _ratio(train, self._cases[name])
            if after is None:
                raise NoRatioError
            if after != ratio:
                changes.append(RatioChange(name, ratio, after))
        return tuple(changes)


def _ratio(train: Train, case: Case) -> Fraction | None:
    try:
        return solve_case(train, case.without_loads()).ratio
    except GearnetError:
        return None
