"""The free bodies of each set, one set under another, and the captions on what was assumed."""

import math
from collections.abc import Sequence

from gearnet.diagrams.free_bodies import FreeBody, free_bodies
from gearnet.drawing.assembly_captions import assumptions, reasons
from gearnet.drawing.canvas.shapes import Shape, moved
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.edges import edges
from gearnet.drawing.forces.rows import GAP, rows
from gearnet.drawing.part_key import part_key
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.equations.conditions import open_meshes
from gearnet.errors import TrainError, listed
from gearnet.machine.assembling import OUT_OF_MESH, Assemblies, assemblies
from gearnet.machine.assembly import Assembly
from gearnet.mechanics.solution import Solution
from gearnet.mechanics.solve import require_determined
from gearnet.model.case import Case
from gearnet.notes import Note
from gearnet.present.loads import torque_unit
from gearnet.present.solution import title
from gearnet.train.train import Train

_LEAST_FORCE = 1e-200
"""In N. The scale of the arrows would overflow for a smaller one."""

_DISTANCE_TOLERANCE = 1e-4
"""A centre distance that differs from the reference one by less than this fraction is the same."""

_KEY = (
    "Each force has the colour of the link that exerts it, and like arrows are labelled once. "
    "Tooth forces are tangential, at the working pitch circles; separating and centrifugal forces "
    "are left out. A torque is what the shaft or mounting puts on the body, with positive speed "
    "anticlockwise."
)


def sheet(train: Train, case: Case) -> Sheet:
    """The free bodies of every set, pair and pinion, under the case's load."""
    drawable, omitted, _ = _drawable_assemblies(train, case)
    if not drawable:
        raise UnsuitableError(reasons(omitted))
    solution = require_determined(train, case)
    captions = []
    if not case.loaded:
        solution = _under_unit_load(solution)
        (link,) = solution.case.torques
        unit = torque_unit(train, link)
        captions.append(f"No torque is given, so the loads are for 1 {unit} on {link}.")

    shapes: list[Shape] = []
    idle_gears: list[str] = []
    for assembly in drawable:
        bodies = free_bodies(solution, assembly) or []
        reason = _why_no_arrows(bodies)
        if reason:
            omitted.update(dict.fromkeys(assembly.acting_meshes, reason))
            continue
        shown = []
        for body in bodies:
            if body.is_loaded or body.role == "carrier":
                shown.append(body)
            else:
                idle_gears += body.pitch_radii
        top = edges(shapes).bottom + GAP
        shapes += moved(rows(assembly, shown), top * 1j)
        captions += _captions(solution, assembly)
    if not shapes:
        raise UnsuitableError(reasons(omitted))

    if idle_gears:
        captions.append(f"Gears that carry no load are left out: {listed(idle_gears)}.")
    if len(drawable) > 1:
        captions.append("Each set has its own scales, and shows only the loads of its own meshes.")
    shapes += part_key(shapes, train, case, solution, with_torques=True)
    for mesh in open_meshes(train, case):
        omitted.pop(mesh, None)  # the key has named it
    if omitted:
        captions.append(f"Not drawn: {reasons(omitted)}.")
    for note in solution.notes:
        if isinstance(note, Note) and note.topic in ("teeth", "mechanism", "torques"):
            captions.append(note)
    return Sheet(title(train, case), shapes, [*dict.fromkeys(captions), _KEY])


def _drawable_assemblies(train: Train, case: Case) -> Assemblies:
    built, omitted, _ = assemblies(train, open_meshes(train, case))
    drawable = []
    for assembly in built:
        reason = _why_no_free_bodies(assembly)
        if reason:
            omitted.update(dict.fromkeys(assembly.meshes, reason))
        else:
            drawable.append(assembly)
    return Assemblies(drawable, omitted, [])


def _why_no_free_bodies(assembly: Assembly) -> str | None:
    if not assembly.acting_meshes:
        return OUT_OF_MESH
    if assembly.seating.assumed:
        return "no mesh on parallel axes fixes where the gears stand in their carrier"
    return None


def _under_unit_load(solution: Solution) -> Solution:
    loaded = solution.case.with_unit_load(solution.speeds)
    if loaded is None:
        raise UnsuitableError("no torque is given, and no input or output moves to put one on")
    try:
        return require_determined(solution.train, loaded)
    except TrainError:
        (link,) = loaded.torques
        raise UnsuitableError(f"nothing would react a torque on {link}") from None


def _why_no_arrows(bodies: Sequence[FreeBody]) -> str | None:
    sizes: list[float] = []
    for body in bodies:
        sizes += [abs(force.vector) for force in body.forces]
    if not sizes or not all(math.isfinite(size) for size in sizes):
        return "the load is undetermined"
    if max(sizes) < _LEAST_FORCE:
        return "there is no load"
    return None


def _captions(solution: Solution, assembly: Assembly) -> list[str]:
    geometry = assembly.geometry
    meshes = assembly.acting_meshes
    captions = []
    wheels = [gear for gear in assembly.gears if geometry.gears[gear].teeth]
    if not geometry.sized(*wheels):
        captions.append("Where no module is given, forces are for a module of 1 mm.")
    captions += assumptions(assembly)
    if assembly.pinion is None and any(solution.meshes[mesh].loss for mesh in meshes):
        captions.append(
            "Tooth friction is not drawn, so moments balance only to within the mesh losses."
        )
    for mesh in meshes:
        captions += _mesh_captions(assembly, mesh)
    return captions


def _mesh_captions(assembly: Assembly, mesh: str) -> list[str]:
    geometry = assembly.geometry
    kind = geometry.meshes[mesh].kind
    on_a_pulley = assembly.pinion is not None and assembly.train.gears[assembly.pinion].pitch
    if kind.wrapped or on_a_pulley:
        return [
            "For a belt or chain, only the effective pull is drawn. The tension of the slack run "
            "acts in both runs, and adds to the bearing forces."
        ]
    if kind.rack:
        return []
    captions = []
    pair = geometry.parallel_meshes[mesh]
    if not kind.cylindrical:
        captions.append(f"Mesh {mesh} spreads its load; one equivalent force is drawn.")
    stretch = pair.distance / pair.reference_distance - 1
    if abs(stretch) > _DISTANCE_TOLERANCE:
        captions.append(
            "In a shifted mesh the force differs a little from that at the reference circle."
        )
    return captions
