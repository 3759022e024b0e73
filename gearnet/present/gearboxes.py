"""The outcome of `synthesize` as a page and as JSON."""

from collections.abc import Iterator
from typing import Literal

from typing_extensions import TypedDict

from gearnet.errors import listed
from gearnet.exact import Real, to_float
from gearnet.present.page import Block, Heading, Lines, Table, figure, notes, table
from gearnet.search.synthesis.gearbox import Gearbox
from gearnet.search.synthesis.results import Gearboxes, SizeSearched

_KEY = (
    "Efficiency is that of the meshes, with typical losses, in the forward gears. Planet speed and "
    "clutch torque are the highest in any gear, as multiples of the input's."
)


class SetData(TypedDict):
    """One simple planetary set."""

    sun: str
    """The shaft of its sun."""
    carrier: str
    """The shaft of its carrier."""
    ring: str
    """The shaft of its ring."""
    ring_to_sun: float
    """The ring's teeth over the sun's."""


class GearboxSpeedData(TypedDict):
    """One gear of a gearbox."""

    engage: list[str]
    """The elements that are engaged."""
    ratio: float
    """Input speed over output speed."""
    target: float
    """The ratio that was wanted."""
    efficiency: float | None
    """Of the meshes alone, with typical losses."""


class ExtraGearData(TypedDict):
    """A gear that was not asked for."""

    engage: list[str]
    """The elements that are engaged."""
    ratio: float
    """Input speed over output speed."""


class GearboxData(TypedDict):
    """One gearbox."""

    sets: list[SetData]
    """Its planetary sets."""
    clutches: dict[str, list[str]]
    """The two shafts of each shift element. One that names `frame` is a brake."""
    cases: dict[str, GearboxSpeedData]
    """Its gears, in the order of the targets."""
    dof: int
    """Degrees of freedom, with every element open."""
    error: float
    """The largest relative error of any gear."""
    efficiency: float
    """The mean of the forward gears."""
    least_efficiency: float
    """That of the worst forward gear."""
    open_elements: int
    """How many elements are open in each gear."""
    planet_speed: float
    """The highest speed of any planet on its pin, over the input's speed."""
    clutch_torque: float | None
    """The highest torque in any element, over the input's torque; null if a gear locks itself."""
    extra_gears: list[ExtraGearData]
    """The further ratios that its elements give."""
    nesting: Literal["coaxial", "side"] | None
    """The better kind of output with which its shafts nest; null if they must cross."""


class SizeData(TypedDict):
    """The search of one size."""

    sets: int
    """How many planetary sets."""
    elements: int
    """How many shift elements."""
    dof: int
    """How many degrees of freedom."""
    skeletons: int
    """The ways to join the sets by shafts, before any member has a role."""
    left: dict[str, int]
    """How many candidates each stage left, and from `solutions` on, how many gearboxes."""


class GearboxesData(TypedDict):
    """The result of `gearnet synthesize`."""

    count: int
    """How many gearboxes there are."""
    complete: bool
    """False if the search was interrupted, met a limit of size, or left a gearbox undecided."""
    undecided: int
    """How many gearboxes could be neither confirmed nor ruled out. They are not counted."""
    gearboxes: list[GearboxData]
    """The best, in order."""
    searched: list[SizeData]
    """The sizes that were searched, in order."""
    notes: list[str]
    """What was assumed and, if nothing fits, why."""


def data(found: Gearboxes) -> GearboxesData:
    return {
        "count": found.count,
        "complete": found.complete,
        "undecided": found.undecided,
        "gearboxes": [_gearbox_data(gearbox) for gearbox in found.gearboxes],
        "searched": [_size_data(search) for search in found.searched],
        "notes": list(found.notes),
    }


def _gearbox_data(gearbox: Gearbox) -> GearboxData:
    sets: list[SetData] = []
    for sun, carrier, ring, k in gearbox.sets:
        sets.append({"sun": sun, "carrier": carrier, "ring": ring, "ring_to_sun": float(k)})
    cases: dict[str, GearboxSpeedData] = {}
    for name, gear in gearbox.cases.items():
        cases[name] = {
            "engage": list(gear.engage),
            "ratio": float(gear.ratio),
            "target": float(gear.target),
            "efficiency": to_float(gear.efficiency),
        }
    extras: list[ExtraGearData] = []
    for extra in gearbox.extra_gears:
        extras.append({"engage": list(extra.engage), "ratio": float(extra.ratio)})
    return {
        "sets": sets,
        "clutches": {name: list(shafts) for name, shafts in gearbox.clutches.items()},
        "cases": cases,
        "dof": gearbox.dof,
        "error": float(gearbox.error),
        "efficiency": gearbox.efficiency,
        "least_efficiency": gearbox.least_efficiency,
        "open_elements": gearbox.open_elements,
        "planet_speed": gearbox.planet_speed,
        "clutch_torque": gearbox.clutch_torque,
        "extra_gears": extras,
        "nesting": gearbox.nesting,
    }


