"""The note on tooth counts that are only guessed, which says what depends on them.

A planet with one gear is an idler. Each of its meshes holds the same product, its teeth times its
speed on the carrier. So another count changes that speed and no other, unless something else fixes
or uses the planet's speed. Any other count is part of a ratio, but two equal gears on one idler,
like the side gears of a differential, are so only by being equal.
"""

from collections import Counter
from collections.abc import Iterable

from gearnet.errors import listed
from gearnet.mechanism.mechanism import Mechanism
from gearnet.model.case import Case
from gearnet.model.description import Description
from gearnet.notes import Note


def notes_on_guesses(
    train: Description, mechanism: Mechanism, cases: Iterable[Case]
) -> tuple[Note, ...]:
    """One note that holds in all these cases, or none if no count is guessed."""
    guessed = {name: gear.teeth for name, gear in train.gears.items() if gear.assumed}
    if not guessed:
        return ()
    mates: dict[str, list[str]] = {name: [] for name in train.gears}
    for mesh in train.meshes.values():
        first, second = mesh.gears
        mates[first].append(second)
        mates[second].append(first)
    idlers = _idling_planets(train, mechanism, cases)
    in_ratios = guessed.keys() - idlers
    equal_pairs = []
    for idler in idlers:
        if len(mates[idler]) == 2 and in_ratios.issuperset(mates[idler]):
            first, second = mates[idler]
            if guessed[first] == guessed[second] and mates[first] == mates[second] == [idler]:
                equal_pairs.append(f"{first} equals {second}")

    if not in_ratios:
        effect = "Shaft speeds and torques do not depend on them; planet speeds and geometry do."
    elif len(in_ratios) == 2 * len(equal_pairs):
        effect = (
            f"Shaft speeds and torques hold as long as {listed(equal_pairs)}; planet speeds and "
            "geometry depend on the counts."
        )
    else:
        effect = "Speeds, torques and geometry may all depend on them."
    counts = listed([f"{name} = {teeth}" for name, teeth in guessed.items()])
    return (Note(f"Tooth counts were assumed: {counts}. {effect}", "teeth"),)


def _idling_planets(train: Description, mechanism: Mechanism, cases: Iterable[Case]) -> list[str]:
    """The gears that are alone on a planet whose speed matters only in their own meshes."""
    in_use = {train.input, train.output, *train.motors}
    for case in cases:
        in_use.update(case.ports)
    for joint in train.joints:
        in_use.update(joint.links)
    for variator in train.variators.values():
        in_use.update(variator.links)
    in_use.update(link.on for link in train.links.values())
    in_use.update(circuit.carrier for circuit in mechanism.circuits.values())
    gears_on = Counter(gear.link for gear in train.gears.values())
    idlers = []
    for name, gear in train.gears.items():
        if gears_on[gear.link] == 1 and gear.link not in in_use and gear.link in mechanism.planets:
            idlers.append(name)
    return idlers
