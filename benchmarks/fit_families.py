"""Fit the weights that group words into lemmas, and write them into the package.

The examples are pairs of words from every language's train.conllu.gz; lemmas.tsv is not read.
"""

import gc
import gzip
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import OPEN_CLASSES, arguments, language_folders
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.arrays import Bools
from fstlearn.corpus.read import read_lexicon
from fstlearn.fitting.weights import Evidence, Weights
from fstlearn.learn.kinds import settle_kinds
from fstlearn.learn.weighted import WeightedSettings, learn_weighted
from fstlearn.lexemes.families import Candidates, candidates
from fstlearn.lexemes.families.links import second_look
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.model import ModelData
from fstlearn.model.normalization import Normalization

SIZES = {None: 3000, 5000: 600}
"""How many words of each list are taken, and what their pairs count in all."""
LIST_MEASURES = ("list size", "richness")
"""These are the same for all the pairs of a list. The first look does better without them."""


class Sample(NamedTuple):
    language: str
    model: str
    candidates: Candidates
    labelled: Bools
    truth: Bools
    weight: float


def samples(data: Path) -> list[Sample]:
    return list(chain(*map(_samples, language_folders(data, "lemmas"))))


def _samples(folder: Path) -> list[Sample]:
    counts = read_lexicon(folder / "words.txt.gz", Normalization(), None, None).parts
    lemmas, found = treebank_lemmas(folder / "train.conllu.gz"), list[Sample]()
    for size, weight in SIZES.items():
        lexicon = Lexicon(dict(islice(counts.items(), size)))
        learned = settle_kinds(learn_weighted(lexicon, WeightedSettings(), lambda _: None).analyses)
        found += labelled(folder.name, ModelData(lexicon, learned), lemmas, weight)
    return found


def treebank_lemmas(path: Path) -> dict[str, str]:
    """By case-folded word, which is how the lists spell them."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for row in (line.split("\t") for line in lines):
            if len(row) > 3 and row[3] in OPEN_CLASSES:
                seen[row[1].casefold()][row[2].casefold()] += 1
    return {word: lemmas.most_common(1)[0][0] for word, lemmas in seen.items()}


def labelled(
    language: str, model: ModelData, lemmas: dict[str, str], weight: float
) -> Iterator[Sample]:
    for name in ("counted", "uncounted"):
        found = candidates(model, name == "counted")
        pairs, words = found.pairs, np.array([found.pairs.first, found.pairs.second])
        known = {n: lemmas[word] for word, n in reversed(found.number.items()) if word in lemmas}
        spelled = np.array(pairs.words)[words]
        lemma = np.array([known.get(n, "") for n in range(pairs.size)])[words]
        # Where a word is another and more, but is not cut there, its own lemma settles the pair.
        is_told = (found.evidence["one is the stem of an uncut word"] > 0) & (
            np.char.str_len(spelled) > np.char.str_len(spelled[::-1])
        )
        is_told &= lemma != ""
        is_other = lemma == spelled[::-1]
        told = (lemma != "").all(axis=0) | (is_told & (is_other | (lemma == spelled))).any(axis=0)
        truth = ((lemma[0] == lemma[1]) | (is_told & is_other).any(axis=0))[told]
        yield Sample(language, name, found, told, truth, min(2, weight / told.sum()))


def examples(sample: Sample, evidence: Evidence) -> Examples:
    own = {name: values[sample.labelled] for name, values in evidence.items()}
    return Examples(own, sample.truth, sample.weight)


def fit(found: Sequence[Sample], models: Sequence[str] = ("counted", "uncounted")) -> Weights:
    weights: Weights = {}
    for model in models:
        own = [(s, s.candidates.pairs, s.candidates.evidence) for s in found if s.model == model]
        first = [name for name in own[0][2] if name not in LIST_MEASURES]
        weights |= regress(f"{model}, first", first, [examples(s, x) for s, _, x in own])
        again = [examples(s, second_look(pairs, x, weights, model)) for s, pairs, x in own]
        weights |= regress(model, list(again[0].evidence), again)
    return weights


if __name__ == "__main__":
    gc.disable()
    data = arguments(__doc__).parse_args().data
    write_weights("fstlearn.lexemes.families", fit(samples(data)))
