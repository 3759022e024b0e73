"""A solution as a train with names, and the figures that `shifts` gives for it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from gearnet.errors import TrainError
from gearnet.frozen import FrozenDict
from gearnet.layout.nesting import Output
from gearnet.search.synthesis.schemes import Scheme
from gearnet.search.synthesis.size import FRAME, INPUT, OUTER_SHAFTS, OUTPUT
from gearnet.search.synthesis.targets import Targets
from gearnet.studies.shifts import Shifts, shifts
from gearnet.train.storage import build
from gearnet.train.train import Train

_DENOMINATORS = (100, 1000, 20_000)
"""The ring/sun ratios become the simplest fractions that keep the fit. The last denominator is
within the limit on tooth counts for every ring."""

_LOSS_OF_FIT = 1e-5
"""How much the ratio error may grow for the sake of simpler fractions."""

_NUDGES = (Fraction(1, 19_000), Fraction(1, 1000))
"""Two sets with the very same ratio can leave an idle shaft free. These part them."""


class SimpleSet(NamedTuple):
    """The shafts of a set's three members, and the ring's teeth over the sun's."""

    sun: str
    carrier: str
    ring: str
    ring_to_sun: Fraction


class Speed(NamedTuple):
    """One gear of a gearbox."""

    engage: tuple[str, ...]
    target: Fraction
    ratio: Fraction
    efficiency: Fraction | None
    """Of the meshes alone, each with the typical loss of spur gears."""


class ExtraGear(NamedTuple):
    engage: tuple[str, ...]
    ratio: Fraction


