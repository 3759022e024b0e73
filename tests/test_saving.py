"""Saving a changed train edits its text, and keeps the rest of what the user wrote."""

import codecs
import json
import os
import random
import re
import subprocess
import sys
import tomllib
import warnings
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import gearnet
from gearnet.files.encoding import decode
from gearnet.files.sources import bundled
from gearnet.files.syntax import parse, recognised

SEEDS = int(os.environ.get("GEARNET_SEEDS", 2))


def saved(text, flat, path):
    """The text after saving the train `flat` as a change of that text, and the warnings."""
    changed = replace(flat, _original=gearnet.loads(text)._original)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        gearnet.save(changed, path)
    assert gearnet.load(path) == flat
    return path.read_bytes().decode(), [str(each.message) for each in caught]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "links = ['a', 'b']\nmeshes.m = ['A', 'B']\ngears.A = { link = 'a', teeth = 20 } # 20\n"
            "[gears.B]  # ring\nlink = 'b'\nteeth = -60\ntip_diameter = 58\nmodule = 1",
            "links = ['a', 'b']\nmeshes.m = ['A', 'B']\ngears.A = { link = 'a', teeth = 20, "
            "shift = 0.25 } # 20\n[gears.B]  # ring\nlink = 'b'\nteeth = -70\nmodule = 1",
        ),
        (
            "gears:\n  A:\n    link: a # motor\n    teeth: 20\n  B: {link: b, teeth: 60}\n"
            "links: [a, b]\nmeshes: {m: [A, B]}",
            "gears:\n  A:\n    link: a # motor\n    teeth: 20\n    shift: 0.25\n"
            "  B: {link: b, teeth: 70}\nlinks: [a, b]\nmeshes: {m: [A, B]}",
        ),
        (
            '{"sets": {"1": {"kind": "stepped", "sun": 20, "planet": [30, 15], "ring": 65}}}',
            '{"sets": {"1": {"kind": "stepped", "sun": 20, "planet": [31, 15], "ring": 66}}}',
        ),
        (
            "[sets]\n1 = { sun = 24, ring = 102, count = 3 }  # keep me",
            "[sets]\n1 = { sun = 20, ring = 80, count = 4, planet = 30 }  # keep me",
        ),
        (
            "sets:\n  a:\n\tsun: 20  # a tab\n    ring: 80\n",
            "sets:\n  a:\n\tsun: 22  # a tab\n    ring: 80\n    count: 3\n",
        ),
        (
            "[sets]\n1 = { sun = 24, planet = 39, ring = -100 }",
            "[sets]\n1 = { sun = { teeth = 24, shift = 1 }, planet = 39, ring = -101 }",
        ),
        (
            'module = "12 DP"\n[sets]\n1 = { sun = "24", ring = 96 }\n',
            'module = "12 DP"\n[sets]\n1 = { sun = "24", ring = 96, planet = { bore = 4 } }\n',
        ),
        (
            "# all alike\nmodule = 2\n\n# one set\n[sets.1]\nsun = 24\nring = 96\n",
            "# all alike\nmodule = 3\n\n# one set\n[sets.1]\nsun = 24\nring = 96\n",
        ),
        (
            "[links]\na = {}  # in\n\n# wheels\n[gears]\nA = { link = 'a', teeth = 9 }\n",
            "[links]\na = {}  # in\nb = {}\n\n# wheels\n[gears]\nA = { link = 'a', teeth = 9 }\n"
            'B = { link = "b", teeth = 27 }\n\n[meshes]\nm = ["A", "B"]\n\n'
            '[clutches]\nbrake = ["b", "frame"]\n',
        ),
        (
            "links = ['a', 'b']\n[clutches]\nc = ['a', 'b']  # old\nd = ['a', 'frame']\n",
            "links = ['a', 'b']\n[clutches]\n# old\nd = ['a', 'frame']\n",
        ),
    ],
)
def test_changes_go_into_the_text_as_a_person_would_make_them(before, after, tmp_path):
    path = tmp_path / f"t.{recognised(before)}"
    assert saved(before, gearnet.loads(after), path) == (after, [])


MINE = """\
# Getriebe für die Tür
module = "2 mm"  # stock cutter
input = "sun_1"
output = "carrier_1"

[sets]
1 = { sun = 24, planet = 38, ring = 102, count = 3, links = { ring = "frame" } }  # bought
"""


