"""One entry of the atlas, and a train that has its structure."""

from dataclasses import dataclass
from typing import Any

from gearnet.model.parts import FRAME
from gearnet.search.atlas.meshes import AtlasMesh
from gearnet.search.atlas.trees import Tree
from gearnet.train.storage import build
from gearnet.train.train import Train

_TOOTH_SUM = 120
"""Every mesh has this sum, so that meshes between the same two axes agree on their distance."""

_FIRST_TEETH = (23, 29, 31, 37, 41, 43, 47, 53)
"""One for each mesh. They are different primes, so that no ratios cancel by chance."""


@dataclass(frozen=True, slots=True)
class Structure:
    """An epicyclic gear train without its tooth counts. Its links are numbered from 0."""

    number: int
    """Its place in the atlas, from 1."""
    rotation: int
    """Structures with the same number here have the same equations of motion."""
    axes: Tree
    """The links that turn about each axis."""
    meshes: tuple[AtlasMesh, ...]

    @property
    def links(self) -> int:
        return max(map(max, self.axes)) + 1

    @property
    def frame(self) -> int:
        """The link that `train` fixes: on the axis with most links, the one with fewest axes."""
        main_axis = max(self.axes, key=len)
        return min(main_axis, key=lambda link: sum(link in a for a in self.axes))

    @property
    def train(self) -> Train:
        """A train of external spur gears with this structure. Link n is called `Ln`."""
        names = {link: f"L{link}" for link in range(self.links)} | {self.frame: FRAME}
        gears = {}
        meshes = {}
        for mesh, teeth in zip(self.meshes, _FIRST_TEETH, strict=False):
            first = f"G{mesh.first}{mesh.second}"
            second = f"G{mesh.second}{mesh.first}"
            gears[first] = {"link": names[mesh.first], "teeth": teeth}
            gears[second] = {"link": names[mesh.second], "teeth": _TOOTH_SUM - teeth}
            meshes[f"{first}-{second}"] = {"gears": [first, second], "carrier": names[mesh.carrier]}
        dof = self.links - 1 - len(self.meshes)
        return build(
            name=f"Atlas of {self.links} links with F = {dof}, number {self.number}",
            source="gearnet atlas. The tooth counts are only an illustration.",
            links=self._bearings(names),
            gears=gears,
            meshes=meshes,
        )

    def _bearings(self, names: dict[int, str]) -> dict[str, dict[str, Any]]:
        """Each axis is held by its link that is nearest to the frame."""
        bearings: dict[str, dict[str, Any]] = {}
        waiting = list(self.axes)
        holders = [self.frame]
        for holder in holders:
            for axis in [axis for axis in waiting if holder in axis]:
                waiting.remove(axis)
                first, *others = (link for link in axis if link != holder)
                bearings[names[first]] = {"on": names[holder]}
                for link in others:
                    bearings[names[link]] = {"on": names[holder], "coaxial": names[first]}
                holders += [first, *others]
        return bearings
