"""The carrier of each mesh: the link in which both axes stand still."""

from collections.abc import Collection

from gearnet.errors import InputError
from gearnet.mechanism.bearings import Bearings
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS
from gearnet.model.parts import FRAME


def mesh_carriers(
    train: Description, bearings: Bearings, sleeves: Collection[str]
) -> dict[str, str]:
    """The carrier of each mesh, where the description does not give it.

    A link's axis stands still in its support. That is its parent, or for a sleeve the support of
    the shaft inside it. If two links have different supports, the one that is more axes away from
    the frame is the planet, and its support is the carrier.
    """
    on_parents_axis = set(sleeves)
    support: dict[str, str] = {}
    level = {FRAME: 0}
    for link in list(bearings.depth)[1:]:
        parent = bearings.parent[link]
        if link in on_parents_axis:
            support[link] = support[parent]
            level[link] = level[parent]
        else:
            support[link] = parent
            level[link] = level[parent] + 1

    carriers = {}
    for name, mesh in train.meshes.items():
        if mesh.carrier:
            carriers[name] = mesh.carrier
            continue
        planet, mate = train.mesh_links(name)
        if level[mate] > level[planet]:
            planet, mate = mate, planet
        carrier = support[planet]
        if level[mate] == level[planet] and bearings.body[support[mate]] != bearings.body[carrier]:
            raise InputError(
                f"mesh {name} has no evident carrier: {planet} is on {carrier} and {mate} is on "
                f"{support[mate]}. Put both on one link, give `coaxial` for a sleeve, or give "
                "`carrier`: the link in which both axes stand still.",
                ("meshes", name),
            )
        if KINDS[mesh.kind].flexible and carrier in (mate, support.get(mate)):
            raise InputError(
                f"mesh {name} is {mesh.kind}, so its carrier is the wave generator, which the "
                "graph does not show. Give `carrier`.",
                ("meshes", name),
            )
        carriers[name] = carrier
    return carriers
