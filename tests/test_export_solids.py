"""STL and 3MF, read back with lib3mf and trimesh, and measured in sections with shapely."""

import math
from itertools import combinations, pairwise, product

import numpy as np
import pytest
import shapely
import trimesh
from cad import BACKLASH, GRIPPER, flank_error, flank_gap, made, measure, pair, read_3mf, section
from shapely import affinity

import gearnet

COS_20 = math.cos(math.radians(20))
TURNS = (0, 0.13, 0.57)  # of the slowest link
HERRINGBONE = {"kind": "herringbone"}

SPLIT_TORQUE = {
    "input": "engine",
    "output": "rotor",
    "links": {"engine": {}, "a": {}, "b": {}, "rotor": {}},
    "gears": {
        "I": {"link": "engine", "teeth": 19},
        "A1": {"link": "a", "teeth": 47},
        "B1": {"link": "b", "teeth": 47},
        "A2": {"link": "a", "teeth": 20},
        "B2": {"link": "b", "teeth": 20},
        "O": {"link": "rotor", "teeth": 71},
    },
    "meshes": {"1": ["I", "A1"], "2": ["I", "B1"], "3": ["A2", "O"], "4": ["B2", "O"]},
}

TRAINS = {
    "2kh": lambda: made("2kh", gears={"S": {"bore": 8}, "P": {"bore": 10}}),
    "stepped-reducer": lambda: made("stepped-reducer"),
    "wolfrom": lambda: made("wolfrom"),
    "meshed-planets": lambda: made("meshed-planets"),
    "herringbone wolfrom": lambda: made(
        "wolfrom",
        face_width=2,
        gears={"S": {"helix_angle": 25}, "P2": {"helix_angle": 20}},
        meshes=dict.fromkeys(["S-P1", "P1-R1", "P2-R2"], HERRINGBONE),
    ),
    "helical ravigneaux": lambda: made("ravigneaux", face_width=2, gears={"R": {"helix_angle": 9}}),
    "simpson": lambda: made("simpson"),
    "split torque": lambda: made(SPLIT_TORQUE),
}


def export(train, tmp_path, **options):
    result = gearnet.export(train, tmp_path / "train.3mf", **options)
    return result, read_3mf(tmp_path / "train.3mf")


def heights(solids):
    """A height within each step of the machine, where no face or apex lies."""
    faces = set()
    for solid in solids.values():
        flat = np.abs(solid.face_normals[:, 2]) > 1 - 1e-9
        faces.update(solid.triangles_center[flat, 2].round(4))
    faces = sorted(faces)
    return [low + 0.31 * (high - low) for low, high in pairwise(faces)]


def turned(train, speeds, link, solid, shape, time):
    """A section after some time: turned about its own axis, and then carried round the main one."""
    if link == "frame":
        return shape
    carrier = speeds.get(train.links[link].on, 0)
    axis = (0, 0)
    if not any(other.on == link for other in train.links.values()):
        axis = tuple(solid.center_mass[:2])
    shape = affinity.rotate(shape, float(speeds[link] - carrier) * time, origin=axis)
    return affinity.rotate(shape, float(carrier) * time, origin=(0, 0))


@pytest.mark.parametrize("name", TRAINS)
def test_parts_are_sound_and_run_clear_with_their_backlash(name, tmp_path):
    train = TRAINS[name]()
    result, solids = export(train, tmp_path)
    parts = {part.name: part for part in result.parts}
    verdict = gearnet.check(train)
    assert solids.keys() == parts.keys()
    assert not result.left_out
    for solid in solids.values():
        assert solid.is_watertight and solid.volume > 0 and solid.body_count == 1

    speeds = gearnet.solve(train).speeds
    slowest = min(abs(speed) for link, speed in speeds.items() if speed)
    gaps = {}
    for height in heights(solids):
        at_rest = {name: section(solid, height) for name, solid in solids.items()}
        for turn in TURNS:
            time = float(360 * turn / slowest)
            shapes = {}
            for part, shape in at_rest.items():
                if not shape.is_empty:
                    shapes[part] = turned(
                        train, speeds, parts[part].link, solids[part], shape, time
                    )
            for first, second in combinations(shapes, 2):
                gap = gap_between(shapes[first], shapes[second])
                assert gap > 0, (first, second, height, turn)
                gaps.setdefault(frozenset((first, second)), []).append(gap)

    # Teeth stand in the middle of their gaps, so each side has half of the play along the normal.
    for name, mesh in train.meshes.items():
        gear = train.gears[mesh.gears[0]]
        helix = math.radians(gear.helix_angle)
        base = math.cos(math.atan(math.tan(math.radians(20)) / math.cos(helix)))
        teeth = abs(sum(train.gears[each].signed_teeth for each in mesh.gears))
        reference = teeth * gear.module / math.cos(helix) / 2
        expected = BACKLASH / 2 * base * reference / verdict.meshes[name].centre_distance
        firsts, seconds = ([p for p in parts if g in parts[p].gears] for g in mesh.gears)
        found = [gap for two in product(firsts, seconds) for gap in gaps[frozenset(two)]]
        found = [gap for gap in found if gap < BACKLASH]
        assert len(found) >= len(TURNS) * max(len(firsts), len(seconds))
        assert max(found) == pytest.approx(expected, abs=0.008 * gear.module), name
        # At times a tip comes nearer to a fillet, by as much as `check` allows.
        assert min(found) > expected - 0.02 * gear.module, name


