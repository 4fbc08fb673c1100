"""Fit the weights of the default learner's scorer, and write them into the package.

The examples are every language's train.tsv and the model-labelled words in labelled/. No test or
gold file is read.
"""

import gc
import random
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import arguments, columns, language_folders
from benchmarks.regression import Examples, regress, write_weights
from fstlearn.arrays import Bools
from fstlearn.corpus.read import read_lexicon
from fstlearn.fitting.weights import Evidence, Weights
from fstlearn.learn.weighted import WeightedSettings
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.scorer import second_look
from fstlearn.learn.weighted.script import unpack
from fstlearn.learn.weighted.study import choose_words, study
from fstlearn.model.lexicon import Lexicon
from fstlearn.model.normalization import Normalization

LABELLED = Path(__file__).with_name("labelled")
LONG_LIST, SHORT_LIST = 50_000, 4000
ALSO_SHORT = ("en", "es", "id")
FOLDERS = {"en": "eng"}
"""A labelled language that the data has too is left out with it."""
LONGEST_UNCOUNTED, UNCOUNTED_WEIGHT = 10_000, 0.25
DRAWN_WORDS, CUT_DOWN_WEIGHT = 1000, 0.5

SECOND_ONLY = {
    "trusted paradigm",
    "trusted elision",
    "commonness",
    "left paradigm is unusual",
    "entropy of a letter",
}
"""The first look does without these measures. The second has them all."""
GAPS = 2500
"""A list with more labelled gaps counts no more than one with so many."""
EMPHASIS = {"en": 4.0}
"""English, the one language here with little morphology, stands for all languages like it."""


class Sample(NamedTuple):
    language: str
    lattice: Lattice
    evidence: Evidence
    labelled: Bools
    cut: Bools
    weight: float


def samples(data: Path) -> list[Sample]:
    """Each list as it is; without its counts, if it is short; and cut down, if it is long."""
    found = []
    for folder in language_folders(data, "segments"):
        cuts = [text.split() for _, text in columns(folder / "train.tsv")]
        lexicon = read_lexicon(folder / "words.txt.gz", Normalization(), None, None)
        found.append(sample(folder.name, lexicon, cuts, 1))
        if len(lexicon.counts) <= LONGEST_UNCOUNTED:
            uncounted = Lexicon(dict.fromkeys(sorted(lexicon.counts), 1))
            found.append(sample(folder.name, uncounted, cuts, UNCOUNTED_WEIGHT))
        if len(lexicon.counts) > SHORT_LIST:
            found.append(sample(folder.name, cut_down(lexicon, cuts), cuts, CUT_DOWN_WEIGHT))
    for path in sorted(LABELLED.glob("*.txt")):
        cuts = [word.split("-") for word in path.read_text("utf-8").split()]
        for size in (LONG_LIST, SHORT_LIST)[: 1 + (path.stem in ALSO_SHORT)]:
            lexicon = read_lexicon(f"wordfreq:{path.stem}:{size}", Normalization(), None, None)
            language = FOLDERS.get(path.stem, path.stem)
            found.append(sample(language, lexicon, cuts, EMPHASIS.get(path.stem, 1)))
    return found


def cut_down(lexicon: Lexicon, cuts: Sequence[Sequence[str]]) -> Lexicon:
    """The labelled words, and others drawn as a small text would have them."""
    draw, counts = random.Random(0).random, lexicon.counts
    drawn = sorted(counts, key=lambda word: -(draw() ** (1 / counts[word])))[:DRAWN_WORDS]
    kept = {*map("".join, cuts), *drawn}
    return Lexicon({word: count for word, count in counts.items() if word in kept})


def sample(language: str, lexicon: Lexicon, cuts: Sequence[Sequence[str]], weight: float) -> Sample:
    settings = WeightedSettings()
    found = study(choose_words(lexicon, settings), lexicon, settings, lambda _: None)
    labelled, cut = found.lattice.mark([list(map(unpack, pieces)) for pieces in cuts])
    labelled &= found.lattice.open
    weight *= min(1, GAPS / int(labelled.sum()))
    return Sample(language, found.lattice, found.evidence, labelled, cut, weight)


def fit(found: Sequence[Sample]) -> Weights:
    first = [name for name in found[0].evidence if name not in SECOND_ONLY]
    weights = regress("first", first, [examples(s, s.evidence) for s in found])
    again = [examples(s, second_look(s.lattice, s.evidence, weights)) for s in found]
    return weights | regress("second", list(again[0].evidence), again)


def examples(s: Sample, evidence: Evidence) -> Examples:
    return Examples({n: x[s.labelled] for n, x in evidence.items()}, s.cut[s.labelled], s.weight)


if __name__ == "__main__":
    gc.disable()
    data = arguments(__doc__).parse_args().data
    write_weights("fstlearn.learn.weighted", fit(samples(data)))
