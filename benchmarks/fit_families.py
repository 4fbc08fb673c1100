"""Fit the weights that group words into lemmas, and write them into the package.

The examples are pairs of words from the panel's train.conllu.gz files; lemmas.tsv is not read.
"""

import gc
import gzip
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import OPEN_CLASSES, arguments
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.corpus.read import read_lexicon
from fstlearn.fitting.weights import Weights
from fstlearn.learn.weighted import WeightedSettings, learn_weighted
from fstlearn.lexemes.families import candidates
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.normalization import Normalization

SIZES = {None: 3000, 5000: 1000}
"""How many words of each list are taken, and what their pairs count in all."""


class Sample(NamedTuple):
    language: str
    counted: Examples
    uncounted: Examples


def samples(data: Path) -> Iterator[Sample]:
    for folder in sorted((data / "panel" / "lemmas").iterdir()):
        counts = read_lexicon(folder / "words.txt.gz", Normalization(), None, None).parts
        lemmas = treebank_lemmas(folder / "train.conllu.gz")
        for size, weight in SIZES.items():
            lexicon = Lexicon(dict(islice(counts.items(), size)))
            learned = learn_weighted(lexicon, WeightedSettings(), lambda _: None)
            model = ModelData(lexicon, learned.analyses)
            yield Sample(folder.name, *(examples(model, lemmas, c, weight) for c in (True, False)))


def treebank_lemmas(path: Path) -> dict[str, str]:
    """By case-folded word, which is how the lists spell them."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for row in (line.split("\t") for line in lines):
            if len(row) > 3 and row[3] in OPEN_CLASSES:
                seen[row[1].casefold()][row[2].casefold()] += 1
    return {word: lemmas.most_common(1)[0][0] for word, lemmas in seen.items()}


def examples(model: ModelData, lemmas: dict[str, str], counted: bool, weight: float) -> Examples:
    found = candidates(model, counted)
    known = {n: lemmas[word] for word, n in reversed(found.number.items()) if word in lemmas}
    lemma = np.array([known.get(n, "") for n in range(found.pairs.size)])
    one, two = lemma[found.pairs.first], lemma[found.pairs.second]
    both = (one != "") & (two != "")
    evidence = {name: values[both] for name, values in found.evidence.items()}
    return Examples(evidence, (one == two)[both], min(2, weight / int(both.sum())))


def fit(found: Sequence[Sample]) -> Weights:
    counted = regress("counted", list(found[0].counted.evidence), [s.counted for s in found])
    names = list(found[0].uncounted.evidence)
    return counted | regress("uncounted", names, [s.uncounted for s in found])


if __name__ == "__main__":
    gc.disable()
    data = arguments(__doc__).parse_args().data
    write_weights("fstlearn.lexemes.families", fit(list(samples(data))))
