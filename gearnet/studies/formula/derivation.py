"""One case solved in symbols.

The case is first solved in numbers. That shows which freewheels lock, which speeds may be chosen
freely, and which equations are independent. Only those equations are then solved in symbols. Each
of the others is redundant for the real tooth counts. If it is not redundant for all tooth counts,
the factor that happens to be zero becomes a condition of the formulas.

A variator without a ratio is given a trial one for the first step. Its symbol replaces it after.
"""

from collections.abc import Mapping
from fractions import Fraction

from gearnet import limits
from gearnet.algebra.elimination import ONE, eliminate
from gearnet.equations.conditions import (
    acting_freewheels,
    given_relations,
    joint_rows,
    variator_speeds,
)
from gearnet.equations.symbolic import SymbolicSolution
from gearnet.errors import InputError, TrainError, listed
from gearnet.exact import PI, decimal_text
from gearnet.frozen import FrozenDict
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solve import solve_case
from gearnet.model.case import Case
from gearnet.studies.drive import turning
from gearnet.studies.formula.results import Expr, Formula, FreewheelCondition
from gearnet.studies.formula.symbols import PI_SYMBOL, SymbolNames
from gearnet.studies.formula.textbook import textbook_form, vanishing_factors
from gearnet.studies.ratio_range import with_trial_ratios
from gearnet.studies.response import independent_speeds
from gearnet.train.rows import Constraint
from gearnet.train.train import Train

_SECONDS_IN_A_MINUTE = 60  # turning speeds are per minute, and sliding ones per second


def formula_of_case(train: Train, case: Case, allow_neutral: bool = False) -> Formula:
    """`formula` for a case that is already resolved."""
    if len(train.gears) > limits.FORMULA_GEARS:
        message = (
            f"the train has {len(train.gears)} gears, past the limit of {limits.FORMULA_GEARS} "
            "for formulas. Take a few stages at a time."
        )
        raise InputError(train.with_file_name(message))
    # Loads change no speed, except by deciding which freewheels lock.
    run = turning(case) if acting_freewheels(train, case) else case.without_loads()
    run = with_trial_ratios(train, run)
    try:
        motion = solve_case(train, run)._motion
    except TrainError:
        if not allow_neutral:
            raise
        motion = motion_of(train, run)
    return _Derivation(motion, case).formula()


