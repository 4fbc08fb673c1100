"""From one form of a lemma to another, by the changes of edge that other lemmas show.

The prefix and the suffix are changed apart, each as in the pairs that begin, or end, most alike.

>>> analogy = Analogy([("walked", "walking", 1), ("called", "calling", 1)])
>>> list(analogy("admitted"))
['admitting']
"""

from collections.abc import Iterable
from functools import cached_property
from operator import itemgetter

from fstlearn.alignment import edges
from fstlearn.fitting.smoothing import smoothed

_CONTEXT = 6
"""Letters of an edge that are looked at."""
_KEPT, _LEAST = 3, 0.05
"""The most changes of an edge that are tried, each with this share of the likeliest's odds."""
_UNTRIED = 0.2
"""The regularity of an edge that has no cases."""

Change = tuple[str, str]
"""The letters to drop, and what to put in their place."""
Case = tuple[str, Change, float]
"""A word from the edge inwards, its change, and what it counts."""


class Analogy:
    def __init__(self, pairs: Iterable[tuple[str, str, float]]) -> None:
        """Each pair comes with what it counts."""
        heads, tails = [], []
        for a, b, worth in pairs:
            old_prefix, prefix, old_suffix, suffix = edges(a, b)
            heads.append((a, (old_prefix, prefix), worth))
            tails.append((a[::-1], (old_suffix[::-1], suffix), worth))
        self._prefixes, self._suffixes = _Edge(heads, "", {}), _Edge(tails, "", {})

    @cached_property
    def regularity(self) -> float:
        """Roughly, how often one pair foretells another."""
        return self._prefixes.regularity() * self._suffixes.regularity()

    def __call__(self, word: str) -> dict[str, float]:
        """The likeliest few results, each with its probability."""
        suffixes = self._suffixes.changes(word[::-1])
        return {
            prefix + word[len(start) : len(word) - len(end)] + suffix: first * second
            for (start, prefix), first in self._prefixes.changes(word)[::-1]
            for (end, suffix), second in suffixes[::-1]
            if len(start) + len(end) < len(word)
        }


class _Edge:
    """P(change | a word's first letters), in a tree of contexts that grows as it is asked."""

    def __init__(self, cases: list[Case], letters: str, wider: dict[Change, float]) -> None:
        self._cases, self._letters = cases, letters
        size = len(letters)
        self._counts: dict[Change, float] = {c: 0 for c in wider if letters.startswith(c[0][:size])}
        for _, change, worth in cases:
            self._counts[change] = self._counts.get(change, 0) + worth
        total = sum(self._counts.values())
        rated = ((c, smoothed(n, total, wider.get(c, 0), 1)) for c, n in self._counts.items())
        self._ranked = dict(sorted(rated, key=itemgetter(1), reverse=True))
        self._narrower: dict[str, _Edge | None] = {}

    def changes(self, word: str) -> list[tuple[Change, float]]:
        """Of those that fit the word, the likeliest first."""
        found: list[tuple[Change, float]] = []
        for change, p in self._narrowest(word)._ranked.items():
            if found and (len(found) == _KEPT or p < _LEAST * found[0][1]):
                break
            if word.startswith(change[0]):
                found.append((change, p))
        return found

    def regularity(self) -> float:
        """The chance that a case has the same change as another that it would fit."""
        same = sum(
            n * (n - 1) / sum([worth for word, _, worth in self._cases if word.startswith(old)])
            for (old, _), n in self._counts.items()
            if n > 1
        )
        return smoothed(same, sum(self._counts.values()), _UNTRIED, 1)

    def _narrowest(self, word: str) -> "_Edge":
        edge = self
        for letter in word[:_CONTEXT] if len(self._ranked) > 1 else "":
            if letter not in edge._narrower:
                letters = edge._letters + letter
                cases = [case for case in edge._cases if case[0].startswith(letters)]
                edge._narrower[letter] = _Edge(cases, letters, edge._ranked) if cases else None
            if not (narrower := edge._narrower[letter]):
                break
            edge = narrower
        return edge
