"""The views of trains with loose gears, stars, freewheels, sliding gears, variators and motors."""

import cmath
import math
from collections import defaultdict
from contextlib import suppress
from itertools import combinations

import pytest
from trains import simple

import gearnet
from gearnet.diagrams.free_bodies import free_bodies
from gearnet.diagrams.power_network import streams
from gearnet.drawing.canvas.measure import box, overlap
from gearnet.drawing.canvas.shapes import Circle, Line, Text, flattened
from gearnet.drawing.palette import ALERT
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.drawing.views import sheet_of
from gearnet.machine.assembling import assemblies
from gearnet.machine.phases import timing
from gearnet.train.options import resolve_options

VIEWS = ["front", "forces", "lever", "velocity", "power"]
RAD_PER_S = math.pi / 30


def drawn(view, train, **options):
    return sheet_of(view, *resolve_options(train, options))


def tagged(sheet, kind, key, value=None, seconds=0):
    shapes = [s for s in flattened(sheet.shapes, seconds) if isinstance(s, kind) and key in s.tags]
    return [shape for shape in shapes if value in (None, shape.tags[key])]


def centres(sheet, gear, seconds=0):
    outlines = tagged(sheet, Line, "gear", gear, seconds)
    return [sum(line.points) / len(line.points) for line in outlines]


def watts(sheet, key, value):
    return sorted(
        float(s.tags["watts"]) for s in tagged(sheet, Line, key, value) if "watts" in s.tags
    )


def gears(**parts):
    return {name: {"link": link, "teeth": teeth} for name, (link, teeth) in parts.items()}


def planetary(sun, carrier, ring):
    """Teeth of 30, 21 and 72."""
    links = {"sun": sun, "planet": "planet", "carrier": carrier, "ring": ring}
    return {"1": {"sun": 30, "planet": 21, "ring": 72, "count": 3, "module": 2, "links": links}}


def layshaft_box(loose_on):
    return gearnet.build(
        module=2,
        input="input",
        output="main",
        links={
            "input": {},
            "lay": {},
            "main": {},
            "low": {"on": loose_on},
            "high": {"on": loose_on},
        },
        gears=gears(
            A=("input", 20),
            B=("lay", 36),
            C=("lay", 17),
            D=("low", 39),
            E=("lay", 27),
            F=("high", 29),
        ),
        meshes={"head": ["A", "B"], "first": ["C", "D"], "second": ["E", "F"]},
        clutches={"c1": ["low", "main"], "c2": ["high", "main"], "c3": ["input", "main"]},
        cases={"1": {"engage": ["c1"]}},
    )


def star():
    return gearnet.build(sets=planetary("sun", "frame", "ring"), input="sun", output="ring")


def hub():
    return gearnet.build(
        input="ring",
        output="shell",
        links=["shell"],
        sets=planetary("frame", "cage", "ring"),
        freewheels={
            "slow": ["cage", "shell"],
            "fast": {"links": ["ring", "shell"], "selectable": True},
        },
        cases={"1": {}, "2": {"engage": ["fast"]}},
    )


def gear_cone():
    """A tumbler that is swung into mesh with either of two gears."""
    return gearnet.build(
        module=2,
        input="input",
        output="output",
        links=["input", "tumbler", "output"],
        gears=gears(I=("input", 20), T=("tumbler", 25), A=("output", 30), B=("output", 50)),
        meshes={
            "I-T": ["I", "T"],
            "a": {"gears": ["T", "A"], "selectable": True},
            "b": {"gears": ["T", "B"], "selectable": True},
        },
        cases={"a": {"engage": ["a"]}, "b": {"engage": ["b"]}},
    )


def split_path(efficiency=1):
    """The output stands still at a ratio of 30/72, where the sun undoes the ring."""
    return gearnet.build(
        input="engine",
        output="out",
        links=["engine"],
        sets=planetary("sun", "out", "ring"),
        gears=gears(A=("engine", 30), B=("ring", 30)),
        meshes={"A-B": ["A", "B"]},
        variators={"v": {"links": ["engine", "sun"], "range": "0.25:2", "efficiency": efficiency}},
    )


def hybrid():
    return gearnet.build(
        input="engine",
        output="wheels",
        sets=planetary("generator", "engine", "wheels"),
        links=["traction"],
        couplings={"rotor": ["traction", "wheels"]},
        motors={"generator": {"efficiency": 0.9}, "traction": {"efficiency": 0.8}},
    )


