"""The table of rules. A new rule is one new entry."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from gearnet.errors import InputError
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.model.case import Case
from gearnet.quantities.keywords import keyword
from gearnet.rating import bore, coaxial, interference, nesting, parts, planets, teeth
from gearnet.rating.finding import Finding
from gearnet.train.train import Train

Remedy = Literal[
    "chosen shifts",
    "shifts",
    "modules",
    "distance",
    "belt distance",
    "tips",
    "width",
    "bore",
    "angles",
    "clocked",
    "count",
    "mates",
    "scaled teeth",
    "teeth",
]
"""A kind of change that may fix a fault. `checking.fixes` proposes changes of each kind."""


class Rule(NamedTuple):
    """A rule that judges one stage at a time, for one train or for arrays of candidates."""

    judge: Callable[[StageGeometry], Iterable[Finding]]
    remedies: tuple[Remedy, ...]
    """What to try against its faults, with the least drastic change first."""
    can_fail: bool = True
    """False for a rule that only warns."""
    nothing_to_judge: str = "It has no planets."
    """What to say if a train with meshes gives it no subject."""


RULES = {
    "coaxial": Rule(coaxial.coaxial, ("chosen shifts", "shifts", "modules", "distance", "teeth")),
    "neighbour": Rule(planets.neighbour, ("angles", "tips", "shifts", "count", "teeth")),
    "spacing": Rule(planets.spacing, ("angles", "clocked", "count", "teeth")),
    "undercut": Rule(
        teeth.undercut, ("chosen shifts", "shifts", "scaled teeth", "teeth"), can_fail=False
    ),
    "contact_ratio": Rule(
        teeth.contact_ratio, ("width", "tips", "shifts", "scaled teeth", "teeth")
    ),
    "interference": Rule(interference.interference, ("tips", "shifts", "scaled teeth", "teeth")),
    "fillet": Rule(
        interference.fillet, ("tips", "shifts", "scaled teeth", "teeth"), can_fail=False
    ),
    "module": Rule(teeth.module, ("mates",)),
    "bore": Rule(
        bore.bore, ("shifts", "scaled teeth", "bore"), nothing_to_judge="No `bore` is given."
    ),
}

TRAIN_RULES: dict[str, Callable[[Train, Case], Finding]] = {
    "parts": parts.parts,
    "nesting": nesting.nesting,
}
"""The rules on a whole train. They take one train at a time."""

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
