"""The stick sketch beside a velocity plan: gears as bars at their working pitch radii."""

from gearnet.diagrams.velocity_plan import SharedPoint, VelocityPlan
from gearnet.drawing.canvas.measure import place, text_width
from gearnet.drawing.canvas.shapes import Line, Point, Shape, Text
from gearnet.drawing.palette import FAINT, link_colours
from gearnet.drawing.velocity.columns import Column, axis_height, columns, gear_bar
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

# In pixels.
_ARM_SPACING = 16.0
_TOOTH_GAP = 1.5  # each bar stops this far short of its pitch point, so that mates stay apart
_HALF_FACE = 4.5
_HALF_RIM = 8
_RIM_DEPTH = 7
_HALF_HUB = 7

_UP = -1j
_DOWN = 1j
_CENTRE_LINE_DASH = (10, 3, 2, 3)


class VelocitySketch:
    """The sketch runs from x = 0 rightwards, with the main axis at y = 0.

    The carriers' arms come first, and then a column for each plane of gears.
    """

    def __init__(self, train: Train, plan: VelocityPlan, scale: float) -> None:
        """`scale` is in pixels to the mm."""
        self._train = train
        self._plan = plan
        self._scale = scale
        self._colours = link_colours(train)
        self._columns_of_link: dict[str, list[float]] = {}  # the x of each external gear
        self._name_places: list[tuple[str, Point]] = []

        self.shapes: list[Shape] = []
        self.contact_x: dict[SharedPoint, float] = {}
        """The x of each pitch point and pin."""

        arm_x: dict[str, float] = {}
        for pin in plan.pins:
            _, carrier = pin.links
            arm_x.setdefault(carrier, _ARM_SPACING * len(arm_x))
        x = _ARM_SPACING * len(arm_x) + 14
        for column in columns(train, plan):
            self._draw_column(column, x)
            x += 30 + max(text_width(gear, 11) for gear in column)
        self.right = x

        for pin in plan.pins:
            _, carrier = pin.links
            self._draw_arm(pin, arm_x[carrier])
        self._draw_hubs()
        self._draw_centre_lines()
        self._write_names()

    def _point(self, x: float, height: float) -> Point:
        return complex(x, -height * self._scale)

    def _stroke(self, link: str, points: list[Point], width: float = 2.2) -> None:
        line = Line(points, colour=self._colours[link], width=width, tags={"link": link})
        self.shapes.append(line)

    def _draw_face(self, link: str, at: Point) -> None:
        self._stroke(link, [at - _HALF_FACE, at + _HALF_FACE], 1.8)

    def _draw_ground(self, at: Point, outwards: Point) -> None:
        self._stroke(FRAME, [at - _HALF_RIM, at + _HALF_RIM])
        for step in range(-_HALF_RIM, _HALF_RIM + 1, 4):
            self._stroke(FRAME, [at + step, at + step + 4 + 6 * outwards], 1)

    def _draw_column(self, column: Column, x: float) -> None:
        for gear, pitch_heights in column.items():
            if self._train.gears[gear].internal:
                self._draw_ring(gear, pitch_heights[0], x)
            else:
                self._draw_external_gear(gear, pitch_heights, x)
        for point in self._plan.pitch_points:
            gears = self._train.meshes[point.name].gears
            if all(point.height in column.get(gear, ()) for gear in gears):
                self.contact_x[point] = x

    def _draw_ring(self, gear: str, pitch_height: float, x: float) -> None:
        link = self._train.gears[gear].link
        outwards = _UP if pitch_height > axis_height(self._train, self._plan, gear) else _DOWN
        face = self._point(x, pitch_height) + _TOOTH_GAP * outwards
        back = face + _RIM_DEPTH * outwards
        self._stroke(link, [face - _HALF_RIM, back - _HALF_RIM, back + _HALF_RIM, face + _HALF_RIM])
        self._stroke(link, [face, back])
        self._draw_face(link, face)
        if link == FRAME:
            self._draw_ground(back, outwards)
        self._name_places.append((gear, back + _HALF_RIM + 2 * outwards))

    def _draw_external_gear(self, gear: str, pitch_heights: list[float], x: float) -> None:
        link = self._train.gears[gear].link
        bar = gear_bar(self._train, self._plan, gear, pitch_heights)
        centre = self._point(x, axis_height(self._train, self._plan, gear))
        bottom = self._point(x, bar.low)
        top = self._point(x, bar.high)
        upper_face = top + _TOOTH_GAP * _DOWN
        if bar.low == 0:  # it ends at the main axis, where it has no teeth
            self._stroke(link, [bottom, upper_face])
        else:
            lower_face = bottom + _TOOTH_GAP * _UP
            self._stroke(link, [lower_face, upper_face])
            self._draw_face(link, lower_face)
        self._draw_face(link, upper_face)
        if link == FRAME:
            self._draw_ground(centre, _DOWN)
        self._columns_of_link.setdefault(link, []).append(x)
        self._name_places.append((gear, (top + centre) / 2))

    def _draw_arm(self, pin: SharedPoint, arm_x: float) -> None:
        """A carrier's arm, and its pin as far as the planet's last gear."""
        planet, carrier = pin.links
        pin_end = max(self._columns_of_link.get(planet, [arm_x + 12]))
        hub = self._point(arm_x, self._plan.centres[carrier].height)
        elbow = self._point(arm_x, pin.height)
        self._stroke(carrier, [hub, elbow, self._point(pin_end, pin.height)])
        self.contact_x[pin] = pin_end

    def _draw_hubs(self) -> None:
        """Away from the main axis, a hub joins the gears of each link."""
        for link, xs in self._columns_of_link.items():
            if link == FRAME or self._plan.centres[link].height == 0:
                continue
            height = self._plan.centres[link].height
            left = self._point(min(xs) - _HALF_HUB, height)
            right = self._point(max(xs) + _HALF_HUB, height)
            self._stroke(link, [left, right], 3.2)

    def _draw_centre_lines(self) -> None:
        """A chain line along each fixed axis, behind everything else."""
        fixed_heights = []
        for link, centre in self._plan.centres.items():
            if not self._train.mechanism.orbits(link):
                fixed_heights.append(centre.height)
        for height in dict.fromkeys(fixed_heights):
            ends = [self._point(-12, height), self._point(self.right + 20, height)]
            self.shapes.insert(0, Line(ends, colour=FAINT, width=0.8, dash=_CENTRE_LINE_DASH))

    def _write_names(self) -> None:
        for gear, at in self._name_places:
            link = self._train.gears[gear].link
            colour = self._colours[link]
            labels = []
            for drop in (0, -8, 8, -16, 16):
                beside = at + complex(7, drop)
                labels.append(Text(beside, gear, "start", 11, colour, tags={"link": link}))
            self.shapes.append(place(labels, self.shapes))
