"""This code's speed beside an earlier release's, which git supplies, to catch any loss.

learning   learning and exporting 1,000 rows, a list with those rows, and the English list
lookups    each kind of lookup, from a word list and from a table. Each side learns its own archive

A figure is its time over ours, so above 1 is faster.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.calls import RELEASES, TURNS, command_of, release
from benchmarks.common import arguments, columns, heading, measure, read_list, row, tool

WORDS, BASES = 20_000, 200
LEARNING_TURNS = 2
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


def compare(name: str, inputs: list[object], queries: Queries, old: Path, work: Path) -> None:
    measure(*command_of(old), "learn", *inputs, "-o", old / "old.far")
    measure(tool("fstlearn"), "learn", *inputs, "-o", work / "new.far")
    for kind, (words, cells) in queries.items():
        sides = ((work / "new.far", None), (old / "old.far", old))
        runs = [[seconds(far, words, cells, x) for far, x in sides] for _ in range(TURNS)]
        ours, theirs = (map(min, *side) for side in zip(*runs, strict=True))
        row(f"{name}, {kind}", *(f"{b / a:.2f}" for a, b in zip(ours, theirs, strict=True)))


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


def lookups(data: Path, old: Path, work: Path) -> None:
    english, finnish = data / "panel/lemmas/eng/words.txt.gz", data / "inflection/fin.medium.tsv"
    heading("words", *CALLS)
    compare("English list", [english], of_list(english), old, work)
    queries = of_table(finnish, finnish.with_name("fin.dev.tsv"))
    compare("Finnish table", [finnish, "--keep-case"], queries, old, work)


def learning(data: Path, old: Path, work: Path) -> None:
    tables = {x: data / "inflection" / f"{x}.medium.tsv" for x in ("deu", "fin", "rus", "tur")}
    cases = {f"1,000 rows, {x}": [path] for x, path in tables.items()}
    cases["a list with 1,000 rows"] = [data / "panel/lemmas/deu/words.txt.gz", tables["deu"]]
    cases["the English list"] = [data / "wordlists/eng.txt.gz"]
    sides = {"old.far": command_of(old), "new.far": (str(tool("fstlearn")),)}
    heading("input", "its seconds", "ours", "times as fast")
    for name, inputs in cases.items():
        runs = [
            [measure(*x, "learn", *inputs, "-o", work / far).seconds for far, x in sides.items()]
            for _ in range(LEARNING_TURNS)
        ]
        theirs, ours = map(min, *runs)
        row(name, theirs, ours, f"{theirs / ours:.2f}")


TASKS = {"learning": learning, "lookups": lookups}

if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--release", choices=RELEASES, default=max(RELEASES))
    parser.add_argument("--tasks", nargs="+", choices=TASKS, default=TASKS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for task in options.tasks:
            TASKS[task](options.data, release(options.release, Path(folder)), Path(folder))
