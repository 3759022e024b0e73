"""The atlas as a page and as JSON."""

from collections.abc import Iterator

from typing_extensions import TypedDict

from gearnet.errors import counted
from gearnet.present.page import Block, Lines, notes, table
from gearnet.search.atlas.find import Atlas
from gearnet.search.atlas.structure import Structure

_MOST_ROWS = 100


class AtlasMeshData(TypedDict):
    """One mesh."""

    links: list[int]
    """The links of its two gears."""
    carrier: int
    """The link that holds both their axes."""


class StructureData(TypedDict):
    """One train without its tooth counts. Its links are numbered from 0."""

    number: int
    """Its place in the atlas, from 1."""
    rotation: int
    """Structures with the same number here have the same (gear, gear, carrier) triples."""
    axes: list[list[int]]
    """The links that turn about each axis."""
    meshes: list[AtlasMeshData]
    """Its meshes."""


class AtlasData(TypedDict):
    """The result of `gearnet atlas`."""

    links: int
    """How many links each train has, counting the one that is fixed."""
    dof: int
    """The degrees of freedom with one link fixed."""
    count: int
    """How many structures there are, up to isomorphism: the displacement graphs."""
    rotation_count: int
    """How many there are if only the (gear, gear, carrier) triples are compared."""
    structures: list[StructureData]
    """All of them, or those that `--only` chose."""


def data(atlas: Atlas) -> AtlasData:
    return {
        "links": atlas.links,
        "dof": atlas.dof,
        "count": atlas.count,
        "rotation_count": atlas.rotation_count,
        "structures": [_structure_data(structure) for structure in atlas.structures],
    }


def _structure_data(structure: Structure) -> StructureData:
    meshes: list[AtlasMeshData] = []
    for first, second, carrier in structure.meshes:
        meshes.append({"links": [first, second], "carrier": carrier})
    return {
        "number": structure.number,
        "rotation": structure.rotation,
        "axes": [list(axis) for axis in structure.axes],
        "meshes": meshes,
    }


def headline(atlas: Atlas) -> str:
    size = f"{atlas.links} links and {counted(atlas.dof, 'freedom')}"
    trains = counted(atlas.count, "epicyclic gear train")
    return f"{trains} with {size}, in {counted(atlas.rotation_count, 'rotation graph')}"


def page(atlas: Atlas) -> Iterator[Block]:
    yield Lines([headline(atlas)])
    rows = []
    for structure in atlas.structures[:_MOST_ROWS]:
        axes = " ".join("".join(map(str, axis)) for axis in structure.axes)
        meshes = " ".join(f"{a}-{b}({carrier})" for a, b, carrier in structure.meshes)
        rows.append([str(structure.number), str(structure.rotation), axes, meshes])
    if rows:
        yield table([">#", ">rotation graph", "<links on each axis", "<meshes (carrier)"], rows)
    if len(rows) < len(atlas.structures):
        yield from notes([f"Only {len(rows)} are shown. Choose others with --only, or use --json."])
