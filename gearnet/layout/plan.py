"""The layout of a whole train: a row for each axis, with the planes that the rows share."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import Literal

from gearnet.layout.planes import Part, Plane, PlaneOrder, find_planes
from gearnet.layout.ports import arrangements, shaft_ends
from gearnet.layout.row import Row
from gearnet.layout.sections import Bridge, Section, Sections, SectionWheel
from gearnet.layout.spine import spines
from gearnet.layout.straighten import straightened
from gearnet.layout.structural_order import in_structural_order
from gearnet.layout.wiring import Embedding, Wiring, WiringChoices
from gearnet.model.case import Case
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

Joining = Literal["side by side", "bevel", "internal", "radial arm"]
"""How a bridge joins two sections. Skew axes count as side by side, with one wheel turned."""

_EFFORT = 600
"""The edges of a section times the embeddings tried. This keeps a gearbox under 0.1 s."""
_MOST_VARIANTS = 12
_BEAM_WIDTH = 3

_CROSSING_COST = 1000
_SIDE_OUTPUT_COST = 30
_OWN_ORDER_COST = 4
_SWAP_COST = 4
_WEB_COST = 3
_EARLY_WHEEL_COST = 0.5
"""The costs of a row, counted in the slots that its spans pass."""


@dataclass(frozen=True)
class LayoutPlan:
    """All that the schematic shows, without sizes."""

    train: Train
    """With its parts in the order that was laid out, which gives the axes their names."""
    rows: tuple[Row, ...]
    """In the order in which power reaches them."""
    bridges: dict[Bridge, Joining]
    planes: tuple[Plane, ...]
    fixed_mates: tuple[tuple[SectionWheel, str], ...]

    def gears_along_axes(self) -> Iterator[list[list[str]]]:
        """For each axis from left to right, the gears that stand on it at each place."""
        for row in self.rows:
            places = []
            for slot in row.slots:
                if slot.kind == "wheel" and slot.wheel and slot.wheel.kind == "gear":
                    places.append([slot.wheel.name])
                members = [member for member in (slot.inner, slot.outer) if member]
                if members:
                    places.append([member.gear for member in members if member.gear])
            yield places


def lay_out(train: Train, case: Case) -> LayoutPlan:
    """The layout of a train, with the ports of a case and the hints of its file.

    The order of the gears that `export` makes is the machine's own, however its file is written.
    The order of the file settles the rest, such as the side on which a drum passes a set.
    """
    ordered = in_structural_order(train)
    plan = _LayoutPlanner(ordered, case).plan()
    if ordered is train:
        return plan
    as_filed = _LayoutPlanner(train, case).plan()
    return as_filed if _gear_orders(as_filed) == _gear_orders(plan) else plan


def _gear_orders(plan: LayoutPlan) -> set[tuple[frozenset[str], ...]]:
    """The order of the spur and helical gears, on each axis that has them at several places."""
    cylindrical: set[str] = set()
    for mesh in plan.train.meshes.values():
        if KINDS[mesh.kind].family in ("cylindrical", "rack"):
            cylindrical.update(mesh.gears)
    orders = set()
    for places in plan.gears_along_axes():
        order = [frozenset(cylindrical.intersection(gears)) for gears in places]
        orders.add(tuple(filter(None, order)))
    return {order for order in orders if len(order) > 1}


class _LayoutPlanner:
    def __init__(self, train: Train, case: Case) -> None:
        self._train = train
        self._case = case
        self._sections = sections = Sections(train, case.ports)
        self._bridges = {bridge: self._joining(bridge) for bridge in sections.bridges}
        self._depth = self._depths()
        self._ends = shaft_ends(train, case, sections)
        self._overhung: set[SectionWheel] = set()
        self._radial_arms: set[SectionWheel] = set()
        for bridge, joining in self._bridges.items():
            if joining in ("bevel", "internal"):
                self._overhung.update(bridge.wheels)
                self._free_the_pinion(bridge)
            elif joining == "radial arm":
                self._radial_arms.add(bridge.wheels[1])
        for section in sections.by_axis.values():
            for link in section.links:
                if train.mechanism.orbits(link):
                    self._ends.pop(link, None)
        self._earlier = self._hinted_order()

    def plan(self) -> LayoutPlan:
        sections = sorted(self._sections.by_axis.values(), key=lambda s: self._depth[s.axis])
        beside = [bridge for bridge, how in self._bridges.items() if how == "side by side"]
        planes = find_planes(sections, beside)
        flow: dict[Part, float] = {}
        for plane in planes:
            flow.update(dict.fromkeys(plane, self._place_in_flow(plane)))
        planes.sort(key=lambda plane: flow[plane[0]])
        order = PlaneOrder(sections, self._ends, self._overhung, self._earlier, flow)
        planes = order.improved(self._with_arms_between_bevels(planes))
        rows = {}
        for section in sorted(sections, key=lambda section: -len(section.stages)):
            rows[section] = self._best_row(section, planes)
            planes = _in_order_of(rows[section], planes)
        return LayoutPlan(
            self._train,
            tuple(rows[section] for section in sections),
            self._bridges,
            tuple(planes),
            tuple(self._sections.fixed_mates),
        )

    def _joining(self, bridge: Bridge) -> Joining:
        train = self._train
        directions = train.mechanism.directions
        if bridge.mesh:
            mesh = train.meshes[bridge.mesh]
            if KINDS[mesh.kind].conical:
                return "bevel"
            is_internal = any(train.gears[gear].internal for gear in mesh.gears)
            return "internal" if is_internal and not KINDS[mesh.kind].angled else "side by side"
        if bridge.connector:
            return "side by side"
        held = self._sections.by_axis[bridge.wheels[1].axis].links
        return "radial arm" if directions.tilted.intersection(held) else "side by side"

    def _depths(self) -> dict[str, int]:
        """For each axis, the number of bridges between it and the input."""
        import networkx as nx

        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from(self._sections.by_axis)
        graph.add_edges_from((b.wheels[0].axis, b.wheels[1].axis) for b in self._bridges)
        roots = [self._sections.axis_of[link] for link in self._case.ports[:1]]
        if self._case.input is None:
            roots = []
        depths: dict[str, int] = {}
        for root in [*roots, *graph]:
            if root not in depths:
                depths.update(nx.single_source_shortest_path_length(graph, root))
        return depths

    def _free_the_pinion(self, bridge: Bridge) -> None:
        """An output that goes on through a bevel pinion ends there, where its mate's axis is."""
        driving = min(bridge.wheels, key=lambda wheel: self._depth[wheel.axis])
        if driving.link == self._case.output and driving.link not in self._train.layout.sides:
            if self._case.input is not None:
                self._ends.pop(driving.link, None)

    def _hinted_order(self) -> dict[Part, set[Part]]:
        part_of: dict[str, Part] = {}
        for section in self._sections.by_axis.values():
            for stage in section.stages:
                part_of.update(dict.fromkeys(stage.gears, stage))
            part_of.update({w.name: w for w in section.wheels if w.kind == "gear"})
        earlier: dict[Part, set[Part]] = {}
        for names in self._train.layout.order:
            parts = dict.fromkeys(part_of[name] for name in names if name in part_of)
            for first, second in combinations(parts, 2):
                earlier.setdefault(second, set()).add(first)
        for arm in self._radial_arms:
            section = self._sections.by_axis[arm.axis]
            for stage in section.stages:  # the gears that the arm's axis drives come first
                earlier.setdefault(stage, set()).update(section.wheels)
        return earlier

    def _place_in_flow(self, plane: Plane) -> float:
        depths = [self._depth[part.axis] for part in plane]
        for bridge in self._bridges:
            if bridge.wheels[0] in plane or bridge.wheels[1] in plane:
                depths += [self._depth[wheel.axis] for wheel in bridge.wheels]
        return min(depths) + (0.5 if max(depths) > min(depths) else 0)

    def _with_arms_between_bevels(self, planes: list[Plane]) -> list[Plane]:
        """The gears that drive a wrist stand on both sides of its arm."""
        for bridge, joining in self._bridges.items():
            root = bridge.wheels[0]
            if joining == "radial arm" and (root,) in planes:
                others = [plane for plane in planes if plane != (root,)]
                bevels = [p for p in others if p[0].axis == root.axis and p[0] in self._overhung]
                if len(bevels) == 2:
                    others.insert(others.index(bevels[1]), (root,))
                    planes = others
        return planes

    def _best_row(self, section: Section, planes: list[Plane]) -> Row:
        order = []
        for plane in planes:
            for part in plane:
                if isinstance(part, SectionWheel) and part.axis == section.axis:
                    if part not in self._radial_arms:
                        order.append(part)
        shared = {part for plane in planes if len(plane) > 1 for part in plane}
        rows = []
        for wiring, cost in self._wirings(section, tuple(order) if len(order) > 1 else ()):
            for row in self._rows(wiring):
                places = [order.index(wheel) for wheel in row.wheels if wheel in shared]
                swaps = sum(first > second for first, second in pairwise(places))
                early = _EARLY_WHEEL_COST * _wheels_before_their_sets(row, planes)
                rows.append((cost + _SWAP_COST * swaps + early + self._cost(row), row))
        return min(rows, key=lambda pair: pair[0])[1]

    def _wirings(
        self, section: Section, order: tuple[SectionWheel, ...]
    ) -> list[tuple[Wiring, float]]:
        """The first arrangement that is planar, or else some that are not, each with its cost."""
        choices = list(
            arrangements(self._train, self._case, section, self._ends, self._radial_arms)
        )
        is_hinted = any(not self._earlier.get(wheel, set()).isdisjoint(order) for wheel in order)
        for choice in choices:
            ordered = Wiring(section, replace(choice, wheel_order=order))
            found = [(ordered, 0.0)] if ordered.is_planar else []
            if order and not is_hinted and (section.stages or not found):
                free = Wiring(section, choice)
                if free.is_planar:
                    found.append((free, _OWN_ORDER_COST))
            if found:
                return found
        usual = [c for c in choices if not c.frame_shaft and not _has_axle(c)]
        sideways = Wiring(section, replace(usual[-1], wheel_order=order))
        if sideways.is_large:
            return [(sideways, 0)]
        coaxial = Wiring(section, replace(usual[0], wheel_order=order))
        return [(coaxial, 0), (sideways, _SIDE_OUTPUT_COST)]

    def _rows(self, wiring: Wiring) -> Iterator[Row]:
        variants = min(_MOST_VARIANTS, max(1, _EFFORT // len(wiring.graph.edges)))
        if not wiring.is_planar:
            # Each variant now takes many tests of planarity.
            variants = 1 if wiring.is_large else 2 * variants // 3
        elif not wiring.section.stages:
            variants = 1
        embeddings: dict[object, Embedding] = {}
        for variant in range(variants):
            embedding = wiring.embedding(variant)
            embeddings.setdefault(embedding.signature, embedding)
        fewest = min(len(embedding.crossings) for embedding in embeddings.values())
        width = _BEAM_WIDTH if variants > _MOST_VARIANTS // 3 else 1
        for earlier in (self._earlier, {}):  # hints may contradict each other
            found = False
            for embedding in embeddings.values():
                if len(embedding.crossings) == fewest:
                    for spine in spines(wiring, embedding, earlier, width):
                        found = True
                        yield straightened(self._train, wiring, spine, self._overhung)
            if found:
                return

    def _cost(self, row: Row) -> float:
        cost = _CROSSING_COST * len(row.crossings)
        cost += _WEB_COST * sum(slot.kind == "web" for slot in row.slots)
        cost += sum(span.end - span.start for span in row.spans)
        for block in row.blocks:
            if block.stage and block.stage.form == "bevel":
                left_gears = [column.inner in block.stage.inner for column in block.columns]
                changes = sum(a != b for a, b in pairwise(left_gears))
                cost += _SIDE_OUTPUT_COST * max(0, changes - 1)  # a side gear on the wrong side
        return cost


def _wheels_before_their_sets(row: Row, planes: list[Plane]) -> int:
    """How often a wheel stands before a set that the power reaches first."""
    rank = {part: index for index, plane in enumerate(planes) for part in plane}
    stage_of = {gear: stage for stage in row.section.stages for gear in stage.gears}
    passed = []
    early = set()
    for slot in row.slots:
        if slot.kind == "wheel" and slot.wheel in rank:
            passed.append(slot.wheel)
        for member in (slot.inner, slot.outer):
            if member and member.gear in stage_of:
                stage = stage_of[member.gear]
                early |= {(wheel, stage) for wheel in passed if rank[wheel] > rank[stage]}
    return len(early)


def _has_axle(arrangement: WiringChoices) -> bool:
    return any(leaving.side == "axle" for leaving in arrangement.exits)


def _in_order_of(row: Row, planes: list[Plane]) -> list[Plane]:
    """The planes, with those that meet a row exchanged so that they come in its order."""
    plane_of = {part: plane for plane in planes for part in plane}
    own = [plane_of[wheel] for wheel in row.wheels]
    replacements = iter(own)
    return [next(replacements) if plane in own else plane for plane in planes]
