"""Sentences, from CoNLL-U or from running text, written out with their lemmas and tags."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import chain

from fstlearn.context.formats import conllu
from fstlearn.context.formats.records import sentence_record
from fstlearn.context.gaps import Cutter, GapSlots
from fstlearn.context.multiword import SplitSlots, splitter
from fstlearn.context.running import Written
from fstlearn.context.store import Choosers
from fstlearn.context.tagger import FirstReadings, Tagger
from fstlearn.model.lexemes import Reading, untagged
from fstlearn.model.tags import LEMMA_MARK
from fstlearn.runtime.analyzer import WordAnalyzer
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import TIER
from fstlearn.runtime.engine import ALL
from fstlearn.runtime.readings import grammar_readings, quick_readings

Unit = conllu.Passage | tuple[int, Written]
"""A sentence of running text comes with its number."""


class Tagging:
    def __init__(self, analyzer: WordAnalyzer, archive: Archive, choosers: Choosers) -> None:
        self._analyzer, self._archive, self._choosers = analyzer, archive, choosers
        self._key = analyzer.normalize._replace(keep_case=False).__call__
        # A treebank that tags only its punctuation gives the archive no tags.
        self.is_trained = "tags" in choosers.weights and archive.has_tags

    @cached_property
    def tagger(self) -> Tagger | FirstReadings:
        if self.is_trained:
            self._archive.machine("lemmatize")
            return Tagger(self._choosers, self._key, self._readings)
        return FirstReadings(self._any_readings, self._is_given)

    def _readings(self, form: str) -> Sequence[Reading]:
        normalize = self._analyzer.normalize
        if normalize.keep_case and not form.islower():
            return [x._replace(lemma=self._key(x.lemma)) for x in self._analyzer.readings(form)]
        machine, word = self._archive.machine, normalize(form)
        if self._archive.has("guess"):
            return grammar_readings(machine("parse"), word) + quick_readings(machine("guess"), word)
        return quick_readings(machine("lemmatize"), word)

    def _any_readings(self, form: str) -> Sequence[Reading]:
        if self._archive.has_tags:
            return self._analyzer.readings(form)
        return untagged(self._analyzer.lemma(form))

    def _is_given(self, lemma: str, form: str, tag: str) -> bool:
        """`generate` lists the rows that were given in its first tier."""
        if not self._archive.has("generate") or self._archive.meta["format"] < 3:
            return False
        lemma, form = (self._analyzer.normalize(x) for x in (LEMMA_MARK.sub("", lemma), form))
        listed = self._archive.paths("generate", f"{lemma}\t{tag}\t", ALL, TIER)
        return any(text == f"{form}\t{tag}\tseen" for text, _ in listed)

    @cached_property
    def cutter(self) -> Cutter:
        letters = self._analyzer.normalize.letters
        if not isinstance(self.tagger, Tagger):
            return Cutter(GapSlots(letters, lambda _: False), None)
        slots = GapSlots(letters, partial(self.tagger.vocabulary.is_common, self._key))
        return Cutter(slots, self._choosers.weights["gaps"].field())

    @cached_property
    def _split(self) -> Callable[[str], list[str]]:
        if not isinstance(self.tagger, Tagger) or not self._choosers.tables["splits"]:
            return lambda token: [token]
        tables = self._choosers.tables
        parts = partial(self.tagger.vocabulary.parts, self._key, tables["tags"])
        return splitter(
            SplitSlots(tables["splits"], parts), self._choosers.weights["splits"].field()
        )

    def filled(self, units: Sequence[Unit]) -> str:
        passages = [
            x if isinstance(x, conllu.Passage) else conllu.from_text(x[1], x[0], self._split)
            for x in units
        ]
        choices = self.tagger.best([passage.forms for passage in passages])
        return "".join(map(conllu.Passage.filled, passages, choices))

    def record(self, unit: Unit) -> str:
        if isinstance(unit, conllu.Passage):
            (sentence, sizes), forms = conllu.as_written(unit), unit.forms
        else:
            words = list(map(self._split, (sentence := unit[1]).tokens))
            sizes, forms = list(map(len, words)), list(chain(*words))
        if not forms:
            return ""
        has_cuts = self._archive.has("analyze") or self._archive.has("segment")
        segments = [
            x.split("\t") for x in (self._analyzer.cut_many(forms, "\t") if has_cuts else forms)
        ]
        return sentence_record(sentence, sizes, forms, self.tagger.ranked(forms), segments)
