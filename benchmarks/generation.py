"""Generation and readings, through the archive.

new      how many of the likeliest unseen words are real, and how far confidences can be trusted
derived  the same for what `generate` gives a common English base, with the README's English archive
medium   from 1,000 rows of each table: exact forms, and lemma and tag among three readings
train    the same from 10,000 rows
"""

import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean

import fstlearn
from benchmarks.common import arguments, columns, heading, measure, row, tool
from benchmarks.fit_realness import FIRST, is_scored, lexicons, real_words
from benchmarks.panel import through_archive

TASKS = ("new", "derived", "low", "medium", "train")
BANDS = ((0.2, 0.4), (0.4, 0.6), (0.6, 0.8), (0.8, 1.0))
COMMON_WORDS = 5000
ONE_BASE_IN = 10


def share(hits: Sequence[bool]) -> str:
    return f"{100 * mean(hits):.1f}% of {len(hits):,}" if hits else ""


def score_new_words(data: Path, dictionaries: Path) -> None:
    heading("lexicon", "the first", *(f"at {low} to {high}" for low, high in BANDS))
    for language, name, model in lexicons(data):
        real = real_words(language, dictionaries)
        found = [f for f in through_archive(model).new_words() if is_scored(f.form, name)]
        bands = (
            [f.form in real for f in found if low <= f.confidence < high] for low, high in BANDS
        )
        first = [f.form in real for f in found[: FIRST[name]]]
        row(f"{language}, {name}", share(first), *map(share, bands))


def score_derived(dictionaries: Path) -> None:
    model = fstlearn.learn("wordfreq:en", rules="english")
    analyzer, real = through_archive(model), real_words("English", dictionaries)
    common = (word for word in model.words[:COMMON_WORDS] if len(word) > 3 and word in real)
    bases = [word for word in common if analyzer.lemma(word) == word][::ONE_BASE_IN]
    heading("asked for", "forms a base", "real", *(f"at {low} to {high}" for low, high in BANDS))
    for name, least in (("the default", None), ("`--min-confidence 0`", 0)):
        found = [f for base in bases for f in analyzer.generate(base, min_confidence=least)]
        hits = [(f.confidence, f.form in real) for f in found if f.form.isalpha()]
        bands = ([hit for p, hit in hits if low <= p < high] for low, high in BANDS)
        row(name, len(hits) / len(bases), share([hit for _, hit in hits]), *map(share, bands))


def score_table(train: Path) -> tuple[float, ...]:
    with tempfile.TemporaryDirectory() as work:
        archive = Path(work, "run.far")
        seconds = measure(tool("fstlearn"), "learn", train, "--keep-case", "-o", archive).seconds
        analyzer, size = fstlearn.Analyzer(archive), archive.stat().st_size / 1e6

    def generated(lemma: str, tag: str) -> list[fstlearn.Form]:
        try:
            return analyzer.generate(lemma, tag, top=1)
        except fstlearn.FstlearnError:
            return []

    dev = columns(train.with_name(f"{train.name.split('.')[0]}.dev.tsv"))
    made = [(x.confidence, x.form == form) for a, form, tag in dev for x in generated(a, tag)]
    exact = sum(is_right for _, is_right in made) / len(dev)
    sure = [is_right for confidence, is_right in made if confidence >= BANDS[-1][0]]
    read = mean((a, tag) in [r[:2] for r in analyzer.readings(b, 3)] for a, b, tag in dev)
    return 100 * exact, 100 * read, seconds, size, len(sure), sum(sure)


def score_tables(data: Path, size: str) -> None:
    tables = sorted((data / "inflection").glob(f"*.{size}.tsv"))
    with ProcessPoolExecutor() as pool:
        *figures, sure, right = zip(*pool.map(score_table, tables), strict=True)
    heading(size, *(table.name.split(".")[0] for table in tables), "mean")
    for name, values in zip(("% exact", "% read", "seconds", "MB"), figures, strict=True):
        row(name, *map(float, values), float(mean(values)))
    print(
        f"Of first forms at {BANDS[-1][0]} or more, {100 * sum(right) / sum(sure):.0f}% are right."
    )


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=TASKS, default=TASKS)
    parser.add_argument("--dictionaries", type=Path, default=Path("/usr/share/dict"))
    options = parser.parse_args()
    for task in options.tasks:
        if task == "new":
            score_new_words(options.data, options.dictionaries)
        elif task == "derived":
            score_derived(options.dictionaries)
        else:
            score_tables(options.data, task)
