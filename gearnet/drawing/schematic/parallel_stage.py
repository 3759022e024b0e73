"""The figure of a set whose planets turn about axes parallel to the main one.

Each planet axis is a pin at a height of its own. One pin runs through the whole set and joins the
carrier on either side, and each other pin hangs from it by a web. Every plane of gears is a column.
"""

from dataclasses import dataclass, field
from itertools import pairwise

from gearnet.drawing.canvas.shapes import Point
from gearnet.drawing.schematic.belts import belt
from gearnet.drawing.schematic.figure import LABEL_HEIGHT, LABEL_MARGIN, BlockPlace, Figure, Room
from gearnet.drawing.schematic.pen import CONTACT_GAP, UP, external_teeth, internal_teeth
from gearnet.drawing.schematic.sketch import Sketch, Spot, beside
from gearnet.drawing.schematic.style import Style, width_of
from gearnet.drawing.schematic.wheel_symbols import sliding_mark
from gearnet.layout.row import RowBlock, Slot
from gearnet.layout.stages import CentralMember, SetSection
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

_LEAST_PLANET, _LARGEST_PLANET = 23.0, 62.0
"""Radii. The least leaves room for a label between the pin and the teeth."""

_HUB_LENGTH, _HUB_RADIUS = 8.0, 4.0
_PIN_OVERHANG = 13.0
_BELT_LENGTH = 24.0


def pitch_size(train: Train, gear: str) -> float:
    """A gear's pitch diameter, taking the module as 1 if none is given."""
    part = train.gears[gear]
    return float((part.teeth or 1) * (part.module or 1))


def stage_size(train: Train, stage: SetSection) -> float:
    """About the outer diameter of a set, in the units of `pitch_size`."""
    planets = [pitch_size(train, gear) for gear in stage.planet_gears]
    sizes = [pitch_size(train, m.gear) for m in stage.outer if m.gear]
    sizes += [pitch_size(train, m.gear) + 2 * min(planets) for m in stage.inner if m.gear]
    return max(sizes + planets)


@dataclass
class _PlaneColumn:
    """The gears in one plane. A plane with only planets has no column."""

    column: Slot | None
    gears: dict[str, str] = field(default_factory=dict)
    """The planet gear on each pin."""
    meshes: list[str] = field(default_factory=list)


