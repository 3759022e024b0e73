"""The outcome of a search as a page and as JSON."""

from collections.abc import Iterator, Sequence

from typing_extensions import TypedDict

from gearnet.exact import fraction_text, to_float
from gearnet.present.page import Block, Lines, Table, figure, notes, percent, table
from gearnet.present.solution import short_fraction
from gearnet.present.verdict_data import CheckData, check_data
from gearnet.search.design.results import Design, Designs
from gearnet.search.design.target import SECONDS_IN_A_MINUTE


class DesignData(TypedDict):
    """One set of tooth counts."""

    layout: str
    """The name of the template."""
    teeth: dict[str, int]
    """Each gear's teeth, all positive."""
    ratio: float | None
    """Input speed over output speed, for the first target."""
    ratio_exact: str | None
    """The ratio as a fraction."""
    ratios: dict[str, float | None]
    """The ratio of each named case that had a target."""
    travel_per_turn: float | None
    """If a travel was asked for: the mm for one turn of the input, for the first target."""
    error: float
    """The largest relative error of any target."""
    outer_diameter: float | None
    """In mm, as `check` gives it; for module 1 if the template has none."""
    efficiency: float | None
    """The worst of any target's case."""
    back_efficiency: float | None
    """The same with the power reversed; 0 if it self-locks."""
    parts: int
    """How many gears there are to cut, counting every planet."""
    planets: dict[str, int]
    """The count of each link that has more than one copy."""
    angles: dict[str, list[float]]
    """In degrees, for each planet whose copies stand at given or uneven angles."""
    modules: dict[str, float]
    """Each gear's module, where it has one."""
    shifts: dict[str, float]
    """Each profile shift that is not zero."""
    warnings: list[CheckData]
    """What `check` warns of, any failure of a rule that was left out, and a poor efficiency."""


class DesignsData(TypedDict):
    """The result of `gearnet design`."""

    count: int
    """How many designs match."""
    complete: bool
    """False if the search was interrupted."""
    designs: list[DesignData]
    """The best, in order; with no template, the best of each layout."""
    nearest: list[DesignData]
    """If nothing matches, the buildable designs whose ratios come closest."""
    notes: list[str]
    """What was assumed and, if nothing matches, why."""


def _design(design: Design) -> DesignData:
    gears = design.train.gears.items()
    links = design.train.links.items()
    return {
        "layout": design.layout,
        "teeth": dict(design.teeth),
        "ratio": to_float(design.ratio),
        "ratio_exact": fraction_text(design.ratio),
        "ratios": {case: to_float(ratio) for case, ratio in design.ratios.items()},
        "travel_per_turn": to_float(design.travel_per_turn),
        "error": float(design.error),
        "outer_diameter": design.outer_diameter,
        "efficiency": to_float(design.efficiency),
        "back_efficiency": to_float(design.back_efficiency),
        "parts": design.parts,
        "planets": {name: link.count for name, link in links if link.count > 1},
        "angles": {name: list(map(float, link.angles)) for name, link in links if link.angles},
        "modules": {name: float(gear.module) for name, gear in gears if gear.module},
        "shifts": {name: float(gear.shift) for name, gear in gears if gear.shift},
        "warnings": [check_data(check) for check in design.warnings],
    }


def data(found: Designs) -> DesignsData:
    return {
        "count": found.count,
        "complete": found.complete,
        "designs": [_design(design) for design in found.designs],
        "nearest": [_design(design) for design in found.nearest],
        "notes": list(found.notes),
    }


def page(found: Designs) -> Iterator[Block]:
    lines = [_headline(found)]
    if not found.complete:
        lines.insert(0, "INCOMPLETE: the search was interrupted, and this is what it had so far.")
    yield Lines(lines)
    designs = found.designs or found.nearest
    if designs:
        yield _table(designs, found._compared)
    yield from notes(found.notes)