def gap_between(first, second):
    """The distance between two sections, or 1 mm if it is more."""
    if first.intersects(second):
        return 0
    _, distances = shapely.STRtree(sides(first)).query_nearest(sides(second), 1, True)
    return distances.min(initial=1)


def sides(shape):
    points, rings = shapely.get_coordinates(shapely.get_parts(shape.boundary), return_index=True)
    ends = np.stack([points[:-1], points[1:]], axis=1)
    return shapely.linestrings(ends[rings[:-1] == rings[1:]])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("2kh", {"sun": [(24, 52)], "planet 2": [(39, 82)], "ring": [(102, 200)]}),
        ("wolfrom", {"planet 3": [(27, 29), (24, 26)], "output": [(69, 67)]}),
        ("meshed-planets", {"inner 1": [(20, 33)], "outer 3": [(22, 36)]}),
        ("stepped-reducer", {"frame R": [(66, 320)]}),
    ],
)
def test_tooth_counts_and_tip_diameters(name, expected, tmp_path):
    """The diameters are (z ± 2)·m."""
    _, solids = export(TRAINS[name](), tmp_path)
    for part, steps in expected.items():
        bottom, top = solids[part].bounds[:, 2]
        for height, (teeth, tip) in zip((bottom + 1, top - 1), steps, strict=False):
            found = measure(section(solids[part], height), internal=teeth > 60)
            assert found == (teeth, pytest.approx(tip, abs=0.021))


@pytest.mark.parametrize("kind", ["spur", "helical", "herringbone"])
@pytest.mark.parametrize("mate", [47, -60])
def test_flanks_lie_within_five_thousandths_of_a_module(kind, mate, tmp_path):
    helix = 0 if kind == "spur" else 30
    train = made(pair(30, mate, kind, helix_angle=helix), module=2, face_width=4)
    _, solids = export(train, tmp_path)
    for height in (0.23, 1.111, 1.9, 3.37):
        for part, teeth in (("a", 30), ("b", mate)):
            shape = section(solids[part], height)
            assert flank_error(shape, abs(teeth), 2, helix, BACKLASH / 2, teeth < 0) < 0.005 * 2


@pytest.mark.parametrize(("hand", "sense"), [("right", 1), ("left", -1)])
def test_a_right_hand_turns_anticlockwise_as_it_rises(hand, sense, tmp_path):
    _, solids = export(made(pair(kind="helical", helix_angle=20, hand=hand)), tmp_path)
    lower, upper = section(solids["a"], 1), section(solids["a"], 3)
    radius = 20 / math.cos(math.radians(20)) / 2
    twist = sense * 2 * math.tan(math.radians(20)) / radius
    centre = tuple(solids["a"].center_mass[:2])
    twisted = affinity.rotate(lower, twist, origin=centre, use_radians=True)
    assert twisted.hausdorff_distance(upper) < 0.01


def test_each_mesh_of_a_planet_gets_its_own_backlash(tmp_path):
    train = made("2kh", meshes={"S-P": {"backlash": 0.3}, "P-R": {"backlash": 0.08}})
    _, solids = export(train, tmp_path)
    sun, planet, ring = (section(solids[name], 3) for name in ("sun", "planet 1", "ring"))
    assert flank_gap(planet, sun) == pytest.approx(0.15 * COS_20, abs=0.008)
    assert flank_gap(planet, ring) == pytest.approx(0.04 * COS_20, abs=0.008)


def test_pins_fit_the_bores(tmp_path):
    _, solids = export(TRAINS["2kh"](), tmp_path, clearance="0.25 mm")
    pins = section(solids["carrier"], 3).geoms
    assert [math.hypot(*pin.centroid.coords[0]) for pin in pins] == pytest.approx([63] * 3)
    assert [pin.area for pin in pins] == pytest.approx([math.pi * 4.75**2] * 3, rel=2e-3)
    planet = section(solids["planet 1"], 3)
    assert min(planet.distance(pin) for pin in pins) == pytest.approx(0.25, abs=0.005)


