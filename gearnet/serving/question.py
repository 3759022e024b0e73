"""What the page asks a worker."""

from typing import Literal

from pydantic import BaseModel


class Arrangement(BaseModel):
    """What drives, what is driven, and what is held and engaged."""

    input: str | None = None
    output: str | None = None
    hold: list[str] = []
    engage: list[str] = []


class PageChoices(BaseModel):
    """What the user has chosen on the page, on top of the text. Amounts are as they were typed."""

    case: str | None = None
    arrangement: Arrangement | None = None
    """It replaces that of the case."""
    speeds: dict[str, str] = {}
    torques: dict[str, str] = {}
    ratios: dict[str, str] = {}
    basis: str | None = None
    """A digest of the case as the text gave it when these choices were made."""


class FoundDesign(BaseModel):
    """One design of a search, which the page keeps until it is used."""

    text: str = ""
    """The whole train."""
    keys: list[str] = []
    """What the search has chosen, such as `teeth` and `shift`."""


class Question(BaseModel):
    job: Literal["show", "verdict", "fix", "search", "use", "download", "library", "thumbnail"]
    id: str = ""
    """The name by which it can be cancelled."""
    text: str = ""
    name: str = "train.toml"
    """The name of the text in a command."""
    encoding: str | None = None
    """The `--encoding` that a command needs to read the file."""
    setting: PageChoices = PageChoices()
    panel: str = "train"
    choice: str | None = None
    """Which form of the panel, which fix, which example, or which kind of file."""
    form: dict[str, str] = {}
    """What is typed in the form of a search or an export."""
    teeth: dict[str, str] = {}
    """The range of each gear in a search."""
    design: FoundDesign = FoundDesign()
    """The design to put into the text."""
