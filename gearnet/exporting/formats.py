"""The formats. A new one is one new entry in `FORMATS`, and a module with a function `write`."""

from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

from gearnet.errors import InputError, listed
from gearnet.exporting.product import ExportRequest, Product

_PARTS = ("force", "clearance", "rack_length")


class Format(NamedTuple):
    """One kind of file."""

    name: str
    suffixes: tuple[str, ...]
    module: str
    """It is imported on use, since it may need libraries that are not installed."""
    libraries: tuple[str, ...] = ()
    """What it needs from the extra `cad`."""
    settings: tuple[str, ...] = ()
    """The attributes of `Settings` that mean something in it."""

    def write(self, request: ExportRequest) -> Product:
        product: Product = import_module(f"gearnet.exporting.{self.module}").write(request)
        return product


FORMATS = (
    Format(
        "DXF", (".dxf",), "shapes.dxf", ("ezdxf", "manifold3d"), (*_PARTS, "side_by_side", "kerf")
    ),
    Format("STL", (".stl",), "shapes.stl", ("manifold3d",), (*_PARTS, "loose", "separate")),
    Format("3MF", (".3mf",), "shapes.three_mf", ("manifold3d",), (*_PARTS, "loose", "separate")),
    Format("MJCF", (".mjcf", ".xml"), "simulators.mjcf", settings=_PARTS),
    Format("URDF", (".urdf",), "simulators.urdf", settings=("force",)),
    Format("Modelica", (".mo",), "simulators.modelica", settings=("force",)),
)


def require_libraries(*libraries: str) -> None:
    """Say what to install if a library of the extra `cad` is missing.

    The command names the libraries and not the extra, since gearnet is in no package index.
    """
    missing = [library for library in libraries if find_spec(library) is None]
    if missing:
        raise InputError(
            f"outlines and solids need {listed(missing)}, from the extra `cad`. "
            f"To install what is missing, run: pip install {' '.join(missing)}"
        )
