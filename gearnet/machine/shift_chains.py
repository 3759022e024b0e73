"""Splitting the shift sums of meshes among their gears.

Each mesh fixes the sum of its two shifts. Along a chain of mating gears the shifts therefore
alternate, and one value in each chain is left free. The thinning for backlash is split alike.

A mesh whose centre distance nothing binds keeps its sum too, so that its axes stay where they are.
That cannot be asked of it in a loop of meshes, or between two given shifts. There it is left out of
the chain, and runs at the distance that its gears' shifts make. So no mesh is favoured for standing
first in the file.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from gearnet.algebra.numeric import Flag, Value, clip, greatest, maximum, minimum, where
from gearnet.machine.stage_geometry import StageGeometry

_UNDERCUT_MARGIN = 1e-4  # so that a shift that is rounded to four decimals still avoids undercut
_NO_SHIFT = 1e-9
_SAME_SUM = 0.01  # a shift sum that is off by less keeps its distance within about the tolerance


class Term(NamedTuple):
    """A gear's share is `offset + sign · free`, where `free` is the free value of its chain."""

    offset: Value
    sign: int

    def at(self, free: Value) -> Value:
        return self.offset + self.sign * free


Chain = dict[str, Term]


def chains(
    geometry: StageGeometry, sums: Mapping[str, Value], starts: Iterable[str]
) -> list[Chain]:
    """The chains that hold the gears `starts`. In each, the first such gear has the free value."""
    mates = defaultdict(list)
    for mesh, total in sums.items():
        first, second = geometry.meshes[mesh].gear_names
        mates[first].append((second, total))
        mates[second].append((first, total))
    found = []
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
        found.append(chain)
    return found


def keeps_sums(
    geometry: StageGeometry, sums: Mapping[str, Value], shares: Mapping[str, Value], within: Value
) -> Flag:
    """Whether the shares of some gears add up to the sums of the meshes between them."""
    kept: Flag = True
    for gear, share in shares.items():
        for mesh in geometry.stage.meshes_of_gear[gear]:
            first, second = geometry.meshes[mesh].gear_names
            if mesh in sums and gear == first:
                kept = kept & (abs(share + shares[second] - sums[mesh]) <= within)
    return kept


def chained_meshes(
    geometry: StageGeometry, bound: Collection[str], given: Collection[str] = ()
) -> list[str]:
    """The meshes whose sums are kept: the `bound` ones, and all that lie in no loop.

    The gears whose shifts are `given` count as one. Meshes are taken off the loose ends until only
    the loops are left.
    """
    meshes_at: dict[str | None, set[str]] = defaultdict(set)
    ends = {}
    for name, mesh in geometry.cylindrical_meshes.items():
        ends[name] = [None if gear in given else gear for gear in mesh.gear_names]
        if ends[name] != [None, None]:
            for end in ends[name]:
                meshes_at[end].add(name)
    in_no_loop = set()
    waiting = list(meshes_at)
    for gear in waiting:
        if len(meshes_at[gear]) == 1:
            (name,) = meshes_at[gear]
            in_no_loop.add(name)
            for end in ends[name]:
                meshes_at[end].remove(name)
                waiting.append(end)
    with_open_shift = [name for name in ends if ends[name] != [None, None]]
    return [name for name in with_open_shift if name in bound or name in in_no_loop]


def split_sums(
    geometry: StageGeometry,
    sums: Mapping[str, Value],
    bound: Collection[str],
    given: Mapping[str, float],
) -> dict[str, Value]:
    """Shifts with these sums. A chain that cannot have them keeps the shifts of `geometry`."""
    sums = {mesh: sums[mesh] for mesh in chained_meshes(geometry, bound, given)}
    shifts: dict[str, Value] = {}
    for chain in chains(geometry, sums, geometry.stage.gears):
        implied = [(given[g] - term.offset) * term.sign for g, term in chain.items() if g in given]
        free = sum(implied) / len(implied) if implied else free_value(geometry, chain)
        split = {gear: given.get(gear, term.at(free)) for gear, term in chain.items()}
        is_possible = keeps_sums(geometry, sums, split, _SAME_SUM)
        for gear, shift in split.items():
            shifts[gear] = where(is_possible, shift, geometry.shifts[gear])
    return shifts


def equal_split(geometry: StageGeometry, chain: Chain) -> Value:
    """The free value that divides the shift equally among the external gears of a chain."""
    external = [term for gear, term in chain.items() if geometry.gears[gear].side > 0]
    return -sum(term.offset * term.sign for term in external) / max(len(external), 1)


def free_value(geometry: StageGeometry, chain: Chain) -> Value:
    """Divide the shift equally, and then move it as far as avoiding undercut requires."""
    if len(chain) < 2:
        return 0.0
    low, high = -math.inf, math.inf
    for name, term in chain.items():
        gear = geometry.cylindrical_gears[name]
        if gear.side > 0:
            needed = gear.least_shift + _UNDERCUT_MARGIN - term.offset
            if term.sign > 0:
                low = maximum(low, needed)
            else:
                high = minimum(high, -needed)
    free = where(low <= high, clip(equal_split(geometry, chain), low, high), (low + high) / 2)
    is_shifted = greatest(abs(term.offset) for term in chain.values()) > _NO_SHIFT
    return where(is_shifted, free, 0.0)
