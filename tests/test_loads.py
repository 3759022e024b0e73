from fractions import Fraction as F
from itertools import permutations
from math import acos, atan, cos, pi, radians, sin, tan

import pytest
from pytest import approx
from trains import chain, simple

import gearnet

RUN = {"input": "sun", "output": "carrier", "hold": "ring", "speeds": {"sun": 1000}}


def lossy(sections, *shares):
    for (name, pair), share in zip(sections["meshes"].items(), shares, strict=True):
        sections["meshes"][name] = {"gears": pair, "efficiency": share}
    return gearnet.build(**sections)


@pytest.mark.parametrize(
    "load",
    [
        {"torques": {"sun": 300}},
        {"torques": {"carrier": -1575}},
        {"torques": {"sun": 300, "carrier": -1575}},
        {"powers": {"sun": "30 kW"}},
        {"torques": {"sun": "30 kW"}},
    ],
)
def test_the_2kh_set(load):
    # Jagosz and Ślączałek, Range of 2KH planetary gear ratios
    found = gearnet.solve(gearnet.load("2kh"), speeds={"sun": "100 rad/s"}, **load)
    assert found.torques == {"sun": 300, "carrier": -1575, "planet": 0, "ring": 1275}
    assert found.powers["sun"] == approx(30000)
    mesh, pin = found.meshes["S-P"], found.pins["planet"]
    assert (mesh.force, mesh.pitch_speed) == approx((4166.7, 1.9429), rel=3e-5)
    assert (pin.force, pin.speed) == approx((8333.3, 1.2), rel=1e-5)
    assert mesh.radial_force == approx(mesh.force * tan(radians(20)))
    assert mesh.frequency == approx(24 * 100 * 17 / 21 / (2 * pi))


@pytest.mark.parametrize(
    ("driving", "driven", "held"), list(permutations(["sun", "carrier", "ring"]))
)
def test_simple_set_efficiency_in_all_six_configurations(driving, driven, held):
    # From T_ring = k·e^±1·T_sun, the exponent following the rolling power.
    k, e = F(102, 24), F("0.98") * F("0.99")
    expected = {
        ("sun", "ring"): e,
        ("ring", "sun"): e,
        ("sun", "carrier"): (1 + k * e) / (1 + k),
        ("carrier", "sun"): (1 + k) / (1 + k / e),
        ("ring", "carrier"): (k + e) / (k + 1),
        ("carrier", "ring"): (k + 1) / (k + 1 / e),
    }
    found = gearnet.solve(lossy(simple(), 0.98, 0.99), input=driving, output=driven, hold=held)
    assert found.efficiency == expected[driving, driven]
    assert found.back_efficiency == expected[driven, driving]


@pytest.mark.parametrize("fixed", [150, 190, 196, 197, 199, 201, 204, 205, 260])
def test_positive_ratio_set_on_both_sides_of_self_locking(fixed):
    entry = {"kind": "stepped", "sun": [200, fixed], "planet": [50, 50], "efficiency": 0.99}
    train = gearnet.build(sets={"x": entry}, input="carrier_x", output="sun_a_x")
    i, e = F(fixed, 200), F("0.9801")
    reducing = (1 - i) / (1 - i * e) if i < 1 else (i - 1) / (i / e - 1)
    raising = max(0, (1 - i / e) / (1 - i) if i < 1 else (i * e - 1) / (i - 1))
    found = gearnet.solve(train, hold="sun_b_x", torques={"carrier_x": 1})
    assert (found.efficiency, found.back_efficiency) == (reducing, raising)
    assert found.self_locking == (e <= i <= 1 / e)
    assert found.torques["sun_a_x"] == -found.ratio * reducing
    assert ("sun_a_x cannot drive carrier_x" in str(found)) == found.self_locking


def test_the_bilateral_drive():
    # Matsuki, Nagano and Fujimoto, doi 10.1109/TMECH.2019.2946403: closed forms at 0.99 a mesh
    entry = {"kind": "wolfrom", "sun": 12, "planet": [39, 32], "ring": [90, 81]}
    train = gearnet.build(sets={"x": entry}, efficiency=0.99)
    found = gearnet.solve(train, input="sun_x", output="ring_b_x", hold="ring_a_x")
    assert (found.efficiency, found.back_efficiency) == approx((0.815020, 0.776499), abs=1e-6)


def test_two_inputs_and_two_outputs():
    train, speeds = lossy(simple(), 0.98, 1), {"sun": 1000, "ring": 100}
    k, e = F(17, 4), F("0.98")
    carrier = (1000 + 100 * k) / (1 + k)
    found = gearnet.solve(train, speeds=speeds, torques={"sun": 1}, output="carrier")
    assert found.efficiency == carrier * (1 + k * e) / (1000 + 100 * k * e)
    assert found.back_efficiency == (1000 + 100 * k / e) / (carrier * (1 + k / e))
    split = gearnet.solve(train, speeds=speeds, torques={"carrier": 1})
    assert split.efficiency == found.back_efficiency


def test_clutch_coupling_and_frame_torques():
    first = gearnet.solve(gearnet.load("simpson"), case=1, torques={"input": 72})
    assert first.clutch_torques == {"forward": -72, "direct": 0, "band": 0, "low": 102}
    assert (first.torques["output"], first.frame_torque) == (-174, 102)
    cycloidal = gearnet.solve(gearnet.load("cycloidal"), torques={"eccentric": 1})
    assert (cycloidal.coupling_torques["rollers"], cycloidal.frame_torque) == (19, -20)


def test_a_rack_takes_a_force():
    found = gearnet.solve(gearnet.load("worm-rack"))
    assert found.torques["table"] == -2 * 40 * F("0.45") * F("0.98") / F("0.018")
    assert (found.efficiency, found.back_efficiency) == (F("0.441"), 0)
    assert found.frame_torque is None
    assert found.meshes["P-K"].force == approx(2 * 40 * 0.45 / 0.018)


