"""Whether shafts can be nested, against a plain search through every tree of carriers."""

import random
from itertools import combinations, product

import networkx as nx
import pytest
from drawn import crossings, sheet_of
from schemes import gearbox, random_scheme, random_star_scheme
from trains import chain

import gearnet
from gearnet.layout.nesting import can_nest, judge_nesting
from gearnet.train.options import usual_case

TANGLED_SETS = [("a", "output", "input"), ("b", "c", "output")]
TANGLED_ELEMENTS = [("a", "frame"), ("c", "frame"), ("input", "b"), ("a", "b")]


def judged(train):
    return judge_nesting(train, usual_case(train))


def trees(vertices):
    for edges in combinations(combinations(vertices, 2), len(vertices) - 1):
        if not edges or (nx.is_tree(nx.Graph(edges)) and len(nx.Graph(edges)) == len(vertices)):
            yield edges


def nests_by_trying_everything(sets, elements, output):
    """A shaft is any tree of its pins. That of the frame also has the housing, with the ports."""
    copies = {"frame": ["housing"]}
    for index, (_, carrier, _) in enumerate(sets):
        copies.setdefault(carrier, []).append((carrier, index))

    def places(shaft):
        return copies.get(shaft, [shaft])

    pairs = [*elements, ("input", "housing"), ("output", "housing")]
    if output == "coaxial":
        pairs += [("axis", shaft) for shaft in ("housing", "input", "output")]
    choices = [list(product(places(first), places(second))) for first, second in pairs]
    for index, (sun, carrier, ring) in enumerate(sets):
        choices += [[((carrier, index), place) for place in places(end)] for end in (sun, ring)]
    for forest in product(*(trees(vertices) for vertices in copies.values())):
        branches = [edge for tree in forest for edge in tree]
        if any(nx.is_planar(nx.Graph([*branches, *edges])) for edges in product(*choices)):
            return True
    return False


@pytest.mark.parametrize("output", ["coaxial", "side"])
def test_random_schemes_agree_with_trying_everything(output):
    answers = []
    for seed in range(150):
        sets, elements = random_scheme(seed, most_sets=3)
        if len({carrier for _, carrier, _ in sets}) == 1 and len(sets) == 3:
            continue  # trying everything takes too long
        answers.append(can_nest(sets, elements, output))
        assert answers[-1] == nests_by_trying_everything(sets, elements, output), seed
    assert 5 < sum(answers) < len(answers) - 5


def test_schemes_with_a_fixed_carrier_agree_with_trying_everything():
    answers = []
    for seed in range(200):
        sets, elements = random_star_scheme(seed, most_sets=2)
        answers.append(judged(gearbox(sets, elements)).nests)
        assert answers[-1] == nests_by_trying_everything(sets, elements, "side"), seed
    assert 5 < sum(answers) < len(answers) - 5


def test_two_pins_on_one_shaft_cannot_cross():
    # The clutches fix the order a, b, c, d round the shaft that holds both carriers.
    ring_of_clutches = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    assert can_nest([("a", "output", "b"), ("c", "output", "d")], ring_of_clutches)
    assert not can_nest([("a", "output", "c"), ("b", "output", "d")], ring_of_clutches)


def test_the_verdict_on_a_train_is_that_on_its_scheme():
    outputs = set()
    for seed in range(120):
        sets, elements = random_scheme(seed)
        verdict = judged(gearbox(sets, elements))
        kinds = [kind for kind in ("coaxial", "side") if can_nest(sets, elements, kind)]
        assert (verdict.nests, verdict.output) == (bool(kinds), [*kinds, None][0]), seed
        assert bool(verdict.links) != verdict.nests
        outputs.add(verdict.output)
    assert outputs == {"coaxial", "side", None}


