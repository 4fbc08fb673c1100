"""Where a lemma parts from its word, beside where the learner cut the word."""

from collections.abc import Iterable

import numpy as np

from fstlearn.arrays import Floats, Ints, first_seen
from fstlearn.fingerprints import Texts
from fstlearn.fitting.smoothing import smoothed
from fstlearn.lexemes.words import Measures
from fstlearn.model.analysis import Analysis, Kind

IMAGINED_WORDS = 2.0
"""So many words are taken to drop a suffix half of the time, so that one row settles little."""
MOST_DROPPED = 4
"""Dropping more morphemes than this counts as dropping so many."""


class Cuts:
    """The morpheme at each position of the words' `Texts`."""

    def __init__(self, texts: Texts, analyses: Iterable[Analysis]) -> None:
        self._texts = texts
        pieces = [piece for analysis in analyses for piece in (*analysis, None)]
        sizes = [1 if piece is None else len(piece.surface) for piece in pieces]
        labels = [p.form if p and p.kind is Kind.SUFFIX else "" for p in pieces]
        self._suffix = np.repeat(first_seen(["", *labels])[1:], sizes)
        """A number for each suffix; 0 for anything else."""
        self.opens = np.diff(np.repeat(np.arange(len(pieces)), sizes), prepend=-1) != 0
        self._passed = np.cumsum(self.opens)

    def inflecting(self, word: Ints, kept: Ints) -> Floats:
        """From words whose given lemmas keep so many of their first letters: for each suffix, above
        0 if lemmas drop it, and below 0 if they keep it."""
        texts, size = self._texts, self._suffix.max(initial=0) + 1
        cut = np.zeros(len(texts.lengths), int)
        cut[word] = kept
        shown = np.flatnonzero(self.opens & (cut[texts.owner] > 0) & (self._suffix > 0))
        is_dropped = texts.place[shown] + 1 >= cut[texts.owner[shown]]
        dropped, cases = (np.bincount(self._suffix[shown], x, size) for x in (is_dropped, None))
        return smoothed(dropped, cases, 0.5, IMAGINED_WORDS) - 0.5

    def dropped(self, word: Ints, kept: Ints) -> Ints:
        """How many morphemes begin after so many first letters of each word."""
        last = np.maximum(self._texts.starts[word] + kept - 1, 0)
        passed: Ints = self._passed[self._texts.ends[word]] - self._passed[last] - 1
        return passed.clip(max=MOST_DROPPED)

    def measures(self, word: Ints, kept: Ints, inflecting: Floats) -> Measures:
        """For lemmas that keep so many first letters of their words."""
        at, end = self._texts.starts[word] + kept, self._texts.ends[word]
        cut, last = (kept > 0) & (at < end), np.maximum(at - 1, 0)
        yield "another beginning", kept == 0
        yield "at a cut", cut & self.opens[at]
        yield "morphemes dropped", cut * self.dropped(word, kept)
        yield "keeps a suffix", (kept > 0) & (self._suffix[last] > 0)
        yield "keeps an inflection", (kept > 0) * inflecting[self._suffix[last]]
        yield "drops an inflection", cut * inflecting[self._suffix[np.minimum(at + 1, end - 1)]]
