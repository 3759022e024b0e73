"""How one case arranges a train: what is in mesh, and what turns in what."""

from fractions import Fraction

from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.model.parts import FRAME
from gearnet.train.train import Train


def partial_solution(train: Train, case: Case) -> Solution:
    """The solution, however much of it is undetermined. Raises TrainError if the case conflicts."""
    return Solution(train, case, motion_of(train, case))


def link_with_assumed_speed(case: Case) -> str | None:
    """The link that turns at 1 because the case gives no speed, if there is one."""
    for link in case.drives:
        if link not in case.speeds:
            return link
    return None


def carrying_chain(train: Train, link: str) -> list[str]:
    """A link, after the carrier that holds its axis, and so on. The frame is left out."""
    chain: list[str] = []
    while link != FRAME:
        chain.insert(0, link)
        link = train.mechanism.axis_carriers[link]
    return chain


def spins(motion: Motion) -> dict[str, Fraction | None]:
    """The speed of each link relative to the link that holds its axis.

    For a loose gear on a shaft in the frame, that is its whole speed, and not its slip.
    """
    mechanism = motion.train.mechanism
    speeds = {}
    for link, carrier in mechanism.axis_carriers.items():
        speeds[link] = motion.value(mechanism.relative(link, carrier))
    return speeds
