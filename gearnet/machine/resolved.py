"""The resolved machine: what every verb asks for a size, a distance or an orbit."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from gearnet.algebra.numeric import Value, greatest, is_nan, is_plain, least, where
from gearnet.errors import listed
from gearnet.exact import decimal_text
from gearnet.gears.gear import GearGeometry
from gearnet.gears.mesh import MeshGeometry
from gearnet.machine.profile_shifts import SHIFT_DIGITS, as_made, by_unit, disagree
from gearnet.machine.stage_geometry import NO_CHANGES, Changes, StageGeometry, axis_distance
from gearnet.machine.stages import Span, Stage, stages
from gearnet.notes import Note
from gearnet.train.train import Train

_MOST_LISTED = 40
_SAME_ORBIT = 1e-9


class Machine:
    """The gears of a train as they would be made. Each stage is resolved when it is first needed.

    A distance is in mm, and is None if the file does not determine it.
    """

    def __init__(self, train: Train, teeth: Mapping[str, Any] | None = None) -> None:
        """`teeth` gives arrays in place of some tooth counts."""
        self.train = train
        self._changes = Changes(teeth) if teeth else NO_CHANGES
        self._geometries: dict[Stage, StageGeometry] = {}

    @property
    def stages(self) -> list[StageGeometry]:
        """In the order of their first meshes."""
        return [self._geometry(stage) for stage in stages(self.train)]

    def stage_of(self, gear: str) -> StageGeometry:
        """The stage of a gear that is in some mesh."""
        return self._geometry(self._stage_of_gear[gear])

    def gear(self, name: str) -> GearGeometry | None:
        """A gear that is in no mesh has no family, and so no geometry."""
        return self.stage_of(name).gears[name] if name in self._stage_of_gear else None

    def mesh(self, name: str) -> MeshGeometry:
        return self.stage_of(self.train.meshes[name].gears[0]).meshes[name]

    def _geometry(self, stage: Stage) -> StageGeometry:
        if stage not in self._geometries:
            self._geometries[stage] = as_made(stage, self._changes)
        return self._geometries[stage]

    @cached_property
    def _stage_of_gear(self) -> dict[str, Stage]:
        return {gear: stage for stage in stages(self.train) for gear in stage.gears}

    @cached_property
    def _meshes_between(self) -> dict[Span, list[str]]:
        axis_of = self.train.mechanism.axes.of_gear
        meshes: dict[Span, list[str]] = {}
        for name, mesh in self.train.meshes.items():
            first, second = mesh.gears
            meshes.setdefault(Span((axis_of[first], axis_of[second])), []).append(name)
        return meshes

    def between(self, first_axis: str, second_axis: str) -> Value | None:
        """The distance between two axes: as the teeth of their meshes fix it, or else as given."""
        span = Span((first_axis, second_axis))
        given = []
        for name in self._meshes_between.get(span, ()):
            mesh = self.train.meshes[name]
            if self.train.gears[mesh.gears[0]].module:
                meshes = self.stage_of(mesh.gears[0]).spans.get(span)
                if meshes:
                    return _known(axis_distance(meshes))
            if mesh.centre_distance:
                given.append(float(mesh.centre_distance))
        return max(given, default=None)

    def centre_distance(self, mesh: str) -> Value | None:
        """The distance between the axes of a mesh's gears while it is engaged."""
        first, second = self.train.meshes[mesh].gears
        axis_of = self.train.mechanism.axes.of_gear
        if self.train.meshes[mesh].selectable and self.mesh(mesh).is_sized:
            return _known(self.mesh(mesh).distance)  # a tumbler swings to each mate in turn
        return self.between(axis_of[first], axis_of[second])

    def orbit(self, link: str) -> Value | None:
        """The distance from a planet's centre to the axis that it stands round."""
        mechanism = self.train.mechanism
        planet = mechanism.planets.get(link)
        if planet is None:
            return None
        axis = mechanism.axes.of_link[link]
        orbits = self.tilted_orbits(link)
        if not orbits:
            return self.between(axis, planet.centre)
        # With suns of several sizes, the planet leans over, or reaches from one circle to another.
        agree = greatest(orbits) - least(orbits) <= _SAME_ORBIT * greatest(orbits)
        return _known(where(agree, orbits[0], float("nan")))

    def tilted_orbits(self, link: str) -> list[Value]:
        """The orbit that each sun of a bevel planet would give it."""
        mechanism = self.train.mechanism
        centre = mechanism.planets[link].centre
        orbits = []
        for name in self._meshes_between.get(Span((mechanism.axes.of_link[link], centre)), ()):
            for gear in self.train.meshes[name].gears:
                if self.train.gears[gear].module and mechanism.axes.of_gear[gear] == centre:
                    orbit = self.mesh(name).orbit_round(self.stage_of(gear).gears[gear])
                    if orbit is not None:
                        orbits.append(orbit)
        return orbits

    @cached_property
    def choices(self) -> tuple[Note, ...]:
        """What had to be chosen for the stages whose sizes are in mm."""
        shifts: dict[str, Fraction] = {}
        clashing = []
        for geometry in self._sized_stages():
            shifts |= chosen_shifts(geometry)
            for meshes in geometry.spans.values():
                sized, _ = by_unit(meshes)
                if len(sized) > 1 and disagree(sized):
                    clashing += [mesh.name for mesh in sized]
        notes = [note_on_shifts(shifts)] if shifts else []
        if clashing:
            notes.append(
                f"The meshes {listed(clashing)} cannot share a centre distance, so figures that "
                "depend on it are only indicative. `gearnet check` suggests fixes."
            )
        return tuple(Note(note, "geometry") for note in notes)

    def _sized_stages(self) -> Iterator[StageGeometry]:
        gears = self.train.gears
        if any(gear.module for gear in gears.values()):
            for stage in stages(self.train):
                if any(gears[gear].module for gear in stage.gears):
                    yield self._geometry(stage)


def machine_of(train: Train) -> Machine:
    """The machine of a train. It is resolved once for each train."""
    return train._derived(Machine)


def chosen_shifts(geometry: StageGeometry) -> dict[str, Fraction]:
    """The shifts that were chosen to make a stage coaxial, as the file would have to give them.

    Where a centre distance is given, an open shift need not be 0, so a 0 must be written too.
    """
    if geometry.as_written is None:
        return {}
    has_distance = any(mesh.stated_distance for mesh in geometry.meshes.values())
    shifts = {}
    for name, gear in geometry.cylindrical_gears.items():
        if gear.part.shift is None and gear.has_flanks and (gear.shift or has_distance):
            shifts[name] = Fraction(f"{gear.shift:.{SHIFT_DIGITS}f}")
    return shifts


def note_on_shifts(shifts: Mapping[str, Fraction]) -> str:
    values = [f"{gear} = {decimal_text(shift)}" for gear, shift in shifts.items()]
    return (
        "The meshes meet at one centre distance only with profile shifts that the file does not "
        f"give, so these were chosen: {listed(values, most=_MOST_LISTED)}."
    )


def _known(length: Value) -> Value | None:
    """None in place of a single NaN."""
    return None if is_plain(length) and is_nan(length) else length
