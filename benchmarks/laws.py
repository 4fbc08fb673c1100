"""How far an archive's analyses and lemmas agree, from a list alone, on listed and unseen words.

roots       the % of words that have the stem of their lemma
own lemma   the % of words whose lemma is its own lemma
inflection  the % of words with an inflecting last suffix that have the lemma of the listed word
            that lacks it
"""

import gc
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

import fstlearn
from benchmarks.common import PANELS, arguments, heading, language_folders, read_list, row
from benchmarks.panel import through_archive
from fstlearn.processes import shared_out

LAWS = ("roots", "own lemma", "inflection")
ALWAYS_LISTED = 3000
"""So many of the commonest words stay in the list."""
ONE_UNSEEN_IN = 20
"""One in so many of the others is taken out of it."""


def shares(analyzer: fstlearn.Analyzer, words: Sequence[str], listed: Sequence[str]) -> list[float]:
    lemma, stem, inflections = analyzer.lemma, analyzer.stem, analyzer.meta["inflections"]
    word_of = {str(analyzer.analyze(word)): word for word in reversed(listed)}
    parted = ((word, *str(analyzer.analyze(word)).rpartition(" ")) for word in words)
    bases = [(x, word_of[a]) for x, a, _, last in parted if last in inflections and a in word_of]
    return [
        100 * mean(stem(word) == stem(lemma(word)) for word in words),
        100 * mean(lemma(word) == lemma(lemma(word)) for word in words),
        100 * mean(lemma(word) == lemma(base) for word, base in bases),
    ]


def score(folder: Path) -> list[float]:
    counts = read_list(folder / "words.txt.gz")
    unseen = list(filter(str.isalpha, counts))[ALWAYS_LISTED::ONE_UNSEEN_IN]
    for word in unseen:
        del counts[word]
    analyzer, listed = through_archive(fstlearn.learn(counts)), list(filter(str.isalpha, counts))
    return shares(analyzer, listed, listed) + shares(analyzer, unseen, listed)


if __name__ == "__main__":
    gc.disable()
    folders = language_folders(arguments(__doc__).parse_args().data, "lemmas", PANELS[:1])
    names = [f"{law}, {words}" for words in ("listed", "unseen") for law in LAWS]
    heading("%", *(folder.name for folder in folders), "mean")
    for name, *scores in zip(names, *shared_out(score, folders, True), strict=True):
        row(name, *scores, mean(scores))
