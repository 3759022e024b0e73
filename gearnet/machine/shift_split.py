"""Splitting the shift sums of meshes among their gears.

Each mesh fixes the sum of its two shifts. Along a chain of mating gears the shifts therefore
alternate, and one value in each chain is left free.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from gearnet.algebra.numeric import Value, clip, greatest, is_nan, maximum, minimum, where
from gearnet.machine.reference_geometry import ReferenceGeometry

_UNDERCUT_MARGIN = 1e-4  # so that a shift that is rounded to four decimals still avoids undercut
_NO_SHIFT = 1e-9


class Term(NamedTuple):
    """A gear's shift is `offset + sign · free`, where `free` is the free value of its chain."""

    offset: Value
    sign: int


def involute_meshes(geometry: ReferenceGeometry) -> list[str]:
    """The meshes whose centre distance a shift can change."""
    return [mesh for mesh in geometry.stage.meshes if geometry.kind(mesh).involute]


def required_shifts(geometry: ReferenceGeometry) -> dict[str, Value]:
    """The given shifts, with those left out chosen to suit any given centre distances."""
    given = {}
    for gear in geometry.stage.gears:
        shift = geometry.train.gears[gear].shift
        if shift is not None:
            given[gear] = float(shift)
    if not any(map(geometry.stated_distance, geometry.stage.meshes)):
        return {gear: given.get(gear, 0.0) for gear in geometry.stage.gears}
    sums: dict[str, Value] = {}
    for mesh in involute_meshes(geometry):
        stated = geometry.stated_distance(mesh)
        if stated:
            needed = geometry.shift_sum_at(mesh, stated)
            sums[mesh] = where(is_nan(needed), 0.0, needed)
        else:
            sums[mesh] = sum(given.get(gear, 0.0) for gear in geometry.pair(mesh))
    return split_sums(geometry, sums, given)


def split_sums(
    geometry: ReferenceGeometry, sums: Mapping[str, Value], given: Mapping[str, float]
) -> dict[str, Value]:
    """Shifts with these sums, as far as the given shifts allow."""
    starts = sorted(geometry.stage.gears, key=lambda gear: gear not in given)
    shifts: dict[str, Value] = {}
    for chain in shift_chains(geometry, sums, starts):
        start = next(iter(chain))
        free = given[start] if start in given else free_value(geometry, chain)
        for gear, term in chain.items():
            shifts[gear] = given.get(gear, term.offset + term.sign * free)
    return shifts


def shift_chains(
    geometry: ReferenceGeometry, sums: Mapping[str, Value], starts: list[str]
) -> list[dict[str, Term]]:
    """The chains that hold the gears `starts`. In each, the first such gear has the free value."""
    mates = defaultdict(list)
    for mesh, total in sums.items():
        first, second = geometry.pair(mesh)
        mates[first].append((second, total))
        mates[second].append((first, total))
    chains = []
    seen: set[str] = set()
    for start in starts:
        if start in seen:
            continue
        chain = {start: Term(0.0, 1)}
        queue = [start]
        for gear in queue:
            for mate, total in mates[gear]:
                if mate not in chain:
                    chain[mate] = Term(total - chain[gear].offset, -chain[gear].sign)
                    queue.append(mate)
        seen.update(chain)
        chains.append(chain)
    return chains


def equal_split(geometry: ReferenceGeometry, chain: Mapping[str, Term]) -> Value:
    """The free value that divides the shift equally among the external gears of a chain."""
    external = [term for gear, term in chain.items() if geometry.side(gear) > 0]
    return -sum(term.offset * term.sign for term in external) / max(len(external), 1)


def free_value(geometry: ReferenceGeometry, chain: Mapping[str, Term]) -> Value:
    """Divide the shift equally, and then move it as far as avoiding undercut requires."""
    if len(chain) < 2:
        return 0.0
    low, high = -math.inf, math.inf
    for gear, term in chain.items():
        if geometry.side(gear) > 0:
            needed = geometry.least_shift(gear) + _UNDERCUT_MARGIN - term.offset
            if term.sign > 0:
                low = maximum(low, needed)
            else:
                high = minimum(high, -needed)
    free = where(low <= high, clip(equal_split(geometry, chain), low, high), (low + high) / 2)
    is_shifted = greatest(abs(term.offset) for term in chain.values()) > _NO_SHIFT
    return where(is_shifted, free, 0.0)
