"""Where each value of a train file stands in its text.

The parsers give values without their positions, and loading should not pay for them. So this is a
second, lenient reading, for editors. It checks nothing, and gives what it can of a faulty text.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from gearnet import limits
from gearnet.files.syntax import recognised

Keys = tuple[str, ...]
"""The way to a value, such as ("gears", "S", "teeth"). An item of a list has its index as key."""


class TextPlace(NamedTuple):
    """One value. The positions count characters from the start of the text."""

    keys: Keys
    key_start: int
    start: int
    end: int
    """For a TOML table with a header, `start` and `end` are those of the header."""
    word: str | None = None
    """A single value, without its quotes. Tables and lists have none."""


def places(text: str) -> list[TextPlace]:
    """Every value of a text, in the order of the text."""
    found: list[TextPlace] = []
    syntax = recognised(text)
    with suppress(_Unreadable):
        if syntax == "yaml":
            _read_yaml(text, found)
        else:
            _Scanner(text, found).read(syntax)
    return sorted(found, key=lambda place: (place.key_start, len(place.keys)))


class _Unreadable(Exception):
    """The text cannot be followed any further."""


_TOKEN = re.compile(
    "|".join(
        [
            r"(?P<comment>#.*|//.*|/\*[\s\S]*?\*/|```\w*)",
            r'(?P<quoted>"""[\s\S]*?"""|' + r"'''[\s\S]*?'''|" + r""""(?:[^"\\\n]|\\.)*+"|'.*?')""",
            r"[][{}=:,]",
            r"""(?P<bare>[^][{}=:,#"'\s]+)""",
        ]
    )
)


class _Scanner:
    """Reads TOML and JSON, which differ here only in TOML's headers and dotted keys."""

    def __init__(self, text: str, found: list[TextPlace]) -> None:
        self._tokens = (token for token in _TOKEN.finditer(text) if not token["comment"])
        self._found = found

    def read(self, syntax: str) -> None:
        if syntax == "json":
            self._value((), 0, self._next())
            return
        table: Keys = ()
        for token in self._tokens:
            if token[0] == "[":
                table, closing = self._keys(self._next())
                self._found.append(TextPlace(table, token.start(), token.start(), closing.end()))
            else:
                self._entry(table, token)

    def _next(self) -> re.Match[str]:
        """The next token other than a comma."""
        for token in self._tokens:
            if token[0] != ",":
                return token
        raise _Unreadable

    def _keys(self, token: re.Match[str]) -> tuple[Keys, re.Match[str]]:
        """A key, which may be dotted, and the sign that ends it."""
        keys = []
        while token["quoted"] or token["bare"]:
            if token["quoted"]:
                keys.append(_unquoted(token[0]))
            else:
                keys += [key for key in token[0].split(".") if key]
            token = self._next()
        return tuple(keys), token

    def _entry(self, table: Keys, first: re.Match[str]) -> None:
        keys, _ = self._keys(first)
        if not keys:
            raise _Unreadable
        self._value((*table, *keys), first.start(), self._next())

    def _value(self, keys: Keys, key_start: int, first: re.Match[str]) -> None:
        if len(keys) > limits.FILE_NESTING:
            raise _Unreadable
        last, word = first, None
        if first[0] == "{":
            while (last := self._next())[0] != "}":
                self._entry(keys, last)
        elif first[0] == "[":
            index = 0
            while (last := self._next())[0] != "]":
                self._value((*keys, str(index)), last.start(), last)
                index += 1
        else:
            word = _unquoted(first[0])
        self._found.append(TextPlace(keys, key_start, first.start(), last.end(), word))


def _unquoted(token: str) -> str:
    if token.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(token))
    return token.strip(token[0]) if token[0] in "\"'" else token


def _read_yaml(text: str, found: list[TextPlace]) -> None:
    import yaml

    def span(event: yaml.Event) -> tuple[int, int]:
        assert event.start_mark and event.end_mark
        return event.start_mark.index, event.end_mark.index

    def value(events: Iterator[yaml.Event], keys: Keys, key_start: int, first: yaml.Event) -> None:
        if len(keys) > limits.FILE_NESTING:
            raise _Unreadable
        last = first
        if isinstance(first, yaml.CollectionStartEvent):
            for index, last in enumerate(events):
                if isinstance(last, yaml.CollectionEndEvent):
                    break
                if isinstance(first, yaml.SequenceStartEvent):
                    value(events, (*keys, str(index)), span(last)[0], last)
                elif isinstance(last, yaml.ScalarEvent):
                    value(events, (*keys, last.value), span(last)[0], next(events))
                else:
                    raise _Unreadable
        word = first.value if isinstance(first, yaml.ScalarEvent) else None
        found.append(TextPlace(keys, key_start, span(first)[0], span(last)[1], word))

    # A tab becomes one blank, so that every position stays as it is.
    events = yaml.parse(text.replace("\t", " "), yaml.BaseLoader)
    with suppress(yaml.YAMLError):
        for event in events:
            if isinstance(event, yaml.CollectionStartEvent):
                value(events, (), 0, event)
