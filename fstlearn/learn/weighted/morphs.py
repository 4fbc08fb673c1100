"""A semi-Markov model of word types: prefixes, roots and suffixes, none of which need be a word.

Each state draws its morphs from a lexicon of its own, a Pitman-Yor process over letters:

    P(morph | state) = (max(count - own - discount, 0) + new * P(length) * P(letters)) / total

`own` is what the word being cut added to the count, so that no word is evidence for itself.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints, distinct_keys
from fstlearn.fitting.letters import EDGE, SPELLED_WORDS, LetterModel
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.paths import HAS_LOOPS, Morphs, best_paths, expect
from fstlearn.learn.weighted.script import unpack
from fstlearn.model.analysis import Analysis, Kind

if HAS_LOOPS:
    from fstlearn.learn.weighted import _loops

_LONGEST_AFFIX = 8
"""An affix has at most so many letters."""
_AFFIX_DISCOUNT = 2.0
"""Taken off each affix's count, so that a few words cannot keep one alive."""
AFFIX_CONCENTRATION = 0.001
"""For each word of the list, so much is added to the count of new affixes."""
ROOT_CONCENTRATION = 1.0
"""So much is added to the count of new roots."""
_ROOT_LENGTH = 5
"""The mean at first. From the third round on, lengths are learned."""
_MOST_ROOT_USES = 5
"""Once the cuts are settled a root counts no more, or a common affix could pass for one."""
_UNLIKE_THE_USERS = 0.02
"""A morph's probability is multiplied by this in a kind that the user did not give it."""
_MOST_SURPRISE = 70
"""In nats. It keeps the ratio of a known morph to its letters within single precision."""
ROOT_AFTER_ROOT = 0.1
"""A root follows a root with this weight, before the first round."""
ROOT_AFTER_SUFFIX = 0.02
"""A root follows a suffix with this weight."""


class Design(NamedTuple):
    """One variant of the model."""

    slots: bool
    """Whether the outermost prefix and suffix each have a lexicon apart from the inner ones."""
    bigrams: bool
    """Whether a new morph's letters depend on the letter before."""
    root_discount: float
    blind_rounds: int
    """At first no root is remembered, so that relatives cannot settle on a shared long stem."""
    rounds: int


SLOTTED = Design(slots=True, bigrams=True, root_discount=1.0, blind_rounds=0, rounds=10)
PLAIN = Design(slots=False, bigrams=False, root_discount=0.0, blind_rounds=3, rounds=8)


