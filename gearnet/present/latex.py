"""Pages as LaTeX documents for pdflatex, using only packages that every installation has."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from gearnet.present.page import (
    Block,
    Calculation,
    Heading,
    Letter,
    Lines,
    Maths,
    Quotient,
    Table,
    Token,
    Typeset,
    Words,
)
from gearnet.present.text import column_groups

_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{lmodern,textcomp,amsmath,graphicx}
\usepackage[margin=22mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\renewcommand{\arraystretch}{1.4}
\sloppy
% Shrinks an equation or a table that is wider than the page.
\newsavebox{\fitbox}
\newcommand{\fit}[2][\linewidth]{\sbox{\fitbox}{#2}%
  \ifdim\wd\fitbox>#1\resizebox{#1}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi}
\begin{document}"""

# What fits on an A4 page, in characters and in rows.
_TABLE_WIDTH = 110
_TABLE_ROWS = 30
_EQUATION_WIDTH = 75

_OPERATORS = {"−": "-", "·": r"\cdot ", "×": r"\times ", "≈": r"\approx ", "π": r"\pi "}
_SIGNS = {"→": r"\to", "≤": r"\le", "≥": r"\ge", "′": "{}'", "∞": r"\infty", "ο": "o"}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_SIGNS |= {
    sign: f"\\{name}"
    for sign, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)
}
_SIGNS |= {sign: f"{{}}_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_TEXT = {sign: rf"\ensuremath{{{code}}}" for sign, code in (_OPERATORS | _SIGNS).items()}
_TEXT |= {sign: f"\\{sign}" for sign in "&%$#_{}"}
_TEXT |= {sign: f"{{{sign}}}" for sign in "[]*"}
_TEXT |= {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
}
# The characters that the T1 fonts have: most of the Latin letters, and some punctuation.
_PRINTABLE = re.compile("(?![ĦħĸĿŀŉŦŧſ])[ -~¡-žȘ-ț–—‘’“”„…€]")


def escape(text: str) -> str:
    r"""Text that LaTeX prints as it stands. What pdflatex has no glyph for becomes a code point.

    >>> print(escape("50% of a_b & słońce 歯"))
    50\% of a\_b \& słońce {[U+6B6F]}
    """
    spelling = "".join(map(_escaped_sign, unicodedata.normalize("NFC", text)))
    return re.sub(r"([-,])(?=\1)", r"\1{}", spelling)  # doubled, these would form ligatures


def _escaped_sign(sign: str) -> str:
    if sign.isspace():
        return " "
    if sign in _TEXT:
        return _TEXT[sign]
    if _PRINTABLE.match(sign):
        return sign
    return f"{{[U+{ord(sign):04X}]}}"


def render(blocks: Iterable[Block]) -> str:
    """Blocks as a complete document."""
    parts = [_PREAMBLE]
    for block in blocks:
        if isinstance(block, Heading):
            command = "sub" * min(block.level - 1, 2) + "section"
            parts.append(rf"\{command}*{{{_inline(block.text)}}}")
        elif isinstance(block, Lines):
            lines = [_inline(line, r"\displaystyle ") for line in block.lines if line]
            parts.append("\\\\\n".join(lines))
        elif isinstance(block, Calculation):
            parts.append(_equation(block))
        elif block.rows:
            parts.extend(_table(block))
    return "\n\n".join([*filter(None, parts), "\\end{document}\n"])


def _inline(text: str, style: str = "") -> str:
    if isinstance(text, Typeset):
        # The rule has no width. It keeps tall fractions in a table's rows apart.
        return rf"$\displaystyle {text.latex}$\rule[-3.5ex]{{0pt}}{{8ex}}"
    if not isinstance(text, Maths):
        return escape(text)
    pieces = []
    for is_words, run in groupby(text.tokens, key=lambda token: isinstance(token, Words)):
        if is_words:
            pieces.append(escape(Maths(*run)))
        else:
            pieces.append(f"${style}{_maths(run)}$")
    return "".join(pieces)


def _maths(tokens: Iterable[Token]) -> str:
    return "".join(map(_token, tokens))


def _token(token: Token) -> str:
    if isinstance(token, Letter):
        below = rf"_{{\text{{{escape(token.subscript)}}}}}" if token.subscript else ""
        return token.letter + below
    if isinstance(token, Quotient):
        return rf"\frac{{{_maths(token.top.tokens)}}}{{{_maths(token.bottom.tokens)}}}"
    if isinstance(token, Words):
        return rf"\text{{{escape(token.text)}}}"
    powers = re.sub(r"e\+?(-?\d+)", r"×10^{\1}", token)
    return powers.translate(str.maketrans(_OPERATORS | {"(": r"\left(", ")": r"\right)"}))


def _equation(equation: Calculation) -> str:
    body = " \\\\\n".join(map(_equation_line, equation.lines))
    if equation.number is not None:
        body += rf" \tag{{{equation.number}}}"
    return f"{_inline(equation.lead)}\n\\begin{{gather*}}\n{body}\n\\end{{gather*}}".lstrip()


def _equation_line(line: str) -> str:
    if isinstance(line, Typeset):
        code = line.latex
    elif isinstance(line, Maths):
        code = _maths(line.tokens)
    else:
        code = _token(Words(line))
    if len(line) > _EQUATION_WIDTH:
        return rf"\fit[0.9\linewidth]{{$\displaystyle {code}$}}"
    return code


def _table(table: Table) -> Iterator[str]:
    """A table in pieces that each fit on a page."""
    widths = [max(map(len, column)) for column in zip(table.headers, *table.rows, strict=True)]
    for group in column_groups(widths, _TABLE_WIDTH):
        align = "".join("r" if table.align[column] == ">" else "l" for column in group)
        opening = rf"\fit{{\begin{{tabular}}{{{align}}}\hline"
        head = _row(table.headers, group) + r" \hline"
        for start in range(0, len(table.rows), _TABLE_ROWS):
            body = [_row(row, group) for row in table.rows[start : start + _TABLE_ROWS]]
            yield "\n".join([opening, head, *body, r"\hline\end{tabular}}"])


def _row(cells: Sequence[str], columns: Iterable[int]) -> str:
    return " & ".join(_inline(cells[column]) for column in columns) + r" \\"
