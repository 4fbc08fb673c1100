"""Words as people type them: with an elided word attached, in capitals, or no words at all."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.normalization import ADDRESS, LONGEST_WORD, Normalization
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.engine import encoded
from fstlearn.runtime.lemmas import Lemmatizer

T = TypeVar("T")


class Parts(NamedTuple):
    """What is looked up, and what stays as it is on either side. An address is all `before`."""

    before: str
    word: str
    after: str = ""

    def around(self, text: str) -> str:
        return self.before + text + self.after

    def as_stem(self, stem: str) -> str:
        return stem if self.word else self.before

    def as_segments(self, segments: list[str]) -> list[str]:
        return list(filter(None, (self.before, *segments, self.after)))

    def as_analysis(self, analysis: Analysis) -> Analysis:
        if not self.word:
            return Analysis.whole(self.before)
        before, after = (
            Morpheme(x, kind, x)
            for x, kind in ((self.before, Kind.PREFIX), (self.after, Kind.SUFFIX))
        )
        return Analysis(piece for piece in (before, *analysis, after) if piece.form)


class Typing:
    """Archives of formats 1 and 2 take every word as it comes."""

    def __init__(self, archive: Archive, normalize: Normalization) -> None:
        self._archive, self._normalize = archive, normalize
        is_new = archive.meta["format"] > 2
        elides = archive.meta.get("elision", False) and archive.has("analyze")
        self._signs = ("/", "@", "www.") * is_new + ("'", "’") * elides
        self._analyze = archive.machine("analyze") if archive.has("analyze") else None
        self._minds_case = is_new and normalize.keep_case
        self._lower = normalize._replace(keep_case=False)
        self._has_sign = re.compile("|".join(map(re.escape, self._signs)) or "(?!)").search
        self.is_plain: Callable[[str], bool] = _is_small if self._minds_case else str.isalpha
        """A quick test that most words pass, and none that has `parts`."""

    def parts(self, word: str) -> Parts | None:
        """None if it is simply normalized and looked up."""
        if self._has_sign(word) or (self._minds_case and word != word.lower()):
            return self._parts(word)
        return None

    def _unusual(self, words: list[str] | str) -> dict[int, tuple[str, Parts]]:
        """Of some words or lines, those that have `parts`, by their numbers."""
        found = self._analyze.unusual(words, self._minds_case) if self._analyze else None
        if found is None:
            found = list(enumerate(words.split("\n") if isinstance(words, str) else words))
        return {n: (word, parts) for n, word in found if (parts := self.parts(word))}

    def answers(
        self,
        words: list[str],
        lookup: Callable[[list[str]], list[T]],
        join: Callable[[Parts, T], T],
    ) -> list[T]:
        """It changes the list of `words`."""
        unusual = self._unusual(words).items()
        for number, (_, parts) in unusual:
            words[number] = parts.word
        found = lookup(words)
        for number, (_, parts) in unusual:
            found[number] = join(parts, found[number])
        return found

    def lines(self, typed: str, answered: bytes, lookup: Callable[[list[str]], list[str]]) -> bytes:
        """`answered` has a line for each that was typed; the unusual ones' are put right."""
        if not (numbers := self._unusual(typed)):
            return answered
        lines = answered.split(b"\n")
        words = [word for word, _ in numbers.values()]
        for number, word, answer in zip(numbers, words, lookup(words), strict=True):
            lines[number] = encoded(f"{word}\t{answer}")
        return b"\n".join(lines)

    def _parts(self, typed: str) -> Parts | None:
        if len(typed) > LONGEST_WORD or "\n" in typed:
            return None
        if not typed.replace("'", "").isalpha() and re.fullmatch(ADDRESS, typed):
            return Parts(typed, "")
        word = self._normalize(typed)
        if listed := self._listed(word):
            return None if listed == word else Parts("", listed)
        pieces = word.split("'")
        if (
            "'" not in self._signs
            or not pieces[1:]
            or not all(pieces)
            or " " in word
            or "+" in word
        ):
            return None
        if self._archive.has("lemma") and "'" not in self._lemma(word):
            return None  # It was learned as part of an affix.
        # The longest piece is the word. Of two as long it is the last, since elision is commoner.
        at = max(reversed(range(len(pieces))), key=lambda n: len(pieces[n]))
        before, after = "'".join([*pieces[:at], ""]), "'".join(["", *pieces[at + 1 :]])
        return Parts(before, self._listed(pieces[at]) or pieces[at], after)

    def _lemma(self, word: str) -> str:
        quick = self._archive.machine("lemma").lemma(word, False)
        return quick or Lemmatizer(self._archive).lemmas([word])[0]

    def _listed(self, word: str) -> str:
        """As the lexicon has it, if need be with fewer capitals; or nothing."""
        if self._archive.lists(word, surely=False):
            return word
        lower = self._lower(word) if self._minds_case else word
        others = (x for x in (word[:1] + lower[1:], lower) if x != word)
        return next((x for x in others if self._archive.lists(x, surely=False)), "")


def _is_small(word: str) -> bool:
    return word.isalpha() and word.islower()
