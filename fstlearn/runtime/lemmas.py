"""Lemmas from an archive: listed ones, and those worked out from an analysis."""

from collections.abc import Callable, Sequence

from fstlearn.model.analysis import Analysis, hyphen_parts
from fstlearn.model.lemmas import KEY, hyphenated_lemma, uninflected
from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.engine import best_outputs, encoded


class Lemmatizer:
    def __init__(self, archive: Archive, analyze: Callable[[list[str]], list[Analysis]]) -> None:
        self.table, self._analyze = archive.machine("lemma"), analyze
        self._guesser = archive.machine("lemmatize") if archive.has("lemmatize") else None
        self.analyzer = archive.machine("analyze") if archive.meta["aligned"] else None
        self.inflections = None if self._guesser else frozenset(archive.meta["inflections"])

    def lemma(self, word: str) -> str:
        """Of a normalized word."""
        return self._quick(word) or self._worked_out([word])[0]

    def lemmas(self, words: Sequence[str]) -> list[str]:
        """Of normalized words."""
        found = list(map(self._quick, words))
        missed = [word for word, lemma in zip(words, found, strict=True) if not lemma]
        rest = iter(self._worked_out(missed) if missed else ())
        return [lemma or next(rest) for lemma in found]

    def _quick(self, word: str) -> str | None:
        return self.table.lemma(word, False, self.analyzer, self.inflections)

    def _worked_out(self, words: Sequence[str]) -> list[str]:
        """The same answers, without the kernel's shortcut."""
        found = self._listed(words)
        missed = [word for word, lemma in zip(words, found, strict=True) if not lemma]
        if not missed:
            return found
        if self._guesser:
            lines = [word.replace("\n", " ") for word in missed]
            read = zip(missed, best_outputs(self._guesser, lines, LONGEST_WORD), strict=True)
            guessed = {
                w: w if "\n" in w or "\t" in w else text.partition("\t")[0] for w, text in read
            }
            return [lemma or guessed[word] for word, lemma in zip(words, found, strict=True)]
        parts = list(dict.fromkeys(part for word in missed for part in hyphen_parts(word)))
        known = dict(zip(parts, self._listed(parts), strict=True))
        parts = [part for part in parts if not known[part]]
        keys = [uninflected(analysis, self.inflections or ()) for analysis in self._analyze(parts)]
        by_key = self._listed([KEY + key for key in keys], keys=True)
        known |= {
            part: shared or key for part, shared, key in zip(parts, by_key, keys, strict=True)
        }
        pairs = zip(words, found, strict=True)
        return [lemma or hyphenated_lemma(word, known.__getitem__) for word, lemma in pairs]

    def lines(self, normal: bytes, typed: bytes) -> bytes:
        """`word<TAB>lemma` for each line. Only a word that is not listed costs any Python."""
        found = self.table.best(normal.replace(b"\n", b"\t\n"), 1 << 30, typed)
        if b"\t\n" not in found and b"\t" not in typed and KEY.encode() not in normal:
            return found
        answers, words = found.split(b"\n"), normal.decode("utf-8", "surrogateescape").split("\n")
        missed = [
            n
            for n, w in enumerate(words[:-1])
            if answers[n][-1:] == b"\t" or w[:1] == KEY or "\t" in w
        ]
        echoes = typed.split(b"\n")
        for n, lemma in zip(missed, self.lemmas([words[n] for n in missed]), strict=True):
            answers[n] = echoes[n] + b"\t" + encoded(lemma)
        return b"\n".join(answers)

    def _listed(self, words: Sequence[str], keys: bool = False) -> list[str]:
        """Empty for a word that the table lacks, which comes back with its tab."""
        asked = [
            "\t" if "\n" in word or "\t" in word or (word[:1] == KEY) != keys else word + "\t"
            for word in words
        ]
        return ["" if text[-1:] == "\t" else text for text in best_outputs(self.table, asked)]
