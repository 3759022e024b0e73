"""The `graph` view: each link is a node, and each bearing, mesh or other connection is an edge."""

import html

from gearnet.drawing import dot
from gearnet.drawing.palette import ALERT, FAINT, INK, link_colours, tint
from gearnet.exact import decimal_text
from gearnet.files.picture import Picture
from gearnet.model.case import Case
from gearnet.model.kinds import KINDS, Kind
from gearnet.model.parts import FRAME, Gear
from gearnet.present.solution import title
from gearnet.train.train import Train

_FONT = {"fontname": "DejaVu Sans", "fontsize": "10"}
_FRAME_FILL = "#dddddd"
_PNG_DOTS_PER_INCH = "150"
_KEY_ENTRIES_IN_A_LINE = 3

Style = dict[str, str]
"""The attributes of an edge, by their names in Graphviz."""


def picture(train: Train, case: Case) -> Picture:
    graph = _DotGraph(train, case)
    source = graph.source()
    source_for_png = graph.source(dpi=_PNG_DOTS_PER_INCH)
    renderers = {
        ".svg": lambda: dot.render(source, "svg"),
        ".png": lambda: dot.render(source_for_png, "png"),
        ".pdf": lambda: dot.render(source, "pdf"),
        ".dot": source.encode,
    }
    return Picture(renderers, train.path)


class _DotGraph:
    """A train in the DOT language."""

    def __init__(self, train: Train, case: Case) -> None:
        from graphviz import Graph

        self._train = train
        self._case = case
        self._colours = link_colours(train)
        # Graphviz gives a meaning to some signs in a node's name, so the nodes are numbered.
        self._nodes = {link: f"n{index}" for index, link in enumerate(self._colours)}
        heading = _label(title(train, case), *_key(train))
        self._dot = Graph(
            "train",
            graph_attr={"label": heading, "labelloc": "t", "pad": "0.2", **_FONT},
            node_attr={"shape": "box", "style": "rounded,filled", "penwidth": "2", **_FONT},
            edge_attr={**_FONT, "fontsize": "9"},
        )
        self._add_links()
        self._add_meshes()
        self._add_couplings_and_clutches()
        self._add_freewheels()
        self._add_variators()

    def source(self, **settings: str) -> str:
        graph = self._dot.copy()
        graph.graph_attr.update(settings)
        return str(graph.source)

    def _add_links(self) -> None:
        frame = self._nodes[FRAME]
        self._dot.node(frame, _label(FRAME), style="filled", fillcolor=_FRAME_FILL, color=INK)
        for name, link in self._train.links.items():
            lines = [name]
            if link.count > 1:
                lines = [f"{name} ×{link.count}"]
            if link.slides:
                lines.append("slides")
            roles = self._roles(name)
            colour = self._colours[name]
            self._dot.node(
                self._nodes[name],
                _label(*lines, ", ".join(roles)),
                color=colour,
                fillcolor=tint(colour),
                peripheries="2" if roles else "1",
            )
            parent = self._nodes[link.on]
            self._dot.edge(parent, self._nodes[name], color=FAINT, dir="forward", arrowsize="0.7")

    def _roles(self, link: str) -> list[str]:
        roles = []
        if link == self._case.input:
            roles.append("INPUT")
        if link == self._case.output:
            roles.append("OUTPUT")
        if link in self._case.hold:
            roles.append("HELD")
        if link in self._train.motors:
            roles.append("MOTOR")
        return roles

    def _add_meshes(self) -> None:
        for name, mesh in self._train.meshes.items():
            circuit = self._train.circuits[name]
            kind = KINDS[mesh.kind]
            sizes = " : ".join(_size(self._train.gears[gear], kind) for gear in mesh.gears)
            if not kind.plain and not kind.linear:  # the word "rack" or "nut" shows that kind
                sizes += f" {mesh.kind}"
            lines = [name, sizes, f"carrier: {circuit.carrier}"]
            style = {"color": INK, "penwidth": "2"}
            if mesh.selectable:
                self._add_selectable(name, circuit.ends, lines, style | {"style": "dotted"})
            else:
                self._add_edge(circuit.ends, lines, style)

    def _add_couplings_and_clutches(self) -> None:
        for name, links in self._train.couplings.items():
            self._add_edge(links, [name], {"color": f"{INK}:white:{INK}"})
        for name, links in self._train.clutches.items():
            self._add_selectable(name, links, [name], {"color": INK, "style": "dashed"})

    def _add_freewheels(self) -> None:
        for name, freewheel in self._train.freewheels.items():
            # The sign of a diode, which also passes a flow one way only.
            style = {"color": INK, "dir": "both", "arrowtail": "none", "arrowhead": "teeonormal"}
            lines = [name, "freewheel"]
            if freewheel.selectable:
                self._add_selectable(name, freewheel.links, lines, style | {"style": "dashed"})
            else:
                self._add_edge(freewheel.links, lines, style)

    def _add_variators(self) -> None:
        for name, variator in self._train.variators.items():
            first, second = variator.links
            lines = [name, f"{first} / {second}: {variator.range_text}"]
            if name in self._case.ratios:
                lines.append(f"set to {decimal_text(self._case.ratios[name])}")
            style = {"color": INK, "dir": "both", "arrowtail": "inv", "arrowhead": "inv"}
            self._add_edge(variator.links, lines, style)

    def _add_selectable(
        self, name: str, links: tuple[str, str], lines: list[str], style: Style
    ) -> None:
        """An edge that is marked if the case engages its part."""
        if name in self._case.engage:
            lines = [*lines, "ENGAGED"]
            style = style | {"color": ALERT, "fontcolor": ALERT, "penwidth": "2.5"}
        self._add_edge(links, lines, style)

    def _add_edge(self, links: tuple[str, str], lines: list[str], style: Style) -> None:
        """An edge whose tail is at the first link, and whose head is at the second."""
        upper, lower = links
        depth = self._train.mechanism.bearings.depth
        if depth[upper] > depth[lower]:
            # Graphviz puts the tail above the head, and the frame belongs at the top.
            upper, lower = lower, upper
            if "arrowhead" in style:
                style = style | {"arrowhead": style["arrowtail"], "arrowtail": style["arrowhead"]}
        label = _label(*(f" {line} " for line in lines))  # the blanks keep it off the edges
        self._dot.edge(self._nodes[upper], self._nodes[lower], label, **style)


