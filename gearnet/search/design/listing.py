"""The best designs of one template, once their parts have been put together.

The search applies the rules that judge arrays of candidates. The rule `parts` takes one train at a
time, so it is applied to the designs that are listed. It seldom fails, except where meshes close a
loop. If it does, the list is made longer until enough designs are left.
"""

from dataclasses import replace

from gearnet import limits
from gearnet.search.design.results import Design, Designs, designs_of
from gearnet.search.design.search import TeethSearch
from gearnet.search.design.specification import DesignSpecification

_LONGER = 10  # each list is this many times as long as the one before it


def best_designs(specification: DesignSpecification) -> Designs:
    """The count and the list, with notes only on what the rule `parts` removed."""
    top = specification.top
    while True:
        search = TeethSearch(replace(specification, top=top))
        complete = True
        try:
            search.run()
        except KeyboardInterrupt:
            complete = False
        listed = designs_of(specification, search.best())
        if specification.rank != "pareto":
            listed = listed[:top]
        sound = tuple(design for design in listed if design._parts_fault is None)
        has_seen_all = len(listed) < top
        is_enough = len(sound) >= specification.top or top >= limits.DESIGNS_PUT_TOGETHER
        if is_enough or has_seen_all or not complete:
            break
        top = min(top * _LONGER, limits.DESIGNS_PUT_TOGETHER)
    if len(sound) == len(listed):
        return Designs(search.count, sound, complete, ())
    count = search.count - (len(listed) - len(sound)) if sound else 0
    return Designs(count, sound, complete, (_on_removed(listed, search.count),))


def _on_removed(listed: tuple[Design, ...], matches: int) -> str:
    faults = [design._parts_fault for design in listed if design._parts_fault]
    note = f"The rule `parts` removed {len(faults)} of the best {len(listed)} designs. {faults[0]}"
    if matches > len(listed):
        note += f" The other {matches - len(listed):,} matches were not put together."
    return note
