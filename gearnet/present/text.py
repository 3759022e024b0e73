"""Pages as plain text. Nothing is ever cut: a table too wide for the page is split by columns."""

from collections.abc import Iterable, Sequence
from textwrap import wrap

from gearnet.present.page import Block, Calculation, Heading, Lines, Table

_GAP = "  "  # between two columns
_INDENT = "    "
_NARROWEST_SENTENCES = 36  # in a narrower column they are hard to read


def render(blocks: Iterable[Block], width: int = 100) -> str:
    """Blocks as text of at most `width` columns, unless one word or two cells are wider."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append("\n".join(wrapped(block.text, width)))
        elif isinstance(block, Lines):
            rows = []
            for line in block.lines:
                rows += wrapped(line, width)
            parts.append("\n".join(rows))
        elif isinstance(block, Calculation):
            parts.append("\n".join(_equation(block, width)))
        elif block.rows:
            parts.extend(_table(block, width))
    return "\n\n".join(part for part in parts if part)


def wrapped(line: str, width: int) -> list[str]:
    """A statement broken at blanks only."""
    return wrap(line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _equation(equation: Calculation, width: int) -> list[str]:
    lines = list(equation.lines)
    if equation.number is not None:
        lines[-1] += f"    ({equation.number})"
    rows = wrapped(equation.lead, width)
    for line in lines:
        rows += _indented(line, width)
    return rows


def _indented(line: str, width: int) -> list[str]:
    return [_INDENT + row for row in wrapped(line, width - len(_INDENT))]


def _width(cell: str) -> int:
    if max(cell, default="") < "\u0300":  # no wide or combining character comes before this
        return len(cell)
    from wcwidth import wcswidth

    return max(wcswidth(cell), 0)


def column_groups(widths: Sequence[int], width: int) -> list[list[int]]:
    """Columns in groups that each fit the page and begin with the first column."""
    groups = [[0]]
    for column in range(1, len(widths)):
        used = sum(widths[earlier] + len(_GAP) for earlier in groups[-1])
        if len(groups[-1]) > 1 and used + widths[column] > width:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _table(table: Table, width: int) -> list[str]:
    """A table in as many pieces as the page needs."""
    lines = [table.headers, *table.rows]
    if table.align.endswith("~"):
        other_widths = _column_widths(lines)[:-1]
        room = width - sum(other_widths) - len(_GAP) * len(other_widths)
        if room < _NARROWEST_SENTENCES:
            return _with_sentences_under_rows(table, width)
        lines = _with_sentences_wrapped(lines, room)

    widths = _column_widths(lines)
    lines.insert(1, ["-" * size for size in widths])
    pieces = []
    for group in column_groups(widths, width):
        rows = []
        for line in lines:
            cells = [_padded(line[column], widths[column], table.align[column]) for column in group]
            rows.append(_GAP.join(cells).rstrip())
        pieces.append("\n".join(rows))
    return pieces


def _column_widths(lines: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(_width, column)) for column in zip(*lines, strict=True)]


def _padded(cell: str, width: int, align: str) -> str:
    blanks = " " * (width - _width(cell))
    return blanks + cell if align == ">" else cell + blanks


def _with_sentences_wrapped(lines: Sequence[Sequence[str]], room: int) -> list[Sequence[str]]:
    """Lines whose last cell continues on further lines, in which the other cells are empty."""
    wrapped_lines: list[Sequence[str]] = []
    for *cells, sentence in lines:
        first, *others = wrapped(sentence, room) or [""]
        wrapped_lines.append([*cells, first])
        for part in others:
            wrapped_lines.append([""] * len(cells) + [part])
    return wrapped_lines


def _with_sentences_under_rows(table: Table, width: int) -> list[str]:
    without_sentences = [row[:-1] for row in table.rows]
    *earlier, last = _table(Table(table.headers[:-1], without_sentences, table.align[:-1]), width)
    header, rule, *printed_rows = last.split("\n")
    lines = [header, rule]
    for printed, row in zip(printed_rows, table.rows, strict=True):
        lines += [printed, *_indented(row[-1], width)]
    return [*earlier, "\n".join(lines)]
