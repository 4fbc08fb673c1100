"""From a word's rows and the guesses about it to the readings that a model lists."""

import math
from collections import Counter
from collections.abc import Collection
from functools import lru_cache

from fstlearn.model.lexemes import Reading, untagged
from fstlearn.model.tags import NO_TAG

USUAL_READINGS = 3
"""A word keeps so many readings, if each has at least LEAST_CONFIDENCE."""
LEAST_CONFIDENCE = 0.005
"""No guess is taken to be nearer than this to 0, or to 1."""
FURTHER_CONFIDENCE = 0.08
"""Any further reading needs this confidence."""
IMAGINED_TOKENS = 0.2
"""A given word is taken to have so many more tokens, whose readings are the guessed ones."""
STEPS_IN_A_NAT = 16
"""A guessed confidence is rounded to so many steps, so that words share states in the archive."""
LAST_DECIMAL = 0.001
"""A model holds a confidence to this decimal."""

Guesses = dict[tuple[str, str], float]
"""Probabilities by lemma and tag. Those of the chosen lemma come first."""


def guessed_readings(word: str, guesses: Guesses, surest: float) -> tuple[Reading, ...]:
    """For a word that no row gives. No confidence is above `surest`."""
    lemma, tag = next(iter(guesses))
    if tag == NO_TAG or not any(map(str.isalpha, word)):
        return untagged(lemma)
    return _likely(guesses, 1, (), min(surest, 1 - LEAST_CONFIDENCE))


def given_readings(
    rows: Counter[tuple[str, str]], guesses: Guesses, of_lemma: float
) -> tuple[Reading, ...]:
    """The rows come first, with their shares of the word's tokens. What one leaves out is taken
    from the guesses, whose chosen lemma has the probability `of_lemma`."""
    tokens, given = rows.total() + IMAGINED_TOKENS, []
    for (lemma, tag), count in rows.most_common():
        probability = 1.0
        if lemma == NO_TAG:
            lemma, probability = next(iter(guesses))[0], of_lemma
        elif tag == NO_TAG:
            own = ((other, p) for (guessed, other), p in guesses.items() if guessed == lemma)
            tag, probability = next(own, (tag, probability))
        given.append(_reading(lemma, tag, probability * count / tokens))
    return _ranked(given) + _likely(guesses, IMAGINED_TOKENS / tokens, [x[:2] for x in given], 1)


def _likely(
    guesses: Guesses, scale: float, given: Collection[tuple[str, str]], surest: float
) -> tuple[Reading, ...]:
    """The chosen lemma stays first, even where another's best tag is likelier than its own."""
    order = list(guesses)
    readings: list[Reading] = []
    for key in order[:1] + sorted(order[1:], key=guesses.__getitem__, reverse=True):
        probability, count = guesses[key] * scale, len(readings) + len(given)
        least = LEAST_CONFIDENCE if count < USUAL_READINGS else FURTHER_CONFIDENCE
        if not count or (key not in given and key[1] != NO_TAG and probability >= least):
            steps = round(math.log(max(probability, LEAST_CONFIDENCE)) * STEPS_IN_A_NAT)
            most = readings[0].confidence - LAST_DECIMAL if readings else surest
            readings.append(_reading(*key, min(math.exp(steps / STEPS_IN_A_NAT), most)))
    return _ranked(readings)


@lru_cache(maxsize=1 << 12)
def _reading(lemma: str, tag: str, confidence: float) -> Reading:
    return Reading(lemma, tag, max(round(confidence, 3), LAST_DECIMAL))


def _ranked(readings: list[Reading]) -> tuple[Reading, ...]:
    """In the order that they will have when the model is read back."""
    first: dict[tuple[str, str], Reading] = {}
    for reading in sorted(readings, key=lambda x: (-x.confidence, x.lemma)):
        first.setdefault(reading[:2], reading)
    return tuple(first.values())