def _size_data(search: SizeSearched) -> SizeData:
    return {
        "sets": search.size.sets,
        "elements": search.size.elements,
        "dof": search.size.dof,
        "skeletons": search.skeletons,
        "left": dict(search.left),
    }


def page(found: Gearboxes) -> Iterator[Block]:
    yield Lines([headline(found)])
    if found.gearboxes:
        yield from comparison(found)
    for number, gearbox in enumerate(found.gearboxes, 1):
        yield Heading(f"Gearbox {number}", 2)
        yield _set_table(gearbox)
        yield Lines(element_lines(gearbox))
        yield _gear_table(gearbox)
    yield from notes(found.notes)


def headline(found: Gearboxes) -> str:
    goal = f"these ratios within {figure(found.tolerance * 100)} %"
    if not found.count:
        if found.complete:
            return f"No gearbox of the sizes searched gives {goal}."
        return f"No gearbox that gives {goal} was found so far."
    what = "1 gearbox" if found.count == 1 else f"{found.count:,} gearboxes"
    sizes = [search.size for search in found.searched if list(search.left.values())[-1]]
    if len(sizes) == 1:
        what += f" with {sizes[0]}"
    if not found.complete:
        what = f"At least {what}"
    sentence = f"{what} {'gives' if found.count == 1 else 'give'} {goal}."
    if len(found.gearboxes) == found.count:
        return sentence
    best = "best" if len(found.gearboxes) == 1 else f"best {len(found.gearboxes)}"
    return f"{sentence} The {best} by {found.rank.replace('-', ' ')}:"


def comparison(found: Gearboxes) -> Iterator[Block]:
    """One row of figures for each gearbox, and what they mean."""
    sizes_differ = len({(len(box.sets), len(box.clutches)) for box in found.gearboxes}) > 1
    rows = []
    for number, gearbox in enumerate(found.gearboxes, 1):
        row = [
            str(number),
            str(len(gearbox.sets)) if sizes_differ else "",
            str(len(gearbox.clutches)) if sizes_differ else "",
            _percent(gearbox.error),
            _percent(gearbox.efficiency),
            _percent(gearbox.least_efficiency),
            str(gearbox.open_elements),
            f"{gearbox.planet_speed:.2f}",
            "locks" if gearbox.clutch_torque is None else f"{gearbox.clutch_torque:.2f}",
            str(len(gearbox.extra_gears)),
            gearbox.nesting or "crosses",
        ]
        rows.append(row)
    columns = [">#", ">sets", ">elements", ">error", ">efficiency", ">least", ">open"]
    yield table([*columns, ">planet speed", ">clutch torque", ">extra gears", "<nesting"], rows)
    yield Lines([_KEY])


def element_lines(gearbox: Gearbox) -> list[str]:
    """What the brakes hold, what the clutches join, and the extra gears that they give."""
    brakes = []
    clutches = []
    for name, (first, second) in gearbox.clutches.items():
        if second == "frame":
            brakes.append(f"{name} {first}")
        else:
            clutches.append(f"{name} {first}–{second}")
    extras = []
    for extra in gearbox.extra_gears:
        extras.append(f"{figure(extra.ratio, digits=4)} ({''.join(extra.engage)})")
    lines = []
    for heading, items in {"Brakes": brakes, "Clutches": clutches, "Extra gears": extras}.items():
        if items:
            lines.append(f"{heading}: {listed(items)}")
    return lines


def _set_table(gearbox: Gearbox) -> Table:
    rows = []
    for number, (sun, carrier, ring, k) in enumerate(gearbox.sets, 1):
        rows.append([str(number), sun, carrier, ring, f"{float(k):.3f}"])
    return table(["<set", "<sun", "<carrier", "<ring", ">ring/sun"], rows)


def _gear_table(gearbox: Gearbox) -> Table:
    gears = gearbox.cases.values()
    rows = [
        ["engaged", *("".join(gear.engage) for gear in gears)],
        ["ratio", *(f"{float(gear.ratio):.3f}" for gear in gears)],
        ["efficiency %", *(f"{float(gear.efficiency or 0) * 100:.1f}" for gear in gears)],
    ]
    return table(["<gear", *(f">{name}" for name in gearbox.cases)], rows)


def _percent(fraction: Real) -> str:
    return f"{float(fraction) * 100:.2f} %"
