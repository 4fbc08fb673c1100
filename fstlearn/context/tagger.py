"""A lemma and a tag for each word of a sentence."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from fstlearn.context.lemmas import LemmaSlots
from fstlearn.context.store import Choosers
from fstlearn.context.tags import REMEMBERED, TagSlots
from fstlearn.context.vocabulary import Vocabulary
from fstlearn.model.lexemes import Reading
from fstlearn.model.tags import NO_TAG

LEAST_SHOWN = 0.005
"""The probability that another reading needs, to be shown."""


class Choice(NamedTuple):
    lemma: str
    tag: str
    guessed: bool
    """Whether no input gave the word this reading."""


Ranked = list[tuple[Choice, float]]
"""A word's choices with their confidences, best first."""


Readings = Callable[[str], Sequence[Reading]]


class Tagger:
    def __init__(self, choosers: Choosers, key: Callable[[str], str], read: Readings) -> None:
        tables = choosers.tables
        self._tags = tables["tags"]
        self.vocabulary = Vocabulary(
            sorted(zip(*tables["words"], strict=True), key=lambda row: -row[-1])
        )
        self._for_tags = TagSlots(self._tags, self.vocabulary, key, read)
        self._for_lemmas = LemmaSlots(self._tags, self.vocabulary)
        self._of_tags, self._of_lemmas = (choosers.weights[x].field() for x in ("tags", "lemmas"))
        self._choice = lru_cache(REMEMBERED)(self._choice_of)

    def best(self, sentences: Sequence[Sequence[str]]) -> list[list[Choice]]:
        """Each step is taken for all at once, while its tables are in the processor's cache."""
        words = [list(map(self._for_tags.type, forms)) for forms in sentences]
        chosen = [self._for_tags.best(own, self._of_tags) for own in words]
        return [
            list(map(self._choice, forms, own, [True] + [False] * len(forms)))
            for forms, own in zip(sentences, chosen, strict=True)
        ]

    def ranked(self, forms: Sequence[str]) -> list[Ranked]:
        chosen = self._of_tags.marginals(self._for_tags(list(map(self._for_tags.type, forms))))
        return [
            [
                (self._choice(form, choice, not place), round(p, 4))
                for choice, p in sorted(own, key=lambda pair: -pair[1])
                if p >= LEAST_SHOWN
            ]
            for place, (form, own) in enumerate(zip(forms, chosen, strict=True))
        ]

    def _choice_of(self, form: str, choice: int, is_first: bool) -> Choice:
        word = self._for_tags.type(form)
        tag = word.tags[choice] if choice >= 0 else ~choice
        if lemma := self._for_lemmas.given(word, tag):
            return Choice(lemma, self._tags[tag], False)
        lemma = self._for_lemmas.best(word, tag, is_first, self._of_lemmas)
        if not word.seen:
            return Choice(lemma, self._tags[tag], True)
        given = [x.lemma.lower() for x in word.seen if x.tag == tag]
        return Choice(lemma, self._tags[tag], lemma.lower() not in given and NO_TAG not in given)


class FirstReadings:
    """Stands in for a Tagger where there were no sentences to learn from."""

    def __init__(self, read: Readings, is_given: Callable[[str, str, str], bool]) -> None:
        """`is_given` takes a lemma, a form and a tag."""
        self._read, self._is_given = read, is_given
        self._word = lru_cache(REMEMBERED)(self._word_of)

    def best(self, sentences: Sequence[Sequence[str]]) -> list[list[Choice]]:
        return [[self._word(form)[0][0] for form in forms] for forms in sentences]

    def ranked(self, forms: Sequence[str]) -> list[Ranked]:
        return list(map(self._word, forms))

    def _word_of(self, form: str) -> Ranked:
        if all(unicodedata.category(sign)[0] == "P" for sign in form):
            return [(Choice(form, "PUNCT", False), 1.0)]
        return [
            (Choice(lemma or form, tag, not self._is_given(lemma, form, tag)), confidence)
            for place, (lemma, tag, confidence) in enumerate(self._read(form))
            if confidence >= LEAST_SHOWN or not place
        ]
