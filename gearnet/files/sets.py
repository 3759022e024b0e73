"""The `sets` shorthand, expanded to ordinary links, gears and meshes.

A key of the set, such as `module` or `count`, holds for every part that it applies to. A table for
one gear, link or mesh holds for that part alone, and comes before the set's keys.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

from gearnet.errors import BadKeyError, InputError, Keys, listed
from gearnet.files.format import SetEntry, SetGear, TrainFile
from gearnet.model.entry import Entry, Table
from gearnet.model.kinds import KINDS
from gearnet.model.names import Names
from gearnet.model.parts import FRAME, Gear, Link, Mesh
from gearnet.model.validators import read_entry
from gearnet.quantities.keywords import keyword

E = TypeVar("E", bound=Entry)

Teeth = dict[str, list[int]]
"""The tooth counts under each of a set's keys."""

WrittenGears = dict[str, list[Table]]
"""Under each of a set's keys, what the set says of each gear."""

_KEYS = ("sun", "planet", "ring", "side")
TOOTH_FORM = frozenset({"module", "pressure_angle", "helix_angle", "face_width", "tooth_form"})


class _SetMember(NamedTuple):
    """One gear of a set."""

    name: str
    key: str
    """The key of the set that gives its teeth."""
    role: str
    """The role of its link."""
    position: int = 0
    """Which of the counts under that key is its own."""


@dataclass(frozen=True)
class _SetLayout:
    """One arrangement of a set's gears."""

    members: tuple[_SetMember, ...]
    meshes: tuple[str, ...]
    carrier: str = "carrier"
    three_shafts: bool = True

    @cached_property
    def counts(self) -> dict[str, int]:
        """How many tooth counts each key must give."""
        return {key: sum(member.key == key for member in self.members) for key in _KEYS}

    @cached_property
    def roles(self) -> tuple[str, ...]:
        """The roles of the links. The carrier comes before its planets."""
        first, *others = (member.role for member in self.members)
        return tuple(dict.fromkeys([first, self.carrier, *others]))

    @cached_property
    def planet_roles(self) -> set[str]:
        return {member.role for member in self.members if member.key == "planet"}

    @property
    def hides_single_planet(self) -> bool:
        """Whether only a `carrier` on its meshes would tell a single planet from a sleeve."""
        return not self.counts["side"] and not (self.counts["sun"] and self.counts["ring"])


_SUN = _SetMember("S", "sun", "sun")
_RING = _SetMember("R", "ring", "ring")
_PLANET = _SetMember("P", "planet", "planet")
_STEPS = _SetMember("Pa", "planet", "planet"), _SetMember("Pb", "planet", "planet", 1)
_SUN_A, _SUN_B = _SetMember("Sa", "sun", "sun_a"), _SetMember("Sb", "sun", "sun_b", 1)
_RING_A, _RING_B = _SetMember("Ra", "ring", "ring_a"), _SetMember("Rb", "ring", "ring_b", 1)
_MESHED_PLANETS = _SetMember("Pa", "planet", "inner"), _SetMember("Pb", "planet", "outer", 1)
_RAVIGNEAUX_SUNS = _SetMember("Sa", "sun", "small_sun"), _SetMember("Sb", "sun", "large_sun", 1)
_RAVIGNEAUX_PLANETS = _SetMember("Pa", "planet", "short"), _SetMember("Pb", "planet", "long", 1)
_SIDE_GEARS = _SetMember("L", "side", "left"), _SetMember("R", "side", "right", 1)

_SCHEMES = {
    "simple": [_SetLayout((_SUN, _PLANET, _RING), ("S-P", "P-R"))],
    "stepped": [
        _SetLayout((_SUN, *_STEPS, _RING), ("S-Pa", "Pb-R")),
        _SetLayout((_SUN_A, *_STEPS, _SUN_B), ("Sa-Pa", "Pb-Sb")),
        _SetLayout((_RING_A, *_STEPS, _RING_B), ("Ra-Pa", "Pb-Rb")),
    ],
    "meshed": [_SetLayout((_SUN, *_MESHED_PLANETS, _RING), ("S-Pa", "Pa-Pb", "Pb-R"))],
    "ravigneaux": [
        _SetLayout(
            (*_RAVIGNEAUX_SUNS, *_RAVIGNEAUX_PLANETS, _RING),
            ("Sa-Pa", "Sb-Pb", "Pa-Pb", "Pb-R"),
            three_shafts=False,
        )
    ],
    "wolfrom": [
        _SetLayout(
            (_SUN, *_STEPS, _RING_A, _RING_B), ("S-Pa", "Pa-Ra", "Pb-Rb"), three_shafts=False
        )
    ],
    "differential": [
        _SetLayout(
            (*_SIDE_GEARS, _SetMember("P", "planet", "spider")), ("L-P", "R-P"), carrier="cage"
        )
    ],
}