@dataclass(frozen=True, repr=False, eq=False)
class Gearbox:
    """One solution of `synthesize`. Its figures are worked out when they are first asked for.

    >>> import gearnet
    >>> best = gearnet.synthesize([3, 1], top=1).gearboxes[0]
    >>> best.sets
    (SimpleSet(sun='s1', carrier='output', ring='frame', ring_to_sun=Fraction(2, 1)),)
    >>> gearnet.shifts(best.with_teeth()).cases["1"].ratio
    Fraction(3, 1)
    """

    _scheme: Scheme
    _targets: Targets
    _as_given: tuple[Fraction, ...]

    def __repr__(self) -> str:
        return f"<Gearbox: {self._scheme.size}, error {float(self.error):.3%}>"

    @cached_property
    def sets(self) -> tuple[SimpleSet, ...]:
        """The sets. An inner shaft is named after its members: c1r2 joins carrier 1 and ring 2."""
        found = []
        for number, shafts in enumerate(self._shafts_of_sets, 1):
            sun, ring = (self.train.gears[f"{gear}_{number}"].teeth for gear in "SR")
            assert sun and ring
            found.append(SimpleSet(*shafts, Fraction(ring, sun)))
        return tuple(found)

    @cached_property
    def clutches(self) -> Mapping[str, tuple[str, str]]:
        """The two shafts of each shift element. The brakes come first."""
        clutches = {}
        for number, (first, second) in enumerate(self._scheme.structure.elements):
            if first == FRAME:
                first, second = second, first
            clutches[_letter(number)] = self._shaft_names[first], self._shaft_names[second]
        return FrozenDict(clutches)

    @cached_property
    def cases(self) -> Mapping[str, Speed]:
        """The gears, in the order of the targets."""
        cases = {}
        for name, target in self._case_targets.items():
            solution = self._table.cases[name]
            assert solution.ratio is not None
            cases[name] = Speed(solution.case.engage, target, solution.ratio, solution.efficiency)
        return FrozenDict(cases)

    @property
    def train(self) -> Train:
        """The gearbox with tooth counts that only stand for its ring/sun ratios."""
        return self._table.train

    def with_teeth(self) -> Train:
        """The gearbox with whole teeth that `design` finds, ready to check, draw or save.

        Raises TrainError if no teeth of a usual size keep every ratio within the tolerance.
        """
        from gearnet.search.synthesis.teeth import with_whole_teeth

        ring_to_sun = [each.ring_to_sun for each in self.sets]
        return with_whole_teeth(self._build, ring_to_sun, self._case_targets, self._targets)

    @property
    def dof(self) -> int:
        """Degrees of freedom, with every element open."""
        return self._scheme.size.dof

    @property
    def error(self) -> Fraction:
        """The largest relative error of any gear."""
        error = self._error_of(self._table)
        assert error is not None
        return error

    @property
    def efficiency(self) -> float:
        """The mean efficiency of the forward gears."""
        return sum(self._forward_efficiencies) / len(self._forward_efficiencies)

    @property
    def least_efficiency(self) -> float:
        """That of the worst forward gear."""
        return min(self._forward_efficiencies)

    @property
    def open_elements(self) -> int:
        """How many elements are open, and so drag, in each gear."""
        return self._scheme.size.open_elements

    @cached_property
    def planet_speed(self) -> float:
        """The highest speed of any planet on its pin, in any gear, over the input's speed."""
        speeds = []
        for solution in self._table.cases.values():
            for planet in self.train.mechanism.planets:
                speeds.append(abs(float(solution.relative_speeds[planet] or 0)))
        return max(speeds)

    @cached_property
    def clutch_torque(self) -> float | None:
        """The highest torque in any element over the input's; None if a gear locks itself."""
        highest = 0.0
        for solution in self._table.cases.values():
            for torque in solution.clutch_torques.values():
                if torque is None or not solution.efficiency:
                    return None
                highest = max(highest, abs(float(torque)))
        return highest

    @cached_property
    def extra_gears(self) -> tuple[ExtraGear, ...]:
        """The further ratios that its elements give, from the highest to the lowest."""
        if not self.clutches:
            return ()
        used = {solution.ratio for solution in self._table.cases.values()}
        extras: dict[Fraction, ExtraGear] = {}
        for each in shifts(self.train, all=True).combinations or ():
            is_gear = each.state == "drive" and len(each.engage) == self._scheme.size.engaged
            if is_gear and each.ratio and each.ratio not in used:
                extras.setdefault(each.ratio, ExtraGear(each.engage, each.ratio))
        return tuple(extras[ratio] for ratio in sorted(extras, reverse=True))

    @cached_property
    def nesting(self) -> Output | None:
        """`coaxial` or `side`: the better kind of output with which its shafts nest, if any."""
        for output in ("coaxial", "side"):
            if self._scheme.structure.nests(output):
                return output
        return None

    @cached_property
    def _forward_efficiencies(self) -> list[float]:
        """A gearbox that only reverses is judged by its reverse gears."""
        gears = [gear for gear in self.cases.values() if gear.target > 0] or self.cases.values()
        return [float(gear.efficiency or 0) for gear in gears]

    @cached_property
    def _set_order(self) -> list[int]:
        """The sets are numbered from the input towards the output."""
        sets = self._scheme.structure.sets
        return sorted(range(len(sets)), key=lambda n: (OUTPUT in sets[n]) - (INPUT in sets[n]))

    @cached_property
    def _shaft_names(self) -> dict[int, str]:
        names: dict[int, str] = {}
        for number, index in enumerate(self._set_order, 1):
            for member, shaft in zip("scr", self._scheme.structure.sets[index], strict=True):
                names[shaft] = f"{names.get(shaft, '')}{member}{number}"
        return names | OUTER_SHAFTS

    @property
    def _shafts_of_sets(self) -> Iterator[tuple[str, str, str]]:
        names = self._shaft_names
        for index in self._set_order:
            sun, carrier, ring = self._scheme.structure.sets[index]
            yield names[sun], names[carrier], names[ring]

    @cached_property
    def _case_targets(self) -> dict[str, Fraction]:
        """The target of each case. Forward gears count from 1, and reverse is R."""
        targets = self._targets
        cases = {}
        for ratio in self._as_given:
            place = targets.ratios.index(ratio) + 1
            if ratio > 0:
                cases[str(place)] = ratio
            elif len(targets) - targets.forward == 1:
                cases["R"] = ratio
            else:
                cases[f"R{place - targets.forward}"] = ratio
        return cases

    def _build(self, keys_of_sets: Sequence[Mapping[str, Any]], **other_keys: Any) -> Train:
        sets = {}
        for number, (sun, carrier, ring) in enumerate(self._shafts_of_sets):
            links = {"sun": sun, "carrier": carrier, "ring": ring}
            sets[str(number + 1)] = {"links": links, **keys_of_sets[number]}
        cases = {}
        for name, target in self._case_targets.items():
            engaged = self._scheme.engaged[self._targets.ratios.index(target)]
            cases[name] = {"engage": [_letter(element) for element in engaged]}
        return build(
            name=f"Gearbox with {self._scheme.size}",
            links=["input", "output"],
            sets=sets,
            clutches=self.clutches,
            cases=cases,
            input="input",
            output="output",
            efficiency="typical",
            default_case=next(iter(cases)),
            **other_keys,
        )

    @cached_property
    def _table(self) -> Shifts:
        """The shift table, with the simplest ring/sun ratios that fit as well as those found."""
        good_enough = min(self._scheme.error + _LOSS_OF_FIT, self._targets.allowed_error)
        tables: dict[Fraction, Shifts] = {}
        for ring_to_sun in self._roundings():
            keys = []
            for k in ring_to_sun:
                planet = k.numerator - k.denominator
                keys.append({"sun": 2 * k.denominator, "planet": planet, "ring": 2 * k.numerator})
            try:
                table = shifts(self._build(keys))
            except TrainError:
                continue
            error = self._error_of(table)
            if error is None:
                continue
            if error <= good_enough:
                return table
            tables.setdefault(error, table)
        if not tables:
            raise TrainError(
                "a gear leaves a shaft free at these ring/sun ratios; widen their range"
            )
        return tables[min(tables)]

    def _roundings(self) -> Iterator[list[Fraction]]:
        least, greatest = self._targets.ring_to_sun
        found = [Fraction(self._scheme.ring_to_sun[index]) for index in self._set_order]
        for denominator in _DENOMINATORS:
            rounded = [k.limit_denominator(denominator) for k in found]
            if (
                denominator == _DENOMINATORS[-1]
                or least <= min(rounded) <= max(rounded) <= greatest
            ):
                yield rounded
        middle = (least + greatest) / 2
        for nudge in _NUDGES:
            nudged = []
            for number, k in enumerate(found):
                inwards = 1 if k < middle else -1
                moved = k + inwards * nudge * number**2  # unevenly, so that no two pairs stay alike
                nudged.append(moved.limit_denominator(_DENOMINATORS[-1]))
            yield nudged

    def _error_of(self, table: Shifts) -> Fraction | None:
        """None if a gear leaves a speed open or a port at rest."""
        errors = []
        for name, target in self._case_targets.items():
            solution = table.cases[name]
            if not solution.ratio or None in solution.speeds.values():
                return None
            errors.append(abs(solution.ratio / target - 1))
        return max(errors)


def _letter(element: int) -> str:
    return chr(ord("A") + element)
