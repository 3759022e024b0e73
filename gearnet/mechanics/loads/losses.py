"""The efficiency of each mesh, with either gear driving."""

from typing import Any

from gearnet.errors import listed
from gearnet.exact import decimal_text
from gearnet.gears.worm import is_smaller
from gearnet.model.kinds import KINDS
from gearnet.model.parts import Mesh
from gearnet.train.rows import Teeth
from gearnet.train.train import Train


def efficiencies(train: Train, name: str, teeth: Teeth | None = None) -> tuple[Any, Any]:
    """The fraction of rolling power passed on when the first gear drives, and when the second does.

    It is negative where a worm self-locks: the worm must then be driven even to lower its load.
    `teeth` puts symbols in place of tooth counts, where the same gear stays the larger.
    """
    mesh = train.meshes[name]
    if mesh.efficiency == "typical":
        forward, back = _typical(train, name, teeth)
    elif _derives_reverse(mesh):
        return _of_worm(train, name, mesh.efficiency)
    else:
        forward = back = mesh.efficiency
    if mesh.back_efficiency == "typical":
        back = _typical(train, name, teeth)[1]
    elif mesh.back_efficiency is not None:
        back = mesh.back_efficiency
    return forward, back


def _derives_reverse(mesh: Mesh) -> bool:
    """Whether this is a worm or screw with a figure for only one direction."""
    lacks_reverse = mesh.back_efficiency in (None, "typical")
    return KINDS[mesh.kind].worm and mesh.efficiency != "typical" and lacks_reverse


def _of_worm(train: Train, name: str, worm_driving: Any) -> tuple[Any, Any]:
    """Both efficiencies of a worm or a screw, from the one with the thread driving.

    With lead angle γ and friction angle ρ, they are tan γ / tan(γ + ρ) and tan(γ − ρ) / tan γ.
    For small angles, the second is 2 − 1/η, where η is the first.
    """
    wheel_driving = 2 - 1 / worm_driving
    first, second = train.meshes[name].gears
    if is_smaller(train.gears[first], train.gears[second], is_first=True):
        return worm_driving, wheel_driving
    return wheel_driving, worm_driving


def _typical(train: Train, name: str, teeth: Teeth | None) -> tuple[Any, Any]:
    mesh = train.meshes[name]
    kind = KINDS[mesh.kind]
    if kind.worm:
        return _of_worm(train, name, kind.typical)
    if not kind.eccentric:
        return kind.typical, kind.typical
    # The quoted figure η is for the whole drive: cam in, ring fixed, inner gear out. Its torque
    # balance gives the efficiency of the rolling power as
    # z_ring / (z_inner + (z_ring − z_inner)/η).
    by_size = sorted(mesh.gears, key=lambda gear: train.gears[gear].teeth or 0)
    inner, ring = ((teeth or {}).get(gear, train.gears[gear].teeth) for gear in by_size)
    rolling = ring / (inner + (ring - inner) / kind.typical)
    return rolling, rolling


def loss_notes(train: Train) -> list[str]:
    """What was assumed about the efficiencies."""
    typical = []
    derived = []
    for name, mesh in train.meshes.items():
        kind = KINDS[mesh.kind]
        if _derives_reverse(mesh):
            if mesh.efficiency != 1:
                derived.append(f"{name} ({_text(min(efficiencies(train, name)))})")
        elif "typical" in (mesh.efficiency, mesh.back_efficiency):
            forward, back = (_text(value) for value in efficiencies(train, name))
            text = f"{mesh.kind} {forward}"
            if back != forward:
                text += f", back {back}"
            if kind.eccentric:
                text += f" ({decimal_text(kind.typical)} for the whole drive)"
            typical.append(text)
    notes = [_on_reversed_worm(train, name) for name in train.meshes if _is_reversed(train, name)]
    if typical:
        notes.append(
            f"Typical mesh efficiencies were assumed: {'; '.join(dict.fromkeys(typical))}."
        )
    if derived:
        notes.append(
            f"The efficiency in reverse of {listed(derived)} was derived as 2 − 1/η, which holds "
            "for a small lead angle. Give back_efficiency if you know it."
        )
    return notes


def _is_reversed(train: Train, name: str) -> bool:
    """Whether a worm's two efficiencies make its wheel the better driver, which no wheel is."""
    mesh = train.meshes[name]
    if not KINDS[mesh.kind].worm:
        return False
    first_driving, second_driving = efficiencies(train, name)
    first, second = mesh.gears
    if is_smaller(train.gears[first], train.gears[second], is_first=True):
        return bool(first_driving < second_driving)
    return bool(first_driving > second_driving)


def _on_reversed_worm(train: Train, name: str) -> str:
    first, second = train.meshes[name].gears
    return (
        f"In {name}, `efficiency` applies when {first} drives and `back_efficiency` when {second} "
        "does. That makes the thread the worse driver, so check whether they should be swapped."
    )


def _text(efficiency: Any) -> str:
    return decimal_text(efficiency, 5) if efficiency > 0 else "self-locking"
