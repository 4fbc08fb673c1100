"""The readings of the listed words, once the user has given any rows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import filterfalse, islice

import numpy as np

from fstlearn.alignment import edges
from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Weights
from fstlearn.lexemes.choice import adapted, lemma_votes
from fstlearn.lexemes.cuts import Cuts
from fstlearn.lexemes.families import Families, Links
from fstlearn.lexemes.lemmas import Given, Listed
from fstlearn.lexemes.regroup import regrouped
from fstlearn.lexemes.tags import TagChoice
from fstlearn.lexemes.words import Candidates, Words, amount
from fstlearn.model.lexemes import UNTAGGED, Lexemes, Reading, untagged
from fstlearn.model.lexicon import Row
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.paradigms import given_rows
from fstlearn.wholeword.unlisted import generated_rows

_READ = 400_000
"""So many of the commonest words. Any other keeps the list's lemma."""
_RIVAL = 0.03
"""The least probability of a word's other lemmas that are tagged too."""
_ALWAYS, _MOST, _LIKELY, _LEAST = 3, 8, 0.08, 0.005
"""A word's first few guessed readings are kept, and any further ones that are likely."""
_FEW = 10
"""Imagined rows that are right by half. So few real ones can make no guess sure."""
_FEW_FREE = 0.1
"""With a smaller share of words that no row gives, generating forms to meet them does not pay."""
_UNSEEN = 0.2
"""Imagined tokens of a given word, whose readings are those that are guessed."""
_STEPS, _DIGITS = 16, 3
"""Guessed confidences are rounded to so many steps in each e-fold, so that words share states."""

Guesses = dict[tuple[str, str], float]
"""By lemma and tag, the chosen lemma's first."""


