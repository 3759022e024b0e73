"""Which side drives in each lossy mesh, variator and motor.

The method assumes the directions of the ideal train and solves the lossy one. It reverses the
directions that the solution contradicts, and solves again. That nearly always settles in one or two
rounds. If it comes back to directions that it has tried, it reverses single ones instead.
"""

from collections import deque
from dataclasses import replace
from fractions import Fraction
from itertools import product

from gearnet.algebra.partition import Partition
from gearnet.mechanics.loads.efforts import Efforts, LoadedPart, Unknown, sign
from gearnet.mechanics.loads.statics import Balance, Signs, Statics

_SEARCH_BUDGET = 600
"""Lossy parts × tries with single reversals. After that many, the load counts as impossible."""

_FEWEST_SINGLE_REVERSALS = 4
"""Even a train too large for the budget gets this many, since one bad loop seldom needs more."""

_MOST_GROUPS_FOR_TRYING_ALL = 5
"""With up to 2⁵ balances, looking for a second solution costs a few milliseconds."""

_MARKED_CHANGE = Fraction(1, 10)
"""To reverse a load, losses must change it by more than all of it. A tenth leaves a margin."""


def settle(statics: Statics, given: Efforts) -> Balance | None:
    """The lossy balance whose directions agree with itself, or None if no motion bears the load."""
    ideal = statics.balance(given, {})
    if ideal is None or not statics.dissipating:
        return ideal
    receiver = _receiver(statics, ideal)
    lossy = None
    if receiver is not None:
        lossy = _with_receiver(statics, given, ideal, receiver, ideal.values[receiver])
    lossy = lossy or _search(statics, given, _signs_of(statics, ideal))
    if lossy is None:
        return None
    # A mesh that passes nothing backwards can hide that a torque is undetermined.
    varies_with_losses = lossy.varies
    return replace(lossy, varies=lambda form: ideal.varies(form) or varies_with_losses(form))


def second_solution(statics: Statics, chosen: Balance) -> Balance | None:
    """Another balance for the same efforts, with other directions, if one is found."""
    ideal = statics.balance(chosen.given, {})
    if ideal is None or not statics.dissipating:
        return None
    candidates: list[Balance | None] = []
    receiver = _receiver(statics, ideal)
    if receiver is not None:
        opposite = -ideal.values[receiver]
        candidates.append(_with_receiver(statics, chosen.given, ideal, receiver, opposite))
    if _losses_shift_the_loads(statics, chosen, ideal):
        groups = _sign_groups(statics)
        if len(groups) <= _MOST_GROUPS_FOR_TRYING_ALL:
            for flips in product((1, -1), repeat=len(groups)):
                signs = dict(chosen.signs)
                for group, flip in zip(groups, flips, strict=True):
                    for unknown in group:
                        signs[unknown] *= flip
                candidates.append(statics.balance(chosen.given, signs))
    determined = [port for port in statics.ports if not ideal.varies({port: 1})]
    for other in candidates:
        if other is None or _contradicted(other):
            continue
        if any(other[port] != chosen[port] for port in determined):
            return other
    return None


def _sign_groups(statics: Statics) -> list[list[Unknown]]:
    """The lossy parts, in groups whose loads can only change sign together.

    That holds for two meshes that alone act on a link, such as those of a planet or a layshaft.
    """

    def keeps_its_sign(unknown: Unknown, link: Unknown) -> bool:
        if not isinstance(unknown, LoadedPart) or unknown not in statics.transfers:
            return False
        transfer = statics.transfers[unknown]
        # A carrier is in both relative speeds, so the losses can change the sign of its torque.
        on_one_side = (link in transfer.rolling[0]) != (link in transfer.rolling[1])
        return on_one_side and min(transfer.efficiencies) > 0

    together: Partition[Unknown] = Partition()
    for link, row in statics.equations({}, statics.ports).items():
        if len(row) == 2 and all(keeps_its_sign(unknown, link) for unknown in row):
            together.join(row)
    groups: dict[Unknown, list[Unknown]] = {}
    for unknown in statics.dissipating:
        groups.setdefault(together[unknown], []).append(unknown)
    return list(groups.values())


