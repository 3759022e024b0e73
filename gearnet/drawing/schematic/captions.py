"""The notes under a schematic: how to read it, and where it departs from the machine."""

from gearnet.drawing.schematic.assembly import JoinedLines
from gearnet.drawing.schematic.style import Style
from gearnet.errors import listed
from gearnet.layout.nesting import judge_nesting
from gearnet.layout.plan import LayoutPlan
from gearnet.model.parts import FRAME


def captions(style: Style, plan: LayoutPlan, assembly: JoinedLines) -> list[str]:
    found = [" ".join(_how_to_read(style, plan, assembly))]
    crossings = dict.fromkeys(pair for row in plan.rows for pair in row.crossings)
    if crossings:
        pairs = listed([f"{first} crosses {second}" for first, second in crossings])
        found.append(f"{_why_links_cross(style)}: {pairs}. A hop is a crossing, not a joint.")
    case = style.case
    state = []
    if case.engage:
        opening = f"Engaged in case {case.name}" if case.name else "Engaged"
        state.append(f"{opening}: {listed(case.engage)}.")
    if style.shows_power:
        state.append("Heavy lines carry the power.")
    if state:
        found.append(" ".join(state))
    return found


def _why_links_cross(style: Style) -> str:
    nesting = judge_nesting(style.train, style.case, find_crossings=False)
    if not nesting.nests and nesting.proven:
        return "The shafts cannot be nested"
    hints = style.train.layout
    if nesting.nests and (hints.order or hints.sides):
        return "The layout hints force a crossing"
    return "No section without a crossing was found"


def _is_to_scale(assembly: JoinedLines) -> bool:
    line = assembly.lines[0]
    if line.is_whole or len(line.figures) != 1:
        return False
    ((block, figure),) = line.figures.items()
    return figure.is_to_scale and line.heights.of[block] == figure.natural_level


def _how_to_read(style: Style, plan: LayoutPlan, assembly: JoinedLines) -> list[str]:
    notes = ["Developed section." if len(plan.rows) > 1 else "Section."]
    if not assembly.lines[0].is_whole:
        notes = ["Half section."]
    if style.train.gears:
        notes.append("Teeth are in brackets.")
    if not _is_to_scale(assembly):
        notes.append("Not to scale.")
    wheels = [wheel for row in plan.rows for wheel in row.wheels]
    if any(assembly.looks[wheel] == "face on" for wheel in wheels):
        notes.append("Wheels drawn as circles are turned into the page.")
    if style.train.motors:
        notes.append("A crossed box is the stator of a motor.")
    if len(assembly.joined) < len(plan.bridges):
        notes.append("A dashed line joins parts that meet outside the section.")
    gears = [wheel.name for wheel in wheels if wheel.kind == "gear"]
    gears += [gear for row in plan.rows for stage in row.section.stages for gear in stage.gears]
    if len(set(gears)) < len(gears):
        notes.append("A long gear shows once for each plane.")
    for row in plan.rows:
        if row.section.holder != FRAME and row.section.links:
            notes.append(f"The axis of {row.section.links[0]} moves with {row.section.holder}.")
    return notes