@pytest.mark.parametrize(
    "line", ["check mine.toml --save new.toml", "design mine.toml --ratio 7 --shift -o new.toml"]
)
def test_the_commands_keep_the_comments_and_the_set(cli, line):
    Path("mine.toml").write_text(MINE, "utf-8")
    assert "warning" not in cli(line).err
    *before, entry = Path("new.toml").read_text("utf-8").splitlines()
    assert before == MINE.splitlines()[:-1]
    assert entry.endswith(', count = 3, links = { ring = "frame" } }  # bought')
    assert "shift" in entry
    assert gearnet.check("new.toml").ok


FORMS = {
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "byte order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian UTF-16": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "no last line end": lambda text: text.rstrip().encode(),
    "fenced": lambda text: f"```toml\n{text}```\n".encode(),
    "indented": lambda text: text.replace("\n1", "\n\t1").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_keeps_the_form_that_its_editor_gave_it(form, tmp_path):
    path = tmp_path / "t.toml"
    path.write_bytes(FORMS[form](MINE))
    gearnet.save(gearnet.load(path).with_teeth({"P_1": 39}), path)
    assert path.read_bytes() == FORMS[form](MINE.replace("38", "39"))
    gearnet.save(replace(gearnet.load(path), clutches={"c": ("sun_1", "frame")}), path)
    assert gearnet.load(path).clutches == {"c": ("sun_1", "frame")}
    assert "Getriebe für die Tür" in decode(path.read_bytes()).replace("\xa0", " ")


def test_a_file_in_a_code_page_is_saved_in_utf_8(tmp_path):
    path = tmp_path / "t.toml"
    path.write_bytes(MINE.encode("cp1252"))
    gearnet.save(gearnet.load(path, encoding="cp1252"), path)
    assert path.read_bytes() == MINE.encode()


def test_another_syntax_keeps_the_set_and_the_units(tmp_path):
    gearnet.save(gearnet.loads(MINE).with_teeth({"P_1": 39}), tmp_path / "t.json")
    assert json.loads((tmp_path / "t.json").read_text()) == tomllib.loads(MINE.replace("38", "39"))


def test_a_set_that_loses_a_gear_is_written_out_with_a_warning(tmp_path):
    train = gearnet.loads(MINE)
    document = json.loads(gearnet.dumps(train, "json"))
    del document["gears"]["R_1"], document["meshes"]["P-R_1"]
    text, remarks = saved(MINE, gearnet.build(**document), tmp_path / "t.toml")
    assert "# stock cutter" in text and "# bought" in text
    assert [remark.split(": ")[-1] for remark in remarks] == [
        "The parts of set 1 had to be written out to hold the change."
    ]


def test_a_change_under_a_yaml_anchor_leaves_its_aliases_as_they_were(tmp_path):
    text = "sets:  # two alike\n  a: &stage {sun: 20, planet: 30, ring: 80}\n  b: *stage\n"
    for gear in ("S_a", "S_b"):
        changed = gearnet.loads(text).with_teeth({gear: 21})
        new_text, remarks = saved(text, changed, tmp_path / "t.yaml")
        assert new_text.startswith("sets:  # two alike\n  a: &stage {") and not remarks


def test_a_text_that_cannot_be_edited_is_written_afresh_under_its_comments(tmp_path):
    text = "links: [a]  # one\ngears:\n  '#1': &g {link: a, teeth: 20}  # two\n  B: *g\n"
    without_the_anchor = gearnet.build(links=["a"], gears={"B": {"link": "a", "teeth": 20}})
    new_text, (remark,) = saved(text, without_the_anchor, tmp_path / "t.yaml")
    assert new_text.startswith("# one\n# two\nformat: 1\n")
    assert "written afresh" in remark


def test_json_is_recognised_behind_a_block_comment():
    assert gearnet.loads('/* mine */ {"links": ["a"]}').dof == 1


def test_solving_imports_nothing_that_only_saving_needs():
    code = "import sys, gearnet.cli; gearnet.cli.run(['solve', 'simpson']); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8").split()
    assert "gearnet.files.sets" in modules
    assert not {"tomlkit", "gearnet.files.rewriting", "gearnet.files.places"} & {*modules}


# Random changes. Each is made to the train written out in full, where nothing is inherited.


def in_full(train):
    document = {"gears": {}, "meshes": {}} | json.loads(gearnet.dumps(train, "json"))
    for name, mesh in document["meshes"].items():
        if isinstance(mesh, list):
            document["meshes"][name] = {"gears": mesh}
    for section, keys in [
        ("gears", ["module", "pressure_angle", "face_width"]),
        ("meshes", ["efficiency", "backlash"]),
    ]:
        for key in document.keys() & keys:
            value = document.pop(key)
            for part in document[section].values():
                if key != "module" or "pitch" not in part:
                    part.setdefault(key, value)
    return document


