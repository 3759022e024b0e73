"""`sweep`, and its result."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from gearnet import limits
from gearnet.errors import InputError, TrainError, suggestion
from gearnet.files.output import PathLike
from gearnet.files.picture import Picture
from gearnet.mechanics.solve import require_determined
from gearnet.model.case import Amount, Case
from gearnet.quantities.keywords import bare
from gearnet.result import Result
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.axis import Axis
from gearnet.studies.sweep.dynamics import notes_on_choices
from gearnet.studies.sweep.grid import Grid
from gearnet.studies.sweep.table import GridValues
from gearnet.train.options import Options, verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train

GROUPS = (
    "speeds",
    "ratio",
    "torques",
    "powers",
    "efficiency",
    "circulating",
    "variators",
    "motors",
)
CASE = "case"
"""The column of a sweep over cases. Its values are positions in `Sweep.cases`."""

_PROBES = (0.618, 0.236, 0.999)
"""Where to look for a point that can be solved, as fractions of the grid. They avoid its start,
middle and other round places, where a speed or a torque is often zero."""

Amounts = Amount | Iterable[Amount]
"""One value, or the values of a range."""
Columns = str | Iterable[str] | None


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(Result):
    """Index it by a path of `solve`'s JSON for an array with one dimension to each range.

    A point with no value, such as a pole of the ratio, is NaN.

    >>> import gearnet
    >>> gearnet.sweep("2kh", teeth={"S": [17, 34]})["ratio"].tolist()
    [7.0, 4.0]
    """

    presenter = "sweep"

    train: Train
    case: Case
    """How the train is run. In a sweep over cases, this is the first of them."""
    cases: tuple[str, ...]
    """The names of the cases that the first dimension runs over; empty if there is only one."""
    _tables: tuple[GridValues, ...]
    _computed: dict[str, Array] = field(default_factory=dict)

    @property
    def _ranges(self) -> list[Axis]:
        return self._tables[0].grid.axes

    @property
    def shape(self) -> tuple[int, ...]:
        """How many values each dimension has."""
        shape = self._tables[0].grid.shape
        return (len(self.cases), *shape) if self.cases else shape

    @property
    def axes(self) -> tuple[str, ...]:
        """The column of each dimension."""
        columns = tuple(axis.column for axis in self._ranges)
        return (CASE, *columns) if self.cases else columns

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """Every path that can be asked for."""
        names = [name for table in self._tables for name in table.names]
        return tuple(dict.fromkeys([*self.axes, *names]))

    @property
    def notes(self) -> tuple[str, ...]:
        """What had to be chosen for the machine. The forces and the inertia depend on it."""
        return notes_on_choices(self.train, self._tables[0].grid.teeth)

    def _column(self, name: str) -> Array:
        if not self.cases:
            return self._tables[0].column(name)
        layers = []
        for position, table in enumerate(self._tables):
            if name in table.names:
                layers.append(table.column(name))
            else:
                layers.append(np.full(table.grid.shape, position if name == CASE else np.nan))
        return np.broadcast_to(np.stack(layers).astype(float), self.shape)  # a read-only view

    def __getitem__(self, column: str) -> Array:
        if column not in self._computed:
            if column not in self.columns:
                raise self._unknown(column)
            self._computed[column] = self._column(column)
        return self._computed[column]

    def select(self, columns: Columns = None) -> list[str]:
        """The columns that paths or the names of groups stand for; by default all with a value."""
        if columns is None:
            return [name for name in self.columns if name in self.axes or self._has_values(name)]
        chosen = []
        for item in [columns] if isinstance(columns, str) else columns:
            for word in [item] if item in self.columns else item.split(","):
                chosen += self._columns_meant(word.strip())
        return list(dict.fromkeys(chosen))

    def _has_values(self, column: str) -> bool:
        """Whether a column is more than gaps. Only then is it worth its memory, and kept."""
        values = self._computed[column] if column in self._computed else self._column(column)
        if np.isnan(values).all():
            return False
        self._computed[column] = values
        return True

    def _columns_meant(self, word: str) -> list[str]:
        if word in self.columns:
            return [word]
        group = self._groups().get(bare(word).removesuffix("s"))
        if group:
            return group
        for name in self.columns:
            if "." not in name and bare(name) == bare(word):
                return [name]
        raise self._unknown(word)

    def _unknown(self, column: str) -> InputError:
        fix = suggestion(str(column), (*GROUPS, *self.columns))
        return InputError(f'there is no column "{column}". {fix}')

    def _groups(self) -> dict[str, list[str]]:
        train, case = self.train, self.case
        moving = [link for link in train.links if link not in case.hold]
        shafts = [k for k in moving if k in case.ports or not train.mechanism.orbits(k)]
        motors = [f"motors.{link}.electrical_power" for link in train.motors]
        return {
            "speed": [f"links.{link}.speed" for link in shafts],
            "torque": [f"links.{link}.torque" for link in train.links if link in case.ports],
            "power": [f"links.{link}.power" for link in moving if link in case.ports],
            "circulating": ["circulating_power" if case.loaded else "circulating_share"],
            "variator": [
                f"variators.{v}.{key}" for v in train.variators for key in ("ratio", "share")
            ],
            "motor": [*motors, "battery_power"] if motors else [],
        }

    def plot(self, columns: Columns = None) -> Picture:
        """Lines over one range, contours over two, or the sawtooth diagram over cases."""
        picture: Picture = self._outputs.plot(self, columns)
        return picture

    def save(self, path: PathLike, columns: Columns = None) -> None:
        """Write a .csv table, or a plot as .svg, .png or .pdf."""
        self._outputs.save(self, path, columns)


@verb
def sweep(
    train: TrainSource,
    *,
    all: bool = False,
    **options: Unpack[Options[Amounts, Amounts]],
) -> Sweep:
    """Solve a train over a grid of values.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    all
        Sweep over all the cases of the file as well. That also happens if the file has several
        cases, and neither it nor the call chooses one.
    speeds, torques, powers, teeth, ratios, battery
        As for `solve`, but any value may be `"LO:HI[:STEP]"`, a range, a list or an array.
    case, input, output, hold, engage
        As for `solve`.

    Returns
    -------
    Sweep
        One NumPy array for each figure of `solve`, with a dimension for each range.

    Examples
    --------
    >>> import gearnet
    >>> turn = gearnet.sweep("differential", speeds={"cage": 100, "left": "0:100:50"})
    >>> turn["links.right.speed"].tolist()
    [200.0, 150.0, 100.0]
    """
    train = as_train(train)
    if len(train.gears) > limits.SWEEP_GEARS:
        size = f"{len(train.gears)} gears, past the limit of {limits.SWEEP_GEARS} for a sweep"
        raise InputError(
            train.with_file_name(f"the train has {size}. Take a few stages at a time.")
        )
    grids = _grids(train, options, all)
    over_cases = all or len(grids) > 1
    if not over_cases and not grids[0].axes:
        raise InputError("nothing is swept. Give a range, such as --speed sun=0:1000:10.")
    tables = tuple(map(GridValues, grids))
    faults = [_fault_everywhere(table) for table in tables]
    if faults[0] is not None and None not in faults:
        raise faults[0]
    return Sweep(grids[0].train, grids[0].case, tuple(train.cases) if over_cases else (), tables)


def _grids(train: Train, options: Options[Any, Any], every_case: bool) -> list[Grid]:
    """One grid, or one for each case of the file."""
    if every_case and not train.cases:
        raise InputError(train.with_file_name("the train has no cases to sweep. Leave out --all."))
    if every_case and "case" in options:
        raise InputError("--all sweeps every case, and --case chooses one. Keep one of them.")
    if not every_case:
        grid = Grid(train, options)
        case = grid.case
        arranged = case.name is not None or case.engage or case.hold
        if arranged or len(train.cases) < 2 or _fault_everywhere(GridValues(grid)) is None:
            return [grid]
    return [Grid(train, {**options, "case": name}, len(train.cases)) for name in train.cases]


def _fault_everywhere(table: GridValues) -> TrainError | None:
    """The error of `solve`, if it refuses every point. A fault at only some points is a gap."""
    grid, speeds = table.grid, table.speeds
    ends = [end for end in (grid.case.input, grid.case.output) if end]
    determined = not any(speeds.of({end: 1}) is None for end in ends)
    conflicts_everywhere = speeds.conflict.all() and not speeds.special.any()
    if determined and not grid.case.loaded and not conflicts_everywhere:
        return None
    candidates: Array | range = range(table.size)
    if speeds.conflict.any() and not conflicts_everywhere:
        candidates = table.places(~speeds.conflict | speeds.special)
    faults = []
    for fraction in _PROBES:
        position = int(candidates[int(fraction * len(candidates))])
        try:
            require_determined(*grid.at(position))
        except TrainError as error:
            faults.append(error)
        else:
            return None
    return TrainError(str(faults[0]), faults[0].parts)
