"""Reflected inertia and lost motion, as arrays over the points of one regime."""

from collections.abc import Collection

from gearnet.algebra.elimination import ONE
from gearnet.equations.symbolic import SymbolicSolution
from gearnet.machine.profile_shifts import bound_meshes
from gearnet.machine.resolved import Machine, machine_of
from gearnet.mechanics.backlash import gap, unit_load_rows
from gearnet.mechanics.inertia import lumps, speed_in_si
from gearnet.mechanics.loads.statics import Coefficients
from gearnet.mechanics.solution import Solution
from gearnet.studies.sweep.arrays import Array
from gearnet.studies.sweep.grid import Grid
from gearnet.studies.sweep.regime import Regime
from gearnet.train.train import Train


def _changes_ratios(grid: Grid) -> bool:
    """Whether the sweep changes the machine itself. Otherwise both figures stay as they are."""
    return bool(grid.teeth or grid.train.variators)


def notes_on_choices(train: Train, swept_gears: Collection[str]) -> tuple[str, ...]:
    """The machine's own notes; but where other teeth need other shifts, how those are chosen."""
    machine = machine_of(train)
    for gear in swept_gears:
        if train.gears[gear].module and machine.gear(gear) is not None:
            if bound_meshes(machine.stage_of(gear)):
                return (
                    "Where the meshes meet at one centre distance only with profile shifts, those "
                    "are chosen for each point as `gearnet check` chooses them.",
                )
    return machine.choices


def needs_each_point(grid: Grid, sample: Solution) -> bool:
    """Whether a figure is the least of several, or rests on a free link, so it has no formula."""
    if not _changes_ratios(grid):
        return False
    if sample.reflected_inertia is not None and (sample.mass_matrix or sample.case.relations):
        return True
    return bool(sample._backlash.parallel)


def reflected_inertia(regime: Regime) -> Array | float | None:
    sample = regime.sample
    train, driving = sample.train, sample.case.input
    if sample.reflected_inertia is None or not _changes_ratios(regime.speeds.grid):
        return sample.reflected_inertia
    energy: Array | float = 0.0
    for _, moves_with, inertia in lumps(Machine(train, regime.teeth())):
        speed = regime.speeds.quotient(moves_with, driving)
        if speed is None:
            return None
        if speed and inertia is not None:
            energy = (
                energy + inertia * (regime.in_floats(speed) * speed_in_si(train, moves_with)) ** 2
            )
    return energy / speed_in_si(train, driving or "") ** 2


def lost_motion(regime: Regime) -> Array | float | None:
    sample = regime.sample
    train, output = sample.train, sample.case.output or ""
    if sample.lost_motion is None or not _changes_ratios(regime.speeds.grid):
        return sample.lost_motion
    rows = unit_load_rows(sample._loading.statics, Coefficients(regime.transfers, {}))
    unknowns = dict.fromkeys(unknown for row in rows for unknown in row)
    loads = SymbolicSolution(rows, unknowns, [ONE])
    machine = Machine(train, regime.teeth())
    total: Array | float = 0.0
    for part in regime.transfers:
        load = loads.coefficients({part: 1}).get(ONE)
        if load and part.kind == "mesh":
            play = gap(machine, part.name, output)
            if play is None:
                return None
            total = total + abs(regime.in_floats(load)) * play
    return total
