"""A train's ratios as a page and as JSON."""

from collections.abc import Iterator

from typing_extensions import TypedDict

from gearnet.exact import fraction_text, to_float
from gearnet.present.drive import (
    DriveData,
    braking_cell,
    drive_data,
    geared_neutral_cell,
    range_notes,
    ratio_cell,
)
from gearnet.present.page import Block, Heading, figure, notes, table
from gearnet.present.solution import short_fraction
from gearnet.studies.ratios import Choice, Direction, Ratios
from gearnet.train.train import Train


class ChoiceData(TypedDict):
    """One way to run the train."""

    input: str
    """The driving link."""
    output: str
    """The driven link."""
    hold: list[str]
    """Links whose holding is just enough to fix the ratio."""
    ratio: float | None
    """Input speed over output speed; null if a variator gives it a range."""
    ratio_exact: str | None
    """The ratio as a fraction."""
    engage: list[str]
    """The parts that are engaged."""
    direction: Direction
    """The way that the input must turn. Only freewheels can make this matter."""
    drive: DriveData
    """Its range of ratios, its travel, and the part that the freewheels play."""


class RatiosData(TypedDict):
    """The result of `gearnet ratios`."""

    ratios: list[ChoiceData]
    """Every choice of input, output, held links and engaged meshes."""


def data(ratios: Ratios) -> RatiosData:
    return {"ratios": [_choice_data(choice) for choice in ratios.ratios]}


def _choice_data(choice: Choice) -> ChoiceData:
    return {
        "input": choice.input,
        "output": choice.output,
        "hold": list(choice.hold),
        "ratio": to_float(choice.ratio),
        "ratio_exact": fraction_text(choice.ratio),
        "engage": list(choice.engage),
        "direction": choice.direction,
        "drive": drive_data(choice.drive),
    }


def page(ratios: Ratios) -> Iterator[Block]:
    train = ratios.train
    yield Heading(train.title)
    columns = ["<input", "<output", "<held", "<engaged", ">ratio", ">exactly", ">travel mm/turn"]
    columns += ["<geared neutral", "<input turns", "<locked", "<drives back"]
    yield table(columns, [_row(train, choice) for choice in ratios.ratios])

    remarks = range_notes(choice.drive for choice in ratios.ratios)
    if any(train.turns(choice.input) != train.turns(choice.output) for choice in ratios.ratios):
        remarks.append("In a ratio, a turning link's speed is in rpm and a sliding one's in mm/s.")
    if any(choice.drive.locked for choice in ratios.ratios):
        remarks.append(
            "A ratio with a locked freewheel holds while the input drives. The last column says "
            "whether the output can also drive the input."
        )
    yield from notes(remarks)


def _row(train: Train, choice: Choice) -> list[str]:
    drive = choice.drive
    return [
        choice.input,
        choice.output,
        ", ".join(choice.hold),
        ", ".join(choice.engage),
        ratio_cell(drive, digits=6),
        short_fraction(choice.ratio),
        figure(drive.travel_per_turn),
        geared_neutral_cell(drive),
        choice.direction if train.freewheels else "",
        ", ".join(drive.locked),
        braking_cell(drive) if train.freewheels else "",
    ]
