"""Learning from given words, through the archive. The scorer's weights are the shipped ones.

curve     boundary F on the panel's test words against the number of words given, and its plot
unseen    1,000 given, with the test words taken out of the lists
suggest   100 words chosen from train.tsv by `suggest`, in five rounds
folds     the Morpho Challenge segments: 800 given and 200 scored, five times
time      whole processes with 1,000 given, over those with none
"""

import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

import fstlearn
from benchmarks.common import arguments, columns, heading, measure, read_list, row, tool
from benchmarks.panel import boundary_f, through_archive

SIZES = (0, 10, 30, 100, 300, 1000)
CRF = {100: 71.4, 1000: 85.6}
"""The reference figures of a CRF over letters."""
ROUNDS, BATCH, FOLDS = 5, 20, 5
TASKS = ("curve", "unseen", "suggest", "folds", "time")
Rows = Sequence[Sequence[str]]


def write_rows(path: Path, rows: Rows) -> Path:
    path.write_text("".join("\t".join(cells) + "\n" for cells in rows), "utf-8")
    return path


def learned(counts: dict[str, int], given: Rows) -> fstlearn.Model:
    with tempfile.TemporaryDirectory() as work:
        segments = write_rows(Path(work, "given.tsv"), given) if given else None
        return fstlearn.learn(counts, segments=segments)


def score(model: fstlearn.Model, folder: Path) -> float:
    gold = columns(folder / "test.tsv")
    return boundary_f(gold, through_archive(model).analyze_many(word for word, _ in gold))


def first_words(folder: Path, size: int, unseen: bool = False) -> float:
    counts = read_list(folder / "words.txt.gz")
    for word, _ in columns(folder / "test.tsv") if unseen else ():
        counts.pop(word, None)
    return score(learned(counts, columns(folder / "train.tsv")[:size]), folder)


def suggested_words(folder: Path) -> float:
    counts, answers = (
        read_list(folder / "words.txt.gz"),
        {cells[0]: cells[1] for cells in columns(folder / "train.tsv")},
    )
    given: list[Sequence[str]] = []
    for _ in range(ROUNDS):
        asked = [word for word, _ in learned(counts, given).suggest(len(counts)) if word in answers]
        given += [(word, answers[word]) for word in asked[:BATCH]]
    return score(learned(counts, given), folder)


def fold(data: Path, language: str, number: int) -> float:
    gold = columns(data / "gold" / f"{language}.segments.tsv")
    given = [cells for place, cells in enumerate(gold) if place % FOLDS != number]
    analyzer = through_archive(learned(read_list(data / "wordlists" / f"{language}.txt.gz"), given))
    with tempfile.TemporaryDirectory() as work:
        scored = write_rows(Path(work, "gold.tsv"), gold[number::FOLDS])
        return fstlearn.evaluate(analyzer, scored, gold_format="segments").scores["bpr"].f


def time_ratio(folder: Path) -> float:
    with tempfile.TemporaryDirectory() as work:
        command = (tool("fstlearn"), "learn", folder / "words.txt.gz", "-o", Path(work, "x.far"))
        given = measure(*command, "--segments", folder / "train.tsv")
        return given.seconds / measure(*command).seconds


def plot(curve: dict[int, list[float]], names: Sequence[str], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name, scores in zip(names, zip(*curve.values(), strict=True), strict=True):
        axes.plot(scores, linewidth=0.8, alpha=0.7, label=name)
    axes.plot(list(map(mean, curve.values())), "o-", color="black", linewidth=2.5, label="mean")
    axes.plot([SIZES.index(n) for n in CRF], list(CRF.values()), "kx", label="CRF, mean")
    axes.set_xticks(range(len(SIZES)), [f"{size:,}" for size in SIZES])
    axes.set(xlabel="words given", ylabel="boundary F on other words")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, dpi=110, metadata={"Software": None})


def run(data: Path, tasks: Sequence[str], picture: Path | None, pool: ProcessPoolExecutor) -> None:
    folders = sorted((data / "panel" / "segments").iterdir())
    names = [folder.name for folder in folders]

    def show(name: object, scores: list[float]) -> list[float]:
        row(name, *scores, mean(scores))
        return scores

    heading("words given", *names, "mean")
    if "curve" in tasks:
        curve = {n: show(n, list(pool.map(partial(first_words, size=n), folders))) for n in SIZES}
        if picture:
            plot(curve, names, picture)
    if "unseen" in tasks:
        show("1,000, unseen", list(pool.map(partial(first_words, size=1000, unseen=True), folders)))
    if "suggest" in tasks:
        show("100, suggested", list(pool.map(suggested_words, folders)))
    if "time" in tasks:
        show("time with 1,000, over none", list(map(time_ratio, folders)))
    if "folds" in tasks:
        heading("BPR F", *range(1, FOLDS + 1), "mean")
        for language in ("eng", "fin", "tur"):
            show(language, list(pool.map(partial(fold, data, language), range(FOLDS))))


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=TASKS, default=TASKS)
    parser.add_argument("--plot", type=Path, help="where to draw the curve, as a PNG")
    options = parser.parse_args()
    with ProcessPoolExecutor() as workers:
        run(options.data, options.tasks, options.plot, workers)
