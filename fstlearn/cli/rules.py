"""The `rules` commands."""

from typing import Annotated

import typer
from typer import Argument, Option

import fstlearn
from fstlearn.cli.options import Encoding
from fstlearn.cli.terminal import as_typed, print_lines
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.normalization import LONGEST_WORD

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Try out and test rewrite rules.\n\nExample: fstlearn rules apply english city+s",
)
Grammar = Annotated[str, Argument(help="A .rules file, or the name of a shipped grammar.")]


@app.command()
def apply(
    grammar: Grammar,
    forms: Annotated[
        list[str] | None, Argument(help="By default, standard input's, one a line.")
    ] = None,
    trace: Annotated[bool, Option("--trace", help="Show what each rule does.")] = False,
    up: Annotated[
        bool, Option("--up", help="List the underlying forms of a segmented word.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Spell underlying forms, whose morphemes are joined by +.

    Example: fstlearn rules apply english city+s --trace
    """
    if trace and up:
        raise FstlearnError("--trace follows a form down, so it cannot go with --up")
    rules = fstlearn.load_rules(grammar, encoding)
    for form in filter(
        None, map(str.strip, map(as_typed, forms) if forms else Source("-", encoding).lines())
    ):
        if (
            len(form) > LONGEST_WORD
            or not form.replace("\u200c", "").replace("\u200d", "").isprintable()
        ):
            raise FstlearnError(f"{form[:40]!r} is too long or unprintable to be a word")
        answers = rules.underlying("+".join(form.split())) if up else rules.apply(form)
        steps = (
            [f"\t{rule}\t{', '.join(results)}" for rule, results in rules.trace(form)]
            if trace
            else []
        )
        print_lines([f"{form}\t{', '.join(answers)}", *steps])


@app.command()
def check(grammar: Grammar, encoding: Encoding = None) -> None:
    """Run a grammar's test lines, and warn of any rule that none uses.

    Example: fstlearn rules check turkish
    """
    rules = fstlearn.load_rules(grammar, encoding)
    failures, warnings = rules.check()
    for warning in warnings:
        notice(warning, warning=True)
    print_lines(
        [*failures, f"{len(rules.file.examples) - len(failures)} passed, {len(failures)} failed"]
    )
    if failures:
        raise typer.Exit(1)
