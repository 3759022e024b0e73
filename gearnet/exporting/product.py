"""What the writer of a format is given, and what it returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gearnet.exporting.result import ExportedPart
from gearnet.machine.parts.settings import Settings
from gearnet.model.case import Case
from gearnet.train.train import Train


@dataclass(frozen=True)
class ExportRequest:
    """What is to be exported."""

    train: Train
    case: Case
    settings: Settings
    stem: str
    """The name of the chosen file, without its suffix."""


@dataclass(frozen=True)
class Product:
    """The content of the files, before any is written."""

    files: Mapping[str, bytes]
    """Each file by its stem. They all go in the chosen folder, with the chosen suffix."""
    parts: Sequence[ExportedPart]
    notes: Sequence[str]
    left_out: Mapping[str, str] = field(default_factory=dict)
