"""How likely a spelling is among some words: an interpolated n-gram model of their letters.

    P(letter | context) = (count + s * P(letter | shorter context)) / (total + s)

where s grows with the number of different letters that followed the context (Witten and Bell).

>>> surprise = LetterModel(["banana", "bandana", "cabana"]).surprise
>>> surprise("cana") < surprise("cnaa")
True
"""

import math
from collections import Counter
from collections.abc import Iterable
from functools import cache

_ORDER = 4
_PER_KIND = 2.0
"""What s gains for each different letter."""
_EDGE = "\n" * (_ORDER - 1)


class LetterModel:
    def __init__(self, words: Iterable[str]) -> None:
        self._counts = Counter(_grams(_EDGE + _EDGE.join(words)))
        self._totals: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        level = {gram: n for gram, n in self._counts.items() if not gram.endswith("\n\n")}
        for _ in range(_ORDER):
            shorter: Counter[str] = Counter()
            for gram, count in level.items():
                self._counts[gram] = count
                self._totals[gram[:-1]] += count
                self._kinds[gram[:-1]] += 1
                shorter[gram[1:]] += count
            level = shorter
        self._probability = cache(self._smoothed)
        self._cost = cache(lambda gram: -math.log(self._probability(gram)))

    def surprise(self, word: str) -> float:
        """In nats."""
        return sum(map(self._cost, _grams(_EDGE + word)))

    def _smoothed(self, gram: str) -> float:
        if not gram:
            return 1 / (self._kinds[""] + 1)
        context, wider = gram[:-1], self._probability(gram[1:])
        if not (strength := _PER_KIND * self._kinds[context]):
            return wider
        return (self._counts[gram] + strength * wider) / (self._totals[context] + strength)


def _grams(text: str) -> list[str]:
    text += "\n"
    return [text[at : at + _ORDER] for at in range(len(text) - _ORDER + 1)]
