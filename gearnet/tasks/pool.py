"""Sharing independent tasks between the processor's cores.

Each worker is a new interpreter that reads pickled tasks from its standard input. The pools of
`multiprocessing` would run the user's script again in each worker wherever they cannot fork, which
breaks a script with no main guard. These workers import nothing but gearnet, on every system.

Work starts in the calling process, and workers start only if its pace shows that much is left. A
task whose worker fails is done again in the calling process, which raises any exception as usual.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Self, TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")

MOST_CORES = 256

_PATIENCE = 0.3
"""Seconds of work after which its pace is known. A worker takes about as long to start."""

_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"

_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
"""Each worker has a core of its own, so NumPy must not start more threads in it."""

_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
"""Otherwise the C library of Linux gives large arrays back to the system and asks for them again,
which can take a fifth of the time."""

_POLL = 0.1
"""On Windows, Ctrl-C cannot interrupt a wait for a queue, so no wait lasts more seconds."""


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class ProcessPool:
    """Processes that end when the `with` block is left, for whatever reason.

    >>> with ProcessPool(cores=2) as workers:
    ...     sorted(workers.answers(abs, [-2, 1]))
    [1, 2]
    """

    def __init__(self, cores: int | None = None) -> None:
        self._cores = cores or available_cores()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._ready: list[subprocess.Popen[bytes]] = []
        self._messages: SimpleQueue[tuple[subprocess.Popen[bytes], list[Any]]] = SimpleQueue()
        """A worker with its answer in a list, or with an empty list when it has failed."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.wait()
            assert process.stdin is not None
            with suppress(OSError):
                process.stdin.close()

    def answers(self, work: Callable[[Task], Answer], tasks: Iterable[Task]) -> Iterator[Answer]:
        """The answer to each task, in any order. `work` and the tasks must be fit to pickle."""
        waiting = deque(tasks)
        busy: dict[subprocess.Popen[bytes], Task] = {}
        began = time.monotonic()
        total = len(waiting)
        while waiting or busy:
            if _is_worth_sharing(time.monotonic() - began, total - len(waiting), len(waiting)):
                self._start(work, len(waiting))
            while waiting and self._ready:
                process = self._ready.pop()
                busy[process] = waiting.popleft()
                _send(process, (work, busy[process]))

            if not busy and self._messages.empty():
                yield work(waiting.popleft())
                continue
            try:
                process, answer = self._messages.get(timeout=_POLL)
            except Empty:
                continue
            if answer:
                self._ready.append(process)
            elif process in self._ready:
                self._ready.remove(process)
            if process in busy:
                task = busy.pop(process)
                yield answer[0] if answer else work(task)

    def _start(self, work: object, tasks: int) -> None:
        if self._cores == 1 or not sys.executable or getattr(sys, "frozen", False):
            return
        while len(self._processes) < min(self._cores, tasks):
            try:
                process = subprocess.Popen(
                    [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=_KEEP_MEMORY | os.environ | _ONE_THREAD,
                )
            except OSError:
                self._cores = 1
                return
            self._processes.append(process)
            _send(process, work)
            Thread(target=self._listen, args=[process], daemon=True).start()

    def _listen(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout is not None
        with process.stdout, suppress(Exception):  # whatever went wrong, the worker is given up
            while True:
                self._messages.put((process, [pickle.load(process.stdout)]))
        self._messages.put((process, []))


def _is_worth_sharing(seconds: float, begun: int, waiting: int) -> bool:
    """Whether the tasks that wait would take several times as long as starting a worker."""
    if waiting < 2 or not begun or seconds < _PATIENCE:
        return False
    return seconds / begun * waiting >= 3 * _PATIENCE


def _send(process: "subprocess.Popen[bytes]", message: object) -> None:
    assert process.stdin is not None
    with suppress(OSError):  # the listener reports a worker that has ended
        process.stdin.write(pickle.dumps(message))
        process.stdin.flush()


def serve() -> None:
    """The life of a worker. Its first answer, None, says that it is ready."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller hears Ctrl-C too, and ends it
    answers = sys.stdout.buffer
    sys.stdout = sys.stderr
    tasks: SimpleQueue[tuple[Callable[[Any], object], object]] = SimpleQueue()

    def read_tasks() -> None:
        try:
            while True:
                tasks.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the caller has gone, so stop even in the middle of a task

    pickle.load(sys.stdin.buffer)  # this imports what the work needs, so that ready means ready
    Thread(target=read_tasks, daemon=True).start()
    answer = None
    try:
        while True:
            answers.write(pickle.dumps(answer))
            answers.flush()
            work, task = tasks.get()
            answer = work(task)
    finally:
        os._exit(1)
