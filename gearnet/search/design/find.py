"""`design`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Unpack

from gearnet.errors import InputError, listed
from gearnet.model.case import Amount
from gearnet.search.design import catalogue, dead_ends
from gearnet.search.design.listing import best_designs
from gearnet.search.design.results import Designs
from gearnet.search.design.specification import (
    DesignRequest,
    DesignSpecification,
    read_specification,
)
from gearnet.train.options import Options, verb
from gearnet.train.storage import TrainSource, as_train


@verb
def design(
    train: TrainSource | None = None,
    *,
    ratio: Amount | Iterable[Amount] | Mapping[str, Amount] | None = None,
    travel: Amount | Iterable[Amount] | Mapping[str, Amount] | None = None,
    tolerance: Amount = "1%",
    any_sign: bool = False,
    stock: str | Iterable[int | str] | None = None,
    where: str | Iterable[str] | None = None,
    rules: str | Iterable[str] | None = None,
    strict: bool = False,
    planets: int | str | range | Mapping[str, int | str | range] | None = None,
    uneven: bool = False,
    modules: Amount | Iterable[Amount] | None = None,
    shift: bool = False,
    max_diameter: Amount | None = None,
    min_efficiency: Amount | None = None,
    back_drive: bool | None = None,
    rank: str = "error",
    top: int | None = None,
    **options: Unpack[Options[Amount, int | str | range | Iterable[int]]],
) -> Designs:
    """Count every set of tooth counts that gives a ratio and can be built, and list the best.

    Parameters
    ----------
    train
        The template: a train, a path or an example's name. With none, a catalogue is searched.
    ratio
        The wanted ratio; or for a gearbox, one for each case, as a list or by name.
    travel
        In place of a ratio, if the output slides: the wanted mm for one turn of the input.
    tolerance
        How far a ratio may be from the wanted one, as a fraction of it or as a percentage.
    any_sign
        The direction of the output does not matter.
    stock
        Tooth counts from which each gear not in `teeth` is drawn, each entry at most once.
    where
        Linear relations between tooth counts, such as `"P1 <= 2*S"`.
    rules, strict
        The rules of `check` that a design must pass, and whether a warning also counts against it.
    planets, modules
        The planet counts, and the modules in mm, to try. With `modules="free"`, each chain of
        mating gears after the first takes the module that makes it coaxial.
    uneven
        Planets may stand at uneven angles.
    shift
        Allow profile shift to make the meshes agree on their centre distances.
    max_diameter, min_efficiency
        Limits on the outer diameter in mm, and on the efficiency.
    back_drive
        True demands that the output can drive the input, and False demands self-locking.
    rank, top
        The order of the list (`"error"`, `"size"` or `"efficiency"`), and its length. With
        `"pareto"`, it lists the designs that no other beats in all three.
    teeth
        The range of tooth counts to try for each gear, such as `"12:100"`, or one fixed count.
    case, input, output, hold, engage, speeds, torques, powers, ratios, battery
        How the train is run, as for `solve`.

    Returns
    -------
    Designs
        Finding nothing gives `count == 0`. An interrupted search gives its best so far, with
        `complete` false.

    Examples
    --------
    >>> import gearnet
    >>> teeth = dict.fromkeys("SPR", "12:100")
    >>> found = gearnet.design("2kh", ratio=5, tolerance=0, teeth=teeth)
    >>> found.count, found.designs[0].teeth
    (3, {'S': 12, 'P': 18, 'R': 48})
    """
    request = DesignRequest(
        ratio=ratio,
        travel=travel,
        tolerance=tolerance,
        any_sign=any_sign,
        rules=rules,
        strict=strict,
        stock=stock,
        where=where,
        planets=planets,
        uneven=uneven,
        modules=modules,
        shift=shift,
        max_diameter=max_diameter,
        min_efficiency=min_efficiency,
        back_drive=back_drive,
        rank=rank,
        top=top,
    )
    if train is not None:
        return _fit(read_specification(as_train(train), request, options), request)
    if options:
        raise InputError(f"{listed(options)} can be given only with a template. Name a train.")
    return catalogue.compare(request)


def _fit(specification: DesignSpecification, request: DesignRequest) -> Designs:
    found = best_designs(specification)
    if found.complete and not found.count and not found.notes:
        return _nothing_found(specification, request)
    notes = (*found.notes, *specification.notes)
    if specification.rank == "pareto" and len(found.designs) > specification.top:
        notes += ("The trade-off has more designs than are listed. Raise --top to see them.",)
    return replace(found, designs=found.designs[: specification.top], notes=notes)


def _nothing_found(specification: DesignSpecification, request: DesignRequest) -> Designs:
    nearest = dead_ends.nearest(specification)
    sign_remark = dead_ends.sign_remark(specification)
    if sign_remark:
        return Designs(0, (), True, (sign_remark, *specification.notes), nearest)
    notes = [dead_ends.culprit(specification), *dead_ends.at_range_ends(specification, nearest)]
    wanted = specification.targets[0].wanted
    remark = dead_ends.dead_zone(wanted, request.any_sign)
    if remark and dead_ends.is_simple_set(specification):
        notes.append(remark + catalogue.alternative_to_a_simple_set(replace(request, ratio=wanted)))
    return Designs(0, (), True, (*notes, *specification.notes), nearest)
