"""The paths that programs use, for benchmarks.speed."""

import os
import random
import subprocess
import sys
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path

from benchmarks.common import measure, tool, write_list

WORDS, BASES, TEXT_BYTES = 100_000, 2000, 10_000_000
RELEASE = "5350bf2"
_TIMED = """
import sys, timeit, fstlearn, Stemmer
analyzer, stemmer = fstlearn.Analyzer(sys.argv[1]), Stemmer.Stemmer("english", 0)
words = [line.split()[1] for line in open(sys.argv[2], encoding="utf-8")]
timer = timeit.Timer(sys.argv[3], "import gc; gc.enable()", globals=globals())
print(min(timer.repeat(7, 1)))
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


def first_release(words: Path, work: Path) -> Path:
    """Installed in a folder of its own, with its archive of the same list."""
    source, package = f"git+file://{Path(__file__).resolve().parents[1]}@{RELEASE}", work / "old"
    measure(sys.executable, "-m", "pip", "install", "--no-deps", "--target", package, source)
    learn = (sys.executable, "-P", "-m", "fstlearn", "learn", words, "-o", package / "old.far")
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
    archive, old, size = work / "run.far", first_release(words, work), min(WORDS, len(counts))
    common = write_list(work / "common.txt", islice(counts.items(), size))
    drawn = write_list(work / "drawn.txt", random.Random(1).sample(list(counts.items()), size))
    for name, sample in (("the commonest words", common), ("words drawn at random", drawn)):
        snowball = timed("f = stemmer.stemWord\nfor word in words: f(word)", archive, sample)
        for call in ("stem", "lemma"):
            ours = timed(f"f = analyzer.{call}\nfor word in words: f(word)", archive, sample)
            yield f"`{call}`, {name}", ours, "PyStemmer", snowball
    for name, statement in (
        ("`analyze_many`", "analyzer.analyze_many(words)"),
        ("`generate`", f"for word in words[:: len(words) // {BASES}]: analyzer.generate(word)"),
    ):
        yield (
            name,
            timed(statement, archive, common),
            "0.1.0",
            timed(statement, old / "old.far", common, old),
        )

    def fastest(stdin: Path, *command: object) -> float:
        return min(measure(*command, stdin=stdin).seconds for _ in range(3))

    text, analyze = running_text(counts, work / "text.txt"), (tool("fstlearn"), "analyze", archive)
    ours = fastest(text, *analyze, "--text", "--format", "stem")
    yield (
        "`--text --format stem`",
        ours,
        "a loop round PyStemmer",
        fastest(text, sys.executable, "-c", _SNOWBALL_LOOP),
    )
    (listed := work / "listed.txt").write_text("\n".join([*islice(counts, size), ""]), "utf-8")
    lemmas, analyses = (fastest(listed, *analyze, "--format", x) for x in ("lemma", "analysis"))
    yield "`--format lemma`", lemmas, "`--format analysis`", analyses
