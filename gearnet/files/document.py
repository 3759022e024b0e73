"""From a description back to the plain data of a file."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from gearnet.files.format import FORMAT
from gearnet.model.case import Case
from gearnet.model.description import Description
from gearnet.model.entry import Entry
from gearnet.model.parts import Freewheel, Gear, Mesh, Variator

PAIR_SECTIONS = ("couplings", "clutches")
SECTIONS = (
    *("links", "gears", "meshes"),
    *PAIR_SECTIONS,
    *("freewheels", "variators", "motors", "cases"),
)
_FIRST_KEYS = ("link", "links", "teeth", "internal")


def document_of(train: Description) -> dict[str, Any]:
    """The document that reads back to an equal train, with no key that says only the default."""
    by_module = {name: gear for name, gear in train.gears.items() if not gear.pitch}
    defaults = _commonest(by_module, "module")
    defaults |= _commonest(train.gears, "pressure_angle", "face_width", "tooth_form")
    defaults |= _commonest(train.meshes, "efficiency", "backlash")
    document: dict[str, object] = {
        "format": FORMAT,
        "name": train.name,
        "source": train.source,
        **defaults,
        "shorten_tips": train.shorten_tips,
        "input": train.input,
        "output": train.output,
        "default_case": train.default_case,
    }
    for section in SECTIONS:
        if section == "cases":
            document["layout"] = _table(train.layout, {})
        parts = getattr(train, section)
        document[section] = {name: part_entry(part, defaults) for name, part in parts.items()}
    return {key: plain(value) for key, value in document.items() if value or key in defaults}


def part_entry(part: object, defaults: Mapping[str, object]) -> object:
    """What a section says of one of its parts, in a file with these defaults at its top."""
    match part:
        case Gear():
            part = _gear(part, defaults)
        case Mesh():
            part = _pair(part, "gears", defaults)
        case Freewheel():
            part = _pair(part, "links", {})
        case Variator():
            part = _variator(part)
        case Entry():
            part = _table(part, {})
        case Case():
            part = {key: value for key, value in case_table(part).items() if value or value == 0}
    return plain(part)


def _commonest(parts: Mapping[str, Entry], *keys: str) -> dict[str, object]:
    """The commonest value of each key, where it can stand as the file's default."""
    if not parts:
        return {}
    fields = type(next(iter(parts.values()))).model_fields
    commonest = {}
    for key in keys:
        tally = Counter(getattr(part, key) for part in parts.values())
        value = tally.most_common(1)[0][0]
        if None not in tally and value != fields[key].default:
            commonest[key] = value
    return commonest


def _table(part: Entry, defaults: Mapping[str, object]) -> dict[str, object]:
    fields = type(part).model_fields
    table = {}
    for key in sorted(fields, key=lambda key: key not in _FIRST_KEYS):
        value = getattr(part, key)
        if value is not None and value != defaults.get(key, fields[key].default):
            table[key] = value
    return table


def _gear(gear: Gear, defaults: Mapping[str, object]) -> dict[str, object]:
    table = _table(gear, defaults)
    if gear.pitch:
        table.pop("module", None)  # it follows from the pitch
    if "helix_angle" in gear.model_fields_set:
        table["helix_angle"] = gear.helix_angle  # even 0, or the gear would take its mate's
    return table


def _pair(part: Entry, key: str, defaults: Mapping[str, object]) -> object:
    """A part as a table, or as its two names alone if it has no other key."""
    table = _table(part, defaults)
    return table[key] if len(table) == 1 else table


def _variator(variator: Variator) -> dict[str, object]:
    low, high = variator.range
    return _table(variator, {}) | {"range": f"{plain(low)}:{plain(high)}"}


def case_table(case: Case) -> dict[str, Any]:
    """Every key of a case, the empty ones included."""
    relations = {link: relation.text(exact=True) for link, relation in case.relations.items()}
    return {
        "input": case.input,
        "output": case.output,
        "hold": case.hold,
        "engage": case.engage,
        "speeds": {**case.speeds, **relations},
        "torques": case.torques,
        "powers": case.powers,
        "ratios": case.ratios,
        "battery": case.battery,
    }


def plain(value: object) -> object:
    """A value in the types that TOML, JSON and YAML share. Fractions stay exact."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if not isinstance(value, Fraction):
        return value
    if value.denominator == 1 and abs(value) < 2**53:
        return int(value)
    if Fraction(repr(float(value))) == value:
        return float(value)
    return str(value)
