"""Where every copy of every axis stands in the x-y plane. Points are complex numbers.

`machine.assembling` lays out each carrier of each stage round an origin of its own. Here these
assemblies are hung on each other at the axes that they share: first those on fixed axes, and then
those of the carriers, from the frame outwards. An assembly on a planet is repeated for each copy.

Axes that no mesh in the plane relates, such as those on the two sides of a bevel pair, fall into
different clusters. Each cluster has its own origin.
"""

import cmath
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, compress, count, islice
from typing import NamedTuple

from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.mesh import InvoluteMesh, Rack, RackMesh
from gearnet.machine.assembling import assemblies, assumed_belts
from gearnet.machine.assembly import Assembly, Wheel
from gearnet.machine.resolved import machine_of
from gearnet.machine.thinning import thinnings
from gearnet.machine.triangulation import Distances, UnbuildableError, triangulate
from gearnet.train.train import Train

Seats = Mapping[str, tuple[complex, ...]]

_SAME_PLACE = 1e-6  # mm
_DIRECTIONS = (1, -1, 1j, -1j)
_OPENINGS = [step / 12 for step in range(1, 12)]  # the shapes tried for a loop of shafts
_RACK_SIDES = (-1j, 1j, 1, -1)
_ROOM_FOR_A_RIM = 6  # modules
_LOOKED_BACK = 24  # the latest axes that new ones keep away from, so that the work stays linear


class _NotLaidOutError(UnbuildableError):
    """The gears may well go together, but not by these steps."""


class RackSeat(NamedTuple):
    """Where a rack lies."""

    mesh: str
    pinion: str
    side: complex
    """The direction from the pinion's centre to the rack, as a number of size 1."""


