"""Lost motion: how far the output can move while the input is held.

Backlash lets a mesh's equation be off by a small gap. By virtual work, that moves the output by the
gap times the load in the mesh under a unit torque at the output. So the lost motion is
Σ |load| · gap, and the loads are those of the statics without losses.

Parallel paths can share the load in many ways. The path that closes its gaps first takes it all,
which is the sharing with the least sum. That is found by linear programming.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from gearnet import limits
from gearnet.algebra.elimination import ONE, Row, eliminate
from gearnet.algebra.numeric import Value
from gearnet.algebra.simplex import Region
from gearnet.errors import listed
from gearnet.exact import float_product, integral
from gearnet.frozen import FrozenDict
from gearnet.layout.structural_order import in_structural_order
from gearnet.machine.resolved import Machine, machine_of
from gearnet.mechanics.loads.efforts import LoadedPart, Unknown
from gearnet.mechanics.loads.statics import Coefficients, Statics
from gearnet.model.case import Case
from gearnet.notes import Note
from gearnet.train.train import Train

_TIE = Fraction(1, 10**10)


def has_backlash(train: Train) -> bool:
    """Whether any mesh is given a backlash."""
    return any(mesh.backlash is not None for mesh in train.meshes.values())


def gap(machine: Machine, mesh: str, output: str) -> Value | None:
    """The output's movement in degrees or mm for a load of 1 in a mesh; None with no module.

    A mesh's equation counts teeth in a minute. In that time, a speed of 1 moves the output by 360°,
    or by 60 mm if it slides.
    """
    train = machine.train
    backlash = train.meshes[mesh].backlash
    if not backlash:
        return 0.0
    pitch = machine.mesh(mesh).pitch
    if pitch is None:
        return None
    return float(backlash) / pitch * (360 if train.turns(output) else 60)


def held_links(case: Case) -> list[str]:
    """The links that stand still while the output is moved: all those whose speed is given."""
    held = {case.input, *case.hold, *case.drives}
    for link, relation in case.relations.items():
        held |= {link, relation.link}
    return [link for link in case.ports if link in held and link != case.output]


def unit_load_rows(
    statics: Statics, coefficients: Coefficients | None = None
) -> list[Row[Unknown]]:
    """The balance of the links under a torque of `ONE` at the output, with the others held."""
    case = statics.motion.case
    rows = statics.equations({}, held_links(case), coefficients)
    rows[case.output or ""][ONE] = 1
    return list(rows.values())


class Backlash:
    """The lost motion of a train in one state of motion."""

    def __init__(self, statics: Statics) -> None:
        self._train = train = statics.train
        case = statics.motion.case
        self._statics = statics
        self._gaps: dict[LoadedPart, float | None] = {}
        self._loads: Mapping[Unknown, Fraction] | None = None
        self.parallel: list[LoadedPart] = []
        """The meshes among which statics cannot split the load."""
        if case.input is None or case.output in (None, case.input) or not has_backlash(train):
            return
        for part in statics.transfers:
            if part.kind == "mesh":
                self._gaps[part] = gap(machine_of(train), part.name, case.output or "")
        self._loads = self._tightest_loads(unit_load_rows(statics))

    def _tightest_loads(self, rows: list[Row[Unknown]]) -> Mapping[Unknown, Fraction] | None:
        echelon = eliminate(map(integral, rows), keep=(ONE,))
        if any(echelon.leftover.values()):
            return None  # the output is free to turn
        unknowns = dict.fromkeys(key for row in rows for key in row if key != ONE)
        varies = echelon.probe(key for key in unknowns if key not in echelon.pivots)
        self.parallel = [part for part in self._gaps if varies({part: 1})]
        if not self.parallel:
            return echelon.evaluate({ONE: Fraction(1)})
        if len(self.parallel) > limits.PARALLEL_MESHES or self._unsized(self.parallel):
            return None

        # Each of these loads is the difference of two unknowns that are never negative.
        costs = {}
        splits: list[Row[object]] = []
        # Paths that close their gaps together are told apart by a cost too small to matter.
        order = list(in_structural_order(self._train).meshes)
        parallel = sorted(self.parallel, key=lambda part: order.index(part.name))
        for rank, part in enumerate(parallel):
            ahead, behind = ("ahead", part), ("behind", part)
            costs[ahead] = costs[behind] = -Fraction(self._gaps[part] or 0) - _TIE / 2**rank
            splits.append({part: 1, ahead: -1, behind: 1})
        region = Region([*rows, *splits], list(costs))
        region.maximum(costs)
        return region.corner()

    def _unsized(self, parts: Iterable[LoadedPart]) -> list[str]:
        return [part.name for part in parts if self._gaps[part] is None]

    @cached_property
    def _loaded(self) -> list[LoadedPart]:
        return [part for part in self._gaps if part in (self._loads or {})]

    @cached_property
    def shares(self) -> Mapping[str, float] | None:
        """Each mesh's part of the lost motion, in degrees, or in mm if the output slides."""
        if self._loads is None or self._unsized(self._loaded):
            return None
        for name, ratio in self._statics.motion.ratios.items():
            if ratio is None and LoadedPart("variator", name) in self._loads:
                return None
        shares = dict.fromkeys(self._train.meshes, 0.0)
        for part in self._loaded:
            shares[part.name] = abs(float_product(self._loads[part])) * (self._gaps[part] or 0)
        return FrozenDict(shares)

    def notes(self) -> list[Note]:
        notes = []
        unsized = self._unsized(dict.fromkeys(self._loaded + self.parallel))
        without = [p.name for p in self._loaded if self._train.meshes[p.name].backlash is None]
        if unsized:
            notes.append(
                f"Lost motion needs a `module`, and the gears of {listed(unsized)} have none."
            )
        elif len(self.parallel) > limits.PARALLEL_MESHES:
            notes.append(
                f"Lost motion was left out, because {len(self.parallel)} meshes lie on parallel "
                f"paths and the limit is {limits.PARALLEL_MESHES}."
            )
        elif without:
            notes.append(f"No `backlash` is given for {listed(without)}, so none was counted.")
        return [Note(note, "backlash") for note in notes]
