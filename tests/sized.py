"""Trains with all their sizes, for the laws that hold between the verbs."""

import json
import random

import gearnet

SECTIONS = ("links", "gears", "meshes", "couplings", "clutches", "freewheels", "variators")
NAMING_KEYS = {"on", "coaxial", "link", "gears", "carrier", "links"}
NAMING_KEYS |= {"input", "output", "hold", "engage", "speeds", "ratios"}
PARALLEL = (None, "spur", "helical")


def example(name):
    """The table of an example with sizes and masses, and with one case."""
    train = gearnet.load(name)
    table = json.loads(gearnet.dumps(train, "json"))
    solution = gearnet.solve(train, case=next(iter(train.cases), None))
    case = solution.case
    table = {key: table[key] for key in (*SECTIONS, "input", "output") if key in table}
    for link in table["links"].values():
        link["mass"] = 0.25
        if not link.get("slides"):
            link["inertia"] = 1e-4
    for name, gear in table["gears"].items():
        if not (gear.get("lead") or gear.get("pitch")):
            gear["module"] = float(train.gears[name].module or 2)
    run = {"input": case.input, "output": case.output}
    run |= {"hold": list(case.hold), "engage": list(case.engage)}
    run |= {"speeds": {link: float(speed) for link, speed in case.speeds.items()}}
    run |= {"ratios": {name: float(ratio) for name, ratio in case.ratios.items()}}
    run = {key: value for key, value in run.items() if value}
    return table | {"face_width": 8, "backlash": 0.1, "cases": {"run": run}}


def simple_set(seed):
    """A simple set whose ring is up to 3 teeth off coaxial, with any backlash and bores."""
    rng = random.Random(seed)
    count = rng.choice([2, 3, 3, 4])
    while True:
        sun, planet = rng.randint(10, 30), rng.randint(10, 30)
        ring = sun + 2 * planet + rng.randint(-3, 3)
        if (sun + ring) % count == 0:
            break
    module = rng.choice([0.5, 1, 2])
    table = {
        "input": "sun",
        "output": "carrier",
        "module": module,
        "face_width": 4 * module,
        "backlash": rng.choice([0, 0.05, 0.15, 0.4]) * module,
        "links": {"sun": {}, "carrier": {}, "planet": {"on": "carrier", "count": count}},
        "gears": {
            "S": {"link": "sun", "teeth": sun},
            "P": {"link": "planet", "teeth": planet},
            "R": {"link": "frame", "teeth": ring, "internal": True},
        },
        "meshes": {"S-P": {"gears": ["S", "P"]}, "P-R": {"gears": ["P", "R"]}},
    }
    for gear, teeth in (("S", sun), ("P", planet)):
        if rng.random() < 0.6:
            table["gears"][gear]["bore"] = round(rng.uniform(0.2, 0.92) * teeth * module, 1)
    return table


def random_machine(seed):
    """One or two stages in series, each of any kind, and often not quite coaxial."""
    rng = random.Random(seed)
    table = {"links": {"s0": {}}, "gears": {}, "meshes": {}, "face_width": 5}
    table |= {"module": rng.choice([1, 1.5]), "backlash": rng.choice([0.05, 0.2])}
    stages = rng.randint(1, 2)
    for number in range(stages):
        table["links"][f"s{number + 1}"] = {}
        _Stage(table, rng, f"s{number}", f"s{number + 1}").add()
    for link in table["links"].values():
        link |= {"mass": 0.2, "inertia": 1e-5}
    return table | {"input": "s0", "output": f"s{stages}"}


