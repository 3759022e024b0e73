"""The resolved machine on single trains: its new rules and keys, and sizes that are not known."""

import math
from xml.etree import ElementTree

import pytest
from cad import GRIPPER, made, pair, read_3mf, section
from pytest import approx
from shapely import affinity
from trains import simple

import gearnet


def statuses(train, rule):
    return {check.status for check in gearnet.check(train).checks if check.rule == rule}


def only(verdict, rule, status):
    (check,) = (check for check in verdict.checks if (check.rule, check.status) == (rule, status))
    return check


def planetary(sun, planet, ring, count=3, gears=None, **top):
    table = simple(sun, planet, ring, count, input="sun", output="carrier")
    table["gears"]["R"]["link"] = "frame"
    del table["links"]["ring"]
    return made(table, gears=gears, **top)


def tip_thickness(teeth, shift, thinning):
    """In modules, for a pressure angle of 20°."""
    angle = math.radians(20)
    tips = teeth + 2 + 2 * shift
    at_tips = math.acos(teeth * math.cos(angle) / tips)
    at_reference = math.pi / 2 + 2 * shift * math.tan(angle) - thinning
    return tips * (at_reference / teeth + math.tan(angle) - angle - math.tan(at_tips) + at_tips)


@pytest.mark.parametrize(
    ("shift", "backlash", "status"),
    [(0.5, 0, "pass"), (0.5, 0.2, "warn"), (0.8, 0, "warn"), (0.7, 0.3, "fail")],
)
def test_tips_are_judged_as_the_backlash_leaves_them(shift, backlash, status):
    train = made(pair(12, 60, shift=shift), gears={"B": {"shift": -shift}}, backlash=backlash)
    checks = gearnet.check(train, "interference").checks
    (tips,) = (check for check in checks if check.subject == "A")
    assert (tips.status, tips.value) == (status, approx(tip_thickness(12, shift, backlash / 2)))


def test_a_strict_design_with_shifts_has_no_thin_tips():
    teeth = {"S": "10:13", "P": "16:22", "R": "48:56"}
    asked = {"ratio": 5.3, "tolerance": "15%", "teeth": teeth, "shift": True, "top": 30}
    found = gearnet.design(planetary(12, 18, 48, backlash=0.1), strict=True, **asked)
    assert found.designs
    for design in found.designs:
        for gear in (design.train.gears["S"], design.train.gears["P"]):
            assert tip_thickness(gear.teeth, float(gear.shift or 0), 0.05) > 0.2 - 1e-3


def test_a_second_module_is_offered_beside_the_chosen_shifts():
    """The first step stands at 21/2 modules, and the second at 18/2."""
    entry = {"kind": "wolfrom", "sun": 8, "planet": [13, 11], "ring": [34, 29], "count": 3}
    verdict = gearnet.check(gearnet.build(module=0.5, sets={"x": entry}), "coaxial")
    assert f"module = {0.5 * 21 / 18:.4f}" in only(verdict, "coaxial", "warn").message


def test_a_ring_with_the_tips_of_a_smaller_one_fails():
    assert not gearnet.check(planetary(18, 27, 72, gears={"R": {"tip_diameter": 58}})).ok


@pytest.mark.parametrize(("bore", "status"), [(15.4, "pass"), (15.6, "warn"), (17.5, "fail")])
def test_a_bore_is_judged_by_the_wall_under_the_roots(bore, status):
    """20 teeth of module 1 have their roots on a circle of 17.5 mm."""
    check = only(gearnet.check(made(pair(bore=bore))), "bore", status)
    assert check.value == approx((17.5 - bore) / 2)
    for fix in check.fixes:
        assert statuses(fix.apply(made(pair(bore=bore))), "bore") == {"pass"}
    assert bool(check.fixes) == (status != "pass")


