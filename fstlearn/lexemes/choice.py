"""Choosing the lemmas: the shipped weights are a prior, which the user's own rows move.

Some of the given forms are held out, so that they look like any other words. Each look's
weights are then fitted to get those forms right, and used with all the rows.
"""

import zlib
from collections.abc import Iterator

import numpy as np

from fstlearn.arrays import Bools, Ints
from fstlearn.fitting.loglinear import choice_loss, fit
from fstlearn.fitting.weights import Evidence, Weights, weigh
from fstlearn.lexemes.lemmas import LOOKS, Given, LemmaEvidence, Listed
from fstlearn.lexemes.words import Candidates, Pairs, Words

_HELD_OUT, _LEAST_HELD = 3, 100
"""One form in so many; and the fewest pairs from which anything is gained."""
_REGULARIZATION, _STEPS = 40.0, 30
"""For each measure, in units of its variance."""


def lemma_votes(words: Words, listed: Listed, given: Given, weights: Weights) -> Candidates:
    """Each word's possible lemmas, with their probabilities."""
    evidence, found = LemmaEvidence(words, listed, given), None
    for name in LOOKS:
        found = evidence.look(found).weighed(weights, name)
    assert found is not None
    return evidence.voting(found)


def adapted(words: Words, listed: Listed, given: Given, fair: Pairs, weights: Weights) -> Weights:
    """The weights, moved by some of the `fair` pairs, which are among the given ones."""
    held = {pair: worth for pair, worth in fair.items() if _is_held(pair[1])}
    if len(held) < _LEAST_HELD:
        return weights
    pairs = {pair: worth for pair, worth in given.pairs.items() if pair not in held}
    touched, forms = ({pair[n] for pair in held} for n in (0, 1))
    hidden = forms | touched - {word for pair in pairs for word in pair}
    known = {word: lemma for word, lemma in given.known.items() if word not in hidden}
    # A lemma's generated forms would give its held-out ones away.
    sampled = {pair: worth for pair, worth in given.sampled.items() if pair[0] not in touched}
    moved = dict(weights)
    for look, evidence, word, right in trials(
        words, listed, Given(known, pairs, sampled, {}), held, moved
    ):
        prior = weigh(evidence.items(), weights, look)
        plain = [name for name in evidence if "×" not in name]
        matrix, loss = np.column_stack([evidence[name] for name in plain]), choice_loss(word, right)
        strength = _REGULARIZATION * matrix.var(axis=0) + 1
        steps = fit(matrix, lambda x: loss(prior + x), np.zeros(len(plain)), strength, _STEPS)  # noqa: B023
        for name, step in zip(plain, steps.tolist(), strict=True):
            moved[f"{look}: {name}"] = weights.get(f"{look}: {name}", 0) + step
    return moved


def trials(
    words: Words, listed: Listed, given: Given, truth: Pairs, weights: Weights
) -> Iterator[tuple[str, Evidence, Ints, Bools]]:
    """For each look, the candidates of the words whose `truth` is known: evidence, word, and
    whether each is right. A look's `weights` are read only when the next look is asked for.
    """
    evidence, before, true = LemmaEvidence(words, listed, given), None, words.table(truth)
    for name in LOOKS:
        look = evidence.look(before)
        look = look._replace(measures=list(look.measures))
        asked = np.flatnonzero(np.isin(look.candidates.word, true.word))
        word, lemma, _ = (column[asked] for column in look.candidates)
        right = np.isin(word << 32 | lemma, true.word << 32 | true.lemma)
        right |= (lemma == words.none) & (np.bincount(word, right)[word] == 0)
        yield name, look.evidence(asked), word, right
        before = look.weighed(weights, name)


def _is_held(form: str) -> bool:
    return zlib.crc32(form.encode()) % _HELD_OUT == 0
