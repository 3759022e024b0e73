import json
import pickle
import re
import runpy
import subprocess
import sys
from itertools import combinations
from math import acos, cos, pi, radians, sin, tan
from pathlib import Path

import pytest
from pytest import approx
from trains import simple

import gearnet
from gearnet.rating.rules import RULE_NAMES

EXAMPLES = Path(__file__).parents[1] / "examples"


def worst(verdict, rule):
    order = ["skipped", "pass", "warn", "fail"]
    return max((c for c in verdict.checks if c.rule == rule), key=lambda c: order.index(c.status))


def pair(first, second, module=1, **mesh):
    gears = [{"teeth": gear} if isinstance(gear, int) else gear for gear in (first, second)]
    return gearnet.check(
        gearnet.build(
            module=module,
            links=["a", "b"],
            gears={"A": {"link": "a", **gears[0]}, "B": {"link": "b", **gears[1]}},
            meshes={"m": {"gears": ["A", "B"], **mesh}},
        )
    )


def planetary(*teeth, **more):
    return gearnet.check(gearnet.build(**simple(*teeth, **{"module": 2, **more})))


def test_the_wind_turbine_gearbox():
    # KISSsoft reports of the NREL 5 MW reference gearbox (Nejad and others, 2016)
    verdict = gearnet.check(gearnet.load("wind-turbine"))
    sizes = verdict.meshes.values()
    assert verdict.ok
    assert [m.centre_distance for m in sizes] == approx([863, 863, 584, 584, 861], abs=0.05)
    assert [m.working_pressure_angle for m in sizes] == approx(
        [28.12, 17.16, 24.17, 15.63, 22.86], abs=0.01
    )
    assert [m.contact_ratio for m in sizes] == approx([1.115, 1.278, 1.370, 1.618, 1.463], abs=1e-3)


def test_a_centre_distance_fixes_the_shift_sum():
    verdict = gearnet.check(gearnet.load("stepped-reducer"))
    mesh = verdict.meshes["S-P1"]
    assert (mesh.reference_centre_distance, mesh.centre_distance) == (132, 135)
    assert verdict.gears["S"].shift + verdict.gears["P1"].shift == approx(1.178, abs=1e-3)
    assert worst(verdict, "coaxial").status == "pass"
    assert (
        worst(
            pair({"teeth": 18, "shift": 0}, {"teeth": 78, "shift": 0}, 2.75, centre_distance=135),
            "coaxial",
        ).status
        == "fail"
    )


def test_diameters():
    gears = pair({"teeth": 16, "shift": 0.3}, {"teeth": -60, "shift": -0.5}, 3).gears
    assert tuple(vars(gears["A"]).values())[:5] == approx(
        (48, 48 * cos(radians(20)), 55.8, 42.3, 0.3)
    )
    assert (gears["B"].tip_diameter, gears["B"].root_diameter) == approx((177, 190.5))


@pytest.mark.parametrize("teeth", [(9, 31, 72), (30, 23, 78), (24, 39, 100)])
def test_the_shifts_that_it_suggests_make_the_set_coaxial(teeth):
    finding = worst(planetary(*teeth), "coaxial")
    sections = simple(*teeth, module=2)
    fix = finding.fixes[0]
    for gear, keys in fix.changes["gears"].items():
        sections["gears"][gear] |= keys
    assert finding.status == "warn"
    assert worst(gearnet.check(gearnet.build(**sections)), "coaxial").status == "pass"


def test_no_shift_bridges_a_wide_gap():
    finding = worst(planetary(24, 39, 120), "coaxial")
    assert (finding.status, finding.value) == ("fail", 18)
    assert "No shift sums up to 2" in finding.message


def test_meshed_planets_must_close_their_triangle_and_clear_the_sun():
    def verdict(planets):
        entry = {"kind": "meshed", "sun": 30, "planet": planets, "ring": 90, "count": 3}
        return gearnet.check(gearnet.build(module=1, sets={"x": entry}))

    assert verdict([20, 22]).ok
    assert "does not close" in worst(verdict([12, 12]), "coaxial").message
    assert worst(verdict([12, 29]), "neighbour").value == approx(30.5 - 15.5 - 16)


def test_the_short_planets_of_a_ravigneaux_set_do_not_meet_the_large_sun():
    assert worst(gearnet.check(gearnet.load("ravigneaux")), "neighbour").status == "pass"


@pytest.mark.parametrize(("planet", "status"), [(104, "pass"), (108, "warn"), (120, "fail")])
def test_neighbours(planet, status):
    finding = worst(planetary(20, planet, 20 + 2 * planet), "neighbour")
    assert finding.status == status
    assert finding.value == approx(2 * ((20 + planet) * sin(pi / 3) - planet - 2))


