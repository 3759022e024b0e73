"""A specification as the methods of the search see it: variables, bands and tests."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from gearnet.algebra.partition import Partition
from gearnet.algebra.polynomial import Polynomial
from gearnet.machine.profile_shifts import MOST_SHIFT
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Stage, stages
from gearnet.search.design.choices import Counts
from gearnet.search.design.formula import gears_in, is_zero
from gearnet.search.design.judging import Judge
from gearnet.search.design.linear import Band, band_of_relation, coaxial_bands
from gearnet.search.design.modules import Modules, adjustable_chains
from gearnet.search.design.pieces import pieces_of
from gearnet.search.design.rows import BATCH, Key, Rows, count_of, module_of
from gearnet.search.design.specification import DesignSpecification
from gearnet.search.design.target import Target
from gearnet.search.design.variables import Test, Variable


@dataclass(frozen=True, eq=False)
class GearBlock:
    """Pieces of a train that share gears or centre distances. No rule looks beyond one block."""

    meshes: tuple[str, ...]
    keys: frozenset[Key]
    """Its variables."""
    rules: tuple[Test, ...]
    """The tests of those of its pieces that the rules could reject. They also add the sizes."""
    figures: tuple[Test, ...]
    """Those of its other pieces, which only add the sizes. A count can do without them."""


class Problem:
    """The search with one choice of the modules that affect the fit."""

    def __init__(self, specification: DesignSpecification, modules: Modules) -> None:
        self.specification = specification
        self.modules = modules
        self.bands: list[Band] = []
        self._counts_and_modules: list[Variable] = []
        pieces = []
        for stage in stages(specification.train):
            pieces += pieces_of(specification, stage)
            self._counts_and_modules += self._variables_besides_teeth(stage)
            if "coaxial" in specification.rules:
                self.bands += coaxial_bands(specification, stage, modules)
        self.blocks = [self._block(group) for group in _in_blocks(pieces, self.bands)]

        self.demands: list[Test] = []
        """What the designer asks of the tooth counts themselves."""
        for relation in specification.relations:
            self.bands.append(band_of_relation(relation))
            self.demands.append(Test(relation.gears, relation.filter, cost=0.5))
        if specification.stock is not None:
            stock = specification.stock
            self.demands.append(Test(frozenset(stock.gears), stock.filter, cost=2))

        self.provisos: list[Test] = []
        """The tests of whether the formulas of the targets hold."""
        for target in specification.targets:
            self.provisos += _provisos(target)

    def _variables_besides_teeth(self, stage: Stage) -> Iterator[Variable]:
        specification = self.specification
        for group in stage.planets:
            counts = specification.planets.get(group.links[0])
            if counts is not None:
                yield Variable.of_numbers(count_of(group.links[0]), np.array(counts, np.int64))
        if specification.modules:
            sizes = np.array([float(module) for module in specification.modules])
            for chain in adjustable_chains(stage):
                if chain[0] not in self.modules:
                    yield Variable.of_numbers(module_of(chain[0]), sizes)

    def _block(self, pieces: Sequence[Stage]) -> GearBlock:
        searched = {*self.specification.teeth, *(each.key for each in self._counts_and_modules)}
        meshes: dict[str, None] = {}
        keys: set[Key] = set()
        rules = []
        figures = []
        for piece in pieces:
            own: list[Key] = [*piece.gears, *map(module_of, piece.gears)]
            own += [count_of(group.links[0]) for group in piece.planets]
            judge = Judge(self.specification, piece, self.modules)
            test = Test(frozenset(searched.intersection(own)), judge.filter, judge.cost, BATCH // 2)
            if judge.can_reject:
                rules.append(test)
            else:
                figures.append(test)
            meshes.update(dict.fromkeys(piece.meshes))
            keys |= test.needs
        return GearBlock(tuple(meshes), frozenset(keys), tuple(rules), tuple(figures))

    def variables(self, teeth: Mapping[str, Counts]) -> list[Variable]:
        gears = [Variable.of_gear(gear, counts) for gear, counts in teeth.items()]
        return [*gears, *self._counts_and_modules]

    def teeth_within(self, size: float) -> dict[str, Counts]:
        """The tooth counts to try, less those that alone would exceed an outer diameter."""
        specification = self.specification
        teeth = dict(specification.teeth)
        size = min(size, specification.max_diameter or np.inf)
        if size == np.inf or specification.free_modules:
            return teeth
        for stage in stages(specification.train):
            for gear in teeth.keys() & StageGeometry(stage).cylindrical_gears.keys():
                part = specification.train.gears[gear]
                module = float(min([*specification.modules, part.module or Fraction(1)]))
                # No shift that the search tries takes more than this many modules off a diameter.
                slack = 2 * (abs(float(part.shift or 0)) + 2 * MOST_SHIFT)
                most = size / module + slack
                teeth[gear] = teeth[gear][: max(bisect_right(teeth[gear], most), 1)]
        return teeth


def _in_blocks(pieces: Sequence[Stage], bands: Sequence[Band]) -> list[list[Stage]]:
    together: Partition[str] = Partition()
    for piece in pieces:
        together.join(piece.gears)
    for band in bands:
        together.join(band.gears)
    groups: dict[str, list[Stage]] = {}
    for piece in pieces:
        groups.setdefault(together[piece.gears[0]], []).append(piece)
    return list(groups.values())


def _provisos(target: Target) -> Iterator[Test]:
    if target.has_freewheels:
        return  # their state is solved for each candidate, which covers the rest
    (formula,) = target.formulas
    for condition in formula.conditions:
        yield Test(gears_in(condition), partial(_not_locked, condition, target.most_teeth))
    if formula.singular:
        yield Test(target.all_gears, target.filter_singular)


def _not_locked(condition: Sequence[Polynomial], most_teeth: int, rows: Rows) -> Rows:
    return rows.where(is_zero(condition, rows, most_teeth))
