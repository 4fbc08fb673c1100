"""The commands, gathered into one Typer application."""

import sys
from typing import Annotated

import typer

from fstlearn.cli import annotating, evaluating, grammar, learning, lookup, reviewing, rules
from fstlearn.cli.help import GroupedHelp
from fstlearn.runtime.engine import ENGINE
from fstlearn.version import VERSION

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command(cls=GroupedHelp)(learning.learn)
for command in (
    learning.export,
    lookup.analyze,
    annotating.annotate,
    lookup.generate,
    evaluating.evaluate,
    learning.suggest,
    reviewing.explain,
    reviewing.diff,
    learning.inspect,
    learning.report,
):
    app.command()(command)
app.add_typer(rules.app, name="rules")
app.add_typer(grammar.app, name="grammar")


def _show_version(asked: bool) -> None:
    if asked:
        print(
            f"fstlearn {VERSION} (lookup engine: {'C kernel' if ENGINE == 'kernel' else 'Pynini'})"
        )
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_show_version,
            is_eager=True,
            help="Show the version and lookup engine.",
        ),
    ] = False,
) -> None:
    """Learn a language's morphology from a word list, and use it as a finite-state analyzer.

    Example: fstlearn learn words.txt -o eng.far && fstlearn analyze eng.far unhappiness
    """


def run() -> int:
    """Returns the exit status. A usage error is one line."""
    try:
        return int(app(standalone_mode=False) or 0)
    except typer.Abort:
        return 130
    except Exception as error:
        # Typer keeps the class of its usage errors private, and has moved it between releases.
        if not hasattr(error, "format_message"):
            raise
        message = error.format_message()
        is_help = "\nOptions:" in message
        print(message if is_help else f"fstlearn: {message} (see --help)", file=sys.stderr)
        return 2
