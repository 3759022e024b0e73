"""The figures of sets with bevel or skew planets, and of the strain-wave gear."""

from math import radians

from gearnet.drawing.canvas.shapes import Point, arc
from gearnet.drawing.schematic.figure import LABEL_HEIGHT, LABEL_MARGIN, BlockPlace, Figure, Room
from gearnet.drawing.schematic.pen import (
    CONTACT_GAP,
    UP,
    WHITE,
    bevel_teeth,
    external_teeth,
    internal_teeth,
)
from gearnet.drawing.schematic.sketch import Sketch, Spot, beside
from gearnet.drawing.schematic.style import Style, width_of
from gearnet.layout.row import RowBlock, Slot

_HUB_LENGTH, _HUB_RADIUS = 6.0, 4.0
_SIDE_GEAR_RADIUS = 36.0
_HIDDEN = (4, 3)


def _gear_of(column: Slot) -> str:
    member = column.inner or column.outer
    assert member is not None and member.gear is not None
    return member.gear


def _planet_mates(style: Style, block: RowBlock) -> dict[Slot, str]:
    """For each column, the planet gear that its side gear meshes with."""
    assert block.stage is not None
    mates: dict[str, str] = {}
    for name in block.stage.meshes:
        first, second = style.train.meshes[name].gears
        mates[first], mates[second] = mates.get(first, second), mates.get(second, first)
    return {column: mates[_gear_of(column)] for column in block.columns}


class BevelStage(Figure):
    """A radial pin that hangs from the cage, with side gears to its left and right.

    The planet gears lie one above another, those of the outermost side gears highest. If some side
    gears are outer members, the carrier goes on to the right from the foot of the pin, under them.
    """

    _LEAST_RADIUS, _RADIUS_STEP = 24.0, 18.0
    _HEADROOM, _LEVEL_STEP = 22.0, 24.0

    def __init__(self, style: Style, block: RowBlock, is_upright: bool) -> None:
        super().__init__(style, block, is_upright)
        assert block.stage is not None
        self._mates = _planet_mates(style, block)
        columns = block.columns
        faces = [(column.inner or column.outer) in block.stage.inner for column in columns]
        count = faces.index(not faces[0]) if len(set(faces)) > 1 else len(columns)
        if not columns[0].inner:
            count = 0
        self._left, self._right = columns[:count], columns[count:]
        distance = dict.fromkeys(block.stage.planet_gears, 0)
        for side in (self._left[::-1], self._right):
            for index, column in enumerate(side):
                distance[self._mates[column]] = max(distance[self._mates[column]], index)
        self._gears = sorted(distance, key=distance.__getitem__)
        self._foot = self._height(self._gears[0]) - 14
        self.below = -self._foot
        self.above = LABEL_HEIGHT / 2
        self.natural_level = _SIDE_GEAR_RADIUS - self._height(self._gears[0])

    def _height(self, gear: str) -> float:
        return -self._HEADROOM - self._LEVEL_STEP * self._gears[::-1].index(gear)

    def _radius(self, gear: str) -> float:
        return self._LEAST_RADIUS + self._RADIUS_STEP * self._gears.index(gear)

    def room(self, column: Slot) -> Room:
        label = width_of(self.style.gear_label(_gear_of(column))) + LABEL_MARGIN - 6
        if self.is_upright:
            label = LABEL_HEIGHT
        radius = self._radius(self._mates[column])
        widest = self._radius(self._gears[-1]) + 8
        if column in self._left:
            inward = radius + (0 if self._right else widest)
            return Room(label, inward if column is self._left[-1] else 0)
        inward = radius + (0 if self._left else widest)
        return Room(inward if column is self._right[0] else 0, label)

    def draw(self, sketch: Sketch, place: BlockPlace) -> None:
        style = self.style
        if self._left:
            pin = place.x[self._left[-1]] + self._radius(self._mates[self._left[-1]])
        else:
            pin = place.x[self._right[0]] - self._radius(self._mates[self._right[0]])
        for column, mate in self._mates.items():
            self._draw_side_gear(sketch, place, column, pin, self._height(mate))
        heights_of_link: dict[str, list[float]] = {}
        for gear in self._gears:
            self._draw_planet_gear(sketch, place, gear, pin)
            heights_of_link.setdefault(style.train.gears[gear].link, []).append(self._height(gear))
        for link, heights in heights_of_link.items():
            start = place.point(pin, min(heights) - _HUB_LENGTH)
            end = place.point(pin, max(heights) + _HUB_LENGTH)
            sketch.draw(
                style.pen(link).tagged(part="hub").weighted(1.5).box(start, end, _HUB_RADIUS)
            )
            spots = [Spot(place.point(pin, 1), UP), *beside(end + 5 * UP, start - 6 * UP)]
            sketch.label(style.link_label(link, True), *spots, names=link)

        carrier = style.pen(self.block.link)
        foot = place.point(pin, self._foot)
        sketch.draw(carrier.tagged(part="pin").line(place.point(pin), foot))
        end_x = pin
        if self.block.right and any(column.outer for column in self._right):
            end_x = place.x[self._right[-1]] + 16
            corner = place.point(end_x, self._foot)
            sketch.draw(carrier.line(foot, corner), carrier.line(corner, place.point(end_x)))
        self._draw_through(sketch, place, pin, end_x)

    def _draw_side_gear(
        self, sketch: Sketch, place: BlockPlace, column: Slot, pin: float, height: float
    ) -> None:
        gear, x = _gear_of(column), place.x[column]
        tip = place.point(x, height)
        sketch.draw(bevel_teeth(self.style.gear_pen(gear), tip, x, pin))
        outward = 1 if x > pin else -1
        if column.inner:
            self._draw_inner_web(sketch, place, column, tip - 0.4 * UP)
        else:
            self._draw_outer_web(sketch, place, column, tip + 0.4 * UP)
        spots = [Spot(tip - depth * UP + 3 * outward, outward) for depth in (14, 22)]
        spots += [Spot(tip + 8 * outward, outward), Spot(place.point(x, 1), UP)]
        sketch.label(self.style.gear_label(gear), *spots)

    def _draw_planet_gear(self, sketch: Sketch, place: BlockPlace, gear: str, pin: float) -> None:
        pen = self.style.gear_pen(gear)
        centre = place.point(pin, self._height(gear))
        reaches = [place.x[c] - pin for c, mate in self._mates.items() if mate == gear]
        for way, columns in ((-1, self._left), (1, self._right)):
            reach = next((abs(r) for r in reaches if r * way > 0), None)
            if reach is None:
                reach = abs(reaches[0]) if reaches else self._radius(gear)
                for column in columns:
                    if self._height(self._mates[column]) > self._height(gear):
                        reach = min(reach, abs(place.x[column] - pin) - 12)
            tip = centre + way * reach
            sketch.draw(pen.line(centre + way * _HUB_RADIUS, tip - way * 1.4 * CONTACT_GAP))
            sketch.draw(bevel_teeth(pen, tip, centre, pin))
        spots = beside(centre + 12 * UP, centre - 12 * UP, gap=_HUB_RADIUS + 1)
        spots.append(Spot(place.point(pin, 1), UP))
        sketch.label(self.style.gear_label(gear), *spots)


