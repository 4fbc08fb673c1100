"""The back-off of smoothing.py over word endings, in arrays, for very many words at once.

Divide an outcome's probability by the share that is left for unseen outcomes, and the back-off
unrolls to a sum over the word's endings:

    odds(outcome | word) = sum of count(outcome, ending) * unit(ending)
    unit(ending)         = 1 / (strength * the shares that the shorter endings passed on)

A longer ending can only add to the sum. So if each ending is a path of a transducer, a search for
the cheapest path finds the longest one that is known.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fstlearn.arrays import Floats, Ints
from fstlearn.fingerprints import Texts, with_number

LONGEST_ENDING = 9
"""Endings are counted up to so many letters."""
LEAST_COUNT = 0.5
"""A small model keeps an outcome for a longer ending only if its cases there count so much."""


class Level(NamedTuple):
    """The outcomes that were seen after the endings of one length, as parallel arrays."""

    key: Ints
    """A fingerprint of the ending with the outcome, in ascending order."""
    counts: Floats
    unit: Floats
    cases: Ints
    """The cases that are long enough. The next two give each one's entry and ending, by number."""
    entry: Ints
    ending: Ints


class Endings:
    """
    >>> plural, singular = 0, 1
    >>> words, numbers = Texts(["cats", "dogs", "bus"]), np.array([plural, plural, singular])
    >>> asked = Texts(["rats"]), np.array([0, 0]), np.array([plural, singular])
    >>> Endings(words, numbers, np.ones(3), 5).odds(*asked, np.zeros(2)).round(2).tolist()
    [1.2, 0.23]
    """

    def __init__(self, words: Texts, outcome: Ints, weight: Floats, per_outcome: float) -> None:
        """Each word is a case. The strength is `per_outcome` for each outcome of an ending."""
        self._weight, self._levels = weight, list[Level]()
        case = np.arange(len(outcome))
        passed: Floats = np.ones(len(outcome))
        for size in range(LONGEST_ENDING + 1):
            ending = words.ending(case, size)
            context = np.unique(ending, return_inverse=True)[1]
            key, first, entry = np.unique(
                with_number(ending, outcome[case]), return_index=True, return_inverse=True
            )
            count, total = np.bincount(entry, weight[case]), np.bincount(context, weight[case])
            strength = per_outcome * np.bincount(context[first], np.minimum(count, 1))[context]
            unit = 1 / (strength * passed)[first]
            self._levels.append(Level(key, count, unit, case, entry, context))
            passed = passed * strength / (total[context] + strength)
            longer = words.lengths[case] > size
            case, passed = case[longer], passed[longer]

    def odds(self, words: Texts, word: Ints, outcome: Ints, own: Floats) -> Floats:
        """For some of the `words`, each with an outcome. `own` is what the word itself added to
        that outcome's counts, which is left out."""
        found, asked = np.zeros(len(word)), np.arange(len(word))
        for size, (keys, count, unit, *_) in enumerate(self._levels):
            asked = asked[words.lengths[word[asked]] >= size] if len(keys) else asked[:0]
            key = with_number(words.ending(word[asked], size), outcome[asked])
            entry = np.searchsorted(keys[:-1], key)
            asked, entry = asked[keys[entry] == key], entry[keys[entry] == key]
            found[asked] += np.maximum(count[entry] - own[asked], 0) * unit[entry]
        return found

    def pruned(self, shortest: Ints, least_gain: float) -> Iterator[tuple[int, int, float]]:
        """The entries of a small model: each is a case, a length of ending, and the odds there.

        A case's outcome is always given for its `shortest` ending. A longer ending is kept if it
        makes its cases likelier, by `least_gain` nats, than the last ending that was kept.
        """
        odds, kept_share = np.zeros(len(shortest)), np.full(len(shortest), np.finfo(float).tiny)
        for size, (_, counts, unit, case, entry, ending) in enumerate(self._levels):
            odds[case] += (counts * unit)[entry]
            first = np.unique(entry, return_index=True)[1]
            share = odds[case] / np.bincount(ending[first], odds[case[first]])[ending]
            gain = self._weight[case] * np.log(share / kept_share[case])
            kept = np.bincount(ending, gain)[ending] > least_gain
            kept_share[case[kept]] = share[kept]
            start = shortest[case].clip(max=LONGEST_ENDING)
            longer = kept & (start < size) & (counts[entry] >= LEAST_COUNT)
            shown = case[first[((start == size) | longer)[first]]]
            sizes = np.maximum(shortest[shown], size).tolist()
            yield from zip(shown.tolist(), sizes, odds[shown].tolist(), strict=True)
