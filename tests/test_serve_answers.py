"""What the workbench's workers answer, without a server or a browser."""

import io
import shlex
import zipfile
from base64 import b64decode
from html import unescape
from pathlib import Path

import pytest
from workbench import example

import gearnet
from gearnet.serving import jobs
from gearnet.serving.panels import PANELS
from gearnet.serving.question import Question


def ask(job="show", **question):
    messages = jobs.answer(Question(job=job, **question))
    return {key: value for message in messages for key, value in message.items()}


def ask_example(name, **question):
    return ask(text=example(name), name=name, **question)


def arranged(input, output, hold=(), engage=()):
    return {"arrangement": {"input": input, "output": output, "hold": hold, "engage": engage}}


def run(cli, command):
    return cli(shlex.join(shlex.split(command)[1:]))


# Each fault is made by one replacement in an example. Its line is that of the replacement.
FAULTS = [
    ("2kh", "teeth = 39", "teeth = "),
    ("2kh", "teeth = 39", 'teeth = "many"'),
    ("2kh", "teeth = 39", "teth = 39"),
    ("2kh", "teeth = 39", "TEETH = 0"),
    ("2kh", 'link = "planet", ', ""),
    ("2kh", 'link = "planet"', 'link = "plnaet"'),
    ("2kh", 'on = "carrier"', 'on = "carier"'),
    ("2kh", 'on = "carrier"', 'on = "planet"'),
    ("2kh", '["P", "R"]', '["P", "Q"]'),
    ("2kh", '["P", "R"]', '["P", "P"]'),
    ("2kh", '["P", "R"]', '{ gears = ["P", "R"], carrier = "sun" }'),
    ("2kh", "module = 2", "module = 0"),
    ("2kh", "module = 2", "modul = 2"),
    ("2kh", "[meshes]", "[mseshes]"),
    ("2kh", 'output = "carrier"', 'output = "carier"'),
    ("2kh", 'output = "carrier"', 'output = "frame"'),
    ("2kh", 'hold = ["ring"]', 'hold = ["rnig"]'),
    ("2kh", 'hold = ["ring"]', 'hold = ["ring"'),
    ("2kh", 'hold = ["ring"]', 'speeds = { sun = "fast" }'),
    ("2kh", "ring = {}", "sun = {}"),
    ("zf-8hp", 'input = "input"\no', 'input = "inptu"\no'),
    ("zf-8hp", 'default_case = "1"', 'default_case = "9"'),
    ("zf-8hp", "sun = 69, ring = 111", "sun = 69, ring = 11"),
    ("zf-8hp", '["c3", "output"]', '["c3", "c3"]'),
    ("zf-8hp", '["C", "D", "E"]', '["C", "D", "F"]'),
    ("geared-neutral", "cvt = 0.5", "cvt = 5"),
    ("geared-neutral", '["engine", "sun"]', '["engine", "planet"]'),
    ("three-speed-hub", '["cage", "shell"]', '["cage", "shel"]'),
]


@pytest.mark.parametrize(("name", "right", "wrong"), FAULTS)
def test_an_error_has_its_line(name, right, wrong):
    text = example(name)
    line = text[: text.index(right)].count("\n") + 1
    error = ask(text=text.replace(right, wrong, 1))["error"]
    assert error["line"] == line, error["message"]


@pytest.mark.parametrize("syntax", ["json", "yaml"])
@pytest.mark.parametrize(("right", "wrong"), [("39", "-0"), ("102", "1o2"), ("count", "cuont")])
def test_errors_in_json_and_yaml_have_lines(syntax, right, wrong):
    text = gearnet.dumps("2kh", syntax)
    line = text[: text.index(right)].count("\n") + 1
    assert ask(text=text.replace(right, wrong, 1), name=f"a.{syntax}")["error"]["line"] == line


def test_the_line_is_that_of_the_word_within_the_part():
    text = '# gear "a.b"\n[gears."a.b"]\nteeth = 5\nlink = "x"\n[links]\ny = {}\n'
    assert ask(text=text)["error"]["line"] == 4
    assert ask(text="module = 1")["error"]["line"] is None  # no line is to blame for no links


def test_a_warning_has_its_line():
    text = example("2kh").replace('["S", "P"]', '{ gears = ["S", "P"], sign = 1 }')
    (warning,) = ask(text=text)["warnings"]
    assert text.split("\n")[warning["line"] - 1].startswith("S-P")


