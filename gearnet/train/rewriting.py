"""Putting new teeth, shifts and planet counts into the text of a train, as a person would.

Only the values that differ are touched, so comments, order and `sets` stay. The new text is then
read back. If it does not give the wanted parts, as when a set's gears need shifts of their own,
the whole train is written anew.
"""

import json
import warnings
from collections.abc import Collection, Iterator
from typing import NamedTuple

from gearnet.errors import InputError
from gearnet.files import sets, syntax
from gearnet.files.document import plain
from gearnet.files.format import validate
from gearnet.files.places import Keys, TextPlace, places
from gearnet.train.storage import dumps, loads
from gearnet.train.train import Train

_SECTIONS = ("links", "gears", "meshes")
_LEFT_AS_WRITTEN = ("search", "assumed", "efficiency")  # a search changes them for its own use
_PLANET_KEYS = ("count", "angles", "clocked")


class Rewritten(NamedTuple):
    text: str
    in_place: bool
    """False if it was written anew, and so has lost its comments."""


class _Change(NamedTuple):
    table: Keys
    key: str
    value: object
    """None removes the key."""


def rewritten(text: str, wanted: Train) -> Rewritten:
    """The text of a train, changed so that its links, gears and meshes are those of `wanted`."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            changed = text
            for change in _changes_of_keys(text, wanted):
                changed = _changed(changed, change)
            if not any(_differences(loads(changed), wanted)):
                return Rewritten(changed, in_place=True)
        except (InputError, LookupError):
            pass
    return Rewritten(dumps(wanted, syntax.recognised(text)), in_place=False)


def changed_keys(train: Train, other: Train) -> set[str]:
    """The keys, such as `teeth`, in which any parts of two trains of one layout differ."""
    return {change.key for change in _differences(train, other)}


def with_keys_of(train: Train, other: Train, keys: Collection[str]) -> Train:
    """A train whose parts take their values for some keys from the parts of the same names."""
    changes: dict[str, dict[str, dict[str, object]]] = {}
    for section in _SECTIONS:
        changes[section] = {}
        for name, part in getattr(other, section).items():
            values = {key: value for key, value in vars(part).items() if key in keys}
            if not values:
                continue
            if name not in getattr(train, section):
                raise InputError(f"the text no longer has {name} under [{section}]")
            changes[section][name] = values
    return train._with_parts(**changes)


def _differences(train: Train, wanted: Train) -> Iterator[_Change]:
    for section in _SECTIONS:
        parts, wanted_parts = getattr(train, section), getattr(wanted, section)
        if parts.keys() != wanted_parts.keys():
            raise LookupError("it is another layout")
        for name, part in parts.items():
            for key, value in vars(wanted_parts[name]).items():
                if value != getattr(part, key) and key not in _LEFT_AS_WRITTEN:
                    yield _Change((section, name), key, value)


def _changes_of_keys(text: str, wanted: Train) -> Iterator[_Change]:
    """The differences, with those of a set's parts moved to the keys of that set."""
    file = validate(syntax.parse(text))
    changes = list(_differences(loads(text), wanted))
    for change in changes:
        section, name = change.table
        if name in getattr(file, section):
            yield change

    for name, entry in file.sets.items():
        for key, gears in sets.teeth_keys(name, entry).items():
            changed = [change for change in changes if change.table[1] in gears]
            if changed:  # an assumed count is written too, or it would be assumed anew
                counts = tuple(wanted.gears[gear].teeth for gear in gears)
                yield _Change(("sets", name), key, counts if len(counts) > 1 else counts[0])
            planet = ("links", wanted.gears[gears[0]].link)
            for change in changes:
                of_planet = change.table == planet and change.key in _PLANET_KEYS
                of_gears = change in changed and change.key == "module"
                if of_planet or of_gears:
                    yield change._replace(table=("sets", name))


def _changed(text: str, change: _Change) -> str:
    by_keys = {place.keys: place for place in places(text)}
    place = by_keys.get((*change.table, change.key))
    if change.value is None:
        return _without(text, place) if place else text
    value = json.dumps(plain(change.value))  # all three syntaxes read this form
    if place is None:
        return _with_key(text, by_keys[change.table], change.key, value)
    if change.key == "teeth" and text.startswith("-", place.start):
        value = f"-{value}"  # the minus sign is what makes it internal
    return text[: place.start] + value + text[place.end :]


def _without(text: str, place: TextPlace) -> str:
    before, after = text[: place.key_start], text[place.end :]
    if before.rstrip().endswith(","):
        return before.rstrip().removesuffix(",") + after
    return before + after.removeprefix(",").removeprefix("\n").lstrip(" ")


def _with_key(text: str, table: TextPlace, key: str, value: str) -> str:
    forms = {"toml": f"{key} = {value}", "json": f'"{key}": {value}', "yaml": f"{key}: {value}"}
    entry = forms[syntax.recognised(text)]
    if text[table.start] == "{":
        content = text[: table.end - 1].rstrip()
        comma = "" if content.endswith(("{", ",")) else ","
        return f"{content}{comma} {entry}{text[len(content) :]}"
    if table.start == table.key_start:  # a TOML header
        end_of_line = (text + "\n").index("\n", table.end)
        return f"{text[:end_of_line]}\n{entry}{text[end_of_line:]}"
    indentation = text[text.rfind("\n", 0, table.start) + 1 : table.start]  # a YAML block
    return f"{text[: table.start]}{entry}\n{indentation}{text[table.start :]}"
