"""The tree of bearings, rooted at the frame."""

from gearnet import limits
from gearnet.algebra.partition import Partition
from gearnet.errors import InputError
from gearnet.model.description import Description
from gearnet.model.parts import FRAME

_MOST_LINKS_IN_A_MESSAGE = 12

Path = dict[str, int]
"""The bearings between two links, each named by the link that turns in it.

The value is 1 for a step towards the frame, and −1 for a step away from it.
"""


class Bearings:
    """Who turns on whom."""

    def __init__(self, train: Description) -> None:
        self.parent = {name: link.on for name, link in train.links.items()}
        self.depth = {FRAME: 0}
        """The number of bearings between each link and the frame. Parents come before children."""
        self.copies = {FRAME: 1}
        """How many of each link the machine has, counting the copies of what it rides on."""
        for name in train.links:
            for link in reversed(self._way_to_known_link(name)):
                parent = self.parent[link]
                self.depth[link] = self.depth[parent] + 1
                self.copies[link] = self.copies[parent] * train.links[link].count
            if self.depth[name] > limits.BEARING_DEPTH:
                raise InputError(
                    f"link {name} is nested deeper than the limit of {limits.BEARING_DEPTH} "
                    'bearings. Put coaxial shafts on "frame".',
                    ("links", name, "on"),
                )
        self.body: Partition[str] = Partition()
        """Neighbouring links that couplings make into one rigid body."""
        for first, second in train.couplings.values():
            if self.are_neighbours(first, second):
                self.body.join((first, second))

    def _way_to_known_link(self, link: str) -> dict[str, None]:
        """A link and its ancestors, as far as the first whose depth is known."""
        way: dict[str, None] = {}
        while link not in self.depth:
            if link in way:
                start = list(way).index(link)
                cycle = list(way)[start : start + _MOST_LINKS_IN_A_MESSAGE]
                raise InputError(
                    f"the bearings form a cycle: {' is on '.join([*cycle, link])}. "
                    'Put one of these links on "frame".',
                    ("links", link, "on"),
                )
            way[link] = None
            link = self.parent[link]
        return way

    def are_neighbours(self, first: str, second: str) -> bool:
        """Whether one link is on the other, or both are on the same link."""
        first_parent = self.parent.get(first)
        second_parent = self.parent.get(second)
        return first_parent in (second_parent, second) or second_parent == first

    def holds(self, ancestor: str, link: str) -> bool:
        """Whether `link` is `ancestor`, or rides on it through any number of bearings."""
        while self.depth[link] > self.depth[ancestor]:
            link = self.parent[link]
        return link == ancestor

    def path(self, link: str, reference: str) -> Path:
        """The bearings whose speeds add up to the speed of `link` relative to `reference`."""
        parent, depth = self.parent, self.depth
        if parent.get(link) == reference:  # the commonest path, which needs no search
            return {link: 1}
        path: Path = {}
        way_back = []
        while link != reference:
            if depth[link] >= depth[reference]:
                path[link] = 1
                link = parent[link]
            else:
                way_back.append(reference)
                reference = parent[reference]
        for step in reversed(way_back):
            path[step] = -1
        return path

    def turning(self, path: Path) -> list[str]:
        """The bearings of a path, less any two that cancel because their links are one body."""
        links = list(path)
        if len(links) < 3:
            return links
        for index in range(1, len(links) - 1):
            up, down = links[index], links[index + 1]
            if path[up] > path[down] and self.body[up] == self.body[down]:
                return links[:index] + links[index + 2 :]
        return links
