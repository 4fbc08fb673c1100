"""Names for NumPy arrays, and the few operations on them that several learners share."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Floats = NDArray[Any]
Bools = NDArray[Any]

_DENSE = 4
"""Keys are numbered without sorting if their range is at most so many times their number."""


def join(left: Ints, right: Ints, size: int) -> tuple[Ints, Ints]:
    """All pairs of positions at which two arrays of numbers below `size` are equal."""
    group = np.bincount(right, minlength=size)
    matches = group[left]
    rows = np.repeat(np.arange(len(left)), matches)
    first = (np.cumsum(group) - group)[left] - (np.cumsum(matches) - matches)
    return rows, stable_order(right)[first[rows] + np.arange(len(rows))]


def stable_order(keys: Ints) -> Ints:
    """A stable argsort. Sorting keys with their places in the low bits is several times faster."""
    bits = len(keys).bit_length()
    if not len(keys) or keys.min() < 0 or int(keys.max()).bit_length() + bits > 63:
        return np.argsort(keys, kind="stable")
    packed = keys.astype(np.int64) << bits | np.arange(len(keys))
    packed.sort()
    packed &= (1 << bits) - 1
    return packed


def distinct_keys(keys: Ints) -> tuple[Ints, Ints]:
    """The different keys in order, and each key's place among them."""
    if len(keys) and keys.min() >= 0 and keys.max() < _DENSE * len(keys):
        present = np.zeros(int(keys.max()) + 1, bool)
        present[keys] = True
        return np.flatnonzero(present), (np.cumsum(present) - 1)[keys]
    order, places = stable_order(keys), np.empty(len(keys), int)
    ordered, opens = keys[order], np.ones(len(keys), bool)
    opens[1:] = ordered[1:] != ordered[:-1]
    places[order] = np.cumsum(opens) - 1
    return ordered[opens], places


def numbered(keys: Ints) -> Ints:
    """Small numbers, equal where the keys are equal."""
    return (
        distinct_keys(keys)[1]
        if keys.dtype.kind == "i"
        else np.unique(keys, return_inverse=True)[1]
    )


def first_seen(keys: Iterable[Hashable]) -> Ints:
    """The same for any objects, in the order of their first appearance."""
    known: dict[Hashable, int] = defaultdict(itertools.count().__next__)
    return np.fromiter(map(known.__getitem__, keys), np.int64)


def largest(values: Floats, count: int) -> Ints:
    """The places of so many values, largest first, and earliest first among equals."""
    least = np.partition(values, -count)[-count] if 0 < count < len(values) else -np.inf
    places = np.flatnonzero(values >= least)
    return places[np.argsort(-values[places], kind="stable")[:count]]
