"""Draws the wheels of all the lines, and the bridges between them."""

from itertools import product

from gearnet.drawing.canvas.measure import grown, overlap
from gearnet.drawing.canvas.shapes import Point
from gearnet.drawing.schematic import connectors, wheel_symbols
from gearnet.drawing.schematic.assembly import JoinedLines
from gearnet.drawing.schematic.belts import belt, edges
from gearnet.drawing.schematic.looks import RING_DEPTH, Look
from gearnet.drawing.schematic.pen import (
    UP,
    Pen,
    bevel_teeth,
    direction,
    external_teeth,
    ground,
    internal_teeth,
)
from gearnet.drawing.schematic.sketch import Sketch, Spot
from gearnet.drawing.schematic.stacking import is_spanned
from gearnet.drawing.schematic.style import Style
from gearnet.drawing.schematic.wheel_symbols import SHIFT_OFFSET, SHIFT_REACH, Half, sliding_mark
from gearnet.layout.plan import LayoutPlan
from gearnet.layout.sections import Bridge, SectionWheel

_DASHES = (5, 3)
_BOW = 16.0
"""How far a dashed line stands off from a plane of gears that it would otherwise run along."""


class WheelPainter:
    def __init__(
        self, sketch: Sketch, style: Style, plan: LayoutPlan, assembly: JoinedLines
    ) -> None:
        self._sketch = sketch
        self._style = style
        self._plan = plan
        self._assembly = assembly
        self._line_of = assembly.line_of
        self._bridges: dict[SectionWheel, list[Bridge]] = {wheel: [] for wheel in self._line_of}
        self._mates: dict[SectionWheel, list[SectionWheel]] = {}
        """The mates of each wheel, those that it meets first."""
        for bridge in sorted(plan.bridges, key=lambda bridge: bridge not in assembly.joined):
            for wheel, mate in (bridge.wheels, bridge.wheels[::-1]):
                self._mates.setdefault(wheel, []).append(mate)
                self._bridges[wheel].append(bridge)

    def draw(self) -> None:
        for line in self._assembly.lines:
            for wheel in line.row.wheels:
                self._draw_wheel(wheel)
        for bridge in self._plan.bridges:
            self._draw_bridge(bridge)
        for wheel, mesh in self._plan.fixed_mates:
            self._draw_fixed_mate(wheel, mesh)

    def _pen(self, wheel: SectionWheel) -> Pen:
        if wheel.kind == "gear":
            return self._style.gear_pen(wheel.name)
        return self._style.pen(wheel.link)

    def _side_of(self, wheel: SectionWheel, mate: SectionWheel) -> int:
        return self._line_of[wheel].side_towards(self._line_of[mate].centre(mate))

    def _facing(self, wheel: SectionWheel) -> Point:
        line = self._line_of[wheel]
        way = 1
        if wheel in self._mates:
            mate = self._mates[wheel][0]
            offset = self._line_of[mate].centre(mate) - line.centre(wheel)
            way = 1 if (offset / line.along).real >= 0 else -1
        return way * RING_DEPTH * line.along

    def _half(self, wheel: SectionWheel, side: int) -> Half:
        line = self._line_of[wheel]
        return Half(
            centre=line.centre(wheel),
            along=line.along,
            outward=side * line.outward,
            foot=min(line.heights.meeting(line.slot_of[wheel]), default=0),
            radius=line.radius(wheel, side),
            half_length=line.looks.half_length(wheel),
            facing=self._facing(wheel),
        )

    def _draw_wheel(self, wheel: SectionWheel) -> None:
        sketch, pen = self._sketch, self._pen(wheel)
        look = self._assembly.looks[wheel]
        mates = self._mates.get(wheel, [])
        near = self._half(wheel, self._side_of(wheel, mates[0]) if mates else 1)
        halves = sorted((self._half(wheel, side) for side in (1, -1)), key=lambda h: h.tip.imag)
        if look == "arm":
            sketch.draw(pen.line(near.at(near.foot), near.tip))
            line = self._line_of[wheel]
            top = max(line.heights.meeting(line.slot_of[wheel]), default=0)
            if top > near.foot:
                sketch.draw(pen.line(near.at(-near.foot), near.at(-top)))
        elif look == "face on":
            sketch.draw(*wheel_symbols.face_on(pen, near))
        elif look in ("worm", "screw"):
            sketch.draw(*wheel_symbols.threaded(pen, halves))
        elif look == "rack":
            for side in dict.fromkeys(self._side_of(wheel, mate) for mate in mates) or (1,):
                sketch.draw(*wheel_symbols.rack(pen, self._half(wheel, side)))
        elif look == "nut":
            sketch.draw(*wheel_symbols.nut(pen, near, self._line_of[mates[0]].radius(mates[0])))
        else:
            for half in halves:
                sketch.draw(*wheel_symbols.edge_on(pen, self._look_at(wheel, half), half))
        if wheel.kind != "gear":
            return
        if look == "face on":
            spots = [Spot(h.at(3), h.outward) for h in halves]
        elif look in ("worm", "screw", "rack", "nut"):
            depth = near.radius if look in ("worm", "screw") else 1
            spots = [Spot(near.at(-depth), -near.outward)]
            spots += [
                Spot(h.at(11, way * h.half_length), way * h.along)
                for h in halves
                for way in (1, -1)
            ]
        else:
            spots = _spots_beside_webs(halves)
        sketch.label(self._style.gear_label(wheel.name), *spots)

    def _look_at(self, wheel: SectionWheel, half: Half) -> Look:
        """A gear with mates of two kinds shows on each side the teeth of the mesh there."""
        look = self._assembly.looks[wheel]
        if look not in ("bevel", "pulley"):
            return look
        for bridge in self._bridges[wheel]:
            if bridge in self._assembly.joined and half.tip in self._ends(bridge):
                own = self._assembly.looks.look_in(bridge, wheel)
                return own if own in ("bevel", "pulley") else "spur"
        return look

    def _ends(self, bridge: Bridge) -> tuple[Point, Point]:
        """The two tips of a bridge's wheels that are nearest to each other."""
        tips = []
        for wheel, mate in (bridge.wheels, bridge.wheels[::-1]):
            line = self._line_of[wheel]
            look = self._assembly.looks[wheel]
            if line.slot_of[wheel].kind == "end":
                tips.append([line.centre(wheel)])
            elif look in ("arm", "nut"):
                tips.append([line.tip(wheel, self._side_of(wheel, self._mates[wheel][0]))])
            elif look == "rack":
                tips.append([line.tip(wheel, self._side_of(wheel, mate))])
            else:
                shift = self._facing(wheel) if look == "ring" else 0
                tips.append([line.tip(wheel, side) + shift for side in (1, -1)])
        start, end = min(product(*tips), key=lambda pair: abs(pair[0] - pair[1]))
        return start, end

    def _draw_bridge(self, bridge: Bridge) -> None:
        sketch, style = self._sketch, self._style
        start, end = self._ends(bridge)
        line = self._line_of[bridge.wheels[0]]
        middle = (start + end) / 2
        if bridge not in self._assembly.joined:
            middle = self._draw_dashed(bridge, start, end)
        elif bridge.connector:
            self._draw_connector(bridge, start, end)
        elif bridge.mesh and is_spanned(style.train, bridge):
            sketch.draw(*belt(style, bridge.mesh, start, end))
        elif not bridge.mesh and start != end:
            sketch.draw(self._pen(bridge.wheels[0]).line(start, end))
        if bridge.connector:
            spots = [Spot(middle + 12 * way * line.along, way * line.along) for way in (1, -1)]
            sketch.label(style.part_label(bridge.connector.kind, bridge.connector.name), *spots)
        elif bridge.mesh and style.train.meshes[bridge.mesh].selectable:
            sliding_mark(sketch, style, bridge.mesh, middle, line.along)

    def _draw_connector(self, bridge: Bridge, start: Point, end: Point) -> None:
        sketch, style, connector = self._sketch, self._style, bridge.connector
        assert connector is not None
        middle, way = (start + end) / 2, direction(start, end)
        if connector.kind == "variator":
            pen = style.part_pen(connector.kind, connector.name).tagged(part="belt").weighted(1.4)
            sketch.draw(*edges(pen, start - 5 * way, end + 5 * way))
            sketch.draw(*connectors.adjustable(style, connector, middle, 15))
            return
        half = connectors.half_length(connector) * way
        first, second = (self._pen(wheel) for wheel in bridge.wheels)
        sketch.draw(first.line(start, middle - half), second.line(middle + half, end))
        sketch.draw(*connectors.symbol(style, connector, middle, way, connector.links[0]))

    def _draw_dashed(self, bridge: Bridge, start: Point, end: Point) -> Point:
        """Join two wheels that the section has parted. Returns a place on the line for a mark."""
        if bridge.mesh:
            pen = self._style.part_pen("mesh", bridge.mesh)
        elif bridge.connector:
            pen = self._style.part_pen(bridge.connector.kind, bridge.connector.name)
        else:
            pen = self._pen(bridge.wheels[0])
        pen = pen.tagged(part="dashed").weighted(1.1)
        along = self._line_of[bridge.wheels[0]].along
        offset = (end - start) / along
        points = [start, end]
        if abs(offset.real) < 1 and abs(offset.imag) > 2 * _BOW:
            across = (end - start) / abs(end - start) * _BOW / 2
            points[1:1] = [start + across - _BOW * along, end - across - _BOW * along]
        self._sketch.draw(pen.line(*points, dash=_DASHES))
        first, second = points[len(points) // 2 - 1 : len(points) // 2 + 1]
        places = [first + fraction * (second - first) for fraction in (0.5, 0.3, 0.7, 0.15, 0.85)]
        return next((at for at in places if self._is_clear(at - SHIFT_OFFSET * along)), places[0])

    def _is_clear(self, at: Point) -> bool:
        area = grown((at.real, at.imag, at.real, at.imag), SHIFT_REACH - 2)
        boxes = [box for line in self._assembly.lines for box, _ in line.boxes()]
        return not any(overlap(area, box) for box in boxes)

    def _draw_fixed_mate(self, wheel: SectionWheel, mesh: str) -> None:
        """A gear on the frame shows as its teeth and a piece of the housing."""
        style, line = self._style, self._line_of[wheel]
        (gear,) = (name for name in style.train.meshes[mesh].gears if name != wheel.name)
        side = line.side_towards(line.centre(wheel) + UP)
        if wheel in self._mates:
            side = -self._side_of(wheel, self._mates[wheel][0])
        elif line is not self._assembly.lines[0]:
            side = -line.side_towards(self._assembly.lines[0].origin)
        tip, outward = line.tip(wheel, side), side * line.outward
        if self._assembly.looks[wheel] == "ring":
            tip, outward = tip + self._facing(wheel), -outward
        pen = style.gear_pen(gear)
        wall = tip + 14 * outward
        if self._assembly.looks[wheel] == "bevel":
            self._sketch.draw(bevel_teeth(pen, tip, tip + line.along, tip + line.along - outward))
        elif style.train.gears[gear].internal:
            self._sketch.draw(internal_teeth(pen, tip, outward))
        else:
            self._sketch.draw(external_teeth(pen, tip, -outward))
        self._sketch.draw(pen.line(tip + outward, wall), *ground(wall, outward))
        spots = [Spot(wall + 7 * outward, outward), Spot(wall + 13 * line.along, line.along)]
        self._sketch.label(style.gear_label(gear), *spots)
        if style.train.meshes[mesh].selectable:
            sliding_mark(self._sketch, style, mesh, tip, line.along)


def _spots_beside_webs(halves: list[Half]) -> list[Spot]:
    spots = []
    for gap, way, half in product((2, 8), (1, -1), halves):
        heights = [half.radius - 11, (half.radius + half.foot) / 2 + 4]
        spots += [Spot(half.at(height, gap * way), way * half.along) for height in heights]
    spots += [Spot(half.at(half.radius + 5), half.outward) for half in halves]
    return spots
