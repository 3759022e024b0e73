"""What an editor shows of the package, and what its results promise."""

import ast
import inspect
from collections import Counter
from collections.abc import Mapping
from dataclasses import FrozenInstanceError, fields, is_dataclass
from pathlib import Path

import numpy as np
import pytest

import gearnet
from gearnet.train.options import Options

CALLS = {
    "solve": {"torques": {"input": 5}, "case": "1"},
    "shifts": {"all": True},
    "ratios": {"engage": "A"},
    "formula": {"case": "1"},
    "explain": {"case": "1"},
    "sweep": {"case": "1", "speeds": {"input": "0:9"}},
    "check": {},
    "draw": {},
    "report": {},
}
FUNCTIONS = [name for name in gearnet.__all__ if inspect.isfunction(getattr(gearnet, name))]


@pytest.mark.parametrize("name", [*CALLS, "design"])
def test_a_verb_spells_out_its_keywords_and_documents_them(name):
    verb = getattr(gearnet, name)
    parameters = inspect.signature(verb).parameters
    assert [p for p in parameters.values() if p.kind is p.VAR_KEYWORD] == []
    assert Options.__annotations__.keys() <= parameters.keys()
    assert all(part in verb.__doc__ for part in ("Parameters", "Returns", ">>> "))
    own = parameters.keys() - Options.__annotations__.keys()
    assert [key for key in own if key not in verb.__doc__] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_type_of_each_result_is_exported(name):
    returned = inspect.signature(getattr(gearnet, name)).return_annotation
    for kind in getattr(returned, "__args__", [returned]):
        if getattr(kind, "__module__", "").startswith("gearnet"):
            assert getattr(gearnet, kind.__name__) is kind


def mutable_parts(value, path, seen):
    """The paths of everything under a value's public attributes that could be changed."""
    if id(value) in seen:
        return
    seen[id(value)] = value
    if isinstance(value, np.ndarray):
        yield from [path] if value.flags.writeable else []
    elif isinstance(value, list | set) or type(value) is dict:
        yield path
    elif isinstance(value, Mapping):
        for key, item in value.items():
            yield from mutable_parts(item, f"{path}[{key!r}]", seen)
    elif isinstance(value, tuple):
        for item in value:
            yield from mutable_parts(item, f"{path}[]", seen)
    elif type(value).__module__.startswith("gearnet") and not isinstance(
        value, str | gearnet.Train
    ):
        names = {field.name for field in fields(value)} if is_dataclass(value) else set()
        for name in sorted(names | set(dir(value))):
            if not name.startswith("_") and not callable(getattr(value, name)):
                try:
                    setattr(value, name, getattr(value, name))
                    yield f"{path}.{name} ="
                except (FrozenInstanceError, AttributeError):
                    yield from mutable_parts(getattr(value, name), f"{path}.{name}", seen)


@pytest.mark.parametrize("name", CALLS)
def test_results_are_immutable_all_the_way_down(name):
    result = getattr(gearnet, name)("zf-8hp", **CALLS[name])
    assert list(mutable_parts(result, name, {})) == []


def test_designs_are_immutable_all_the_way_down():
    result = gearnet.design("2kh", ratio=5, teeth={"S": "17:30", "P": "17:50", "R": "50:130"})
    assert result.designs
    assert list(mutable_parts(result, "design", {})) == []


@pytest.mark.parametrize("name", CALLS)
def test_a_train_may_be_a_path_or_the_name_of_an_example(name, tmp_path):
    path = tmp_path / "zf-8hp.toml"
    gearnet.save("zf-8hp", path)
    verb = getattr(gearnet, name)
    results = [
        verb(train, **CALLS[name]) for train in (gearnet.load(path), path, str(path), "zf-8hp")
    ]
    assert len({type(result) for result in results}) == 1
    if hasattr(results[0], "to_dict") and name != "draw":
        assert all(result.to_dict() == results[0].to_dict() for result in results)


def test_something_else_in_place_of_a_train_is_refused():
    with pytest.raises(gearnet.InputError, match="train"):
        gearnet.solve(3)


def test_every_name_that_can_be_imported_is_listed_as_public():
    on_first_use = {name for names in gearnet._HOMES.values() for name in names}
    errors = {"GearnetError", "InputError", "TrainError"}
    assert on_first_use | errors == set(gearnet.__all__)


def test_each_class_name_has_one_meaning():
    names = Counter()
    for path in Path(gearnet.__file__).parent.rglob("*.py"):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                names[node.name.lstrip("_")] += 1
    assert [name for name, uses in names.items() if uses > 1] == []


def test_a_shared_option_that_is_none_counts_as_left_out():
    nothing = dict.fromkeys(Options.__annotations__)
    assert gearnet.solve("2kh", **nothing).to_dict() == gearnet.solve("2kh").to_dict()
    assert gearnet.design(ratio=4, top=1, **nothing).count
