"""`interference` and `fillet`: whether the tips of one gear run into the metal of its mate."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from gearnet.algebra.numeric import Value, greatest, is_nan, negate
from gearnet.gears.cylindrical.fillet import fillet_depth
from gearnet.gears.cylindrical.gear import CylindricalGear
from gearnet.gears.cylindrical.interference import Interference, interferences
from gearnet.gears.cylindrical.mesh import CylindricalMesh, Rack, RackMesh
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.thinning import thinnings
from gearnet.rating.finding import NO_PAIR, Finding, Margin, Status, length_unit, text
from gearnet.rating.teeth import if_bought, without_flanks

FILLET_DEPTH = 0.02
"""In modules: how deep a tip may run into a fillet. The usual backlash and tip chamfer cover it."""

THIN_TIP = 0.2
"""In modules: a thinner tip chips, and a printer rounds it off."""

_SLOPES = {
    "root": 0.5,  # the axes move apart by most of the shift, and only the rest is lost
    "trochoid": 1.0,
    "involute": 3.0,  # a shift moves a point along the line of action by about 1 / sin 20°
    "trimming": 3.0,
}
_FILLET_SLOPE = 0.2  # a tip enters the fillet at a flat angle

_FATAL = ("root", "trochoid")
_SENTENCES = {
    "root": "The tips reach the bottom of the mate's gaps.",
    "involute": "The tips of {gear} cut into the flanks of {mate} (involute interference).",
    "trochoid": "The tips collide as they leave the mesh (trochoid interference).",
    "trimming": "The gear {gear} goes in only along its axis (trimming interference).",
}


def interference(geometry: StageGeometry) -> Iterator[Finding]:
    for mesh in geometry.meshes.values():
        if isinstance(mesh, CylindricalMesh) and mesh.has_flanks:
            yield _in_mesh(mesh)
        elif isinstance(mesh, RackMesh) and mesh.has_flanks:
            yield _on_rack(mesh)
        else:
            yield without_flanks(mesh)
    thinning = thinnings(geometry, 0.0)
    for name, gear in geometry.gears.items():
        if isinstance(gear, CylindricalGear | Rack) and gear.has_flanks:
            yield _at_tips(gear, thinning[name])


def _in_mesh(mesh: CylindricalMesh) -> Finding:
    found = list(interferences(mesh))
    margins = []
    for kind, gear, room in found:
        margins.append(Margin(room, gear, is_fatal=kind in _FATAL, slope=_SLOPES[kind]))
    return Finding(
        (mesh.name,),
        mesh.gear_names,
        partial(_say_mesh, mesh, found),
        mesh.root_clearance,
        0.0,
        length_unit(mesh),
        tuple(margins),
        fails_outright=is_nan(mesh.working_angle),
    )


def _say_mesh(mesh: CylindricalMesh, found: Sequence[Interference], status: Status) -> str:
    if is_nan(mesh.working_angle):
        return NO_PAIR
    if status == "pass":
        return _say_clear(mesh.root_clearance, length_unit(mesh))
    sentences = []
    for kind, gear, room in found:
        if room < 0:
            (mate,) = set(mesh.gear_names) - {gear}
            sentences.append(_SENTENCES[kind].format(gear=gear, mate=mate))
    if status == "fail":
        sentences += if_bought(mesh)
    return " ".join(sentences)


def _on_rack(mesh: RackMesh) -> Finding:
    """The rack has the cutter's own profile, so only the pinion's tips can be in the way."""
    clearance = mesh.root_clearance
    unit = length_unit(mesh)

    def say(status: Status) -> str:
        return _SENTENCES["root"] if status == "fail" else _say_clear(clearance, unit)

    margin = Margin(clearance / mesh.pinion.module, mesh.pinion.name, is_fatal=True)
    return Finding((mesh.name,), mesh.gear_names, say, clearance, 0.0, unit, (margin,))


def _say_clear(clearance: Value, unit: str) -> str:
    return f"There is none, and the tips clear the roots by {text(clearance, 3)} {unit}."


def _at_tips(gear: CylindricalGear | Rack, thinning: Value) -> Finding:
    thickness = gear.tip_thickness(thinning)
    room = thickness / gear.module
    margins = (
        Margin(room, gear.name, is_fatal=True),
        Margin(room - THIN_TIP, gear.name, is_fatal=False),
    )
    return Finding(
        (gear.name,),
        (gear.name,),
        partial(_say_tip, gear, thickness),
        thickness,
        0.0,
        length_unit(gear),
        margins,
        fails_outright=negate(gear.has_room_for_teeth),
    )


def _say_tip(gear: CylindricalGear | Rack, thickness: Value, status: Status) -> str:
    if not gear.has_room_for_teeth:
        return "Its tip and root circles leave no room for teeth."
    if status == "fail" and gear.tip_thickness(0.0) > 0:
        return "Thinned for the backlash, the teeth come to a point before they reach the tips."
    if status == "fail":
        return "The teeth come to a point before they reach the tip circle."
    size = f"{text(thickness, 3)} {length_unit(gear)}"
    if status == "warn":
        return f"The tips are only {size} thick, which is under {text(THIN_TIP)} module."
    return f"The tips are {size} thick."


def fillet(geometry: StageGeometry) -> Iterator[Finding]:
    for name, mesh in geometry.meshes.items():
        if not (isinstance(mesh, CylindricalMesh) and mesh.has_flanks):
            yield without_flanks(mesh)
            continue
        depths = {}
        for gear in (mesh.pinion, mesh.wheel):
            if gear.side > 0:
                depths[gear.name] = fillet_depth(mesh, gear)
        depth = greatest(depths.values())
        margin = Margin(FILLET_DEPTH - depth, mesh.pinion.name, is_fatal=False, slope=_FILLET_SLOPE)
        say = partial(_say_fillet, mesh, depths)
        yield Finding((name,), mesh.gear_names, say, depth, FILLET_DEPTH, "modules", (margin,))


def _say_fillet(mesh: CylindricalMesh, depths: Mapping[str, Value], status: Status) -> str:
    if is_nan(mesh.working_angle):
        return NO_PAIR
    gear = max(depths, key=depths.__getitem__)
    depth = round(depths[gear], 3)
    if not depth > 0:
        return "The tips stay clear of the fillets."
    (mate,) = set(mesh.gear_names) - {gear}
    sentence = f"The tips of {mate} run {text(depth, 2)} module deep into the fillets of {gear}"
    if status == "pass":
        return f"{sentence}, which is within {text(FILLET_DEPTH)}."
    return f"{sentence}."
