"""What a search returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

from gearnet.exact import decimal_text
from gearnet.files.picture import Picture
from gearnet.frozen import FrozenDict
from gearnet.mechanics.solution import Solution
from gearnet.mechanics.solve import solve_case
from gearnet.rating.judging import judge
from gearnet.rating.records import Check
from gearnet.rating.rules import RULES
from gearnet.result import Result
from gearnet.search.design.building import built_train
from gearnet.search.design.rows import SIZE, Key, Rows
from gearnet.search.design.solving import case_for_losses
from gearnet.search.design.specification import DesignSpecification
from gearnet.search.design.target import SECONDS_IN_A_MINUTE
from gearnet.train.train import Train

POOR_EFFICIENCY = 0.7
"""Below this, a design gets a warning: nearly a third of its power becomes heat."""


@dataclass(frozen=True, repr=False, eq=False)
class Design:
    """One set of tooth counts. `train` is the template with them, ready to solve or save.

    >>> import gearnet
    >>> best = gearnet.design("2kh", ratio=6, tolerance=0).designs[0]
    >>> gearnet.solve(best.train).ratio
    Fraction(6, 1)
    """

    _specification: DesignSpecification
    _row: Mapping[Key, Any]

    def __repr__(self) -> str:
        return f"<Design {dict(self.teeth)}: ratio {self.ratio}>"

    @property
    def layout(self) -> str:
        """The name of the template."""
        return self._specification.train.title

    @cached_property
    def teeth(self) -> Mapping[str, int]:
        teeth = {}
        for name, gear in self._specification.train.gears.items():
            if gear.teeth and not gear.lead:
                teeth[name] = self._row.get(name, gear.teeth)
        return FrozenDict(teeth)

    @cached_property
    def _ratios(self) -> list[Fraction]:
        """The ratio for each target."""
        teeth = {gear: self.teeth[gear] for gear in self._specification.teeth}
        return [target.ratio_at(teeth) for target in self._specification.targets]

    @property
    def ratios(self) -> Mapping[str, Fraction]:
        """The ratio of each named case that had a target."""
        named = {}
        for target, ratio in zip(self._specification.targets, self._ratios, strict=True):
            if target.case.name:
                named[target.case.name] = ratio
        return FrozenDict(named)

    @property
    def ratio(self) -> Fraction:
        """The ratio for the first target."""
        return self._ratios[0]

    @property
    def travel_per_turn(self) -> Fraction | None:
        """If a travel was asked for: the mm for one turn of the input, for the first target."""
        if not self._specification.targets[0].is_travel:
            return None
        return SECONDS_IN_A_MINUTE / self.ratio

    @property
    def error(self) -> Fraction:
        """The largest relative error of any target."""
        pairs = zip(self._specification.targets, self._ratios, strict=True)
        return max(target.error_of(ratio) for target, ratio in pairs)

    @property
    def outer_diameter(self) -> float | None:
        size: float = self._row[SIZE]
        return size if size < inf else None

    @property
    def parts(self) -> int:
        """How many gears there are to cut, counting every planet."""
        copies = self.train.mechanism.bearings.copies
        return sum(copies[gear.link] for gear in self.train.gears.values())

    @cached_property
    def _solutions(self) -> list[Solution]:
        cases = [case_for_losses(self.train, target.case) for target in self._specification.targets]
        return [solve_case(self.train, case) for case in cases]

    @property
    def efficiency(self) -> Fraction | None:
        """The worst of any target's case."""
        known = [each.efficiency for each in self._solutions if each.efficiency is not None]
        return min(known, default=None)

    @property
    def back_efficiency(self) -> Fraction | None:
        figures = [solution.back_efficiency for solution in self._solutions]
        return min((figure for figure in figures if figure is not None), default=None)

    @cached_property
    def warnings(self) -> tuple[Check, ...]:
        """What `check` warns of, any failure of a rule that was left out, and a poor efficiency."""
        case = self._specification.targets[0].case
        judged = judge(self.train, case, tuple(RULES))
        warnings = [each.check for each in judged if each.check.status in ("warn", "fail")]
        if self.efficiency is not None and self.efficiency < POOR_EFFICIENCY:
            value = float(self.efficiency)
            says = f"Only {decimal_text(100 * value, 2)} % of the power reaches the output."
            warnings.append(
                Check("efficiency", "warn", "train", value, POOR_EFFICIENCY, "", says, says)
            )
        return tuple(warnings)

    @cached_property
    def train(self) -> Train:
        return built_train(self._specification, self._row)


def designs_of(specification: DesignSpecification, rows: Rows) -> tuple[Design, ...]:
    columns = [column.tolist() for column in rows.columns.values()]
    designs = []
    for values in zip(*columns, strict=True):
        designs.append(Design(specification, dict(zip(rows.columns, values, strict=True))))
    return tuple(designs)


@dataclass(frozen=True, repr=False, eq=False)
class Designs(Result):
    """The outcome of a search.

    >>> import gearnet
    >>> gearnet.design("2kh", ratio=6, tolerance=0).complete
    True
    """

    presenter = "designs"

    count: int
    """How many designs match."""
    designs: tuple[Design, ...]
    """The best of them, in order; with no template, the best of each layout."""
    complete: bool
    """False if the search was interrupted."""
    notes: tuple[str, ...]
    """What was assumed and, if nothing matches, why."""
    nearest: tuple[Design, ...] = ()
    """If nothing matches, the buildable designs whose ratios come closest."""
    _compared: bool = False

    def plot(self) -> Picture:
        """The trade-off between the error, the size and the efficiency of the listed designs."""
        picture: Picture = self._outputs.trade_off(self)
        return picture
