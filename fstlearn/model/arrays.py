"""Names for NumPy arrays, and the few operations on them that several learners share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Floats = NDArray[Any]
Bools = NDArray[Any]


def join(left: Ints, right: Ints, size: int) -> tuple[Ints, Ints]:
    """All pairs of positions at which two arrays of numbers below `size` are equal."""
    group = np.bincount(right, minlength=size)
    matches = group[left]
    rows = np.repeat(np.arange(len(left)), matches)
    first = (np.cumsum(group) - group)[left] - (np.cumsum(matches) - matches)
    return rows, np.argsort(right, kind="stable")[first[rows] + np.arange(len(rows))]


def numbered(keys: Ints) -> Ints:
    """Small numbers, equal where the keys are equal."""
    return np.unique(keys, return_inverse=True)[1]


def sigmoid(scores: Floats) -> Floats:
    chances: Floats = 1 / (1 + np.exp(-np.clip(scores, -50, 50)))
    return chances
