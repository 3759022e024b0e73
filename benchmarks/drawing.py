"""How long drawing takes.

The first table has every example in every view that applies, beside Graphviz drawing the same
train's graph. The second has the schematic alone, as far as SVG, for real gearboxes and for trains
at the size limit. Its peer is again Graphviz, which places the same parts but nests no shafts.

With the path of another installation's `gearnet` command as an argument, it prints only the
processor time of the whole command `gearnet draw` to SVG, beside that of the other command.
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import combinations, product

from timing import best, chain, duration, python, table

import gearnet
from gearnet.drawing.views import VIEWS
from gearnet.layout.nesting import can_nest, judge_nesting
from gearnet.layout.plan import lay_out
from gearnet.train.options import usual_case

GEARBOXES = ("dual-clutch", "five-speed", "ten-speed", "torque-sensing", "zf-8hp")


def measure(view: str, folder: str) -> list[object]:
    times = {}
    for name in gearnet.examples():
        with suppress(gearnet.InputError):
            times[name] = best(
                lambda n=name: gearnet.draw(gearnet.load(n), view).save(f"{folder}/p.png"), 2
            )
    slowest = max(times, key=times.__getitem__)
    whole = best(
        lambda: python("-m", "gearnet", "draw", slowest, "--view", view, "-o", f"{folder}/p.png"), 3
    )
    return [view, len(times), slowest, duration(times[slowest]), duration(whole)]


def processor_time(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def command_time(command: list[str], environment: dict[str, str]) -> float:
    """The processor time of a whole command, in the program and in the system."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, env=environment)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure_svg(train: str, view: str, other: str, folder: str) -> list[object]:
    """The least times of the two commands, which take turns. Both may keep their bytecode."""
    arguments = ["draw", *train.split(), "--view", view, "-o", f"{folder}/p.svg"]
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
    own, others = [], []
    for _ in range(15):
        own.append(command_time([sys.executable, "-m", "gearnet", *arguments], environment))
        others.append(command_time([other, *arguments], environment | {"PYTHONPATH": ""}))
    return [train, view, duration(min(own)), duration(min(others)), f"{min(own) / min(others):.2f}"]


def whole_commands(other: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        pairs = product(("2kh", "zf-8hp --case 3"), VIEWS)
        table(
            ["Train", "View", "Whole command to SVG", "The other command", "Ratio"],
            (measure_svg(train, view, other, folder) for train, view in pairs),
        )


def pairs_in_series(count: int, kind: str) -> gearnet.Train:
    gears, meshes = {}, {}
    for i in range(count):
        gears[f"A{i}"] = {"link": f"s{i}", "teeth": 18}
        gears[f"B{i}"] = {"link": f"s{i + 1}", "teeth": 31}
        meshes[f"m{i}"] = {"gears": [f"A{i}", f"B{i}"], "kind": kind}
    links = [f"s{i}" for i in range(count + 1)]
    return gearnet.build(links=links, gears=gears, meshes=meshes, input="s0", output=links[-1])


def layshaft_box(speeds: int) -> gearnet.Train:
    links, gears, meshes, clutches = ["input", "output"], {}, {}, {}
    for i in range(speeds):
        links.append(f"g{i}")
        gears[f"A{i}"] = {"link": "input", "teeth": 15 + i}
        gears[f"B{i}"] = {"link": f"g{i}", "teeth": 70 - i}
        meshes[f"m{i}"] = [f"A{i}", f"B{i}"]
        clutches[f"S{i}"] = [f"g{i}", "output"]
    return gearnet.build(
        links=links, gears=gears, meshes=meshes, clutches=clutches, input="input", output="output"
    )


def random_scheme(sets: int, elements: int, seed: int = 1) -> tuple[list, list]:
    rng = random.Random(seed)
    shafts = ["input", "output", *(f"s{i}" for i in range(sets + 1))]
    triples = [tuple(rng.sample(shafts, 3)) for _ in range(sets)]
    return triples, rng.sample(list(combinations([*shafts, "frame"], 2)), elements)


def tangle(sets: int, elements: int) -> gearnet.Train:
    """Sets and clutches between random shafts, which cross many times."""
    triples, pairs = random_scheme(sets, elements)
    entries = {}
    for i, (sun, carrier, ring) in enumerate(triples):
        links = {"sun": sun, "carrier": carrier, "ring": ring}
        entries[f"k{i}"] = {"sun": 30, "ring": 72, "count": 3, "links": links}
    return gearnet.build(
        links=["input", "output", *(f"s{i}" for i in range(sets + 1))],
        sets=entries,
        clutches={f"K{i}": list(pair) for i, pair in enumerate(pairs)},
        input="input",
        output="output",
    )


def measure_schematic(name: str, train: gearnet.Train) -> list[object]:
    parts = len(train.links) + len(train.meshes) + len(train.clutches)
    crossings = sum(len(row.crossings) for row in lay_out(train, usual_case(train)).rows)
    times = [
        processor_time(lambda: lay_out(train, usual_case(train))),
        processor_time(lambda: gearnet.draw(train).svg),
        processor_time(lambda: gearnet.draw(train, "graph").svg),
    ]
    return [name, parts, crossings, *map(duration, times)]


def schematics() -> None:
    trains = {name: gearnet.load(name) for name in GEARBOXES}
    trains["37 sets in series"] = chain(37)
    trains["74 spur pairs in series"] = pairs_in_series(74, "spur")
    trains["74 bevel pairs in series"] = pairs_in_series(74, "bevel")
    trains["49 speeds on a layshaft"] = layshaft_box(49)
    trains["6 sets and 10 clutches at random"] = tangle(6, 10)
    trains["28 sets and 35 clutches at random"] = tangle(28, 35)
    table(
        ["Train", "Parts", "Crossings", "Layout", "Schematic to SVG", "Graphviz to SVG"],
        (measure_schematic(name, train) for name, train in trains.items()),
    )


def nesting() -> None:
    schemes = [random_scheme(4, 6, seed) for seed in range(2000)]
    each = processor_time(lambda: [can_nest(*scheme) for scheme in schemes], 1) / len(schemes)
    rows = [["One scheme of four sets and six elements", duration(each)]]
    for stages in (1_000, 10_000):
        train = chain(stages)
        seconds = processor_time(lambda t=train: judge_nesting(t, usual_case(t)), 1)
        rows.append([f"{stages:,} sets in series", duration(seconds)])
    table(["Test of nesting", "Time"], rows)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        whole_commands(sys.argv[1])
        sys.exit()
    with tempfile.TemporaryDirectory() as scratch:
        table(
            ["View", "Examples", "Slowest", "To PNG", "Whole command"],
            (measure(view, scratch) for view in VIEWS),
        )
    schematics()
    nesting()
