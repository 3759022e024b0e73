"""The parts of a train. Their attributes are the keys of the file format."""

from fractions import Fraction

from pydantic import ConfigDict, Field

from gearnet.errors import BadKeyError
from gearnet.exact import decimal_text
from gearnet.frozen import FrozenDict
from gearnet.model import fields
from gearnet.model.entry import Entry, Table
from gearnet.quantities import values

FRAME = "frame"

_SIZE_KEYS = ("pitch", "lead", "module", "diametral_pitch")
_SHORT_FORMS = (list, tuple, str)  # text is no pair, but the reader of pairs says so best
_PAIR_OR_TABLE = ConfigDict(json_schema_extra={**fields.PAIR_SCHEMA, "type": ["object", "array"]})


class Link(Entry):
    """A rigid body that turns in a bearing on one other link."""

    on: fields.Name = Field(FRAME, description="The link that holds this link's bearing.")
    count: fields.Count = Field(1, description="How many identical copies there are (planets).")
    tilted: fields.Truth = Field(
        False,
        description="Its axis is not parallel to its parent's, so its speed is its spin in the "
        "parent. Inferred where the meshes show it.",
    )
    slides: fields.Truth = Field(False, description="It slides, like a rack, and does not turn.")
    coaxial: fields.Name | None = Field(
        None,
        description="A link on the same axis, where no mesh or clutch shows it: the two ends of "
        "a reverted train, or the shaft that a sleeve turns round.",
    )
    angles: fields.Angles | None = Field(
        None, description="Where the copies of a planet stand, in degrees; evenly unless given."
    )
    clocked: fields.Truth = Field(
        False,
        description="Each copy of this stepped planet has its own angle between its steps.",
    )
    inertia: fields.Inertia | None = Field(
        None, description="The moment of inertia of one copy about its own axis, in kg·m²."
    )
    mass: fields.Mass | None = Field(
        None, description="The mass of one copy in kg. It counts if the link orbits or slides."
    )


class ToothForm(Entry):
    """The size and shape of teeth."""

    module: fields.Module | None = Field(None, description="Normal module in mm.")
    diametral_pitch: fields.Length | None = Field(
        None, description="Teeth per inch of diameter, in place of module."
    )
    pressure_angle: fields.PressureAngle = Field(
        Fraction(20), description="Normal pressure angle in degrees; 20 unless given."
    )
    face_width: fields.Length | None = Field(None, description="The width of the teeth in mm.")
    tooth_form: fields.FormName = Field(
        "involute", description='"unknown" for bought, toy or clock gears that are known to run.'
    )

    @classmethod
    def settled(cls, table: Table) -> Table:
        if "diametral_pitch" not in table:
            return table
        if "module" in table:
            raise BadKeyError("both module and diametral_pitch are given; keep one", "module")
        table = dict(table)
        try:
            teeth_per_inch, unit = values.split_unit(table.pop("diametral_pitch"))
            table["module"] = values.module(f"{teeth_per_inch} {unit or 'DP'}")
        except ValueError as error:
            raise BadKeyError(str(error), "diametral_pitch") from None
        return table


class Gear(ToothForm):
    """A toothed wheel, worm, pulley or rack, fixed to a link."""

    link: fields.Name = Field(description='The link it is fixed to, which may be "frame".')
    teeth: fields.Teeth | None = Field(
        None,
        description="Tooth count, or a worm's starts; none for a rack. Negative means internal.",
    )
    internal: fields.Truth = Field(False, description="Its teeth point inwards: a ring gear.")
    pitch: fields.Length | None = Field(
        None, description="Circular pitch in mm, in place of module: for toothed belts and chains."
    )
    lead: fields.Lead | None = Field(
        None, description='For a screw: its travel in mm for one turn, or threads per inch ("TPI").'
    )
    helix_angle: fields.HelixAngle = Field(
        Fraction(0), description="Helix angle in degrees. A gear that gives none takes its mate's."
    )
    hand: fields.Hand | None = Field(
        None, description="The hand of the helix or spiral. Those of its mates follow from it."
    )
    shift: fields.Shift | None = Field(
        None, description="Profile shift coefficient, with the sign of ISO 21771."
    )
    tip_diameter: fields.Length | None = Field(
        None, description="Tip diameter in mm, where it is not the standard one."
    )
    bore: fields.Length | None = Field(
        None, description="The diameter of the hole for its shaft, in mm."
    )
    search: fields.ToothRange | None = Field(
        None, description='The tooth counts that `design` tries if given no range, as "LO:HI".'
    )
    assumed: fields.Truth = Field(
        False, description="The tooth count is a guess, and results say so."
    )

    @classmethod
    def settled(cls, table: Table) -> Table:
        teeth = table.get("teeth", 1)
        if type(teeth) is not int or teeth < 0:
            table = _with_positive_teeth(table)
        if "pitch" in table or "lead" in table:
            _require_one_size(table)
        if "diametral_pitch" in table:
            return super().settled(table)
        return table

    @property
    def signed_teeth(self) -> int:
        """The tooth count of ISO 21771: negative for an internal gear, and 0 for a rack."""
        if self.teeth is None:
            return 0
        return -self.teeth if self.internal else self.teeth