def test_planets_listed_one_by_one_are_counted():
    sections = simple(25, 37, 99, count=1, module=2)
    for k in "QT":
        sections["links"][k] = {"on": "carrier"}
        sections["gears"][k] = {"link": k, "teeth": 37}
        sections["meshes"] |= {f"S{k}": [k, "S"], f"R{k}": [k, "R"]}
    assert worst(gearnet.check(gearnet.build(**sections)), "spacing").status == "fail"


def test_a_spacing_failure_gives_its_fixes():
    verdict = planetary(25, 37, 99)
    finding = worst(verdict, "spacing")
    assert finding.message.startswith("(25 + 99)/3 is not whole")
    angles, count, teeth = (fix.apply(verdict.train) for fix in finding.fixes)
    assert angles.links["planet"].angles == approx((0, 119.03, 240.97))
    assert (count.links["planet"].count, verdict.planets[0].counts) == (4, (2, 4))
    sun, planet, ring = (gear.teeth for gear in teeth.gears.values())
    assert (ring, (sun + ring) % 3) == (sun + 2 * planet, 0)
    assert verdict.planets[0].angles == approx((0, 41 * 360 / 124, 83 * 360 / 124))
    assert verdict.planets[0].most == 4  # 62·sin(π/4) > 39 > 62·sin(π/5)


def test_running_quality_and_range():
    assert (planetary().planets[0].in_phase, planetary().meshes["S-P"].hunting) == (True, False)
    quiet = planetary(23, 38, 100)
    assert (quiet.planets[0].in_phase, quiet.meshes["S-P"].hunting) == (False, True)
    assert not planetary().notes
    assert "outside the usual 3 to 9" in planetary(60, 18, 96).notes[0]


def test_undercut_and_pointed_teeth():
    finding = worst(pair(10, 40), "undercut")
    assert (finding.status, finding.limit) == ("warn", approx(1 - 5 * sin(radians(20)) ** 2))
    assert worst(pair({"teeth": 10, "shift": 0.416}, 40), "undercut").status == "pass"
    # Ten teeth come to a point at a shift of about 0.7.
    assert worst(pair({"teeth": 10, "shift": 0.68}, 40), "interference").status == "warn"
    assert worst(pair({"teeth": 10, "shift": 0.72}, 40), "interference").status == "fail"


@pytest.mark.parametrize(
    ("ring", "involute", "trochoid", "trimming"),
    [(60, 21, 51, 43), (80, 20, 72, 64), (200, 18, 192, 184)],
)
def test_internal_interference(ring, involute, trochoid, trimming):
    # The allowable mating pinions of KHK's catalogue of internal gears, second-hand.
    def has(fault, pinion):
        return fault in worst(pair(pinion, -ring), "interference").finding

    assert (has("involute", involute - 1), has("involute", involute)) == (True, False)
    assert (has("trochoid", trochoid), has("trochoid", trochoid + 1)) == (False, True)
    assert (has("trimming", trimming), has("trimming", trimming + 1)) == (False, True)
    assert all(not pair(pinion, -ring).ok for pinion in range(trochoid + 1, ring + 2))


@pytest.mark.parametrize("key", ["module", "pressure_angle", "helix_angle"])
def test_mates_must_agree(key):
    assert worst(pair({"teeth": 20, key: 15}, {"teeth": 40, key: 10}), "module").status == "fail"


@pytest.mark.parametrize(
    "verdict",
    [
        lambda: pair(20, 40, centre_distance=10),
        lambda: pair(20, 40, centre_distance=300),
        lambda: pair({"teeth": 20, "shift": -3}, 40),
        lambda: pair(40, -40),
        lambda: planetary(24, 120, 102),
    ],
)
def test_impossible_geometry_is_a_named_failure(verdict):
    verdict = verdict()
    assert worst(verdict, "coaxial").status == "fail"
    assert not re.search(
        r"\bnan\b|\?", json.dumps(verdict.to_dict(), allow_nan=False) + str(verdict)
    )


def test_without_a_module_it_works_in_modules():
    verdict = planetary(module=None)
    gap = worst(verdict, "neighbour")
    assert (gap.value, gap.unit) == (approx(63 * sin(pi / 3) - 41), "modules")
    assert (verdict.outer_diameter, worst(verdict, "module").status) == (None, "skipped")


@pytest.mark.parametrize("name", gearnet.examples())
def test_every_example_can_be_built(name, cli):
    run = cli(f"check {name} --json")
    assert (run.code, {check["rule"] for check in run.data["checks"]}) == (0, set(RULE_NAMES))


