"""The panels side by side, each with its key, and the captions below."""

from collections.abc import Mapping, Sequence

from gearnet.drawing.assembly_captions import assumptions, reasons
from gearnet.drawing.canvas.shapes import Shape, moved
from gearnet.drawing.canvas.sheet import Sheet
from gearnet.drawing.edges import edges
from gearnet.drawing.front.animation import mounted, page_speeds
from gearnet.drawing.front.key import ROW, key
from gearnet.drawing.front.panel import FrontPanel, extent
from gearnet.drawing.front.planes import PanelPlane, find_planes
from gearnet.drawing.palette import link_colours
from gearnet.drawing.part_key import part_key
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.errors import TrainError, listed
from gearnet.machine.phases import collision
from gearnet.mechanics.arrangement import partial_solution
from gearnet.model.case import Case
from gearnet.train.train import Train

# In pixels.
_GAP = 36
_WIDTH_OF_ONLY_PANEL = 480
_WIDTH_OF_WIDEST_PANEL = 400

# As fractions of the widest panel: a plane that would be smaller than the first is too small to
# read, and is enlarged to the second.
_TOO_SMALL = 0.3
_ENLARGED = 0.7


def sheet(train: Train, case: Case) -> Sheet:
    """The train at rest, in groups that turn at the case's speeds where those are determined."""
    planes, omitted = find_planes(train, case)
    if not planes:
        raise UnsuitableError(reasons(omitted))
    colours = link_colours(train)
    speeds = page_speeds(train, case, planes)
    panels = []
    captions = []
    for plane, scale in zip(planes, _scales(planes), strict=True):
        panel = FrontPanel(plane, scale, colours)
        panels.append(panel)
        captions += _captions(panel)
    shapes = _in_rows(panels, speeds)
    try:
        solution = partial_solution(train, case)
    except TrainError:
        solution = None
    parts = part_key(shapes, train, case, solution)
    shapes += parts
    if parts and case.name:
        captions.append(f"The parts are shown as they stand in case {case.name}.")
    elif parts and train.cases and not case.engage:
        captions.append(f"Nothing is engaged until a case is chosen: {listed(train.cases, 'or')}.")
    if len({panel.scale for panel in panels}) > 1:
        captions.append("The panels differ in scale.")
    if omitted:
        captions.append(f"Not drawn: {reasons(omitted)}.")
    return Sheet(train.title, shapes, [*dict.fromkeys(captions), *train._notes_in(case)])


def _scales(planes: Sequence[PanelPlane]) -> list[float]:
    """One scale for all, except that a plane which would be too small to read is enlarged."""
    room = _WIDTH_OF_ONLY_PANEL if len(planes) == 1 else _WIDTH_OF_WIDEST_PANEL
    widths = [extent(plane) for plane in planes]
    widest = max(widths)
    scales = []
    for width in widths:
        if width > _TOO_SMALL * widest:
            scales.append(room / widest)
        else:
            scales.append(_ENLARGED * room / width)
    return scales


def _in_rows(panels: Sequence[FrontPanel], speeds: Mapping[str, float]) -> list[Shape]:
    """Three panels to a row, except that four make a square."""
    columns = 2 if len(panels) == 4 else 3
    shapes: list[Shape] = []
    top = 0.0
    for first in range(0, len(panels), columns):
        row = panels[first : first + columns]
        figures = [_figure(panel, speeds) for panel in row]
        boxes = [edges(figure) for figure in figures]
        axis_level = top - min(box.top for box in boxes)
        key_level = axis_level + max(box.bottom for box in boxes) + 18
        left = 0.0
        for panel, figure, box in zip(row, figures, boxes, strict=True):
            panel_key = key(panel, complex(left, key_level))
            shapes += moved(figure, complex(left - box.left, axis_level))
            shapes += panel_key
            left = max(left + box.width, edges(panel_key).right) + _GAP
        key_rows = max(len(panel.plane.gears) for panel in row) + 2  # the carrier and the scale
        top = key_level + ROW * key_rows + _GAP
    return shapes


def _figure(panel: FrontPanel, speeds: Mapping[str, float]) -> list[Shape]:
    shapes = []
    for part in panel.parts():
        shapes += mounted(panel.train, part, speeds)
    return shapes


def _captions(panel: FrontPanel) -> list[str]:
    plane = panel.plane
    assembly = plane.assembly
    captions = assumptions(assembly)
    if any(plane.is_out_of_mesh(gear) for gear in plane.gears):
        captions.append("A gear that is out of mesh is shown by its pitch circle, dashed.")
    if not panel.shows_teeth:
        captions.append(
            f"The teeth of {listed(plane.gears)} are too fine to draw; pitch circles are shown."
        )
    if plane.pinion is not None and not plane.has_straight_belt:
        captions.append("A rack stays at rest in an animation.")
    elif not all(panel.geometry.meshes[mesh].has_flanks for mesh in plane.meshes):
        captions.append("Wheels whose teeth are not involute are shown by their pitch circles.")
    if plane.mistimed:
        captions.append(
            f"Teeth meet teeth in {listed(plane.mistimed)}: the gears do not assemble as drawn."
        )
    colliding = collision(assembly, plane.meshes)
    if colliding is not None:
        first, second = colliding
        if first == second:
            second = f"the next {second}"
        captions.append(f"The tips of {first} run into those of {second}.")
    mechanism = panel.train.mechanism
    if mechanism.orbits(assembly.carrier):
        captions.append(
            f"The panel of {listed(plane.gears)} follows the axis of {assembly.carrier}, "
            f"which {mechanism.axis_carriers[assembly.carrier]} carries."
        )
    return captions