def _with_positive_teeth(gear: Table) -> Table:
    """A gear's table with `internal` in place of a negative tooth count."""
    try:
        teeth = values.teeth(gear["teeth"])
    except ValueError:
        return gear  # the reader of `teeth` reports the fault later, with its place
    if teeth > 0:
        return gear
    if not values.truth(gear.get("internal", True)):
        raise BadKeyError("negative teeth mean internal, but internal is false", "internal")
    return gear | {"teeth": -teeth, "internal": True}


def _require_one_size(gear: Table) -> None:
    sizes = [f"{key} = {values.shown(gear[key])}" for key in _SIZE_KEYS if key in gear]
    if len(sizes) > 1:
        raise ValueError(f"both {sizes[0]} and {sizes[1]} are given; keep only one of them")


class Mesh(Entry):
    """Two gears in mesh. A list of the two names is short for a table with only `gears`."""

    model_config = _PAIR_OR_TABLE

    gears: fields.Pair = Field(description="The two gears.")
    kind: fields.KindName = Field("spur", description="The kind of mesh.")
    sign: fields.Sign | None = Field(
        None,
        description="1 if, with the carrier stopped, both links turn the positive way together; "
        "else -1. Derived for parallel axes.",
    )
    carrier: fields.Name | None = Field(
        None, description="The link in which both axes stand still. Derived unless ambiguous."
    )
    efficiency: fields.Efficiency = Field(
        Fraction(1), description='The fraction of rolling power passed on, or "typical".'
    )
    back_efficiency: fields.BackEfficiency | None = Field(
        None, description="The same with the second gear driving, if it differs; 0 if it cannot."
    )
    centre_distance: fields.Length | None = Field(
        None, description="Working centre distance in mm, which fixes the shift sum."
    )
    backlash: fields.Backlash | None = Field(
        None, description="The play between the teeth along the pitch circle, in mm."
    )
    selectable: fields.Truth = Field(
        False, description="It acts only in a case that engages it: a sliding gear or a tumbler."
    )

    @classmethod
    def longhand(cls, given: object) -> object:
        if isinstance(given, _SHORT_FORMS):
            return {"gears": given}
        return given


class Freewheel(Entry):
    """A one-way clutch or a pawl. A list of the two links is short for a table with only those."""

    model_config = _PAIR_OR_TABLE

    links: fields.Pair = Field(
        description="The driving and the driven link. The second may run ahead of the first in "
        "the positive direction, and never behind it."
    )
    selectable: fields.Truth = Field(False, description="It acts only in a case that engages it.")

    @classmethod
    def longhand(cls, given: object) -> object:
        if isinstance(given, _SHORT_FORMS):
            return {"links": given}
        return given


class Variator(Entry):
    """A belt, toroidal or hydrostatic drive, whose ratio can be set anywhere within a range."""

    links: fields.Pair = Field(
        description="Its two shafts. The ratio is the first one's speed over the second one's."
    )
    range: fields.RatioRange = Field(
        description='The least and greatest ratio, as "LO:HI". Both ends are allowed.'
    )
    efficiency: fields.PlainEfficiency = Field(
        Fraction(1), description="The fraction of its power that it passes on, in either direction."
    )

    def reaches(self, ratio: Fraction) -> bool:
        """Whether a ratio lies in its range."""
        low, high = self.range
        return low <= ratio <= high

    @property
    def range_text(self) -> str:
        low, high = self.range
        return f"{decimal_text(low)} to {decimal_text(high)}"


class Motor(Entry):
    """An electric machine whose rotor is a link, and which can both drive and generate."""

    efficiency: fields.PlainEfficiency = Field(
        Fraction(1), description="The fraction of its power that it converts, in either direction."
    )


class Layout(Entry):
    """Hints that make the schematic match the real machine. They change no figure."""

    order: fields.RowsOfNames = Field(
        (), description="Gears or sets from left to right; or several such lists, one to an axis."
    )
    sides: fields.Sides = Field(
        FrozenDict(),
        description='Where the shaft of a port leaves: "left", "right", or "side" for a gear or '
        "chain that takes it out sideways.",
    )
