"""`synthesize`."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from gearnet import limits
from gearnet.errors import InputError, counted, named
from gearnet.model.case import Amount
from gearnet.search.synthesis import plan
from gearnet.search.synthesis.gearbox import Gearbox
from gearnet.search.synthesis.results import Gearboxes
from gearnet.search.synthesis.run import MOST_TIES, SynthesisRun
from gearnet.search.synthesis.size import GearboxSize
from gearnet.search.synthesis.specification import (
    GearboxRequest,
    GearboxSpecification,
    read_specification,
)
from gearnet.search.synthesis.stages import last_removal
from gearnet.tasks.pool import ProcessPool
from gearnet.train.options import verb

_UNSEEN_ERROR = 1e-6
"""Fractions can miss an irrational ring/sun ratio by this much, even with no tolerance."""


@verb
def synthesize(
    ratio: Amount | Iterable[Amount],
    *,
    sets: int | str | range | None = None,
    elements: int | str | range | None = None,
    dof: int | str | range | None = None,
    nesting: str = "coaxial",
    tolerance: Amount = "1%",
    ring_to_sun: str | tuple[Amount, Amount] = "1.4:4",
    min_efficiency: Amount | None = None,
    max_open_elements: int | str | None = None,
    max_planet_speed: Amount | None = None,
    max_clutch_torque: Amount | None = None,
    min_extra_gears: int | str | None = None,
    rank: str = "error",
    top: int | str = 5,
    cores: int | str | None = None,
) -> Gearboxes:
    """Find every gearbox of simple planetary sets, clutches and brakes that gives some ratios.

    Parameters
    ----------
    ratio
        The wanted ratios, input speed over output speed. A negative one is a reverse gear. Forward
        gears that are neighbours in size must be a single shift apart.
    sets, elements, dof
        How many planetary sets, shift elements and degrees of freedom: a count, or a range such as
        `"2:3"`. Those that are left out start from the smallest, and rise until a gearbox is found.
    nesting
        The shafts must nest with a `"coaxial"` output, or with one at the `"side"`. `"any"` keeps
        even the gearboxes whose shafts must cross.
    tolerance
        How far a ratio may be from the wanted one, as a fraction of it or as a percentage.
    ring_to_sun
        The least and greatest ratio of a ring's teeth to its sun's.
    min_efficiency
        The least mesh efficiency of any forward gear.
    max_open_elements, min_extra_gears
        Limits on the elements that are open in each gear, and on the further ratios on offer.
    max_planet_speed, max_clutch_torque
        Limits as multiples of the input's speed and of its torque.
    rank, top
        The order of the list, and its length. The order is by `"error"`, `"efficiency"`,
        `"open-elements"`, `"planet-speed"`, `"clutch-torque"` or `"extra-gears"`.
    cores
        How many processes may share the work; one for each core unless given.

    Returns
    -------
    Gearboxes
        Finding nothing gives `count == 0`, and a note says why. An interrupted search gives its
        best so far, with `complete` false.

    Raises
    ------
    InputError
        If an argument is wrong, the sizes cannot give that many gears, or the search is too large.

    Examples
    --------
    >>> import gearnet
    >>> found = gearnet.synthesize([2.417, 1.417, 1, -2.4], sets=2, elements=4, dof=3)
    >>> found.count, list(found.gearboxes[0].cases)
    (55, ['1', '2', '3', 'R'])
    """
    request = GearboxRequest(
        ratio=ratio,
        sets=sets,
        elements=elements,
        dof=dof,
        nesting=nesting,
        tolerance=tolerance,
        ring_to_sun=ring_to_sun,
        min_efficiency=min_efficiency,
        max_open_elements=max_open_elements,
        max_planet_speed=max_planet_speed,
        max_clutch_torque=max_clutch_torque,
        min_extra_gears=min_extra_gears,
        rank=rank,
        top=top,
        cores=cores,
    )
    specification = read_specification(request)
    run = SynthesisRun(specification)
    too_large: list[GearboxSize] = []
    interrupted = False
    try:
        with ProcessPool(specification.cores) as workers:
            _search(specification, run, workers, too_large)
    except KeyboardInterrupt:
        interrupted = True
        run.rate_a_few()
    best = run.best
    notes = _notes(specification, run, too_large, interrupted)
    notes += _note_on_fine_fits(best, specification.targets.tolerance)
    return Gearboxes(
        count=run.count,
        gearboxes=best,
        complete=not (interrupted or too_large or run.has_too_many or run.undecided),
        interrupted=interrupted,
        undecided=run.undecided,
        targets=specification.as_given,
        tolerance=specification.targets.tolerance,
        rank=specification.rank,
        searched=run.searched,
        notes=tuple(notes),
    )


def _search(
    specification: GearboxSpecification,
    run: SynthesisRun,
    workers: ProcessPool,
    too_large: list[GearboxSize],
) -> None:
    """Search step by step. The first step that is too large ends the search."""
    for step in plan.steps(specification):
        for size in step:
            excess = plan.excess(size, specification.targets)
            if excess is None:
                continue
            if not run.searched:
                raise InputError(f"the search of {size} is too large: {excess}. {plan.NARROWER}")
            too_large.append(size)
        if too_large:
            return
        for size in step:
            run.search(size, workers)
        run.rate(workers)
        if run.count or run.has_too_many:
            return


def _notes(
    specification: GearboxSpecification,
    run: SynthesisRun,
    too_large: list[GearboxSize],
    interrupted: bool,
) -> list[str]:
    notes = []
    if interrupted:
        notes.append("The search was interrupted, so there may be more gearboxes, and better ones.")
    elif not run.count:
        notes.append(last_removal(run.searched, specification))
    if too_large:
        notes.append(
            f"The search stopped before {too_large[0]}, which is too large. Give the sets, "
            "elements and freedoms to search another size."
        )
    if run.has_too_many:
        notes.append(
            f"Only {limits.SYNTHESIS_RATED:,} solutions were ranked and tested against the "
            "limits, taking those with the least errors first. Give more ratios or a smaller "
            "tolerance."
        )
    if run.undecided:
        notes.append(
            f"At the limit of resolution, {counted(run.undecided, 'gearbox', 'gearboxes')} could "
            "be neither confirmed nor ruled out. Widen the tolerance a little to include them."
        )
    if run.has_unrated_ties:
        notes.append(
            f"More than {MOST_TIES} gearboxes have as small an error, and not all were compared in "
            "their other figures. Rank by another figure to compare more."
        )
    return notes


def _note_on_fine_fits(gearboxes: Sequence[Gearbox], tolerance: Fraction) -> list[str]:
    too_fine = []
    for number, gearbox in enumerate(gearboxes, 1):
        if gearbox.error > tolerance + _UNSEEN_ERROR:
            too_fine.append(str(number))
    if not too_fine:
        return []
    return [
        f"The error is past the tolerance in {named('number', too_fine)}, because a fit needs "
        "ring/sun ratios finer than any tooth counts can give."
    ]
