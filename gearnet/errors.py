"""The exceptions gearnet raises, and the wording they share."""

from collections.abc import Iterable, Sequence

Keys = tuple[str | int, ...]
"""The path of a value in a train file, such as ("gears", "S", "teeth"). Lists count from 0."""


class GearnetError(Exception):
    """The root of every exception that gearnet raises on purpose.

    >>> import gearnet
    >>> try:
    ...     gearnet.solve(gearnet.load("2kh"), hold="rnig")
    ... except gearnet.GearnetError as error:
    ...     print(error)
    2kh: hold names link "rnig", which does not exist. Did you mean "ring"?
    """


class InputError(GearnetError):
    """The file or the call is wrong. The command exits with 2.

    `keys` is the path of the value at fault in the train file, and is empty if no one value is.
    A text that cannot be parsed has no keys, so there `line` gives the place, counted from 1.

    >>> import gearnet
    >>> try:
    ...     gearnet.build(sets={"a": {"sun": 20, "ring": 80, "count": 0}})
    ... except gearnet.InputError as error:
    ...     print(error, error.keys)
    sets.a.count: 0 is out of range; give a value from 1 to 1000 ('sets', 'a', 'count')
    """

    def __init__(self, message: str = "", keys: Keys = (), line: int | None = None) -> None:
        super().__init__(message)
        self.keys = keys
        self.line = line


class BadKeyError(ValueError):
    """A reader's complaint about one key of the table that it reads. Its caller adds the rest."""

    def __init__(self, message: str, *keys: str | int) -> None:
        super().__init__(message)
        self.keys = keys


class SlipWarning(UserWarning):
    """Something in a train that is possible, but more likely a slip, and the path of its key."""

    def __init__(self, message: str, keys: Keys = ()) -> None:
        super().__init__(message)
        self.keys = keys


class TrainError(GearnetError):
    """The question is well put, but the train says no. The command exits with 1.

    `parts` names the holds, speeds, clutches, meshes or links at fault, and `partial` is the
    result as far as it holds, if there is one.

    >>> import gearnet
    >>> try:
    ...     gearnet.solve(gearnet.load("2kh"), hold=["ring", "carrier"], speeds={"sun": 10})
    ... except gearnet.TrainError as error:
    ...     error.parts
    ('mesh S-P', 'mesh P-R', 'hold ring', 'hold carrier', 'speed sun = 10')
    """

    def __init__(self, message: str, parts: Iterable[str] = (), partial: object = None) -> None:
        super().__init__(message)
        self.parts = tuple(parts)
        self.partial = partial


def listed(words: Iterable[object], last: str = "and", most: int = 12) -> str:
    """Words as running text, such as `a, b and c`, cut short after `most` of them."""
    items = [str(word) for word in words]
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun, such as `1 link` or `2 meshes`."""
    if count == 1:
        return f"{count} {noun}"
    return f"{count} {plural or noun + 's'}"


def named(noun: str, names: Sequence[str]) -> str:
    """Parts after their noun, such as `freewheel low` or `freewheels low and high`."""
    return f"{noun}{'' if len(names) == 1 else 's'} {listed(names)}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The fix for an unknown word: the nearest choice, or else all of them."""
    known = list(dict.fromkeys(choices))
    if not known:
        return "There are none."
    nearest = nearest_word(word, known)
    if nearest is not None:
        return f'Did you mean "{nearest}"?'
    return f"Choose from {listed(known, 'or', most=25)}."


def nearest_word(word: str, choices: Iterable[str]) -> str | None:
    """The choice that a mistyped word most likely stands for, if any is near it."""
    from difflib import get_close_matches

    by_lower_case = {choice.casefold(): choice for choice in choices}
    typed = word.casefold()[:200]  # no name is longer, and comparing long texts is slow
    matches = get_close_matches(typed, by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None
