"""Building analyses out of other analyses."""

from collections.abc import Sequence

from fstlearn.alignment import shared_start
from fstlearn.model.analysis import Analysis, Kind, Morpheme


def respell(base: Sequence[Morpheme], stem: str) -> list[Morpheme]:
    """The base's morphemes with their end spelled as in `stem`; one that is all gone drops out."""
    kept = shared_start("".join([piece.surface for piece in base]), stem)
    pieces: list[Morpheme] = []
    start = 0
    for number, piece in enumerate(base):
        end = start + len(piece.surface)
        if end > kept or end == len(stem) or number == len(base) - 1:
            return [*pieces, piece.spelled(stem[start:])]
        pieces.append(piece)
        start = end
    return pieces


def attach(base: Analysis, word: str, affix: Morpheme) -> Analysis:
    """The analysis of `word`, which is `base` with `affix` and perhaps a change between them."""
    if affix.kind is Kind.SUFFIX:
        pieces = [*respell(base, word.removesuffix(affix.surface)), affix]
    else:
        backwards = [piece.spelled(piece.surface[::-1]) for piece in reversed(base)]
        stem = respell(backwards, word.removeprefix(affix.surface)[::-1])
        pieces = [affix, *(piece.spelled(piece.surface[::-1]) for piece in reversed(stem))]
    found = Analysis([piece for piece in pieces if piece.surface])
    return found if found.has_roots else Analysis.whole(word)
