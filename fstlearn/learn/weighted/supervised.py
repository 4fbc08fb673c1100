"""The scorer, moved by the words that the user has cut: a semi-Markov conditional random field.

    P(cuts | word) ∝ exp(sum over cuts of (prior + w · f(gap)) + sum over morphs of w · g(morph))

`prior` is the shipped scorer's log odds, and w has a Gaussian prior about 0, so with no given words
the model is that scorer. f holds the scorer's own evidence and the letters round the gap; g holds
the morph, its neighbouring letters, its length, and how the other given words use it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.fitting.loglinear import minimize, sigmoid
from fstlearn.fitting.weights import Evidence
from fstlearn.learn.weighted.evidence import standardized
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.paths import expect
from fstlearn.learn.weighted.reach import reach
from fstlearn.learn.weighted.review import CUT, nearest_cuts

# Each kind of weight has a normal prior. These are the standard deviations.
LETTERS_DEVIATION = 0.7
"""This one is for the letters on one side of a gap, and for a morph's place and length."""
PAIRED_DEVIATION = 0.6
"""This one is for the letters on both sides of a gap, and for a morph beside a letter."""
MORPH_DEVIATION = 1.0
"""This one is for a morph that the user has cut out, and for the bias."""
EVIDENCE_DEVIATION = 0.2
"""This one is for each of the scorer's measures."""
SCORER_DEVIATION = 0.3
"""This one is for the scorer's own log odds."""

_FEW = 10
"""Fewer words than this are likelier to be corrections than a sample, so they move less."""
_LETTERS = 5
"""A gap is described by up to so many letters on each side."""
_WINDOWS = ((1, 1), (2, 1), (1, 2), (2, 2), (1, 3), (3, 1))
_LONGEST = 10
"""Morphs of so many letters or more count as one length."""
_STEPS = 35
"""The optimizer takes at most so many steps."""
_MOST_SCORE = 14.0
"""Scores are bounded in proportion to this, so that their products do not overflow."""
_ONE_STATE = np.ones((2, 2))


class Feature(NamedTuple):
    """A family of weights. Each of `items` has `value` times the one that its `key` picks."""

    items: Ints | slice
    key: Ints | None
    value: Floats | float


def taught_probabilities(
    lattice: Lattice, evidence: Evidence, prior: Floats, given: Sequence[Sequence[str]]
) -> Floats:
    """The probability of a cut at each gap; for the given words, which the lattice has, 0 or 1."""
    named, cut = lattice.mark(given)
    training = Lattice(["".join(segments) for segments in given])
    numbers = np.array([lattice.numbers[word] for word in training.words])
    word, start, end = training.extents()
    spans = lattice.span(numbers[word], start, end)
    gaps = lattice.gap(numbers[training.word], training.place)
    morphs = _morphs(lattice, numbers, cut)
    at_gaps = _Linear(_gap_features(lattice, evidence, prior), len(prior), gaps)
    at_spans = _Linear(_span_features(lattice, spans, morphs), len(morphs), spans)
    allowed, strength = training.open | cut[gaps], 1 + (_FEW / len(given)) ** 2

    def loss(weights: Floats) -> tuple[float, Floats]:
        """-log P(given cuts) + strength * |w|² / 2. The gradient is expected less seen features."""
        gap_scores = _bounded(prior[gaps] + at_gaps.training @ weights[: at_gaps.size])
        span_scores = _bounded(at_spans.training @ weights[at_gaps.size :])
        found = expect(
            training, np.exp(span_scores)[None], _ONE_STATE, np.exp(gap_scores) * allowed
        )
        seen = gap_scores @ cut[gaps] + span_scores @ morphs[spans]
        gradient = np.append(
            (found.gaps - cut[gaps]) @ at_gaps.training,
            (found.spans[0] - morphs[spans]) @ at_spans.training,
        )
        pull = strength * weights
        return np.log(found.totals).sum() - seen + pull @ weights / 2, gradient + pull

    weights = minimize(loss, at_gaps.size + at_spans.size, _STEPS)
    potential = np.exp(_bounded(prior + at_gaps.scores(weights[: at_gaps.size]))) * lattice.open
    emission = np.exp(_bounded(at_spans.scores(weights[at_gaps.size :])))[None]
    taught = np.where(named, cut, expect(lattice, emission, _ONE_STATE, potential).gaps.clip(0, 1))
    untaught = sigmoid(prior)
    share = reach(lattice, taught > CUT, untaught > CUT, numbers)[lattice.word]
    return np.where(named, cut, share * taught + (1 - share) * untaught)


def _bounded(scores: Floats) -> Floats:
    """Half the limit for a cut and half for a morph, so that no word's product can overflow."""
    bounded: Floats = np.clip(scores, -2 * _MOST_SCORE, _MOST_SCORE / 2)
    return bounded


