"""The train."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeVar

from gearnet.algebra.elimination import eliminate
from gearnet.errors import InputError
from gearnet.frozen import FrozenDict
from gearnet.mechanism.circuits import Circuit
from gearnet.mechanism.mechanism import Mechanism
from gearnet.model.case import Case
from gearnet.model.description import Description
from gearnet.model.names import Names
from gearnet.model.parts import Gear
from gearnet.notes import Note
from gearnet.quantities import values
from gearnet.train.guesses import notes_on_guesses
from gearnet.train.rows import Constraint, standing_rows

T = TypeVar("T")


@dataclass(frozen=True, repr=False, kw_only=True)
class Train(Description):
    """A gear train: an immutable value, made by `load`, `loads` or `build`.

    Each section maps names to parts whose attributes are the keys of the file format, with sets
    expanded and the file's defaults filled in.

    >>> import gearnet
    >>> train = gearnet.load("2kh")
    >>> train.dof, train.gears["R"].teeth, train.circuits["S-P"].carrier
    (2, 102, 'carrier')
    """

    mechanism: Mechanism = field(compare=False)
    """The axes, carriers, planets and sets. Its attributes are not part of the public interface."""

    def __repr__(self) -> str:
        size = f"{len(self.links)} links, {len(self.gears)} gears, {len(self.meshes)} meshes"
        return f"<Train {self.title!r}: {size}>"

    @property
    def circuits(self) -> Mapping[str, Circuit]:
        """Each mesh's derived `carrier` and `sign`, and the `links` of its fundamental circuit."""
        return self.mechanism.circuits

    @cached_property
    def rows(self) -> tuple[Constraint, ...]:
        """The equations that hold in every case."""
        return standing_rows(self, self.mechanism)

    @cached_property
    def dof(self) -> int:
        """Degrees of freedom, with nothing engaged, locked, set or held."""
        rank = len(eliminate(row.terms for row in self.rows).pivots)
        return len(self.links) - rank

    @property
    def notes(self) -> tuple[Note, ...]:
        """What was assumed in the description."""
        return self._notes_in(*self.cases.values())

    def _notes_in(self, *cases: Case) -> tuple[Note, ...]:
        """The same for some ways to run it, which decide what depends on a guess."""
        return (*notes_on_guesses(self, self.mechanism, cases), *self.mechanism.notes)

    def with_teeth(self, teeth: Mapping[str, int | str]) -> "Train":
        """The same train with other tooth counts. An internal gear stays internal."""
        gears = dict(self.gears)
        names = Names("gear", self.gears)
        for typed, count in teeth.items():
            name = names.find(typed, self.with_file_name("teeth are set for"))
            try:
                gears[name] = _with_count(gears[name], count)
            except ValueError as error:
                raise InputError(self.with_file_name(f"teeth of gear {name}: {error}")) from None
        return replace(self, gears=FrozenDict(gears))

    def _with_parts(self, **changes: Mapping[str, Mapping[str, object]]) -> "Train":
        """The same train with new values, taken on trust, for keys of links, gears or meshes."""
        sections: dict[str, Any] = {}
        for section, updates in changes.items():
            parts = dict(getattr(self, section))
            for name, update in updates.items():
                parts[name] = parts[name].model_copy(update=update)
            sections[section] = FrozenDict(parts)
        train = replace(self, **sections)
        return resolve(train) if changes.get("links") else train

    def _derived(self, derive: Callable[["Train"], T]) -> T:
        """`derive(self)`, computed only once. Later layers keep their facts of the train here."""
        if derive not in self._kept:
            self._kept[derive] = derive(self)
        found: T = self._kept[derive]
        return found

    @cached_property
    def _kept(self) -> dict[object, Any]:
        return {}


def resolve(description: Description) -> Train:
    """The train that a description stands for."""
    sections = {key.name: getattr(description, key.name) for key in fields(Description)}
    return Train(**sections, mechanism=Mechanism(description))


def _with_count(gear: Gear, given: object) -> Gear:
    count = values.teeth(given)
    if gear.teeth is None:
        raise ValueError("a rack has no tooth count; set its pinion's")
    if gear.lead:
        raise ValueError("a screw's travel follows from its `lead`; change that in the file")
    if count < 0 and not gear.internal:
        raise ValueError("the gear is external; give a positive count")
    change: dict[str, object] = {"teeth": abs(count), "assumed": False}
    if abs(count) != gear.teeth:
        change["tip_diameter"] = None  # it belonged to the old count
    return gear.model_copy(update=change)
