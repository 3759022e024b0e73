"""The command line: one module to a verb, each of which parses, calls the library and renders."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

import click

from gearnet import __version__
from gearnet.cli import console
from gearnet.errors import GearnetError, InputError, suggestion
from gearnet.tasks import progress

VERBS = (
    "solve",
    "shifts",
    "ratios",
    "formula",
    "explain",
    "sweep",
    "check",
    "design",
    "synthesize",
    "atlas",
    "draw",
    "report",
    "export",
    "serve",
    "example",
)


class _Verbs(click.Group):
    """Imports a verb only when it is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(VERBS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name.lower() not in VERBS:
            raise click.UsageError(f'unknown verb "{cmd_name}". {suggestion(cmd_name, VERBS)}', ctx)
        command: click.Command = import_module(f"gearnet.cli.{cmd_name.lower()}").command
        return command


@click.group(cls=_Verbs, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gearnet")
def verbs() -> None:
    """Exact analysis of any gear train, from its graph.

    TRAIN is a TOML, JSON or YAML file, - for standard input, or a bundled example.
    Exit code 0: answered. 1: the train says no. 2: the file or the call is wrong.

    \b
    Example:
      gearnet solve 2kh --input sun --output carrier --hold ring
    """


def run(arguments: Sequence[str]) -> int:
    """Run one call and return its exit code."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # these are for programmers
        warnings.showwarning = lambda message, *_, **__: console.tell(f"warning: {message}")
        try:
            with verbs.make_context("gearnet", list(arguments)) as context:
                verbs.invoke(context)
        except click.exceptions.Exit as done:
            return done.exit_code
        except click.ClickException as error:
            error.show()
            return 2
        except GearnetError as error:
            console.tell(f"error: {error}")
            return 2 if isinstance(error, InputError) else 1
        except MemoryError:
            console.tell("error: out of memory. Try a smaller train or narrower ranges.")
            return 2
        except KeyboardInterrupt:
            console.tell("interrupted")
            return 130
    return 0


def main() -> None:
    """The `gearnet` command."""
    gc.set_threshold(100_000)  # a short run makes little cyclic garbage, so sweep for it seldom
    console.prepare()
    if sys.stderr.isatty():
        progress.display.set(console.progress_bar)
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except OSError as error:  # such as a full disk
        code = 2
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        console.tell(f"error: cannot write the output: {error.strerror}")
    gc.freeze()  # nor at exit
    sys.exit(code)
