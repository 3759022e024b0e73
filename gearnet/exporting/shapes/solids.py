"""The parts as closed triangle meshes, built with manifold3d.

A gear is its profile, extruded in slices. Each slice is then turned as far as the helix has gone at
its height; a rack's is slid. The gears and cylinders of a part meet face to face, and are united.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold, OpType
from numpy.typing import NDArray

from gearnet import limits
from gearnet.errors import InputError
from gearnet.exporting.result import ExportedPart
from gearnet.exporting.shapes.profiles import (
    TOLERANCE,
    Points,
    as_pairs,
    circle,
    hole,
    profile,
    rack_direction,
)
from gearnet.machine.parts.gathering import PartList
from gearnet.machine.parts.parts import Cylinder, Part, PlacedGear

Vertices = NDArray[np.float64]

_SLIVER = 1e-4
"""In modules. Shorter edges are removed, since their ends would be one point in an STL file."""


class Solid(NamedTuple):
    """A part round its own origin."""

    part: Part
    vertices: Vertices
    triangles: NDArray[np.int64]
    """Rows of three vertices, anticlockwise as seen from outside."""

    @property
    def placed(self) -> Vertices:
        """The vertices where they stand in the machine."""
        origin: Vertices = np.array([self.part.at.real, self.part.at.imag, 0.0])
        return self.vertices + origin

    def summary(self, name: str) -> ExportedPart:
        size = np.ptp(self.vertices, axis=0).round(4)
        gears = tuple(gear.name for gear in self.part.gears)
        return ExportedPart(name, self.part.link, gears, size=tuple(size.tolist()))


def solids(made: PartList, tolerance: float = TOLERANCE) -> list[Solid]:
    """The solid of each part. `tolerance` is in modules."""
    gears = [gear for part in made.parts for gear in part.gears]
    profiles = {id(gear): profile(gear, tolerance) for gear in gears}
    heights = {id(gear): _slice_heights(gear, profiles[id(gear)], tolerance) for gear in gears}
    triangles = sum(2 * len(profiles[key]) * len(heights[key]) for key in profiles)
    if triangles > limits.EXPORTED_TRIANGLES:
        message = (
            f"the solids need {triangles:,} triangles, past the limit of "
            f"{limits.EXPORTED_TRIANGLES:,}. Check `face_width`, or export one stage at a time."
        )
        raise InputError(made.model.train.with_file_name(message))

    module = min(gear.module for gear in gears)
    found = []
    for part in made.parts:
        pieces = [_cylinder(cylinder, tolerance * module) for cylinder in part.cylinders]
        for gear in part.gears:
            teeth = _teeth(gear, profiles[id(gear)], heights[id(gear)])
            pieces.append(_with_bore_or_rim(gear, teeth, tolerance * module))
        whole = Manifold.batch_boolean(pieces, OpType.Add).simplify(_SLIVER * module)
        mesh = whole.to_mesh64()
        vertices = np.array(mesh.vert_properties)[:, :3]
        found.append(Solid(part, vertices, np.array(mesh.tri_verts, dtype=np.int64)))
    return found


def _slice_heights(gear: PlacedGear, points: Points, tolerance: float) -> list[float]:
    """The heights at which the profile is repeated, so that the facets stay near the helix.

    Between two slices that differ by the angle δ, a point at the radius r takes a chord that is
    r·δ²/8 off its arc. A side of length L sweeps a twisted face, which is up to L·δ/4 off its two
    triangles. Only the radial part of L counts, since a side along the arc stays in its surface.
    """
    corners = gear.helix.corners(gear.heights)
    if not gear.helix.slope or gear.rack is not None:
        return corners
    radii = np.abs(points)
    square = radii.max() / 8
    linear = np.abs(radii - np.roll(radii, 1)).max() / 4
    allowed = tolerance * gear.module
    most_turn = (math.sqrt(linear**2 + 4 * square * allowed) - linear) / (2 * square)
    most_rise = most_turn * gear.geometry.radius / abs(gear.helix.slope)
    heights = [corners[0]]
    for low, high in pairwise(corners):
        slices = min(math.ceil((high - low) / most_rise), limits.EXPORTED_TRIANGLES)
        heights += np.linspace(low, high, slices + 1)[1:].tolist()
    return heights


def _teeth(gear: PlacedGear, points: Points, heights: Sequence[float]) -> Manifold:
    advances = np.array([gear.helix.advance(height) for height in heights])
    if gear.rack is None:
        turns = np.exp(1j * advances / gear.geometry.radius)
        return _extruded(points, heights, lambda at, level: at * turns[level])
    # A rack has the other hand than its pinion, whose surface it must follow.
    slides = -advances * rack_direction(gear)
    return _extruded(points, heights, lambda at, level: at + slides[level])


def _with_bore_or_rim(gear: PlacedGear, teeth: Manifold, tolerance: float) -> Manifold:
    if gear.is_ring:
        return _extruded(circle(gear.radii.high, tolerance), gear.heights) - teeth
    if gear.rack is None and gear.radii.low:
        return teeth - _extruded(hole(gear.radii.low, tolerance), gear.heights)
    return teeth


def _cylinder(cylinder: Cylinder, tolerance: float) -> Manifold:
    inner, outer = cylinder.radii
    solid = _extruded(circle(outer, tolerance) + cylinder.at, cylinder.heights)
    if inner > 0:
        return solid - _extruded(hole(inner, tolerance) + cylinder.at, cylinder.heights)
    return solid


def _extruded(
    points: Points,
    heights: Sequence[float],
    move: Callable[[Points, NDArray[np.int64]], Points] | None = None,
) -> Manifold:
    """A polygon repeated at exactly these heights. `move` shifts the points of each level."""
    slices = len(heights) - 1

    def place(vertices: Vertices) -> Vertices:
        levels = np.rint(vertices[:, 2]).astype(np.int64)
        at = vertices[:, 0] + 1j * vertices[:, 1]
        if move is not None:
            at = move(at, levels)
        return np.column_stack([at.real, at.imag, np.array(heights)[levels]])

    prism = Manifold.extrude(CrossSection([as_pairs(points)]), slices, n_divisions=slices - 1)
    return prism.warp_batch(place)
