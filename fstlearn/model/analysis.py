"""Morphemes, analyses, and the notations they are printed in."""

from collections.abc import Container, Iterable, Iterator
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from fstlearn.alignment import cut_like, paired


class Kind(StrEnum):
    PREFIX = "prefix"
    ROOT = "root"
    SUFFIX = "suffix"
    HYPHEN = "hyphen"
    DETACHED = "detached"
    """Letters that an infix has parted from their morpheme, as the *s* of *s-um-ulat*. They have no
    form of their own."""


class Morpheme(NamedTuple):
    """An underlying `form`, and the `surface` letters that spell it in one word."""

    form: str
    kind: Kind
    surface: str

    def __str__(self) -> str:
        return _BEFORE[self.kind] + self.form + _AFTER[self.kind]

    def spelled(self, surface: str) -> "Morpheme":
        return Morpheme(self.form, self.kind, surface)


HYPHEN = Morpheme("-", Kind.HYPHEN, "-")
_BEFORE = dict.fromkeys(Kind, "") | {Kind.SUFFIX: "+"}
_AFTER = dict.fromkeys(Kind, "") | {Kind.PREFIX: "+"}
_NO_MORPHEME = frozenset((Kind.HYPHEN, Kind.DETACHED))


class Analysis(tuple[Morpheme, ...]):
    """A word's pieces in order. Their surfaces, hyphens included, spell the word."""

    __slots__ = ()

    @classmethod
    def whole(cls, word: str) -> "Analysis":
        return cls((Morpheme(word, Kind.ROOT, word),))

    @classmethod
    def hyphenate(cls, parts: Iterable["Analysis"]) -> "Analysis":
        return cls([piece for part in parts for piece in (HYPHEN, *part)][1:])

    @classmethod
    def parse(cls, word: str, text: str, segments: str = "") -> "Analysis":
        """Read `un+ happy +ness`. Without `segments` that fit, surfaces come from alignment."""
        if text == word:
            return cls.whole(word)
        tokens, surfaces = text.split(" "), segments.split(" ")
        if "" in tokens:
            tokens = list(filter(None, tokens))
        if not tokens:
            raise ValueError("the analysis is empty")
        if "".join(surfaces) == word and len(surfaces) == len(tokens):
            return cls(map(_morpheme, tokens, surfaces))
        pieces = [None if surface == "-" else surface for surface in surfaces]
        if "".join(surfaces) == word and all(pieces):
            forms = [_morpheme(token, "").form for token in tokens]
            return cls(
                Morpheme("", Kind.DETACHED, surface) if n is None else _morpheme(tokens[n], surface)
                for n, surface in paired(forms, surfaces)
            )
        if "".join(surfaces) != word or len(pieces) - pieces.count(None) != len(tokens):
            pieces = cut_like(word, [_morpheme(token, "").form for token in tokens])
        rest = iter(tokens)
        return cls(HYPHEN if piece is None else _morpheme(next(rest), piece) for piece in pieces)

    @property
    def word(self) -> str:
        return "".join([piece.surface for piece in self])

    @property
    def morphemes(self) -> list[Morpheme]:
        return [piece for piece in self if piece.kind not in _NO_MORPHEME]

    @property
    def spans(self) -> list[tuple[int, int]]:
        """Where each of `morphemes` starts and ends in the word."""
        ends = accumulate(len(piece.surface) for piece in self)
        return [
            (end - len(piece.surface), end)
            for piece, end in zip(self, ends, strict=True)
            if piece.kind not in _NO_MORPHEME
        ]

    @property
    def segments(self) -> list[str]:
        return [piece.surface for piece in self if piece.surface]

    @property
    def underlying(self) -> str:
        """As rules and `spell` take it: `city+s`."""
        return "+".join([piece.form for piece in self if piece.form])

    @property
    def stem(self) -> str:
        """The roots alone: a key that a word shares with its relatives."""
        return "".join([p.form for p in self if p.kind is Kind.ROOT or p.kind is Kind.HYPHEN])

    @property
    def has_roots(self) -> bool:
        """Whether every affix has a root to stand on."""
        kinds = [Kind.PREFIX, *(piece.kind for piece in self), Kind.SUFFIX]
        return (Kind.PREFIX, Kind.SUFFIX) not in pairwise(kinds)

    @property
    def morsel(self) -> str:
        """The notation of the Base and Transforms papers: `BAKE +(er) +(s)`."""
        return " ".join(
            m.form.upper() if m.kind is Kind.ROOT else str(m._replace(form=f"({m.form})"))
            for m in self.morphemes
        )

    @property
    def labels(self) -> list[str]:
        """Each piece as it is printed, hyphens included."""
        return [_BEFORE[kind] + form + _AFTER[kind] for form, kind, _ in self if form]

    def uninflected(self, inflections: Container[str]) -> str:
        """The word without those of its outer affixes, and with any change that they made undone.

        >>> Analysis.parse("bakeries", "bake +ery +s", "bak eri es").uninflected({"+s"})
        'bakery'
        """
        start, end = 0, len(self)
        while start < end - 1 and str(self[start]) in inflections:
            start += 1
        while end - 1 > start and str(self[end - 1]) in inflections:
            end -= 1
        if start == 0 and end == len(self):
            return self.word
        *kept, last = self[start:end]
        # A label, or a form with archiphonemes, is no spelling.
        spelled = last.kind is Kind.ROOT or last.form[:-1] in (last.surface, last.surface[:-1])
        ending = last.form if spelled and last.form == last.form.lower() else last.surface
        return "".join([piece.surface for piece in kept]) + (ending or last.form)

    def inner_stems(self, inflections: Container[str]) -> Iterator[str]:
        """The word without its last suffix, then without two, as long as they are inflections."""
        *inner, last = self
        while inner and last.kind is Kind.SUFFIX and str(last) in inflections:
            last = inner.pop()
            yield Analysis(inner).word + (last.form if last.kind is Kind.ROOT else last.surface)

    def __str__(self) -> str:
        return " ".join([_BEFORE[y] + x + _AFTER[y] for x, y, _ in self if y not in _NO_MORPHEME])


def hyphen_parts(word: str) -> list[str]:
    """The parts that are analyzed one by one; a word with a stray hyphen is one part."""
    parts = word.split("-")
    return parts if all(parts) and is_splittable("".join(parts)) else [word]


def is_splittable(part: str) -> bool:
    """Spaces and plus signs are the notation's own, so a word that has one stays whole."""
    return "+" not in part and "-" not in part and " " not in part


@lru_cache(maxsize=1 << 16)
def _morpheme(token: str, surface: str) -> Morpheme:
    form = token.strip("+")
    if not form or len(token) - len(form) > 1:
        raise ValueError(f"{token!r} is not a root, a prefix+ or a +suffix")
    kind = Kind.ROOT if form == token else Kind.SUFFIX if token[0] == "+" else Kind.PREFIX
    return Morpheme(form, kind, surface)
