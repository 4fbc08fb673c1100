"""Expectation maximization over all candidate derivations at once.

Every quantity is a rate: how many times one way of making words would be expected to make this
word. A word's posterior over its derivations is each one's share of their sum.
"""

import numpy as np

from fstlearn.arrays import Floats, Ints, numbered
from fstlearn.learn.weighted.derivations.candidates import DOUBLED, Edges
from fstlearn.learn.weighted.derivations.changes import expected_uses, factor, generality
from fstlearn.learn.weighted.derivations.trie import LetterModel, Trie
from fstlearn.learn.weighted.settings import WeightedSettings
from fstlearn.model.analysis import Kind
from fstlearn.model.transform import Transform

_SUFFIX, _PREFIX, _COMPOUND = range(3)
_BANDS = 16
"""Of frequency, one for each e-fold. Band 0 holds the nodes that are not listed words."""
_BAND_PRIOR = 0.02
"""Imagined pairs, for each base of a band, with words of any other."""
SHORT_STEM_LETTERS = 2
"""A stem with at most so many letters needs other listed words to support it."""
LONE_STEM_ODDS = 0.01
"""Without them, the odds of such a derivation are multiplied by this."""
_LENGTHS = 15
"""So many lengths of word are told apart. Longer words count as the last."""
_NO_SUFFIX = 99
"""This stands for the suffix's length in a transform that adds none."""
_FULL_STUDY = 60_000
"""With fewer listed words than this, the discount shrinks."""
_UNSEEN_EVIDENCE = 0.5
"""What a pair counts towards its transform when one of the two is not listed."""


