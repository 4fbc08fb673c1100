"""Arguments, results, progress and notices, as a terminal or a pipe needs them."""

import logging
import os
import sys
from collections.abc import Iterable

from fstlearn.progress import Step

_BAR = 24
"""The progress bar is so many characters wide."""


def show_progress(step: str) -> None:
    """One line that rewrites itself, on a terminal only."""
    if sys.stderr.isatty():
        if isinstance(step, Step) and step.total:
            bar = "#" * (_BAR * step.done // step.total)
            step = f"{step} [{bar:-<{_BAR}}] {step.done:,} of {step.total:,}"
        print(f"\r\x1b[K{step}", end="", file=sys.stderr, flush=True)


def clear_progress() -> None:
    show_progress("")


def print_fault(message: str) -> None:
    clear_progress()
    print("fstlearn:", " ".join(message.splitlines()), file=sys.stderr)


class NoticeHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        clear_progress()
        print(
            "warning: " * (record.levelno >= logging.WARNING) + record.getMessage(), file=sys.stderr
        )


def as_typed(argument: str) -> str:
    """An argument's bytes read as UTF-8, whatever the locale made of them."""
    return os.fsencode(argument).decode("utf-8", "surrogateescape")


def print_lines(lines: Iterable[object]) -> None:
    """Flushed, so that a program at the other end of a pipe gets its answer now."""
    sys.stdout.write("".join([f"{line}\n" for line in lines]))
    sys.stdout.flush()


def print_bytes(lines: bytes) -> None:
    sys.stdout.buffer.write(lines)
    sys.stdout.buffer.flush()
