"""A worked solution as JSON. The docstrings of the keys become the descriptions in its schema."""

from collections.abc import Iterable, Iterator

from typing_extensions import TypedDict

from gearnet.exact import fraction_text, to_float
from gearnet.present.explanation.steps import Section
from gearnet.present.page import Block, Calculation, Lines, Table
from gearnet.studies.explain.worked import Explanation


class SpeedData(TypedDict):
    """One link."""

    speed: float | None
    """Absolute speed in rpm (mm/s if it slides); for a tilted link, its spin in its parent."""
    speed_exact: str | None
    """The speed as a fraction; null if it is undetermined or depends on π."""


class StepData(TypedDict):
    """A statement, a calculation or a table, in plain text."""

    text: str
    """What is stated or done; empty for a table."""
    equations: list[str]
    """The lines of the calculation."""
    number: int | None
    """The number by which later steps cite the last of those lines."""
    table: list[list[str]] | None
    """The rows of a table, headers first."""


class SectionData(TypedDict):
    """One part of the working."""

    title: str
    """Its heading."""
    steps: list[StepData]
    """Its steps in order."""


class ExplanationData(TypedDict):
    """The result of `gearnet explain`. A null is undetermined, or beyond the range of a float."""

    method: str
    """`willis` or `table`."""
    case: str | None
    """The named case that was run."""
    input: str | None
    """The driving link."""
    output: str | None
    """The driven link."""
    dof: int
    """Degrees of freedom, with every clutch open and nothing held."""
    ratio: float | None
    """Input speed over output speed."""
    ratio_exact: str | None
    """The ratio as a fraction."""
    links: dict[str, SpeedData]
    """The links by name."""
    sections: list[SectionData]
    """The working."""
    conclusion: str
    """Its last line: the ratio, or else the speeds."""


def data_from(
    explanation: Explanation, sections: Iterable[Section], conclusion: str
) -> ExplanationData:
    case = explanation.case
    return {
        "method": explanation.method,
        "case": case.name,
        "input": case.input,
        "output": case.output,
        "dof": explanation.train.dof,
        "ratio": to_float(explanation.ratio),
        "ratio_exact": fraction_text(explanation.ratio),
        "links": {
            link: {"speed": to_float(speed), "speed_exact": fraction_text(speed)}
            for link, speed in explanation.speeds.items()
        },
        "sections": [{"title": title, "steps": list(_steps(blocks))} for title, blocks in sections],
        "conclusion": str(conclusion),
    }


def _steps(blocks: Iterable[Block]) -> Iterator[StepData]:
    for block in blocks:
        if isinstance(block, Calculation):
            lines = list(map(str, block.lines))
            yield {"text": block.lead, "equations": lines, "number": block.number, "table": None}
        elif isinstance(block, Lines):
            yield {"text": " ".join(block.lines), "equations": [], "number": None, "table": None}
        elif isinstance(block, Table):
            rows = [list(map(str, row)) for row in (block.headers, *block.rows)]
            yield {"text": "", "equations": [], "number": None, "table": rows}