def test_only_a_failure_exits_with_1(cli):
    assert [cli(f"check 2kh --set {teeth}").code for teeth in ("S=9,P=31,R=72", "R=120")] == [0, 1]


def test_the_published_tables():
    table = runpy.run_path(EXAMPLES / "neighbour_table.py")["table"]
    assert len(table) == 260
    assert table == approx({(u, z): (1 + u) * sin(pi / 3) - u - 3 / z for u, z in table})
    assert [table[k] for k in ((3.5, 16), (5.2, 20), (6, 25))] == approx(
        [0.210, 0.019, -0.058], abs=5e-4
    )
    sizes = runpy.run_path(EXAMPLES / "outer_diameter.py")["diameters"]
    assert list(sizes.values()) == [401.5, 445.5, 478.5, 522.5, 566.5]


def test_external_tips_that_pass_the_line_of_action():
    # The line is a·sin α_w = 5.76 long, and each tip reaches √(15.5² − 14.095²) = 6.45 along it.
    verdict = pair({"teeth": 30, "shift": -0.5}, {"teeth": 30, "shift": -0.5})
    assert "involute interference" in worst(verdict, "interference").message
    assert verdict.meshes["m"].usable_contact_ratio < verdict.meshes["m"].contact_ratio
    assert worst(pair(30, 30), "interference").status == "pass"


def test_the_listed_shifts_are_those_that_make_the_set_coaxial():
    sections = simple(24, 38, 102, module=2)
    sections["meshes"]["S-P"] = {"gears": ["S", "P"], "centre_distance": 63.5}
    verdict = gearnet.check(gearnet.build(**sections))
    assert worst(verdict, "coaxial").status == "warn"
    # The ring's mesh closes from 64 to 63.5 mm: Σx = (inv α_w − inv α)·(38 − 102) / (2·tan α).
    angle, working = radians(20), acos(64 * cos(radians(20)) / 63.5)
    shift_sum = (tan(working) - working - tan(angle) + angle) * (38 - 102) / (2 * tan(angle))
    assert verdict.gears["P"].shift + verdict.gears["R"].shift == approx(shift_sum, abs=2e-4)


def test_shifts_that_would_ruin_the_teeth_fail_and_other_teeth_are_offered():
    entry = {"sun": 17, "planet": 20, "ring": 63, "helix_angle": 25}
    verdict = gearnet.check(gearnet.build(module=2, sets={"x": entry}))
    finding = worst(verdict, "coaxial")
    chosen, *others = finding.fixes
    assert not verdict.ok and "It still fails interference." in chosen.message
    assert others and all(gearnet.check(fix.apply(verdict.train)).ok for fix in others)


def uneven(*angles):
    sections = simple(25, 37, 99, module=2)
    sections["links"]["planet"]["angles"] = angles
    return gearnet.check(gearnet.build(**sections))


def test_given_angles_are_judged_where_they_are():
    step = 360 / 124
    verdict = uneven(10, 10 + 30 * step + 0.04, 10 + 80 * step)
    assert verdict.ok
    assert worst(verdict, "neighbour").value == approx(124 * sin(radians(15 * step)) - 78)
    assert verdict.planets[0].angles == approx((10, 10 + 30 * step, 10 + 80 * step))
    assert worst(uneven(0, 20 * step, 80 * step), "neighbour").status == "fail"


def test_an_angle_that_does_not_assemble_gets_the_nearest_that_does():
    finding = worst(uneven(0, 119.03, 240), "spacing")
    assert (finding.status, finding.subject) == ("fail", "planet")
    assert "at 240°; the nearest that assembles is 240.97°" in finding.message


def gearbox(*pairs, **more):
    gears, meshes = {}, {}
    for index, (first, second) in enumerate(pairs):
        gears[f"A{index}"] = {"link": "a", "teeth": first}
        gears[f"B{index}"] = {"link": "b", "teeth": second}
        meshes[f"m{index}"] = {"gears": [f"A{index}", f"B{index}"], "selectable": True}
    return gearnet.build(links=["a", "b"], gears=gears, meshes=meshes, **more)


def test_separate_pairs_without_a_module_need_not_share_one():
    unsized = worst(gearnet.check(gearbox((20, 40), (40, 50))), "coaxial")
    assert (unsized.status, "1 : 0.6667" in unsized.message) == ("skipped", True)
    assert not gearnet.check(gearbox((20, 40), (40, 50), module=2)).ok
    assert not planetary(24, 39, 120, module=None).ok  # mates do share one


