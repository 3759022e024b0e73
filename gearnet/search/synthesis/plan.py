"""Which sizes of gearbox to search, in what order, and whether a search is too large.

Every size in a given range is searched. Where the sets, elements or freedoms are not given, they
rise in steps, and the search stops after the first step that has solutions. The smaller of two
gearboxes is the one with fewer sets and elements together, then with fewer sets, and then with
fewer freedoms.

For example, four ratios need four elements, for three can be engaged in only three ways. So the
steps for them start with one set and four elements, and go on to five elements and to two sets.
"""

from itertools import product
from math import comb

from gearnet import limits
from gearnet.errors import InputError, counted
from gearnet.search.synthesis.roles import ORDERS
from gearnet.search.synthesis.search import SkeletonSearch
from gearnet.search.synthesis.size import GearboxSize, element_places
from gearnet.search.synthesis.skeletons import skeletons
from gearnet.search.synthesis.specification import GearboxSpecification
from gearnet.search.synthesis.targets import Targets

_USUAL_SETS = range(1, 5)
_USUAL_ELEMENTS = range(8)
_USUAL_DOF = range(1, 6)
"""The sizes that are tried unasked. They hold the automatic gearboxes that cars have."""

_MOST_COMBINATIONS = 64
"""`chains` keeps a set of gears as the bits of one number."""

_LARGEST_TABLE = 50_000_000
"""The entries of the table in `elements`, which has 4 bytes for each, in each process."""

_MOST_SHAFTS = 10
"""Beyond this, even the skeletons and their formulas take too long to list."""

_SAMPLED_SKELETONS = 16

NARROWER = (
    "Ask for fewer sets, elements or freedoms, or give more ratios: each further ratio rules out "
    "most candidates."
)


def steps(specification: GearboxSpecification) -> list[list[GearboxSize]]:
    """The sizes that can have enough gears, in groups that are searched together."""
    given = specification.sets, specification.elements, specification.dof
    usual = _USUAL_SETS, _USUAL_ELEMENTS, _USUAL_DOF
    spans = [span or otherwise for span, otherwise in zip(given, usual, strict=True)]
    sizes = sorted(map(GearboxSize._make, product(*spans)), key=smallness)

    gears = len(specification.targets)
    possible = [size for size in sizes if _fault(size, gears) is None]
    if not possible:
        raise InputError(_why_no_size(sizes, gears))

    groups: dict[tuple[int, ...], list[GearboxSize]] = {}
    for size in _with_few_open_elements(possible, specification.max_open_elements):
        not_given = tuple(n for n, span in zip(size, given, strict=True) if span is None)
        groups.setdefault(not_given, []).append(size)
    return list(groups.values())


def _with_few_open_elements(sizes: list[GearboxSize], most: int | None) -> list[GearboxSize]:
    if most is None:
        return sizes
    fewest = min(size.open_elements for size in sizes)
    if fewest > most:
        raise InputError(
            f"max-open-elements: the sizes that can give these gears leave at least "
            f"{counted(fewest, 'element')} open. Allow {fewest}, or give other sizes."
        )
    return [size for size in sizes if size.open_elements <= most]


def smallness(size: GearboxSize) -> tuple[int, int, int]:
    return size.sets + size.elements, size.sets, size.dof


def _fault(size: GearboxSize, gears: int) -> str | None:
    """Why no gearbox of a size can have so many gears, if none can."""
    if size.combinations < gears:
        return (
            f"each gear engages {size.engaged} of the elements, which gives at most "
            f"{counted(size.combinations, 'gear')}. Allow more elements, or other freedoms"
        )
    if size.dof > 2 * size.sets + 1:
        return "the sets have too few members for all the shafts. Allow more sets or fewer freedoms"
    if size.dof == 1 and size.elements:
        return "with one freedom no element can be engaged. Allow more freedoms"
    places = comb(size.shafts, 2) - 2
    if size.elements > places:
        return f"the shafts have only {counted(places, 'place')} for an element. Allow more sets"
    return None


def _why_no_size(sizes: list[GearboxSize], gears: int) -> str:
    def promise(size: GearboxSize) -> tuple[bool, int]:
        return _fault(size, 0) is None, size.combinations

    best = max(sizes, key=promise)
    opening = f"{best} cannot give {counted(gears, 'gear')}"
    if len(sizes) > 1:
        opening = f"none of the sizes can give {counted(gears, 'gear')}. With {best}"
    return f"{opening}: {_fault(best, gears)}."


def excess(size: GearboxSize, targets: Targets) -> str | None:
    """What makes the search of a size too large, if anything does."""
    if size.sets > limits.SYNTHESIS_SETS:
        return f"the limit is {limits.SYNTHESIS_SETS} sets"
    if size.shafts > _MOST_SHAFTS:
        return f"sets and freedoms may add up to {_MOST_SHAFTS - 1} at most"
    if size.combinations > _MOST_COMBINATIONS:
        return f"the elements can be engaged in {size.combinations:,} ways"
    choices = comb(len(element_places(size.shafts)), size.elements)
    if choices * size.combinations > _LARGEST_TABLE:
        return f"the elements can be placed in {choices:,} ways"

    candidates = choices * len(skeletons(size.sets, size.shafts))
    if candidates > limits.SYNTHESIS_CANDIDATES:
        return (
            f"it has {candidates:,} candidates, past the limit of {limits.SYNTHESIS_CANDIDATES:,}"
        )
    roles = len(ORDERS) ** size.sets
    if candidates * roles <= limits.SYNTHESIS_SOLUTIONS:
        return None
    return _excess_in_a_sample(size, targets, roles)


def _excess_in_a_sample(size: GearboxSize, targets: Targets, roles: int) -> str | None:
    """The later stages depend on the ratios, so they are judged from evenly spaced skeletons."""
    every = skeletons(size.sets, size.shafts)
    chosen = every[:: max(1, len(every) // _SAMPLED_SKELETONS)]
    scale = len(every) / len(chosen)

    sample = []
    trials = 0.0
    for skeleton in chosen:
        search = SkeletonSearch(skeleton, size, targets)
        sample.append(search)
        trials += scale * roles * len(search.candidates)
        if trials > limits.SYNTHESIS_TRIALS:
            return (
                f"more than {limits.SYNTHESIS_TRIALS:,} arrangements would need their ratios tried"
            )
    if trials <= limits.SYNTHESIS_SOLUTIONS:
        return None

    solutions = 0.0
    for search in sample:
        solutions += scale * search.likely_solutions()
        if solutions > limits.SYNTHESIS_SOLUTIONS:
            return f"it is likely to have more than {limits.SYNTHESIS_SOLUTIONS:,} solutions"
    return None