class SkewStage(Figure):
    """Planets seen from their ends, each above its side gear, as in a worm differential.

    The gears that join the planets to each other lie behind the page, and are dashed.
    """

    _WORM_RADIUS, _GEAR_RADIUS = 15.0, 30.0
    _DEPTH = 44.0
    """From the cage to the planets' axes."""

    def __init__(self, style: Style, block: RowBlock, is_upright: bool) -> None:
        super().__init__(style, block, is_upright)
        self._mates = _planet_mates(style, block)
        self.below = self._DEPTH + self._GEAR_RADIUS + LABEL_HEIGHT / 2
        self.above = LABEL_HEIGHT / 2
        self.natural_level = self.below + _SIDE_GEAR_RADIUS / 2

    def _gears_beside(self, column: Slot) -> list[str]:
        assert self.block.stage is not None
        gears = self.style.train.gears
        link = gears[self._mates[column]].link
        return [gear for gear in self.block.stage.planet_gears if gears[gear].link == link]

    def room(self, column: Slot) -> Room:
        labels = [self.style.gear_label(gear) for gear in self._gears_beside(column)]
        outside = self._GEAR_RADIUS + width_of(*labels) + LABEL_MARGIN - 6
        inside = self._GEAR_RADIUS - 3
        columns = self.block.columns
        return Room(
            outside if column is columns[0] else inside,
            outside if column is columns[-1] else inside,
        )

    def draw(self, sketch: Sketch, place: BlockPlace) -> None:
        style = self.style
        carrier = style.pen(self.block.link)
        xs = [place.x[column] for column in self.block.columns]
        for column, worm in self._mates.items():
            x = place.x[column]
            outward = -1 if x == xs[0] else 1
            centre = place.point(x, -self._DEPTH)
            tip = centre - (self._WORM_RADIUS + CONTACT_GAP) * UP
            self._draw_inner_web(sketch, place, column, tip)
            sketch.draw(external_teeth(style.gear_pen(_gear_of(column)), tip, UP))
            foot = centre - (self._GEAR_RADIUS + 10) * UP
            sketch.label(style.gear_label(_gear_of(column)), Spot(foot + 3 * outward, outward))
            for index, gear in enumerate(self._gears_beside(column)):
                pen = style.gear_pen(gear).tagged(part="teeth")
                if gear == worm:
                    sketch.draw(pen.line(*self._arc(centre, self._WORM_RADIUS, 90, 450)))
                else:
                    for start in (90, 270):
                        points = self._arc(
                            centre, self._GEAR_RADIUS - CONTACT_GAP, start, start + 180
                        )
                        sketch.draw(pen.weighted(1.3).line(*points, dash=_HIDDEN))
                at = centre + outward * self._GEAR_RADIUS + (LABEL_HEIGHT * index - 8) * UP
                sketch.label(style.gear_label(gear), Spot(at, outward))
            link = style.train.gears[worm].link
            if len(self._gears_beside(column)) > 1:
                for way in (1, -1):
                    radii = self._WORM_RADIUS, self._GEAR_RADIUS - CONTACT_GAP
                    spoke = (centre + way * radius for radius in radii)
                    sketch.draw(style.pen(link).weighted(1.3).line(*spoke))
            sketch.draw(
                carrier.tagged(part="pin").line(place.point(x), centre),
                carrier.tagged(part="pin").circle(centre, 2.5, carrier.colour),
            )
            spots = Spot(place.point(x - 22 * outward, 10), outward), Spot(place.point(x, 1), UP)
            sketch.label(style.link_label(link, True), *spots, names=link)
        sketch.draw(carrier.line(place.point(xs[0]), place.point(xs[-1])))
        self._draw_through(sketch, place, xs[0], xs[-1])

    def _arc(self, centre: Point, radius: float, start: float, end: float) -> list[Point]:
        """Between two angles in degrees, stopping short of the lines that pass there."""
        gap = _HUB_RADIUS / radius
        return arc(centre, radius, radians(start) + gap, radians(end) - gap)