@pytest.mark.parametrize("name", ["2kh", "differential", "three-speed-hub", "geared-neutral"])
@pytest.mark.parametrize("panel", PANELS)
def test_the_commands_of_each_panel_run(cli, name, panel):
    usual = ask_example(name, panel=panel)["panel"]
    for choice, _ in usual["choices"] or [("", "")]:
        shown = ask_example(name, panel=panel, choice=choice)["panel"]
        refuses = any(part.startswith('<p class="refusal">') for part in shown["parts"].values())
        codes = [run(cli, command).code for command in shown["commands"]]
        assert panel == "check" or any(codes) == (refuses and bool(codes)), shown["commands"]


@pytest.mark.parametrize(
    ("name", "setting", "ratio"),
    [
        ("2kh", arranged("ring", "carrier", ["sun"]), "21/17"),  # 1 + 24/102
        ("2kh", arranged("sun", "ring", ["carrier"]) | {"speeds": {"sun": "-5"}}, "-17/4"),
        ("zf-8hp", {"case": "6", "torques": {"input": "300"}}, "1 from"),
        ("zf-8hp", arranged("input", "output", engage=["E", "D", "A"]), "2/3"),
        ("geared-neutral", {"ratios": {"cvt": "2"}}, "2 from"),  # 72/(54 − 36/2)
        ("geared-neutral", arranged("output", "engine"), "5/12"),  # (54 − 36/1.5)/72
    ],
)
def test_the_command_gives_the_answer_of_the_controls(cli, name, setting, ratio):
    answer = ask_example(name, setting=setting)
    assert f"Ratio {ratio}" in answer["answer"]["html"]
    assert f"Ratio {ratio}" in run(cli, answer["panel"]["commands"][0]).out


def test_an_arrangement_that_is_a_case_is_named():
    answer = ask_example("zf-8hp", setting=arranged("input", "output", engage=["E", "D", "A"]))
    assert answer["panel"]["commands"][0] == "gearnet solve zf-8hp --case 8"


def test_releasing_everything_does_not_bring_the_default_case_back():
    answer = ask_example("2kh", setting=arranged("sun", "carrier"))
    assert "undetermined" in answer["answer"]["html"]
    assert answer["panel"]["commands"][0].startswith("#")


def test_the_text_overrules_the_controls_only_when_its_case_is_edited():
    setting = ask_example("2kh", setting={"speeds": {"sun": "50", "gone": "1"}})["setting"]
    new_teeth = example("2kh").replace("24", "27")
    assert ask(text=new_teeth, setting=setting)["setting"]["speeds"] == {"sun": "50"}
    new_speed = example("2kh") + "speeds = { sun = 9 }"
    assert ask(text=new_speed, setting=setting)["setting"]["speeds"] == {}


def test_a_wrong_amount_is_not_blamed_on_the_text():
    answer = ask_example("2kh", setting={"speeds": {"sun": "fast"}})
    assert "error" not in answer
    assert '"fast" is not a number' in unescape(answer["answer"]["html"])


@pytest.mark.parametrize(
    "kind",
    ["lever.svg", "turning.svg", "table.tex", "report.html", "export.urdf", "export.stl"],
)
def test_a_download_is_the_file_of_its_command(cli, kind):
    text = example("2kh")
    Path("my train.toml").write_text(text, "utf-8")
    setting = arranged("ring", "carrier", ["sun"])
    question = {"text": text, "name": "my train.toml", "setting": setting, "form": {"kerf": "1"}}
    file = ask("download", choice=kind, **question)["file"]
    assert run(cli, file["commands"][0]).code == 0
    assert b64decode(file["base64"]) == Path(file["name"]).read_bytes()


def test_separate_parts_come_as_one_archive():
    text = ask("library")["library"]["newTrain"]
    file = ask("download", choice="export.stl", text=text, form={"separate": "on"})["file"]
    archive = zipfile.ZipFile(io.BytesIO(b64decode(file["base64"])))
    assert (file["name"], len(archive.namelist())) == ("train.zip", 2)


def used(text, design):
    return ask("use", text=text, design=design)["rewritten"]["text"]


