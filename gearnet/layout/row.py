"""One section laid out along its axis, without any sizes yet.

A row is a list of slots from left to right. A slot is a place for something radial: a web, a wheel,
one plane of a stage. Spans are the lines along the axis that join slots. They lie on the inner side
of the planet pins or on the outer side, and on each side they nest like brackets.
"""

from dataclasses import dataclass, field
from typing import Literal

from gearnet.layout.sections import Connector, Section, SectionWheel
from gearnet.layout.stages import CentralMember, SetSection
from gearnet.layout.wiring import Exit


@dataclass(eq=False)
class Slot:
    """A place along the axis. A "stub" is a web that stays on one side of the pins."""

    kind: Literal["web", "stub", "wheel", "column", "end", "symbol"]
    link: str = ""
    wheel: SectionWheel | None = None
    exit: Exit | None = None
    """What leaves here: along the axis at an end, and otherwise outwards."""
    inner: CentralMember | None = None
    outer: CentralMember | None = None
    """The members of a column."""
    index: int = 0


@dataclass(eq=False)
class ShaftPiece:
    """A piece of shaft through some slots, or a connector between two."""

    side: int
    slots: list[Slot]
    links: tuple[str, str]
    """The link at its left end and the link at its right."""
    connector: Connector | None = None
    symbol: Slot | None = None
    """Where the connector's symbol stands."""

    @property
    def start(self) -> int:
        return self.slots[0].index

    @property
    def end(self) -> int:
        return self.slots[-1].index


@dataclass(eq=False)
class RowBlock:
    """A stage, or else a place where two links cross."""

    stage: SetSection | None
    link: str
    """The link that passes through from left to right."""
    columns: list[Slot]
    left: Slot | None = None
    right: Slot | None = None
    """The webs of that link on either side, if it goes on there."""


@dataclass(eq=False)
class Row:
    """The layout of one section."""

    section: Section
    slots: list[Slot] = field(default_factory=list)
    spans: list[ShaftPiece] = field(default_factory=list)
    """A piece of shaft with only one slot is a hub."""
    blocks: list[RowBlock] = field(default_factory=list)
    crossings: list[tuple[str, str]] = field(default_factory=list)

    def renumber(self) -> None:
        for index, slot in enumerate(self.slots):
            slot.index = index

    def insert(self, slot: Slot, before: int) -> Slot:
        self.slots.insert(before, slot)
        self.renumber()
        return slot

    @property
    def wheels(self) -> list[SectionWheel]:
        return [slot.wheel for slot in self.slots if slot.wheel and slot.kind == "wheel"]
