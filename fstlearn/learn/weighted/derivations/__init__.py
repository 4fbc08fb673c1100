"""Base and Transforms with probabilities, and where its derivations cut the words."""

from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.learn.weighted.derivations.candidates import Edges, find_candidates
from fstlearn.learn.weighted.derivations.cuts import find_cuts, probabilities_at_gaps
from fstlearn.learn.weighted.derivations.em import Estimator
from fstlearn.learn.weighted.derivations.trie import Trie
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.model.analysis import Kind
from fstlearn.progress import Progress, Step

_LEAST_SHARE = 0.001
"""A derivation is kept if it has this share of its word's probability."""


class Source(NamedTuple):
    """A word is `base`, then a suffix or `member` from `cut` on; or a prefix up to it."""

    kind: Kind
    base: str
    member: str
    cut: int
    regular: bool
    """Whether the base is spelled as it is alone, or changed in a way that many are."""


class Derived(NamedTuple):
    """Chances at each gap, given the word's whole chain of derivations."""

    cuts: Floats
    elisions: Floats
    """That a spelling change takes the next letter off some base."""
    sources: "Sources"


class Sources:
    """The likeliest derivation of each word, or beginning of a word, for each place of its cut."""

    def __init__(self, trie: Trie, kinds: list[Kind], edges: Edges, cut: Ints, regular: Bools):
        """The edges are in order of word, likeliest first."""
        self._trie, self._kinds = trie, kinds
        self._first = np.searchsorted(edges.word, np.arange(trie.size + 1)).tolist()
        self._cuts = cut.tolist()
        self._rows = np.column_stack((edges.transform, edges.base, edges.member, regular))

    def of(self, word: str, end: int, cuts: Container[int]) -> Source | None:
        """Of the word's first `end` letters."""
        trie = self._trie
        node = trie.nodes.item(end, trie.lattice.numbers[word])
        for row in range(self._first[node], self._first[node + 1]):
            if (cut := self._cuts[row]) in cuts:
                how, base, member, regular = self._rows[row].tolist()
                return Source(
                    self._kinds[how], trie.texts[base], trie.texts[member], cut, regular > 0
                )
        return None


def derive(
    lattice: Lattice,
    counts: Mapping[str, int],
    has_counts: bool,
    settings: WeightedSettings,
    progress: Progress,
) -> Derived:
    progress("finding candidate transforms")
    trie = Trie(lattice, counts, max(settings.longest_suffix, settings.longest_strip, 3))
    transforms, edges = find_candidates(trie, settings)
    estimator = Estimator(trie, transforms, edges, settings, has_counts)
    for number in range(settings.rounds):
        progress(Step("weighing transforms", number, settings.rounds))
        estimator.improve(number)

    likely = estimator.share > _LEAST_SHARE
    edges, share = estimator.edges[likely], estimator.share[likely]
    cuts = find_cuts(trie, transforms, edges, share)
    nodes = trie.nodes[lattice.lengths, np.arange(lattice.size)]
    probabilities = probabilities_at_gaps(trie, transforms, edges, share, cuts)
    order, kinds = np.lexsort((-share, edges.word)), [t.kind for t in transforms]
    sources = Sources(trie, kinds, edges[order], cuts.place[order], cuts.regular[order])
    cut, elided = np.minimum(probabilities[:, nodes[lattice.word], lattice.place], 1)
    return Derived(cut, elided, sources)
