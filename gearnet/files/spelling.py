"""How exports spell numbers, and users' names. No two names ever become the same."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

_LONGEST = 60  # characters, which leaves room in a file name and in a DXF layer's name
_NOT_IN_XML = r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"


def printable(name: str) -> str:
    """A name as it is, but for the characters that XML cannot hold."""
    return re.sub(_NOT_IN_XML, "_", name)


def file_name(name: str) -> str:
    """Letters and digits of any script, with `_` for the rest. It cannot name another folder.

    >>> file_name("../słońce 1"), file_name("..")
    ('słońce_1', 'part')
    """
    name = unicodedata.normalize("NFC", name).replace("'", "p").replace("′", "p")
    plain = re.sub(r"[^\w-]+", "_", name).strip("_-")
    return plain.encode()[: 2 * _LONGEST].decode(errors="ignore")[:_LONGEST] or "part"


def identifier(name: str) -> str:
    """ASCII letters, digits and `_`, starting with a letter.

    >>> identifier("2' côté"), identifier("太陽")
    ('n2p_cote', 'part')
    """
    unaccented = unicodedata.normalize("NFKD", file_name(name)).encode("ascii", "ignore").decode()
    plain = re.sub(r"[\W_]+", "_", unaccented).strip("_") or "part"
    return plain if plain[0].isalpha() else f"n{plain}"


class UniqueNames:
    """Hands out names that differ from each other."""

    def __init__(
        self,
        spelling: Callable[[str], str] = printable,
        reserved: Iterable[str] = (),
        ignore_case: bool = False,
    ) -> None:
        """`ignore_case` is for files and layers, whose names many programs compare that way."""
        self._spelling = spelling
        self._key: Callable[[str], str] = str.casefold if ignore_case else str
        self._taken = {self._key(name) for name in reserved}

    def unique(self, wanted: str) -> str:
        """The wanted name in this spelling, with a number added if it is taken."""
        spelled = self._spelling(wanted)
        name = spelled
        number = 1
        while self._key(name) in self._taken:
            number += 1
            name = f"{spelled}_{number}"
        self._taken.add(self._key(name))
        return name


def number(value: float) -> str:
    """A number as text, without the noise in its last digits."""
    assert math.isfinite(value)
    return f"{value + 0.0:.15g}"
