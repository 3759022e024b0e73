"""The power view: bands in proportion, power conserved, and the loop marked."""

import math
from collections import defaultdict
from itertools import combinations

import pytest
from trains import random_train, simple

import gearnet
from gearnet.diagrams.power_network import streams
from gearnet.drawing.canvas.measure import box, overlap
from gearnet.drawing.canvas.shapes import Text
from gearnet.drawing.palette import ALERT
from gearnet.drawing.power import sheet
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.train.options import resolve_options


def drawn(train, **options):
    return sheet(
        *resolve_options(gearnet.load(train) if isinstance(train, str) else train, options)
    )


def bands(page):
    return [shape for shape in page.shapes if "watts" in shape.tags]


def width(band):
    return abs(band.points[0] - band.points[-1])


def figures(page):
    return sorted(shape.text for shape in page.shapes if shape.tags.get("role") == "power")


def assert_legible(page):
    texts = [s for s in page.everything if isinstance(s, Text)]
    assert not [(a.text, b.text) for a, b in combinations(texts, 2) if overlap(box(a), box(b))]


def test_a_closed_differential_shows_its_loop():
    # The carrier takes 160 N·m, so the sun takes 40 where 10 come in: 3 parts in 4 come round.
    page, supplied = drawn("closed-differential"), 10 * 1600 * math.pi / 30
    unit = min(map(width, bands(page)))
    found = sorted((round(width(band) / unit, 6), band.colour == ALERT) for band in bands(page))
    assert found == [(1, False)] * 3 + [(3, True)] * 5 + [(4, True)]
    assert figures(page) == [f"{n * supplied:.0f} W" for n in (1, 1, 1, 3, 3, 3, 3, 3, 4)]
    assert "5027 W, 3 times the input" in page.captions[-1]


def test_losses_leave_their_meshes():
    # 2 N·m at 1500 rpm is 100π W. The worm passes 45 % of it, and the rack 98 % of that.
    lost = [b for b in bands(drawn("worm-rack")) if b.tags.get("role") == "loss"]
    watts = [float(band.tags["watts"]) for band in lost]
    assert watts == pytest.approx([55 * math.pi, 0.9 * math.pi])
    assert width(lost[0]) / width(lost[1]) == pytest.approx(55 / 0.9)


def test_without_a_torque_figures_are_shares():
    # In first gear the rear set carries 1/(2 + 30/72) of the power.
    page = drawn("simpson")
    assert figures(page) == ["100 %"] * 3 + ["41.38 %"] * 3 + ["58.62 %"]
    assert "1 N·m is put on input" in page.captions[1]
    assert all(band.colour != ALERT for band in bands(page))


def test_without_an_input_the_output_is_loaded():
    page = drawn("differential", output="cage", speeds={"left": 90, "right": 110})
    assert figures(page) == ["100 %"] * 2 + ["45 %"] * 2 + ["55 %"] * 2
    assert "1 N·m is put on cage" in page.captions[1]


@pytest.mark.parametrize("name", ["zf-8hp", "ravigneaux"])
def test_every_gear_of_a_gearbox_draws(name):
    for case in gearnet.load(name).cases:
        assert_legible(drawn(name, case=case))


@pytest.mark.parametrize("freedoms", [1, 2])
@pytest.mark.parametrize("losses", [None, (0.9, 0.98)])
def test_random_trains_conserve_power(freedoms, losses):
    options = {"speeds": {f"s{i}": 100 + 37 * i for i in range(freedoms)}, "torques": {"s0": 5}}
    shown = 0
    for seed in range(15):
        train = random_train(seed, freedoms, losses)
        try:
            page = drawn(train, **options)
        except UnsuitableError:
            continue
        shown += 1
        assert_legible(page)
        scales = [width(band) / float(band.tags["watts"]) for band in bands(page)]
        assert scales == pytest.approx([scales[0]] * len(scales))
        net = defaultdict(float)
        for stream in streams(gearnet.solve(train, **options)):
            net[stream.source] -= stream.power
            net[stream.target] += stream.power
        assert all(abs(v) < 1e-6 for stop, v in net.items() if stop.kind in ("shaft", "meshes"))
    assert shown > 7


def test_refusals():
    with pytest.raises(UnsuitableError, match="needs a torque"):
        drawn("wrist")
    with pytest.raises(UnsuitableError, match="undetermined"):
        drawn(gearnet.build(**simple()), input="sun", output="carrier")


def test_a_self_locking_worm_loses_all_that_reaches_it():
    page = drawn("worm-rack", input="table", output="motor")
    assert figures(page) == ["100 %"] * 2 + ["2 %"] + ["98 %"] * 3
    assert "out" not in [shape.text for shape in page.shapes if isinstance(shape, Text)]
    assert page.captions[-1] == "Self-locking: table cannot drive motor."


def test_names_appear_as_typed():
    names = {"sun": '<b>&"', "carrier": "słońce " * 9 + "2'", "ring": "$x$"}
    train = gearnet.build(sets={"1": {"sun": 24, "planet": 39, "ring": 102, "links": names}})
    page = drawn(train, output=names["carrier"], speeds={names["sun"]: 5, names["ring"]: 2})
    assert set(names.values()) <= {s.text for s in page.shapes if isinstance(s, Text)}
    assert_legible(page)
