"""A parsed train file that is being changed. It keeps the spelling and the short forms it has."""

from typing import Any

from gearnet.errors import Keys
from gearnet.files.document import plain
from gearnet.files.key_paths import typed_key
from gearnet.model.entry import Table

_ONLY_KEYS = {
    "meshes": "gears",
    "freewheels": "links",
    "sun": "teeth",
    "planet": "teeth",
    "ring": "teeth",
    "side": "teeth",
    "links": "name",
}
"""Under each of these keys, a part may be written as the value of just one key of its own."""


class Draft:
    """Its values are found by their usual paths. An empty value counts as one that is not there."""

    def __init__(self, document: object) -> None:
        self.document: Any = plain(document)  # a copy, in which YAML's aliases share nothing

    def get(self, keys: Keys) -> Any:
        value = self.document
        for key in keys:
            if isinstance(key, str):
                value = value.get(typed_key(value, key)) if isinstance(value, dict) else None
            elif isinstance(value, list):
                value = value[key] if key < len(value) else None
        return value

    def put(self, keys: Keys, value: object) -> None:
        """Replace a value, or add it under a key of the format. None removes it."""
        *path, key = keys
        table = self.get(tuple(path))
        if isinstance(key, int):
            table[key] = value
        elif isinstance(table, dict):
            _put_key(table, key, value)
        elif isinstance(table, list):  # a plain list of names
            names = {str(name).strip(): name for name in table}
            if value is None:
                table.remove(names[typed_key(names, key)])
            else:
                self.put(tuple(path), {name: {} for name in names})
                self.put(keys, value)
        elif value is not None:
            self.put(tuple(path), {key: value})

    def add(self, path: Keys, name: str, value: object) -> None:
        """Add something under a new name, which may differ from another only in letter case."""
        table = self.get(path) or {}
        if isinstance(table, list) and not value:
            self.put(path, [*table, name])
        elif isinstance(table, list):
            self.put(path, {str(known): {} for known in table} | {name: value})
        else:
            table[name] = value
            self.put(path, table)

    def change(self, keys: Keys, changes: Table) -> None:
        """Set or remove keys of a part. It has its short form wherever that still serves."""
        table = self.get(keys)
        if isinstance(table, dict) and table:
            for key, value in changes.items():
                _put_key(table, key, value)
            return
        only_key = _ONLY_KEYS.get(str(keys[-2]))
        before = {only_key: table} if table else {}
        table = dict(before)
        for key, value in changes.items():
            _put_key(table, key, value)
        if table != before:
            self.put(keys, table[only_key] if list(table) == [only_key] else table)

    def own(self, keys: Keys, key: str) -> Any:
        """The value of one key of a part, in either form."""
        table = self.get(keys)
        if isinstance(table, dict):
            return table.get(typed_key(table, key))
        return table if _ONLY_KEYS.get(str(keys[-2])) == key else None


def _put_key(table: Table, key: str, value: object) -> None:
    typed = typed_key(table, key)
    if value is not None:
        table[key if typed is None else typed] = value
    elif typed is not None:
        del table[typed]
