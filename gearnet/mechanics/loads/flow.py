"""Where the power goes between shafts and planetary sets, and whether any of it goes round."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.equations.conditions import engaged_clutches
from gearnet.exact import float_product
from gearnet.mechanics.loads.efforts import WATTS
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

_ROUNDING = 1e-12
"""A net flow that is this small against its terms is no flow."""

Group = tuple[str, ...]


class Ends(NamedTuple):
    """The shaft and the meshes between which power flows."""

    shaft: Group
    meshes: Group


@dataclass(frozen=True)
class Flow:
    """Power passing between a shaft and a planetary set, a single mesh or a variator."""

    shaft: Group
    """Links that couplings, engaged clutches and locked freewheels make into one."""
    unit: Group
    """The meshes of the planetary set; or the one mesh on fixed axes; or the variator."""
    power: float
    """In W, positive from the shaft into the meshes."""


def shafts(train: Train, case: Case, locked: Iterable[str] = ()) -> dict[str, Group]:
    """For each link, all the links that turn with it when these freewheels are locked."""
    pairs = list(train.couplings.values())
    pairs += [train.clutches[name] for name in engaged_clutches(train, case)]
    pairs += [train.freewheels[name].links for name in locked]
    together: Partition[str] = Partition()
    for pair in pairs:
        if FRAME not in pair:
            together.join(pair)
    return together.groups(train.links)


def meshes_by_set(train: Train) -> dict[str, Group]:
    """For each mesh, all the meshes of its planetary set; or itself alone, if it has no planet."""
    groups: dict[str, Group] = {name: (name,) for name in train.meshes}
    for planetary_set in train.mechanism.sets:
        groups.update(dict.fromkeys(planetary_set.meshes, planetary_set.meshes))
    return groups


def net_flows(terms: Mapping[Ends, list[tuple[Fraction, ...]]]) -> tuple[Flow, ...]:
    """Every flow that is not zero, from its terms as products of effort and speed."""
    flows = []
    for ends, products in terms.items():
        powers = [float_product(*factors, WATTS) for factors in products]
        if abs(sum(powers)) > _ROUNDING * max(map(abs, powers)):
            flows.append(Flow(ends.shaft, ends.meshes, sum(powers)))
    return tuple(flows)


def circulation(flows: Sequence[Flow]) -> tuple[Flow, ...]:
    """The loop whose least flow is largest, in the order that the power takes; or nothing.

    The flows are ranked by size, and bisection finds how few of the largest still hold a loop.
    """
    ranked = sorted(flows, key=lambda flow: -abs(flow.power))
    if not _loop(ranked):
        return ()
    needed = bisect_left(range(len(ranked)), True, key=lambda count: bool(_loop(ranked[:count])))
    loop = _loop(ranked[:needed])
    if loop[0].power < 0:  # start at a shaft
        return (*loop[1:], loop[0])
    return loop


def source_and_target(flow: Flow) -> tuple[tuple[str, Group], tuple[str, Group]]:
    """The two ends of a flow as the nodes of a graph, in the order that the power takes."""
    shaft, meshes = ("shaft", flow.shaft), ("meshes", flow.unit)
    return (shaft, meshes) if flow.power > 0 else (meshes, shaft)


def _loop(flows: Sequence[Flow]) -> tuple[Flow, ...]:
    sorter: TopologicalSorter[tuple[str, Group]] = TopologicalSorter()
    by_ends = {}
    for flow in flows:
        source, target = source_and_target(flow)
        by_ends[source, target] = flow
        sorter.add(target, source)
    try:
        sorter.prepare()
    except CycleError as error:
        nodes = error.args[1]
        return tuple(by_ends[pair] for pair in pairwise(nodes))
    return ()
