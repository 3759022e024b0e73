"""Which structures are asked for. Their number is known, so a bad request is refused at once."""

from typing import NamedTuple

from gearnet import limits
from gearnet.errors import InputError, counted
from gearnet.quantities import ranges, values

_FEWEST_LINKS = 3
"""Two gears and their carrier."""

_LARGEST_NUMBER = 10**9

_COUNTS = {
    3: (1,),
    4: (3,),
    5: (13,),
    6: (81, 3),
    7: (647, 50),
    8: (6_360, 687, 8),
    9: (71_833, 9_794, 182),
    10: (904_156, 140_311, 4_483, 9),
}
"""What `atlas` finds for each number of links, with one freedom, two, and so on."""


class AtlasScope(NamedTuple):
    links: int
    dof: int
    numbers: range
    """Those of the structures to keep."""


def read_scope(links: object, dof: object, only: object) -> AtlasScope:
    """Read the arguments of `atlas` that have these names."""
    links = whole("links", links, _FEWEST_LINKS, limits.ATLAS_LINKS)
    dof = whole(f"dof of {links} links", dof, 1, links - 2)
    count = dict(enumerate(_COUNTS[links], 1)).get(dof, 0)
    if only is None:
        return AtlasScope(links, dof, range(1, count + 1))
    try:
        wanted = ranges.whole_range(only, _LARGEST_NUMBER)
    except ValueError as error:
        raise InputError(f"only: {error}") from None
    if wanted.start > count:
        there_are = counted(count, "structure")
        raise InputError(f"only: this atlas has {there_are}; choose a lower number")
    return AtlasScope(links, dof, range(wanted.start, min(wanted.stop, count + 1), wanted.step))


def whole(name: str, given: object, low: int, high: int) -> int:
    try:
        return values.whole(given, low, high)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def require_one_sheet(structures: int) -> None:
    """Refuse a number of structures that cannot be drawn."""
    if not structures:
        raise InputError("the atlas is empty, so there is nothing to draw. Try fewer freedoms.")
    if structures > limits.ATLAS_DRAWN:
        raise InputError(
            f"{structures:,} structures are too many for one sheet, where the limit is "
            f"{limits.ATLAS_DRAWN:,}. Choose some, such as --only 1:100."
        )