class FlexibleStage(Figure):
    """A strain-wave gear: a roller presses the flexspline into its rings."""

    _ROLLER_RADIUS, _TOOTH_HEIGHT = 6.0, 7.0
    below = 2 * _ROLLER_RADIUS + LABEL_HEIGHT / 2
    above = _TOOTH_HEIGHT + LABEL_HEIGHT / 2
    natural_level = 84.0

    def room(self, column: Slot) -> Room:
        assert self.block.stage is not None
        labels = [self.style.gear_label(gear) for gear in self.block.stage.gears]
        return Room(13, 13, width_of(*labels) + LABEL_MARGIN + 6)

    def draw(self, sketch: Sketch, place: BlockPlace) -> None:
        assert self.block.stage is not None
        style = self.style
        (flexspline,) = self.block.stage.planet_gears
        pen = style.gear_pen(flexspline)
        xs = [place.x[column] for column in self.block.columns]
        for column, x in zip(self.block.columns, xs, strict=True):
            if column.inner:
                roller = place.point(x, -self._ROLLER_RADIUS - 2 * CONTACT_GAP)
                self._draw_inner_web(sketch, place, column, roller - (self._ROLLER_RADIUS - 1) * UP)
                sketch.draw(style.pen(column.inner.link).circle(roller, self._ROLLER_RADIUS, WHITE))
            if column.outer and column.outer.gear:
                tip = place.point(x, self._TOOTH_HEIGHT)
                self._draw_outer_web(sketch, place, column, tip)
                sketch.draw(
                    pen.line(place.point(x), tip - CONTACT_GAP * UP),
                    external_teeth(pen, tip, UP),
                    internal_teeth(style.gear_pen(column.outer.gear), tip, UP),
                )
                sketch.label(style.gear_label(column.outer.gear), *beside(tip + 11 * UP))
        sketch.draw(pen.line(place.point(xs[0] - 6), place.point(xs[-1] + 6)))
        sketch.label(style.gear_label(flexspline), *beside(place.point(xs[-1], -11), gap=9))
        self._draw_through(sketch, place, xs[0] - 6, xs[-1] + 6)
