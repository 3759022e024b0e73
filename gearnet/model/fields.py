"""The types of the format's values. Each pairs a reader with the JSON Schema of what it reads.

A number may always be written as text, such as "7/3" or "2 mm". A schema's limits therefore bind
only plain numbers, and the reader judges the text.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import GetCoreSchemaHandler, WithJsonSchema
from pydantic_core import core_schema

from gearnet import limits
from gearnet.errors import BadKeyError
from gearnet.exact import decimal_text
from gearnet.model.kinds import KINDS
from gearnet.quantities import ranges, values
from gearnet.quantities.keywords import bare, keyword

TOOTH_FORMS = ("involute", "unknown")
HANDS = ("left", "right")
SIDES = ("left", "right", "side")

Schema = dict[str, Any]


class ReadBy:
    """Marks a type whose values one function reads, with no help from pydantic.

    This is pydantic's `PlainValidator`, less the work that it does when it is first used.
    `written_as` is a type whose JSON Schema describes what the function reads.
    """

    def __init__(self, reader: Callable[[object], object], written_as: object = None) -> None:
        self._reader = reader
        self._written_as = written_as

    def __get_pydantic_core_schema__(
        self, source: object = None, handler: GetCoreSchemaHandler | None = None
    ) -> core_schema.CoreSchema:
        written = None
        if handler and self._written_as:
            written = handler.generate_schema(self._written_as)
        return core_schema.no_info_plain_validator_function(
            self._reader, json_schema_input_schema=written
        )


# Readers


def section(given: object) -> dict[str, object]:
    """A table from names to things."""
    if not isinstance(given, Mapping):
        raise ValueError(f"{values.shown(given)} stands where a table of names belongs")
    return unique(given.items())


def unique(items: Iterable[tuple[object, object]]) -> dict[str, object]:
    """Named things, with no name used twice."""
    table: dict[str, object] = {}
    for typed, thing in items:
        try:
            name = values.name(typed)
        except ValueError as error:
            raise BadKeyError(str(error), str(typed)) from None
        if name in table:
            raise BadKeyError(f'the name "{name}" is given twice; rename or remove one', str(typed))
        table[name] = thing
    return table


def names(given: object) -> tuple[str, ...]:
    """A list of names, or a single one."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        return (values.name(given),)
    return tuple(map(values.name, given))


def _pair(given: object) -> tuple[str, ...]:
    if type(given) is list and len(given) == 2:  # the usual form, which needs no more tests
        return values.name(given[0]), values.name(given[1])
    if not isinstance(given, Mapping):
        both = names(given)
        if len(both) == 2:
            return both
    raise ValueError('this takes a list of exactly two names, such as ["a", "b"]')


def _rows_of_names(given: object) -> tuple[tuple[str, ...], ...]:
    """One list of names, or a list of such lists."""
    if isinstance(given, list | tuple) and all(isinstance(row, list | tuple) for row in given):
        return tuple(names(row) for row in given)
    return (names(given),)


def _sides(given: object) -> dict[str, str]:
    sides = {}
    for link, side in section(given).items():
        try:
            sides[link] = keyword(side, SIDES, f"side for {link}")
        except ValueError as error:
            raise BadKeyError(str(error), link) from None
    return sides


def _ratio_range(given: object) -> tuple[Fraction, Fraction]:
    ends = given
    if isinstance(given, str):
        ends = given.split(":")
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise ValueError(f'{values.shown(given)} is not a range; write one such as "0.4:2.5"')
    low, high = sorted(map(values.number, ends))
    return low, high


def _tooth_range(given: object) -> str:
    counts = ranges.whole_range(given, limits.TEETH)
    if counts.step > 1:
        return f"{counts[0]}:{counts[-1]}:{counts.step}"
    return f"{counts[0]}:{counts[-1]}"


