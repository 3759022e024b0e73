"""Binary STL, in mm: the whole assembly, or one file for each part."""

from collections.abc import Sequence

import numpy as np

from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.remarks import left_out
from gearnet.exporting.requirements import makeable
from gearnet.exporting.shapes.laying_out import normals_of, on_the_bed
from gearnet.exporting.shapes.solids import Vertices, solids
from gearnet.files.spelling import UniqueNames, file_name

_HEADER = b"gearnet; lengths in mm".ljust(80)
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


def write(request: ExportRequest) -> Product:
    made, notes = makeable(request.train, request.case, request.settings, solid=True)
    built = solids(made)
    if not request.settings.separate:
        content = _stl([solid.placed[solid.triangles] for solid in built])
        parts = [solid.summary(solid.part.name) for solid in built]
        return Product({request.stem: content}, parts, notes, left_out(made))

    names = UniqueNames(file_name, ignore_case=True)
    files = {}
    parts = []
    for solid in built:
        stem = f"{request.stem}-{names.unique(solid.part.name)}"
        files[stem] = _stl([on_the_bed(solid)[solid.triangles]])
        parts.append(solid.summary(stem))
    return Product(files, parts, notes, left_out(made))


def _stl(meshes: Sequence[Vertices]) -> bytes:
    corners = np.concatenate(meshes)
    normals = normals_of(corners)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    facets = np.zeros(len(corners), _FACET)
    facets["normal"] = normals / np.where(lengths > 0, lengths, 1)
    facets["corners"] = corners
    return _HEADER + len(facets).to_bytes(4, "little") + facets.tobytes()
