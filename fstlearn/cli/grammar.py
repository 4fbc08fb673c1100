"""The `grammar` commands."""

from typing import Annotated

import typer
from typer import Argument, Option

import fstlearn
from fstlearn.cli.options import Encoding, InputFormat
from fstlearn.cli.terminal import as_typed, clear_progress, print_bytes, print_lines, show_progress
from fstlearn.files import Output, check_writable, write_files

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Draft a grammar, or check one.\n\nExample: fstlearn grammar check swahili",
)


@app.command()
def draft(
    model: Annotated[str, Argument(metavar="X.model", help="A saved model.")],
    output: Annotated[
        str | None, Option("--output", "-o", help="The file to write, or else standard output.")
    ] = None,
) -> None:
    """Write a first grammar from what was learned: slots, classes, rules, stems and tests.

    Example: fstlearn grammar draft swa.model -o swa.grammar
    """
    if output:
        check_writable(output, model=model)
    text = fstlearn.Model.load(model).draft_grammar().encode()
    if output:
        write_files({output: Output([text], "grammar")})
    else:
        print_bytes(text)


@app.command()
def check(
    grammar: Annotated[str, Argument(help="A .grammar file, or the name of a shipped one.")],
    inputs: Annotated[
        list[str] | None,
        Argument(help="Words to cover: files, folders, - or wordfreq:LANG[:SIZE]."),
    ] = None,
    encoding: Encoding = None,
    input_format: InputFormat = None,
    keep_case: Annotated[bool, Option("--keep-case", help="As for learn.")] = False,
    locale: Annotated[str | None, Option(metavar="CODE", help="As for learn.")] = None,
    letters: Annotated[str, Option(metavar="CHARS", help="As for learn.")] = "",
    ignore: Annotated[str, Option(metavar="MARKS", help="As for learn.")] = "",
) -> None:
    """Run a grammar's tests. With inputs, also say what it covers and what it lacks.

    Example: fstlearn grammar check turkish wordfreq:tr:20000
    """
    passed, failures, coverage = fstlearn.check_grammar(
        grammar,
        inputs or None,
        encoding=encoding,
        input_format=input_format,
        keep_case=keep_case,
        locale=locale,
        letters=as_typed(letters),
        ignore=as_typed(ignore),
        progress=show_progress,
    )
    clear_progress()
    print_lines([*failures, f"{passed} passed, {len(failures)} failed"])
    if coverage:
        missing = (
            f"{label} ({count:,} words, such as {word})" for label, count, word in coverage.missing
        )
        print_lines(
            [
                f"covered\t{coverage.words:.1%} of words, {coverage.tokens:.1%} of tokens",
                f"not covered\t{', '.join(coverage.uncovered) or 'nothing'}",
                f"unused affixes\t{', '.join(coverage.unused) or 'none'}",
                f"missing affixes\t{', '.join(missing) or 'none'}",
            ]
        )
    if failures:
        raise typer.Exit(1)
