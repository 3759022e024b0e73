"""The lever view: spacings from Willis's equation, and speed lines that agree with `solve`."""

import json
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from trains import random_train, simple

import gearnet
from gearnet.diagrams.levers import levers
from gearnet.drawing.canvas.measure import box, overlap
from gearnet.drawing.canvas.shapes import Circle, Line, Text
from gearnet.drawing.lever import sheet
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.train.options import resolve_options


def drawn(train, live=False, **options):
    return sheet(
        *resolve_options(gearnet.load(train) if isinstance(train, str) else train, options), live
    )


def tagged(page, kind, key, value=None):
    found = (s for s in page.shapes if isinstance(s, kind) and key in s.tags)
    return [s for s in found if value in (None, s.tags[key])]


def words(page):
    return [s.text for s in page.shapes if isinstance(s, Text)]


def assert_legible(page):
    texts = [s for s in page.everything if isinstance(s, Text)]
    assert not [(a.text, b.text) for a, b in combinations(texts, 2) if overlap(box(a), box(b))]


# With the carrier at 0, a member stands at its speed relative to the carrier, to any scale.
@pytest.mark.parametrize(
    ("name", "places"),
    [
        ("2kh", {"sun": (-1, 24), "carrier": (0, 1), "ring": (1, 102)}),
        ("differential", {"left": (-1, 16), "cage": (0, 1), "right": (1, 16)}),
        ("stepped-ei", {"sun": (-42, 21), "carrier": (0, 1), "frame": (18, 81)}),
        ("wolfrom", {"sun": (-27, 18), "carrier": (0, 1), "output": (24, 69), "frame": (27, 72)}),
        (
            "ravigneaux",
            {"small_sun": (-1, 31), "output": (-1, 88), "carrier": (0, 1), "large_sun": (1, 38)},
        ),
        # The output is the rear ring, and the front ring lies 30/72 of the sun's arm beyond it.
        (
            "simpson",
            {"sun": (-72, 1), "carrier": (0, 1), "output": (30, 1), "ring": (30 * 174, 72)},
        ),
    ],
)
def test_nodes_are_spaced_by_the_teeth(name, places):
    page = drawn(name)
    nodes = tagged(page, Circle, "role", "node")
    assert [node.tags["link"] for node in nodes] == list(places)
    gaps = [float(Fraction(*b) - Fraction(*a)) for a, b in pairwise(places.values())]
    wanted = [gap / min(gaps) for gap in gaps]
    seen = [(b.centre - a.centre).real for a, b in pairwise(nodes)]
    assert [gap / min(seen) for gap in seen] == pytest.approx(wanted)
    written = [float(text.text) for text in tagged(page, Text, "role", "spacing")]
    assert written == pytest.approx(wanted, rel=1e-3)


@pytest.mark.parametrize("name", ["ravigneaux", "simpson", "zf-8hp"])
def test_each_case_has_its_line_on_one_scale(name):
    train = gearnet.load(name)
    page = drawn(train, case="2", speeds={"input": 3000})
    link_at = {n.centre.real: n.tags["link"] for n in tagged(page, Circle, "role", "node")}
    scales, seen = [], []
    for line in tagged(page, Line, "case"):
        cases = line.tags["case"].split(", ")
        assert (line.width > 2) == ("2" in cases)
        for case in cases:
            seen.append(case)
            speeds = gearnet.solve(train, case=case, speeds={"input": 3000}).speeds
            for point in line.points:
                if speed := speeds[link_at[point.real]]:
                    scales.append(-point.imag / speed)
                else:
                    assert point.imag == 0
    assert sorted(seen) == sorted([*train.cases] * len(levers(train)))
    assert scales[0] > 0
    assert scales == pytest.approx([scales[0]] * len(scales))
    assert_legible(page)


@pytest.mark.parametrize(
    ("name", "count", "shared"),
    [("zf-8hp", 4, {"suns", "c1", "r2", "r3"}), ("two-stage", 2, {"middle"})],
)
def test_more_freedoms_give_a_lever_for_each_set(name, count, shared):
    page = drawn(name)
    assert len(tagged(page, Circle, "role", "node")) == 3 * count
    assert {s.tags["link"] for s in tagged(page, Line, "role", "connection")} == shared


def test_brakes_and_clutches_stand_at_their_nodes():
    page = drawn("simpson", case="2")
    assert {s.tags["link"] for s in tagged(page, Line, "role", "held")} == {"sun"}
    xs = {n.tags["link"]: n.centre.real for n in tagged(page, Circle, "role", "node")}
    found = {
        text.tags["clutch"]: (min(xs, key=lambda k: abs(xs[k] - text.at.real)), text.bold)
        for text in tagged(page, Text, "clutch")
    }
    assert found == {
        "forward": ("ring", True),
        "band": ("sun", True),
        "direct": ("sun", False),
        "low": ("carrier", False),
    }


def test_undetermined_or_conflicting_speeds_leave_the_bare_lever():
    train = gearnet.build(**simple())
    for options, reason in (
        ({"input": "sun"}, "undetermined"),
        ({"input": "sun", "hold": ["ring", "carrier"]}, "conflict"),
    ):
        page = drawn(train, **options)
        assert not tagged(page, Line, "case")
        assert reason in page.captions[-1]


def test_a_live_lever_has_room_for_any_speed():
    page = drawn("two-stage", live=True)
    assert not tagged(page, Line, "case")
    vertices = [v for line in tagged(page, Line, "live") for v in json.loads(line.tags["live"])]
    nodes = tagged(page, Circle, "role", "node")
    assert [text.tags["speed"] for text in tagged(page, Text, "speed")] == [v[0] for v in vertices]
    assert len(vertices) == 6
    for (link, x, y, dx, dy), node in zip(vertices, nodes, strict=True):
        assert (link, dx) == (node.tags["link"], 0)
        assert complex(x, y) == pytest.approx(node.centre, abs=1e-3)
        assert page.page[1] < y + dy < y - dy < page.page[3]


@pytest.mark.parametrize("name", ["idler", "worm-rack", "wrist"])
def test_trains_without_a_set_are_refused(name):
    with pytest.raises(UnsuitableError, match="needs a planetary set"):
        drawn(name)


@pytest.mark.parametrize("freedoms", [1, 2])
def test_random_trains_give_straight_lines(freedoms):
    lines = 0
    for seed in range(25):
        train = random_train(seed, freedoms)
        if levers(train):
            page = drawn(train, speeds={f"s{i}": 100 + 37 * i for i in range(freedoms)})
            assert_legible(page)
            for line in tagged(page, Line, "case"):
                lines += 1
                first, *middle, last = line.points
                assert all(abs(((p - first) / (last - first)).imag) < 1e-9 for p in middle)
    assert lines > 15


def test_names_appear_as_typed():
    names = {"sun": '<b>&"', "carrier": "słońce " * 9 + "2'", "ring": "$x$"}
    train = gearnet.build(sets={"1": {"sun": 24, "planet": 39, "ring": 102, "links": names}})
    page = drawn(train, input=names["sun"], hold=[names["ring"]])
    assert set(names.values()) <= set(words(page))
    assert_legible(page)
