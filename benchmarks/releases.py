"""Each kind of lookup beside release 0.2.0's, from a word list and from a table.

Each release learns its own archive. A figure is our time over its time, so under 1 is faster.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.calls import TURNS, release
from benchmarks.common import arguments, columns, heading, measure, read_list, row, tool

WORDS, BASES = 20_000, 200
CALLS = {
    "analyze": "[a.analyze(word) for word in words]",
    "stem": "[a.stem(word) for word in words]",
    "lemma": "[a.lemma(word) for word in words]",
    "analyze_many": "a.analyze_many(words)",
    "lookup_lines": "a.lookup_lines(lines)",
    "segments": "a.lookup_lines(lines, segments=True)",
    "lemma_lines": "a.lemma_lines(lines)",
    "generate": "[a.generate(base, tag) for base, tag in cells]",
    "new_words": "a.new_words()",
}
_TIMED = """
import json, sys, timeit, fstlearn
a, (words, cells, calls) = fstlearn.Analyzer(sys.argv[1]), json.load(sys.stdin)
lines = "\\n".join([*words, ""])
print(*(min(timeit.repeat(call, number=1, repeat=2, globals=globals())) for call in calls))
"""

Cells = list[tuple[str, str]]
Queries = dict[str, tuple[list[str], Cells]]


def seconds(archive: Path, words: list[str], cells: Cells, package: Path | None) -> list[float]:
    printed = subprocess.check_output(
        [sys.executable, "-P", "-c", _TIMED, archive],
        input=json.dumps([words, cells[:BASES], list(CALLS.values())]).encode(),
        env=os.environ | ({"PYTHONPATH": str(package)} if package else {}),
    )
    return list(map(float, printed.split()))


def compare(name: str, inputs: list[object], queries: Queries, work: Path) -> None:
    old = release("0.2.0", work, *inputs)
    measure(tool("fstlearn"), "learn", *inputs, "-o", work / "new.far")
    for kind, (words, cells) in queries.items():
        sides = ((work / "new.far", None), (old / "old.far", old))
        runs = [[seconds(far, words, cells, x) for far, x in sides] for _ in range(TURNS)]
        ours, theirs = (map(min, *side) for side in zip(*runs, strict=True))
        row(f"{name}, {kind}", *(f"{a / b:.2f}" for a, b in zip(ours, theirs, strict=True)))


def of_list(path: Path) -> Queries:
    counts, chance = read_list(path), random.Random(0)
    listed = chance.sample(list(counts), WORDS)
    unseen = [x for word in listed if (x := chance.choice("bdk") + word) not in counts]
    kinds = {"listed": listed, "letters only": list(filter(str.isalpha, listed)), "unseen": unseen}
    return {kind: (words, [(word, "+s") for word in words]) for kind, words in kinds.items()}


def of_table(path: Path, dev: Path) -> Queries:
    rows = columns(path)
    tags = {tag for _, _, tag in rows}
    kinds = {"listed": rows, "unseen": [x for x in columns(dev) if x[2] in tags]}
    return {kind: ([x[1] for x in own], [(x[0], x[2]) for x in own]) for kind, own in kinds.items()}


if __name__ == "__main__":
    data = arguments(__doc__).parse_args().data
    english, finnish = data / "panel/lemmas/eng/words.txt.gz", data / "inflection/fin.medium.tsv"
    heading("words", *CALLS)
    with tempfile.TemporaryDirectory() as folder:
        compare("English list", [english], of_list(english), Path(folder))
        queries = of_table(finnish, finnish.with_name("fin.dev.tsv"))
        compare("Finnish table", [finnish, "--keep-case"], queries, Path(folder))
