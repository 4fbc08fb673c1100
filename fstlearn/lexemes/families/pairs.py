"""Pairs of words that may be forms of one lemma."""

import unicodedata
from collections.abc import Sequence
from itertools import chain

import numpy as np

from fstlearn.arrays import (
    Floats,
    Ints,
    distinct_keys,
    first_seen,
    join,
    numbered,
    stable_order,
)
from fstlearn.fingerprints import Texts

SHORTEST_STEM = 2
"""Two words are compared by spelling only if they begin with so many letters in common."""
LONGEST_ENDING = 10
"""Each may have at most so many letters after those, and so many suffixes."""
LONG_STEM = 4
"""Only stems of this length are evidence for a pair of endings. Shorter ones agree by chance."""
LEAST_STEMS = 5
"""An ending is considered if so many stems take it."""
LEAST_PAIRS = 4
"""A pair of endings is considered if so many take both."""
FULL_LIST = 20_000
"""In a list with fewer words than this, those two numbers shrink."""
COMPARED_WORDS = 40
"""A word is compared with so many of the commonest that share its stem."""


class Pairs:
    """Parallel arrays. Words are numbered commonest first, and `first` is the commoner."""

    def __init__(self, words: Sequence[str], printed: Sequence[str]) -> None:
        """`printed` has their analyses."""
        self.words, self.printed, self.size = words, printed, len(words)
        bare = {ord(a): unicodedata.normalize("NFD", a)[0] for a in set("".join(self.words))}
        # An accent may move or come and go, so it parts no stem. A Hangul syllable has none.
        bare = {code: a for code, a in bare.items() if not 0xAC00 <= code <= 0xD7A3}
        self.plain = plain = Texts("\n".join(words).translate(bare).split("\n"))
        self.ending = numbered(plain.after(np.arange(len(plain.letters))))
        """For each position of the words, a number for the letters from there on."""
        stems, suffixes = zip(*map(_stem_and_suffixes, printed), strict=True)
        self._stem = first_seen(stems)
        head, other = _with_heads(self._stem, np.arange(self.size))
        keys = distinct_keys(np.append(head * self.size + other, self._by_spelling()))[0]
        self.first, self.second = np.divmod(keys, self.size)
        self._line_up_suffixes(suffixes)

    def _by_spelling(self) -> Ints:
        """Words that branch after a shared stem, into endings that other stems take together."""
        plain = self.plain
        stem = numbered(plain.before(np.arange(len(plain.owner))))
        rest, thin = plain.lengths[plain.owner] - plain.place, min(1, self.size / FULL_LIST) ** 0.5
        at = np.flatnonzero((plain.place >= SHORTEST_STEM) & (rest <= LONGEST_ENDING))
        stems = np.bincount(self.ending[at], np.bincount(stem[at])[stem[at]] > 1)
        at = at[stems[self.ending[at]] >= max(2, LEAST_STEMS * thin)]
        a, b = (at[x] for x in _with_heads(stem[at], plain.owner[at]))
        letters = self.plain.letters
        branch = (letters[a] != letters[b]) | (letters[a] == 0)
        a, b = a[branch], b[branch]
        both = unordered(self.ending[a], self.ending[b])
        usual = np.bincount(both, plain.place[a] >= LONG_STEM)[both] >= max(2, LEAST_PAIRS * thin)
        keys: Ints = (plain.owner[a] * self.size + plain.owner[b])[usual]
        return keys

    def _line_up_suffixes(self, rows: Sequence[list[str]]) -> None:
        self.labels = ["", *dict.fromkeys(chain.from_iterable(rows))]
        self.depth = np.array([len(row) for row in rows])
        self.suffixes = np.zeros((self.size, LONGEST_ENDING + 1), int)
        """Shape (words, places): each suffix's number among the `labels`, and then zeros."""
        filled = np.arange(LONGEST_ENDING + 1) < self.depth[:, None]
        self.suffixes[filled] = 1 + first_seen(chain.from_iterable(rows))
        self.same_stem = self._stem[self.first] == self._stem[self.second]
        differ = self.suffixes[self.first] != self.suffixes[self.second]
        differ[:, -1] = True
        self.shared_suffixes = differ.argmax(axis=1) * self.same_stem

    def least(self, values: Floats) -> Floats:
        """From a value for each suffix: the least of those that tell a pair's words apart. It is 0
        if they have different stems."""
        values[0] = values.max()
        onward = np.minimum.accumulate(values[self.suffixes][:, ::-1], axis=1)[:, ::-1]
        one, two = (onward[word, self.shared_suffixes] for word in (self.first, self.second))
        found: Floats = self.same_stem * np.minimum(one, two)
        return found


def _stem_and_suffixes(analysis: str) -> tuple[str, list[str]]:
    labels = analysis.split(" ")
    size = len(labels)
    while size > 1 and labels[size - 1][0] == "+":
        size -= 1
    return " ".join(labels[:size]).replace("+", ""), labels[size : size + LONGEST_ENDING]


def _with_heads(groups: Ints, ranks: Ints) -> tuple[Ints, Ints]:
    """Positions of each of a group's first few members, beside those of its later ones."""
    order = stable_order(groups * (ranks.max(initial=0) + 1) + ranks)
    heads = order[
        np.arange(len(order)) - np.searchsorted(groups[order], groups[order]) < COMPARED_WORDS
    ]
    other, head = join(groups, groups[heads], groups.max(initial=0) + 1)
    later = ranks[heads[head]] < ranks[other]
    return heads[head[later]], other[later]


def unordered(a: Ints, b: Ints) -> Ints:
    """A number for each pair of numbers, whichever of the two is first."""
    return numbered(np.minimum(a, b) * (np.maximum(a, b).max(initial=0) + 1) + np.maximum(a, b))