def _losses_shift_the_loads(statics: Statics, lossy: Balance, ideal: Balance) -> bool:
    """Whether the losses are large enough that other directions could reverse a load."""
    for unknown in statics.dissipating:
        without = ideal.values.get(unknown, Fraction(0))
        change = lossy.values.get(unknown, Fraction(0)) - without
        if abs(change) > _MARKED_CHANGE * abs(without):
            return True
    return False


def _signs_of(statics: Statics, balance: Balance) -> Signs:
    return {unknown: sign(balance.values.get(unknown)) or 1 for unknown in statics.dissipating}


def _contradicted(balance: Balance) -> list[Unknown]:
    """The lossy parts whose load comes out against the sign that was assumed."""
    signs = balance.signs
    return [unknown for unknown in signs if sign(balance.values.get(unknown)) == -signs[unknown]]


def _receiver(statics: Statics, ideal: Balance) -> str | None:
    """The port that should deliver power: the output or the input if it does, else the largest."""
    case, speeds = statics.motion.case, statics.motion.speeds
    powers = {link: (ideal[link] or 0) * (speeds[link] or 0) for link in case.ports}
    receivers = [link for link in powers if powers[link] < 0]
    for end in (case.output, case.input):
        if end in receivers:
            return end
    return min(receivers, key=powers.__getitem__, default=None)


def _with_receiver(
    statics: Statics, given: Efforts, ideal: Balance, receiver: str, effort: Fraction
) -> Balance | None:
    """The balance for a single load in which the receiver's effort has the sign of `effort`.

    Near self-locking, one driving torque fits two sets of directions. They differ in the sign of
    the receiver's torque. So that torque is prescribed, and the result is scaled to the load.
    """
    loaded = [port for port in given if given[port]]
    if len(loaded) != 1 or loaded[0] == receiver:
        return None
    prescribed = {port: Fraction(0) for port in given if port not in loaded}
    prescribed[receiver] = effort
    flip = sign(effort) * sign(ideal.values[receiver])
    start = {unknown: flip * value for unknown, value in _signs_of(statics, ideal).items()}
    found = _search(statics, prescribed, start)
    if found is None or sign(found[loaded[0]]) != sign(given[loaded[0]]):
        return None
    return statics.balance(given, found.signs)


def _search(statics: Statics, given: Efforts, start: Signs) -> Balance | None:
    """A balance that agrees with its own directions, or None if none is found.

    Each entry of the queue is the set of parts whose direction is the reverse of that in `start`.
    The next try reverses all the contradicted parts at once. Reversing each alone comes later.
    """
    parts = list(start)
    single_reversals = max(_FEWEST_SINGLE_REVERSALS, _SEARCH_BUDGET // len(parts))
    most_tries = single_reversals + len(parts)  # a correction may pass along a row of stages
    queue: deque[frozenset[Unknown]] = deque([frozenset()])
    tried: set[frozenset[Unknown]] = set()
    while queue and len(tried) < most_tries:
        reversed_parts = queue.popleft()
        if reversed_parts in tried:
            continue
        tried.add(reversed_parts)
        signs = dict(start)
        for part in reversed_parts:
            signs[part] = -start[part]
        balance = statics.balance(given, signs)
        contradicted = parts if balance is None else _contradicted(balance)
        if not contradicted:
            return balance

        all_corrected = reversed_parts.symmetric_difference(contradicted)
        if all_corrected not in tried:
            queue.appendleft(all_corrected)
        elif len(tried) >= single_reversals:
            break
        for part in contradicted[:single_reversals]:
            queue.append(reversed_parts.symmetric_difference([part]))
    return None