def test_a_design_keeps_what_was_typed_since_its_search():
    text = example("2kh")
    found = ask("search", text=text, form={"ratio": "7", "tolerance": "0", "rank": "size"})["found"]
    edited = text.replace("teeth = 24", "teeth = 25, bore = 8").replace("module = 2", "module = 1")
    expected = edited.replace("= 25", "= 18").replace("= 39", "= 45").replace("= 102", "= 108")
    assert used(edited, found["designs"][0]) == expected  # 1 + 108/18 = 7
    with pytest.raises(gearnet.InputError, match="no longer has P under"):
        used(example("wolfrom"), found["designs"][0])


def test_a_design_leaves_nothing_of_the_one_before():
    text = example("2kh")
    form = {"ratio": "5", "tolerance": "0", "shift": "on"}
    teeth = {"S": "24", "P": "35:36", "R": "96"}  # only 36 is coaxial without shifts
    texts = []
    designs = ask("search", text=text, form=form, teeth=teeth)["found"]["designs"]
    for design in designs * 2:
        texts.append(used(texts[-1] if texts else text, design))
    assert {"shift" in each for each in texts} == {True, False}
    assert texts[:2] == texts[2:]


def best_design(cli, name, form, teeth):
    """The train that the first design gives in the text. Its command must find the same teeth."""
    found = ask_example(name, job="search", form={"tolerance": "0", **form}, teeth=teeth)["found"]
    text = used(f"# my comment\n{example(name)}", found["designs"][0])
    assert text.startswith("# my comment")
    train = gearnet.loads(text)
    listed = run(cli, found["commands"][0] + " --json").data["designs"][0]
    assert {name: train.gears[name].teeth for name in listed["teeth"]} == listed["teeth"]
    return train


def test_a_search_in_a_stock_with_relations_and_either_direction(cli):
    form = {
        "ratio": "-3",
        "any_sign": "on",
        "stock": "20,25,30,60,75",
        "where": "A > 20; I < 25;",
        "rank": "all three (Pareto)",
    }
    train = best_design(cli, "idler", form, {})
    assert [train.gears[gear].teeth for gear in "AIB"] == [25, 20, 75]


def test_a_design_brings_its_free_module(cli):
    teeth = {"A": "20", "B": "60", "C": "18", "D": "72"}
    train = best_design(cli, "reverted", {"ratio": "12", "modules": "free"}, teeth)
    assert train.gears["D"].module == pytest.approx(0.5 * (20 + 60) / (18 + 72))


@pytest.mark.parametrize(("name", "planet"), [("2kh", "planet"), ("simpson", "planet_front")])
def test_a_design_brings_its_uneven_angles(cli, name, planet):
    """(20 + 80)/3 is not whole, so each planet stands at a multiple of 360°/100."""
    gears = gearnet.load(name).gears
    teeth = dict(zip(gears, ["20", "30", "80"] * 2, strict=False))
    ratio = {"2kh": "5", "simpson": "2.25"}[name]  # 1 + 80/20, and 2 + 20/80
    train = best_design(cli, name, {"ratio": ratio, "uneven": "on"}, teeth)
    steps = [float(angle) / 3.6 for angle in train.links[planet].angles]
    assert steps == pytest.approx([round(step) for step in steps], abs=0.01)
    assert len(steps) == 3


def test_a_search_for_a_travel(cli):
    train = best_design(cli, "screw-axis", {"travel": "4"}, {"small": "18:30"})
    assert train.gears["small"].teeth == 25  # (25/50) · 8 mm


def test_a_search_and_its_command_find_the_same_designs(cli):
    form = {"ratio": "5", "tolerance": "0", "planets": "3:4", "rank": "size", "strict": "on"}
    found = ask_example("2kh", job="search", form=form, teeth=dict.fromkeys("SPR", "12:99"))[
        "found"
    ]
    designs = run(cli, found["commands"][0] + " --json").data["designs"]
    assert designs
    for design, offered in zip(designs, found["designs"], strict=True):
        train = gearnet.loads(used(example("2kh"), offered))
        assert {name: gear.teeth for name, gear in train.gears.items()} == design["teeth"]
        assert train.links["planet"].count == design["planets"]["planet"]


def test_a_fix_goes_into_a_set_and_keeps_the_comments():
    text = "module = 2\n[sets]\n1 = { sun = 24, planet = 38, ring = 102, count = 3 }  # mine\n"
    new = ask("fix", text=text, choice="0 0")["rewritten"]
    assert new["text"].startswith("module = 2\n[sets]\n1 = { sun = { teeth = 24, shift = ")
    assert new["text"].endswith(", count = 3 }  # mine\n")
    assert not new["remark"]
