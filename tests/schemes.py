"""Seeded random gearboxes, for the tests of nesting and of the schematic."""

import random
from itertools import combinations

import gearnet


def random_scheme(seed, most_sets=4):
    """The (sun, carrier, ring) shafts of two or more simple sets, and pairs of shafts to clutch."""
    rng = random.Random(seed)
    count = rng.randint(2, most_sets)
    shafts = ["input", "output", *"abcdef"[: count + rng.randint(0, 1)]]
    while True:
        holders = [*shafts, "frame"] if rng.random() < 0.3 else shafts
        sets = [tuple(rng.sample(holders, 3)) for _ in range(count)]
        pairs = list(combinations([*shafts, "frame"], 2))
        elements = rng.sample(pairs, rng.randint(4, 8))
        if {shaft for part in sets + elements for shaft in part} >= set(shafts):
            return sets, elements


def random_star_scheme(seed, most_sets=4):
    """The same, with the frame as the first carrier, and no element between it and a port."""
    rng = random.Random(seed)
    count = rng.randint(2, most_sets)
    inner = list("abcd"[:count])
    shafts = ["input", "output", *inner]
    pairs = [*combinations(shafts, 2), *((shaft, "frame") for shaft in inner)]
    while True:
        sets = [tuple(rng.sample(shafts, 3)) for _ in range(count)]
        sets[0] = (sets[0][0], "frame", sets[0][2])
        if rng.random() < 0.3:
            sets[1] = tuple(rng.sample([*sets[1][:2], "frame"], 3))
        if {shaft for members in sets for shaft in members} >= set(inner):
            return sets, rng.sample(pairs, rng.randint(5, 7))


def gearbox(sets, elements, **more):
    shafts = dict.fromkeys(shaft for part in [*sets, *elements] for shaft in part)
    shafts = {"input": None, "output": None, **shafts}
    entries = {}
    for number, members in enumerate(sets, start=1):
        links = dict(zip(("sun", "carrier", "ring"), members, strict=True))
        entries[str(number)] = {"sun": 30, "planet": 21, "ring": 72, "count": 3, "links": links}
    links = {shaft: {"coaxial": "input"} for shaft in shafts if shaft != "frame"}
    return gearnet.build(
        links=links | {"input": {}},
        sets=entries,
        clutches={f"K{number}": list(pair) for number, pair in enumerate(elements, start=1)},
        input="input",
        output="output",
        **more,
    )


def random_layshaft_box(seed):
    """An input shaft and one or two output shafts, with loose gears on either, and an idler."""
    rng = random.Random(seed)
    outputs = ["out1", "out2"][: rng.randint(1, 2)]
    inputs = rng.choice([["input"], ["odd", "even"]])
    links = list(dict.fromkeys(["input", *inputs, *outputs]))
    gears, meshes, clutches = {}, {}, {}
    if len(inputs) == 2:
        clutches = {"K1": ["input", "odd"], "K2": ["input", "even"]}

    def gear(name, link):
        gears[name] = {"link": link, "teeth": rng.randint(13, 60)}
        return name

    for speed in range(1, rng.randint(3, 8)):
        holders = [inputs[speed % len(inputs)], outputs[speed // 2 % len(outputs)]]
        loose = rng.choice([1, 1, 0])
        clutches[f"s{speed}"] = [f"g{speed}", holders[loose]]
        holders[loose] = f"g{speed}"
        links.append(f"g{speed}")
        driver, driven = gear(f"A{speed}", holders[0]), gear(f"B{speed}", holders[1])
        if rng.random() < 0.25:
            links.append(f"idler{speed}")
            idler = gear(f"I{speed}", f"idler{speed}")
            meshes[f"i{speed}"] = [driver, idler]
            driver = gear(f"J{speed}", f"idler{speed}") if rng.random() < 0.4 else idler
        meshes[f"m{speed}"] = [driver, driven]
    output = outputs[0]
    if len(outputs) == 2 or rng.random() < 0.3:
        output = "axle"
        links.append(output)
        gear("crown", output)
        for shaft in outputs:
            meshes[f"final_{shaft}"] = [gear(f"F_{shaft}", shaft), "crown"]
    return gearnet.build(
        links=links, gears=gears, meshes=meshes, clutches=clutches, input="input", output=output
    )
