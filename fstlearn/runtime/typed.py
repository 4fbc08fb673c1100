"""Words as people type them: with an elided word attached, in capitals, or no words at all."""

import re
from collections.abc import Callable, Sequence
from itertools import filterfalse
from typing import NamedTuple, TypeVar

from fstlearn.model.analysis import Analysis, Kind, Morpheme
from fstlearn.model.normalization import ADDRESS, LONGEST_WORD, Normalization
from fstlearn.runtime.archive import Archive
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

    def _unusual(self, text: str) -> dict[str, Parts]:
        """Of some lines, those that have `parts`."""
        is_signed = any(map(text.__contains__, self._signs))
        lines = text.split("\n") if is_signed or self._minds_case else []
        words = set(filter(self._has_sign, filterfalse(str.isalpha, lines)) if is_signed else ())
        if self._minds_case:
            words.update(filterfalse(str.islower, lines))
        return {word: parts for word in words if (parts := self.parts(word))}

    def answers(
        self,
        words: Sequence[str],
        lookup: Callable[[Sequence[str]], list[T]],
        join: Callable[[Parts, T], T],
    ) -> list[T]:
        if not (unusual := self._unusual("\n".join(words))):
            return lookup(words)
        found = lookup([unusual[word].word if word in unusual else word for word in words])
        pairs = zip(words, found, strict=True)
        return [join(unusual[word], x) if word in unusual else x for word, x in pairs]

    def lines(self, typed: str, answered: bytes, lookup: Callable[[list[str]], list[str]]) -> bytes:
        """`answered` has a line for each that was typed; the unusual ones' are put right."""
        if not (unusual := list(self._unusual(typed))):
            return answered
        right = {
            a: f"{a}\t{b}".encode("utf-8", "surrogateescape")
            for a, b in zip(unusual, lookup(unusual), strict=True)
        }
        return b"\n".join(map(right.get, typed.split("\n"), answered.split(b"\n")))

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
        if self._archive.has("lemma") and "'" not in Lemmatizer(self._archive).lemmas([word])[0]:
            return None  # It was learned as part of an affix.
        # The longest piece is the word. Of two as long it is the last, since elision is commoner.
        at = max(reversed(range(len(pieces))), key=lambda n: len(pieces[n]))
        before, after = "'".join([*pieces[:at], ""]), "'".join(["", *pieces[at + 1 :]])
        return Parts(before, self._listed(pieces[at]) or pieces[at], after)

    def _listed(self, word: str) -> str:
        """As the lexicon has it, if need be with fewer capitals; or nothing."""
        if self._archive.lists(word, surely=False):
            return word
        lower = self._lower(word) if self._minds_case else word
        others = (x for x in (word[:1] + lower[1:], lower) if x != word)
        return next((x for x in others if self._archive.lists(x, surely=False)), "")


def _is_small(word: str) -> bool:
    return word.isalpha() and word.islower()
