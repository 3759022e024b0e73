"""The terminal: results go to standard output, and everything else to standard error.

Output is of two kinds. Documents, such as JSON, CSV and LaTeX, are read by programs, so in a pipe
or a file they are UTF-8 whatever the locale says. A verb simply prints them. Plain text is read
by a person, so `show_text` writes it in the locale's encoding, and spells out what that lacks.

The reader of a pipe may leave early, as `head` does. The rest of the output is then thrown away, so
that every verb still finishes its work and ends with its own exit code.
"""

import codecs
import errno
import io
import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from typing_extensions import Buffer

from gearnet.errors import TrainError

if TYPE_CHECKING:
    from gearnet.result import Result

_IN_ASCII = {
    "−": "-",
    "–": "-",
    "—": "-",
    "·": "*",
    "×": "x",
    "≈": "~",
    "′": "'",
    "±": "+/-",
    "→": "->",
    "°": " deg",
    "≥": ">=",
    "≤": "<=",
    "π": "pi",
    "Σ": "sum",
    "²": "^2",
    "µ": "u",
}
_SPELL_OUT = "gearnet"  # the name under which `_spell_out` is registered with the codecs
_CONTROL_CHARACTER = r"[\x00-\x09\x0b-\x1f\x7f-\x9f]"  # all but the line feed
_NO_READER = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
_NARROWEST = 20
_WIDTH_IN_A_PIPE = 120

_locale_encoding: str | None = None
"""The encoding that standard output had, if `prepare` has changed it to UTF-8."""


class _PipeEnd(io.FileIO):
    """The writing end of a pipe, which raises no error when its reader has left."""

    has_reader = True

    def write(self, data: Buffer) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno not in _NO_READER:
                raise
            self.has_reader = False
            return memoryview(data).nbytes


class _PipedText(io.TextIOWrapper):
    """Takes the place of a standard stream that does not lead to a terminal."""

    def __init__(self, stream: io.TextIOWrapper) -> None:
        self._end = _PipeEnd(stream.fileno(), "w", closefd=False)
        is_prompt = stream.line_buffering or stream.write_through
        buffer = io.BufferedWriter(self._end)
        super().__init__(buffer, stream.encoding, _SPELL_OUT, line_buffering=is_prompt)

    def writelines(self, lines: Iterable[str]) -> None:  # type: ignore[override]
        """Stop when the reader leaves, since a long table is slow to format."""
        for line in lines:
            self.write(line)
            if not self._end.has_reader:
                return


def prepare() -> None:
    """Set up the two streams, once, at the start of the command."""
    global _locale_encoding
    codecs.register_error(_SPELL_OUT, _spell_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # the caller has closed it
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115
        elif stream is getattr(sys, f"__{name}__") and not stream.isatty():
            setattr(sys, name, _PipedText(stream))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)
    if not sys.stdout.isatty():
        _locale_encoding = sys.stdout.encoding
        _encode_output_as("utf-8")


def _encode_output_as(encoding: str) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=encoding, errors=_SPELL_OUT)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """What to write for characters that an encoding lacks, and where to go on from."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    spellings = [_IN_ASCII.get(sign) or _escaped(sign) for sign in missing]
    return "".join(spellings), error.end


def _escaped(character: str) -> str:
    r"""A character as a Python escape, such as `\u0142`."""
    return ascii(character).strip("'")


@contextmanager
def progress_bar(total: int, label: str) -> Iterator[Callable[[float], object]]:
    """A bar on standard error, once the work has taken a second."""
    from tqdm import tqdm

    form = "{desc}: {percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(total=total, desc=label, delay=1, leave=False, bar_format=form) as bar:
        yield bar.update


def width() -> int:
    """The terminal's width, or a fixed one in a pipe."""
    if sys.stdout.isatty() or "COLUMNS" in os.environ:
        return max(_NARROWEST, shutil.get_terminal_size().columns)
    return _WIDTH_IN_A_PIPE


def tell(message: str) -> None:
    """Write to standard error, with any control characters from the input made visible."""
    visible = re.sub(_CONTROL_CHARACTER, lambda match: _escaped(match[0]), message)
    print(visible, file=sys.stderr)


def show_text(text: str) -> None:
    """Print plain text for a person to read."""
    if _locale_encoding is None:
        print(text)
        return
    _encode_output_as(_locale_encoding)
    print(text)
    _encode_output_as("utf-8")


def show_json(data: object) -> None:
    """Print data as JSON. A terminal that is not set to Unicode gets escapes."""
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    print(json.dumps(data, indent=2, ensure_ascii=not is_unicode, allow_nan=False))


def show(result: "Result", as_json: bool) -> None:
    """Print a result."""
    from gearnet.present import text_of

    if as_json:
        show_json(result.to_dict())
    else:
        show_text(text_of(result, width()))


@contextmanager
def showing_partial(as_json: bool) -> Iterator[None]:
    """When the train says no, still print as much of the result as holds."""
    from gearnet.result import Result

    try:
        yield
    except TrainError as error:
        if isinstance(error.partial, Result):
            show(error.partial, as_json)
            sys.stdout.flush()  # so that the result stands above the error
        raise