class _Stage:
    def __init__(self, table, rng, driving, driven):
        self.table, self.rng, self.driving, self.driven = table, rng, driving, driven

    def add(self):
        kinds = [self.simple, self.stepped, self.meshed, self.wolfrom, self.reverted, self.idlers]
        self.rng.choice(kinds)()

    def link(self, **keys):
        name = f"k{len(self.table['links'])}"
        self.table["links"][name] = keys
        return name

    def gear(self, link, teeth):
        name = f"g{len(self.table['gears'])}"
        self.table["gears"][name] = {"link": link, "teeth": abs(teeth), "internal": teeth < 0}
        return name

    def mesh(self, *gears, **keys):
        self.table["meshes"][f"m{len(self.table['meshes'])}"] = {"gears": list(gears), **keys}

    def teeth(self, count):
        return [self.rng.randint(15, 34) for _ in range(count)]

    def off(self):
        return self.rng.choice([0, 0, -2, -1, 1, 2])

    def planet(self, carrier):
        return self.link(on=carrier, count=2)

    def simple(self):
        sun, planet = self.teeth(2)
        gear = self.gear(self.planet(self.driven), planet)
        self.mesh(self.gear(self.driving, sun), gear)
        self.mesh(gear, self.gear("frame", -(sun + 2 * planet + self.off())))

    def stepped(self):
        sun, large, small = self.teeth(3)
        planet = self.planet(self.driven)
        self.mesh(self.gear(self.driving, sun), self.gear(planet, large))
        self.mesh(self.gear(planet, small), self.gear("frame", -(sun + large + small + self.off())))

    def meshed(self):
        sun, inner, outer = self.teeth(3)
        first = self.gear(self.planet(self.driven), inner)
        second = self.gear(self.planet(self.driven), outer)
        self.mesh(self.gear(self.driving, sun), first)
        self.mesh(first, second)
        self.mesh(second, self.gear("frame", -(sun + inner + 2 * outer + self.rng.randint(0, 9))))

    def wolfrom(self):
        sun, large = self.teeth(2)
        planet = self.planet(self.link())
        gear = self.gear(planet, large)
        self.mesh(self.gear(self.driving, sun), gear)
        self.mesh(gear, self.gear("frame", -(sun + 2 * large)))
        ring = sun + 2 * large - 3 + self.off()
        self.mesh(self.gear(planet, large - 3), self.gear(self.driven, -ring))

    def reverted(self):
        first, second, third = self.teeth(3)
        layshaft = self.link()
        self.table["links"][self.driven]["coaxial"] = self.driving
        self.mesh(self.gear(self.driving, first), self.gear(layshaft, second + 20))
        last = first + second + 20 - third + self.off()
        self.mesh(self.gear(layshaft, third), self.gear(self.driven, last))

    def idlers(self):
        first, last, *idlers = self.teeth(4)
        driver, follower = self.gear(self.driving, first + 12), self.gear(self.driven, last + 12)
        for teeth in idlers[: self.rng.randint(1, 2)]:
            idler = self.gear(self.link(), teeth)
            self.mesh(driver, idler)
            self.mesh(idler, follower)
        if self.rng.random() < 0.5:
            mesh = list(self.table["meshes"].values())[-1]
            mesh["centre_distance"] = (teeth + last + 12.7) / 2 * self.table["module"]


def rewritten(table, rng):
    """The same train with other names and in another order, and the old name of each new one."""
    names = sorted({name for section in SECTIONS for name in table.get(section, {})})
    new = {old: f"n{n}x" for old, n in zip(names, rng.sample(range(9999), len(names)), strict=True)}

    def renamed(value):
        if isinstance(value, list):
            return [renamed(each) for each in value]
        if isinstance(value, dict):
            return {renamed(name): amount for name, amount in value.items()}
        return new.get(value, value)

    def entry(keys):
        if isinstance(keys, list):
            return renamed(keys)
        return {key: renamed(value) if key in NAMING_KEYS else value for key, value in keys.items()}

    other = entry({key: value for key, value in table.items() if key not in SECTIONS})
    for section in SECTIONS:
        parts = [(new[name], entry(keys)) for name, keys in table.get(section, {}).items()]
        other[section] = dict(rng.sample(parts, len(parts)))
    for name, mesh in other["meshes"].items():
        if isinstance(mesh, list):
            other["meshes"][name] = rng.sample(mesh, 2)
        elif mesh.get("kind") in PARALLEL and "back_efficiency" not in mesh:
            mesh["gears"] = rng.sample(mesh["gears"], 2)
    other["cases"] = {name: entry(case) for name, case in table.get("cases", {}).items()}
    return other, {name: old for old, name in new.items()}
