"""The kinds of mesh. A new kind is one new entry in `KINDS`.

A kind says how its gears stand and move against each other, which the mechanism and the symbols of
the drawings need. Their sizes and forces are the business of its family, in `gearnet.gears`.
"""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Kind:
    """What a kind of mesh is like."""

    family: str
    """Which classes give its geometry."""
    typical: Fraction
    """The efficiency that `"typical"` stands for; docs/theory.md gives the ranges behind it."""
    slanted: bool = False
    """The teeth always have a helix or spiral angle."""
    helices: int = 1
    """How many helices share the face width. Two are of opposite hands."""
    wrapped: bool = False
    """A belt or chain joins the wheels: they turn the same way and may stand at any distance."""
    chained: bool = False
    """What joins the wheels is a chain."""
    eccentric: bool = False
    """The carrier is a cam inside a ring, and `typical` is quoted for the whole drive."""
    flexible: bool = False
    """The cam bends the inner gear, so both gears may turn about one axis."""
    angled: bool = False
    """The two motions are not about parallel axes, so the mesh has no natural sign."""
    conical: bool = False
    """The teeth lie on cones."""
    skew: bool = False
    """The two axes pass each other without meeting."""
    worm: bool = False
    """One gear is a thread, which drives its mate more easily than its mate drives it."""
    linear: bool = False
    """One gear slides in a straight line, and has no tooth count."""
    threaded: bool = False
    """A screw in a nut: the sliding is along the axis of the turning, and `lead` sets it."""

    @property
    def cylindrical(self) -> bool:
        """Whether these are spur or helical gears on parallel axes."""
        return self.family == "cylindrical"

    @property
    def rack(self) -> bool:
        """Whether a pinion rolls on a rack, or a pulley on a straight run of belt."""
        return self.family == "rack"

    @property
    def shares_helix(self) -> bool:
        """Whether both gears must have the same helix angle."""
        return self.family in ("cylindrical", "rack", "bevel")

    @property
    def plain(self) -> bool:
        """Whether these are spur gears, which are so usual that their kind goes unsaid."""
        return self.cylindrical and not self.slanted


KINDS = {
    "spur": Kind("cylindrical", Fraction("0.985")),
    "helical": Kind("cylindrical", Fraction("0.97"), slanted=True),
    "herringbone": Kind("cylindrical", Fraction("0.97"), slanted=True, helices=2),
    "harmonic": Kind("cycloidal", Fraction("0.775"), eccentric=True, flexible=True),
    "cycloidal": Kind("cycloidal", Fraction("0.85"), eccentric=True),
    "belt": Kind("pulley", Fraction("0.97"), wrapped=True),
    "chain": Kind("pulley", Fraction("0.97"), wrapped=True, chained=True),
    "bevel": Kind("bevel", Fraction("0.99"), angled=True, conical=True),
    "spiral-bevel": Kind("bevel", Fraction("0.99"), angled=True, conical=True, slanted=True),
    "hypoid": Kind("hypoid", Fraction("0.96"), angled=True, conical=True, slanted=True, skew=True),
    "spiroid": Kind("hypoid", Fraction("0.675"), angled=True, conical=True, skew=True, worm=True),
    "worm": Kind("worm", Fraction("0.675"), angled=True, skew=True, worm=True),
    "crossed-helical": Kind("crossed", Fraction("0.70"), angled=True, slanted=True, skew=True),
    "rack": Kind("rack", Fraction("0.985"), angled=True, linear=True),
    "screw": Kind("screw", Fraction("0.475"), angled=True, linear=True, threaded=True, worm=True),
}
