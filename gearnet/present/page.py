"""The blocks that a result is laid out in. All their text is plain, and each format escapes it."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from gearnet.exact import Real, decimal_text


class Heading(NamedTuple):
    text: str
    level: int = 1


class Lines(NamedTuple):
    """Statements, each of which starts a new line."""

    lines: Sequence[str]


class Table(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    """`<` for a column of words, `>` for numbers, and `~` for a last one of sentences."""


class Calculation(NamedTuple):
    """A statement, and under it the lines of one calculation."""

    lead: str
    lines: Sequence[str]
    number: int | None = None
    """The number by which the last line is cited."""


Block = Heading | Lines | Table | Calculation


class Letter(NamedTuple):
    """A variable, with any text as its subscript."""

    letter: str
    subscript: str = ""


class Quotient(NamedTuple):
    top: "Maths"
    bottom: "Maths"


class Words(NamedTuple):
    """Ordinary text among mathematics."""

    text: str


Token = str | Letter | Quotient | Words
"""A bare string holds digits, brackets and operators."""


class Maths(str):
    """Text that holds mathematics. It is its own plain form; richer formats read `tokens`.

    >>> Maths(Letter("i"), " = ", Quotient(Maths(Letter("z", "2'")), Maths("24")))
    "i = z[2']/24"
    """

    tokens: tuple[Token, ...]

    def __new__(cls, *parts: Token) -> "Maths":
        tokens: list[Token] = []
        for part in parts:
            if isinstance(part, Maths):
                tokens += part.tokens
            elif part:
                tokens.append(part)
        made = super().__new__(cls, "".join(map(_plain, tokens)))
        made.tokens = tuple(tokens)
        return made

    @property
    def compound(self) -> bool:
        """Whether it needs brackets on either side of a slash."""
        first = self.tokens[0]
        return len(self.tokens) > 1 or isinstance(first, Quotient) or self.startswith("−")


class Typeset(str):
    """The plain form of an equation that comes with its own LaTeX."""

    latex: str

    def __new__(cls, plain: str, latex: str) -> "Typeset":
        made = super().__new__(cls, plain)
        made.latex = latex
        return made


def _plain(token: Token) -> str:
    if isinstance(token, Letter):
        if not token.subscript:
            return token.letter
        if re.fullmatch(r"\w+(\.\w+)*", token.subscript):
            return f"{token.letter}_{token.subscript}"
        return f"{token.letter}[{token.subscript}]"
    if isinstance(token, Quotient):
        return _with_slash(token, str)
    if isinstance(token, Words):
        return token.text
    return token


def _with_slash(quotient: Quotient, write: Callable[[Maths], str]) -> str:
    """A quotient on one line, with brackets where they are needed."""
    sides = []
    for side in (quotient.top, quotient.bottom):
        sides.append(f"({write(side)})" if side.compound else write(side))
    return "/".join(sides)


def marked_up(text: str, escape: Callable[[str], str], italic: str) -> str:
    """Text for a format that has `<sub>`. `italic` is its pattern for a letter, such as `*{}*`."""
    if not isinstance(text, Maths):
        return escape(text)
    pieces = []
    for token in text.tokens:
        if isinstance(token, Letter):
            pieces.append(italic.format(token.letter))
            if token.subscript:
                pieces.append(f"<sub>{escape(token.subscript)}</sub>")
        elif isinstance(token, Quotient):
            pieces.append(_with_slash(token, lambda side: marked_up(side, escape, italic)))
        else:
            pieces.append(escape(_plain(token)))
    return "".join(pieces)


def table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """A table without its empty columns. Each of `columns` is its `align` and then its header.

    >>> table(["<link", ">torque", ">speed"], [["sun", "", "100"]])
    Table(headers=['link', 'speed'], rows=[['sun', '100']], align='<>')
    """
    rows = list(rows)
    kept = []
    headers = []
    align = ""
    for index, column in enumerate(columns):
        if index == 0 or any(row[index] for row in rows):
            kept.append(index)
            align += column[0]
            headers.append(column[1:])
    return Table(headers, [[row[index] for index in kept] for row in rows], align)


def figure(value: Real | None, missing: str = "", digits: int = 6) -> str:
    """A number for a cell."""
    return missing if value is None else decimal_text(value, digits)


def percent(fraction: Real | None, missing: str = "") -> str:
    """A fraction as a percentage."""
    return missing if fraction is None else f"{decimal_text(fraction * 100, 4)} %"


def notes(remarks: Iterable[str]) -> list[Block]:
    """The notes that close a page, if there are any."""
    lines = [f"Note: {remark}" for remark in remarks]
    return [Lines(lines)] if lines else []
