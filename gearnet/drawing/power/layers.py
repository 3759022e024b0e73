"""Sorting a network into columns, so that power runs to the right wherever it can.

This is the usual method for drawing a directed graph in layers:

1. A depth-first search puts the stops in an order that only the streams which close a loop run
   against. Those are laid out as if they were reversed.
2. Each stop goes one column to the right of the farthest stop that feeds it.
3. A stream that passes through a column gets a place of its own there.
4. Each column is sorted by the mean row of its neighbours in the column before. This is done
   forwards and backwards a few times, and the order with the fewest crossings is kept.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

from gearnet.diagrams.power_network import BATTERY, BUS, PowerStop, Stream

_SWEEPS = 3
"""How often the columns are sorted backwards and forwards again. Small networks soon settle."""


class Passage(NamedTuple):
    """The place that a stream takes in a column through which it only passes."""

    stream: int
    column: int


Place = PowerStop | Passage
Columns = list[list[Place]]


class StreamPiece(NamedTuple):
    """A piece of a stream between two neighbouring columns."""

    stream: int
    """Its index in the network."""
    left: Place
    right: Place


class Layers(NamedTuple):
    """A network in columns."""

    columns: Columns
    """The places in each column, from the top down."""
    steps: list[StreamPiece]
    """Those of one stream are in order from left to right, whichever way it flows."""


def layered(streams: Sequence[Stream]) -> Layers:
    order = _downstream_order(streams)
    ends = [sorted((stream.source, stream.target), key=order.index) for stream in streams]
    column_of = _column_numbers(order, ends)
    columns: Columns = [[] for _ in range(max(column_of.values()) + 1)]
    for stop in order:
        columns[column_of[stop]].append(stop)

    steps = []
    for index, (left, right) in enumerate(ends):
        route: list[Place] = [left]
        for column in range(column_of[left] + 1, column_of[right]):
            passage = Passage(index, column)
            columns[column].append(passage)
            route.append(passage)
        route.append(right)
        steps += [StreamPiece(index, *pair) for pair in pairwise(route)]

    def runs_forwards(place: Place) -> bool:
        return isinstance(place, PowerStop) or ends[place.stream][0] == streams[place.stream].source

    # A loop may close more neatly above the rest than below it, so both are tried.
    loops_on_top = [sorted(column, key=runs_forwards) for column in columns]
    return Layers(_untangled([columns, loops_on_top], steps), steps)


def _downstream_order(streams: Sequence[Stream]) -> list[PowerStop]:
    import networkx

    graph: networkx.DiGraph[PowerStop] = networkx.DiGraph()
    # The search starts where power comes in, so that it meets each loop at its entrance.
    graph.add_nodes_from(stream.source for stream in streams if stream.is_supply)
    graph.add_edges_from((stream.source, stream.target) for stream in reversed(streams))
    return list(networkx.dfs_postorder_nodes(graph))[::-1]


def _column_numbers(
    order: Sequence[PowerStop], ends: Sequence[Sequence[PowerStop]]
) -> dict[PowerStop, int]:
    column_of = dict.fromkeys(order, 0)
    for left, right in sorted(ends, key=lambda pair: order.index(pair[0])):
        column_of[right] = max(column_of[right], column_of[left] + 1)
    last = max(column_of.values())
    for stop in order:
        if stop.kind == "out":
            column_of[stop] = last
    if column_of.get(BATTERY) == 0:  # it discharges, and need not stand among the inputs
        column_of[BATTERY] = column_of[BUS] - 1
    return column_of


def _untangled(starts: Sequence[Columns], steps: Sequence[StreamPiece]) -> Columns:
    mirrored = [StreamPiece(step.stream, step.right, step.left) for step in steps]
    tried = []
    for start in starts:
        tried.append(_sorted_by_neighbours(start, steps))
        for _ in range(_SWEEPS):
            backwards = _sorted_by_neighbours(tried[-1][::-1], mirrored)[::-1]
            tried.append(_sorted_by_neighbours(backwards, steps))
    return min(tried, key=lambda order: _crossings(order, steps))


def _sorted_by_neighbours(columns: Columns, steps: Sequence[StreamPiece]) -> Columns:
    """One sweep from left to right. Of two places with the same neighbours, a loss goes below."""
    done = columns[:1]
    for column in columns[1:]:
        keys = {}
        for row, place in enumerate(column):
            neighbour_rows = [done[-1].index(step.left) for step in steps if step.right == place]
            is_loss = isinstance(place, PowerStop) and place.kind == "loss"
            keys[place] = (fmean(neighbour_rows or [row]), is_loss)
        done.append(sorted(column, key=keys.__getitem__))
    return done


def _crossings(columns: Columns, steps: Sequence[StreamPiece]) -> int:
    column_of = {}
    row_of = {}
    for number, column in enumerate(columns):
        for row, place in enumerate(column):
            column_of[place] = number
            row_of[place] = row
    count = 0
    for first, second in combinations(steps, 2):
        if column_of[first.left] == column_of[second.left]:
            on_the_left = row_of[first.left] - row_of[second.left]
            on_the_right = row_of[first.right] - row_of[second.right]
            if on_the_left * on_the_right < 0:
                count += 1
    return count
