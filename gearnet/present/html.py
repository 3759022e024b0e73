"""Pages as HTML."""

from collections.abc import Iterable
from html import escape

from gearnet.present.page import Block, Calculation, Heading, Lines, Table, marked_up

_CLASSES = {">": ' class="number"', "<": "", "~": ' class="sentence"'}


def render(blocks: Iterable[Block], below: int = 0) -> str:
    """Blocks as a fragment, with their headings `below` levels down."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            level = min(block.level + below, 6)
            parts.append(f"<h{level}>{_inline(block.text)}</h{level}>")
        elif isinstance(block, Lines):
            if block.lines:
                parts.append(f"<p>{'<br>'.join(map(_inline, block.lines))}</p>")
        elif isinstance(block, Calculation):
            parts.append(_equation(block))
        elif block.rows:
            parts.append(_table(block))
    return "\n".join(parts)


def _inline(text: str) -> str:
    return marked_up(text, escape, "<i>{}</i>")


def _equation(equation: Calculation) -> str:
    lines = "<br>".join(map(_inline, equation.lines))
    if equation.number is not None:
        lines += f'<span class="tag">({equation.number})</span>'
    return f'<p>{_inline(equation.lead)}</p><p class="equation">{lines}</p>'


def _table(table: Table) -> str:
    def row(cells: Iterable[str], tag: str) -> str:
        pairs = zip(cells, table.align, strict=True)
        inner = "".join(f"<{tag}{_CLASSES[side]}>{_inline(cell)}</{tag}>" for cell, side in pairs)
        return f"<tr>{inner}</tr>"

    body = "\n".join(row(cells, "td") for cells in table.rows)
    return scrolling(row(table.headers, "th"), body)


def scrolling(head: str, body: str) -> str:
    """A table that scrolls sideways on a narrow screen."""
    return f'<div class="scroll"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
