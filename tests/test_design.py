import re
from fractions import Fraction as F
from math import gcd, pi, sin

import pytest

import gearnet

FIT = "coaxial,neighbour,spacing"


def search(name, span=None, **wishes):
    train = gearnet.load(name)
    return gearnet.design(
        train, **{"teeth": dict.fromkeys(train.gears, span) if span else {}, **wishes}
    )


def test_the_wolfrom_search_against_its_closed_form():
    gaps = {}
    for s in range(12, 177):
        for p in range(13, (200 - s) // 2 + 1):
            for q in range(12, p):  # a positive ratio needs the second step smaller
                r1, r2 = s + 2 * p, s + p + q
                top, bottom = (s + r1) * p * r2, s * (p * r2 - q * r1)
                spaced = (s + r1) % 3 == 0 == (s * q + r2 * p) % (3 * gcd(p, q))
                if 99 * bottom <= top <= 101 * bottom and spaced:
                    gaps[s, p, q, r1, r2] = (s + p) * sin(pi / 3) - p - 2
    for strict, least, count in ((False, 0, 163), (True, 1, 152)):
        found = search("wolfrom", "12:200", ratio=100, rules=FIT, strict=strict, top=999)
        assert found.count == count
        assert {tuple(d.teeth.values()) for d in found.designs} == {
            t for t in gaps if gaps[t] > least
        }


def test_the_tolerance_is_inclusive_and_exact():
    def count(ratio, tolerance):
        return search(
            "idler", ratio=ratio, tolerance=tolerance, teeth={"A": 20, "B": "60:60"}
        ).count

    hair = F(1, 10**25)
    assert [count(F(300, 101) - h, "1%") for h in (0, hair)] == [1, 0]
    assert [count(F(300, 99) + h, "1%") for h in (0, hair)] == [1, 0]
    assert [count(3 + h, 0) for h in (0, hair)] == [1, 0]


def test_huge_tooth_counts_do_not_overflow():
    s, p, q = 300_001, 300_007, 299_993
    ratio = F((2 * s + 2 * p) * p * (s + p + q), s * (s + p) * (p - q))
    exact = {"S": s, "P1": p, "P2": q, "R1": s + 2 * p, "R2": s + p + q}
    teeth = {gear: range(z - 5, z + 6) for gear, z in exact.items()}
    found = search("wolfrom", ratio=ratio, tolerance=0, teeth=teeth, rules="coaxial")
    assert [d.teeth for d in found.designs] == [exact]


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("2kh --ratio 5 --set S=12:100,P=12:100,R=12:100", 3),
        (
            "2kh --ratio=-4 --input sun --output ring --hold carrier --set S=12:50,P=1:50,R=12:99",
            3,
        ),
        ("wolfrom --ratio 50:1 --set S=12:100,P1=12:100,P2=12:100,R1=12:100,R2=12:100", 3),
    ],
)
def test_counts_from_the_command_line(cli, line, count):
    # For the simple set, the sun is a multiple of 6 from 12 to 24.
    run = cli(f"design {line} --tolerance 0 --rules {FIT} --json -o best.yaml")
    assert (run.code, run.data["count"]) == (0, count)
    assert (
        cli("solve best.yaml --json").data["ratio_exact"] == run.data["designs"][0]["ratio_exact"]
    )


def test_the_saved_design_has_the_shifts_that_it_needs(cli):
    options = "--ratio 9 --tolerance 0 --set S=9,R=72,P=30:33 --planets 2:3 --module 0.5,0.8"
    assert cli(f"design 2kh {options}").code == 1
    run = cli(f"design 2kh {options} --shift -o best.toml --json")
    verdict = cli("check best.toml --json").data
    assert run.data["designs"][0]["shifts"]
    assert verdict["outer_diameter"] == pytest.approx(run.data["designs"][0]["outer_diameter"])
    assert (verdict["ok"], verdict["checks"][0]["status"]) == (True, "pass")


def test_a_gearbox(cli):
    run = cli("design ravigneaux --ratio 2.8,1.55,1,0.7,-2.3 --json -o box.toml")
    table = cli("shifts box.toml --json").data["cases"]
    assert [case["ratio"] for case in table.values()] == pytest.approx(
        [2.8, 1.55, 1, 0.7, -2.3], rel=0.01
    )
    assert (
        run.data["count"]
        == cli("design ravigneaux --ratio R=-2.3,1=2.8,2=1.55,4=0.7 --json").data["count"]
    )


@pytest.mark.parametrize("name", ["zf-8hp", "ten-speed"])
def test_a_gearbox_with_some_fixed_gears_finds_its_own_teeth(name):
    train = gearnet.load(name)
    own = {gear: part.teeth for gear, part in train.gears.items()}
    ratios = {case: gearnet.solve(train, case=case).ratio for case in train.cases}
    searched = [gear for index, gear in enumerate(own) if index % 4]
    teeth = {gear: range(own[gear] - 2, own[gear] + 3) for gear in searched}
    found = gearnet.design(train, ratio=ratios, teeth=teeth, rules="none", tolerance=0, top=10_000)
    assert own in [design.teeth for design in found.designs]