def test_a_port_cannot_get_out_from_behind_the_pins_of_a_star():
    # With the frame as one vertex, the input and output leave it on opposite sides of the pin.
    sets = [("a", "frame", "b"), ("input", "b", "output")]
    elements = [("input", "a"), ("a", "b"), ("output", "a")]
    assert not can_nest(sets, elements, "side")
    assert not judged(gearbox(sets, elements)).nests


def test_one_brake_can_lie_behind_the_pins_of_a_star_and_another_beyond_the_output():
    sets = [("output", "frame", "input"), ("output", "input", "a")]
    clutches = [("input", "a"), ("input", "b"), ("output", "a"), ("output", "b")]
    elements = [*clutches, ("a", "frame"), ("b", "frame")]
    assert nests_by_trying_everything(sets, elements, "side")
    train = gearbox(sets, elements)
    assert judged(train).output == "side"
    assert crossings(sheet_of(train)) == []


@pytest.mark.parametrize("scheme", [random_scheme, random_star_scheme])
def test_the_verdict_depends_on_neither_order_nor_names(scheme):
    outputs = set()
    for seed in range(60):
        rng = random.Random(seed)
        sets, elements = scheme(seed)
        new = dict(zip("abcdef", rng.sample("abcdef", 6), strict=True))
        other_sets = [[new.get(shaft, shaft) for shaft in members] for members in sets]
        other_elements = [[new.get(shaft, shaft) for shaft in reversed(pair)] for pair in elements]
        rng.shuffle(other_sets)
        rng.shuffle(other_elements)
        trains = gearbox(sets, elements), gearbox(other_sets, other_elements)
        first, second = (judge_nesting(t, usual_case(t), find_crossings=False) for t in trains)
        assert (first.nests, first.output) == (second.nests, second.output), seed
        outputs.add(first.output)
    assert outputs == {"coaxial", "side", None}


@pytest.mark.parametrize("name", gearnet.examples())
def test_machines_that_have_been_built_can_be_nested(name):
    assert judged(gearnet.load(name)).nests


def test_a_tangle_names_one_crossing():
    verdict = judged(gearbox(TANGLED_SETS, TANGLED_ELEMENTS))
    assert (verdict.nests, verdict.proven, len(verdict.crossings)) == (False, True, 1)
    assert verdict.links == verdict.crossings[0]


def test_the_verdict_names_the_crossing_that_is_drawn():
    train = gearbox(TANGLED_SETS, TANGLED_ELEMENTS)
    ((first, second),) = judged(train).crossings
    (pair,) = crossings(sheet_of(train))
    assert {shape.tags["link"] for shape in pair} == {first, second}


def test_a_tangle_at_the_end_of_a_long_chain_is_found():
    sets = [(f"s{i}", f"s{i + 1}", "frame") for i in range(200)]
    verdict = judged(gearbox([*TANGLED_SETS, *sets], [*TANGLED_ELEMENTS, ("output", "s0")]))
    assert not verdict.nests
    assert {"input", "output"} <= set(verdict.links) <= {"input", "output", "a", "b", "c"}


def test_nothing_passes_between_the_steps_of_a_planet():
    # The planets, the drum and the frame each reach both suns and the carrier, which is K3,3.
    stepped = {"kind": "stepped", "sun": [20, 30], "planet": [30, 20], "count": 3}
    train = gearnet.build(
        links=["drum"],
        sets={"1": stepped | {"links": {"sun_a": "a", "sun_b": "b", "carrier": "c"}}},
        clutches={x + y: [x, y] for x in "abc" for y in ("frame", "drum")},
    )
    assert not judged(train).nests


@pytest.mark.parametrize("ring", ["frame", "r{}"])
def test_a_long_chain_nests(ring):
    assert judged(chain(1000, ring)).output == "coaxial"


def test_a_long_chain_of_stars_nests():
    shafts = ["input", *range(1000), "output"]
    assert can_nest([(shafts[i], "frame", shafts[i + 1]) for i in range(1001)], [], "side")
