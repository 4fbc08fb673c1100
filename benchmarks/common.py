"""What the benchmarks share: running commands, and printing tables."""

import argparse
import gzip
import os
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

LANGUAGES = {"eng": "english", "deu": "german", "fin": "finnish", "tur": "turkish"}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder of reference data")
    return parser


def tool(name: str) -> Path:
    """A command of the environment that this is running in."""
    return Path(sys.executable).with_name(name)


def measure(*command: object, stdin: Path | None = None) -> Cost:
    """The wall time and peak memory of one whole process."""
    with open(stdin or os.devnull) as source:
        start, quiet = time.perf_counter(), subprocess.DEVNULL
        process = subprocess.Popen(
            list(map(str, command)), stdin=source, stdout=quiet, stderr=quiet
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = status
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def word_list(data: Path, language: str) -> dict[str, int]:
    """Commonest first."""
    with gzip.open(data / "wordlists" / f"{language}.txt.gz", "rt", encoding="utf-8") as lines:
        return {word: int(count) for count, word in map(str.split, lines)}


def write_list(path: Path, counts: Iterable[tuple[str, int]]) -> Path:
    path.write_text("".join(f"{count} {word}\n" for word, count in counts), "utf-8")
    return path


def columns(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text("utf-8").splitlines()]


def row(*cells: object) -> None:
    """One row of a Markdown table."""
    shown = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(shown), "|", flush=True)


def heading(*cells: object) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
