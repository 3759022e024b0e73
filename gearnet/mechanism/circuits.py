"""The loop that each mesh closes in the tree of bearings."""

from collections.abc import Mapping
from dataclasses import dataclass

from gearnet.algebra.partition import Partition
from gearnet.errors import InputError, listed
from gearnet.mechanism.bearings import Bearings, Path
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME

Form = dict[str, int]
"""A signed sum of link speeds."""

MeshPaths = Mapping[str, tuple[Path, Path]]
"""For each mesh, the bearings from each gear's link to the carrier."""


@dataclass(frozen=True, slots=True)
class Circuit:
    """The loop that one mesh closes in the tree of bearings."""

    carrier: str
    """The link in which both gears' axes stand still."""
    sign: int
    """The sign in z_a · (a relative to the carrier) = sign · z_b · (b relative to the carrier)."""
    links: tuple[str, ...]
    """The links round the loop, from the first gear's to the second's."""
    ends: tuple[str, str]
    """The links of the two gears."""
    rolling: tuple[Form, Form]
    """Each gear's speed relative to the carrier."""
    copies: int
    """How many identical meshes share the load: one to a planet."""


def loop_of_links(bearings: Bearings, first: str, second: str) -> tuple[str, ...]:
    """The links on the way from one link to another, both included."""
    links = [first]
    for link, step in bearings.path(first, second).items():
        links.append(bearings.parent[link] if step > 0 else link)
    return tuple(links)


def require_signs(
    train: Description, bearings: Bearings, carriers: Mapping[str, str], paths: MeshPaths
) -> None:
    """Refuse to guess the sign of an angled mesh where the guess could change a ratio."""
    unsigned = []
    for name, mesh in train.meshes.items():
        if KINDS[mesh.kind].angled and not mesh.sign:
            unsigned.append(name)
    if not unsigned:
        return
    needed = [name for name in unsigned if carriers[name] != FRAME]
    reason = "its carrier moves"
    if not needed:
        needed = _closing_a_loop(train, bearings, unsigned, paths)
        reason = "it lies in a closed loop"
    if not needed:
        return
    driver, follower = train.meshes[needed[0]].gears
    others = f" The same goes for {listed(needed[1:])}." if needed[1:] else ""
    raise InputError(
        f"mesh {needed[0]} needs a `sign`: its axes are not parallel and {reason}, so a guess "
        f"could change the ratio. Pick a positive direction for each axis, stop "
        f"{carriers[needed[0]]} and turn {driver} the positive way. If {follower} then goes "
        "the positive way too, write sign = 1, else sign = -1. Two gears on opposite sides of "
        f"one pinion take opposite signs.{others}",
        ("meshes", needed[0]),
    )


def _closing_a_loop(
    train: Description, bearings: Bearings, unsigned: list[str], paths: MeshPaths
) -> list[str]:
    """The unsigned meshes whose two sides are already connected by other parts."""
    connected: Partition[str] = Partition()
    for joint in train.joints:
        connected.join(bearings.path(*joint.links))
    for variator in train.variators.values():
        connected.join(variator.links)
    for name in paths.keys() - unsigned:
        first, second = paths[name]
        connected.join((*first, *second))
    closing = []
    for name in unsigned:
        first, second = paths[name]
        if {connected[link] for link in first} & {connected[link] for link in second}:
            closing.append(name)
        connected.join((*first, *second))
    return closing
