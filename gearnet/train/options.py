"""The options that every verb shares, and how they combine with the cases of the file."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, Generic, ParamSpec, TypedDict

from typing_extensions import TypeVar

from gearnet.errors import InputError, suggestion
from gearnet.frozen import FrozenDict
from gearnet.model.case import Amount, Case
from gearnet.model.case_reader import CaseReader
from gearnet.model.names import Names
from gearnet.train.train import Train

P = ParamSpec("P")
R = TypeVar("R")
V = TypeVar("V")
Figure = TypeVar("Figure", default=Amount)
Count = TypeVar("Count", default=int | str)


class Options(TypedDict, Generic[Figure, Count], total=False):
    """The options that every verb shares. `solve` describes them.

    A verb takes them as `**options`, so a new one is added here, in `CaseReader` and in the
    command's flags. `sweep` and `design` take ranges in place of some figures and counts.
    """

    case: str | int | None
    input: str | None
    output: str | None
    hold: str | Iterable[str] | None
    engage: str | Iterable[str] | None
    speeds: Mapping[str, Figure] | None
    torques: Mapping[str, Figure] | None
    powers: Mapping[str, Figure] | None
    teeth: Mapping[str, Count] | None
    ratios: Mapping[str, Figure] | None
    battery: Figure | None


def verb(function: Callable[P, R]) -> Callable[P, R]:
    """Make a function public.

    Its signature then spells out the shared options, and it answers an unknown keyword with the
    nearest known one. A shared option that is None is left out, as if it had not been given.
    """
    signature = _spelled_out(inspect.signature(function))

    @functools.wraps(function)
    def checked(*arguments: P.args, **given: P.kwargs) -> R:
        for key, value in list(given.items()):
            if key not in signature.parameters:
                raise InputError(f'unknown option "{key}". {suggestion(key, signature.parameters)}')
            if value is None and key in Options.__annotations__:
                del given[key]
        return function(*arguments, **given)

    checked.__signature__ = signature  # type: ignore[attr-defined]
    return checked


def _spelled_out(signature: inspect.Signature) -> inspect.Signature:
    """A signature with one keyword for each shared option in place of `**options`."""
    *parameters, last = signature.parameters.values()
    if last.kind is not last.VAR_KEYWORD:
        return signature
    for key in Options.__annotations__:
        parameters.append(inspect.Parameter(key, last.KEYWORD_ONLY, default=None))
    return signature.replace(parameters=parameters)


def with_ratios_sorted_out(train: Train, options: Options[Any, Any]) -> Options:
    """`--set` takes both gears and variators. This moves the variators from `teeth` to `ratios`."""
    settings = options.get("teeth")
    if not train.variators or not isinstance(settings, Mapping):
        return options
    gears = Names("gear", train.gears)
    both = Names("gear or variator", {*train.gears, *train.variators})
    teeth = {}
    ratios = dict(options.get("ratios") or {})
    for typed, value in settings.items():
        name = both.find(typed, train.with_file_name("a value is set for"))
        if gears.matches(name) == [name]:
            teeth[name] = value
        else:
            ratios[name] = value
    return {**options, "teeth": teeth, "ratios": ratios}


def resolve_options(train: Train, options: Options[Any, Any]) -> tuple[Train, Case]:
    """The train with any new tooth counts, and the case that the options describe."""
    if not options:
        return train, train._derived(usual_case)
    teeth = with_ratios_sorted_out(train, options).get("teeth")
    if teeth:
        if not isinstance(teeth, Mapping):
            raise InputError('teeth must map gears to tooth counts, such as {"S": 24}')
        train = train.with_teeth(teeth)
    name = None
    if options.get("case") is not None:
        cases = Names("case", train.cases)
        name = cases.find(options["case"], train.with_file_name("the call names"))
    return train, with_defaults(train, given_case(train, options), name)


def usual_case(train: Train) -> Case:
    """The case that runs when a call gives no options."""
    return with_defaults(train, Case())


def given_case(train: Train, options: Options[Any, Any]) -> Case:
    """What the options say, without the file's cases and defaults."""
    options = with_ratios_sorted_out(train, options)
    try:
        return CaseReader(train).read(options)
    except InputError as error:
        raise InputError(train.with_file_name(str(error))) from None


def with_defaults(train: Train, given: Case, name: str | None = None) -> Case:
    """`given` on top of the named or default case, and of the file's input and output."""
    base = _default_case(train, given) if name is None else train.cases[name]
    driving, driven = _ends(train, base, given)
    given_speeds = {*given.speeds, *given.relations}
    still_held = [link for link in base.hold if link not in given_speeds]
    no_longer_given = {*given.hold, *given_speeds}
    loaded = {*given.torques, *given.powers}
    return Case(
        input=driving,
        output=driven,
        hold=tuple(dict.fromkeys([*still_held, *given.hold])),
        engage=tuple(dict.fromkeys(base.engage + given.engage)),
        speeds=_merged(base.speeds, given.speeds, no_longer_given),
        torques=_merged(base.torques, given.torques, loaded),
        powers=_merged(base.powers, given.powers, loaded),
        name=base.name,
        relations=_merged(base.relations, given.relations, no_longer_given),
        ratios=_merged(base.ratios, given.ratios, set()),
        battery=_first_given(given.battery, base.battery),
        motors=tuple(train.motors),
    )


def _default_case(train: Train, given: Case) -> Case:
    """The file's default or only case, unless the call sets up an arrangement of its own."""
    if train.default_case:
        case = train.cases[train.default_case]
    elif len(train.cases) == 1:
        (case,) = train.cases.values()
    else:
        return Case()
    same_arrangement = set(given.hold) == set(case.hold) and set(given.engage) == set(case.engage)
    if (given.hold or given.engage) and not same_arrangement:
        return Case()
    driving = case.input or train.input
    driven = case.output or train.output
    if given.input not in (None, driving) or given.output not in (None, driven):
        return Case()
    if not {*given.speeds, *given.relations} <= {driving, *case.speeds, *case.relations}:
        return Case()
    return case


def _ends(train: Train, base: Case, given: Case) -> tuple[str | None, str | None]:
    """The input and the output."""
    usual_input = base.input or train.input
    usual_output = base.output or train.output
    driving = given.input or usual_input
    driven = given.output or usual_output
    names_one_end = (given.input is None) != (given.output is None)
    if driving == driven and names_one_end:
        return usual_output, usual_input  # naming the far end as this one turns the train round
    return driving, driven


def _merged(base: Mapping[str, V], given: Mapping[str, V], replaced: set[str]) -> Mapping[str, V]:
    """The given values on top of those of the base case that are not replaced."""
    kept = {name: value for name, value in base.items() if name in given or name not in replaced}
    return FrozenDict({**kept, **given})


def _first_given(given: Fraction | None, otherwise: Fraction | None) -> Fraction | None:
    return otherwise if given is None else given
