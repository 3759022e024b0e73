"""The rows that a case adds to a train's own."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from gearnet.algebra.elimination import ONE
from gearnet.exact import integral, short_text
from gearnet.model.case import Case, RelativeSpeed
from gearnet.model.parts import FRAME
from gearnet.train.rows import Constraint, combine, mesh_row
from gearnet.train.train import Train


def case_rows(train: Train, case: Case, locked: Iterable[str] = ()) -> list[Constraint]:
    """Every row that holds before a speed is given, with these freewheels locked.

    These are the rows of the train itself, and those of what the case engages, sets or holds.
    """
    rows = list(train.rows)
    for name in case.engage:
        if train.selectable[name] == "mesh":
            rows.append(mesh_row(train, train.mechanism, name))
    rows += joint_rows(train, "clutch", engaged_clutches(train, case))
    rows += joint_rows(train, "freewheel", locked)
    for name, ratio in case.ratios.items():
        rows.append(variator_row(train, name, ratio))
    for link in case.hold:
        rows.append(Constraint("hold", link, {link: 1}))
    return rows


def engaged_clutches(train: Train, case: Case) -> list[str]:
    return [name for name in case.engage if train.selectable[name] == "clutch"]


def acting_meshes(train: Train, case: Case) -> list[str]:
    """The meshes that are always in mesh, and the selectable ones that the case engages."""
    meshes = train.meshes.items()
    return [name for name, mesh in meshes if not mesh.selectable or name in case.engage]


def acting_freewheels(train: Train, case: Case) -> list[str]:
    """The freewheels that are not open."""
    freewheels = train.freewheels.items()
    return [name for name, part in freewheels if not part.selectable or name in case.engage]


def joint_links(train: Train, kind: str, name: str) -> tuple[str, str]:
    """The two links of a coupling, a clutch or a freewheel."""
    if kind == "freewheel":
        return train.freewheels[name].links
    return train.couplings[name] if kind == "coupling" else train.clutches[name]


def joint_rows(train: Train, kind: str, names: Iterable[str]) -> list[Constraint]:
    """The rows of couplings, clutches or freewheels: the first link does not slip on the second."""
    rows = []
    for name in names:
        slip = train.mechanism.relative(*joint_links(train, kind, name))
        rows.append(Constraint(kind, name, slip))
    return rows


def variator_speeds(train: Train, name: str) -> tuple[dict[str, int], dict[str, int]]:
    """The speeds of a variator's two shafts in the frame, as sums of link speeds."""
    first, second = train.variators[name].links
    return train.mechanism.relative(first, FRAME), train.mechanism.relative(second, FRAME)


def variator_row(train: Train, name: str, ratio: Fraction) -> Constraint:
    """first speed − ratio · second speed = 0."""
    terms = combine((Fraction(1), -ratio), variator_speeds(train, name))
    return Constraint("variator", name, integral(terms), short_text(ratio))


def given_speeds(speeds: Mapping[str, Fraction]) -> list[Constraint]:
    """The rows that fix speeds."""
    rows = []
    for link, speed in speeds.items():
        top, bottom = speed.as_integer_ratio()
        terms = {link: bottom, ONE: -top} if top else {link: 1}
        rows.append(Constraint("speed", link, terms))
    return rows


def given_relations(relations: Mapping[str, RelativeSpeed]) -> list[Constraint]:
    """The rows of the speeds that are given relative to others."""
    rows = []
    for link, relation in relations.items():
        terms = {link: Fraction(1), relation.link: -relation.factor, ONE: -relation.offset}
        rows.append(Constraint("relation", link, integral(terms), relation.text()))
    return rows


def open_meshes(train: Train, case: Case) -> list[str]:
    """The selectable meshes that a case does not engage."""
    acting = set(acting_meshes(train, case))
    return [mesh for mesh in train.meshes if mesh not in acting]
