"""Binary STL, in mm: the whole assembly, or one file for each part."""

from collections.abc import Sequence

import numpy as np

from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.remarks import left_out
from gearnet.exporting.requirements import makeable
from gearnet.exporting.shapes.solids import Solid, Vertices, solids
from gearnet.files.spelling import UniqueNames, file_name

_HEADER = b"gearnet; lengths in mm".ljust(80)
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


def write(request: ExportRequest) -> Product:
    machine, notes = makeable(request.train, request.case, request.settings, solid=True)
    built = solids(machine)
    if not request.settings.separate:
        content = _stl([solid.placed[solid.triangles] for solid in built])
        parts = [solid.summary(solid.part.name) for solid in built]
        return Product({request.stem: content}, parts, notes, left_out(machine))

    names = UniqueNames(file_name, ignore_case=True)
    files = {}
    parts = []
    for solid in built:
        stem = f"{request.stem}-{names.unique(solid.part.name)}"
        files[stem] = _stl([_on_the_bed(solid)[solid.triangles]])
        parts.append(solid.summary(stem))
    return Product(files, parts, notes, left_out(machine))


def _on_the_bed(solid: Solid) -> Vertices:
    """The vertices of a part that stands on z = 0, on the larger of its two end faces."""
    vertices = solid.vertices
    bottom, top = solid.part.heights
    if _area_at(solid, top) > 1.001 * _area_at(solid, bottom):
        vertices = vertices * np.array([1, -1, -1])  # half a turn about x, which keeps the hand
    lift: Vertices = np.array([0, 0, -vertices[:, 2].min()])
    return vertices + lift


def _area_at(solid: Solid, height: float) -> float:
    corners = solid.vertices[solid.triangles]
    flat = corners[np.isclose(corners[:, :, 2], height).all(axis=1)]
    return float(np.linalg.norm(_normals(flat), axis=1).sum() / 2)


def _normals(corners: Vertices) -> Vertices:
    """For each triangle, a normal whose length is twice its area."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def _stl(meshes: Sequence[Vertices]) -> bytes:
    corners = np.concatenate(meshes)
    normals = _normals(corners)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    facets = np.zeros(len(corners), _FACET)
    facets["normal"] = normals / np.where(lengths > 0, lengths, 1)
    facets["corners"] = corners
    return _HEADER + len(facets).to_bytes(4, "little") + facets.tobytes()
