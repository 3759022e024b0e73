"""The `sets` shorthand, expanded to ordinary links, gears and meshes."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from gearnet.errors import InputError, listed
from gearnet.files.format import SetEntry, TrainFile
from gearnet.model.kinds import KINDS
from gearnet.model.names import Names
from gearnet.model.parts import Gear, Link, Mesh
from gearnet.model.validators import read_entry
from gearnet.quantities.keywords import keyword

Teeth = dict[str, tuple[int, ...]]
"""The tooth counts under each of a set's keys."""

_KEYS = ("sun", "planet", "ring", "side")
_TOOTH_FORM = frozenset({"module", "pressure_angle", "helix_angle", "face_width", "tooth_form"})


class _SetGear(NamedTuple):
    """One gear of a set."""

    name: str
    key: str
    """The key of the set that gives its teeth."""
    role: str
    """The role of its link."""


@dataclass(frozen=True)
class _SetLayout:
    """One arrangement of a set's gears."""

    members: tuple[_SetGear, ...]
    meshes: tuple[str, ...]
    carrier: str = "carrier"
    three_shafts: bool = True

    def counts(self) -> dict[str, int]:
        """How many tooth counts each key must give."""
        return {key: sum(member.key == key for member in self.members) for key in _KEYS}


_SUN = _SetGear("S", "sun", "sun")
_RING = _SetGear("R", "ring", "ring")
_PLANET = _SetGear("P", "planet", "planet")
_STEPS = _SetGear("Pa", "planet", "planet"), _SetGear("Pb", "planet", "planet")
_SUN_A, _SUN_B = _SetGear("Sa", "sun", "sun_a"), _SetGear("Sb", "sun", "sun_b")
_RING_A, _RING_B = _SetGear("Ra", "ring", "ring_a"), _SetGear("Rb", "ring", "ring_b")
_MESHED_PLANETS = _SetGear("Pa", "planet", "inner"), _SetGear("Pb", "planet", "outer")
_RAVIGNEAUX_SUNS = _SetGear("Sa", "sun", "small_sun"), _SetGear("Sb", "sun", "large_sun")
_RAVIGNEAUX_PLANETS = _SetGear("Pa", "planet", "short"), _SetGear("Pb", "planet", "long")
_SIDE_GEARS = _SetGear("L", "side", "left"), _SetGear("R", "side", "right")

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
            (*_SIDE_GEARS, _SetGear("P", "planet", "spider")), ("L-P", "R-P"), carrier="cage"
        )
    ],
}


def expand(file: TrainFile) -> tuple[dict[str, Link], dict[str, Gear], dict[str, Mesh]]:
    """The file's own parts together with those of its sets."""
    links = dict(file.links)
    gears: dict[str, Gear] = {}
    meshes: dict[str, Mesh] = {}
    names = Names("link", links)
    for name, entry in file.sets.items():
        try:
            teeth, assumed = _teeth(entry)
            scheme = _scheme(entry.kind, teeth)
            link_of_role = _add_links(name, entry, scheme, links, names)
            new_gears = _gears(name, entry, scheme, link_of_role, teeth, assumed)
            new_meshes = _meshes(name, entry, scheme, link_of_role[scheme.carrier])
        except ValueError as error:
            raise InputError(f"sets.{name}: {error}") from None
        gears |= new_gears
        meshes |= new_meshes
        taken = [gear for gear in new_gears if gear in file.gears]
        taken += [mesh for mesh in new_meshes if mesh in file.meshes]
        if taken:
            raise InputError(
                f'sets.{name} makes "{taken[0]}", which the file also names; rename one'
            )
    return links, gears | file.gears, meshes | file.meshes


def first_gear(name: str, entry: SetEntry) -> str:
    """The gear that stands for a whole set in a layout hint."""
    teeth, _ = _teeth(entry)
    return f"{_scheme(entry.kind, teeth).members[0].name}_{name}"


def teeth_keys(name: str, entry: SetEntry) -> dict[str, list[str]]:
    """Under each of a set's keys of teeth, the gears whose counts it gives, in order."""
    teeth, _ = _teeth(entry)
    gears: dict[str, list[str]] = {}
    for member in _scheme(entry.kind, teeth).members:
        gears.setdefault(member.key, []).append(f"{member.name}_{name}")
    return gears


def _add_links(
    name: str, entry: SetEntry, scheme: _SetLayout, links: dict[str, Link], names: Names
) -> dict[str, str]:
    """Add the set's new links to `links`, and return the link that plays each role."""
    first, *others = (member.role for member in scheme.members)
    roles = tuple(dict.fromkeys([first, scheme.carrier, *others]))
    planet_roles = {member.role for member in scheme.members if member.key == "planet"}
    chosen = {keyword(role, roles, "role here"): link for role, link in entry.links.items()}
    link_of_role: dict[str, str] = {}
    for role in roles:
        wanted = chosen.get(role, f"{role}_{name}")
        known = names.matches(wanted) if role in chosen else []
        link_of_role[role] = known[0] if len(known) == 1 else wanted
        keys: dict[str, object] = {"on": entry.on}
        if role in planet_roles:
            keys = {
                "on": link_of_role[scheme.carrier],
                "count": entry.count,
                "angles": entry.angles,
                "clocked": entry.clocked,
            }
        if not known and wanted not in links:
            links[wanted] = read_entry(Link, keys)
            names.add(wanted)
        elif role in planet_roles and wanted in links and links[wanted].on != keys["on"]:
            raise ValueError(f'planet link "{wanted}" is not on the carrier; give it another name')
    return link_of_role