def _headline(found: Designs) -> str:
    if not found.designs:
        if found.nearest:
            return "No design matches. The nearest that can be built:"
        return "No design matches."
    count = "1 design matches" if found.count == 1 else f"{found.count:,} designs match"
    if found.count <= len(found.designs):
        return f"{count}:"
    specification = found.designs[0]._specification
    if specification.rank == "pareto":
        return f"{count}; those that no other beats in error, size and efficiency together:"
    if found._compared:
        return f"{count}; the best of each layout:"
    if len(found.designs) < specification.top and found.complete:
        return f"{count}; leaving out those that only swap identical stages:"
    return f"{count}; the best {len(found.designs)}:"


def _table(designs: Sequence[Design], compared: bool) -> Table:
    """Columns that stay empty are dropped."""
    gears = [] if compared else list(designs[0].teeth)
    columns = [">#", "<layout", *(f">{gear}" for gear in gears)]
    columns += [f">{heading}" for heading, _ in _ratio_cells(designs[0])]
    columns += [">error", ">diameter", ">efficiency", ">back", ">gears", "~remarks"]
    rows = []
    for place, design in enumerate(designs, 1):
        efficiencies = ["", ""]
        if design.efficiency != 1 or design.back_efficiency != 1:
            efficiencies = [percent(design.efficiency), percent(design.back_efficiency)]
        row = [str(place), design.layout if compared else ""]
        row += [str(design.teeth[gear]) for gear in gears]
        row += [cell for _, cell in _ratio_cells(design)]
        row.append(f"{figure(design.error * 100, digits=2)} %" if design.error else "0")
        row += [figure(design.outer_diameter, digits=5), *efficiencies]
        row.append(str(design.parts) if compared else "")
        row.append("; ".join(_remarks(design, compared)))
        rows.append(row)
    return table(columns, rows)


def _ratio_cells(design: Design) -> list[tuple[str, str]]:
    """The ratios or travels that were asked for, each with its heading."""
    is_travel = design.travel_per_turn is not None
    if len(design.ratios) > 1:
        cells = []
        for case, ratio in design.ratios.items():
            value = SECONDS_IN_A_MINUTE / ratio if is_travel else ratio
            cells.append((f"case {case}", figure(value, digits=4)))
        return cells
    value = design.travel_per_turn or design.ratio
    heading = "mm per turn" if is_travel else "ratio"
    return [(heading, figure(value)), ("exactly", short_fraction(value))]


def _remarks(design: Design, with_teeth: bool) -> Iterator[str]:
    specification, train = design._specification, design.train
    if with_teeth:
        yield ", ".join(f"{gear} {count}" for gear, count in design.teeth.items())
    if specification.planets:
        counts = [str(train.links[link].count) for link in specification.planets]
        yield f"{'/'.join(counts)} planets"
    if specification.uneven:
        for name, link in train.links.items():
            if link.angles:
                yield f"{name} at {'/'.join(figure(angle, digits=5) for angle in link.angles)}°"
    if specification.modules or specification.free_modules:
        yield from _modules(design)
    shifts = [
        f"{name} {float(gear.shift):+.3f}" for name, gear in train.gears.items() if gear.shift
    ]
    if shifts:
        yield f"shift {', '.join(shifts)}"
    for rule in dict.fromkeys(check.rule for check in design.warnings):
        own = [check for check in design.warnings if check.rule == rule]
        status = "FAILS" if any(check.status == "fail" for check in own) else "warn"
        subjects = ", ".join(check.subject for check in own)
        yield f"{status} {rule}" if rule == "efficiency" else f"{status} {rule} ({subjects})"


def _modules(design: Design) -> Iterator[str]:
    gears_of_module: dict[str, list[str]] = {}
    for name, gear in design.train.gears.items():
        if gear.module:
            gears_of_module.setdefault(figure(gear.module, digits=5), []).append(name)
    for module, gears in gears_of_module.items():
        which = f" ({', '.join(gears)})" if len(gears_of_module) > 1 else ""
        yield f"module {module}{which}"
