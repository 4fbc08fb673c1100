"""Smoothed counts. There is one formula, in which `strength` is a number of imagined cases:

    P(outcome | context) = (count + strength * prior) / (total + strength)

In a back-off, the prior is the probability in the next wider context, such as the ending that is
a letter shorter. The strength is then Witten and Bell's: it grows with the number of different
outcomes that the context has had.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Generic, TypeVar

import numpy as np

from fstlearn.arrays import Floats, Ints

Number = TypeVar("Number", float, Floats)
Outcome = TypeVar("Outcome", bound=Hashable)
Context = Sequence[Hashable]
"""Ever narrower conditions, such as a word's letters from the last to the first."""

MOST_OUTCOMES = 60
"""A context keeps so many of its likeliest outcomes, since a paradigm may have thousands."""


def smoothed(
    count: Number, total: Number | float, prior: Number | float, strength: Number | float
) -> Number:
    """
    >>> smoothed(2, 2, prior=0.5, strength=2)
    0.75
    """
    return (count + strength * prior) / (total + strength)


def group_means(
    group: Ints,
    values: Floats,
    prior: Floats | float,
    strength: float,
    weight: Floats | None = None,
) -> Floats:
    """For each item, the smoothed mean of its group's values. Each counts its `weight`, or 1."""
    total = np.bincount(group, values if weight is None else weight * values)
    return smoothed(total[group], np.bincount(group, weight)[group], prior, strength)


class BackOff(Generic[Outcome]):
    """A tree of contexts, each of which is counted when it is first asked for.

    >>> plurals = BackOff([("tac", "s", 1), ("god", "s", 1), ("xob", "es", 1)])
    >>> plurals("xof"[:1])
    {'es': 0.6, 's': 0.2}

    What is missing from 1 is left for the outcomes that were never seen.
    """

    def __init__(
        self,
        cases: Iterable[tuple[Context, Outcome, float]],
        depth: int = 0,
        wider: Mapping[Outcome, float] = MappingProxyType({}),
    ) -> None:
        """Each case has a context, an outcome and a weight. The rest is for the tree's branches."""
        counts: dict[Outcome, float] = defaultdict(float)
        self._cases: dict[Hashable, list[tuple[Context, Outcome, float]]] = defaultdict(list)
        for case in cases:
            context, outcome, weight = case
            counts[outcome] += weight
            if len(context) > depth:
                self._cases[context[depth]].append(case)
        strength = sum([count if count < 1 else 1 for count in counts.values()]) or 1
        for outcome, probability in wider.items():
            counts[outcome] += strength * probability
        total = sum(counts.values()) + strength * (1 - sum(wider.values()))
        likeliest = sorted(counts, key=counts.__getitem__, reverse=True)[:MOST_OUTCOMES]
        self._probabilities = {outcome: counts[outcome] / total for outcome in likeliest}
        self._narrower: dict[Hashable, BackOff[Outcome]] = {}

    def __call__(self, context: Context) -> Mapping[Outcome, float]:
        """The probabilities in the narrowest context that has any cases, the likeliest first."""
        node = self
        for depth, key in enumerate(context, 1):
            if key in node._cases:
                node._narrower[key] = BackOff(node._cases.pop(key), depth, node._probabilities)
            if key not in node._narrower:
                break
            node = node._narrower[key]
        return node._probabilities
