"""pydantic's validator for a table of the file, put together so that a command starts quickly.

`model_validate` reads a table in just the same way. But on its first call pydantic searches for
plugins and builds a validator that is ready for any type, which takes a tenth of the time of
`gearnet solve`. Our tables have only five forms of type, and `_schema_of_type` lists them.
"""

from collections.abc import Iterable
from functools import cache
from types import NoneType
from typing import Annotated, Any, TypeVar, get_args, get_origin

from pydantic import BeforeValidator
from pydantic_core import CoreSchema, SchemaValidator, core_schema

from gearnet.model.entry import Entry
from gearnet.model.fields import ReadBy

E = TypeVar("E", bound=Entry)


def read_entry(kind: type[E], given: object) -> E:
    """Read a table as an entry of some kind. A fault raises pydantic's `ValidationError`."""
    entry: E = _validator(kind).validate_python(given)
    return entry


@cache
def _validator(kind: type[Entry]) -> SchemaValidator:
    return SchemaValidator(_schema_of_entry(kind))


def _schema_of_entry(kind: type[Entry]) -> CoreSchema:
    keys = {}
    for key, field in kind.model_fields.items():
        schema = _schema_of_type(field.annotation, field.metadata)
        if field.default_factory is not None:
            schema = core_schema.with_default_schema(schema, default_factory=field.default_factory)
        elif not field.is_required():
            schema = core_schema.with_default_schema(schema, default=field.default)
        keys[key] = core_schema.model_field(schema)
    table = core_schema.model_fields_schema(keys, extra_behavior="forbid")
    prepare: Any = kind.prepared
    prepared_table = core_schema.no_info_before_validator_function(prepare, table)
    return core_schema.model_schema(kind, prepared_table)


def _schema_of_type(annotation: Any, marks: Iterable[object] = ()) -> CoreSchema:
    """The schema of a type, given the marks that `Annotated` has put on it."""
    for mark in marks:
        if isinstance(mark, ReadBy):  # a single value
            return mark.__get_pydantic_core_schema__()
        if isinstance(mark, BeforeValidator):
            before: Any = mark.func
            inner = _schema_of_type(annotation)
            return core_schema.no_info_before_validator_function(before, inner)

    arguments = get_args(annotation)
    if get_origin(annotation) is Annotated:
        return _schema_of_type(arguments[0], marks=arguments[1:])
    if NoneType in arguments:  # a value that may be left out: `X | None`
        return core_schema.nullable_schema(_schema_of_type(arguments[0]))
    if get_origin(annotation) is dict:  # a section, from names to things
        return core_schema.dict_schema(core_schema.str_schema(), _schema_of_type(arguments[1]))
    if get_origin(annotation) is tuple:  # a list of things
        return core_schema.tuple_schema([_schema_of_type(arguments[0])], variadic_item_index=0)
    return _schema_of_entry(annotation)  # a table