@dataclass
class AxisPlan:
    """The train seen along its axes."""

    train: Train
    open_meshes: Collection[str]
    gears: dict[str, CylindricalGear | Rack] = field(default_factory=dict)
    """The gears whose teeth can be generated."""
    meshes: dict[str, InvoluteMesh] = field(default_factory=dict)
    """The meshes in which both gears are made."""
    left_out: dict[str, str] = field(default_factory=dict)
    """For every other gear, a clause that says why they cannot."""
    seats: dict[str, tuple[complex, ...]] = field(default_factory=dict)
    """The copies of each axis. Those on one copy of a carrier follow each other."""
    cluster: dict[str, str] = field(default_factory=dict)
    """For each axis, the first axis of its cluster."""
    assemblies: list[Assembly] = field(default_factory=list)
    racks: dict[str, RackSeat] = field(default_factory=dict)
    unplaced: dict[str, str] = field(default_factory=dict)
    """The meshes whose gears are made but do not stand in mesh, each with the reason."""
    impossible: list[str] = field(default_factory=list)
    """Those of them whose sizes keep them apart. For the others, the file says too little."""

    def is_in_mesh(self, mesh: str) -> bool:
        """Whether the two gears of one of `meshes` stand with their teeth engaged."""
        return mesh not in self.open_meshes and mesh not in self.unplaced

    def axis_of(self, gear: str) -> str:
        """A gear's axis. A rack goes with the axis of its pinion."""
        if gear in self.racks:
            gear = self.racks[gear].pinion
        return self.train.mechanism.axes.of_gear[gear]

    def wheels(self, gear: str) -> list[Wheel]:
        """Each copy of a gear. A rack is given at the centre of its pinion."""
        seats = self.seats[self.axis_of(gear)]
        if gear in self.racks:
            seats = seats[: self.train.mechanism.bearings.copies[self.train.gears[gear].link]]
        return [Wheel(gear, copy, at) for copy, at in enumerate(seats)]

    def pairs(self, mesh: str) -> list[tuple[Wheel, Wheel]]:
        """Each copy of a mesh between two round gears."""
        firsts, seconds = (self.wheels(gear) for gear in self.train.meshes[mesh].gears)
        copies = max(len(firsts), len(seconds))
        pairs = []
        for copy in range(copies):
            first = firsts[copy * len(firsts) // copies]
            second = seconds[copy * len(seconds) // copies]
            pairs.append((first, second))
        return pairs

    def holder(self, axis: str) -> str:
        """The link that holds an axis."""
        if axis in self.train.links:
            return self.train.mechanism.axis_carriers[axis]
        return self.train.gears[self.gears_on_axis[axis][0]].link

    @cached_property
    def gears_on_axis(self) -> Mapping[str, list[str]]:
        gears: dict[str, list[str]] = {}
        for gear, axis in self.train.mechanism.axes.of_gear.items():
            gears.setdefault(axis, []).append(gear)
        return gears

    def orbit_centre(self, axis: str) -> str | None:
        """The axis that an axis is carried round, if there is one in its cluster."""
        holder = self.holder(axis)
        if not self.train.turns(holder):
            return None
        centre = self.train.mechanism.axes.of_link[holder]
        if centre == axis or self.cluster.get(centre) != self.cluster[axis]:
            return None
        return centre


def place_axes(train: Train, open_meshes: Collection[str]) -> AxisPlan:
    """Place the axes of all the gears whose teeth can be generated."""
    plan = AxisPlan(train, open_meshes)
    _choose_gears(plan)
    built, plan.unplaced, plan.impossible = assemblies(train, open_meshes)
    depth = train.mechanism.bearings.depth
    of_level: dict[int, list[Assembly]] = {}
    for assembly in built:
        if assembly.pinion is None:
            level = depth[assembly.carrier] if train.turns(assembly.carrier) else 0
            of_level.setdefault(level, []).append(assembly)
    for level in sorted(of_level):
        _hang_all(plan, of_level[level])
    for name, gear in plan.gears.items():
        if gear.teeth and plan.axis_of(name) not in plan.seats:
            _start_cluster(plan, plan.axis_of(name), 0.0)
    _place_racks(plan)
    return plan


def _hang_all(plan: AxisPlan, waiting: list[Assembly]) -> None:
    """An assembly that shares an axis with a placed one goes before any that does not."""
    waiting.sort(key=lambda assembly: bool(assumed_belts(assembly)))  # these give way in a loop
    while waiting:
        is_attached = (not plan.seats.keys().isdisjoint(each.seating.seats) for each in waiting)
        assembly = waiting.pop(next(compress(count(), is_attached), 0))
        try:
            _hang(plan, assembly)
        except UnbuildableError as error:
            plan.unplaced.update(dict.fromkeys(assembly.meshes, str(error)))
            if not isinstance(error, _NotLaidOutError):
                plan.impossible += assembly.meshes
        else:
            plan.assemblies.append(assembly)


def _choose_gears(plan: AxisPlan) -> None:
    """Sort the gears into those that are made and those that are left out."""
    reasons = dict.fromkeys(plan.train.gears, "it is in no mesh, so its kind is not known")
    for geometry in machine_of(plan.train).stages:
        thinning = thinnings(geometry, 0.0)
        for name, mesh in geometry.meshes.items():
            gears = [gear for gear in mesh.gears if isinstance(gear, CylindricalGear | Rack)]
            if not isinstance(mesh, InvoluteMesh):
                kind = "belt or chain" if mesh.kind.rack else mesh.part.kind
                reason = f"{kind} teeth cannot be generated"
            elif not mesh.has_flanks:
                reason = f"the `tooth_form` in mesh {name} is unknown"
            elif not all(gear.has_any_tooth(thinning[gear.name]) for gear in gears):
                reason = f"the dimensions of mesh {name} leave no room for teeth"
            elif isinstance(mesh, RackMesh) and any(gear.side < 0 for gear in gears):
                reason = "a rack cannot run inside a ring"
            else:
                plan.gears |= {gear.name: gear for gear in gears}
                plan.meshes[name] = mesh
                continue
            reasons.update(dict.fromkeys(mesh.part.gears, reason))
    plan.left_out = {gear: why for gear, why in reasons.items() if gear not in plan.gears}


def _start_cluster(plan: AxisPlan, axis: str, reach: float) -> None:
    """Put an axis at a new origin. Its copies stand in a row, each with `reach` of free room."""
    copies = plan.train.mechanism.bearings.copies.get(axis, 1)
    size = 0.0
    if copies > 1:
        for name, gear in plan.gears.items():
            if gear.teeth and (reach or plan.axis_of(name) == axis):
                size = max(size, gear.radius + _ROOM_FOR_A_RIM * gear.module)
    plan.seats[axis] = tuple(2j * (reach + size) * copy for copy in range(copies))
    plan.cluster[axis] = axis


def _hang(plan: AxisPlan, assembly: Assembly) -> None:
    """Move an assembly onto the axes that are already placed, and place its other axes."""
    own = assembly.seating.seats
    centre = assembly.seating.centre
    shared = [axis for axis in own if axis in plan.seats]
    if not shared:
        reach = max(abs(seat) for seats in own.values() for seat in seats)
        _start_cluster(plan, centre, reach)
        shared = [centre]
    anchors = [axis for axis in shared if len(own[axis]) == 1]
    if not anchors or len({plan.cluster[axis] for axis in shared}) > 1:
        raise _NotLaidOutError("its axes are already placed by other meshes")
    anchor = centre if centre in anchors else anchors[0]

    if len(shared) == 1:
        seats = _in_best_direction(plan, assembly, anchor)
    else:
        seats = _fitted(plan, own, anchor, shared) or _closed_loop(plan, assembly, anchor)
    plan.seats.update(seats)
    plan.cluster.update(dict.fromkeys(seats, plan.cluster[anchor]))


def _moved(plan: AxisPlan, own: Seats, anchor: str, turn: complex) -> Seats:
    """An assembly's seats, turned about `anchor` and repeated on each placed copy of it."""
    moved = {}
    for axis, seats in own.items():
        offsets = [(seat - own[anchor][0]) * turn for seat in seats]
        moved[axis] = tuple(at + offset for at in plan.seats[anchor] for offset in offsets)
    return moved


def _in_best_direction(plan: AxisPlan, assembly: Assembly, anchor: str) -> Seats:
    """Fixed shafts go on in the direction that keeps them farthest from the placed ones."""
    own = assembly.seating.seats
    others: list[complex] = []
    for axis, seats in islice(reversed(plan.seats.items()), _LOOKED_BACK):
        if axis != anchor and plan.cluster[axis] == plan.cluster[anchor]:
            others += seats
    if not others or plan.train.turns(assembly.carrier):
        return _moved(plan, own, anchor, 1)

    def room(moved: Seats) -> float:
        new = [seat for axis, seats in moved.items() if axis != anchor for seat in seats]
        return round(min(abs(seat - other) for seat in new for other in others), 6)

    return max((_moved(plan, own, anchor, turn) for turn in _DIRECTIONS), key=room)


def _fitted(plan: AxisPlan, own: Seats, anchor: str, shared: Sequence[str]) -> Seats | None:
    """The assembly turned, and mirrored if need be, so that all its shared axes fall in place."""
    second = next(axis for axis in shared if axis != anchor)
    mirrored = {axis: tuple(seat.conjugate() for seat in seats) for axis, seats in own.items()}
    for seats in (own, mirrored):
        wanted = cmath.phase(plan.seats[second][0] - plan.seats[anchor][0])
        present = cmath.phase(seats[second][0] - seats[anchor][0])
        moved = _moved(plan, seats, anchor, cmath.rect(1, wanted - present))
        if all(_coincide(moved[axis], plan.seats[axis]) for axis in shared):
            return moved
    return None


def _coincide(first: Sequence[complex], second: Sequence[complex]) -> bool:
    if len(first) != len(second):
        return False
    return all(abs(one - other) < _SAME_PLACE for one, other in zip(first, second, strict=True))


def _closed_loop(plan: AxisPlan, assembly: Assembly, anchor: str) -> Seats:
    """New seats for a whole cluster of single shafts, in which several stages close a loop."""
    distances: dict[str, dict[str, float]] = {}
    for each in (*plan.assemblies, assembly):
        if each is not assembly and plan.cluster[each.seating.centre] != plan.cluster[anchor]:
            continue
        if plan.train.turns(each.carrier) or max(map(len, each.seating.seats.values())) > 1:
            raise _NotLaidOutError("it closes a loop of shafts through planets")
        for mesh in each.meshes:
            ((wheel, mate),) = each.pairs(mesh)
            first, second = plan.axis_of(wheel.gear), plan.axis_of(mate.gear)
            distances.setdefault(first, {}).setdefault(second, abs(wheel.at - mate.at))
            distances.setdefault(second, {}).setdefault(first, abs(wheel.at - mate.at))
    origin = plan.cluster[anchor]
    others = [axis for axis in distances if axis != origin]
    layouts = [{origin: 0j, **triangulate(origin, others, distances, each)} for each in _OPENINGS]
    places = max(layouts, key=lambda layout: _least_gap(plan, layout, distances))
    return {axis: (place,) for axis, place in places.items()}


def _least_gap(plan: AxisPlan, places: Mapping[str, complex], distances: Distances) -> float:
    """The least room between the largest gears of any two axes that do not mesh."""
    radii = dict.fromkeys(places, 0.0)
    for name, gear in plan.gears.items():
        axis = plan.axis_of(name)
        if axis in radii and gear.teeth and gear.side > 0:
            radii[axis] = max(radii[axis], gear.tip_radius)
    gaps = []
    for first, second in combinations(places, 2):
        if second not in distances[first]:
            gaps.append(abs(places[first] - places[second]) - radii[first] - radii[second])
    return min(gaps, default=0.0)


def _place_racks(plan: AxisPlan) -> None:
    """Lay each rack against one pinion, on the side that is farthest from its other mates."""
    meshes = [name for name, mesh in plan.meshes.items() if isinstance(mesh, RackMesh)]
    meshes.sort(key=lambda mesh: plan.train.output not in plan.train.mesh_links(mesh))
    for mesh in sorted(meshes, key=lambda mesh: mesh in plan.open_meshes):
        pinion, rack = plan.meshes[mesh].gear_names
        if rack in plan.racks:
            plan.unplaced[mesh] = f"nothing says where {pinion} stands along {rack}"
            continue
        plan.unplaced.pop(mesh, None)
        plan.racks[rack] = RackSeat(mesh, pinion, _free_side(plan, pinion))


def _free_side(plan: AxisPlan, pinion: str) -> complex:
    """The side that is farthest from the pinion's mates, and on which no other shaft stands."""
    centre = plan.wheels(pinion)[0].at
    mates = [seat.side for seat in plan.racks.values() if seat.pinion == pinion]
    shafts = []
    for mesh in plan.meshes:
        gears = plan.train.meshes[mesh].gears
        for gear, other in (gears, gears[::-1]):
            if not plan.train.gears[other].teeth or mesh in plan.unplaced:
                continue
            if plan.train.gears[gear].teeth and plan.axis_of(gear) == plan.axis_of(pinion):
                direction = cmath.rect(1, cmath.phase(plan.wheels(other)[0].at - centre))
                shafts.append(direction)
                if gear == pinion:
                    mates.append(direction)

    def crowding(side: complex) -> tuple[float, float]:
        towards_mates = max(((mate / side).real for mate in mates), default=0.0)
        towards_shafts = max([0.0, *((shaft / side).real for shaft in shafts)])
        return round(towards_mates, 6), round(towards_shafts, 6)

    return min(_RACK_SIDES, key=crowding)