def test_design_keeps_the_sun_large_enough_for_its_bore(tmp_path):
    template = planetary(18, 27, 72, gears={"S": {"bore": 5.2}, "P": {"bore": 8}}, module=0.6)
    teeth = {"S": "8:18", "P": "12:30", "R": "36:80"}
    found = gearnet.design(template, ratio=5, rank="size", shift=True, teeth=teeth, top=4)
    assert len(found.designs) == 4
    for design in found.designs:
        for gear in (design.train.gears["S"], design.train.gears["P"]):
            assert gear.bore < 0.6 * (gear.teeth - 2.5 + 2 * (gear.shift or 0))
        assert gearnet.export(design.train, tmp_path / "a.dxf").parts


def stars(carrier, planets, count):
    links = {"sun": "sun", "ring": "ring", "carrier": carrier}
    entry = {"kind": "meshed", "sun": 36, "planet": planets, "ring": 108, "count": count}
    hold = {"cases": {"held": {"hold": [carrier]}}} if carrier != "frame" else {}
    sets = {"x": entry | {"links": links}}
    return gearnet.build(sets=sets, module=1, face_width=4, input="sun", output="ring", **hold)


@pytest.mark.parametrize("count", [1, 3])
def test_meshed_stars_are_the_set_with_its_carrier_held(count, tmp_path):
    # The centres stand 25 and 47 mm from the axis, and planets of 14 teeth bridge only 14 mm.
    assert not gearnet.check(stars("frame", [14, 14], count)).ok
    assert not gearnet.check(stars("arm", [14, 14], count)).ok
    gearnet.export(stars("frame", [24, 24], count), tmp_path / "a.3mf")
    solids = read_3mf(tmp_path / "a.3mf")
    assert sorted(name for name in solids if "ring" in name) == ["ring"]
    assert solids["ring"].center_mass[:2] == approx(solids["sun"].center_mass[:2], abs=1e-3)


def test_helical_gears_in_a_loop_of_three_fail_parts_and_are_not_exported(tmp_path):
    """Each external mesh changes the hand, so no three gears can all mate with each other."""
    table = pair(30, 30, helix_angle=20)
    table["links"]["c"] = {}
    table["gears"]["C"] = {"link": "c", "teeth": 30}
    table["meshes"] |= {"n": ["B", "C"], "o": ["C", "A"]}
    train = made(table | {"input": None, "output": None})
    assert "no hands can mate" in only(gearnet.check(train), "parts", "fail").message
    with pytest.raises(gearnet.TrainError, match="no hands can mate"):
        gearnet.export(train, tmp_path / "a.stl")


def test_design_lists_nothing_that_fails_parts():
    """The long tips of B run into the fillets of A, and the relief leaves nothing of some."""
    long_tips = {"B": {"shift": -0.7, "tip_diameter": 43.06}}
    template = made(pair(22, 42, shift=0.4), gears=long_tips, backlash=0.6)
    asked = {"ratio": -1.5, "tolerance": "70%", "teeth": {"A": "18:60"}, "top": 100}
    unjudged = gearnet.design(template, rules="contact_ratio,interference", **asked)
    sound = [d.teeth for d in unjudged.designs if gearnet.check(d.train).ok]
    found = gearnet.design(template, **asked)
    assert 0 < len(sound) < unjudged.count
    assert (found.count, [design.teeth for design in found.designs]) == (len(sound), sound)
    assert f"`parts` removed {unjudged.count - len(sound)} of" in found.notes[0]
    assert [d.teeth for d in gearnet.design(template, **asked | {"top": 2}).designs] == sound[:2]


def test_a_belted_planet_orbits_where_its_ring_puts_it():
    train = gearnet.build(
        module=2,
        input="sun",
        output="carrier",
        links={"sun": {}, "carrier": {}, "planet": {"on": "carrier", "mass": 0.2}},
        gears={
            "S": {"link": "sun", "teeth": 20, "pitch": 5},
            "Q": {"link": "planet", "teeth": 30, "pitch": 5},
            "P": {"link": "planet", "teeth": 24},
            "R": {"link": "frame", "teeth": -90},
        },
        meshes={"belt": {"gears": ["S", "Q"], "kind": "belt"}, "P-R": ["P", "R"]},
    )
    solution = gearnet.solve(train)
    assert solution.reflected_inertia == approx(0.2 * 0.066**2 / float(solution.ratio) ** 2)


