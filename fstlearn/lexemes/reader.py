"""The readings of the listed words, once the user has given any rows.

Each word gets probabilities for its lemmas (choice.py), and then one lemma, in agreement with its
family (regroup.py). That lemma and its likely rivals get their tags (tags.py).
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cached_property
from itertools import chain, filterfalse, islice

import numpy as np

from fstlearn.fitting.smoothing import smoothed
from fstlearn.fitting.weights import Weights
from fstlearn.lexemes.choice import adapted, lemma_probabilities
from fstlearn.lexemes.cuts import Cuts
from fstlearn.lexemes.evidence import Given, Listed
from fstlearn.lexemes.families import Families, Links
from fstlearn.lexemes.readings import Guesses, given_readings, guessed_readings
from fstlearn.lexemes.regroup import LEAST_PROBABILITY, regrouped
from fstlearn.lexemes.tags import TagChoice
from fstlearn.lexemes.words import Candidates, Words, amount
from fstlearn.model.lexemes import Lexemes, untagged
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.generated import generated_rows, likely
from fstlearn.wholeword.generator import Generator
from fstlearn.wholeword.tables import given_rows

MOST_WORDS = 400_000
"""So many of the commonest words are read. Any other keeps the lemma of its family."""
LEAST_OPEN_SHARE = 0.1
"""Forms are generated only if this share of the words have no given lemma. Else it does not pay."""
IMAGINED_ROWS = 10
"""So many rows are taken to be half right, so that a few real ones can make no guess sure."""


class Reader:
    def __init__(
        self, model: ModelData, families: Families, settled: Mapping[str, str], draft: Generator
    ) -> None:
        """`settled` has the lemmas that annotations show."""
        self._model, self._families, lexicon = model, families, model.lexicon
        self._rows: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        """By form, the counts of each lemma and tag. One that the row leaves out is NO_TAG."""
        for row in (*lexicon.inflections, *lexicon.tagged):
            self._rows[row[-2]][row[0] if row[2:] else NO_TAG, row[-1]] = lexicon.uses.get(row, 1)
        counts = lexicon.counts | lexicon.parts
        common = sorted(
            filterfalse(lexicon.spare.__contains__, model.words), key=lambda x: -counts.get(x, 0)
        )
        read = dict.fromkeys(
            [*islice(common, MOST_WORDS), *filter(self._rows.__contains__, common)]
        )
        self.words = Words({x: counts.get(x, 0) for x in read}, list(map(model.analysis, read)))
        known = {lemma: lemma for lemma, _, _ in lexicon.inflections}
        known |= {word: word for word in read if not any(map(str.isalpha, word))} | dict(settled)
        for form in filter(self._rows.__contains__, read):
            if lemmas := [a for (a, _), _ in self._rows[form].most_common() if a != NO_TAG]:
                known[form] = lemmas[0]
        if not lexicon.has_word_list and not lexicon.uses:
            # All that a table leaves open is the parts of its few hyphenated words.
            known = {x: families.lemma(x) for x in read if x not in self._rows} | known
        is_open = sum(word not in known for word in read) >= LEAST_OPEN_SHARE * len(read)
        stems = likely(draft.given_paradigms()) if is_open else []
        self._sampled = dict(generated_rows(draft, stems))
        sampled = defaultdict[tuple[str, str], float](float)
        for (lemma, form, _), weight in self._sampled.items():
            sampled[lemma, form] += weight
        generated = defaultdict[tuple[str, str], float](float)
        for lemma, form, tag, p, _ in chain.from_iterable(map(draft.cells.forms, stems)):
            if form in read:
                generated[lemma, form] = max(
                    generated[lemma, form], p * draft.cells.shares[tag] ** 0.5
                )
        pairs = {row[:2]: 1.0 for row in lexicon.inflections if row[1] in read}
        self.given = Given(known, pairs, sampled, generated)
        self.influence = amount(len(self.given.pairs)) ** 2

    @cached_property
    def links(self) -> Links:
        return self._families.links(self.words.listed)

    @cached_property
    def listed(self) -> Listed:
        lemmas = self.words.numbered(list(map(self._families.lemma, self.words.listed)))
        return Listed(lemmas, self.links.matrix(), Cuts(self.words.texts, self.words.analyses))

    def read(self, weights: Weights) -> Lexemes:
        lexicon, words = self._model.lexicon, self.words
        probable = None
        if any(word not in self.given.known for word in words.listed):
            # Rows from a corpus are a fair sample of the words. A table's are seldom one.
            fair = {
                row[:2]: 1.0
                for row in lexicon.inflections
                if row in lexicon.uses and row[1] not in lexicon.spare
            }
            own = adapted(words, self.listed, self.given, fair, weights)
            probable = lemma_probabilities(words, self.listed, self.given, own)
        lemmas = self.lemmas(probable, weights)
        cited = () if lexicon.has_word_list else {lemma for lemma, _, _ in lexicon.inflections}
        names, guesses = list(words.number), defaultdict[str, Guesses](dict)
        tagged = self.tag_choice(lemmas).choose(weights, cited)
        for word, lemma, of_lemma, tags in zip(*(x.tolist() for x in lemmas), tagged, strict=True):
            for tag, probability in tags or [(NO_TAG, 1.0)]:
                guesses[names[word]][names[lemma], tag] = of_lemma * probability
        rows = len(lexicon.inflections) + len(lexicon.tagged)
        surest = smoothed(rows, rows, 0.5, IMAGINED_ROWS)
        found = {
            word: given_readings(self._rows[word], guessed, of_lemma)
            if word in self._rows
            else guessed_readings(word, guessed, surest)
            for (word, guessed), of_lemma in zip(
                guesses.items(), lemmas.probability.tolist(), strict=False
            )
        }
        # The rows beyond those that patterns are learned from are taken just as they are.
        return found | {
            word: given_readings(self._rows[word], {}, 1) if word in self._rows else untagged(word)
            for word in sorted(lexicon.spare)
        }

    def lemmas(self, probable: Candidates | None, weights: Weights) -> Candidates:
        """Each word's chosen lemma, and after all of those its rivals. With no `probable` lemmas,
        every word's is known."""
        words, others = self.words, [self.words.table(self.given.pairs)]
        if probable:
            lemma, sure = regrouped(
                words, self.links, self.listed.lemma, probable, self.influence, weights
            )
            is_free = ~np.isin(
                probable.word, words.numbered([x for x in words.listed if x in self._rows])
            )
            others.insert(0, probable.where(is_free & (probable.probability > LEAST_PROBABILITY)))
        else:
            lemma = words.numbered([self.given.known[x] for x in words.listed])
            sure = np.ones(words.size)
        rivals = (found.where(found.lemma != lemma[found.word]) for found in others)
        return Candidates.joined(Candidates(np.arange(words.size), lemma, sure), *rivals)

    def tag_choice(self, lemmas: Candidates) -> TagChoice:
        lexicon, number, names = self._model.lexicon, self.words.number, list(self.words.number)
        tagged = [(names[lemmas.lemma[number[word]]], word, tag) for word, tag in lexicon.tagged]
        return TagChoice(self.words, lemmas, [*given_rows(lexicon), *tagged], self._sampled)
