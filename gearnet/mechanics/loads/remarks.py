"""What was assumed about the loads, and why any of them is missing."""

from collections.abc import Iterator

from gearnet import limits
from gearnet.errors import listed
from gearnet.exact import decimal_text
from gearnet.mechanics.loads.directions import second_solution
from gearnet.mechanics.loads.efforts import LoadedPart, effort_unit
from gearnet.mechanics.loads.friction import resting_parts
from gearnet.mechanics.loads.loading import Loading
from gearnet.mechanics.loads.losses import loss_notes
from gearnet.notes import Note


def load_notes(loading: Loading) -> list[Note]:
    notes = [Note(text, "losses") for text in loss_notes(loading.train)]
    for remarks in (_on_redundancy, _on_missing_torques, _on_direction, _on_friction):
        notes += [Note(text, "torques") for text in remarks(loading)]
    return notes


def _on_redundancy(loading: Loading) -> Iterator[str]:
    redundant = loading.redundant_parts
    matters = loading.balance or (loading.statics.dissipating and loading.forward)
    if not redundant or not matters:
        return
    names = listed(part.name if isinstance(part, LoadedPart) else part for part in redundant)
    if loading.redundant_meshes_are_alike:
        yield f"Statics cannot split the load among {names}; equal shares were assumed."
        return
    note = f"The split of the load among {names} is undetermined by statics."
    if not set(loading.statics.dissipating).isdisjoint(redundant):
        note += " Losses assume tooth loads as even as they can be."
    yield note


def _on_missing_torques(loading: Loading) -> Iterator[str]:
    case, balance = loading.case, loading.balance
    if not case.loaded or loading.fault:
        return
    lacking = loading.lacks_speeds(loading.given)
    if lacking:
        names = listed(lacking)
        yield f"Torques and losses are undetermined until the speeds at {names} are known."
    elif balance is None:
        yield "No driving torque can move the given load, as the train self-locks."
    else:
        undetermined = [link for link in case.ports if balance[link] is None]
        fix = "Give one more torque, which may be 0 for a link that only has a speed given."
        if case.motors and case.battery is None:
            fix = "Give one more torque, or the power from the battery."
        if undetermined:
            yield f"The torques on {listed(undetermined)} are undetermined. {fix}"


def _on_direction(loading: Loading) -> Iterator[str]:
    case, balance = loading.case, loading.balance
    if any(loading.given.values()) and loading.reference not in (None, loading.given):
        yield (
            f"The given torque makes {case.output} drive {case.input}, so the back efficiency "
            "applies. Power going in counts positive."
        )
    if balance is None:
        return
    powers = loading.port_powers(balance)
    if powers and min(powers.values()) > 0:
        yield "No power comes out: the torques shown only feed the losses."
    other = None if balance.held_by_friction else second_solution(loading.statics, balance)
    if other is not None:
        torques = []
        for link in case.ports:
            effort = other[link]
            if effort is not None and link not in balance.given:
                torque = effort / effort_unit(loading.train, link)
                unit = "N·m" if loading.train.turns(link) else "N"
                torques.append(f"{decimal_text(torque)} {unit} on {link}")
        yield (
            "The given torques also fit a second state, in which other gears drive. Its loads "
            f"are {listed(torques)}. Give one of those links' torques instead to choose a state."
        )


def _on_friction(loading: Loading) -> Iterator[str]:
    if loading.balance is None:
        return
    resting = len(resting_parts(loading.statics))
    if resting > limits.RESTING_MESHES:
        yield (
            f"Friction at rest was left out, because {resting} lossy meshes stand still and the "
            f"limit is {limits.RESTING_MESHES}."
        )
    elif loading.balance.held_by_friction:
        yield (
            "Friction at rest holds the given torques. It can do so in several ways, and the tooth "
            "forces shown are those of one."
        )
