"""The train on the bench: the page's text, run as the page's controls say.

The library's options add to a case, and can take nothing away from it. The controls can, as when a
clutch is released. So an arrangement is first sought among the cases of the text. If it is none of
them, it is spelled out in full, with the speed and loads of the case that it was made from.
"""

import hashlib
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from gearnet.errors import SlipWarning
from gearnet.files import sources
from gearnet.files.document import plain
from gearnet.files.rewriting import Rewritten, rewritten
from gearnet.files.syntax import SUFFIXES
from gearnet.frozen import FrozenDict
from gearnet.model.case import Case
from gearnet.reporting.runs import CaseRun, run
from gearnet.serving.commands import command
from gearnet.serving.question import Arrangement, PageChoices, Question
from gearnet.train.options import resolve_options, usual_case, with_defaults
from gearnet.train.storage import loads
from gearnet.train.train import Train


@dataclass(frozen=True)
class Bench:
    question: Question
    train: Train
    warnings: tuple[SlipWarning, ...]

    @classmethod
    def of(cls, question: Question) -> "Bench":
        """Raises InputError if the text is wrong."""
        sources.within_limit(question.text.encode("utf-8", "replace"))
        path = Path(question.name)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            train = loads(question.text, SUFFIXES.get(path.suffix.lower()))
        slips = [each.message for each in caught if isinstance(each.message, SlipWarning)]
        return cls(question, replace(train, path=path), tuple(slips))

    def text_of(self, changed: Train) -> Rewritten:
        """The page's text, with the changes that were made to its train."""
        assert changed._original is not None
        return rewritten(changed, changed._original.syntax)

    @cached_property
    def setting(self) -> PageChoices:
        """The page's setting, without what the text has since removed or overruled."""
        train, setting = self.train, self.question.setting
        name = setting.case if setting.case in train.cases else None
        if setting.basis not in (None, _digest(self._case_named(name))):
            setting = PageChoices()  # the user has edited this case, and expects to see that

        arrangement = setting.arrangement and self._with_known_parts(setting.arrangement)
        if arrangement:
            for candidate in (name, *train.cases):
                if _same(arrangement, arrangement_of(self._case_named(candidate))):
                    name, arrangement = candidate, None
                    break
        base = self._case_named(name)
        moving = train.links.keys() - (arrangement or base).hold
        return PageChoices(
            case=name,
            arrangement=arrangement,
            speeds=_only(setting.speeds, moving),
            torques=_only(setting.torques, moving),
            ratios=_only(setting.ratios, train.variators),
            basis=_digest(base),
        )

    def _case_named(self, name: str | None) -> Case:
        if name is None:
            return usual_case(self.train)
        return with_defaults(self.train, Case(), name)

    def _with_known_parts(self, arrangement: Arrangement) -> Arrangement:
        links = self.train.links
        return Arrangement(
            input=arrangement.input if arrangement.input in links else self.train.input,
            output=arrangement.output if arrangement.output in links else self.train.output,
            hold=[link for link in arrangement.hold if link in links],
            engage=[part for part in self.train.selectable if part in arrangement.engage],
        )

    @cached_property
    def written_case(self) -> Case:
        """The case without the amounts that were typed on the page."""
        base = self._case_named(self.setting.case)
        arrangement = self.setting.arrangement
        if arrangement is None:
            return base
        case = Case(
            arrangement.input,
            arrangement.output,
            tuple(arrangement.hold),
            tuple(arrangement.engage),
            ratios=base.ratios,
        )
        if (case.input, case.output) != (base.input, base.output):
            return case
        ends = {link for link in (case.input, case.output) if link and link not in case.hold}
        return replace(
            case,
            speeds=_only(base.speeds, ends - {case.output}),
            torques=_only(base.torques, ends),
            powers=_only(base.powers, ends),
            battery=base.battery,
        )

    @cached_property
    def options(self) -> dict[str, Any]:
        """The keywords that make a verb run the train as the page does."""
        setting, case = self.setting, self.written_case
        typed = {"speeds": setting.speeds, "torques": setting.torques, "ratios": setting.ratios}
        options: dict[str, Any]
        if setting.arrangement is None:
            is_chosen = case != usual_case(self.train) or any(typed.values())
            options = {"case": case.name if is_chosen else None, **typed}
        else:
            options = setting.arrangement.model_dump()
            for key, amounts in typed.items():
                options[key] = _as_typed(getattr(case, key)) | amounts
            options["powers"] = _as_typed(_only(case.powers, case.powers.keys() - setting.torques))
            options["battery"] = None if case.battery is None else str(plain(case.battery))
        return {key: value for key, value in options.items() if value}

    @cached_property
    def _needs_bare_train(self) -> bool:
        """Whether a verb would add the default case, as it does if nothing is held or engaged."""
        if self.setting.arrangement is None:
            return False
        return resolve_options(self.train, self.options)[1].name is not None  # type: ignore[arg-type]

    @cached_property
    def operated(self) -> Train:
        """The train to which `options` apply."""
        if self._needs_bare_train:
            return replace(self.train, cases=FrozenDict(), default_case=None)
        return self.train

    @cached_property
    def case(self) -> Case:
        """Raises InputError if an amount that was typed on the page is wrong."""
        return resolve_options(self.operated, self.options)[1]  # type: ignore[arg-type]

    @cached_property
    def run(self) -> CaseRun:
        return run(self.operated, self.case)

    def command(self, verb: str, **keywords: object) -> str:
        """The command for a verb, with the page's options before its own."""
        if self._needs_bare_train:
            return "# No option releases everything. Write this arrangement as a case in the text."
        return self.plain_command(verb, **(self.options | keywords))

    def plain_command(self, verb: str, **keywords: object) -> str:
        return command(verb, self.question.name, {"encoding": self.question.encoding, **keywords})

    def file_name(self, ending: str) -> str:
        """A name for a download, such as `2kh-front.svg`."""
        return Path(self.question.name).stem + ending


def arrangement_of(case: Case) -> Arrangement:
    return Arrangement(
        input=case.input, output=case.output, hold=list(case.hold), engage=list(case.engage)
    )


def _same(first: Arrangement, second: Arrangement) -> bool:
    same_ends = (first.input, first.output) == (second.input, second.output)
    return same_ends and {*first.hold} == {*second.hold} and {*first.engage} == {*second.engage}


def _digest(case: Case) -> str:
    return hashlib.sha256(ascii(case).encode()).hexdigest()[:16]


def _only(amounts: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: amount for name, amount in amounts.items() if name in names}


def _as_typed(amounts: Mapping[str, object]) -> dict[str, str]:
    return {name: str(plain(amount)) for name, amount in amounts.items()}
