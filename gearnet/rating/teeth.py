"""`undercut`, `contact_ratio` and `module`: whether the teeth of a pair keep up their contact."""

import math
from collections.abc import Iterator
from functools import partial

from gearnet.algebra.numeric import Flag, Value, anywhere, is_nan, negate, where
from gearnet.errors import listed
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.finding import NO_PAIR, Finding, Status, skip, text

LEAST_CONTACT = 1.0
"""Below this contact ratio, each tooth lets go before the next one takes up the load."""

USUAL_CONTACT = 1.2
"""The least contact ratio that leaves a margin for errors of cutting and mounting."""

_EPSILON = 1e-9
_VISIBLE_LOSS = 5e-4  # a smaller loss of contact ratio would not show in the printed figures
_SAME_SIZE = 1e-4  # relative; a module that is converted from inches is rounded by less


def not_involute(geometry: StageGeometry, mesh: str) -> Finding:
    kind = geometry.train.meshes[mesh].kind
    what = "a toothed belt or chain" if geometry.is_belt_axis(mesh) else f"a {kind} mesh"
    return skip((mesh,), f"The rule is for cylindrical involute pairs, and this is {what}.")


def undercut(geometry: StageGeometry) -> Iterator[Finding]:
    for gear in geometry.stage.gears:
        if gear not in geometry.involute_gears:
            yield skip((gear,), "The rule is for cylindrical involute gears.")
        elif geometry.side(gear) > 0:
            say = partial(_say_undercut, geometry, gear)
            shift = geometry.shifts[gear]
            needed = geometry.least_shift(gear)
            warn = is_undercut(geometry, gear)
            yield Finding(
                (gear,), (gear,), say, shift, needed, "shift", warn=warn, shortfall=needed - shift
            )


def is_undercut(geometry: StageGeometry, gear: str) -> Flag:
    return geometry.shifts[gear] < geometry.least_shift(gear) - _EPSILON


def _say_undercut(geometry: StageGeometry, gear: str, status: Status) -> str:
    teeth = geometry.teeth(gear)
    if status == "pass":
        return f"Its {teeth} teeth are not undercut."
    needed = text(math.ceil(geometry.least_shift(gear) * 1000) / 1000)
    return f"A rack cutter undercuts its {teeth} teeth at any shift below {needed}."


def contact_ratio(geometry: StageGeometry) -> Iterator[Finding]:
    for mesh in geometry.stage.meshes:
        if not geometry.has_involutes(mesh):
            yield not_involute(geometry, mesh)
            continue
        usable = geometry.usable_contact_ratio(mesh)
        overlap = geometry.overlap_ratio(mesh)
        if overlap is None:  # wide enough teeth would make up for any transverse ratio above 0
            total = usable
            fail = negate(usable > 0)
        else:
            total = where(usable > 0, usable + overlap, usable)
            fail = negate(total >= LEAST_CONTACT)
        say = partial(_say_contact, geometry, mesh, total)
        yield Finding(
            (mesh,),
            geometry.pair(mesh),
            say,
            total,
            LEAST_CONTACT,
            fail=fail,
            warn=total < USUAL_CONTACT,
            shortfall=USUAL_CONTACT - total,
        )


def _say_contact(geometry: StageGeometry, mesh: str, total: Value, status: Status) -> str:
    if is_nan(total):
        return NO_PAIR
    if not total:
        return "The involute parts of the flanks never meet."
    usable = geometry.usable_contact_ratio(mesh)
    nominal = geometry.contact_ratio(mesh)
    overlap = geometry.overlap_ratio(mesh)
    sentence = f"On average {text(total, 4)} pairs of teeth are in contact"
    if overlap:
        sentence += f" ({text(usable, 4)} transverse and {text(overlap, 4)} overlap)"
    if status == "fail":
        sentence += ", so each tooth lets go before the next takes up the load"
    elif status == "warn":
        sentence += f", which is under {text(USUAL_CONTACT)}"
    sentences = [f"{sentence}."]
    if nominal - usable > _VISIBLE_LOSS:
        sentences.append(f"The nominal {text(nominal, 4)} counts flank that is not involute.")
    if overlap is None:
        sentences.append(
            "The overlap of the helix is left out; it needs `face_width` and a module."
        )
    return " ".join(sentences)


def module(geometry: StageGeometry) -> Iterator[Finding]:
    for mesh in geometry.stage.meshes:
        gears = geometry.train.meshes[mesh].gears
        if geometry.kind(mesh).threaded:
            yield skip((mesh,), "A nut takes the lead of its screw.")
            continue
        fail: Flag = False
        for first, second in _shared_figures(geometry, mesh).values():
            fail = fail | _differ(first, second)
        if not geometry.sized(*gears) and not anywhere(fail):
            yield skip((mesh,), f"No module is given for {listed(gears)}.")
            continue
        say = partial(_say_mates, geometry, mesh)
        first, second = map(geometry.module, gears)
        yield Finding((mesh,), gears, say, first, second, "mm", fail)


def _shared_figures(geometry: StageGeometry, mesh: str) -> dict[str, tuple[Value, Value]]:
    """The figures that two mates must have in common, by name."""
    kind = geometry.kind(mesh)
    gears = geometry.train.meshes[mesh].gears
    first, second = (geometry.train.gears[gear] for gear in gears)
    figures = {}
    if first.pitch and second.pitch and not geometry.changes.modules:
        figures["pitch"] = float(first.pitch), float(second.pitch)
    else:
        figures["module"] = geometry.module(gears[0]), geometry.module(gears[1])
    if not (kind.wrapped or kind.eccentric):
        figures["pressure angle"] = float(first.pressure_angle), float(second.pressure_angle)
    if kind.shares_helix:
        figures["helix angle"] = abs(float(first.helix_angle)), abs(float(second.helix_angle))
    return figures


def _differ(first: Value, second: Value) -> Flag:
    return abs(first - second) > _SAME_SIZE * first


def _say_mates(geometry: StageGeometry, mesh: str, status: Status) -> str:
    gear, mate = geometry.train.meshes[mesh].gears
    sentences = []
    for name, (first, second) in _shared_figures(geometry, mesh).items():
        if status == "pass":
            return f"Both have a {name} of {text(first)} mm."
        if _differ(first, second):
            sentences.append(f"The {name} is {text(first)} on {gear} but {text(second)} on {mate}.")
    return " ".join(sentences)
