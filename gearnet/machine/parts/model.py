"""The parts of a train, each in its place and in phase."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from gearnet import limits
from gearnet.equations.conditions import open_meshes
from gearnet.errors import InputError, listed
from gearnet.gears.cylindrical.mesh import CylindricalMesh
from gearnet.layout.structural_order import in_structural_order
from gearnet.machine.parts.clearance import Clearances
from gearnet.machine.parts.joins import Stack
from gearnet.machine.parts.layers import packs
from gearnet.machine.parts.members import Layer, Members
from gearnet.machine.parts.plan import place_axes
from gearnet.machine.parts.screening import may_lose_tips, needs_relief
from gearnet.machine.parts.settings import Settings
from gearnet.machine.parts.teeth import Toothing
from gearnet.machine.parts.timing import time_wheels, timing_faults
from gearnet.machine.resolved import machine_of
from gearnet.model.case import Case
from gearnet.train.train import Train

if TYPE_CHECKING:
    from gearnet.machine.parts.relief import Relief

_USUAL = Settings()
_MOST_FAULTS = 4  # in one message


class PartsModel:
    """The gears in their places. The reliefs and the stacks are worked out only when asked for."""

    def __init__(self, train: Train, case: Case, settings: Settings = _USUAL) -> None:
        _require_few_enough(train)
        self.train = train = in_structural_order(train)
        self.settings = settings
        self._case = case
        self.plan = place_axes(train, set(open_meshes(train, case)))
        self.clearances = Clearances(self.plan)
        self.toothing = Toothing(self.plan)
        self.timing = time_wheels(self.plan)
        self.members = Members(self.plan, settings)
        self._packs = packs(self.plan, self.members, self.clearances)

    @cached_property
    def faults(self) -> list[str]:
        """Clauses that say why the parts would not run together."""
        plan = self.plan
        faults = [plan.unplaced[mesh] for mesh in plan.impossible if mesh in plan.meshes]
        faults += self.toothing.faults
        faults += timing_faults(plan, self.timing)
        if any(may_lose_tips(geometry) for geometry in machine_of(self.train).stages):
            for gear, relief in self.reliefs.items():
                if not relief.leaves_a_tip:
                    faults.append(
                        f"the tips of {gear} would run into {listed(relief.mates)} "
                        "(try `shorten_tips = true`, or another `tip_diameter`)"
                    )
        for pack in self._packs:
            for member, other in pack.collisions(pack.orders()[0]):
                faults.append(f"{member.name} would have to pass through {other.name}")
        return list(dict.fromkeys(faults))

    @property
    def fault_summary(self) -> str:
        """The first few faults, for one message."""
        return "; ".join(self.faults[:_MOST_FAULTS])

    @cached_property
    def reliefs(self) -> Mapping[str, "Relief"]:
        """How the tips of some gears are cut back."""
        meshes = []
        for name, mesh in self.plan.meshes.items():
            is_placed = name not in self.plan.unplaced
            if is_placed and isinstance(mesh, CylindricalMesh) and needs_relief(mesh):
                meshes.append(mesh)
        if not meshes:
            return {}
        from gearnet.machine.parts.relief import reliefs  # it imports NumPy

        return reliefs(self.plan, self.toothing, meshes)

    @cached_property
    def stacks(self) -> Mapping[str, Stack]:
        """For each cluster of axes, its members at their heights, with their joins."""
        from gearnet.machine.parts.stacking import best_stack, gear_layers_in_order

        of_cluster: dict[str, list[Layer]] = {}
        for layer in gear_layers_in_order(self.train, self._case, self._packs):
            of_cluster.setdefault(self.plan.cluster[layer[0].axis], []).append(layer)
        stacks = {}
        for cluster, layers in of_cluster.items():
            stacks[cluster] = best_stack(layers, self.members, self.clearances, self.settings.loose)
        return stacks


def require_few_teeth(train: Train, teeth: float) -> None:
    """Refuse a train whose outlines would take too long."""
    if teeth > limits.EXPORTED_TEETH:
        message = (
            f"the parts have {round(teeth):,} teeth, past the limit of {limits.EXPORTED_TEETH:,}. "
            "Export one stage at a time."
        )
        raise InputError(train.with_file_name(message))


def _require_few_enough(train: Train) -> None:
    copies = train.mechanism.bearings.copies
    wheels = sum(copies[gear.link] for gear in train.gears.values())
    teeth = sum(copies[gear.link] * (gear.teeth or 0) for gear in train.gears.values())
    require_few_teeth(train, teeth)
    size = max(wheels, sum(copies.values()) - 1)
    if size > limits.EXPORTED_PARTS:
        raise InputError(
            train.with_file_name(
                f"with its copies, the train has {size:,} gears or links, past the limit of "
                f"{limits.EXPORTED_PARTS:,} for this format. Export one stage at a time."
            )
        )
