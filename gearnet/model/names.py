"""Finding the part that a name refers to."""

import unicodedata
from collections.abc import Collection, Iterable
from contextlib import suppress
from functools import cached_property

from gearnet.errors import InputError, Keys, listed, suggestion
from gearnet.model.parts import FRAME

_OTHER_NAMES_OF_THE_FRAME = ("ground", "housing")


def folded(name: str) -> str:
    """A name without its letter case, and with one form for characters that look alike."""
    with suppress(UnicodeError):  # in an ASCII locale, arguments arrive as undecoded bytes
        name = name.encode("utf-8", "surrogateescape").decode()
    return unicodedata.normalize("NFKC", name.replace("’", "'").replace("′", "'")).casefold()


class Names:
    """The names of one section. A name in the wrong case counts where only one thing matches."""

    def __init__(self, noun: str, known: Collection[str]) -> None:
        self.noun = noun
        self.known = known
        self.implied = (FRAME,) if noun == "link" else ()

    @cached_property
    def _by_fold(self) -> dict[str, list[str]]:
        matches: dict[str, list[str]] = {}
        for name in (*self.known, *self.implied):
            matches.setdefault(folded(name), []).append(name)
        if FRAME in self.implied:
            for alias in _OTHER_NAMES_OF_THE_FRAME:
                matches.setdefault(alias, [FRAME])
        return matches

    def add(self, name: str) -> None:
        """Take note of a name that has just been added to the section."""
        matches = self._by_fold.setdefault(folded(name), [])
        if name not in matches:
            matches.append(name)

    def matches(self, typed: str) -> list[str]:
        """Every name that `typed` could mean."""
        if typed in self.known or typed in self.implied:
            return [typed]
        return self._by_fold.get(folded(typed), [])

    def find(self, typed: object, context: str, keys: Keys = ()) -> str:
        """The name meant. `context` opens the error, as in `gear P is on`, and `keys` places it."""
        name = str(typed).strip()
        matches = self.matches(name)
        if len(matches) == 1:
            return matches[0]
        if matches:
            cause = f"could be {listed(matches, 'or')}. Use the exact letter case."
        else:
            cause = f"does not exist. {suggestion(name, (*self.known, *self.implied))}"
        raise InputError(f'{context} {self.noun} "{name}", which {cause}', keys)

    def find_all(self, typed: object, context: str, keys: Keys = ()) -> tuple[str, ...]:
        """The names in a list, in comma-separated text or in a mixture, each once."""
        items: Iterable[object] = [typed]
        if isinstance(typed, Iterable) and not isinstance(typed, str):
            items = typed
        found = []
        for index, item in enumerate(map(str, items)):
            pieces = [item]
            if not self.matches(item):  # a name may itself hold a comma
                pieces = item.strip(", ").split(",")
            for piece in pieces:
                found.append(self.find(piece, context, (*keys, index) if keys else ()))
        return tuple(dict.fromkeys(found))
