"""`nesting`: whether the shafts of coaxial sets can be arranged so that none must cross another."""

from gearnet.errors import listed
from gearnet.model.case import Case
from gearnet.rating.finding import Finding, skip
from gearnet.train.train import Train

_TRAIN = ("train",)
_PASSES = {
    "coaxial": "The shafts can be nested, with the input and the output at opposite ends.",
    "side": "The shafts can be nested if the output leaves at the side, through a gear or chain.",
    None: "The shafts can be nested.",
}


def nesting(train: Train, case: Case) -> Finding:
    if not train.mechanism.sets:
        return skip(_TRAIN, "It has no planets.")
    from gearnet.layout.nesting import judge_nesting  # it imports networkx

    found = judge_nesting(train, case)
    if found.nests:
        return Finding(_TRAIN, (), lambda _: _PASSES[found.output])
    lead = "The shafts cannot be nested" if found.proven else "No way to nest the shafts was found"
    crossings = [f"{first} crosses {second}" for first, second in dict.fromkeys(found.crossings)]
    if crossings:
        message = f"{lead}: in the best arrangement found, {listed(crossings)}."
    else:
        message = f"{lead}: some of {listed(found.links)} must cross."
    return Finding(_TRAIN, (), lambda _: message, warns_outright=True)
