"""A word's lemmas and tags, from the archive's `lemmatize`."""

import math

from fstlearn.model.cells import spelled_tag
from fstlearn.model.lexemes import UNTAGGED, Reading, untagged
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import COPY, DERIVED, GUESSED, LAST_RESORT, Source
from fstlearn.runtime.engine import ALL, Machine, encoded
from fstlearn.runtime.lemmas import Lemmatizer

WEIGHED_READINGS = 24
"""An unlisted word's confidences are shares of so many of its best readings."""
GUESSED_SHARE = 0.1
"""The guesses have this share, if the word is also a form of a given lemma."""
LEAST_CONFIDENCE = 0.005
"""A grammar fits a word in many unlikely ways. It shows those that have this confidence."""
QUICK_READINGS = 6
"""The tagger asks for so many readings of a word."""


def find_readings(archive: Archive, word: str) -> list[Reading]:
    """Of a normalized word, best first."""
    if archive.meta["format"] > 2 and not archive.has_tags:
        return list(untagged(Lemmatizer(archive).lemmas([word])[0]))
    if listed := archive.paths("lemmatize", word, ALL, DERIVED):
        return [_reading(text, math.exp(-cost)) for text, cost in listed]
    paths = archive.paths("lemmatize", word, WEIGHED_READINGS, COPY)
    is_derived = bool(paths) and Source.of(paths[0][1]) is Source.DERIVED
    if archive.has("parse") and not is_derived:
        paths = _parses(archive.machine("parse"), word, WEIGHED_READINGS) or paths
    readings = _weighed(paths)
    if archive.has("cells"):
        readings = [reading for reading in readings if reading.confidence >= LEAST_CONFIDENCE]
    return readings or [Reading(word, NO_TAG, UNTAGGED if archive.meta["format"] > 2 else 0.0)]


def quick_readings(lemmatize: Machine, word: str) -> list[Reading]:
    """The best few, from one search."""
    return lemmatize.readings(word, QUICK_READINGS, Reading) or plain_readings(lemmatize, word)


def plain_readings(lemmatize: Machine, word: str) -> list[Reading]:
    found = (
        lemmatize.nbest(encoded(word), QUICK_READINGS, COPY) if len(word) <= LONGEST_WORD else []
    )
    paths = [(text.decode("utf-8", "surrogateescape"), cost) for text, cost in found]
    if paths and paths[0][1] < DERIVED:
        return [_reading(text, math.exp(-cost)) for text, cost in paths if cost < DERIVED]
    return _weighed(paths)


def grammar_readings(parse: Machine, word: str) -> list[Reading]:
    """The best few that the grammar gives, as if the word were not listed."""
    return _weighed(_parses(parse, word, QUICK_READINGS))


def _parses(parse: Machine, word: str, most: int) -> list[tuple[str, float]]:
    """The paths of `parse`, as `lemmatize` would write them."""
    paths = []
    for text, cost in (
        parse.nbest(encoded(word), most, LAST_RESORT) if len(word) <= LONGEST_WORD else ()
    ):
        before, lemma, after = text.decode("utf-8", "surrogateescape").split("\t")
        word_class, *features = after.split(";")
        tag = spelled_tag(word_class, [*before.split(";")[1:], *features])
        paths.append((f"{lemma}\t{tag}", GUESSED + cost))
    return paths


def _weighed(paths: list[tuple[str, float]]) -> list[Reading]:
    """The paths are those of an unlisted word, the cheapest first."""
    if not paths or paths[0][1] >= GUESSED:
        return _sharing(paths, 1)
    derived = [path for path in paths if path[1] < GUESSED]
    odds = _odds(derived)
    rest = min(GUESSED_SHARE, odds[-1] / sum(odds) / 2)
    return _sharing(derived, 1 - rest) + _sharing(paths[len(derived) :], rest)


def _odds(paths: list[tuple[str, float]]) -> list[float]:
    return [math.exp(paths[0][1] - cost) for _, cost in paths]


def _sharing(paths: list[tuple[str, float]], share: float) -> list[Reading]:
    total = sum(odds := _odds(paths))
    return [_reading(text, odd / total * share) for (text, _), odd in zip(paths, odds, strict=True)]


def _reading(text: str, confidence: float) -> Reading:
    lemma, _, tag = text.partition("\t")
    return Reading(lemma, tag, round(confidence * 1e4) / 1e4)
