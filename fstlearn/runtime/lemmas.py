"""Lemmas from an archive: listed ones, and those worked out from an analysis."""

from collections.abc import Callable, Sequence

from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.lemmas import KEY, hyphenated_lemma, uninflected
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.engine import best_outputs


class Lemmatizer:
    def __init__(self, archive: Archive, analyze: Callable[[list[str]], list[Analysis]]) -> None:
        self._table, self._analyze = archive.machine("lemma"), analyze
        self._inflections = frozenset(archive.meta["inflections"])

    def lemmas(self, words: Sequence[str]) -> list[str]:
        """Of normalized words."""
        found = self._listed(words)
        missed = [word for word, lemma in zip(words, found, strict=True) if not lemma]
        if not missed:
            return found
        parts = list(dict.fromkeys(part for word in missed for part in hyphen_parts(word)))
        keys = [uninflected(analysis, self._inflections) for analysis in self._analyze(parts)]
        by_key = self._listed([KEY + key for key in keys], keys=True)
        rows = zip(parts, self._listed(parts), by_key, keys, strict=True)
        known = {part: own or shared or key for part, own, shared, key in rows}
        pairs = zip(words, found, strict=True)
        return [lemma or hyphenated_lemma(word, known.__getitem__) for word, lemma in pairs]

    def _listed(self, words: Sequence[str], keys: bool = False) -> list[str]:
        """Empty for a word that the table lacks, which comes back with its tab."""
        asked = [
            "\t" if "\n" in word or "\t" in word or (word[:1] == KEY) != keys else word + "\t"
            for word in words
        ]
        return ["" if text[-1:] == "\t" else text for text in best_outputs(self._table, asked)]
