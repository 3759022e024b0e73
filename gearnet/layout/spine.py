"""The spine: a line from left to right that turns an embedding into a half section.

An embedding says what lies next to what, but not what lies along the axis. So a line is threaded
through it, from the left end of the rim to the right. It runs along every planet pin, with the
suns on its inner side and the rings on its outer side, and across every wheel. Where it must pass
a shaft, it cuts it. Pull that line straight, and the drawing appears: each cut is a web, each piece
of shaft on the inner side is a hollow shaft, and each piece on the outer side is a drum.

Any such line gives a drawing with no crossing, and one always exists. The best has the fewest
cuts. A beam search chooses the order of the stops, and the cheapest route leads to each.

A shaft that joins a sun to a ring must be cut somewhere, so that cut should cost nothing. The price
of a cut is therefore 1, plus the change in the number of cuts that the shaft still needs.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from gearnet.layout.planar import Dart, Vertex, following
from gearnet.layout.plane_map import INNER, OUTER, Corner, PlaneMap, Route
from gearnet.layout.sections import SectionWheel
from gearnet.layout.stages import SetSection
from gearnet.layout.wiring import OUTSIDE, Embedding, Wiring

_NEARNESS = 0.1
"""Added to each cut, so that of two routes that are equally good the shorter wins."""

_OUT_OF_ORDER = 0.05
"""Added for a stop that comes before one that the file lists earlier. It only breaks ties."""

_DETOUR = 2.5
"""Routes that cost this much more than the best are not worth following."""


@dataclass(frozen=True, eq=False)
class SpineStop:
    """A vertex on the spine. A "bare" one is a shaft that nothing else would give a place."""

    kind: Literal["stage", "wheel", "crossing", "bare", "web", "end"]
    vertex: Vertex
    part: SetSection | SectionWheel | None = None
    link: str = ""
    ways_in: tuple[Dart, ...] = ()
    """The darts by which the spine may enter a stage or a crossing. It leaves by the opposite."""


@dataclass(frozen=True)
class Spine:
    """A spine, or the first part of one."""

    map: PlaneMap
    stops: tuple[SpineStop, ...]
    waiting: tuple[SpineStop, ...]
    tip: Dart
    """The dart by which it has entered a shaft, or else the corner where it goes on."""
    cost: float = 0


class _Extension(NamedTuple):
    """A way to lengthen a spine as far as one more stop."""

    cost: float
    spine: Spine
    stop: SpineStop
    corners: tuple[Corner, ...]
    way_in: Dart | None


def spines(
    wiring: Wiring,
    embedding: Embedding,
    earlier: Mapping[SetSection | SectionWheel, set[SetSection | SectionWheel]],
    width: int,
) -> list[Spine]:
    """Up to `width` good spines, on which each part comes after those that are `earlier`."""
    plane = embedding.map.copy()
    _mark_sides(plane, wiring)
    stops = [
        SpineStop("stage", plane.at[left], stage, ways_in=(left,))
        for stage, (left, _) in embedding.pins.items()
    ]
    stops += _wheel_stops(plane, wiring)
    for vertex in embedding.crossings:
        stops.append(SpineStop("crossing", vertex, ways_in=tuple(plane.around[vertex])))
    stops += _bare_shafts(plane, wiring)
    start, end = wiring.spokes[1], wiring.spokes[-2]

    finished = []
    steps = _steps(Spine(plane, (), tuple(stops), start), earlier, end)
    while steps:
        steps.sort(key=lambda step: step.cost)
        next_steps: list[_Extension] = []
        followed = 0
        for step in steps:
            spine = _taken(step)
            if step.stop.kind == "end":
                finished.append(spine)
                followed += 1
            elif further := _steps(spine, earlier, end):
                next_steps += further
                followed += 1
            if followed == width:
                break
        steps = next_steps
    return finished


def _mark_sides(plane: PlaneMap, wiring: Wiring) -> None:
    for dart in wiring.members:
        plane.side[dart + 1] = OUTER if wiring.is_outer_member(dart) else INNER
    for dart, leaving in wiring.exits.items():
        plane.side[dart + 1] = OUTER if leaving.side == "side" else INNER


def _wheel_stops(plane: PlaneMap, wiring: Wiring) -> Iterator[SpineStop]:
    """Put a vertex on the edge of each wheel, in the order of the rim."""
    for dart in wiring.exits_in_order(plane):
        leaving = wiring.exits[dart]
        if leaving.wheel and leaving.side == "side":
            inward = plane.new_edge()
            shaft = plane.at[dart + 1]
            plane.set_darts(shaft, [inward + 1, *following(plane.around[shaft], dart + 1)])
            plane.side[inward + 1] = INNER
            vertex = plane.new_vertex([dart + 1, inward])
            yield SpineStop("wheel", vertex, leaving.wheel, leaving.link, (inward,))


def _bare_shafts(plane: PlaneMap, wiring: Wiring) -> Iterator[SpineStop]:
    """The shafts that have only connectors and exits to the housing."""
    for shaft, link in plane.link_of.items():
        for dart in plane.around[shaft]:
            leaving = wiring.exits.get(dart ^ 1)
            to_housing = leaving is not None and leaving.side == "side"
            if not to_housing and dart & ~1 not in wiring.connectors:
                break
        else:
            yield SpineStop("bare", shaft, link=link)


def _steps(
    spine: Spine,
    earlier: Mapping[SetSection | SectionWheel, set[SetSection | SectionWheel]],
    end: Corner,
) -> list[_Extension]:
    """The ways to go on. There are none if the spine has shut a stop off behind a wheel."""
    plane = spine.map
    stops = _next_stops(spine, earlier)
    if not spine.waiting:
        stops = [SpineStop("end", OUTSIDE, ways_in=(end,))]
    tip = plane.at[spine.tip]
    steps = []
    goals: dict[Corner, list[tuple[SpineStop, Dart | None]]] = {}
    for stop in stops:
        if stop.kind in ("wheel", "end"):
            goals.setdefault(stop.ways_in[0], []).append((stop, None))
        elif stop.kind == "bare":
            for corner in plane.around[stop.vertex]:
                goals.setdefault(corner, []).append((stop, None))
        else:
            for way_in in stop.ways_in:
                shaft = plane.at[way_in ^ 1]
                if shaft == tip:
                    cost = _price(plane, spine.tip, way_in ^ 1, True, True)
                    steps.append(_Extension(cost, spine, stop, (), way_in))
                    continue
                for corner in plane.around[shaft]:
                    goals.setdefault(corner, []).append((stop, way_in))

    must_reach_all = any(stop.kind == "wheel" for stop in (*spine.stops[-1:], *spine.waiting))
    unreached = set(stops) - {step.stop for step in steps}
    least = min((step.cost for step in steps), default=float("inf"))
    for route, face in _routes(spine):
        if route.cost > least + _DETOUR and not (must_reach_all and unreached):
            break
        for corner in face:
            for stop, way in goals.get(corner, ()):
                if stop.kind != "end" and plane.at[corner] in route.shafts:
                    continue
                cost = route.cost
                if way is not None:
                    cost += _price(plane, corner, way ^ 1, False, True)
                least = min(least, cost)
                unreached.discard(stop)
                steps.append(_Extension(cost, spine, stop, (*route.corners, corner), way))
    if must_reach_all and unreached:
        return []
    rank = {stop: _OUT_OF_ORDER * index for index, stop in enumerate(stops)}
    return [step._replace(cost=spine.cost + step.cost + rank[step.stop]) for step in steps]


def _next_stops(
    spine: Spine, earlier: Mapping[SetSection | SectionWheel, set[SetSection | SectionWheel]]
) -> list[SpineStop]:
    waiting_parts = {stop.part for stop in spine.waiting}
    wheels = [stop for stop in spine.waiting if stop.kind == "wheel"]
    stops = []
    for stop in spine.waiting:
        if stop.kind == "wheel" and stop is not wheels[0]:
            continue
        if stop.part is None or waiting_parts.isdisjoint(earlier.get(stop.part, ())):
            stops.append(stop)
    return stops


def _routes(spine: Spine) -> Iterator[tuple[Route, list[Corner]]]:
    plane = spine.map
    tip = plane.at[spine.tip]
    starts = {spine.tip: 0.0}
    if tip in plane.link_of:
        starts = {c: _price(plane, spine.tip, c, True, False) for c in plane.around[tip]}

    def prices(shaft: Vertex, entry: Corner) -> tuple[float, ...]:
        darts = plane.around[shaft]
        return _prices_from(_sides(plane, darts), darts.index(entry))

    return plane.routes(starts, prices)


def _sides(plane: PlaneMap, darts: list[Dart]) -> tuple[int, ...]:
    return tuple([plane.side.get(dart, 0) for dart in darts])


def _price(plane: PlaneMap, start: Dart, end: Dart, on_start: bool, on_end: bool) -> float:
    """The price of a cut between two darts, or the corners after those that it is not `on`."""
    darts = plane.around[plane.at[start]]
    first = 2 * darts.index(start) + (not on_start)
    second = 2 * darts.index(end) + (not on_end)
    return _cut_price(_sides(plane, darts), first, second)


@lru_cache(maxsize=20_000)
def _prices_from(sides: tuple[int, ...], entry: int) -> tuple[float, ...]:
    ways_out = range(len(sides))
    return tuple(_cut_price(sides, 2 * entry + 1, 2 * way_out + 1) for way_out in ways_out)


@lru_cache(maxsize=20_000)
def _cut_price(sides: tuple[int, ...], start: int, end: int) -> float:
    """Places round the shaft are numbered so that dart k is 2k, and the corner after it 2k + 1."""
    places = [place for side in sides for place in (side, 0)]
    clockwise = places[start:] + places[:start]
    length = (end - start) % len(places)
    outer_piece = [*clockwise[1:length], OUTER]
    inner_piece = [*clockwise[length + 1 :], INNER]
    change = _cuts_needed(outer_piece) + _cuts_needed(inner_piece) - _cuts_needed(places)
    return 1 + change + _NEARNESS


def _cuts_needed(sides: list[int]) -> int:
    """Half the number of times that the side changes on the way round a shaft."""
    known = [side for side in sides if side]
    return sum(side != known[index - 1] for index, side in enumerate(known)) // 2


def _taken(step: _Extension) -> Spine:
    plane = step.spine.map.copy()
    stops = list(step.spine.stops)
    tip = step.spine.tip

    def cut(way_out: Dart) -> None:
        shaft = plane.at[tip]
        if shaft in plane.link_of:
            stops.append(SpineStop("web", shaft, link=plane.link_of[shaft]))
            outward, inward = plane.cut(tip, way_out)
            plane.side[outward + 1] = OUTER
            plane.side[inward + 1] = INNER

    for start, end in zip(step.corners[::2], step.corners[1::2], strict=True):
        stretch = plane.new_edge()
        plane.insert(stretch, start)
        plane.insert(stretch + 1, end)
        cut(stretch)
        tip = stretch + 1

    stop = step.stop
    if step.way_in is not None:
        cut(step.way_in ^ 1)
        outward, way_out, inward = following(plane.around[stop.vertex], step.way_in)
        plane.side[outward ^ 1] = OUTER
        plane.side[inward ^ 1] = INNER
        stops.append(replace(stop, ways_in=(step.way_in,)))
        tip = way_out ^ 1
    elif stop.kind == "wheel":
        stops.append(stop)
        tip = following(plane.around[stop.vertex], tip)[0]

    waiting = []
    for other in step.spine.waiting:
        is_cut = other.kind == "bare" and other.vertex not in plane.link_of
        if other is not stop and not is_cut:
            waiting.append(other)
    return Spine(plane, tuple(stops), tuple(waiting), tip, step.cost)
