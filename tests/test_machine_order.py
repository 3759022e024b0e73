"""The first law of the machine: reordering or renaming anything in a file changes no figure."""

import os
import random
from pathlib import Path

import pytest
from pytest import approx
from sized import example, random_machine, rewritten

import gearnet

SEEDS = range(int(os.environ.get("GEARNET_SEEDS", "12")))
EXAMPLES = sorted(path.stem for path in (Path(__file__).parents[1] / "examples/trains").glob("*"))


def flattened(data, old, path=()):
    """Every number and flag of nested JSON, by its path in the old names."""
    found = {}
    for key, value in data.items():
        place = (*path, old.get(key, key))
        if isinstance(value, dict):
            found |= flattened(value, old, place)
        elif isinstance(value, int | float):
            found[place] = value
    return found


def spans(train, meshes, old):
    """For each mesh, all the meshes between the same two axes."""
    axis_of = train.mechanism.axes.of_gear
    axes = {name: {axis_of[gear] for gear in mesh.gears} for name, mesh in train.meshes.items()}
    for mesh in axes.keys() & meshes:
        yield sorted(old.get(other, other) for other in axes if axes[other] == axes[mesh])


def of_check(train, old, folder):
    verdict = gearnet.check(train, case=case_of(train))
    figures = {"outer diameter": verdict.outer_diameter}
    for sizes in (verdict.gears, verdict.meshes):
        figures |= flattened({name: vars(size) for name, size in sizes.items()}, old)
    for check, _, parts, _ in verdict._judged:
        subject = frozenset(old.get(part, part) for part in parts)
        if check.rule == "coaxial":  # any of the meshes between two axes may stand for them
            subject = frozenset(map(str, spans(train, parts, old)))
        figures[check.rule, subject, check.status] = check.value
    for group in verdict.planets:
        figures[frozenset(old.get(link, link) for link in group.links)] = group.most
    return figures


def of_solve(train, old, folder):
    idle = gearnet.solve(train, case=case_of(train))
    loads = {"torques": {idle.case.input: 3}} if idle.ratio and len(idle.case.speeds) < 2 else {}
    figures = flattened(gearnet.solve(train, case=case_of(train), **loads).to_dict(), old)
    # Of two paths that are exactly alike, either may be the one that takes up the play.
    shares = sorted(figures.pop(place) for place in list(figures) if place[2:] == ("lost_motion",))
    figures |= dict(enumerate(shares))
    # The forces along and across the axis are those on the first gear of a mesh.
    return {place: value and abs(value) for place, value in figures.items()}


def of_export(train, old, folder):
    try:
        written = gearnet.export(train, folder / "train.stl", case=case_of(train))
    except gearnet.GearnetError as error:
        return {type(error).__name__: True}
    figures = {}
    for part in written.parts:
        # Parts that are exactly alike may change places, so they are known by their teeth.
        teeth = tuple(sorted(train.gears[gear].signed_teeth for gear in part.gears))
        for axis, size in enumerate(part.size):
            place = teeth, axis
            figures[place] = figures.get(place, 0) + size
    return figures


def of_fixes(train, old, folder):
    figures = {"faults": 0}
    for check in gearnet.check(train, case=case_of(train)).faults:
        figures["faults"] += 1
        for rank, fix in enumerate(check.fixes):
            for parts in fix.changes.values():
                for name, keys in parts.items():
                    figures[check.rule, rank, old.get(name, name), str(sorted(keys.items()))] = True
    return figures


def of_design(train, old, folder):
    first, second = sorted(train.gears, key=lambda gear: old.get(gear, gear))[:2]
    teeth = {g: range(train.gears[g].teeth - 1, train.gears[g].teeth + 2) for g in (first, second)}
    asked = {"tolerance": "50%", "teeth": teeth, "shift": True, "strict": True}
    found = gearnet.design(train, ratio=gearnet.solve(train).ratio, **asked)
    figures = {"count": found.count}
    for design in found.designs:
        for name, gear in design.train.gears.items():
            place = design.teeth[first], design.teeth[second], old.get(name, name)
            figures[place] = float(gear.shift or 0)
    return figures


def case_of(train):
    return next(iter(train.cases), None)


def assert_same_figures(table, verb, seed, folder):
    wanted = verb(gearnet.build(**table), {}, folder)
    other, old = rewritten(table, random.Random(seed))
    found = verb(gearnet.build(**other), old, folder)
    differences = {}
    for place in wanted.keys() | found.keys():
        first, second = wanted.get(place, "none"), found.get(place, "none")
        if first != (approx(second, abs=1e-9) if isinstance(second, float) else second):
            differences[place] = first, second
    assert wanted and not differences


@pytest.mark.parametrize("verb", [of_check, of_solve, of_export])
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_the_same_figures_however_it_is_written(name, verb, tmp_path):
    assert_same_figures(example(name), verb, f"{name}{len(SEEDS)}", tmp_path)


@pytest.mark.parametrize("verb", [of_check, of_fixes, of_solve, of_design, of_export])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_train_has_the_same_figures_however_it_is_written(seed, verb, tmp_path):
    assert_same_figures(random_machine(seed), verb, seed, tmp_path)