class Estimator:
    """The posterior over each node's derivations, and the steps that improve it."""

    def __init__(
        self,
        trie: Trie,
        transforms: list[Transform],
        edges: Edges,
        settings: WeightedSettings,
        has_counts: bool,
    ) -> None:
        self.trie, self.edges, self.settings = trie, edges, settings
        self._transforms = transforms
        self._kinds = np.array(
            [(Kind.SUFFIX, Kind.PREFIX, Kind.ROOT).index(t.kind) for t in transforms]
        )
        self._strips = np.array([len(t.strip.replace(DOUBLED, "")) for t in transforms])
        self._adds = np.array(
            [len(t.add) if t.kind is Kind.SUFFIX else _NO_SUFFIX for t in transforms]
        )
        self._letters = LetterModel(trie, order=3)
        self._endings = [numbered(trie.tails[k]) for k in (1, 2, 3)]
        self._general = np.zeros(len(transforms))
        self._contexts: list[Ints] = []

        listed, count = trie.listed, trie.count if has_counts else 1.0 * trie.listed
        log_count = np.log(np.maximum(count / count[listed].min(), 1)).astype(int)
        self._band = np.where(listed, np.minimum(1 + log_count, _BANDS - 1), 0)
        self._band_sizes = np.bincount(self._band, minlength=_BANDS)

        # To begin with, believe in listed pairs whose base is neither short nor much rarer.
        word, base = edges.word, edges.base
        plausible = listed[word] & listed[base] & (2 * count[base] >= count[word])
        post = plausible * np.where(trie.length[base] > 3, 0.3, 0.02)
        post[self._kinds[edges.transform] == _COMPOUND] *= 0.1
        self.post: Floats = post / np.maximum(self._per_node(word, post) / 0.8, 1)[word]
        """How many times each edge is expected to be used."""
        self._root = listed * (1 - self._per_node(word, self.post))
        self.share = self.post
        """The same, if its word exists."""
        self._total = np.zeros(trie.size)
        self._log_ratio = np.zeros(len(post))
        """The log likelihood ratio by which an edge's word argues for its unlisted base."""

    def improve(self, number: int) -> None:
        """One round. Endings wait for the transforms to settle, and pruning for the endings."""
        activity, frequency_fit = self._frequency_fit(first=number == 0)
        probability = self._transform_probabilities(first=number == 0)
        rate = frequency_fit * probability[self.edges.transform] * self._member_probabilities()
        rate *= self._handicaps()
        if number >= 2 and self.settings.ending_prior:
            rate *= self._ending_lift(activity)
        self._expect(rate, self._root_rates(activity))
        kept = probability[self.edges.transform] > 0
        if number >= 3:
            kept &= (self.share > 1e-4) | (self._log_ratio > 0.5)
        self.edges, self._contexts = self.edges[kept], [keys[kept] for keys in self._contexts]
        self.post, self.share, self._log_ratio = (
            self.post[kept],
            self.share[kept],
            self._log_ratio[kept],
        )

    def _per_node(self, nodes: Ints, weights: Floats) -> Floats:
        return np.bincount(nodes, weights, self.trie.size).astype(float, copy=False)

    def _transform_probabilities(self, first: bool) -> Floats:
        edges, listed = self.edges, self.trie.listed
        weight = np.where(listed[edges.word] & listed[edges.base], 1, _UNSEEN_EVIDENCE)
        counts = np.bincount(edges.transform, self.post * weight, len(self._kinds))
        discount = self.settings.discount * min(1, (listed.sum() / _FULL_STUDY) ** 0.5)
        # The discount is for accidents, so it spares what other transforms lead one to expect.
        factors = factor(self._transforms, counts)
        self._general = generality(factors, counts)
        spared = np.minimum(counts, expected_uses(factors, counts))
        counts = np.maximum(counts - discount, spared) + 0.01 * first
        probability: Floats = counts / (np.bincount(self._kinds, counts) + 1e-9)[self._kinds]
        return probability

    def _frequency_fit(self, first: bool) -> tuple[Floats, Floats]:
        """Each node's share of all suffixing; and for each edge, how many words of its kind and
        frequency a base of its frequency has."""
        edges, band, sizes = self.edges, self._band, self._band_sizes
        words = sizes[1:].sum()
        cell = (self._kinds[edges.transform] * _BANDS + band[edges.base]) * _BANDS + band[
            edges.word
        ]
        pairs = np.bincount(cell, self.post, 3 * _BANDS**2).reshape(3, _BANDS, _BANDS)
        pairs = pairs + 0.01 * sizes / words
        pairs[:, :, 0] = 0
        children = pairs.sum(axis=2) / np.maximum(sizes, 1)
        children[:, 0] = pairs[:, 1:].sum(axis=(1, 2)) / words
        rise = np.arange(_BANDS)[None, :] - np.arange(_BANDS)[:, None]
        spread = pairs / pairs.sum(axis=2, keepdims=True)
        spread *= np.exp(-self.settings.rarer_base * np.maximum(rise - 1, 0))
        if first:
            spread[:, 0] = spread[:, 1]
        spread[:, :, 0] = 1
        activity = self.trie.listed * children[_SUFFIX][band]
        # The commonest bands have few words, so no pair may count as evidence for itself.
        seen = pairs.ravel()[cell] + _BAND_PRIOR * sizes[band[edges.base]]
        others = np.where(band[edges.word] > 0, 1 - self.post / seen, 1)
        return activity / activity.sum(), (children[:, :, None] * spread).ravel()[cell] * others

    def _ending_lift(self, activity: Floats) -> Floats:
        """How much likelier a transform is after the base's last letters, and so after the affix
        before it. No pair is evidence for itself."""
        edges, prior = self.edges, self.settings.ending_prior
        if not self._contexts:
            keys = (
                ending[edges.base] * len(self._kinds) + edges.transform for ending in self._endings
            )
            self._contexts = list(map(numbered, keys))
        post = self.post * self.trie.listed[edges.base]
        uses = np.bincount(edges.transform, post)[edges.transform]
        lift = np.ones(len(post))
        for ending, context in zip(self._endings, self._contexts, strict=True):
            expected = np.bincount(ending, activity)[ending[edges.base]] * uses
            others = np.maximum(np.bincount(context, post)[context] - post, 0)
            lift = (others + prior) / (expected + prior / lift)
        return np.where(self._kinds[edges.transform] == _PREFIX, 1, lift)

    def _member_probabilities(self) -> Floats:
        """Of a compound's last member: half by its frequency, half by its other compounds."""
        edges, sizes = self.edges, self._band_sizes
        joined = self._kinds[edges.transform] == _COMPOUND
        uses = self._per_node(edges.member, self.post * joined)
        by_band = np.bincount(self._band, uses, _BANDS) + 0.01 * sizes / sizes[1:].sum()
        usual = (by_band / by_band.sum() / np.maximum(sizes, 1))[self._band[edges.member]]
        own = np.maximum(uses[edges.member] - self.post, 0) / (uses.sum() + 1e-9)
        return np.where(joined, (usual + own) / 2, 1)

    def _handicaps(self) -> Floats:
        edges, settings = self.edges, self.settings
        weight = np.array([1, settings.prefix_weight, settings.compound_weight])[self._kinds]
        weight *= np.where(self._adds == 1, settings.one_letter_weight, 1)
        weight *= np.where(self._strips > 0, settings.strip_weight, 1)
        handicap: Floats = weight[edges.transform]
        strips, adds = self._strips[edges.transform], self._adds[edges.transform]
        # To take a suffix off a base is to derive a word from its sibling. So is taking part of
        # one off, unless other suffixes make the same change.
        in_part = self._per_node(edges.word, self.post * (adds < _NO_SUFFIX))[edges.base]
        in_part *= 1 - np.minimum(2 * self._general, 1)[edges.transform]
        for size in range(1, settings.longest_strip + 1):
            whole = self._per_node(edges.word, self.post * ((adds <= size) & (strips == 0)))
            sibling = np.maximum(whole[edges.base], in_part)
            handicap *= np.where(strips == size, np.maximum(1 - sibling, 0.01), 1)
        # So short a stem fits many words by chance, so its base must have other derived words.
        short = (self.trie.length[edges.base] - strips <= SHORT_STEM_LETTERS) & (adds < _NO_SUFFIX)
        post = self.post * (adds < _NO_SUFFIX) * self.trie.listed[edges.word] * (adds > 1)
        others = np.minimum(self._per_node(edges.base, post)[edges.base] - post, 1)
        handicap[short] *= np.maximum(others[short], LONE_STEM_ODDS)
        return handicap

    def _root_rates(self, activity: Floats) -> Floats:
        """Roots of this frequency, times the probability of this spelling and length among them."""
        starts = self.settings.accident * activity
        starts[0] = 1
        spelling = self._letters.probabilities(self._root, starts)
        band, length = self._band, np.minimum(self.trie.length, _LENGTHS - 1)
        table = np.bincount(band * _LENGTHS + length, self._root, _BANDS * _LENGTHS)
        table = table.reshape(_BANDS, _LENGTHS)
        usual = (table.sum(axis=0) + 1) / (table.sum() + _LENGTHS)
        roots = table.sum(axis=1, keepdims=True) + 0.1
        rates = roots * (table + 20 * usual) / (roots + 20) / usual
        rates[0] = roots[1:].sum()
        found: Floats = rates[band, length] * spelling * self.settings.root_weight
        return found

    def _expect(self, rate: Floats, root_rate: Floats) -> None:
        edges, listed, settings = self.edges, self.trie.listed, self.settings
        word, base = edges.word, edges.base
        unlisted = np.flatnonzero(~listed[base])
        from_others = (
            self._per_node(base, self._log_ratio)[base[unlisted]] - self._log_ratio[unlisted]
        )
        support = np.exp(np.minimum(settings.bound_stems * from_others, 600))
        scaled = rate * np.where(listed[word], 1, settings.unseen_base)
        # Each pass carries rates one affix further along chains of unlisted forms.
        for _ in range(2):
            odds = self._total[base[unlisted]] * support * (settings.unseen_base > 0)
            made = scaled.copy()
            made[unlisted] *= odds / (1 + odds)
            self._total = root_rate + self._per_node(word, made)
        others = np.maximum(self._total[word] - made, root_rate[word])
        argues = listed[word] & ~listed[base] & (self._kinds[edges.transform] == _SUFFIX)
        self._log_ratio = argues * np.log1p(rate / others)
        self.share = made / self._total[word]
        exists = 1.0 * listed
        for _ in range(3):
            exists = np.maximum(
                listed, np.minimum(self._per_node(base, self.share * exists[word]), 1)
            )
        self.post, self._root = self.share * exists[word], root_rate / self._total * exists
