"""How well each kind of index key finds the sentence that answers a question, ranked by BM25.

The figure is the mean of 1 / the answer's rank, in %. A tie counts against the answer.
"""

import gc
import gzip
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
import Stemmer
from scipy import sparse

import fstlearn
from benchmarks.common import arguments, heading, row
from benchmarks.panel import through_archive
from fstlearn.processes import shared_out

SNOWBALL = {"deu": "german", "ell": "greek", "eng": "english", "rus": "russian", "tur": "turkish"}
KEYS = ("the word itself", "Snowball", "`stem`", "`lemma`")
SATURATION = 1.2
"""BM25's k1, at its usual value."""
LENGTH_WEIGHT = 0.75
"""BM25's b, likewise."""

Texts = Sequence[Sequence[str]]


def reciprocal_rank(sentences: Texts, questions: Texts, key: Callable[[str], str]) -> float:
    """A question's first field is its answer's number, from 1. Of N sentences, d have a term:

    weight = log(1 + (N - d + 0.5) / (d + 0.5)) * n * (k1 + 1) / (n + k1 * (1 - b + b * length))

    where a sentence has the term n times, and `length` is relative to the mean.
    """
    texts, terms = [*sentences, *(words[1:] for words in questions)], dict[str, int]()
    places = [
        (number, terms.setdefault(key(word), len(terms)))
        for number, words in enumerate(texts)
        for word in words
    ]
    counts = sparse.csr_array((np.ones(len(places)), np.transpose(places)))
    index, asked = counts[: len(sentences)].tocoo(), counts[len(sentences) :] > 0
    spread, lengths = np.bincount(index.col)[index.col], index.sum(axis=1)
    rarity = np.log1p((len(sentences) - spread + 0.5) / (spread + 0.5))
    damping = SATURATION * (1 - LENGTH_WEIGHT + LENGTH_WEIGHT * lengths / lengths.mean())
    index.data = rarity * index.data * (SATURATION + 1) / (index.data + damping[index.row])
    scores = (asked @ index.T).toarray()
    own = scores[np.arange(len(questions)), [int(words[0]) - 1 for words in questions]]
    return float(100 * np.mean((own > 0) / (scores >= own[:, None]).sum(axis=1)))


def score(data: Path, language: str) -> list[float]:
    def texts(name: str) -> Texts:
        with gzip.open(data / "search" / language / name, "rt", encoding="utf-8") as lines:
            return list(map(str.split, lines))

    sentences, questions = texts("sentences.txt.gz"), texts("questions.tsv.gz")
    ours = through_archive(fstlearn.learn(data / "panel" / "lemmas" / language / "words.txt.gz"))
    keys = (str, Stemmer.Stemmer(SNOWBALL[language]).stemWord, ours.stem, ours.lemma)
    return [reciprocal_rank(sentences, questions, key) for key in keys]


if __name__ == "__main__":
    gc.disable()
    found = shared_out(partial(score, arguments(__doc__).parse_args().data), list(SNOWBALL), True)
    heading("key", *SNOWBALL, "mean")
    for name, *scores in zip(KEYS, *found, strict=True):
        row(name, *scores, mean(scores))
