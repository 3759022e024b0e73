"""Picking the promising few out of thousands of candidate changes, by the rules on arrays.

This only saves time. Whatever is picked must still pass `trial.verify`.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnet.checking.fixes.trial import Fault, topic_of
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.rules import RULES

Column = NDArray[Any]
"""An array with one entry for each candidate."""

# Penalties for what a candidate leaves behind. The size of the change only breaks ties.
_STILL_FAILS = 100.0
_GETS_WORSE = 20.0
_STARTS_TO_WARN = 10.0
_RELATED_WARNS = 3.0

_KEPT_FOR_FILLET = 300  # the rule `fillet` is costly, so only the best candidates reach it
_PICKED = 6


def promising(
    fault: Fault,
    geometry_of: Callable[[Column], StageGeometry],
    sizes: Column,
    old_warning_penalty: float,
) -> list[int]:
    """The numbers of the best candidates, in order.

    `geometry_of` gives the geometry of the candidates with some numbers, and `sizes` says how large
    a change each one is. `old_warning_penalty` is for leaving an unrelated warning as it was.
    """
    numbers = np.arange(len(sizes))
    penalties = np.zeros(len(sizes))
    # The rules that remove the most candidates for the least work come first.
    order = sorted(RULES, key=lambda rule: (rule == "fillet", rule != fault.topic.rule))
    with np.errstate(all="ignore"):
        geometry = geometry_of(numbers)
        for rule in order:
            added = _penalties(fault, rule, geometry, old_warning_penalty)
            penalties = penalties + added
            kept = np.flatnonzero(np.isfinite(penalties))
            if rule == order[-2]:
                kept = kept[np.lexsort((sizes[numbers[kept]], penalties[kept]))]
                kept = _spread_out(kept, fault.topic.rule == "fillet")
            if not len(kept):
                return []
            if len(kept) < len(numbers) or rule == order[-2]:
                numbers, penalties = numbers[kept], penalties[kept]
                geometry = geometry_of(numbers)
    best = np.lexsort((sizes[numbers], penalties))[:_PICKED]
    return [int(number) for number in numbers[best]]


def _spread_out(ranked: Column, needs_variety: bool) -> Column:
    """The best candidates. A fault in the fillets may need a larger change, so sample those too."""
    best = ranked[:_KEPT_FOR_FILLET]
    if not needs_variety:
        return best
    step = 1 + len(ranked) // _KEPT_FOR_FILLET
    return np.concatenate((best, ranked[_KEPT_FOR_FILLET::step]))


def _penalties(
    fault: Fault, rule: str, geometry: StageGeometry, old_warning_penalty: float
) -> Column:
    """What one rule holds against each candidate: infinity for one that is no fix."""
    total = np.zeros(1)
    for finding in RULES[rule].judge(geometry):
        topic = topic_of(rule, finding)
        before = fault.status_before(topic)
        if_fails = _STILL_FAILS if before == "fail" else np.inf
        if topic == fault.topic:
            if_fails = if_warns = np.inf
        elif before != "warn":
            if_warns = _STARTS_TO_WARN
        elif fault.is_related(topic):
            if_warns = _RELATED_WARNS
        else:
            if_warns = old_warning_penalty
        total = total + np.where(finding.fails, if_fails, np.where(finding.warns, if_warns, 0.0))
        total = total + _GETS_WORSE * fault.is_worse(topic, finding)
    return total


def grid(*axes: Column) -> list[Column]:
    """Every combination of one value from each axis, as one column for each axis."""
    return [column.ravel() for column in np.meshgrid(*axes, indexing="ij")]