def belt_and_screw():
    return gearnet.build(
        input="motor",
        links={"motor": {}, "shaft": {}, "slide": {"slides": True}, "nut": {"slides": True}},
        gears={
            "small": {"link": "motor", "teeth": 20, "pitch": 5},
            "large": {"link": "shaft", "teeth": 60, "pitch": 5},
            "pulley": {"link": "shaft", "teeth": 30, "pitch": 3},
            "run": {"link": "slide"},
            "screw": {"link": "shaft", "lead": 4},
            "thread": {"link": "nut"},
        },
        meshes={
            "loop": {"gears": ["small", "large"], "kind": "belt", "centre_distance": 120},
            "axis": {"gears": ["pulley", "run"], "kind": "rack"},
            "feed": {"gears": ["screw", "thread"], "kind": "screw"},
        },
    )


DRIVING = {"speeds": {"engine": 2000, "wheels": 1000}, "torques": {"engine": 102}}
SLIDING = {"speeds": {"motor": 600}, "torques": {"slide": -50, "nut": -200}}


@pytest.mark.parametrize("view", ["front", "forces", "velocity", "power"])
def test_loose_gears_look_the_same_on_their_shaft_and_on_the_frame(view):
    on_shaft, on_frame = (drawn(view, layshaft_box(parent)) for parent in ("main", "frame"))
    assert on_shaft.captions == on_frame.captions
    for seconds in (0, 1.3):
        pairs = zip(
            flattened(on_shaft.shapes, seconds), flattened(on_frame.shapes, seconds), strict=True
        )
        for first, second in pairs:
            assert first.tags == second.tags
            assert box(first) == pytest.approx(box(second))


def test_gears_that_carry_no_load_are_only_named():
    sheet = drawn("forces", layshaft_box("main"))
    assert {s.tags["link"] for s in tagged(sheet, Circle, "link")} == {"input", "lay", "low"}
    assert "Gears that carry no load are left out: F." in sheet.captions


def test_an_idle_shaft_does_not_hide_the_velocities_of_the_working_pair():
    train = gearnet.build(
        links=["odd", "even", "out", "loose"],
        gears=gears(A=("odd", 20), B=("out", 40), C=("even", 30), D=("loose", 30)),
        meshes={"one": ["A", "B"], "two": ["C", "D"]},
        clutches={"sync": ["loose", "out"], "direct": ["odd", "even"]},
    )
    sheet = drawn("velocity", train, speeds={"odd": "100 rad/s"})
    assert [s.text for s in tagged(sheet, Text, "mesh")] == ["1 m/s"]
    assert "Not shown: two" in sheet.captions[-1]


def test_loose_gears_make_no_lever():
    with pytest.raises(UnsuitableError, match="planetary set"):
        drawn("lever", layshaft_box("main"))


def test_planets_that_mesh_with_no_sun_in_their_plane_still_orbit():
    crossed = {"kind": "crossed-helical", "sign": 1}
    planet = {"on": "case", "count": 2}
    train = gearnet.build(
        links={"case": {}, "left": {}, "right": {}, "p": planet, "q": planet},
        gears=gears(
            L=("left", 15), R=("right", 15), U=("p", 5), V=("q", 5), P=("p", 14), Q=("q", 14)
        ),
        meshes={
            "l": {"gears": ["L", "U"], **crossed},
            "r": {"gears": ["R", "V"], **crossed},
            "t": ["P", "Q"],
        },
    )
    sheet = drawn("front", train, speeds={"left": 80, "right": 120})
    axis = sum(centres(sheet, "P")) / 2
    turns = []
    for gear in "PQ":
        for before, after in zip(centres(sheet, gear), centres(sheet, gear, 0.5), strict=True):
            turns.append((after - axis) / (before - axis))
    assert turns == pytest.approx([turns[0]] * 4)
    assert abs(turns[0]) == pytest.approx(1)
    assert cmath.phase(turns[0]) < -0.1  # anticlockwise, since the page's y runs down