class _Derivation:
    def __init__(self, motion: Motion, case: Case) -> None:
        self._motion = motion
        self._train = motion.train
        self._case = case
        """The case as it was asked for, without trial ratios."""
        self._symbols = SymbolNames(self._train)

        rows = self._rows()
        numeric = eliminate([row.terms for row in rows], keep=(ONE,))
        self._redundant = [rows[index] for index in numeric.leftover]
        self._sources = independent_speeds(motion, rows)
        independent = [self._symbols.row(rows[index]) for index in numeric.basis]
        self._solution = SymbolicSolution(independent, self._train.links, [ONE, *self._sources])

    def _rows(self) -> list[Constraint]:
        """The equations without the given speeds, which become symbols. A given 0 is a hold."""
        case = self._motion.case
        rows = list(self._motion.rows)
        for link, speed in case.speeds.items():
            if not speed and link != case.input:
                rows.append(Constraint("hold", link, {link: 1}))
        return rows + given_relations(case.relations)

    def formula(self) -> Formula:
        import sympy

        speeds = {link: self._expression({link: 1}) for link in self._train.links}
        freewheels = self._freewheels()
        conditions, notes_on_conditions = self._conditions()
        used = set()
        for expression in (*speeds.values(), *conditions):
            used |= expression.free_symbols
        for freewheel in freewheels.values():
            used |= freewheel.relation.free_symbols

        numbers = self._numbers()
        symbols = {}
        values = {}
        for name, part in self._symbols.parts().items():
            symbol = sympy.Symbol(name)
            if symbol in used:
                symbols[symbol] = part
                if name in numbers:
                    values[symbol] = numbers[name]
        return Formula(
            train=self._train,
            case=self._case,
            ratio=self._ratio(),
            speeds=FrozenDict(speeds),
            conditions=conditions,
            symbols=FrozenDict(symbols),
            values=FrozenDict(values),
            notes=(
                *self._train._notes_in(self._case),
                *notes_on_conditions,
                *self._notes_on_freewheels(),
            ),
            travel_per_turn=self._travel_per_turn(),
            variator_ratios=FrozenDict(self._variator_ratios()),
            freewheels=FrozenDict(freewheels),
        )

    def _expression(self, form: Mapping[str, int]) -> Expr:
        """A signed sum of link speeds, in terms of the speeds that are given or free."""
        import sympy

        terms = []
        for source, coefficient in self._solution.coefficients(form).items():
            speed = 1 if source == ONE else sympy.Symbol(self._symbols.speeds[source])
            terms.append(textbook_form(coefficient, speed))
        return sympy.Add(*terms)

    def _quotient(self, top: Mapping[str, int], bottom: Mapping[str, int]) -> Expr | None:
        """One sum of speeds over another. If both follow from one speed, that speed cancels."""
        above = self._solution.coefficients(top)
        below = self._solution.coefficients(bottom)
        if len(below) == 1 and above.keys() == below.keys():
            (source,) = below
            return textbook_form(above[source] / below[source])
        if not below:
            return None
        return self._expression(top) / self._expression(bottom)

    def _ratio(self) -> Expr | None:
        driving, driven = self._case.input, self._case.output
        if driving is None or driven is None:
            return None
        if self._motion.speeds[driving] is None or self._motion.speeds[driven] is None:
            return None
        return self._quotient({driving: 1}, {driven: 1})

    def _travel_per_turn(self) -> Expr | None:
        driving, driven = str(self._case.input), str(self._case.output)
        if self._ratio() is None or not self._train.turns(driving) or self._train.turns(driven):
            return None
        return self._quotient({driven: _SECONDS_IN_A_MINUTE}, {driving: 1})

    def _variator_ratios(self) -> dict[str, Expr]:
        ratios = {}
        for name, ratio in self._motion.ratios.items():
            if ratio is not None and name not in self._motion.case.ratios:
                ratios[name] = self._quotient(*variator_speeds(self._train, name))
        return ratios

    def _freewheels(self) -> dict[str, FreewheelCondition]:
        import sympy

        conditions = {}
        acting = acting_freewheels(self._train, self._case)
        for row in joint_rows(self._train, "freewheel", acting):
            slip = self._motion.value(row.terms)
            if slip == 0:
                conditions[row.name] = FreewheelCondition(True, self._equation(row))
            elif slip is not None:
                overruns = sympy.Lt(self._expression(row.terms), 0, evaluate=False)
                conditions[row.name] = FreewheelCondition(False, overruns)
        return conditions

    def _equation(self, joint: Constraint) -> Expr:
        """The equation of a joint in the speeds of its own links, such as n_cage = n_shell."""
        import sympy

        left: list[Expr] = []
        right: list[Expr] = []
        for link, sign in joint.terms.items():
            side = left if sign > 0 else right
            side.append(sympy.Symbol(self._symbols.speeds[link]))
        if not left:
            left, right = right, left
        return sympy.Eq(sympy.Add(*left), sympy.Add(*right), evaluate=False)

    def _conditions(self) -> tuple[tuple[Expr, ...], list[str]]:
        """The equations that make the redundant rows so, and a note on each such row."""
        numbers = {**self._symbols.gear_values(), PI_SYMBOL: PI}
        for name, ratio in self._motion.case.ratios.items():
            numbers[self._symbols.ratios[name]] = ratio
        conditions = []
        notes = []
        for row in self._redundant:
            found = []
            for remainder in self._solution.coefficients(self._symbols.row(row)).values():
                found += vanishing_factors(remainder, numbers)
            if found:
                conditions += found
                notes.append(
                    f"The {row.label} is redundant only for tooth counts that meet the "
                    "condition. With others the train loses a freedom, or locks."
                )
        return tuple(dict.fromkeys(conditions)), notes

    def _numbers(self) -> dict[str, Fraction]:
        """The train's own value for each symbol that has one."""
        numbers = self._symbols.gear_values()
        for name, ratio in self._case.ratios.items():
            numbers[self._symbols.ratios[name]] = ratio
        for link in self._sources:
            speed = self._motion.speeds[link]
            if speed is not None:
                numbers[self._symbols.speeds[link]] = speed
        return numbers

    def _notes_on_freewheels(self) -> list[str]:
        if not acting_freewheels(self._train, self._case):
            return []
        notes = [
            "The formulas hold while each freewheel keeps its state. A locked one lets go if the "
            "torque through it changes direction, and an overrunning one locks if its slip "
            "reaches zero."
        ]
        trials = []
        for name, ratio in self._motion.case.ratios.items():
            if name not in self._case.ratios:
                trials.append(f"{name} = {decimal_text(ratio)}")
        if trials:
            notes.append(
                f"The freewheels are in the states that they have at {listed(trials)}. Use --set "
                "for those at another ratio."
            )
        return notes
