"""A logistic model decides every cut: its log odds are a weighted sum of the evidence.

It looks twice, the second time also at what its first cuts made. benchmarks/fit.py fits the
weights on many languages, and writes weights.tsv.
"""

import numpy as np

from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.review import review
from fstlearn.model.arrays import Floats, sigmoid
from fstlearn.model.weights import Evidence, Weights, weigh

_SUREST = 1e-4


def second_look(lattice: Lattice, evidence: Evidence, weights: Weights) -> Evidence:
    return evidence | review(lattice, weigh(evidence, weights, "first"), evidence)


def decide(evidence: Evidence, weights: Weights, derived: Floats) -> Floats:
    """The log odds of each cut. With the chance trust², the `derived` chances are the whole truth:

    P(cut) = trust² * derived + (1 - trust²) * sigmoid(weighted evidence)
    """
    alone = evidence["trust"] ** 2
    return as_scores(alone * derived + (1 - alone) * sigmoid(weigh(evidence, weights, "second")))


def as_scores(chances: Floats) -> Floats:
    scores: Floats = np.log((chances + _SUREST) / (1 - chances + _SUREST))
    return scores
