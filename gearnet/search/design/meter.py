"""The progress of a search, as one bar however many passes the search makes."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from gearnet.tasks.progress import Advance, progress

_TICKS = 1000

_advance: ContextVar[Advance | None] = ContextVar("advance", default=None)


@contextmanager
def searching() -> Iterator[Advance]:
    """A context that gives a function to call with each fraction of the work done."""
    with progress(_TICKS, "searching") as tick:
        done = 0.0

        def advance(fraction: float) -> None:
            nonlocal done
            fraction = min(max(fraction, 0.0), 1 - done)
            done += fraction
            tick(fraction * _TICKS)

        token = _advance.set(advance)
        try:
            yield advance
        finally:
            _advance.reset(token)


def heartbeat(fraction: float = 0.0) -> None:
    """Report work that does not move the bar. Whoever listens can then cancel the search."""
    advance = _advance.get()
    if advance is not None:
        advance(0.0)


def part_of(advance: Advance, part: float) -> Advance:
    """The function for a task that is some fraction of a larger one."""
    return lambda fraction: advance(part * fraction)
