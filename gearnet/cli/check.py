"""`gearnet check`."""

import click

from gearnet.checking.verdict import Verdict, check
from gearnet.cli import console
from gearnet.cli.options import json_option, takes_train
from gearnet.files import output
from gearnet.files.syntax import SUFFIXES
from gearnet.rating.rules import RULE_NAMES
from gearnet.train.options import Options
from gearnet.train.storage import save
from gearnet.train.train import Train

rules_option = click.option(
    "--rules", metavar="RULES", multiple=True, help=f"Apply only these: {', '.join(RULE_NAMES)}."
)


@click.command("check")
@takes_train()
@rules_option
@click.option("-v", "--verbose", is_flag=True, help="Print every check, and the dimensions.")
@click.option("--save", "path", metavar="FILE", help="Write the train with the first fix made.")
@json_option
def command(
    train: Train,
    options: Options,
    rules: tuple[str, ...],
    verbose: bool,
    path: str | None,
    as_json: bool,
) -> None:
    """Judge whether the train can be built, and suggest fixes that are verified to work.

    Exits with 1 if a rule fails. Tooth strength is not checked.

    \b
    Example:
      gearnet check 2kh --set S=21,P=39,R=99
    """
    if path is not None:
        output.suffix_of(path, SUFFIXES)
        output.check_target(path, train.path)
    verdict = check(train, rules or None, verbose=verbose, **options)
    if path is not None:
        _save_with_first_fix(verdict, path)
    console.show(verdict, as_json)
    if not verdict.ok:
        raise click.exceptions.Exit(1)


def _save_with_first_fix(verdict: Verdict, path: str) -> None:
    for fault in verdict.faults:
        if fault.fixes:
            save(fault.fixes[0].apply(verdict.train), path)
            console.tell(f"Wrote {path} with the first fix for {fault.rule} ({fault.subject}).")
            return
    save(verdict.train, path)
    console.tell(f"Wrote {path} unchanged, since there is no fix to make.")