def _size(gear: Gear, kind: Kind) -> str:
    """What sets a gear's part in the ratio: its teeth, or a screw's lead."""
    if gear.lead:
        return f"screw, lead {decimal_text(gear.lead, 4)} mm"
    if gear.teeth is None:
        return "nut" if kind.threaded else "rack"
    if gear.internal:
        return f"{gear.teeth} int."
    return str(gear.teeth)


def _key(train: Train) -> list[str]:
    """The lines that say what each kind of edge in this train means."""
    entries = ["grey arrow: bearing, from the link that holds it", "solid: mesh"]
    if any(mesh.selectable for mesh in train.meshes.values()):
        entries.append("dotted: selectable mesh")
    if train.couplings:
        entries.append("double: coupling")
    if train.clutches:
        entries.append("dashed: clutch")
    if train.freewheels:
        entries.append("arrow with a bar: freewheel, to the link that may run ahead")
    if any(freewheel.selectable for freewheel in train.freewheels.values()):
        entries.append("dashed arrow: selectable freewheel")
    if train.variators:
        entries.append("two cones: variator")
    starts = range(0, len(entries), _KEY_ENTRIES_IN_A_LINE)
    return [" · ".join(entries[start : start + _KEY_ENTRIES_IN_A_LINE]) for start in starts]


def _label(*lines: str) -> str:
    """An HTML-like label, which is the one kind in which every character can be made literal."""
    escaped = [html.escape(line).replace("\\", "\\\\") for line in lines if line]
    return f"<{'<br/>'.join(escaped)}>"
