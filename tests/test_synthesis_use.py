"""`synthesize` as a user meets it: bad input, files, cores and Ctrl-C."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import pytest
from test_schemas import validator

import gearnet
from gearnet.tasks import pool as workers
from gearnet.tasks import progress

THREE_SPEED = "--ratio 2.417,1.417,1,-2.4 --sets 2 --elements 4 --dof 3"
FOUR_SPEED = "--ratio 2.84,1.57,1,0.7,-2.3"
SIX_SPEED = "--ratio 3.10,1.81,1.41,1,0.71,0.61,-4.49 --sets 3 --elements 5 --dof 3"

THIS_GEARNET = os.environ | {"PYTHONPATH": str(Path(gearnet.__file__).parents[1])}
on_posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and process groups")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--ratio 2,0", "ratio: 0 is no gear"),
        ("--ratio 2,1,2.0", "ratio: 2 is given more than once"),
        ("--ratio ,", "ratio: none is given"),
        ("--ratio nan", 'ratio: "nan" is not a number'),
        ("--ratio 1e6,1", "out of range"),
        ("--ratio " + ",".join(map(str, range(1, 18))), "17 are given, past the limit of 16"),
        ("--ratio 4,3,2,1 --elements 3", "gives at most 3 gears"),
        ("--ratio 4,3,2,1 --sets 1 --elements 6 --dof 5", "too few members"),
        ("--ratio 3,1 --sets 3:2", "sets: the range 3:2 runs backwards"),
        ("--ratio 3,1 --dof 0", "dof: 0 is out of range"),
        ("--ratio 3,1 --tolerance 1", "write 1% or 0.01"),
        ("--ratio 3,1 --ring-to-sun 3", "write LO:HI"),
        ("--ratio 3,1 --ring-to-sun 0.5:2", "ring-to-sun: 0.5 is out of range"),
        ("--ratio 3,1 --nesting coax", "coaxial"),
        ("--ratio 3,1 --rank best", "planet-speed"),
        ("--ratio 3,1 --max-open-elements 0", "leave at least 1 element open"),
        ("--ratio 3,1 --min-efficiency 97", "min-efficiency: 97 is out of range"),
        ("--ratio 3,1 --cores 0", "cores: 0 is out of range"),
        ("--ratio 3,1 -o best.png", "use .toml"),
        ("--ratio 3,1 -o missing/best.toml", "does not exist"),
    ],
)
def test_bad_input_is_named(line, words, cli):
    done = cli(f"synthesize {line}")
    assert (done.code, done.out) == (2, "")
    assert words in done.err


@pytest.mark.parametrize(
    ("size", "cause"),
    [
        ("--sets 9", "the limit is 5 sets"),
        ("--sets 5 --elements 7 --dof 5", "may add up to 9"),
        ("--sets 3 --elements 12 --dof 4", "can be engaged in 220 ways"),
        ("--sets 4 --elements 5 --dof 3", "arrangements would need their ratios tried"),
        ("--sets 3 --elements 5 --dof 3", "more than 1,000,000 solutions"),
    ],
)
def test_a_search_that_is_too_large_is_refused_with_how_to_narrow_it(size, cause, cli):
    done = cli(f"synthesize --ratio 3,1 {size}")
    assert done.code == 2
    assert cause in done.err
    assert "Ask for fewer sets" in done.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--ratio 5,4,3,2 --sets 1 --elements 4 --dof 2", "none has enough different gears"),
        ("--ratio 50,1 --sets 1", "none can reach all the ratios"),
        ("--ratio 4,3,2,1,-1 --sets 2 --elements 4", "within the tolerance at once"),
        (f"{THREE_SPEED} --max-planet-speed 0.1", "limit on planet speed"),
        (f"{THREE_SPEED} --max-planet-speed 9 --min-efficiency 1", "limit on efficiency"),
    ],
)
def test_when_nothing_fits_the_last_condition_is_named(line, cause, cli):
    done = cli(f"synthesize {line} --json -o best.toml")
    assert (done.code, done.data["count"], done.data["complete"]) == (1, 0, True)
    assert cause in done.data["notes"][0]
    assert not Path("best.toml").exists()


def test_too_many_solutions_to_rate_end_the_search_as_incomplete(cli, monkeypatch):
    monkeypatch.setattr(gearnet.limits, "SYNTHESIS_RATED", 10)
    data = cli("synthesize --ratio 3,1 --min-efficiency 1 --json").data
    assert (data["count"], data["complete"]) == (0, False)
    assert "tested against the limits" in data["notes"][-1]


def test_the_json_follows_its_schema(cli):
    data = cli(f"synthesize {FOUR_SPEED} --json").data
    validator("synthesize").validate(data)
    assert data == gearnet.synthesize(FOUR_SPEED.split()[1]).to_dict()


@pytest.mark.parametrize("line", [THREE_SPEED, FOUR_SPEED, SIX_SPEED, "--ratio 3", "--ratio 9,-3"])
def test_the_saved_gearbox_is_a_machine(line, cli):
    best = cli(f"synthesize {line} --top 1 --json -o best.toml").data["gearboxes"][0]
    table = cli("shifts best.toml --json").data["cases"]
    for name, gear in best["cases"].items():
        assert table[name]["ratio"] == pytest.approx(gear["target"], rel=0.01)
    verdict = gearnet.check("best.toml")
    assert verdict.ok
    assert {"coaxial", "spacing", "neighbour"} <= {
        each.rule for each in verdict.checks if each.status == "pass"
    }
    assert cli("draw best.toml -o best.svg").code == 0


def test_nothing_is_saved_where_no_whole_teeth_fit(cli):
    done = cli("synthesize --ratio 3.00007 --tolerance 0 -o best.toml")
    assert done.code == 1
    assert "best.toml was not written" in done.err
    assert "Widen the tolerance" in done.err
    assert not Path("best.toml").exists()


@on_posix
def test_the_file_is_saved_although_the_reader_of_the_list_has_gone(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    words = [sys.executable, "-m", "gearnet", "synthesize", "--ratio", "3,1", "-o", "best.toml"]
    subprocess.run(words, cwd=tmp_path, env=THIS_GEARNET, stdout=writing, check=True, timeout=60)
    os.close(writing)
    assert gearnet.shifts(tmp_path / "best.toml").cases["2"].ratio == 1


def test_the_page_compares_the_best_and_works_offline(cli, browser, tmp_path):
    listed = cli(f"synthesize {FOUR_SPEED} --top 3 --json -o best.html").data["gearboxes"]
    page = browser.new_page()
    complaints = []
    requests = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "best.html").as_uri())

    assert page.locator("table").first.locator("tbody tr").count() == 3
    for section, gearbox in zip(page.locator("body > section").all(), listed, strict=True):
        assert section.locator("svg").first.bounding_box()["width"] > 200
        rows = section.locator("table", has_text="engaged").locator("tbody tr").all_inner_texts()
        for row, gear in zip(rows, gearbox["cases"].values(), strict=True):
            _, engaged, ratio, *_ = row.split("\t")
            assert engaged.split(", ") == gear["engage"]
            assert float(Fraction(ratio)) == pytest.approx(gear["target"], rel=0.01)
    page.close()
    assert (complaints, requests) == ([], [(tmp_path / "best.html").as_uri()])


def test_the_output_is_the_same_on_any_number_of_cores(cli, monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE", 0)
    one, two, three = (cli(f"synthesize {SIX_SPEED} --json --cores {n}") for n in (1, 2, 3))
    assert one.data["count"] > 5
    assert one.out == two.out == three.out


def process_of(_):
    return os.getpid()


def square_or_die(task):
    number, caller = task
    if os.getpid() != caller:
        os._exit(1)
    return number**2


def until_a_worker_is_ready(pool):
    while set(pool.answers(process_of, range(4))) == {os.getpid()}:
        pass


def test_the_task_of_a_worker_that_dies_is_done_again(monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE", 0)
    with workers.ProcessPool(cores=2) as pool:
        until_a_worker_is_ready(pool)
        tasks = [(number, os.getpid()) for number in range(6)]
        assert sorted(pool.answers(square_or_die, tasks)) == [0, 1, 4, 9, 16, 25]


def test_a_script_with_no_main_guard_runs_once_under_spawn(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import multiprocessing, gearnet.tasks.pool\n"
        "gearnet.tasks.pool._PATIENCE = 0\n"
        "multiprocessing.set_start_method('spawn')\n"
        "open('runs.txt', 'a').write('ran ')\n"
        "print(gearnet.atlas(8, cores=2, only=1).count)\n"
        "print(gearnet.synthesize('2.417,1.417,1,-2.4', sets=2, elements=4, dof=3, cores=2,"
        " rank='efficiency').count)\n"
    )
    done = subprocess.run(
        [sys.executable, script], cwd=tmp_path, env=THIS_GEARNET, capture_output=True, timeout=120
    )
    assert (done.stdout.split(), done.stderr) == ([b"6360", b"55"], b"")
    assert (tmp_path / "runs.txt").read_text() == "ran "


def test_ctrl_c_gives_the_best_so_far_and_saves_nothing(cli):
    whole = cli(f"synthesize {THREE_SPEED} --json").data

    @contextmanager
    def interrupting(total, label):
        done = []

        def advance(amount):
            done.append(amount)
            if "sets" in label and len(done) == total - 1:
                raise KeyboardInterrupt

        yield advance

    token = progress.display.set(interrupting)
    try:
        cut = cli(f"synthesize {THREE_SPEED} --cores 1 --json -o best.toml")
    finally:
        progress.display.reset(token)
    assert (cut.code, cut.data["complete"]) == (130, False)
    assert 0 < cut.data["count"] <= whole["count"]
    assert cut.data["gearboxes"]
    assert "interrupted" in cut.data["notes"][0]
    assert not Path("best.toml").exists()


@on_posix
def test_a_terminal_shows_progress_and_ctrl_c_ends_every_worker():
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    line = "--ratio 4.7,3.1,2.1,1.67,1.29,1,0.84,0.67,-3.3 --sets 4 --elements 5 --dof 3 --cores 2"
    with subprocess.Popen(
        [sys.executable, "-m", "gearnet", "synthesize", *line.split(), "--json"],
        env=THIS_GEARNET,
        stdout=subprocess.PIPE,
        stderr=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        os.close(terminal)
        shown = b""
        while shown.count(b"left") < 3:
            shown += os.read(screen, 1000)
        os.killpg(command.pid, signal.SIGINT)
        output, _ = command.communicate(timeout=60)
    os.close(screen)
    assert b"4 sets, 5 elements and 3 freedoms" in shown
    assert (command.returncode, json.loads(output)["complete"]) == (130, False)
    with pytest.raises(ProcessLookupError):
        os.killpg(command.pid, 0)