class ParallelStage(Figure):
    def __init__(
        self, style: Style, block: RowBlock, is_upright: bool, outer_radius: float
    ) -> None:
        super().__init__(style, block, is_upright)
        assert block.stage is not None
        self._train = train = style.train
        self._stage = stage = block.stage
        self._scale = outer_radius / stage_size(train, stage)
        self._pin_of = {gear: train.mechanism.axes.of_gear[gear] for gear in stage.planet_gears}
        self._mate_of: dict[str, str] = {}
        """The planet gear that each central gear meshes with."""
        self._mesh_of: dict[str, str] = {}
        self._between_planets = []
        for name in stage.meshes:
            gear, mate = sorted(train.meshes[name].gears, key=lambda g: g in self._pin_of)
            if gear in self._pin_of:
                self._between_planets.append(name)
            else:
                self._mate_of.setdefault(gear, mate)
                self._mesh_of.setdefault(gear, name)
        self._pins = self._pins_outwards()
        self._share_pins()
        self._planes = self._find_planes()
        self._main_pin = min(reversed(self._pins), key=self._members_in_the_way)
        self._radius = {gear: self._natural_radius(gear) for gear in stage.planet_gears}
        self._height = self._pin_heights()
        self._measure()

    def _pins_of(self, members: tuple[CentralMember, ...]) -> list[str]:
        return [self._pin_of[self._mate_of[member.gear]] for member in members if member.gear]

    def _pins_outwards(self) -> list[str]:
        with_suns, with_rings = self._pins_of(self._stage.inner), self._pins_of(self._stage.outer)
        pins = dict.fromkeys(self._pin_of.values())
        return sorted(pins, key=lambda pin: (pin in with_rings) - (pin in with_suns))

    def _share_pins(self) -> None:
        """Planets that stand side by side round one mate are shown on one pin, plane by plane."""
        import networkx as nx

        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from(self._pins)
        for name in self._between_planets:
            graph.add_edge(*(self._pin_of[gear] for gear in self._train.meshes[name].gears))
        shown_on = {}
        for layer in nx.bfs_layers(graph, self._pins[0]):
            pins = [pin for pin in self._pins if pin in layer]
            is_one = not graph.subgraph(pins).number_of_edges()
            shown_on.update({pin: pins[0] if is_one else pin for pin in pins})
        self._pin_of = {gear: shown_on.get(pin, pin) for gear, pin in self._pin_of.items()}
        self._pins = list(dict.fromkeys([*shown_on.values(), *self._pin_of.values()]))

    def _pin_of_link(self, link: str) -> str:
        gears = self._train.gears
        return next(pin for gear, pin in self._pin_of.items() if gears[gear].link == link)

    def _members_in_the_way(self, pin: str) -> int:
        """How many suns and rings a pin would cross if it ran through the whole set."""
        rank = self._pins.index
        suns = sum(rank(other) > rank(pin) for other in self._pins_of(self._stage.inner))
        return suns + sum(rank(other) < rank(pin) for other in self._pins_of(self._stage.outer))

    def _find_planes(self) -> list[_PlaneColumn]:
        planes = []
        for column in self.block.columns:
            planes.append(_PlaneColumn(column))
            for member in (column.inner, column.outer):
                if member and member.gear:
                    mate = self._mate_of[member.gear]
                    planes[-1].gears[self._pin_of[mate]] = mate
        for name in self._between_planets:
            gears = self._train.meshes[name].gears
            plane = self._plane_for(planes, *sorted(gears, key=self._rank))
            plane.gears.update({self._pin_of[gear]: gear for gear in gears})
            plane.meshes.append(name)
        for gear, pin in self._pin_of.items():
            if not any(plane.gears.get(pin) == gear for plane in planes):
                planes.append(_PlaneColumn(None, {pin: gear}))
        return planes

    def _rank(self, gear: str) -> int:
        return self._pins.index(self._pin_of[gear])

    def _plane_for(self, planes: list[_PlaneColumn], lower: str, upper: str) -> _PlaneColumn:
        """The plane of a mesh between planets: one that has either gear and room for the other."""
        for gear, other in ((lower, upper), (upper, lower)):
            for plane in planes:
                if gear not in plane.gears.values():
                    continue
                if other in plane.gears.values():
                    return plane
                column = plane.column
                member = column and (column.outer if gear == lower else column.inner)
                if not member and self._pin_of[other] not in plane.gears:
                    return plane
        pin = self._pin_of[lower]
        last = max((i for i, plane in enumerate(planes) if pin in plane.gears), default=0)
        planes.insert(last + 1, _PlaneColumn(None))
        return planes[last + 1]

    def _natural_radius(self, gear: str) -> float:
        radius = self._scale * pitch_size(self._train, gear)
        return min(max(radius, _LEAST_PLANET), _LARGEST_PLANET)

    def _clearance(self, mesh: str) -> float:
        return _BELT_LENGTH if KINDS[self._train.meshes[mesh].kind].wrapped else 0

    def _pin_heights(self) -> dict[str, float]:
        """Space the pins, and size the gears so that those that mesh touch."""
        radius = self._radius
        pairs = {}
        for name in self._between_planets:
            pairs[name] = sorted(self._train.meshes[name].gears, key=self._rank)
        heights = {self._pins[0]: 0.0}
        for lower_pin, pin in pairwise(self._pins):
            distances = []
            for name, (lower, upper) in pairs.items():
                if (self._pin_of[lower], self._pin_of[upper]) == (lower_pin, pin):
                    distances.append(radius[lower] + radius[upper] + self._clearance(name))
            heights[pin] = heights[lower_pin] + max(distances, default=3 * _LEAST_PLANET)
        for gear, pin in self._pin_of.items():
            if pin != self._main_pin:
                radius[gear] = min(radius[gear], abs(heights[pin] - heights[self._main_pin]) - 12)
        settled: set[str] = set()
        for name, (lower, upper) in sorted(pairs.items(), key=lambda p: self._rank(p[1][0])):
            distance = heights[self._pin_of[upper]] - heights[self._pin_of[lower]]
            given, derived = (upper, lower) if upper in settled else (lower, upper)
            radius[derived] = max(distance - self._clearance(name) - radius[given], _HUB_LENGTH)
            settled.update((lower, upper))
        return {pin: height - heights[self._main_pin] for pin, height in heights.items()}

    def _measure(self) -> None:
        stage = self._stage
        for gear, pin in self._pin_of.items():
            self.above = max(self.above, self._height[pin] + self._radius[gear])
            self.below = max(self.below, self._inner_radius(gear) - self._height[pin])
        levels = []
        for member in stage.inner:
            if member.gear:
                depth = -self._tip_height(member.gear, -1)
                self.below = max(self.below, depth + LABEL_HEIGHT / 2)
                levels.append(self._scale * pitch_size(self._train, member.gear) + depth)
        for member in stage.outer:
            if member.gear:
                height = self._tip_height(member.gear, 1)
                self.above = max(self.above, height + LABEL_HEIGHT / 2)
                if not levels:
                    levels.append(self._scale * pitch_size(self._train, member.gear) - height)
        self.natural_level = levels[0] if levels else 0
        true_radii = {gear: self._scale * pitch_size(self._train, gear) for gear in self._radius}
        self.is_to_scale = self._radius == true_radii and not self._between_planets

    def _is_disc(self, gear: str) -> bool:
        """Whether a gear goes round the main axis, as a cycloidal disc does. Half of it shows."""
        mates = [central for central, mate in self._mate_of.items() if mate == gear]
        for central in mates:
            kind = KINDS[self._train.meshes[self._mesh_of[central]].kind]
            if not (kind.eccentric and self._train.gears[central].internal):
                return False
        return bool(mates) and not self._between_planets

    def _inner_radius(self, gear: str) -> float:
        return LABEL_HEIGHT if self._is_disc(gear) else self._radius[gear]

    def _tip_height(self, central: str, side: int) -> float:
        mate = self._mate_of[central]
        reach = self._radius[mate] + self._clearance(self._mesh_of[central])
        return self._height[self._pin_of[mate]] + side * reach

    def _plane_width(self, plane: _PlaneColumn) -> float:
        gears = list(plane.gears.values())
        labels = [self.style.gear_label(gear) for gear in gears]
        labels += [self.style.link_label(self._train.gears[gear].link, True) for gear in gears]
        for member in (plane.column.inner, plane.column.outer) if plane.column else ():
            if member and member.gear:
                labels.append(self.style.gear_label(member.gear))
        return width_of(*labels) + LABEL_MARGIN

    def room(self, column: Slot) -> Room:
        index = next(i for i, plane in enumerate(self._planes) if plane.column is column)
        widths = [self._plane_width(self._planes[index])]
        for plane in self._planes[index + 1 :]:
            if plane.column:
                break
            widths.append(self._plane_width(plane))
        reach = _PIN_OVERHANG + (4 if len(self._pins) > 1 else 0)
        return Room(reach, sum(widths[:-1]) + reach, sum(widths))

    def draw(self, sketch: Sketch, place: BlockPlace) -> None:
        xs: list[float] = []
        for index, plane in enumerate(self._planes):
            if plane.column:
                xs.append(place.x[plane.column])
            else:
                xs.append(xs[-1] + self._plane_width(self._planes[index - 1]))
        places_of_link: dict[str, list[float]] = {}
        for x, plane in zip(xs, self._planes, strict=True):
            for gear in plane.gears.values():
                places_of_link.setdefault(self._train.gears[gear].link, []).append(x)
            if plane.column:
                self._draw_members(sketch, place, plane.column)
                if plane.column.inner and not plane.column.inner.gear:
                    places_of_link.setdefault(plane.column.inner.link, []).append(x)
            for name in plane.meshes:
                self._draw_planet_mesh(sketch, place, x, name)
        for gear in self._stage.planet_gears:
            own = [i for i, plane in enumerate(self._planes) if gear in plane.gears.values()]
            self._draw_planet_gear(sketch, place, gear, {index: xs[index] for index in own})
        self._draw_pins(sketch, place, places_of_link, xs)

    def _draw_members(self, sketch: Sketch, place: BlockPlace, column: Slot) -> None:
        x = place.x[column]
        for member, side in ((column.inner, -1), (column.outer, 1)):
            if member is None:
                continue
            if member.gear is None:
                pin = self._pin_of_link(member.link)
                tap = place.point(x, self._height[pin] - _HUB_RADIUS + CONTACT_GAP)
                self._draw_inner_web(sketch, place, column, tap)
                continue
            pen = self.style.gear_pen(member.gear)
            tip = place.point(x, self._tip_height(member.gear, side))
            mate = self._mate_of[member.gear]
            if side < 0:
                self._draw_inner_web(sketch, place, column, tip)
                sketch.draw(external_teeth(pen, tip, UP))
            else:
                self._draw_outer_web(sketch, place, column, tip)
                is_long = sum(mate in plane.gears.values() for plane in self._planes) > 1
                sketch.draw(internal_teeth(pen, tip, UP, has_lips=not is_long))
            spots = beside(tip + side * 11 * UP, tip + side * 20 * UP)
            sketch.label(self.style.gear_label(member.gear), *spots)
            centre = place.point(x, self._height[self._pin_of[mate]])
            self._draw_mesh(
                sketch, self._mesh_of[member.gear], tip, centre + side * self._radius[mate] * UP
            )

    def _draw_planet_mesh(self, sketch: Sketch, place: BlockPlace, x: float, mesh: str) -> None:
        lower, upper = sorted(self._train.meshes[mesh].gears, key=self._rank)
        start = place.point(x, self._height[self._pin_of[lower]] + self._radius[lower])
        end = place.point(x, self._height[self._pin_of[upper]] - self._radius[upper])
        self._draw_mesh(sketch, mesh, start, end)

    def _draw_mesh(self, sketch: Sketch, mesh: str, start: Point, end: Point) -> None:
        if self._clearance(mesh):
            sketch.draw(*belt(self.style, mesh, start, end))
        if self._train.meshes[mesh].selectable:
            sliding_mark(sketch, self.style, mesh, (start + end) / 2, 1)

    def _draw_planet_gear(
        self, sketch: Sketch, place: BlockPlace, gear: str, xs: dict[int, float]
    ) -> None:
        """A gear that lies in neighbouring planes is one long gear."""
        pen = self.style.gear_pen(gear)
        height, radius = self._height[self._pin_of[gear]], self._radius[gear]
        for side in (1,) if self._is_disc(gear) else (1, -1):
            for index, x in xs.items():
                tip = place.point(x, height + side * radius)
                end = tip - side * CONTACT_GAP * UP
                sketch.draw(pen.line(place.point(x, height + side * _HUB_RADIUS), end))
                if self._train.gears[gear].internal:
                    sketch.draw(internal_teeth(pen, tip, -side * UP))
                else:
                    sketch.draw(external_teeth(pen, tip, side * UP))
                if index + 1 in xs:
                    sketch.draw(pen.tagged(part="teeth").line(end, end + xs[index + 1] - x))
        points = [place.point(x, height + radius / 2 + 1) for x in xs.values()]
        sketch.label(self.style.gear_label(gear), *beside(*points))

    def _draw_pins(
        self,
        sketch: Sketch,
        place: BlockPlace,
        places_of_link: dict[str, list[float]],
        xs: list[float],
    ) -> None:
        style = self.style
        carrier = style.pen(self.block.link)
        extents: dict[str, list[float]] = {pin: [] for pin in self._pins}
        for link, own in places_of_link.items():
            pin = self._pin_of_link(link)
            extents[pin] += own
            start, end = (place.point(x, self._height[pin]) for x in (min(own), max(own)))
            hub = style.pen(link).tagged(part="hub").weighted(1.5)
            sketch.draw(hub.box(start - _HUB_LENGTH, end + _HUB_LENGTH, _HUB_RADIUS * UP))
            spots = beside(*(place.point(x, self._height[pin] - 13) for x in own))
            sketch.label(style.link_label(link, True), *spots, Spot(end + 12, 1), names=link)

        first, last = min(extents[self._main_pin]), max(extents[self._main_pin])
        first, last = first - _PIN_OVERHANG, last + _PIN_OVERHANG
        for pin in self._pins:
            if pin == self._main_pin:
                continue
            start, end = min(extents[pin]) - _PIN_OVERHANG, max(extents[pin]) + _PIN_OVERHANG
            height = self._height[pin]
            goes_right = min(extents[pin]) > xs[0] or not self.block.left
            goes_right = goes_right and max(extents[pin]) == xs[-1]
            web = end + 4 if goes_right else xs[0] - _PIN_OVERHANG - 4
            post = self.block.right if goes_right else self.block.left
            if post and place.passes(post, height):
                ends = (start, place.x[post]) if goes_right else (place.x[post], end)
                sketch.draw(
                    carrier.tagged(part="pin").line(*(place.point(x, height) for x in ends))
                )
                continue
            start, end = min(start, web), max(end, web)
            sketch.draw(
                carrier.tagged(part="pin").line(
                    place.point(start, height), place.point(end, height)
                ),
                carrier.line(place.point(web, height), place.point(web)),
            )
            first, last = min(first, web), max(last, web)
        sketch.draw(carrier.tagged(part="pin").line(place.point(first), place.point(last)))
        self._draw_through(sketch, place, first, last)
