"""Morphemes, analyses, and the notations they are printed in."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple


class Kind(StrEnum):
    PREFIX = "prefix"
    ROOT = "root"
    SUFFIX = "suffix"
    HYPHEN = "hyphen"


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
_SLACK, _BEAM = 4, 12
"""In aligning: letters that a piece may have beyond its share, and places that are kept open."""
_BEFORE = {Kind.PREFIX: "", Kind.ROOT: "", Kind.SUFFIX: "+", Kind.HYPHEN: ""}
_AFTER = {Kind.PREFIX: "+", Kind.ROOT: "", Kind.SUFFIX: "", Kind.HYPHEN: ""}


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
        if "".join(surfaces) != word or len(pieces) - pieces.count(None) != len(tokens):
            pieces = _align(word, [_morpheme(token, "").form for token in tokens])
        rest = iter(tokens)
        return cls(HYPHEN if piece is None else _morpheme(next(rest), piece) for piece in pieces)

    @property
    def word(self) -> str:
        return "".join([piece.surface for piece in self])

    @property
    def morphemes(self) -> list[Morpheme]:
        return [piece for piece in self if piece.kind is not Kind.HYPHEN]

    @property
    def spans(self) -> list[tuple[int, int]]:
        """Where each of `morphemes` starts and ends in the word."""
        ends = accumulate(len(piece.surface) for piece in self)
        return [
            (end - len(piece.surface), end)
            for piece, end in zip(self, ends, strict=True)
            if piece.kind is not Kind.HYPHEN
        ]

    @property
    def segments(self) -> list[str]:
        return [piece.surface for piece in self if piece.surface]

    @property
    def underlying(self) -> str:
        """As rules and `spell` take it: `city+s`."""
        return "+".join([piece.form for piece in self])

    @property
    def stem(self) -> str:
        """The roots alone: a key that a word shares with its relatives."""
        return "".join([p.form for p in self if p.kind is Kind.ROOT or p.kind is Kind.HYPHEN])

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
        return [_BEFORE[kind] + form + _AFTER[kind] for form, kind, _ in self]

    def __str__(self) -> str:
        hyphen = HYPHEN.kind
        return " ".join(
            [_BEFORE[kind] + form + _AFTER[kind] for form, kind, _ in self if kind is not hyphen]
        )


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


def _align(word: str, forms: Sequence[str]) -> list[str | None]:
    """Cut `word` into the pieces most like `forms`, with None for a hyphen between two."""
    if "".join(forms) == word:
        return list(forms)
    best: dict[int, tuple[float, list[str | None]]] = {0: (0.0, [])}
    slack = max(_SLACK, len(word) - len("".join(forms)) + _SLACK)
    for number, form in enumerate(forms, 1):
        reached: dict[int, tuple[float, list[str | None]]] = {}
        for start, (cost, pieces) in best.items():
            if pieces and word[start : start + 1] == "-" and form[0] != "-":
                start, pieces = start + 1, [*pieces, None]
            # One row of an edit-distance table for each further letter of the word.
            row = [float(i) for i in range(len(form) + 1)]
            last = len(word) if number == len(forms) else min(start + len(form) + slack, len(word))
            for end in range(start, last + 1):
                total = cost + row[-1] + (len(word) if end == start else 0)
                if end not in reached or total <= reached[end][0]:
                    reached[end] = (total, [*pieces, word[start:end]])
                above, row = row, [row[0] + 1]
                for i, letter in enumerate(form):
                    change = above[i] + (letter != word[end : end + 1])
                    row.append(min(change, above[i + 1] + 1, row[i] + 1))
        kept = sorted(reached, key=lambda end: reached[end][0])[:_BEAM]
        best = {end: reached[end] for end in reached if end in kept or number == len(forms)}
    return best[len(word)][1]
