"""The words under study and all their beginnings, as arrays."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import repeat

import numpy as np

from fstlearn.arrays import Floats, distinct_keys, numbered
from fstlearn.learn.weighted.lattice import Lattice


class Trie:
    """Node 0 is the empty string. A node that is not a listed word may be an unseen base."""

    def __init__(self, lattice: Lattice, counts: Mapping[str, int], longest_tail: int) -> None:
        """Nodes go by length, and then in alphabetical order."""
        self.lattice, kinds = lattice, len(lattice.alphabet)
        self.nodes = np.zeros((lattice.longest + 1, lattice.size), int)
        """nodes[k, word] is the first k letters of a word of the lattice."""
        self.levels: list[slice] = []
        """The nodes of each length from 1 up."""
        found, self.size = [np.zeros(1, int)], 1
        for k, going in enumerate(lattice.alive[1:-1].tolist()):
            keys, node = distinct_keys(self.nodes[k, :going] * kinds + lattice.letters[k, :going])
            self.nodes[k + 1, :going] = self.size + node
            self.levels.append(slice(self.size, self.size + len(keys)))
            self.size += len(keys)
            found.append(keys)
        self.parent, letter = np.divmod(np.concatenate(found), kinds)
        self.letter = lattice.alphabet[letter]
        self.length = np.repeat(np.arange(len(found)), list(map(len, found)))
        self.word = np.zeros(self.size, int)
        """A word that begins with the node."""
        np.maximum.at(self.word, self.nodes.ravel(), np.tile(np.arange(lattice.size), len(found)))
        places = zip(self.word.tolist(), self.length.tolist(), strict=True)
        self.texts = [lattice.words[word][:end] for word, end in places]
        self.count = np.fromiter(map(counts.get, self.texts, repeat(0)), float, self.size)
        self.listed = self.count > 0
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
    """An interpolated n-gram model of how roots are spelled. It is fitted again in every round of
    EM, to weights for all the nodes, which fitting/letters.py would be far too slow for."""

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
