"""A spine pulled straight: its stops become slots, and the pieces of shaft become spans."""

from collections.abc import Collection
from dataclasses import dataclass, field

from gearnet.algebra.partition import Partition
from gearnet.layout.joining import Joiner
from gearnet.layout.planar import Dart, Vertex, following
from gearnet.layout.plane_map import INNER, OUTER
from gearnet.layout.row import Row, RowBlock, ShaftPiece, Slot
from gearnet.layout.sections import SectionWheel
from gearnet.layout.spine import Spine, SpineStop
from gearnet.layout.stages import CentralMember, SetSection
from gearnet.layout.wiring import Exit, Wiring
from gearnet.train.train import Train


@dataclass
class _Piece:
    """A piece of shaft that lies wholly on one side of the spine."""

    link: str
    side: int
    slots: list[Slot] = field(default_factory=list)
    exits: list[Exit] = field(default_factory=list)
    """Those that go out to the housing."""
    has_connector: bool = False

    @property
    def leads_on(self) -> bool:
        return len(self.slots) > 1 or bool(self.exits) or self.has_connector


def straightened(
    train: Train, wiring: Wiring, spine: Spine, overhung: Collection[SectionWheel]
) -> Row:
    """The row of a spine. No bearing stands beyond an `overhung` wheel."""
    return _Straightener(train, wiring, spine).row(overhung)