def _gears(
    name: str,
    entry: SetEntry,
    scheme: _SetLayout,
    link_of_role: dict[str, str],
    teeth: Teeth,
    assumed: set[str],
) -> dict[str, Gear]:
    tooth_form = {key: getattr(entry, key) for key in entry.model_fields_set & _TOOTH_FORM}
    counts = {key: iter(teeth[key]) for key in _KEYS}
    gears: dict[str, Gear] = {}
    for member in scheme.members:
        keys = {
            "link": link_of_role[member.role],
            "teeth": next(counts[member.key]),
            "internal": member.key == "ring",
            "assumed": member.key in assumed,
        }
        if entry.hand and not gears:
            keys["hand"] = entry.hand
        gears[f"{member.name}_{name}"] = read_entry(Gear, tooth_form | keys)
    return gears


def _meshes(name: str, entry: SetEntry, scheme: _SetLayout, carrier: str) -> dict[str, Mesh]:
    meshes = {}
    counts = scheme.counts()
    for index, pair in enumerate(scheme.meshes):
        keys: dict[str, Any] = {"gears": [f"{gear}_{name}" for gear in pair.split("-")]}
        keys["kind"] = _mesh_kind(entry, counts)
        if counts["side"]:
            keys["sign"] = -1 if index else 1  # the side gears face each other across the spider
        elif entry.count == 1 and not (counts["sun"] and counts["ring"]):
            keys["carrier"] = carrier  # nothing else would tell a single planet from a sleeve
        keys |= _efficiency(entry, scheme, index)
        if entry.backlash is not None:
            keys["backlash"] = entry.backlash
        meshes[f"{pair}_{name}"] = read_entry(Mesh, keys)
    return meshes


def _mesh_kind(entry: SetEntry, counts: dict[str, int]) -> str:
    has_side_gears = bool(counts["side"])
    if entry.mesh_kind is None:
        if has_side_gears:
            return "bevel"
        return "helical" if entry.helix_angle else "spur"
    kind = KINDS[entry.mesh_kind]
    if kind.linear or kind.angled != has_side_gears:
        axes = "at an angle" if has_side_gears else "parallel"
        raise ValueError(
            f"a {entry.kind} set cannot have {entry.mesh_kind} meshes, because its axes are "
            f"{axes}. Choose another mesh_kind, or write out the links, gears and meshes."
        )
    return entry.mesh_kind


def _efficiency(entry: SetEntry, scheme: _SetLayout, index: int) -> dict[str, object]:
    """The `efficiency` key of one mesh, if the set gives one."""
    if "efficiency" in entry.model_fields_set:
        if entry.basic_efficiency:
            raise ValueError("both efficiency and basic_efficiency are given; keep one")
        return {"efficiency": entry.efficiency}
    if not entry.basic_efficiency:
        return {}
    if not scheme.three_shafts or entry.basic_efficiency == "typical":
        raise ValueError("basic_efficiency takes a number and a three-shaft set; use efficiency")
    # The meshes lie in series, so the first can take the whole loss.
    return {"efficiency": Fraction(1) if index else entry.basic_efficiency}


def _teeth(entry: SetEntry) -> tuple[Teeth, set[str]]:
    """Tooth counts by key, and the keys that are assumed as they do not affect shaft speeds."""
    if any(count < 0 for count in (*entry.sun, *entry.planet, *entry.side)):
        raise ValueError("only a ring can have negative teeth; remove the minus sign")
    teeth: Teeth = {key: tuple(map(abs, getattr(entry, key))) for key in _KEYS}
    assumed = set()
    for key, counts in _likely_teeth(entry.kind, teeth).items():
        if not teeth[key]:
            teeth[key] = counts
            assumed.add(key)
    if len(teeth["side"]) == 1:
        teeth["side"] *= 2
    if entry.kind == "wolfrom" and len(teeth["planet"]) == 1:
        teeth["planet"] *= 2
    return teeth, assumed


def _likely_teeth(kind: str, teeth: Teeth) -> Teeth:
    """Counts that fit, for the gears that a kind of set may leave out."""
    if kind == "differential":
        return {"side": (16,), "planet": (10,)}
    suns, rings = teeth["sun"], teeth["ring"]
    if teeth["planet"] or not suns or not rings or kind == "stepped":
        return {}
    room = rings[0] - suns[-1]
    if room < 2:
        raise ValueError("the ring leaves no room for a planet; it must outnumber the sun")
    spanning = room // 2  # one planet that reaches from the sun to the ring
    if kind == "simple":
        return {"planet": (spanning,)}
    if kind == "meshed":
        each = max(1, 2 * room // 5)  # a little smaller, so that two fit side by side
        return {"planet": (each, each)}
    if kind == "ravigneaux":
        past_large_sun = (suns[-1] - suns[0]) // 2 + 2
        return {"planet": (max(spanning, past_large_sun), spanning)}
    return {}


def _scheme(kind: str, teeth: Teeth) -> _SetLayout:
    """The scheme of a kind that takes as many tooth counts as are given."""
    given = {key: len(counts) for key, counts in teeth.items()}
    forms = []
    for scheme in _SCHEMES[kind]:
        needed = scheme.counts()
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
