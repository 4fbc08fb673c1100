"""Each listed word's tags, from the given rows that it resembles.

    P(tag | word, lemma) = P(class | word, lemma) * P(tag | class, how the word differs from it)

A class is a part of speech with any inherent features. The first factor is log-linear, and one of
its candidates is NO_TAG: that the word is of no class that the rows have shown for such a word. The
second is a back-off of counts. So *walk, walked, V;PST* tags *jumped*, and leaves *und* alone.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby, islice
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

MOST_OPTIONS = 6
"""A word with a lemma is given at most so many classes, and so many tags."""
UNLIKELY = 0.01
"""A class with a lower probability than this gives no tags."""
NO_TAG_PROBABILITY = 0.6
"""If NO_TAG is this likely, a word gets no other."""
CITED_PROBABILITY = 0.75
"""With this probability, a row's lemma that no list has is a form of its own class."""
SYNCRETISM = 0.85
"""Tags of one class that compete for a spelling are often all right of it. So their shares are
divided by a power of the largest, which rises to this with the rows."""
EDGE_LETTERS = 4
"""A class is told by so many last letters of a lemma, and so many first letters of a form."""
COMMONEST_WORDS = 100
"""Whether the rows cover function words is judged by so many of the commonest words."""


class Difference(NamedTuple):
    """How a form differs from its lemma. Each field says more than the one before."""

    last_letter: Hashable
    last_two: Hashable
    last_three: Hashable
    last_five: Hashable
    affixes: Hashable
    change: Hashable
    letter_before: Hashable
    letter_before_that: Hashable


def difference(lemma: str, analysis: Analysis) -> Difference:
    """
    >>> found = difference("city", Analysis.parse("cities", "city +s", "citi es"))
    >>> found.affixes, found.change
    (('', 's'), ('', 'y', 'ies'))
    """
    word, last = analysis.word, analysis[-1]
    _, prefix, dropped, added = edges(lemma, word)
    # A change inside the word is no prefix.
    prefix *= lemma[:1] != word[:1] or lemma in word
    is_affixed = added and last.kind is Kind.SUFFIX and len(added) <= len(last.surface) + 1
    stem, suffix = word[: len(word) - len(added)], last.form if is_affixed else added
    ends = (prefix, added[-2:]), added[-3:], added[-5:], (prefix, suffix)
    return Difference(
        (lemma == word, word[-1:]), *ends, (prefix, dropped, added), stem[-1:], stem[-2:]
    )