def test_a_tumbler_fixes_no_common_distance():
    cone = {f"C{teeth}": {"link": "cone", "teeth": teeth} for teeth in (20, 28, 36)}
    train = gearnet.build(
        module=1.5,
        links=["tumbler", "cone"],
        gears={"T": {"link": "tumbler", "teeth": 24}, **cone},
        meshes={f"m{gear}": {"gears": ["T", gear], "selectable": True} for gear in cone},
    )
    assert not gearnet.check(train).faults


def test_pulleys_and_screws_are_not_judged_as_involute_gears():
    train = gearnet.build(
        links={"motor": {}, "belt": {"slides": True}, "nut": {"slides": True}},
        gears={
            "pulley": {"link": "motor", "teeth": 10, "pitch": 2},
            "run": {"link": "belt"},
            "screw": {"link": "motor", "lead": 8},
            "thread": {"link": "nut"},
        },
        meshes={"x": ["pulley", "run"], "z": ["screw", "thread"]},
    )
    verdict = gearnet.check(train)
    pulley = verdict.gears["pulley"]
    assert (pulley.reference_diameter, pulley.tip_diameter) == (approx(20 / pi), None)
    assert (verdict.faults, verdict.notes) == ((), ())


def test_the_answer_is_short_unless_it_is_verbose(cli):
    short, full = cli("check zf-8hp").out, cli("check zf-8hp --verbose").out
    assert len(short.splitlines()) < 16
    assert "contact ratio" in full
    assert "contact ratio" not in short
    assert cli("check zf-8hp --json").data == cli("check zf-8hp --json --verbose").data


def test_nesting_is_judged_for_the_whole_train():
    assert worst(gearnet.check("zf-8hp", "nesting"), "nesting").status == "pass"
    # Clutches join each two of five shafts, and no such graph is planar.
    sections = simple(input="sun", output="carrier")
    sections["links"]["drum"] = {"coaxial": "sun"}
    pairs = combinations(["sun", "carrier", "ring", "drum", "frame"], 2)
    sections["clutches"] = {f"{first}-{second}": [first, second] for first, second in pairs}
    verdict = gearnet.check(gearnet.build(**sections), "nesting")
    assert (verdict.ok, verdict.checks[0].status) == (True, "warn")
    assert "cross" in verdict.checks[0].message


def test_a_search_over_planet_counts_drops_the_given_angles():
    sections = simple(25, 37, 99, module=2, input="sun", output="carrier")
    sections["links"]["planet"]["angles"] = [0, 119.03, 240.97]
    found = gearnet.design(gearnet.build(**sections), ratio=4, hold="ring", planets=4)
    assert gearnet.check(gearnet.loads(gearnet.dumps(found.designs[0].train))).ok


def test_a_verdict_can_be_pickled():
    verdict = planetary(25, 37, 99)
    assert pickle.loads(pickle.dumps(verdict)).checks == verdict.checks


def test_pin_forces_use_a_derived_shift():
    sections = simple(20, 29, 79, module=3, input="sun", output="carrier")
    sections["gears"]["S"]["shift"] = 0
    sections["gears"]["R"]["shift"] = -0.5358  # it cancels the planet's, so both run at 75 mm
    sections["meshes"]["S-P"] = {"gears": ["S", "P"], "centre_distance": 75}
    solution = gearnet.solve(gearnet.build(**sections), hold="ring", torques={"sun": 100})
    force = solution.to_dict()["links"]["planet"]["pin_force"]
    assert force == approx(100 * (1 + 79 / 20) / (3 * 0.075), rel=1e-4)


def test_loads_do_not_import_numpy():
    code = (
        "import sys, gearnet; gearnet.solve('2kh', torques={'sun': 1}).to_dict(); "
        "assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(("wheel", "status"), [(37, "pass"), (42, "warn")])
def test_the_gears_beside_a_reverse_idler_must_clear_each_other(wheel, status):
    teeth = {"A": ("in", 20), "B": ("lay", 40), "E": ("lay", 18), "I": ("idler", 21)}
    train = gearnet.build(
        module=3,
        links=["in", "lay", "idler", "out"],
        gears={
            name: {"link": link, "teeth": count}
            for name, (link, count) in (teeth | {"F": ("out", wheel)}).items()
        },
        meshes={"head": ["A", "B"], "first": ["E", "I"], "second": ["I", "F"]},
        clutches={"direct": ["in", "out"]},
    )
    (found,) = gearnet.check(train, rules="neighbour").checks
    assert (found.subject, found.status) == ("E, F", status)
    assert found.value == pytest.approx(90 - 1.5 * (18 + 2) - 1.5 * (wheel + 2))
