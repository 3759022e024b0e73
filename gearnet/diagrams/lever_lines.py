"""The speed lines on a lever: one for each case, and one for each end of a variator's range."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from gearnet.diagrams.levers import Lever, Node
from gearnet.equations.conditions import engaged_clutches, open_meshes
from gearnet.errors import TrainError
from gearnet.exact import decimal_text
from gearnet.frozen import FrozenDict
from gearnet.mechanics.loads.flow import shafts
from gearnet.mechanics.operating import motion_of
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.options import with_defaults
from gearnet.train.train import Train


@dataclass(frozen=True)
class SpeedLine:
    """The speeds of one case."""

    case: Case
    speeds: Mapping[str, Fraction]
    """Those that the case determines, in rpm. The frame's is among them."""
    locked: tuple[str, ...] = ()
    """The freewheels that are locked."""
    open_meshes: frozenset[str] = frozenset()
    conflict: bool = False

    def fits(self, lever: Lever) -> bool:
        """Whether all the meshes that space a lever's nodes are engaged in this case."""
        return self.open_meshes.isdisjoint(lever.meshes)

    def speeds_on(self, lever: Lever) -> tuple[Fraction, ...]:
        """The speed at each node; empty if the case has no line on this lever."""
        links = [node.link for node in lever.nodes]
        if self.fits(lever) and all(link in self.speeds for link in links):
            return tuple(self.speeds[link] for link in links)
        return ()


def case_lines(train: Train, active: Case) -> list[SpeedLine]:
    """The active case, then the file's others. These take its input speed if they give none."""
    input_speed = active.speeds.get(active.input or "")
    lines = [_line(train, active)]
    for name in train.cases:
        if name == active.name:
            continue
        case = with_defaults(train, Case(), name)
        if input_speed and case.input and not case.speeds:
            case = replace(case, speeds=FrozenDict({case.input: input_speed}))
        lines.append(_line(train, case))
    return lines


def range_lines(train: Train, active: Case) -> list[SpeedLine]:
    """The active case with each variator at each end of its range, where the speeds allow that."""
    lines = []
    for name, variator in train.variators.items():
        for ratio in variator.range:
            ratios = FrozenDict({**active.ratios, name: ratio})
            label = f"{name} at {decimal_text(ratio)}"
            line = _line(train, replace(active.without_loads(), ratios=ratios, name=label))
            if not line.conflict:
                lines.append(line)
    return lines


def _line(train: Train, case: Case) -> SpeedLine:
    try:
        motion = motion_of(train, case)
    except TrainError:
        return SpeedLine(case, {}, conflict=True)
    speeds = {FRAME: Fraction(0)}
    for link, speed in motion.speeds.items():
        if speed is not None:
            speeds[link] = speed
    return SpeedLine(case, speeds, motion.locked, frozenset(open_meshes(train, case)))


def roles(train: Train, line: SpeedLine, node: Node) -> list[str]:
    """Whether a node is input, output or held: itself, or through clutches and freewheels."""
    if node.link == FRAME:
        return ["held"]
    case = line.case
    joined = list(train.couplings.values())
    joined += [train.clutches[name] for name in engaged_clutches(train, case)]
    joined += [train.freewheels[name].links for name in line.locked]
    held = set(case.hold)
    for pair in joined:
        if FRAME in pair:
            held.update(pair)

    shaft = shafts(train, case, line.locked)[node.link]
    found = []
    if case.input in shaft:
        found.append("input")
    if case.output in shaft:
        found.append("output")
    if not held.isdisjoint(shaft):
        found.append("held")
    return found
