"""Two laws of the machine: all verbs agree on its sizes, and `check` agrees with `export`.

The expected distances come from the involute equation, which is solved here by bisection.
"""

import math
import os
import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from cad import measure, read_3mf, section
from pytest import approx
from shapely import affinity
from sized import example, random_machine, simple_set

import gearnet
from gearnet.drawing.views import sheet_of
from gearnet.train.options import usual_case

SEEDS = int(os.environ.get("GEARNET_SEEDS", "10"))
ANGLE = math.radians(20)


def involute(angle):
    return math.tan(angle) - angle


def working_distance(module, teeth_sum, shift_sum):
    """ISO 21771, with negative teeth for a ring."""
    wanted = involute(ANGLE) + 2 * math.tan(ANGLE) * shift_sum / teeth_sum
    low, high = 0.0, 1.5
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if involute(middle) < wanted else (low, middle)
    return abs(teeth_sum) * module / 2 * math.cos(ANGLE) / math.cos(low)


def orbits_by_verb(train, planet, carrier, folder):
    """The orbit in mm, as each verb that needs no solids uses it."""
    solution = gearnet.solve(train)
    carrier_speed = abs(float(solution.speeds[carrier]))
    found = {"pin speed": solution.pins[planet].speed * 30_000 / math.pi / carrier_speed}

    lighter = train._with_parts(links={planet: {"mass": None}})
    added = solution.reflected_inertia - (gearnet.solve(lighter).reflected_inertia or 0)
    link = train.links[planet]
    at_carrier = added * (float(solution.speeds[solution.case.input]) / carrier_speed) ** 2
    found["inertia"] = 1000 * math.sqrt(at_carrier / link.count / link.mass)

    gearnet.export(train, folder / "a.urdf")
    joint = ElementTree.parse(folder / "a.urdf").find(f"joint[@name='{planet}']/origin")
    found["URDF"] = 1000 * math.hypot(*map(float, joint.get("xyz").split()))
    gearnet.export(train, folder / "a.mjcf")
    body = ElementTree.parse(folder / "a.mjcf").find(f".//body[@name='{planet}']")
    found["MJCF"] = 1000 * math.hypot(*map(float, body.get("pos").split()))
    return found


def exported(train, folder):
    """The result and the solids, or None if the parts are refused."""
    try:
        result = gearnet.export(train, folder / "a.3mf")
    except gearnet.GearnetError:
        return None
    return result, read_3mf(folder / "a.3mf")


@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_verb_has_the_orbit_that_the_chosen_shifts_give(seed, tmp_path):
    table = simple_set(seed)
    table["links"]["planet"]["mass"] = 0.2
    train = gearnet.build(**table)
    module = table["module"]
    verdict = gearnet.check(train)
    teeth = {name: gear.signed_teeth for name, gear in train.gears.items()}
    shifts = {name: size.shift for name, size in verdict.gears.items()}
    orbit = working_distance(module, teeth["S"] + teeth["P"], shifts["S"] + shifts["P"])
    near = approx(orbit, abs=0.001 * module)
    assert working_distance(module, teeth["P"] + teeth["R"], shifts["P"] + shifts["R"]) == near

    found = orbits_by_verb(train, "planet", "carrier", tmp_path)
    found |= {mesh: size.centre_distance for mesh, size in verdict.meshes.items()}
    loaded = gearnet.solve(train, torques={"carrier": -1})
    found["pin force"] = 1000 / train.links["planet"].count / loaded.pins["planet"].force
    made = exported(train, tmp_path)
    if made:
        planet = made[1]["planet 1"]
        found["3MF"] = math.hypot(*(planet.center_mass - made[1]["sun"].center_mass)[:2])
        tips = (teeth["P"] + 2 + 2 * shifts["P"]) * module
        assert measure(section(planet, planet.center_mass[2])) == (teeth["P"], approx(tips))
        assert verdict.gears["P"].tip_diameter == approx(tips)
    assert found == dict.fromkeys(found, near)


