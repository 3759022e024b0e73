"""One worker process: questions come in on standard input, and answers leave on standard output."""

import json
import os
import signal
import threading
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from queue import SimpleQueue
from typing import BinaryIO

from gearnet.errors import GearnetError
from gearnet.serving import jobs
from gearnet.serving.question import Question
from gearnet.serving.workers import CANCEL, DONE
from gearnet.tasks import progress

_PROGRESS_INTERVAL = 0.1  # seconds


class _Conversation:
    def __init__(self, questions: BinaryIO, answers: BinaryIO) -> None:
        self._answers = answers
        self._waiting: SimpleQueue[bytes] = SimpleQueue()
        self._cancelled = threading.Event()
        self._stages = 0
        threading.Thread(target=self._listen, args=(questions,), daemon=True).start()

    def _listen(self, questions: BinaryIO) -> None:
        for line in questions:
            if line == CANCEL:
                self._cancelled.set()
            else:
                self._cancelled.clear()
                self._waiting.put(line)
        os._exit(0)  # the server has gone, however that happened

    def run(self) -> None:
        progress.display.set(self._progress)
        while True:
            self._write(DONE)
            self._answer(Question.model_validate(json.loads(self._waiting.get())))

    def _answer(self, question: Question) -> None:
        self._stages = 0
        try:
            for message in jobs.answer(question):
                self._send(message)
        except GearnetError as error:
            self._send({"failure": str(error)})
        except KeyboardInterrupt:
            self._send({"failure": "Cancelled."})
        except MemoryError:
            self._send({"failure": "Out of memory. Try a smaller train or narrower ranges."})
        except Exception as error:  # the page must go on, since it holds the user's text
            traceback.print_exc()
            self._send({"failure": f"This is a fault in gearnet; please report it: {error!r}"})

    @contextmanager
    def _progress(self, total: int, label: str) -> Iterator[progress.Advance]:
        """Reports progress. It is also where work is interrupted, as Ctrl-C would interrupt it."""
        self._stages += 1
        done = 0.0
        reported = float("-inf")

        def advance(amount: float) -> None:
            nonlocal done, reported
            if self._cancelled.is_set():
                raise KeyboardInterrupt
            done += amount
            if time.monotonic() - reported > _PROGRESS_INTERVAL:
                reported = time.monotonic()
                self._send({"progress": {"stage": self._stages, "done": done / max(total, 1)}})

        advance(0)
        yield advance

    def _send(self, message: object) -> None:
        self._write(json.dumps(message).encode() + b"\n")

    def _write(self, line: bytes) -> None:
        try:
            self._answers.write(line)
            self._answers.flush()
        except OSError:
            os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore")  # those of the text are collected as it is read
    # The two pipes are moved aside, so that nothing which a library prints can get into an answer.
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs.warm_up()
    _Conversation(questions, answers).run()


if __name__ == "__main__":
    main()
