"""From one form of a lemma to another, by the changes of edge that other lemmas show.

The prefix and the suffix are changed apart, each as in the pairs that begin, or end, most alike.

>>> analogy = Analogy([("walked", "walking"), ("called", "calling")])
>>> list(analogy("admitted"))
['admitting']
"""

from collections.abc import Iterable
from functools import cache

from fstlearn.alignment import edges
from fstlearn.fitting.smoothing import BackOff

_CONTEXT = 6
"""Letters of an edge that are looked at."""
_STRENGTH, _KEPT = 1.0, 2

Change = tuple[str, str]
"""The letters to drop, and what to put in their place."""


class Analogy:
    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._prefixes, self._suffixes = _Edge(), _Edge()
        for a, b in pairs:
            old_prefix, prefix, old_suffix, suffix = edges(a, b)
            self._prefixes.add(a, (old_prefix, prefix))
            self._suffixes.add(a[::-1], (old_suffix[::-1], suffix))

    def __call__(self, word: str) -> dict[str, float]:
        """The likeliest few results, each with its probability."""
        return {
            prefix + word[len(start) : len(word) - len(end)] + suffix: first * second
            for (start, prefix), first in self._prefixes.changes(word)
            for (end, suffix), second in self._suffixes.changes(word[::-1])
            if len(start) + len(end) < len(word)
        }


class _Edge:
    """P(change | a word's first letters), among the changes that fit the word."""

    def __init__(self) -> None:
        self._seen: BackOff[Change] = BackOff(_STRENGTH)
        self._after = cache(lambda letters: self._seen(_beginnings(letters)))

    def add(self, word: str, change: Change) -> None:
        self._seen.add(_beginnings(word[:_CONTEXT]), change)

    def changes(self, word: str) -> list[tuple[Change, float]]:
        size = min(len(word), _CONTEXT)
        while size and word[:size] not in self._seen:
            size -= 1
        fitting = (item for item in self._after(word[:size]).items() if word.startswith(item[0][0]))
        return sorted(fitting, key=lambda item: -item[1])[:_KEPT]


def _beginnings(letters: str) -> list[str]:
    return [letters[:size] for size in range(len(letters) + 1)]