def test_stars_stay_in_place_and_load_the_frame():
    front = drawn("front", star())
    assert centres(front, "P_1", 1.7) == pytest.approx(centres(front, "P_1"))
    # 90 N·m on three stars at 30 mm is 1000 N on each of a star's two meshes.
    forces = drawn("forces", star(), torques={"sun": 90})
    assert {
        s.tags["force"] for s in tagged(forces, Line, "force") if s.tags["link"] == "frame"
    } == {"2000 N"}
    sun, frame, ring = tagged(drawn("lever", star()), Circle, "role", "node")
    assert frame.tags["link"] == "frame"
    assert (frame.centre - sun.centre) / (ring.centre - frame.centre) == pytest.approx(72 / 30)


def test_a_strain_wave_gear_has_a_lever_though_it_has_no_planet():
    cup, frame, wave = tagged(drawn("lever", gearnet.load("harmonic")), Circle, "role", "node")
    assert (wave.centre - frame.centre) / (frame.centre - cup.centre) == pytest.approx(80)


def test_planets_stand_at_their_given_angles():
    sections = simple(24, 20, 64, module=1)  # 88 places
    sections["links"]["planet"]["angles"] = [0, 90, 225.02]
    (assembly,) = assemblies(gearnet.build(**sections)).built
    first, *others = (wheel.at for wheel in assembly.wheels("P"))
    assert [math.degrees(cmath.phase(at / first)) for at in others] == pytest.approx([90, -135])
    assert not timing(assembly).mistimed
    sections["links"]["planet"]["angles"] = [0, 120, 240]
    assert "Teeth meet teeth" in " ".join(drawn("front", gearnet.build(**sections)).captions)


def test_modules_that_are_not_given_differ_so_that_a_box_is_coaxial():
    train = gearnet.build(
        links=["a", "b", "c"],
        gears=gears(A=("a", 20), B=("b", 40), C=("a", 15), D=("c", 25)),
        meshes={"one": ["A", "B"], "two": ["C", "D"]},
        clutches={"lock": ["b", "c"]},
    )
    sheet = drawn("front", train)
    assert "1.5 for C and D" in sheet.captions[0]
    (a,), (b,), (c,), (d,) = (centres(sheet, gear) for gear in "ABCD")
    assert b - a == pytest.approx(d - c)


@pytest.mark.parametrize(
    ("case", "locked", "output"), [("1", "slow", "cage"), ("2", "fast", "ring")]
)
def test_the_locked_freewheel_joins_its_link_to_the_output(case, locked, output):
    lever = drawn("lever", hub(), case=case)
    assert [s.tags["freewheel"] for s in tagged(lever, Text, "freewheel") if s.bold] == [locked]
    (role,) = (s for s in lever.shapes if isinstance(s, Text) and s.text.endswith("output"))
    assert role.at.real == pytest.approx(tagged(lever, Text, "link", output)[0].at.real)
    shafts = [
        set(s.text.split(" + ")) for s in tagged(drawn("power", hub(), case=case), Text, "link")
    ]
    assert {output, "shell"} in shafts


def test_an_open_mesh_carries_nothing_and_fixes_no_distance():
    front = drawn("front", gear_cone(), case="b")
    assert "A" in {s.tags["gear"] for s in tagged(front, Circle, "state", "open")}
    assert not centres(front, "A")
    (assembly,) = assemblies(gear_cone(), ["a"]).built
    ((tumbler, wheel),) = assembly.pairs("b")
    assert abs(wheel.at - tumbler.at) == pytest.approx(25 + 50)
    assert {
        s.tags["mesh"] for s in tagged(drawn("velocity", gear_cone(), case="b"), Text, "mesh")
    } == {"I-T", "b"}
    # 1 N·m at a radius of 20 mm is 50 N, which acts on the output at 50 mm.
    forces = drawn("forces", gear_cone(), case="b")
    assert {s.tags["torque"] for s in tagged(forces, Line, "torque")} == {"1 N·m", "2.5 N·m"}


def test_a_lever_shows_both_ends_of_a_variators_range():
    sheet = drawn("lever", split_path(), speeds={"engine": 1000})
    lines = {line.tags["case"]: line.points for line in tagged(sheet, Line, "case")}
    suns = {name: points[0].imag / points[-1].imag for name, points in lines.items()}
    assert suns == pytest.approx({"v at 0.25": -4, "v at 2": -0.5})