VALUES = {
    "gears": {
        "shift": [0.25, "-1/3"],
        "bore": [5],
        "tip_diameter": [58.5],
        "module": [1.25, 3],
        "face_width": [7],
        "helix_angle": [15],
        "hand": ["left"],
        "tooth_form": ["unknown"],
        "assumed": [True],
        "search": ["18:30"],
    },
    "meshes": {"centre_distance": [44.8], "efficiency": [0.9, "typical"], "backlash": [0.1]},
    "links": {"count": [1, 2, 5], "clocked": [True], "inertia": [0.002]},
}


def change_a_key(rng, document):
    section = rng.choice(["gears", "gears", "meshes", "links"])
    key = rng.choice(list(VALUES[section]))
    value = rng.choice([*VALUES[section][key], None])
    parts = list(document[section].values())
    for part in rng.choice([parts, [rng.choice(parts)], [rng.choice(parts)]]):
        part[key] = value


def change_teeth(rng, document):
    gear = rng.choice(list(document["gears"].values()))
    if "teeth" in gear:
        gear["teeth"] += rng.choice([-1, 1, 2])


def place_planets(rng, document):
    link = rng.choice(list(document["links"].values()))
    link["angles"] = [7 * copy for copy in range(link.get("count") or 1)]


def add_a_gear(rng, document):
    name = rng.choice(["extra", "new gear", "Żółć", "yes", "7.5", 'a"b: #c'])
    mate = rng.choice(list(document["gears"]))
    document["links"][name] = {}
    document["gears"][name] = {"link": name, "teeth": 19}
    document["meshes"][name] = {"gears": [mate, name]}


def add_a_joint(rng, document):
    section = rng.choice(["clutches", "couplings", "freewheels"])
    pair = [rng.choice(list(document["links"])), "frame"]
    document.setdefault(section, {})[f"new {section}"] = pair


def change_a_case(rng, document):
    cases = document.setdefault("cases", {})
    case = cases.setdefault(rng.choice([*cases, "new"]), {})
    link = rng.choice(list(document["links"]))
    key = rng.choice(["speeds", "torques", "powers", "hold", "engage", "input"])
    if key in case and rng.random() < 0.4:
        del case[key]
    elif key == "input":
        case[key] = link
    elif key in ("hold", "engage"):
        case[key] = case.get(key, [])[1:] + ([link] if key == "hold" else [])
    else:
        case.setdefault(key, {})[link] = 12.5


def change_the_top(rng, document):
    link, gear = rng.choice(list(document["links"])), rng.choice(list(document["gears"]))
    choices = {"name": "A: 'new' name", "source": None, "shorten_tips": True, "output": link}
    choices |= {"default_case": None, "motors": [link], "layout": {"order": [gear]}}
    key = rng.choice(list(choices))
    document[key] = choices[key]


def move_a_gear(rng, document):
    rng.choice(list(document["gears"].values()))["link"] = rng.choice([*document["links"], "frame"])


def remove_a_part(rng, document):
    sections = [key for key in ("gears", "meshes", "clutches", "cases") if document.get(key)]
    section = rng.choice(sections)
    name = rng.choice(list(document[section]))
    del document[section][name]
    if section == "gears":
        meshes = document["meshes"].items()
        document["meshes"] = {key: mesh for key, mesh in meshes if name not in mesh["gears"]}


ADDING = [
    *[change_a_key] * 5,
    change_teeth,
    place_planets,
    add_a_gear,
    add_a_joint,
    change_a_case,
    change_the_top,
]


def changed_at_random(rng, train, changes):
    document = in_full(train)
    for _ in range(rng.choice([1, 2, 6])):
        trial = json.loads(json.dumps(document))
        try:
            rng.choice(changes)(rng, trial)
            train, document = gearnet.build(**trial), trial
        except (gearnet.InputError, IndexError):
            continue  # that is no train
    return train


