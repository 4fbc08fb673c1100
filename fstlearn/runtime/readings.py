"""A word's lemmas and tags, from the archive's `lemmatize`."""

import math

from fstlearn.model.lexemes import UNTAGGED, Reading, untagged
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import COPY, DERIVED, WORKED_OUT
from fstlearn.runtime.lemmas import Lemmatizer

_WEIGHED = 24
"""An unlisted word's confidences are shares of so many of its best readings."""
_GUESSED = 0.1
"""The share of the guesses, if the word is also a form of a given lemma."""
_ALL = 1000


def find_readings(archive: Archive, word: str) -> list[Reading]:
    """Of a normalized word, best first."""
    if archive.meta["format"] > 2 and not archive.has_tags:
        return list(untagged(Lemmatizer(archive).lemmas([word])[0]))
    if listed := archive.paths("lemmatize", word, _ALL, DERIVED):
        return [_reading(text, math.exp(-cost)) for text, cost in listed]
    paths = archive.paths("lemmatize", word, _WEIGHED, COPY)
    derived, guessed = (
        _shares([p for p in paths if (p[1] < WORKED_OUT) == x]) for x in (True, False)
    )
    rest = min(_GUESSED, derived[-1][1] / 2) if derived else 1
    readings = [_reading(text, share * (1 - rest)) for text, share in derived]
    readings += [_reading(text, share * rest) for text, share in guessed]
    return readings or [Reading(word, NO_TAG, UNTAGGED if archive.meta["format"] > 2 else 0.0)]


def _shares(paths: list[tuple[str, float]]) -> list[tuple[str, float]]:
    odds = [math.exp(paths[0][1] - cost) for _, cost in paths]
    return [(text, odd / sum(odds)) for (text, _), odd in zip(paths, odds, strict=True)]


def _reading(text: str, confidence: float) -> Reading:
    lemma, _, tag = text.partition("\t")
    return Reading(lemma, tag, round(confidence, 4))
