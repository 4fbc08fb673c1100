"""Choosing the lemmas, in two passes. The shipped weights are a prior, which the user's rows move.

For that, some of the given forms are held out, so that they look like any other words. Each
pass's weights are fitted to get those forms right, and are then used with all the rows.
"""

import zlib
from collections.abc import Iterator
from functools import partial

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints
from fstlearn.fitting.loglinear import Loss, choice_loss, fit
from fstlearn.fitting.weights import Evidence, Weights, weigh
from fstlearn.lexemes.evidence import PASSES, Given, LemmaEvidence, Listed
from fstlearn.lexemes.words import Candidates, Pairs, Words

HELD_OUT = 3
"""One given form in so many is held out."""
LEAST_HELD_OUT = 100
"""Fewer held-out pairs than this would move the weights to no purpose."""
REGULARIZATION = 40.0
"""A weight is drawn this strongly towards the shipped one, in units of its measure's variance."""


def lemma_probabilities(words: Words, listed: Listed, given: Given, weights: Weights) -> Candidates:
    evidence = LemmaEvidence(words, listed, given)
    first = evidence.gather(None).weighed(weights, PASSES[0])
    return evidence.with_known(evidence.gather(first).weighed(weights, PASSES[1]))


def adapted(words: Words, listed: Listed, given: Given, fair: Pairs, weights: Weights) -> Weights:
    """The weights, moved by some of the `fair` pairs, which are among the given ones."""
    held = {pair: 1 for pair in fair if zlib.crc32(pair[1].encode()) % HELD_OUT == 0}
    if len(held) < LEAST_HELD_OUT:
        return weights
    pairs = {pair: weight for pair, weight in given.pairs.items() if pair not in held}
    lemmas, forms = ({pair[n] for pair in held} for n in (0, 1))
    hidden = forms | lemmas - {word for pair in pairs for word in pair}
    known = {word: lemma for word, lemma in given.known.items() if word not in hidden}
    # A lemma's generated forms would give its held-out ones away.
    sampled = {pair: weight for pair, weight in given.sampled.items() if pair[0] not in lemmas}
    moved, fewer = dict(weights), Given(known, pairs, sampled, {})
    for name, evidence, word, right in trials(words, listed, fewer, held, moved):
        plain = [measure for measure in evidence if "×" not in measure]
        matrix = np.column_stack([evidence[measure] for measure in plain])
        loss = partial(_beyond, choice_loss(word, right), weigh(evidence.items(), weights, name))
        steps = fit(matrix, loss, np.zeros(len(plain)), REGULARIZATION * matrix.var(axis=0) + 1)
        for measure, step in zip(plain, steps.tolist(), strict=True):
            moved[f"{name}: {measure}"] = weights.get(f"{name}: {measure}", 0) + step
    return moved


def trials(
    words: Words, listed: Listed, given: Given, truth: Pairs, weights: Weights
) -> Iterator[tuple[str, Evidence, Ints, Bools]]:
    """For each pass, the candidates of the words whose `truth` is known: their evidence, their
    words, and whether each is right. The first pass's `weights` are read only when the second is
    asked for, so the caller may fit them in between.
    """
    evidence, before, true = LemmaEvidence(words, listed, given), None, words.table(truth)
    for name in PASSES:
        found = evidence.gather(before and before.weighed(weights, PASSES[0]))
        before = found = found._replace(measures=list(found.measures))
        asked = np.flatnonzero(np.isin(found.candidates.word, true.word))
        word, lemma, _ = (column[asked] for column in found.candidates)
        right = np.isin(word << 32 | lemma, true.word << 32 | true.lemma)
        right |= (lemma == words.none) & (np.bincount(word, right)[word] == 0)
        yield name, found.evidence(asked), word, right


def _beyond(loss: Loss, prior: Floats, scores: Floats) -> tuple[float, Floats]:
    return loss(prior + scores)
