"""`solve`: one train at one operating point."""

from typing import Unpack

from gearnet.errors import TrainError, counted, listed, named
from gearnet.mechanics.conflicts import unlock_advice
from gearnet.mechanics.motion import Motion
from gearnet.mechanics.operating import motion_of
from gearnet.mechanics.solution import Solution
from gearnet.model.case import Case
from gearnet.train.options import Options, resolve_options, verb
from gearnet.train.storage import TrainSource, as_train
from gearnet.train.train import Train


@verb
def solve(
    train: TrainSource,
    **options: Unpack[Options],
) -> Solution:
    """Find the exact speeds of a train, and its loads if a torque or a power is given.

    Parameters
    ----------
    train
        A train, the path of a train file, or the name of a bundled example.
    case
        The case of the file to start from. The other options add to it or replace its values.
    input, output
        The driving link and the driven link.
    hold
        The links that stand still.
    engage
        The clutches, brakes, selectable meshes and selectable freewheels that are engaged.
    speeds
        Speeds by link, in rpm, or in mm/s for a sliding link. Any amount may be text with a unit,
        such as `"2 rev/day"`. A speed may also be relative to another, such as `"1.1*left"`.
    torques
        External torques by link, in N·m, or in N for a sliding link.
    powers
        Powers by link, in W, in place of torques. Power going into the train is positive.
    teeth
        Tooth counts by gear, in place of those in the file.
    ratios
        The ratio of each variator that is set.
    battery
        The power in W that the motors together draw from the battery.

    Returns
    -------
    Solution
        The ratio, speeds, torques, forces and efficiency.

    Raises
    ------
    InputError
        If the file or an option is wrong.
    TrainError
        If the options conflict, or leave the input or the output undetermined.

    Examples
    --------
    >>> import gearnet
    >>> gearnet.solve("2kh", input="sun", output="carrier", hold="ring").ratio
    Fraction(21, 4)
    >>> gearnet.solve("differential", speeds={"left": 90, "right": 110}).speeds["cage"]
    Fraction(100, 1)
    """
    train = as_train(train)
    return solve_case(*resolve_options(train, options))


def solve_case(train: Train, case: Case) -> Solution:
    """`solve` for a case that is already resolved."""
    solution = require_determined(train, case)
    motion = solution._motion
    if case.input is None or case.output is None or motion.at_rest:
        return solution
    if motion.speeds[case.output] or solution._in_geared_neutral:
        return solution
    if motion.stalled:
        overrunning = [k for k, part in solution.freewheels.items() if part.state == "overrunning"]
        fix = f"Turn the input the other way to lock {named('freewheel', overrunning)}"
    elif case.output in case.hold:
        fix = "Release it"
    else:
        fix = "Change the teeth, speeds or holds"
    cause = f"the output {case.output} stands still, so there is no ratio"
    message = f"{cause}. {fix}, or name another output."
    raise TrainError(train.with_file_name(message), [case.output], solution)


def require_determined(train: Train, case: Case) -> Solution:
    """The solution, if the case determines its input and output and the loads balance."""
    motion = motion_of(train, case)
    solution = Solution(train, case, motion)
    if not motion.missing and motion.at_rest and not solution.dof:
        jammed = [row for row in train.rows if row.name in solution.locked_meshes]
        parts = [row.label for row in jammed or train.rows]
        message = f"the train is locked by {listed(parts)}. {unlock_advice(train, jammed)}"
        raise TrainError(train.with_file_name(message), parts, solution)
    for role, link in (("output", case.output), ("input", case.input)):
        if link is not None and motion.speeds[link] is None:
            message = _undetermined(motion, role, link)
            raise TrainError(train.with_file_name(message), [link], solution)
    fault = solution._loading.fault if case.loaded else None
    if fault:
        raise TrainError(str(fault), fault.parts, solution)
    return solution


def _undetermined(motion: Motion, role: str, link: str) -> str:
    """Why the input or the output has no speed, and what would give it one."""
    train, case = motion.train, motion.case
    form = motion.forms.get(link)
    needed = [free for free in motion.free if form is None or free in form]
    fixes = [f"hold or give the speed of {listed(needed)}"]
    unset = [name for name, ratio in motion.ratios.items() if ratio is None]
    if unset:
        ranges = [f"{name} ({train.variators[name].range_text})" for name in unset]
        fixes.insert(0, f"set the ratio of {listed(ranges)} with --set")
    if train.cases and case.name is None:
        fixes.insert(0, f"choose a case ({listed(train.cases, 'or')})")
    elif train.selectable.keys() - set(case.engage):
        fixes.append("engage a clutch" if train.clutches else "engage a selectable part")
    fix = ", or ".join(fixes)
    relation = f" ({link} = {motion.expressions[link]})" if link in motion.expressions else ""
    count = f"{counted(len(needed), 'more speed')} {'is' if len(needed) == 1 else 'are'} needed"
    return (
        f"the speed of the {role} {link} is undetermined{relation}: {count}. "
        f"{fix[0].upper()}{fix[1:]}."
    )
