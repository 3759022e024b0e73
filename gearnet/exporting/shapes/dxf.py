"""DXF: closed outlines in mm, with one layer for each gear and for each carrier's plate."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from ezdxf import units, zoom
from ezdxf.filemanagement import new
from manifold3d import CrossSection

from gearnet.errors import InputError, listed
from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.remarks import left_out
from gearnet.exporting.requirements import makeable
from gearnet.exporting.result import ExportedPart
from gearnet.exporting.shapes.laying_out import in_rows
from gearnet.exporting.shapes.profiles import TOLERANCE, Points, as_pairs, circle, profile
from gearnet.files.spelling import UniqueNames, file_name
from gearnet.machine.parts.gathering import PartList
from gearnet.machine.parts.parts import Part, PlacedGear

_RESERVED_LAYERS = ("0", "Defpoints")
_COLOURS = (1, 5, 3, 6, 4, 30, 8)  # of AutoCAD's palette; they show on black and on white
_SPACING = 2.0  # modules between parts that lie side by side
_ROOT_CLEARANCE = 0.2  # modules; a little less than a mate's tip leaves free above the root


class _CutCircle(NamedTuple):
    centre: complex
    radius: float


@dataclass(frozen=True)
class _Blank:
    """One flat piece, round its own origin."""

    name: str
    link: str
    gears: tuple[str, ...]
    at: complex
    teeth: Points | None
    circles: tuple[_CutCircle, ...]

    @property
    def corners(self) -> tuple[complex, complex]:
        """The lower left and the upper right corner of the rectangle round it."""
        points = [] if self.teeth is None else self.teeth.tolist()
        for centre, radius in self.circles:
            points += [centre - radius * (1 + 1j), centre + radius * (1 + 1j)]
        pairs = as_pairs(np.array(points))
        return complex(*pairs.min(axis=0)), complex(*pairs.max(axis=0))

    @property
    def size(self) -> complex:
        low, high = self.corners
        return high - low


def write(request: ExportRequest) -> Product:
    settings = replace(request.settings, loose=True)  # flat parts have no hubs or drums
    made, notes = makeable(request.train, request.case, settings, solid=False)
    kerf = settings.kerf or 0.0
    try:
        blanks = [blank for part in made.parts for blank in _blanks(part, kerf)]
    except InputError as error:
        raise InputError(request.train.with_file_name(str(error))) from None
    if settings.side_by_side:
        module = max(gear.module for part in made.parts for gear in part.gears)
        blanks = _side_by_side(blanks, _SPACING * module + kerf)

    names = UniqueNames(file_name, _RESERVED_LAYERS, ignore_case=True)
    copies_on_layer: dict[str, list[_Blank]] = {}
    layer_of: dict[object, str] = {}
    for blank in sorted(blanks, key=lambda blank: not blank.gears):  # gears get their own names
        key = blank.name, blank.gears
        if key not in layer_of:
            layer_of[key] = names.unique(blank.name)
        copies_on_layer.setdefault(layer_of[key], []).append(blank)
    parts = []
    for layer, copies in copies_on_layer.items():
        size = round(copies[0].size.real, 4), round(copies[0].size.imag, 4)
        parts.append(ExportedPart(layer, copies[0].link, copies[0].gears, len(copies), size))
    files = {request.stem: _drawing(copies_on_layer)}
    return Product(files, parts, [*notes, *_remarks(made)], left_out(made))


def _blanks(part: Part, kerf: float) -> Iterator[_Blank]:
    """The flat pieces of a part. The cut runs half a kerf outside the material."""
    for gear in part.gears:
        circles = []
        if gear.is_ring:
            circles.append(_CutCircle(0j, gear.radii.high + kerf / 2))
        elif gear.rack is None and gear.radii.low:
            circles.append(_hole(gear.name, 0j, gear.radii.low, kerf))
        teeth = _cut_profile(gear, kerf)
        yield _Blank(gear.name, part.link, (gear.name,), part.at, teeth, tuple(circles))
    for plate in part.plates:
        circles = [_CutCircle(0j, plate.radii.high + kerf / 2)]
        if plate.radii.low:
            circles.append(_hole(part.link, 0j, plate.radii.low, kerf))
        for pin in part.pins:
            if pin.heights.overlaps(plate.heights):
                circles.append(_hole(part.link, pin.at, pin.radii.high, kerf))
        yield _Blank(part.link, part.link, (), part.at, None, tuple(circles))


def _hole(name: str, centre: complex, radius: float, kerf: float) -> _CutCircle:
    if kerf >= 2 * radius:
        raise InputError(
            f"a kerf of {kerf:g} mm is wider than the hole of {2 * radius:.4g} mm in {name}. "
            "Give a larger `bore`, or use a finer cut."
        )
    return _CutCircle(centre, radius - kerf / 2)


def _cut_profile(gear: PlacedGear, kerf: float) -> Points:
    """The path of the cut along the teeth. It is refused if the cut is too wide for their gaps."""
    points = profile(gear, TOLERANCE)
    if not kerf:
        return points
    outwards = -kerf / 2 if gear.is_ring else kerf / 2
    quality = len(circle(kerf / 2, TOLERANCE * gear.module))
    true = CrossSection([as_pairs(points)])
    path = true.offset(outwards, quality=quality)

    # A round cut leaves material in every inside corner. That is harmless only at the roots.
    cut = path.offset(-outwards, quality=quality)
    margin = 2 * TOLERANCE * gear.module
    uncut = true.offset(-margin) - cut if gear.is_ring else cut - true.offset(margin)
    heights = [_above_root(gear, polygon @ [1, 1j]).max() for polygon in uncut.to_polygons()]
    if not path.num_contour() or max(heights, default=0) > _ROOT_CLEARANCE * gear.module:
        raise InputError(
            f"a kerf of {kerf:g} mm is too wide for the gaps between the teeth of {gear.name}. "
            "Give a larger `module`, or use a finer cut."
        )
    cut_path: Points = max(path.to_polygons(), key=len) @ np.array([1, 1j])
    return cut_path


def _above_root(gear: PlacedGear, points: Points) -> Points:
    """How far some points lie from the root, towards the tips."""
    geometry = gear.geometry
    if gear.rack is None:
        return np.asarray(geometry.side * (np.abs(points) - geometry.root_radius))
    pinion = gear.pinion
    root = pinion.radius + (pinion.shift + pinion.cutter.depth) * gear.module
    return np.asarray(root - (points / gear.rack.side).real)


def _side_by_side(blanks: Sequence[_Blank], spacing: float) -> list[_Blank]:
    corners = in_rows([blank.size for blank in blanks], spacing)
    moved = []
    for blank, corner in zip(blanks, corners, strict=True):
        moved.append(replace(blank, at=corner - blank.corners[0]))
    return moved


def _drawing(copies_on_layer: dict[str, list[_Blank]]) -> bytes:
    drawing = new("R2010", units=units.MM)
    space = drawing.modelspace()
    corners = []
    for number, (layer, blanks) in enumerate(copies_on_layer.items()):
        drawing.layers.add(layer, color=_COLOURS[number % len(_COLOURS)])
        for blank in blanks:
            corners += [blank.at + corner for corner in blank.corners]
            if blank.teeth is not None:
                polyline = space.add_lwpolyline([], close=True, dxfattribs={"layer": layer})
                # All at once, since adding points one by one takes the square of their number.
                pairs = as_pairs(blank.teeth + blank.at).round(9)
                polyline.lwpoints.set(np.pad(pairs, [(0, 0), (0, 3)]).tolist())
            for centre, radius in blank.circles:
                at = centre + blank.at
                space.add_circle((at.real, at.imag), radius, dxfattribs={"layer": layer})
    pairs = as_pairs(np.array(corners))
    low, high = pairs.min(axis=0).tolist(), pairs.max(axis=0).tolist()
    zoom.window(space, low, high)
    space.reset_extents((*low, 0), (*high, 0))
    # ezdxf does not copy the extents to the header if one of their corners is the origin.
    drawing.header["$EXTMIN"] = (*low, 0)
    drawing.header["$EXTMAX"] = (*high, 0)
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())


def _remarks(made: PartList) -> Iterator[str]:
    slanted = [gear for gear, teeth in made.model.toothing.teeth.items() if teeth.hand]
    if slanted:
        yield (
            f"The outlines of {listed(slanted)} are sections across their axes. Cut straight "
            "through, they make spur gears, which mesh with each other but not with helical ones."
        )
    stepped = dict.fromkeys(part.link for part in made.parts if len(part.gears) > 1)
    if stepped:
        yield f"Fasten the steps of each {listed(stepped)} together, turned as they are drawn."
