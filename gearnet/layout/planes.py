"""The planes of gears on parallel axes, and their order from left to right.

Gears that mesh lie in one plane, so every axis must meet the planes in the same order. The order
starts as that in which power reaches the planes. Then one plane at a time is moved, as long as that
makes the shafts shorter, frees the ports, or brings two loose gears together at a synchroniser.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from gearnet.layout.sections import Bridge, Section, SectionWheel
from gearnet.layout.stages import SetSection
from gearnet.layout.wiring import Side

Part = SectionWheel | SetSection
Plane = tuple[Part, ...]

_EFFORT = 40_000
"""How many parts may be looked at in comparing orders: about a tenth of a second."""

_SYNCHRONISER = 0.6
_AGAINST_THE_FLOW = 0.04
_AXIS_LENGTH = 0.05
_CLUTCH_REACH = 0.2
_BURIED_BEVEL = 1.5
"""Costs, counted in the parts that a shaft must pass without holding them."""


def find_planes(sections: Sequence[Section], bridges: Sequence[Bridge]) -> list[Plane]:
    """The planes that some bridges make. A plane holds at most one wheel of each axis."""
    plane_of: dict[Part, Plane] = {}
    for section in sections:
        parts: list[Part] = [*section.wheels, *section.stages]
        for part in parts:
            plane_of[part] = (part,)
    for bridge in bridges:
        first, second = (plane_of[wheel] for wheel in bridge.wheels)
        if {part.axis for part in first}.isdisjoint(part.axis for part in second):
            plane_of.update(dict.fromkeys(first + second, first + second))
    return list(dict.fromkeys(plane_of.values()))


class PlaneOrder:
    """Judges and improves an order of planes."""

    def __init__(
        self,
        sections: Sequence[Section],
        ends: Mapping[str, Side | None],
        overhung: Collection[SectionWheel],
        earlier: Mapping[Part, set[Part]],
        flow: Mapping[Part, float],
    ) -> None:
        self._sections = [s for s in sections if s.wheels and len(s.wheels + s.stages) > 1]
        self._ends = ends
        self._overhung = overhung
        self._earlier = earlier
        self._flow = flow
        """For each part, how many axes the power has passed when it gets there."""
        self._shaft_of: dict[str, str] = {}
        """The shaft of each loose gear."""
        self._links: dict[Part, list[str]] = {}
        for section in self._sections:
            self._find_loose_gears(section)
            for wheel in section.wheels:
                self._links[wheel] = [self._shaft_of.get(wheel.link, wheel.link)]
            for stage in section.stages:
                members = stage.inner + stage.outer
                self._links[stage] = [stage.through, *(member.link for member in members)]

    def _find_loose_gears(self, section: Section) -> None:
        wheel_links = [wheel.link for wheel in section.wheels]
        clutched = [link for connector in section.connectors for link in connector.links]
        staged = {stage.through for stage in section.stages}
        staged.update(m.link for stage in section.stages for m in stage.inner + stage.outer)
        for connector in section.connectors:
            for gear, shaft in (connector.links, connector.links[::-1]):
                is_alone = wheel_links.count(gear) == 1 and clutched.count(gear) == 1
                is_free = gear not in self._ends and gear not in staged
                if is_alone and is_free and shaft not in self._shaft_of:
                    self._shaft_of[gear] = shaft

    def improved(self, planes: list[Plane]) -> list[Plane]:
        planes = self._obeying_hints(planes)
        size = sum(len(plane) for plane in planes)
        trials = _EFFORT // max(size, 1)
        least = self._cost(planes)
        has_improved = bool(self._sections)
        while has_improved:
            has_improved = False
            for plane in list(planes):
                others = [other for other in planes if other is not plane]
                for place in range(len(planes)):
                    trials -= 1
                    if trials < 0:
                        return planes
                    order = [*others[:place], plane, *others[place:]]
                    cost = self._cost(order)
                    if cost < least - 1e-9 and self._obeying_hints(order) == order:
                        planes, least, has_improved = order, cost, True
        return planes

    def _obeying_hints(self, planes: list[Plane]) -> list[Plane]:
        """The nearest order that the hints allow. Of hints that contradict, the earlier wins."""
        if not self._earlier:
            return planes
        waiting = list(planes)
        ordered = []
        while waiting:
            parts = {part for plane in waiting for part in plane}
            ready = waiting[0]
            for plane in waiting:
                if all(parts.isdisjoint(self._earlier.get(part, ())) for part in plane):
                    ready = plane
                    break
            waiting.remove(ready)
            ordered.append(ready)
        return ordered

    def _cost(self, planes: list[Plane]) -> float:
        planes_on: dict[str, dict[Part, int]] = {section.axis: {} for section in self._sections}
        cost = 0.0
        for index, plane in enumerate(planes):
            cost -= _AGAINST_THE_FLOW * index * self._flow[plane[0]]
            for part in plane:
                if part.axis in planes_on:
                    planes_on[part.axis][part] = index
        for section in self._sections:
            plane_of = planes_on[section.axis]
            cost += self._cost_on_axis(section, list(plane_of))
            cost += _AXIS_LENGTH * (max(plane_of.values()) - min(plane_of.values()))
            cost -= _SYNCHRONISER * self._synchronisers(plane_of)
        return cost

    def _cost_on_axis(self, section: Section, parts: list[Part]) -> float:
        places: dict[str, list[int]] = {}
        for place, part in enumerate(parts):
            for link in self._links[part]:
                places.setdefault(link, []).append(place)
        cost = 0.0
        port_sides = set()
        for link, own in places.items():
            side = self._ends.get(link)
            port_sides.add(side)
            first = 0 if side == "left" else own[0]
            last = len(parts) - 1 if side == "right" else own[-1]
            cost += last - first + 1 - len(own)
        for connector in section.connectors:
            one, other = (places.get(link) for link in connector.links)
            if one and other:
                cost += _CLUTCH_REACH * max(0, one[0] - other[-1], other[0] - one[-1])
        for place, part in enumerate(parts):
            if part in self._overhung:
                from_left = len(parts) if "left" in port_sides else place
                from_right = len(parts) if "right" in port_sides else len(parts) - 1 - place
                cost += _BURIED_BEVEL * min(from_left, from_right)
        return cost

    def _synchronisers(self, plane_of: Mapping[Part, int]) -> float:
        """How many pairs of loose gears share one. A pair with planes between counts for less."""
        count = 0.0
        is_taken = False
        for left, right in pairwise(plane_of):
            shafts = {
                self._shaft_of.get(p.link) if isinstance(p, SectionWheel) else None
                for p in (left, right)
            }
            is_taken = not is_taken and len(shafts) == 1 and None not in shafts
            if is_taken:
                count += 1 / (plane_of[right] - plane_of[left])
        return count