class _Straightener:
    def __init__(self, train: Train, wiring: Wiring, spine: Spine) -> None:
        self._train = train
        self._wiring = wiring
        self._spine = spine
        self._plane = spine.map
        self._row = Row(wiring.section)
        self._pieces: dict[Vertex, _Piece] = {}
        self._pieces_of_web: dict[Slot, list[_Piece]] = {}

    def row(self, overhung: Collection[SectionWheel]) -> Row:
        row, at = self._row, self._plane.at
        self._add_ends("axle", "left")
        self._add_stops()
        self._add_ends("right", "axle")
        for dart, leaving in self._wiring.exits.items():
            if leaving.side == "side" and leaving.kind not in ("wheel", "ghost"):
                self._pieces[at[dart + 1]].exits.append(leaving)
        for dart in self._wiring.connectors:
            self._pieces[at[dart]].has_connector = True
            self._pieces[at[dart + 1]].has_connector = True
        self._drop_dead_ends()
        row.renumber()
        self._let_wheels_be_webs()

        spans = {}
        for vertex, piece in self._pieces.items():
            if piece.slots:
                self._place_exits(piece)
                spans[vertex] = ShaftPiece(piece.side, piece.slots, (piece.link, piece.link))
        row.spans += spans.values()
        ends = {}
        for dart, connector in self._wiring.connectors.items():
            ends[connector] = spans[at[dart]], spans[at[dart + 1]]
        Joiner(self._train, row).join(ends, overhung)
        return row

    def _attach(self, slot: Slot, dart: Dart, side: int) -> _Piece:
        """Join a slot to the piece of shaft that a dart leads to."""
        vertex = self._plane.at[dart ^ 1]
        piece = self._pieces.setdefault(vertex, _Piece(self._plane.link_of[vertex], side))
        piece.slots.append(slot)
        return piece

    def _add_ends(self, *sides: str) -> None:
        darts = [d for d in self._wiring.exits_in_order(self._plane) if d in self._wiring.exits]
        for side in sides:
            for dart in darts:
                leaving = self._wiring.exits[dart]
                if leaving.side == side:
                    self._row.slots.append(Slot("end", leaving.link, leaving.wheel, leaving))
                    self._attach(self._row.slots[-1], dart, INNER)

    def _add_stops(self) -> None:
        row = self._row
        previous: SpineStop | None = None
        for stop in self._spine.stops:
            if stop.kind == "web":
                web = Slot("web", stop.link)
                _, outward, _, inward = self._plane.around[stop.vertex]
                pieces = [self._attach(web, inward, INNER), self._attach(web, outward, OUTER)]
                self._pieces_of_web[web] = pieces
                row.slots.append(web)
                if previous and previous.kind in ("stage", "crossing"):
                    row.blocks[-1].right = web
            elif isinstance(stop.part, SectionWheel):
                row.slots.append(Slot("wheel", stop.link, stop.part))
                self._attach(row.slots[-1], stop.ways_in[0], INNER)
            else:
                self._add_block(stop)
            previous = stop

    def _add_block(self, stop: SpineStop) -> None:
        row, plane = self._row, self._plane
        left = row.slots[-1]
        outward, _, inward = following(plane.around[stop.vertex], stop.ways_in[0])
        if isinstance(stop.part, SetSection):
            outer = following(plane.around[plane.at[outward ^ 1]], outward ^ 1)
            inner = following(plane.around[plane.at[inward ^ 1]], inward ^ 1)[::-1]
            block = RowBlock(stop.part, left.link, self._columns(stop.part, inner, outer), left)
        else:
            column = Slot("column")
            column.link = self._attach(column, inward, INNER).link
            self._attach(column, outward, OUTER)
            block = RowBlock(None, left.link, [column], left)
            row.crossings.append((column.link, left.link))
        row.blocks.append(block)
        row.slots += block.columns

    def _columns(self, stage: SetSection, inner: list[Dart], outer: list[Dart]) -> list[Slot]:
        """One column for each member, except that a sun and a ring in one plane share theirs."""
        members = self._wiring.members
        planes: Partition[str | None] = Partition()
        for mesh in stage.meshes:
            planes.join(self._train.meshes[mesh].gears)

        def share_a_plane(sun: CentralMember, ring: CentralMember) -> bool:
            if stage.form == "flexible":
                return True
            return stage.form == "parallel" and planes[sun.gear] == planes[ring.gear]

        columns = []
        while inner or outer:
            takes_inner, takes_outer = bool(inner), not inner
            if inner and outer:
                mates = [share_a_plane(members[inner[0]], members[dart]) for dart in outer]
                takes_outer = any(mates)
                takes_inner = mates[0] or not takes_outer
            column = Slot("column")
            if takes_inner:
                column.inner = members[inner[0]]
                self._attach(column, inner.pop(0), INNER)
            if takes_outer:
                column.outer = members[outer[0]]
                self._attach(column, outer.pop(0), OUTER)
            columns.append(column)
        return columns or [Slot("column")]

    def _drop_dead_ends(self) -> None:
        """Remove the webs that join nothing, but leave each link something to stand on."""
        row = self._row
        while dead := next(filter(self._is_dead_end, reversed(self._pieces_of_web)), None):
            for piece in self._pieces_of_web.pop(dead):
                piece.slots.remove(dead)
            row.slots.remove(dead)
            for block in row.blocks:
                if block.left is dead:
                    block.left = None
                if block.right is dead:
                    block.right = None

    def _is_dead_end(self, web: Slot) -> bool:
        pieces = [piece for piece in self._pieces_of_web[web] if piece.leads_on]
        pins = [block for block in self._row.blocks if web in (block.left, block.right)]
        if len(pieces) + len(pins) > 1:
            return False
        if pieces:
            return len(pieces[0].slots) > 1
        if pins:
            stage = pins[0].stage
            if stage and stage.is_differential:
                return False  # a cage is borne on both half shafts
            return bool(pins[0].left and pins[0].right)
        return any(slot.link == web.link and slot is not web for slot in self._row.slots)

    def _let_wheels_be_webs(self) -> None:
        """A wheel whose shaft only leads to the next web can be that web, as a crown wheel is."""
        row = self._row
        for web, (inner, outer) in self._pieces_of_web.items():
            wheels = [slot for slot in inner.slots if slot.kind == "wheel"]
            if len(inner.slots) != 2 or not wheels or abs(wheels[0].index - web.index) > 1:
                continue
            if inner.has_connector or outer.has_connector or outer.exits:
                continue
            inner.slots.remove(web)
            outer.slots[outer.slots.index(web)] = wheels[0]
            for block in row.blocks:
                if block.left is web:
                    block.left = wheels[0]
                if block.right is web:
                    block.right = wheels[0]
            row.slots.remove(web)
            row.renumber()

    def _place_exits(self, piece: _Piece) -> None:
        """Each exit to the housing rises from a slot of its own, and best from a ring."""
        row = self._row
        free = sorted(piece.slots, key=lambda slot: slot.kind != "column")
        for leaving in piece.exits:
            if not free:
                stub = row.insert(Slot("stub", piece.link), piece.slots[-1].index + 1)
                piece.slots.append(stub)
                free.append(stub)
            free.pop(0).exit = leaving
        if all(slot.kind == "end" for slot in piece.slots):
            end = piece.slots[0]
            is_left = end.exit is not None and end.exit.side != "right"
            piece.slots.append(row.insert(Slot("stub", piece.link), end.index + is_left))
            piece.slots.sort(key=lambda slot: slot.index)
