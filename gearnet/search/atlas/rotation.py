"""Stage 3: which structures have the same (gear, gear, carrier) triples, and so the same equations.

The triples are written with the links renumbered in the way that makes them least. Not every
renumbering need be tried. Links are first sorted by the part that they play, and then by the parts
that their partners play, until that tells no more apart. Only links that are still alike are tried
in every order.

For example, these two rows of three gears differ only in the numbers of their links:

>>> one = [AtlasMesh(1, 2, 0), AtlasMesh(2, 3, 0)]
>>> other = [AtlasMesh(0, 1, 3), AtlasMesh(0, 2, 3)]
>>> rotation_form(one, 4) == rotation_form(other, 4)
True
"""

from collections.abc import Sequence
from itertools import chain, permutations, product

from gearnet.search.atlas.meshes import AtlasMesh

RotationForm = tuple[tuple[int, int, int], ...]

_AS_CARRIER = -1


def rotation_form(meshes: Sequence[AtlasMesh], links: int) -> RotationForm:
    alike: dict[int, list[int]] = {}
    for link, kind in enumerate(_kinds(meshes, links)):
        alike.setdefault(kind, []).append(link)
    forms = []
    for orders in product(*(permutations(alike[kind]) for kind in sorted(alike))):
        new = {link: number for number, link in enumerate(chain(*orders))}
        triples = []
        for first, second, carrier in meshes:
            low, high = sorted((new[first], new[second]))
            triples.append((low, high, new[carrier]))
        forms.append(tuple(sorted(triples)))
    return min(forms)


def _kinds(meshes: Sequence[AtlasMesh], links: int) -> list[int]:
    """A number for each link that does not depend on how the links are numbered."""
    kinds = [0] * links
    while True:
        parts: list[list[tuple[int, ...]]] = [[] for _ in range(links)]
        for first, second, carrier in meshes:
            parts[first].append((kinds[second], kinds[carrier]))
            parts[second].append((kinds[first], kinds[carrier]))
            parts[carrier].append((_AS_CARRIER, *sorted((kinds[first], kinds[second]))))
        descriptions = [(kinds[link], *sorted(parts[link])) for link in range(links)]
        different = sorted(set(descriptions))
        is_final = len(different) in (links, len(set(kinds)))
        kinds = [different.index(description) for description in descriptions]
        if is_final:
            return kinds
