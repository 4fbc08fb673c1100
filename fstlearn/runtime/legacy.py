"""What only archives of formats 1 and 2 need, so that they answer as they always did."""

from collections.abc import Callable, Sequence
from typing import Any

from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.engine import best_outputs
from fstlearn.runtime.lemmas import Lemmatizer

_KEY = "+"
"""Goes before what is left of a word without its inflections."""


def as_current(archive: Archive) -> dict[str, Any]:
    """The archive's `meta`, with what its format left unsaid."""
    meta, by_affix = archive.meta, archive.meta["format"] == 2 and not archive.has("lemmatize")
    unsaid = {"classes": {}, "has_word_list": False, "inflections": [], "unlisted_cells": 1.0}
    return unsaid | {"affixes": meta["tags"] if by_affix else []} | meta


class TableLemmatizer(Lemmatizer):
    """In format 2, `lemma` has only the commonest words. Any other is read by `lemmatize`, if there
    is one, or else loses its inflections and joins the family that is left with the same letters.
    """

    def __init__(self, archive: Archive, analyze: Callable[[list[str]], list[Analysis]]) -> None:
        super().__init__(archive)
        self._archive, self._analyze = archive, analyze
        self.quick = lambda word, typed: None if typed else self.table.listed(word)

    def lines(self, normal: bytes, typed: bytes) -> bytes:
        return self._by_words(normal, typed)

    def lemmas(self, words: Sequence[str]) -> list[str]:
        found = self._listed(words)
        missed = [word for word, lemma in zip(words, found, strict=True) if not lemma]
        work_out = self._by_readings if self._archive.has("lemmatize") else self._by_analyses
        rest = iter(work_out(missed) if missed else ())
        return [lemma or next(rest) for lemma in found]

    def _by_readings(self, words: list[str]) -> list[str]:
        lines = [word.replace("\n", " ") for word in words]
        read = best_outputs(self._archive.machine("lemmatize"), lines, LONGEST_WORD)
        return [
            word if "\n" in word or "\t" in word else text.partition("\t")[0]
            for word, text in zip(words, read, strict=True)
        ]

    def _by_analyses(self, words: list[str]) -> list[str]:
        """The last part of a hyphenated word inflects. A part that is said twice counts once."""
        parts = list(dict.fromkeys(part for word in words for part in hyphen_parts(word)))
        inflections = frozenset(self._archive.meta["inflections"])
        keys = [analysis.uninflected(inflections) for analysis in self._analyze(parts)]
        by_key = self._listed([_KEY + key for key in keys], keys=True)
        answers = zip(self._listed(parts), by_key, keys, strict=True)
        lemma = {part: a or b or c for part, (a, b, c) in zip(parts, answers, strict=True)}
        return [
            lemma[last]
            if [lemma[x] for x in others] == [lemma[last]]
            else "-".join([*others, lemma[last]])
            for *others, last in map(hyphen_parts, words)
        ]

    def _listed(self, words: Sequence[str], keys: bool = False) -> list[str]:
        """Empty for a word that the table lacks, which comes back with its tab."""
        asked = [
            "\t" if "\n" in word or "\t" in word or (word[:1] == _KEY) != keys else word + "\t"
            for word in words
        ]
        return ["" if text[-1:] == "\t" else text for text in best_outputs(self.table, asked)]
