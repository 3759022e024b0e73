"""What the teeth of each gear need in order to mate: their hand, and their thinning."""

from collections.abc import Mapping
from typing import NamedTuple

from gearnet.errors import listed
from gearnet.machine.parts.plan import AxisPlan
from gearnet.machine.parts.settings import LEAST_BACKLASH
from gearnet.machine.resolved import machine_of
from gearnet.machine.thinning import needed_thinnings, thinnings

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


class Toothing:
    """The teeth of all the gears that are made."""

    def __init__(self, plan: AxisPlan) -> None:
        self._plan = plan
        self.teeth: dict[str, Teeth] = {}
        self.faults: list[str] = []
        self._hand_of_link: dict[str, int] = {}
        for first in plan.gears:
            if first not in self.teeth:
                self._add_chain(first)

    def _add_chain(self, first: str) -> None:
        plan = self._plan
        geometry = machine_of(plan.train).stage_of(first)
        hands = {first: 1 if plan.gears[first].helix else 0}
        meshes: dict[str, None] = {}
        queue = [first]
        for gear in queue:
            for name in geometry.stage.meshes_of_gear[gear]:
                if name not in plan.meshes or name in meshes:
                    continue
                meshes[name] = None
                mesh = plan.meshes[name]
                (mate,) = set(mesh.gear_names) - {gear}
                hand = -mesh.wheel.side * hands[gear]  # a ring has the hand of its pinion
                if mate not in hands:
                    queue.append(mate)
                if hands.setdefault(mate, hand) != hand:
                    self.faults.append(
                        f"no hands can mate in mesh {name}, which closes a loop of an odd number "
                        "of external meshes"
                    )
        way = self._way_round(hands)
        herringbone = self._is_herringbone(list(meshes))
        thinning = thinnings(geometry, LEAST_BACKLASH)
        for gear, hand in hands.items():
            self.teeth[gear] = Teeth(first, way * hand, herringbone, thinning[gear])
            link = plan.gears[gear].part.link
            if hand and plan.train.turns(link):
                self._hand_of_link[link] = way * hand

    def _way_round(self, hands: Mapping[str, int]) -> int:
        """1 to keep a chain's hands, and −1 to change them all.

        Unless they are given, they agree with the other gears on the same links. The thrusts of a
        driving and a driven gear on one shaft then oppose each other.
        """
        parts = {gear: self._plan.gears[gear].part for gear in hands}
        for gear, part in parts.items():
            if part.hand:
                return hands[gear] if part.hand == "right" else -hands[gear]
        for gear, part in parts.items():
            if part.link in self._hand_of_link:
                return hands[gear] * self._hand_of_link[part.link]
        return 1

    def _is_herringbone(self, meshes: list[str]) -> bool:
        kinds = {mesh: self._plan.meshes[mesh].kind for mesh in meshes}
        double = [mesh for mesh, kind in kinds.items() if kind.helices == 2]
        single = [mesh for mesh, kind in kinds.items() if kind.slanted and kind.helices == 1]
        if double and single:
            self.faults.append(
                f"mesh {double[0]} is herringbone and mesh {single[0]} is helical, but their gears "
                "mate with each other"
            )
        return bool(double)

    def notes(self) -> list[str]:
        """What was chosen, and where the backlash is not the one that was asked for."""
        plan = self._plan
        notes = []
        needed: dict[str, float] = {}
        for geometry in machine_of(plan.train).stages:
            needed |= needed_thinnings(geometry, LEAST_BACKLASH)
        for name, mesh in plan.meshes.items():
            extra = sum(self.teeth[gear].thinning for gear in mesh.gear_names) - needed[name]
            if extra > _SAME_BACKLASH * mesh.pinion.module:
                notes.append(
                    f"Mesh {name} has {extra:.3g} mm more backlash than was asked for, because of "
                    "its centre distance or the other meshes of its gears."
                )
        tight = [name for name, mesh in plan.meshes.items() if not mesh.part.backlash]
        if tight:
            notes.append(
                f"No backlash is given for {listed(tight)}, so the teeth have only {LEAST_BACKLASH}"
                " module of play. Printed or cut parts will bind; give `backlash` in mm."
            )
        chosen = []
        for gear, teeth in self.teeth.items():
            if teeth.hand and not plan.gears[gear].part.hand:
                chosen.append(f"{gear} {'right' if teeth.hand > 0 else 'left'}")
        if chosen:
            notes.append(f"No `hand` is given, so these were chosen: {listed(chosen)}.")
        return notes
