"""3MF: the assembled train in mm, with one named object for each part."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.remarks import left_out
from gearnet.exporting.requirements import makeable
from gearnet.exporting.shapes.solids import Solid, solids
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


def write(request: ExportRequest) -> Product:
    machine, notes = makeable(request.train, request.case, request.settings, solid=True)
    built = solids(machine)
    entries = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _RELATIONSHIPS,
        _MODEL: "".join(_model(request.train.title, built)),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as package:
        for name, text in entries.items():
            # A ZipInfo has a fixed date, so the same train always gives the same file.
            package.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, _COMPRESSION_LEVEL)
    parts = [solid.summary(solid.part.name) for solid in built]
    return Product({request.stem: buffer.getvalue()}, parts, notes, left_out(machine))


def _model(title: str, built: Sequence[Solid]) -> Iterator[str]:
    yield f'{_XML}<model unit="millimeter" xmlns="{_CORE}">\n'
    yield f'<metadata name="Title">{escape(printable(title))}</metadata>\n'
    yield '<metadata name="Application">gearnet</metadata>\n<resources>\n'
    for number, solid in enumerate(built, 1):
        yield f'<object id="{number}" type="model" name={quoteattr(solid.part.name)}><mesh>\n'
        # One long format string is several times quicker than one for each row.
        vertices = '<vertex x="%.9g" y="%.9g" z="%.9g"/>\n' * len(solid.vertices)
        yield f"<vertices>\n{vertices}</vertices>\n" % tuple(solid.placed.ravel().tolist())
        triangles = '<triangle v1="%d" v2="%d" v3="%d"/>\n' * len(solid.triangles)
        yield f"<triangles>\n{triangles}</triangles>\n" % tuple(solid.triangles.ravel().tolist())
        yield "</mesh></object>\n"
    yield "</resources>\n<build>\n"
    for number in range(1, len(built) + 1):
        yield f'<item objectid="{number}"/>\n'
    yield "</build>\n</model>\n"
