"""A set can give keys for one of its gears, links or meshes."""

import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

import gearnet

SHORT = """
module = 2

[sets.x]
kind = "stepped"
sun = { teeth = 18, shift = 0.2, link = "motor" }
planet = [30, { teeth = 15, module = 3, face_width = 9 }]
ring = { teeth = -47, module = 3 }
count = 3
face_width = 12
links = { planet = { mass = 0.4 }, carrier = { name = "arm", inertia = 0.1 }, ring = "frame" }
meshes = { Pb-R = { backlash = 0.05 } }
"""
IN_FULL = """
[links]
motor = {}
arm = { inertia = 0.1 }
planet_x = { on = "arm", count = 3, mass = 0.4 }

[gears]
S_x = { link = "motor", teeth = 18, module = 2, face_width = 12, shift = 0.2 }
Pa_x = { link = "planet_x", teeth = 30, module = 2, face_width = 12 }
Pb_x = { link = "planet_x", teeth = 15, module = 3, face_width = 9 }
R_x = { link = "frame", teeth = 47, internal = true, module = 3, face_width = 12 }

[meshes]
S-Pa_x = ["S_x", "Pa_x"]
Pb-R_x = { gears = ["Pb_x", "R_x"], backlash = 0.05 }
"""


def test_the_tables_of_a_set_are_short_for_the_parts_in_full():
    assert gearnet.loads(SHORT) == gearnet.loads(IN_FULL)


def test_the_schema_knows_the_tables():
    schema = json.loads(
        (Path(__file__).parents[1] / "schemas/train.schema.json").read_text("utf-8")
    )
    jsonschema.validate(tomllib.loads(SHORT), schema)
    for key in ("shift", "mass", "backlash"):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(tomllib.loads(SHORT.replace(key, "unknown")), schema)


def test_a_table_without_teeth_leaves_them_to_be_guessed():
    planet = gearnet.build(sets={"x": {"sun": 20, "planet": {"bore": 5}, "ring": 80}}).gears["P_x"]
    assert (planet.teeth, planet.assumed, planet.bore) == (30, True, 5)  # (80 − 20)/2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sun": {"shift": 1}}, "the sun has no `teeth`; add them"),
        ({"sun": {"teeth": -20}}, "the rings of a set are internal"),
        ({"sun": {"teeth": 20, "link": "a"}, "links": {"sun": "b"}}, "two links are named"),
        ({"links": {"ring": {"name": "frame", "mass": 1}}}, '"frame" is made elsewhere'),
        ({"meshes": {"S-R": {"backlash": 1}}}, "S-P"),
    ],
)
def test_a_wrong_table_is_explained(keys, message):
    with pytest.raises(gearnet.InputError, match=message):
        gearnet.build(sets={"x": {"sun": 20, "ring": 80} | keys})
