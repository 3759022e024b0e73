"""Which axes are parallel, and which links are tilted on their parents."""

from functools import cached_property

from gearnet.algebra.partition import Partition
from gearnet.errors import InputError
from gearnet.mechanism.axes import Axes
from gearnet.mechanism.bearings import Bearings
from gearnet.model.description import Description, Joint
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME


class Directions:
    """The directions of a train's axes."""

    def __init__(self, train: Description, bearings: Bearings, axes: Axes) -> None:
        self._train = train
        self._axes = axes
        self.tilted = _tilted_links(train, axes)
        """The links whose axis is not parallel to their parent's."""
        for joint in train.joints:
            _require_parallel(train, bearings, self.tilted, joint)

    @cached_property
    def of_link(self) -> dict[str, str]:
        """For each link, the first link whose axis is parallel to its own."""
        train, axes = self._train, self._axes
        parallel = _parallel_axes(train, axes)
        pairs = [joint.links for joint in train.joints]
        pairs += [variator.links for variator in train.variators.values()]
        for pair in pairs:
            if FRAME not in pair and self.tilted.isdisjoint(pair):
                parallel.join(axes.of_link[link] for link in pair)
        first_of_direction: dict[str, str] = {}
        of_link = {}
        for link, axis in axes.of_link.items():
            of_link[link] = first_of_direction.setdefault(parallel[axis], link)
        return of_link


def _parallel_axes(train: Description, axes: Axes) -> Partition[str]:
    parallel: Partition[str] = Partition()
    for mesh in train.meshes.values():
        if not KINDS[mesh.kind].angled:
            first, second = mesh.gears
            parallel.join((axes.of_gear[first], axes.of_gear[second]))
    for joint in train.joints:
        first, second = joint.links
        if FRAME not in joint.links and train.links[first].on == train.links[second].on:
            parallel.join((axes.of_link[first], axes.of_link[second]))
    return parallel


def _tilted_links(train: Description, axes: Axes) -> frozenset[str]:
    has_angled_mesh = any(KINDS[mesh.kind].angled for mesh in train.meshes.values())
    if not has_angled_mesh and not any(link.tilted for link in train.links.values()):
        return frozenset()
    parallel = _parallel_axes(train, axes)
    crossing = set()  # pairs of directions that an angled mesh shows to differ
    signed: set[str] = set()  # links with a mesh whose sign is given
    for name, mesh in train.meshes.items():
        if KINDS[mesh.kind].angled:
            crossing.add(frozenset(parallel[axes.of_gear[gear]] for gear in mesh.gears))
        if mesh.sign:
            signed.update(train.mesh_links(name))
    tilted = set()
    for name, link in train.links.items():
        if not (crossing or link.tilted) or link.slides or not train.turns(link.on):
            continue
        own = parallel[axes.of_link[name]]
        parents = parallel[axes.of_link[link.on]]
        if link.tilted and own == parents and name not in signed:
            raise InputError(
                f"link {name} is tilted, but its meshes make it parallel to {link.on}. "
                'Remove `tilted`, or give its meshes a `kind` such as "bevel" and a `sign`.',
                ("links", name, "tilted"),
            )
        if link.tilted or (own != parents and frozenset((own, parents)) in crossing):
            tilted.add(name)
    return frozenset(tilted)


def _require_parallel(
    train: Description, bearings: Bearings, tilted: frozenset[str], joint: Joint
) -> None:
    path = bearings.path(*joint.links)
    if len({train.links[link].slides for link in path}) > 1:
        raise InputError(
            f"{joint.kind} {joint.name} joins sliding to turning. Join them by a rack mesh "
            "instead.",
            joint.keys,
        )
    for link in path:
        parent = train.links[link].on
        if link in tilted and parent in path:
            raise InputError(
                f"{joint.kind} {joint.name} cannot be made: {link} is tilted on {parent}, which "
                f"itself turns between the two links. Join {link} to {parent} or to another link "
                "on it.",
                joint.keys,
            )
