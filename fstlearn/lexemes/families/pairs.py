"""Pairs of words that may be forms of one lemma, and the evidence that they are."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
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
from fstlearn.fitting.weights import Evidence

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
_BY_RICHNESS = (
    "bias",
    "tie",
    "stem length",
    "accent differs",
    "same stem",
    "regular",
    "common",
    "final",
    "counts correlate",
)
CLOSE_TIE = 0.25
"""Two words are close relatives if the tie between their endings is above this."""
_RICHNESS = (-0.5, 1.6)
"""The weights were fitted to languages in this range of richness."""
_SIZES = (5000, 50_000)
"""They were fitted to lists in this range of sizes."""


class Pairs:
    """Parallel arrays. Words are numbered commonest first, and `first` is the commoner."""

    def __init__(self, words: Sequence[str], printed: Sequence[str]) -> None:
        """`printed` has their analyses."""
        self.words, self.printed, self.size = words, printed, len(words)
        bare = {ord(a): unicodedata.normalize("NFD", a)[0] for a in set("".join(self.words))}
        # An accent may move or come and go, so it parts no stem. A Hangul syllable has none.
        bare = {code: a for code, a in bare.items() if not 0xAC00 <= code <= 0xD7A3}
        self._plain = plain = Texts("\n".join(words).translate(bare).split("\n"))
        self._lengths, self._owner, self._place = plain.lengths, plain.owner, plain.place
        self._ending = numbered(plain.after(np.arange(len(plain.letters))))
        stems, self._suffixes = zip(*map(_stem_and_suffixes, printed), strict=True)
        self._stem = first_seen(stems)
        head, other = _with_heads(self._stem, np.arange(self.size))
        keys = distinct_keys(np.append(head * self.size + other, self._by_spelling()))[0]
        self.first, self.second = np.divmod(keys, self.size)

    def _by_spelling(self) -> Ints:
        """Words that branch after a shared stem, into endings that other stems take together."""
        stem = numbered(self._plain.before(np.arange(len(self._owner))))
        rest, thin = self._lengths[self._owner] - self._place, min(1, self.size / FULL_LIST) ** 0.5
        at = np.flatnonzero((self._place >= SHORTEST_STEM) & (rest <= LONGEST_ENDING))
        stems = np.bincount(self._ending[at], np.bincount(stem[at])[stem[at]] > 1)
        at = at[stems[self._ending[at]] >= max(2, LEAST_STEMS * thin)]
        a, b = (at[x] for x in _with_heads(stem[at], self._owner[at]))
        letters = self._plain.letters
        branch = (letters[a] != letters[b]) | (letters[a] == 0)
        a, b = a[branch], b[branch]
        both = _unordered(self._ending[a], self._ending[b])
        usual = np.bincount(both, self._place[a] >= LONG_STEM)[both] >= max(2, LEAST_PAIRS * thin)
        keys: Ints = (self._owner[a] * self.size + self._owner[b])[usual]
        return keys

    def evidence(self, counts: Floats | None, regularity: Mapping[str, float]) -> Evidence:
        shared = self._plain.shared_starts(self.first, self.second)
        accent = Texts(self.words).shared_starts(self.first, self.second) < shared
        one, two = (self._ending[self._plain.starts[w] + shared] for w in (self.first, self.second))
        both, weight = _unordered(one, two), np.clip((shared - 1) / LONG_STEM, 0.1, 1)
        others = np.bincount(both, weight)[both] - weight
        having = np.bincount(self._ending[self._place > SHORTEST_STEM], minlength=len(self._owner))
        rarer, commoner = np.sort((having[one], having[two]), axis=0) + LEAST_STEMS
        tie = np.sqrt(others / np.sqrt(rarer * commoner))
        found = {
            "bias": np.ones(len(shared)),
            "tie": tie,
            "share of the rarer ending": np.sqrt(np.minimum(others / rarer, 1)),
            "share of the commoner ending": np.log((others + 0.5) / commoner),
            "stem length": np.log1p(shared),
            "one is the stem": self._lengths[[self.first, self.second]].min(axis=0) == shared,
            "list size": np.full(len(shared), np.log(np.clip(self.size, *_SIZES) / _SIZES[1])),
            "accent differs": accent,
            **dict(self._from_analyses(regularity)),
        }
        if counts is not None:
            found |= _from_counts(np.log(counts), self.first, self.second, one < two, both, weight)
        # How many close relatives a word has: few in English, dozens in Turkish.
        richness = np.clip(np.log(((tie > CLOSE_TIE).sum() + 1) / self.size), *_RICHNESS)
        found |= {f"rich {name}": richness * found[name] for name in _BY_RICHNESS if name in found}
        return {name: np.asarray(values, np.float32) for name, values in found.items()}

    def _from_analyses(self, regularity: Mapping[str, float]) -> Iterator[tuple[str, Floats]]:
        """Of the suffixes that tell the two words apart, the least like an inflection."""
        rows = self._suffixes
        uses = Counter(chain.from_iterable(rows))
        last = Counter(row[-1] for row in rows if row)
        sizes = np.array([len(row) for row in rows])
        suffixes = np.zeros((self.size, LONGEST_ENDING + 1), int)
        filled = np.arange(LONGEST_ENDING + 1) < sizes[:, None]
        suffixes[filled] = 1 + first_seen(chain.from_iterable(rows))
        same = self._stem[self.first] == self._stem[self.second]
        differ = suffixes[self.first] != suffixes[self.second]
        differ[:, -1] = True
        apart = differ.argmax(axis=1) * same
        yield "same stem", same
        yield "suffixes in a word", np.full(len(same), sizes.mean())
        for name, values in (
            ("regular", [regularity.get(x, 0) for x in uses]),
            ("common", [min(1, np.log(n) / np.log(self.size / 4 + 2)) for n in uses.values()]),
            ("final", [(last[x] + 1) / (n + 1) for x, n in uses.items()]),
        ):
            least = np.minimum.accumulate(np.array([1, *values])[suffixes][:, ::-1], axis=1)[
                :, ::-1
            ]
            yield name, same * np.minimum(least[self.first, apart], least[self.second, apart])


def _from_counts(
    log_counts: Floats, first: Ints, second: Ints, ordered: Ints, both: Ints, weight: Floats
) -> Evidence:
    """The forms of one lemma are used in steady proportions; a derived word has a life of its own.

    So over all stems with these two endings, the logarithms of the two counts are correlated.
    """
    x = log_counts[np.where(ordered, first, second)]
    y = log_counts[np.where(ordered, second, first)]
    total = np.bincount(both, weight)[both]

    def mean(values: Floats) -> Floats:
        found: Floats = np.bincount(both, weight * values)[both] / total
        return found

    x_off, y_off = x - mean(x), y - mean(y)
    spread = np.sqrt((mean(x_off**2) + 0.1) * (mean(y_off**2) + 0.1))
    scatter = (total * mean((x_off - y_off) ** 2) + 5 * log_counts.var() + 1e-9) / (total + 5)
    return {
        "counts correlate": mean(x_off * y_off) / spread * total / (total + 10),
        "unusual ratio": abs(x_off - y_off) / np.sqrt(scatter),
    }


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


def _unordered(a: Ints, b: Ints) -> Ints:
    return numbered(np.minimum(a, b) * (np.maximum(a, b).max(initial=0) + 1) + np.maximum(a, b))
