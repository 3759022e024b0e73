"""What `design` should find, by trying every candidate with `solve` and `check`."""

from collections import Counter
from fractions import Fraction as F
from itertools import product
from math import inf
from typing import NamedTuple

import pytest

import gearnet
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import stages
from gearnet.rating.rules import RULES


class Candidate(NamedTuple):
    teeth: dict
    ratios: list
    size: float
    efficiency: F
    back_efficiency: F


def is_coaxial(train):
    """Whether the rule passes as the train stands, without the time that its messages take."""
    findings = [f for stage in stages(train) for f in RULES["coaxial"].judge(StageGeometry(stage))]
    return not any(finding.status in ("warn", "fail") for finding in findings)


def with_uneven_planets(train):
    """The train with the angles that `check` suggests, or None if it finds none."""
    links = {}
    for planets in gearnet.check(train, "spacing").planets:
        if planets.angles is None:
            return None
        links[planets.links[0]] = {"angles": tuple(planets.angles)}
    return train._with_parts(links=links)


def candidates(
    train, teeth, rules=None, cases=(None,), prepare=lambda train: [train], strict=False
):
    """Every candidate that can be built. `prepare` gives the variants of one set of teeth."""
    found = []
    for counts in product(*teeth.values()):
        for each in prepare(train.with_teeth(dict(zip(teeth, counts, strict=True)))):
            if each is None or ("coaxial" in (rules or "coaxial") and not is_coaxial(each)):
                continue
            try:
                solutions = [gearnet.solve(each, case=case) for case in cases]
            except gearnet.TrainError:
                continue
            if not all(solution.ratio for solution in solutions):
                continue
            verdict = gearnet.check(each, rules)
            if verdict.ok and not (strict and has_warnings(verdict)):
                found.append(
                    Candidate(
                        {name: gear.teeth for name, gear in each.gears.items() if gear.teeth},
                        [solution.ratio for solution in solutions],
                        round(verdict.outer_diameter or inf, 6),
                        min(solution.efficiency for solution in solutions),
                        min(solution.back_efficiency or 0 for solution in solutions),
                    )
                )
    return found


def has_warnings(verdict):
    return any(check.status == "warn" and check.rule != "nesting" for check in verdict.checks)


def error_of(candidate, wanted, any_sign):
    quotients = [ratio / goal for ratio, goal in zip(candidate.ratios, wanted, strict=True)]
    return max(abs((abs(quotient) if any_sign else quotient) - 1) for quotient in quotients)


def meets(candidate, asked):
    """Whether a candidate meets the options other than the ratio."""
    teeth = candidate.teeth
    if "stock" in asked:
        drawn = Counter(count for gear, count in teeth.items() if gear not in asked["teeth"])
        if not drawn <= Counter(asked["stock"]):
            return False
    if not all(eval(relation, {}, teeth) for relation in asked.get("where", ())):
        return False
    if "back_drive" in asked:
        if not candidate.efficiency or asked["back_drive"] != (candidate.back_efficiency > 0):
            return False
    fits = candidate.size <= asked.get("max_diameter", candidate.size)
    return fits and candidate.efficiency >= asked.get("min_efficiency", 0)


ORDERS = {
    "error": lambda error, size, loss: (error, size, loss),
    "size": lambda error, size, loss: (size, error, loss),
    "efficiency": lambda error, size, loss: (loss, error, size),
}


def assert_search_finds(train, everything, wanted, swappable=(), **asked):
    """Compare the count, the whole list and each ranking. Return the count.

    `swappable` has the gears of each of some identical stages.
    """

    def identity(teeth):
        in_stages = sorted(tuple(teeth[gear] for gear in stage) for stage in swappable)
        others = [z for gear, z in teeth.items() if not any(gear in stage for stage in swappable)]
        return *in_stages, *others

    def figures(error, size, efficiency):
        return error, round(size or inf, 6), round(1 - efficiency, 12)

    any_sign = asked.get("any_sign", False)
    matches = [
        each
        for each in everything
        if error_of(each, wanted, any_sign) <= asked["tolerance"] and meets(each, asked)
    ]
    expected = [
        (identity(each.teeth), figures(error_of(each, wanted, any_sign), *each[2:4]))
        for each in matches
    ]
    if swappable:
        expected = list(set(expected))

    def search(**more):
        found = gearnet.design(train, ratio=wanted, **asked, **more)
        assert found.count == len(matches)
        listed = found.designs
        return [
            (identity(d.teeth), figures(d.error, d.outer_diameter, d.efficiency)) for d in listed
        ]

    assert sorted(search(top=10_000)) == sorted(expected)
    if not matches:
        return 0
    points = [point for _, point in expected]
    is_lossy = any(mesh.efficiency != 1 for mesh in train.meshes.values())
    for rank in ORDERS if is_lossy else ("error", "size"):
        order = ORDERS[rank]
        best = [order(*point) for _, point in search(top=3, rank=rank)]
        assert best == sorted(order(*point) for point in points)[:3]
    if is_lossy:
        front = [each for each in expected if not any(beats(point, each[1]) for point in points)]
        assert sorted(search(rank="pareto", top=10_000)) == sorted(front)
    return len(matches)


def beats(point, other):
    return point != other and all(a <= b for a, b in zip(point, other, strict=True))


METHODS = ("as planned", "enumeration", "products", "tables")


def force(method, monkeypatch):
    """Make a small search go as a large one does: by one method if it suits, and by thresholds."""
    from gearnet.search.design import plan, rows, search

    def forced(problem, budget):
        planner = plan._SearchPlanner(problem)
        chosen = None
        if method == "products":
            chosen = planner.by_products()
        elif method == "tables":
            chosen = planner.by_tables(budget)
        chosen = chosen or planner.by_enumeration({})
        chosen.estimate_work()
        return chosen

    if method != "as planned":
        monkeypatch.setattr(search, "best_plan", forced)
        monkeypatch.setattr(search, "_FIRST_LISTING", 2)
        monkeypatch.setattr(rows.Runs.batches, "__defaults__", (150,))


def each_method():
    """Go through the body of a loop once with each method."""
    for method in METHODS:
        with pytest.MonkeyPatch.context() as monkeypatch:
            force(method, monkeypatch)
            yield method