class MorphModel:
    def __init__(self, lattice: Lattice, design: Design) -> None:
        self.lattice, self.design, self._round = lattice, design, 0
        self._steered = False
        self._unlike: dict[Kind, Ints] = {}
        self.kinds, self._allowed = _slotted_states() if design.slots else _plain_states()
        self._transitions = self._allowed = self._allowed / self._allowed.sum(axis=1, keepdims=True)
        # Dividing every morph's probability by that of its letters changes no posterior.
        surprise = np.minimum(_surprise(lattice, design.bigrams), _MOST_SURPRISE)
        self._lift = np.exp(surprise, dtype=np.float32)[lattice.spans]
        self._sizes = lattice.sizes[lattice.spans]
        sizes = range(lattice.longest + 1)
        self._affix_lengths = _shares([0.5**n * (0 < n <= _LONGEST_AFFIX) for n in sizes])
        self._root_lengths = _shares([(n > 0) * _ROOT_LENGTH**n / math.factorial(n) for n in sizes])
        self._used = self._first_guess()
        """Shape (states, spans): the probability that each span is a morph of each state."""

    def teach(self, analyses: Iterable[Analysis]) -> None:
        """Make a morph that the user has marked unlikely to be of any other kind."""
        lattice = self.lattice
        seen = {kind: np.zeros(self.lattice.substrings, bool) for kind in Kind}
        for analysis in analyses:
            if (word := lattice.numbers.get(unpack(analysis.word))) is not None:
                ends = np.cumsum([0, *(len(unpack(piece.surface)) for piece in analysis)])
                for piece, (start, end) in zip(analysis, pairwise(ends), strict=True):
                    if end > start:
                        seen[piece.kind][lattice.spans[lattice.span(word, start, end)]] = True
        marked = np.any(list(seen.values()), axis=0)
        self._unlike = {
            kind: np.flatnonzero((marked & ~seen[kind])[lattice.spans]) for kind in Kind
        }

    def fit(self, potential: Floats | None = None, rounds: int | None = None) -> Floats:
        """Rounds of EM, perhaps steered; returns the probability of a cut at each gap."""
        steering = np.ones(len(self.lattice.place)) if potential is None else potential
        self._steered = potential is not None
        for _ in range(rounds or self.design.rounds):
            found = expect(self.lattice, self._emission(self._used), self._transitions, steering)
            counts = found.transitions + self._allowed
            self._used, self._transitions = found.spans, counts / counts.sum(axis=1, keepdims=True)
            self._round += 1
        return found.gaps

    def decode(self, potential: Floats) -> Morphs:
        emission = self._emission(self._used.copy())
        return best_paths(self.lattice, emission, self._transitions, potential)

    def _emission(self, used: Floats) -> Floats:
        """Written over `used`, since fresh memory for each round costs as much as the sums."""
        lattice = self.lattice
        for kind, row in zip(self.kinds, used, strict=True):
            counts = self._tally(row).astype(np.float32)
            discount = self.design.root_discount if kind is Kind.ROOT else _AFFIX_DISCOUNT
            discount *= self._round > 0
            if kind is Kind.ROOT:
                if self._round > 1:
                    types = np.bincount(lattice.sizes, np.minimum(counts, 1))
                    self._root_lengths = _shares(types + 10 * self._root_lengths)
                lengths = self._root_lengths
                new = 1 + ROOT_CONCENTRATION * lattice.size + np.minimum(counts, discount).sum()
                counts *= self._round >= self.design.blind_rounds
            else:
                lengths, new = self._affix_lengths, 1 + AFFIX_CONCENTRATION * lattice.size
            counts = np.maximum(counts - discount, 0)
            most = _MOST_ROOT_USES if kind is Kind.ROOT and self._steered else math.inf
            total = float(np.minimum(counts, most).sum() + new)
            self._emit(counts, (new * lengths).astype(np.float32), most, total, row)
            row[self._unlike.get(kind, [])] *= _UNLIKE_THE_USERS
        return used

    def _tally(self, own: Floats) -> Floats:
        if not HAS_LOOPS:
            return np.bincount(self.lattice.spans, own, self.lattice.substrings)
        _loops.tally(self.lattice.spans, own, counts := np.zeros(self.lattice.substrings))
        return counts

    def _emit(self, counts: Floats, fresh: Floats, most: float, total: float, row: Floats) -> None:
        """`counts` are by substring, and the weights of `fresh` ones by length."""
        spans = self.lattice.spans
        if HAS_LOOPS:
            _loops.emit(spans, self._sizes, self._lift, counts, fresh, most, total, row)
        else:
            row[:] = ((counts[spans] - row).clip(0, most) * self._lift + fresh[self._sizes]) / total

    def _first_guess(self) -> Floats:
        """Affixes are short and at the edges; roots are likelier to reach an edge, or both."""
        lattice = self.lattice
        used = np.zeros((len(self.kinds), len(lattice.spans)), np.float32)
        for end in range(1, lattice.longest + 1):
            going = lattice.alive[end + 1]
            for kind, spans in zip(self.kinds, lattice.block(used, end), strict=True):
                if kind is Kind.PREFIX:
                    spans[0, :going] = self._affix_lengths[end] / 2
                elif kind is Kind.SUFFIX:
                    spans[1:, going:] = self._affix_lengths[end - 1 : 0 : -1, None]
                else:
                    spans[:] = 0.02
                    spans[0] = spans[:, going:] = 0.07
                    spans[0, going:] = 0.5
        return used


def _plain_states() -> tuple[list[Kind], Floats]:
    """Each state's kind, and the weights of what may follow it. The word's edge is last."""
    return [Kind.PREFIX, Kind.ROOT, Kind.SUFFIX], np.array(
        [[1, 1, 0, 0], [0, ROOT_AFTER_ROOT, 1, 1], [0, ROOT_AFTER_SUFFIX, 1, 1], [1, 1, 0, 0]]
    )


def _slotted_states() -> tuple[list[Kind], Floats]:
    return [Kind.PREFIX, Kind.PREFIX, Kind.ROOT, Kind.SUFFIX, Kind.SUFFIX], np.array(
        [
            [0, 1, 1, 0, 0, 0],
            [0, 1, 1, 0, 0, 0],
            [0, 0, ROOT_AFTER_ROOT, 1, 1, 1],
            [0, 0, ROOT_AFTER_SUFFIX, 1, 1, 0],
            [0, 0, 0, 0, 0, 1],
            [1, 0, 1, 0, 0, 0],
        ]
    )


def _surprise(lattice: Lattice, bigrams: bool) -> Floats:
    """-log P(letters), for each substring."""
    sample = lattice.words[:: lattice.size // SPELLED_WORDS + 1]
    cost = LetterModel(sample, lambda before: before[-1:] * bigrams).cost
    letters = ["", *map(chr, lattice.alphabet[1:].tolist())]
    pairs, pair = distinct_keys(lattice.last[lattice.shorter] * len(letters) + lattice.last)
    runs = (letters[n // len(letters)] + letters[n % len(letters)] for n in pairs.tolist())
    surprise: Floats = np.array([cost(run or EDGE) for run in runs])[pair]
    surprise[0] = 0
    edges = np.searchsorted(lattice.sizes, np.arange(lattice.longest + 2))
    for size in range(2, lattice.longest + 1):
        level = slice(edges[size], edges[size + 1])
        surprise[level] += surprise[lattice.shorter[level]]
    return surprise


def _shares(weights: Floats | list[float]) -> Floats:
    shares: Floats = np.asarray(weights) / np.sum(weights)
    return shares