def test_a_bevel_planet_between_suns_of_several_sizes_has_no_known_orbit():
    solution = gearnet.solve(made("humpage", links={"planet": {"mass": 0.2}}))
    assert solution.reflected_inertia is None
    assert any("suns of several sizes" in note for note in solution.notes)


def test_the_force_of_a_bevel_pair_acts_at_the_mean_diameter():
    table = pair(14, 39, "spiral-bevel", helix_angle=35) | {"module": 4.536}
    mean_diameter = 14 * 4.536 - 25.4 * math.sin(math.atan(14 / 39))
    loaded = gearnet.solve(gearnet.build(**table, face_width=25.4), torques={"a": 100})
    assert loaded.meshes["m"].force == approx(2000 * 100 / mean_diameter)
    unknown = gearnet.solve(gearnet.build(**table), torques={"a": 100})
    assert unknown.meshes["m"].force is None
    assert any("`face_width`" in note for note in unknown.notes)


def test_a_worm_has_no_size_in_any_verb(tmp_path):
    train = gearnet.load("worm-rack")
    assert gearnet.check(train).gears["W"].reference_diameter is None
    result = gearnet.export(train, tmp_path / "a.urdf")
    links = ElementTree.parse(tmp_path / "a.urdf").findall("link")
    (worm,) = (link for link in links if link.get("name").startswith(train.gears["W"].link))
    assert worm.find("visual") is None
    assert any("size of W is not known" in note for note in result.notes)


def test_the_planets_of_a_spur_differential_overlap_only_in_the_middle(tmp_path):
    planet = {"on": "cage", "count": 3}
    train = gearnet.build(
        module=1,
        face_width=6,
        links={"cage": {}, "left": {}, "right": {}, "a": planet, "b": planet},
        gears={
            "L": {"link": "left", "teeth": 24},
            "R": {"link": "right", "teeth": 24},
            "A": {"link": "a", "teeth": 12},
            "B": {"link": "b", "teeth": 12},
        },
        meshes={"L-A": ["L", "A"], "A-B": ["A", "B"], "B-R": ["B", "R"]},
    )
    assert gearnet.check(train).ok
    gearnet.export(train, tmp_path / "a.3mf")
    solids = read_3mf(tmp_path / "a.3mf")
    for sun, stranger in (("left", "b 1"), ("right", "a 1")):
        heights = solids[stranger].bounds[:, 2]
        assert section(solids[sun], heights.mean()).area < 24**2 * math.pi / 8


def test_clocked_planets_are_offered_where_each_step_could_go_in(tmp_path):
    """(20 + 60)/5 is whole, and each Q can be turned to suit its ring."""
    gears = {"Q": {"link": "planet", "teeth": 20}, "T": {"link": "out", "teeth": -59}}
    table = simple(20, 20, 60, 5, input="sun", output="out")
    table["links"]["out"] = table["links"].pop("ring")
    table["gears"]["R"]["link"] = "frame"
    train = made(table, gears=gears, meshes={"Q-T": {"gears": ["Q", "T"]}})
    fix = only(gearnet.check(train), "spacing", "fail").fixes[0]
    assert (fix.changes, fix.keeps_ratio) == ({"links": {"planet": {"clocked": True}}}, True)
    gearnet.save(fix.apply(train), tmp_path / "a.toml")
    assert gearnet.check(tmp_path / "a.toml").ok
    notes = gearnet.export(tmp_path / "a.toml", tmp_path / "a.stl").notes
    assert any("copies of planet differ" in note for note in notes)


