"""The text of a changed train, as near as can be to the text that it was read from.

`revision` finds the changed document, and `editing` puts it into the text. The new text is always
read back. Should it not give the train, the same is tried with the sets written out, and at last
the whole train is written afresh, under its comments.
"""

import json
import re
from contextlib import suppress
from typing import Any, NamedTuple

from gearnet.errors import InputError, named
from gearnet.files.assemble import assemble
from gearnet.files.document import document_of
from gearnet.files.draft import Draft
from gearnet.files.editing import comments_in, edited
from gearnet.files.format import validate
from gearnet.files.places import places
from gearnet.files.revision import revised
from gearnet.files.syntax import parse, render
from gearnet.model.description import Description, Original

_PASSES = 3  # an edit under a YAML anchor changes its aliases too, and a second pass undoes that
_NUMBER_OR_TRUTH = r"(?=.{1,15}$)-?(0|[1-9][0-9]*)(\.[0-9]+)?|true|false"  # exact as a float


class Rewritten(NamedTuple):
    text: str
    remark: str = ""
    """What could not be kept, if anything."""


def rewritten(train: Description, syntax: str) -> Rewritten:
    """The text to save for a train. In another syntax than its own, it loses its comments."""
    in_full = document_of(train)
    if train._original is None:
        return Rewritten(render(in_full, syntax))
    text = _text_in(train._original, syntax)
    wanted = assemble(validate(in_full))  # the train as a file can say it
    for keep_sets in (True, False):
        with suppress(InputError):
            return _changed(text, syntax, wanted, keep_sets)
    comments = comments_in(text, places(text, syntax), 0, len(text))
    return Rewritten(
        "\n".join([*comments, render(in_full, syntax)]),
        "The text could not be edited, so it was written afresh with its comments at the top.",
    )


def _changed(text: str, syntax: str, wanted: Description, keep_sets: bool) -> Rewritten:
    """A text that loads equal to `wanted`."""
    document, _ = parse(text, syntax)
    if _gives(document, wanted):
        return Rewritten(text)
    new_document, written_out = revised(document, wanted, keep_sets)
    remark = ""
    if written_out:
        sets = named("set", written_out)
        remark = f"The parts of {sets} had to be written out to hold the change."
    for _ in range(_PASSES):
        text = edited(text, syntax, document, new_document)
        document, _ = parse(text, syntax)
        if _gives(document, wanted):
            return Rewritten(text, remark)
    raise InputError("the edited text does not give the same train")


def _gives(document: object, wanted: Description) -> bool:
    try:
        return assemble(validate(document)) == wanted
    except InputError:
        return False


def _text_in(original: Original, syntax: str) -> str:
    """The original text with plain line ends, or what it says in another syntax."""
    text = original.text.lstrip("\ufeff").replace("\r\n", "\n")
    if syntax == original.syntax:
        return text
    draft = Draft(parse(text, original.syntax)[0])
    for place in places(text, original.syntax):
        word = text[place.start : place.end]
        if re.fullmatch(_NUMBER_OR_TRUTH, word) and draft.get(place.keys) == word:
            draft.put(place.keys, json.loads(word))  # the parsers leave these as text
    for section in ("links", "motors", "cases", "sets"):
        parts = draft.get((section,))
        if isinstance(parts, dict):  # in YAML, `sun:` alone is an empty table
            parts |= {name: {} for name, part in parts.items() if part is None}
    return render(_without_empty_values(draft.document), syntax)


def _without_empty_values(value: Any) -> Any:
    if isinstance(value, list):
        return [_without_empty_values(item) for item in value]
    if isinstance(value, dict):
        return {key: _without_empty_values(item) for key, item in value.items() if item is not None}
    return value
