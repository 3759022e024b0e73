"""The report, in headless Chromium."""

import json
import random
from fractions import Fraction

import pytest
from gearboxes import automatic, axes, hub, hybrid, launch, random_box, sliding, split
from pytest import approx
from trains import awkward

import gearnet
from gearnet.studies.cells import sign_at
from gearnet.studies.response import Decision, NoSpeeds, response
from gearnet.train.options import resolve_options


@pytest.fixture
def visit(browser, tmp_path):
    """Open a report, and afterwards see that it raised no error and asked for nothing."""
    page, complaints, requests = browser.new_page(), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    path = tmp_path / "report.html"

    def open_report(train, **options):
        gearnet.report(train, **options).save(path)
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert (complaints, requests) == ([], [path.as_uri()])


def shown_speeds(page):
    cells = page.locator("td[data-speed]:visible").all()
    return {cell.get_attribute("data-speed"): float(cell.inner_text()) for cell in cells}


def solved(train, **options):
    return approx(
        {k: float(v) for k, v in gearnet.solve(train, **options).speeds.items()}, rel=1e-6
    )


def test_a_moved_slider_gives_the_speeds_of_solve(visit):
    train = gearnet.load("power-split")
    page = visit(train)
    assert shown_speeds(page) == solved(train)
    page.locator('[data-source="motor"] [type=range]').fill("-250")
    page.locator('[data-source="engine"] [type=number]').fill("1234.5")
    assert shown_speeds(page) == solved(train, speeds={"engine": 1234.5, "motor": -250})

    lever = page.locator("[data-live]")
    speeds = {"engine": 1234.5, "motor": -250, "generator": (108 * 1234.5 + 78 * 250) / 30}
    nodes = json.loads(lever.get_attribute("data-live"))
    expected = [
        o + d * speeds[k] / speeds["generator"]
        for k, x, y, dx, dy in nodes
        for o, d in ((x, dx), (y, dy))
    ]
    assert [float(v) for v in lever.get_attribute("d")[1:].split()] == approx(expected)


def test_the_animation_follows_the_sliders(visit):
    page = visit(gearnet.load("2kh"))
    angle = (
        "+document.querySelector('[data-spin=sun]').getAttribute('transform').match(/-?[\\d.]+/)"
    )
    page.wait_for_timeout(150)
    page.locator('[data-source="sun"] [type=number]').fill("0")
    page.wait_for_timeout(50)
    stopped = page.evaluate(angle)
    page.wait_for_timeout(100)
    assert page.evaluate(angle) == stopped != 0


def test_choosing_a_case_highlights_its_clutches(visit):
    train = gearnet.load("ravigneaux")
    page = visit(train, speeds={"input": 2000})
    page.get_by_role("button", name="R", exact=True).click()
    assert {shape.get_attribute("data-clutch") for shape in page.locator(".engaged").all()} == {
        "reverse",
        "low",
    }
    assert "Ratio -44/19" in page.locator(".lead:visible").inner_text()
    assert shown_speeds(page) == solved(train, case="R", speeds={"input": 2000})
    assert "Shift table" in page.locator("h2").all_inner_texts()


def test_sliding_gears_in_the_front_view_follow_the_case(visit):
    page = visit(gearnet.load("sliding-mesh"))
    for case, mesh in {"2": "second", "R": "reverse", "1": "first"}.items():
        page.get_by_role("button", name=case, exact=True).click()
        key = page.locator(".front:visible text[data-selectable]").all_text_contents()
        assert [line.split(":")[0] for line in key if line.endswith("in mesh")] == [mesh]


def test_names_stay_text(visit):
    train = awkward()
    page = visit(train)
    assert shown_speeds(page) == solved(train)
    assert (page.title(), page.locator("b").count(), page.locator("script").count()) == (
        train.name,
        0,
        2,
    )


@pytest.mark.parametrize("name", ["differential", "worm-rack", "wrist", "harmonic"])
def test_other_trains(visit, name):
    assert shown_speeds(visit(gearnet.load(name))) == solved(gearnet.load(name))


def slide(page, name, value):
    selector = f':is([data-source="{name}"], [data-ratio="{name}"]) [type=number]:visible'
    page.locator(selector).fill(str(value))


