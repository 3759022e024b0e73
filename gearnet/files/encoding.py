"""Bytes to text, whichever editor saved them, and back in the same form."""

import codecs
import re
import warnings
from collections import Counter

from gearnet.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_BYTES = 200  # enough to tell UTF-16 by its zero bytes
_UNREADABLE = "\ufffd"
_DOS_END_OF_FILE = "\x1a"


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text with plain line ends. If its encoding had to be guessed, a warning says so."""
    encoding = encoding or _unicode_encoding(data)
    text = _decoded(data, encoding or "latin-1")  # any bytes read as latin-1
    if "\0" in text:
        raise InputError("this is not a text file; give a TOML, JSON or YAML train")
    if not encoding:
        text = _guessed(data)
    text = text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    return re.sub(r"\r+\n?", _plain_line_ends, text)


def _plain_line_ends(match: re.Match[str]) -> str:
    """Any carriage returns before a line feed are one line end. Without it, each is one."""
    return "\n" if match[0].endswith("\n") else "\n" * len(match[0])


def encode_like(original: bytes, text: str, encoding: str | None = None) -> bytes:
    """Text with the encoding, byte order mark and commonest line end of the `original` bytes."""
    from gearnet.files.code_pages import guess

    encoding = encoding or _unicode_encoding(original) or guess(original).code_page
    encoding = codecs.lookup(encoding).name.removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):  # these would write their own mark, in their own order
        is_big_endian = original.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE))
        encoding += "-be" if is_big_endian else "-le"
    before = original.decode(encoding, "replace")
    mark = "\ufeff" if before.startswith("\ufeff") else ""
    line_ends = Counter(re.findall(r"\r\n|\r|\n", before))
    line_end = max(line_ends, key=line_ends.__getitem__, default="\n")
    try:
        return (mark + text.replace("\n", line_end)).encode(encoding)
    except UnicodeEncodeError as error:
        sign = error.object[error.start]
        line = text.count("\n", 0, text.find(sign)) + 1
        raise InputError(
            f'line {line}: the file is in {encoding}, which has no "{sign}". Remove that sign, or '
            "convert the file to UTF-8."
        ) from None


def in_unicode(data: bytes, encoding: str | None = None) -> bytes:
    """The bytes of a text as they are if they need no `encoding` to be read, and else in UTF-8."""
    if encoding or not _unicode_encoding(data):
        return data.decode(encoding or "latin-1").encode("utf-8", "replace")
    return data


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f'unknown encoding "{encoding}"; give one such as cp1250') from None
    except UnicodeError:
        raise InputError(
            f"this is not {encoding} text; save it as UTF-8, or give another --encoding"
        ) from None


def _guessed(data: bytes) -> str:
    from gearnet.files.code_pages import guess

    reading = guess(data)
    warnings.warn(
        f'The file is not UTF-8, so it is read as {reading.code_page}, giving "{reading.sample}". '
        "If that is wrong, save the file as UTF-8 or give --encoding.",
        stacklevel=4,
    )
    return data.decode(reading.code_page, "replace")


def _unicode_encoding(data: bytes) -> str | None:
    """The form of Unicode that the bytes are in, or None if they are in a legacy code page."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding

    sample = data[:_SAMPLE_BYTES]
    if sample.count(0) > len(sample) // 4:  # in UTF-16, each ASCII character has one zero byte
        zeros_come_first = sample[0::2].count(0) > sample[1::2].count(0)
        return "utf-16-be" if zeros_come_first else "utf-16-le"

    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if not _is_mostly_utf8(data):
            return None
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} has a stray byte in UTF-8 text; retype that line. If the file is in "
            "another encoding, name it with --encoding."
        ) from None
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    unreadable = text.count(_UNREADABLE)
    readable = len(re.findall("[^\0-\x7f]", text)) - unreadable
    return readable >= unreadable
