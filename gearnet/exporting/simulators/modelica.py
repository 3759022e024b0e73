"""Modelica: one model that needs no library.

Each link has a position, a speed and an acceleration, and each constraint has a multiplier, which
is its force. The constraints are written for the speeds and again for the accelerations, and only
the speeds of the free links are states. So a simulator need not reduce the index, and whatever
start values the free links are given, the others agree with them.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gearnet.exporting.product import ExportRequest, Product
from gearnet.exporting.result import ExportedPart
from gearnet.files.spelling import UniqueNames, identifier, number, printable
from gearnet.mechanics.rigid_bodies import Dynamics

_KEYWORDS = """algorithm and annotation block break class connect connector constant constrainedby
der discrete each else elseif elsewhen encapsulated end enumeration equation expandable extends
external false final flow for function if import impure in initial inner input loop model not
operator or outer output package parameter partial protected public pure record redeclare
replaceable return stream then time true type when while within Boolean Integer Real String"""


class _Quantity(NamedTuple):
    prefix: str
    unit: str


class _Quantities(NamedTuple):
    """The variables of a link that turns, or of one that slides."""

    position: _Quantity
    speed: _Quantity
    acceleration: _Quantity
    inertia: _Quantity
    load: _Quantity


_TURNING = _Quantities(
    _Quantity("phi", "rad"),
    _Quantity("w", "rad/s"),
    _Quantity("a", "rad/s2"),
    _Quantity("J", "kg.m2"),
    _Quantity("tau", "N.m"),
)
_SLIDING = _Quantities(
    _Quantity("s", "m"),
    _Quantity("v", "m/s"),
    _Quantity("a", "m/s2"),
    _Quantity("m", "kg"),
    _Quantity("f", "N"),
)


def write(request: ExportRequest) -> Product:
    train = request.train
    dynamics = Dynamics(train, request.case)
    model = _Model(dynamics)
    name = _class_name(request.stem)
    notes = list(dynamics.notes())
    lines = [f"model {name} {_quoted(train.title)}"]
    lines += [f"  // {printable(note)}" for note in notes]
    lines += [f"  {line};" for line in model.declarations()]
    lines.append("equation")
    lines += [f"  {line};" for line in model.equations()]
    lines += ["  annotation(experiment(StopTime = 1));", f"end {name};", ""]
    if name != request.stem:
        notes.append(
            f'The model is called {name}, because Modelica does not allow "{request.stem}". Tools '
            f"look for a model in a file of its own name, so call the file {name}.mo."
        )

    parts = []
    for link in train.links:
        gears = tuple(name for name, gear in train.gears.items() if gear.link == link)
        copies = train.mechanism.bearings.copies[link]
        parts.append(ExportedPart(model.variable(link, "speed"), link, gears, copies))
    return Product({request.stem: "\n".join(lines).encode()}, parts, notes)


def _class_name(stem: str) -> str:
    """The name of the file if Modelica allows it, and otherwise one like it."""
    keywords = _KEYWORDS.split()
    if re.fullmatch(r"[A-Za-z_][A-Za-z_0-9]*", stem) and stem not in keywords:
        return stem
    return UniqueNames(identifier, keywords).unique(stem)


class _Model:
    """The declarations and equations of one case."""

    def __init__(self, dynamics: Dynamics) -> None:
        self._dynamics = dynamics
        self._train = train = dynamics.train
        link_names = UniqueNames(identifier)
        self._name_of = {link: link_names.unique(link) for link in train.links}
        force_names = UniqueNames(identifier)
        self._constraints = {
            f"lambda_{force_names.unique(equation.name)}": equation
            for equation in dynamics.equations()
        }
        self._loads = dynamics.loads()

    def variable(self, link: str, quantity: str) -> str:
        return f"{self._quantity(link, quantity).prefix}_{self._name_of[link]}"

    def _quantity(self, link: str, quantity: str) -> _Quantity:
        found: _Quantity = getattr(_TURNING if self._train.turns(link) else _SLIDING, quantity)
        return found

    def _declared(self, link: str, quantity: str, start: float | None = None) -> str:
        modifiers = f'unit = "{self._quantity(link, quantity).unit}"'
        if start is not None:
            modifiers += f", start = {number(start)}, fixed = true"
        return f"Real {self.variable(link, quantity)}({modifiers})"

    def _inertias(self) -> dict[str, float]:
        """The inertia that has each link's speed: its copies, and the masses that it carries."""
        inertias = dict.fromkeys(self._train.links, 0.0)
        for lump in self._dynamics.lumps:
            inertias[lump.moves_with] += lump.inertia or 0.0
        for link, inertia in self._dynamics.stand_ins().items():
            if not inertias[link]:
                inertias[link] = inertia * self._train.mechanism.bearings.copies[link]
        return inertias

    def declarations(self) -> Iterator[str]:
        for link, inertia in self._inertias().items():
            remark = _quoted(f"Inertia of {link}, with its copies and the masses that it carries")
            yield f"parameter {self._declared(link, 'inertia')} = {number(inertia)} {remark}"
        for link, load in self._loads.items():
            remark = _quoted(f"Load on {link} from outside")
            yield f"input {self._declared(link, 'load')} = {number(load)} {remark}"
        speeds = self._dynamics.start_speeds()
        for link in self._train.links:
            start = speeds[link] if link in self._dynamics.modes else None
            yield f"{self._declared(link, 'position', 0.0)} {_quoted(f'Position of {link}')}"
            yield f"{self._declared(link, 'speed', start)} {_quoted(f'Speed of {link}')}"
            yield f"{self._declared(link, 'acceleration')} {_quoted(f'Acceleration of {link}')}"
        for force, equation in self._constraints.items():
            yield f"Real {force} {_quoted(f'Multiplier of {equation.name}')}"

    def equations(self) -> Iterator[str]:
        variable = self.variable
        for link in self._train.links:
            yield f"der({variable(link, 'position')}) = {variable(link, 'speed')}"
        for link in self._dynamics.modes:
            yield f"der({variable(link, 'speed')}) = {variable(link, 'acceleration')}"
        forces: dict[str, dict[str, float]] = {link: {} for link in self._train.links}
        for link in self._loads:
            forces[link][variable(link, "load")] = 1.0
        for force, equation in self._constraints.items():
            for quantity in ("speed", "acceleration"):
                terms = {variable(k, quantity): factor for k, factor in equation.factors.items()}
                yield f"{_sum(terms)} = 0 {_quoted(equation.name)}"
            for link, factor in equation.factors.items():
                forces[link][force] = factor
        for link, terms in forces.items():
            yield f"{variable(link, 'inertia')} * {variable(link, 'acceleration')} = {_sum(terms)}"


def _sum(terms: Mapping[str, float]) -> str:
    """A sum of multiples of variables.

    >>> _sum({"a": -1.0, "b": 0.5})
    '-a + 0.5 * b'
    """
    text = ""
    for name, factor in terms.items():
        if text:
            text += " - " if factor < 0 else " + "
        elif factor < 0:
            text += "-"
        text += name if abs(factor) == 1 else f"{number(abs(factor))} * {name}"
    return text or "0"


def _quoted(text: str) -> str:
    escaped = printable(text).replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'
