"""Saving a changed train edits its text, and keeps the rest of what the user wrote."""

import codecs
import io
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
from gearnet.files.sources import bundled

SEEDS = int(os.environ.get("GEARNET_SEEDS", 2))


def saved(text, flat, path):
    """The text after saving the train `flat` as a change of that text, and the warnings."""
    changed = replace(flat, _original=gearnet.loads(text)._original)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        gearnet.save(changed, path)
    assert gearnet.load(path) == flat
    return path.read_bytes().decode(), [str(each.message) for each in caught]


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
        "teeth": [17, 23, 41],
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


ADDING = [*[change_a_key] * 5, place_planets, add_a_gear, add_a_joint, change_a_case, change_the_top]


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
    has_sets = "[sets]" in bundled()[name].read_text("utf-8")
    for style in STYLES:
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
                assert ("sets" in gearnet.files.syntax.parse(new_text)[0]) == has_sets
            assert comments(new_text) == comments(text), (style, seed)