def texts(page, selector):
    return page.locator(f"{selector}:visible").all_inner_texts()


def test_a_pawl_lets_go_when_the_input_turns_backwards(visit):
    page = visit(hub(), case="high", speeds={"sprocket": 66})
    assert shown_speeds(page)["shell"] == 96
    assert texts(page, "[data-state-of]") == ["overrunning", "locked"]
    slide(page, "sprocket", -66)
    assert (shown_speeds(page)["ring"], shown_speeds(page)["shell"]) == (-96, 0)
    assert texts(page, "[data-state-of]") == ["overrunning", "overrunning"]
    assert "No freewheel drives shell" in texts(page, ".remark")[0]


def test_speeds_that_a_freewheel_forbids_are_not_shown(visit):
    page = visit(automatic(), case="D2")
    slide(page, "in", -5)
    assert set(texts(page, "td[data-speed]")) == {"?"}
    assert "sprag would have to slip backwards" in texts(page, ".remark")[0]


def test_a_variator_has_a_slider(visit):
    page = visit(split(), speeds={"engine": 1200})
    assert texts(page, ".lead") == ["Ratio ≤ -8 or ≥ 4 from engine to out"]
    for ratio in (0.5, 1, 1.3):
        slide(page, "belt", ratio)
        assert shown_speeds(page) == solved(
            split(), speeds={"engine": 1200}, ratios={"belt": ratio}
        )
    slide(page, "belt", 2.1)
    assert set(texts(page, "td[data-speed]")) == {"?"}


def test_a_solved_variator_keeps_to_its_range(visit):
    page = visit(split(), speeds={"engine": 1200, "out": 0})
    slide(page, "out", 300)
    assert texts(page, "[data-speed-of]") == ["0.5"]
    slide(page, "out", 301)
    assert "outside its range of 0.5 to 2" in texts(page, ".remark")[0]


def test_a_variator_beside_freewheels_says_why_it_has_no_slider(visit):
    page = visit(launch(), ratios={"belt": 1})
    assert page.locator("[data-ratio]").count() == 0
    assert "belt stays at 1, as it is set. It has no slider" in page.locator("body").inner_text()


@pytest.mark.parametrize(
    ("train", "options"),
    [
        (sliding, {"case": "2"}),
        (axes, {"case": "z"}),
        (hybrid, {}),
        (hybrid, {"speeds": {"engine": 2000, "axle": "0.5*engine + 100"}}),
    ],
)
def test_sliding_gears_screws_motors_and_relative_speeds(visit, train, options):
    assert shown_speeds(visit(train(), **options)) == solved(train(), **options)


def speeds_by_tree(tree, point):
    while isinstance(tree, Decision):
        tree = tree.by_sign[sign_at(tree.plane, point)]
    if isinstance(tree, NoSpeeds):
        return None
    values = {**point, "": 1}
    return {
        link: None if factors is None else sum(f.at({}) * values[k] for k, f in factors.items())
        for link, factors in tree.speeds.items()
    }


def speeds_by_solve(train, **options):
    try:
        return gearnet.solve(train, **options).speeds
    except gearnet.TrainError as error:
        return error.partial and error.partial.speeds


@pytest.mark.parametrize("seed", range(25))
def test_the_sliders_of_a_random_gearbox_give_what_solve_gives(seed):
    rng = random.Random(seed)
    train = random_box(seed, variators=seed % 3 == 0, freewheels=(1, 4))
    speeds = {link: rng.randint(-3, 9) for link in ["s0", "s1"][: rng.randint(1, 2)]}
    options = {"engage": [name for name in train.selectable if rng.random() < 0.3]}
    options["torques"] = {train.output: rng.choice([-5, 5])} if seed % 2 else {}
    try:
        found = response(*resolve_options(train, {**options, "speeds": speeds}))
    except gearnet.TrainError:
        assert speeds_by_solve(train, speeds=speeds, **options) is None
        return
    for _ in range(12):
        point = {link: Fraction(rng.randint(-4, 4)) for link in found.sources}
        if any(point.values()) and not found.ratios_are_symbols:
            expected = speeds_by_solve(train, speeds=point, ratios=found.ratios, **options)
            assert speeds_by_tree(found.tree, point) == expected, point
