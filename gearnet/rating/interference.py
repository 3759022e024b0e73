"""`interference` and `fillet`: whether the tips of one gear run into the metal of its mate."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from gearnet.algebra.numeric import (
    Flag,
    Value,
    acos,
    asin,
    cos,
    greatest,
    is_nan,
    minimum,
    negate,
    positive,
    sqrt,
    where,
)
from gearnet.gears.cylindrical.involute import involute
from gearnet.machine.fillet import fillet_depth
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.finding import NO_PAIR, Finding, Status, length_unit, text
from gearnet.rating.teeth import is_undercut, not_involute

FILLET_DEPTH = 0.02
"""In modules: how deep a tip may run into a fillet. The usual backlash and tip chamfer cover it."""

_EPSILON = 1e-9


class Interference(NamedTuple):
    """One kind of interference in one mesh."""

    present: Flag
    room: Value
    """Roughly how far the teeth are from it, as a length. It is negative where it is present."""
    sentence: str
    is_fatal: bool = False


def interference(geometry: StageGeometry) -> Iterator[Finding]:
    for mesh in geometry.stage.meshes:
        if geometry.kind(mesh).involute:
            yield _in_mesh(geometry, mesh)
        else:
            yield not_involute(geometry, mesh)
    for gear in geometry.involute_gears:
        thickness = geometry.tip_thickness(gear)
        unit = length_unit(geometry, gear)
        has_teeth = geometry.has_teeth(gear)
        say = partial(_say_tip, has_teeth, thickness, unit)
        fail = negate((thickness > 0) & has_teeth)
        yield Finding((gear,), (gear,), say, thickness, 0.0, unit, fail)


def _say_tip(has_teeth: Flag, thickness: Value, unit: str, status: Status) -> str:
    if not has_teeth:
        return "Its tip and root circles leave no room for teeth."
    if status == "fail":
        return "The teeth come to a point before they reach the tip circle."
    return f"The tips are {text(thickness, 3)} {unit} thick."


def mesh_faults(geometry: StageGeometry, mesh: str) -> list[Interference]:
    """The kinds of interference that a mesh could have. The first is at the roots."""
    pinion, wheel = geometry.pair(mesh)
    side = geometry.side(wheel)
    distance = geometry.distance(mesh)
    clearance = minimum(
        side * (distance - geometry.root_radius(wheel)) - geometry.tip_radius(pinion),
        side * (distance - geometry.tip_radius(wheel)) - geometry.root_radius(pinion),
    )
    sentence = "The tips reach the bottom of the mate's gaps."
    at_roots = Interference(clearance < -_EPSILON, clearance, sentence)
    if side > 0:
        return [at_roots, *_external_faults(geometry, mesh)]
    return [at_roots, *_internal_faults(geometry, mesh)]


def _in_mesh(geometry: StageGeometry, mesh: str) -> Finding:
    pinion, wheel = geometry.pair(mesh)
    unit = length_unit(geometry, pinion, wheel)
    faults = mesh_faults(geometry, mesh)
    clearance = faults[0].room
    cannot_run = is_nan(geometry.working_angle(mesh))
    fail = cannot_run
    warn: Flag = False
    for fault in faults:
        warn = warn | fault.present
        if fault.is_fatal:
            fail = fail | fault.present

    def say(status: Status) -> str:
        if cannot_run:
            return NO_PAIR
        if status == "pass":
            return f"There is none, and the tips clear the roots by {text(clearance, 3)} {unit}."
        return " ".join(fault.sentence for fault in faults if fault.present)

    return Finding((mesh,), (pinion, wheel), say, clearance, 0.0, unit, fail, warn)


def _involute_interference(present: Flag, room: Value, gear: str, mate: str) -> Interference:
    sentence = f"The tips of {gear} cut into the flanks of {mate} (involute interference)."
    return Interference(present, room, sentence)


def _external_faults(geometry: StageGeometry, mesh: str) -> Iterator[Interference]:
    pinion, wheel = geometry.pair(mesh)
    for gear, mate in ((pinion, wheel), (wheel, pinion)):
        to_base_circle = geometry.line_of_action(mesh) - geometry.tip_roll(gear)
        # An undercut flank is already cut away there, and `fillet` judges what is left of it.
        has_flank = negate(is_undercut(geometry, mate))
        yield _involute_interference((to_base_circle < 0) & has_flank, to_base_circle, gear, mate)


def _internal_faults(geometry: StageGeometry, mesh: str) -> Iterator[Interference]:
    """SDP/SI, Elements of Metric Gear Technology, equations 5-2 to 5-10."""
    pinion, ring = geometry.pair(mesh)
    ratio = geometry.teeth(pinion) / geometry.teeth(ring)
    distance = geometry.distance(mesh)
    pinion_tip = positive(geometry.tip_radius(pinion))
    ring_tip = positive(geometry.tip_radius(ring))
    # The angle on each gear from the pitch point of a flank to the corner of its tip.
    at_pitch_point = involute(geometry.working_angle(mesh))
    pinion_taper = geometry.tip_involute(pinion) - at_pitch_point
    ring_taper = geometry.tip_involute(ring) - at_pitch_point

    # The angle on each gear from the line of centres to where the two tip circles cross.
    difference = ring_tip**2 - pinion_tip**2
    pinion_crossing = acos((difference - distance**2) / (2 * distance * pinion_tip))
    ring_crossing = acos((difference + distance**2) / (2 * distance * ring_tip))
    lead = (pinion_crossing + pinion_taper) * ratio - ring_taper - ring_crossing
    never_part = pinion_tip >= ring_tip + distance
    sentence = "The tips collide as they leave the mesh (trochoid interference)."
    room = where(never_part, ring_tip - pinion_tip, lead * ring_tip)
    yield Interference((lead < 0) | never_part, room, sentence, is_fatal=True)

    to_base_circle = geometry.tip_roll(ring) - geometry.line_of_action(mesh)
    yield _involute_interference(to_base_circle < 0, to_base_circle, ring, pinion)

    cosines = (cos(geometry.tip_angle(pinion)) / cos(geometry.tip_angle(ring))) ** 2
    pinion_turn = asin(sqrt((1 - cosines) / positive(1 - ratio**2)))
    ring_turn = asin(sqrt((1 / cosines - 1) / positive(1 / ratio**2 - 1)))
    spare_turn = (pinion_turn + pinion_taper) * ratio - (ring_turn + ring_taper)
    sentence = f"The gear {pinion} goes in only along its axis (trimming interference)."
    yield Interference(negate(spare_turn >= 0) & (cosines < 1), spare_turn * ring_tip, sentence)


def fillet(geometry: StageGeometry) -> Iterator[Finding]:
    for mesh in geometry.stage.meshes:
        if not geometry.kind(mesh).involute:
            yield not_involute(geometry, mesh)
            continue
        gears = geometry.pair(mesh)
        depths = {}
        for gear in gears:
            if geometry.side(gear) > 0:
                depths[gear] = fillet_depth(geometry, mesh, gear)
        depth = greatest(depths.values())
        say = partial(_say_fillet, geometry, mesh, depths)
        yield Finding(
            (mesh,),
            gears,
            say,
            depth,
            FILLET_DEPTH,
            "modules",
            warn=depth > FILLET_DEPTH,
            shortfall=depth,
        )


def _say_fillet(
    geometry: StageGeometry, mesh: str, depths: dict[str, Value], status: Status
) -> str:
    if is_nan(geometry.working_angle(mesh)):
        return NO_PAIR
    gear = max(depths, key=depths.__getitem__)
    depth = round(depths[gear], 3)
    if not depth > 0:
        return "The tips stay clear of the fillets."
    first, second = geometry.pair(mesh)
    mate = second if gear == first else first
    sentence = f"The tips of {mate} run {text(depth, 2)} module deep into the fillets of {gear}"
    if status == "pass":
        return f"{sentence}, which is within {text(FILLET_DEPTH)}."
    return f"{sentence}."
