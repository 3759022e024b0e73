"""A part of the grid in which `solve` takes the same decisions.

Every decision of `solve` follows the sign of a speed, a torque or a flow of power: which gear
drives, which freewheel locks, whether the train self-locks. So one point, the sample, is solved
exactly. Each balance that this needed is solved again in symbols. Every other point at which all
the factors of all those formulas have the same signs then behaves as the sample does.
"""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from gearnet.algebra.factored import Factored, Operand, lift, total
from gearnet.algebra.polynomial import Polynomial
from gearnet.equations.conditions import acting_freewheels, joint_rows
from gearnet.equations.symbolic import SymbolicSolution
from gearnet.mechanics.loads.efforts import (
    BATTERY,
    WATTS,
    Efforts,
    LoadedPart,
    Unknown,
    effort_unit,
    sign,
)
from gearnet.mechanics.loads.figures import Figures
from gearnet.mechanics.loads.flow import Ends
from gearnet.mechanics.loads.statics import Balance, Coefficients, Signs
from gearnet.mechanics.loads.transfers import transfers_of
from gearnet.mechanics.solution import Solution
from gearnet.model.kinds import KINDS
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.points import Points
from gearnet.studies.sweep.speeds import SpeedFormulas

_ZERO = Factored(0)


class Regime:
    """The formulas that hold round one point of the grid, at which `sample` is the solution.

    It implements the protocol `figures.Sizes` with formulas. Before a figure is asked for, the
    caller sets `points` to the points of the grid at which to evaluate it.
    """

    def __init__(self, speeds: SpeedFormulas, sample: Solution, position: int) -> None:
        self.speeds = speeds
        self.sample = sample
        self.at_sample = speeds.grid.point(position)
        """The value of each symbol at the sample."""
        self.points = speeds.points
        """Where the figures are evaluated."""
        self.valid = True
        """False if the formulas do not hold even at the sample."""
        self._grid = grid = speeds.grid
        self._statics = sample._loading.statics
        self._watched: dict[Polynomial, None] = {}
        self._balances: dict[object, dict[Unknown, Factored]] = {}

        self.transfers = transfers_of(sample.train, grid.case, speeds.ratios, grid.teeth)
        self._speeds = {link: speeds.of({link: 1}) for link in grid.train.links}
        self._rolling = {part: speeds.of(t.rolling[0]) for part, t in self.transfers.items()}
        self._watch_motion()
        self._efforts = self._given_efforts()
        self._watch(self._efforts.values())
        # The signs in a rejected balance decided against it, so they must be watched as well.
        for given, signs in sample._loading.balances_tried():
            self._solve(given, signs)
        self.figures = Figures(sample._loading, self)
        self.flows = self._net_flows()
        self._watch(self.flows.values())

    def matches(self, points: Points) -> Array:
        """Which of the flat `points` behave as the sample does."""
        alike: Array = np.array(True)
        for factor in self._watched:
            alike = alike & (np.sign(points.factor(factor)) == self._sign_at_sample(factor))
        return alike

    def teeth(self) -> dict[str, Array]:
        """The swept tooth counts at the points."""
        return {gear: self.in_floats(count) for gear, count in self._grid.teeth.items()}

    def speed(self, link: str) -> Factored | None:
        return self._speeds[link]

    def rolling(self, part: LoadedPart) -> Factored | None:
        return self._rolling[part]

    def given_effort(self, port: Unknown) -> Factored:
        return self._efforts[port]

    def value(self, balance: Balance, unknown: Unknown) -> Factored:
        return self._solve(balance.given, balance.signs).get(unknown, _ZERO)

    def total(self, terms: Iterable[Operand]) -> Factored:
        return total(terms, fully=False)

    def in_floats(self, *factors: Operand) -> Array:
        return self.points(_product(factors))

    def _sign_at_sample(self, factor: Polynomial) -> int:
        return sign(Factored(1, {factor: 1}).at(self.at_sample))

    def _watch(self, formulas: Iterable[Factored | None]) -> None:
        """Require the factors of some formulas to keep their signs throughout the regime."""
        for formula in formulas:
            if formula:
                self._watched |= dict.fromkeys(formula.powers)

    def _watch_motion(self) -> None:
        train, teeth = self._grid.train, self._grid.teeth
        self._watch(self._speeds.values())
        self._watch(self._rolling.values())
        self._watch(self.speeds.ratios.values())
        freewheels = joint_rows(train, "freewheel", acting_freewheels(train, self._grid.case))
        self._watch(self.speeds.of(freewheel.terms) for freewheel in freewheels)
        for mesh in train.meshes.values():
            kind = KINDS[mesh.kind]
            if kind.eccentric or kind.worm:  # their losses depend on which gear is the larger
                first, second = (teeth.get(g, train.gears[g].teeth or 0) for g in mesh.gears)
                self._watch([lift(first) - second])

    def _given_efforts(self) -> dict[Unknown, Factored]:
        grid, case = self._grid, self._grid.case
        efforts: dict[Unknown, Factored] = {}
        for link, torque in grid.symbols("torques", case.torques).items():
            efforts[link] = torque * effort_unit(grid.train, link)
        for link, power in grid.symbols("powers", case.powers).items():
            # With no speed, the sample is refused and has no balance, so any divisor will do.
            efforts[link] = power / ((self._speeds[link] or Factored(1)) * WATTS)
        if case.battery is not None:
            efforts[BATTERY] = grid.battery() / WATTS
        return efforts

    def _solve(self, given: Efforts, signs: Signs) -> dict[Unknown, Factored]:
        """One of the sample's balances, in symbols."""
        key = tuple(given.items()), tuple(signs.items())
        if key in self._balances:
            return self._balances[key]
        statics = self._statics
        efforts = {port: self._as_formula(port, effort) for port, effort in given.items()}
        motor_speeds = {link: self._speeds[link] for link in self._grid.case.motors}
        coefficients = Coefficients(self.transfers, motor_speeds)
        rows = statics.equations(signs, statics.ports, coefficients).values()
        unknowns = dict.fromkeys(unknown for row in rows for unknown in row)
        solution = SymbolicSolution([*rows, *statics.no_self_stress], unknowns, efforts)
        self._watched |= solution.divisors
        if not all(map(self._sign_at_sample, solution.divisors)):
            self.valid = False

        def under_efforts(form: dict[Unknown, Factored]) -> Factored:
            return self.total(form[port] * efforts[port] for port in form if port in efforts)

        values = {k: under_efforts(solution.coefficients({k: 1})) for k in unknowns}
        self._watch(values.values())
        self._watch(map(under_efforts, solution.conditions))
        self._balances[key] = values
        return values

    def _as_formula(self, port: Unknown, effort: Fraction) -> Factored:
        """An effort of the sample as a formula, if it is a given one or its opposite.

        Any other effort is a trial load on its own, such as the unit load that defines efficiency.
        Only signs and quotients are taken from such a balance, so its size does not matter.
        """
        formula = self._efforts.get(port)
        if effort and formula:
            at_sample = formula.at(self.at_sample)
            if abs(at_sample) == abs(effort):
                return formula * (effort / at_sample)
        return Factored(effort)

    def _net_flows(self) -> dict[Ends, Factored]:
        flows = {}
        for ends, products in (self.figures.flow_terms or {}).items():
            flows[ends] = self.total(map(_product, products)) * WATTS
        return flows


def _product(factors: Iterable[Operand]) -> Factored:
    product = Factored(1)
    for factor in factors:
        product *= factor
    return product
