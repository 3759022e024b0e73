"""Proposals of the places, the phases and the number of planets. All keep the ratio."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from gearnet.checking.fixes.trial import Fault
from gearnet.machine.placement import most_planets, planet_angles
from gearnet.machine.stages import Planets
from gearnet.rating.planets import with_fewer_copies
from gearnet.rating.records import Edits, Setting

_ANGLE_DIGITS = 2  # well within the tolerance on given angles
_COUNTS_TRIED = 6


def propose_angles(fault: Fault) -> Iterator[Edits]:
    """The places nearest to the given angles, and then those nearest to equal spacing."""
    planets = fault.planets
    if planets is not None:
        yield from _placed(fault, planets)
        if planets.angles is not None:
            yield from _placed(fault, replace(planets, angles=None))


def propose_clocked(fault: Fault) -> Iterator[Edits]:
    """Stepped planets that are each made with their own angle between their steps."""
    planets = fault.planets
    if planets is None:
        return
    steps = Counter(fault.geometry.train.gears[gear].link for gear in planets.gears)
    yield {"links": {link: {"clocked": True} for link in steps if steps[link] > 1}}


def propose_count(fault: Fault) -> Iterator[Edits]:
    """The nearest counts: first at equal angles, and then at uneven ones."""
    planets = fault.planets
    if planets is None:
        return
    fewer = with_fewer_copies(fault.geometry, planets)
    yield {"links": {link: {"count": planets.count} for link in fewer}}
    most = most_planets(fault.geometry, planets) or planets.count + _COUNTS_TRIED
    counts = [count for count in range(2, most + 1) if count != planets.count]
    # Of two counts that are equally near, the larger carries more load.
    counts.sort(key=lambda count: (abs(count - planets.count), -count))
    for count in counts[:_COUNTS_TRIED]:
        yield _edits(fault, planets, {"count": count, "angles": None})
    for count in counts[:_COUNTS_TRIED]:
        yield from _placed(fault, replace(planets, count=count, angles=None))


def _placed(fault: Fault, wanted: Planets) -> Iterator[Edits]:
    angles = planet_angles(fault.geometry, wanted)
    if angles is not None and fault.planets is not None:
        rounded = tuple(round(angle, _ANGLE_DIGITS) for angle in angles)
        yield _edits(fault, fault.planets, {"count": wanted.count, "angles": rounded})


def _edits(fault: Fault, planets: Planets, keys: dict[str, Setting]) -> Edits:
    """The keys that differ, for each link that states the count.

    Planets that are listed one by one, and a single planet, have no such link.
    """
    links = {}
    for name in planets.links:
        link = fault.geometry.train.links[name]
        if link.count == planets.count > 1:
            changed = {key: value for key, value in keys.items() if getattr(link, key) != value}
            if changed:
                links[name] = changed
    return {"links": links}
