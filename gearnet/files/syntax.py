"""TOML, JSON and YAML text to plain documents and back.

Decimals stay text here, so that one reader turns them all into exact numbers.
"""

import json
import math
import re
import tomllib
from collections.abc import Callable
from typing import Any

from gearnet import limits
from gearnet.errors import InputError, listed
from gearnet.files.tidying import tidied, unfenced

SUFFIXES = {".toml": "toml", ".json": "json", ".yaml": "yaml", ".yml": "yaml"}
TOO_DEEP = f"tables and lists are nested deeper than the limit of {limits.FILE_NESTING}"

_FIRST_ENTRY = r"^[ \t]*+(?!//)([^#\s].*)"  # the first line that is neither blank nor a comment
_TOML_TABLE_OR_KEY = r"""\[|("[^"]*"|'[^']*'|[^:="'])*="""
_JSON_OBJECT = r'\s*\{\s*["}/]'
_NUMBER_THAT_NEEDS_QUOTES = r"[=:]\s*-?[\d.]+(,\d|\s*[%/:°]|\s*[A-Za-z])"
_QUOTED_LENGTH = 200  # how many characters of a line a message repeats
_HOW_TO_START = "`gearnet example 2kh` prints one to start from"


def parse(text: str, syntax: str | None = None) -> tuple[dict[str, Any], str]:
    """The document in `text`, and its syntax. The first entry shows it if `syntax` does not fit."""
    text = unfenced(text)
    first_entry = re.search(_FIRST_ENTRY, text, re.MULTILINE)
    if not first_entry:
        raise InputError(f"the file is empty; {_HOW_TO_START}")
    readers: dict[str, Callable[[str], object]] = {"toml": _toml, "json": _json, "yaml": _yaml}
    if syntax not in (None, *readers):
        raise InputError(f'unknown syntax "{syntax}"; choose {listed(readers, "or")}')

    candidates = [_recognise(first_entry[1], text[first_entry.start() :])]
    if syntax is not None and syntax not in candidates:
        candidates.insert(0, syntax)
    faults = []
    for candidate in candidates:
        try:
            document = readers[candidate](tidied(text, candidate))
        except RecursionError:
            raise InputError(TOO_DEEP) from None
        except ValueError as error:
            faults.append(_explained(candidate, str(error), text))
        else:
            if isinstance(document, dict):
                return document, candidate
            faults.append(InputError(f"this is not a train; {_HOW_TO_START}"))
    raise faults[0]


def recognised(text: str) -> str:
    """The syntax that a text's first entry shows. A text with no entry counts as TOML."""
    text = unfenced(text)
    first_entry = re.search(_FIRST_ENTRY, text, re.MULTILINE)
    if not first_entry:
        return "toml"
    return _recognise(first_entry[1], text[first_entry.start() :])


def _recognise(first_line: str, from_there_on: str) -> str:
    if first_line.startswith("/*"):
        return "json"
    if first_line.startswith("{"):
        return "json" if re.match(_JSON_OBJECT, from_there_on) else "yaml"
    if re.match(_TOML_TABLE_OR_KEY, first_line[:500]):  # a key is shorter than this
        return "toml"
    return "yaml"


def _explained(syntax: str, cause: str, text: str) -> InputError:
    """A parser's own message, with the line at fault and the likeliest fix."""
    if "integer string conversion" in cause:
        return InputError(f"a number may have at most {limits.NUMBER_LENGTH} characters")
    number, line = _line_at_fault(cause, text)
    if syntax == "toml" and re.search("overwrite|twice|Duplicate", cause):
        fix = "A key is given twice; rename or remove one."
    elif re.search("[“”‘’„]", line):
        fix = "Use straight quotes."
    elif re.search(_NUMBER_THAT_NEEDS_QUOTES, line):
        fix = 'Put a value with a unit, a fraction or a decimal comma in quotes: "7/3".'
    elif syntax == "toml":
        fix = "Check the brackets and commas, and put text and unusual names in quotes."
    else:
        fix = "Check the brackets, commas, quotes and indentation there."
    message = f"not valid {syntax.upper()}: {cause.rstrip('.')}"
    if line:
        message += f": {line}"
    return InputError(f"{message}. {fix}", line=number)


def _line_at_fault(cause: str, text: str) -> tuple[int, str]:
    """The number and the text of the line. tomllib gives the number only in its message."""
    last = text.rstrip().count("\n") + 1
    place = re.search(r"line (\d+)", cause)
    if not place:
        return last, ""  # the parser ran out of text
    lines = text.split("\n")
    number = min(int(place[1]), len(lines))
    return min(number, last), lines[number - 1].strip()[:_QUOTED_LENGTH]


def _toml(text: str) -> object:
    # tomllib takes quadratic time and memory over the parts of a dotted key.
    part = r"""(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')"""
    dotted = rf"(?m)(?:^|[\[{{,])[ \t]*+(?:{part}[ \t]*+\.[ \t]*+){{{limits.FILE_NESTING}}}"
    if re.search(dotted, text):
        raise InputError(TOO_DEEP)
    return tomllib.loads(text, parse_float=str)


def _json(text: str) -> object:
    def table(pairs: list[tuple[str, object]]) -> dict[str, object]:
        found: dict[str, object] = {}
        for key, value in pairs:
            if key in found:
                message = f'the key "{key}" is given twice; rename or remove one'
                raise InputError(message, line=_line_of_repeat(key, text))
            found[key] = value
        return found

    return json.loads(text, parse_float=str, parse_constant=str, object_pairs_hook=table)


def _line_of_repeat(key: str, text: str) -> int | None:
    from gearnet.files.places import line_at, places

    seen = set()
    for place in places(text, "json"):
        if place.keys in seen and place.keys[-1] == key:
            return line_at(place.key_start, text)
        seen.add(place.keys)
    return None


def _yaml(text: str) -> object:
    from gearnet.files.plain_yaml import read

    return read(text)


def render(document: dict[str, Any], syntax: str) -> str:
    """A document as text that `parse` reads back the same."""
    if syntax == "json":
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    if syntax == "yaml":
        import yaml

        return yaml.safe_dump(
            document, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
        )
    if syntax != "toml":
        raise InputError(f'unknown syntax "{syntax}"; choose toml, json or yaml')
    # One line to a part, as people write trains; TOML libraries give each part a whole table.
    lines = [entry(key, value) for key, value in document.items() if not isinstance(value, dict)]
    for key, table in document.items():
        if isinstance(table, dict):
            lines += ["", f"[{key}]", *(entry(*item) for item in table.items())]
    return "\n".join(lines) + "\n"


def entry(key: str, value: object, syntax: str = "toml") -> str:
    """A key with its value, on one line."""
    if syntax != "toml":
        return f"{inline(key, syntax)}: {inline(value, syntax)}"
    if not re.fullmatch("[A-Za-z0-9_-]+", key):
        key = inline(key)  # any other key needs quotes
    return f"{key} = {inline(value)}"


def inline(value: object, syntax: str = "toml") -> str:
    """A value on one line."""
    if syntax == "yaml":
        import yaml

        # In a list, a text gets the quotes that it would need between any brackets.
        in_list = yaml.safe_dump(
            [value], sort_keys=False, allow_unicode=True, default_flow_style=True, width=math.inf
        )
        return in_list.strip()[1:-1]
    if syntax == "toml" and isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if syntax == "toml" and isinstance(value, dict) and value:
        return f"{{ {', '.join(entry(*item) for item in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)  # TOML spells the rest as JSON does
