"""Limits, fuzzing, and the terminal."""

import os
import random
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from trains import awkward

import gearnet
from gearnet.files.sources import bundled
from gearnet.quantities import ranges, values

ROUNDS = int(os.environ.get("GEARNET_FUZZ", "25"))
ODD = [
    "",
    "0",
    "-1",
    "1e999999999",
    "1e-30",
    "1e30",
    "nan",
    "inf",
    "true",
    "null",
    "[]",
    "{}",
    '""',
    '"frame"',
]
ODD += [
    "[[1]]",
    '"1/0"',
    "9" * 5000,
    "1979-05-27",
    '"\\u0000"',
    '"\\ud800"',
    "*a",
    "&a",
    "!!python/x",
    "0.5",
    "999999",
]
ODD += [
    '"typical"',
    '"rack"',
    '"bevel"',
    "on",
    "slides",
    "count",
    "sign",
    "carrier",
    "\0",
    "\n",
    ",",
    "'",
    "٣",
    "3",
]


def mutated(rng, text):
    tokens = re.findall(r'"[^"\n]*"|[\w.-]+|\s+|.', text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        place = rng.choice([i for i, token in enumerate(tokens) if token.strip()])
        kin = [
            t
            for t in tokens
            if t[:1].isdigit() == tokens[place][0].isdigit()
            and (t[:1] == '"') == (tokens[place][0] == '"')
        ]
        tokens[place] = rng.choice(rng.choice([ODD, kin, kin]))
    return "".join(tokens)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", gearnet.examples())
def test_mutated_files_raise_only_gearnet_errors(name):
    rng, train, refused = random.Random(name), gearnet.load(name), 0
    for text in (
        bundled()[name].read_text("utf-8"),
        gearnet.dumps(train, "json"),
        gearnet.dumps(train, "yaml"),
    ):
        for _ in range(ROUNDS):
            try:
                mutant = gearnet.loads(mutated(rng, text))
            except gearnet.InputError:
                refused += 1
                continue
            assert gearnet.loads(gearnet.dumps(mutant)) == mutant
            for verb in (gearnet.solve, gearnet.check):
                with suppress(gearnet.GearnetError):
                    result = verb(mutant)
                    assert str(result) and result.to_dict()
    assert 0 < refused < 3 * ROUNDS


def test_mutated_values_raise_only_value_errors():
    rng, read = random.Random(0), 0
    pieces = [*"0123456789.,/:e-+− _%'", "rpm", "rad/s", "kW", "DP", "e99", "½", "٣", "∞"]
    for _ in range(200 * ROUNDS):
        typed = "".join(rng.choices(pieces, k=rng.randint(0, 6)))
        for parser in (
            values.ratio,
            values.teeth,
            values.module,
            ranges.steps,
            lambda v: values.number(v, "speed"),
        ):
            with suppress(ValueError):
                parser(typed)
                read += 1
    assert read


def command(*arguments, **more):
    environment = os.environ | more.pop("env", {})
    line = [sys.executable, "-m", "gearnet", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, env=environment, timeout=60, **more)


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))
PAST_LIMITS = {
    "size.toml": lambda: "# padding\n" * 900_000,
    "exponent.toml": lambda: "module = 1e999999999",
    "digits.json": lambda: '{"module": ' + "9" * 100_000 + "}",
    "teeth.toml": lambda: "[sets]\na = { sun = 10000000, ring = 30000000 }",
    "nesting.json": lambda: '{"links": ' + "[" * 200_000,
    "nesting.yaml": lambda: "links: " + "[" * 200_000,
    "nesting.toml": lambda: "links = " + "[" * 200_000,
    "dotted.toml": lambda: "a." * 200_000 + "a = 1",
    "aliases.yaml": lambda: LAUGHS,
    "links.toml": lambda: "[links]\n" + "".join(f"a{i} = {{}}\n" for i in range(60_000)),
    "bearings.toml": lambda: (
        "[links]\na0 = {}\n" + "".join(f'a{i + 1} = {{ on = "a{i}" }}\n' for i in range(99))
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory and time with setrlimit")
@pytest.mark.parametrize("name", PAST_LIMITS)
def test_past_a_limit_it_refuses_within_a_cap_on_memory_and_time(tmp_path, name):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (400_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    (tmp_path / name).write_text(PAST_LIMITS[name]())
    done = command("solve", tmp_path / name, preexec_fn=cap)
    assert done.returncode == 2
    assert re.fullmatch(rb"error: .*(limit|at most|out of range).*\n", done.stderr)


@pytest.mark.parametrize(
    "line",
    [
        "draw t.svg",
        "report t.html",
        "sweep t.csv --speed sun=0:9",
        "explain t.txt",
        "design t.toml --ratio 5",
    ],
)
def test_no_command_writes_over_its_train(cli, tmp_path, line):
    name, text = line.split()[1], cli("example 2kh").out
    (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / f"link{Path(name).suffix}").symlink_to(name)
    for target in (name, f"link{Path(name).suffix}", f"missing/{name}"):
        assert cli(f"{line} -o {target}").code == 2
    assert (tmp_path / name).read_text("utf-8") == text


def test_names_stay_text_in_the_terminal_and_in_csv(cli, tmp_path):
    gearnet.save(awkward(), tmp_path / "t.toml")
    assert "[red]" in cli("check t.toml --verbose").out
    assert cli("sweep t.toml --set =1+1=23:24").out.startswith("gears.=1+1.teeth,")
    assert "\x1b" not in cli("solve t.toml --hold \x1b[31m").err


def test_a_narrow_terminal_cuts_no_digit(cli, monkeypatch):
    for line in ("solve wind-turbine", "shifts zf-8hp", "check wolfrom --verbose"):
        monkeypatch.setenv("COLUMNS", "200")
        wide = cli(line).out
        monkeypatch.setenv("COLUMNS", "44")
        narrow = cli(line).out
        assert set(re.findall(r"[\d.]+", wide)) == set(re.findall(r"[\d.]+", narrow))
        assert max(map(len, narrow.splitlines())) <= 44


def test_an_ascii_locale_without_colour(tmp_path):
    gearnet.save(awkward(), tmp_path / "t.toml")
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "NO_COLOR": "1"}
    done = command(
        "solve", tmp_path / "t.toml", "--case", "</script>", "--hold", "słońce", env=ascii_only
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert (done.stdout.isascii(), b"\x1b" in done.stdout, b"torque N*m" in done.stdout) == (
        True,
        False,
        True,
    )


def test_a_pipe_that_closes_early():
    line = [sys.executable, "-m", "gearnet", "sweep", "2kh", "--speed", "sun=1:99999"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("check 2kh --set S=22", 1),
        ("check zf-8hp --set S_1=30 --json", 1),  # more than a buffer holds
        ("solve 2kh --hold sun --hold ring --speed carrier=1", 1),
        ("solve missing.toml", 2),
        ("solve --no-such-flag", 2),
        ("example 2kh", 0),
    ],
)
def test_a_closed_pipe_leaves_the_exit_code_alone(line, code, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [sys.executable, "-m", "gearnet", *line.split()],
        stdout=writing,
        stderr=writing if code == 2 else subprocess.PIPE,
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
    )
    os.close(writing)
    assert done.returncode == code
    assert b"BrokenPipe" not in (done.stderr or b"")


def test_solve_imports_no_heavy_library():
    code = "import sys, gearnet.cli as c; c.run(['solve', 'wind-turbine']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code], capture_output=True, check=True
    ).stdout
    assert not {b"numpy", b"scipy", b"sympy", b"networkx", b"matplotlib", b"yaml"} & set(
        loaded.split()
    )
