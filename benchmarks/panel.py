"""The two many-language panels, through the archive, with each language left out of the fitting.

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
from benchmarks.common import PANELS, arguments, columns, heading, language_folders, read_list, row
from fstlearn.learn.weighted import WeightedSettings, learn_weighted
from fstlearn.lexemes.families import Families
from fstlearn.model.analysis import Analysis
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.processes import shared_out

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
    others = [sample for sample in found if sample.language != folder.name]
    weights = fit_families.fit(others, ["counted"]).items()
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


def left_out(folder: Path, found: Sequence[fit.Sample], tasks: Sequence[str]) -> list[float]:
    weights = fit.fit([sample for sample in found if sample.language != folder.name])
    settings = WeightedSettings(weights=tuple(weights.items()))
    return [segments(folder, settings, task == "unseen") for task in tasks]


def show(
    data: Path, kind: str, names: Sequence[str], score: Callable[[Path], Sequence[float]]
) -> None:
    for panel in PANELS:
        folders = language_folders(data, kind, [panel])
        heading(panel, *(folder.name for folder in folders), "mean")
        for name, *scores in zip(names, *shared_out(score, folders, True), strict=True):
            row(name, *scores, mean(scores))


def run(data: Path, tasks: Sequence[str]) -> None:
    if "trial" in tasks:
        show(data, "segments", ["trial"], lambda folder: [trial(folder)])
    if cut := [task for task in ("segments", "unseen") if task in tasks]:
        show(data, "segments", cut, partial(left_out, found=fit.samples(data), tasks=cut))
    if "families" in tasks:
        found = fit_families.samples(data)
        show(data, "lemmas", ["families"], lambda folder: [families(folder, found)])


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--tasks", nargs="+", choices=(*TASKS, "trial"), default=TASKS)
    options = parser.parse_args()
    gc.disable()
    run(options.data, options.tasks)
