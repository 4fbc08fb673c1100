"""The one model that chooses among the candidates for a cell:

    share(candidate) ∝ exp(weights · measures)
    P(candidate)     = share * sigmoid(other weights · the measures of the one with most share)

The second factor is the probability that the right form is among them at all.
benchmarks/fit_forms.py fits the weights, one set for tags and one for affixes.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from operator import mul
from typing import NamedTuple

from fstlearn.fitting.weights import load_weights

LEAST_CONFIDENCE = 0.003
"""This is added to the strategies' confidence before its logarithm is taken."""
LEAST_VOTES = 0.01
"""This is added to the share of the votes, likewise."""
LISTED_GAIN = 3.0
"""A form that the word list has gains these log odds. Tables have no list to fit that to."""

MEASURES = (
    *("bias", "confidence", "log confidence", "log confidence, few rows"),
    *("votes", "log votes", "log votes, few rows", "exception", "given", "log support"),
    *("surprise", "growth", "growth, few rows", "few rows", "surprise, few rows"),
)


class Candidate(NamedTuple):
    confidence: float
    """The confidence of the surest strategy that gives it."""
    votes: float
    exception: float
    is_given: bool
    """Whether a row has it, in another cell with this stem."""
    surprise: float
    """How much less likely its letters are than the base's, in nats."""
    growth: int
    """How many more letters it has than the base."""
    rows: int
    """How many forms are known in its cell."""
    is_listed: bool

    def measures(self) -> Sequence[float]:
        """In the order of MEASURES."""
        confidence, votes, exception, is_given, surprise, growth, rows, _ = self
        few = 1 / math.sqrt(rows + 1)
        sure, voted = math.log(confidence + LEAST_CONFIDENCE), math.log(votes + LEAST_VOTES)
        support = math.log(confidence + votes + is_given + LEAST_CONFIDENCE)
        return (
            *(1, confidence, sure, sure * few),
            *(votes, voted, voted * few, exception, is_given, support),
            *(surprise, growth, growth * few, few, surprise * few),
        )


def probabilities(candidates: Mapping[str, Candidate], kind: str) -> dict[str, float]:
    """The `kind` of cell is tag or affix."""
    ranking, trust = _weights(kind)
    scores = {
        text: sum(map(mul, ranking, found.measures())) + LISTED_GAIN * found.is_listed
        for text, found in candidates.items()
    }
    if not scores:
        return {}
    best = max(scores, key=scores.__getitem__)
    odds = {text: math.exp(score - scores[best]) for text, score in scores.items()}
    among = (1 + math.tanh(sum(map(mul, trust, candidates[best].measures())) / 2)) / 2
    return {text: among * own / sum(odds.values()) for text, own in odds.items()}


@cache
def _weights(kind: str) -> list[list[float]]:
    weights = load_weights(__package__)
    return [
        [weights.get(f"{kind} {x}: {name}", 0) for name in MEASURES] for x in ("share", "among")
    ]
