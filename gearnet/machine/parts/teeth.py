"""What the teeth of each gear need in order to mate: their hand, and their share of the backlash.

The backlash of a mesh is the sum of what its two gears are thinned by. A gear with several mates
has only one thickness, so the thinnings of a whole chain of gears are found together. Along a
chain, they alternate: if the first gear is thinned by s more, its mates need s less, and theirs s
more. Of the values of s that thicken no gear, the one that shares the backlash most evenly is used.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import networkx

from gearnet.errors import listed
from gearnet.gears.cylindrical.involute import involute
from gearnet.machine.parts.plan import AxisPlan
from gearnet.model.kinds import KINDS

LEAST_BACKLASH = 0.01
"""In modules. With less, the chords that stand for two mating flanks could cross."""

_SAME_BACKLASH = 0.002  # modules; less than this is lost among the chords


class Teeth(NamedTuple):
    """How the teeth of one gear are made."""

    chain: str
    """The first of the gears that it is joined to by meshes."""
    hand: int
    """1 for a right-handed helix, −1 for a left-handed one, and 0 for straight teeth."""
    herringbone: bool
    thinning: float
    """What each tooth is thinner than the nominal one, in mm along the reference circle."""


class Toothing(NamedTuple):
    """The teeth of all the gears."""

    teeth: dict[str, Teeth]
    notes: list[str]
    faults: list[str]


def toothing(plan: AxisPlan) -> Toothing:
    """The hand and thinning of every gear that is made."""
    mating: networkx.Graph[str] = networkx.Graph()
    mating.add_nodes_from(plan.geometry)
    for mesh in plan.meshes:
        mating.add_edge(*plan.train.meshes[mesh].gears, mesh=mesh)

    found = Toothing({}, [], [])
    for first in plan.geometry:
        if first in found.teeth:
            continue
        steps = list(networkx.bfs_edges(mating, first))
        gears = [first, *(mate for _, mate in steps)]
        meshes = [data["mesh"] for _, _, data in mating.edges(gears, data=True)]
        hands = _hands(plan, first, steps, found)
        herringbone = _is_herringbone(plan, meshes, found)
        thinnings = _thinnings(plan, first, steps, meshes, found)
        for gear in gears:
            found.teeth[gear] = Teeth(first, hands[gear], herringbone, thinnings[gear])
        for mesh in meshes:
            one, other = plan.train.meshes[mesh].gears
            if hands[other] != _mating_hand(plan, one, other, hands[one]):
                found.faults.append(
                    f"no hands can mate in mesh {mesh}, which closes a loop of an odd number of "
                    "external meshes"
                )
    _describe(plan, found)
    return found


def _hands(
    plan: AxisPlan, first: str, steps: list[tuple[str, str]], found: Toothing
) -> dict[str, int]:
    """The hands of a chain. Unless given, they agree with the other gears on the same links.

    The thrusts of a driving and a driven gear on one shaft then oppose each other.
    """
    gears = plan.train.gears
    hands = {first: 1 if gears[first].helix_angle else 0}
    for gear, mate in steps:
        hands[mate] = _mating_hand(plan, gear, mate, hands[gear])
    wanted = {}
    for gear in hands:
        if gears[gear].hand:
            wanted[gear] = 1 if gears[gear].hand == "right" else -1
    if not wanted:
        hand_of_link = {gears[g].link: teeth.hand for g, teeth in found.teeth.items() if teeth.hand}
        for gear in hands:
            if gears[gear].link in hand_of_link and plan.train.turns(gears[gear].link):
                wanted[gear] = hand_of_link[gears[gear].link]
    deciding = next(iter(wanted), None)
    if deciding is not None and hands[deciding] != wanted[deciding]:
        return {gear: -hand for gear, hand in hands.items()}
    return hands


def _mating_hand(plan: AxisPlan, gear: str, mate: str, hand: int) -> int:
    gears = plan.train.gears
    return hand if gears[gear].internal or gears[mate].internal else -hand


def _is_herringbone(plan: AxisPlan, meshes: list[str], found: Toothing) -> bool:
    kinds = {mesh: KINDS[plan.train.meshes[mesh].kind] for mesh in meshes}
    double = [mesh for mesh, kind in kinds.items() if kind.helices == 2]
    single = [mesh for mesh, kind in kinds.items() if kind.slanted and kind.helices == 1]
    if double and single:
        found.faults.append(
            f"mesh {double[0]} is herringbone and mesh {single[0]} is helical, but their gears "
            "mate with each other"
        )
    return bool(double)


def _thinnings(
    plan: AxisPlan, first: str, steps: list[tuple[str, str]], meshes: list[str], found: Toothing
) -> dict[str, float]:
    needed = {frozenset(plan.train.meshes[m].gears): _needed_thinning(plan, m) for m in meshes}
    # Each gear's thinning is offset + sign · s, where s is that of the first gear.
    offset = {first: 0.0}
    sign = {first: 1}
    for gear, mate in steps:
        offset[mate] = needed[frozenset((gear, mate))] - offset[gear]
        sign[mate] = -sign[gear]
    rising = [offset[gear] for gear in offset if sign[gear] > 0]
    falling = [offset[gear] for gear in offset if sign[gear] < 0]
    first_thinning = (min(falling, default=0.0) - min(rising)) / 2
    thinnings = {g: max(offset[g] + sign[g] * first_thinning, 0.0) for g in offset}

    # A mesh that closes a loop has had no say so far, and must not be left too tight.
    for pair, total in needed.items():
        lacking = total - sum(thinnings[gear] for gear in pair)
        for gear in pair:
            thinnings[gear] += max(lacking, 0.0) / 2
    _note_extra_backlash(plan, meshes, needed, thinnings, found)
    return thinnings


def backlash_of(plan: AxisPlan, mesh: str) -> float:
    """The play that a mesh is made with, in mm along its working pitch circles."""
    part = plan.train.meshes[mesh]
    module = plan.geometry[part.gears[0]].module(part.gears[0])
    return max(float(part.backlash or 0), LEAST_BACKLASH * float(module))


def _needed_thinning(plan: AxisPlan, mesh: str) -> float:
    """What a mesh's two gears must lose together, along their reference circles.

    It is negative if the centre distance alone gives more than the backlash.
    """
    first = plan.train.meshes[mesh].gears[0]
    geometry = plan.geometry[first]
    backlash = backlash_of(plan, mesh)
    if geometry.kind(mesh).rack or mesh in plan.unplaced:
        return backlash
    distance = float(geometry.distance(mesh))
    if plan.is_in_mesh(mesh):
        wheel, mate = plan.pairs(mesh)[0]
        distance = abs(wheel.at - mate.at)
    # Off the tight distance, the play is 2·a·(inv α_w − inv α_tight) on the reference circles.
    base = geometry.base_distance(mesh)
    reference = geometry.reference_distance(mesh)
    working_angle = math.acos(min(base / distance, 1))
    tight_angle = math.acos(min(base / geometry.tight_distance(mesh), 1))
    side = geometry.side(geometry.pair(mesh)[1])
    play = 2 * side * reference * (involute(working_angle) - involute(tight_angle))
    if not math.isfinite(play):
        play = 0.0
    return float(backlash * reference / distance - play)


def _note_extra_backlash(
    plan: AxisPlan,
    meshes: list[str],
    needed: Mapping[frozenset[str], float],
    thinnings: Mapping[str, float],
    found: Toothing,
) -> None:
    for mesh in meshes:
        first, second = plan.train.meshes[mesh].gears
        extra = thinnings[first] + thinnings[second] - needed[frozenset((first, second))]
        if extra > _SAME_BACKLASH * plan.geometry[first].module(first):
            found.notes.append(
                f"Mesh {mesh} has {extra:.3g} mm more backlash than was asked for, because of its "
                "centre distance or the other meshes of its gears."
            )


def _describe(plan: AxisPlan, found: Toothing) -> None:
    """Note what was chosen, and find teeth that the backlash leaves without a tip."""
    train = plan.train
    tight = [mesh for mesh in plan.meshes if not train.meshes[mesh].backlash]
    if tight:
        found.notes.append(
            f"No backlash is given for {listed(tight)}, so the teeth have only {LEAST_BACKLASH} "
            "module of play. Printed or cut parts will bind; give `backlash` in mm."
        )
    chosen = []
    for gear, teeth in found.teeth.items():
        if teeth.hand and not train.gears[gear].hand:
            chosen.append(f"{gear} {'right' if teeth.hand > 0 else 'left'}")
        geometry = plan.geometry[gear]
        if gear in plan.racks:
            tip_thickness = geometry.transverse_module(gear) * math.pi / 2
            tip_thickness -= 2 * geometry.module(gear) * math.tan(geometry.pressure_angle(gear))
        else:
            at_tip = geometry.tip_thickness(gear)
            tip_thickness = at_tip * geometry.radius(gear) / geometry.tip_radius(gear)
        if 0 < tip_thickness <= teeth.thinning:
            found.faults.append(f"the backlash leaves the teeth of {gear} pointed and short")
    if chosen:
        found.notes.append(f"No `hand` is given, so these were chosen: {listed(chosen)}.")
