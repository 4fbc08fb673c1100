"""How reliable a strategy is, depending on the letters that its variables stand for."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from fstlearn.model.strategy import Frame
from fstlearn.model.symbols import CONSONANT, CONSONANTS, LETTER, NEXT, RUN, VOWEL

_LAST_LETTERS = 5
_FIRST_LETTERS = 4
_LONGEST_SHAPE = 14
_WIDEST = RUN + LETTER

Chain = list[str]
"""Environments, each narrower than the one before."""
Holding = dict[str, str]
"""Environments, each with the next wider one. The widest is first, and has itself."""


class _Classes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        return CONSONANT


class Describer:
    """Lists the environments that hold of some values of a frame's variables."""

    def __init__(self, vowels: frozenset[str]) -> None:
        self._classes = _Classes({ord(vowel): VOWEL for vowel in vowels})
        self._melody = _Classes({ord(vowel): vowel for vowel in vowels})
        self._tails, self._openings = cache(self._tail_chains), cache(self._opening_chain)
        self._of_one, self._of_ending = cache(self._one_holding), cache(self._ending_holding)
        self._of_shape = cache(lambda *shape: _holding(_shape_chains(*shape)))

    def holding(self, values: Sequence[str], frame: Frame, beginnings: bool) -> Holding:
        """With `beginnings`, beginnings and whole shapes count too."""
        if len(values) == 1 and not beginnings:
            return self._of_one(values[0])
        free = frame.sizes.index(0)
        blank = [LETTER * size or RUN + LETTER for size in frame.sizes]
        widest = NEXT.join(blank)
        # The fixed variables are short, so their letters are revealed whole.
        vowels = [value.translate(self._melody) for value in values]
        after = [*blank[: free + 1], *values[free + 1 :]]
        chains = [[widest, NEXT.join([*blank[: free + 1], *vowels[free + 1 :]])]]
        around = after[:free], after[free + 1 :]
        for chain in self._tails(values[free]):
            chains.append([*chains[0], *(NEXT.join([*around[0], e, *around[1]]) for e in chain)])
        if free:
            first = NEXT.join([values[0][0] + blank[0][1:], *blank[1:]])
            chains.append([widest, first, NEXT.join([*values[:free], *blank[free:]])])
        else:
            sizes = range(1, min(len(values[0]) - 1, _FIRST_LETTERS) + 1)
            chains.append([widest, *(NEXT.join([values[0][:n] + RUN, *blank[1:]]) for n in sizes)])
        if len(shape := NEXT.join(vowels)) <= _LONGEST_SHAPE:
            ending = NEXT.join(values)
            chains.append([widest, shape, *(shape[:-n] + ending[-n:] for n in (1, 2, 3))])
        return _holding([list(dict.fromkeys(chain)) for chain in chains])

    def opening(self, values: Sequence[str], frame: Frame) -> Holding:
        """Of a frame's one variable, by its first letters alone."""
        return self._openings(values[0][: _FIRST_LETTERS + 1])

    def _opening_chain(self, value: str) -> Holding:
        starts = [value[:size] for size in range(1, min(len(value), _FIRST_LETTERS) + 1)]
        return _holding(
            [[_WIDEST, *(x + RUN for x in (value[0].translate(self._classes), *starts))]]
        )

    def _tail_chains(self, value: str) -> list[Chain]:
        return [list(self._of_ending(value[-_LAST_LETTERS:])), *_shape_chains(*self._shape(value))]

    def _one_holding(self, value: str) -> Holding:
        """Its two parts are each shared by many values."""
        return self._of_ending(value[-_LAST_LETTERS:]) | self._of_shape(*self._shape(value))

    def _ending_holding(self, ending: str) -> Holding:
        if len(ending) > 1:
            return self._of_ending(ending[1:]) | {RUN + ending: RUN + ending[1:]}
        return _holding([[_WIDEST, RUN + ending.translate(self._classes), RUN + ending]])

    def _shape(self, value: str) -> tuple[str, str, str, str]:
        """Its last letter, the classes of its last three, its rhyme if it is of one syllable, and
        its last vowel if consonants follow that."""
        shape = value.translate(self._classes)
        at, closing = shape.rfind(VOWEL), shape[-3:] * (len(shape) > 2)
        rhyme = shape[at:] if closing and shape.count(VOWEL) == 1 else ""
        return value[-1], closing, rhyme, value[at] if 0 <= at < len(value) - 1 else ""


def _shape_chains(last: str, closing: str, rhyme: str, vowel: str) -> list[Chain]:
    shapes = (
        (closing, RUN + closing),
        (rhyme, CONSONANTS + rhyme),
        (vowel, RUN + vowel + CONSONANTS + CONSONANT),
    )
    return [[_WIDEST, shape, shape[:-1] + last] for known, shape in shapes if known]


def _holding(chains: list[Chain]) -> Holding:
    found = {chain[0]: chain[0] for chain in chains[:1]}
    for chain in chains:
        for wider, narrower in pairwise(chain):
            found.setdefault(narrower, wider)
    return found
