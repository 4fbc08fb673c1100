"""Log-linear models, and the one optimizer that fits them.

    scores  = evidence @ weights
    weights = argmin  loss(scores) + regularization / 2 * |weights - prior|²

A loss is a negative log likelihood: `logistic_loss` for yes or no, `choice_loss` for one of many.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from fstlearn.arrays import Bools, Floats, Ints

Loss = Callable[[Floats], tuple[float, Floats]]
"""From some numbers to a cost, and its gradient in those numbers."""

STEPS = 30
"""By default the optimizer stops after so many steps. More would change few decisions."""
_MOST_SCORE = 50
"""Beyond these log odds a probability is 0 or 1 anyway, and exp() might overflow."""


def sigmoid(scores: Floats) -> Floats:
    probabilities: Floats = 1 / (1 + np.exp(-np.clip(scores, -_MOST_SCORE, _MOST_SCORE)))
    return probabilities


def log_odds(probabilities: Floats, doubt: float) -> Floats:
    """`doubt` is added to both sides, so that no measure is infinitely sure."""
    probabilities = np.clip(probabilities, 0, 1)
    odds: Floats = np.log((probabilities + doubt) / (1 - probabilities + doubt))
    return odds


def softmax(scores: Floats, group: Ints) -> Floats:
    """Each candidate's probability within its group. A group's candidates stand together.

    >>> softmax(np.log([1, 3, 5]), np.array([0, 0, 1])).round(2).tolist()
    [0.25, 0.75, 1.0]
    """
    if not len(group):
        return scores
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    sizes = np.diff(starts, append=len(group))
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    found: Floats = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
    return found


def logistic_loss(truth: Floats, weight: Floats | float = 1.0) -> Loss:
    """-sum of weight * log P(truth), where P(yes) = sigmoid(score). A truth may be a chance."""
    sign = np.where(truth, 1, -1).astype(np.float32)
    doubt = np.where(truth, 1 - np.asarray(truth, np.float32), 0)

    def loss(scores: Floats) -> tuple[float, Floats]:
        right = sigmoid(sign * scores)
        cost = weight * (doubt * scores - np.log(right))
        return float(cost.sum(dtype=float)), weight * (sign * (right - 1) + doubt)

    return loss


def choice_loss(group: Ints, right: Bools, weight: Floats | float = 1.0) -> Loss:
    """-sum of weight * log P(a right candidate), over the groups that have one."""
    answered = np.bincount(group, right)[group]
    share = weight * right / np.maximum(answered, 1)

    def loss(scores: Floats) -> tuple[float, Floats]:
        expected = softmax(scores, group)
        found = np.bincount(group, expected * right)[group] + 1e-30
        gradient = weight * (answered > 0) * expected * (1 - right / found)
        return -float((share * np.log(found)).sum()), gradient

    return loss


def fit(
    evidence: Any, loss: Loss, prior: Floats, regularization: Floats | float, steps: int = STEPS
) -> Floats:
    """The best weights, in the shape of `prior`, after at most so many steps of L-BFGS.

    `evidence` is a dense or sparse matrix of shape (cases, measures). `prior` has a row for each
    measure, and may have a column for each of several outcomes.

    >>> truth = np.array([1, 1, 1, 0])
    >>> sigmoid(fit(np.ones((4, 1)), logistic_loss(truth), np.zeros(1), 1e-6, 20)).round(2).tolist()
    [0.75]
    """
    # Steps are taken in units of each weight's rough standard error, where few are needed.
    squares = np.asarray((evidence * evidence).sum(axis=0)).ravel()
    unit = ((squares / 16 + regularization) ** -0.5).reshape(-1, *[1] * (prior.ndim - 1))
    strength = np.reshape(regularization, (-1, *unit.shape[1:]))

    def objective(moved: Floats) -> tuple[float, Floats]:
        offset = moved.reshape(prior.shape) * unit
        cost, gradient = loss(evidence @ (prior + offset).astype(evidence.dtype))
        pull = strength * offset
        gradient = evidence.T @ gradient.astype(evidence.dtype) + pull
        return cost + float((pull * offset).sum()) / 2, (gradient * unit).ravel()

    weights: Floats = prior + minimize(objective, prior.size, steps).reshape(prior.shape) * unit
    return weights


def minimize(objective: Loss, size: int, steps: int) -> Floats:
    """The point, of so many numbers, that L-BFGS reaches from 0."""
    from scipy import optimize  # It is slow to load, so it waits to be needed.

    found = optimize.minimize(
        objective, np.zeros(size), jac=True, method="L-BFGS-B", options={"maxiter": steps}
    )
    return np.asarray(found.x)
