"""The note on guessed tooth counts says only what is true."""

from dataclasses import replace

import pytest

import gearnet

INDEPENDENT = "Shaft speeds and torques do not depend on them"


def note(result):
    (found,) = [each for each in result.notes if each.startswith("Tooth counts were assumed")]
    return found


def guessing(train, gear):
    gears = {name: part.model_copy(update={"assumed": False}) for name, part in train.gears.items()}
    gears[gear] = gears[gear].model_copy(update={"assumed": True})
    return replace(train, gears=gears)


def shaft_speeds(train, case):
    try:
        speeds = gearnet.solve(train, case=case).speeds
    except gearnet.TrainError:
        return None
    return {link: speeds[link] for link in speeds if link not in train.mechanism.planets}


def test_a_guess_in_a_ratio_is_not_called_harmless():
    train = gearnet.build(
        links=["a", "b"],
        gears={"A": {"link": "a", "teeth": 20, "assumed": True}, "B": {"link": "b", "teeth": 60}},
        meshes={"A-B": ["A", "B"]},
    )
    assert note(gearnet.solve(train, input="a", output="b")) == (
        "Tooth counts were assumed: A = 20. Speeds, torques and geometry may all depend on them."
    )


@pytest.mark.parametrize("name", gearnet.examples())
def test_a_count_that_is_called_harmless_changes_no_shaft_speed(name):
    train = gearnet.load(name)
    for gear, part in train.gears.items():
        if part.teeth and INDEPENDENT in note(guessing(train, gear)):
            other = train.with_teeth({gear: part.teeth + 1})
            for case in train.cases:
                assert shaft_speeds(other, case) == shaft_speeds(train, case), (gear, case)


@pytest.mark.parametrize(
    "entry",
    [
        {"sun": 20, "ring": 80},
        {"sun": 20, "ring": 80, "count": 3, "links": {"carrier": "frame"}},
        {"kind": "meshed", "sun": 20, "ring": 80},
        {"kind": "ravigneaux", "sun": [20, 30], "ring": 80},
        {"kind": "differential", "side": 16},
    ],
)
def test_a_guessed_idling_planet_is_harmless(entry):
    assert INDEPENDENT in note(gearnet.build(sets={"x": entry}))


def test_a_planet_that_is_driven_or_braked_is_no_idler():
    sets = {"x": {"sun": 20, "ring": 80, "links": {"ring": "frame"}}}
    train = gearnet.build(sets=sets)
    for verb in (gearnet.solve, gearnet.formula):
        assert INDEPENDENT in note(verb(train, input="sun_x", output="carrier_x"))
        assert INDEPENDENT not in note(verb(train, input="planet_x", output="carrier_x"))
    braked = gearnet.build(sets=sets, clutches={"brake": ["planet_x", "carrier_x"]})
    assert INDEPENDENT not in note(braked)


def test_guessed_side_gears_matter_only_by_being_equal():
    train = gearnet.build(sets={"x": {"kind": "differential"}})
    assert "hold as long as L_x equals R_x" in note(train)
    assert "may all depend" in note(train.with_teeth({"L_x": 16}))
