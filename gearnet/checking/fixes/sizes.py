"""Proposals of modules, centre distances, tips, face widths and bores. All keep the ratio."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

from gearnet.checking.fixes.trial import Fault
from gearnet.gears.mesh import ParallelMesh
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.bore import THIN_WALL
from gearnet.rating.records import Edits, Setting
from gearnet.rating.teeth import USUAL_CONTACT

_MODULE_DIGITS = (4, 6)  # significant; the second is for very large tooth counts
_LENGTH_DIGITS = 6
_EPSILON = 1e-9
_TIP_STEP = 0.05  # in modules
_TIP_STEPS = 12
_MOST_WIDTH = 20  # in modules; wider teeth do not bear evenly


def _rounded(value: float, digits: int) -> Fraction:
    return Fraction(f"{value:.{digits}g}")


def _with_module(geometry: StageGeometry, gear: str, module: Fraction) -> dict[str, Setting]:
    if geometry.train.gears[gear].tip_diameter:
        return {"module": module, "tip_diameter": None}  # it belonged to the old module
    return {"module": module}


def propose_modules(fault: Fault) -> Iterator[Edits]:
    """Keep the module of one mesh, and give each other chain the one that suits its distance."""
    geometry = fault.geometry
    if any(geometry.train.gears[gear].pitch for gear in fault.topic.gears):
        return
    if not geometry.sized(*fault.topic.gears):
        return
    meshes = _as_written(fault)
    for reference in meshes:
        for digits in _MODULE_DIGITS:
            gears = {}
            for mesh in meshes:
                scale = reference.distance / mesh.tight_distance
                if math.isnan(scale) or math.isclose(scale, 1):
                    continue
                module = _rounded(mesh.pinion.module * scale, digits)
                for gear in geometry.stage.chains[mesh.pinion.name]:
                    gears[gear] = _with_module(geometry, gear, module)
            yield {"gears": gears}


def _as_written(fault: Fault) -> list[ParallelMesh]:
    """The meshes that are at odds over their centre distance, without any chosen shifts."""
    return [fault.as_written.parallel_meshes[mesh] for mesh in fault.topic.parts]


def propose_distance(fault: Fault) -> Iterator[Edits]:
    """In place of each given centre distance, the one that the teeth and their shifts make."""
    meshes = _as_written(fault)
    stated = [mesh.name for mesh in meshes if mesh.stated_distance]
    for reference in meshes:
        given = sum(float(gear.part.shift or 0) for gear in reference.gears)
        distance = reference.distance_with(given)
        if stated and distance > 0:
            keys = {"centre_distance": _rounded(distance, _LENGTH_DIGITS)}
            yield {"meshes": dict.fromkeys(stated, keys)}


def propose_belt_distance(fault: Fault) -> Iterator[Edits]:
    """The next whole mm at which the tips of two pulleys clear each other."""
    (name,) = fault.topic.parts
    clear = sum(gear.tip_radius for gear in fault.geometry.meshes[name].gears)
    yield {"meshes": {name: {"centre_distance": Fraction(math.ceil(clear))}}}


def propose_tips(fault: Fault) -> Iterator[Edits]:
    """The standard tips in place of given ones; or shorter tips, on one gear or on all."""
    geometry = fault.geometry
    names = fault.topic.gears if fault.planets is None else fault.planets.gears
    gears = tuple(geometry.gears[name] for name in names if name in geometry.cylindrical_gears)
    given = [gear.name for gear in gears if gear.part.tip_diameter]
    if given:
        yield {"gears": {gear: {"tip_diameter": None} for gear in given}}
    if fault.topic.rule == "contact_ratio" or not all(gear.is_sized for gear in gears):
        return  # shorter tips never add contact, and a diameter needs a module
    choices = dict.fromkeys([*((gear,) for gear in gears), gears])
    for step in range(1, _TIP_STEPS + 1):
        for shortened in choices:
            edits = {}
            for gear in shortened:
                diameter = 2 * (gear.tip_radius - gear.side * step * _TIP_STEP * gear.module)
                if diameter > 0:
                    edits[gear.name] = {"tip_diameter": _rounded(diameter, _LENGTH_DIGITS)}
            yield {"gears": edits}


def propose_width(fault: Fault) -> Iterator[Edits]:
    """The face width at which a helix makes up for too little transverse contact."""
    mesh = fault.geometry.involute_meshes[fault.topic.parts[0]]
    helix, module = mesh.pinion.helix, mesh.pinion.module
    missing = USUAL_CONTACT - mesh.usable_contact_ratio
    if not (helix and missing > 0 and mesh.is_sized):
        return
    needed = missing * math.pi * module / math.sin(helix) * mesh.kind.helices
    if needed > _MOST_WIDTH * module:
        return
    width = Fraction(math.ceil(needed * 10), 10)
    narrow = [gear.name for gear in mesh.gears if (gear.part.face_width or 0) < width]
    yield {"gears": {gear: {"face_width": width} for gear in narrow}}


def propose_bore(fault: Fault) -> Iterator[Edits]:
    """The largest bore, in tenths of a mm, that leaves a sound wall."""
    gear = fault.geometry.gears[fault.topic.gears[0]]
    tenths = math.floor(20 * (gear.root_radius - THIN_WALL * gear.module) - _EPSILON)
    if tenths > 0:
        yield {"gears": {gear.name: {"bore": Fraction(tenths, 10)}}}


def propose_mates(fault: Fault) -> Iterator[Edits]:
    """The tooth form of one of the two gears for their whole chain, the fewest changes first."""
    geometry = fault.geometry
    proposals = [_copied(geometry, model) for model in fault.topic.gears]
    for gears in sorted(proposals, key=len):
        yield {"gears": gears}


def _copied(geometry: StageGeometry, model: str) -> Mapping[str, Mapping[str, Setting]]:
    wanted = geometry.train.gears[model]
    gears = {}
    for gear in geometry.stage.chains[model]:
        part = geometry.train.gears[gear]
        kinds = [geometry.meshes[mesh].kind for mesh in geometry.stage.meshes_of_gear[gear]]
        keys: dict[str, Setting] = {}
        if wanted.module and part.module != wanted.module:
            keys = _with_module(geometry, gear, wanted.module)
            if part.pitch or wanted.pitch:
                keys["pitch"] = wanted.pitch
        if part.pressure_angle != wanted.pressure_angle:
            keys["pressure_angle"] = wanted.pressure_angle
        if abs(part.helix_angle) != abs(wanted.helix_angle):
            if any(kind.shares_helix for kind in kinds):
                keys["helix_angle"] = abs(wanted.helix_angle)
        if keys:
            gears[gear] = keys
    return gears
