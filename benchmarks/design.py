"""Tooth-count searches, each beside a script that was written for its one layout."""

from math import gcd, pi, sin
from pathlib import Path

from design_scripts import DUAL_CLUTCH, LUNAR_MONTH, NINE_SPEED
from timing import duration, peak_megabytes, python, race, table

import gearnet

RULES = "coaxial,neighbour,spacing"
WOLFROM = gearnet.load("wolfrom")
HERE = Path(__file__).parent
THREE_PAIRS = gearnet.__path__[0] + "/search/design/layouts/5-three-pairs.toml"


def loop(most: int) -> set[tuple[int, ...]]:
    """Wolfrom, 100:1 ± 1 %, three planets: coaxiality substituted, in integers."""
    found, spread = set(), sin(pi / 3)
    for s in range(12, most + 1):
        for p in range(12, (most - s) // 2 + 1):
            r1 = s + 2 * p
            for q in range(12, most - s - p + 1):
                r2 = s + p + q
                top, bottom = (s + r1) * p * r2, s * (p * r2 - q * r1)
                if (
                    99 * bottom <= top <= 101 * bottom
                    and (s + r1) % 3 == 0 == (s * q + r2 * p) % (3 * gcd(p, q))
                    and (s + p) * spread > max(p, q) + 2
                ):
                    found.add((s, p, q, r1, r2))
    return found


def against_loop(most: int) -> list[object]:
    def search(top: int = 10) -> list[tuple[int, ...]]:
        teeth = dict.fromkeys(WOLFROM.gears, range(12, most + 1))
        found = gearnet.design(WOLFROM, ratio=100, teeth=teeth, rules=RULES, top=top)
        return [tuple(each.teeth.values()) for each in found.designs]

    expected = loop(most)
    assert set(search(10_000)) == expected
    ours, theirs = race(search, lambda: loop(most), runs=20)
    return [
        f"12 to {most}",
        len(expected),
        duration(ours),
        duration(theirs),
        f"{theirs / ours:.0f}",
    ]


def against_script(label: str, script: str, train: object, options: str) -> list[object]:
    """Both as whole commands, which must agree on the count."""
    words = ["design", str(train), *options.split()]

    def ours() -> str:
        return python("-m", "gearnet", *words)

    def theirs() -> str:
        return python(str(HERE / "design_scripts.py"), script)

    count = ours().split()[0]
    assert count.replace(",", "") == theirs().strip()
    memory = peak_megabytes(f"from gearnet.cli import run; run({words!r})")
    return [label, count, *map(duration, race(ours, theirs, runs=3)), f"{memory:.0f} MB"]


def every(gears: object, span: str) -> str:
    return " --set " + ",".join(f"{gear}={span}" for gear in gears)


def searches() -> list[tuple[str, str, object, str]]:
    pairs = f"--input fast --output slow --ratio -{LUNAR_MONTH} --rules none"
    gears = gearnet.load(THREE_PAIRS).gears
    small = f"{pairs} --tolerance 1e-7" + every(gears, "12:120")
    large = f"{pairs} --tolerance 1e-9" + every(gears, "12:400")
    nine_speed = HERE / "trains" / "nine-speed.toml"
    usual = "--ratio " + ",".join(map(str, NINE_SPEED))
    narrow = f"{usual} --rules coaxial"
    for member, span in (("S", "30:100"), ("P", "15:55"), ("R", "70:140")):
        narrow += every([f"{member}_{number}" for number in "1234"], span)
    seven = f"--ratio {','.join(map(str, DUAL_CLUTCH))} --tolerance 0.5% --rules none"
    return [
        ("Three pairs, 12 to 120, within 1e-7", "pairs to 120", THREE_PAIRS, small),
        ("Three pairs, 12 to 400, within 1e-9", "pairs to 400", THREE_PAIRS, large),
        ("The same, beside a tuned script", "pairs to 400, by lookup", THREE_PAIRS, large),
        ("Nine-speed, ten targets within 1 %", "nine-speed", nine_speed, narrow),
        ("Nine-speed, usual ranges, all rules", "nine-speed, usual ranges", nine_speed, usual),
        (
            "Dual-clutch, seven targets within 0.5 %",
            "dual-clutch",
            HERE / "trains/six-speed.toml",
            seven,
        ),
    ]


if __name__ == "__main__":
    table(
        ["Wolfrom, 100:1 ± 1 %", "Designs", "gearnet", "Loop", "Times as fast"],
        map(against_loop, (200, 400)),
    )
    table(
        ["Whole command", "Designs", "gearnet", "Script", "Peak memory"],
        (against_script(*search) for search in searches()),
    )
