"""What the benchmarks share: running commands, and printing tables."""

import argparse
import gzip
import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from fstlearn.model.lexicon import Row
from fstlearn.model.tags import first_part

OPEN_CLASSES = ("NOUN", "VERB", "ADJ", "ADV")
PANELS = ("panel", "more")
LANGUAGES = {"eng": "english", "deu": "german", "fin": "finnish", "tur": "turkish"}

# A child's peak memory starts at its parent's, so a small process does the launching.
_TIMER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
sys.exit(status)
"""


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
        timer = [sys.executable, "-S", "-c", _TIMER, *map(str, command)]
        done = subprocess.run(timer, stdin=source, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}\n{done.stderr[-2000:]}")
    return Cost(*map(float, done.stdout.split()))


def language_folders(data: Path, task: str, panels: Iterable[str] = PANELS) -> list[Path]:
    """The `task` is segments or lemmas."""
    return [folder for panel in panels for folder in sorted((data / panel / task).iterdir())]


def word_list(data: Path, language: str) -> dict[str, int]:
    """Commonest first."""
    return read_list(data / "wordlists" / f"{language}.txt.gz")


def read_list(path: Path) -> dict[str, int]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return {word: int(count) for count, word in map(str.split, lines)}


def write_list(path: Path, counts: Iterable[tuple[str, int]]) -> Path:
    path.write_text("".join(f"{count} {word}\n" for word, count in counts), "utf-8")
    return path


def columns(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text("utf-8").splitlines()]


def treebank_rows(path: Path) -> list[Row]:
    """Each distinct lemma, form and tag, in the order of the text."""
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        cells = [line.split("\t") for line in lines if line.strip()]
    tags = (part + f"|{rest}" * (rest != "_") for _, _, _, part, _, rest, *_ in cells)
    rows = ((row[2], row[1], tag) for row, tag in zip(cells, tags, strict=True))
    return [row for row in dict.fromkeys(rows) if part_of(row) not in ("PUNCT", "SYM")]


def part_of(row: Row) -> str:
    return first_part(row[2])


def row(*cells: object) -> None:
    """One row of a Markdown table."""
    shown = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(shown), "|", flush=True)


def heading(*cells: object) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
