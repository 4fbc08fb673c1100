"""The many-language panel, through the archive, with each language left out of the fitting.

segments   boundary F on test.tsv, from the word list alone
unseen     the same, with the test words taken out of the list
families   F of the word pairs that share a lemma
"""

import gc
import tempfile
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path
from statistics import mean
from unittest.mock import patch

import fstlearn
from benchmarks import fit, fit_families
from benchmarks.common import arguments, columns, heading, read_list, row
from fstlearn.learn.weighted import WeightedSettings, learn_weighted
from fstlearn.lexemes.families import Families
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData

TASKS = ("segments", "unseen", "families")


def boundary_f(gold: Sequence[Sequence[str]], analyses: Iterable[Analysis]) -> float:
    """Boundaries are summed over all words."""
    hits = total = 0
    for (_, text), analysis in zip(gold, analyses, strict=True):
        true, found = (set(accumulate(map(len, x[:-1]))) for x in (text.split(), analysis.segments))
        hits, total = hits + len(true & found), total + len(true) + len(found)
    return 200 * hits / total


def through_archive(model: fstlearn.Model) -> fstlearn.Analyzer:
    with tempfile.TemporaryDirectory() as folder:
        model.export(Path(folder, "run.far"))
        return fstlearn.Analyzer(Path(folder, "run.far"))


def segments(folder: Path, settings: WeightedSettings, unseen: bool) -> float:
    gold, counts = columns(folder / "test.tsv"), read_list(folder / "words.txt.gz")
    for word, _ in gold if unseen else ():
        counts.pop(word, None)
    analyzer = through_archive(fstlearn.learn(counts, settings=settings))
    return boundary_f(gold, analyzer.analyze_many(word for word, _ in gold))


def families(folder: Path, found: Sequence[fit_families.Sample]) -> float:
    weights = fit_families.fit([s for s in found if s.language != folder.name]).items()
    with patch("fstlearn.lexemes.Families", partial(Families, weights=weights)):
        analyzer = through_archive(fstlearn.learn(folder / "words.txt.gz"))
    gold = folder / "lemmas.tsv"
    words = [word for word, _ in columns(gold)]
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        file.writelines(map("{}\t{}\n".format, words, analyzer.lemma_many(words)))
        file.flush()
        return fstlearn.evaluate(file.name, gold, gold_format="lemmas").scores["stems"].f


def trial(folder: Path) -> float:
    """The quick loop: the shipped weights, train.tsv, and no archive."""
    lexicon, gold = Lexicon(read_list(folder / "words.txt.gz")), columns(folder / "train.tsv")
    model = ModelData(lexicon, learn_weighted(lexicon, WeightedSettings(), lambda _: None).analyses)
    return boundary_f(gold, (model.analysis(word) for word, _ in gold))


def show(name: str, folders: Sequence[Path], score: Callable[[Path], float]) -> None:
    scores = list(map(score, folders))
    heading("", *(folder.name for folder in folders), "mean")
    row(name, *scores, mean(scores))


def run(data: Path, tasks: Sequence[str]) -> None:
    cut, lemmatized = (sorted((data / "panel" / x).iterdir()) for x in ("segments", "lemmas"))
    if "trial" in tasks:
        show("trial", cut, trial)
    if {"segments", "unseen"} & set(tasks):
        found = list(fit.samples(data))
        fitted = {f: fit.fit([s for s in found if s.language != f.name]) for f in cut}
        settings = {f: WeightedSettings(weights=tuple(w.items())) for f, w in fitted.items()}
        if "segments" in tasks:
            show("segments", cut, lambda folder: segments(folder, settings[folder], False))
        if "unseen" in tasks:
            show("unseen", cut, lambda folder: segments(folder, settings[folder], True))
    if "families" in tasks:
        show("families", lemmatized, partial(families, found=list(fit_families.samples(data))))


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=(*TASKS, "trial"), default=TASKS)
    options = parser.parse_args()
    gc.disable()
    run(options.data, options.tasks)
