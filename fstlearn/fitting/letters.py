"""How likely a spelling is among some words: each letter, given the letters before it.

>>> surprise = LetterModel(["banana", "bandana", "cabana"]).surprise
>>> surprise("cana") < surprise("cnaa")
True
"""

import math
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import chain

from fstlearn.fitting.smoothing import BackOff

LETTERS_BEFORE = 3
"""A letter's probability depends on so many letters before it."""
LEAST_PROBABILITY = 1e-4
"""Every letter gets this much besides, so that one that was never seen is not impossible."""


class LetterModel:
    def __init__(self, words: Iterable[str]) -> None:
        counts = count_runs(words)
        self._next = BackOff((run[-2::-1], run[-1], count) for run, count in counts.items())
        self.cost = cache(self._cost)

    def surprise(self, word: str) -> float:
        """In nats."""
        return sum(map(self.cost, runs(word)))

    def _cost(self, run: str) -> float:
        return -math.log(self._next(run[-2::-1]).get(run[-1], 0) + LEAST_PROBABILITY)


def runs(word: str) -> list[str]:
    """Each letter of a word, and its end, with the letters before."""
    text = "\n" * LETTERS_BEFORE + word + "\n"
    return [text[at : at + LETTERS_BEFORE + 1] for at in range(len(word) + 1)]


def count_runs(words: Iterable[str]) -> Counter[str]:
    return Counter(chain.from_iterable(map(runs, words)))
