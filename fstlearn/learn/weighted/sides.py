"""What the list says of the letters on one side of each gap, with no model of morphs."""

from functools import cached_property

import numpy as np

from fstlearn.arrays import Floats, Ints, join
from fstlearn.fitting.smoothing import smoothed
from fstlearn.learn.weighted.lattice import Lattice

_ENDINGS = 1000
"""So many of the commonest are compared, to find paradigms."""
_LEAST_STEMS = 3
"""An ending is considered if so many stems take it."""
_SHORTEST_STEM = 2
"""A commoner word is evidence for a stem only if it is longer than this."""
_OTHERS_PRIOR = 2.0
"""The mean of other words with an ending is smoothed with so many imagined words."""


def in_others(keys: Ints, values: Floats, usual: float, prior: float = 1.0) -> Floats:
    """The mean value at the other gaps with the same key, drawn towards `usual`."""
    others = np.bincount(keys, values)[keys] - values
    return smoothed(others, np.bincount(keys)[keys] - 1, usual, prior)


class Side:
    """Takes this side of each gap as a stem, and the other as its ending, whichever is first."""

    def __init__(self, lattice: Lattice, counts: Floats, left: bool) -> None:
        """`counts` are those of the lattice's words."""
        self.lattice, self._outward = lattice, -1 if left else 1
        both = (lattice.left(), lattice.right())
        self.stem, self.ending = both if left else both[::-1]
        self.size = lattice.place if left else lattice.rest
        self._next = lattice.after if left else lattice.before
        as_word = np.bincount(lattice.whole, counts, lattice.substrings)[self.stem]
        self.is_word = 1.0 * (as_word > 0)
        self.is_commoner = 1.0 * (as_word > counts[lattice.word]) * (self.size > _SHORTEST_STEM)

    def with_this_ending(self, values: Floats) -> Floats:
        return in_others(self.ending, values, values[self.lattice.open].mean(), _OTHERS_PRIOR)

    @cached_property
    def entropy(self) -> Floats:
        """Harris's branching: of the letter that comes next after the stem, or the word's edge."""
        edge = np.zeros(self.lattice.size, int)
        stems = np.append(self.stem, self.lattice.whole)
        return self._entropy(stems, np.append(self._next, edge))[self.stem]

    def local_entropy(self, letters: int) -> Floats:
        """The same, given only the stem's nearest letters, beside its mean."""
        near = self.lattice.left(letters) if self._outward < 0 else self.lattice.right(letters)
        entropy = self._entropy(near, self._next)[near]
        centred: Floats = entropy - entropy.mean()
        return centred

    @cached_property
    def rise(self) -> Floats:
        """How much the entropy exceeds that of the stem one letter shorter."""
        shorter = self.lattice.beside(self.entropy, self._outward)
        return np.where(self.size > 1, self.entropy - shorter, 0)

    @cached_property
    def excess(self) -> Floats:
        """How much the entropy exceeds that of all stems of this length."""
        excess: Floats = self.entropy - in_others(self.size, self.entropy, 0)
        return excess

    @cached_property
    def paradigm(self) -> Floats:
        """How closely the ending is tied to the best of this stem's other endings:

            sqrt(other stems with both / sqrt(stems with one * stems with the other))

        A stem with n endings counts 1 / sqrt(n), since short ones have many by chance. Two endings
        must begin differently, or the words would not branch here. A whole word has an empty one.
        """
        lattice, none = self.lattice, np.zeros(self.lattice.size, int)
        gaps = np.flatnonzero(self.size >= _SHORTEST_STEM)
        stem, ending = np.append(self.stem[gaps], lattice.whole), np.append(self.ending[gaps], none)
        stems = np.bincount(ending, np.bincount(stem)[stem] > 1)
        common = np.argsort(-stems, kind="stable")[:_ENDINGS]
        number = np.full(len(stems), -1)
        number[common] = np.where(stems[common] >= _LEAST_STEMS, np.arange(len(common)), -1)
        kept = np.flatnonzero(number[ending] >= 0)
        stem, ending = stem[kept], number[ending[kept]]
        first = np.append(self._next[gaps], none)[kept]
        weight = 1 / np.sqrt(np.bincount(stem)[stem])
        a, b = join(stem, stem, lattice.substrings)
        a, b = (x[first[a] != first[b]] for x in (a, b))
        pair, totals = ending[a] * _ENDINGS + ending[b], np.bincount(ending, weight) + _LEAST_STEMS
        both = np.bincount(pair, weight[a])[pair] - weight[a]
        best = np.zeros(len(gaps) + lattice.size)
        np.maximum.at(best, kept[a], both / np.sqrt(totals[ending[a]] * totals[ending[b]]))
        ties = np.zeros(len(self.stem))
        ties[gaps] = np.sqrt(best[: len(gaps)])
        return ties

    def _entropy(self, contexts: Ints, letters: Ints) -> Floats:
        kinds = np.int64(len(self.lattice.alphabet))
        pairs, counts = np.unique(contexts * kinds + letters, return_counts=True)
        probability = counts / np.bincount(pairs // kinds, counts)[pairs // kinds]
        return np.bincount(pairs // kinds, -probability * np.log(probability))
