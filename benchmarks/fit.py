"""Fit the weights of the default learner's scorer, and write them into the package.

The examples are the panel's train.tsv files and the model-labelled words in labelled/. No test or
gold file is read.
"""

import gc
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import arguments, columns
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.arrays import Bools
from fstlearn.corpus.read import read_lexicon
from fstlearn.fitting.weights import Evidence, Weights
from fstlearn.learn.weighted import WeightedSettings
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.scorer import second_look
from fstlearn.learn.weighted.script import unpack
from fstlearn.learn.weighted.study import choose_words, study
from fstlearn.model.normalization import Normalization

LABELLED = Path(__file__).with_name("labelled")
LONG_LIST, SHORT_LIST = 50_000, 4000
ALSO_SHORT = ("en", "es", "id")

SECOND_ONLY = {"trusted paradigm", "trusted elision", "commonness", "left paradigm is unusual"}
BOTH = {"bias", "trust", "trusted derivations", "rank"}
"""Of the first evidence, the second look takes these and SECOND_ONLY."""
GAPS = 2500
"""A list with more labelled gaps counts no more than one with so many."""
EMPHASIS = {"en": 2.0}
"""The one list here with little morphology stands for all languages like it."""


class Sample(NamedTuple):
    language: str
    lattice: Lattice
    evidence: Evidence
    labelled: Bools
    cut: Bools


def samples(data: Path) -> Iterator[Sample]:
    for folder in sorted((data / "panel" / "segments").iterdir()):
        cuts = [text.split() for _, text in columns(folder / "train.tsv")]
        yield sample(folder.name, folder / "words.txt.gz", cuts)
    for path in sorted(LABELLED.glob("*.txt")):
        cuts = [word.split("-") for word in path.read_text("utf-8").split()]
        for size in (LONG_LIST, SHORT_LIST)[: 1 + (path.stem in ALSO_SHORT)]:
            yield sample(path.stem, f"wordfreq:{path.stem}:{size}", cuts)


def sample(language: str, words: str | Path, cuts: Sequence[Sequence[str]]) -> Sample:
    lexicon, settings = read_lexicon(words, Normalization(), None, None), WeightedSettings()
    found = study(choose_words(lexicon, settings), lexicon, settings, lambda _: None)
    labelled, cut = found.lattice.mark([list(map(unpack, pieces)) for pieces in cuts])
    return Sample(language, found.lattice, found.evidence, labelled & found.lattice.open, cut)


def fit(found: Sequence[Sample]) -> Weights:
    first = [name for name in found[0].evidence if name not in SECOND_ONLY]
    weights = regress("first", first, [examples(s, s.evidence) for s in found])
    again = [examples(s, second_look(s.lattice, s.evidence, weights)) for s in found]
    second = [name for name in again[0].evidence if name in BOTH or name not in first]
    return weights | regress("second", second, again)


def examples(s: Sample, evidence: Evidence) -> Examples:
    weight = min(1, GAPS / int(s.labelled.sum())) * EMPHASIS.get(s.language, 1)
    return Examples({n: x[s.labelled] for n, x in evidence.items()}, s.cut[s.labelled], weight)


if __name__ == "__main__":
    gc.disable()
    data = arguments(__doc__).parse_args().data
    write_weights("fstlearn.learn.weighted", fit(list(samples(data))))
