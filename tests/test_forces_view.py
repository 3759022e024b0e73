"""The free-body diagrams, judged on the drawn arrows."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from trains import random_train

import gearnet
from gearnet.diagrams.free_bodies import free_bodies
from gearnet.drawing import forces
from gearnet.drawing.canvas.measure import box, overlap
from gearnet.drawing.canvas.shapes import Circle, Line, Text
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.machine.assembling import assemblies
from gearnet.train.options import resolve_options, usual_case


def drawn(name, **options):
    return forces.sheet(*resolve_options(gearnet.load(name), options))


def labels(sheet):
    return [shape for shape in sheet.everything if isinstance(shape, Text)]


def cross(first, second):
    """Anticlockwise on the page, where y runs down."""
    return -(first.conjugate() * second).imag


def test_2kh_values():
    # 300 N·m / (3 × 24 mm), twice that on a pin, and 300 × 126/24 and × 102/24.
    texts = {label.text for label in labels(drawn("2kh", torques={"sun": 300}))}
    assert {"4166.7 N", "8333.3 N", "300 N·m", "1575 N·m", "1275 N·m"} <= texts


@pytest.mark.parametrize(
    ("link", "expected"), [("sun", 300), ("planet", 0), ("carrier", -1575), ("ring", 1275)]
)
def test_each_drawn_body_balances(link, expected):
    shapes = drawn("2kh", torques={"sun": 300}).shapes
    sun = next(s for s in shapes if isinstance(s, Circle) and s.tags.get("link") == "sun")
    metres = 0.024 / sun.radius
    total = moment = torque = 0
    for line in (s for s in shapes if isinstance(s, Line) and s.tags.get("link") == link):
        if "force" in line.tags and not line.closed:
            start, end = line.points
            force = float(line.tags["force"].split()[0]) * (end - start) / abs(end - start)
            total, moment = total + force, moment + cross(start * metres, force)
        elif "torque" in line.tags and len(line.points) > 3:
            steps = [end - start for start, end in pairwise(line.points)]
            torque = float(line.tags["torque"].split()[0]) * np.sign(cross(*steps[:2]))
    assert torque == expected
    assert abs(total) < 0.2
    assert moment + torque == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize(
    "name", ["meshed-planets", "ravigneaux", "wind-turbine", "stepped-reducer"]
)
def test_bodies_balance_and_agree_with_the_solution(name):
    train = gearnet.load(name)
    train = train._with_parts(gears={g: {"module": p.module or 1} for g, p in train.gears.items()})
    solution = gearnet.solve(train, torques={train.input: 100})
    bodies = [body for built in assemblies(train)[0] for body in free_bodies(solution, built)]
    assert any(body.role == "planet" for body in bodies)
    for body in bodies:
        moment = sum((f.at.conjugate() * f.vector).imag for f in body.forces) / 1000
        assert moment + body.torque == pytest.approx(0, abs=1e-6)
        if body.role == "planet":
            assert abs(body.support) == pytest.approx(solution.pins[body.link].force, rel=1e-3)


def test_a_free_carrier_shows_no_load():
    texts = [label.text for label in labels(drawn("wolfrom"))]
    assert "no net force on the pins" in texts
    assert not any("e-1" in text for text in texts)


def test_assumptions_are_stated():
    captions = " ".join(drawn("ravigneaux").captions)
    assert "1 N·m on input" in captions
    assert "module of 1 mm" in captions
    assert "No torque is given" not in " ".join(drawn("wind-turbine").captions)


@pytest.mark.parametrize(("name", "why"), [("humpage", "not parallel"), ("ferguson", "no torque")])
def test_refusals(name, why):
    with pytest.raises(UnsuitableError, match=why):
        drawn(name)


def test_labels_never_overlap():
    sheets = [drawn(name) for name in ("2kh", "wolfrom", "ravigneaux", "zf-8hp", "cycloidal")]
    for seed in range(25):
        train = random_train(seed, losses=[1, 0.98])
        try:
            sheets.append(forces.sheet(train, usual_case(train)))
        except UnsuitableError:
            continue
    assert len(sheets) > 8
    for sheet in sheets:
        assert not any(overlap(box(a), box(b)) for a, b in combinations(labels(sheet), 2))
