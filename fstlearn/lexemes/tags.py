"""Each listed word's tags, from the given rows that it resembles.

    P(tag | word, lemma) = P(class | word, lemma) * P(tag | class, how the word differs from it)

A class is a part of speech with any inherent features. The first factor is log-linear, and one of
its candidates is NO_TAG: that the word is of no class that the rows have shown for such a word. The
second is a back-off of counts. So walk, walked, V;PST tags jumped, and leaves und alone.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from statistics import fmean
from typing import NamedTuple

import numpy as np

from fstlearn.alignment import edges
from fstlearn.arrays import Floats, Ints, first_seen
from fstlearn.fitting.loglinear import softmax
from fstlearn.fitting.smoothing import BackOff, smoothed
from fstlearn.fitting.weights import Weights, weigh
from fstlearn.lexemes.words import Candidates, Measures, Words, amount
from fstlearn.model.analysis import Analysis, Kind
from fstlearn.model.lexicon import Row
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.classes import word_classes

PROPOSED_TAGS = 40
"""Each way of being alike proposes at most so many tags, since a paradigm may have thousands."""
_CLASS_STRENGTH, _TAG_STRENGTH = 3.0, 2.0
_CLASSES, _TAGS, _UNLIKELY = 5, 6, 0.01
"""The most that are considered for a word with a lemma, and the least probability of one."""
_UNKNOWN = 0.6
"""With this probability of NO_TAG, a word gets no other."""
_CITED = 0.75
"""That a lemma which no list has is a form of its own class."""
_SYNCRETISM = 0.85
"""Tags of one class that compete for a spelling are often all right of it, so their shares are
divided by a power of the largest, which rises to this with the rows."""
_LEMMA_ENDING, _BEGINNING = 4, 3
_COMMONEST = 100
"""The words that show whether the rows cover function words too."""


class Likeness(NamedTuple):
    """Ways in which one form may be like another, each narrower than the one before."""

    last_letter: Hashable
    suffix_ends_in_two: Hashable
    suffix_ends_in_three: Hashable
    suffix_ends_in_five: Hashable
    affix: Hashable
    change: Hashable
    after_a_letter: Hashable
    after_two_letters: Hashable


def likeness(lemma: str, analysis: Analysis) -> Likeness:
    """
    >>> found = likeness("city", Analysis.parse("cities", "city +s", "citi es"))
    >>> found.affix, found.change
    (('+s',), ('', 'y', 'ies'))
    """
    word, last = analysis.word, analysis[-1]
    _, prefix, dropped, suffix = edges(lemma, word)
    # A change inside the word is no prefix.
    prefix *= lemma[:1] != word[:1] or lemma in word
    stem, change = word[: len(word) - len(suffix)], (prefix, dropped, suffix)
    is_affixed = suffix and last.kind is Kind.SUFFIX and len(suffix) <= len(last.surface) + 1
    affix = f"{prefix}+{last.form if is_affixed else suffix}"
    ends = [(size, prefix, suffix[-size:]) for size in (2, 3, 5)]
    after = [(size, *change, stem[-size:]) for size in (1, 2)]
    return Likeness._make([(lemma == word, word[-1:]), *ends, (affix,), change, *after])


class TagChoice:
    def __init__(
        self, words: Words, lemmas: Candidates, rows: Sequence[Row], sampled: Mapping[Row, float]
    ) -> None:
        """`lemmas` are the pairs of word and lemma to tag. The `sampled` rows were generated."""
        self._words, self._lemmas, self._names = words, lemmas, list(words.number)
        classes = word_classes(rows)
        self._by_form: BackOff[str] = BackOff(_CLASS_STRENGTH)
        self._by_lemma: BackOff[str] = BackOff(_CLASS_STRENGTH)
        self._by_beginning: BackOff[str] = BackOff(_CLASS_STRENGTH)
        self._by_class = {
            name: BackOff[str](_TAG_STRENGTH, PROPOSED_TAGS) for name in classes.values()
        }
        self._support: dict[Hashable, float] = defaultdict(float)
        self._given = dict.fromkeys((lemma, classes[tag]) for lemma, _, tag in rows)
        for lemma, name in self._given:
            self._by_lemma.add(_endings(lemma), name)
        for (lemma, form, tag), worth in (dict(sampled) | dict.fromkeys(rows, 1.0)).items():
            like, name = self._likeness(lemma, form), classes[tag]
            self._by_form.add(like, name, worth)
            self._by_class[name].add(like, tag, worth)
            self._support[name, like.affix] += worth
            self._support[name, like.change] += worth
        heights = defaultdict(list)
        for _, form, tag in rows:
            self._by_beginning.add(_endings(form[:_BEGINNING][::-1]), classes[tag])
            heights[classes[tag]].append(words.height[words.number[form]])
        self._heights = {name: fmean(found) for name, found in heights.items()}
        self._forms, self._amount = dict.fromkeys(form for _, form, _ in rows), amount(len(rows))
        pairs = zip(lemmas.lemma.tolist(), lemmas.word.tolist(), strict=True)
        self._like = [self._known(self._likeness(self._names[a], self._names[b])) for a, b in pairs]

    def _known(self, like: Likeness) -> Likeness:
        """Without the ways that no row shows, so that more words share their work.
        A last letter alone is no likeness."""
        ways = [way if way in self._by_form else None for way in like]
        return Likeness(*ways if any(ways[1:]) else [None] * len(ways))

    def _likeness(self, lemma: str, form: str) -> Likeness:
        number = self._words.number.get(form, self._words.none)
        is_listed = number < self._words.size
        return likeness(lemma, self._words.analyses[number] if is_listed else Analysis.whole(form))

    def choose(
        self, weights: Weights, cited: Container[str] = ()
    ) -> Iterator[list[tuple[str, float]]]:
        """For each pair, its tags with their probabilities, best first; or none.

        A word that is only `cited`, as a row's lemma, is of its rows' class if it is of no other.
        """
        pair, names, measures = self.look()
        probability = softmax(weigh(measures, weights, "class"), pair)
        tags = cache(self._tags)
        rows = zip(pair.tolist(), names, probability.tolist(), strict=True)
        for number, own in groupby(rows, itemgetter(0)):
            *classes, (_, _, unknown) = own
            likely = [(name, p) for _, name, p in classes if p > _UNLIKELY and unknown < _UNKNOWN]
            word, lemma = self._lemmas.word[number], self._names[self._lemmas.lemma[number]]
            if not likely and lemma in cited and self._names[word] == lemma:
                given = [(name, p) for _, name, p in classes if (lemma, name) in self._given]
                likely = [(name, _CITED / len(given)) for name, _ in given]
            yield _best(
                {t: p * q for c, p in likely for t, q in tags(c, self._like[number])}, _TAGS
            )

    def _tags(self, name: str, like: Likeness) -> list[tuple[str, float]]:
        best, power = _best(self._by_class[name](like), _TAGS), _SYNCRETISM * min(self._amount, 1)
        return [(tag, share / best[0][1] ** power) for tag, share in best]

    def look(self) -> tuple[Ints, list[str], Measures]:
        """Parallel lists of a pair's number, a class, and the evidence for it. NO_TAG is last."""

        @cache
        def options(like: Likeness) -> list[tuple[str, float, float, float]]:
            support = self._support.get
            return [
                (name, p, support((name, like.affix), 0), support((name, like.change), 0))
                for name, p in (*_best(self._by_form(like), _CLASSES), (NO_TAG, 0.0))
            ]

        def measures() -> Measures:
            for name, values in self._measures(pair, names, *table.T):
                yield name, values
                yield f"{name} × amount", values * self._amount

        found = [options(like) for like in self._like]
        pair = np.repeat(np.arange(len(found)), list(map(len, found)))
        names = [option[0] for own in found for option in own]
        table = np.array([option[1:] for own in found for option in own]).reshape(-1, 3)
        return pair, names, measures()

    def _measures(
        self, pair: Ints, names: Sequence[str], by_form: Floats, affix: Floats, change: Floats
    ) -> Measures:
        words = self._words
        word, lemma, sure = (column[pair] for column in self._lemmas)
        keys = list(zip([self._names[n] for n in lemma.tolist()], names, strict=True))
        real, same = np.array([name != NO_TAG for name in names], bool), word == lemma
        ends = cache(lambda ending: self._by_lemma(_endings(ending)))
        by_lemma = np.array([ends(a[-_LEMMA_ENDING:]).get(name, 0) for a, name in keys])
        starts = cache(lambda letters: self._by_beginning(_endings(letters[::-1])))
        firsts = (words.listed[n][:_BEGINNING] for n in word.tolist())
        by_beginning = np.array([starts(x).get(c, 0) for x, c in zip(firsts, names, strict=True)])
        # A form that differs from its lemma says more of their class than the lemma does.
        own, key = sure * by_form * (affix > 0) / (1 + same), first_seen(keys)
        votes = (np.bincount(key, own)[key] - own).clip(0)
        every = np.bincount(pair, votes)[pair]
        forms = (np.bincount(self._lemmas.lemma, self._lemmas.probability)[lemma] - sure).clip(0)
        height, usual = words.height[word], np.array([self._heights.get(c, 0) for c in names])
        closed = fmean(word in self._forms for word in words.listed[:_COMMONEST])
        of_class = {
            "form": by_form,
            "form, log": np.log1p(by_form / _UNLIKELY),
            "form, and same": by_form * same,
            "rows with its affix": np.log1p(affix) * ~same,
            "any row with its affix": (affix > 0) * ~same,
            "any row with its change": change > 0,
            "lemma's ending": np.log1p(by_lemma / _UNLIKELY),
            "given for the lemma": np.array([key in self._given for key in keys], bool),
            "share of the votes": smoothed(votes, every, 0, 0.5),
            "votes": np.log1p(votes),
            "unusually common or rare": abs(height - usual),
            "a class of common words": usual,
            "beginning": np.log1p(by_beginning / _UNLIKELY),
        }
        of_none = {
            "bias": 1,
            "same": same,
            "common": height,
            "very common": height**3,
            "common, where the rows lack such words": height**2 * (1 - closed),
            "coverage": words.coverage(self._forms)[word],
            "other forms": np.log1p(forms),
            "other forms, and same": np.log1p(forms) * same,
            "votes": np.log1p(every),
            "length": np.log(words.texts.lengths[word]),
            "doubt of the lemma": 1 - sure,
            "classes": np.log(len(self._by_class) or 1),
        }
        yield from ((name, values * real) for name, values in of_class.items())
        yield from ((f"no tag, {name}", values * ~real) for name, values in of_none.items())


def _endings(lemma: str) -> list[str]:
    return [lemma[len(lemma) - n :] for n in range(min(len(lemma), _LEMMA_ENDING) + 1)]


def _best(probabilities: Mapping[str, float], most: int) -> list[tuple[str, float]]:
    return sorted(probabilities.items(), key=itemgetter(1), reverse=True)[:most]
