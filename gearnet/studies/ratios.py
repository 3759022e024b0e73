"""`ratios`: every way to run a train between its shafts.

An *arrangement* is a set of held shafts and engaged selectable meshes. The arrangements are tried
from the smallest upwards, and each is tried between every pair of shafts that still move. It is
listed for a pair only if it adds something to the smaller arrangements within it: either they gave
no ratio, or they gave another one through a freewheel that now overruns.

Holds and meshes are linear equations, so the few modes of motion that they leave give the ratios
directly (see `equations.modes`). With freewheels or unset variators, the modes only rule out the
pairs that cannot move, and the rest are solved as `solve` would, with the input turning each way.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import permutations
from typing import Literal, NamedTuple, Unpack

from gearnet import limits
from gearnet.equations.conditions import acting_freewheels, case_rows
from gearnet.equations.modes import Modes, combinations, fixed_ratio, modes_of, moves
from gearnet.errors import InputError, TrainError
from gearnet.frozen import FrozenDict
from gearnet.model.case import Case
from gearnet.result import Result
from gearnet.studies.drive import Drive, drive_of, two_way_drive
from gearnet.tasks.progress import progress
from gearnet.train.options import Options, given_case, resolve_options, verb
from gearnet.train.rows import mesh_row
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train

Direction = Literal["either", "positive", "negative"]


@dataclass(frozen=True)
class Choice:
    """An input, an output, and the holds and meshes that are just enough to fix the ratio."""

    input: str
    output: str
    hold: tuple[str, ...]
    ratio: Fraction | None
    """Input speed over output speed; None if a variator gives it a range."""
    engage: tuple[str, ...] = field(repr=False)
    """The parts that are engaged."""
    direction: Direction = field(repr=False)
    """The way that the input must turn. Only freewheels can make this matter."""
    drive: Drive = field(repr=False)
    """Its range of ratios, its travel, the states of its freewheels, and its ratio in coasting."""


@dataclass(frozen=True, repr=False, eq=False)
class Ratios(Result):
    """Every choice of input, output and held links.

    >>> import gearnet
    >>> gearnet.ratios("2kh").ratios[0]
    Choice(input='sun', output='carrier', hold=('ring',), ratio=Fraction(21, 4))
    """

    presenter = "ratios"

    train: Train
    ratios: tuple[Choice, ...]


@verb
def ratios(
    train: TrainSource,
    **options: Unpack[Options],
) -> Ratios:
    """List every ratio between the coaxial shafts, or between all shafts if no two are coaxial.

    The shafts of variators and of selectable meshes, and the slides of screws and toothed belts,
    are listed too. Each selectable mesh is tried both engaged and open.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    case
        A case of the file, whose ends, holds and engaged parts apply to every choice.
    input, output
        Narrow the list to these ends, which may be any links.
    hold, engage
        Links that stand still, and parts that are engaged, in every choice.
    teeth
        Tooth counts by gear, in place of those in the file.
    ratios
        The ratio of each variator that is set. A variator without one gives a range of ratios.
    speeds, torques, powers, battery
        Accepted, but no ratio depends on them.

    Returns
    -------
    Ratios
        Each choice of input, output, held links and engaged meshes, with its ratio.

    Raises
    ------
    InputError
        If the file or an option is wrong, or there are too many choices to try.
    TrainError
        If no choice has a ratio.

    Examples
    --------
    >>> import gearnet
    >>> [str(choice.ratio) for choice in gearnet.ratios("2kh").ratios]
    ['21/4', '-17/4', '4/21', '17/21', '-4/17', '21/17']
    """
    return _ratios(as_train(train), options)


def _ratios(train: Train, options: Options) -> Ratios:
    train, case = resolve_options(train, options)
    if options.get("case") is None:
        case = given_case(train, options)
    result = Ratios(train, _RatioSearch(train, case).choices())
    if not result.ratios:
        message = (
            "no choice of shafts has a ratio. Name the two ends with --input and --output. If that "
            "gives none either, `solve` says whether the train is locked or not connected."
        )
        raise TrainError(train.with_file_name(message), (), result)
    return result


class _HeldTrain(NamedTuple):
    """Held shafts and engaged meshes, with the motions that they leave."""

    hold: tuple[str, ...]
    engage: tuple[str, ...]
    modes: Modes
    moving: frozenset[str]


class _RatioSearch:
    """The choices that add to what a case holds, engages and sets."""

    def __init__(self, train: Train, case: Case) -> None:
        self._train = train
        self._case = case
        self._shafts = _shafts(train, case)
        self._place = {shaft: index for index, shaft in enumerate(self._shafts)}
        self._has_freewheels = bool(acting_freewheels(train, case))
        self._is_linear = not self._has_freewheels and case.ratios.keys() == train.variators.keys()

    def choices(self) -> tuple[Choice, ...]:
        pairs = []
        for driving, driven in permutations(self._shafts, 2):
            if self._case.input in (None, driving) and self._case.output in (None, driven):
                pairs.append((driving, driven))
        arrangements = list(self._arrangements())
        if not self._is_linear and len(pairs) * len(arrangements) > limits.COMBINATIONS:
            message = (
                f"there are more than {limits.COMBINATIONS:,} choices to solve, which is the "
                "limit. Fix some with --input, --output or --hold."
            )
            raise InputError(self._train.with_file_name(message))
        choices: list[Choice] = []
        with progress(len(pairs), "Pairs of shafts") as advance:
            for driving, driven in pairs:
                choices += self._choices_between(driving, driven, arrangements)
                advance(1)
        return tuple(choices)

    def _arrangements(self) -> Iterator[_HeldTrain]:
        train, case, shafts = self._train, self._case, self._shafts
        meshes = []
        for name, mesh in train.meshes.items():
            if mesh.selectable and name not in case.engage:
                meshes.append(name)
        watched: list[Mapping[str, int]] = [{shaft: 1} for shaft in shafts]
        watched += [mesh_row(train, train.mechanism, name).terms for name in meshes]

        def too_stiff_for_more(modes: Modes) -> bool:
            """With one motion of the shafts left, anything more would stop them all."""
            return sum(any(mode[: len(shafts)]) for mode in modes) < 2

        modes = modes_of(case_rows(train, case), watched)
        for chosen, remaining in combinations(modes, len(watched), too_stiff_for_more):
            hold = list(case.hold)
            engage = list(case.engage)
            for index in chosen:
                if index < len(shafts):
                    hold.append(shafts[index])
                else:
                    engage.append(meshes[index - len(shafts)])
            moving = frozenset(shaft for shaft in shafts if moves(remaining, self._place[shaft]))
            yield _HeldTrain(tuple(hold), tuple(engage), remaining, moving)

    def _choices_between(
        self, driving: str, driven: str, arrangements: list[_HeldTrain]
    ) -> list[Choice]:
        choices: list[Choice] = []
        for arrangement in arrangements:
            if driving not in arrangement.moving or driven not in arrangement.moving:
                continue
            smaller = [choice for choice in choices if _lies_within(choice, arrangement)]
            if smaller and not self._has_freewheels:
                continue
            if any(_is_rigid(choice) for choice in smaller):
                continue
            hold, engage = arrangement.hold, arrangement.engage
            for direction, drive in self._drives(driving, driven, arrangement).items():
                if not any(_repeats(choice, direction, drive) for choice in smaller):
                    choice = Choice(driving, driven, hold, drive.ratio, engage, direction, drive)
                    choices.append(choice)
        return choices

    def _drives(self, driving: str, driven: str, arrangement: _HeldTrain) -> dict[Direction, Drive]:
        """The drive for each way in which the input can turn the output."""
        ratio = fixed_ratio(arrangement.modes, self._place[driving], self._place[driven])
        if self._is_linear and ratio is None:
            return {}
        case = Case(driving, driven, arrangement.hold, arrangement.engage, ratios=self._case.ratios)
        if self._is_linear and ratio is not None:
            return {"either": two_way_drive(self._train, case, ratio)}

        positive = self._drive_at(case, 1)
        negative = self._drive_at(case, -1) if self._has_freewheels else positive
        if positive and negative and _ratio_or_range(positive) == _ratio_or_range(negative):
            return {"either": _both_ways(positive, negative)}
        drives: dict[Direction, Drive] = {}
        if positive:
            drives["positive"] = positive
        if negative:
            drives["negative"] = negative
        return drives

    def _drive_at(self, case: Case, speed: int) -> Drive | None:
        speeds = FrozenDict({str(case.input): Fraction(speed)})
        try:
            drive = drive_of(self._train, replace(case, speeds=speeds))
        except TrainError:
            return None
        return drive if drive.state == "drive" else None


def _lies_within(choice: Choice, arrangement: _HeldTrain) -> bool:
    holds_no_more = set(choice.hold) <= set(arrangement.hold)
    engages_no_more = set(choice.engage) <= set(arrangement.engage)
    return holds_no_more and engages_no_more


def _is_rigid(choice: Choice) -> bool:
    """Whether no freewheel carries the drive, so that no further hold can change it."""
    return choice.direction == "either" and not choice.drive.locked


def _repeats(choice: Choice, direction: Direction, drive: Drive) -> bool:
    same_way = choice.direction in ("either", direction)
    return same_way and _ratio_or_range(choice.drive) == _ratio_or_range(drive)


def _ratio_or_range(drive: Drive) -> object:
    return drive.ratio_range or drive.ratio


def _both_ways(positive: Drive, negative: Drive) -> Drive:
    """One drive for two that have the same ratio, with the freewheels that lock in either."""
    locked = tuple(dict.fromkeys(positive.locked + negative.locked))
    overrunning = tuple(dict.fromkeys(positive.overrunning + negative.overrunning))
    drive = replace(positive, locked=locked, overrunning=overrunning)
    if positive.coasting_ratio != negative.coasting_ratio:
        braking = positive.engine_braking and negative.engine_braking
        return replace(drive, coasting_ratio=None, engine_braking=braking)
    return drive


def _shafts(train: Train, case: Case) -> list[str]:
    """The links that may serve as input or output, or be held."""
    mechanism = train.mechanism
    axis = mechanism.axes.of_link
    on_fixed_axes = [link for link in train.links if not mechanism.orbits(link)]
    links_on = Counter(axis[link] for link in on_fixed_axes)
    wanted = {link for link in on_fixed_axes if links_on[axis[link]] > 1}
    if wanted:
        wanted.update(_ends_of_side_drives(train))
        shafts = [link for link in on_fixed_axes if link in wanted]
    else:
        shafts = on_fixed_axes
    for end in (case.input, case.output):
        if end is not None and end not in shafts:
            shafts.append(end)
    shafts = [link for link in shafts if link not in case.hold]
    if len(shafts) > limits.SEARCHED_FREEDOMS:
        message = (
            f"the train has {len(shafts)} shafts, past the limit of {limits.SEARCHED_FREEDOMS} "
            "for listing every ratio. Use `solve` for the ones you need."
        )
        raise InputError(train.with_file_name(message))
    return shafts


def _ends_of_side_drives(train: Train) -> Iterator[str]:
    """The links of variators and selectable meshes, and the slides of screws and toothed belts."""
    for variator in train.variators.values():
        yield from variator.links
    for name, mesh in train.meshes.items():
        gears = [train.gears[gear] for gear in mesh.gears]
        has_lead_or_pitch = any(gear.lead or gear.pitch for gear in gears)
        for link in train.mesh_links(name):
            if mesh.selectable or (has_lead_or_pitch and not train.turns(link)):
                yield link
