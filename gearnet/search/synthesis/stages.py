"""The conditions in the order that they apply, and what to say when one leaves none."""

from collections.abc import Sequence

from gearnet.search.synthesis.ranking import LIMITS
from gearnet.search.synthesis.results import SizeSearched
from gearnet.search.synthesis.specification import GearboxSpecification

_MORE_PARTS = "Allow more sets or elements."
_MORE_ROOM = "Widen the tolerance or the range of ring/sun ratios, or allow more sets or elements."

STAGES = {
    "placed": f"there is no way to join the sets. {_MORE_PARTS}",
    "attached": f"the elements cannot reach every shaft that needs one. {_MORE_PARTS}",
    "enough_gears": f"none has enough different gears. {_MORE_PARTS}",
    "different": "",
    "in_reach": f"none can reach all the ratios, even one at a time. {_MORE_ROOM}",
    "single_shifts": (
        "none has a gear for each ratio with single shifts between the forward gears. "
        + _MORE_PARTS
    ),
    "bisected": f"no ring/sun ratios bring all gears within the tolerance at once. {_MORE_ROOM}",
    "fitted": f"no ring/sun ratios bring all gears within the tolerance at once. {_MORE_ROOM}",
    "solutions": "",
    "nested": "their shafts cannot be nested. Try the nesting side or any, or another size.",
}
"""Each stage with the cause and the fix if it removes the last. Those with none never do."""


def stage_names(specification: GearboxSpecification) -> list[str]:
    return [*STAGES, *specification.limits]


def last_removal(searched: Sequence[SizeSearched], specification: GearboxSpecification) -> str:
    """Which condition removed the last candidates, in the size that came furthest."""
    names = stage_names(specification)

    furthest = max(searched, key=_how_far)
    passed, last = _how_far(furthest)
    stage = names[passed]
    if stage in LIMITS:
        cause = f"none meets the limit on {LIMITS[stage].meaning}. Relax it, or try another size."
    else:
        cause = STAGES[stage]
    if not passed:
        return f"With {furthest.size}, {cause}"
    noun = "solution" if passed > names.index("solutions") else "candidate"
    what = noun if last == 1 else f"{last:,} {noun}s"
    return f"With {furthest.size}, the last {what} dropped out because {cause}"


def _how_far(search: SizeSearched) -> tuple[int, int]:
    """How many stages left some candidates, and how many the last of those left."""
    counts = [count for count in search.left.values() if count]
    if not counts:
        return 0, 0
    return len(counts), counts[-1]
