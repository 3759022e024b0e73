"""The search of `synthesize`, against a brute force and against `shifts`."""

import os
import random
from fractions import Fraction
from itertools import pairwise

import pytest
import synthesis_oracle as oracle
from test_nesting import nests_by_trying_everything

import gearnet
from gearnet.search.synthesis.search import SkeletonSearch
from gearnet.search.synthesis.size import GearboxSize
from gearnet.search.synthesis.skeletons import skeletons
from gearnet.search.synthesis.targets import Targets

SEEDS = int(os.environ.get("GEARNET_SEEDS", 12))

THREE_SPEED = [2.417, 1.417, 1, -2.4]
FOUR_SPEED = [3.059, 1.625, 1, 0.696, -2.294]
EIGHT_SPEED = [4.696, 3.130, 2.104, 1.667, 1.285, 1, 0.839, 0.667, -3.297]


def everything(ratios, size, **options):
    sets, elements, dof = size
    options = {"nesting": "any", "top": 1000, "cores": 1} | options
    found = gearnet.synthesize(ratios, sets=sets, elements=elements, dof=dof, **options)
    assert found.complete
    assert found.count == len(found.gearboxes)
    return found.gearboxes


def form_of(gearbox):
    return oracle.form([each[:3] for each in gearbox.sets], gearbox.clutches.values())


def train_of(gearbox):
    """A train made only from what the result lists."""
    sets = {}
    for number, (sun, carrier, ring, k) in enumerate(gearbox.sets, 1):
        links = {"sun": sun, "carrier": carrier, "ring": ring}
        sets[str(number)] = {"sun": 2 * k.denominator, "ring": 2 * k.numerator, "links": links}
    return gearnet.build(
        links=["input", "output"],
        sets=sets,
        clutches=gearbox.clutches,
        cases={name: {"engage": gear.engage} for name, gear in gearbox.cases.items()},
        input="input",
        output="output",
    )


def assert_is_a_solution(gearbox, ratios, tolerance):
    table = gearnet.shifts(train_of(gearbox))
    for (name, gear), wanted in zip(gearbox.cases.items(), ratios, strict=True):
        assert table.cases[name].ratio == gear.ratio
        assert None not in table.cases[name].speeds.values()
        assert abs(gear.ratio / wanted - 1) <= tolerance + 1e-8
    assert all(Fraction("1.4") <= each.ring_to_sun <= 4 for each in gearbox.sets)
    assert len({gear.engage for gear in gearbox.cases.values()}) == len(ratios)
    forward = [gear.engage for gear in gearbox.cases.values() if gear.ratio > 0]
    assert all(oracle.is_single_shift(*shift) for shift in pairwise(forward))


@pytest.mark.parametrize(
    ("ratios", "elements", "dof"),
    [(THREE_SPEED, 4, 3), (FOUR_SPEED, 5, 3), ([2.5, 1.5, 1, -2], 4, 2)],
)
def test_two_sets_give_what_a_brute_force_gives(ratios, elements, dof):
    expected = oracle.solutions(ratios, elements, dof)
    found = everything(ratios, (2, elements, dof))
    assert expected
    assert sorted(map(form_of, found)) == sorted(expected)
    for gearbox in found:
        assert_is_a_solution(gearbox, ratios, 0.01)


@pytest.mark.parametrize("nesting", ["coaxial", "side"])
def test_nesting_keeps_those_that_a_plain_planarity_search_keeps(nesting):
    every = map(form_of, everything(FOUR_SPEED, (2, 5, 3)))
    expected = {form for form in every if nests_by_trying_everything(*form, nesting)}
    assert set(map(form_of, everything(FOUR_SPEED, (2, 5, 3), nesting=nesting))) == expected


def test_no_gearbox_has_a_port_behind_the_pins_of_a_fixed_carrier():
    ratios, size = [1, -1.5, -3, -0.4], (2, 5, 3)
    every = map(form_of, everything(ratios, size))
    expected = {form for form in every if nests_by_trying_everything(*form, "side")}
    assert len(expected) == 7
    assert set(map(form_of, everything(ratios, size, nesting="side"))) == expected


