"""The line of a train file that an error or a warning is about.

Every message names its place first, in one of three ways:

- by its line, as the parsers do: `not valid TOML: Invalid value (at line 7, column 3)`;
- by its keys: `gears.P.teeth: ...` or `cases.low.hold names ...`;
- by a part: `mesh S-P names gear "Q", which does not exist`.

So the place is looked up in the text, and a message needs nothing more to get a line. If it also
quotes a word or a key that stands within that place, as "Q" does, the line is that of the word.
"""

import re
from collections.abc import Iterator

from gearnet.files.places import Keys, TextPlace, places
from gearnet.quantities.keywords import bare

_NOUNS = {
    "links": "link",
    "gears": "gear",
    "meshes": "mesh",
    "couplings": "coupling",
    "clutches": "clutch",
    "freewheels": "freewheel",
    "variators": "variator",
}
_PARSERS_LINE = r"line (\d+)|not valid \w+: .*?\bline (\d+)"
_QUOTED = r'"([^"]+)"|`([^`]+)`'
_OPENING = 1000  # characters; the place is named within these, however long the names are


def line_of(message: str, text: str) -> int | None:
    """The number of the line, from 1, or None if the message is about the file as a whole.

    >>> line_of('gear S is on link "snu"', '[gears.S]\\nteeth = 20\\nlink = "snu"')
    3
    """
    last_line = text.rstrip().count("\n") + 1
    if given := re.match(_PARSERS_LINE, message):
        return min(int(given[1] or given[2]), last_line)
    if message.startswith("not valid"):
        return last_line  # the parser ran out of text

    message = message[:_OPENING]
    everywhere = places(text)
    keys = _opening_keys(message, everywhere) or _first_part(message, everywhere)
    within = [place for place in everywhere if place.keys[: len(keys)] == keys]
    place = _quoted_place(message, within, len(keys))
    if place is None and keys:
        place = within[0]
    if place is None:
        return None
    return text.count("\n", 0, place.key_start) + 1


def _opening_keys(message: str, everywhere: list[TextPlace]) -> Keys:
    """The longest run of keys that the message opens with."""
    longest: Keys = ()
    for place in everywhere:
        rest = message
        for depth, key in enumerate(place.keys, 1):
            rest_after = _after_key(rest, key)
            if rest_after is None:
                break
            rest = rest_after
            if depth > len(longest):
                longest = place.keys[:depth]
    return longest


def _after_key(message: str, key: str) -> str | None:
    """The rest of a message that opens with a key. The message gives its usual spelling."""
    if message.startswith(key) and message[len(key) : len(key) + 1] in ".: ":
        return message[len(key) :].removeprefix(".")
    opening = re.match(r"(\w+)(\.|(?=:| names| is ))", message)
    if opening and bare(opening[1]) == bare(key):
        return message[opening.end() :]
    return None


def _first_part(message: str, everywhere: list[TextPlace]) -> Keys:
    """The keys of the part that the message names first."""
    message = message[:1].lower() + message[1:]
    mentions = []
    for words, keys in _parts(everywhere):
        if words in message:
            mention = re.search(rf"{re.escape(words)}(?![\w'-])", message)
            if mention:
                mentions.append((mention.start(), -len(words), keys))
    return min(mentions)[2] if mentions else ()


def _parts(everywhere: list[TextPlace]) -> Iterator[tuple[str, Keys]]:
    """How a message would name each part, and the keys of the part."""
    for place in everywhere:
        if len(place.keys) < 2:
            continue
        section, name = keys = place.keys[:2]
        if bare(section) == "sets":
            yield f"_{name}", keys  # the parts that a set makes end like this
            if place.word and bare(place.keys[-2]) == "links":
                yield f"link {place.word}", keys
        elif bare(section) in _NOUNS:
            noun = _NOUNS[bare(section)]
            yield f"{noun} {name}", keys
            if noun == "link":
                yield f": {name} is on", keys  # as in a cycle of bearings
            if noun == "link" and len(place.keys) == 2 and place.word:  # a plain list of names
                yield f"link {place.word}", keys


def _quoted_place(message: str, within: list[TextPlace], depth: int) -> TextPlace | None:
    """The value or key that the message quotes first. Of a key given twice, it is the second."""
    quoted = re.search(_QUOTED, message)
    if quoted is None:
        return None
    word = quoted[1] or quoted[2]
    values = [place for place in within if place.word == word]
    keys = [place for place in within if word in place.keys[depth:]]
    if "twice" in message or "both named" in message:
        return next((place for place in reversed(keys) if place.keys[-1] == word), None)
    if "key" in message[: quoted.start()] or quoted[2]:
        keys.sort(key=lambda place: place.keys.index(word, depth))  # the nearest to the place
        return next(iter(keys), None)
    return next(iter(values + keys), None)
