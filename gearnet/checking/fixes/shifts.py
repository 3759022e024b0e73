"""Proposals of profile shifts.

Each mesh's centre distance fixes its shift sum, and each chain of mating gears then has one shift
left free. So the candidates are a grid of centre distances and free shifts. Those that keep the
centre distances are proposed first, since they leave the housing and the carrier as they are.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from gearnet.algebra.numeric import is_nan
from gearnet.checking.fixes.screening import Column, grid, promising
from gearnet.checking.fixes.trial import Fault
from gearnet.machine.profile_shifts import SHIFT_DIGITS, bound_meshes, common_distance
from gearnet.machine.resolved import chosen_shifts
from gearnet.machine.shift_chains import chained_meshes, chains, free_value
from gearnet.rating.records import Edits

# The free shifts that are tried, by the number of chains. With more chains, they move together.
_FREE_SHIFTS = {1: np.arange(-100, 121, 1) / 100, 2: np.arange(-10, 13) / 10}
_MOVES_TOGETHER = np.arange(-8, 9) / 10
_OPENINGS = np.arange(-20, 16) / 10  # in modules: the changes of centre distance that are tried
_OLD_WARNING_PENALTY = 1.0  # a shift costs nothing, so it may as well clear other warnings


def propose_chosen_shifts(fault: Fault) -> Iterator[Edits]:
    """The shifts that were chosen to make the stage coaxial, written down."""
    chosen = chosen_shifts(fault.geometry)
    yield {"gears": {gear: {"shift": shift} for gear, shift in chosen.items()}}


def _shiftable(fault: Fault) -> list[str]:
    """The gears at fault that are still to be cut, and so can be given other shifts."""
    gears = fault.geometry.cylindrical_gears
    return [gear for gear in fault.topic.gears if gear in gears and gears[gear].has_flanks]


def propose_shifts(fault: Fault) -> Iterator[Edits]:
    if not _shiftable(fault):
        return
    if fault.topic.rule != "coaxial":
        yield from _search(fault, None)
    yield from _search(fault, _OPENINGS)


def _search(fault: Fault, openings: Column | None) -> Iterator[Edits]:
    geometry = fault.geometry
    with np.errstate(all="ignore"):
        shifts = _candidates(fault, openings)
    sizes = sum(abs(column - geometry.shifts[gear]) ** 2 for gear, column in shifts.items())

    def geometry_of(numbers: Column) -> Any:
        picked = {gear: column[numbers] for gear, column in shifts.items()}
        return geometry.with_shifts({**geometry.shifts, **picked})

    chosen = {gear: float(shift) for gear, shift in chosen_shifts(geometry).items()}
    for number in promising(fault, geometry_of, np.asarray(sizes), _OLD_WARNING_PENALTY):
        found = {gear: column[number] for gear, column in shifts.items()}
        yield _edits(fault, {**chosen, **found})


def _candidates(fault: Fault, openings: Column | None) -> dict[str, Column]:
    """A column of shifts for each gear that may change."""
    geometry = fault.geometry
    at_fault = _shiftable(fault)
    at_fault.sort(key=lambda gear: geometry.gears[gear].teeth)
    sums: dict[str, Any] = {}
    for mesh in chained_meshes(geometry, bound_meshes(geometry)):
        sums[mesh] = geometry.cylindrical_meshes[mesh].shift_sum
    chain_count = len(chains(geometry, sums, at_fault))
    if chain_count in _FREE_SHIFTS:
        axes = [_FREE_SHIFTS[chain_count]] * chain_count
    else:
        axes = [_MOVES_TOGETHER]
    opening, *free_shifts = grid(np.zeros(1) if openings is None else openings, *axes)

    starts = list(at_fault)
    if openings is not None:
        for mesh, distance in _distances(fault, opening).items():
            if mesh in sums:
                sums[mesh] = geometry.cylindrical_meshes[mesh].shift_sum_at(distance)
                starts += geometry.meshes[mesh].gear_names

    shifts = {}
    for number, chain in enumerate(chains(geometry, sums, starts)):
        free: Any
        if number >= chain_count:  # it only follows the new centre distance
            free = free_value(geometry, chain)
        elif chain_count in _FREE_SHIFTS:
            free = free_shifts[number]
        else:
            free = free_value(geometry, chain) + free_shifts[0]
        for gear, term in chain.items():
            shifts[gear] = np.round(np.broadcast_to(term.at(free), opening.shape), SHIFT_DIGITS)
    return shifts


def _distances(fault: Fault, opening: Column) -> dict[str, Any]:
    """The new centre distance of each mesh in the spans of the meshes at fault."""
    at_fault = set(fault.meshes)
    distances = {}
    for meshes in fault.geometry.spans.values():
        if at_fault.isdisjoint(mesh.name for mesh in meshes):
            continue
        distance: Any = common_distance(meshes, {})
        if is_nan(distance):
            distance = meshes[0].reference_distance
        if not any(mesh.stated_distance for mesh in meshes):
            distance = distance + opening * meshes[0].pinion.module
        for mesh in meshes:
            distances[mesh.name] = distance
    return distances


def _edits(fault: Fault, shifts: Mapping[str, float]) -> Edits:
    """The shifts to write. Where centre distances are given, a shift of 0 must be written too."""
    geometry = fault.geometry
    derives_shifts = any(mesh.stated_distance for mesh in geometry.meshes.values())
    gears = {}
    for gear in geometry.stage.gears:
        if gear not in shifts or is_nan(shifts[gear]):
            continue
        shift = Fraction(f"{shifts[gear]:.{SHIFT_DIGITS}f}")
        given = geometry.train.gears[gear].shift
        if shift != (given or 0) or (given is None and derives_shifts):
            gears[gear] = {"shift": shift}
    return {"gears": gears}