@pytest.mark.parametrize("seed", range(3))
def test_check_gives_every_gearbox_the_nesting_that_the_search_gave_it(seed):
    rng = random.Random(seed)
    ratios = [1, *(ratio * rng.uniform(0.95, 1.05) for ratio in (-1.5, -3, -0.4))]
    words = {"coaxial": "opposite ends", "side": "at the side", None: "cannot be nested"}
    found = everything(ratios, (2, 5, 3), tolerance="6%")
    assert any(gearbox.nesting is None for gearbox in found)
    for gearbox in found:
        (check,) = gearnet.check(gearbox.train, rules="nesting").checks
        assert words[gearbox.nesting] in check.message


def test_a_fit_too_fine_for_tooth_counts_comes_last_and_is_named():
    found = gearnet.synthesize(
        [1000, -0.001], sets=3, elements=2, dof=2, ring_to_sun="3.99:4", top=1000
    )
    is_past = [gearbox.error > 0.01 for gearbox in found.gearboxes]
    assert is_past == sorted(is_past)
    assert f"past the tolerance in numbers {is_past.index(True) + 1}," in found.notes[-1]


ROUND_TRIPS = [
    (GearboxSize(2, 4, 3), 5),
    (GearboxSize(2, 5, 3), 6),
    (GearboxSize(3, 5, 4), 7),
    (GearboxSize(2, 5, 4), 5),
    (GearboxSize(3, 5, 3), 8),
    (GearboxSize(2, 4, 2), 4),
]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_random_gearbox_is_found_from_its_ratios(seed):
    size, least_gears = ROUND_TRIPS[seed % len(ROUND_TRIPS)]
    sets, elements, ratios = oracle.random_gearbox(random.Random(seed), size, least_gears)
    found = everything(ratios, size, tolerance=0.001)
    forms = list(map(form_of, found))
    assert forms.count(oracle.form(sets, elements)) == 1
    assert len(set(forms)) == len(forms)
    for gearbox in found:
        assert_is_a_solution(gearbox, ratios, 0.001)


def test_the_eight_speed_is_found_on_its_skeleton():
    """The whole search takes half a minute, so it is in benchmarks/synthesis.py."""
    in_, out, suns, c1, r1, r2, c3, r3 = range(1, 9)
    sets = ((suns, c1, r1), (suns, in_, r2), (r2, c3, r3), (r3, out, c1))
    targets = Targets(tuple(map(Fraction, EIGHT_SPEED)), Fraction(1, 100), (Fraction(7, 5), 4))
    skeleton = tuple(tuple(sorted(members)) for members in sets)
    schemes = SkeletonSearch(skeleton, GearboxSize(4, 5, 4), targets).run()
    gearboxes = [gearnet.Gearbox(scheme, targets, targets.ratios) for scheme in schemes]
    (zf,) = [each for each in gearboxes if gearnet.isomorphic(each.train, "zf-8hp")]
    ring_to_sun = sorted(float(each.ring_to_sun) for each in zf.sets)
    assert ring_to_sun == pytest.approx([111 / 69, 96 / 48, 96 / 48, 85 / 23], rel=0.002)
    assert zf.nesting == "coaxial"


def test_four_sets_have_as_many_skeletons_as_a_separate_program_found():
    assert len(skeletons(sets=4, shafts=9)) == 1147


def test_the_simpson_gearbox_is_found_from_its_own_ratios():
    simpson = gearnet.load("simpson")
    ratios = [case.ratio for case in gearnet.shifts(simpson).cases.values()]
    found = everything(ratios, (2, len(simpson.clutches), simpson.dof), tolerance=0)
    assert sum(bool(gearnet.isomorphic(each.train, simpson)) for each in found) == 1
    assert all(each.error == 0 for each in found)


def test_the_tolerance_includes_its_edge():
    """A held ring and a ring/sun ratio of 4 give 5, the most that one set can give."""
    assert len(everything(["500/99"], (1, 0, 1))) == 1
    assert len(everything([5.0506], (1, 0, 1))) == 0
    assert len(everything([5.0506], (1, 0, 1), ring_to_sun="1.4:4.1")) == 1


def test_with_no_size_the_search_stops_at_the_smallest_that_has_solutions():
    found = gearnet.synthesize(FOUR_SPEED)
    *smaller, last = found.searched
    assert last.size == (2, 5, 3)
    assert [search.left["nested"] for search in smaller] == [0] * len(smaller)
    assert {(1, 4, 3), (2, 4, 3), (2, 5, 2)} <= {search.size for search in smaller}


