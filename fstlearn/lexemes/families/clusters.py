"""Average-link clustering of a sparse graph, many merges at a time."""

import numpy as np

from fstlearn.arrays import Floats, Ints

LEAST_LINK = 0.33
"""Two clusters merge only if the mean probability of their pairs is above this."""
UNCOMPARED_WEIGHT = 0.03
"""A pair that was never compared counts this much against a merge, where one that failed counts
1."""


def cluster(size: int, first: Ints, second: Ints, probability: Floats) -> Ints:
    """Each item's cluster. Two clusters merge when each is the other's best, by the mean
    probability of their pairs; a cluster with no link good enough never gets one, and drops out."""
    family, members = np.arange(size), np.ones(size)
    compared: Floats = np.ones(len(probability))
    while len(first):
        link = probability / (
            compared + UNCOMPARED_WEIGHT * (members[first] * members[second] - compared)
        )
        good = np.flatnonzero(link > LEAST_LINK)
        good = good[np.argsort(-link[good], kind="stable")]
        best, places = np.full(size, len(good)), np.arange(len(good))
        np.minimum.at(best, first[good], places)
        np.minimum.at(best, second[good], places)
        mutual = good[(best[first[good]] == places) & (best[second[good]] == places)]
        merged = np.arange(size)
        merged[second[mutual]] = first[mutual]
        members[first[mutual]] += members[second[mutual]]
        family, a, b = merged[family], merged[first], merged[second]
        kept = (a != b) & (best[a] < len(good)) & (best[b] < len(good))
        keys, pair = np.unique(
            (np.minimum(a, b) * size + np.maximum(a, b))[kept], return_inverse=True
        )
        first, second = np.divmod(keys, size)
        probability, compared = (
            np.bincount(pair, probability[kept]),
            np.bincount(pair, compared[kept]),
        )
    return family
