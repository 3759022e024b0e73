"""The velocity view, against velocities worked out as ω·r."""

import math
from itertools import combinations

import pytest
from trains import random_train, simple

import gearnet
from gearnet.diagrams.velocity_plan import plans
from gearnet.drawing.canvas.measure import box, overlap
from gearnet.drawing.canvas.shapes import Line, Text
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.drawing.velocity import sheet
from gearnet.train.options import resolve_options


def drawn(train, **options):
    return sheet(
        *resolve_options(gearnet.load(train) if isinstance(train, str) else train, options)
    )


def planned(train, **options):
    solution = gearnet.solve(train, **options)
    return plans(train, solution.case, solution.speeds)


def spot(shape):
    return shape.tags.get("mesh") or shape.tags.get("pin")


def figures(page):
    texts = (s for s in page.shapes if isinstance(s, Text) and spot(s))
    return {spot(s): float(s.text.removesuffix(" m/s")) for s in texts}


def assert_legible(page):
    texts = [s for s in page.everything if isinstance(s, Text)]
    assert not [(a.text, b.text) for a, b in combinations(texts, 2) if overlap(box(a), box(b))]


def test_the_2kh_set():
    page = drawn("2kh", speeds={"sun": "100 rad/s"})
    assert figures(page) == {"S-P": 2.4, "planet": 1.2, "P-R": 0}
    lines = [s for s in page.shapes if isinstance(s, Line) and spot(s)]
    tails = {spot(s): s.points[0] for s in lines if not s.closed}
    tips = {spot(s): s.points[0] for s in lines if s.closed}
    assert tips["S-P"] - tails["S-P"] == pytest.approx(2 * (tips["planet"] - tails["planet"]))
    ends = {s.tags["link"]: s.points for s in page.shapes if s.tags.get("role") == "velocity"}
    assert ends["sun"][1] == ends["planet"][0] == tips["S-P"]
    assert ends["carrier"][1] == tips["planet"] == pytest.approx(sum(ends["planet"]) / 2)


@pytest.mark.parametrize(
    ("name", "speeds", "expected"),
    [
        ("2kh", {"sun": 100, "ring": -50}, {"S-P": 2.4, "planet": -1.35, "P-R": -5.1}),
        # The planet rolls on the ring at 60.75 mm; its pin is at 47.25 and the sun's rim at 15.75.
        ("stepped-ei", {"sun": 100}, {"S-P1": 1.575, "planet": 0.4725, "P2-R": 0}),
        ("wolfrom", {"sun": 100}, {"S-P1": 0.9, "planet": 0.45, "P1-R1": 0, "P2-R2": 3.45 / 69}),
        ("idler", {"motor": 100}, {"A-I": 1.8, "I-B": -1.8}),
        # At 135 mm the sun's working radius is 135·18/96, and the ratio is 149/6.
        ("stepped-reducer", {"sun": 100}, {"S-P1": 2.53125, "planet": 81 / 149, "P2-R": 0}),
        # The meshes meet at 27.5 mm, where the sun's working radius is 27.5·30/53.
        # The set turns as a block.
        (
            "power-split",
            {"generator": 108, "motor": 108},
            {"S-P": 0.108 * 27.5 * 30 / 53, "planet": 0.108 * 27.5, "P-R": 0.108 * 39},
        ),
    ],
)
def test_velocities(name, speeds, expected):
    page = drawn(name, speeds={link: f"{speed} rad/s" for link, speed in speeds.items()})
    assert figures(page) == pytest.approx(expected, rel=1e-3)


def test_assumptions_are_stated():
    captions = " ".join(drawn("power-split").captions)
    assert "module 1" in captions
    assert "Working pitch radii" in captions
    assert "sun at 1000 rpm" in drawn("2kh").captions[0]
    assert "orbit of still" in " ".join(drawn("ferguson").captions)


def test_meshed_planets_touch_off_the_line():
    train = gearnet.load("meshed-planets")
    (plan,) = planned(train, speeds={"sun": "100 rad/s"})
    # The outer planet, 51 mm out, rolls on the fixed ring at 67.5 mm, while the carrier turns at
    # −50 rad/s. Its rim speed is its spin times the chord from that point of rest.
    angle = math.acos((51**2 + 31.5**2 - 37.5**2) / (2 * 51 * 31.5))
    chord = 2 * 16.5 * math.cos(angle / 2)
    assert list(plan.off_line.values()) == pytest.approx([50 * 51 / 16.5 * chord / 1000])


@pytest.mark.parametrize(
    ("name", "panels"), [("wind-turbine", 3), ("simpson", 2), ("bi-planetary", 1), ("reverted", 1)]
)
def test_a_panel_for_each_stage(name, panels):
    train = gearnet.load(name)
    assert len(planned(train)) == panels
    assert_legible(drawn(train))


@pytest.mark.parametrize("freedoms", [1, 2])
def test_both_links_move_together_at_every_point(freedoms):
    speeds = {f"s{i}": 100 + 37 * i for i in range(freedoms)}
    for seed in range(15):
        train = random_train(seed, freedoms)
        rpm = gearnet.solve(train, speeds=speeds).speeds
        found = planned(train, speeds=speeds)
        assert sum(len(plan.meshes) for plan in found) == len(train.meshes)
        for plan in found:
            for point in (*plan.pitch_points, *plan.pins):
                for link in point.links:
                    height, carried = plan.centres.get(link, (0, 0))
                    turning = rpm.get(link, 0) * math.pi / 30 * (point.height - height) / 1000
                    assert point.velocity == pytest.approx(carried + turning, abs=1e-9)
        assert_legible(drawn(train, speeds=speeds))


def test_refusals():
    with pytest.raises(UnsuitableError, match="parallel axes"):
        drawn("differential")
    with pytest.raises(UnsuitableError, match="needs the speed of"):
        drawn(gearnet.build(**simple()), input="sun")
    with pytest.raises(UnsuitableError, match="locked"):
        drawn("2kh", input="sun", hold=["ring", "carrier"])


def test_names_appear_as_typed():
    names = {"sun": '<b>&"', "carrier": "słońce " * 9 + "2'", "ring": "$x$"}
    train = gearnet.build(sets={"1": {"sun": 24, "planet": 39, "ring": 102, "links": names}})
    page = drawn(train, input=names["sun"], hold=[names["ring"]])
    assert set(names.values()) <= {s.text for s in page.shapes if isinstance(s, Text)}
    assert_legible(page)
