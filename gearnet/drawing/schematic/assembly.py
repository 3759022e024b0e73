"""The shaft lines of a whole train, each in its place on the page.

Lines that lie side by side form a group, which `spacing` and `stacking` lay out. Groups are then
joined at their bevel gears, ring gears and radial arms. Each such joint allows a few positions, and
the most compact one in which nothing collides is taken, if need be with larger gears.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.drawing.canvas.measure import grown, overlap
from gearnet.drawing.canvas.shapes import Box, Point
from gearnet.drawing.schematic.looks import RING_DEPTH, Looks
from gearnet.drawing.schematic.pen import UP
from gearnet.drawing.schematic.shaft_line import CLEARANCE, ShaftLine
from gearnet.drawing.schematic.spacing import space
from gearnet.drawing.schematic.stacking import LineStack
from gearnet.drawing.schematic.style import Style
from gearnet.layout.plan import LayoutPlan
from gearnet.layout.row import Slot
from gearnet.layout.sections import Bridge, SectionWheel
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

Group = list[ShaftLine]

_GROWTHS = sorted(product((0, 20, 45, 80, 130, 200), repeat=2), key=sum)
"""By how much the radii of two bevel gears are enlarged, in the order in which that is tried."""

_SPREADS = 100.0, 140.0, 190.0
_MOST_SPREAD_WHEELS = 4
"""A longer shaft would grow too much."""

_GROUP_GAP = 44.0
_BACKWARDS = 1000.0
"""The cost, in pixels of page, of a gear whose mate lies on the side of its bearings."""


class _Pose(NamedTuple):
    """Where the wheel of a new line stands, and how that line runs."""

    centre: Point
    along: Point
    outward: Point


class JoinedLines:
    """The lines of a plan, and how their bridges turned out."""

    def __init__(self, style: Style, plan: LayoutPlan) -> None:
        self.looks = Looks(style.train, plan)
        is_whole = len(plan.rows) > 1 or bool(plan.rows[0].wheels)
        self._upright = _upright_axes(plan)
        self.lines = [
            ShaftLine(style, self.looks, row, is_whole, row.section.axis in self._upright)
            for row in plan.rows
        ]
        self.line_of = {wheel: line for line in self.lines for wheel in line.slot_of}
        self.joined: set[Bridge] = set()
        """The bridges whose wheels meet. The others are dashed."""
        self._plan = plan
        self._boxes: dict[ShaftLine, list[tuple[Box, SectionWheel | None]]] = {}
        self._group_of: dict[ShaftLine, Group] = {}
        self._make_room_round_arms()
        self._lay_out_groups(style)
        self._between = self._pinions_between_wheels()
        self._join_groups()

    def _make_room_round_arms(self) -> None:
        """Each gear that drives a wrist stands further from its arm than the one before."""
        bevels = [bridge for bridge, how in self._plan.bridges.items() if how == "bevel"]
        for arm, how in self._plan.bridges.items():
            if how != "radial arm":
                continue
            line, carried = (self.line_of[wheel] for wheel in arm.wheels)
            drivers = {}
            for bridge in bevels:
                for wheel, mate in (bridge.wheels, bridge.wheels[::-1]):
                    if self.line_of[wheel] is line and self.line_of[mate] is carried:
                        drivers[mate] = line.slot_of[wheel]
            distance = 0.0
            for mate in carried.row.wheels:
                if mate in drivers:
                    distance = max(distance + 4 * CLEARANCE, carried.natural_radius(mate))
                    slots = (drivers[mate], line.slot_of[arm.wheels[0]])
                    left, right = sorted(slots, key=lambda slot: slot.index)
                    line.further_distances.append((left, right, distance))

    def _lay_out_groups(self, style: Style) -> None:
        beside = [bridge for bridge, how in self._plan.bridges.items() if how == "side by side"]
        together: Partition[ShaftLine] = Partition()
        for bridge in beside:
            together.join(self.line_of[wheel] for wheel in bridge.wheels)
        plane_of = {part: plane for plane in self._plan.planes for part in plane}
        for lines in dict.fromkeys(together.groups(self.lines).values()):
            group = list(lines)
            self._group_of.update(dict.fromkeys(group, group))
            bridges = [bridge for bridge in beside if self.line_of[bridge.wheels[0]] in group]
            pairs = []
            for first, second in (bridge.wheels for bridge in bridges):
                if plane_of[first] is plane_of[second]:
                    slots = (self.line_of[wheel].slot_of[wheel] for wheel in (first, second))
                    pairs.append((next(slots), next(slots)))
            self.joined.update(_stacked(style.train, group, bridges, pairs).joined)

    def _pinions_between_wheels(self) -> dict[SectionWheel, list[SectionWheel]]:
        """A pinion that drives two facing bevel wheels is as wide as they are far apart."""
        mates: dict[SectionWheel, list[SectionWheel]] = {}
        for bridge, how in self._plan.bridges.items():
            if how == "bevel":
                for wheel, mate in (bridge.wheels, bridge.wheels[::-1]):
                    mates.setdefault(wheel, []).append(mate)
        between = {}
        for pinion, wheels in mates.items():
            line = self.line_of[pinion]
            if (
                len(wheels) == 2
                and wheels[0].axis == wheels[1].axis
                and not line.is_settled(pinion)
            ):
                first, second = (self.line_of[wheel].centre(wheel) for wheel in wheels)
                if abs(second - first) / 2 > line.least_radius(pinion) - CLEARANCE:
                    line.settle(pinion, abs(second - first) / 2)
                    between[pinion] = wheels
        return between

    def _misses_second_wheel(self, pinion: SectionWheel) -> bool:
        if pinion not in self._between:
            return False
        centre = self.line_of[pinion].centre(pinion)
        first, second = (self.line_of[wheel].centre(wheel) for wheel in self._between[pinion])
        return abs(abs(first - centre) - abs(second - centre)) > 1

    def _join_groups(self) -> None:
        waiting = [b for b, how in self._plan.bridges.items() if how != "side by side"]
        waiting.sort(key=lambda bridge: self._plan.bridges[bridge] != "radial arm")
        for line in self.lines:
            if line not in self._boxes:
                self._set_apart(self._group_of[line])
            while bridge := next(filter(self._reaches_placed_line, waiting), None):
                waiting.remove(bridge)
                old, new = sorted(bridge.wheels, key=lambda w: self.line_of[w] not in self._boxes)
                if self._join(bridge, old, new):
                    self.joined.add(bridge)
                    self._record({*self._group_of[self.line_of[new]], self.line_of[old]})

    def _reaches_placed_line(self, bridge: Bridge) -> bool:
        return any(self.line_of[wheel] in self._boxes for wheel in bridge.wheels)

    def _record(self, lines: set[ShaftLine]) -> None:
        self._boxes.update({line: line.boxes() for line in self.lines if line in lines})

    def _set_apart(self, group: Group) -> None:
        """Put a group that meets no other to the right of all the rest."""
        is_upright = group[0].row.section.axis in self._upright
        _move(group, group[0], 0, _Pose(0, -UP, 1) if is_upright else _Pose(0, 1, UP))
        if self._boxes:
            _, top, right, _ = _bounds([box for own in self._boxes.values() for box, _ in own])
            left, own_top, _, _ = _bounds([box for line in group for box, _ in line.boxes()])
            for line in group:
                line.origin += complex(right + _GROUP_GAP - left, top - own_top)
        self._record(set(group))

    def _join(self, bridge: Bridge, old: SectionWheel, new: SectionWheel) -> bool:
        how = self._plan.bridges[bridge]
        old_line, new_line = self.line_of[old], self.line_of[new]
        before = dict(old_line.reach), dict(new_line.reach)
        if new_line in self._boxes:
            if how == "bevel" and self._stretch_to_meet(old, new):
                return True
        else:
            trials = {"bevel": self._bevel, "internal": self._internal, "radial arm": self._radial}
            for poses in trials[how](old, new):
                if self._take_best(old, new, poses):
                    return True
        old_line.reach, new_line.reach = before
        return False

    def _bevel(self, old: SectionWheel, new: SectionWheel) -> Iterator[list[_Pose]]:
        old_line, new_line = self.line_of[old], self.line_of[new]
        for old_radius, new_radius in self._radii(old, new):
            old_line.settle(old, old_radius)
            new_line.settle(new, new_radius)
            poses = []
            for side, facing, way in product((1, -1), repeat=3):
                centre = old_line.tip(old, side) + facing * new_radius * old_line.along
                along = way * old_line.outward
                poses += [_Pose(centre, along, along * turn) for turn in (1j, -1j)]
            yield poses

    def _radii(self, *wheels: SectionWheel) -> list[tuple[float, ...]]:
        """The radii to try for two wheels. One that another mate has settled keeps its own."""
        trials = []
        for growths in _GROWTHS:
            radii = []
            for wheel, growth in zip(wheels, growths, strict=True):
                line = self.line_of[wheel]
                grown_radius = line.natural_radius(wheel) + growth
                radii.append(line.radius(wheel) if line.is_settled(wheel) else grown_radius)
            trials.append(tuple(radii))
        return list(dict.fromkeys(trials))

    def _internal(self, old: SectionWheel, new: SectionWheel) -> Iterator[list[_Pose]]:
        old_line, new_line = self.line_of[old], self.line_of[new]
        for old_radius, new_radius in self._radii(old, new):
            offset = old_radius - new_radius
            if (offset if self.looks[old] == "ring" else -offset) < 2 * CLEARANCE:
                continue
            old_line.settle(old, old_radius)
            new_line.settle(new, new_radius)
            poses = []
            for side, facing, way, flip in product((1, -1), repeat=4):
                centre = old_line.centre(old) + side * offset * old_line.outward
                centre += facing * RING_DEPTH * old_line.along
                poses.append(_Pose(centre, way * old_line.along, flip * old_line.outward))
            yield poses

    def _radial(self, old: SectionWheel, new: SectionWheel) -> Iterator[list[_Pose]]:
        line = self.line_of[old]
        if line.slot_of[old].kind == "end":
            return
        for growth in (0, 20, 45, 80, 130):
            line.settle(old, line.least_radius(old))
            poses = []
            for side, turn in product((1, -1), (-1j, 1j)):
                along = side * line.outward
                poses.append(_Pose(line.tip(old, side) + growth * along, along, along * turn))
            yield poses

    def _take_best(self, old: SectionWheel, new: SectionWheel, poses: Sequence[_Pose]) -> bool:
        """Move the group of `new` to the best of some poses in which nothing collides."""
        old_line, new_line = self.line_of[old], self.line_of[new]
        group = self._group_of[new_line]
        placed = self._others(old)
        old_box = grown(old_line.wheel_box(old), -1)
        in_group = [box for line in group if line is not new_line for box, _ in line.boxes()]
        if _collide([grown(old_box, CLEARANCE)], self._others(old, old_line)):
            return False
        if new in new_line.row.wheels and _collide(
            [grown(new_line.wheel_box(new), CLEARANCE - 1)], in_group
        ):
            return False
        extent = _bounds([*placed, old_box])
        x = new_line.x[new_line.slot_of[new]]
        free = []
        for index, pose in enumerate(poses):
            _move(group, new_line, x, pose)
            own = [(grown(box, 2), wheel) for line in group for box, wheel in line.boxes()]
            boxes = [box for box, _ in own]
            if self._misses_second_wheel(old) or self._misses_second_wheel(new):
                continue
            if _collide(boxes, placed):
                continue
            if old.kind == "gear" and _collide([b for b, w in own if w != new], [old_box]):
                continue
            if self._fouls_a_rim(old, new, [*placed, *(b for b, w in own if w != new)]):
                continue
            left, top, right, bottom = _bounds([extent, *boxes])
            awkwardness = (right - left) + 1.5 * (bottom - top) + 40 * (pose.along == -1)
            if old.kind == "gear":
                awkwardness += _BACKWARDS * (_faces_own_shaft(old_line, old, pose.centre))
                awkwardness += _BACKWARDS * (_faces_own_shaft(new_line, new, old_line.centre(old)))
            free.append((round(awkwardness) + 10 * (pose.outward == -UP), index))
        if free:
            _move(group, new_line, x, poses[min(free)[1]])
        return bool(free)

    def _fouls_a_rim(self, first: SectionWheel, second: SectionWheel, boxes: list[Box]) -> bool:
        """Whether either wheel is a ring gear whose rim would run into something."""
        for ring, pinion in ((first, second), (second, first)):
            if self.looks[ring] == "ring":
                line = self.line_of[ring]
                offset = self.line_of[pinion].centre(pinion) - line.centre(ring)
                if _collide(line.rim_boxes(ring, (offset / line.along).real), boxes):
                    return True
        return False

    def _others(self, wheel: SectionWheel, *ignored: ShaftLine) -> list[Box]:
        """What is on the page, but for one wheel and for some lines."""
        boxes = []
        for line, own in self._boxes.items():
            if line not in ignored:
                boxes += [box for box, other in own if other != wheel]
        return boxes

    def _stretch_to_meet(self, first: SectionWheel, second: SectionWheel) -> bool:
        """Size two bevel gears whose axes are both placed, so that they touch."""
        if abs((self.line_of[first].along / self.line_of[second].along).real) > 0.5:
            return False
        for wheel, mate in ((first, second), (second, first)):
            line, mates_line = self.line_of[wheel], self.line_of[mate]
            offset = ((mates_line.centre(mate) - line.centre(wheel)) / line.outward).real
            radius, far_side = abs(offset), -1 if offset > 0 else 1
            if line.is_settled(wheel):
                if abs(line.radius(wheel, -far_side) - radius) > 0.5:
                    return False
                continue
            if radius < line.least_radius(wheel) - CLEARANCE:
                return False
            obstacles = self._others(mate, line)
            line.settle(wheel, radius)
            while _collide([grown(line.wheel_box(wheel), -1)], obstacles):
                line.reach[wheel, far_side] -= CLEARANCE
                if line.reach[wheel, far_side] < line.least_radius(wheel) - CLEARANCE:
                    return False
        return True


def _stacked(
    train: Train, group: Group, bridges: list[Bridge], pairs: list[tuple[Slot, Slot]]
) -> LineStack:
    """A shaft that drives several others is lengthened, if that lets them all lie beside it."""

    def attempt(spreads: dict[ShaftLine, float]) -> LineStack:
        space(group, pairs, spreads)
        return LineStack(train, group, bridges)

    compact = attempt({})
    crowded = [line for line in compact.crowded if len(line.row.wheels) <= _MOST_SPREAD_WHEELS]
    if not crowded:
        return compact
    for spread in _SPREADS:
        stack = attempt(dict.fromkeys(crowded, spread))
        if len(stack.joined) > len(compact.joined):
            return stack
    return attempt({})


def _upright_axes(plan: LayoutPlan) -> set[str]:
    """Axes turn by a right angle at each bevel. Those with less on them run up the page."""
    import networkx as nx

    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(row.section.axis for row in plan.rows)
    for bridge, how in plan.bridges.items():
        first, second = bridge.wheels
        graph.add_edge(first.axis, second.axis, turns=how in ("bevel", "radial arm"))
    size = {row.section.axis: len(row.wheels) + 4 * len(row.blocks) for row in plan.rows}
    size.update({row.section.axis: 0 for row in plan.rows if row.section.holder != FRAME})
    upright = set()
    is_turned: dict[str, bool] = {}
    for root in graph:
        if root in is_turned:
            continue
        part = {root: False}
        for parent, child in nx.bfs_edges(graph, root):
            part[child] = part[parent] != graph.edges[parent, child]["turns"]
        is_turned.update(part)
        turned = {axis for axis in part if part[axis]}
        others = part.keys() - turned
        is_larger = sum(size[axis] for axis in turned) > 1.5 * sum(size[axis] for axis in others)
        upright |= others if is_larger else turned
    return upright


def _faces_own_shaft(line: ShaftLine, wheel: SectionWheel, mate: Point) -> bool:
    """Whether a gear at one end of its shaft has its mate on the side where the shaft is."""
    slot, slots = line.slot_of[wheel], line.row.slots
    is_ahead = ((mate - line.centre(wheel)) / line.along).real > 0
    return slot is (slots[0] if is_ahead else slots[-1])


def _move(group: Group, leader: ShaftLine, x: float, pose: _Pose) -> None:
    """Move a group as one body, so that the place `x` on one of its lines takes a pose."""
    offsets = [((line.origin - leader.origin) / leader.outward).real for line in group]
    for line, offset in zip(group, offsets, strict=True):
        line.origin = pose.centre - x * pose.along + offset * pose.outward
        line.along, line.outward = pose.along, pose.outward


def _bounds(boxes: Sequence[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _collide(boxes: Sequence[Box], others: Sequence[Box]) -> bool:
    extent = _bounds(boxes) if boxes else (0, 0, 0, 0)
    near = [other for other in others if overlap(extent, other)]
    return any(overlap(box, other) for box in boxes for other in near)