def test_a_self_locking_mesh_does_not_hide_an_undetermined_torque():
    found = gearnet.solve(gearnet.load("worm-rack"), output="wheel", torques={"table": -500})
    assert (found.torques["motor"], found.torques["wheel"]) == (None, None)


def test_circulating_power():
    # The sun takes 16/4 of the input torque, so 3 times the input power comes back to it.
    found = gearnet.solve(gearnet.load("closed-differential"))
    assert found.circulating_power == approx(3 * 10 * 1600 * pi / 30)
    assert {flow.shaft for flow in found.circulating_loop} == {("input",), ("ring",), ("layshaft",)}
    assert "3 times the input power" in str(found)
    assert gearnet.solve(gearnet.load("wolfrom"), torques={"sun": 1}).circulating_power == 0


@pytest.mark.parametrize(("kind", "thrust"), [("helical", 1), ("herringbone", 0)])
def test_helical_forces(kind, thrust):
    sections = simple(module=2)
    for gear in sections["gears"].values():
        gear["helix_angle"] = 25
    sections["meshes"]["S-P"] = {"gears": ["S", "P"], "kind": kind}
    mesh = gearnet.solve(gearnet.build(**sections), torques={"sun": 300}, **RUN).meshes["S-P"]
    force = 100 / 0.024 * cos(radians(25))
    expected = force, force * tan(radians(20)) / cos(radians(25)), thrust * force * tan(radians(25))
    assert (mesh.force, mesh.radial_force, mesh.axial_force) == approx(expected)


def test_pin_forces_of_meshed_planets_and_spiders():
    found = gearnet.solve(gearnet.load("meshed-planets"), torques={"sun": 67.5})
    angle = acos((50**2 + 42**2 - 68**2) / (2 * 50 * 42))  # between the inner planet's two meshes
    assert found.pins["inner"].force == approx(2 * 1000 * sin(angle / 2))
    spider = gearnet.solve(gearnet.load("differential"), torques={"cage": 128}).pins["spider"]
    # The teeth are 12 mm wide, and their middle lies on a smaller circle than their large end.
    assert spider.force == approx(128 / 2 / (0.032 - 0.006 * sin(atan(16 / 10))))


def test_typical_efficiencies_are_declared():
    found = gearnet.solve(gearnet.build(**simple(efficiency="typical")), **RUN)
    assert found.efficiency == (1 + F(17, 4) * F("0.985") ** 2) / F(21, 4)
    assert "assumed: spur 0.985" in found.notes[0]
    harmonic = gearnet.solve(gearnet.load("harmonic"))
    assert (harmonic.efficiency, harmonic.self_locking) == (F("0.775"), False)


def test_twin_countershafts_share_equally_and_say_so():
    text = "efficiency = 0.98\n" + gearnet.dumps(gearnet.load("twin-countershaft"))
    found = gearnet.solve(gearnet.loads(text), torques={"input": 33})
    assert found.efficiency == F("0.98") ** 2
    assert found.meshes["A-B1"].force == found.meshes["A-B2"].force == approx(500)
    assert any("equal shares were assumed" in note for note in found.notes)


def test_unlike_redundant_paths_leave_the_split_undetermined():
    train = gearnet.load("twin-countershaft")
    found = gearnet.solve(train, teeth={"B2": 66, "C2": 27}, torques={"input": 3})
    assert (found.torques["output"], found.meshes["A-B1"].force) == (-16, None)


def test_planets_listed_one_by_one_match_a_count():
    sections = simple(count=1, module=2, efficiency=0.98)
    for k in "QT":
        sections["links"][k] = {"on": "carrier"}
        sections["gears"][k] = {"link": k, "teeth": 39}
        sections["meshes"] |= {f"S{k}": [k, "S"], f"R{k}": [k, "R"]}
    found = gearnet.solve(gearnet.build(**sections), torques={"sun": 300}, **RUN)
    assert found.efficiency == (1 + F(17, 4) * F("0.98") ** 2) / F(21, 4)
    assert found.meshes["SQ"].force == approx(100 / 0.024)


def test_a_standstill_gives_torques_and_no_efficiency():
    train = lossy(simple(), 0.9, 0.9)
    found = gearnet.solve(train, **RUN | {"speeds": {"sun": 0}}, torques={"sun": 300})
    assert (found.torques["carrier"], found.efficiency) == (-1575, None)


def test_a_long_lossy_chain():
    each = (1 + F(17, 4) * F("0.99") ** 2) / F(21, 4)
    found = gearnet.solve(chain(60, efficiency=0.99), torques={"s0": 1})
    assert found.efficiency == each**60


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--torque sun=300 --torque carrier=-1000", "cannot balance"),
        ("--speed ring=0,sun=21 --torque sun=3", "nothing reacts the torque on sun"),
        ("--power ring=5", "stands still"),
    ],
)
def test_impossible_loads_still_report_speeds(cli, options, says):
    run = cli(f"solve 2kh {options} --json")
    assert (run.code, says in run.err, run.data["links"]["ring"]["speed"]) == (1, True, 0)


@pytest.mark.parametrize("share", [0, 1.01, -0.5, 98])
def test_an_impossible_efficiency_is_refused(share):
    with pytest.raises(gearnet.InputError, match=r"outside \(0, 1\]"):
        gearnet.build(**simple(efficiency=share))


def test_forces_without_a_module_say_why():
    found = gearnet.solve(gearnet.load("power-split"))
    assert (found.torques["generator"], found.meshes["S-P"].force) == (-25, None)
    assert "need a `module`" in found.notes[-1]
