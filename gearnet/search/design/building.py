"""From a row of the search to a train that can be saved."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import isclose, isfinite
from typing import Any

from gearnet.frozen import FrozenDict
from gearnet.machine.profile_shifts import SHIFT_DIGITS, as_written
from gearnet.machine.spacing import places, positions
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import stages
from gearnet.search.design.modules import adjustable_chains, followers
from gearnet.search.design.rows import Key, count_of, module_of, shift_of
from gearnet.search.design.specification import DesignSpecification
from gearnet.train.options import usual_case
from gearnet.train.train import Train

Row = Mapping[Key, Any]
Changes = dict[str, dict[str, object]]

_LARGEST_DENOMINATOR = 10_000  # of a free module that is written as a fraction
_MODULE_DIGITS = 8  # of any other
_ANGLE_DIGITS = 4


def built_train(specification: DesignSpecification, row: Row) -> Train:
    """The template with the teeth, modules, planets and shifts of one design."""
    train = specification.train.with_teeth({gear: row[gear] for gear in specification.teeth})
    train = train._with_parts(gears={gear: {"search": None} for gear in train.gears})
    train = train._with_parts(gears=_modules(specification, row), links=_counts(train, row))
    train = train._with_parts(gears=_shifts(train, row))
    if specification.uneven:
        train = train._with_parts(links=_angles(train))
    return _with_its_case(specification, train)


def _modules(specification: DesignSpecification, row: Row) -> Changes:
    train = specification.train
    changes: Changes = {}
    for stage in stages(train):
        has_free_modules = specification.free_modules and bool(followers(stage))
        for chain in adjustable_chains(stage):
            own = train.gears[chain[0]].module
            if module_of(chain[0]) in row:
                module = _exact_module(specification, row[module_of(chain[0])])
            elif has_free_modules:
                module = own or Fraction(1)  # the other modules were worked out from this one
            else:
                continue
            if module != own:
                changes |= {gear: {"module": module, "tip_diameter": None} for gear in chain}
    return changes


def _exact_module(specification: DesignSpecification, size: float) -> Fraction:
    simple = Fraction(size).limit_denominator(_LARGEST_DENOMINATOR)
    for module in (*specification.modules, simple):
        if isclose(module, size, rel_tol=1e-12):
            return module
    return round(Fraction(size), _MODULE_DIGITS)


def _counts(train: Train, row: Row) -> Changes:
    changes: Changes = {}
    for stage in stages(train):
        for group in stage.planets:
            count = row.get(count_of(group.links[0]))
            if count is not None:
                changes |= {link: {"count": count, "angles": None} for link in group.links}
    return changes


def _shifts(train: Train, row: Row) -> Changes:
    """The shifts to write down: those that the search chose, or that a centre distance needs."""
    changes: Changes = {}
    for stage in stages(train):
        shifts = {}
        for gear, shift in as_written(stage).shifts.items():
            shifts[gear] = float(row.get(shift_of(gear), shift))
        if not all(map(isfinite, shifts.values())):
            continue
        moves = [abs(shift - float(train.gears[gear].shift or 0)) for gear, shift in shifts.items()]
        if max(moves, default=0) > 10.0**-SHIFT_DIGITS / 2:
            for gear, shift in shifts.items():
                changes[gear] = {"shift": round(Fraction(shift), SHIFT_DIGITS)}
    return changes


def _angles(train: Train) -> Changes:
    """The angles of the planets that do not assemble at equal ones."""
    changes: Changes = {}
    for stage in stages(train):
        for group in stage.planets:
            changes |= {link: {"angles": None} for link in group.links}
            available = positions(StageGeometry(stage), group)
            turns = places(available, group.count)
            if turns is not None and available % group.count:
                angles = tuple(round(360 * turn, _ANGLE_DIGITS) for turn in turns)
                changes[group.links[0]] = {"angles": angles}
    return changes


def _with_its_case(specification: DesignSpecification, train: Train) -> Train:
    """Make the saved file run as it was designed."""
    case = specification.targets[0].case
    if len(specification.targets) > 1 or case == usual_case(train):
        return train
    name = case.name or "design"
    cases = FrozenDict({**train.cases, name: replace(case, name=name)})
    return replace(train, cases=cases, default_case=name)