class Expansion(NamedTuple):
    """The sets of a file, and the file's own parts together with those of its sets."""

    sets: list["ExpandedSet"]
    links: dict[str, Link]
    gears: dict[str, Gear]
    meshes: dict[str, Mesh]

    def homes(self) -> dict[Keys, Keys]:
        """For each part that a set makes, such as ("gears", "S_1"), where the set has its keys."""
        homes: dict[Keys, Keys] = {}
        for each in self.sets:
            homes |= each.homes()
        return homes


def expand(file: TrainFile) -> Expansion:
    """Make the parts of each set."""
    sets = []
    links = dict(file.links)
    gears: dict[str, Gear] = {}
    meshes: dict[str, Mesh] = {}
    names = Names("link", links)
    for name, entry in file.sets.items():
        try:
            made = ExpandedSet(name, entry, links, names)
        except ValueError as error:
            within = error.keys if isinstance(error, BadKeyError) else ()
            raise InputError(f"sets.{name}: {error}", ("sets", name, *within)) from None
        sets.append(made)
        gears |= made.gears
        meshes |= made.meshes
        taken = [gear for gear in made.gears if gear in file.gears]
        taken += [mesh for mesh in made.meshes if mesh in file.meshes]
        if taken:
            raise InputError(
                f'sets.{name} makes "{taken[0]}", which the file also names; rename one',
                ("sets", name),
            )
    return Expansion(sets, links, gears | file.gears, meshes | file.meshes)