def test_toy_gears_are_judged_without_their_flanks_and_are_not_made(tmp_path):
    failure = only(gearnet.check(made(pair(8, 24))), "contact_ratio", "fail")
    assert "tooth_form" in failure.message
    toy = made(pair(8, 24), tooth_form="unknown")
    assert gearnet.check(toy).ok
    for rule in ("undercut", "contact_ratio", "interference", "fillet", "parts"):
        assert statuses(toy, rule) == {"skipped"}
    with pytest.raises(gearnet.TrainError, match="`tooth_form` in mesh m is unknown"):
        gearnet.export(toy, tmp_path / "a.stl")
    found = gearnet.design(toy, ratio=-3, tolerance=0, teeth={"A": "6:8", "B": "18:24"}, shift=True)
    assert [design.teeth["A"] for design in found.designs] == [6, 7, 8]
    assert not any(design.train.gears["A"].shift for design in found.designs)


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("suffix", ["stl", "dxf"])
def test_a_shift_that_leaves_no_teeth_is_refused(suffix, force, tmp_path):
    with pytest.raises(gearnet.TrainError, match=r"fails `check`|no room for teeth"):
        gearnet.export(made(pair(shift=10)), tmp_path / f"a.{suffix}", force=force)
    assert not list(tmp_path.iterdir())


def belt_and_gears(**belt):
    """A belt to a layshaft, and gears from it back to the first axis."""
    return gearnet.build(
        module=1,
        face_width=4,
        input="i",
        output="o",
        links={"i": {}, "lay": {}, "o": {"coaxial": "i"}},
        gears={
            "A": {"link": "i", "teeth": 20, "pitch": 2},
            "B": {"link": "lay", "teeth": 40, "pitch": 2},
            "C": {"link": "lay", "teeth": 20},
            "D": {"link": "o", "teeth": 80},
        },
        meshes={"belt": {"gears": ["A", "B"], "kind": "belt", **belt}, "C-D": ["C", "D"]},
    )


def test_a_belt_takes_the_distance_that_gears_give_its_axes(tmp_path):
    assert gearnet.check(belt_and_gears()).ok
    result = gearnet.export(belt_and_gears(), tmp_path / "a.urdf")
    origin = ElementTree.parse(tmp_path / "a.urdf").find("joint[@name='lay']/origin")
    assert math.hypot(*map(float, origin.get("xyz").split())) == approx((20 + 80) / 2 / 1000)
    assert not any("assumed" in note for note in result.notes)


def test_pulleys_that_overlap_fail():
    train = belt_and_gears(centre_distance=19)
    failure = only(gearnet.check(train), "coaxial", "fail")
    assert failure.limit == approx((20 + 40) * 2 / math.tau)
    assert statuses(failure.fixes[0].apply(train), "coaxial") == {"pass"}


def test_long_tips_either_clear_a_rack_or_fail(tmp_path):
    """The roots of the rack lie 1.25 modules below the reference circle of 60 mm."""
    assert not gearnet.check(made(GRIPPER, gears={"P": {"teeth": 60, "tip_diameter": 62.6}})).ok
    train = made(GRIPPER, gears={"P": {"teeth": 60, "tip_diameter": 62.45}}, backlash=0)
    gearnet.export(train, tmp_path / "a.3mf")
    solids = read_3mf(tmp_path / "a.3mf")
    pinion, rack = section(solids["pinion"], 3), section(solids["left"], 3)
    for step in range(12):
        rolled = affinity.rotate(pinion, step / 2, origin=(0, 0))
        assert not rolled.intersects(affinity.translate(rack, 30 * math.radians(step / 2)))


def test_meshed_planets_need_one_count():
    train = made("meshed-planets", links={"outer": {"count": 1}})
    fix = only(gearnet.check(train), "spacing", "fail").fixes[0]
    assert fix.changes == {"links": {"outer": {"count": train.links["inner"].count}}}


def test_no_fix_shifts_a_bought_gear():
    verdict = gearnet.check(planetary(18, 26, 72, gears={"S": {"tooth_form": "unknown"}}))
    fixes = [fix for check in verdict.checks for fix in check.fixes]
    assert fixes
    assert not any(fix.changes.get("gears", {}).get("S", {}).get("shift") for fix in fixes)


def test_a_sweep_says_that_shifts_were_chosen(cli):
    gearnet.save(planetary(18, 26, 72), "set.toml")
    assert "were chosen: S = " in cli("sweep set.toml --speed sun=1:3").err
    assert "chosen for each point" in cli("sweep set.toml --set S=17:19").err
    assert not cli("sweep set.toml --set S=17:19 --columns ratio").err
