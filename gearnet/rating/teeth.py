"""`undercut`, `contact_ratio` and `module`: whether the teeth of a pair keep up their contact."""

import math
from collections.abc import Iterator
from functools import partial

from gearnet.algebra.numeric import Flag, Value, anywhere, is_nan, where
from gearnet.errors import listed
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.mesh import InvoluteMesh
from gearnet.gears.mesh import MeshGeometry
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.finding import NO_PAIR, Finding, Margin, Status, skip, text

LEAST_CONTACT = 1.0
"""Below this contact ratio, each tooth lets go before the next one takes up the load."""

USUAL_CONTACT = 1.2
"""The least contact ratio that leaves a margin for errors of cutting and mounting."""

_EPSILON = 1e-9
_VISIBLE_LOSS = 5e-4  # a smaller loss of contact ratio would not show in the printed figures
_SAME_SIZE = 1e-4  # relative; a module that is converted from inches is rounded by less
_UNKNOWN_FORM = "The rule needs the flanks, and the `tooth_form` is unknown."


def without_flanks(mesh: MeshGeometry) -> Finding:
    """What a rule on involute flanks says of a mesh that it cannot judge."""
    if isinstance(mesh, InvoluteMesh) and not mesh.has_flanks:
        return skip((mesh.name,), _UNKNOWN_FORM)
    reason = f"The rule is for cylindrical involute pairs, and this is {mesh.description}."
    return skip((mesh.name,), reason)


def if_bought(mesh: InvoluteMesh) -> list[str]:
    """A hint for a failing pair whose file says nothing about its teeth but their number."""
    for gear in mesh.gears:
        if gear.shift or gear.part.tip_diameter:
            return []
    return ['For bought, toy or clock gears that are known to run, set tooth_form = "unknown".']


def undercut(geometry: StageGeometry) -> Iterator[Finding]:
    for name in geometry.gears:
        gear = geometry.cylindrical_gears.get(name)
        if gear is None:
            yield skip((name,), "The rule is for cylindrical involute gears.")
        elif not gear.has_flanks:
            yield skip((name,), _UNKNOWN_FORM)
        elif gear.side > 0:
            # A gear that only a chosen shift saves is still undercut if it is cut as written.
            written = (geometry.as_written or geometry).cylindrical_gears[name]
            margins = (
                Margin(gear.undercut_room, name, is_fatal=False),
                Margin(written.undercut_room, name, is_fatal=False),
            )
            say = partial(_say_undercut, gear)
            yield Finding((name,), (name,), say, gear.shift, gear.least_shift, "shift", margins)


def _say_undercut(gear: CylindricalGear, status: Status) -> str:
    if status == "pass":
        return f"Its {gear.teeth} teeth are not undercut."
    needed = text(math.ceil(gear.least_shift * 1000) / 1000)
    sentence = f"A rack cutter undercuts its {gear.teeth} teeth at any shift below {needed}."
    if gear.undercut_room < 0:
        return sentence
    return f"{sentence} The chosen {text(gear.shift)} avoids that, but the file does not give it."


def contact_ratio(geometry: StageGeometry) -> Iterator[Finding]:
    for name in geometry.meshes:
        mesh = geometry.involute_meshes.get(name)
        if mesh is None:
            yield without_flanks(geometry.meshes[name])
            continue
        usable = mesh.usable_contact_ratio
        overlap = mesh.overlap_ratio
        total = usable
        if overlap is not None and mesh.pinion.helix:
            total = where(usable > 0, usable + overlap, usable)
        # Where the width is not known, enough of it would make up for any ratio above 0.
        least = _EPSILON if overlap is None else LEAST_CONTACT
        margins = (
            Margin(total - least, mesh.pinion.name, is_fatal=True),
            Margin(total - USUAL_CONTACT, mesh.pinion.name, is_fatal=False),
        )
        say = partial(_say_contact, mesh, total)
        yield Finding((name,), mesh.gear_names, say, total, LEAST_CONTACT, margins=margins)


def _say_contact(mesh: InvoluteMesh, total: Value, status: Status) -> str:
    if is_nan(total):
        return NO_PAIR
    if not total:
        return " ".join(["The involute parts of the flanks never meet.", *if_bought(mesh)])
    usable = mesh.usable_contact_ratio
    nominal = mesh.contact_ratio
    overlap = mesh.overlap_ratio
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
    if status == "fail":
        sentences += if_bought(mesh)
    return " ".join(sentences)


def module(geometry: StageGeometry) -> Iterator[Finding]:
    for name, mesh in geometry.meshes.items():
        if not mesh.has_module:
            yield skip((name,), "A nut takes the lead of its screw.")
            continue
        fails: Flag = False
        for first, second in mesh.shared_figures().values():
            fails = fails | _differ(first, second)
        gears = mesh.part.gears
        if not mesh.is_sized and not anywhere(fails):
            yield skip((name,), f"No module is given for {listed(gears)}.")
            continue
        say = partial(_say_mates, mesh)
        gear, mate = mesh.gears
        yield Finding((name,), gears, say, gear.module, mate.module, "mm", fails_outright=fails)


def _differ(first: Value, second: Value) -> Flag:
    return abs(first - second) > _SAME_SIZE * first


def _say_mates(mesh: MeshGeometry, status: Status) -> str:
    gear, mate = mesh.part.gears
    sentences = []
    for name, (first, second) in mesh.shared_figures().items():
        if status == "pass":
            return f"Both have a {name} of {text(first)} mm."
        if _differ(first, second):
            sentences.append(f"The {name} is {text(first)} on {gear} but {text(second)} on {mate}.")
    return " ".join(sentences)
