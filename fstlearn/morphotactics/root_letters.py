"""How roots end, and a letter model for the roots that the grammar does not list."""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

from fstlearn.fitting.letters import count_runs
from fstlearn.fitting.smoothing import smoothed
from fstlearn.model.symbols import OTHER
from fstlearn.morphotactics.vowels import find_vowels

_LETTERS = 64
"""So many of the commonest letters are told apart. The rest are OTHER."""
_STRENGTH = 5
"""An ending backs off with so many imagined cases."""
_RELUCTANCE = 1.1
"""Scales the cost of unknown letters, so that known roots and affixes are preferred."""


class Ending(NamedTuple):
    """A root's last letter, and which of the two before it are vowels."""

    letter: str
    shape: str


NO_LETTERS = Ending("", "")


class RootLetters:
    """The letters of roots: how each root ends, and a model for making up new ones."""

    def __init__(self, roots: list[str]) -> None:
        self._sample = roots[:: len(roots) // 30_000 + 1]
        vowels = find_vowels(self._sample)
        shown = Counter("".join(self._sample))
        common = [a for a, n in shown.most_common(_LETTERS) if n * 10_000 > shown.total()]
        rare = Counter({a: n for a, n in shown.items() if a not in common})
        self.rare = {
            a: math.log((rare.total() + 1) / n) for a, n in (rare + Counter(OTHER)).items()
        }
        """What a letter costs beyond being OTHER. It is much where a letter is a syllable."""
        self._classes = {letter: "V" if letter in vowels else "C" for letter in (*common, OTHER)}
        self._endings: dict[str, Ending] = {"": NO_LETTERS}

    def _extend(self, ending: Ending, letter: str) -> Ending:
        shape = (ending.shape + self._classes.get(ending.letter, ""))[-2:]
        return Ending(letter if letter in self._classes else OTHER, shape)

    def ending(self, root: str) -> Ending:
        tail = root[-3:]
        if tail not in self._endings:
            self._endings[tail] = self._extend(self.ending(tail[:-1]), tail[-1])
        return self._endings[tail]

    def endings(self) -> list[Ending]:
        shapes = ("", "C", "V", "CC", "CV", "VC", "VV")
        return [Ending(letter, shape) for letter in self._classes for shape in shapes]

    def letter_model(
        self,
    ) -> tuple[
        dict[Ending, dict[str, tuple[float, Ending]]], dict[Ending, float], dict[str, float]
    ]:
        """The costs of each next letter, and of stopping, after each ending; and each letter's cost
        where nothing is known."""
        after: dict[Ending, Counter[str]] = defaultdict(Counter)
        overall = Counter([*self._classes, ""])
        for run, count in count_runs(self._sample).items():
            history, letter = run[:-1].lstrip("\n"), run[-1].strip("\n")
            known = letter if not letter or letter in self._classes else OTHER
            after[self.ending(history)][known] += count
            overall[known] += count
        letters, exits = {}, {}
        for ending in (NO_LETTERS, *self.endings()):
            row, total = after[ending], after[ending].total()
            costs = {
                a: -_RELUCTANCE * math.log(smoothed(row[a], total, n / overall.total(), _STRENGTH))
                for a, n in overall.items()
            }
            letters[ending] = {a: (costs[a], self._extend(ending, a)) for a in self._classes}
            if ending.letter:
                exits[ending] = costs[""]
        usual = {a: -_RELUCTANCE * math.log(overall[a] / overall.total()) for a in self._classes}
        return letters, exits, usual
