"""An error in a train file carries the path of the key at fault, as the file spells it."""

import json
import pickle
import tomllib

import pytest

import gearnet
from gearnet.files.sources import bundled

SET = {"sun": 20, "ring": 80}
PAIR = {
    "links": ["a", "b"],
    "gears": {"A": {"link": "a", "teeth": 20}, "B": {"link": "b", "teeth": 60}},
}


def error_of(document):
    with pytest.raises(gearnet.InputError) as caught:
        gearnet.loads(json.dumps(document))
    return caught.value


@pytest.mark.parametrize(
    ("document", "keys"),
    [
        (PAIR | {"meshes": {"m": ["A", "X"]}}, ("meshes", "m", 1)),
        (PAIR | {"meshes": {"m": {"gears": ["X", "B"]}}}, ("meshes", "m", "gears", 0)),
        (
            PAIR | {"Meshes": {"a.b": {"gears": ["A", "B"], "Center-Distance": "far"}}},
            ("Meshes", "a.b", "Center-Distance"),
        ),
        (PAIR | {"gears": {"A": {"teeth": 20}}}, ("gears", "A")),
        (PAIR | {"clutches": {"c": ["a", "x"]}}, ("clutches", "c", 1)),
        (PAIR | {"cases": {"1": {"hold": ["a", "x"]}}}, ("cases", "1", "hold", 1)),
        (PAIR | {"cases": {"1": {"speeds": {"A": "fast"}}}}, ("cases", "1", "speeds", "A")),
        (PAIR | {"input": "x"}, ("input",)),
        (PAIR | {"diametral_pitch": 0}, ("diametral_pitch",)),
        ({"sets": {"x": SET | {"sun": {"teeth": 20, "shfit": 1}}}}, ("sets", "x", "sun", "shfit")),
        ({"sets": {"x": SET | {"sun": [20, {"bore": -1}]}}}, ("sets", "x", "sun", 1, "bore")),
        ({"sets": {"x": SET | {"sun": {"shift": 1}}}}, ("sets", "x", "sun")),
        ({"sets": {"x": SET | {"links": {"arm": "a"}}}}, ("sets", "x", "links", "arm")),
        ({"sets": {"x": SET | {"meshes": {"S-R": {}}}}}, ("sets", "x", "meshes", "S-R")),
        ({"sets": {"x": SET | {"on": "nowhere"}}}, ("sets", "x", "on")),
        ({"sets": {"x": SET | {"count": 3, "angles": [0, 90]}}}, ("sets", "x", "angles")),
        ({"name": "No links"}, ()),
    ],
)
def test_the_path_leads_to_the_key_as_it_is_written(document, keys):
    assert error_of(document).keys == keys


def leaves(value, keys=()):
    if not isinstance(value, dict | list):
        yield keys
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(item, (*keys, key))


@pytest.mark.parametrize("name", ["2kh", "simpson", "geared-neutral", "three-speed-hub", "zf-8hp"])
def test_any_value_that_is_spoiled_gets_the_blame(name):
    text = bundled()[name].read_text("utf-8")
    for keys in leaves(tomllib.loads(text)):
        if keys[0] in ("name", "source") or (keys[0] == "sets" and "links" in keys):
            continue  # any text will do there
        table = document = tomllib.loads(text)
        for key in keys[:-1]:
            table = table[key]
        table[keys[-1]] = "nonsense"
        assert error_of(document).keys == keys


def test_the_place_survives_loading_from_a_file_and_pickling(tmp_path):
    path = tmp_path / "t.toml"
    for text, keys, line in [("module = 0", ("module",), None), ("\nmodule = = 2", (), 2)]:
        path.write_text(text)
        with pytest.raises(gearnet.InputError) as caught:
            gearnet.load(path)
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (copy.keys, copy.line, str(copy)) == (keys, line, str(caught.value))
