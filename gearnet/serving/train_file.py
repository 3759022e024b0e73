"""The one file that the server may read and write."""

import hashlib
import os
import warnings
from pathlib import Path
from typing import NamedTuple

from gearnet import limits
from gearnet.errors import InputError
from gearnet.files import encoding as encodings
from gearnet.files import output, sources

MISSING = "missing"
"""The revision of a file that is not there."""


class Snapshot(NamedTuple):
    """The file at one moment."""

    revision: str
    """It changes whenever the bytes do."""
    text: str | None
    problem: str = ""
    """Why there is no text."""


class EditedFile:
    """Saves a text only over the revision that it was edited from."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path.resolve()
        self._encoding = encoding
        self._readable = b""  # the last bytes that were text; a save takes its form from them
        self._last = Snapshot(MISSING, None)

    def read(self) -> Snapshot:
        try:
            with self.path.open("rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
        except FileNotFoundError:
            return Snapshot(MISSING, None, "it has been moved or deleted")
        except OSError as error:
            return Snapshot("unreadable", None, f"it cannot be read: {error.strerror}")
        revision = _revision(data)
        if revision != self._last.revision:
            try:
                with warnings.catch_warnings(action="ignore"):  # the command has given them
                    text = encodings.decode(sources.within_limit(data), self._encoding)
            except InputError as error:
                return Snapshot(revision, None, str(error))
            self._readable, self._last = data, Snapshot(revision, text)
        return self._last

    def save(self, text: str, revision: str) -> bool:
        """Write the text, unless the file is no longer at that revision."""
        now = self.read()
        if now.text == text:
            return True
        if now.revision not in (revision, MISSING):
            return False
        if now.revision != MISSING:
            if now.text is None:  # the page could keep no copy of it
                raise InputError(f"the file on disk would be lost, since {now.problem}")
            if not os.access(self.path, os.W_OK):
                raise InputError("the file is read-only")
        data = sources.within_limit(encodings.encode_like(self._readable, text, self._encoding))
        output.write(self.path, data)
        self._readable, self._last = data, Snapshot(_revision(data), text)
        return True


def _revision(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Start(NamedTuple):
    """What the page opens with: a file, a text with no file, or neither."""

    name: str = ""
    """As the user typed it."""
    file: EditedFile | None = None
    text: str | None = None
    encoding: str | None = None


def start_with(source: str | None, encoding: str | None = None) -> Start:
    """An example or standard input gives a text alone, so that nothing can write over it."""
    if source is None:
        return Start()
    try:
        data, path = sources.read(source)
        text = encodings.decode(data, encoding)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if path is None:
        return Start(text=text)
    if not Path(source).expanduser().is_file():
        return Start(path.stem, text=text)
    return Start(source, EditedFile(path, encoding), text, encoding)
