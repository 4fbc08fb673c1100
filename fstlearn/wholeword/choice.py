"""The one model that chooses among the candidates for a cell:

    share(candidate) ∝ exp(weights · measures)
    P(candidate)     = share * sigmoid(other weights · the measures of the one with most share)

The second factor is the chance that the right form is among them at all.
benchmarks/fit_forms.py fits the weights, for tags and for affixes.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from operator import mul
from typing import NamedTuple

from fstlearn.fitting.weights import load_weights

_UNHEARD, _NO_VOTE = 0.003, 0.01
"""The confidence in a form that no strategy gives, and the share of one that has no vote."""
_LISTED = 3.0
"""What a form gains by being in the word list. Tables have no list, so this one is not fitted."""


class Candidate(NamedTuple):
    confidence: float
    """That of the surest strategy that gives it."""
    given_votes: float
    foreseen_votes: float
    exception: float
    is_given: bool
    """Whether a row has it, in another cell with this stem."""
    surprise: float
    """Of its letters, beyond that of the base's, in nats."""
    growth: int
    """The letters that it has, beyond the base's."""
    is_listed: bool
    is_affixed: bool
    """Whether its cell is an affix, and not a tag."""
    rows: int
    """That its cell has."""


KINDS = ("tag", "affix")
MEASURES = (
    *("bias", "confidence", "log confidence", "log confidence, few rows"),
    *("given votes", "log given votes", "log given votes, few rows", "exception", "given"),
    *("foreseen votes", "log foreseen votes", "log foreseen votes, few rows", "log support"),
    *("surprise", "growth", "growth, few rows", "few rows", "surprise, few rows"),
)


def measures(found: Candidate) -> Sequence[float]:
    """In the order of MEASURES."""
    confidence, given, foreseen, exception, is_given, surprise, growth, _, _, rows = found
    few = 1 / math.sqrt(rows + 1)
    ruled = math.log(confidence + _UNHEARD)
    shown, voted = math.log(given + _NO_VOTE), math.log(foreseen + _NO_VOTE)
    support = math.log(confidence + given + foreseen + is_given + _UNHEARD)
    return (
        *(1, confidence, ruled, ruled * few),
        *(given, shown, shown * few, exception, is_given),
        *(foreseen, voted, voted * few, support),
        *(surprise, growth, growth * few, few, surprise * few),
    )


def probabilities(candidates: Mapping[str, Candidate]) -> dict[str, float]:
    if not candidates:
        return {}
    ranking, trust = _weights(KINDS[next(iter(candidates.values())).is_affixed])
    measured = list(map(measures, candidates.values()))
    scores = [
        sum(map(mul, ranking, own)) + _LISTED * found.is_listed
        for own, found in zip(measured, candidates.values(), strict=True)
    ]
    best = max(scores)
    odds = [math.exp(score - best) for score in scores]
    among = (1 + math.tanh(sum(map(mul, trust, measured[scores.index(best)])) / 2)) / 2
    return dict(zip(candidates, map((among / sum(odds)).__mul__, odds), strict=True))


@cache
def _weights(kind: str) -> list[list[float]]:
    weights = load_weights(__package__)
    return [
        [weights.get(f"{kind} {model}: {name}", 0) for name in MEASURES]
        for model in ("share", "among")
    ]
