"""Adding keys to the tables of a TOML text, with tomlkit.

tomlkit knows where a key may stand among headers and dotted keys. But it counts the comments above
a header as the end of the table before, and would put that table's new keys under them. So they are
set apart under a header of their own while it works.
"""

import re
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Table

from gearnet.errors import InputError, Keys
from gearnet.files.places import places
from gearnet.files.syntax import inline
from gearnet.files.tidying import tidied, unfenced

_APART = "gearnet-comments-"


def with_keys_added(text: str, additions: Mapping[Keys, object]) -> str:
    """The text with a new value at each path. A table gets a header if its neighbours have one."""
    inner = unfenced(text).strip("\n")
    headers = {place.keys for place in places(inner, "toml") if place.form == "header"}
    with_headers = {keys[:-1] for keys in headers} - headers | {()}
    try:
        document = tomlkit.parse(_with_comments_apart(tidied(inner, "toml") + "\n"))
        _forget_copied_comments(document)
        for keys, value in additions.items():
            table: Any = document
            for key in keys[:-1]:
                if isinstance(key, str) and key not in table:  # its last dotted key was removed
                    table[key] = {}
                table = table[key]
            table[keys[-1]] = _item(value, has_header=keys[:-1] in with_headers)
    except TOMLKitError as error:
        raise InputError(str(error)) from None
    joined = re.sub(rf"(?m)\n*^\[{_APART}\d+\]$", "", document.as_string())
    return text.replace(inner, joined.strip("\n"), 1)


def _with_comments_apart(text: str) -> str:
    pieces = []
    position = 0
    end = 0  # of the last value or header
    for place in places(text, "toml"):
        if place.form == "header" and end:
            next_line = text.find("\n", end) + 1
            if "#" in text[next_line : place.start]:
                pieces += [text[position:next_line], f"[{_APART}{place.start}]\n"]
                position = next_line
        end = max(end, place.end)
    return "".join(pieces) + text[position:]


def _forget_copied_comments(container: Container) -> None:
    """tomlkit copies the comment of `[a.b]` to the table `a`, and would print it with `[a]`."""
    for _, item in container.body:
        if isinstance(item, Table):
            if item.is_super_table():
                item.trivia.comment = item.trivia.comment_ws = ""
            _forget_copied_comments(item.value)


def _item(value: object, has_header: bool) -> object:
    if not has_header or not isinstance(value, dict):
        return tomlkit.value(inline(value))
    table = tomlkit.table(is_super_table=False)
    for key, item in value.items():
        table[key] = tomlkit.value(inline(item))
    return table
