"""A log-linear choice among each word's candidates: P(candidate) ∝ exp(weights · evidence)."""

import numpy as np

from fstlearn.model.arrays import Bools, Floats, Ints

_RIDGE, _STEPS, _HALVINGS = 50.0, 6, 8


def chances(scores: Floats, word: Ints) -> Floats:
    """A word's candidates stand together."""
    if not len(word):
        return scores
    starts = np.flatnonzero(np.diff(word, prepend=-1))
    sizes = np.diff(starts, append=len(word))
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    found: Floats = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
    return found


def fit(evidence: Floats, word: Ints, right: Bools, worth: Floats, prior: Floats) -> Floats:
    """The weights, from `prior`, that make each word's right candidates likeliest: Newton's method.

    `evidence` has shape (candidates, measures); `worth` is what each candidate's word counts.
    """
    usable = np.isin(word, word[right])
    evidence, word, right, worth = (x[usable] for x in (evidence, word, right, worth))
    weights, ridge = prior.astype(float), _RIDGE * np.eye(len(prior))
    starts = np.flatnonzero(np.diff(word, prepend=-1))

    def loss(weights: Floats) -> float:
        found = np.add.reduceat(chances(evidence @ weights, word) * right, starts)
        moved = weights - prior
        return float(moved @ ridge @ moved / 2 - worth[starts] @ np.log(found + 1e-30))

    for _ in range(_STEPS if len(word) else 0):
        scores = evidence @ weights
        expected, seen = chances(scores, word), chances(np.where(right, scores, -np.inf), word)
        weighted = evidence * expected[:, None]
        means = np.add.reduceat(weighted, starts)
        curvature = weighted.T @ (evidence * worth[:, None]) - (means.T * worth[starts]) @ means
        slope = evidence.T @ (worth * (seen - expected)) - ridge @ (weights - prior)
        step, before = np.linalg.solve(curvature + ridge, slope), loss(weights)
        tries = (weights + step / 2**n for n in range(_HALVINGS))
        weights = next((moved for moved in tries if loss(moved) < before), weights)
    return weights
