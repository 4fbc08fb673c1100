"""A spelling that stands for another morpheme before one suffix does so before others."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import chain, pairwise

from fstlearn.alignment import shared_start
from fstlearn.model.analysis import Analysis, Kind, Morpheme

RIVAL = 0.1
"""A spelling that stands alone this often, beside a form, is no mere variant of that form."""
_USUALLY = 0.4
"""A change is usual if it has this share of the uses in its context."""
_LEAST_USES = 100
"""So many different pairs of a morph and its suffix make a change regular before a letter."""


def spread_respellings(
    analyses: Mapping[str, Analysis], counts: Mapping[str, int]
) -> dict[str, Analysis]:
    """If bigg is usually big, it is before any suffix, unless it is a word in its own right.

    If it is only sometimes big, it still is in a word that is far too common to come from bigg,
    provided that the change is regular before the letter that follows.
    """
    respelled, usual = _respellings(analyses, counts)
    known = set(respelled.values())
    shown = {pair for a in analyses.values() if not known.isdisjoint(a) for pair in pairwise(a)}
    uses = Counter((_change(a), b.surface[:1]) for a, b in shown if a in known)

    def is_unfit(piece: Morpheme, suffix: Morpheme, word: str) -> bool:
        return (
            piece.kind is Kind.ROOT
            and 0 < counts.get(piece.form, 0) < RIVAL * counts[word]
            and uses[_change(respelled[piece]), suffix.surface[:1]] >= _LEAST_USES
        )

    def spread(word: str, analysis: Analysis) -> Analysis:
        inner = [
            respelled[a]
            if a in respelled and b.kind is Kind.SUFFIX and (a in usual or is_unfit(a, b, word))
            else a
            for a, b in pairwise(analysis)
        ]
        return Analysis((*inner, analysis[-1]))

    return {w: a if respelled.keys().isdisjoint(a) else spread(w, a) for w, a in analyses.items()}


def _respellings(
    analyses: Mapping[str, Analysis], counts: Mapping[str, int]
) -> tuple[dict[Morpheme, Morpheme], set[Morpheme]]:
    """The commonest other reading of each spelling; and the spellings that usually have it."""
    forms: dict[tuple[Kind, str], Counter[str]] = defaultdict(Counter)
    for piece, n in Counter(chain.from_iterable([a[:-1] for a in analyses.values()])).items():
        forms[piece.kind, piece.surface][piece.form] += n
    respelled, usual = {}, set()
    for (kind, surface), seen in forms.items():
        uses, form = max(((n, f) for f, n in seen.items() if f != surface), default=(0, ""))
        if uses and (kind is not Kind.ROOT or counts.get(surface, 0) < RIVAL * counts.get(form, 0)):
            respelled[plain := Morpheme(surface, kind, surface)] = Morpheme(form, kind, surface)
            if uses >= _USUALLY * seen.total():
                usual.add(plain)
    return respelled, usual


def _change(piece: Morpheme) -> tuple[str, str]:
    """The letters lost and gained. Every doubling looks alike."""
    form, _, surface = piece
    kept = shared_start(form, surface)
    return ("", "") if surface == form + form[-1:] else (form[kept:], surface[kept:])
