"""How long work tells whoever is waiting. Nothing is shown unless the command line listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Advance = Callable[[float], object]
Display = Callable[[int, str], AbstractContextManager[Advance]]


@contextmanager
def _silent(total: int, label: str) -> Iterator[Advance]:
    yield lambda done: None


display: ContextVar[Display] = ContextVar("display", default=_silent)


def progress(total: int, label: str) -> AbstractContextManager[Advance]:
    """A context that gives a function to call with each amount of work done."""
    return display.get()(total, label)
