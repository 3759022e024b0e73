"""3MF: the train in mm, with one named object for each part.

A slicer takes each item of the build for a thing to print, and lowers it onto the bed, whose corner
is the origin. So the assembled train is a single item, and all items have positive coordinates.
"""

import io
import zipfile
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.remarks import left_out
from gearnet.exporting.requirements import makeable
from gearnet.exporting.shapes.laying_out import laid_out
from gearnet.exporting.shapes.solids import Solid, Vertices, solids
from gearnet.files.spelling import printable

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MODEL = "3D/3dmodel.model"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_CONTENT_TYPES = (
    f'{_XML}<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" '
    'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
)
_RELATIONSHIPS = (
    f'{_XML}<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="model" Target="/{_MODEL}" '
    'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
)
_CORE = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
_COMPRESSION_LEVEL = 3  # higher levels take several times as long, and save little
_UNTURNED = "1 0 0 0 1 0 0 0 1"  # the rotation in a transform, which the shift follows
_MARGIN = 10.0  # mm from the edges of the bed, which leaves room for a skirt
_GAP = 6.0  # mm between parts that are laid out


def write(request: ExportRequest) -> Product:
    made, notes = makeable(request.train, request.case, request.settings, solid=True)
    built = solids(made)
    separate = request.settings.separate
    if separate:
        places = laid_out(built, _GAP)
        width, depth, _ = np.ceil(np.concatenate(places).max(axis=0) + 2 * _MARGIN)
        notes.append(f"The parts are laid out for a bed of {width:g} × {depth:g} mm or more.")
    else:
        places = [solid.placed for solid in built]
    entries = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _RELATIONSHIPS,
        _MODEL: "".join(_model(printable(request.train.title), built, places, separate)),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as package:
        for name, text in entries.items():
            # A ZipInfo has a fixed date, so the same train always gives the same file.
            package.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, _COMPRESSION_LEVEL)
    parts = [solid.summary(solid.part.name) for solid in built]
    return Product({request.stem: buffer.getvalue()}, parts, notes, left_out(made))


def _model(
    title: str, built: Sequence[Solid], places: Sequence[Vertices], separate: bool
) -> Iterator[str]:
    """`places` has the vertices of each solid. Only the build's items move them onto the bed."""
    yield f'{_XML}<model unit="millimeter" xmlns="{_CORE}">\n'
    yield f'<metadata name="Title">{escape(title)}</metadata>\n'
    yield '<metadata name="Application">gearnet</metadata>\n<resources>\n'
    items = list(range(1, len(built) + 1))
    for number, solid, vertices in zip(items, built, places, strict=True):
        yield from _mesh_object(number, solid, vertices)
    if not separate:
        assembly = len(built) + 1
        yield f'<object id="{assembly}" type="model" name={quoteattr(title)}><components>\n'
        for number in items:
            yield f'<component objectid="{number}"/>\n'
        yield "</components></object>\n"
        items = [assembly]
    yield "</resources>\n<build>\n"
    x, y, z = np.array([_MARGIN, _MARGIN, 0.0]) - np.concatenate(places).min(axis=0)
    for number in items:
        yield f'<item objectid="{number}" transform="{_UNTURNED} {x:.9g} {y:.9g} {z:.9g}"/>\n'
    yield "</build>\n</model>\n"


def _mesh_object(number: int, solid: Solid, vertices: Vertices) -> Iterator[str]:
    yield f'<object id="{number}" type="model" name={quoteattr(solid.part.name)}><mesh>\n'
    # One long format string is several times quicker than one for each row.
    rows = '<vertex x="%.9g" y="%.9g" z="%.9g"/>\n' * len(vertices)
    yield f"<vertices>\n{rows}</vertices>\n" % tuple(vertices.ravel().tolist())
    rows = '<triangle v1="%d" v2="%d" v3="%d"/>\n' * len(solid.triangles)
    yield f"<triangles>\n{rows}</triangles>\n" % tuple(solid.triangles.ravel().tolist())
    yield "</mesh></object>\n"
