"""Saying why the speeds of a case cannot be."""

from gearnet.algebra.elimination import ONE, Echelon, dependent
from gearnet.errors import TrainError, listed
from gearnet.model.case import Case
from gearnet.train.rows import Constraint
from gearnet.train.train import Train


def conflict_error(
    train: Train, case: Case, rows: list[Constraint], echelon: Echelon[str]
) -> TrainError:
    """Name a minimal set of rows in conflict.

    The rows that gave pivots are independent. So one failed row closes exactly one dependency
    with them, and no row of that dependency can be spared.
    """
    failed = next(index for index, row in echelon.leftover.items() if row)
    suspects = {index: rows[index].terms for index in sorted([*echelon.basis, failed])}
    at_fault = [rows[index] for index in dependent(suspects, skip=(ONE,))]
    parts = [row for row in at_fault if _always_acts(train, row)]
    conditions = [row for row in at_fault if not _always_acts(train, row)]
    driving = [row for row in conditions if ONE in row.terms]

    part_names = listed(row.label for row in parts)
    through = f", through {part_names}" if parts else ""
    if len(conditions) == 1:
        message = (
            f"the train is locked: {driving[0].name} cannot turn against {part_names}. "
            f"{unlock_advice(train, parts)}"
        )
    elif len(driving) == 1:
        (drive,) = driving
        is_given = drive.name in case.speeds or drive.kind == "relation"
        cause = drive.label if is_given else f"turning {drive.name}"
        others = listed(row.label for row in conditions if row is not drive)
        message = (
            f"the train is locked: {cause} conflicts with {others}{through}. "
            "Drop one of these conditions."
        )
        if case.loaded and not is_given:
            message += f" For the torques at rest, give {drive.name} a speed of 0."
    else:
        message = (
            f"{listed(row.label for row in conditions)} conflict{through}. "
            "Drop one of these conditions: the others determine it."
        )
    return TrainError(train.with_file_name(message), (row.label for row in at_fault))


def _always_acts(train: Train, row: Constraint) -> bool:
    if row.kind == "mesh":
        return not train.meshes[row.name].selectable
    return row.kind == "coupling"


def unlock_advice(train: Train, parts: list[Constraint]) -> str:
    """The likeliest fix for meshes that jam."""
    for row in parts:
        if row.kind != "mesh":
            continue
        circuit = train.circuits[row.name]
        if circuit.carrier in circuit.ends:
            rider = next(end for end in circuit.ends if end != circuit.carrier)
            return (
                f"In {row.name}, {circuit.carrier} holds both a gear and the axis of its mate; "
                f"if {rider} is a planet, put it `on` its carrier."
            )
    return "Remove one of them, or correct its teeth or its sign."
