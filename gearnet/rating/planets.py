"""`neighbour` and `spacing`: whether the planets clear each other, and whether they go in."""

import math
from collections.abc import Iterator
from functools import partial

from gearnet.algebra.numeric import Flag, is_nan, least, negate, where
from gearnet.errors import listed
from gearnet.gears.gear import GearGeometry
from gearnet.machine.placement import (
    ANGLE_TOLERANCE,
    TOUCHING,
    Gaps,
    GivenAngle,
    central_gaps,
    given_angles,
    most_planets,
    planet_angles,
    planet_gaps,
    polar,
    uneven_gaps,
)
from gearnet.machine.planet_groups import is_carried_by
from gearnet.machine.spacing import positions
from gearnet.machine.stage_geometry import StageGeometry
from gearnet.machine.stages import Planets
from gearnet.rating import idlers
from gearnet.rating.finding import (
    DIAMETER_SLOPE,
    Finding,
    Margin,
    Status,
    gear_names,
    length_unit,
    skip,
    text,
)

_UNPLACED = (
    "No involute meshes on parallel axes fix their places. If one of them lies on the carrier's "
    "axis, say so with `coaxial`."
)
_USUAL_MOST_PLANETS = 8  # how far counts are listed where the room for planets is not known


def neighbour(geometry: StageGeometry) -> Iterator[Finding]:
    for planets in geometry.stage.planets:
        if polar(geometry, planets) is None:
            yield skip(planets.links, _UNPLACED)
        elif not geometry.comparable(*planets.gears):
            yield skip(planets.links, f"Give a module for each of {listed(planets.gears)}.")
        else:
            yield _clearance(geometry, planets)
    yield from idlers.clearances(geometry)


def _clearance(geometry: StageGeometry, planets: Planets) -> Finding:
    module = least(geometry.gears[gear].module for gear in planets.gears)
    gaps = _gaps_between_copies(geometry, planets)
    for pair, gap in central_gaps(geometry, planets).items():
        # A sun or ring that a planet should clear counts only once it comes close.
        gaps[pair] = where(gap < module, gap, math.inf)
    margins = []
    for (gear, _), gap in gaps.items():
        room = gap / module
        margins.append(Margin(room - TOUCHING, gear, is_fatal=True, slope=DIAMETER_SLOPE))
        margins.append(Margin(room - 1 + TOUCHING, gear, is_fatal=False, slope=DIAMETER_SLOPE))
    unit = length_unit(geometry.gears[planets.gears[0]])
    return Finding(
        planets.links,
        _gears_of(geometry, planets),
        partial(_say_gap, geometry, planets, gaps, unit),
        least([math.inf, *gaps.values()]),
        0.0,
        unit,
        tuple(margins),
    )


def _gears_of(geometry: StageGeometry, planets: Planets) -> tuple[str, ...]:
    return gear_names(geometry.meshes[mesh] for mesh in planets.meshes)


def _gaps_between_copies(geometry: StageGeometry, planets: Planets) -> Gaps:
    """The gaps between the copies, where the train puts them or else at equal angles."""
    if geometry.changes.uneven:
        return uneven_gaps(geometry, planets)
    angles = given_angles(geometry, planets)
    if angles is None:
        return planet_gaps(geometry, planets, geometry.count(planets))
    angles.sort(key=lambda angle: angle.given % 360)
    turns = [where(angle.assembles, angle.nearest, angle.given) / 360 for angle in angles]
    return planet_gaps(geometry, planets, len(turns), turns)


def _say_gap(
    geometry: StageGeometry, planets: Planets, gaps: Gaps, unit: str, status: Status
) -> str:
    gap = least([math.inf, *gaps.values()])
    if is_nan(gap):
        return "The planets have no possible place; see the rule `coaxial`."
    if math.isinf(gap):
        return "A single planet has no neighbour."
    first, second = min(gaps, key=gaps.__getitem__)
    tips = f"adjacent copies of {first}" if first == second else f"{first} and {second}"
    if status == "fail":
        return f"The tips of {tips} overlap by {text(-gap, 4)} {unit}."
    if status == "warn":
        return f"The tips of {tips} clear by only {text(gap, 4)} {unit}, less than one module."
    most = most_planets(geometry, planets)
    return f"The tips of {tips} clear by {text(gap, 4)} {unit}. There is room for {most} planets."


def working_counts(geometry: StageGeometry, planets: Planets) -> list[int]:
    """The planet counts, from 2 up, that both clear each other and assemble at equal angles."""
    available = positions(geometry, planets)
    most = most_planets(geometry, planets) or _USUAL_MOST_PLANETS
    return [count for count in range(2, most + 1) if available % count == 0]


