"""The least change to a parsed train file that makes it describe another train.

A value can come from several places: the part's own table, its set, the top of the file, or a mate.
Only the loader knows them all, so this module changes the document and then asks the loader what
is still different.

1. Sets are joined to the links that their gears are now on. A set that cannot hold its parts any
   longer, because it has lost a gear, is dropped, and step 2 then writes its parts out.
2. Parts are added and removed.
3. A key that parts share, at the top or in a set, is changed if all who take it want the same.
4. Each other difference goes into the part's own table. If a part must lose a value that it takes
   from a shared key, that key is removed.
5. The document is loaded, and steps 3 and 4 are repeated until nothing differs. This gives the
   other parts a shared value that was removed, and fixes a guessed tooth count that has moved.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from gearnet.errors import InputError, Keys
from gearnet.files import sets
from gearnet.files.assemble import GEAR_DEFAULTS, MESH_DEFAULTS, assemble, file_defaults
from gearnet.files.document import PAIR_SECTIONS, SECTIONS, case_table, part_entry, plain
from gearnet.files.draft import Draft
from gearnet.files.format import validate
from gearnet.model.description import Description
from gearnet.model.entry import Table
from gearnet.model.kinds import KINDS
from gearnet.quantities import values
from gearnet.quantities.units import INCH

_TABLES = ("links", "gears", "meshes", "freewheels", "variators", "motors")
_AT_THE_TOP = ("name", "source", "shorten_tips", "input", "output", "default_case")
_FROM_MATES = ("module", "pitch", "helix_angle", "hand")
_IN_PLACE_OF = {"module": ["diametral_pitch"], "efficiency": ["basic_efficiency"]}
_ROUNDS = 5


class _SharedKey(NamedTuple):
    """A key at the top or in a set, and the parts that take it unless they give their own."""

    table: Keys
    section: str
    parts: Collection[str]
    key: str


def revised(
    document: object, wanted: Description, keep_sets: bool = True
) -> tuple[dict[str, Any], list[str]]:
    """The changed document, and the sets that had to be written out. It loads equal to `wanted`.

    Raises InputError if no such document is found.
    """
    revision = _Revision(document, wanted)
    written_out = revision.join_sets(keep_sets)
    revision.add_and_remove_parts()
    for number in range(_ROUNDS):
        revision.change_values(may_wait=number == 0)
        revision.loaded = assemble(validate(revision.draft.document))
        if revision.loaded == wanted:
            revision.shorten_sets(Draft(document))
            return revision.draft.document, written_out
    raise InputError("the changed text does not give the same train")


class _Revision:
    def __init__(self, document: object, wanted: Description) -> None:
        self.draft = Draft(document)
        self._wanted = wanted
        self._file = validate(document)
        self.loaded = assemble(self._file)
        """What the document said when it was last loaded."""
        self._sets = sets.expand(self._file).sets
        self._homes: dict[Keys, Keys] = {}

    def join_sets(self, keep_sets: bool) -> list[str]:
        """Step 1. It returns the sets whose parts are to be written out."""
        written_out = []
        for each in self._sets:
            entry = ("sets", each.name)
            link_of_role = _links_by_role(each, self._wanted) if keep_sets else None
            if link_of_role is None:
                self.draft.put(entry, None)
                if self._file.layout.order:  # it may name the set
                    self.draft.put(("layout", "order"), plain(self._wanted.layout.order))
                if each.gears.keys() & self._wanted.gears.keys():
                    written_out.append(each.name)
                continue
            self._list_gears(each)
            for role, link in link_of_role.items():
                if link != each.link_of_role[role]:
                    self._give_role(each, role, link)
        return written_out

    def _list_gears(self, each: sets.ExpandedSet) -> None:
        """Give each gear of a set an item in a list, so that it can take keys of its own."""
        for key, count in each.scheme.counts.items():
            written = self.draft.get(("sets", each.name, key)) or {}
            items = written if isinstance(written, list) else [written]
            if count:
                self.draft.put(("sets", each.name, key), plain((items * count)[:count]))

    def shorten_sets(self, first: Draft) -> None:
        """Undo `_list_gears`, wherever the first form of the file still serves."""
        for each in self._sets:
            for key in each.scheme.counts:
                keys = ("sets", each.name, key)
                items, written = self.draft.get(keys), first.get(keys)
                if not items:
                    continue
                is_one = len(items) == 1 or sets.stands_for_two(each.entry.kind, key)
                if not any(items) and not written:
                    self.draft.put(keys, written)
                elif is_one and items[0] == items[-1] and isinstance(written, list):
                    self.draft.put(keys, items[: len(written) or 1])
                elif is_one and items[0] == items[-1]:
                    self.draft.put(keys, items[0])

    def _give_role(self, each: sets.ExpandedSet, role: str, link: str) -> None:
        entry = ("sets", each.name)
        self.draft.put((*entry, "links", role), link)
        for member in each.scheme.members:
            gear = (*entry, member.key, member.position)
            if member.role == role and self.draft.get((*gear, "link")):
                self.draft.put((*gear, "link"), link)

    def add_and_remove_parts(self) -> None:
        """Step 2."""
        file = validate(self.draft.document)
        expansion = sets.expand(file)
        self._sets, self._homes = expansion.sets, expansion.homes()
        defaults = file_defaults(file, GEAR_DEFAULTS + MESH_DEFAULTS)
        for section in SECTIONS:
            before, wanted = getattr(self.loaded, section), getattr(self._wanted, section)
            present = getattr(expansion, section, before)
            for name in before.keys() & present.keys() - wanted.keys():
                self.draft.put((section, name), None)
            for name, part in wanted.items():
                if name not in present:
                    self.draft.add((section,), name, part_entry(part, defaults))

    def change_values(self, may_wait: bool) -> None:
        """Steps 3 and 4. A value that may follow from other changes can wait for the next round."""
        changes: dict[Keys, Table] = {}
        for section in _TABLES:
            for name, before, part in self._changed(section):
                changes[section, name] = _differences(vars(before), vars(part))
        for shared in self._shared_keys():
            self._change_shared(shared, changes)
        for part_keys, keys in changes.items():
            if keys:
                self._change_part(part_keys, keys, may_wait)
        for section in PAIR_SECTIONS:
            for name, _, pair in self._changed(section):
                self.draft.put((section, name), plain(pair))
        for name, before, case in self._changed("cases"):
            self._change_table(("cases", name), case_table(before), case_table(case))
        self._change_table(("layout",), vars(self.loaded.layout), vars(self._wanted.layout))
        for key in _AT_THE_TOP:
            if getattr(self.loaded, key) != getattr(self._wanted, key):
                self.draft.put((key,), getattr(self._wanted, key) or None)

    def _changed(self, section: str) -> Iterator[tuple[str, Any, Any]]:
        loaded = getattr(self.loaded, section)
        for name, part in getattr(self._wanted, section).items():
            if loaded.get(name, part) != part:
                yield name, loaded[name], part

    def _shared_keys(self) -> Iterator[_SharedKey]:
        """The wider keys come first."""
        for section, keys in (("gears", GEAR_DEFAULTS), ("meshes", MESH_DEFAULTS)):
            for key in keys:
                yield _SharedKey((), section, getattr(self._wanted, section), key)
        for each in self._sets:
            entry, scheme = ("sets", each.name), each.scheme
            for key in sorted(sets.TOOTH_FORM):
                yield _SharedKey(entry, "gears", each.gears, key)
            yield _SharedKey(entry, "gears", list(each.gears)[:1], "hand")
            yield _SharedKey(entry, "meshes", each.meshes, "backlash")
            if not each.entry.basic_efficiency:
                yield _SharedKey(entry, "meshes", each.meshes, "efficiency")
            planets = [each.link_of_role[role] for role in scheme.planet_roles & {*each.new_roles}]
            is_single = any(self._wanted.links[planet].count == 1 for planet in planets)
            if not (is_single and scheme.hides_single_planet):  # it would change the meshes too
                yield _SharedKey(entry, "links", planets, "count")
            yield _SharedKey(entry, "links", planets, "angles")
            yield _SharedKey(entry, "links", planets, "clocked")

    def _change_shared(self, shared: _SharedKey, changes: dict[Keys, Table]) -> None:
        section, key = shared.section, shared.key
        if not any(key in changes.get((section, name), ()) for name in shared.parts):
            return
        takers = [
            changes.get((section, name), {}) for name in shared.parts if self._takes(name, shared)
        ]
        wishes = {taker.get(key, "unchanged") for taker in takers}
        if len(wishes) != 1 or "unchanged" in wishes:
            return
        value = wishes.pop()
        if not self._gives(shared.table, key):
            is_for_all = len(takers) == len(shared.parts) and (shared.table or len(takers) > 1)
            if value is None or not is_for_all:
                return
        self._write(shared.table, {key: value})
        for taker in takers:
            del taker[key]

    def _takes(self, name: str, shared: _SharedKey) -> bool:
        """Whether a part takes a shared key, as nothing nearer gives it a value."""
        home = self._home((shared.section, name))
        if shared.key == "module":
            gear = self._wanted.gears[name]
            if gear.pitch or gear.lead:
                return False
        if home[0] == "sets" and not shared.table and self._gives(home[:2], shared.key):
            return False
        return not self._gives(home, shared.key)

    def _change_part(self, part: Keys, changes: Table, may_wait: bool) -> None:
        home = self._home(part)
        if part[0] == "gears":
            name = str(part[1])
            if may_wait and self._wanted.gears[name].assumed and not self._gives(home, "teeth"):
                changes.pop("teeth", None)  # its set may now guess just this count
            changes = self._gear_changes(name, home, changes)
        own: Table = {}
        for key, value in changes.items():
            if self._gives(home, key):
                own[key] = value
            elif value is None:
                self._remove_shared(home, key)
            elif not (may_wait and key in _FROM_MATES):
                own[key] = value
        self._write(home, own)

    def _gear_changes(self, name: str, home: Keys, changes: Table) -> Table:
        """The changes as a gear's table must say them, where one key follows from another."""
        gear = self._wanted.gears[name]
        changes = dict(changes)
        if gear.pitch or gear.lead:  # either stands in place of the module
            changes.pop("module", None)
            self._write(home, {"module": None})
        if home[0] == "sets":
            changes.pop("link", None)
            if changes.keys() & {"teeth", "assumed"}:  # a set guesses a count that it is not given
                changes["teeth"] = gear.teeth
                changes.pop("assumed", None)
                if gear.assumed or self._gives(home, "assumed"):
                    changes["assumed"] = gear.assumed
        written = self.draft.own(home, "teeth")
        if written and values.teeth(written) < 0 and changes.keys() & {"teeth", "internal"}:
            changes["teeth"] = gear.signed_teeth or None
        return changes

    def _remove_shared(self, home: Keys, key: str) -> None:
        if home[0] == "sets" and self._gives(home[:2], key):
            self._write(home[:2], {key: None})
        elif key in GEAR_DEFAULTS + MESH_DEFAULTS:
            self._write((), {key: None})
            if key == "module":
                self._give_pinions_their_modules()

    def _give_pinions_their_modules(self) -> None:
        """They cannot wait for the next round, since a rack mesh without one does not load."""
        for mesh in self._wanted.meshes.values():
            pinion = self._wanted.gears[mesh.gears[0]]
            home = self._home(("gears", mesh.gears[0]))
            if KINDS[mesh.kind].rack and not pinion.pitch and not self._gives(home, "module"):
                self._write(home, {"module": pinion.module})

    def _change_table(self, keys: Keys, before: Table, after: Table) -> None:
        """Change a case or the layout. In their tables by name, the other names stay as typed."""
        for key, value in _differences(before, after).items():
            path = (*keys, key)
            if not isinstance(value, Mapping):
                self.draft.put(path, None if value == () else plain(value))
                continue
            for name, amount in _differences(before[key], value).items():
                is_written = name in before[key] and self.draft.get((*path, name)) is not None
                if is_written:
                    self.draft.put((*path, name), plain(amount))
                    continue
                if name in before[key]:  # a power that was written as a torque in watts
                    self.draft.put((*keys, "torques", name), None)
                if amount is not None:
                    self.draft.add(path, name, plain(amount))
            if not value:
                self.draft.put(path, None)

    def _home(self, part: Keys) -> Keys:
        """Where a part has its own keys."""
        return self._homes.get(part, part)

    def _gives(self, table: Keys, key: str) -> bool:
        """Whether a table gives a value, under its key or under one that stands in its place."""
        spellings = (key, *_IN_PLACE_OF.get(key, ()))
        return any(self.draft.own(table, spelling) is not None for spelling in spellings)

    def _write(self, table: Keys, changes: Table) -> None:
        written: Table = {}
        for key, value in changes.items():
            if key == "module" and self._gives(table, "diametral_pitch"):
                key, value = "diametral_pitch", value and INCH / value
            if value is False and self._gives(table, key):
                value = None
            written[key] = plain(value)
        self.draft.change(table, written)


def _links_by_role(each: sets.ExpandedSet, train: Description) -> dict[str, str] | None:
    """The links of a train that play the roles of a set; None if its parts form no such set."""
    if not (each.gears.keys() <= train.gears.keys() and each.meshes.keys() <= train.meshes.keys()):
        return None
    link_of_role: dict[str, str] = {}
    for name, member in zip(each.gears, each.scheme.members, strict=True):
        gear = train.gears[name]
        if not gear.teeth or gear.internal != each.gears[name].internal:
            return None
        roles = {member.role: gear.link}
        if member.key == "planet" and gear.link in train.links:
            roles[each.scheme.carrier] = train.links[gear.link].on
        for role, link in roles.items():
            if link_of_role.setdefault(role, link) != link:
                return None
    return link_of_role


def _differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> Table:
    """The new value of each key that has changed, and None for each that has gone."""
    changes = {}
    for key in {**before, **after}:
        if before.get(key) != after.get(key):
            changes[key] = after.get(key)
    return changes