def _angles(given: object) -> tuple[Fraction, ...]:
    if not isinstance(given, list | tuple):
        raise ValueError(f"{values.shown(given)} is not a list; write one such as [0, 118, 242]")
    return tuple(values.bounded(angle, -360, 360, "angle") for angle in given)


def _sign(given: object) -> int:
    if given in ("+", "-", "−"):
        given = f"{given}1"
    sign = values.number(given)
    if abs(sign) != 1:
        raise ValueError(f"{decimal_text(sign)} is not a sign; give 1 or -1")
    return int(sign)


def _is_typical(given: object) -> bool:
    return isinstance(given, str) and bare(given) == "typical"


def _efficiency(given: object, examples: str, allow_zero: bool = False) -> Fraction:
    efficiency = values.number(given, "percentage")
    if 0 < efficiency <= 1 or (allow_zero and efficiency == 0):
        return efficiency
    span = "[0, 1]" if allow_zero else "(0, 1]"
    raise ValueError(
        f"an efficiency of {decimal_text(efficiency)} is outside {span}; write one such as "
        + examples
    )


def _mesh_efficiency(given: object, allow_zero: bool = False) -> Fraction | str:
    if _is_typical(given):
        return "typical"
    return _efficiency(given, '0.98, "98%" or "typical"', allow_zero)


def _plain_efficiency(given: object) -> Fraction:
    examples = '0.9 or "90%"'
    if _is_typical(given):
        raise ValueError(f"only a mesh has a typical efficiency; write a number such as {examples}")
    return _efficiency(given, examples)


def _between(low: float, high: float, quantity: str = "number") -> ReadBy:
    return ReadBy(lambda given: values.bounded(given, low, high, quantity))


# Schemas


def number_schema(kind: str = "number", **keywords: object) -> Schema:
    """A number of some `kind`, or text with a digit in it."""
    return {"type": [kind, "string"], "pattern": "[0-9]", **keywords}


def _number(kind: str = "number", **keywords: object) -> WithJsonSchema:
    return WithJsonSchema(number_schema(kind, **keywords))


def _mesh_efficiency_schema(**least: int) -> WithJsonSchema:
    number = number_schema("number", maximum=1, examples=[0.98, "98%"], **least)
    return WithJsonSchema({"anyOf": [number, {"enum": ["typical"]}]})


def _table_schema(value: Schema) -> WithJsonSchema:
    return WithJsonSchema({"type": "object", "additionalProperties": value})


NAME_SCHEMA: Schema = {"type": ["string", "number"]}
PAIR_SCHEMA: Schema = {"type": "array", "items": NAME_SCHEMA, "minItems": 2, "maxItems": 2}
_NAMES_SCHEMA: Schema = {"type": ["array", "string", "number"], "items": NAME_SCHEMA}
_TRUTH_SCHEMA: Schema = {
    "anyOf": [
        {"type": "boolean"},
        {"enum": [0, 1]},
        {"enum": [*values.TRUE_WORDS, *values.FALSE_WORDS]},
    ]
}
_SIGN_SCHEMA: Schema = {
    "anyOf": [{"enum": [1, -1]}, {"type": "string", "pattern": r"^\s*[-+−–]?(1([.,]0*)?)?\s*$"}]
}


# Names and words