def test_every_verb_gives_the_same_note_and_check_offers_it_first(tmp_path):
    table = simple_set(0) | {"module": 2, "backlash": 0.1}
    table["links"]["planet"] |= {"count": 3, "mass": 0.2}
    table["gears"] = {
        "S": {"link": "sun", "teeth": 18},
        "P": {"link": "planet", "teeth": 26},
        "R": {"link": "frame", "teeth": -72},
    }
    train = gearnet.build(**table)
    verdict = gearnet.check(train)
    (note,) = (note for note in verdict.notes if "were chosen" in note)
    assert note in gearnet.solve(train).notes
    for view in ("front", "forces", "velocity"):
        assert note in sheet_of(view, train, usual_case(train)).captions
    for suffix in ("stl", "dxf", "mjcf", "urdf", "mo"):
        assert note in gearnet.export(train, tmp_path / f"a.{suffix}").notes

    # The ring's mesh is the wider, at (72 − 26)·2/2 mm, and the sun's opens out to it.
    assert verdict.meshes["S-P"].centre_distance == approx(46, abs=1e-3)
    (coaxial,) = (check for check in verdict.checks if check.rule == "coaxial")
    first = coaxial.fixes[0]
    offered = {gear: float(keys["shift"]) for gear, keys in first.changes["gears"].items()}
    assert offered == {gear: float(x) for gear, x in re.findall(r"(\w) = (-?\d\.\d+)", note)}
    assert gearnet.check(first.apply(train)).gears == verdict.gears


def test_a_bevel_planet_orbits_on_the_reference_circle_of_its_suns(tmp_path):
    table = example("differential")
    table["cases"] = {"run": {"input": "propshaft", "output": "right", "hold": ["left"]}}
    train = gearnet.build(**table, default_case="run")
    found = orbits_by_verb(train, "spider", "cage", tmp_path)
    assert found == dict.fromkeys(found, approx(16 * 4 / 2))


def moved(train, speeds, parts, solids, name, shape, time):
    """A section after some time: turned about its own axis, and then carried round."""
    link = parts[name].link
    if link == "frame":
        return shape
    carrier = train.links[link].on
    carried = float(speeds.get(carrier, 0)) * time
    own_axis = tuple(solids[name].center_mass[:2])
    shape = affinity.rotate(shape, float(speeds[link]) * time - carried, origin=own_axis)
    for other, part in parts.items():
        if part.link == carrier != "frame":
            return affinity.rotate(shape, carried, origin=tuple(solids[other].center_mass[:2]))
    return shape


def greatest_overlap(train, result, solids):
    """In mm², between any two parts, in a section of each layer and at three moments."""
    parts = {part.name: part for part in result.parts}
    speeds = gearnet.solve(train).speeds
    slowest = min(abs(speed) for speed in speeds.values() if speed)
    faces = np.unique(np.concatenate([solid.vertices[:, 2] for solid in solids.values()]).round(4))
    overlaps = [0.0]
    for low, high in pairwise(faces):
        sections = {name: section(solid, (low + high) / 2) for name, solid in solids.items()}
        for degrees in (0, 47, 205):
            time = degrees / float(slowest)
            shapes = []
            for name, shape in sections.items():
                if not shape.is_empty:
                    shapes.append(moved(train, speeds, parts, solids, name, shape, time))
            overlaps += [(a & b).area for a, b in combinations(shapes, 2)]
    return max(overlaps)


@pytest.mark.parametrize("kind", [simple_set, random_machine])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_export_writes_parts_that_run_exactly_if_check_passes(seed, kind, tmp_path):
    train = gearnet.build(**kind(seed))
    made = exported(train, tmp_path)
    assert gearnet.check(train).ok == (made is not None)
    if made:
        assert greatest_overlap(train, *made) < 1e-6


def test_check_and_export_agree_on_sixty_sets_that_are_off_coaxial(tmp_path):
    verdicts = []
    for seed in range(100, 160):
        train = gearnet.build(**simple_set(seed))
        try:
            written = bool(gearnet.export(train, tmp_path / "a.dxf"))
        except gearnet.GearnetError:
            written = False
        assert gearnet.check(train).ok == written, seed
        verdicts.append(written)
    assert 5 < sum(verdicts) < 55  # so both verdicts are put to the test
