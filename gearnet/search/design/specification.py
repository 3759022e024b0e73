"""What the designer asks for: first as it is given, and then read and checked."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from math import inf
from typing import Any, TypeVar

from gearnet import limits
from gearnet.errors import InputError, listed
from gearnet.machine.stages import stages
from gearnet.mechanics.loads.losses import loss_notes
from gearnet.model.case import Case
from gearnet.model.kinds import KINDS
from gearnet.model.names import Names
from gearnet.quantities import ranges, values
from gearnet.quantities.keywords import keyword
from gearnet.rating.rules import RULES, chosen_rules
from gearnet.search.design import choices
from gearnet.search.design.choices import Counts
from gearnet.search.design.formula import RatioFormula, formulas_of
from gearnet.search.design.relations import TeethRelation, read_relations
from gearnet.search.design.stock import Stock, read_stock, stock_entries
from gearnet.search.design.target import SECONDS_IN_A_MINUTE, Target, Window
from gearnet.train.options import (
    Options,
    given_case,
    resolve_options,
    with_defaults,
    with_ratios_sorted_out,
)
from gearnet.train.train import Train

T = TypeVar("T")

RANKS = ("error", "size", "efficiency", "pareto")

_USUAL_TOP = 10
_USUAL_FRONT = 200  # a trade-off is meant to be seen whole, but ties can make it endless


@dataclass(frozen=True, kw_only=True)
class DesignRequest:
    """The arguments of `design` that are its own, as they were given."""

    ratio: Any
    travel: Any
    tolerance: Any
    any_sign: bool
    rules: str | Iterable[str] | None
    strict: bool
    stock: Any
    where: Any
    planets: Any
    uneven: bool
    modules: Any
    shift: bool
    max_diameter: Any
    min_efficiency: Any
    back_drive: bool | None
    rank: str
    top: Any


@dataclass(frozen=True, kw_only=True)
class DesignSpecification:
    train: Train
    """The template, with the fixed tooth counts of the call."""
    targets: tuple[Target, ...]
    teeth: Mapping[str, Counts]
    """The counts to try for each searched gear, in the order of the file."""
    stock: Stock | None
    relations: tuple[TeethRelation, ...]
    planets: Mapping[str, range]
    """The counts to try, by the first link of each group of planets."""
    uneven: bool
    modules: tuple[Fraction, ...]
    free_modules: bool
    shift: bool
    rules: tuple[str, ...]
    """Those that judge arrays of candidates."""
    judges_parts: bool
    strict: bool
    """Whether a warning rules a design out."""
    max_diameter: float | None
    min_efficiency: float | None
    back_drive: bool | None
    rank: str
    top: int
    notes: tuple[str, ...] = ()

    @property
    def limits_losses(self) -> bool:
        return self.min_efficiency is not None or self.back_drive is not None

    @property
    def ranks_by_losses(self) -> bool:
        return self.rank in ("efficiency", "pareto")

    @property
    def is_lossless(self) -> bool:
        return _is_lossless(self.train)

    @cached_property
    def formulas_in_all_gears(self) -> list[RatioFormula] | None:
        """The ratios with symbols for the fixed gears too, unless those grow too large."""
        gears = choices.searchable_gears(self.train)
        formulas: list[RatioFormula] = []
        for target in self.targets:
            if len(gears) == len(self.teeth):
                formulas += target.formulas
                continue
            try:
                formulas += formulas_of(self.train, target.case, gears)
            except InputError:
                return None
        return formulas


def read_specification(
    train: Train, request: DesignRequest, options: Options[Any, Any]
) -> DesignSpecification:
    """`options` are those that all analyses share."""
    if not train.meshes:
        fault = "the template has no gears in mesh, so there are no tooth counts to find"
        raise InputError(train.with_file_name(f"{fault}. Add [gears] and [meshes] to it."))
    if len(train.gears) > limits.DESIGN_GEARS:
        size = f"{len(train.gears)} gears, past the limit of {limits.DESIGN_GEARS} for a search"
        fault = f"the template has {size}. Take a few stages at a time."
        raise InputError(train.with_file_name(fault))
    options = with_ratios_sorted_out(train, options)
    given = options.get("teeth") or {}
    if not isinstance(given, Mapping):
        raise InputError('teeth must map gears to counts or ranges, such as {"S": "12:40"}')
    teeth, stock = _tooth_counts(train, given, request.stock)
    fixed = {gear: count for gear, count in given.items() if not ranges.is_range(count)}
    for gear, counts in list(teeth.items()):
        if len(counts) == 1 and not (stock and gear in stock.gears):
            fixed[gear] = teeth.pop(gear)[0]
    options = {**options, "teeth": fixed}
    train, case = resolve_options(train, options)

    relations = []
    for text in _several(request.where):
        relations += read_relations(train, text, teeth)
    modules, free_modules = _read("modules", _modules, request.modules) or ((), False)
    specification = DesignSpecification(
        train=train,
        targets=(),
        teeth=teeth,
        stock=stock,
        relations=tuple(relations),
        planets=choices.planet_ranges(train, request.planets),
        uneven=bool(request.uneven),
        modules=modules,
        free_modules=free_modules,
        shift=bool(request.shift),
        rules=tuple(rule for rule in chosen_rules(request.rules) if rule in RULES),
        judges_parts="parts" in chosen_rules(request.rules),
        strict=bool(request.strict),
        max_diameter=_read("max_diameter", _diameter, request.max_diameter),
        min_efficiency=_read("min_efficiency", _efficiency, request.min_efficiency),
        back_drive=request.back_drive,
        rank=read_rank(request),
        top=read_top(request) or _USUAL_TOP,
    )
    _require_consistent(specification)
    specification = _with_assumptions(specification)
    targets = _targets(specification, request, case, options)
    return replace(specification, targets=tuple(targets))


def _tooth_counts(
    train: Train, given: Mapping[str, Any], entries: Any
) -> tuple[dict[str, Counts], Stock | None]:
    teeth = choices.given_ranges(train, given)
    unset = choices.unset_gears(train, given)
    stock = None
    if entries is not None:
        stock = read_stock(train, _items(entries), unset)
        teeth.update(dict.fromkeys(unset, tuple(dict.fromkeys(stock.entries))))
    elif not teeth:
        teeth = choices.usual_ranges(train, unset)
    return {gear: teeth[gear] for gear in train.gears if gear in teeth}, stock


def _require_consistent(specification: DesignSpecification) -> None:
    train = specification.train
    if specification.max_diameter is not None and _lacks_modules(specification):
        fix = "Give one in the file." if specification.free_modules else "Give --module."
        raise InputError(train.with_file_name(f"a largest diameter needs a module. {fix}"))
    if specification.uneven:
        groups = choices.planet_groups(train)
        if not groups:
            fault = "--uneven moves planets, but the template has none. Leave it out."
            raise InputError(train.with_file_name(fault))
        for group in groups:
            choices.require_repeated(train, group, "space it unevenly")


def _lacks_modules(specification: DesignSpecification) -> bool:
    if specification.modules:
        return False
    train = specification.train
    return not all(train.gears[gear].module for gear in choices.searchable_gears(train))


def _is_lossless(train: Train) -> bool:
    for mesh in train.meshes.values():
        if mesh.efficiency != 1 or mesh.back_efficiency is not None:
            return False
    return True


def _with_assumptions(specification: DesignSpecification) -> DesignSpecification:
    """Fill in what the template leaves out, and say so in the notes."""
    train = specification.train
    notes = []
    if (specification.limits_losses or specification.ranks_by_losses) and _is_lossless(train):
        train = train._with_parts(meshes={name: {"efficiency": "typical"} for name in train.meshes})
        notes.append("The template gives no efficiencies.")
    notes += loss_notes(train)
    if _lacks_modules(specification):
        notes.append("The template gives no module, so diameters are for module 1.")
    single = list(_planets_without_count(specification))
    if single:
        notes.append(
            f"The template gives no planet count for {listed(single)}, so one planet was "
            "assumed, which always fits. Give --planets to test spacing and clearance."
        )
    if specification.stock:
        copies = train.mechanism.bearings.copies
        repeated = [
            gear for gear in specification.stock.gears if copies[train.gears[gear].link] > 1
        ]
        if repeated:
            notes.append(f"One entry of the stock stands for all the copies of {listed(repeated)}.")
    return replace(specification, train=train, notes=tuple(notes))


def _planets_without_count(specification: DesignSpecification) -> Iterator[str]:
    train = specification.train
    for stage in stages(train):
        for group in stage.planets:
            if group.count > 1 or group.links[0] in specification.planets:
                continue
            if not any(KINDS[train.meshes[mesh].kind].eccentric for mesh in group.meshes):
                yield group.links[0]


def _targets(
    specification: DesignSpecification,
    request: DesignRequest,
    case: Case,
    options: Options[Any, Any],
) -> Iterator[Target]:
    train = specification.train
    is_travel = request.travel is not None
    if is_travel and request.ratio is not None:
        raise InputError("--ratio and --travel contradict each other; keep one")
    if not is_travel and request.ratio is None:
        raise InputError("give --ratio, which is input speed / output speed, or --travel")
    noun = "travel" if is_travel else "ratio"
    tolerance = _read("tolerance", _tolerance, request.tolerance) or Fraction(0)
    most_teeth = max((counts[-1] for counts in specification.teeth.values()), default=1)
    given = request.travel if is_travel else request.ratio
    for each, typed in _values_by_case(train, case, noun, given, options):
        wanted = _read(noun, _travel if is_travel else _ratio, typed)
        if wanted is None:
            raise InputError(f"{noun}: none is given for case {each.name}")
        formulas = formulas_of(train, each, specification.teeth)
        if is_travel:
            _require_sliding_output(train, each)
            formulas = [replace(f, value=SECONDS_IN_A_MINUTE / f.value) for f in formulas]
        window = Window.around(wanted, tolerance)
        any_sign = bool(request.any_sign)
        yield Target(train, each, wanted, window, tuple(formulas), most_teeth, any_sign, is_travel)


def _require_sliding_output(train: Train, case: Case) -> None:
    if train.turns(str(case.output)) or not train.turns(str(case.input)):
        fault = "a travel per turn needs an input that turns and an output that slides"
        raise InputError(train.with_file_name(f"{fault}. Give --ratio, or another --output."))


def _values_by_case(
    train: Train, case: Case, noun: str, given: Any, options: Options[Any, Any]
) -> list[tuple[Case, Any]]:
    """One value for the chosen case, or one for each of several cases, by name or in order."""
    if not isinstance(given, Mapping):
        items = _items(given)
        has_decimal_comma = isinstance(given, str) and len(items) == 2 != len(train.cases)
        if has_decimal_comma or not items:
            return [(case, given)]
        if len(items) == 1:
            return [(case, items[0])]
        if len(items) != len(train.cases):
            cases = listed(train.cases) or "none"
            fault = f"{len(items)} {noun}s are given, but the cases are {cases}"
            fix = f"Give one for each, or name them: CASE={noun.upper()}."
            raise InputError(train.with_file_name(f"{fault}. {fix}"))
        given = dict(zip(train.cases, items, strict=True))
    if not given:
        raise InputError(f"{noun}: none is given. Give one for at least one case.")
    names = Names("case", train.cases)
    extra = given_case(train, options)
    found = []
    for typed, value in given.items():
        name = names.find(typed, train.with_file_name(f"a {noun} is given for"))
        found.append((with_defaults(train, extra, name), value))
    return found


def stock_size(request: DesignRequest) -> float:
    """How many gears the stock holds. Without one, there is no limit."""
    return inf if request.stock is None else len(stock_entries(_items(request.stock)))


def read_rank(request: DesignRequest) -> str:
    return _read("rank", partial(keyword, choices=RANKS, what="ranking"), request.rank) or "error"


def read_top(request: DesignRequest) -> int | None:
    """How many designs to list, unless the request leaves it open."""
    top = _read("top", lambda given: values.whole(given, 1, limits.DESIGNS_LISTED), request.top)
    if top is None and read_rank(request) == "pareto":
        return _USUAL_FRONT
    return top


def _read(name: str, reader: Callable[[Any], T], given: Any) -> T | None:
    if given is None:
        return None
    try:
        return reader(given)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def _several(given: Any) -> list[Any]:
    """None, a single value or several, as a list."""
    if given is None:
        return []
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [given]


def _items(given: Any) -> list[Any]:
    """The same, with any text split at its commas."""
    items: list[Any] = []
    for item in _several(given):
        items += item.split(",") if isinstance(item, str) else [item]
    return items


def _ratio(given: Any) -> Fraction:
    ratio = values.ratio(given)
    if not ratio:
        raise ValueError("no train has a ratio of 0. Give input speed / output speed.")
    return ratio


def _travel(given: Any) -> Fraction:
    """A signed length in mm, or threads per inch."""
    number, unit = values.split_unit(given)
    if not number:
        raise ValueError("no train has a travel of 0. Give the mm for one turn of the input.")
    length = values.lead(f"{abs(number)} {unit}")
    return length if number > 0 else -length


def _tolerance(given: Any) -> Fraction:
    tolerance = values.number(given, "percentage")
    if not 0 <= tolerance < 1:
        shown = values.shown(given)
        raise ValueError(f"{shown} is not a fraction from 0 to below 1; write 1% or 0.01, say")
    return tolerance


def _modules(given: Any) -> tuple[tuple[Fraction, ...], bool]:
    """The modules to try, and whether they are free instead."""
    items = _items(given)
    sizes = [item for item in items if str(item).strip().lower() != "free"]
    if len(sizes) == len(items):
        return tuple(dict.fromkeys(map(values.module, sizes))), False
    if sizes:
        raise ValueError(
            "`free` and a list of modules contradict each other. Keep one; with `free`, the first "
            "chain of gears has the module of the file."
        )
    return (), True


def _diameter(given: Any) -> float:
    return float(values.bounded(given, 0.001, 1e9, "length"))


def _efficiency(given: Any) -> float:
    return float(values.bounded(given, 0, 1, "percentage"))
