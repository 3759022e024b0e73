"""The distances and pitches of a whole train, across its stages. They are in mm."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from gearnet.algebra.numeric import Value
from gearnet.machine.stage_geometry import StageGeometry, geometry_of_mesh
from gearnet.machine.stages import Stage, fixes_distance
from gearnet.train.train import Train


class Distances:
    """A length that the description does not determine is None."""

    def __init__(self, train: Train, teeth: Mapping[str, Any] | None = None) -> None:
        """`teeth` gives arrays in place of some tooth counts."""
        self._train = train
        self._teeth = teeth
        self._with_teeth: dict[Stage, StageGeometry] = {}

    def geometry(self, mesh: str) -> StageGeometry:
        """The geometry of the stage that a mesh is in."""
        geometry = geometry_of_mesh(self._train)[mesh]
        if not self._teeth:
            return geometry
        if geometry.stage not in self._with_teeth:
            self._with_teeth[geometry.stage] = StageGeometry(geometry.stage, self._teeth)
        return self._with_teeth[geometry.stage]

    def centre_distance(self, name: str) -> Value | None:
        mesh = self._train.meshes[name]
        if mesh.centre_distance:
            return float(mesh.centre_distance)
        if self._train.gears[mesh.gears[0]].module and fixes_distance(self._train, name):
            return self.geometry(name).distance(name)
        return None

    def between(self, first_axis: str, second_axis: str) -> Value | None:
        """The distance between two axes that a mesh joins."""
        mesh = self._mesh_of_axes.get(frozenset((first_axis, second_axis)))
        return None if mesh is None else self.centre_distance(mesh)

    def orbit_radius(self, planet: str) -> Value | None:
        """The distance from a planet's axis to the axis that it stands round."""
        mechanism = self._train.mechanism
        return self.between(mechanism.axes.of_link[planet], mechanism.planets[planet].centre)

    def pitch(self, mesh: str) -> Value | None:
        """The arc from tooth to tooth on the reference circle of the larger gear; or a lead."""
        gears = self._train.gears
        pair = self._train.meshes[mesh].gears
        for gear in pair:
            lead = gears[gear].lead
            if lead:
                return float(lead)
        wheel = max(pair, key=lambda gear: gears[gear].teeth or 0)
        if not gears[wheel].module:
            return None
        return math.pi * self.geometry(mesh).transverse_module(wheel)

    @cached_property
    def _mesh_of_axes(self) -> dict[frozenset[str], str]:
        """For each two axes, the mesh that tells their distance best.

        If the meshes disagree, a stated centre distance counts first, and then a sun's mesh.
        """
        train = self._train

        def trust(name: str) -> tuple[bool, bool]:
            mesh = train.meshes[name]
            is_external = not any(train.gears[gear].internal for gear in mesh.gears)
            return bool(mesh.centre_distance), is_external

        meshes: dict[frozenset[str], str] = {}
        for name, mesh in train.meshes.items():
            axes = frozenset(train.mechanism.axes.of_gear[gear] for gear in mesh.gears)
            if axes not in meshes or trust(name) > trust(meshes[axes]):
                meshes[axes] = name
        return meshes
