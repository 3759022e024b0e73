"""What a maker must know about the parts, and cannot see at once."""

import math
from collections.abc import Iterator

from gearnet.errors import listed
from gearnet.machine.assembling import assumed_belts
from gearnet.machine.parts.gathering import PartList
from gearnet.machine.parts.model import PartsModel
from gearnet.machine.parts.parts import Part
from gearnet.model.parts import FRAME

_SAME_PHASE = 1e-4  # of a pitch


def left_out(made: PartList) -> dict[str, str]:
    """The gears and carriers that are not made, each with a clause that says why."""
    model = made.model
    found = {f"gear {gear}": why for gear, why in model.plan.left_out.items()}
    for link, why in model.members.left_out.items():
        found[f"carrier {link}"] = why
    plated = {part.link for part in made.parts if part.pins}
    for planet in model.train.mechanism.planets.values():
        if planet.carrier != FRAME and planet.carrier not in plated:
            found.setdefault(f"carrier {planet.carrier}", "its planets are not placed")
    return found


def remarks(made: PartList, solid: bool) -> Iterator[str]:
    """The notes on the parts. Those on widths and joins matter only for solids."""
    train = made.model.train
    elements = [*train.couplings, *train.clutches, *train.freewheels, *train.variators]
    if elements:
        yield f"Only gears and carriers are made, and no room is kept for {listed(elements)}."
    yield from made.model.toothing.notes()
    yield from _on_gears(made.model)
    yield from _on_copies(made)
    yield from _on_places(made.model)
    if solid:
        yield from _on_solids(made)


def _on_gears(model: PartsModel) -> Iterator[str]:
    train = model.train
    gears = model.members.gears
    unbored = [name for name, gear in gears.items() if gear.is_external and not gear.radii.low]
    if unbored:
        yield f"No `bore` is given for {listed(unbored)}, so there is no hole for a shaft."
    chosen = [f"{name} {bore:g} mm" for name, bore in model.members.chosen_bores.items()]
    if chosen:
        yield f"No `bore` is given for the pins, so these were chosen: {listed(chosen)}."
    for name, gear in gears.items():
        if not gear.is_external and train.gears[name].bore:
            yield f"The `bore` of {name} is not used, since a ring or a rack has none."
    for name, relief in model.reliefs.items():
        if relief.leaves_a_tip:
            yield (
                f"The corners of the tips of {name} are cut back by up to {relief.depth:.2g} mm, "
                f"so that they clear {listed(relief.mates)}."
            )
    for name, mesh in model.plan.meshes.items():
        if not mesh.kind.rack and train.mesh_sign(name) != train.natural_sign(name):
            yield f"The gears of mesh {name} turn each other against the `sign` that it is given."


def _on_copies(made: PartList) -> Iterator[str]:
    for link in dict.fromkeys(part.link for part in made.parts):
        copies = [part for part in made.parts if part.link == link and len(part.gears) > 1]
        firsts = {_gear_names(part): part for part in reversed(copies)}
        if not all(_are_alike(firsts[_gear_names(part)], part) for part in copies):
            yield (
                f"The copies of {link} differ in how their steps are turned against each other. "
                "Each fits only in its own place, so mark them. They are numbered anticlockwise."
            )


def _gear_names(part: Part) -> tuple[str, ...]:
    return tuple(gear.name for gear in part.gears)


def _are_alike(first: Part, second: Part) -> bool:
    """Whether one copy of a stepped gear can be turned so that it covers another."""
    counts = [gear.geometry.teeth for gear in first.gears]
    turns = [(b.phase - a.phase) / math.tau for a, b in zip(first.gears, second.gears, strict=True)]
    for tooth in range(counts[0]):
        turn = turns[0] + tooth / counts[0]
        misses = [math.remainder((t - turn) * z, 1) for t, z in zip(turns, counts, strict=True)]
        if max(map(abs, misses)) < _SAME_PHASE:
            return True
    return False


def _on_places(model: PartsModel) -> Iterator[str]:
    plan = model.plan
    for mesh in plan.meshes:
        if mesh in plan.unplaced and mesh not in plan.open_meshes:
            yield f"The gears of mesh {mesh} do not stand in mesh, because {plan.unplaced[mesh]}."
    for assembly in plan.assemblies:
        if assembly.seating.uneven:
            angles = listed(f"{float(turn) * 360:.5g}°" for turn in assembly.seating.uneven)
            yield f"The gears round {assembly.carrier} stand at {angles}, where their teeth fit."
        if assembly.seating.assumed:
            yield f"The distance of {listed(assembly.seating.assumed)} from the centre is assumed."
        for mesh in assumed_belts(assembly):
            yield f"No `centre_distance` is given for {mesh}, so one is assumed."
    if len(model.stacks) > 1:
        yield (
            f"The parts stand side by side in {len(model.stacks)} groups, since no gears on "
            "parallel axes fix the place of one group against another."
        )


def _on_solids(made: PartList) -> Iterator[str]:
    model = made.model
    for name, width in made.lengthened_gears().items():
        yield f"Gear {name} is made {width:.5g} mm wide, so that it reaches all of its mates."
    for link in model.train.links:
        pieces = [part.name for part in made.parts if part.link == link and part.copy == 0]
        if len(pieces) > 1:
            yield f"The parts {listed(pieces)} are not joined. Fasten them to each other."
    locked = []
    for stack in model.stacks.values():
        locked += [f"{first.link} with {second.link}" for first, second in stack.interlocked()]
    if locked:
        yield (
            f"Some parts pass through each other and cannot be slid together: {listed(locked)}. "
            "Print them assembled, or give --loose and fasten the pieces afterwards."
        )
    rings = []
    for name, teeth in model.toothing.teeth.items():
        if teeth.herringbone and model.train.gears[name].internal:
            rings.append(name)
    if rings:
        yield (
            f"Herringbone teeth cannot slide into {listed(rings)}. Print the gears assembled, or "
            "cut each ring in two at the middle of its teeth."
        )
