"""The words under study and all their beginnings, as arrays."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from fstlearn.model.arrays import Floats, distinct_keys, numbered


class Trie:
    """Node 0 is the empty string. A node that is not a listed word may be an unseen base."""

    def __init__(self, words: Sequence[str], counts: Mapping[str, int], longest_tail: int) -> None:
        found = {word[:end] for word in words for end in range(1, len(word) + 1)}
        self.texts = ["", *sorted(sorted(found), key=len)]
        self.size = len(self.texts)
        self.numbers = dict(zip(self.texts, range(self.size), strict=True))
        self.length = np.array([len(text) for text in self.texts])
        self.parent = np.array([self.numbers[text[:-1]] for text in self.texts])
        self.count = np.array([float(counts.get(text, 0)) for text in self.texts])
        self.listed = self.count > 0
        self.letter = np.array([0, *(ord(text[-1]) for text in self.texts[1:])])
        edges = np.flatnonzero(np.diff(self.length, append=0)) + 1
        self.levels = [slice(a, b) for a, b in pairwise(edges)]
        """The nodes of each length from 1 up."""
        self.ancestors = [np.arange(self.size)]
        """ancestors[k][node] is the node without its last k letters."""
        self.tails = [np.zeros(self.size, int)]
        """tails[k][node] numbers its last k letters, across all k; tail 0 is empty."""
        self._first_tails, nodes, initials = [0, 1], [self.tails[0][:1]], [self.letter[:1]]
        for _ in range(longest_tail):
            initial = self.letter[self.ancestors[-1]]
            keys, tail = distinct_keys(self.tails[-1] * 0x110000 + initial)
            nodes.append(np.zeros(len(keys), int))
            np.maximum.at(nodes[-1], tail, self.ancestors[0])
            initials.append(initial[nodes[-1]])
            self.tails.append(tail + self._first_tails[-1])
            self._first_tails.append(self._first_tails[-1] + len(keys))
            self.ancestors.append(self.parent[self.ancestors[-1]])
        self._tail_nodes, self.tail_initials = np.concatenate(nodes), np.concatenate(initials)
        """For each tail: a node that has it, and its first letter."""

    def tail_text(self, tail: int) -> str:
        size = bisect_right(self._first_tails, tail) - 1
        return self.texts[self._tail_nodes[tail]][-size:] if size else ""


class LetterModel:
    """An interpolated n-gram model of how roots are spelled."""

    def __init__(self, trie: Trie, order: int) -> None:
        self._trie = trie
        self._grams = list(map(numbered, trie.tails[: order + 1]))

    def probabilities(self, weights: Floats, starts: Floats) -> Floats:
        """Fit to these node weights, then spell each node from all the `starts` above it."""
        trie = self._trie
        through = weights.copy()
        for level in reversed(trie.levels):
            np.add.at(through, trie.parent[level], through[level].copy())
        entering = np.append(0, through[1:])
        letter = stop = np.full(trie.size, 1 / (self._grams[1].max() + 1))
        for history, gram in zip(self._grams, self._grams[1:], strict=False):
            total = np.bincount(history, through)[history] + 10
            letter = (np.bincount(gram, entering)[gram] + 10 * letter) / total[trie.parent]
            stop = (np.bincount(history, weights)[history] + 10 * stop) / total
        spelled = np.zeros(trie.size)
        for level in trie.levels:
            parent = trie.parent[level]
            spelled[level] = (spelled[parent] + starts[parent]) * letter[level]
        whole: Floats = spelled * stop + 1e-300
        return whole