Text = Annotated[str, ReadBy(values.text), WithJsonSchema(NAME_SCHEMA)]
Name = Annotated[str, ReadBy(values.name), WithJsonSchema(NAME_SCHEMA)]
Names = Annotated[tuple[str, ...], ReadBy(names), WithJsonSchema(_NAMES_SCHEMA)]
Pair = Annotated[tuple[str, str], ReadBy(_pair), WithJsonSchema(PAIR_SCHEMA)]
RowsOfNames = Annotated[
    tuple[tuple[str, ...], ...],
    ReadBy(_rows_of_names),
    WithJsonSchema({**_NAMES_SCHEMA, "items": _NAMES_SCHEMA}),
]
Truth = Annotated[bool, ReadBy(values.truth), WithJsonSchema(_TRUTH_SCHEMA)]
KindName = Annotated[
    str,
    ReadBy(lambda given: keyword(given, KINDS, "kind of mesh")),
    WithJsonSchema({"enum": list(KINDS)}),
]
FormName = Annotated[
    str,
    ReadBy(lambda given: keyword(given, TOOTH_FORMS, "tooth form")),
    WithJsonSchema({"enum": list(TOOTH_FORMS)}),
]
Hand = Annotated[
    str,
    ReadBy(lambda given: keyword(given, HANDS, "hand")),
    WithJsonSchema({"enum": list(HANDS)}),
]
Sides = Annotated[Mapping[str, str], ReadBy(_sides), _table_schema({"enum": list(SIDES)})]

# Whole numbers

Teeth = Annotated[
    int,
    ReadBy(values.teeth),
    WithJsonSchema(number_schema("integer") | {"not": {"const": 0}}),
]
Count = Annotated[
    int,
    ReadBy(lambda given: values.whole(given, 1, limits.PLANETS)),
    _number("integer", minimum=1, maximum=limits.PLANETS),
]
ToothRange = Annotated[str, ReadBy(_tooth_range), _number("integer", examples=["18:30"])]
Sign = Annotated[int, ReadBy(_sign), WithJsonSchema(_SIGN_SCHEMA)]

# Sizes. Their limits lie far beyond any real gear, and only keep the arithmetic finite.

Module = Annotated[Fraction, ReadBy(values.module), _number(exclusiveMinimum=0)]
Length = Annotated[Fraction, _between(0.001, 1e7, "length"), _number(exclusiveMinimum=0)]
Lead = Annotated[Fraction, ReadBy(values.lead), _number(exclusiveMinimum=0, examples=["16 TPI"])]
Backlash = Annotated[Fraction, _between(0, 1000, "length"), _number(minimum=0)]
PressureAngle = Annotated[Fraction, _between(1, 60, "angle"), _number(minimum=1, maximum=60)]
HelixAngle = Annotated[
    Fraction, _between(-89.9, 89.9, "angle"), _number(minimum=-89.9, maximum=89.9)
]
Shift = Annotated[Fraction, _between(-1000, 1000), _number()]
Angles = Annotated[
    tuple[Fraction, ...],
    ReadBy(_angles),
    WithJsonSchema({"type": "array", "items": number_schema(minimum=-360, maximum=360)}),
]
Mass = Annotated[Fraction, _between(0, 1e9, "mass"), _number(minimum=0)]
Inertia = Annotated[
    Fraction, _between(0, 1e12, "inertia"), _number(minimum=0, examples=["120 g·cm²"])
]

# Efficiencies, ratios and loads

Efficiency = Annotated[
    Fraction | Literal["typical"],
    ReadBy(_mesh_efficiency),
    _mesh_efficiency_schema(exclusiveMinimum=0),
]
BackEfficiency = Annotated[
    Fraction | Literal["typical"],
    ReadBy(lambda given: _mesh_efficiency(given, allow_zero=True)),
    _mesh_efficiency_schema(minimum=0),
]
PlainEfficiency = Annotated[
    Fraction,
    ReadBy(_plain_efficiency),
    _number(exclusiveMinimum=0, maximum=1, examples=[0.9, "90%"]),
]
RatioRange = Annotated[
    tuple[Fraction, Fraction],
    ReadBy(_ratio_range),
    WithJsonSchema(
        {**PAIR_SCHEMA, "type": ["string", "array"], "pattern": ":", "examples": ["0.4:2.5"]}
    ),
]
Power = Annotated[Fraction, ReadBy(lambda given: values.number(given, "power")), _number()]
# The unit of an amount depends on whether its link slides, so it is read once the links are known.
Amounts = Annotated[
    dict[str, object], ReadBy(section), _table_schema({"type": ["number", "string"]})
]