@pytest.mark.parametrize("ratio", [25, -40, F(1, 7)])
def test_the_catalogue(ratio):
    found = gearnet.design(ratio=ratio)
    assert len({d.layout for d in found.designs}) == len(found.designs) > 3
    for each in found.designs:
        assert abs(gearnet.solve(each.train).ratio / ratio - 1) == each.error <= F(1, 100)
        assert gearnet.check(each.train).ok


def test_a_dead_zone_is_explained(cli):
    run = cli("design 2kh --ratio 2 --set S=17:150,P=17:150,R=17:150 --json")
    notes = " ".join(run.data["notes"])
    assert (run.code, run.data["count"]) == (1, 0)
    assert re.search('`coaxial`.*dead zone.*layout "Stepped', notes)
    assert (
        run.data["nearest"][0]["ratio_exact"] == "264/115"
    )  # 115/17/149, the flattest that is spaced
    assert gearnet.check(gearnet.load("2kh"), teeth=run.data["nearest"][0]["teeth"]).ok


@pytest.mark.parametrize(
    ("wishes", "says"),
    [
        ({"ratio": 14}, "`neighbour`"),
        (
            {"ratio": 5, "teeth": {"S": "13:16", "P": "12:40", "R": "40:70"}, "tolerance": 0},
            "`spacing`",
        ),
        ({"ratio": 500}, "No tooth counts in the ranges"),
        ({"ratio": 5, "max_diameter": 20}, "20 on diameter"),
        ({"ratio": 5, "back_drive": False}, "self-locks"),
    ],
)
def test_what_removed_the_last_candidates_is_named(wishes, says):
    found = search("2kh", "12:200", **wishes)
    assert (found.count, says in found.notes[0]) == (0, True)


def test_an_interrupted_search_gives_the_best_so_far(cli, monkeypatch):
    from gearnet.search.design.variables import Counter

    batches = []

    def add_once(counter, rows, add=Counter.add):
        if batches:
            raise KeyboardInterrupt
        batches.append(rows)
        add(counter, rows)

    monkeypatch.setattr(Counter, "add", add_once)
    run = cli("design wolfrom --ratio 100 --module 1,2")
    assert (run.code, run.out.startswith("INCOMPLETE"), "module 1" in run.out) == (130, True, True)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("2kh --ratio 0", "ratio of 0"),
        ("2kh --ratio 5 --set S=50:12", "backwards"),
        ("2kh --ratio 5 --set Q=12:50", 'gear "Q"'),
        ("2kh --ratio 5 --rules spaceing", 'Did you mean "spacing"'),
        ("2kh --ratio 5 --tolerance 2", "1%"),
        ("differential --ratio 5 --input propshaft --output left", "undetermined"),
        ("ravigneaux --ratio 3,2,1", "one for each"),
        (
            "wolfrom --ratio 50 --set S=1:99999,P1=1:99999,P2=1:99999,R1=1:99999,R2=1:99999",
            "too large",
        ),
        ("--ratio 5 --set S=12:50", "template"),
    ],
)
def test_bad_requests(cli, options, says):
    run = cli(f"design {options}")
    assert (run.code, says in run.err) == (2, True)


@pytest.mark.parametrize("gears", [{}, {"A": {"link": "a", "teeth": 20}}])
@pytest.mark.parametrize("options", ["--ratio 1", "--ratio 2 --shift", "--ratio 1 --stock 20,30"])
def test_a_template_with_no_gears_in_mesh(cli, gears, options):
    parts = {"links": ["a", "b"], "gears": gears, "couplings": {"c": ["a", "b"]}}
    gearnet.save(gearnet.build(**parts, input="a", output="b"), "direct.toml")
    run = cli(f"design direct.toml {options}")
    assert run.code == 2
    assert "direct.toml: the template has no gears in mesh" in run.err


def test_a_centre_distance_brings_no_shift_unless_allowed():
    train = gearnet.build(
        module=2,
        links=["a", "b"],
        gears={"A": {"link": "a", "teeth": 20}, "B": {"link": "b", "teeth": 40}},
        meshes={"m": {"gears": ["A", "B"], "centre_distance": 60}},
    )
    asked = {"input": "a", "output": "b", "tolerance": 0}
    assert [d.teeth for d in gearnet.design(train, ratio=-2, **asked).designs] == [
        {"A": 20, "B": 40}
    ]
    assert gearnet.design(train, ratio=-2.05, **asked).count == 0
    gears = gearnet.design(train, ratio=-2.05, shift=True, **asked).designs[0].train.gears
    assert float(gears["A"].shift + gears["B"].shift) == pytest.approx(-0.467, abs=1e-3)


def test_a_worms_back_efficiency_is_derived_and_declared():
    text = gearnet.dumps(gearnet.load("worm-rack")).replace(", back_efficiency = 0", "")
    asked = {"output": "wheel", "ratio": 40, "back_drive": True, "teeth": {"G": "30:50"}}
    assert gearnet.design(gearnet.loads(text), **asked).count == 0  # 2 − 1/0.45 is negative
    found = gearnet.design(gearnet.loads(text.replace("0.45", "0.8")), **asked)
    assert found.count == 1
    assert "(0.75) was derived" in found.notes[0]
