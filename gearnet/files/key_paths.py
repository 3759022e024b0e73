"""From the usual path of a value to its path in one particular file.

The rest of gearnet names a value in one way, such as ("meshes", "S-P_1", "gears", 0). A file may
spell those keys in another way, use a short form that leaves some out, or have the part in a set.
"""

from collections.abc import Mapping
from typing import Any

from gearnet.errors import Keys
from gearnet.model.names import folded
from gearnet.quantities.keywords import bare


def typed_key(table: Mapping[Any, object], key: str) -> Any:
    """The key of a table that spells a usual key, or a name known to be there. None if none does.

    >>> typed_key({"Center-Distance": 44}, "centre_distance")
    'Center-Distance'
    """
    if key in table:
        return key
    for spelling in (str, folded, bare):
        for typed in table:
            if spelling(str(typed).strip()) == spelling(key):
                return typed
    return None


def as_written(keys: Keys, document: object) -> Keys:
    """A path that leads through a document, as far as the document has the value.

    >>> as_written(("meshes", "m", "gears", 1), {"Meshes": {"m": ["S", "P"]}})
    ('Meshes', 'm', 1)
    """
    path: list[str | int] = []
    value = document
    for key in keys:
        if isinstance(value, Mapping) and isinstance(key, str):
            step = typed_key(value, key)
            if step is None:
                break
            value = value[step]
        elif isinstance(value, list | tuple):
            step = key
            if isinstance(key, str):  # a name in a list of names
                step = {str(item): index for index, item in enumerate(value)}.get(key)
            if step not in range(len(value)):
                continue
            value = value[step]
        else:
            continue  # a short form has no such key
        path.append(step)
    return tuple(path)


def path_in_file(keys: Keys, document: object, homes: Mapping[Keys, Keys]) -> Keys:
    """The path of a part's value in a document. `homes` tells where the sets have their parts."""
    if keys[:2] not in homes:
        return as_written(keys, document)
    home, within = homes[keys[:2]], keys[2:]
    entry = as_written(home[:2], document)
    part = as_written(home, document)
    own = as_written(home + within, document)
    shared = as_written(home[:2] + within, document)
    if own == part and shared != entry:
        return shared  # the part takes this value from a key of the set
    return own
