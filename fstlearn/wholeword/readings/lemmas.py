"""What the lexicon says of a lemma and a class. No word is ever evidence for its own lemma."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fstlearn.model.arrays import Bools, Floats, Ints

_OWN_WEIGHTS = 8
"""So many of the most open classes have weights of their own."""
_CLASS_FREEDOM = 2.5
"""Those may move so many times as far as the others."""
_LEAST_VOTE = 0.01
_SUPPORT = 5.0
"""A vote is scaled by this before its logarithm is taken, since the first counts the most."""
_MOST_RARER = 4.0


class Claims(NamedTuple):
    """That a word has a lemma of some class."""

    word: Ints
    lemma: Ints
    word_class: Ints


class Tally:
    """Votes for keys, which can be summed without those of one word."""

    def __init__(self, word: Ints, key: Ints, votes: Floats) -> None:
        counted = votes > _LEAST_VOTE
        word, key, votes = word[counted], key[counted], votes[counted]
        self.keys, self.totals = _summed(key, votes)
        self._own = _summed(key << 24 | word, votes)

    def without(self, word: Ints, key: Ints) -> Floats:
        others: Floats = _at(self.keys, self.totals, key) - _at(*self._own, key << 24 | word)
        return np.maximum(others, 0)


def _summed(keys: Ints, values: Floats) -> tuple[Ints, Floats]:
    distinct, place = np.unique(keys, return_inverse=True)
    return np.append(distinct, np.iinfo(np.int64).max), np.append(np.bincount(place, values), 0)


def _at(keys: Ints, values: Floats, wanted: Ints) -> Floats:
    place = np.searchsorted(keys, wanted)
    found: Floats = values[place] * (keys[place] == wanted)
    return found


class LemmaEvidence:
    def __init__(
        self, names: Sequence[str], counts: Mapping[str, int], given: Claims, tokens: Floats
    ) -> None:
        """`tokens` has each word's count among the given rows. The last name is no word at all."""
        self.classes = int(given.word_class.max(initial=0)) + 1
        self._given = given
        self._counts = np.array([counts.get(name, 0) for name in names], float)
        self._lengths = np.array([len(name) or 1 for name in names])
        ascending = np.sort(self._counts[self._counts > 0])
        commoner = len(ascending) - np.searchsorted(ascending, self._counts)
        self._height = np.log((len(ascending) + 1) / (commoner + 1))
        uses = tokens[given.word]
        once = np.bincount(given.word_class, uses == 1, self.classes)
        self._openness = np.log(
            (once + 0.5) / (np.bincount(given.word_class, uses, self.classes) + 2)
        )
        self.open_classes: list[int] = np.argsort(-once, kind="stable")[:_OWN_WEIGHTS].tolist()
        self._known = self._tallies(given, np.ones(len(uses)))
        self._support: list[Tally] = []

    def key(self, claims: Claims) -> Ints:
        keys: Ints = claims.lemma * self.classes + claims.word_class
        return keys

    def is_given(self, claims: Claims) -> Bools:
        return np.isin(
            self.key(claims) << 24 | claims.word, self.key(self._given) << 24 | self._given.word
        )

    def count_votes(self, claims: Claims, chances: Floats, plain: Floats) -> None:
        """Each word votes by the `chances` of its claims, and by those of its spelling alone."""
        guessed = ~np.isin(claims.word, self._given.word) & (self._counts[claims.word] > 0)
        own = 1 / np.bincount(self._given.word)[self._given.word]
        every = Claims(*map(np.concatenate, zip(claims, self._given, strict=True)))
        loose = np.sqrt(plain) * (claims.word != claims.lemma) * (self._counts[claims.word] > 0)
        self._support = [
            *self._tallies(every, np.append(chances * guessed, own)),
            Tally(claims.word, self.key(claims), loose),
        ]

    def supported(self, least: float) -> Claims:
        """The lemmas and classes that have so many votes, as claims of no word at all."""
        tally = self._support[0]
        lemma, word_class = np.divmod(tally.keys[tally.totals >= least], self.classes)
        return self.of_no_word(lemma, word_class)

    def of_no_word(self, lemma: Ints, word_class: Ints) -> Claims:
        return Claims(np.full(len(lemma), len(self._counts) - 1), lemma, word_class)

    def __call__(self, claims: Claims, same: Bools, counted: bool) -> Iterator[tuple[str, Floats]]:
        """`same` says that the word is the lemma itself; `counted`, that its count may be used."""
        (word, lemma, word_class), key = claims, self.key(claims)
        listed, height = (self._counts[lemma] > 0) & ~same, self._height[lemma] * (counted | ~same)
        rarer = np.log((self._counts[word] + 1) / (self._counts[lemma] + 1))
        yield "same", same
        yield "open class", self._openness[word_class]
        yield "given in this class", self._known[0].without(word, key) > 0
        yield "given", self._known[1].without(word, lemma) > 0
        yield "listed", listed
        yield "listed and common", listed * height
        yield "listed and short", listed * 3 / self._lengths[lemma]
        yield "rarer than the word", counted * listed * np.clip(rarer, 0, _MOST_RARER)
        yield "same and common", same * height
        by_class = {"bias": 1, "common": height / 2, "same": same}
        if self._support:
            here, anywhere, loosely = (
                np.log1p(_SUPPORT * tally.without(word, keys))
                for tally, keys in zip(self._support, (key, lemma, key), strict=True)
            )
            yield "other forms in this class", here
            yield "other forms", anywhere
            yield "same, with other forms", same * anywhere
            yield "words that look like forms", loosely
            by_class["other forms"] = anywhere / 2
        for number in self.open_classes:
            member = _CLASS_FREEDOM * (word_class == number)
            yield from ((f"{name} {number}", member * values) for name, values in by_class.items())

    def _tallies(self, claims: Claims, votes: Floats) -> list[Tally]:
        return [Tally(claims.word, keys, votes) for keys in (self.key(claims), claims.lemma)]
