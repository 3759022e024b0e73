"""What a gear takes from the gears that it meshes with: module, helix angle and hand."""

from collections.abc import Callable, Iterator, Mapping

from gearnet.errors import InputError
from gearnet.model.kinds import KINDS, Kind
from gearnet.model.parts import Gear, Mesh

_OTHER_HAND = {"left": "right", "right": "left"}


def complete_from_mates(
    gears: dict[str, Gear], meshes: Mapping[str, Mesh], own_module: set[str]
) -> None:
    """Fill in what a gear leaves out and its mates give, since they could not mesh otherwise.

    `own_module` names the gears that give a module themselves. A mate's pitch replaces only the
    file's default module.
    """
    pitched = [name for name, gear in gears.items() if gear.pitch]
    for gear, mate, _ in _spread(pitched, meshes, _has_teeth, own_module):
        size = {"module": gears[gear].module, "pitch": gears[gear].pitch}
        gears[mate] = gears[mate].model_copy(update=size)

    sized = [name for name, gear in gears.items() if gear.module]
    if len(sized) < len(gears):
        for gear, mate, _ in _spread(sized, meshes, _has_teeth):
            gears[mate] = gears[mate].model_copy(update={"module": gears[gear].module})

    slanted = [name for name, gear in gears.items() if gear.helix_angle]
    if slanted:
        straight = {name for name, gear in gears.items() if "helix_angle" in gear.model_fields_set}
        for gear, mate, _ in _spread(slanted, meshes, lambda kind: kind.shares_helix, straight):
            angle = abs(gears[gear].helix_angle)
            gears[mate] = gears[mate].model_copy(update={"helix_angle": angle})

    handed = [name for name, gear in gears.items() if gear.hand]
    for gear, mate, mesh in _spread(handed, meshes, _has_hand):
        hand = _mating_hand(gears[gear], gears[mate], KINDS[mesh.kind])
        gears[mate] = gears[mate].model_copy(update={"hand": hand})
    if handed:
        _require_mating_hands(gears, meshes)


def _spread(
    known: list[str],
    meshes: Mapping[str, Mesh],
    passes_on: Callable[[Kind], bool],
    stop_at: set[str] | None = None,
) -> Iterator[tuple[str, str, Mesh]]:
    """Walk outwards from the `known` gears: each step is a known gear, a new one and their mesh."""
    if not known:
        return
    mates: dict[str, list[tuple[str, Mesh]]] = {}
    for mesh in meshes.values():
        if passes_on(KINDS[mesh.kind]):
            first, second = mesh.gears
            mates.setdefault(first, []).append((second, mesh))
            mates.setdefault(second, []).append((first, mesh))
    seen = {*known, *(stop_at or ())}
    queue = list(known)
    for gear in queue:
        for mate, mesh in mates.get(gear, ()):
            if mate not in seen:
                seen.add(mate)
                queue.append(mate)
                yield gear, mate, mesh


def _has_teeth(kind: Kind) -> bool:
    return not kind.threaded


def _has_hand(kind: Kind) -> bool:
    """Whether one gear's hand fixes the other's. Crossed helical gears can mate either way."""
    return kind.shares_helix or kind.conical or kind.worm


def _mating_hand(gear: Gear, mate: Gear, kind: Kind) -> str:
    """External gears mate with the other hand; a ring, a worm wheel and a nut with the same."""
    assert gear.hand is not None
    if gear.internal or mate.internal or (kind.worm and not kind.conical):
        return gear.hand
    return _OTHER_HAND[gear.hand]


def _require_mating_hands(gears: Mapping[str, Gear], meshes: Mapping[str, Mesh]) -> None:
    for name, mesh in meshes.items():
        first, second = mesh.gears
        kind = KINDS[mesh.kind]
        if not _has_hand(kind) or gears[first].hand is None:
            continue
        needed = _mating_hand(gears[first], gears[second], kind)
        if gears[second].hand != needed:
            raise InputError(
                f"mesh {name} has hands that cannot mate: {first} is {gears[first].hand}-handed, "
                f"so {second} must be {needed}-handed, and it is {gears[second].hand}-handed. "
                "Give the hand of one gear only; those of its mates follow.",
                ("meshes", name),
            )
