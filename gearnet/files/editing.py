"""Editing a text so that it holds another document, and leaving all the rest of it as it is.

The two documents are compared from the top down, which gives three kinds of edit: a value is
replaced, items are added to a table or list, or items are removed from one. Each is made by cutting
the text at the places of the values. That works alike for the brackets of TOML, JSON and YAML, and
nearly so for YAML's indented blocks. A table of TOML that is not in brackets has no one place, so
`toml_tables` adds its keys.

No comment is ever removed. One that stood in a value which has gone is left on a line of its own.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from gearnet.errors import Keys
from gearnet.files.places import TextPlace, places
from gearnet.files.syntax import entry, inline

_COMMENT = r"#.*|//.*|/\*[\s\S]*?\*/"
_GAP = rf"(?:\s|{_COMMENT})*+"
_REST_OF_LINE = rf"(?:[^\S\n]|{_COMMENT})*+"


class _Cut(NamedTuple):
    """New text in place of the characters from `start` to `end`."""

    start: int
    end: int
    text: str = ""


def edited(text: str, syntax: str, old: object, new: object) -> str:
    """The text of the document `old`, changed to hold `new`.

    >>> edited("a = { b = 1 }  # c", "toml", {"a": {"b": 1}}, {"a": {"b": 1, "d": [2]}})
    'a = { b = 1, d = [2] }  # c'
    """
    editor = _TextEditor(text, syntax)
    text = _cut(text, editor.changing((), old, new))
    if editor.removals:
        # Which commas are left over depends on what was added, so the text is read again.
        text = _cut(text, _TextEditor(text, syntax).removing(editor.removals))
    if editor.additions:
        from gearnet.files.toml_tables import with_keys_added

        text = with_keys_added(text, editor.additions)
    return text


def comments_in(text: str, values: Iterable[TextPlace], start: int, end: int) -> list[str]:
    """The comments in a stretch of text. Its keys and words are skipped, as they may hold a `#`."""
    comments = []
    for place in values:
        comments += re.findall(_COMMENT, text[start : place.key_start])
        start = max(start, place.key_end)
        if place.form in ("word", "header"):
            comments += re.findall(_COMMENT, text[start : place.start])
            start = max(start, place.end)
    return comments + re.findall(_COMMENT, text[start:end])


def _with_all_inside(place: TextPlace) -> Iterator[TextPlace]:
    yield place
    for item in place.items:
        yield from _with_all_inside(item)


def _cut(text: str, cuts: Iterator[_Cut]) -> str:
    pieces = []
    position = 0
    for cut in sorted(cuts, key=lambda cut: cut.start):
        pieces += [text[position : cut.start], cut.text]
        position = max(position, cut.end)
    return "".join(pieces) + text[position:]


class _TextEditor:
    """Works out the cuts in one text."""

    def __init__(self, text: str, syntax: str) -> None:
        self._text = text
        self._syntax = syntax
        self._places: dict[Keys, TextPlace] = {}
        self._headers: dict[Keys, TextPlace] = {}
        for place in places(text, syntax):
            found = self._headers if place.form == "header" else self._places
            found[place.keys] = place
        self.removals: set[Keys] = set()
        self.additions: dict[Keys, object] = {}
        """The new keys of the TOML tables that are not in brackets."""

    def changing(self, keys: Keys, old: Any, new: Any) -> Iterator[_Cut]:
        """The cuts that replace and add values. Other edits are noted for later."""
        if old == new:
            return
        if isinstance(old, list) and isinstance(new, list):
            old_items, new_items = dict(enumerate(old)), _numbered_like(old, new)
        elif isinstance(old, dict) and isinstance(new, dict):
            old_items, new_items = old, new
        else:
            old_items = new_items = {}
        if not self._can_edit_items(keys, old_items, new_items):
            yield from self._replacing(keys, old, new)
            return
        for key, value in old_items.items():
            if key in new_items:
                yield from self.changing((*keys, key), value, new_items[key])
            else:
                self.removals.add((*keys, key))
        added = {key: value for key, value in new_items.items() if key not in old_items}
        if keys not in self._places:
            self.additions |= {(*keys, key): value for key, value in added.items()}
        elif added:
            yield from self._adding(self._places[keys], added)

    def _can_edit_items(self, keys: Keys, old: dict[Any, Any], new: dict[Any, Any]) -> bool:
        """Not if it is or becomes empty, nor if a YAML alias stands for an item that changes."""
        if keys not in self._places:
            return bool(new or (old and keys in self._headers))
        written = {item.keys[len(keys)] for item in self._places[keys].items}
        for key in old.keys() - written:
            if old[key] != new.get(key):
                return False
        return bool(written and new)

    def _replacing(self, keys: Keys, old: object, new: object) -> Iterator[_Cut]:
        if keys not in self._places:
            self.removals.add(keys)
            self.additions[keys] = new
            return
        text, place = self._text, self._places[keys]
        start, value = place.start, inline(new, self._syntax)
        if anchor := re.compile(r"&\S+ *").match(text, start, place.end):
            start = anchor.end()
        elif place.form == "block" and isinstance(keys[-1], str):
            start = text.index(":", place.key_end) + 1  # the new value follows its key

        if isinstance(new, dict) and place.form != "block" and [old] == [*new.values()][:1]:
            # A short form grows into a table, and keeps its spelling there.
            marked = inline(new | {next(iter(new)): "OLD"}, self._syntax)
            value = marked.replace(inline("OLD", self._syntax), text[start : place.end], 1)
        else:
            yield self._keeping_comments(place, start, place.end)
        if self._syntax == "yaml" and text[start - 1] not in " [,":
            value = f" {value}"
        yield _Cut(start, place.end, value)

    def _adding(self, place: TextPlace, added: dict[Any, object]) -> Iterator[_Cut]:
        """New items come last, and stand on lines of their own if the last item does."""
        entries = []
        for key, value in added.items():
            if isinstance(key, int):
                entries.append(inline(value, self._syntax))
            else:
                entries.append(entry(key, value, self._syntax))
        last = place.items[-1]
        comma = self._comma_after(last)
        line_end = self._skip(_REST_OF_LINE, comma or last.end)
        lead = self._text[self._line_start(last) : last.key_start]
        if place.form == "block":
            if isinstance(last.keys[-1], str):
                lead = lead.replace("-", " ")  # only the items of a list each have a dash
            yield _Cut(line_end, line_end, "".join(f"\n{lead}{each}" for each in entries))
        elif lead.strip() or not self._ends_line(line_end):
            yield _Cut(last.end, last.end, "".join(f", {each}" for each in entries))
        elif comma:
            yield _Cut(line_end, line_end, "".join(f"\n{lead}{each}," for each in entries))
        else:
            yield _Cut(last.end, last.end, ",")
            yield _Cut(line_end, line_end, ",".join(f"\n{lead}{each}" for each in entries))

    def removing(self, removals: set[Keys]) -> Iterator[_Cut]:
        """The cuts that remove whatever is at or under some paths. No brackets become empty."""
        gone = set()
        for keys in (*self._places, *self._headers):
            if any(keys[:depth] in removals for depth in range(len(keys) + 1)):
                gone.add(keys)
        if self._syntax == "toml":
            inner = {item.keys for place in self._places.values() for item in place.items}
            for keys in gone - inner:
                yield from self._without(self._places.get(keys) or self._headers[keys])
        for place in self._places.values():
            if place.items and place.keys not in gone:
                yield from self._without_items(place, gone)

    def _without_items(self, place: TextPlace, gone: set[Keys]) -> Iterator[_Cut]:
        kept = None
        for item in place.items:
            if item.keys in gone:
                yield from self._without(item, place.form == "block", comes_first=kept is None)
            else:
                kept = item
        last = place.items[-1]
        if kept and kept is not last and not self._comma_after(last):
            if comma := self._comma_after(kept):
                yield _Cut(comma - 1, comma)

    def _without(
        self, item: TextPlace, in_block: bool = False, comes_first: bool = False
    ) -> Iterator[_Cut]:
        """An item goes with its comma, and with its lines if it has them to itself."""
        start, end = item.key_start, self._comma_after(item) or item.end
        line_end = self._skip(_REST_OF_LINE, end)
        lead = self._text[self._line_start(item) : start]
        has_own_dash = in_block and isinstance(item.keys[-1], int)
        if self._ends_line(line_end) and (has_own_dash or not lead.strip()):
            yield self._keeping_comments(item, item.key_end, line_end)
            yield _Cut(self._line_start(item), line_end + 1)
            return
        yield self._keeping_comments(item, item.key_end, end)
        if comes_first:
            yield _Cut(start, self._skip(" *", end))
        else:
            yield _Cut(start - (len(lead) - len(lead.rstrip())), end)

    def _keeping_comments(self, place: TextPlace, start: int, end: int) -> _Cut:
        """A cut that puts the comments in a stretch of a value above the value's first line."""
        line_start = self._line_start(place)
        indentation = self._text[line_start : self._skip(r"[^\S\n]*", line_start)]
        comments = comments_in(self._text, _with_all_inside(place), start, end)
        lines = [f"{indentation}{comment}\n" for comment in comments]
        return _Cut(line_start, line_start, "".join(lines))

    def _comma_after(self, item: TextPlace) -> int | None:
        """The position behind the comma that follows an item, if one does."""
        position = self._skip(_GAP, item.end)
        return position + 1 if self._text.startswith(",", position) else None

    def _skip(self, pattern: str, position: int) -> int:
        match = re.compile(pattern).match(self._text, position)
        return match.end() if match else position

    def _line_start(self, place: TextPlace) -> int:
        return self._text.rfind("\n", 0, place.key_start) + 1

    def _ends_line(self, position: int) -> bool:
        return self._text[position : position + 1] in ("\n", "")


def _numbered_like(old: list[object], new: list[object]) -> dict[int, object]:
    """The items of a list, each under the index of the old item that it follows on from.

    >>> _numbered_like(["a", "b", "c", "d"], ["a", "c", "e"])
    {0: 'a', 2: 'c', 4: 'e'}
    """
    if len(old) == len(new):
        return dict(enumerate(new))
    numbered = {}
    index = 0
    for item in new:
        while index < len(old) and old[index] != item:
            index += 1
        numbered[index] = item
        index += 1
    return numbered
