"""The widths of characters, read from the TrueType files that Matplotlib ships.

Importing Matplotlib takes longer than all the rest of a drawing, so the files are read directly.
A font file is a directory of tables, with big-endian numbers. The OpenType specification gives
their layout, and four are needed here:

- `cmap` maps runs of characters to runs of glyphs. Its subtable in format 12 covers all of Unicode.
- `hmtx` has each glyph's advance, which is how far it moves the pen.
- `hhea` says how many advances there are. Any later glyphs share the last one.
- `head` says how many units of advance make one font size.
"""

import unicodedata
from bisect import bisect_right
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from struct import iter_unpack, unpack_from

_WINDOWS_FULL_UNICODE = (3, 10)  # the platform and the encoding of the subtable in format 12


@cache
def character_width(character: str, bold: bool) -> float:
    """In font sizes. A character that the font lacks is taken as square, as Chinese ones are."""
    advance = _font(bold).advance(character)
    if advance is not None:
        return advance
    return 0.0 if unicodedata.combining(character) else 1.0


@cache
def _font(bold: bool) -> "_TrueTypeFont":
    matplotlib = find_spec("matplotlib")
    assert matplotlib is not None and matplotlib.origin is not None
    folder = Path(matplotlib.origin).parent / "mpl-data/fonts/ttf"
    file_name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return _TrueTypeFont((folder / file_name).read_bytes())


class _TrueTypeFont:
    def __init__(self, content: bytes) -> None:
        (count,) = unpack_from(">H", content, 4)
        directory = content[12 : 12 + 16 * count]
        tables = {}
        for tag, _checksum, start, length in iter_unpack(">4sIII", directory):
            tables[tag] = content[start : start + length]
        self._runs = _character_runs(tables[b"cmap"])
        self._metrics = tables[b"hmtx"]
        self._advance_count: int = unpack_from(">H", tables[b"hhea"], 34)[0]
        self._units_per_size: int = unpack_from(">H", tables[b"head"], 18)[0]

    def advance(self, character: str) -> float | None:
        """In font sizes, or None if the font lacks the character."""
        code = ord(character)
        index = bisect_right(self._runs, code, key=lambda run: run[0]) - 1
        first, last, first_glyph = self._runs[index]
        if not first <= code <= last:
            return None
        glyph = min(first_glyph + code - first, self._advance_count - 1)
        units: int = unpack_from(">H", self._metrics, 4 * glyph)[0]
        return units / self._units_per_size


def _character_runs(cmap: bytes) -> list[tuple[int, ...]]:
    """The first character, the last character and the first glyph of each run, in rising order."""
    (subtables,) = unpack_from(">H", cmap, 2)
    starts = {}
    for platform, encoding, start in iter_unpack(">HHI", cmap[4 : 4 + 8 * subtables]):
        starts[platform, encoding] = start
    subtable = cmap[starts[_WINDOWS_FULL_UNICODE] :]
    (runs,) = unpack_from(">I", subtable, 12)
    return list(iter_unpack(">III", subtable[16 : 16 + 12 * runs]))
