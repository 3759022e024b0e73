"""The table of rules. A new rule is one new entry."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from gearnet.errors import InputError
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.case import Case
from gearnet.quantities.keywords import keyword
from gearnet.rating import coaxial, interference, nesting, planets, teeth
from gearnet.rating.finding import Finding
from gearnet.train.train import Train

Remedy = Literal[
    "shifts",
    "modules",
    "distance",
    "tips",
    "width",
    "angles",
    "count",
    "mates",
    "scaled teeth",
    "teeth",
]
"""A kind of change that may fix a fault. The package `advice` proposes changes of each kind."""


class Rule(NamedTuple):
    """A rule that judges one stage at a time, for one train or for arrays of candidates."""

    judge: Callable[[StageGeometry], Iterable[Finding]]
    remedies: tuple[Remedy, ...]
    """What to try against its faults, with the least drastic change first."""
    can_fail: bool = True
    """False for a rule that only warns."""


RULES = {
    "coaxial": Rule(coaxial.coaxial, ("shifts", "modules", "distance", "teeth")),
    "neighbour": Rule(planets.neighbour, ("angles", "tips", "shifts", "count", "teeth")),
    "spacing": Rule(planets.spacing, ("angles", "count", "teeth")),
    "undercut": Rule(teeth.undercut, ("shifts", "scaled teeth", "teeth"), can_fail=False),
    "contact_ratio": Rule(
        teeth.contact_ratio, ("width", "tips", "shifts", "scaled teeth", "teeth")
    ),
    "interference": Rule(interference.interference, ("tips", "shifts", "scaled teeth", "teeth")),
    "fillet": Rule(
        interference.fillet, ("tips", "shifts", "scaled teeth", "teeth"), can_fail=False
    ),
    "module": Rule(teeth.module, ("mates",)),
}

TRAIN_RULES: dict[str, Callable[[Train, Case], Finding]] = {"nesting": nesting.nesting}
"""The rules on a whole train. Tooth counts do not matter to them, so `design` skips them."""

RULE_NAMES = (*RULES, *TRAIN_RULES)


def chosen_rules(rules: str | Iterable[str] | None) -> tuple[str, ...]:
    """The rules named in a list or in comma-separated text; all of them by default."""
    if rules is None:
        return RULE_NAMES
    typed = rules if isinstance(rules, str) else ",".join(rules)
    chosen = set()
    for word in typed.lower().replace("neighbor", "neighbour").split(","):
        if word.strip():
            try:
                chosen.add(keyword(word, (*RULE_NAMES, "all", "none"), "rule"))
            except ValueError as error:
                raise InputError(str(error)) from None
    if "all" in chosen:
        return RULE_NAMES
    return tuple(rule for rule in RULE_NAMES if rule in chosen)
