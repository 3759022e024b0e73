"""What `export` refuses, what it leaves out, and how it treats names and files."""

import itertools
import json
import sys
from pathlib import Path

import ezdxf
import jsonschema
import mujoco
import pytest
import rumoca
from cad import flank_gap, made, measure, pair, read_3mf, section

import gearnet

ROOT = Path(__file__).parents[1]
UNSPACED = "--set S=25,P=37,R=99"


@pytest.mark.parametrize(
    ("train", "options", "code", "words"),
    [
        (gearnet.build(**pair()), "-o a.dxf", 2, "no `module` is given for A and B"),
        (gearnet.build(**pair(), module=1), "-o a.stl", 2, "no `face_width` is given for A and B"),
        (made(pair(kind="helical")), "-o a.3mf", 2, "no `helix_angle` is given"),
        (made(pair(bore=17.5)), "-o a.stl --force", 2, "17.5 mm, cuts into the roots"),
        (made(pair(bore=17.499)), "-o a.stl", 2, "cuts into the roots"),
        (made("wolfrom", gears={"P1": {"bore": 22}}), "-o a.stl", 2, "gear P2: the bore that"),
        (made("2kh"), f"{UNSPACED} -o a.3mf", 1, "fails `check` on spacing"),
        (made("2kh"), f"{UNSPACED} -o a.dxf", 1, "--force"),
        (made("2kh", gears={g: {"shift": 0} for g in "SPR"}), "--set R=105 -o a.stl", 1, "coaxial"),
        (made("differential"), "-o a.stl", 1, "bevel teeth cannot be generated (P, L and R)"),
        (made("2kh"), "-o a.step", 2, 'cannot write ".step" files'),
        (made("2kh"), "-o a.stl --kerf 0.1", 2, "--kerf has no meaning in STL"),
        (made("2kh"), "-o a.dxf --kerf=-1", 2, "kerf: -1 is out of range"),
        (made("2kh"), "-o a.stl --clearance 40", 2, "leaves nothing of the pins"),
        (made("2kh"), "-o missing/a.stl", 2, "does not exist"),
        (made(pair(second=30_000)), "-o a.stl", 2, "past the limit"),
        (made(pair(helix_angle=30), face_width=9000), "-o a.stl", 2, "triangles, past the limit"),
        (made(pair(), backlash=1.6), "-o a.stl", 1, "come to a point"),
    ],
)
def test_refusals_write_nothing(train, options, code, words, cli, tmp_path):
    gearnet.save(train, "train.toml")
    run = cli(f"export train.toml {options}")
    assert words in run.err
    assert (run.code, [path.name for path in tmp_path.iterdir()]) == (code, ["train.toml"])


@pytest.mark.parametrize(("teeth", "rule"), [(UNSPACED, "spacing"), ("--set R=120", "coaxial")])
def test_force_writes_the_gears_and_names_the_rule(teeth, rule, cli):
    gearnet.save(made("2kh"), "train.toml")
    run = cli(f"export train.toml {teeth} --force -o a.3mf")
    assert f"The rule {rule} fails" in run.out
    assert {"sun", "planet 3", "ring"} <= read_3mf("a.3mf").keys()


def test_shifts_that_make_a_set_coaxial_are_used_and_stated(tmp_path):
    result = gearnet.export(made("2kh"), tmp_path / "a.3mf", teeth={"P": 38})
    assert any("only with profile shifts" in note for note in result.notes)
    solids = read_3mf(tmp_path / "a.3mf")
    sun, planet, ring = (section(solids[name], 3) for name in ("sun", "planet 1", "ring"))
    assert 0.04 < flank_gap(planet, sun) < 0.055 and 0.04 < flank_gap(planet, ring) < 0.055


def test_other_kinds_are_named_and_left_out(cli):
    gearnet.save(made("worm-rack"), "train.toml")
    data = cli("export train.toml -o a.3mf --json").data
    jsonschema.validate(data, json.loads((ROOT / "schemas/export.schema.json").read_text("utf-8")))
    assert data["left_out"] == dict.fromkeys(["gear W", "gear G"], "worm teeth cannot be generated")
    solids = read_3mf("a.3mf")
    assert list(solids) == ["wheel", "table"]
    assert measure(section(solids["wheel"], 1)) == (18, pytest.approx(40))


def test_a_carrier_whose_orbit_is_unknown_is_left_out(tmp_path):
    result = gearnet.export(made("torque-sensing"), tmp_path / "a.stl")
    assert result.left_out["carrier cage"] == "no mesh fixes the orbit of its planets"


def test_without_the_extra_it_says_what_to_install(cli, monkeypatch):
    for library in ("manifold3d", "ezdxf"):
        monkeypatch.setitem(sys.modules, library, None)
    gearnet.save(made("2kh"), "train.toml")
    needs = {"dxf": "ezdxf manifold3d", "stl": "manifold3d", "3mf": "manifold3d"}
    for suffix, libraries in needs.items():
        run = cli(f"export train.toml -o a.{suffix}")
        assert run.code == 2 and run.err.endswith(f"pip install {libraries}\n")
    assert "plain cylinders" in cli("export train.toml -o a.xml").out
    model = mujoco.MjModel.from_xml_path("a.xml")
    assert (model.nmesh, model.njnt) == (0, 6)


NAMES = ["../up", "up", "UP", "world", "0", 'a<b>&"c"', "słońce\\", "太陽", "月", "end"]


@pytest.fixture
def awkward():
    """A row of gears, each of which has the same awkward name as its link."""
    meshes = {f"{first} */": [first, second] for first, second in itertools.pairwise(NAMES)}
    return gearnet.build(
        name='"; <x> %s',
        module=1,
        face_width=3,
        input=NAMES[0],
        links={name: {} for name in NAMES},
        gears={name: {"link": name, "teeth": 18} for name in NAMES},
        meshes=meshes,
    )


def test_names_stay_text_or_become_distinct_identifiers(awkward, tmp_path):
    for suffix in ("3mf", "dxf", "xml", "urdf", "mo"):
        result = gearnet.export(awkward, tmp_path / f"end.{suffix}")
        assert len({part.name for part in result.parts}) == len(NAMES)
    assert list(read_3mf(tmp_path / "end.3mf")) == NAMES
    drawing = ezdxf.readfile(tmp_path / "end.dxf")
    assert not drawing.audit().has_errors
    assert len({entity.dxf.layer.lower() for entity in drawing.modelspace()} - {"0"}) == len(NAMES)
    model = mujoco.MjModel.from_xml_path(str(tmp_path / "end.xml"))
    assert [model.joint(index).name for index in range(model.njnt)] == NAMES
    assert mujoco.MjModel.from_xml_path(str(tmp_path / "end.urdf")).njnt == len(NAMES)
    run = rumoca.Session().load(tmp_path / "end.mo").simulate(0.1)
    assert run["w_end"][-1] == pytest.approx(-run["w_up"][-1])


def test_separate_files_stay_in_the_folder(awkward, tmp_path):
    (tmp_path / "parts").mkdir()
    gearnet.export(awkward, tmp_path / "parts/a.stl", separate=True)
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {path.parent.name for path in files} == {"parts"}
    assert len({path.name.lower() for path in files}) == len(NAMES)


def test_separate_files_are_written_all_or_none(tmp_path):
    (tmp_path / "a-b.stl").mkdir()
    with pytest.raises(gearnet.InputError, match="not an ordinary file"):
        gearnet.export(made(pair()), tmp_path / "a.stl", separate=True)
    assert [path.name for path in tmp_path.iterdir()] == ["a-b.stl"]
