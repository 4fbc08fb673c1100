"""Every word's possible lemmas and classes, as parallel arrays."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from fstlearn.model.arrays import Ints
from fstlearn.model.weights import Evidence
from fstlearn.wholeword.readings.guesser import Guesser
from fstlearn.wholeword.readings.lemmas import Claims


class Candidates(NamedTuple):
    claims: Claims
    """Word by word. Words and lemmas are numbered together."""
    guess: Ints
    """The place among the guesser's."""
    evidence: Evidence
    """Of the strategy."""


def of_guesses(guesser: Guesser) -> Evidence:
    strategies = [guesser.strategies[guess.strategy] for guess in guesser.guesses]
    return {
        "ending": np.array([guess.score for guess in guesser.guesses]),
        "changes inside": np.array([bool(strategy.body) for strategy in strategies]),
        "changes the front": np.array([bool(strategy.head) for strategy in strategies]),
    }


def find_candidates(
    words: Iterable[str], guesser: Guesser, number: dict[str, int], classes: Mapping[str, int]
) -> Candidates:
    """New lemmas are added to `number`."""
    found = [
        (number[word], number.setdefault(lemma, len(number)), places.start, len(places), front)
        for word in words
        for lemma, places, front in guesser(word)
    ]
    table = np.array(found).reshape(-1, 5)
    word, lemma, start, size = table[:, :4].T.astype(np.int64)
    guess = np.repeat(start - (np.cumsum(size) - size), size) + np.arange(size.sum())
    word_class = np.array([classes[g.word_class] for g in guesser.guesses], np.int64)[guess]
    evidence = {name: values[guess] for name, values in of_guesses(guesser).items()}
    claims = Claims(np.repeat(word, size), np.repeat(lemma, size), word_class)
    return Candidates(claims, guess, evidence | {"beginning": np.repeat(table[:, 4], size)})
