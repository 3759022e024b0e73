"""What the reader of a front or forces view must know about how the gears were put together."""

from collections.abc import Mapping

from gearnet.errors import listed
from gearnet.machine.assembling import assumed_belts
from gearnet.machine.assembly import Assembly
from gearnet.machine.resolved import chosen_shifts, note_on_shifts


def reasons(omitted: Mapping[str, str]) -> str:
    """A clause that says why meshes are left out. Those with the same reason are named together."""
    if not omitted:
        return "the train has no meshes"
    meshes_of_reason: dict[str, list[str]] = {}
    for mesh, reason in omitted.items():
        meshes_of_reason.setdefault(reason, []).append(mesh)
    clauses = [f"in {listed(meshes)}, {reason}" for reason, meshes in meshes_of_reason.items()]
    return "; ".join(clauses)


def assumptions(assembly: Assembly) -> list[str]:
    """Sentences on where the assembly departs from the description, or adds to it."""
    captions = []
    modules = _added_modules(assembly)
    if modules:
        captions.append(
            "The meshes are coaxial only if their modules differ. A module that is not given is "
            f"taken as 1, but as {modules}."
        )
    shifts = chosen_shifts(assembly.geometry)
    if shifts:
        captions.append(note_on_shifts(shifts))
    if assembly.seating.uneven:
        degrees = listed(f"{360 * float(angle):.4g}°" for angle in assembly.seating.uneven)
        meshes = listed(assembly.meshes)
        captions.append(
            f"Equal angles do not assemble in {meshes}, so the planets stand at {degrees}."
        )
    if assembly.seating.assumed:
        captions += _assumed_places(assembly)
    for mesh in assumed_belts(assembly):
        captions.append(f"Mesh {mesh} has no `centre_distance`, so one is assumed.")
    return captions


def _added_modules(assembly: Assembly) -> str:
    gears_of_module: dict[str, list[str]] = {}
    for gear in assembly.gears:
        module = assembly.geometry.gears[gear].module
        if gear in assembly.geometry.changes.free_modules and module != 1:
            gears_of_module.setdefault(f"{module:.4g}", []).append(gear)
    parts = [f"{module} for {listed(gears)}" for module, gears in gears_of_module.items()]
    return "; ".join(parts)


def _assumed_places(assembly: Assembly) -> list[str]:
    mechanism = assembly.train.mechanism
    axes = assembly.seating.assumed
    captions = [
        f"No mesh on parallel axes fixes how far {listed(axes)} stand from the axis of "
        f"{assembly.seating.centre}, so a distance is assumed."
    ]
    if not mechanism.directions.tilted.isdisjoint(axes):
        captions.append(
            f"The axes of {listed(axes)} are tilted in {assembly.carrier}. Their gears are drawn "
            "turned to face the reader."
        )
    return captions
