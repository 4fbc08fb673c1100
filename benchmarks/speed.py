"""Speed and memory, each as a ratio to a peer in the same run. Give it an idle machine.

english   learning and bulk lookup on the full list, beside Morfessor and HFST
czech     learning the panel's Czech, beside Morfessor
python    calls and running text, beside PyStemmer
memory    learning four million words: Finnish, filled up with made compounds
"""

import random
import sys
import tempfile
from itertools import islice
from pathlib import Path

import wordfreq

from benchmarks import calls
from benchmarks.common import Cost, arguments, heading, measure, row, tool, word_list, write_list

QUERIES = 200_000
MANY = 4_000_000
TASKS = ("english", "czech", "python", "memory")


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
    row(task, f"{ours:.3g}", peer, f"{theirs:.3g}", f"{theirs / ours:.2f}")


def learn(words: Path, archive: Path) -> Cost:
    return measure(tool("fstlearn"), "learn", words, "-o", archive)


def against_morfessor(name: str, words: Path, work: Path) -> None:
    """Ours is the mean of a run before the peer's long one and a run after it."""
    before = learn(words, work / "run.far").seconds
    flags = ["-e", "utf-8", "--randseed", "1", "--traindata-list", "-d", "ones"]
    theirs = measure(tool("morfessor"), *flags, "-t", words, "-s", work / "morfessor.bin")
    ours = (before + learn(words, work / "run.far").seconds) / 2
    compare(f"learn and export {name}", ours, "Morfessor Baseline", theirs.seconds)


def look_up(words: list[str], work: Path) -> None:
    fstlearn, archive = tool("fstlearn"), work / "run.far"
    measure(fstlearn, "export", work / "run.model", "--format", "att", "-o", work / "eng.att")
    measure("hfst-txt2fst", "-e", "@0@", work / "eng.att", "-o", work / "eng.hfst")
    measure("hfst-fst2fst", "-w", work / "eng.hfst", "-o", work / "eng.hfstol")
    hfst = ("hfst-optimized-lookup", "-n1", work / "eng.hfstol")
    morfessor = (tool("morfessor-segment"), "-e", "utf-8", "-l", work / "morfessor.bin")
    for name, path in queries(words, work).items():
        task, ours = f"analyze {name} words", fastest(3, fstlearn, "analyze", archive, stdin=path)
        compare(task, ours, "morfessor-segment", fastest(1, *morfessor, path))
        compare(task, ours, "hfst-optimized-lookup", fastest(1, *hfst, stdin=path))
    first = fastest(10, fstlearn, "analyze", archive, "cats")
    compare(
        "first answer", first, "import pynini", fastest(10, sys.executable, "-c", "import pynini")
    )


def sizes(data: Path, work: Path) -> None:
    english, finnish, chance = word_list(data, "eng"), word_list(data, "fin"), random.Random(1)
    common = [word for word in islice(finnish, 50_000) if word.isalpha() and len(word) > 3]
    while len(finnish) < MANY:
        finnish.setdefault(chance.choice(common[:5000]) + chance.choice(common), 1)
    heading("words", "seconds", "MB of memory", "KB a word", "MB of archive")
    for counts in (dict(islice(english.items(), 2000)), english, finnish):
        cost = learn(write_list(work / "list.txt", counts.items()), work / "run.far")
        size = (work / "run.far").stat().st_size / 1e6
        row(f"{len(counts):,}", *cost, f"{1024 * cost.megabytes / len(counts):.2f}", size)


def run(data: Path, work: Path, tasks: list[str], top: int | None) -> None:
    counts = dict(islice(word_list(data, "eng").items(), top))
    words = write_list(work / "eng.txt", counts.items())
    heading("task", "seconds", "peer", "seconds", "times as fast")
    if "english" in tasks:
        against_morfessor("English", words, work)
        look_up(list(counts), work)
    if "python" in tasks:
        if "english" not in tasks:
            learn(words, work / "run.far")
        for figures in calls.comparisons(counts, work):
            compare(*figures)
    if "czech" in tasks:
        against_morfessor("Czech", data / "panel" / "segments" / "ces" / "words.txt.gz", work)
    if "memory" in tasks:
        sizes(data, work)


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=TASKS, default=TASKS)
    parser.add_argument("--quick", action="store_true", help="learn from the top 50,000 words")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        run(options.data, Path(folder), options.tasks, 50_000 if options.quick else None)