def test_every_size_in_a_range_is_searched():
    counts = [len(everything(FOUR_SPEED, (2, elements, 3))) for elements in (4, 5, 6)]
    found = gearnet.synthesize(FOUR_SPEED, sets=2, elements="4:6", dof=3, nesting="any", top=1)
    assert found.count == sum(counts) > max(counts)


def test_the_cases_follow_the_order_of_the_targets_and_the_shifts_do_not():
    found = gearnet.synthesize([1, -2.4, 2.417, 1.417], sets=2, elements=4, dof=3, top=1)
    assert list(found.gearboxes[0].cases) == ["3", "R", "1", "2"]
    assert found.count == len(everything(THREE_SPEED, (2, 4, 3), nesting="coaxial"))


def test_the_figures_of_one_set_are_those_of_willis():
    """With ring/sun = 2 and the ring held, the planet spins at −2 · (1 − 1/3) times the sun."""
    (gearbox,) = everything([3], (1, 0, 1))
    assert gearbox.sets == (("input", "output", "frame", 2),)
    assert gearbox.planet_speed == pytest.approx(4 / 3)
    assert gearbox.efficiency == pytest.approx((1 + 2 * 0.985**2) / 3)


def test_a_brake_on_the_ring_takes_the_difference_of_the_ports_torques():
    found = everything([3], (1, 1, 2))
    (braked,) = [each for each in found if each.clutches["A"] == ("r1", "frame")]
    assert braked.clutch_torque == pytest.approx(2 * 0.985**2)


def test_extra_gears_are_the_other_ratios_that_the_elements_give():
    found = everything(FOUR_SPEED[:4], (2, 4, 3))
    assert any(gearbox.extra_gears for gearbox in found)
    for gearbox in found:
        every = gearnet.shifts(train_of(gearbox), all=True).combinations
        ratios = {each.ratio for each in every if each.state == "drive" and each.ratio}
        ratios -= {gear.ratio for gear in gearbox.cases.values()}
        assert [extra.ratio for extra in gearbox.extra_gears] == sorted(ratios, reverse=True)


@pytest.fixture(scope="module")
def three_speeds():
    return everything(THREE_SPEED, (2, 4, "2:3"))


@pytest.mark.parametrize(
    ("rank", "figure"),
    [
        ("error", lambda gearbox: gearbox.error),
        ("efficiency", lambda gearbox: -gearbox.efficiency),
        ("open-elements", lambda gearbox: gearbox.open_elements),
        ("planet-speed", lambda gearbox: gearbox.planet_speed),
        ("clutch-torque", lambda gearbox: gearbox.clutch_torque),
        ("extra-gears", lambda gearbox: -len(gearbox.extra_gears)),
    ],
)
def test_each_ranking_lists_the_best_by_its_figure(rank, figure, three_speeds):
    found = gearnet.synthesize(
        THREE_SPEED, sets=2, elements=4, dof="2:3", nesting="any", rank=rank, top=20, cores=1
    )
    best = sorted(float(figure(gearbox)) for gearbox in three_speeds)[:20]
    assert [float(figure(gearbox)) for gearbox in found.gearboxes] == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize(
    ("limit", "holds"),
    [
        ({"min_efficiency": "97.5%"}, lambda gearbox: gearbox.least_efficiency >= 0.975),
        ({"max_open_elements": 2}, lambda gearbox: gearbox.open_elements <= 2),
        ({"max_planet_speed": 3}, lambda gearbox: gearbox.planet_speed <= 3),
        ({"max_clutch_torque": 2}, lambda gearbox: gearbox.clutch_torque <= 2),
        ({"min_extra_gears": 1}, lambda gearbox: len(gearbox.extra_gears) >= 1),
    ],
)
def test_each_limit_keeps_those_that_meet_it(limit, holds, three_speeds):
    expected = {form_of(gearbox) for gearbox in three_speeds if holds(gearbox)}
    assert 0 < len(expected) < len(three_speeds)
    assert set(map(form_of, everything(THREE_SPEED, (2, 4, "2:3"), **limit))) == expected
