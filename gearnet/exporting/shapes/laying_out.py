"""Laying parts out on the bed of a printer, or on the sheet of a cutter."""

import math
from collections.abc import Sequence

import numpy as np

from gearnet.exporting.shapes.solids import Solid, Vertices

_SHEET_WIDTHS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5)  # times the side of a square of the parts' area


def in_rows(sizes: Sequence[complex], gap: float) -> list[complex]:
    """The lower left corner of each of some rectangles, whose sizes are width + 1j·depth.

    They fill one row after another from the origin, with the deepest first. A few widths of row are
    tried, and the one that fits on the smallest square is kept.
    """
    rooms = [size + gap * (1 + 1j) for size in sizes]
    side = math.sqrt(sum(room.real * room.imag for room in rooms))

    def longer_side(corners: list[complex]) -> float:
        far_corners = np.add(corners, rooms)
        return float(max(far_corners.real.max(), far_corners.imag.max()))

    return min((_rows(rooms, factor * side) for factor in _SHEET_WIDTHS), key=longer_side)


def _rows(rooms: Sequence[complex], sheet_width: float) -> list[complex]:
    corners = [0j] * len(rooms)
    corner = 0j
    row_depth = 0.0
    for index in sorted(range(len(rooms)), key=lambda index: -rooms[index].imag):
        if corner.real + rooms[index].real > sheet_width:
            corner = complex(0, corner.imag + row_depth)
            row_depth = 0.0
        corners[index] = corner
        corner += rooms[index].real
        row_depth = max(row_depth, rooms[index].imag)
    return corners


def laid_out(solids: Sequence[Solid], gap: float) -> list[Vertices]:
    """The vertices of each part, when all of them lie on the bed at least `gap` mm apart."""
    lying = [on_the_bed(solid) for solid in solids]
    sizes = [complex(*np.ptp(vertices[:, :2], axis=0)) for vertices in lying]
    moved = []
    for vertices, corner in zip(lying, in_rows(sizes, gap), strict=True):
        place = np.array([corner.real, corner.imag, 0.0])
        moved.append(vertices - vertices.min(axis=0) + place)
    return moved


def on_the_bed(solid: Solid) -> Vertices:
    """The vertices of a part that stands on z = 0, on the larger of its two end faces."""
    vertices = solid.vertices
    heights = vertices[:, 2]
    if _area_at(solid, heights.max()) > 1.001 * _area_at(solid, heights.min()):
        vertices = vertices * np.array([1, -1, -1])  # half a turn about x, which keeps the hand
    lift: Vertices = np.array([0, 0, -vertices[:, 2].min()])
    return vertices + lift


def _area_at(solid: Solid, height: float) -> float:
    corners = solid.vertices[solid.triangles]
    flat = corners[np.isclose(corners[:, :, 2], height).all(axis=1)]
    return float(np.linalg.norm(normals_of(flat), axis=1).sum() / 2)


def normals_of(corners: Vertices) -> Vertices:
    """For each triangle, a normal whose length is twice its area."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
