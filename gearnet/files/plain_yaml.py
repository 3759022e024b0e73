"""YAML read as plain data: every scalar stays text, so `on`, `no` and `010` are what they seem."""

from collections.abc import Iterator

import yaml

from gearnet import limits
from gearnet.errors import InputError

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read(text: str) -> object:
    """The one document in `text`. A syntax error is a ValueError that gives the line."""
    try:
        events = yaml.parse(text, _Loader)
        builder = _Builder(events)
        documents = []
        for event in events:
            if isinstance(event, yaml.DocumentStartEvent):
                documents.append(builder.value(next(events), depth=0))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise ValueError(f"{error.problem} (at line {line})") from None
    except yaml.YAMLError as error:
        raise ValueError(str(error).splitlines()[0]) from None
    documents = [document for document in documents if document is not None]
    if len(documents) != 1:
        raise InputError(f"the file holds {len(documents)} YAML documents; give exactly one")
    return documents[0]


class _Builder:
    """Builds values from parser events, counting what aliases would expand to."""

    def __init__(self, events: Iterator[yaml.Event]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[object, int]] = {}
        """The value of each anchor, and how many values it holds."""
        self.size = 0
        """How many values the document holds so far."""

    def value(self, event: yaml.Event, depth: int) -> object:
        if depth > limits.FILE_NESTING:
            raise RecursionError
        before = self.size
        anchor = getattr(event, "anchor", None) or ""
        found: object
        if isinstance(event, yaml.AliasEvent):
            if anchor not in self.anchors:
                raise _fault(event, f"*{anchor} has no finished &{anchor} before it; add one")
            found, size = self.anchors[anchor]
            self.size += size
        elif isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in ("", "~", "null")
            found = None if empty else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            found = [self.value(item, depth + 1) for item in self._items()]
        else:
            found = self._table(depth)
        self.size += 1
        if self.size > limits.FILE_VALUES:
            raise _fault(event, f"aliases expand past the limit of {limits.FILE_VALUES:,} values")
        if anchor:
            self.anchors[anchor] = found, self.size - before
        return found

    def _items(self) -> Iterator[yaml.Event]:
        """The first event of each item, up to the end of the list or table."""
        for event in self.events:
            if isinstance(event, yaml.CollectionEndEvent):
                return
            yield event

    def _table(self, depth: int) -> dict[str, object]:
        table: dict[str, object] = {}
        merged: dict[str, object] = {}
        for event in self._items():
            key = self.value(event, depth + 1) or getattr(event, "value", None)
            value = self.value(next(self.events), depth + 1)
            if not isinstance(key, str):
                raise _fault(event, "a key must be a name, not a list or table")
            if key in table:
                raise _fault(event, f'the key "{key}" is given twice; rename or remove one')
            if key == "<<" and not getattr(event, "style", None):
                tables = value if isinstance(value, list) else [value]
                for other in tables:
                    if not isinstance(other, dict):
                        raise _fault(event, "<< merges only tables")
                    merged = other | merged
            else:
                table[key] = value
        return merged | table


def _fault(event: yaml.Event, cause: str) -> InputError:
    line = event.start_mark.line + 1 if event.start_mark else 1
    return InputError(f"line {line}: {cause}", line=line)