class Reader:
    def __init__(self, model: ModelData, families: Families, settled: Mapping[str, str]) -> None:
        """`settled` has the lemmas that annotations show."""
        self._model, self._families, lexicon = model, families, model.lexicon
        self._rows: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        """By form: lemma and tag. One that the row leaves out is NO_TAG."""
        self._spare = lexicon.spare
        self._inflections = [row for row in lexicon.inflections if row[1] not in self._spare]
        for row in (*self._inflections, *lexicon.tagged):
            self._rows[row[-2]][row[0] if row[2:] else NO_TAG, row[-1]] = lexicon.uses.get(row, 1)
        counts = lexicon.counts | lexicon.parts
        common = sorted(
            filterfalse(self._spare.__contains__, model.words),
            key=lambda word: -counts.get(word, 0),
        )
        read = dict.fromkeys([*islice(common, _READ), *(w for w in common if w in self._rows)])
        self.words = Words({w: counts.get(w, 0) for w in read}, list(map(model.analysis, read)))
        signs = {word: word for word in read if not any(map(str.isalpha, word))}
        self.known = {lemma: lemma for lemma, _, _ in lexicon.inflections} | signs | dict(settled)
        for form, seen in self._rows.items():
            if lemmas := [lemma for (lemma, _), _ in seen.most_common() if lemma != NO_TAG]:
                self.known[form] = lemmas[0]
        if not lexicon.has_word_list and not lexicon.uses:
            # The parts of a table's few hyphenated words are not worth weighing.
            self.known = {w: families.lemma(w) for w in read if w not in self._rows} | self.known
        self._free = any(word not in self.known for word in read)
        has_few = sum(word not in self.known for word in read) < _FEW_FREE * len(read)
        self._generates = self._free and not has_few
        rows = len(lexicon.inflections) + len(lexicon.tagged)
        self._surest = min(smoothed(rows, rows, 0.5, _FEW), 1 - _LEAST)
        self.influence = amount(len({row[:2] for row in self._inflections})) ** 2

    @cached_property
    def _generator(self) -> Generator:
        return Generator(self._model)

    @cached_property
    def _sampled(self) -> dict[Row, float]:
        return dict(generated_rows(self._model, self._generator)) if self._generates else {}

    @cached_property
    def listed(self) -> Listed:
        words = self.words
        lemma = words.numbered(list(map(self._families.lemma, words.listed)))
        return Listed(lemma, self.links.matrix(), Cuts(words))

    @cached_property
    def links(self) -> Links:
        return self._families.links(self.words.listed)

    @cached_property
    def given(self) -> Given:
        generator, counts = self._generator, self._model.lexicon.counts
        sampled: dict[tuple[str, str], float] = defaultdict(float)
        for (lemma, form, _), worth in self._sampled.items():
            sampled[lemma, form] += worth
        generated: dict[tuple[str, str], float] = {}
        for stem in generator.likely_stems if self._generates else ():
            for lemma, form, tag, sure, _ in generator.forms(stem):
                if form in counts:
                    sure *= math.sqrt(generator.shares[tag])
                    generated[lemma, form] = max(sure, generated.get((lemma, form), 0))
        pairs = {row[:2]: 1.0 for row in self._inflections}
        return Given(self.known, pairs, sampled, generated)

    def read(self, weights: Weights) -> Lexemes:
        lemmas = self.lemmas(self.votes(weights), weights)
        names, choice = list(self.words.number), self.tag_choice(lemmas)
        guesses: dict[str, Guesses] = defaultdict(dict)
        pairs = [
            (names[w], names[a], p) for w, a, p in zip(*(x.tolist() for x in lemmas), strict=True)
        ]
        lexicon = self._model.lexicon
        cited = () if lexicon.has_word_list else {lemma for lemma, _, _ in lexicon.inflections}
        for (word, lemma, sure), tags in zip(pairs, choice.choose(weights, cited), strict=True):
            for tag, probability in tags or [(NO_TAG, 1.0)]:
                guesses[word][lemma, tag] = sure * probability
        chosen = zip(guesses.items(), lemmas.probability.tolist(), strict=False)
        read = {word: self._readings(word, found, sure) for (word, found), sure in chosen}
        return read | self._spare_readings()

    def _spare_readings(self) -> Lexemes:
        lexicon = self._model.lexicon
        rows: dict[str, tuple[Row, ...]] = dict.fromkeys(sorted(self._spare), ())
        for row in (row for row in lexicon.inflections if row[1] in self._spare):
            rows[row[1]] += (row,)
        shared = lru_cache(maxsize=1 << 12)(lambda *reading: (Reading(*reading),))

        def readings(own: tuple[Row, ...]) -> tuple[Reading, ...]:
            uses = [lexicon.uses.get(row, 1) for row in own]
            tokens = sum(uses) + _UNSEEN
            found = [
                shared(a, tag, _rounded(n / tokens))
                for (a, _, tag), n in zip(own, uses, strict=True)
            ]
            return _ranked([reading for (reading,) in found]) if found[1:] else found[0]

        return {word: readings(own) if own else untagged(word) for word, own in rows.items()}

    def votes(self, weights: Weights) -> Candidates:
        if not self._free:
            return self.words.table({(lemma, word): 1 for word, lemma in self.known.items()})
        arguments = self.words, self.listed, self.given
        lexicon = self._model.lexicon
        # Rows from a corpus are a fair sample of words. A table's are seldom one.
        fair = {row[:2]: 1.0 for row in self._inflections if row in lexicon.uses}
        return lemma_votes(*arguments, adapted(*arguments, fair, weights))

    def lemmas(self, votes: Candidates, weights: Weights) -> Candidates:
        """Each word's chosen lemma, and after all of those its rivals."""
        words = self.words
        if self._free:
            lemma, sure = regrouped(
                words, self.links, self.listed.lemma, votes, self.influence, weights
            )
        else:
            lemma, sure = words.numbered([self.known[w] for w in words.listed]), np.ones(words.size)
        for word, fitting in self._fitting_tags(votes):
            lemma[word], sure[word] = fitting
        rival = (votes.probability > _RIVAL) & (votes.lemma != lemma[votes.word])
        rival &= ~np.isin(votes.word, words.numbered(list(self._rows)))
        others = words.table({row[:2]: 1 for row in self._inflections})
        other = others.lemma != lemma[others.word]
        chosen = zip((np.arange(words.size), lemma, sure), votes, others, strict=True)
        return Candidates(*(np.concatenate((a, b[rival], c[other])) for a, b, c in chosen))

    def _fitting_tags(self, votes: Candidates) -> Iterator[tuple[int, tuple[int, float]]]:
        """A word with a tag alone takes a lemma that it differs from as other such words do."""
        shown = {(edges(a, b), tag) for a, b, tag in given_rows(self._model.lexicon)}
        tagged = [w for w, _ in self._model.lexicon.tagged if shown and w not in self.known]
        asked, names = (
            np.flatnonzero(np.isin(votes.word, self.words.numbered(tagged))),
            list(self.words.number),
        )
        for at in asked[np.argsort(votes.probability[asked], kind="stable")].tolist():
            word, lemma, sure = (column[at] for column in votes)
            change = edges(names[lemma], names[word])
            if sure > _LEAST and any((change, tag) in shown for _, tag in self._rows[names[word]]):
                yield word, (lemma, max(sure, UNTAGGED))

    def tag_choice(self, lemmas: Candidates) -> TagChoice:
        lexicon, number, names = self._model.lexicon, self.words.number, list(self.words.number)
        tagged = [(names[lemmas.lemma[number[word]]], word, tag) for word, tag in lexicon.tagged]
        return TagChoice(self.words, lemmas, [*given_rows(lexicon), *tagged], self._sampled)

    def _readings(self, word: str, guesses: Guesses, of_lemma: float) -> tuple[Reading, ...]:
        """Given readings come first, with their shares of the word's tokens."""
        chosen, tag = next(iter(guesses))
        if word not in self._rows:
            is_open = tag != NO_TAG and any(map(str.isalpha, word))
            return _guessed(guesses, 1.0, (), self._surest) if is_open else untagged(chosen)
        rows, given = self._rows[word], []
        tokens = rows.total() + _UNSEEN
        for (lemma, tag), count in rows.most_common():
            sure = 1.0
            if lemma == NO_TAG:
                lemma, sure = chosen, of_lemma
            elif tag == NO_TAG:
                (_, tag), sure = next(item for item in guesses.items() if item[0][0] == lemma)
            given.append(Reading(lemma, tag, _rounded(sure * count / tokens)))
        return _ranked(given) + _guessed(guesses, _UNSEEN / tokens, [r[:2] for r in given], 1)