class ExpandedSet:
    """The parts of one set. Its new links are added to those of the file."""

    def __init__(self, name: str, entry: SetEntry, links: dict[str, Link], names: Names) -> None:
        self.name = name
        self.entry = entry
        written = _written_gears(entry)
        teeth = _teeth(entry.kind, written)
        self.scheme = _scheme(entry.kind, teeth)
        self.link_of_role: dict[str, str] = {}
        self.new_roles: list[str] = []
        """The roles whose links this set makes."""
        self._add_links(self._written_links(written), links, names)
        self._declare_axis(links)
        self.gears = self._gears(written, teeth)
        self.meshes = self._meshes()

    def homes(self) -> dict[Keys, Keys]:
        """For each of its parts, where the set has the keys of that part alone."""
        entry = ("sets", self.name)
        homes: dict[Keys, Keys] = {}
        for role in self.new_roles:
            homes["links", self.link_of_role[role]] = (*entry, "links", role)
        for gear, member in zip(self.gears, self.scheme.members, strict=True):
            homes["gears", gear] = (*entry, member.key, member.position)
        for mesh, pair in zip(self.meshes, self.scheme.meshes, strict=True):
            homes["meshes", mesh] = (*entry, "meshes", pair)
        return homes

    def _written_links(self, gears: WrittenGears) -> dict[str, Table]:
        """The keys that the set gives for the link of each role. `name` is one of them."""
        tables = {}
        for typed, link in self.entry.links.items():
            role = _keyword(typed, self.scheme.roles, "role here", "links")
            tables[role] = {"name": link} if isinstance(link, str) else _given(link)
        for member in self.scheme.members:
            if gears[member.key] and "link" in gears[member.key][member.position]:
                link = gears[member.key][member.position]["link"]
                if tables.setdefault(member.role, {}).setdefault("name", link) != link:
                    message = f"two links are named for the role {member.role}; keep one"
                    raise BadKeyError(message, member.key, member.position, "link")
        return tables

    def _add_links(self, written: dict[str, Table], links: dict[str, Link], names: Names) -> None:
        entry, scheme = self.entry, self.scheme
        for role in scheme.roles:
            own = written.get(role, {})
            wanted = own.get("name", f"{role}_{self.name}")
            known = names.matches(wanted) if own.pop("name", None) else []
            self.link_of_role[role] = known[0] if len(known) == 1 else wanted
            keys: Table = {"on": entry.on}
            if role in scheme.planet_roles:
                keys = {
                    "on": self.link_of_role[scheme.carrier],
                    "count": entry.count,
                    "angles": entry.angles,
                    "clocked": entry.clocked,
                }
            if not known and wanted not in links:
                links[wanted] = _part(Link, keys, own)
                names.add(wanted)
                self.new_roles.append(role)
            elif own:
                message = f'link "{wanted}" is made elsewhere; give its keys there'
                raise BadKeyError(message, "links", role)
            if role in scheme.planet_roles and wanted in links and links[wanted].on != keys["on"]:
                message = f'planet link "{wanted}" is not on the carrier; give it another name'
                raise BadKeyError(message, "links", role)

    def _declare_axis(self, links: dict[str, Link]) -> None:
        """With one star on the frame, nothing else says that the suns and rings share an axis."""
        if self.link_of_role[self.scheme.carrier] != FRAME or self.entry.count > 1:
            return
        roles = [role for role in self.scheme.roles if role not in self.scheme.planet_roles]
        central = dict.fromkeys(self.link_of_role[role] for role in roles)
        for first, second in pairwise(link for link in central if link in links):
            free, other = (second, first) if links[second].coaxial is None else (first, second)
            if links[free].coaxial is None and links[other].coaxial != free:
                links[free] = links[free].model_copy(update={"coaxial": other})

    def _gears(self, written: WrittenGears, teeth: Teeth) -> dict[str, Gear]:
        entry = self.entry
        tooth_form = {key: getattr(entry, key) for key in entry.model_fields_set & TOOTH_FORM}
        gears: dict[str, Gear] = {}
        for member in self.scheme.members:
            own = dict(written[member.key][member.position]) if written[member.key] else {}
            own.pop("link", None)
            keys = {
                "link": self.link_of_role[member.role],
                "teeth": teeth[member.key][member.position],
                "internal": member.key == "ring",
                "assumed": own.pop("teeth", None) is None,
            }
            if own.get("internal", keys["internal"]) != keys["internal"]:
                message = "the rings of a set are internal, and its other gears are not"
                raise BadKeyError(f"{message}; remove the sign or the key", member.key)
            if entry.hand and not gears:
                keys["hand"] = entry.hand
            gears[f"{member.name}_{self.name}"] = _part(Gear, tooth_form | keys, own)
        return gears

    def _meshes(self) -> dict[str, Mesh]:
        entry, scheme = self.entry, self.scheme
        written = {}
        for typed, mesh in entry.meshes.items():
            pair = _keyword(typed, scheme.meshes, "mesh here", "meshes")
            if pair in written:
                raise BadKeyError(f"the mesh {pair} is given twice; keep one", "meshes", typed)
            written[pair] = _given(mesh)
        meshes = {}
        for index, pair in enumerate(scheme.meshes):
            keys: Table = {"gears": [f"{gear}_{self.name}" for gear in pair.split("-")]}
            keys["kind"] = _mesh_kind(entry, scheme.counts)
            if scheme.counts["side"]:
                keys["sign"] = -1 if index else 1  # the side gears face each other
            elif entry.count == 1 and scheme.hides_single_planet:
                keys["carrier"] = self.link_of_role[scheme.carrier]
            keys |= _efficiency(entry, scheme, index)
            if entry.backlash is not None:
                keys["backlash"] = entry.backlash
            meshes[f"{pair}_{self.name}"] = _part(Mesh, keys, written.get(pair))
        return meshes


def _given(table: Entry) -> Table:
    """The keys that a table gives, with their values."""
    return {key: getattr(table, key) for key in table.model_fields_set}


def _part(kind: type[E], from_set: Table, own: Table | None) -> E:
    """A part with the keys that follow from its set, and its own keys on top of them."""
    part = read_entry(kind, from_set)
    return part.model_copy(update=own) if own else part


def _keyword(typed: str, choices: tuple[str, ...], what: str, key: str) -> str:
    """The choice that a name under one of the set's keys spells."""
    try:
        return keyword(typed, choices, what)
    except ValueError as error:
        raise BadKeyError(str(error), key, typed) from None


