"""The ways in which the tips of one gear can run into the metal of its mate."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from gearnet.algebra.numeric import Value, acos, asin, cos, is_nan, positive, sqrt, where
from gearnet.gears.cylindrical.involute import involute
from gearnet.gears.cylindrical.mesh import CylindricalMesh

_EPSILON = 1e-9
_FAR = 10.0  # modules; it stands for a room that is too large, either way, to be worked out


class Interference(NamedTuple):
    """One kind of interference that a mesh could have."""

    kind: Literal["root", "involute", "trochoid", "trimming"]
    gear: str
    """The gear whose tips would do it."""
    room: Value
    """Roughly how far the teeth are from it, in modules. It is negative where it is present."""


def interferences(mesh: CylindricalMesh) -> Iterator[Interference]:
    pinion, wheel = mesh.pinion, mesh.wheel
    yield Interference("root", pinion.name, mesh.root_clearance / pinion.module + _EPSILON)
    if wheel.side < 0:
        yield from _in_ring(mesh)
        return
    for gear, mate in ((pinion, wheel), (wheel, pinion)):
        # An undercut flank is already cut away there, and its fillet is what the tips can meet.
        room = where(mate.undercut_room < 0, _FAR, mesh.lowest_contact(mate) / mate.module)
        yield Interference("involute", gear.name, room)


def _in_ring(mesh: CylindricalMesh) -> Iterator[Interference]:
    """SDP/SI, Elements of Metric Gear Technology, equations 5-2 to 5-10."""
    pinion, ring = mesh.pinion, mesh.wheel
    ratio = pinion.teeth / ring.teeth
    distance = mesh.distance
    pinion_tip = positive(pinion.tip_radius)
    ring_tip = positive(ring.tip_radius)
    # The angle on each gear from the pitch point of a flank to the corner of its tip.
    at_pitch_point = involute(mesh.working_angle)
    pinion_taper = pinion.tip_involute - at_pitch_point
    ring_taper = ring.tip_involute - at_pitch_point

    # The angle on each gear from the line of centres to where the two tip circles cross.
    difference = ring_tip**2 - pinion_tip**2
    pinion_crossing = acos((difference - distance**2) / (2 * distance * pinion_tip))
    ring_crossing = acos((difference + distance**2) / (2 * distance * ring_tip))
    lead = (pinion_crossing + pinion_taper) * ratio - ring_taper - ring_crossing
    never_part = pinion_tip >= ring_tip + distance
    room = where(never_part, ring_tip - pinion_tip, lead * ring_tip) / ring.module
    yield Interference("trochoid", pinion.name, where(is_nan(room), _FAR, room))

    yield Interference("involute", ring.name, mesh.lowest_contact(pinion) / ring.module)

    cosines = (cos(pinion.tip_angle) / cos(ring.tip_angle)) ** 2
    pinion_turn = asin(sqrt((1 - cosines) / positive(1 - ratio**2)))
    ring_turn = asin(sqrt((1 / cosines - 1) / positive(1 / ratio**2 - 1)))
    spare_turn = (pinion_turn + pinion_taper) * ratio - (ring_turn + ring_taper)
    room = where(is_nan(spare_turn), -1.0, spare_turn * ring_tip / ring.module)
    yield Interference("trimming", pinion.name, where(cosines < 1, room, _FAR))