def _guessed(
    guesses: Guesses, scale: float, given: Sequence[tuple[str, str]], surest: float
) -> tuple[Reading, ...]:
    """The chosen lemma stays first, even where another's best tag is likelier than its own."""
    (first, most), *others = guesses.items()
    readings: list[Reading] = []
    for key, probability in [(first, most), *sorted(others, key=lambda item: -item[1])[:_MOST]]:
        least = _LEAST if len(readings) + len(given) < _ALWAYS else _LIKELY
        is_first = key == first and not given
        if is_first or (key not in given and key[1] != NO_TAG and probability * scale >= least):
            sure = math.exp(round(math.log(max(probability * scale, _LEAST)) * _STEPS) / _STEPS)
            below = readings[0].confidence - 10**-_DIGITS if readings else surest
            readings.append(Reading(*key, _rounded(min(sure, below))))
    return _ranked(readings)


def _rounded(confidence: float) -> float:
    return max(round(confidence, _DIGITS), 10.0**-_DIGITS)


def _ranked(readings: list[Reading]) -> tuple[Reading, ...]:
    """As they will be when the model is read back."""
    first: dict[tuple[str, str], Reading] = {}
    for reading in sorted(readings, key=lambda r: (-r.confidence, r.lemma)):
        first.setdefault(reading[:2], reading)
    return tuple(first.values())
