"""How fast each link turns on the page, and the groups of shapes that turn with it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from gearnet.drawing.canvas.shapes import Point, Shape, Spin
from gearnet.drawing.front.planes import PanelPlane, find_planes
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.errors import TrainError, listed
from gearnet.mechanics.arrangement import carrying_chain, spins
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solve import require_determined
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.train import Train

_MOST_TURNS = Fraction(1, 4)
"""The turns that a link may make in a second, so that the eye can follow it."""

_MOST_TEETH = 8
"""The teeth that may pass a point in a second. Many more seem to run backwards on a screen."""


class LinkShapes(NamedTuple):
    """Shapes that are fixed to one link."""

    link: str
    shapes: Sequence[Shape]
    axis: str | None = None
    """The axis of their gear, if they are one."""
    centre: Point = 0j
    """Where that axis is on the page. Any other axis that they turn about is at the origin."""


def mounted(train: Train, part: LinkShapes, speeds: Mapping[str, float]) -> list[Shape]:
    """A part inside one turning group for each bearing between it and the frame.

    A sleeve is given its whole speed, and the group of the shaft inside it stays at rest. That
    group is there for the report, which turns every group by its link's speed in its own bearing.
    """
    mechanism = train.mechanism
    turning_links = carrying_chain(train, part.link)
    shapes = list(part.shapes)
    for link in mechanism.bearings.path(part.link, FRAME):
        if not train.turns(link):
            continue
        centre = part.centre if mechanism.axes.of_link[link] == part.axis else 0j
        turns = speeds[link] if link in turning_links else 0.0
        shapes = [Spin(centre, link, turns, shapes)]
    return shapes


def page_speeds(train: Train, case: Case, planes: Sequence[PanelPlane]) -> dict[str, float]:
    """The turns a second of each drawn link, all slowed alike. All are 0 if any is undetermined."""
    links = _turning_links(train, planes)
    at_rest = dict.fromkeys(links, 0.0)
    try:
        solved = spins(motion_of(train, case))
    except TrainError:
        return at_rest
    speeds = {}
    for link in links:
        speed = solved[link]
        if speed is None:
            return at_rest
        speeds[link] = speed
    if not any(speeds.values()):
        return at_rest

    slowing = max(abs(speed) for speed in speeds.values()) / _MOST_TURNS
    for gear in train.gears.values():
        if gear.link in speeds and gear.teeth:
            slowing = max(slowing, abs(speeds[gear.link]) * gear.teeth / _MOST_TEETH)
    return {link: float(speed / slowing) for link, speed in speeds.items()}


def require_motion(train: Train, case: Case) -> None:
    """Refuse to animate unless the case sets every drawn link's speed, and some link moves."""
    require_determined(train, case)
    motion = motion_of(train, case)
    speeds = spins(motion)
    links = _turning_links(train, find_planes(train, case).drawn)
    unknown = [link for link in links if speeds[link] is None]
    if unknown:
        raise UnsuitableError(
            f"an animation needs the speed of {listed(unknown)}, so hold or give the speed of "
            f"{listed(motion.free)}"
        )
    if not any(speeds[link] for link in links):
        raise UnsuitableError("none of its gears moves, so there is nothing to animate")


def _turning_links(train: Train, planes: Sequence[PanelPlane]) -> list[str]:
    """The links that turn in a drawing of these planes."""
    links = []
    for plane in planes:
        for gear in plane.gears:
            links += carrying_chain(train, train.gears[gear].link)
        links += carrying_chain(train, plane.assembly.carrier)
    return [link for link in dict.fromkeys(links) if train.turns(link)]
