"""Categories of bases, induced from what attaches to them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_ROUNDS = 12
"""The categories are estimated in so many rounds of EM."""
_SMOOTHING = 0.05
"""This is added to each category's count of each affix."""


def induce_categories(
    base: NDArray[Any], feature: NDArray[Any], size: int, categories: int
) -> NDArray[Any]:
    """Fit a mixture of multinomials to (base, feature) pairs; returns each base's category."""
    features = int(feature.max(initial=0)) + 1
    random = np.random.RandomState(0)
    emission = np.log(random.uniform(0.2, 1.0, (categories, features)))
    prior = np.zeros((categories, 1))
    for _ in range(_ROUNDS):
        score = prior + np.array([np.bincount(base, row[feature], size) for row in emission])
        share = np.exp(score - score.max(axis=0))
        share /= share.sum(axis=0)
        counts = np.array([np.bincount(feature, row[base], features) + _SMOOTHING for row in share])
        emission = np.log(counts / counts.sum(axis=1, keepdims=True))
        prior = np.log(share.sum(axis=1, keepdims=True) + 1)
    best: NDArray[Any] = share.argmax(axis=0)
    return best