def _mesh_kind(entry: SetEntry, counts: dict[str, int]) -> str:
    has_side_gears = bool(counts["side"])
    if entry.mesh_kind is None:
        if has_side_gears:
            return "bevel"
        return "helical" if entry.helix_angle else "spur"
    kind = KINDS[entry.mesh_kind]
    if kind.linear or kind.angled != has_side_gears:
        axes = "at an angle" if has_side_gears else "parallel"
        raise BadKeyError(
            f"a {entry.kind} set cannot have {entry.mesh_kind} meshes, because its axes are "
            f"{axes}. Choose another mesh_kind, or write out the links, gears and meshes.",
            "mesh_kind",
        )
    return entry.mesh_kind


def _efficiency(entry: SetEntry, scheme: _SetLayout, index: int) -> dict[str, object]:
    """The `efficiency` key of one mesh, if the set gives one."""
    if "efficiency" in entry.model_fields_set:
        if entry.basic_efficiency:
            message = "both efficiency and basic_efficiency are given; keep one"
            raise BadKeyError(message, "basic_efficiency")
        return {"efficiency": entry.efficiency}
    if not entry.basic_efficiency:
        return {}
    if not scheme.three_shafts or entry.basic_efficiency == "typical":
        message = "basic_efficiency takes a number and a three-shaft set; use efficiency"
        raise BadKeyError(message, "basic_efficiency")
    # The meshes lie in series, so the first can take the whole loss.
    return {"efficiency": Fraction(1) if index else entry.basic_efficiency}


def _written_gears(entry: SetEntry) -> WrittenGears:
    written: WrittenGears = {}
    for key in _KEYS:
        tables = written[key] = []
        for gear in getattr(entry, key):
            if isinstance(gear, SetGear):
                tables.append(_given(gear))
            elif gear < 0 and key != "ring":
                message = "only a ring can have negative teeth; remove the minus sign"
                raise BadKeyError(message, key)
            else:
                tables.append({"teeth": abs(gear)})
        if len(tables) == 1 and stands_for_two(entry.kind, key):
            tables *= 2
    return written


def stands_for_two(kind: str, key: str) -> bool:
    """Whether one count or table under a key is short for two equal ones."""
    return key == "side" or (kind == "wolfrom" and key == "planet")


def _teeth(kind: str, written: WrittenGears) -> Teeth:
    """The tooth counts under each key. Those that are left out are guessed, where they may be."""
    teeth = {key: [gear.get("teeth", 0) for gear in written[key]] for key in _KEYS}
    likely = _likely_teeth(kind, teeth)
    for key, counts in teeth.items():
        guesses = likely.get(key, [])
        if not counts:
            counts += guesses
        while 0 in counts:
            position = counts.index(0)
            if position >= len(guesses):
                raise BadKeyError(f"the {key} has no `teeth`; add them", key, position)
            counts[position] = guesses[position]
    return teeth


def _likely_teeth(kind: str, teeth: Teeth) -> Teeth:
    """Counts that fit, for the gears that a kind of set may leave out. 0 is a missing count."""
    if kind == "differential":
        return {"side": [16, 16], "planet": [10]}
    suns, rings = teeth["sun"], teeth["ring"]
    if _is_complete(teeth["planet"]) or kind == "stepped":
        return {}
    if not _is_complete(suns) or not _is_complete(rings):
        return {}
    room = rings[0] - suns[-1]
    if room < 2:
        raise BadKeyError("the ring leaves no room for a planet; it must outnumber the sun", "ring")
    spanning = room // 2  # one planet that reaches from the sun to the ring
    if kind == "simple":
        return {"planet": [spanning]}
    if kind == "meshed":
        each = max(1, 2 * room // 5)  # a little smaller, so that two fit side by side
        return {"planet": [each, each]}
    if kind == "ravigneaux":
        past_large_sun = (suns[-1] - suns[0]) // 2 + 2
        return {"planet": [max(spanning, past_large_sun), spanning]}
    return {}


def _is_complete(counts: list[int]) -> bool:
    return bool(counts) and 0 not in counts


def _scheme(kind: str, teeth: Teeth) -> _SetLayout:
    """The scheme of a kind that takes as many tooth counts as are given."""
    given = {key: len(counts) for key, counts in teeth.items()}
    forms = []
    for scheme in _SCHEMES[kind]:
        needed = scheme.counts
        if needed == given:
            return scheme
        keys = []
        for key, count in needed.items():
            if count == 1:
                keys.append(f"{key} = N")
            elif count == 2:
                keys.append(f"{key} = [N, N]")
        forms.append(listed(keys))
    raise ValueError(f"a {kind} set takes {'; or '.join(forms)}")
