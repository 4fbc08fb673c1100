"""The `fstlearn` command: each part parses its arguments, calls the library and prints."""

import io
import logging
import os
import sys
from typing import Annotated

import typer

from fstlearn.cli import evaluating, learning, lookup, rules
from fstlearn.cli.terminal import NoticeHandler, clear_progress
from fstlearn.errors import FstlearnError
from fstlearn.runtime.engine import ENGINE
from fstlearn.version import VERSION

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    learning.learn,
    learning.export,
    lookup.analyze,
    lookup.generate,
    evaluating.evaluate,
    learning.inspect,
    learning.report,
):
    app.command()(command)
app.add_typer(rules.app, name="rules")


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


def main() -> None:
    """Text is UTF-8 whatever the locale, and every fault is one line."""
    for stream, errors in ((sys.stdout, "surrogateescape"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)
    # The matrices are small: BLAS threads would only spin, and take the core that lookup uses.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logger = logging.getLogger("fstlearn")
    logger.handlers, logger.propagate = [NoticeHandler()], False
    logger.setLevel(logging.INFO)
    try:
        status = app(standalone_mode=False)
        sys.stdout.flush()
    except BrokenPipeError:
        status = _abandon_output(0)
    except (KeyboardInterrupt, typer.Abort):
        status = 130
    except OSError as error:
        status = _abandon_output(_fail(f"{error.filename or 'standard output'}: {error.strerror}"))
    except MemoryError:
        status = _fail("there is not enough memory for this input")
    except FstlearnError as error:
        status = _fail(str(error))
    except Exception as error:
        # Typer keeps the class of its usage errors private, and has moved it between releases.
        if not hasattr(error, "format_message"):
            raise
        message = error.format_message()
        print(
            message if "\nOptions:" in message else f"fstlearn: {message} (see --help)",
            file=sys.stderr,
        )
        status = 2
    sys.exit(status)


def _fail(message: str) -> int:
    clear_progress()
    print("fstlearn:", " ".join(message.splitlines()), file=sys.stderr)
    return 1


def _abandon_output(status: int) -> int:
    """Python would try to flush again as it exits, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status
