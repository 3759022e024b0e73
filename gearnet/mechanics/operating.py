"""The motion of a train under a case, with its freewheels settled."""

from gearnet.equations.conditions import acting_freewheels, joint_rows
from gearnet.errors import TrainError, listed
from gearnet.exact import decimal_text
from gearnet.mechanics.freewheels import Freewheels, State
from gearnet.mechanics.loads.loading import Loading
from gearnet.mechanics.motion import Motion
from gearnet.model.case import Case
from gearnet.train.train import Train


def motion_of(train: Train, case: Case) -> Motion:
    """The motion that agrees with the given loads. With none, the input drives the output.

    If no state of the freewheels bears the loads, this is the unloaded motion, and its
    `Loading` names the freewheel at fault.
    """
    unlocked = Motion(train, case)
    if not acting_freewheels(train, case):
        return unlocked
    freewheels = Freewheels(unlocked)
    feasible: dict[State, Motion] = {}
    if case.loaded:
        for state in freewheels.states(with_loads=True):
            motion = _motion_if_feasible(train, case, state)
            if motion is not None:
                feasible[state] = motion
    if feasible:
        states = _distinct(_driving(list(feasible)) or list(feasible))
        motions = [feasible[state] for state in states]
    else:
        states = _driving(freewheels.states(with_loads=False)) or [freewheels.unloaded()]
        motions = _distinct_motions(train, case, states)
    if len(motions) > 1:
        raise _ambiguity_error(motions)
    return unlocked if _waits_for_a_variator(motions[0]) else motions[0]


def _waits_for_a_variator(motion: Motion) -> bool:
    """Whether the setting of a variator could lock another freewheel, and so change the state."""
    if None not in motion.ratios.values():
        return False
    train = motion.train
    acting = joint_rows(train, "freewheel", acting_freewheels(train, motion.case))
    return any(motion.value(freewheel.terms) is None for freewheel in acting)


def coasting_motion(train: Train, case: Case) -> Motion | None:
    """The motion in which the output drives the input through other freewheels, if there is one."""
    case = case.without_loads()
    states = Freewheels(Motion(train, case)).states(with_loads=False)
    motions = _distinct_motions(train, case, [state for state in states if not state.driving])
    if len(motions) > 1:
        # Choose the motion whose output turns the same way as it does when driven.
        usual = motion_of(train, case).speeds.get(case.output or "") or 0
        motions = [m for m in motions if (m.speeds.get(case.output or "") or 0) * usual > 0]
    return motions[0] if len(motions) == 1 else None


def _driving(states: list[State]) -> list[State]:
    return [state for state in states if state.driving]


def _motion_if_feasible(train: Train, case: Case, state: State) -> Motion | None:
    """The motion of a state, if its freewheels can bear the loads.

    Where more freewheels are locked than the motion needs, they are first taken to share the load
    as rigid parts would. If one would then be pulled backwards, the spare ones are left unloaded.
    """
    for spare in dict.fromkeys([(), state.spare]):
        try:
            motion = Motion(train, case, state.locked, state.stalled, spare)
        except TrainError:
            return None
        if Loading(motion).fault is None:
            return motion
    return None


def _distinct(states: list[State]) -> list[State]:
    """One state for each motion."""
    by_motion: dict[object, State] = {}
    for state in states:
        by_motion.setdefault((state.locked, state.stalled), state)
    return list(by_motion.values())


def _distinct_motions(train: Train, case: Case, states: list[State]) -> list[Motion]:
    return [Motion(train, case, state.locked, state.stalled) for state in _distinct(states)]


def _ambiguity_error(motions: list[Motion]) -> TrainError:
    train, case = motions[0].train, motions[0].case
    end = case.output or case.input or ""
    options = []
    for motion in motions:
        option = f"{listed(motion.locked) or 'none'} locked"
        speed = motion.speeds.get(end)
        if speed is not None:
            option += f" ({end} at {decimal_text(speed)} {'rpm' if train.turns(end) else 'mm/s'})"
        options.append(option)
    message = (
        f"the freewheels can settle in more than one way: {listed(options, 'or')}. Give another "
        "speed, or the torque at the output, to choose one."
    )
    names = dict.fromkeys(name for motion in motions for name in motion.locked)
    return TrainError(train.with_file_name(message), [f"freewheel {name}" for name in names])