class TagChoice:
    def __init__(
        self, words: Words, lemmas: Candidates, rows: Sequence[Row], generated: Mapping[Row, float]
    ) -> None:
        """`lemmas` are the pairs of word and lemma to tag. Each `generated` row has a weight."""
        self._words, self._lemmas, self._names = words, lemmas, list(words.number)
        classes = word_classes(rows)
        self._given = dict.fromkeys((lemma, classes[tag]) for lemma, _, tag in rows)
        self._by_lemma = BackOff((a[::-1][:EDGE_LETTERS], name, 1) for a, name in self._given)
        self._by_start = BackOff((form[:EDGE_LETTERS], classes[tag], 1) for _, form, tag in rows)
        self._support = defaultdict[Hashable, float](float)
        tagged, commonness = defaultdict(list), defaultdict(list)
        for (lemma, form, tag), weight in {**generated, **dict.fromkeys(rows, 1.0)}.items():
            own, name = self._difference(lemma, form), classes[tag]
            tagged[name].append((own, tag, weight))
            self._support[name, own.affixes] += weight
            self._support[name, own.change] += weight
        for _, form, tag in rows:
            commonness[classes[tag]].append(words.commonness[words.number[form]])
        cases = [(own, name, weight) for name in tagged for own, _, weight in tagged[name]]
        self._by_form = BackOff(cases)
        self._by_class = {name: BackOff(own) for name, own in tagged.items()}
        self._commonness = {name: fmean(own) for name, own in commonness.items()}
        self._forms, self._amount = dict.fromkeys(form for _, form, _ in rows), amount(len(rows))
        # A last letter alone is no resemblance. Letters that no row adds may spell a row's affix.
        self._seen = {own[:2] for own, _, _ in cases}
        spelled = {own.affixes: own._replace(change=None) for own, _, _ in cases}
        pairs = zip(lemmas.lemma.tolist(), lemmas.word.tolist(), strict=True)
        found = (self._difference(self._names[a], self._names[b]) for a, b in pairs)
        self._differences = [x if x[:2] in self._seen else spelled.get(x.affixes, x) for x in found]

    def _difference(self, lemma: str, form: str) -> Difference:
        number = self._words.number.get(form, self._words.none)
        is_listed = number < self._words.size
        return difference(
            lemma, self._words.analyses[number] if is_listed else Analysis.whole(form)
        )

    def choose(self, weights: Weights, cited: Container[str]) -> Iterator[list[tuple[str, float]]]:
        """For each pair, its tags with their probabilities, best first; or none.

        A word that is only `cited`, as a row's lemma, is of its rows' class if it is of no other.
        """
        pair, names, measures = self.evidence()
        probability = softmax(weigh(measures, weights, "class"), pair)
        tags = cache(self._tags)
        for number, own in groupby(
            zip(pair.tolist(), names, probability.tolist(), strict=True), itemgetter(0)
        ):
            *classes, (_, _, none) = own
            likely = [
                (name, p) for _, name, p in classes if p > UNLIKELY and none < NO_TAG_PROBABILITY
            ]
            word, lemma = self._lemmas.word[number], self._names[self._lemmas.lemma[number]]
            if not likely and lemma in cited and self._names[word] == lemma:
                given = [name for _, name, _ in classes if (lemma, name) in self._given]
                likely = [(name, CITED_PROBABILITY / len(given)) for name in given]
            found = [
                (t, p * q) for name, p in likely for t, q in tags(name, self._differences[number])
            ]
            yield sorted(found, key=itemgetter(1), reverse=True)[:MOST_OPTIONS]

    def _tags(self, name: str, own: Difference) -> list[tuple[str, float]]:
        best, power = _first(self._by_class[name](own)), SYNCRETISM * min(self._amount, 1)
        return [(tag, share / best[0][1] ** power) for tag, share in best]

    def evidence(self) -> tuple[Ints, list[str], Measures]:
        """Parallel lists of a pair's number, a class, and the evidence for it. NO_TAG is last."""

        @cache
        def options(own: Difference) -> list[tuple[str, float, float, float]]:
            likely = _first(self._by_form(own)) if own[:2] in self._seen else []
            return [
                (name, p, self._support[name, own.affixes], self._support[name, own.change])
                for name, p in (*likely, (NO_TAG, 0.0))
            ]

        def measures() -> Measures:
            for name, values in self._measures(pair, names, *table.T):
                yield name, values
                yield f"{name} × amount", values * self._amount

        found = list(map(options, self._differences))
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
        is_class, same = np.array([name != NO_TAG for name in names], bool), word == lemma
        ends, starts = cache(self._by_lemma), cache(self._by_start)
        by_lemma = np.array([ends(a[: -EDGE_LETTERS - 1 : -1]).get(name, 0) for a, name in keys])
        firsts = zip(word.tolist(), names, strict=True)
        by_start = np.array([starts(words.listed[n][:EDGE_LETTERS]).get(x, 0) for n, x in firsts])
        # A lemma's other forms vote on its class. One that differs from the lemma counts double.
        own, key = sure * by_form * (affix > 0) / (1 + same), first_seen(keys)
        votes = (np.bincount(key, own)[key] - own).clip(0)
        every = np.bincount(pair, votes)[pair]
        forms = (np.bincount(self._lemmas.lemma, self._lemmas.probability)[lemma] - sure).clip(0)
        common = words.commonness[word]
        usual = np.array([self._commonness.get(x, 0) for x in names])
        covered = fmean(word in self._forms for word in words.listed[:COMMONEST_WORDS])
        of_class = {
            "form": by_form,
            "form, log": np.log1p(by_form / UNLIKELY),
            "form, and same": by_form * same,
            "rows with its affix": np.log1p(affix) * ~same,
            "any row with its affix": (affix > 0) * ~same,
            "any row with its change": change > 0,
            "lemma's ending": np.log1p(by_lemma / UNLIKELY),
            "given for the lemma": np.array([key in self._given for key in keys], bool),
            "share of the votes": smoothed(votes, every, 0, 0.5),
            "votes": np.log1p(votes),
            "unusually common or rare": abs(common - usual),
            "a class of common words": usual,
            "beginning": np.log1p(by_start / UNLIKELY),
        }
        of_none = {
            "bias": 1,
            "same": same,
            "common": common,
            "very common": common**3,
            "common, where the rows lack such words": common**2 * (1 - covered),
            "coverage": words.coverage(self._forms)[word],
            "other forms": np.log1p(forms),
            "other forms, and same": np.log1p(forms) * same,
            "votes": np.log1p(every),
            "length": np.log(words.texts.lengths[word]),
            "doubt of the lemma": 1 - sure,
            "classes": np.log(len(self._by_class) or 1),
        }
        yield from ((name, values * is_class) for name, values in of_class.items())
        yield from ((f"no tag, {name}", values * ~is_class) for name, values in of_none.items())


def _first(probabilities: Mapping[str, float]) -> list[tuple[str, float]]:
    return list(islice(probabilities.items(), MOST_OPTIONS))
