"""Smoothed counts. There is one formula, in which `strength` is a number of imagined cases:

    P(outcome | context) = (count + strength * prior) / (total + strength)

In a back-off, the prior of each context is the probability in the next wider one.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

import numpy as np

from fstlearn.arrays import Floats, Ints

Number = TypeVar("Number", float, Floats)
Outcome = TypeVar("Outcome", bound=Hashable)


def smoothed(
    count: Number, total: Number | float, prior: Number | float, strength: Number | float
) -> Number:
    """
    >>> smoothed(2, 2, prior=0.5, strength=2)
    0.75
    """
    return (count + strength * prior) / (total + strength)


def group_means(
    group: Ints, values: Floats, prior: Floats | float, strength: float, worth: Floats | None = None
) -> Floats:
    """For each item, the smoothed mean of its group's values. Each counts its `worth`, or 1."""
    total = np.bincount(group, values if worth is None else worth * values)
    return smoothed(total[group], np.bincount(group, worth)[group], prior, strength)


class BackOff(Generic[Outcome]):
    """Outcomes counted in chains of contexts, each narrower than the one before.

    >>> plurals = BackOff(strength=1)
    >>> for word, plural in [("cat", "s"), ("dog", "s"), ("box", "es")]:
    ...     plurals.add(["", word[-1]], plural)
    >>> plurals(["", "x"])
    {'s': 0.25, 'es': 0.625}

    What is missing from 1 is left for the outcomes that were never seen.
    """

    def __init__(self, strength: float, most: int | None = None) -> None:
        """With `most`, a context proposes only so many of its commonest outcomes."""
        self._strength, self._most = strength, most
        self._commonest: dict[Hashable, dict[Outcome, float]] = {}
        self._counts: dict[Hashable, dict[Outcome, float]] = defaultdict(dict)
        self._totals: dict[Hashable, float] = defaultdict(float)

    def add(self, chain: Iterable[Hashable], outcome: Outcome | None, weight: float = 1) -> None:
        """An outcome of None is a case in which there was none."""
        self._commonest.clear()
        for context in chain:
            self._totals[context] += weight
            if outcome is not None:
                seen = self._counts[context]
                seen[outcome] = seen.get(outcome, 0) + weight

    def __contains__(self, context: Hashable) -> bool:
        return context in self._totals

    def __call__(self, chain: Iterable[Hashable]) -> dict[Outcome, float]:
        found: dict[Outcome, float] = {}
        for context in chain:
            found = self.narrowed(found, context)
        return found

    def narrowed(self, wider: dict[Outcome, float], context: Hashable) -> dict[Outcome, float]:
        """One step along a chain, from the probabilities in the context before."""
        if not (total := self._totals.get(context)):
            return wider
        seen, strength = self._counts[context], self._strength
        if self._most and len(seen) > self._most and context not in self._commonest:
            self._commonest[context] = dict(Counter(seen).most_common(self._most))
        own = wider | self._commonest.get(context, seen)
        return {x: smoothed(seen.get(x, 0), total, wider.get(x, 0), strength) for x in own}
