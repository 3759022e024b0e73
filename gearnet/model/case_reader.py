"""From a case as it is typed, in a file or in a call, to a `Case`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction

from gearnet.errors import InputError, Keys
from gearnet.exact import decimal_text
from gearnet.frozen import FrozenDict
from gearnet.model.case import Case, RelativeSpeed
from gearnet.model.description import Description
from gearnet.model.names import Names
from gearnet.model.parts import FRAME
from gearnet.quantities import values
from gearnet.quantities.units import unit_factor

_LOOKS_RELATIVE = r"^\W*[^\W\d]|[*×·]"  # it starts with a word, or has a factor
_RELATIVE_FORMS = (
    "For a speed relative to another link's, write that link's name, as in "
    '"left", "1.1*left" or "left + 10"'
)


def read_amount(section: str, value: object, slides: bool) -> tuple[str, Fraction]:
    """An amount and the section it belongs in: a torque written in watts is a power."""
    if section == "speeds":
        return section, values.number(value, "linear speed" if slides else "speed")
    unit = values.split_unit(value)[1]
    if section == "powers" or unit_factor(unit, "power"):
        return "powers", values.number(value, "power")
    return section, values.number(value, "force" if slides else "torque")


class CaseReader:
    """Finds the names in the cases of one train, and puts their amounts in gearnet's units."""

    def __init__(self, train: Description) -> None:
        self._train = train
        self._links = Names("link", train.links)
        only_clutches = len(train.selectable) == len(train.clutches)
        noun = "clutch" if only_clutches else "clutch or selectable part"
        self._selectable = Names(noun, train.selectable)
        self._keys: Keys = ()

    def read(self, given: Mapping[str, object], name: str | None = None) -> Case:
        self._keys = () if name is None else ("cases", name)
        speeds, relations = self._speeds(given)
        loads = self._loads(given)
        held = self._links.find_all(given.get("hold") or (), *self._naming("hold"))
        return Case(
            input=self._end(given, "input"),
            output=self._end(given, "output"),
            hold=tuple(link for link in held if link != FRAME),
            engage=self._engaged(given.get("engage") or ()),
            speeds=FrozenDict(speeds),
            torques=FrozenDict(loads["torques"]),
            powers=FrozenDict(loads["powers"]),
            name=name,
            relations=FrozenDict(relations),
            ratios=FrozenDict(self._ratios(given)),
            battery=self._battery(given.get("battery")),
        )

    def _place(self, key: str) -> str:
        """A key of the case as a message gives it, such as `cases.low.hold`."""
        return ".".join(map(str, (*self._keys, key)))

    def _naming(self, key: str, *within: str) -> tuple[str, Keys]:
        """The opening words and the path of an error about a name under a key."""
        return f"{self._place(key)} names", (*self._keys, key, *within)

    def _fault(self, key: str, cause: str, *within: str) -> InputError:
        return InputError(f"{self._place(key)}: {cause}", (*self._keys, key, *within))

    def _bad_amount(self, key: str, name: str, error: ValueError) -> InputError:
        return InputError(f"{self._place(key)}.{name}: {error}", (*self._keys, key, name))

    def _moving_link(self, typed: object, key: str) -> str:
        context, keys = self._naming(key, str(typed))
        link = self._links.find(typed, context, keys)
        if link == FRAME:
            raise InputError(f"{context} the frame, which never moves. Name another link.", keys)
        return link

    def _end(self, given: Mapping[str, object], key: str) -> str | None:
        if given.get(key) is None:
            return None
        return self._moving_link(given[key], key)

    def _engaged(self, typed: object) -> tuple[str, ...]:
        context, keys = self._naming("engage")
        try:
            return self._selectable.find_all(typed, context, keys)
        except InputError:
            train = self._train
            parts = Names("part", {*train.selectable, *train.meshes, *train.freewheels})
            named: tuple[str, ...] = ()
            with suppress(InputError):
                named = parts.find_all(typed, context)
            for name in named:
                if name not in train.selectable:
                    raise InputError(
                        f"{context} {name}, which always acts. To engage it only in some cases, "
                        "give it selectable = true.",
                        (*keys, name),
                    ) from None
            raise

    def _table(self, given: Mapping[str, object], key: str) -> Iterator[tuple[object, object]]:
        table = given.get(key) or {}
        if not isinstance(table, Mapping):
            raise InputError(f'{key} must map names to values, such as {{"sun": 100}}')
        yield from table.items()

    def _speeds(
        self, given: Mapping[str, object]
    ) -> tuple[dict[str, Fraction], dict[str, RelativeSpeed]]:
        speeds: dict[str, Fraction] = {}
        relations: dict[str, RelativeSpeed] = {}
        for typed, value in self._table(given, "speeds"):
            link = self._moving_link(typed, "speeds")
            if link in speeds or link in relations:
                raise self._fault("speeds", f"{link} is given two values; keep one", str(typed))
            try:
                speed = self._speed(link, value)
            except ValueError as error:
                raise self._bad_amount("speeds", link, error) from None
            if isinstance(speed, RelativeSpeed):
                relations[link] = speed
            else:
                speeds[link] = speed
        return speeds, relations

    def _speed(self, link: str, value: object) -> Fraction | RelativeSpeed:
        slides = self._train.links[link].slides
        try:
            return read_amount("speeds", value, slides)[1]
        except ValueError as error:
            if not isinstance(value, str):
                raise
            relation = self._relation(value, slides)
            if relation is None and re.search(_LOOKS_RELATIVE, value):
                raise ValueError(f"{error}. {_RELATIVE_FORMS}") from None
            if relation is None:
                raise
        if relation.link == link:
            raise ValueError("a speed cannot be given relative to itself; name another link")
        if relation.link == FRAME:
            raise ValueError("the frame never moves; give a number")
        if self._train.links[relation.link].slides != slides:
            raise ValueError(f"one of {link} and {relation.link} slides and the other turns")
        return relation

    def _relation(self, text: str, slides: bool) -> RelativeSpeed | None:
        """Read `TERM`, `TERM + SPEED` or `TERM - SPEED`. A name may itself hold any sign."""
        whole = self._term(text)
        if whole is not None:
            return whole
        for sign in reversed(list(re.finditer("[-+−]", text))):
            term = self._term(text[: sign.start()])
            if term is not None:
                size = read_amount("speeds", text[sign.end() :].strip(), slides)[1]
                return RelativeSpeed(term.link, term.factor, size if sign[0] == "+" else -size)
        return None

    def _term(self, text: str) -> RelativeSpeed | None:
        """Read `LINK`, `-LINK`, `NUMBER*LINK`, `LINK*NUMBER` or `LINK/NUMBER`."""
        text = text.strip()
        readings = [(text, "1")]  # each is a name and a factor, and the first that fits is taken
        for operator in re.finditer("[*×·/]", text):
            before, after = text[: operator.start()], text[operator.end() :]
            if operator[0] == "/":
                readings.append((before, f"1/{after}"))
            else:
                readings += [(after, before), (before, after)]
        for name, factor in readings:
            name = name.strip()
            for sign, spelling in ((1, name), (-1, re.sub(r"^[-−]\s*", "", name))):
                links = self._links.matches(spelling)
                if len(links) == 1:
                    with suppress(ValueError):
                        return RelativeSpeed(links[0], sign * values.number(factor), Fraction(0))
        return None

    def _loads(self, given: Mapping[str, object]) -> dict[str, dict[str, Fraction]]:
        loads: dict[str, dict[str, Fraction]] = {"torques": {}, "powers": {}}
        for key in loads:
            for typed, value in self._table(given, key):
                link = self._moving_link(typed, key)
                try:
                    section, amount = read_amount(key, value, self._train.links[link].slides)
                except ValueError as error:
                    raise self._bad_amount(key, link, error) from None
                if link in loads["torques"] or link in loads["powers"]:
                    raise self._fault(key, f"{link} is given two values; keep one", str(typed))
                loads[section][link] = amount
        return loads

    def _ratios(self, given: Mapping[str, object]) -> dict[str, Fraction]:
        ratios = {}
        variators = Names("variator", self._train.variators)
        for typed, value in self._table(given, "ratios"):
            name = variators.find(typed, *self._naming("ratios", str(typed)))
            if name in ratios:
                raise self._fault("ratios", f"{name} is given two values; keep one", str(typed))
            variator = self._train.variators[name]
            try:
                ratio = values.number(value)
            except ValueError as error:
                raise self._bad_amount("ratios", name, error) from None
            if not variator.reaches(ratio):
                raise self._fault(
                    "ratios",
                    f"variator {name} is set to {decimal_text(ratio)}, outside its range of "
                    f"{variator.range_text}. Give a ratio within it.",
                    name,
                )
            ratios[name] = ratio
        return ratios

    def _battery(self, value: object) -> Fraction | None:
        if value is None:
            return None
        try:
            power = values.number(value, "power")
        except ValueError as error:
            raise self._fault("battery", str(error)) from None
        if not self._train.motors:
            raise self._fault(
                "battery",
                f"a power of {decimal_text(power)} W is given, but the train has no motors. Add a "
                "`motors` section, or give the power of a link.",
            )
        return power
