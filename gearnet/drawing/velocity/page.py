"""The plans one under another, and the captions on what was given and assumed."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gearnet.diagrams.velocity_plan import VelocityPlan, plannable_meshes, plans
from gearnet.drawing.canvas.shapes import Shape, moved
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.edges import edges
from gearnet.drawing.part_key import part_key
from gearnet.drawing.unsuitable import UnsuitableError, as_clause
from gearnet.drawing.velocity.panel import panel
from gearnet.equations.conditions import acting_meshes
from gearnet.errors import TrainError, listed
from gearnet.frozen import FrozenDict
from gearnet.machine.assembly import gears_of
from gearnet.machine.resolved import machine_of
from gearnet.mechanics.arrangement import link_with_assumed_speed, partial_solution
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.present.page import figure
from gearnet.present.solution import speed_unit
from gearnet.train.train import Train

_ASSUMED_SPEED = Fraction(1000)
"""In rpm, for an input with no speed. At 1 rpm, the figures would be mostly zeros."""

_GAP = 34  # pixels


def sheet(train: Train, case: Case) -> Sheet:
    """A plan for each stage whose speeds the case determines."""
    assumed = link_with_assumed_speed(case)
    if assumed is not None:
        case = replace(case, speeds=FrozenDict({**case.speeds, assumed: _ASSUMED_SPEED}))
    try:
        solution = partial_solution(train, case)
    except TrainError as error:
        raise UnsuitableError(as_clause(error, train)) from None
    found = _known_plans(solution)

    shapes: list[Shape] = []
    for plan in found:
        drawn = panel(train, plan)
        top = edges(shapes).bottom + _GAP
        shapes += moved(drawn, (top - edges(drawn).top) * 1j)
    shapes += part_key(shapes, train, case, solution)

    captions = [_conditions(train, case)]
    if len(found) > 1:
        captions.append("Each panel has its own scales.")
    captions += _assumptions(train, case, found)
    captions += _omissions(train, case, found)
    if assumed is not None:
        captions.append(f"No speed is given, so that of {assumed} is assumed.")
    return Sheet(train.title, shapes, captions)


def _known_plans(solution: Solution) -> list[VelocityPlan]:
    train, case = solution.train, solution.case
    found = plans(train, case, solution.speeds)
    if found and any(solution.speeds.values()):
        return found
    if found:
        raise UnsuitableError("nothing moves until a speed is given")
    every_mesh = replace(case, engage=tuple(train.meshes))
    if train.cases and case.name is None and plannable_meshes(train, every_mesh):
        raise UnsuitableError(f"it needs a case, so choose {listed(train.cases, 'or')}")
    if solution.free_links and plannable_meshes(train, case):
        raise UnsuitableError(f"it needs the speed of {listed(solution.free_links)}, or a hold")
    raise UnsuitableError("it needs gears that are in mesh on two parallel axes")


def _conditions(train: Train, case: Case) -> str:
    given = []
    for link, speed in case.drives.items():
        given.append(f"{link} at {figure(speed, digits=5)} {speed_unit(train, link)}")
    for link, relation in case.relations.items():
        given.append(f"{link} = {relation.text()}")
    for link in case.hold:
        given.append(f"{link} held")
    opening = f"Case {case.name}:" if case.name else "With"
    return (
        f"{opening} {listed(given)}. Velocities are absolute, and heights are from the main axis."
    )


def _assumptions(train: Train, case: Case, found: Sequence[VelocityPlan]) -> list[str]:
    meshes: list[str] = []
    shifted: list[str] = []
    assumed_orbits: list[str] = []
    for plan in found:
        meshes += plan.meshes
        shifted += plan.shifted
        assumed_orbits += plan.assumed_orbits

    captions = []
    gears = gears_of(train, meshes)
    unsized = [gear for gear in gears if not train.gears[gear].module]
    if len(unsized) == len(gears):
        captions.append("No module is given, so module 1 is used.")
    elif unsized:
        captions.append(f"No module is given for {listed(unsized)}, so module 1 is used.")
    captions += train._notes_in(case)
    captions += machine_of(train).choices
    if shifted:
        captions.append(
            f"Working pitch radii, not reference radii, are drawn for {listed(shifted)}."
        )
    if assumed_orbits:
        captions.append(
            f"No mesh fixes the orbit of {listed(assumed_orbits)}; the axes are taken to lie in "
            "line."
        )
    for plan in found:
        for mesh, other in plan.distance_from.items():
            captions.append(
                f"The teeth of {mesh} are not coaxial with those of {other}; it is taken to run "
                f"at the centre distance of {other}."
            )
    return captions


def _omissions(train: Train, case: Case, found: Sequence[VelocityPlan]) -> list[str]:
    captions = []
    shown = set()
    for plan in found:
        shown.update(plan.meshes)
        for mesh, velocity in plan.off_line.items():
            caption = f"{mesh} lies off the line into which the axes are turned"
            if velocity is not None:
                caption += f"; its point moves at {figure(velocity, digits=4)} m/s"
            captions.append(f"{caption}.")
    missing = [mesh for mesh in acting_meshes(train, case) if mesh not in shown]
    if missing:
        captions.append(
            f"Not shown: {listed(missing)}. A plan needs known speeds, and teeth that set the "
            "distance between parallel axes."
        )
    return captions
