"""The parts that pass power between two speeds, and lose some of it: meshes and variators."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from gearnet.equations.conditions import acting_meshes, variator_speeds
from gearnet.mechanics.loads.efforts import LoadedPart
from gearnet.mechanics.loads.losses import efficiencies
from gearnet.mechanism.circuits import Form
from gearnet.model.case import Case
from gearnet.train.rows import Teeth, mesh_weights
from gearnet.train.train import Train


class Transfer(NamedTuple):
    """A part with the equation weights[0] · rolling[0] + weights[1] · rolling[1] = 0.

    Its weights and efficiencies are numbers, or symbols in a sweep.
    """

    rolling: tuple[Form, Form]
    """The speeds of its two sides, relative to its carrier."""
    weights: tuple[Any, Any]
    """Without losses, these are also the torques on the two sides for a load of 1."""
    efficiencies: tuple[Any, Any]
    """With the first side driving, and with the second."""
    copies: int

    def torques(self, driver: int | None) -> tuple[Any, Any]:
        """The torques on the two sides for a load of 1, with side 0 or 1 driving, or no loss."""
        first, second = self.weights
        if driver is None:
            return first, second
        if driver == 0:
            return first, second * self.efficiencies[0]
        return first * self.efficiencies[1], second


def transfers_of(
    train: Train, case: Case, ratios: Mapping[str, Any], teeth: Teeth | None = None
) -> dict[LoadedPart, Transfer]:
    """The meshes that act in a case, and the variators at the given ratios."""
    transfers = {}
    for name in acting_meshes(train, case):
        circuit = train.circuits[name]
        weights = mesh_weights(train, name, teeth)
        both_ways = efficiencies(train, name, teeth)
        transfers[LoadedPart("mesh", name)] = Transfer(
            circuit.rolling, weights, both_ways, circuit.copies
        )
    for name, variator in train.variators.items():
        ratio = ratios[name]
        if ratio is None:
            # Any ratio shows whether the variator carries a load. If so, no torque is reported.
            ratio = max(variator.range, key=abs)
        weights = Fraction(1), -ratio
        both_ways = variator.efficiency, variator.efficiency
        transfers[LoadedPart("variator", name)] = Transfer(
            variator_speeds(train, name), weights, both_ways, copies=1
        )
    return transfers
