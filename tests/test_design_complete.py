"""The search against brute force through `solve` and `check`, by each of its methods."""

import random
from fractions import Fraction as F
from itertools import product

import pytest
from brute_force import (
    assert_search_finds,
    candidates,
    each_method,
    meets,
    with_uneven_planets,
)
from trains import random_train

import gearnet

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # from `is_coaxial` alone


def around(train, reach, *gears):
    return {g: range(train.gears[g].teeth - reach, train.gears[g].teeth + reach + 1) for g in gears}


def assert_same(train, everything, variations=({},), sign=1, **asked):
    """Ask for two of the ratios that occur: one loosely, and one exactly."""
    ratios = sorted(candidate.ratios for candidate in everything)
    assert len(ratios) > 3
    targets = [(ratios[len(ratios) // 2], F(15, 100)), (ratios[len(ratios) // 3], 0)]
    for _ in each_method():
        counts = []
        for (wanted, tolerance), variation in product(targets, variations):
            wanted = [sign * ratio for ratio in wanted]
            options = {**asked, **variation, "tolerance": tolerance}
            counts.append(assert_search_finds(train, everything, wanted, **options))
        assert any(counts)


@pytest.mark.parametrize(
    ("name", "reach", "gears", "swappable"),
    [
        ("stepped-ei", 3, "S P1 P2 R", ()),
        ("stepped-ii", 2, "R1 P1 P2 R2", ()),
        ("wolfrom", 2, "S P1 P2 R1 R2", ()),
        ("meshed-planets", 2, "S_1 Pa_1 R_1", ()),
        ("reverted", 2, "A B C D", ("AB", "CD")),
        ("twin-countershaft", 2, "A B1 B2 D", ()),
        ("closed-differential", 1, "P R A C D", ()),
        ("bi-planetary", 3, "C P D", ()),
        ("worm-rack", 4, "G P", ()),
    ],
)
def test_examples(name, reach, gears, swappable):
    train = gearnet.load(name)
    teeth = around(train, reach, *gears.split())
    assert_same(train, candidates(train, teeth), teeth=teeth, swappable=swappable)


def test_planet_counts_and_modules():
    train = gearnet.load("2kh")
    teeth = around(train, 2, "S", "P", "R")

    def variants(each):
        for count, module in product(range(3, 6), (F(1), F(5, 4))):
            gears = {gear: {"module": module} for gear in "SPR"}
            yield each._with_parts(links={"planet": {"count": count}}, gears=gears)

    everything = candidates(train, teeth, prepare=variants)
    limits = ({}, {"max_diameter": 130})
    assert_same(train, everything, limits, teeth=teeth, planets="3:5", modules="1,1.25")


def test_stages_in_series_with_limits():
    train = gearnet.load("two-stage")
    teeth = {"S_1": range(12, 25, 6), "P_1": range(24, 31, 3), "R_1": range(60, 85, 6)}
    teeth |= {"S_2": range(12, 25, 12), "P_2": range(24, 37, 6), "R_2": range(60, 85, 12)}
    limits = ({}, {"max_diameter": 80}, {"min_efficiency": 0.9695}, {"where": ["S_1 < S_2"]})
    assert_same(train, candidates(train, teeth), limits, teeth=teeth, swappable=TWO_STAGES)


TWO_STAGES = (("S_1", "P_1", "R_1"), ("S_2", "P_2", "R_2"))


def test_through_the_pole_with_either_sign_and_self_locking():
    train = gearnet.loads(gearnet.dumps(gearnet.load("stepped-ee")).replace("0.99", "0.9"))
    teeth = dict.fromkeys(("S1", "P1", "S2"), range(23, 28))
    variations = ({"back_drive": True}, {"back_drive": False, "any_sign": True}, {"any_sign": True})
    assert_same(train, candidates(train, teeth, "none"), variations, teeth=teeth, rules="none")


def pairs(count, **more):
    """Pairs in series: A0 drives B0, A1 drives B1, and so on."""
    gears = {}
    for index in range(count):
        gears[f"A{index}"] = {"link": f"s{index}", "teeth": 20}
        gears[f"B{index}"] = {"link": f"s{index + 1}", "teeth": 40}
    return gearnet.build(
        links=[f"s{index}" for index in range(count + 1)],
        gears=gears,
        meshes={f"m{index}": [f"A{index}", f"B{index}"] for index in range(count)},
        input="s0",
        output=f"s{count}",
        module=1,
        **more,
    )


def swappable_pairs(count):
    return [(f"A{index}", f"B{index}") for index in range(count)]


def test_three_pairs():
    train = pairs(3, efficiency=0.98)
    teeth = {gear: range(12, 19, 6) if "A" in gear else range(24, 49, 12) for gear in train.gears}
    everything = candidates(train, teeth, "none")
    asked = {"teeth": teeth, "rules": "none", "swappable": swappable_pairs(3)}
    assert_same(train, everything, sign=-1, any_sign=True, **asked)


@pytest.mark.parametrize("rules", ["none", None])
def test_a_stock_alone_and_with_relations(rules):
    train = pairs(2)
    stock = [8, 20, 20, 25, 40]
    everything = candidates(train, dict.fromkeys(train.gears, sorted(set(stock))), rules)
    variations = ({}, {"where": ["A0 + B0 >= A1 + 15", "B1 != 25"]}, {"max_diameter": 62})
    asked = {"stock": stock, "teeth": {}, "rules": rules, "swappable": swappable_pairs(2)}
    everything = [each for each in everything if meets(each, asked)]
    assert_same(train, everything, variations, **asked)


def test_a_stock_for_only_some_gears():
    train = gearnet.load("2kh")
    stock = [18, 18, 21, 24, 30]
    teeth = {"R": range(54, 85, 3)}
    everything = candidates(train, {"S": set(stock), "P": set(stock), **teeth})
    assert_same(train, everything, stock=stock, teeth=teeth)


@pytest.mark.parametrize("strict", [False, True])
def test_uneven_planets(strict):
    train = gearnet.load("2kh")
    teeth = {"S": range(19, 25), "P": range(22, 26), "R": range(63, 75)}

    def variants(each):
        for count in (4, 5):
            yield with_uneven_planets(each._with_parts(links={"planet": {"count": count}}))

    everything = candidates(train, teeth, prepare=variants, strict=strict)
    variations = ({}, {"where": ["P <= S + 1"]})
    asked = {"teeth": teeth, "planets": "4:5", "uneven": True, "strict": strict}
    assert_same(train, everything, variations, **asked)


@pytest.mark.parametrize("uneven", [False, True])
def test_a_free_module(uneven):
    train = gearnet.load("wolfrom")
    teeth = around(train, 1, "S", "P1", "R1") | around(train, 2, "P2") | around(train, 1, "R2")

    def coaxial(each):
        z = {name: gear.teeth for name, gear in each.gears.items()}
        module = each.gears["S"].module * F(z["S"] + z["P1"], z["R2"] - z["P2"])
        each = each._with_parts(gears={gear: {"module": module} for gear in ("P2", "R2")})
        return [with_uneven_planets(each) if uneven else each]

    everything = candidates(train, teeth, prepare=coaxial)
    assert_same(train, everything, teeth=teeth, modules="free", uneven=uneven, any_sign=uneven)


def test_a_planetary_gearbox():
    train = gearnet.load("simpson")
    teeth = dict.fromkeys(("S_front", "S_rear"), range(25, 36, 5))
    teeth |= dict.fromkeys(("R_front", "R_rear"), range(60, 85, 12))
    everything = candidates(train, teeth, "none", train.cases)
    assert_same(
        train, everything, ({}, {"where": ["S_front == S_rear"]}), teeth=teeth, rules="none"
    )


@pytest.mark.parametrize("rules", ["none", "coaxial"])
def test_a_layshaft_gearbox(rules):
    train = gearnet.build(
        module=2,
        efficiency=0.98,
        links={"a": {}, "lay": {}, "out": {"coaxial": "a"}},
        gears={
            gear: {"link": link, "teeth": teeth, "shift": 0}
            for gear, link, teeth in zip(
                "ABCDEF",
                ("a", "lay", "lay", "out", "lay", "out"),
                (20, 30, 18, 32, 24, 26),
                strict=True,
            )
        },
        meshes={
            "drive": ["A", "B"],
            "low": {"gears": ["C", "D"], "selectable": True},
            "high": {"gears": ["E", "F"], "selectable": True},
        },
        cases={"1": {"engage": ["low"]}, "2": {"engage": ["high"]}},
        input="a",
        output="out",
    )
    teeth = around(train, 1, *("ACDEF" if rules == "coaxial" else "ACEF"))
    assert_same(train, candidates(train, teeth, rules, train.cases), teeth=teeth, rules=rules)


def test_a_hub_with_freewheels():
    train = gearnet.load("three-speed-hub")
    teeth = around(train, 2, *list(train.gears)[:3])
    assert_same(train, candidates(train, teeth, "none", train.cases), teeth=teeth, rules="none")


@pytest.mark.parametrize("seed", range(6))
def test_random_trains_with_random_options(seed):
    check_random_train(seed)


def check_random_train(seed):
    rng = random.Random(seed)
    train = random_train(seed, losses=[0.9, 0.98], module=1)
    gears = rng.sample(list(train.gears), 3)
    asked = {"rules": "none", "any_sign": rng.random() < 0.5}
    teeth = asked["teeth"] = around(train, 2, *gears)
    if rng.random() < 0.5:
        asked["stock"] = [*around(train, 1, gears[0])[gears[0]], train.gears[gears[1]].teeth]
        fixed = {name: gear.teeth for name, gear in train.gears.items() if name not in gears}
        asked["teeth"] = {**fixed, gears[2]: teeth[gears[2]]}
        teeth = teeth | dict.fromkeys(gears[:2], frozenset(asked["stock"]))
    first, _, last = (train.gears[gear].teeth for gear in gears)
    relation = f"2*{gears[0]} - {gears[2]} {rng.choice(['<=', '>', '=='])} {2 * first - last}"
    assert_same(train, candidates(train, teeth, "none"), ({}, {"where": [relation]}), **asked)


@pytest.mark.parametrize("seed", [0, 2])
def test_random_trains_under_all_rules(seed):
    check_buildable_random_train(seed)


def check_buildable_random_train(seed):
    for attempt in range(100):  # the first random template that can be made buildable
        train = random_train(f"{seed}-{attempt}", losses=[0.97, 0.98, 0.99], module=1, most=2)
        if not 5 < len(train.gears) < 8:
            continue
        teeth = {g: range(20, 110, 3 if part.internal else 6) for g, part in train.gears.items()}
        ratio = gearnet.solve(train).ratio
        found = gearnet.design(train, ratio=ratio, tolerance=0.1, top=1, teeth=teeth)
        if found.count:
            break
    train = found.designs[0].train
    teeth = around(train, 2, *list(train.gears)[:3]) | around(train, 1, *list(train.gears)[-2:])
    variations = ({}, {"any_sign": True, "where": ["g0 >= g1"]})
    assert_same(train, candidates(train, teeth), variations, teeth=teeth)
