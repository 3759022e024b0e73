"""Results as text, Markdown, LaTeX and JSON.

Each kind of result has a module here, named by its `presenter`, with two functions: `page` lays
it out as blocks, and `data` gives its JSON, whose return type is also its schema.
"""

from importlib import import_module
from typing import Any

from gearnet.present import text
from gearnet.present.page import Block
from gearnet.result import Result


def page_of(result: Result) -> list[Block]:
    """A result laid out for any text format."""
    return list(import_module(f"{__name__}.{result.presenter}").page(result))


def data_of(result: Result) -> dict[str, Any]:
    """A result as plain data for JSON."""
    return dict(import_module(f"{__name__}.{result.presenter}").data(result))


def text_of(result: Result, width: int = 100) -> str:
    """A result as plain text."""
    return text.render(page_of(result), width)


def markdown_of(result: Result) -> str:
    """A result as a Markdown document."""
    from gearnet.present import markdown

    return markdown.render(page_of(result))


def latex_of(result: Result) -> str:
    """A result as a LaTeX document."""
    from gearnet.present import latex

    return latex.render(page_of(result))
