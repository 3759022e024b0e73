"""The entries of a verdict: what each rule found, and the fixes that were verified for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from gearnet.rating.finding import Status
from gearnet.train.train import Train

Setting = Fraction | int | bool | tuple[Fraction, ...] | None
"""The new value of one key of the train file. None removes the key."""

Edits = Mapping[str, Mapping[str, Mapping[str, Setting]]]
"""New values by section, part and key, such as {"gears": {"S": {"teeth": 24}}}."""


@dataclass(frozen=True)
class RatioChange:
    """What a fix does to the ratio of one case."""

    case: str | None
    before: Fraction
    after: Fraction


@dataclass(frozen=True)
class Fix:
    """A change that has been tried: its rule then passes, and no other rule starts to fail.

    >>> import gearnet
    >>> verdict = gearnet.check("2kh", teeth={"R": 120})
    >>> fix = verdict.checks[0].fixes[0]
    >>> fix.changes["gears"], gearnet.check(fix.apply(verdict.train)).ok
    ({'P': {'teeth': 48}}, True)
    """

    message: str
    """What to change, and what else that does."""
    changes: Edits
    keeps_ratio: bool
    ratios: tuple[RatioChange, ...]
    """The ratios that change, as far as the train has cases with a ratio."""

    def apply(self, train: Train) -> Train:
        """The train that was checked, with this fix made."""
        return train._with_parts(**self.changes)


@dataclass(frozen=True)
class Check:
    """One rule's verdict on one subject."""

    rule: str
    status: Status
    subject: str
    value: float | None
    limit: float | None
    unit: str
    message: str
    """The finding, followed by its fixes."""
    finding: str = ""
    """The message without the fixes."""
    fixes: tuple[Fix, ...] = ()
    """Alternatives, with the best first. Each was verified on its own."""
