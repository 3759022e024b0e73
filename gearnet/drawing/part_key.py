"""The key below a view: the parts that are not gears in mesh, each with its symbol and state."""

from collections.abc import Sequence
from typing import NamedTuple

from gearnet.drawing.canvas.shapes import Shape, Text, moved
from gearnet.drawing.edges import edges
from gearnet.drawing.part_symbols import WIDTH, PartSymbols
from gearnet.equations.conditions import open_meshes
from gearnet.exact import decimal_text
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.model.kinds import KINDS
from gearnet.present.page import figure
from gearnet.train.train import Train

_ROW = 20  # pixels


class _KeyEntry(NamedTuple):
    symbols: PartSymbols
    symbol: list[Shape]
    text: str


def part_key(
    above: Sequence[Shape],
    train: Train,
    case: Case,
    solution: Solution | None,
    with_torques: bool = False,
) -> list[Shape]:
    """The key, below some shapes. Without a solution, it leaves out what only that can tell."""
    entries = _selectable_meshes(train, case)
    entries += _freewheels(train, solution, with_torques)
    entries += _variators(train, solution)
    entries += _motors(train, solution, with_torques)
    entries += _screws(train, solution, with_torques)

    area = edges(above)
    shapes = []
    for row, entry in enumerate(entries, start=1):
        symbols = entry.symbols
        text = Text(complex(WIDTH + 8), entry.text, "start", 11, symbols.colour, tags=symbols.tags)
        shapes += moved([*entry.symbol, text], complex(area.left, area.bottom + 4 + _ROW * row))
    return shapes


def _selectable_meshes(train: Train, case: Case) -> list[_KeyEntry]:
    disengaged = open_meshes(train, case)
    entries = []
    for name, mesh in train.meshes.items():
        if mesh.selectable:
            symbols = PartSymbols({"selectable": name}, working=name not in disengaged)
            state = "in mesh" if symbols.working else "out of mesh"
            first, second = mesh.gears
            text = f"{name}: {first} and {second} are {state}"
            entries.append(_KeyEntry(symbols, symbols.sliding_gear(), text))
    return entries


def _freewheels(train: Train, solution: Solution | None, with_torques: bool) -> list[_KeyEntry]:
    entries = []
    for name, freewheel in train.freewheels.items():
        first, second = freewheel.links
        text = f"{name}: freewheel from {first} to {second}"
        locked = False
        if solution is not None:
            load = solution.freewheels[name]
            locked = load.state == "locked"
            if load.state:
                text += f", {load.state}"
            if with_torques and load.torque:
                text += f", passing {figure(load.torque, digits=5)} N·m"
        symbols = PartSymbols({"freewheel": name}, working=locked)
        entries.append(_KeyEntry(symbols, symbols.freewheel(), text))
    return entries


def _variators(train: Train, solution: Solution | None) -> list[_KeyEntry]:
    entries = []
    for name, variator in train.variators.items():
        first, second = variator.links
        text = f"{name}: variator from {first} to {second}, range {variator.range_text}"
        if solution is not None and solution.variators[name].ratio is not None:
            text += f", at a ratio of {figure(solution.variators[name].ratio, digits=4)}"
        symbols = PartSymbols({"variator": name})
        entries.append(_KeyEntry(symbols, symbols.variator(), text))
    return entries


def _motors(train: Train, solution: Solution | None, with_torques: bool) -> list[_KeyEntry]:
    entries = []
    for link in train.motors:
        text = f"{link}: motor"
        if with_torques and solution is not None and solution.torques[link] is not None:
            text += f", with a torque of {figure(solution.torques[link], digits=5)} N·m"
        symbols = PartSymbols({"motor": link})
        entries.append(_KeyEntry(symbols, symbols.motor(), text))
    return entries


def _screws(train: Train, solution: Solution | None, with_torques: bool) -> list[_KeyEntry]:
    entries = []
    for name, mesh in train.meshes.items():
        if not KINDS[mesh.kind].threaded:
            continue
        first, second = train.mesh_links(name)
        text = f"{name}: screw between {first} and {second}"
        for gear in mesh.gears:
            lead = train.gears[gear].lead
            if lead is not None:
                text += f", with a lead of {decimal_text(lead)} mm"
                break
        if with_torques and solution is not None:
            for link in (first, second):
                if not train.turns(link) and solution.torques.get(link):
                    text += f"; {figure(solution.torques[link], digits=5)} N acts on {link}"
        symbols = PartSymbols({"screw": name})
        entries.append(_KeyEntry(symbols, symbols.screw(), text))
    return entries
