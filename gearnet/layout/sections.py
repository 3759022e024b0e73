"""The parts of a train, sorted by the axis that they stand on.

The planets of a stage belong to the section of the axis that they go round. Any other link has the
section of its own axis, even if a carrier takes that axis round. What joins two sections is a
bridge, and each end of a bridge is a wheel: something that must reach the outside of its section.
"""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Literal

from gearnet.algebra.partition import Partition
from gearnet.layout.stages import SetSection, StageFinder
from gearnet.model.parts import FRAME
from gearnet.train.train import Train


@dataclass(frozen=True)
class Connector:
    """A part that joins two links. With the frame as one of them, a clutch is a brake."""

    kind: Literal["coupling", "clutch", "freewheel", "variator"]
    name: str
    links: tuple[str, str]


@dataclass(frozen=True)
class SectionWheel:
    """A gear, one end of a connector between two axes, or an arm that holds another axis."""

    kind: Literal["gear", "connector", "arm"]
    name: str
    link: str
    axis: str


@dataclass(frozen=True)
class Bridge:
    """A mesh, a connector or an arm between two sections."""

    wheels: tuple[SectionWheel, SectionWheel]
    mesh: str | None = None
    connector: Connector | None = None


@dataclass(eq=False)
class Section:
    """What stands on one axis."""

    axis: str
    links: list[str] = field(default_factory=list)
    """The links that turn about the axis or slide along it."""
    stages: list[SetSection] = field(default_factory=list)
    wheels: list[SectionWheel] = field(default_factory=list)
    connectors: list[Connector] = field(default_factory=list)
    holder: str = FRAME
    """The link that holds the axis."""


class Sections:
    """The sections of a train, and the bridges between them."""

    def __init__(self, train: Train, ports: Collection[str]) -> None:
        self._train = train
        self.by_axis: dict[str, Section] = {}
        self.bridges: list[Bridge] = []
        self.fixed_mates: list[tuple[SectionWheel, str]] = []
        """Each wheel that meshes with a gear on the frame, and that mesh."""
        self.axis_of = dict(train.mechanism.axes.of_link)
        """The section in which each link is shown."""
        self._wheels: set[SectionWheel] = set()

        stages = StageFinder(train, ports).stages()
        planets = {planet: stage.axis for stage in stages for planet in stage.planets}
        self.axis_of.update(planets)
        self._shown_on = self._axes_shown_as_one(stages, planets)
        self.axis_of = {link: self._shown_on[axis] for link, axis in self.axis_of.items()}
        stages = [replace(stage, axis=self._shown_on[stage.axis]) for stage in stages]
        for link in train.links:
            if link not in planets:
                section = self._section(self.axis_of[link])
                section.links.append(link)
                section.holder = train.mechanism.axis_carriers[link]
        for stage in stages:
            self._section(stage.axis).stages.append(stage)
        self._add_gears(stages)
        self._add_connectors()
        self._add_arms()

    def _axes_shown_as_one(
        self, stages: list[SetSection], planets: Collection[str]
    ) -> Partition[str]:
        """A shaft that is coupled to a planet lies on the planet's central axis, if it can."""
        train = self._train
        shown_on: Partition[str] = Partition()
        pairs = [j.links for j in train.joints if any(link in planets for link in j.links)]
        if not pairs:
            return shown_on
        related: Partition[str] = Partition()
        staged_meshes = {mesh for stage in stages for mesh in stage.meshes}
        for name, mesh in train.meshes.items():
            if name not in staged_meshes:
                related.join(train.mechanism.axes.of_gear[gear] for gear in mesh.gears)
        for link, holder in train.mechanism.axis_carriers.items():
            if holder != FRAME:
                related.join((self.axis_of[link], self.axis_of[holder]))
        for pair in pairs:
            axes = [self.axis_of[link] for link in pair if link != FRAME]
            if related[axes[0]] != related[axes[-1]]:
                related.join(axes)
                shown_on.join(axes)
        return shown_on

    def _section(self, axis: str) -> Section:
        if axis not in self.by_axis:
            self.by_axis[axis] = Section(axis)
        return self.by_axis[axis]

    def _added(self, wheel: SectionWheel) -> SectionWheel:
        if wheel not in self._wheels:
            self._wheels.add(wheel)
            self._section(wheel.axis).wheels.append(wheel)
        return wheel

    def _gear_wheel(self, gear: str) -> SectionWheel:
        axis = self._shown_on[self._train.mechanism.axes.of_gear[gear]]
        return self._added(SectionWheel("gear", gear, self._train.gears[gear].link, axis))

    def _add_gears(self, stages: list[SetSection]) -> None:
        train = self._train
        staged_meshes = {mesh for stage in stages for mesh in stage.meshes}
        staged_gears = {gear for stage in stages for gear in stage.gears}
        for name, gear in train.gears.items():
            if name not in staged_gears and gear.link != FRAME:
                self._gear_wheel(name)
        for name, mesh in train.meshes.items():
            if name in staged_meshes:
                continue
            wheels = [self._gear_wheel(g) for g in mesh.gears if train.gears[g].link != FRAME]
            if len(wheels) == 2:
                self.bridges.append(Bridge((wheels[0], wheels[1]), mesh=name))
            else:
                self.fixed_mates += [(wheel, name) for wheel in wheels]

    def _add_connectors(self) -> None:
        connectors = [Connector(*joint) for joint in self._train.joints]
        for name, variator in self._train.variators.items():
            connectors.append(Connector("variator", name, variator.links))
        for connector in connectors:
            axes = [self.axis_of[link] for link in connector.links if link != FRAME]
            if axes[0] == axes[-1]:
                self._section(axes[0]).connectors.append(connector)
                continue
            name = f"{connector.kind} {connector.name}"
            first = self._added(SectionWheel("connector", name, connector.links[0], axes[0]))
            second = self._added(SectionWheel("connector", name, connector.links[1], axes[1]))
            self.bridges.append(Bridge((first, second), connector=connector))

    def _add_arms(self) -> None:
        """Bring a link into each other section whose axis it holds, or where it has a gear."""
        for section in list(self.by_axis.values()):
            present = [section.holder, *(wheel.link for wheel in section.wheels)]
            for stage in section.stages:
                present.append(stage.through)
                present += [member.link for member in stage.inner + stage.outer]
            for link in dict.fromkeys(present):
                if link != FRAME and self.axis_of[link] != section.axis:
                    root = self._added(SectionWheel("arm", section.axis, link, self.axis_of[link]))
                    tip = self._added(SectionWheel("arm", section.axis, link, section.axis))
                    self.bridges.append(Bridge((root, tip)))
