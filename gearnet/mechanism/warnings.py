"""Things in a train that are possible, but more likely a slip."""

from collections.abc import Iterator

from gearnet.errors import SlipWarning, listed
from gearnet.exact import decimal_text
from gearnet.mechanism.mechanism import Mechanism
from gearnet.model.description import Description
from gearnet.model.kinds import KINDS


def likely_slips(train: Description, mechanism: Mechanism) -> Iterator[SlipWarning]:
    """A warning for each."""
    for name, mesh in train.meshes.items():
        kind = KINDS[mesh.kind]
        circuit = mechanism.circuits[name]
        if kind.rack:
            first, second = (train.gears[gear] for gear in mesh.gears)
            if first.module != second.module and not (first.pitch and second.pitch):
                yield SlipWarning(
                    f"The gears of mesh {name} differ in module. Its speed uses the pinion's.",
                    ("meshes", name),
                )
        if kind.angled:
            if all(mechanism.base.get(end) == circuit.carrier for end in circuit.ends):
                yield SlipWarning(
                    f"Mesh {name} is angled, so {listed(circuit.ends, 'or')} is tilted on "
                    f"{circuit.carrier}. Say which with tilted = true; until then its speed "
                    "includes the carrier's.",
                    ("meshes", name),
                )
        elif mesh.sign and not kind.wrapped and mesh.sign != train.natural_sign(name):
            yield SlipWarning(
                f"Mesh {name} has sign = {mesh.sign}, against what {mesh.kind} teeth imply. "
                "Remove it unless the two links count positive in opposite directions.",
                ("meshes", name, "sign"),
            )
        elif kind.eccentric and train.natural_sign(name) < 0:
            yield SlipWarning(
                f"Mesh {name} has no internal gear. A ring of pins needs internal = true.",
                ("meshes", name),
            )
    if any(gear.pitch for gear in train.gears.values()):
        yield from _unequal_pitches(train)


def _unequal_pitches(train: Description) -> Iterator[SlipWarning]:
    for name, mesh in train.meshes.items():
        first, second = mesh.gears
        first_pitch, second_pitch = train.gears[first].pitch, train.gears[second].pitch
        if first_pitch and second_pitch and first_pitch != second_pitch:
            yield SlipWarning(
                f"Mesh {name} joins {first}, with a pitch of {decimal_text(first_pitch)} mm, to "
                f"{second}, with {decimal_text(second_pitch)} mm. Give the pitch of one only.",
                ("meshes", name),
            )