def test_a_variator_loses_its_part_of_the_power():
    # The sun takes 30/102 of the output's torque, and at 500 rpm it drives the variator.
    options = {"speeds": {"engine": 1000}, "ratios": {"v": 2}, "torques": {"out": 102}}
    sheet = drawn("power", split_path(0.9), **options)
    through = 30 * 500 * RAD_PER_S
    assert watts(sheet, "link", "sun") == pytest.approx([through] * 2)
    assert watts(sheet, "role", "loss") == pytest.approx([0.1 * through])


def test_power_circulates_in_geared_neutral_though_none_comes_in():
    options = {"speeds": {"engine": 1000}, "ratios": {"v": "30/72"}, "torques": {"out": 102}}
    sheet = drawn("power", split_path(), **options)
    bands = tagged(sheet, Line, "watts")
    assert {band.colour for band in bands} == {ALERT}
    assert [float(band.tags["watts"]) for band in bands] == pytest.approx([72000 * RAD_PER_S] * 6)
    assert "none comes in" in sheet.captions[-1]


@pytest.mark.parametrize("battery", [0, 2000, -3000])
def test_the_electrical_path_of_a_hybrid(battery):
    # The sun takes 30 N·m at (102·2000 − 72·1000)/30 = 4400 rpm.
    mechanical = 30 * 4400 * RAD_PER_S
    generated = 0.9 * mechanical
    sheet = drawn("power", hybrid(), battery=battery, **DRIVING)
    electrical = sorted(power for power in (generated, generated + battery, abs(battery)) if power)
    assert watts(sheet, "role", "electrical") == pytest.approx(electrical)
    losses = sorted([0.1 * mechanical, 0.2 * (generated + battery)])
    assert watts(sheet, "role", "loss") == pytest.approx(losses)
    assert bool(tagged(sheet, Line, "battery")) == bool(battery)

    net = defaultdict(float)
    for stream in streams(gearnet.solve(hybrid(), battery=battery, **DRIVING)):
        net[stream.source] -= stream.power
        net[stream.target] += stream.power
    inner = [
        power for stop, power in net.items() if stop.kind in ("shaft", "meshes", "motor", "bus")
    ]
    assert inner == pytest.approx([0] * 7, abs=1e-6)


def test_a_hybrid_under_load_needs_the_power_of_its_battery():
    with pytest.raises(UnsuitableError, match="--battery"):
        drawn("power", hybrid(), **DRIVING)
    assert "battery is assumed" in " ".join(
        drawn("power", hybrid(), speeds=DRIVING["speeds"]).captions
    )


def test_a_belt_pulls_both_pulleys_along_its_tight_run():
    train = belt_and_screw()
    solution = gearnet.solve(train, **SLIDING)
    loop, axis = sorted(assemblies(train).built, key=lambda built: built.meshes, reverse=True)
    ((small, large),) = loop.pairs("loop")
    on_small, on_large = (body.forces[0] for body in free_bodies(solution, loop))
    # One turn of the shaft is 300 mm of this belt, 90 mm of the slide and 4 mm of the nut.
    pull = (50 * 90 + 200 * 4) / 300
    run = (large.at + on_large.at) - (small.at + on_small.at)
    assert on_small.vector == pytest.approx(pull * run / abs(run))
    assert on_large.vector == pytest.approx(-on_small.vector)
    (pulley,) = free_bodies(solution, axis)
    assert abs(pulley.support) == pytest.approx(50)


@pytest.mark.parametrize(
    ("make", "options", "part", "views"),
    [
        (hub, {"case": "1"}, "freewheel", VIEWS),
        (gear_cone, {"case": "a"}, "selectable", ["front", "forces", "velocity", "power"]),
        (split_path, {"ratios": {"v": 1}}, "variator", VIEWS),
        (hybrid, {"battery": 500, **DRIVING}, "motor", VIEWS),
        (belt_and_screw, SLIDING, "screw", ["front", "forces", "power"]),
    ],
)
def test_each_part_has_its_symbol_and_no_labels_overlap(make, options, part, views):
    shown = []
    for view in VIEWS:
        with suppress(UnsuitableError):
            sheet = drawn(view, make(), **options)
            shown.append(view)
            assert tagged(sheet, Line, part), view
            labels = [box(s) for s in flattened(sheet.everything) if isinstance(s, Text)]
            assert not any(overlap(*pair) for pair in combinations(labels, 2)), view
    assert shown == views
