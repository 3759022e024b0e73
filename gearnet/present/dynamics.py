"""Reflected inertia and lost motion, as lines and tables of a solution's page."""

from collections.abc import Iterator, Mapping

from gearnet.errors import listed
from gearnet.mechanics.backlash import held_links
from gearnet.mechanics.solution import Solution
from gearnet.present.page import Block, Lines, Table, figure, percent, table

_ARCMINUTES = 60  # in a degree


def inertia_unit(solution: Solution) -> str:
    return "kg·m²" if solution.train.turns(solution.case.input or "") else "kg"


def lost_motion_unit(solution: Solution) -> str:
    return "°" if solution.train.turns(solution.case.output or "") else "mm"


def lines(solution: Solution) -> Iterator[str]:
    case = solution.case
    if solution.reflected_inertia is not None:
        inertia = f"{figure(solution.reflected_inertia)} {inertia_unit(solution)}"
        yield f"Reflected inertia {inertia} at {case.input}"
    play = solution.lost_motion
    if play is not None:
        size = f"{figure(play, digits=4)} mm"
        if lost_motion_unit(solution) == "°":
            size = f"{figure(play, digits=4)}° ({figure(play * _ARCMINUTES, digits=4)} arcmin)"
        driven = [link for link in held_links(case) if link not in case.hold]
        yield f"Lost motion {size} at {case.output}, with {listed(driven)} held"


def tables(solution: Solution) -> Iterator[Block]:
    if solution.inertia_shares is not None:
        yield _shares("link", f"inertia {inertia_unit(solution)}", solution.inertia_shares)
    if solution.mass_matrix is not None:
        links = solution.mass_matrix.links
        rows = []
        for link, row in zip(links, solution.mass_matrix.matrix, strict=True):
            rows.append([link, *map(figure, row)])
        turning = all(solution.train.turns(link) for link in links)
        yield Lines([f"Mass matrix in {'kg·m²' if turning else 'SI units'}"])
        yield table(["<link", *(f">{link}" for link in links)], rows)
    if solution.lost_motion_shares is not None:
        header = f"lost motion {lost_motion_unit(solution)}"
        yield _shares("mesh", header, solution.lost_motion_shares)


def _shares(part: str, header: str, shares: Mapping[str, float]) -> Table:
    total = sum(shares.values())
    rows = []
    for name, share in shares.items():
        if share:
            rows.append([name, figure(share), percent(share / total)])
    return table([f"<{part}", f">{header}", ">share"], rows)
