"""A verified fix in words: what to change, what happens to the ratio, and what else follows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from gearnet.checking.fixes.ratios import basic_ratios, changed_meshes, mesh_ratio, simple_set_ratio
from gearnet.checking.fixes.trial import Fault, Topic, Trial
from gearnet.errors import listed
from gearnet.exact import decimal_text
from gearnet.machine.stage_geometry import StageGeometry, axis_distance, tolerance
from gearnet.rating.finding import length_unit, text
from gearnet.rating.records import Edits, RatioChange, Setting

_MOST_RATIOS = 3
_ALL = 10**6  # an instruction is never cut short
_DIGITS = 10  # enough to show each proposed value exactly


def fix_message(fault: Fault, trial: Trial, ratios: tuple[RatioChange, ...] | None) -> str:
    before = fault.geometry
    sentences = [f"Set {_settings(trial.edits)}.", _on_ratio(before, trial, ratios)]
    if not ratios:
        sentences += _on_torque_split(before, trial.geometry)
    sentences += _on_distances(before, trial.geometry)
    if trial.failures and fault.keeps_train_apart:
        sentences.append(f"It still fails {_rules(trial.failures)}.")
    if trial.new_warnings:
        sentences.append(f"It then warns of {_rules(trial.new_warnings)}.")
    if trial.worsened:
        sentences.append(f"It makes {_rules(trial.worsened)} worse.")
    return " ".join(sentences)


def _settings(edits: Edits) -> str:
    """Such as `teeth = 24 on S and 39 on P; module = 2 on S and P`, in the keys of the file."""
    parts_with: dict[str, dict[Setting, list[str]]] = defaultdict(lambda: defaultdict(list))
    for parts in edits.values():
        for name, keys in parts.items():
            for key, value in keys.items():
                if key != "module" or not keys.get("pitch"):  # a pitch stands for its module
                    parts_with[key][value].append(name)
    clauses = []
    for key, parts_of_value in parts_with.items():
        values = []
        for value, names in parts_of_value.items():
            if value is None:
                clauses.append(f"no {key} on {listed(names, most=_ALL)}")
            else:
                values.append(f"{_value(value)} on {listed(names, most=_ALL)}")
        if values:
            clauses.append(f"{key} = {', '.join(values)}")
    return "; ".join(clauses)


def _value(value: Setting, digits: int = _DIGITS) -> str:
    assert value is not None
    if value is True:
        return "true"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    return decimal_text(value, digits)


def _on_ratio(before: StageGeometry, trial: Trial, ratios: tuple[RatioChange, ...] | None) -> str:
    if ratios is None:
        return _on_ratio_of_stage(before, trial.geometry)
    if not ratios:
        return "The ratio stays the same."
    return f"The ratio goes {listed(map(_ratio_change, ratios), most=_MOST_RATIOS)}."


def _on_torque_split(before: StageGeometry, after: StageGeometry) -> Iterator[str]:
    """With no ratio to show it, a set such as a differential may still share its torque anew."""
    for planets in before.stage.planets:
        new = basic_ratios(after, planets)
        for (first, second), old in basic_ratios(before, planets).items():
            if new[first, second] != old:
                shares = f"{_value(new[first, second], 4)} : 1 in place of {_value(old, 4)} : 1"
                yield f"The torques on {second} and {first} are then as {shares}."


def _on_ratio_of_stage(before: StageGeometry, after: StageGeometry) -> str:
    """For a train without a ratio of its own: that of a simple set, or else those of the meshes."""
    old, new = simple_set_ratio(before), simple_set_ratio(after)
    if old is not None and new is not None:
        change = _ratio_change(RatioChange(None, old, new))
        return f"The ratio from sun to carrier, with the ring held, goes {change}."
    changes = []
    for mesh in changed_meshes(before, after):
        change = _ratio_change(RatioChange(None, mesh_ratio(before, mesh), mesh_ratio(after, mesh)))
        changes.append(f"{change} in mesh {mesh}")
    return f"The ratio goes {listed(changes, most=_MOST_RATIOS)}."


def _ratio_change(change: RatioChange) -> str:
    words = f"from {decimal_text(change.before, 5)} to {decimal_text(change.after, 5)}"
    if change.before:
        words += f" ({_percent(float(change.after / change.before))})"
    if change.case is not None:
        words += f" in case {change.case}"
    return words


def _percent(factor: float) -> str:
    sign = "+" if factor > 1 else ""
    return f"{sign}{text(100 * (factor - 1), 3)} %"


def _on_distances(before: StageGeometry, after: StageGeometry) -> Iterator[str]:
    moved = []
    for span, meshes in after.spans.items():
        new = axis_distance(meshes)
        is_kept = abs(new - axis_distance(before.spans[span])) <= tolerance(meshes)
        if new > 0 and not is_kept:
            moved.append(f"{text(new)} {length_unit(meshes[0])} for {meshes[0].name}")
    if moved:
        yield f"The centre distance becomes {listed(moved, most=_MOST_RATIOS)}."


def _rules(topics: Iterable[Topic]) -> str:
    return listed(dict.fromkeys(topic.rule for topic in topics))
