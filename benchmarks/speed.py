"""Speed and memory of whole processes, as ratios to Morfessor, HFST and Pynini in the same run."""

import random
import sys
import tempfile
from itertools import islice
from pathlib import Path

import wordfreq

from benchmarks.common import arguments, heading, measure, row, tool, word_list, write_list

QUERIES = 200_000


def queries(words: list[str], work: Path) -> dict[str, Path]:
    """Unseen words are those of another corpus, then listed words with an affix that they lack."""
    chance, listed = random.Random(1), set(words)
    other = (
        word for word in wordfreq.get_frequency_dict("en") if word.isascii() and word.isalpha()
    )
    unseen = dict.fromkeys(word for word in other if word not in listed)
    plain = [word for word in words if word.isalpha()]
    while len(unseen) < QUERIES:
        word = chance.choice(plain) + chance.choice(["s", "ed", "ing", "ly", "ness", "ers"])
        unseen.update({} if word in listed else {word: None})
    found = {}
    for name, pool in (("known", words), ("unseen", list(unseen))):
        found[name] = work / f"{name}.txt"
        found[name].write_text(
            "\n".join(chance.sample(pool, min(QUERIES, len(pool)))) + "\n", "utf-8"
        )
    return found


def fastest(times: int, *command: object, stdin: Path | None = None) -> float:
    return min(measure(*command, stdin=stdin).seconds for _ in range(times))


def compare(task: str, ours: float, peer: str, theirs: float) -> None:
    row(task, f"{ours:.2f}", peer, f"{theirs:.2f}", f"{theirs / ours:.2f}")


def run(data: Path, work: Path, top: int | None) -> None:
    fstlearn, archive, model = tool("fstlearn"), work / "eng.far", work / "morfessor.bin"
    counts = dict(islice(word_list(data, "eng").items(), top))
    words = write_list(work / "eng.txt", counts.items())
    heading("task", "seconds", "peer", "seconds", "times as fast")
    learning = measure(fstlearn, "learn", words, "-o", archive)
    flags = ["-e", "utf-8", "--randseed", "1", "--traindata-list", "-d", "ones"]
    baseline = measure(tool("morfessor"), *flags, "-t", words, "-s", model)
    compare("learn and export", learning.seconds, "Morfessor Baseline", baseline.seconds)

    measure(fstlearn, "export", work / "eng.model", "--format", "att", "-o", work / "eng.att")
    measure("hfst-txt2fst", "-e", "@0@", work / "eng.att", "-o", work / "eng.hfst")
    measure("hfst-fst2fst", "-w", work / "eng.hfst", "-o", work / "eng.hfstol")
    hfst = ("hfst-optimized-lookup", "-n1", work / "eng.hfstol")
    for name, path in queries(list(counts), work).items():
        ours = fastest(3, fstlearn, "analyze", archive, stdin=path)
        theirs = fastest(1, tool("morfessor-segment"), "-e", "utf-8", "-l", model, path)
        compare(f"analyze {name} words", ours, "morfessor-segment", theirs)
        compare(
            f"analyze {name} words", ours, "hfst-optimized-lookup", fastest(1, *hfst, stdin=path)
        )
    first = fastest(10, fstlearn, "analyze", archive, "cats")
    compare(
        "first answer", first, "import pynini", fastest(10, sys.executable, "-c", "import pynini")
    )

    heading("list", "seconds", "MB of memory", "MB of archive")
    row(f"{len(counts):,} English words", *learning, archive.stat().st_size / 1e6)
    finnish = list(islice(word_list(data, "fin").items(), top))
    for size in (len(finnish) // 10, len(finnish)):
        cost = measure(
            fstlearn, "learn", write_list(work / "fin.txt", finnish[:size]), "-o", archive
        )
        row(f"{size:,} Finnish words", *cost, archive.stat().st_size / 1e6)


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--quick", action="store_true", help="learn from the top 50,000 words")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        run(options.data, Path(folder), 50_000 if options.quick else None)
