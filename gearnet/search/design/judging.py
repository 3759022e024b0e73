"""The rules of `check` and the outer diameter, applied to arrays of candidates."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gearnet.machine.envelope import outer_diameter
from gearnet.machine.profile_shifts import as_made, as_written, coaxial_shifts, disagree
from gearnet.machine.stage_geometry import Changes, StageGeometry, tolerance
from gearnet.machine.stages import Stage
from gearnet.rating.rules import RULES
from gearnet.search.design.modules import Modules, free_modules
from gearnet.search.design.rows import (
    SIZE,
    TOTAL_SIZE,
    Floats,
    Mask,
    Rows,
    Tag,
    count_of,
    joined,
    module_of,
    shift_of,
)
from gearnet.search.design.shifts import ShiftSearch
from gearnet.search.design.specification import DesignSpecification

_OWN_SIZE = Tag("size of this piece")
_NUMBER = Tag("number in the batch")

_DIGITS = 9  # diameters that agree to this many decimals are equal but for rounding

_INDEPENDENT_OF_SHIFTS = ("spacing", "module")
_CHEAP_FIRST = ("spacing", "undercut", "neighbour", "coaxial", "module", "bore", "interference")
"""These remove the most for the least work. The costly `fillet` sees only what they leave."""

_WORTH_DROPPING = 0.25  # with fewer failures, copying the other rows costs more than it saves
_COST_OF_A_RULE = 1.5
_COST_OF_SHIFTS = 20
_LEAST_MODULE = 0.001  # the least that a train file takes


class Judge:
    """Judges the candidates for one piece of a train."""

    def __init__(self, specification: DesignSpecification, piece: Stage, modules: Modules) -> None:
        self._specification = specification
        self.piece = piece
        self._modules = {gear: float(module) for gear, module in modules.items()}
        rules = [rule for rule in _CHEAP_FIRST if rule in specification.rules]
        rules += [rule for rule in specification.rules if rule not in _CHEAP_FIRST]
        self._rules = [rule for rule in rules if RULES[rule].can_fail or specification.strict]
        if not piece.bores:
            self._rules = [rule for rule in self._rules if rule != "bore"]
        if not (piece.planets or specification.strict):  # `neighbour` then only warns of idlers
            self._rules = [rule for rule in self._rules if rule not in ("spacing", "neighbour")]

    @property
    def cost(self) -> float:
        """The time for one candidate, as a multiple of the time for listing it."""
        cost = 1 + _COST_OF_A_RULE * len(self._rules)
        return cost * _COST_OF_SHIFTS if self._specification.shift else cost

    @property
    def can_reject(self) -> bool:
        specification = self._specification
        return bool(self._rules or specification.max_diameter or specification.free_modules)

    def geometry(self, rows: Rows) -> StageGeometry:
        piece = self.piece
        teeth = {gear: rows[gear] for gear in piece.gears if gear in rows}
        modules: dict[str, Any] = dict(self._modules)
        shifts = {}
        for gear in piece.gears:
            for key in (module_of(piece.chains[gear][0]), module_of(gear)):
                if key in rows:
                    modules[gear] = rows[key]
            if shift_of(gear) in rows:
                shifts[gear] = rows[shift_of(gear)]
        counts = {}
        for group in piece.planets:
            if count_of(group.links[0]) in rows:
                counts[group.links[0]] = rows[count_of(group.links[0])]
        changes = Changes(teeth, modules, counts, self._specification.uneven)
        if shifts:
            return StageGeometry(piece, changes, shifts)
        specification = self._specification
        if "coaxial" in specification.rules or specification.shift or specification.free_modules:
            return as_written(piece, changes)  # no candidate that passes needs other shifts
        return as_made(piece, changes)

    def filter(self, rows: Rows) -> Rows:
        """The candidates that can be built, with their sizes and any shifts and free modules."""
        specification = self._specification
        if specification.free_modules:
            rows = self._with_free_modules(rows)
        if specification.shift:
            early = [rule for rule in self._rules if rule in _INDEPENDENT_OF_SHIFTS]
            rows = self._with_shifts(self._passing(rows, early, whole=False))
        else:
            rows = self._passing(rows, self._rules)
        if len(rows):
            size = rows.columns.pop(_OWN_SIZE)
            rows.add(SIZE, size)
            rows.add(TOTAL_SIZE, size)
        return rows

    def _passing(self, rows: Rows, rules: Sequence[str], whole: bool = True) -> Rows:
        """The rows that pass some rules. If that is the `whole` verdict, the size counts too."""
        geometry = self.geometry(rows)
        rejected = np.zeros(len(rows), bool)
        for rule in rules:
            if not len(rows):
                return rows
            rejected |= self._breaks(rule, geometry, len(rows))
            if np.count_nonzero(rejected) > _WORTH_DROPPING * len(rows):
                rows = rows.where(~rejected)
                geometry = self.geometry(rows)
                rejected = np.zeros(len(rows), bool)
        if whole and len(rows):
            rows[_OWN_SIZE] = _sizes(geometry, len(rows))
            if self._specification.max_diameter is not None:
                rejected |= rows[_OWN_SIZE] > self._specification.max_diameter
        return rows.where(~rejected)

    def _breaks(self, rule: str, geometry: StageGeometry, length: int) -> Mask:
        broken = np.zeros(length, bool)
        for finding in RULES[rule].judge(geometry):
            broken |= finding.fails
            # A warning of `coaxial` says that shifts could fix it. A design must fit as it stands.
            if self._specification.strict or rule == "coaxial":
                broken |= finding.warns
        if rule == "coaxial" and not self._specification.shift:
            broken |= self._needs_shifts(geometry, length)
        return broken

    def _needs_shifts(self, geometry: StageGeometry, length: int) -> Mask:
        """`check` chooses shifts to suit a given distance. Without `--shift`, new gears may not."""
        needs = np.zeros(length, bool)
        changed = {*geometry.changes.teeth, *geometry.changes.modules}
        for mesh in geometry.parallel_meshes.values():
            if mesh.stated_distance and not changed.isdisjoint(mesh.gear_names):
                miss = abs(mesh.distance_with(mesh.given_shift_sum) - mesh.stated_distance)
                needs |= np.logical_not(miss <= tolerance([mesh]))
        return needs

    def _with_free_modules(self, rows: Rows) -> Rows:
        exists = np.ones(len(rows), bool)
        for gear, module in free_modules(self.geometry(rows)).items():
            rows[module_of(gear)] = np.broadcast_to(module, len(rows))
            exists &= module >= _LEAST_MODULE
        return rows.where(exists)

    def _with_shifts(self, rows: Rows) -> Rows:
        """Try the usual shifts first. Search others only for the candidates that these fail."""
        if not len(rows):
            return rows
        rules = [rule for rule in self._rules if rule not in _INDEPENDENT_OF_SHIFTS]
        geometry = self.geometry(rows)
        bought = {name: gear.shift for name, gear in geometry.gears.items() if not gear.has_flanks}
        usual = geometry.with_shifts(coaxial_shifts(geometry, bought))
        exists = np.ones(len(rows), bool)
        for meshes in usual.spans.values():
            exists &= np.logical_not(disagree(meshes))
        for gear, shift in usual.shifts.items():
            rows[shift_of(gear)] = np.where(exists, shift, geometry.shifts[gear])
        rows[_NUMBER] = np.arange(len(rows), dtype=np.int64)

        passed = [self._passing(rows, rules)]
        exists[passed[0][_NUMBER]] = False
        left = rows.where(exists)
        search = ShiftSearch(self.piece, self.geometry, self._specification)
        for spans in search.movable_spans():
            if not len(left):
                break
            found = self._passing(_with(left, search.best_shifts(left, spans)), rules)
            passed.append(found)
            left = left.where(~np.isin(left[_NUMBER], found[_NUMBER]))
        rows = joined([batch for batch in passed if len(batch)] or passed)
        del rows.columns[_NUMBER]
        return rows


def _with(rows: Rows, shifts: Mapping[str, Floats]) -> Rows:
    """The candidates for which shifts were found, with those shifts."""
    rows = Rows(len(rows), dict(rows.columns))
    found = np.full(len(rows), bool(shifts))
    for gear, shift in shifts.items():
        rows[shift_of(gear)] = shift
        found &= np.isfinite(shift)
    return rows.where(found)


def _sizes(geometry: StageGeometry, length: int) -> Floats:
    """The outer diameters. One that is not known counts as infinite."""
    sizes: Floats = np.round(outer_diameter(geometry) + np.zeros(length), _DIGITS)
    sizes[np.isnan(sizes)] = np.inf
    return sizes
