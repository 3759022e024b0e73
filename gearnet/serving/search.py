"""`design` from the page's form, and putting a design into the text."""

import re
from typing import Any

import gearnet
from gearnet.errors import InputError
from gearnet.files.rewriting import Rewritten
from gearnet.present import html, page_of
from gearnet.serving.bench import Bench
from gearnet.serving.commands import command
from gearnet.serving.forms import Field, keywords_of
from gearnet.serving.question import FoundDesign, Question
from gearnet.train.train import Train

MAIN_FIELDS = (
    Field("ratio", "Ratio wanted", "such as 7 or -50"),
    Field("tolerance", "Tolerance", "1%"),
    Field("max_diameter", "Largest diameter, mm", "any"),
    Field(
        "rank",
        "Best first by",
        choices={
            "error": "error",
            "size": "size",
            "efficiency": "efficiency",
            "all three (Pareto)": "pareto",
        },
    ),
)
MORE_FIELDS = (
    Field("stock", "Gears in stock", "such as 20,20,30,45"),
    Field("where", "Relations of teeth", "P <= 2*S; R < 90"),
    Field("planets", "Planet counts", "such as 3:5"),
    Field("modules", "Modules, mm", "0.8,1,1.5 or free"),
    Field("travel", "Or travel per turn, mm", "of a sliding output"),
    Field("min_efficiency", "Least efficiency", "such as 90%"),
    Field(
        "back_drive",
        "Driven from the output",
        choices={"either way": None, "it turns": True, "it locks": False},
    ),
    Field("top", "Designs to list", "10"),
    Field("any_sign", "Either direction"),
    Field("uneven", "Uneven planets"),
    Field("shift", "Allow profile shift"),
    Field("strict", "Allow no warnings"),
)
_MOST_WITH_TEXT = 100  # further designs are listed, but cannot be used with a click
_SECTIONS = ("links", "gears", "meshes")
_LEFT_AS_WRITTEN = {"search", "efficiency"}  # a search changes them for its own use


def search(question: Question) -> dict[str, Any]:
    keywords = keywords_of((*MAIN_FIELDS, *MORE_FIELDS), question.form)
    if not keywords.keys() & {"ratio", "travel"}:
        raise InputError("give the ratio that you want, as input speed / output speed")
    for key in keywords.keys() & {"ratio", "travel", "planets"}:
        keywords[key] = _plain_or_named(keywords[key])
    if "where" in keywords:
        relations = [relation.strip() for relation in keywords["where"].split(";")]
        keywords["where"] = [relation for relation in relations if relation]

    from_catalogue = question.form.get("layout") == "catalogue"
    if from_catalogue:
        line = command("design", None, keywords)
        found = gearnet.design(**keywords)
    else:
        bench = Bench.of(question)
        keywords["teeth"] = {gear: span for gear, span in question.teeth.items() if span.strip()}
        line = bench.command("design", **keywords)
        found = gearnet.design(bench.operated, **bench.options, **keywords)

    trains = [design.train for design in (found.designs or found.nearest)[:_MOST_WITH_TEXT]]
    # Every design sets the same keys, so that one leaves nothing of another that was used before.
    keys = {"teeth", "assumed"}
    if not from_catalogue:
        for train in trains:
            keys |= _changed_keys(bench.train, train) - _LEFT_AS_WRITTEN
    designs = [FoundDesign(text=gearnet.dumps(train), keys=sorted(keys)) for train in trains]
    return {
        "html": html.render(page_of(found), below=1),
        "designs": [design.model_dump() for design in designs],
        "commands": [line],
    }


def use(question: Question) -> Rewritten:
    """The text with what a search chose. Whatever else was typed since the search is kept."""
    bench = Bench.of(question)
    design = gearnet.loads(question.design.text)
    changes: dict[str, dict[str, dict[str, object]]] = {}
    for section in _SECTIONS:
        changes[section] = {}
        for name, part in getattr(design, section).items():
            chosen = {
                key: value for key, value in vars(part).items() if key in question.design.keys
            }
            if not chosen:
                continue
            if name not in getattr(bench.train, section):
                raise InputError(f"the text no longer has {name} under [{section}]")
            changes[section][name] = chosen
    return bench.text_of(bench.train._with_parts(**changes))


def _changed_keys(train: Train, design: Train) -> set[str]:
    """The keys, such as `teeth`, in which any parts of a design differ from the train's."""
    keys = set()
    for section in _SECTIONS:
        for name, part in getattr(design, section).items():
            before = getattr(train, section)[name]
            keys |= {key for key, value in vars(part).items() if value != getattr(before, key)}
    return keys


def _plain_or_named(typed: str) -> str | dict[str, str]:
    """One value, or values by name such as `1=4.7, 2=3.1`."""
    if "=" not in typed:
        return typed
    named = {}
    for piece in re.split(r"[,;](?=[^,;]*=)", typed):
        name, _, value = piece.rpartition("=")
        named[name.strip()] = value.strip()
    return named
