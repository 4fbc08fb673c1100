"""What a treebank's rows add to a word list, in the languages of panel/lemmas, by the archive.

families   F of the word pairs in lemmas.tsv that share a lemma
lemmas     % of unseen.tsv with the right lemma
sure       of the treebank's other words whose first reading has a tag and a confidence of 0.8: the
           % with the right lemma and part of speech, the % with the whole tag too, and their number
"""

import gc
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from statistics import mean
from typing import NamedTuple
from unittest.mock import patch

import fstlearn
from benchmarks import fit_lexemes
from benchmarks.common import OPEN_CLASSES, arguments, columns, heading, row, treebank_rows
from benchmarks.panel import through_archive
from fstlearn.fitting.weights import Weights
from fstlearn.lexemes import with_lexemes
from fstlearn.lexemes.suggest import words_for_rows
from fstlearn.model.lexicon import Row
from fstlearn.model.tags import NO_TAG, part_of_speech
from fstlearn.wholeword.learning import draft_generator

SIZES, SUGGESTED, ROUNDS, SURE = ("0", "10", "100", "suggested", "1000"), 100, 2, 0.795


class Figures(NamedTuple):
    families: float
    lemmas: float
    right: int
    wholly_right: int
    sure: int


def family_f(gold: Mapping[str, str], found: Mapping[str, str]) -> float:
    def pairs(keys: Iterable[object]) -> int:
        return sum(n * (n - 1) // 2 for n in Counter(keys).values())

    both = [(lemma, found[word]) for word, lemma in gold.items()]
    return 200 * pairs(both) / (pairs(b for _, b in both) + pairs(a for a, _ in both))


def suggested(folder: Path, rows: Sequence[Row]) -> list[Row]:
    """The treebank plays the linguist, so only its words can be answered."""
    listed = fstlearn.learn(folder / "words.txt.gz")
    answers, given = {found[1]: found for found in reversed(rows)}, list[Row]()
    for _ in range(ROUNDS):
        model = fit_lexemes.with_rows(listed, given)
        model = with_lexemes(model, draft_generator(model)) if given else listed
        words = words_for_rows(model, answers)
        given += map(answers.__getitem__, islice(words, SUGGESTED // ROUNDS))
    return given


def score(folder: Path, size: str, weights: Weights | None) -> Figures:
    gc.collect()
    rows = treebank_rows(folder / "train.conllu.gz")
    given = fit_lexemes.of_class(rows, *OPEN_CLASSES)
    given = suggested(folder, given) if size == "suggested" else given[: int(size)]
    held_out = patch("fstlearn.lexemes.load_weights", lambda _: weights)
    with tempfile.TemporaryDirectory() as work, held_out if weights else nullcontext():
        lines = (f"1\t{b}\t{a}\t{tag}\t_\t_\t0\t_\t_\t_\n\n" for a, b, tag in given)
        (treebank := Path(work, "given.conllu")).write_text("".join(lines), "utf-8")
        analyzer = through_archive(
            fstlearn.learn([folder / "words.txt.gz", treebank][: 1 + bool(given)])
        )
    gold, unseen = (
        {x[0]: x[1] for x in columns(folder / "lemmas.tsv")},
        columns(folder / "unseen.tsv"),
    )
    others, shown = defaultdict(list), {form for _, form, _ in given}
    for lemma, form, tag in (found for found in rows if found[1] not in shown):
        others[form].append((lemma, tag))
    first = ((analyzer.readings(word)[0], true) for word, true in others.items())
    sure = [(r, true) for r, true in first if r.confidence >= SURE and r.tag != NO_TAG]
    return Figures(
        family_f(gold, dict(zip(gold, analyzer.lemma_many(gold), strict=True))),
        100 * mean(analyzer.lemma(word) == lemma for word, lemma, _ in unseen),
        sum(
            (r.lemma, part_of_speech(r.tag)) in {(a, part_of_speech(t)) for a, t in true}
            for r, true in sure
        ),
        sum(r[:2] in true for r, true in sure),
        len(sure),
    )


def held_out_weights(data: Path, languages: Sequence[str]) -> list[Weights]:
    """For each language, those fitted to the half of the languages that it is not in."""
    found, halves = fit_lexemes.all_samples(data), (languages[1::2], languages[::2])
    fitted = [fit_lexemes.fit([s for s in found if s.language in half]) for half in halves]
    return [fitted[n % 2] for n in range(len(languages))]


def plot(curves: Mapping[str, Sequence[Figures]], languages: Sequence[str], path: Path) -> None:
    from matplotlib import pyplot

    sizes = sorted(filter(str.isdecimal, curves), key=int)
    figure, panes = pyplot.subplots(1, 2, figsize=(8, 3.4), sharey=True, layout="constrained")
    for column, (pane, title) in enumerate(
        zip(panes, ("families, F", "lemmas, % right"), strict=True)
    ):
        for n, language in enumerate(languages):
            pane.plot(
                sizes, [curves[size][n][column] for size in sizes], label=language, linewidth=1
            )
        means = [mean(found[column] for found in curves[size]) for size in sizes]
        pane.plot(sizes, means, "ko-", label="mean", linewidth=2.5)
        pane.set(title=title, xlabel="rows given")
    panes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(path, dpi=100, metadata={"Software": None})


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--rows", nargs="+", default=SIZES)
    parser.add_argument(
        "--held-out", action="store_true", help="fit the weights to other languages"
    )
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    folders = sorted((options.data / "panel" / "lemmas").iterdir())
    names = [folder.name for folder in folders]
    chosen = held_out_weights(options.data, names) if options.held_out else [None] * len(names)
    heading("", *names, "mean")
    results = {}
    for rows_given in options.rows:
        with ProcessPoolExecutor() as pool:
            results[rows_given] = found = list(
                pool.map(score, folders, [rows_given] * len(names), chosen)
            )
        families, lemmas, *counts = zip(*found, strict=True)
        right, wholly, sure = map(sum, counts)
        row(f"families, {rows_given}", *families, mean(families))
        row(f"lemmas, {rows_given}", *lemmas, mean(lemmas))
        row(
            f"sure, {rows_given}",
            *(100 * n / (sure or 1) for n in (right, wholly)),
            sure // len(names),
        )
        if options.plot:
            plot(results, names, options.plot)
