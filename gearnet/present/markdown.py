"""Pages as Markdown. Subscripts are `<sub>`, so that no viewer needs a maths extension."""

import re
from collections.abc import Iterable

from gearnet.present.page import Block, Calculation, Heading, Lines, Table, marked_up

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\n": " ", "\r": " "}
_MARKUP = r"[&<>\n\r\\`*_\[\]|$~#@^]"
_BEFORE_A_LIST_MARK = r"^(\d+(?=[.)](?: |$))|(?=[-+=]))"  # as in "1." or "-"


def escape(text: str) -> str:
    """Text with nothing left that Markdown would read as markup."""
    return re.sub(_MARKUP, _escaped_sign, text)


def _escaped_sign(match: re.Match[str]) -> str:
    sign = match[0]
    return _ENTITIES.get(sign, "\\" + sign)


def render(blocks: Iterable[Block]) -> str:
    """Blocks as a document, with tables in GitHub's form."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {_inline(block.text)}")
        elif isinstance(block, Lines):
            parts.append("  \n".join(map(_line, block.lines)))
        elif isinstance(block, Calculation):
            tag = "" if block.number is None else f" &emsp; ({block.number})"
            parts.append(_line(block.lead))
            parts.append("  \n".join(f"> {_line(line)}" for line in block.lines) + tag)
        elif block.rows:
            parts.append(_table(block))
    return "\n\n".join(part for part in parts if part) + "\n"


def _line(text: str) -> str:
    """A line that cannot open a list, underline a heading or indent into code."""
    return re.sub(_BEFORE_A_LIST_MARK, r"\1\\", _inline(text).lstrip())


def _inline(text: str) -> str:
    return marked_up(text, escape, "*{}*")


def _table(table: Table) -> str:
    rows = [[_inline(cell) for cell in row] for row in (table.headers, *table.rows)]
    rows.insert(1, ["---:" if side == ">" else ":---" for side in table.align])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
