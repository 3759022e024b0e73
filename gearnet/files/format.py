"""The train file as a whole. The loader and `schemas/train.schema.json` both come from here."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Annotated

from pydantic import BeforeValidator, Field, ValidationError, WithJsonSchema

from gearnet.errors import BadKeyError, InputError, Keys
from gearnet.model import fields
from gearnet.model.entry import Entry
from gearnet.model.kinds import KINDS
from gearnet.model.parts import (
    FRAME,
    Freewheel,
    Gear,
    Layout,
    Link,
    Mesh,
    Motor,
    ToothForm,
    Variator,
)
from gearnet.model.validators import read_entry
from gearnet.quantities import values
from gearnet.quantities.keywords import keyword

FORMAT = 1
SET_KINDS = ("simple", "stepped", "meshed", "ravigneaux", "wolfrom", "differential")
_Section = BeforeValidator(fields.section)


class CaseEntry(Entry):
    """One way to run the train."""

    input: fields.Name | None = Field(None, description="The driving link.")
    output: fields.Name | None = Field(None, description="The driven link.")
    hold: fields.Names = Field((), description="Links that stand still.")
    engage: fields.Names = Field(
        (), description="The clutches, brakes, selectable meshes and freewheels that are engaged."
    )
    speeds: fields.Amounts = Field(
        {}, description='Link speeds in rpm (mm/s if it slides), or relative ones: "1.1*left".'
    )
    torques: fields.Amounts = Field(
        {}, description="External torques in N·m (N if it slides), positive along positive speed."
    )
    powers: fields.Amounts = Field(
        {}, description="Powers in W, in place of torques; positive going in."
    )
    ratios: fields.Amounts = Field({}, description="The ratio that each variator is set to.")
    battery: fields.Power | None = Field(
        None, description="The power in W that the motors together draw; negative when charging."
    )


def _set_kind(given: object) -> str:
    if isinstance(given, str) and given.casefold() in KINDS:
        raise ValueError(f'"{given}" is a kind of mesh, not of set. Write mesh_kind = "{given}".')
    return keyword(given, SET_KINDS, "kind of set")


class SetGear(Gear):
    """What a set says of one of its gears. A number is short for a table with only `teeth`."""

    link: fields.Name | None = Field(  # type: ignore[assignment]
        None, description="The link that plays its role, as under the set's `links`."
    )


class SetLink(Link):
    """What a set says of one of its links. A name is short for a table with only `name`."""

    name: fields.Name | None = Field(None, description="The link that plays this role.")


class SetMesh(Mesh):
    """What a set says of one of its meshes."""

    gears: fields.Pair | None = Field(  # type: ignore[assignment]
        None, description="The two gears, if not those of its name in that order."
    )


def _set_gear(given: object) -> int | SetGear:
    if isinstance(given, Mapping):
        return read_entry(SetGear, given)
    return values.teeth(given)


def _set_link(given: object) -> str | SetLink:
    if isinstance(given, Mapping):
        return read_entry(SetLink, given)
    return values.name(given)


def _one_or_list(given: object) -> object:
    return given if isinstance(given, list | tuple) else [given]


# These read a table only where there is one, so that a plain set does not pay for their validators.
_SetLink = Annotated[str | SetLink, fields.ReadBy(_set_link, fields.Name | SetLink)]
_SetMesh = Annotated[SetMesh, fields.ReadBy(partial(read_entry, SetMesh), SetMesh)]
_COUNT_OR_TABLE = fields.Teeth | SetGear
_SetGears = Annotated[
    tuple[Annotated[int | SetGear, fields.ReadBy(_set_gear)], ...],
    BeforeValidator(
        _one_or_list, _COUNT_OR_TABLE | Annotated[list[_COUNT_OR_TABLE], Field(max_length=2)]
    ),
]
_SetKind = Annotated[str, fields.ReadBy(_set_kind), WithJsonSchema({"enum": list(SET_KINDS)})]


class SetEntry(ToothForm):
    """A whole planetary set or differential, which expands to links, gears and meshes."""

    kind: _SetKind = Field("simple", description="The arrangement of its gears.")
    sun: _SetGears = Field(
        (), description="Teeth of the sun, or of two suns. Any count may be a table of gear keys."
    )
    planet: _SetGears = Field((), description="Teeth of the planet, its two steps or two planets.")
    ring: _SetGears = Field((), description="Teeth of the ring, or of two rings.")
    side: _SetGears = Field((), description="Teeth of a differential's side gears.")
    count: fields.Count = Field(1, description="How many planets, or pairs of planets.")
    links: Annotated[dict[str, _SetLink], _Section] = Field(
        {},
        description="The link that plays each role, such as sun or carrier; made if new. A table "
        "of link keys may stand for the name.",
    )
    meshes: Annotated[dict[str, _SetMesh], _Section] = Field(
        {}, description="Keys for single meshes, each under the name of its gears, such as S-P."
    )
    on: fields.Name = Field(FRAME, description="The link that holds the set's new shafts.")
    angles: fields.Angles | None = Field(
        None, description="Where the planets stand, in degrees; evenly unless given."
    )
    clocked: fields.Truth = Field(
        False, description="Each stepped planet has its own angle between its steps."
    )
    mesh_kind: fields.KindName | None = Field(
        None, description='The kind of its meshes, such as "herringbone".'
    )
    helix_angle: fields.HelixAngle = Field(Fraction(0), description="Helix angle in degrees.")
    hand: fields.Hand | None = Field(
        None, description="The hand of its first sun, ring or side gear. The others follow."
    )
    backlash: fields.Backlash | None = Field(None, description="The backlash of each mesh in mm.")
    efficiency: fields.Efficiency = Field(Fraction(1), description="The efficiency of each mesh.")
    basic_efficiency: fields.Efficiency | None = Field(
        None, description="The efficiency from the first central gear to the second, carrier held."
    )


def _version(given: object) -> int:
    version = values.whole(given, 1, 10**6)
    if version > FORMAT:
        raise ValueError(f"this gearnet reads format {FORMAT}, not {version}; upgrade gearnet")
    return version


def _table_or_names(given: object) -> dict[str, object]:
    """A section whose parts need no keys, and which may therefore be a plain list of names."""
    if isinstance(given, list | tuple):
        return fields.unique((name, {}) for name in given)
    return fields.section(given)


_Version = Annotated[int, fields.ReadBy(_version), WithJsonSchema({"enum": [FORMAT, str(FORMAT)]})]
_TableOrNames = BeforeValidator(_table_or_names)
_OR_NAMES_SCHEMA: fields.Schema = {"type": ["object", "array"], "items": fields.NAME_SCHEMA}


class TrainFile(ToothForm):
    """A gear train for gearnet: links, gears fixed to them, and meshes between the gears."""

    ignored_keys = ("schema",)  # `$schema` tells an editor where the schema is

    format: _Version = Field(FORMAT, description="The version of the file format.")
    name: fields.Text = Field("", description="A title for the train.")
    source: fields.Text = Field("", description="Where its figures come from.")
    efficiency: fields.Efficiency = Field(
        Fraction(1), description='The efficiency of each mesh that gives none, or "typical".'
    )
    backlash: fields.Backlash | None = Field(
        None, description="The backlash in mm of each mesh that gives none."
    )
    shorten_tips: fields.Truth = Field(
        False, description="Shorten the tips of shifted gears, so as to keep the root clearance."
    )
    input: fields.Name | None = Field(None, description="The driving link, unless a case says.")
    output: fields.Name | None = Field(None, description="The driven link, unless a case says.")
    default_case: fields.Name | None = Field(
        None, description="The case to run when a call sets up none of its own."
    )
    sets: Annotated[dict[str, SetEntry], _Section] = Field(
        {}, description="Shorthand for whole planetary sets and differentials."
    )
    links: Annotated[dict[str, Link], _TableOrNames] = Field(
        {},
        description="The rigid bodies, other than the frame.",
        json_schema_extra=_OR_NAMES_SCHEMA,
    )
    gears: Annotated[dict[str, Gear], _Section] = Field({}, description="The gears.")
    meshes: Annotated[dict[str, Mesh], _Section] = Field({}, description="The pairs in mesh.")
    couplings: Annotated[dict[str, fields.Pair], _Section] = Field(
        {}, description="Pairs of links that always turn together."
    )
    clutches: Annotated[dict[str, fields.Pair], _Section] = Field(
        {}, description='Pairs of links that turn together when engaged; a brake has "frame".'
    )
    freewheels: Annotated[dict[str, Freewheel], _Section] = Field(
        {}, description="One-way clutches and pawls."
    )
    variators: Annotated[dict[str, Variator], _Section] = Field(
        {}, description="Drives whose ratio varies without steps."
    )
    motors: Annotated[dict[str, Motor], _TableOrNames] = Field(
        {},
        description="Electric machines, each under the name of its rotor's link.",
        json_schema_extra=_OR_NAMES_SCHEMA,
    )
    layout: Layout = Field(
        default_factory=Layout.model_construct,
        description="Hints for the schematic's order and ports.",
    )
    cases: Annotated[dict[str, CaseEntry], _Section] = Field(
        {}, description="Named ways to run the train, such as the gears of a gearbox."
    )


def validate(document: object) -> TrainFile:
    """Check a parsed document against the format, and report the first fault with its place."""
    try:
        if isinstance(document, Mapping) and "format" in document:
            # The version comes first, because a newer format would explain any unknown key.
            read_entry(TrainFile, {"format": document["format"]})
        return read_entry(TrainFile, document)
    except UnicodeError:
        raise InputError("a name or value holds half of a surrogate pair; retype it") from None
    except ValidationError as error:
        raise _first_fault(error) from None


def _first_fault(error: ValidationError) -> InputError:
    """An error such as `gears.P.teeth: "x" is not a number`."""
    fault = error.errors(include_input=False)[0]
    keys: Keys = fault["loc"]
    place = [key for key in keys if isinstance(key, str)]
    raised = fault.get("ctx", {}).get("error")
    if isinstance(raised, BadKeyError):
        keys += raised.keys
    if fault["type"] == "missing":
        cause = f'the key "{place.pop()}" is missing; add it'
    else:
        cause = fault["msg"].removeprefix("Value error, ")
    if not place:
        return InputError(cause, keys)
    return InputError(f"{'.'.join(place)}: {cause}", keys)
