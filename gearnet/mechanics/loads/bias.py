"""The torque bias ratio of a differential whose two outputs turn together."""

from fractions import Fraction
from itertools import combinations

from gearnet.mechanics.loads.directions import settle
from gearnet.mechanics.loads.efforts import sign
from gearnet.mechanics.loads.friction import Friction
from gearnet.mechanics.loads.loading import Loading


def torque_bias_ratio(loading: Loading) -> Fraction | None:
    """The greatest factor by which friction can shift the split; None if it cannot shift it."""
    statics, speeds = loading.statics, loading.motion.speeds
    ideal = statics.balance(loading.given, {}) if loading.holds_by_friction else None
    if ideal is None:
        return None
    loaded = [link for link in loading.case.ports if ideal[link] and speeds[link]]
    if len(loaded) != 3:
        return None
    for first, second in combinations(loaded, 2):
        if speeds[first] == speeds[second] and sign(ideal[first]) == sign(ideal[second]):
            break
    else:
        return None

    # With the third torque fixed, one output has the most when the other has the least.
    (driver,) = set(loaded) - {first, second}
    start = settle(statics, {driver: ideal.values[driver]})
    if start is None:
        return None
    friction = Friction(statics, start)
    multiples = []
    for output in (first, second):
        least, most = friction.range_of(output)
        if least is None or most is None or least * most <= 0:
            return None  # the differential can lock
        multiples.append(sorted(end / ideal.values[output] for end in (least, most)))
    (first_least, first_most), (second_least, second_most) = multiples
    bias = max(first_most / second_least, second_most / first_least)
    return bias if bias > 1 else None
