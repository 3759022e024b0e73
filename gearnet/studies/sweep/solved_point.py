"""The columns of a sweep at one point that has been solved by itself."""

from fractions import Fraction

from gearnet.mechanics.solution import Solution

Figure = Fraction | float | bool | None


def figure_at(solution: Solution, column: str) -> Figure:
    """The figure of a column such as `ratio` or `links.sun.speed`."""
    owner_path, _, key = column.rpartition(".")
    section, _, part = owner_path.partition(".")  # the part's own name may have dots
    if section == "links":
        return _of_link(solution, part, key)
    if section == "clutches":
        return solution.slips[part] if key == "slip" else solution.clutch_torques[part]
    if section == "couplings":
        return solution.coupling_torques[part]
    # Everywhere else, a solution's attributes are named as the columns are.
    owner = getattr(solution, section)[part] if section else solution
    figure: Figure = getattr(owner, key)
    return figure


def _of_link(solution: Solution, link: str, key: str) -> Figure:
    pin = solution.pins.get(link)
    figures: dict[str, Figure] = {
        "speed": solution.speeds[link],
        "relative_speed": solution.relative_speeds[link],
        "torque": solution.torques[link],
        "power": solution.powers[link],
        "pin_speed": pin.speed if pin else None,
        "pin_force": pin.force if pin else None,
    }
    return figures[key]
