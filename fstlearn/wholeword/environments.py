"""The environments in which a strategy is rated: descriptions of its variables' values.

Of *stop*, these hold, written as in a model: `*#` (anything), `*C`, `*p`, `*op` and so on (its
ending), `*CVC` (its last three sounds), `~VC` (one syllable), and `*o~C` (its last vowel).
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from fstlearn.model.symbols import CONSONANT, CONSONANTS, LETTER, NEXT, RUN, VOWEL

LAST_LETTERS = 5
"""An environment names at most so many letters of an ending."""
FIRST_LETTERS = 4
"""It names at most so many of a beginning."""
_WIDEST = RUN + LETTER

Environments = dict[str, str]
"""Those that hold of a word, each with the next wider one. The widest is first, and has itself."""


class _Classes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        return CONSONANT


class Describer:
    def __init__(self, vowels: frozenset[str]) -> None:
        self._classes = _Classes({ord(vowel): VOWEL for vowel in vowels})
        self._vowels = _Classes({ord(vowel): vowel for vowel in vowels})
        self._of_ending, self._of_sounds = cache(self._ending), cache(_sounds)
        self._of_end, self.opening = cache(self._end), cache(self._opening)
        self.describe = cache(self._describe)

    def _describe(self, sizes: tuple[int, ...], by_start: bool, *values: str) -> Environments:
        """Of an edit's variables. The first letters count too if there are several, or
        `by_start`, which the strategies of a model in format 3 or earlier may need."""
        free = sizes.index(0)
        if not values[1:] and not by_start:
            return self._of_end(values[0])
        # The other variables are short, so they are described whole: by vowels, then by letters.
        blank = [LETTER * size or _WIDEST for size in sizes]
        before, after = NEXT.join([*blank[:free], ""]), NEXT.join(["", *values[free + 1 :]])
        vowels = [value.translate(self._vowels) for value in values[free + 1 :]]
        chain = [
            NEXT.join(blank),
            NEXT.join([*blank[: free + 1], *vowels]),
            before + _WIDEST + after,
        ]
        if free:
            starts = [[values[0][0] + blank[0][1:], *blank[1:]], [*values[:free], *blank[free:]]]
        else:
            starts = [[x + RUN, *blank[1:]] for x in _beginnings(values[0][:-1])]
        ends = {
            before + a + after: before + b + after for a, b in self._of_end(values[free]).items()
        }
        found = _linked(chain, [chain[0], *map(NEXT.join, starts)])
        return found | ends | found

    def _opening(self, value: str) -> Environments:
        """Of a stem whose beginning is to change, by its first letters alone."""
        starts = value[0].translate(self._classes), *_beginnings(value)
        return _linked([_WIDEST, *(start + RUN for start in starts)])

    def _end(self, value: str) -> Environments:
        """Its two parts are each shared by many values."""
        shape = value.translate(self._classes)
        at, closing = shape.rfind(VOWEL), shape[-3:] * (len(shape) > 2)
        rhyme = shape[at:] if closing and shape.count(VOWEL) == 1 else ""
        vowel = value[at] if 0 <= at < len(value) - 1 else ""
        sounds = self._of_sounds(value[-1], closing, rhyme, vowel)
        return self._of_ending(value[-LAST_LETTERS:]) | sounds

    def _ending(self, ending: str) -> Environments:
        if ending[1:]:
            return self._of_ending(ending[1:]) | {RUN + ending: RUN + ending[1:]}
        return _linked([_WIDEST, RUN + ending.translate(self._classes), RUN + ending])


def _sounds(last: str, closing: str, rhyme: str, vowel: str) -> Environments:
    """Each of the last three, if it is known, alone and with the `last` letter."""
    shapes = RUN + closing, CONSONANTS + rhyme, RUN + vowel + CONSONANTS + CONSONANT
    known = zip((closing, rhyme, vowel), shapes, strict=True)
    return _linked(*([_WIDEST, shape, shape[:-1] + last] for part, shape in known if part))


def _beginnings(value: str) -> list[str]:
    return [value[:size] for size in range(1, min(len(value), FIRST_LETTERS) + 1)]


def _linked(*chains: Sequence[str]) -> Environments:
    """From chains in which each environment is narrower than the one before."""
    found = {chain[0]: chain[0] for chain in chains[:1]}
    for chain in chains:
        for wider, narrower in pairwise(chain):
            found.setdefault(narrower, wider)
    return found
