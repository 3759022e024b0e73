"""Identical stages, whose tooth counts can be swapped without changing the design.

A stage is here a planetary stage, or a chain of mating gears on fixed axes. Two are identical if
their gears can be paired off so that all is alike but the teeth, and if swapping the teeth of each
pair leaves every wanted ratio as it is. That is tried with large random counts, at which two
different formulas agree with a chance too small to matter.

Two pairs in series, 12/36 and then 15/60, give the same ratio as 15/60 and then 12/36. With the
stages of each design sorted, both read (12, 36), (15, 60), and only the first is listed.
"""

import random
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import permutations
from math import factorial, prod
from typing import NamedTuple

import numpy as np

from gearnet.machine.stages import stages
from gearnet.search.design.rows import Column, Key, Rows, count_of, grouped, module_of
from gearnet.search.design.specification import DesignSpecification

_MOST_GEARS = 7  # a stage with more has too many ways to pair them off
_MOST_ORDERS = 720

_GEAR_KEYS = {
    "internal",
    "module",
    "pitch",
    "pressure_angle",
    "helix_angle",
    "shift",
    "face_width",
    "bore",
    "tooth_form",
}
_MESH_KEYS = {"kind", "efficiency", "back_efficiency", "centre_distance", "backlash"}

Gears = tuple[str, ...]


class _SwappableStage(NamedTuple):
    gears: Gears
    meshes: tuple[str, ...]


class Symmetry:
    def __init__(self, specification: DesignSpecification) -> None:
        self._specification = specification
        self._train = specification.train
        families: list[list[_SwappableStage]] = []
        for stage in self._searched_stages():
            for family in families:
                gears = self._paired_with(family[0], stage)
                if gears is not None:
                    family.append(stage._replace(gears=gears))
                    break
            else:
                families.append([stage])
        self._families = [family for family in families if len(family) > 1]
        """Identical stages, with their gears in corresponding order."""

    @property
    def orders(self) -> int:
        """How many of the matches can be one design."""
        return min(prod(factorial(len(family)) for family in self._families), _MOST_ORDERS)

    def _searched_stages(self) -> Iterator[_SwappableStage]:
        for stage in stages(self._train):
            groups = [stage.gears] if stage.planets else dict.fromkeys(stage.chains.values())
            for gears in groups:
                if len(gears) <= _MOST_GEARS and self._specification.teeth.keys() & gears:
                    meshes = {mesh: None for gear in gears for mesh in stage.meshes_of_gear[gear]}
                    yield _SwappableStage(gears, tuple(meshes))

    def _described(self, gears: Gears, meshes: Sequence[str]) -> tuple[list[Hashable], ...]:
        """All about a stage but its names and teeth, with its gears in the given order."""
        train = self._train
        of_gears: list[Hashable] = []
        for name in gears:
            gear = train.gears[name]
            is_planet = gear.link in train.mechanism.planets
            copies = train.mechanism.bearings.copies[gear.link]
            properties = [getattr(gear, key) for key in sorted(_GEAR_KEYS)]
            of_gears.append((is_planet, copies, bool(gear.teeth), gear.lead, *properties))
        of_meshes: list[Hashable] = []
        for name in meshes:
            mesh = train.meshes[name]
            places = sorted(map(gears.index, mesh.gears))
            of_meshes.append((*places, *(getattr(mesh, key) for key in sorted(_MESH_KEYS))))
        return of_gears, sorted(of_meshes, key=str)

    def _paired_with(self, first: _SwappableStage, second: _SwappableStage) -> Gears | None:
        """The gears of `second` in the order that makes it identical to `first`, if any does."""
        wanted = self._described(*first)
        if sorted(wanted[0], key=str) != sorted(self._described(*second)[0], key=str):
            return None
        for gears in permutations(second.gears):
            is_alike = self._described(gears, second.meshes) == wanted
            if is_alike and self._keeps_ratios(dict(zip(first.gears, gears, strict=True))):
                return gears
        return None

    def _keeps_ratios(self, partners: Mapping[str, str]) -> bool:
        formulas = self._specification.formulas_in_all_gears
        if formulas is None:
            return False
        generator = random.Random(0)
        teeth = {gear: generator.getrandbits(64) for gear in self._train.gears}
        swapped = dict(teeth)
        for gear, partner in partners.items():
            swapped[gear], swapped[partner] = teeth[partner], teeth[gear]
        return all(formula.value.at(teeth) == formula.value.at(swapped) for formula in formulas)

    def without_swaps(self, rows: Rows) -> Rows:
        """Of the designs that differ only in the order of identical stages, the first."""
        if not self._families or not len(rows):
            return rows
        swappable: set[str] = set()
        identities: list[Column] = []
        for family in self._families:
            # Equal stages get equal numbers, which sorting frees from the order of the stages.
            choices = [self._choices(stage, rows) for stage in family]
            columns = [np.concatenate(each) for each in zip(*choices, strict=True)]
            stage_numbers = grouped(len(family) * len(rows), columns).group_of_row
            identities.extend(np.sort(stage_numbers.reshape(len(family), -1), axis=0))
            swappable.update(gear for stage in family for gear in stage.gears)
        others = tuple(gear for gear in self._train.gears if gear not in swappable)
        identities += self._choices(_SwappableStage(others, ()), rows)
        return rows.take(np.sort(grouped(len(rows), identities).firsts))

    def _choices(self, stage: _SwappableStage, rows: Rows) -> list[Column]:
        """For each gear of a stage, the columns of its teeth, its module and its copies."""
        train = self._train
        chains = {gear: each.chains[gear] for each in stages(train) for gear in each.gears}
        groups = {k: g for each in stages(train) for g in each.planets for k in g.links}

        def column(key: Key, otherwise: float) -> Column:
            return rows[key] if key in rows else np.broadcast_to(otherwise, len(rows))

        columns = []
        for name in stage.gears:
            gear = train.gears[name]
            columns.append(column(name, gear.teeth or 0))
            columns.append(column(module_of(chains.get(name, (name,))[0]), float(gear.module or 1)))
            if gear.link in groups:
                columns.append(column(count_of(groups[gear.link].links[0]), 0))
        return columns