def _morphs(lattice: Lattice, given: Ints, cut: Bools) -> Bools:
    """The spans that are segments of the given words."""
    morphs, (start, end) = np.zeros(len(lattice.spans), bool), nearest_cuts(lattice, cut)
    word, place = lattice.word[cut], lattice.place[cut]
    whole = np.setdiff1d(given, word)
    morphs[lattice.span(word, start[cut], place)] = morphs[lattice.span(word, place, end[cut])] = (
        True
    )
    morphs[lattice.span(whole, 0, lattice.lengths[whole])] = True
    return morphs


def _gap_features(lattice: Lattice, evidence: Evidence, prior: Floats) -> Iterator[Feature]:
    every = slice(None)
    for size in range(1, _LETTERS + 1):
        yield Feature(every, lattice.left(size) * 2 + (lattice.place < size), LETTERS_DEVIATION)
        yield Feature(every, lattice.right(size) * 2 + (lattice.rest < size), LETTERS_DEVIATION)
    for window in _WINDOWS:
        yield Feature(every, lattice.context(*window), PAIRED_DEVIATION)
    for values in evidence.values():
        yield Feature(every, None, EVIDENCE_DEVIATION * standardized(lattice, values))
    yield Feature(every, None, SCORER_DEVIATION * prior)
    yield Feature(every, None, MORPH_DEVIATION)


def _span_features(lattice: Lattice, training: Ints, morphs: Bools) -> Iterator[Feature]:
    """A given word's own morphs are left out of the counts, so that it looks like any other."""
    word, start, end = lattice.extents()
    size, place = end - start, (start == 0) + 2 * (end == lattice.lengths[word])
    yield Feature(slice(None), np.minimum(size, _LONGEST) * 4 + place, LETTERS_DEVIATION)
    listed = np.zeros(lattice.substrings, bool)
    listed[lattice.whole] = True
    words = np.flatnonzero(listed[lattice.spans] & (place < 3))
    yield Feature(
        words, np.minimum(size[words], _LONGEST // 2) * 4 + place[words], LETTERS_DEVIATION
    )

    uses = np.bincount(lattice.spans[morphs], minlength=lattice.substrings)
    known = np.flatnonzero(uses[lattice.spans])
    morph, kinds = lattice.spans[known].astype(np.int64), len(lattice.alphabet)
    letters = np.pad(lattice.letters, ((1, 1), (0, 0)))
    yield Feature(known, morph, MORPH_DEVIATION)
    yield Feature(known, morph * 4 + place[known], LETTERS_DEVIATION)
    yield Feature(known, morph * kinds + letters[start[known], word[known]], PAIRED_DEVIATION)
    yield Feature(known, morph * kinds + letters[end[known] + 1, word[known]], PAIRED_DEVIATION)

    taught = np.zeros(len(morphs), bool)
    taught[training] = True
    occurs = np.bincount(lattice.spans[training], minlength=lattice.substrings)
    seen = np.flatnonzero(occurs[lattice.spans])
    others = uses[lattice.spans[seen]] - morphs[seen]
    occasions = occurs[lattice.spans[seen]] - taught[seen]
    for values in (
        others > 0,
        (others > 0) * (size[seen] > 2),
        (others > 0) * np.minimum(size[seen], 6) / 4,
        np.log1p(others) / 2,
        np.log1p(occasions) / 2 * (others == 0),
        others / (occasions + 1),
    ):
        yield Feature(seen, None, values * MORPH_DEVIATION)


class _Linear:
    """Scores of items, gaps or spans, as a sum of features. Only training keys get weights."""

    def __init__(self, features: Iterator[Feature], items: int, training: Ints) -> None:
        self._items, self.size = items, 0
        self._terms: list[tuple[Ints | slice, Ints | int, Floats | float]] = []
        row = np.full(items, -1, np.int32)
        row[training] = np.arange(len(training))
        entries = []
        for where, key, value in features:
            rows = row[where]
            taught = np.flatnonzero(rows >= 0)
            column: Ints | int = self.size
            if key is None:
                self.size += 1
            elif len(keys := np.unique(key[taught])):
                found = np.minimum(np.searchsorted(keys, key), len(keys) - 1)
                column, value = (found + self.size).astype(np.int32), value * (keys[found] == key)
                self.size += len(keys)
            else:
                continue
            self._terms.append((where, column, np.asarray(value, np.float32)))
            entries.append([np.broadcast_to(x, len(rows))[taught] for x in (value, rows, column)])
        values, *places = map(np.concatenate, zip(*entries, strict=True))
        self.training = csr_array((values, tuple(places)), (len(training), self.size))
        """Shape (the training items, weights)."""

    def scores(self, weights: Floats) -> Floats:
        total = np.zeros(self._items)
        for where, column, value in self._terms:
            total[where] += weights[column] * value
        return total
