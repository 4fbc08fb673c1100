"""The `fstlearn` command: each part parses its arguments, calls the library and prints."""

import errno
import io
import logging
import os
import sys

from fstlearn.analyzer import Analyzer
from fstlearn.cli.answers import Format, print_analyses, print_text, query_blocks
from fstlearn.cli.terminal import NoticeHandler, print_fault
from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError


def main() -> None:
    """Text is UTF-8 with LF whatever the system, and every fault is one line."""
    for stream, errors in ((sys.stdout, "surrogateescape"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors, newline="\n")
    # The matrices are small: BLAS threads would only spin, and take the core that lookup uses.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logger = logging.getLogger("fstlearn")
    logger.handlers, logger.propagate = [NoticeHandler()], False
    logger.setLevel(logging.INFO)
    try:
        status = _dispatch(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        status = _abandon_output(0)
    except KeyboardInterrupt:
        status = 130
    except OSError as error:
        # That is how Windows says that a pipe is closed.
        is_closed = error.errno == errno.EINVAL and not error.filename
        message = f"{error.filename or 'standard output'}: {error.strerror}"
        status = _abandon_output(0 if is_closed else _fail(message))
    except MemoryError:
        status = _fail("there is not enough memory for this input")
    except FstlearnError as error:
        status = _fail(str(error))
    sys.exit(status)


def _dispatch(arguments: list[str]) -> int:
    """Starting Typer takes longer than opening an archive, so the usual `analyze` skips it."""
    match arguments:
        case ["analyze", archive, *rest] if not archive.startswith("-") and _answered(
            archive, rest
        ):
            return 0
    from fstlearn.cli.app import run

    return run()


def _answered(archive: str, arguments: list[str]) -> bool:
    match arguments:
        case ["--format", name] if name in list(Format):
            print_analyses(Analyzer(archive), query_blocks(None), Format(name))
        case ["--text", "--format", "stem" | "lemma" as name]:
            print_text(Analyzer(archive), Source("-", verbatim=True).chunks(), Format(name))
        case _ if not any(argument.startswith("-") for argument in arguments):
            print_analyses(Analyzer(archive), query_blocks(arguments))
        case _:
            return False
    return True


def _fail(message: str) -> int:
    print_fault(message)
    return 1


def _abandon_output(status: int) -> int:
    """Python would try to flush again as it exits, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status