def toml_value(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{k}"={toml_value(v)}' for k, v in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def toml_with_headers(table, path=()):
    lines = [f'"{k}" = {toml_value(v)}' for k, v in table.items() if not isinstance(v, dict)]
    if path and (lines or not table):
        lines.insert(0, f"[{'.'.join(map(json.dumps, path))}]")
    for key, value in table.items():
        if isinstance(value, dict):
            lines.append(toml_with_headers(value, (*path, key)))
    return "\n".join(lines)


def toml_with_dots(table, path=""):
    lines = []
    for key, value in table.items():
        if isinstance(value, dict) and value:
            lines.append(toml_with_dots(value, f'{path}"{key}".'))
        else:
            lines.append(f'{path}"{key}" = {toml_value(value)}')
    return "\n".join(lines)


STYLES = {
    "as bundled.toml": None,
    "headers.toml": toml_with_headers,
    "dots.toml": toml_with_dots,
    "indented.json": lambda document: json.dumps(document, indent=2),
    "one line.json": json.dumps,
    "blocks.yaml": lambda document: yaml.safe_dump(document, sort_keys=False, width=999),
    "brackets.yaml": lambda document: yaml.safe_dump(document, default_flow_style=None, width=999),
}


def commented(name, style):
    """An example with a numbered comment above each line, and another at its end."""
    text = bundled()[name].read_text("utf-8")
    if STYLES[style]:
        text = STYLES[style](tomllib.loads(text))
    sign = "//" if style.endswith("json") else "#"
    lines = []
    for number, line in enumerate(text.splitlines()):
        lines += [f"{sign} above {number},", f"{line}  {sign} beside {number},"]
    return "\n".join(lines) + "\n"


def comments(text):
    return sorted(re.findall(r"(?:above|beside) \d+,", text))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", gearnet.examples())
def test_random_changes_load_back_equal_and_keep_comments_and_sets(name, tmp_path):
    train = gearnet.load(name)
    has_sets = "sets" in tomllib.loads(bundled()[name].read_text("utf-8"))
    for style in random.Random(name).sample(list(STYLES), min(SEEDS + 1, len(STYLES))):
        text, path = commented(name, style), tmp_path / style
        assert saved(text, train, path)[0] == text
        for seed in range(SEEDS):
            rng = random.Random(f"{name} {style} {seed}")
            changes = ADDING if seed % 2 else [*ADDING, *[move_a_gear, remove_a_part] * 3]
            changed = changed_at_random(rng, train, changes)
            new_text, remarks = saved(text, changed, path)
            assert not [remark for remark in remarks if "afresh" in remark], (style, seed)
            if changes is ADDING:
                assert not [remark for remark in remarks if "written out" in remark], (style, seed)
                assert ("sets" in parse(new_text)[0]) == has_sets
            assert comments(new_text) == comments(text), (style, seed)


AWKWARD = {
    "spellings.toml": '''\
# beside 0,
Name = """two
lines # not a comment
[fake]"""   # beside 1,
"Diametral Pitch" = '12'
Links = [
  "a",  # beside 2,
  'b',
  # beside 3,
]
[GEARS.A] # beside 4,
LINK='A'
teeth=2_0
shift = −0.1
[meshes]
m.gears = [ "a" , "B" ]
m.Center-Distance = "3.5 in" # beside 5,
[GEARS.B]
link='b'
teeth=0x3c
# beside 6,
[cases.one.speeds]
a = "10 rad/s"
[cases.two]
hold = "b, a"
torques = {a = "5 kW"}
# beside 7,
''',
    "tables.toml": """\
layout.order = ["a", "b"] # beside 0,
[sets.a] # beside 1,
kind = "stepped"
sun = 20
ring = 65
# beside 2,
[[sets.a.planet]]
teeth = 30 # beside 3,
[[sets.a.planet]]
teeth = 15
[sets.a.links]
sun = "in"
# beside 4,
[sets.b]
ring = 80
links.sun = "carrier_a" # beside 5,
links.ring = "ground"
[sets.b.sun]
teeth = 20 # beside 6,
""",
    "comments.json": """\
// beside 0,
{"sets": {"a": {"kind":"differential", /* beside 1, */ "links": {}, },
 "w": {"Kind":"wolfrom","sun":18,"planet":27,"ring":[72,-75],
       "basic efficiency":null, "diametral_pitch": 12}, // beside 2,
 "m": {"kind":"meshed","sun":18,"ring":72,"basic_efficiency":0.97,"helix_angle":10,"hand":"right"}
}, "clutches": null, "links": [] } // beside 3,
""",
    "anchors.yaml": """\
sets:
\ta: &s   # beside 0,
\t\tsun: 20
\t\tring: 80 # beside 1,
\t\tlinks:
\t\t\tring: frame
\tb: *s
\tc:
\t\t<<: *s
\t\tcount: 3 # beside 2,
""",
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", AWKWARD)
def test_random_changes_go_into_awkward_texts(name, tmp_path):
    text = AWKWARD[name]
    for seed in range(10 * SEEDS):
        changed = changed_at_random(random.Random(seed), gearnet.loads(text), ADDING)
        new_text, remarks = saved(text, changed, tmp_path / name)
        assert not remarks, seed
        assert comments(new_text) == comments(text), seed
