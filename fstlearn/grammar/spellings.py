"""How many stems one would expect to be spelled just so, and to be of just this kind.

A kind is a class with some optional rules. A new stem ends as the others of its kind do, and any
letters may stand before that ending:

    expected(stem, kind) = mean over the lengths of its ending of
        (other stems of this kind with this ending - DISCOUNT) * P(the letters before the ending)

The archive reads an unknown stem by the largest term of the same sum.
"""

from collections.abc import Sequence

import numpy as np

from fstlearn.arrays import Floats, Ints, distinct_keys, numbered
from fstlearn.fingerprints import Texts, with_number
from fstlearn.grammar.entries import NO_CLASS

LONGEST_ENDING = 8
"""Endings are counted up to so many letters, which takes in the head of a compound."""
DISCOUNT = 0.75
"""An ending's count is lowered by this, since a single stem that has it may be a mistake."""
IMAGINED_STEMS = 1.0
"""Each class is smoothed with so many stems."""
RULE_SHARE = 0.2
"""This share of those undergo any one optional rule."""
FIRST_SHARE = 0.25
"""At first there are taken to be so many stems for each word."""
IMAGINED_LETTERS = 0.1
"""Each letter is smoothed with so many uses."""
_KEY_BITS = 40
"""Fingerprints of so many bits sort faster, and still seldom collide."""


class Spellings:
    def __init__(
        self, texts: Texts, stem: Ints, word_class: Ints, rules: Ints, shares: Sequence[float]
    ) -> None:
        """The arrays describe the entries. `shares` are those that the classes start with."""
        self._texts, self._stem = texts, stem
        self._letter = distinct_keys(texts.letters.astype(np.int64))[1]
        self.imagined: Floats = IMAGINED_STEMS * RULE_SHARE ** np.bitwise_count(rules)
        self._kind = numbered(numbered(rules) * (word_class.max() + 2) + word_class + 1)
        self._is_word = word_class == NO_CLASS
        self._first = (
            FIRST_SHARE * self._is_word.sum() * np.array([*shares, np.mean(shares)])[word_class]
        )
        self._lengths = texts.lengths[stem]
        self._levels: list[tuple[Ints, Ints]] = []
        """For each length of ending: the entries that share theirs with another, and its number."""
        entries = np.arange(len(stem))
        for size in range(1, LONGEST_ENDING + 1):
            entries = entries[self._lengths[entries] >= size]
            keys = with_number(texts.ending(stem[entries], size), self._kind[entries])
            ending = distinct_keys((keys >> np.uint64(64 - _KEY_BITS)).astype(np.int64))[1]
            is_shared = np.bincount(ending)[ending] > 1
            self._levels.append((entries := entries[is_shared], ending[is_shared]))

    def expected(self, confidence: Floats | None) -> Floats:
        """For each entry, given how sure each is. What it added to the counts itself is left out.
        Before any is sure, the letters are those of the words, and all classes are alike."""
        texts, stem = self._texts, self._stem
        counted = self._is_word if confidence is None else confidence
        weights = np.bincount(stem, counted, len(texts.lengths))[texts.owner]
        uses = np.bincount(self._letter, weights) + IMAGINED_LETTERS
        # Letter 0 ends every text, so it gives the probability of stopping.
        surprise = -np.log(uses / uses.sum())
        before = np.append(0, np.cumsum(surprise[self._letter]))
        starts, ends = before[texts.starts[stem]] - surprise[0], texts.ends[stem]
        if confidence is None:
            first: Floats = self._first * self.imagined * np.exp(starts - before[ends])
            return first
        others = np.bincount(self._kind, confidence)[self._kind] - confidence
        total = (others + self.imagined) * np.exp(starts - before[ends])
        for size, (entries, ending) in enumerate(self._levels, 1):
            own = confidence[entries]
            alike = np.bincount(ending, own)[ending] - own - DISCOUNT
            entries, alike = entries[alike > 0], alike[alike > 0]
            total[entries] += alike * np.exp(starts[entries] - before[ends[entries] - size])
        found: Floats = total / (LONGEST_ENDING + 1)
        return found
