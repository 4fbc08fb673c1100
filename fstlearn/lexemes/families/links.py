"""A logistic model gives each pair of words its link: the log odds that they share a lemma.

It looks twice, the second time also at what its first links imply. Two words with the same
relatives are likely to be related, and a suffix that keeps some words' lemmas will keep others'.
benchmarks/fit_families.py fits the weights, for lists with counts and for those without.
"""

import numpy as np
from scipy.sparse import csr_array, identity

from fstlearn.arrays import Floats
from fstlearn.fitting.loglinear import sigmoid
from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Evidence, Weights, weigh
from fstlearn.lexemes.families.clusters import LEAST_LINK
from fstlearn.lexemes.families.pairs import Pairs
from fstlearn.lexemes.words import entries

WEAKEST_LINK = 0.15
"""A link with a lower probability is no evidence for anything else."""
IMAGINED_PAIRS = 3
"""A suffix is taken to have so many more pairs, whose links are just too weak to join them."""


def second_look(pairs: Pairs, evidence: Evidence, weights: Weights, model: str) -> Evidence:
    scores = weigh(evidence.items(), weights, f"{model}, first")
    link, words = sigmoid(scores), np.array([pairs.first, pairs.second])
    best = np.full(pairs.size, scores.min(initial=0))
    np.maximum.at(best, words.ravel(), np.tile(scores, 2))
    measures = {
        "best link of either": best[words].max(axis=0),
        "shared relatives": _shared_relatives(pairs, link),
        "inflecting suffixes": pairs.least(_inflecting(pairs, link)),
    }
    return evidence | {name: values.astype(np.float32) for name, values in measures.items()}


def _shared_relatives(pairs: Pairs, link: Floats) -> Floats:
    """The root of the cosine between the two words' rows of squared links."""
    kept, shape = link > WEAKEST_LINK, (pairs.size, pairs.size)
    rows = csr_array((link[kept] ** 2, (pairs.first[kept], pairs.second[kept])), shape)
    rows = rows + rows.T + identity(pairs.size)
    products = csr_array(rows @ rows)
    norms = np.sqrt(products.diagonal())
    shared = entries(products, pairs.first, pairs.second)
    found: Floats = np.sqrt(shared / norms[pairs.first] / norms[pairs.second])
    return found


def _inflecting(pairs: Pairs, link: Floats) -> Floats:
    """For each suffix: the mean link of the pairs that differ in their last suffixes alone, and
    have this as one of them, less that of the average suffix."""
    words = np.array([pairs.first, pairs.second])
    kept = pairs.same_stem & (pairs.depth[words].max(axis=0) <= pairs.shared_suffixes + 1)
    last = pairs.suffixes[words[:, kept], pairs.shared_suffixes[kept]].ravel()
    total, cases = (np.bincount(last, x, len(pairs.labels)) for x in (np.tile(link[kept], 2), None))
    mean = smoothed(total, cases, LEAST_LINK, IMAGINED_PAIRS)
    found: Floats = mean - mean[pairs.suffixes].sum(where=pairs.suffixes > 0) / (
        pairs.depth.sum() or 1
    )
    return found
