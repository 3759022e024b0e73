"""`check`, and its result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Unpack

from gearnet.algebra.numeric import greatest
from gearnet.checking.dimensions import (
    GearSize,
    MeshSize,
    PlanetPlacement,
    gear_size,
    mesh_size,
    placement,
)
from gearnet.checking.remarks import missing_data, unusual_proportions
from gearnet.frozen import FrozenDict
from gearnet.machine.envelope import outer_diameter
from gearnet.machine.resolved import machine_of
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.case import Case
from gearnet.rating.finding import finite
from gearnet.rating.judging import Judged, judge
from gearnet.rating.records import Check, Fix
from gearnet.rating.rules import chosen_rules
from gearnet.result import Result
from gearnet.train.options import Options, resolve_options, verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train

__all__ = ["Check", "Fix", "Verdict", "check"]


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Result):
    """Whether a train can be built, and its dimensions. It prints as the short answer.

    >>> import gearnet
    >>> verdict = gearnet.check("2kh")
    >>> verdict.ok, verdict.meshes["S-P"].centre_distance
    (True, 63.0)
    """

    presenter = "verdict"

    train: Train
    gears: Mapping[str, GearSize]
    meshes: Mapping[str, MeshSize]
    planets: tuple[PlanetPlacement, ...]
    outer_diameter: float | None
    """In mm: of the largest stage, with rings to their roots and the circle that planets sweep."""
    notes: tuple[str, ...]
    verbose: bool
    """Whether it prints with the full tables."""
    _case: Case
    _judged: tuple[Judged, ...]

    @property
    def ok(self) -> bool:
        """Whether no rule fails."""
        return all(each.check.status != "fail" for each in self._judged)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Each rule's verdict on each subject. The fixes are worked out when this is first read."""
        checks = tuple(each.check for each in self._judged)
        if all(check.status in ("pass", "skipped") for check in checks):
            return checks
        from gearnet.checking.fixes.adviser import with_fixes  # it imports NumPy

        return with_fixes(self.train, self._case, self._judged)

    @property
    def faults(self) -> tuple[Check, ...]:
        """The checks that fail, followed by those that warn."""
        failures = [check for check in self.checks if check.status == "fail"]
        warnings = [check for check in self.checks if check.status == "warn"]
        return (*failures, *warnings)


@verb
def check(
    train: TrainSource,
    rules: str | Iterable[str] | None = None,
    *,
    verbose: bool = False,
    **options: Unpack[Options],
) -> Verdict:
    """Judge whether a train can be built. Tooth strength is not checked.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    rules
        The names of the rules to apply, from docs/checks.md. By default, all of them.
    verbose
        Whether the result prints with every finding and dimension. Its attributes are the same.
    case, input, output, hold, engage, speeds, torques, powers, teeth, ratios, battery
        How the train is run, as for `solve`. Fixes say what they do to the ratio of this case.

    Returns
    -------
    Verdict
        What each rule found, with verified fixes and the dimensions of the gears. A failed rule
        is not an error.

    Examples
    --------
    >>> import gearnet
    >>> verdict = gearnet.check("2kh", teeth={"S": 25, "P": 37, "R": 99})
    >>> verdict.ok, [c.rule for c in verdict.checks if c.status == "fail"]
    (False, ['spacing'])
    """
    train, chosen_case = resolve_options(as_train(train), options)
    machine = machine_of(train)
    stages = machine.stages
    judged = judge(train, chosen_case, chosen_rules(rules))
    gears: dict[str, GearSize] = {}
    meshes = {}
    planets = []
    notes = [*train._notes_in(chosen_case), *machine.choices, *missing_data(train)]
    for geometry in stages:
        for name, gear in geometry.gears.items():
            gears[name] = gear_size(gear)
        for name, mesh in geometry.meshes.items():
            meshes[name] = mesh_size(train, mesh)
        for group in geometry.stage.planets:
            planets.append(placement(geometry, group))
        notes.extend(unusual_proportions(geometry))
    return Verdict(
        train=train,
        gears=FrozenDict(gears),
        meshes=FrozenDict(meshes),
        planets=tuple(planets),
        outer_diameter=_outer_diameter(stages),
        notes=tuple(notes),
        verbose=verbose,
        _case=chosen_case,
        _judged=tuple(judged),
    )


def _outer_diameter(stages: list[StageGeometry]) -> float | None:
    """That of the largest stage. A screw's diameter is not known, and does not count."""
    diameters = []
    for geometry in stages:
        if not any(mesh.has_module for mesh in geometry.meshes.values()):
            continue
        if not geometry.sized(*geometry.stage.gears):
            return None
        diameters.append(outer_diameter(geometry))
    return finite(greatest(diameters)) if diameters else None
