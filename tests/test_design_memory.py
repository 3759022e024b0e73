"""The memory of `design` does not grow with the search, and saving it changes no answer."""

import gc
import tracemalloc
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction as F
from itertools import product
from math import prod

import pytest
from brute_force import assert_search_finds, candidates, force
from test_design_complete import TWO_STAGES, assert_same, pairs, swappable_pairs

import gearnet
from gearnet import limits
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.rules import RULES
from gearnet.search.design import plan, ranking, search
from gearnet.search.design.tables import ClassTable

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # from `is_coaxial` alone


@contextmanager
def within_megabytes(most):
    """The collector is off, for it counts objects and would let large arrays pile up."""
    gc.disable()
    tracemalloc.start()
    try:
        yield
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert peak < most * 1e6


@pytest.mark.parametrize("name", ["2kh", "humpage", "sliding-mesh", "wolfrom", "twin-countershaft"])
@pytest.mark.parametrize("shift", [False, True])
def test_a_batch_is_freed_without_the_collector(name, shift):
    train = gearnet.load(name)
    teeth = {gear: range(g.teeth, g.teeth + 2) for gear, g in list(train.gears.items())[:4]}
    ratio = gearnet.solve(train).ratio
    found = gearnet.design(train, ratio=ratio, teeth=teeth, shift=shift, rules="none")
    specification = replace(found.designs[0]._specification, rules=tuple(RULES))

    def geometries():
        return sum(isinstance(each, StageGeometry) for each in gc.get_objects())

    search.TeethSearch(specification).run()  # this fills the caches of the train
    gc.collect()
    gc.disable()
    try:
        before = geometries()
        search.TeethSearch(specification).run()
        assert geometries() == before
    finally:
        gc.enable()


def test_many_wide_ranges_take_no_more_than_a_few():
    train = pairs(20)
    teeth = dict.fromkeys(train.gears, "1:1000000")  # 8 MB for each of 40 gears
    with within_megabytes(80), pytest.raises(gearnet.InputError, match="too large"):
        gearnet.design(train, ratio=3, teeth=teeth)


def test_a_long_list_with_six_identical_stages():
    train = pairs(6)
    counts = range(18, 22)
    teeth = dict.fromkeys(train.gears, counts)
    ways = Counter(map(prod, product(counts, repeat=6)))
    with within_megabytes(80):  # a few batches; all the matches in all their orders take more
        found = gearnet.design(train, ratio=1, tolerance=0, teeth=teeth, top=10_000)
    assert found.count == sum(count**2 for count in ways.values())
    different = set()
    for design in found.designs:
        stages = [(design.teeth[a], design.teeth[b]) for a, b in swappable_pairs(6)]
        assert prod(a for a, _ in stages) == prod(b for _, b in stages)
        different.add(tuple(sorted(stages)))
    assert len(different) == len(found.designs) > 100


@pytest.fixture
def classes_open_at_once(monkeypatch):
    monkeypatch.setattr(search, "_MOST_PLACES", 0)
    monkeypatch.setattr(ranking, "BATCH", 2)  # so that a ranking is thinned out all the time


@pytest.mark.parametrize("efficiency", [1, 0.98])
def test_a_long_list_of_pairs_against_brute_force(classes_open_at_once, efficiency):
    train = pairs(3, efficiency=efficiency)
    teeth = {gear: range(12, 19, 6) if "A" in gear else range(24, 49, 12) for gear in train.gears}
    teeth["B0"] = range(24, 61, 12)  # so that not every order of a design is in range
    asked = {"teeth": teeth, "rules": "none", "swappable": swappable_pairs(3)}
    assert_same(train, candidates(train, teeth, "none"), **asked)


def test_a_long_list_of_sets_against_brute_force(classes_open_at_once):
    train = gearnet.load("two-stage")
    teeth = {"S_1": range(12, 25, 6), "P_1": range(24, 31, 3), "R_1": range(60, 85, 6)}
    teeth |= {"S_2": range(12, 25, 12), "P_2": range(24, 37, 6), "R_2": range(60, 85, 12)}
    assert_same(train, candidates(train, teeth), teeth=teeth, swappable=TWO_STAGES)


def test_tables_that_do_not_fit_keep_only_what_can_reach_the_target(monkeypatch):
    train = pairs(2)
    teeth = dict.fromkeys(train.gears, range(20, 26))
    built = []

    def table(name, rows, *more):
        built.append(len(rows))
        return ClassTable(name, rows, *more)

    force("tables", monkeypatch)
    monkeypatch.setattr(plan, "ClassTable", table)
    monkeypatch.setattr(limits, "DESIGN_TABLE_BYTES", 2000)  # less than 36 candidates need
    asked = {"teeth": teeth, "rules": "none", "swappable": swappable_pairs(2)}
    everything = candidates(train, teeth, "none")
    assert assert_search_finds(train, everything, [F(3, 2)], tolerance=F(1, 25), **asked)
    # The other pair gives 25/20 at most, which leaves 1.44/1.25: 24/20, 25/20 and 25/21.
    assert set(built) == {3}
