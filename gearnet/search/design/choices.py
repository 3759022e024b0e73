"""The tooth counts and planet counts that a search may try."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from gearnet import limits
from gearnet.errors import InputError
from gearnet.gears.worm import is_smaller
from gearnet.machine.stages import Planets, stages
from gearnet.model.kinds import KINDS
from gearnet.model.names import Names
from gearnet.quantities import ranges
from gearnet.train.train import Train

# The ranges of a template that is given none.
EXTERNAL = range(18, 101)
INTERNAL = range(36, 201)
WORM_STARTS = range(1, 5)

Counts = Sequence[int]
"""Different whole numbers in rising order: a range, or what a stock holds."""


def whole_range(place: str, given: Any, most: int) -> range:
    try:
        return ranges.whole_range(given, most)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None


def searchable_gears(train: Train) -> list[str]:
    """The gears whose tooth counts matter. Those of racks, screws and gears in no mesh do not."""
    meshed = {gear for mesh in train.meshes.values() for gear in mesh.gears}
    found = []
    for name, gear in train.gears.items():
        if name in meshed and gear.teeth and not gear.lead:
            found.append(name)
    return found


def given_ranges(train: Train, given: Mapping[str, Any]) -> dict[str, Counts]:
    """The ranges among the tooth counts of a call."""
    names = Names("gear", train.gears)
    searchable = searchable_gears(train)
    found: dict[str, Counts] = {}
    for typed, value in given.items():
        if not ranges.is_range(value):
            continue
        gear = names.find(typed, train.with_file_name("a range is given for"))
        if gear not in searchable:
            fault = f"gear {gear} is a rack, a screw or in no mesh, so it takes no range"
            raise InputError(train.with_file_name(fault))
        found[gear] = whole_range(f"teeth of {typed}", value, limits.TEETH)
    return found


def unset_gears(train: Train, given: Iterable[str]) -> list[str]:
    """The gears for which a call gives neither a range nor a count."""
    names = Names("gear", train.gears)
    named = {names.find(typed, train.with_file_name("teeth are set for")) for typed in given}
    return [gear for gear in searchable_gears(train) if gear not in named]


def usual_ranges(train: Train, gears: Sequence[str]) -> dict[str, Counts]:
    """The file's own `search` ranges, or the usual ones if it has none for these gears."""
    found: dict[str, Counts] = {}
    for gear in gears:
        if train.gears[gear].search:
            found[gear] = whole_range(gear, train.gears[gear].search, limits.TEETH)
    return found or {gear: usual_range(train, gear) for gear in gears}


def usual_range(train: Train, gear: str) -> range:
    for mesh in train.meshes.values():
        first, second = (train.gears[each] for each in mesh.gears)
        thread = mesh.gears[0 if is_smaller(first, second, is_first=True) else 1]
        if KINDS[mesh.kind].worm and gear == thread:
            return WORM_STARTS
    return INTERNAL if train.gears[gear].internal else EXTERNAL


def planet_groups(train: Train) -> list[Planets]:
    return [group for stage in stages(train) for group in stage.planets]


def require_repeated(train: Train, group: Planets, purpose: str) -> None:
    """Refuse planets that are listed one by one, since a search cannot add or move those."""
    if group.count != max(train.links[link].count for link in group.links):
        fault = f"{group.links[0]} is listed one by one; use `count` to {purpose}"
        raise InputError(train.with_file_name(fault))


def planet_ranges(train: Train, given: Any) -> dict[str, range]:
    """The planet counts to try, by the first link of each group."""
    if given is None:
        return {}
    group_of_link = {link: group for group in planet_groups(train) for link in group.links}
    if not group_of_link:
        fault = "planet counts are given, but the template has no planets"
        raise InputError(train.with_file_name(fault))
    if not isinstance(given, Mapping):
        given = dict.fromkeys(group_of_link, given)
    names = Names("planet", group_of_link)
    found = {}
    for typed, counts in given.items():
        group = group_of_link[names.find(typed, train.with_file_name("a count is given for"))]
        require_repeated(train, group, "vary it")
        found[group.links[0]] = whole_range("planets", counts, limits.PLANETS)
    return found
