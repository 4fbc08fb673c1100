"""How likely a spelling is among some words: each letter, given the letters before it.

>>> surprise = LetterModel(["banana", "bandana", "cabana"]).surprise
>>> surprise("cana") < surprise("cnaa")
True
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain

from fstlearn.fitting.smoothing import BackOff, Context

EDGE = "\n"
LETTERS_BEFORE = 3
"""A letter's probability depends on so many letters before it."""
SPELLED_WORDS = 10_000
"""So many words are enough to learn from."""
LEAST_PROBABILITY = 1e-4
"""Every letter gets this much besides, so that one that was never seen is not impossible."""


class LetterModel:
    def __init__(
        self, words: Iterable[str], context: Callable[[str], Context] = lambda before: before[::-1]
    ) -> None:
        """`context` picks from the letters before what the next one depends on. By default that is
        all of them, the nearest first."""
        counts, self._context = Counter(chain.from_iterable(map(runs, words))), context
        self.after = BackOff((context(run[:-1]), run[-1], count) for run, count in counts.items())
        """From a context to each next letter's probability. A word ends with EDGE."""
        self.cost = cache(self._cost)

    def surprise(self, word: str) -> float:
        """In nats."""
        return sum(map(self.cost, runs(word)))

    def _cost(self, run: str) -> float:
        return -math.log(self.after(self._context(run[:-1])).get(run[-1], 0) + LEAST_PROBABILITY)


def runs(word: str) -> list[str]:
    """Each letter of a word, and its end, with the letters before."""
    text = EDGE * LETTERS_BEFORE + word + EDGE
    return [text[at : at + LETTERS_BEFORE + 1] for at in range(len(word) + 1)]
