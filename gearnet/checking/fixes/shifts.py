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
from gearnet.machine.shift_split import free_value, involute_meshes, shift_chains
from gearnet.machine.shifting import SHIFT_DIGITS, common_distance
from gearnet.rating.records import Edits

# The free shifts that are tried, by the number of chains. With more chains, they move together.
_FREE_SHIFTS = {1: np.arange(-100, 121, 1) / 100, 2: np.arange(-10, 13) / 10}
_MOVES_TOGETHER = np.arange(-8, 9) / 10
_OPENINGS = np.arange(-20, 16) / 10  # in modules: the changes of centre distance that are tried
_OLD_WARNING_PENALTY = 1.0  # a shift costs nothing, so it may as well clear other warnings


def propose_shifts(fault: Fault) -> Iterator[Edits]:
    if not any(gear in fault.geometry.involute_gears for gear in fault.topic.gears):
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
        chosen = {gear: column[numbers] for gear, column in shifts.items()}
        return geometry.with_shifts({**geometry.shifts, **chosen})

    for number in promising(fault, geometry_of, np.asarray(sizes), _OLD_WARNING_PENALTY):
        yield _edits(fault, {gear: column[number] for gear, column in shifts.items()})


def _candidates(fault: Fault, openings: Column | None) -> dict[str, Column]:
    """A column of shifts for each gear that may change."""
    geometry = fault.geometry
    at_fault = [gear for gear in fault.topic.gears if gear in geometry.involute_gears]
    at_fault.sort(key=geometry.teeth)
    sums: dict[str, Any] = {mesh: geometry.shift_sum(mesh) for mesh in involute_meshes(geometry)}
    chain_count = len(shift_chains(geometry, sums, at_fault))
    if chain_count in _FREE_SHIFTS:
        axes = [_FREE_SHIFTS[chain_count]] * chain_count
    else:
        axes = [_MOVES_TOGETHER]
    opening, *free_shifts = grid(np.zeros(1) if openings is None else openings, *axes)

    starts = list(at_fault)
    if openings is not None:
        for mesh, distance in _distances(fault, opening).items():
            sums[mesh] = geometry.shift_sum_at(mesh, distance)
            starts += geometry.pair(mesh)

    shifts = {}
    for number, chain in enumerate(shift_chains(geometry, sums, starts)):
        free: Any
        if number >= chain_count:  # it only follows the new centre distance
            free = free_value(geometry, chain)
        elif chain_count in _FREE_SHIFTS:
            free = free_shifts[number]
        else:
            free = free_value(geometry, chain) + free_shifts[0]
        for gear, term in chain.items():
            shift = np.broadcast_to(term.offset + term.sign * free, opening.shape)
            shifts[gear] = np.round(shift, SHIFT_DIGITS)
    return shifts


def _distances(fault: Fault, opening: Column) -> dict[str, Any]:
    """The new centre distance of each involute mesh in the spans of the meshes at fault."""
    geometry = fault.geometry
    at_fault = set(fault.meshes)
    distances = {}
    for meshes in geometry.stage.spans.values():
        if at_fault.isdisjoint(meshes):
            continue
        distance: Any = common_distance(geometry, meshes)
        if is_nan(distance):
            distance = geometry.reference_distance(meshes[0])
        if not any(map(geometry.stated_distance, meshes)):
            distance = distance + opening * geometry.module(geometry.pair(meshes[0])[0])
        for mesh in meshes:
            if geometry.kind(mesh).involute:
                distances[mesh] = distance
    return distances


def _edits(fault: Fault, shifts: Mapping[str, float]) -> Edits:
    """The shifts to write. Where centre distances are given, a shift of 0 must be written too."""
    geometry = fault.geometry
    derives_shifts = any(map(geometry.stated_distance, geometry.stage.meshes))
    gears = {}
    for gear in geometry.stage.gears:
        if gear not in shifts or is_nan(shifts[gear]):
            continue
        shift = Fraction(f"{shifts[gear]:.{SHIFT_DIGITS}f}")
        given = geometry.train.gears[gear].shift
        if shift != (given or 0) or (given is None and derives_shifts):
            gears[gear] = {"shift": shift}
    return {"gears": gears}
