"""`bore`: whether the hole for a shaft or a pin leaves a wall under the teeth."""

from collections.abc import Iterator
from functools import partial

from gearnet.algebra.numeric import Value
from gearnet.gears.gear import GearGeometry, RoundGear
from gearnet.machine.parts.settings import pin_clearance
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.rating.finding import Finding, Margin, Status, skip, text

NO_WALL = 0.01
"""In modules. In a thinner wall, the chords of the bore and of the roots could cross."""

THIN_WALL = 1.0
"""In modules. A thinner wall bends with the teeth, and splits when it is pressed on a shaft."""


def bore(geometry: StageGeometry) -> Iterator[Finding]:
    for name, diameter in geometry.stage.bores.items():
        gear = geometry.gears[name]
        if not gear.is_sized:
            yield skip((name,), "Give it a module, so that its roots and its bore can be compared.")
        elif not isinstance(gear, RoundGear):
            yield skip((name,), "Its diameter is not known.")
        else:
            yield _wall(gear, diameter, gear.part.link in geometry.train.mechanism.planets)


def _wall(gear: GearGeometry, diameter: float, is_on_a_pin: bool) -> Finding:
    wall = gear.root_radius - diameter / 2
    room = wall / gear.module
    margins = (
        Margin(room - NO_WALL, gear.name, is_fatal=True),
        Margin(room - THIN_WALL, gear.name, is_fatal=False),
    )
    leaves_no_pin = is_on_a_pin & (diameter / 2 <= pin_clearance(gear.module))
    say = partial(_say, gear, diameter, wall)
    names = (gear.name,)
    return Finding(names, names, say, wall, 0.0, "mm", margins, fails_outright=leaves_no_pin)


def _say(gear: GearGeometry, diameter: float, wall: Value, status: Status) -> str:
    whose = "Its bore" if gear.part.bore else "The bore that it shares for its pin"
    hole = f"{whose}, {text(diameter)} mm,"
    if wall < NO_WALL * gear.module:
        roots = text(2 * gear.root_radius)
        return f"{hole} cuts into the roots of its teeth, whose diameter is {roots} mm."
    if status == "fail":
        return f"{hole} leaves nothing of its pin, once that has its clearance."
    if status == "warn":
        return f"{hole} leaves only {text(wall, 3)} mm under the roots, less than one module."
    return f"{hole} leaves {text(wall, 3)} mm under the roots."
