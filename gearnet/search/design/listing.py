"""The best designs of one template, once their parts have been put together.

The search applies the rules that judge arrays of candidates. The rule `parts` takes one train at a
time, so it is applied to the designs that are listed. It seldom fails, except where meshes close a
loop. If it does, the list is made longer until enough designs are left.
"""

from dataclasses import replace

import numpy as np

from gearnet import limits
from gearnet.machine.parts.screening import is_simply_built, may_lose_tips
from gearnet.machine.stages import stages
from gearnet.rating.parts import parts
from gearnet.search.design.building import built_train
from gearnet.search.design.judging import Judge
from gearnet.search.design.results import Design, Designs, designs_of
from gearnet.search.design.rows import Mask, Rows, numbers
from gearnet.search.design.search import TeethSearch
from gearnet.search.design.specification import DesignSpecification

_LONGER = 10  # each list is this many times as long as the one before it
_FEW = 10  # so few designs are quicker to judge one by one than as arrays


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
        rows = search.best()
        if specification.rank != "pareto":
            rows = rows.take(numbers(min(top, len(rows))))
        sound, faults = sound_designs(specification, rows)
        has_seen_all = len(rows) < top
        is_enough = len(sound) >= specification.top or top >= limits.DESIGNS_PUT_TOGETHER
        if is_enough or has_seen_all or not complete:
            break
        top = min(top * _LONGER, limits.DESIGNS_PUT_TOGETHER)
    if not faults:
        return Designs(search.count, sound, complete, ())
    note = f"The rule `parts` removed {len(faults)} of the best {len(rows)} designs. {faults[0]}"
    if not has_seen_all and search.count > len(rows):
        note += f" The other {search.count - len(rows):,} matches were not put together."
    return Designs(search.count - len(faults) if sound else 0, sound, complete, (note,))


def sound_designs(
    specification: DesignSpecification, rows: Rows
) -> tuple[tuple[Design, ...], list[str]]:
    """The designs that pass the rule `parts`, and the fault of each of the others."""
    designs = designs_of(specification, rows)
    if not designs or not specification.judges_parts:
        return designs, []
    sound = []
    faults = []
    for design, is_in_doubt in zip(designs, _in_doubt(specification, rows), strict=True):
        if is_in_doubt:
            # A train of its own, so that a long list does not keep every machine.
            finding = parts(built_train(specification, design._row), specification.targets[0].case)
            if finding.status == "fail":
                faults.append(finding.say("fail"))
                continue
        sound.append(design)
    return tuple(sound), faults


def _in_doubt(specification: DesignSpecification, rows: Rows) -> Mask:
    if len(rows) <= _FEW or not is_simply_built(specification.train):
        return np.ones(len(rows), bool)
    doubts = np.zeros(len(rows), bool)
    with np.errstate(all="ignore"):
        for stage in stages(specification.train):
            doubts |= may_lose_tips(Judge(specification, stage, {}).geometry(rows))
    return doubts
