"""A logistic model decides every cut: its log odds are a weighted sum of the evidence.

It looks twice, the second time also at what its first cuts made. benchmarks/fit.py fits the
weights on many languages, and writes weights.tsv.
"""

from fstlearn.arrays import Floats
from fstlearn.fitting.loglinear import log_odds, sigmoid
from fstlearn.fitting.weights import Evidence, Weights, weigh
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.review import review

_SUREST = 1e-4
"""No probability is taken to be nearer than this to 0, or to 1."""


def second_look(lattice: Lattice, evidence: Evidence, weights: Weights) -> Evidence:
    return evidence | review(lattice, weigh(evidence.items(), weights, "first"), evidence)


def decide(evidence: Evidence, weights: Weights, derived: Floats) -> Floats:
    """The log odds of each cut. With probability trust², `derived` is the whole truth:

    P(cut) = trust² * derived + (1 - trust²) * sigmoid(weighted evidence)
    """
    alone = evidence["trust"] ** 2
    return as_scores(
        alone * derived + (1 - alone) * sigmoid(weigh(evidence.items(), weights, "second"))
    )


def as_scores(probabilities: Floats) -> Floats:
    return log_odds(probabilities, _SUREST)