def test_a_bore_is_nowhere_narrower_than_its_shaft(tmp_path):
    result, solids = export(made(pair(bore=200), module=45), tmp_path)
    bore = section(solids["a"], 3).interiors[0]
    assert bore.distance(bore.centroid) == pytest.approx(100, abs=1e-3)
    assert "No `bore` is given for B, so there is no hole for a shaft." in result.notes


def test_racks_roll_on_both_sides_of_a_helical_pinion(tmp_path):
    train = made(GRIPPER, gears={"P": {"helix_angle": 15}})
    _, solids = export(train, tmp_path, rack_length=50)
    pitch = math.pi / math.cos(math.radians(15))
    assert np.ptp(section(solids["left"], 3).bounds[::2]) == pytest.approx(16 * pitch)
    pressure = math.atan(math.tan(math.radians(20)) / math.cos(math.radians(15)))
    for height, teeth_rolled in ((0.4, 0), (5.1, 2.3)):
        pinion = section(solids["pinion"], height)
        pinion = affinity.rotate(pinion, 360 * teeth_rolled / 21, origin=(0, 0))
        for rack, sense in (("left", 1), ("right", -1)):
            moved = affinity.translate(section(solids[rack], height), sense * teeth_rolled * pitch)
            gap = BACKLASH / 2 * math.cos(pressure)
            assert pinion.distance(moved) == pytest.approx(gap, abs=0.005)


def test_stepped_planets_that_cannot_be_alike_each_get_their_own_phase(tmp_path):
    """(27·24 + 78·27)/(4·gcd(27, 24)) is not whole, but each step alone can be put in."""
    table = {
        "links": {"sun": {}, "arm": {}, "planet": {"on": "arm", "count": 4, "clocked": True}},
        "gears": {
            "S": {"link": "sun", "teeth": 27},
            "P1": {"link": "planet", "teeth": 27},
            "P2": {"link": "planet", "teeth": 24},
            "R": {"link": "frame", "teeth": -78},
        },
        "meshes": {"a": ["S", "P1"], "b": ["P2", "R"]},
    }
    result, solids = export(made(table), tmp_path)
    assert any("copies of planet differ" in note for note in result.notes)
    centres = [solids[f"planet {copy}"].center_mass[:2] @ [1, 1j] for copy in (1, 2, 3, 4)]
    assert centres == pytest.approx([27j, -27, -27j, 27], abs=1e-3)
    for copy in (1, 2, 3, 4):
        for mate, height in (("sun", 3), ("frame R", 9)):
            gap = flank_gap(
                section(solids[f"planet {copy}"], height), section(solids[mate], height)
            )
            assert gap == pytest.approx(BACKLASH / 2 * COS_20, abs=0.01)


def test_stages_are_joined_into_one_machine(tmp_path):
    result = gearnet.export(made("two-stage"), tmp_path / "a.stl")
    gears = {part.name: part.gears for part in result.parts}
    assert (gears["middle"], gears["frame R_1 R_2"]) == (("S_2",), ("R_1", "R_2"))
    assert not any("slid together" in note for note in result.notes)
    loose = gearnet.export(made("two-stage"), tmp_path / "a.stl", loose=True)
    assert len(loose.parts) == len(result.parts) + 2


def test_parts_that_trap_each_other_are_named(tmp_path):
    result = gearnet.export(made("simpson"), tmp_path / "a.stl")
    assert any("slid together: sun with output" in note for note in result.notes)


def test_gears_that_are_out_of_mesh_stand_clear(tmp_path):
    train = made("sliding-mesh")
    _, solids = export(train, tmp_path, case=next(iter(train.cases)))
    for height in heights(solids):
        for first, second in combinations(solids.values(), 2):
            assert not section(first, height).intersects(section(second, height))


def test_stl_whole_and_one_file_for_each_part(tmp_path):
    train = TRAINS["wolfrom"]()
    gearnet.export(train, tmp_path / "whole.stl")
    whole = trimesh.load(tmp_path / "whole.stl")
    result = gearnet.export(train, tmp_path / "w.stl", separate=True)
    names = ["sun", "planet_1", "planet_2", "planet_3", "frame_R1", "output", "carrier"]
    assert [path.name for path in result.files] == [f"w-{name}.stl" for name in names]
    parts = [trimesh.load(path) for path in result.files]
    assert whole.is_watertight and whole.body_count == 7
    assert all(part.is_watertight and part.bounds[0, 2] == 0 for part in parts)
    assert sum(part.volume for part in parts) == pytest.approx(whole.volume, rel=1e-5)
    assert section(parts[-1], 1).geom_type == "Polygon"  # the carrier lies on its plate
