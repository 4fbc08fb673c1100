"""From words to lemmas and tags: a table's strategies run backwards, judged by the word list."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Reading
from fstlearn.model.tags import word_classes
from fstlearn.wholeword.families import find_lemmas
from fstlearn.wholeword.readings.cases import gather_cases
from fstlearn.wholeword.readings.ranking import Ranker
from fstlearn.wholeword.tables import Row
from fstlearn.wholeword.tables.known import Stem, Tables

_LISTED = 100_000
"""So many of the commonest words. The rest are read as unseen words are."""
_ALWAYS, _MOST, _LIKELY, _LEAST = 3, 8, 0.08, 0.005
"""A word's first few guessed readings are kept, and any further ones that are likely."""
_UNSEEN = 0.2
"""Imagined tokens of a given word, whose readings are those that are guessed."""
_SURE, _DERIVED = 0.3, 0.01
"""The least confidence in a given lemma's stem; and the least for a form of it, times its tag's
share, below which the form would more often be some other word."""
_DERIVED_WORTH = 2.0
"""Of such a form's reading, beside all the guessed readings of a listed word."""
_STEPS = 8
"""Guessed confidences are rounded to so many steps in each e-fold, so that words share states."""

Chances = dict[tuple[str, str], float]
"""By lemma and tag."""


class Readings(NamedTuple):
    listed: dict[str, list[Reading]]
    """Best first."""
    ranker: Ranker
    derived: list[Stem]
    """Stems of the given lemmas that are sure enough to recognize words by."""


def find_readings(model: ModelData, tables: Tables) -> Readings:
    """A tagged word first gets a lemma from the tables, or else from its family."""
    lexicon = model.lexicon
    rows = {row: lexicon.uses.get(row, 1) for row in lexicon.inflections}
    if not lexicon.tagged:
        return _read(model, tables, rows)
    if rows:
        first = _read(model, tables, rows).listed
        lemmas = {word: _lemma_for(tag, first.get(word), word) for word, tag in lexicon.tagged}
    else:
        families = find_lemmas(model)
        lemmas = {word: families.of(model.analysis(word)) for word, _ in lexicon.tagged}
    given = {row[1:] for row in rows}
    tagged = {(lemmas[r[0]], *r): lexicon.uses.get(r, 1) for r in lexicon.tagged if r not in given}
    return _read(model, tables, rows | tagged)


def _lemma_for(tag: str, readings: list[Reading] | None, word: str) -> str:
    return max(readings, key=lambda reading: reading.tag == tag).lemma if readings else word


def _read(model: ModelData, tables: Tables, rows: Mapping[Row, int]) -> Readings:
    counts = model.lexicon.attested
    given: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for (lemma, form, tag), count in rows.items():
        given[form][lemma, tag] += count
    common = islice(sorted(sorted(counts), key=counts.__getitem__, reverse=True), _LISTED)
    words = list(dict.fromkeys([*given, *common]))
    classes = word_classes(rows) | tables.classes
    ranker = Ranker(model.lexicon, words, rows, gather_cases(list(rows), tables), classes)
    guessed = dict(zip(words, _guessed(ranker, len(words)), strict=True))
    derived = [stem for stem in tables.stems if stem.confidence >= _SURE]
    for stem in derived:
        for lemma, form, tag, confidence, _ in tables.forms(stem):
            if form in guessed and (chance := derived_chance(confidence, tables.shares[tag])):
                found = guessed[form]
                found[lemma, tag] = found.get((lemma, tag), 0) + _DERIVED_WORTH * chance
    listed = {word: _merged(given.get(word), chances) for word, chances in guessed.items()}
    return Readings({word: found for word, found in listed.items() if found}, ranker, derived)


def derived_chance(confidence: float, share: float) -> float:
    return confidence * math.sqrt(share) if confidence * share >= _DERIVED else 0


def _guessed(ranker: Ranker, words: int) -> Iterator[Chances]:
    """For each word in turn."""
    found, chances, guesser = ranker.candidates, ranker.chances, ranker.guesser
    kept = np.flatnonzero(chances > _LEAST)
    rows = zip(*(x[kept].tolist() for x in (found.claims.lemma, found.guess, chances)), strict=True)
    for size in np.bincount(found.claims.word[kept], minlength=words).tolist():
        readings: Chances = {}
        for number, guess, chance in islice(rows, size):
            for tag, share in guesser.tags(guesser.guesses[guess]):
                key = ranker.names[number], tag
                readings[key] = readings.get(key, 0) + chance * share
        yield readings


def _merged(given: Counter[tuple[str, str]] | None, guessed: Chances) -> list[Reading]:
    """Given readings come first, with their shares of the word's tokens."""
    tokens = given.total() + _UNSEEN if given else _UNSEEN
    readings = [Reading(*key, count / tokens) for key, count in (given or Counter()).most_common()]
    scale = _UNSEEN / tokens / max(sum(guessed.values()), 1)
    for key in sorted(guessed, key=guessed.__getitem__, reverse=True)[:_MOST]:
        chance = guessed[key] * scale
        if (not given or key not in given) and chance >= (
            _LEAST if len(readings) < _ALWAYS else _LIKELY
        ):
            readings.append(Reading(*key, math.exp(math.floor(math.log(chance) * _STEPS) / _STEPS)))
    return readings
