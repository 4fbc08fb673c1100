"""How roots end, and a letter model for the roots that the grammar does not list."""

import math
from collections import Counter
from typing import NamedTuple

from fstlearn.fitting.letters import EDGE, LEAST_PROBABILITY, LetterModel
from fstlearn.fitting.smoothing import MOST_OUTCOMES
from fstlearn.model.symbols import OTHER
from fstlearn.morphotactics.vowels import find_vowels

_LETTERS = MOST_OUTCOMES - 2
"""So many of the commonest letters are told apart, beside the root's end and OTHER for the rest."""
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
        known = ("".join([a if a in self._classes else OTHER for a in x]) for x in self._sample)
        after = LetterModel(known, lambda before: [self.ending(before.lstrip(EDGE))]).after

        def costs(*context: Ending) -> dict[str, float]:
            likely = after(context)
            return {
                a: -_RELUCTANCE * math.log(likely.get(a, LEAST_PROBABILITY))
                for a in (*self._classes, EDGE)
            }

        letters, exits, usual = {}, {}, costs()
        for ending in (NO_LETTERS, *self.endings()):
            own = costs(ending)
            letters[ending] = {a: (own[a], self._extend(ending, a)) for a in self._classes}
            if ending.letter:
                exits[ending] = own[EDGE]
        return letters, exits, {a: usual[a] for a in self._classes}
