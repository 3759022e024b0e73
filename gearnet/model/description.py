"""A train as it is described, before anything about the machine is derived."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from gearnet.errors import Keys
from gearnet.frozen import FrozenDict
from gearnet.model.case import Case
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME, Freewheel, Gear, Layout, Link, Mesh, Motor, Variator


class Joint(NamedTuple):
    """A part that can make two links turn together."""

    kind: Literal["coupling", "clutch", "freewheel"]
    name: str
    links: tuple[str, str]

    @property
    def keys(self) -> Keys:
        """Where it stands in the file."""
        return "clutches" if self.kind == "clutch" else f"{self.kind}s", self.name


class Original(NamedTuple):
    """The text that a train was read from. Saving the train edits this text."""

    text: str
    syntax: str
    data: bytes
    """The same in bytes, which show the form of Unicode and the line ends to save it with."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Description:
    """The sections of a train file, with sets expanded, names found and defaults filled in."""

    name: str
    source: str
    links: Mapping[str, Link]
    gears: Mapping[str, Gear]
    meshes: Mapping[str, Mesh]
    couplings: Mapping[str, tuple[str, str]]
    clutches: Mapping[str, tuple[str, str]]
    freewheels: Mapping[str, Freewheel]
    variators: Mapping[str, Variator]
    motors: Mapping[str, Motor]
    layout: Layout
    shorten_tips: bool
    cases: Mapping[str, Case] = field(default_factory=FrozenDict)
    input: str | None = None
    output: str | None = None
    default_case: str | None = None
    origin: str = field(default="", compare=False)
    """The file or example that it came from, as the user named it."""
    path: Path | None = field(default=None, compare=False)
    _original: Original | None = field(default=None, compare=False)

    @property
    def title(self) -> str:
        """What to call the train in a heading."""
        if self.name.strip():
            return " ".join(self.name.split())
        return self.path.stem if self.path else "Gear train"

    @cached_property
    def joints(self) -> tuple[Joint, ...]:
        """The couplings, clutches and freewheels."""
        joints = [Joint("coupling", name, pair) for name, pair in self.couplings.items()]
        joints += [Joint("clutch", name, pair) for name, pair in self.clutches.items()]
        joints += [Joint("freewheel", name, part.links) for name, part in self.freewheels.items()]
        return tuple(joints)

    @cached_property
    def selectable(self) -> Mapping[str, Literal["clutch", "freewheel", "mesh"]]:
        """The parts that a case can engage, each with its kind."""
        kinds: dict[str, Literal["clutch", "freewheel", "mesh"]] = {}
        for name in self.clutches:
            kinds[name] = "clutch"
        for name, freewheel in self.freewheels.items():
            if freewheel.selectable:
                kinds[name] = "freewheel"
        for name, mesh in self.meshes.items():
            if mesh.selectable:
                kinds[name] = "mesh"
        return FrozenDict(kinds)

    def turns(self, link: str) -> bool:
        """Whether a link can turn, which the frame and a sliding link cannot."""
        return link != FRAME and not self.links[link].slides

    def mesh_links(self, mesh: str) -> tuple[str, str]:
        """The links of a mesh's two gears."""
        first, second = self.meshes[mesh].gears
        return self.gears[first].link, self.gears[second].link

    def natural_sign(self, mesh: str) -> int:
        """−1 for external teeth on parallel axes and for a left-hand thread; otherwise +1."""
        part = self.meshes[mesh]
        kind = KINDS[part.kind]
        first, second = part.gears
        if kind.threaded:
            return -1 if self.gears[first].hand == "left" else 1
        if kind.angled or kind.wrapped or self.gears[first].internal or self.gears[second].internal:
            return 1
        return -1

    def mesh_sign(self, mesh: str) -> int:
        """1 if a mesh's gears turn the same way when its carrier is stopped, and otherwise −1."""
        return self.meshes[mesh].sign or self.natural_sign(mesh)

    def with_file_name(self, message: str) -> str:
        """A message that opens with the train's file."""
        return f"{self.origin}: {message}" if self.origin else message
