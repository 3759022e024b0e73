"""The dimensions of one stage after ISO 21771, for one train or for arrays of candidates.

This is the only gear geometry: the checks, the forces, the views and the search all read it.
Nothing here raises on impossible geometry. It comes out as NaN, which the rules then name.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from gearnet.algebra.numeric import (
    Flag,
    Value,
    acos,
    at_least,
    atan,
    maximum,
    minimum,
    positive,
    sqrt,
    where,
)
from gearnet.gears.cylindrical.cutter import ADDENDUM, DEDENDUM
from gearnet.gears.cylindrical.involute import involute
from gearnet.machine.reference_geometry import Changes, FreeModule, ReferenceGeometry, remembered
from gearnet.machine.shift_split import required_shifts
from gearnet.machine.stages import Span, Stage, stages
from gearnet.train.train import Train

__all__ = ["ADDENDUM", "DEDENDUM", "StageGeometry", "geometries", "geometry_of_mesh"]


class StageGeometry(ReferenceGeometry):
    """Lengths are in mm, or in modules where no module is given. Angles are in radians.

    A `roll` is a distance along the line of action, from where it touches a gear's base circle.
    """

    def __init__(
        self,
        stage: Stage,
        teeth: Mapping[str, Any] | None = None,
        modules: Mapping[str, Any] | None = None,
        counts: Mapping[str, Any] | None = None,
        shifts: Mapping[str, Any] | None = None,
        free_modules: Mapping[str, FreeModule] | None = None,
        uneven: bool = False,
    ) -> None:
        """The mappings replace the train's values. `counts` goes by a group's first link.

        If `uneven`, planets stand at the places that assemble and lie nearest to equal spacing.
        """
        changes = Changes(teeth or {}, modules or {}, counts or {})
        super().__init__(stage, changes, free_modules or {})
        self._shifts = shifts
        self.uneven = uneven

    def with_shifts(self, shifts: Mapping[str, Any]) -> "StageGeometry":
        return StageGeometry(self.stage, *self.changes, shifts, self.free_modules, self.uneven)

    @cached_property
    def shifts(self) -> Mapping[str, Value]:
        """Each gear's profile shift: as given, or as a given centre distance requires."""
        if self._shifts is not None:
            return self._shifts
        return required_shifts(self)

    @remembered
    def tip_radius(self, gear: str) -> Value:
        part = self.train.gears[gear]
        addendum = self.module(gear) * (ADDENDUM + self.shifts[gear])
        if self.train.shorten_tips:
            addendum = addendum - self._tip_shortening(gear)
        standard = self.radius(gear) + self.side(gear) * addendum
        if not (part.tip_diameter and part.module):
            return standard
        is_own_size = (self.teeth(gear) == part.teeth) & (self.module(gear) == float(part.module))
        return where(is_own_size, float(part.tip_diameter) / 2, standard)

    def _tip_shortening(self, gear: str) -> Value:
        """(Σx − y)·m: the root clearance that a shifted pair loses, in the gear's worst mesh."""
        most = 0.0
        for mesh in self.stage.meshes_of_gear[gear]:
            if self.kind(mesh).involute:
                side = self.side(self.pair(mesh)[1])
                opening = side * (self.distance(mesh) - self.reference_distance(mesh))
                most = at_least(self.shift_sum(mesh) * self.module(gear) - opening, most)
        return most

    @remembered
    def root_radius(self, gear: str) -> Value:
        dedendum = self.module(gear) * (self.cutter(gear).depth - self.shifts[gear])
        return self.radius(gear) - self.side(gear) * dedendum

    def has_teeth(self, gear: str) -> Flag:
        """Whether the tip and root circles exist, and lie in the right order."""
        tip = self.tip_radius(gear)
        root = self.root_radius(gear)
        return (minimum(tip, root) > 0) & (self.side(gear) * (tip - root) > 0)

    def _roll_at(self, gear: str, radius: Value) -> Value:
        return sqrt(maximum(radius**2 - self.base_radius(gear) ** 2, 0.0))

    @remembered
    def tip_roll(self, gear: str) -> Value:
        """The roll at the tip, or 0 if the tip is inside the base circle."""
        return self._roll_at(gear, self.tip_radius(gear))

    @remembered
    def form_roll(self, gear: str) -> Value:
        """The roll at the form circle, where the involute ends on the side of the root.

        The tool that cuts a ring is not known, so its involute is taken to reach the root circle.
        """
        if self.side(gear) < 0:
            return self._roll_at(gear, self.root_radius(gear))
        return self.module(gear) * self.cutter(gear).form_roll(self.teeth(gear), self.shifts[gear])

    @remembered
    def tip_angle(self, gear: str) -> Value:
        """The pressure angle at the tip, or 0 if the tip is inside the base circle."""
        return atan(self.tip_roll(gear) / self.base_radius(gear))

    @remembered
    def tip_involute(self, gear: str) -> Value:
        """The involute function of `tip_angle`."""
        return self.tip_roll(gear) / self.base_radius(gear) - self.tip_angle(gear)

    def tip_thickness(self, gear: str) -> Value:
        """The thickness of a tooth at its tip, in the plane of rotation."""
        cutter = self.cutter(gear)
        thickness = math.pi / 2 + 2 * self.shifts[gear] * math.tan(cutter.normal)
        taper = involute(cutter.transverse) - self.tip_involute(gear)
        return 2 * self.tip_radius(gear) * (thickness / self.teeth(gear) + self.side(gear) * taper)

    def shift_sum(self, mesh: str) -> Value:
        first, second = self.pair(mesh)
        return self.shifts[first] + self.shifts[second]

    @remembered
    def tight_distance(self, mesh: str) -> Value:
        """The centre distance at which the teeth, with their shifts, run without backlash."""
        return self.distance_with(mesh, self.shift_sum(mesh))

    @remembered
    def distance(self, mesh: str) -> Value:
        """The working centre distance: the given one, or else that without backlash."""
        return self.stated_distance(mesh) or self.tight_distance(mesh)

    def apart(self, first: str, second: str) -> Value | None:
        """The distance between two axes, if a mesh fixes it."""
        if first == second:
            return 0.0
        meshes = self.stage.spans.get(Span((first, second)))
        return self.distance(meshes[0]) if meshes else None

    @remembered
    def working_angle(self, mesh: str) -> Value:
        """The working transverse pressure angle."""
        return acos(self.base_distance(mesh) / self.distance(mesh))

    @remembered
    def line_of_action(self, mesh: str) -> Value:
        """The distance between the two points at which the line of action touches a base circle."""
        return sqrt(positive(self.distance(mesh) ** 2 - self.base_distance(mesh) ** 2))

    def _base_pitch(self, gear: str) -> Value:
        return math.pi * self.transverse_module(gear) * math.cos(self.pressure_angle(gear))

    def _rolls_of_mate(self, mesh: str) -> tuple[Value, Value]:
        """The rolls of the pinion at which it meets its mate's tip, and its mate's form circle."""
        pinion, wheel = self.pair(mesh)
        if self.kind(mesh).rack:
            sine = math.sin(self.pressure_angle(pinion))
            roll_per_depth = self.module(pinion) / sine
            at_datum = self.radius(pinion) * sine + self.shifts[pinion] * roll_per_depth
            flank_depth = self.cutter(pinion).flank_depth
            return at_datum - ADDENDUM * roll_per_depth, at_datum + flank_depth * roll_per_depth
        side = self.side(wheel)
        line = self.line_of_action(mesh)
        return side * (line - self.tip_roll(wheel)), side * (line - self.form_roll(wheel))

    def contact_ratio(self, mesh: str) -> Value:
        """The nominal transverse contact ratio, whose path of contact runs from tip to tip."""
        pinion, _ = self.pair(mesh)
        at_tip, _ = self._rolls_of_mate(mesh)
        return (self.tip_roll(pinion) - at_tip) / self._base_pitch(pinion)

    @remembered
    def usable_contact_ratio(self, mesh: str) -> Value:
        """The transverse contact ratio, counting only where both flanks are involutes."""
        pinion, _ = self.pair(mesh)
        at_tip, at_form_circle = self._rolls_of_mate(mesh)
        start = maximum(self.form_roll(pinion), at_tip)
        end = minimum(self.tip_roll(pinion), at_form_circle)
        return maximum(end - start, 0.0) / self._base_pitch(pinion)

    def overlap_ratio(self, mesh: str) -> Value | None:
        """b·sin β / (π·m) for the narrower gear, or None if it needs a width or a module."""
        gears = self.pair(mesh)
        _, helix = self.angles(gears[0])
        if not helix:
            return 0.0
        given = (self.train.gears[gear].face_width for gear in gears)
        widths = [float(width) for width in given if width]
        if not widths or not self.sized(*gears):
            return None
        width = min(widths) / self.kind(mesh).helices
        return width * math.sin(helix) / (math.pi * self.module(gears[0]))


def geometries(train: Train) -> tuple[StageGeometry, ...]:
    """The geometry of each stage of a train. It is worked out once for each train."""
    return train._derived(_geometries)


def _geometries(train: Train) -> tuple[StageGeometry, ...]:
    return tuple(StageGeometry(stage) for stage in stages(train))


def geometry_of_mesh(train: Train) -> Mapping[str, StageGeometry]:
    """For each mesh, the geometry of its stage."""
    return train._derived(_geometry_of_mesh)


def _geometry_of_mesh(train: Train) -> dict[str, StageGeometry]:
    found = {}
    for geometry in geometries(train):
        found.update(dict.fromkeys(geometry.stage.meshes, geometry))
    return found
