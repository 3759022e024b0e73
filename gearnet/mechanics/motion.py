"""Speeds: those that a case determines, and how the others depend on each other."""

from collections.abc import Mapping
from copy import copy
from fractions import Fraction
from functools import cached_property

from gearnet import limits
from gearnet.algebra.elimination import ONE, eliminate
from gearnet.equations.conditions import case_rows, given_relations, given_speeds, variator_speeds
from gearnet.errors import TrainError
from gearnet.exact import decimal_text, plus, short_text
from gearnet.frozen import FrozenDict
from gearnet.mechanics.conflicts import conflict_error
from gearnet.model.case import Case
from gearnet.train.rows import Constraint
from gearnet.train.train import Train

_ZERO = Fraction(0)

Mode = dict[str, Fraction]
"""One way in which the links can move together, as their non-zero speeds."""


class Motion:
    """The exact speeds of a train under one case, with some freewheels locked.

    Use `operating.motion_of`, which finds those freewheels. Raises TrainError if the equations
    conflict.
    """

    def __init__(
        self,
        train: Train,
        case: Case,
        locked: tuple[str, ...] = (),
        stalled: bool = False,
        spare: tuple[str, ...] = (),
    ) -> None:
        self.train = train
        self.case = case
        self.locked = locked
        self.spare = spare
        """The locked freewheels that are taken to pass no torque."""
        self.stalled = stalled
        """Whether the output stands still because its load stops it, and no freewheel drives it."""
        self.rows = case_rows(train, case, locked)
        """The equations that hold before any speed is given."""
        if stalled and case.output:
            self.rows.append(Constraint("hold", case.output, {case.output: 1}))
        self.all_rows = self.rows + given_speeds(case.drives) + given_relations(case.relations)

        self._echelon = eliminate([row.terms for row in self.all_rows], keep=(ONE,))
        if any(self._echelon.leftover.values()):
            raise conflict_error(train, case, self.all_rows, self._echelon)
        self._values = self._echelon.evaluate({ONE: Fraction(1)})
        self.missing = len(train.links) - len(self._echelon.pivots)
        """How many more speeds would determine every link."""
        speeds: dict[str, Fraction | None] = {k: self._values.get(k, _ZERO) for k in train.links}
        if self.missing:
            self._varies = self._echelon.probe(self._unsolved())
            for link in train.links:
                if self._varies({link: 1}):
                    speeds[link] = None
        self.speeds: Mapping[str, Fraction | None] = FrozenDict(speeds)
        self.ratios = {name: self._variator_ratio(name) for name in train.variators}
        """The ratio of each variator: as it is set, or as the speeds determine it, or None."""

    def _unsolved(self) -> list[str]:
        return [link for link in self.train.links if link not in self._echelon.pivots]

    def _variator_ratio(self, name: str) -> Fraction | None:
        if name in self.case.ratios:
            return self.case.ratios[name]
        first, second = (self.value(form) for form in variator_speeds(self.train, name))
        if first is None or second is None or first == second == 0:
            return None
        variator = self.train.variators[name]
        if second and variator.reaches(first / second):
            return first / second
        needed = f"a ratio of {decimal_text(first / second)}" if second else "an infinite ratio"
        driver, follower = variator.links
        message = (
            f"variator {name} would need {needed} ({driver} at {decimal_text(first)} rpm, "
            f"{follower} at {decimal_text(second)} rpm), outside its range of "
            f"{variator.range_text}. Give other speeds, or widen the range."
        )
        raise TrainError(self.train.with_file_name(message), [f"variator {name}"])

    def loaded_as(self, case: Case) -> "Motion":
        """The same motion under a case that differs only in its loads."""
        twin = copy(self)
        twin.case = case
        return twin

    def value(self, form: Mapping[str, int]) -> Fraction | None:
        """A signed sum of speeds, which may be determined even where its terms are not."""
        if self.missing and self._varies(form):
            return None
        total = _ZERO
        for link, sign in form.items():
            total = plus(total, self._values.get(link, _ZERO) * sign)
        return total

    @property
    def at_rest(self) -> bool:
        """Whether nothing is made to move."""
        return not any(self.speeds.values())

    @cached_property
    def free(self) -> tuple[str, ...]:
        """Links whose speeds, if given, would determine the rest: main shafts where possible."""
        if not 0 < self.missing <= limits.FREE_LINKS:
            return tuple(self._unsolved())
        modes = [self._echelon.evaluate({link: Fraction(1)}) for link in self._unsolved()]
        planets = self.train.mechanism.planets
        preferred = sorted(self.train.links, key=lambda k: (k == self.case.output, k in planets))
        chosen = []
        for link in preferred:
            moving = [mode for mode in modes if mode.get(link)]
            if moving:
                chosen.append(link)
                modes = [
                    _stopping(link, mode, moving[0]) for mode in modes if mode is not moving[0]
                ]
        return tuple(chosen)

    @cached_property
    def forms(self) -> Mapping[str, Mapping[str, Fraction]]:
        """Each link's speed as factors on the free links, with the constant under `ONE`."""
        if self.missing > limits.FREE_LINKS:
            return {}
        sources = (ONE, *self.free)
        echelon = eliminate([row.terms for row in self.all_rows], keep=sources)
        forms: dict[str, dict[str, Fraction]] = {link: {} for link in self.train.links}
        for source in sources:
            for link, factor in echelon.evaluate({source: Fraction(1)}).items():
                if link != ONE:
                    forms[link][source] = factor
        return forms

    @property
    def expressions(self) -> Mapping[str, str]:
        """The undetermined speeds in terms of the free links, such as `200 − left`."""
        expressions = {}
        if self.missing:
            for link, form in self.forms.items():
                if self.speeds[link] is None and link not in self.free:
                    expressions[link] = _sum_text(form)
        return FrozenDict(expressions)


def _stopping(link: str, mode: Mode, other: Mode) -> Mode:
    """A mode, less as much of another as makes one link stand still."""
    factor = mode.get(link, _ZERO) / other[link]
    if not factor:
        return mode
    return {k: mode.get(k, _ZERO) - factor * other.get(k, _ZERO) for k in mode | other}


def _sum_text(form: Mapping[str, Fraction]) -> str:
    text = ""
    for link, factor in form.items():
        if text:
            text += " − " if factor < 0 else " + "
        elif factor < 0:
            text += "−"
        size = short_text(abs(factor))
        if link == ONE:
            text += size
        elif abs(factor) == 1:
            text += link
        elif "/" in size:
            text += f"({size})·{link}"
        else:
            text += f"{size}·{link}"
    return text
