"""The search with no template: every case of every train file in `layouts`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf
from pathlib import Path

from gearnet.errors import InputError
from gearnet.frozen import FrozenDict
from gearnet.machine.stages import stages
from gearnet.search.design import dead_ends
from gearnet.search.design.choices import planet_groups, searchable_gears
from gearnet.search.design.listing import best_designs
from gearnet.search.design.results import Design, Designs, designs_of
from gearnet.search.design.search import TeethSearch, TooLargeError
from gearnet.search.design.specification import (
    DesignRequest,
    DesignSpecification,
    read_rank,
    read_specification,
    read_top,
    stock_size,
)
from gearnet.train.storage import load

_MOST_STAGES_FOR_NEAREST = 2  # widening the target of a longer train takes too long


def specifications(request: DesignRequest) -> Iterator[DesignSpecification]:
    """A specification for each layout, simplest first."""
    paths = sorted((Path(__file__).parent / "layouts").glob("*.toml"))
    for path in paths:
        layout = load(path)
        is_simplest = path == paths[0]  # a stock that is too small even for that is an error
        if not is_simplest and stock_size(request) < len(searchable_gears(layout)):
            continue
        own = request
        if not planet_groups(layout):
            own = replace(own, planets=None, uneven=False)
        if read_rank(request) != "pareto":
            own = replace(own, top=1)
        for name, case in layout.cases.items():
            train = replace(
                layout,
                name=f"{layout.name}, {name}",
                cases=FrozenDict({name: case}),
                origin=layout.name,
                path=None,
            )
            yield read_specification(train, own, {})


def compare(request: DesignRequest) -> Designs:
    """The best design of each layout, or the trade-off over all of them."""
    for flag, value in (("--where", request.where), ("--travel", request.travel)):
        if value is not None:
            raise InputError(f"{flag} can be given only with a template. Name a train.")
    layouts = list(specifications(request))
    first = layouts[0]
    count = 0
    complete = True
    notes = ["Typical mesh efficiencies were assumed."]
    best: list[Design] = []
    for specification in layouts:
        try:
            found = best_designs(specification)
        except TooLargeError:
            title = specification.train.title
            notes.append(f'"{title}" was left out, as its search is too large.')
            continue
        except KeyboardInterrupt:
            complete = False
            break
        count += found.count
        best += found.designs[: specification.top]
        complete = found.complete
        if not complete:
            break
    if first.rank == "pareto":
        best = [design for design in best if not any(_beats(other, design) for other in best)]
    best.sort(key=lambda design: _order(first.rank, design))

    if not first.modules:
        notes.append("Diameters are for module 1.")
    remark = dead_ends.dead_zone(first.targets[0].wanted, request.any_sign)
    if remark:
        notes.append(remark)
    result = Designs(count, tuple(best[: read_top(request)]), complete, tuple(notes), (), True)
    if count or not complete:
        return result
    return _with_reasons(result, layouts)


def _figures(design: Design) -> tuple[Fraction | float, ...]:
    """Error, size and loss."""
    return design.error, design.outer_diameter or inf, 1 - (design.efficiency or 0)


def _beats(design: Design, other: Design) -> bool:
    own, others = _figures(design), _figures(other)
    return own != others and all(a <= b for a, b in zip(own, others, strict=True))


def _order(rank: str, design: Design) -> tuple[Fraction | float, ...]:
    error, size, loss = _figures(design)
    if rank == "efficiency":
        return loss, error, size
    if rank == "size":
        return size, error, loss
    return error, size, loss


def _with_reasons(result: Designs, layouts: Sequence[DesignSpecification]) -> Designs:
    """Say why nothing matches, and add the two designs that come closest."""
    short = [each for each in layouts if len(stages(each.train)) <= _MOST_STAGES_FOR_NEAREST]
    near = [design for specification in short for design in dead_ends.nearest(specification)]
    closest = sorted(near, key=lambda design: design.error)[:2]
    reason = next(filter(None, map(dead_ends.sign_remark, short)), None)
    if reason is None and closest:
        reason = f"{closest[0].layout}: {dead_ends.culprit(closest[0]._specification)}"
    if reason is None:
        reason = "No layout of the catalogue meets the limits on size and losses at any ratio."
    return replace(result, notes=(reason, *result.notes), nearest=tuple(closest))


def alternative_to_a_simple_set(request: DesignRequest) -> str:
    """A sentence that names the simplest other planetary layout that meets a request, if any."""
    plain = replace(request, planets=None, where=None, stock=None, rank="error")
    for specification in specifications(plain):
        if dead_ends.is_simple_set(specification) or not stages(specification.train)[0].planets:
            continue
        try:
            found = designs_of(specification, TeethSearch(specification).run().best())
        except TooLargeError:
            continue
        if found:
            teeth = ", ".join(f"{gear} {count}" for gear, count in found[0].teeth.items())
            more = "search with no template to compare"
            return f' The layout "{found[0].layout}" reaches it ({teeth}); {more}.'
    return ""
