"""Lemmas from an archive's `lemma`."""

from collections.abc import Callable, Sequence

from fstlearn.model.normalization import LONGEST_WORD
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.engine import best_outputs, encoded


class Lemmatizer:
    """Words are normalized."""

    def __init__(self, archive: Archive) -> None:
        self.table = archive.machine("lemma")
        self.quick: Callable[[str, bool], str | None] = self.table.lemma
        """The kernel's shortcut for one word."""

    def lemmas(self, words: Sequence[str]) -> list[str]:
        """A word with a tab or a newline in it is its own lemma."""
        asked = ["" if "\n" in word or "\t" in word else word for word in words]
        found = best_outputs(self.table, asked, LONGEST_WORD)
        return [lemma or word for word, lemma in zip(words, found, strict=True)]

    def lines(self, normal: bytes, typed: bytes) -> bytes:
        """`word<TAB>lemma` for each line."""
        if b"\t" not in normal:
            return self.table.best(normal, LONGEST_WORD, typed)
        return self._by_words(normal, typed)

    def _by_words(self, normal: bytes, typed: bytes) -> bytes:
        words = normal.decode("utf-8", "surrogateescape").split("\n")[:-1]
        pairs = zip(typed.split(b"\n"), self.lemmas(words), strict=False)
        return b"".join([b"%s\t%s\n" % (word, encoded(lemma)) for word, lemma in pairs])
