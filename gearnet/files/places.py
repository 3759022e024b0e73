"""Where each value of a train file stands in its text.

The parsers give values without their positions, and loading should not pay for them. So this is a
second, lenient reading, for editors. It checks nothing, and gives what it can of a faulty text.
"""

import json
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

from gearnet import limits
from gearnet.errors import Keys
from gearnet.files.tidying import tidied


class TextPlace(NamedTuple):
    """One value. The positions count characters from the start of the text."""

    keys: Keys
    form: Literal["word", "brackets", "block", "header"]
    """A single value; or a table or list in brackets, indented in YAML, or under a TOML header."""
    key_start: int
    key_end: int
    """An item of a list has no key, so both are at its start."""
    start: int
    end: int
    """For a table under a header, `start` and `end` are those of the header."""
    items: tuple["TextPlace", ...] = ()
    """What stands in its brackets or its block."""


def places(text: str, syntax: str) -> list[TextPlace]:
    """Every value of a text, in the order of the text."""
    found: list[TextPlace] = []
    with suppress(_Unreadable):
        if syntax == "yaml":
            _read_yaml(text, found)
        else:
            _Scanner(text, found).read(syntax)
    return sorted(found, key=lambda place: (place.key_start, len(place.keys)))


def line_of(keys: Keys, text: str, syntax: str) -> int | None:
    """The line, from 1, of a value; or else that of the nearest table round it.

    >>> line_of(("gears", "S", "link"), '[gears.S]\\nteeth = 20\\nlink = "snu"', "toml")
    3
    """
    everywhere = places(text, syntax)
    for depth in range(len(keys), 0, -1):
        for place in everywhere:
            if place.keys[:depth] == keys[:depth]:
                return line_at(place.key_start, text)
    return None


def line_at(position: int, text: str) -> int:
    return text.count("\n", 0, position) + 1


class _Unreadable(Exception):
    """The text cannot be followed any further."""


_TOKEN = re.compile(
    "|".join(
        [
            r"(?P<comment>#.*|//.*|/\*[\s\S]*?\*/|```\w*)",
            r'(?P<quoted>"""(?:[^\\]|\\[\s\S])*?"{3,5}|' + r"'''[\s\S]*?'{3,5}|"
            r""""(?:[^"\\\n]|\\.)*+"|'.*?')""",
            r"[][{}=:,]",
            r"""(?P<bare>[^][{}=:,#/"'\s\u200b]+)""",
        ]
    )
)


class _Scanner:
    """Reads TOML and JSON, which differ here only in TOML's headers and dotted keys."""

    def __init__(self, text: str, found: list[TextPlace]) -> None:
        self._tokens = (token for token in _TOKEN.finditer(text) if not token["comment"])
        self._found = found
        self._repeats: Counter[Keys] = Counter()

    def read(self, syntax: str) -> None:
        if syntax == "json":
            self._value((), (0, 0), self._next())
            return
        table: Keys = ()
        for token in self._tokens:
            if token[0] == "[":
                table = self._header(token.start())
            else:
                self._entry(table, token)

    def _next(self) -> re.Match[str]:
        """The next token other than a comma."""
        for token in self._tokens:
            if token[0] != ",":
                return token
        raise _Unreadable

    def _header(self, start: int) -> Keys:
        keys, closing = self._keys(self._next())
        if closing[0] == "[":  # each `[[name]]` is the next item of a list
            name, _ = self._keys(self._next())
            keys, closing = (*name, self._repeats[name]), self._next()
            self._repeats[name] += 1
        self._found.append(TextPlace(keys, "header", start, start, start, closing.end()))
        return keys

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

    def _entry(self, table: Keys, first: re.Match[str]) -> TextPlace:
        keys, sign = self._keys(first)
        if not keys:
            raise _Unreadable
        return self._value((*table, *keys), (first.start(), sign.start()), self._next())

    def _value(self, keys: Keys, key: tuple[int, int], first: re.Match[str]) -> TextPlace:
        if len(keys) > limits.FILE_NESTING:
            raise _Unreadable
        last = first
        items: list[TextPlace] = []
        if first[0] == "{":
            while (last := self._next())[0] != "}":
                items.append(self._entry(keys, last))
        elif first[0] == "[":
            while (last := self._next())[0] != "]":
                items.append(self._value((*keys, len(items)), (last.start(), last.start()), last))
        place = TextPlace(keys, "word", *key, first.start(), last.end(), tuple(items))
        if last is not first:
            place = place._replace(form="brackets")
        self._found.append(place)
        return place


def _unquoted(token: str) -> str:
    if token.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(token))
    return token[1:-1]


def _read_yaml(text: str, found: list[TextPlace]) -> None:
    import yaml

    # The parser needs the tabs of an indentation expanded. Other tabs, and fences, become blanks.
    blanked = tidied(text, "yaml")
    blanked = re.sub(r"(?m)[\t\xa0]|^```\w*", lambda match: " " * len(match[0]), blanked)
    line_ends = [match.start() for match in re.finditer("(?m)$", text)]
    blanked_line_ends = [match.start() for match in re.finditer("(?m)$", blanked)]

    def in_text(position: int) -> int:
        """Only the indentation differs, so the distance to the end of the line is the same."""
        line = bisect_left(blanked_line_ends, position)
        line_start = line_ends[line - 1] + 1 if line else 0
        return max(line_start, line_ends[line] - (blanked_line_ends[line] - position))

    def span(event: yaml.Event) -> tuple[int, int]:
        assert event.start_mark and event.end_mark
        return in_text(event.start_mark.index), in_text(event.end_mark.index)

    def value(keys: Keys, key: tuple[int, int], first: yaml.Event) -> TextPlace:
        if len(keys) > limits.FILE_NESTING:
            raise _Unreadable
        start, end = span(first)
        end = start + len(text[start:end].rstrip())  # a text of several lines takes the line end
        place = TextPlace(keys, "word", *key, start, end)
        if isinstance(first, yaml.CollectionStartEvent):
            items: list[TextPlace] = []
            while not isinstance(event := next(events), yaml.CollectionEndEvent):
                if isinstance(first, yaml.SequenceStartEvent):
                    item_start = span(event)[0]
                    items.append(value((*keys, len(items)), (item_start, item_start), event))
                elif isinstance(event, yaml.ScalarEvent):
                    items.append(value((*keys, event.value), span(event), next(events)))
                else:
                    raise _Unreadable
            if first.flow_style:
                place = TextPlace(keys, "brackets", *key, start, span(event)[1], tuple(items))
            else:
                place = TextPlace(keys, "block", *key, start, items[-1].end, tuple(items))
        found.append(place)
        return place

    events: Iterator[yaml.Event] = yaml.parse(blanked, yaml.BaseLoader)
    with suppress(yaml.YAMLError):
        for event in events:
            if isinstance(event, yaml.CollectionStartEvent):
                value((), (0, 0), event)
