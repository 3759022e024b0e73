"""The notes that results carry."""

from typing import Literal, Self

Topic = Literal[
    "teeth", "geometry", "mechanism", "motion", "losses", "torques", "forces", "inertia", "backlash"
]


class Note(str):
    """A sentence for the reader. Its topic lets a result leave out notes on what it omits."""

    topic: Topic

    def __new__(cls, text: str, topic: Topic) -> Self:
        note = super().__new__(cls, text)
        note.topic = topic
        return note

    def __getnewargs__(self) -> tuple[str, Topic]:  # type: ignore[override]
        return str(self), self.topic
