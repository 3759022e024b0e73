"""What every table of a train file has in common: how its keys are read."""

from collections.abc import Mapping
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, model_validator

from gearnet.errors import BadKeyError, suggestion
from gearnet.quantities import values
from gearnet.quantities.keywords import bare

Table = dict[str, Any]


class Entry(BaseModel):
    """A table of the file. Keys may be in any letter case, and an unknown one is an error.

    A table is read in four steps:

    1. `longhand` turns a short form, such as a bare pair of names, into a table.
    2. Each key gets its usual spelling, and keys with an empty value are dropped.
    3. `settled` replaces alternative keys, such as `diametral_pitch`, by the main ones.
    4. pydantic reads each value with the reader of its type, from `fields`.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    ignored_keys: ClassVar[tuple[str, ...]] = ()
    """Keys that other programs use, in their `bare` spelling."""

    @model_validator(mode="before")
    @classmethod
    def prepared(cls, given: Any) -> object:
        """What is given, after steps 1 to 3."""
        if type(given) is not dict:
            given = cls.longhand(given)
        # Most tables are written as they should be, and can skip step 2.
        if type(given) is dict and None not in given.values():
            if given.keys() <= cls.__pydantic_fields__.keys():
                return cls.settled(given)
        if isinstance(given, cls):
            return given
        return cls.settled(cls._with_usual_keys(given))

    @classmethod
    def _with_usual_keys(cls, given: object) -> Table:
        if given is None:
            return {}
        if not isinstance(given, Mapping):
            keys = ", ".join(cls._example_keys())
            raise ValueError(f"{values.shown(given)} stands where a table belongs ({keys}, ...)")
        table: Table = {}
        for typed, value in given.items():
            if bare(str(typed)) in cls.ignored_keys:
                continue
            key = cls._usual_key(str(typed))
            if key in table:
                raise BadKeyError(f'the key "{key}" is given twice; keep one', str(typed))
            table[key] = value
        return {key: value for key, value in table.items() if value is not None}

    @classmethod
    def _example_keys(cls) -> list[str]:
        """A few keys to show in a message, starting with those that must be given."""
        known = cls.__pydantic_fields__
        return sorted(known, key=lambda key: not known[key].is_required())[:3]

    @classmethod
    def _usual_key(cls, typed: str) -> str:
        if typed in cls.__pydantic_fields__:
            return typed
        keys = {bare(key): key for key in cls.__pydantic_fields__}
        if bare(typed) in keys:
            return keys[bare(typed)]
        fix = suggestion(typed, keys.values())
        if typed.isdigit():  # YAML reads {shift: 0,25} as the keys "shift" and "25"
            fix = "Put a number with a decimal comma in quotes."
        raise BadKeyError(f'unknown key "{typed}". {fix}', typed)

    @classmethod
    def longhand(cls, given: object) -> object:
        """The table that a short form stands for."""
        return given

    @classmethod
    def settled(cls, table: Table) -> Table:
        """The table with main keys in place of alternative ones. The one given is not changed."""
        return table

    def __eq__(self, other: object) -> bool:
        # Unlike pydantic's, this ignores whether a value was given or is the default.
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))
