"""One cluster's layers in a given order: the height of every member, and what joins them.

Two members of a link are joined by a tube from the face of one to the face of the other. It is a
hub if one of them is an external gear, and a drum if one is a ring. The tube takes the innermost
band of radii that nothing else passes through. A plate or a rim is widened to meet it, but a gear's
teeth and its bore are never changed. The shortest joins are made first.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from gearnet.algebra.partition import Partition
from gearnet.machine.parts.clearance import EPSILON, Clearances, Footprint, Interval
from gearnet.machine.parts.members import WALL, Layer, Member, Members

_LAYER_GAP = 0.5  # modules
_THINNEST_WALL = 0.5  # modules
_OFF_THE_ROOT = 0.1  # modules between a tube and the root circle beside it


class Zone(NamedTuple):
    """The room that a member, a pin or a tube takes."""

    owner: Member
    footprint: Footprint
    heights: Interval


class Stack:
    """The layers of one cluster, stacked from z = 0 upwards."""

    def __init__(
        self, layers: Sequence[Layer], members: Members, clearances: Clearances, loose: bool
    ) -> None:
        self.layers = tuple(layers)
        self._members = members
        self._clearances = clearances
        self._layers_of: dict[Member, list[int]] = {}
        for index, layer in enumerate(layers):
            for member in layer:
                self._layers_of.setdefault(member, []).append(index)
        module = min(member.module for member in self._layers_of)
        self._gap = max(_LAYER_GAP * module, members.clearance(module))

        self.layer_heights = self._layer_heights()
        self.heights = {member: self._heights(member) for member in self._layers_of}
        self.radii = {member: member.radii for member in self._layers_of}
        """The radii of each member, after it has been widened to meet its tubes."""
        self._on_axis: dict[str, list[Member]] = {}
        for member in self.heights:
            self._on_axis.setdefault(member.axis, []).append(member)
        self._fittings: dict[str, list[Zone]] = {}
        """The pins and tubes on each axis."""
        self.pins = list(self._pins())
        for pin in self.pins:
            self._fittings.setdefault(pin.footprint.axis, []).append(pin)
        self.tubes: list[Zone] = []
        self.pieces: Partition[Member] = Partition()
        """The members that are joined into one part."""
        self.collisions = list(self._collisions())
        """Each plate that touches another member, itself or with its pins."""
        self.unjoined = 0
        """How many joins could not be made."""
        self._join_all(loose)

    @property
    def length(self) -> float:
        """The total length of the gears, pins and tubes. Shorter ones are stiffer."""
        heights = [*self.heights.values(), *(zone.heights for zone in self.pins + self.tubes)]
        return round(sum(each.size for each in heights), 6)

    def _layer_heights(self) -> list[Interval]:
        """A layer is as thick as its widest member. A long gear counts with its share."""
        thicknesses = []
        for layer in self.layers:
            short = [member.width for member in layer if len(self._layers_of[member]) == 1]
            shares = [member.width / len(self._layers_of[member]) for member in layer]
            thicknesses.append(max(short or shares))
        for member, indices in self._layers_of.items():
            spanned = range(indices[0], indices[-1] + 1)
            room = sum(thicknesses[index] + self._gap for index in spanned) - self._gap
            for index in indices:
                thicknesses[index] += max(member.width - room, 0.0) / len(indices)
        heights = []
        floor = 0.0
        for thickness in thicknesses:
            heights.append(Interval(floor, floor + thickness))
            floor += thickness + self._gap
        return heights

    def _heights(self, member: Member) -> Interval:
        indices = self._layers_of[member]
        room = self.layer_heights[indices[0]].including(self.layer_heights[indices[-1]])
        if len(indices) > 1 or room.size - member.width < EPSILON:
            return room
        return Interval(room.middle - member.width / 2, room.middle + member.width / 2)

    def _pins(self) -> Iterator[Zone]:
        """Each pin reaches from its plate through everything that turns on it."""
        for plate in self.heights:
            for axis, radius in plate.pins.items():
                heights = self.heights[plate]
                for member in self._on_axis[axis]:
                    if member.link != plate.link:
                        heights = heights.including(self.heights[member])
                yield Zone(plate, Footprint(axis, Interval(0.0, radius)), heights)

    def tubes_of(self, piece: Sequence[Member]) -> list[Zone]:
        """The tubes that join some members."""
        fittings = self._fittings.get(piece[0].axis, ())
        return [fitting for fitting in fittings if fitting.owner in piece]

    def _zone(self, member: Member) -> Zone:
        footprint = member.footprint._replace(radii=self.radii[member])
        return Zone(member, footprint, self.heights[member])

    def _collisions(self) -> Iterator[tuple[Member, Member]]:
        plates = [self._zone(member) for member in self.heights if not member.is_gear]
        for zone in self.pins + plates:
            for other in self._obstacles([zone.owner]):
                if zone.heights.overlaps(other.heights):
                    if self._clearances.touch(zone.footprint, other.footprint):
                        yield zone.owner, other.owner

    def _join_all(self, loose: bool) -> None:
        shafts: dict[tuple[str, str], list[Member]] = {}
        pinned_axes = {pin.footprint.axis for pin in self.pins}
        for member in sorted(self.heights, key=self.heights.__getitem__):
            if not member.is_rack and (member.axis in pinned_axes or not loose):
                shafts.setdefault((member.link, member.axis), []).append(member)
        self._lone_rings = {own[0] for own in shafts.values() if len(own) == 1 and own[0].is_ring}
        pairs = [pair for own in shafts.values() for pair in combinations(own, 2)]
        pairs.sort(key=lambda pair: self.heights[pair[1]].low - self.heights[pair[0]].high)
        self.unjoined = sum(len(own) - 1 for own in shafts.values())
        for lower, upper in pairs:
            if self.pieces[lower] is not self.pieces[upper] and self._join(lower, upper):
                self.pieces.join((lower, upper))
                self.unjoined -= 1

    def _join(self, lower: Member, upper: Member) -> bool:
        """Join two members by a tube, if there is room for one."""
        heights = Interval(self.heights[lower].high, self.heights[upper].low)
        if heights.size <= 0:
            return False
        ends = lower, upper
        obstacles = self._obstacles(ends)
        for band in self._free_bands(lower, obstacles, heights):
            radii = self._tube_radii(ends, band, heights)
            if radii is not None and all(self._can_widen(end, radii, obstacles) for end in ends):
                tube = Zone(lower, Footprint(lower.axis, radii), heights)
                self.tubes.append(tube)
                self._fittings.setdefault(lower.axis, []).append(tube)
                for end in ends:
                    self.radii[end] = self._widened(end, radii)
                return True
        return False

    def _obstacles(self, ends: Sequence[Member]) -> list[Zone]:
        """Everything nearby but the members at a tube's ends, and their pins and tubes."""
        pieces = {self.pieces[end] for end in ends}
        obstacles = []
        for axis in self._clearances.axes_near(ends[0].axis):
            for fitting in self._fittings.get(axis, ()):
                if self.pieces[fitting.owner] not in pieces:
                    obstacles.append(fitting)
            for member in self._on_axis.get(axis, ()):
                if member not in ends:
                    obstacles.append(self._zone(member))
        return obstacles

    def _free_bands(
        self, member: Member, obstacles: list[Zone], heights: Interval
    ) -> list[Interval]:
        """The bands of radii round a member's axis that are clear at some heights."""
        clearance = self._members.clearance(member.module)
        blocked = []
        for zone in obstacles:
            if not zone.heights.overlaps(heights):
                continue
            blocked += self._clearances.blocked_radii(member.axis, zone.footprint)
            if zone.owner in self._lone_rings and zone.owner.axis == member.axis:
                # Such a ring is held or driven by its rim, so no drum may close round it.
                blocked.append(Interval(zone.footprint.radii.low, math.inf))
        bands = []
        start = 0.0
        for radii in sorted(blocked):
            if radii.low - clearance > start:
                bands.append(Interval(start, radii.low - clearance))
            start = max(start, radii.high + clearance)
        if start < math.inf:
            bands.append(Interval(start, math.inf))
        return bands

    def _tube_radii(
        self, ends: Sequence[Member], band: Interval, heights: Interval
    ) -> Interval | None:
        """The radii of a tube in a free band, if it gets a hold on both of its ends."""
        module = min(end.module for end in ends)
        inner, outer = band
        bores = [end.radii.low for end in ends if end.is_external]
        inner = max(inner, min(bores, default=0.0))
        for end in ends:
            if end.root is not None and end.is_ring:
                inner = max(inner, end.root + _OFF_THE_ROOT * end.module)
            elif end.root is not None:
                outer = min(outer, end.root - _OFF_THE_ROOT * end.module)
        hold = max([inner, *bores])
        widths = [end.radii.high for end in ends if not end.is_external]
        has_ring = any(end.is_ring for end in ends)
        if has_ring:
            # Flush with the wider rim, if that leaves it most of a wall.
            outer = min(outer, max(*widths, hold + (WALL - 1) * module))
        elif heights.size > 2 * self._gap:
            outer = min(outer, hold + WALL * module)
        else:
            outer = min([outer, *widths])
        if outer - hold < _THINNEST_WALL * module:
            return None
        return Interval(inner, outer)

    def _widened(self, member: Member, tube: Interval) -> Interval:
        radii = self.radii[member]
        return radii if member.is_external else radii.including(tube)

    def _can_widen(self, member: Member, tube: Interval, obstacles: list[Zone]) -> bool:
        present = self.radii[member]
        wanted = self._widened(member, tube)
        additions = [Interval(wanted.low, present.low), Interval(present.high, wanted.high)]
        additions = [added for added in additions if added.size > 0]
        if not additions:
            return True
        bands = self._free_bands(member, obstacles, self.heights[member])
        for added in additions:
            if not any(band.low <= added.low and added.high <= band.high for band in bands):
                return False
        return True

    def interlocked(self) -> Iterator[tuple[Member, Member]]:
        """A member from each of two coaxial parts that cannot be slid apart in either direction."""
        for axis, members in self._on_axis.items():
            zones = [*self._fittings.get(axis, ()), *map(self._zone, members)]
            stopped_by = {}
            for lower, upper in permutations(zones, 2):
                pieces = self.pieces[lower.owner], self.pieces[upper.owner]
                if pieces[0] is pieces[1] or lower.heights.high > upper.heights.low + EPSILON:
                    continue
                if (
                    lower.footprint.radii.overlaps(upper.footprint.radii)
                    and not lower.owner.is_rack
                ):
                    stopped_by[pieces] = True
            for first, second in combinations(dict.fromkeys(pair[0] for pair in stopped_by), 2):
                if (first, second) in stopped_by and (second, first) in stopped_by:
                    yield first, second

    def fill_plates(self) -> None:
        """Close the middle of each plate, but for a hole for whatever passes through it.

        That includes the shaft in the bore of any gear on the same axis.
        """
        for plate, radii in self.radii.items():
            if plate.is_gear:
                continue
            hole = 0.0
            for gear in self._on_axis[plate.axis]:
                if gear.is_external and gear.radii.low:
                    hole = max(hole, gear.radii.low + self._members.clearance(plate.module))
            for band in self._free_bands(plate, self._obstacles([plate]), self.heights[plate]):
                if band.low <= radii.low <= band.high:
                    self.radii[plate] = Interval(min(max(hole, band.low), radii.low), radii.high)