def spacing(geometry: StageGeometry) -> Iterator[Finding]:
    for planets in geometry.stage.planets:
        gears = _gears_of(geometry, planets)
        unlike = with_fewer_copies(geometry, planets)
        if unlike:
            say_unlike = partial(_say_unlike, planets, unlike)
            yield Finding(planets.links, gears, say_unlike, fails_outright=True)
            continue
        angles = given_angles(geometry, planets)
        if angles is None:
            available = positions(geometry, planets)
            count = geometry.count(planets)
            say = partial(_say_even, geometry, planets)
            misfit = available % count != 0
            if geometry.changes.uneven:  # any places will do, if there are enough of them
                misfit = misfit & (available < count)
            yield Finding(planets.links, gears, say, available / count, fails_outright=misfit)
            continue
        fail: Flag = False
        error = 0.0
        for angle in angles:
            fail = fail | negate(angle.assembles)
            error = where(angle.error > error, angle.error, error)
        say = partial(_say_given, geometry, planets, angles)
        yield Finding(planets.links, gears, say, error, ANGLE_TOLERANCE, "°", fails_outright=fail)


def with_fewer_copies(geometry: StageGeometry, planets: Planets) -> list[str]:
    """The links of a group that have fewer copies than the others, unless a search sets them."""
    if planets.links[0] in geometry.changes.planet_counts:
        return []
    train = geometry.train
    own = [link for link in planets.links if train.links[link].on not in planets.links]
    most = max(train.links[link].count for link in own)
    return [link for link in own if train.links[link].count < most]


def _say_unlike(planets: Planets, unlike: list[str], status: Status) -> str:
    return f"Planets that work together need the same `count`, but {listed(unlike)} has fewer."


def _say_even(geometry: StageGeometry, planets: Planets, status: Status) -> str:
    available = positions(geometry, planets)
    count = planets.count
    if count == 1:
        return "A single planet always goes in."
    if not available:
        return "The planets go in at any angles."
    quotient = f"{_places_as_sum(geometry, planets, available)}/{count}"
    if status == "pass":
        return f"{quotient} = {available // count} is whole, so the planets go in at equal angles."
    sentence = f"{quotient} is not whole, so {count} planets do not go in at equal angles."
    if planet_angles(geometry, planets) is None:
        return f"{sentence} No uneven angles both assemble and clear."
    return sentence


def _places_as_sum(geometry: StageGeometry, planets: Planets, available: int) -> str:
    """The number of places, written as handbooks do where it is a sum or a difference of teeth."""
    teeth = sorted(gear.teeth for gear in central_gears(geometry, planets))
    if len(teeth) == 2:
        small, large = teeth
        if available == small + large:
            return f"({small} + {large})"
        if available == large - small:
            return f"({large} − {small})"
    return str(available)


def _say_given(
    geometry: StageGeometry, planets: Planets, angles: list[GivenAngle], status: Status
) -> str:
    available = positions(geometry, planets)
    if not available:
        return "The planets go in at any angles."
    rule = f"Planets go in at multiples of 360°/{available} from the first."
    if status == "pass":
        return f"{rule} The given angles are such places."
    wrong = [angle for angle in angles if not angle.assembles]
    given = listed(f"{text(angle.given)}°" for angle in wrong)
    nearest = listed(f"{text(round(angle.nearest, 2))}°" for angle in wrong)
    return f"A planet does not go in at {given}; the nearest that assembles is {nearest}. {rule}"


def central_gears(geometry: StageGeometry, planets: Planets) -> list[GearGeometry]:
    """The suns and rings that the planets mesh with."""
    meshes = [m for m in planets.meshes if is_carried_by(geometry.train, m, planets.carrier)]
    gears = gear_names(geometry.meshes[mesh] for mesh in meshes)
    return [geometry.gears[gear] for gear in gears if gear not in planets.gears]


def sun_and_ring(
    geometry: StageGeometry, planets: Planets
) -> tuple[GearGeometry, GearGeometry] | None:
    """The two central gears, if these are the planets of a simple set."""
    if len(planets.gears) != 1 or not geometry.cylindrical_meshes.keys() >= {*planets.meshes}:
        return None
    central = sorted(central_gears(geometry, planets), key=lambda gear: -gear.side)
    if [gear.side for gear in central] != [1, -1]:
        return None
    return central[0], central[1]
