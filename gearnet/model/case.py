"""One way to run a train."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from gearnet.exact import short_text
from gearnet.frozen import FrozenDict

Amount = Fraction | int | float | str
"""A number, or text that may carry a unit."""


@dataclass(frozen=True)
class RelativeSpeed:
    """A speed that is given in terms of another link's: factor × that speed + offset."""

    link: str
    factor: Fraction
    offset: Fraction

    def text(self, exact: bool = False) -> str:
        """The relation as it is typed. Unless `exact`, long fractions are rounded."""
        number = str if exact else short_text
        text = f"{number(self.factor)}*{self.link}"
        if self.factor == 1 and self.link[0].isalpha():  # any other name could pass for a number
            text = self.link
        if self.offset:
            text += f" {'+' if self.offset > 0 else '-'} {number(abs(self.offset))}"
        return text


@dataclass(frozen=True)
class Case:
    """What drives, what is driven, what is held or engaged, and the speeds and loads given."""

    input: str | None = None
    output: str | None = None
    hold: tuple[str, ...] = ()
    engage: tuple[str, ...] = ()
    speeds: Mapping[str, Fraction] = field(default_factory=FrozenDict)
    torques: Mapping[str, Fraction] = field(default_factory=FrozenDict)
    powers: Mapping[str, Fraction] = field(default_factory=FrozenDict)
    name: str | None = None
    relations: Mapping[str, RelativeSpeed] = field(default_factory=FrozenDict)
    """The speeds that are given relative to other speeds."""
    ratios: Mapping[str, Fraction] = field(default_factory=FrozenDict)
    """The ratio of each variator that is set."""
    battery: Fraction | None = None
    """The power in W that the motors together draw from the battery, if it is given."""
    motors: tuple[str, ...] = field(default=(), compare=False)
    """The links that have a motor. A case takes them from its train when it is run."""

    @property
    def drives(self) -> Mapping[str, Fraction]:
        """The given speeds. An input with no non-zero speed given anywhere turns at 1."""
        if self.input is None or self.input in self.speeds or any(self.speeds.values()):
            return self.speeds
        if self.input in self.relations:
            return FrozenDict({self.relations[self.input].link: Fraction(1), **self.speeds})
        return FrozenDict({self.input: Fraction(1), **self.speeds})

    @property
    def ports(self) -> tuple[str, ...]:
        """The links that may take an external torque."""
        named = [self.input, self.output, *self.hold, *self.speeds, *self.torques, *self.powers]
        for link, relation in self.relations.items():
            named += [link, relation.link]
        named += self.motors
        return tuple(dict.fromkeys(link for link in named if link is not None))

    @property
    def loaded(self) -> bool:
        """Whether a torque or a power is given."""
        return bool(self.torques or self.powers) or self.battery is not None

    def without_loads(self) -> "Case":
        return replace(self, torques=FrozenDict(), powers=FrozenDict(), battery=None)

    def with_unit_load(self, speeds: Mapping[str, Fraction | None]) -> "Case | None":
        """With 1 N·m driving the input, or else resisting the output; None if neither moves."""
        for link, sense in ((self.input, 1), (self.output, -1)):
            speed = None if link is None else speeds[link]
            if link is not None and speed:
                torque = Fraction(sense if speed > 0 else -sense)
                return replace(self, torques=FrozenDict({link: torque}))
        return None
