"""A word's lemmas and tags, from the archive's `lemmatize`."""

import math

from fstlearn.model.lexemes import UNTAGGED, Reading, untagged
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import COPY, DERIVED, WORKED_OUT
from fstlearn.runtime.engine import Machine, encoded
from fstlearn.runtime.lemmas import Lemmatizer

_WEIGHED = 24
"""An unlisted word's confidences are shares of so many of its best readings."""
_GUESSED = 0.1
"""The share of the guesses, if the word is also a form of a given lemma."""
_FEW, _ALL = 6, 1000


def find_readings(archive: Archive, word: str) -> list[Reading]:
    """Of a normalized word, best first."""
    if archive.meta["format"] > 2 and not archive.has_tags:
        return list(untagged(Lemmatizer(archive).lemmas([word])[0]))
    if listed := archive.paths("lemmatize", word, _ALL, DERIVED):
        return [_reading(text, math.exp(-cost)) for text, cost in listed]
    readings = _weighed(archive.paths("lemmatize", word, _WEIGHED, COPY))
    return readings or [Reading(word, NO_TAG, UNTAGGED if archive.meta["format"] > 2 else 0.0)]


def quick_readings(lemmatize: Machine, word: str) -> list[Reading]:
    """The best few, from one search."""
    found = lemmatize.nbest(encoded(word), _FEW, COPY) if len(word) <= LONGEST_WORD else []
    paths = [(text.decode("utf-8", "surrogateescape"), cost) for text, cost in found]
    listed = [_reading(text, math.exp(-cost)) for text, cost in paths if cost < DERIVED]
    return listed or _weighed(paths)


def _weighed(paths: list[tuple[str, float]]) -> list[Reading]:
    derived, guessed = (
        _shares([p for p in paths if (p[1] < WORKED_OUT) == x]) for x in (True, False)
    )
    rest = min(_GUESSED, derived[-1][1] / 2) if derived else 1
    readings = [_reading(text, share * (1 - rest)) for text, share in derived]
    return readings + [_reading(text, share * rest) for text, share in guessed]


def _shares(paths: list[tuple[str, float]]) -> list[tuple[str, float]]:
    odds = [math.exp(paths[0][1] - cost) for _, cost in paths]
    total = sum(odds)
    return [(text, odd / total) for (text, _), odd in zip(paths, odds, strict=True)]


def _reading(text: str, confidence: float) -> Reading:
    lemma, _, tag = text.partition("\t")
    return Reading(lemma, tag, round(confidence, 4))
