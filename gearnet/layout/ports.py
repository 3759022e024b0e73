"""Where the ports, motors and fixed parts of a section may leave it, the best way first."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from typing import cast

from gearnet.layout.sections import Section, Sections, SectionWheel
from gearnet.layout.wiring import Exit, Side, WiringChoices
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

_MOST_FREE_PORTS = 3
"""All the sides of this many further ports are tried. Any more leave sideways."""

_SIDES: tuple[Side, ...] = ("left", "right", "side")


def shaft_ends(train: Train, case: Case, sections: Sections) -> dict[str, Side | None]:
    """The links that leave as shafts, each with the side that it should take, if there is one."""
    ends: dict[str, Side | None] = {}
    for link in case.ports:
        if link not in case.hold and link not in train.motors:
            ends[link] = None
    for section in sections.by_axis.values():
        for link in _half_shafts(section):
            if link not in case.hold and link not in train.motors:
                ends[link] = None
    for link_or_none, side in ((case.output, _SIDES[1]), (case.input, _SIDES[0])):
        if link_or_none is not None:
            ends[link_or_none] = side
    for section in sections.by_axis.values():
        for stage in section.stages:
            has_crown_wheel = any(wheel.link == stage.through for wheel in section.wheels)
            if stage.is_differential and has_crown_wheel and stage.through == case.output:
                ends.pop(stage.through, None)  # its power leaves by the half shafts
    for link, hint in train.layout.sides.items():
        ends[link] = cast(Side, hint)
    return ends


def _half_shafts(section: Section) -> list[str]:
    """The side gears of a differential that drive nothing else. They are there to drive wheels."""
    uses = [wheel.link for wheel in section.wheels]
    side_gears = []
    for stage in section.stages:
        links = [member.link for member in stage.inner + stage.outer]
        uses += [stage.through, *links]
        if stage.is_differential:
            side_gears += links
    return [link for link in side_gears if link in section.links and uses.count(link) == 1]


def arrangements(
    train: Train,
    case: Case,
    section: Section,
    ends: dict[str, Side | None],
    radial_arms: Collection[SectionWheel],
) -> Iterator[WiringChoices]:
    """The arrangements to try. The last is the likeliest to be planar."""
    others = [Exit("motor", link) for link in section.links if link in train.motors]
    for wheel in section.wheels:
        if wheel in radial_arms:
            others.append(Exit("wheel", wheel.link, "left", wheel=wheel))
    held = [Exit("fixed", link) for link in section.links if link in case.hold]
    fixings = [WiringChoices((*others, *held))]
    axle = _axle(section, case)
    if axle == FRAME:
        fixings.insert(0, WiringChoices(tuple(others), frame_shaft="axle"))
    elif axle is not None:
        fixings.insert(0, WiringChoices((*others, Exit("fixed", axle, "axle"))))
    if any(stage.through == FRAME for stage in section.stages):
        fixings.append(WiringChoices((*others, *held), frame_shaft="side"))
    if any(stage.form == "bevel" for stage in section.stages):
        fixings += [replace(fixing, cages=False) for fixing in fixings]

    for ports in _port_choices(train, case, section, ends):
        for fixing in fixings:
            yield replace(fixing, exits=(*ports, *fixing.exits))


def _axle(section: Section, case: Case) -> str | None:
    """The fixed link, if it holds only suns and nothing else is fixed, as in a hub gear."""
    fixed = {FRAME, *case.hold}
    if any(FRAME in connector.links for connector in section.connectors):
        return None
    if any(wheel.link in fixed for wheel in section.wheels):
        return None
    suns: set[str] = set()
    for stage in section.stages:
        if stage.through in fixed or any(member.link in fixed for member in stage.outer):
            return None
        if stage.form == "parallel":
            suns.update(member.link for member in stage.inner if member.link in fixed)
    held = fixed.intersection(section.links)
    return suns.pop() if len(suns) == 1 and held <= suns else None


def _port_choices(
    train: Train, case: Case, section: Section, ends: dict[str, Side | None]
) -> list[tuple[Exit, ...]]:
    links = [link for link in section.links if link in ends]
    options: list[tuple[Side, ...]] = []
    free = 0
    for link in links:
        side = ends[link]
        if side is None:
            free += 1
            options.append(_SIDES if free <= _MOST_FREE_PORTS else ("side",))
        elif link in train.layout.sides or (link == case.input and not train.layout.sides):
            options.append((side,))
        else:
            options.append((side, "side"))

    side_gears = []
    for stage in section.stages:
        if stage.form in ("bevel", "skew"):
            side_gears.append({member.link for member in stage.inner + stage.outer})

    def awkwardness(sides: tuple[Side, ...]) -> float:
        cost = 3.0 * sides.count("side") + abs(sides.count("left") - sides.count("right")) / 2
        for gears in side_gears:
            own = [side for link, side in zip(links, sides, strict=True) if link in gears]
            cost += 2 * (len(own) - len(set(own)))  # a differential's outputs face opposite ways
        return cost

    choices = []
    for sides in sorted(product(*options), key=awkwardness):
        choices.append(tuple(Exit("port", *pair) for pair in zip(links, sides, strict=True)))
    return choices
