"""The paths that programs use, for benchmarks.speed."""

import os
import random
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path

from benchmarks.common import measure, tool, write_list

WORDS, BASES, TEXT_BYTES = 100_000, 2000, 10_000_000
TURNS = 5
RELEASES = {"0.1.0": "5350bf2", "0.2.0": "8ad07fc"}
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


def timed(statement: str, archive: Path, words: Path, package: Path | None = None) -> float:
    command = [sys.executable, "-P", "-c", _TIMED, str(archive), str(words), statement]
    path = {"PYTHONPATH": str(package)} if package else {}
    return float(subprocess.check_output(command, env=os.environ | path))


def by_turns(*jobs: Callable[[], float]) -> list[float]:
    """Each one's best time. Taking turns spreads a shared machine's slow spells over them all."""
    return [
        min(times) for times in zip(*([job() for job in jobs] for _ in range(TURNS)), strict=True)
    ]


def process(stdin: Path | None, *command: object) -> Callable[[], float]:
    return lambda: measure(*command, stdin=stdin).seconds


def release(name: str, work: Path, *inputs: object) -> Path:
    """Installed in a folder of its own, with its archive of the inputs as `old.far`."""
    source = f"git+file://{Path(__file__).resolve().parents[1]}@{RELEASES[name]}"
    if not (package := work / name).exists():
        measure(sys.executable, "-m", "pip", "install", "--no-deps", "--target", package, source)
    learn = (sys.executable, "-P", "-m", "fstlearn", "learn", *inputs, "-o", package / "old.far")
    measure("env", f"PYTHONPATH={package}", *learn)
    return package


def running_text(counts: Mapping[str, int], path: Path) -> Path:
    """Sentences of words drawn by their counts."""
    words = iter(random.Random(1).choices(list(counts), list(counts.values()), k=TEXT_BYTES // 4))
    with open(path, "w", encoding="utf-8") as file:
        while file.tell() < TEXT_BYTES:
            first, second = (" ".join(islice(words, size)) for size in (8, 11))
            file.write(f"{first.capitalize()}, {second}.\n")
    return path


def comparisons(words: Path, counts: Mapping[str, int], work: Path) -> Iterator[Comparison]:
    archive, old, size = work / "run.far", release("0.1.0", work, words), min(WORDS, len(counts))
    common = write_list(work / "common.txt", islice(counts.items(), size))
    drawn = write_list(work / "drawn.txt", random.Random(1).sample(list(counts.items()), size))
    for name, sample in (("the commonest words", common), ("words drawn at random", drawn)):
        loops = (f"f = {f}\nfor word in words: f(word)" for f in _CALLS)
        stem, lemma, snowball = by_turns(*(partial(timed, x, archive, sample) for x in loops))
        yield f"`stem`, {name}", stem, "PyStemmer", snowball
        yield f"`lemma`, {name}", lemma, "PyStemmer", snowball
    for name, statement in (
        ("`analyze_many`", "analyzer.analyze_many(words)"),
        ("`generate`", f"for word in words[:: len(words) // {BASES}]: analyzer.generate(word)"),
    ):
        ours, theirs = by_turns(
            partial(timed, statement, archive, common),
            partial(timed, statement, old / "old.far", common, old),
        )
        yield name, ours, "0.1.0", theirs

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
