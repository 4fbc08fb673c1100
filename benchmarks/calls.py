"""The paths that programs use, for benchmarks.speed."""

import random
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path

from benchmarks.common import measure, tool, write_list

WORDS, TEXT_BYTES = 100_000, 10_000_000
TURNS = 5
RELEASES = {"0.2.0": "8ad07fc", "0.3.0": "85d948e"}
_CALLS = ("analyzer.stem", "analyzer.lemma", "stemmer.stemWord")
_TIMED = """
import sys, timeit, fstlearn, Stemmer
analyzer, stemmer = fstlearn.Analyzer(sys.argv[1]), Stemmer.Stemmer("english", 0)
words = [line.split()[1] for line in open(sys.argv[2], encoding="utf-8")]
timer = timeit.Timer(sys.argv[3], "import gc; gc.enable()", globals=globals())
print(min(timer.repeat(3, 1)))
"""
_SNOWBALL_LOOP = """
import re, sys, Stemmer
stem, word = Stemmer.Stemmer("english").stemWord, re.compile(r"\\w+")
for line in sys.stdin:
    sys.stdout.write(word.sub(lambda match: stem(match[0].lower()), line))
"""

Comparison = tuple[str, float, str, float]
"""The task, our seconds, the peer, and its seconds."""


def timed(statement: str, archive: Path, words: Path) -> float:
    command = [sys.executable, "-P", "-c", _TIMED, str(archive), str(words), statement]
    return float(subprocess.check_output(command))


def by_turns(*jobs: Callable[[], float]) -> list[float]:
    """Each one's best time. Taking turns spreads a shared machine's slow spells over them all."""
    return [
        min(times) for times in zip(*([job() for job in jobs] for _ in range(TURNS)), strict=True)
    ]


def process(stdin: Path | None, *command: object) -> Callable[[], float]:
    return lambda: measure(*command, stdin=stdin).seconds


def release(name: str, work: Path) -> Path:
    """The folder in which an earlier release is installed."""
    source = f"git+file://{Path(__file__).resolve().parents[1]}@{RELEASES[name]}"
    if not (package := work / name).exists():
        measure(sys.executable, "-m", "pip", "install", "--no-deps", "--target", package, source)
    return package


def command_of(package: Path) -> tuple[str, ...]:
    return "env", f"PYTHONPATH={package}", sys.executable, "-P", "-m", "fstlearn"


def running_text(counts: Mapping[str, int], path: Path) -> Path:
    """Sentences of words drawn by their counts."""
    words = iter(random.Random(1).choices(list(counts), list(counts.values()), k=TEXT_BYTES // 4))
    with open(path, "w", encoding="utf-8") as file:
        while file.tell() < TEXT_BYTES:
            first, second = (" ".join(islice(words, size)) for size in (8, 11))
            file.write(f"{first.capitalize()}, {second}.\n")
    return path


def comparisons(counts: Mapping[str, int], work: Path) -> Iterator[Comparison]:
    archive, size = work / "run.far", min(WORDS, len(counts))
    common = write_list(work / "common.txt", islice(counts.items(), size))
    drawn = write_list(work / "drawn.txt", random.Random(1).sample(list(counts.items()), size))
    for name, sample in (("the commonest words", common), ("words drawn at random", drawn)):
        loops = (f"f = {f}\nfor word in words: f(word)" for f in _CALLS)
        stem, lemma, snowball = by_turns(*(partial(timed, x, archive, sample) for x in loops))
        yield f"`stem`, {name}", stem, "PyStemmer", snowball
        yield f"`lemma`, {name}", lemma, "PyStemmer", snowball
    statements = "analyzer.analyze_many(words)", "stemmer.stemWords(words)"
    ours, theirs = by_turns(*(partial(timed, x, archive, common) for x in statements))
    yield "`analyze_many`", ours, "PyStemmer's `stemWords`", theirs

    text, analyze = running_text(counts, work / "text.txt"), (tool("fstlearn"), "analyze", archive)
    ours, theirs = by_turns(
        process(text, *analyze, "--text", "--format", "stem"),
        process(text, sys.executable, "-c", _SNOWBALL_LOOP),
    )
    yield "`--text --format stem`", ours, "a loop round PyStemmer", theirs
    (listed := work / "listed.txt").write_text("\n".join([*islice(counts, size), ""]), "utf-8")
    ours, theirs = by_turns(
        *(process(listed, *analyze, "--format", x) for x in ("lemma", "analysis"))
    )
    yield "`--format lemma`", ours, "`--format analysis`", theirs
