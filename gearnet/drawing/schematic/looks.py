"""Which symbol stands for each wheel, and how large it would like to be."""

from collections.abc import Iterator
from typing import Literal

from gearnet.layout.plan import LayoutPlan
from gearnet.layout.row import Row
from gearnet.layout.sections import Bridge, SectionWheel
from gearnet.model.kinds import KINDS
from gearnet.train.train import Train

Look = Literal[
    "spur", "pulley", "bevel", "ring", "face on", "worm", "rack", "screw", "nut", "cone", "arm"
]
"""A wheel that is "face on" is a circle, since its axis is really turned into the page. A "cone"
is a variator's pulley. An "arm" is a plain web on one side of the axis."""

RING_DEPTH = 18.0
"""How far the teeth of a ring gear stand out from its web."""
RING_RIM = 8.0

_PIXELS_PER_TOOTH = 1.8
_LARGEST_RADIUS = 110.0
_FIXED_RADII: dict[Look, float] = {
    "worm": 11,
    "rack": 8,
    "screw": 6,
    "nut": 26,
    "cone": 34,
    "arm": 0,
}
_FACE_ON_RADII = 26.0, 56.0


def _hollow_wheels(row: Row) -> Iterator[SectionWheel]:
    for slot in row.slots:
        passing = [span for span in row.spans if span.start <= slot.index <= span.end]
        if slot.wheel and len(passing) > 1:
            yield slot.wheel


class Looks:
    """The looks of the wheels of one train."""

    def __init__(self, train: Train, plan: LayoutPlan) -> None:
        self._train = train
        self._looks: dict[SectionWheel, Look] = {}
        self._hollow = {wheel for row in plan.rows for wheel in _hollow_wheels(row)}
        self._meshes_with: dict[SectionWheel, list[SectionWheel]] = {}
        for bridge in plan.bridges:
            for wheel, mate in (bridge.wheels, bridge.wheels[::-1]):
                self._meshes_with.setdefault(wheel, []).append(mate)
                if self._looks.get(wheel, "spur") in ("spur", "pulley"):
                    self._looks[wheel] = self.look_in(bridge, wheel)
        self.sliding: set[SectionWheel] = set()
        """The wheels of selectable meshes."""
        for bridge in plan.bridges:
            if bridge.mesh and train.meshes[bridge.mesh].selectable:
                self.sliding.update(bridge.wheels)
        self._scale = self._scales()

    def __getitem__(self, wheel: SectionWheel) -> Look:
        if wheel in self._looks:
            return self._looks[wheel]
        gear = self._train.gears[wheel.name]
        if gear.teeth is None:
            return "rack"
        return "ring" if gear.internal else "spur"

    def look_in(self, bridge: Bridge, wheel: SectionWheel) -> Look:
        """The look that one of its bridges gives a wheel. A circle would hide a shaft inside."""
        turned: Look = "spur" if wheel in self._hollow else "face on"
        if bridge.mesh is None:
            return "cone" if bridge.connector and bridge.connector.kind == "variator" else "arm"
        kind = KINDS[self._train.meshes[bridge.mesh].kind]
        slides = self._train.gears[wheel.name].teeth is None
        if kind.threaded:
            return "nut" if slides else "screw"
        if kind.linear:
            return "rack" if slides else turned
        if kind.conical:
            return "bevel"
        if kind.skew:
            smaller = min(bridge.wheels, key=self.teeth)
            return "worm" if wheel == smaller else turned
        if kind.wrapped:
            return "pulley"
        return "ring" if self._train.gears[wheel.name].internal else "spur"

    def teeth(self, wheel: SectionWheel) -> int:
        return (self._train.gears[wheel.name].teeth or 1) if wheel.kind == "gear" else 1

    def _scales(self) -> dict[SectionWheel, float]:
        """Pixels for each tooth. Gears that mesh share a scale, which keeps the largest in size."""
        import networkx as nx

        scales = {}
        graph: nx.Graph[SectionWheel] = nx.Graph()
        graph.add_edges_from((w, mate) for w, mates in self._meshes_with.items() for mate in mates)
        for wheels in nx.connected_components(graph):
            most = max(self.teeth(wheel) for wheel in wheels)
            scales.update(dict.fromkeys(wheels, min(_PIXELS_PER_TOOTH, _LARGEST_RADIUS / most)))
        return scales

    def radius(self, wheel: SectionWheel) -> float:
        """The radius that a wheel has if nothing is in its way."""
        look = self[wheel]
        if look in _FIXED_RADII:
            return _FIXED_RADII[look]
        radius = self.teeth(wheel) * self._scale.get(wheel, _PIXELS_PER_TOOTH)
        least, most = _FACE_ON_RADII if look == "face on" else (0, _LARGEST_RADIUS)
        return min(max(radius, least), most)

    def half_length(self, wheel: SectionWheel) -> float:
        """How far its symbol reaches along the axis."""
        look = self[wheel]
        if look == "face on":
            return self.radius(wheel)
        lengths: dict[Look, float] = {"worm": 20, "rack": 36, "screw": 36, "nut": 13, "cone": 11}
        return lengths.get(look, 8)

    def half_room(self, wheel: SectionWheel) -> float:
        """The same, with the room that keeps its neighbours clear of its mate."""
        if self[wheel] == "ring":
            return RING_DEPTH + 10
        lengths = [self.half_length(other) for other in (wheel, *self._meshes_with.get(wheel, ()))]
        mates = [self[mate] for mate in self._meshes_with.get(wheel, ())]
        is_slide = "rack" in mates or "nut" in mates
        return max(lengths) + (32 if is_slide else 0)
